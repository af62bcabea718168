package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.diagnostic.Remedy;
import org.virial.fits.cloud.CloudSet;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.Direction;
import org.virial.volume.Projection;

class FitsFieldTest {
    @TempDir
    Path folder;

    private Path map(String cards, Map2D.PixelFunction value) {
        return RawFits.map(folder.resolve("other.fits"), cards, value);
    }

    private FitsField.Builder with(MapKind which, Path file) {
        FitsField.Builder field = RawFits.field(folder);
        return switch (which) {
            case COLUMN -> field.columnDensity(file);
            case VELOCITY -> field.velocity(file);
            case DISPERSION -> field.dispersion(file, Tracer.NH3);
            case TEMPERATURE -> field.temperature(file);
            case MAGNETIC_FIELD -> field.magneticField(file);
            case PRESSURE -> field.pressure(file);
        };
    }

    @ParameterizedTest
    @CsvSource({
        "COLUMN, log10(H/cm2), 22, 112.190854",
        "COLUMN, mag, 2, 42.1837611",
        "COLUMN, K km/s, 10, 44.8763416",
        "VELOCITY, m/s, -4500, -4.5",
        "DISPERSION, m2/s2, 90000, 0.3",
        "TEMPERATURE, mK, 12000, 12"
    })
    void unitsComeFromTheHeaderOrFromTheUser(MapKind which, String unit, double stored, double value) {
        Gas gas = Gas.withDefaults().withXco(2e20);
        assertThat(RawFits.centre(with(which, map("BUNIT='" + unit + "'", (x, y) -> stored))
                                .gas(gas))
                        .map(which)
                        .get(20, 15))
                .isCloseTo(value, withinPercentage(1e-5));
        FitsField.Builder stated =
                with(which, map("BUNIT='MJy/sr'", (x, y) -> stored)).gas(gas).unit(which, Unit.parse(unit));
        assertThat(RawFits.centre(stated).map(which).get(20, 15)).isCloseTo(value, withinPercentage(1e-5));
        assertThat(stated.read().toString()).contains("other.fits in " + unit + " (stated)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            COLUMN | BUNIT= | 1e22
            COLUMN | BUNIT='Jy/beam' | 1e22
            COLUMN | BUNIT='K' | 10
            COLUMN | BUNIT='cm-2' | 22
            COLUMN | BUNIT='Msun/pc2' | 1e22
            VELOCITY | BUNIT='K' | 10
            VELOCITY | BUNIT='km/s' | 5000
            VELOCITY | BUNIT='km/s' | 900
            VELOCITY | BUNIT='m/s' | 5
            DISPERSION | BUNIT='km/s' | 200
            DISPERSION | BUNIT='m/s' | 0.2
            TEMPERATURE | BUNIT='K' | 0.3
            """)
    void aWrongUnitIsRefusedWithItsRemedy(MapKind which, String cards, double value) {
        assertRefused(() -> with(which, map(cards, (x, y) -> value * (0.6 + 0.01 * x)))
                        .read())
                .offers(which.unitRemedy())
                .names("other.fits");
    }

    @Test
    void implausibleValuesCanBeAllowed() {
        assertThat(RawFits.centre(with(MapKind.VELOCITY, map("BUNIT='km/s'", (x, y) -> 5000))
                                .allowImplausible())
                        .map(MapKind.VELOCITY)
                        .get(20, 15))
                .isEqualTo(5000);
        assertRefused(() -> RawFits.field(folder).temperature(0.5, Unit.KELVIN).read())
                .offers(Remedy.ALLOW_IMPLAUSIBLE)
                .names("0.5 K");
    }

    @Test
    void mixedUpLineMapsAreRefused() {
        assertRefused(() -> with(MapKind.VELOCITY, folder.resolve("s.fits")).read())
                .names("s.fits");
        assertRefused(() -> with(MapKind.VELOCITY, map("BUNIT='km/s'", (x, y) -> 0.1 + 0.01 * x))
                        .dispersion(folder.resolve("v.fits"), Tracer.NH3)
                        .read())
                .offers(Remedy.ALLOW_IMPLAUSIBLE)
                .names("other.fits", "v.fits");
    }

    @Test
    void nothingPhysicalHasADefault() {
        assertRefused(() -> FitsField.builder().read()).offers(Remedy.DISTANCE);
        assertRefused(() -> RawFits.columnOnly(folder).read()).offers(Remedy.VELOCITY, Remedy.CUBE);
        assertRefused(() -> with(MapKind.COLUMN, map("BUNIT='cm-2';CTYPE1=;CTYPE2=", RawFits::hill))
                        .read())
                .names("other.fits");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "BUNIT='km/s (FWHM)'",
                "BUNIT='km/s' / line FWHM",
                "BUNIT='km/s';BTYPE='fwhm'",
                "BUNIT='km/s';COMMENT=Full width at half maximum"
            })
    void aHeaderThatSaysFwhmIsNotReadAsSigma(String cards) {
        FitsField.Builder field = with(MapKind.DISPERSION, map(cards, (x, y) -> 0.47096401));
        assertRefused(field::read).offers(Remedy.DISPERSION_KIND);
        assertThat(RawFits.centre(field.dispersionKind(DispersionKind.FWHM))
                        .map(MapKind.DISPERSION)
                        .get(20, 15))
                .isCloseTo(0.2, within(1e-8));
    }

    @Test
    void theOtherKindsOfWidthAreRead() {
        Path widths =
                map("BUNIT='m/s';HISTORY=Smoothed to a beam FWHM of 30;BMAJ=0.01 / FWHM", (x, y) -> x == 20 ? 0 : 400);
        assertThat(RawFits.centre(with(MapKind.DISPERSION, widths))
                        .map(MapKind.DISPERSION)
                        .crop(new PixelBox(19, 15, 2, 1))
                        .toArray())
                .isEqualTo(new double[] {0.4, Double.NaN});
        assertThat(RawFits.centre(with(MapKind.DISPERSION, widths).dispersionKind(DispersionKind.VARIANCE))
                        .map(MapKind.DISPERSION)
                        .get(19, 15))
                .isCloseTo(0.02, within(1e-12));
        ObservedMaps nonThermal = RawFits.centre(RawFits.field(folder).nonThermalDispersion(widths));
        assertThat(nonThermal.tracer()).isEmpty();
        assertThat(nonThermal.map(MapKind.DISPERSION).get(20, 15)).isZero();
        assertRefused(() -> with(MapKind.DISPERSION, map("BUNIT='km2/s2'", (x, y) -> 1))
                        .dispersionKind(DispersionKind.SIGMA)
                        .read())
                .offers(Remedy.DISPERSION_KIND, Remedy.DISPERSION_UNIT);
    }

    @Test
    void errorsFollowTheMeaningOfTheirMap() {
        ToDoubleFunction<FitsField.Builder> width = field ->
                RawFits.centre(field).error(MapKind.DISPERSION).orElseThrow().get(20, 15);
        Path errors = RawFits.map(folder.resolve("e.fits"), "", (x, y) -> 0.012);
        assertThat(width.applyAsDouble(with(MapKind.DISPERSION, map("BUNIT='km2/s2'", (x, y) -> 0.09))
                        .error(MapKind.DISPERSION, errors)))
                .isCloseTo(0.02, within(1e-12));
        assertThat(width.applyAsDouble(RawFits.field(folder)
                        .dispersionKind(DispersionKind.FWHM)
                        .error(MapKind.DISPERSION, 23.5482, Unit.parse("m/s"))))
                .isCloseTo(0.01, within(1e-7));
        ObservedMaps logarithmic = RawFits.centre(
                with(MapKind.COLUMN, map("BUNIT='log(Msun/pc2)'", (x, y) -> 2)).error(MapKind.COLUMN, 0.1));
        assertThat(logarithmic.error(MapKind.COLUMN).orElseThrow().get(20, 15))
                .isCloseTo(10 * Math.log(10), within(1e-9));
    }

    @Test
    void finerLineMapsAreAveragedByAreaWithTheirVelocityDifferences() {
        // Two by two fine pixels in each of the column's. Columns alternate between 4.9 and 5.1 km/s.
        String fine = RawFits.SKY
                + ";BUNIT='km/s';CDELT1=-0.001388888888889;CDELT2=0.001388888888889;CRPIX1=41.5;CRPIX2=31.5";
        Map2D.PixelFunction velocity = (x, y) ->
                (x == 38 && y == 30) || (x / 2 == 21 && y / 2 == 15 && x + y > 72) ? Double.NaN : 4.9 + 0.2 * (x % 2);
        ObservedMaps maps = RawFits.centre(RawFits.field(folder)
                .velocity(RawFits.image(folder.resolve("fv.fits"), fine, RawFits.values(82, 62, velocity), 82, 62))
                .dispersion(
                        RawFits.image(folder.resolve("fs.fits"), fine, RawFits.values(82, 62, (x, y) -> 0.2), 82, 62),
                        Tracer.NH3)
                .temperature(RawFits.image(
                        folder.resolve("ft.fits"),
                        fine + ";BUNIT='K'",
                        RawFits.values(82, 62, (x, y) -> x % 2 == 0 ? 0 : 10 + y % 2 * 2),
                        82,
                        62)));
        assertThat(maps.map(MapKind.VELOCITY).get(20, 15)).isCloseTo(5, within(1e-12));
        assertThat(maps.map(MapKind.DISPERSION).get(20, 15)).isCloseTo(Math.sqrt(0.05), within(1e-12));
        assertThat(maps.map(MapKind.VELOCITY).get(19, 15)).isCloseTo(15.1 / 3, within(0.01));
        assertThat(maps.map(MapKind.VELOCITY).get(21, 15)).isNaN();
        assertThat(maps.map(MapKind.TEMPERATURE).get(20, 15)).isCloseTo(11, within(1e-12));
    }

    @Test
    void aMapInAnotherFrameOrOrientationLandsOnTheSameSky() {
        Path transposed = RawFits.image(
                folder.resolve("t.fits"),
                RawFits.SKY + ";BUNIT='km/s';CRPIX1=6;CRPIX2=11;CD1_2=-0.002777777777778;CD2_1=0.002777777777778",
                RawFits.values(20, 20, (x, y) -> y + 0.01 * x),
                20,
                20);
        assertThat(RawFits.centre(with(MapKind.VELOCITY, transposed))
                        .map(MapKind.VELOCITY)
                        .get(22, 14))
                .isCloseTo(12.04, within(1e-12));
        // ICRS 70 +25 in Galactic coordinates, from astropy.
        Path galactic = map(
                "BUNIT='km/s';CTYPE1='GLON-TAN';CTYPE2='GLAT-TAN';CRVAL1=174.6730686;CRVAL2=-14.1782899",
                (x, y) -> 0.1 * Math.hypot(x - 20, y - 15));
        assertThat(RawFits.centre(with(MapKind.VELOCITY, galactic))
                        .map(MapKind.VELOCITY)
                        .get(22, 17))
                .isCloseTo(0.1 * Math.hypot(2, 2), within(0.015));
    }

    @Test
    void gridsThatCannotBeMatchedAreRefused() {
        assertRefused(() -> with(MapKind.VELOCITY, map("BUNIT='km/s';CRVAL1=250;CRVAL2=-25", (x, y) -> 5))
                        .read())
                .names("other.fits");
        Path bare = RawFits.image(folder.resolve("bare.fits"), "BUNIT='km/s'", new double[6], 3, 2);
        assertRefused(() -> with(MapKind.VELOCITY, bare).read()).names("bare.fits", "3 x 2", "41 x 31");
        assertThat(with(MapKind.VELOCITY, map("BUNIT='km/s';CTYPE1=;CTYPE2=", (x, y) -> 5))
                        .read()
                        .settings()
                        .get("velocity"))
                .contains("no WCS");
    }

    @Test
    void beamsAreReadAndTheAccountNamesBoth() {
        FitsField.Builder field = with(
                MapKind.DISPERSION,
                map(
                        "BUNIT='km/s';HISTORY=AIPS   CLEAN BMAJ=  5.0000E-03 BMIN=  5.0000E-03 BPA=   0.00",
                        (x, y) -> 0.2));
        assertThat(RawFits.centre(field).beam()).isEmpty();
        assertThat(RawFits.centre(field.beam(Angle.arcseconds(20))).caveats()).isEmpty();
        ObservedMaps coarse = RawFits.centre(field.beam(Angle.of(0.6, "arcmin")));
        assertThat(coarse.beam().orElseThrow().fwhm()).isCloseTo(Math.toRadians(1), within(1e-12));
        assertThat(coarse.caveats()).isEmpty();
        assertThat(field.read().settings().get("beam")).contains("36 arcsec", "18 arcsec");
        assertRefused(() -> Angle.of(36, ""));
    }

    @Test
    void aMaskMayHaveManyLabelsOnAnyGrid() {
        FitsField field = RawFits.field(folder).read();
        CloudSet shifted = field.mask(FitsSource.of(map(
                "CRPIX1=11", (x, y) -> y != 4 ? Double.NaN : x == 3 ? 7 : x == 5 || x == 6 ? 2.5 : x == 40 ? 9 : -1)));
        assertThat(shifted.entries())
                .extracting(row -> row.name() + " "
                        + row.boundary().map(Boundary::box).map(String::valueOf).orElse("lost"))
                .containsExactly(
                        "2.5 2 x 1 pixels from FITS pixel 16,5", "7 1 x 1 pixels from FITS pixel 14,5", "9 lost");

        assertRefused(shifted::only).offers(Remedy.MASK).names("other.fits");
        assertThat(field.boundary(map(
                                "CDELT1=-0.008333333333;CDELT2=0.008333333333", (x, y) -> x == 20 && y == 15 ? 1 : 0))
                        .box())
                .isEqualTo(new PixelBox(19, 14, 3, 3));
        assertRefused(() -> field.boundary(map("", (x, y) -> 0))).names("other.fits");
        assertRefused(() -> field.boundary(folder.resolve("n.fits"))).names("n.fits");
    }

    @Test
    void aSnapshotIsReadFromCubes() {
        String cells = "CDELT1=2;CDELT2=2;CDELT3=2;CUNIT1='pc';CUNIT2='pc';CUNIT3='pc';";
        Path speed =
                RawFits.image(folder.resolve("v.fits"), "BUNIT='m/s'", new double[] {1000, 1000, 3000, 3000}, 2, 1, 2);
        Function<String, FitsVolume> volume = cards -> FitsVolume.of(
                RawFits.image(folder.resolve("d.fits"), cells + cards, new double[] {1, 2, 3, 4}, 2, 1, 2),
                speed,
                speed,
                speed);
        Function<FitsVolume, ObservedMaps> seen = files -> Projection.of(
                        files.read()
                                .soundSpeed(1, Unit.KM_PER_S)
                                .threshold(0, Unit.MSUN_PER_PC3)
                                .build(),
                        Direction.Z)
                .observation();
        ObservedMaps maps = seen.apply(volume.apply("BUNIT='Msun/pc3'"));
        assertThat(maps.column().toArray()).containsExactly(8, 12);
        assertThat(maps.map(MapKind.VELOCITY).get(0, 0)).isEqualTo(2.5);
        assertThat(seen.apply(volume.apply("CUNIT1=")
                                .withDensityUnit(Unit.MSUN_PER_PC3)
                                .withVelocityUnit(Unit.KM_PER_S)
                                .withCellSize(Length.parsecs(1)))
                        .column()
                        .toArray())
                .containsExactly(4, 6);
        assertRefused(volume.apply("")::read).names("d.fits");
        assertRefused(volume.apply("CUNIT2=")::read).names("CUNIT2");
        assertRefused(volume.apply("CDELT3=3")::read).names("3 pc");
        assertRefused(volume.apply("BUNIT='cm-3';NAXIS1=1")::read).names("v.fits");
        assertRefused(volume.apply("NAXIS=2")::read).names("[2, 1]");
    }

    @Test
    void aSmallCloudOnAFaintFloorIsNotTakenForAWrongUnit() {
        double[] column = RawFits.values(1010, 1000, (x, y) -> x == 20 && y == 15 ? 3e22 : 1e15);
        Path map = RawFits.image(folder.resolve("wide.fits"), RawFits.SKY + ";BUNIT='cm-2'", column, 1010, 1000);
        assertThat(RawFits.field(folder)
                        .columnDensity(map)
                        .read()
                        .observation()
                        .column()
                        .get(20, 15))
                .isCloseTo(3e22, withinPercentage(1e-4));
    }
}
