package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CloudList;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.table.StarTableWriter;

class CloudTableTest {
    @TempDir
    Path folder;

    private CloudList read(String text) throws IOException {
        return CloudTable.read(Files.writeString(folder.resolve("t.csv"), text.replace('~', '\n')));
    }

    private static void isTheCore(CloudList list) {
        assertThat(list.rows()).singleElement().satisfies(row -> {
            assertThat(row.problem()).isEmpty();
            assertThat(row.name()).isEqualTo("Cœur A");
            CloudList.Ellipse outline = row.outline().orElseThrow();
            assertThat(new double[] {
                        outline.centre().longitude(),
                        outline.centre().latitude(),
                        3600 * outline.major().inDegrees(),
                        3600 * outline.minor().inDegrees(),
                        outline.positionAngle(),
                        row.distance().orElseThrow().inParsecs()
                    })
                    .containsExactly(new double[] {246.625, -0.5, 90, 30, 20, 137.5}, within(1e-6));
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,ra,dec,major_arcsec,minor_arcsec,pa_deg,distance_pc~Cœur A,246.625,-0.5,90,30,20,137.5",
                "Cores~sep=;~NAME;RA (deg);Dec (deg);Major [arcmin];Minor (\");PA;Distance (kpc);Notes~;;~Cœur A;246,625;−0,5;1,5;30;20;0,1375;x",
                "# ID RAJ2000 DEJ2000 major minor pa dist~  \"Cœur A\"   16:26:30  -00:30:00 1.5' 30arcsec 20 137.5pc~# it's \"gone",
                "| Source | RA | Dec | major | minor | pa | distance |~|---|---|---|---|---|---|---|~| | h:m:s | d:m:s | arcsec | arcsec | deg | pc |~| Cœur A | 16 26 30.0 | -0 30 00 | 90 | 30 | 20 | 137.5 |",
                "name\tra_h\tdec\tradius_arcsec\tmajor_deg\tminor_arcsec\tpa\tdistance_pc~Cœur A\t16.4416666667\t-0°30′00″\t\t0.025\t30\t20\t137.5",
                "\\catalog = cores~|name    |ra     |dec   |major |minor |pa    |distance|~|char    |double |double|double|double|double|double  |~|        |deg    |deg   |arcmin|arcsec|deg   |pc      |~ Cœur A   246.625 -0.5   1.5    30     20     137.5    ",
                "Title: Cores~Authors:~Table:~================================================================================~Byte-by-byte Description of file: table.dat~--------------------------------------------------------------------------------~"
                        + "   Bytes Format Units  Label Explanations~--------------------------------------------------------------------------------~"
                        + "   1-  2 I2     h      RAh   Hours~   4-  5 I2     min    RAm   Minutes~   7- 10 F4.1   s      RAs   Seconds~      12 A1     ---    DE-   Sign~  13- 14 I2     deg    DEd   Degrees~  16- 17 I2     arcmin DEm   Minutes~  19- 20 I2     arcsec DEs   Seconds~"
                        + "  22- 23 I2     arcsec major Axis~  25- 26 I2     arcsec minor Axis~  28- 29 I2     deg    PA    Angle~  31- 42 F12.10 [pc]   Dist  Distance~  44- 53 A10    ---    Name  Name~"
                        + "--------------------------------------------------------------------------------~16 26 30.0 -00 30 00 90 30 20 2.1383026982 Cœur A    ",
                "# %ECSV 1.0~# ---~# datatype:~# - {name: name, datatype: string}~# - {name: coord.ra, unit: deg, datatype: float64}~# - {name: coord.dec, unit: deg, datatype: float64}~"
                        + "# - {name: major_arcsec, unit: arcmin, datatype: float32}~# - {name: minor, unit: arcsec, datatype: int64}~# - {name: pa, datatype: int64}~"
                        + "# - {name: distance, unit: pc, datatype: float64}~# meta: !!omap~# - __serialized_columns__:~#     unit: !astropy.units.Unit {unit: deg}~# schema: astropy-2.0~name coord.ra coord.dec major_arcsec minor pa distance~\"Cœur A\" 246.625 -0.5 1.5 30 20 137.5"
            })
    void howeverItWasTypedOrSaved(String text) throws IOException {
        isTheCore(read(text));
        isTheCore(CloudTable.read(
                Files.writeString(folder.resolve("wide.txt"), text.replace("~", "\r\n"), Charset.forName("UTF-16"))));
    }

    @Test
    void fitsAndVoTableBringTheirUnits() throws IOException {
        String[] names = {"GLON", "GLAT", "Radius"};
        String[] units = {"deg", "rad", "arcmin"};
        RowListStarTable table = new RowListStarTable(IntStream.range(0, 3)
                .mapToObj(i -> {
                    ColumnInfo column = new ColumnInfo(names[i], Double.class, null);
                    column.setUnitString(units[i]);
                    return column;
                })
                .toArray(ColumnInfo[]::new));
        table.addRow(new Object[] {353.0, Math.PI / 6, 2.0});
        table.addRow(new Object[] {353.0, Double.NaN, 2.0});
        for (StarTableWriter writer :
                List.of(new uk.ac.starlink.fits.FitsTableWriter(), new uk.ac.starlink.votable.VOTableWriter())) {
            try (var out = Files.newOutputStream(folder.resolve("table"))) {
                writer.writeStarTable(table, out);
            }
            List<CloudList.Row> rows = CloudTable.read(folder.resolve("table")).rows();
            CloudList.Ellipse outline = rows.get(0).outline().orElseThrow();
            assertThat(outline.centre().galactic()).isTrue();
            assertThat(outline.centre().latitude()).isCloseTo(30, within(1e-9));
            assertThat(outline.minor().inDegrees()).isCloseTo(2.0 / 60, within(1e-12));
            assertThat(rows.get(1).problem()).contains("Row 2", "GLAT");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,24x,1,30,|'24x' under ra",
                "a,24,95,30,|'95' under dec",
                "a,24,1,-3,|'-3' under radius_arcsec",
                "a,24,1,,|no value under radius_arcsec",
                "a,24,1,30,far|'far' under distance_pc",
                "a,24,1,30,\"1,400\"|thousands",
                "a,24,5,1,30,140|no heading",
                "a,25:00:00,1,30,|under ra"
            })
    void aBadCellIsNamedAndTheOtherRowsGoOn(String row, String cause) throws IOException {
        List<CloudList.Row> rows = read("name,ra,dec,radius_arcsec,distance_pc~" + row + "~b,24,1,30,")
                .rows();
        assertThat(rows.get(0).problem()).contains("Row 2", cause);
        assertThat(rows.get(1).outline()).isPresent();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name,x,y~a,1,2|no row of headings",
                "ra,dec~1,2|no size",
                "ra,dec,radius_arcsec|lists no cloud",
                "ra,dec,RA,r~1,2,3,4|twice",
                "<html>|cannot be read",
                "B1950_RA,B1950_Dec,r~1,2,3|J2000",
                "name,RA (B1950),Dec (B1950),r~a,1,2,3|J2000",
                "RA_h,RA_m,Dec_deg,Dec_m,r~1,2,3,4,5|several columns",
                "ra,dec,r,dist_kpc,D (pc)~1,2,3,,5|twice",
                "# %ECSV 1.0~# ---~# datatype:~# - {name: c.ra, datatype: int64}~# - {name: c.dec, datatype: int64}~# meta:~#   frame: fk4~c.ra c.dec~1 2|not J2000",
                "ra_b1950,dec_b1950,r~1,2,3|no row of headings"
            })
    void aTableThatCannotBeTrustedIsRefused(String text, String cause) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(VirialException.class)
                .hasMessageContainingAll("t.csv", cause);
    }

    @Test
    void nothingIsAssumedOfASizeOrAnAngle() throws IOException {
        assertThat(read("ra,dec,radius~1,2,30").rows().get(0).problem()).contains("no unit", "radius_arcsec");
        assertThat(read("ra,dec,major_arcsec,minor_arcsec~1,2,30,20")
                        .rows()
                        .get(0)
                        .problem())
                .contains("under pa");
        assertThat(read("ra,dec,radius_pc,radius_arcsec,flux~1,2,1,30,4").notes())
                .singleElement()
                .asString()
                .contains("radius_pc, flux");
        assertThat(read("ra,dec,r_arcsec,distance_pc~1,2,30,140~1,2,30,")
                        .withOwnDistancesOnly()
                        .rows()
                        .get(1)
                        .problem())
                .contains("no distance");
    }

    private static String voTable(String prologue, String systems, String distanceUnit, String data) {
        return "<?xml version='1.0'?>" + prologue + "<VOTABLE version='1.1'><RESOURCE>" + systems
                + "<TABLE><FIELD name='name' datatype='char' arraysize='*'/><FIELD name='RAdeg' datatype='double' unit='deg'/><FIELD name='DEdeg' datatype='double' unit='deg'/>"
                + "<FIELD name='radius' datatype='double' unit='arcsec'/><FIELD name='Dist' datatype='double' unit='"
                + distanceUnit + "'/><DATA>" + data + "</DATA></TABLE></RESOURCE></VOTABLE>";
    }

    private static String rowNamed(String name) {
        return "<TABLEDATA><TR><TD>" + name + "</TD><TD>68.9</TD><TD>24.1</TD><TD>55</TD><TD>2</TD></TR></TABLEDATA>";
    }

    @Test
    void aVoTableOpensNoOtherFile() throws IOException {
        URI other = Files.writeString(folder.resolve("other.txt"), "private").toUri();
        assertThatThrownBy(() -> read(
                        voTable("<!DOCTYPE VOTABLE [<!ENTITY x SYSTEM '" + other + "'>]>", "", "pc", rowNamed("&x;"))))
                .hasMessageContaining("external entity");
        assertThatThrownBy(() -> read(voTable(
                        "<!DOCTYPE VOTABLE [<!ENTITY % x SYSTEM '" + other + "'>%x;]>", "", "pc", rowNamed("A"))))
                .hasMessageContaining("external entity");
        assertThatThrownBy(() ->
                        read(voTable("", "", "pc", "<BINARY><STREAM encoding='none' href='" + other + "'/></BINARY>")))
                .hasMessageContaining("href");
        // That file is no DTD, so opening it would fail.
        assertThat(read(voTable(
                                "<!DOCTYPE VOTABLE SYSTEM '" + other + "' [<!ENTITY x 'Core'>]>",
                                "",
                                "pc",
                                rowNamed("&x;")))
                        .rows()
                        .get(0)
                        .name())
                .isEqualTo("Core");
    }

    @ParameterizedTest
    @CsvSource({
        "ICRS,,true",
        "eq_FK5,J2000,true",
        "eq_FK5,,true",
        "galactic,,true",
        "eq_FK5,J1975,false",
        "eq_FK4,B1950,false"
    })
    void aVoTablesOnlySystemHoldsForItsPositions(String system, String equinox, boolean accepted) throws IOException {
        String table = voTable(
                "",
                "<COOSYS ID='c' system='" + system + "'" + (equinox == null ? "" : " equinox='" + equinox + "'") + "/>",
                "pc",
                rowNamed("A"));
        if (accepted) {
            assertThat(read(table).rows().get(0).outline()).isPresent();
        } else {
            assertThatThrownBy(() -> read(table)).hasMessageContaining("not J2000");
        }
    }

    @ParameterizedTest
    @CsvSource({"pc,2", "[pc],100", "log(kpc),100000"})
    void aDistanceMayBeALogarithm(String unit, double parsecs) throws IOException {
        CloudList list = read(voTable("", "", unit, rowNamed("A")).replace("</RESOURCE>", "<TABLE/></RESOURCE>"));
        assertThat(list.rows().get(0).distance().orElseThrow().inParsecs()).isCloseTo(parsecs, within(1e-6));
        assertThat(list.notes().toString()).contains("holds 2 tables");
        assertThat(list.notes().toString().contains("logarithm")).isEqualTo(parsecs > 2);
    }
}
