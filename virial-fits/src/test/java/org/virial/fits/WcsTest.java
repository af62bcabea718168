package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.fits.sky.Frame;
import org.virial.fits.sky.Point;
import org.virial.fits.sky.Vector;
import org.virial.fits.sky.Wcs;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;

class WcsTest {
    private static final PixelBox IMAGE = new PixelBox(0, 0, RawFits.WIDTH, RawFits.HEIGHT);

    private static Wcs wcs(String cards) {
        return Wcs.of(new Cards(RawFits.lines(RawFits.SKY + ";" + cards)), IMAGE)
                .orElseThrow();
    }

    private static double arcseconds(Vector a, Vector b) {
        Vector miss = a.plus(-1, b);
        return 3600 * Math.toDegrees(Math.sqrt(miss.dot(miss)));
    }

    private static Vector degrees(double longitude, double latitude) {
        return Vector.at(Math.toRadians(longitude), Math.toRadians(latitude));
    }

    /** Pixels of 0.01 by 0.02 degrees, turned so that the cosine is 0.8 and the sine 0.6. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "CDELT1=-0.01;CDELT2=0.02;CROTA2=36.869897645844",
                "CDELT1=-36;CDELT2=1.2;CUNIT1='arcsec';CUNIT2='ARCMIN';CROTA2=36.869897645844;CRVAL1=252000;CRVAL2=1500",
                "CD1_1=-0.008;CD1_2=-0.012;CD2_1=-0.006;CD2_2=0.016",
                "CDELT1=;CDELT2=;PC1_1=1;CD1_1=-0.008;CD1_2=-0.012;CD2_1=-0.006;CD2_2=0.016",
                "CDELT1=-0.01;CDELT2=0.02;PC1_1=0.8;PC1_2=1.2;PC2_1=-0.3;PC2_2=0.8",
                "CDELT1=-0.01;CDELT2=0.02;PC001001=0.8;PC001002=1.2;PC002001=-0.3;PC002002=0.8",
                "CTYPE1='DEC--TAN';CTYPE2='RA---TAN';CRVAL1=25;CRVAL2=70;CD2_1=-0.008;CD2_2=-0.012;CD1_1=-0.006;CD1_2=0.016"
            })
    void everySpellingGivesTheSameSky(String cards) {
        Vector origin = degrees(70, 25);
        Vector expected = origin.plus(Math.toRadians(-0.008 * 10 - 0.012 * 5), origin.east())
                .plus(Math.toRadians(-0.006 * 10 + 0.016 * 5), origin.north())
                .unit();
        assertThat(arcseconds(wcs(cards).toSky(30, 20), expected)).isLessThan(1e-6);
    }

    @Provide
    Arbitrary<String> projections() {
        return Arbitraries.of("TAN", "SIN", "NCP", "ARC", "STG", "ZEA", "CAR", "SFL", "GLS", "AIT");
    }

    @Property(seed = "1", tries = 500)
    void pixelsComeBackFromTheSkyAndFromTheWrittenHeader(
            @ForAll("projections") String code,
            @ForAll @DoubleRange(min = 0, max = 360) double longitude,
            @ForAll @DoubleRange(min = 20, max = 80) double latitude,
            @ForAll boolean south,
            @ForAll @DoubleRange(min = -180, max = 180) double turn,
            @ForAll @IntRange(min = -900, max = 900) int x,
            @ForAll @IntRange(min = -900, max = 900) int y) {
        Wcs wcs = wcs("CTYPE1='RA---" + code + "';CTYPE2='DEC--" + code + "';CRVAL1=" + longitude + ";CRVAL2="
                + (south ? -latitude : latitude) + ";CROTA2=" + turn);
        Vector sky = wcs.toSky(x, y);
        Point back = wcs.toPixel(wcs.frame().convert(sky, Frame.GALACTIC), Frame.GALACTIC);
        assertThat(Math.hypot(back.x() - x, back.y() - y)).isLessThan(1e-5);
        String written = wcs.cardsFor(new PixelBox(7, 3, 5, 5)).entrySet().stream()
                .map(card -> card.getKey() + "="
                        + (card.getValue() instanceof String text ? "'" + text + "'" : card.getValue()))
                .collect(Collectors.joining(";"));
        assertThat(arcseconds(
                        Wcs.of(new Cards(RawFits.lines(written)), IMAGE)
                                .orElseThrow()
                                .toSky(x - 7, y - 3),
                        sky))
                .isLessThan(1e-4);
    }

    @Provide
    Arbitrary<String> oddCards() {
        Arbitrary<String> keys = Arbitraries.of(
                "CTYPE1", "CTYPE2", "CRVAL2", "CDELT1", "CD1_1", "PC2_1", "CUNIT1", "LONPOLE", "PV2_1", "EQUINOX",
                "RADESYS", "CROTA2");
        Arbitrary<String> values = Arbitraries.oneOf(
                Arbitraries.of(
                        "",
                        "0",
                        "90",
                        "-1e300",
                        "'RA---CAR'",
                        "'DEC--CAR'",
                        "'GLAT-TAN'",
                        "'deg'",
                        "'J1975'",
                        "T",
                        "'"),
                Arbitraries.strings().ascii().excludeChars(';').ofMaxLength(12));
        return Combinators.combine(keys, values)
                .as((key, value) -> key + "=" + value)
                .list()
                .ofMaxSize(4)
                .map(cards -> String.join(";", cards));
    }

    @Property(seed = "1", tries = 2000)
    void anyHeaderGivesCoordinatesOrARefusal(@ForAll("oddCards") String cards) {
        try {
            Wcs.of(new Cards(RawFits.lines(RawFits.SKY + ";" + cards)), IMAGE)
                    .ifPresent(wcs -> assertThat(wcs.toSky(20, 15).z()).isBetween(-1.000001, 1.000001));
        } catch (VirialException refusal) {
            assertThat(refusal.getMessage()).endsWith(".");
        }
    }

    /** Expected values are from astropy 5.2, for ICRS 83.8 -5.4. Its precession and ecliptic are those of IAU 2006, not FK5's. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            EQUINOX=2000 | 83.80000607 | -5.40000522 | 0.01
            RADESYS='FK5';EQUINOX='J1975' | 83.49283621 | -5.41540645 | 0.1
            EPOCH=1950 | 83.18565233 | -5.43156700 | 0.01
            CTYPE1='GLON-TAN';CTYPE2='GLAT-TAN' | 209.01160778 | -19.40522999 | 0.01
            CTYPE1='ELON-TAN';CTYPE2='ELAT-TAN' | 82.95983324 | -28.68788854 | 0.1
            """)
    void framesAgreeWithAstropy(String cards, double longitude, double latitude, double tolerance) {
        Frame frame = wcs(cards).frame();
        assertThat(arcseconds(Frame.ICRS.convert(degrees(83.8, -5.4), frame), degrees(longitude, latitude)))
                .isLessThan(tolerance);
        assertThat(arcseconds(frame.convert(degrees(longitude, latitude), Frame.ICRS), degrees(83.8, -5.4)))
                .isLessThan(tolerance);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            CTYPE1='RA---TAN-SIP';CTYPE2='DEC--TAN-SIP' | TAN-SIP
            CTYPE2='GLAT-TAN' | GLAT-TAN
            CTYPE1='VRAD';CTYPE2='RA---TAN' | VRAD
            CDELT1= | CDELT
            CDELT1=0 | 0
            CUNIT1='pc' | CUNIT1
            PV2_1=1.01 | PV2_1
            RADESYS='GAPPT' | GAPPT
            EQUINOX=1900 | 1900
            PC1_1=1;CD1_1=0.1;CD2_2=0.1 | CD
            CTYPE1='RA---CAR';CTYPE2='DEC--CAR';LONPOLE=180 | LONPOLE
            """)
    void whatCannotBeHonouredIsRefused(String cards, String named) {
        assertRefused(() -> wcs(cards)).names(named);
    }

    @ParameterizedTest
    @ValueSource(strings = {"SIN", "ARC", "ZEA", "CAR", "SFL", "AIT"})
    void pointsOutsideAProjectionDoNotExist(String code) {
        assertThat(wcs("CTYPE1='RA---" + code + "';CTYPE2='DEC--" + code + "'")
                        .toSky(0, 1e5)
                        .z())
                .isNaN();
    }

    @Test
    void thePixelSizeIsTheOneAtTheCloud(@TempDir Path folder) {
        // At latitude 60 a plate carrée's pixel is half as wide as it is tall.
        String plate = "CTYPE1='GLON-CAR';CTYPE2='GLAT-CAR';CRVAL2=0;CDELT1=-0.1;CDELT2=0.1;CRPIX2=-584;";
        FitsField.Builder field = RawFits.columnOnly(folder)
                .columnDensity(RawFits.map(
                        folder.resolve("c.fits"), plate + "BUNIT='cm-2';BMAJ=0.3;BMIN=0.2;BPA=30", RawFits::hill))
                .velocity(RawFits.map(folder.resolve("v.fits"), plate + "BUNIT='km/s'", (x, y) -> 5))
                .dispersion(RawFits.map(folder.resolve("s.fits"), plate + "BUNIT='km/s'", (x, y) -> 0.2), Tracer.NH3);
        ObservedMaps maps = RawFits.centre(field);
        assertThat(maps.grid().pixelWidth().inParsecs()).isCloseTo(Math.toRadians(5), withinPercentage(1e-3));
        assertThat(maps.grid().pixelHeight().inParsecs()).isCloseTo(Math.toRadians(10), withinPercentage(1e-3));
        assertThat(maps.beam().orElseThrow().angleDegrees()).isCloseTo(120, within(1e-3));
        assertThat(maps.caveats()).isEmpty();
        Observation observation = field.read().observation();
        assertThat(observation
                        .cutOut(Boundary.where(observation.grid(), (x, y) -> true), IMAGE)
                        .caveats())
                .extracting(Caveat::kind)
                .containsExactly(Caveat.Kind.DISTORTED_PIXELS);
    }

    @Test
    void framesAreNamedAndWrittenWithTheirEquinox() {
        String ecliptic = "CTYPE1='ELON-TAN';CTYPE2='ELAT-TAN';";
        assertThat(wcs(ecliptic + "RADESYS='FK4';EQUINOX=1950").cardsFor(IMAGE))
                .containsEntry("CTYPE1", "ELON-TAN")
                .containsEntry("RADESYS", "FK4")
                .containsEntry("EQUINOX", 1950.0);
        assertThat(wcs(ecliptic + "RADESYS='FK5';EQUINOX=1975").cardsFor(IMAGE))
                .containsEntry("RADESYS", "FK5")
                .containsEntry("EQUINOX", 1975.0);
        assertThat(wcs(ecliptic + "RADESYS='FK5';EQUINOX=2000").cardsFor(IMAGE))
                .doesNotContainKeys("RADESYS", "EQUINOX");
        assertThat(wcs("CTYPE1='GLON-TAN';CTYPE2='GLAT-TAN'").cardsFor(IMAGE))
                .containsEntry("CTYPE2", "GLAT-TAN")
                .doesNotContainKey("EQUINOX");
        assertThat(wcs("RADESYS='FK4';EQUINOX=1950").frame()).hasToString("FK4 B1950");
        assertThat(wcs("RADESYS='FK5';EQUINOX=1950").frame()).hasToString("FK5 J1950");
        assertThat(wcs(ecliptic + "RADESYS='FK5';EQUINOX=1975").frame()).hasToString("ECLIPTIC J1975");
    }
}
