package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.fits.cloud.CloudSet;
import org.virial.fits.image.Cards;
import org.virial.fits.region.Canvas;
import org.virial.fits.region.RegionParser;
import org.virial.fits.sky.Wcs;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.repair.Surroundings;
import org.virial.unit.Length;

/** Headers, masks and fill values as other programs write them. */
class UntidyFilesTest {
    @TempDir
    Path folder;

    private Path map(String name, String cards, Map2D.PixelFunction value) {
        return RawFits.map(folder.resolve(name), cards, value);
    }

    private FitsField.Builder withWidths(String name, String cards) {
        return RawFits.field(folder).dispersion(map(name, "BUNIT='km/s';" + cards, (x, y) -> 0.2), Tracer.NH3);
    }

    @Test
    void fillValuesAreCountedInTheAccount() {
        FitsField.Builder builder = RawFits.field(folder)
                .columnDensity(map("c.fits", "BUNIT='cm-2'", (x, y) -> x > 21 ? 0 : RawFits.hill(x, y)))
                .velocity(map(
                        "w.fits",
                        "BUNIT='km/s';BLANK=-7",
                        (x, y) -> x == 20 && y > 28 ? 1e30 : x == 20 && y == 15 ? -7 : 5));
        assertThat(builder.read().settings().get("column")).contains("a footprint of 589 zeros");
        assertThat(builder.read().settings().get("velocity")).contains("1 pixel of -7, 2 pixels of 1e30");
        assertThat(builder.read().observation().column().get(22, 15)).isNaN();
        Observation observation = builder.read().observation();
        ObservedMaps maps = Surroundings.cutOut(
                observation, Boundary.of(observation.grid(), Shape.circle(19, 15, 2)), observation.frame());
        assertThat(maps.map(MapKind.COLUMN).get(22, 15)).isNaN();
        assertThat(maps.map(MapKind.VELOCITY).get(20, 15)).isNaN();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
w.fits | HISTORY=Smoothed with a Gaussian of FWHM 3 pixels | false
w.fits | COMMENT=The FWHM of the restoring beam is given below | false
w_30arcsec_fwhm.fits | OBJECT='x' | false
w.fits | COMMENT=FWHM = 2.355 * sigma | true
w.fits | COMMENT=Line FWHM, at a beam FWHM of 30 | true
w_fwhm_convolved.fits | OBJECT='x' | true
""")
    void onlyTheBeamsOwnFwhmIsPassedOver(String name, String cards, boolean refused) {
        if (refused) {
            assertRefused(withWidths(name, cards)::read).offers(Remedy.DISPERSION_KIND);
        } else {
            assertThat(withWidths(name, cards).read().settings().get("dispersion"))
                    .endsWith("as sigma");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
nh3_mom2.fits | OBJECT='x' | HYPERFINE_TRACER
w.fits | MOMORDER=2 | HYPERFINE_TRACER
w.fits | BUNIT='km2/s2' | HYPERFINE_TRACER
w.fits | CD1_1=0;CD2_2=0 | AMBIGUOUS_HEADER
""")
    void whatCannotBeCheckedIsACaveat(String name, String cards, Caveat.Kind kind) {
        assertThat(RawFits.centre(withWidths(name, cards)).caveats())
                .extracting(Caveat::kind)
                .containsExactly(kind);
    }

    @Test
    void aTiltedPlateCarreeIsDoubtedUnlessItsWriterKnewTheStandard() {
        String cards = "BUNIT='cm-2';CTYPE1='RA---CAR';CTYPE2='DEC--CAR'";
        Function<String, ObservedMaps> read =
                more -> RawFits.centre(RawFits.field(folder).columnDensity(map("c.fits", cards + more, RawFits::hill)));
        assertThat(read.apply("").caveats()).singleElement().asString().contains("c.fits", "CRVAL2 = 25");
        assertThat(read.apply(";LATPOLE=65").caveats()).isEmpty();
        assertRefused(() -> read.apply(";A_2_0=1e-3")).names("A_2_0");
        assertRefused(() -> read.apply(";PV2_7=1e-3")).names("PV2_7");
    }

    @Test
    void anErrorMapMayNameItsOwnKind() {
        ToDoubleFunction<String> error = unit -> RawFits.centre(RawFits.field(folder)
                        .error(MapKind.DISPERSION, map("e.fits", "BUNIT='" + unit + "'", (x, y) -> 0.1)))
                .error(MapKind.DISPERSION)
                .orElseThrow()
                .get(20, 15);
        assertThat(error.applyAsDouble("km/s (FWHM)")).isCloseTo(0.1 / 2.35482, within(1e-6));
        assertThat(error.applyAsDouble("dex")).isCloseTo(0.2 * 0.1 * Math.log(10), within(1e-12));
    }

    @Test
    void masksAreReadAsTheirWritersMeantThem() {
        FitsField field = RawFits.field(folder).read();
        Function<Map2D.PixelFunction, CloudSet> read = labels -> field.mask(FitsSource.of(map("m.fits", "", labels)));
        CloudSet indexed = read.apply((x, y) -> y > 1 || x > 4 ? -1 : x < 3 ? 0 : 1);
        assertThat(RawFits.boundaries(indexed))
                .extracting(own -> own.name() + ":" + own.pixels())
                .containsExactly("0:6", "1:4");
        assertThat(indexed.notes()).singleElement().asString().contains("label 0 is a cloud");
        assertThat(read.apply((x, y) -> x > 9 ? -999 : x == 3 ? 1 : 0).only().pixels())
                .isEqualTo(31);
        assertThat(read.apply((x, y) -> x > 35 ? -1 : x == 3 ? 1 : 0).notes())
                .singleElement()
                .asString()
                .contains("both are background");
        assertThat(read.apply((x, y) -> y > 0 || x > 5 ? 0 : x < 4 ? 1 + 1e-7 * x : x == 4 ? 0.6 : 0.2)
                        .only()
                        .pixels())
                .isEqualTo(5);
        assertRefused(() -> read.apply((x, y) -> x > 5 ? 0 : x < 4 ? 3 : x == 4 ? 1.8 : 0.6))
                .names("m.fits");
    }

    /** The angles are those that DS9 8.4.1 lists for the same ellipse in image coordinates. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
CROTA2=0 | 31.223118,60.580055,10,5,30
CROTA2=25 | 28.511041,51.653333,10,5,55
CDELT1=0.1;CROTA2=25 | 71.488959,51.653333,10,5,125
CDELT1=-0.05;CROTA2=25 | 7.0220817,51.653333,10,5,55
CDELT2=-0.1 | 31.223118,39.419945,10,5,330
""")
    void aSkyEllipseHoldsThePixelsThatDs9Shows(String cards, String inPixels) {
        Cards header = new Cards(RawFits.lines(
                RawFits.SKY + ";EQUINOX=2000;CRVAL1=52;CRVAL2=61;CRPIX1=50;CRPIX2=50;CDELT1=-0.1;CDELT2=0.1;" + cards));
        Grid grid = Grid.of(100, 100, Length.parsecs(1));
        Canvas canvas = new Canvas(Wcs.of(header, grid.box()).orElseThrow(), header, grid.box(), false);
        Function<String, Boundary> pixels = text -> Boundary.where(
                grid,
                canvas.place(RegionParser.parse(text).get(0)).orElseThrow().test());
        Boundary sky = pixels.apply("fk5;ellipse(56,62,1,0.5,30)");
        Boundary shown = pixels.apply("image;ellipse(" + inPixels + ")");
        assertThat(sky.union(shown).pixels()).isCloseTo(Math.min(sky.pixels(), shown.pixels()), within(1));
    }
}
