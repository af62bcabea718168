package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.virial.report.Refusal.assertRefused;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.diagnostic.VirialException.Kind;
import org.virial.fits.Angle;
import org.virial.fits.CloudList;
import org.virial.fits.SkyPoint;
import org.virial.fits.StarList;
import org.virial.fits.TableColumn;
import org.virial.map.MapKind;
import org.virial.map.Star;
import org.virial.map.VelocityRange;
import org.virial.unit.Length;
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
            CloudList.Ellipse outline = ((CloudList.Ellipse) row.outline().orElseThrow());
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
            CloudList.Ellipse outline =
                    ((CloudList.Ellipse) rows.get(0).outline().orElseThrow());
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
                "a,24x,1,30,|'24x'",
                "a,24,95,30,|'95'",
                "a,24,1,-3,|'-3'",
                "a,24,1,,|radius_arcsec",
                "a,24,1,30,far|'far'",
                "a,24,1,30,\"1,400\"|1,400",
                "a,24,5,1,30,140|'140'",
                "a,25:00:00,1,30,|'25:00:00'"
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
                "name,x,y~a,1,2|INVALID_REQUEST",
                "ra,dec~1,2|INVALID_REQUEST",
                "ra,dec,radius_arcsec|INVALID_REQUEST",
                "ra,dec,RA,r~1,2,3,4|INVALID_REQUEST",
                "<html>|UNREADABLE_FILE",
                "peak_ra,cen_ra,dec,r~1,2,3,4|INVALID_REQUEST",
                "RA (B1900),Dec (B1900),r~1,2,3|INVALID_REQUEST",
                "RA_h,RA_m,Dec_deg,Dec_m,r~1,2,3,4,5|INVALID_REQUEST",
                "ra,dec,r,dist_kpc,D (pc)~1,2,3,,500|INVALID_REQUEST",
                "# %ECSV 1.0~# ---~# datatype:~# - {name: c.ra, datatype: int64}~# - {name: c.dec, datatype: int64}~# meta:~#   frame: fk4~c.ra c.dec~1 2|INVALID_REQUEST",
                "ra,dec,r_arcsec,Reff (arcmin),radius_deg~1,2,3,4,5|INVALID_REQUEST"
            })
    void aTableThatCannotBeTrustedIsRefused(String text, Kind kind) {
        assertRefused(kind, () -> read(text)).names("t.csv");
    }

    @Test
    void nothingIsAssumedOfASizeOrAnAngle() throws IOException {
        assertThat(read("ra,dec,radius~1,2,30").rows().get(0).problem()).contains("radius");
        assertThat(read("ra,dec,major_arcsec,minor_arcsec~1,2,30,20")
                        .rows()
                        .get(0)
                        .problem())
                .contains("pa");
        assertThat(read("ra,dec,radius_pc,radius_arcsec,flux~1,2,1,30,4").carried())
                .extracting(TableColumn::name)
                .containsExactly("radius_pc", "flux");
        assertThat(read("ra,dec,r_arcsec,distance_pc~1,2,30,140~1,2,30,")
                        .withOwnDistancesOnly()
                        .rows()
                        .get(1)
                        .problem())
                .contains("distance");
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
        assertRefused(
                        Kind.UNREADABLE_FILE,
                        () -> read(voTable(
                                "<!DOCTYPE VOTABLE [<!ENTITY x SYSTEM '" + other + "'>]>", "", "pc", rowNamed("&x;"))))
                .names("t.csv");
        assertRefused(
                        Kind.UNREADABLE_FILE,
                        () -> read(voTable(
                                "<!DOCTYPE VOTABLE [<!ENTITY % x SYSTEM '" + other + "'>%x;]>",
                                "",
                                "pc",
                                rowNamed("A"))))
                .names("t.csv");
        assertRefused(
                        Kind.UNREADABLE_FILE,
                        () -> read(voTable(
                                "", "", "pc", "<BINARY><STREAM encoding='none' href='" + other + "'/></BINARY>")))
                .names("href");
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
        "ICRS,,68.9,24.1",
        "eq_FK5,J2000,68.9,24.1",
        "eq_FK5,,68.9,24.1",
        "galactic,,68.9,24.1",
        "eq_FK5,J1975,69.27849,24.14968",
        "eq_FK4,B1950,69.65732,24.19850"
    })
    void aVoTablesOnlySystemHoldsForItsPositions(String system, String equinox, double ra, double dec)
            throws IOException {
        String table = voTable(
                "",
                "<COOSYS ID='c' system='" + system + "'" + (equinox == null ? "" : " equinox='" + equinox + "'") + "/>",
                "pc",
                rowNamed("A"));

        SkyPoint centre = first(read(table)).centre();

        assertThat(new double[] {centre.longitude(), centre.latitude()})
                .containsExactly(new double[] {ra, dec}, within(3e-5));
    }

    private static CloudList.Ellipse first(CloudList list) {
        return (CloudList.Ellipse) list.rows().get(0).outline().orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"B1950_RA,B1950_Dec", "RA (B1950),Dec (B1950)", "RA1950,DE1950"})
    void aHeadingMayNameItsEquinox(String headings) throws IOException {
        assertThat(first(read(headings + ",r_arcsec~68.9,24.1,3")).centre().longitude())
                .isCloseTo(69.65732, within(3e-5));
    }

    /** At 1 kpc, 0.1 pc is 20,626.5 au and 20.6265 arcsec. */
    @ParameterizedTest
    @CsvSource({"10-2pc,10", "10**3 au,20.6265", "1e+03 AU,20.6265", "mpc,100", "0.1arcsec,206.265", "log(pc),-1"})
    void aUnitMayHaveAFactor(String unit, String cell) throws IOException {
        Path file = Files.writeString(
                folder.resolve("t.csv"), "name,ra,dec,radius\n---,deg,deg," + unit + "\n-,-,-,-\nA,1,2," + cell);

        assertThat(3600
                        * first(CloudTable.read(file, Length.parsecs(1000)))
                                .major()
                                .inDegrees())
                .isCloseTo(20.6265, within(1e-4));
    }

    @Test
    void aRefusalShowsTheRolesThatWouldWork() throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), "Source,alpha,delta,Size,Mass\nA,1,2,0.1,7");

        assertRefused(() -> CloudTable.read(file)).names("t.csv[ra=alpha, dec=delta]'");
        assertRefused(() -> CloudTable.read(Path.of(file + "[ra=alpha, dec=delta]")))
                .names("t.csv[ra=alpha, dec=delta, radius=Size:arcsec]'");
        assertRefused(() -> CloudTable.read(Path.of(file + "[size=Size]"))).names("'size'", "radius");
        assertRefused(() -> CloudTable.of(file).with("radius", "Reff").clouds()).names("'Reff'");
        assertThat(first(CloudTable.read(Path.of(file + "[ra=alpha, DEC = delta, fwhm=size:deg]"))))
                .isEqualTo(CloudList.Ellipse.circle(SkyPoint.icrs(1, 2), new Angle(0.05)));
    }

    /** Each of these columns stands beside a position and a radius, as VizieR's text describes it. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Dist|kpc|Distance from the Galactic Centre|pos.distance",
                "Sep|kpc|Projected distance from HD 147889|pos.distance",
                "D|pc|Size|",
                "RJ|arcsec|Jeans radius|phys.size.radius",
                "RAstar|deg|Right ascension of the associated protostar|pos.eq.ra",
                "Bmaj|arcsec|Beam major axis FWHM|phys.angSize.smajAxis"
            })
    void aColumnOfSomethingElseTakesNoRole(String name, String unit, String description, String ucd)
            throws IOException {
        CloudList list = read("#Column\t" + name + "\t(F4.1)\t" + description
                + (ucd == null ? "" : "\t[ucd=" + ucd + "]") + "~#Column\tRad\t(I2)\tFWHM of the core~" + name
                + "\tR.A. (J2000)\tDecl. (J2000)\tRad~" + unit + "\tdeg\tdeg\tarcsec~8.1\t1\t2\t72");

        assertThat(first(list)).isEqualTo(CloudList.Ellipse.circle(SkyPoint.icrs(1, 2), Angle.arcseconds(36)));
        assertThat(list.carried()).extracting(TableColumn::name).containsExactly(name);
    }

    @ParameterizedTest
    @CsvSource({
        "east of north,30",
        "west of north,-30",
        "counter-clockwise from west,-60",
        "counterclockwise from north,30"
    })
    void anAngleFollowsItsDescription(String convention, double degrees) throws IOException {
        assertThat(first(read("#Column\tPA\t(I2)\tPosition angle, " + convention
                                + "~ra\tdec\tmajor_deg\tminor_deg\tPA~1\t2\t2\t1\t30"))
                        .positionAngle())
                .isCloseTo(degrees, within(1e-9));
    }

    @Test
    void pixelsCountAsTheirProgramCountsThem() throws IOException {
        assertThat(Stream.of("x_cen,y_cen,radius_pix~4,7,2", "X_IMAGE,Y_IMAGE,radius_pix~5,8,2"))
                .allSatisfy(text -> assertThat(read(text).rows().get(0).outline())
                        .contains(new CloudList.OnMap(4, 7, 2, 2, true, 0)));
    }

    @ParameterizedTest
    @CsvSource({"pc,2", "[pc],100", "log(kpc),100000"})
    void aDistanceMayBeALogarithm(String unit, double parsecs) throws IOException {
        CloudList list = read(voTable("", "", unit, rowNamed("A")).replace("</RESOURCE>", "<TABLE/></RESOURCE>"));
        assertThat(list.rows().get(0).distance().orElseThrow().inParsecs()).isCloseTo(parsecs, within(1e-6));
        assertThat(list.notes().toString()).contains("holds 2 tables");
        assertThat(list.roles().contains("log(")).isEqualTo(parsecs > 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "v_range|3.5 to 6",
                "velocity_range|[3500m/s;6000m/s]",
                "v_min,v_max|6,3.5",
                "vmin_ms,vmax_ms|3500,6000"
            })
    void aRowMayHaveItsOwnVelocities(String headings, String cells) throws IOException {
        assertThat(read("ra,dec,r_arcsec," + headings + "~1,2,30," + cells)
                        .rows()
                        .get(0)
                        .velocityRange())
                .contains(new VelocityRange(3.5, 6));
    }

    @Test
    void aRowMayHaveItsOwnPressureAndField() throws IOException {
        List<CloudList.Row> rows = read("ra,dec,r_arcsec,pressure,B_mG,v_range~1,2,30,1e5,0.02,~1,2,30,,,fast")
                .rows();
        assertThat(rows.get(0).properties())
                .containsExactlyInAnyOrderEntriesOf(Map.of(MapKind.PRESSURE, 1e5, MapKind.MAGNETIC_FIELD, 20.0));
        assertThat(rows.get(1).problem()).contains("'fast'");
    }

    /** A radius of 0.1 pc at 1 kpc is 20.6265 arcsec. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "radius_pc|0.1",
                "fwhm_arcsec|41.253",
                "diameter_pc,fwhm_kms|0.2,1",
                "fwhm_a_arcsec,fwhm_b_arcsec|41.253,41.253",
                "radius_pc,radius_arcsec|9,20.6265"
            })
    void aSizeMayBeALengthOrAFullWidth(String headings, String cells) throws IOException {
        Path file = Files.writeString(
                folder.resolve("t.csv"), "id,peak_ra,ra,dec,name," + headings + "\n7,9,1,2,A," + cells);
        CloudList.Row row = CloudTable.read(file, Length.parsecs(1000)).rows().get(0);
        assertThat(3600
                        * ((CloudList.Ellipse) row.outline().orElseThrow())
                                .major()
                                .inDegrees())
                .isCloseTo(20.6265, within(1e-4));
        assertThat(((CloudList.Ellipse) row.outline().orElseThrow()).centre()).isEqualTo(SkyPoint.icrs(1, 2));
        assertThat(row.name()).isEqualTo("A");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252", "x-UTF-16LE-BOM", "X-UTF-32BE-BOM"})
    void aSpreadsheetsTextIsReadInItsEncoding(String encoding) throws IOException {
        isTheCore(CloudTable.read(Files.writeString(
                folder.resolve("t.csv"),
                "Cores\r\nname;ra;dec;major_arcmin;minor_arcsec;pa;distance_pc\r\nCœur A;246,625;-0,5;1,5;30;20;137,5\r\n",
                Charset.forName(encoding))));
    }

    @Test
    void starsNeedOnlyAPositionOnTheSkyOrOnTheMap() throws IOException {
        Path file = Files.writeString(
                folder.resolve("stars.csv"), "name,ra,dec,mass_msun\nA,246.6,-24.4,0.4\nB,246.7,-24.5,\nlost,,,1\n");
        StarList stars = CloudTable.of(file).stars();
        assertThat(stars.onSky())
                .extracting(StarList.OnSky::mass)
                .containsExactly(OptionalDouble.of(0.4), OptionalDouble.empty());
        assertThat(stars.notes()).contains("rows with no position: 1");
        assertThat(CloudTable.of(Files.writeString(file, "X_IMAGE,Y_IMAGE\n11,21\n"))
                        .stars()
                        .onMap())
                .containsExactly(new Star(10, 20, OptionalDouble.empty()));
        Files.writeString(file, "ra,dec,mass_msun\n246.6,-24.4,heavy\n");
        assertThatThrownBy(() -> CloudTable.of(file).stars()).hasMessageContainingAll("Row 2", "heavy");
    }
}
