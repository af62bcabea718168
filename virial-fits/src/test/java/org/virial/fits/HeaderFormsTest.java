package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.segment.Dendrogram;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** One field, with its headers written in other ways. */
class HeaderFormsTest {
    private static final String BAND = ";CTYPE3='VRAD';CUNIT3='km/s';CRVAL3=0;CRPIX3=21;CDELT3=0.1;RESTFRQ=1.1e11";
    private static final double PIXEL = Math.toRadians(10 / 3600.0);
    private static final double[] HILL = RawFits.values(RawFits.WIDTH, RawFits.HEIGHT, RawFits::hill);

    @TempDir
    Path folder;

    private Path image(String name, String cards, Map2D.PixelFunction value) {
        return RawFits.image(
                folder.resolve(name),
                cards,
                RawFits.values(RawFits.WIDTH, RawFits.HEIGHT, value),
                RawFits.WIDTH,
                RawFits.HEIGHT);
    }

    private static double disc(int x, int y) {
        return Math.hypot(x - 20, y - 15) < 6 ? 1 : 0;
    }

    private static double massOfDisc() {
        return Arrays.stream(RawFits.values(RawFits.WIDTH, RawFits.HEIGHT, (x, y) -> disc(x, y) * RawFits.hill(x, y)))
                        .sum()
                * Math.pow(100 * PIXEL, 2)
                * Gas.withDefaults()
                        .converter(Unit.H2_PER_CM2, Unit.MSUN_PER_PC2)
                        .applyAsDouble(1);
    }

    private Study study(FitsField.Builder field, Path mask) {
        return Study.builder(field.read())
                .analysis(VirialAnalysis.builder().decomposer(Decomposer.clip()).build())
                .mask(mask)
                .run();
    }

    private static VirialResult only(Study study) {
        assertThat(study.catalogue().results()).hasSize(1);
        return study.catalogue().results().get(0);
    }

    @Test
    void coordinatesMayStandInThePrimaryHeaderAlone() {
        Path column = RawFits.write(
                folder.resolve("split.fits"),
                RawFits.header("SIMPLE=T;BITPIX=8;NAXIS=0;" + RawFits.SKY),
                RawFits.unit("XTENSION='IMAGE'", -64, new int[] {RawFits.WIDTH, RawFits.HEIGHT}, "BUNIT='cm-2'", HILL));
        Study study =
                study(RawFits.field(folder).columnDensity(column), image("m.fits", RawFits.SKY, HeaderFormsTest::disc));
        assertThat(only(study).mass()).isCloseTo(massOfDisc(), withinPercentage(0.01));
        assertThat(study.settings().toString()).contains("primary header");
    }

    @Test
    void axesOfLengthGiveTheSizeAndNoPosition() {
        String axes = "CTYPE1='LINEAR';CTYPE2='LINEAR';CUNIT1='kpc';CUNIT2='kpc';CDELT1=" + PIXEL / 10 + ";CDELT2="
                + PIXEL / 10;
        FitsField.Builder field = RawFits.columnOnly(folder)
                .columnDensity(image("l.fits", axes + ";BUNIT='cm-2'", RawFits::hill))
                .distance(Length.parsecs(7))
                .velocity(5, Unit.KM_PER_S)
                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3);
        Study study = study(field, image("m.fits", axes, HeaderFormsTest::disc));
        assertThat(only(study).mass()).isCloseTo(massOfDisc(), withinPercentage(0.01));
        assertThat(RawFits.rowOf(study.field(), only(study))
                        .column("dec_deg")
                        .number(0)
                        .orElse(Double.NaN))
                .isNaN();
        assertRefused(() -> study(field, image("sky.fits", RawFits.SKY, HeaderFormsTest::disc)))
                .names("sky.fits");
        assertRefused(() -> study(field, image("wide.fits", axes + ";CDELT1=1", HeaderFormsTest::disc)))
                .names("wide.fits");
    }

    @Test
    void aMaskWithNoReferencePointLiesOnTheColumnsGrid() {
        Study study = study(
                RawFits.field(folder),
                image("m.fits", RawFits.SKY + ";CRPIX1=;CRPIX2=;CRVAL1=;CRVAL2=", HeaderFormsTest::disc));
        assertThat(only(study).mass()).isCloseTo(massOfDisc(), withinPercentage(0.01));
        assertThat(study.notes().toString()).contains("taken to lie on the column's grid");
    }

    @Test
    void aMaskSaysHowManyPixelsItLosesAndHowManyPiecesItHas() {
        // Its pixel 30 is the column's last.
        Path shifted = image(
                "m.fits", RawFits.SKY + ";CRPIX1=11", (x, y) -> x >= 20 && x < 35 && Math.abs(y - 15) == 4 ? 1 : 0);
        assertThat(study(RawFits.field(folder), shifted).notes().toString())
                .contains("8 of its 30 labelled pixels", "2 separate pieces");
        assertThat(study(RawFits.field(folder), image("one.fits", RawFits.SKY, HeaderFormsTest::disc))
                        .notes())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Jy/pixel", "mJy/pixel", "MJy/sr"})
    void aCubeInSurfaceBrightnessIsOneInKelvin(String unit) {
        // Rayleigh and Jeans: I = 2kν²T/c², here in Jy/sr.
        double janskys = 2 * 1.380649e-23 * Math.pow(1.1e11 / 299_792_458, 2) * 1e26;
        double perKelvin = janskys * (unit.equals("MJy/sr") ? 1e-6 : PIXEL * PIXEL * (unit.startsWith("m") ? 1e3 : 1));
        double[] cube = IntStream.range(0, 41 * HILL.length)
                .mapToDouble(i -> perKelvin
                        * HILL[i % HILL.length]
                        / 1e21
                        * Math.exp(-0.5 * Math.pow((Math.floorDiv(i, HILL.length) - 20) / 2.0, 2))
                        / (0.2 * Math.sqrt(2 * Math.PI)))
                .toArray();
        FitsField.Builder field = FitsField.builder()
                .cube(
                        SpectralCube.of(RawFits.image(
                                folder.resolve("c.fits"),
                                RawFits.SKY + BAND + ";BUNIT='" + unit + "'",
                                cube,
                                RawFits.WIDTH,
                                RawFits.HEIGHT,
                                41)),
                        Tracer.CO_13)
                .gas(Gas.withDefaults().withXco(1e21))
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(100));
        assertThat(only(study(field, image("m.fits", RawFits.SKY, HeaderFormsTest::disc)))
                        .mass())
                .isCloseTo(massOfDisc(), withinPercentage(0.1));
    }

    private static double line(int x, int y, int channel) {
        return RawFits.hill(x, y) / 1e22 * Math.exp(-0.5 * Math.pow((channel - 20) / 2.0, 2));
    }

    private Path cube(String name, String cards, boolean labels) {
        double[] values = IntStream.range(0, 41 * HILL.length)
                .mapToDouble(i -> {
                    int x = i % RawFits.WIDTH;
                    int y = i % HILL.length / RawFits.WIDTH;
                    return labels ? disc(x, y) : line(x, y, i / HILL.length);
                })
                .toArray();
        return RawFits.image(
                folder.resolve(name),
                RawFits.SKY + BAND + ";BUNIT='K';" + cards,
                values,
                RawFits.WIDTH,
                RawFits.HEIGHT,
                41);
    }

    private Path mask() {
        return image("m.fits", RawFits.SKY, HeaderFormsTest::disc);
    }

    /** At z = 0.03, the line's 0.2 km/s along the axis is 1.03 times that in radio velocity, and 1/1.03 times that in optical. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "CRVAL3=8731.819|0.206",
                "CTYPE3='VOPT';CRVAL3=8993.774|0.194175",
                "CTYPE3='VELO-HEL';CRVAL3=8993.774|0.194175",
                "CTYPE3='VELO-LSR';VELREF=257;CRVAL3=8731.819|0.206",
                "CRVAL3=200|0.2"
            })
    void widthsAreBroughtToTheRestFrame(String cards, double width) {
        SpectralCube cube = SpectralCube.of(cube("c.fits", cards, false));
        for (SpectralCube route : List.of(cube, cube.withThreshold(1e-9))) {
            VirialResult result = only(study(
                    RawFits.columnOnly(folder).distance(Length.parsecs(1.25e8)).cube(route, Tracer.CO_13), mask()));
            assertThat(result.moments().lineDispersion()).isCloseTo(width, withinPercentage(0.2));
        }
    }

    @Test
    void lineMapsOfARedshiftedCloudAreTakenAsGiven() {
        FitsField.Builder far = RawFits.field(folder)
                .distance(Length.parsecs(1.25e8))
                .velocity(RawFits.map(folder.resolve("far.fits"), "BUNIT='km/s'", (x, y) -> 9000));
        assertThat(only(study(far, mask())).slightDoubts())
                .extracting(Caveat::kind)
                .contains(Caveat.Kind.AMBIGUOUS_HEADER);
    }

    @ParameterizedTest
    @CsvSource({"LSR,LSRK,true", "HELIOCEN,BARYCENT,true", "LSRK,BARYCENT,false"})
    void aCubeOfLabelsMustBeInTheCubesFrame(String ofCube, String ofMask, boolean same) {
        Supplier<Study> run = () -> study(
                RawFits.columnOnly(folder)
                        .cube(SpectralCube.of(cube("c.fits", "SPECSYS='" + ofCube + "'", false)), Tracer.CO_13),
                cube("l.fits", "BUNIT=;CRPIX3=22;CRVAL3=0.1;SPECSYS='" + ofMask + "'", true));
        if (same) {
            assertThat(only(run.get()).mass()).isCloseTo(massOfDisc(), withinPercentage(0.01));
        } else {
            assertRefused(run::get).names(ofCube, ofMask);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,", "2,Stokes Q", "3,Stokes U", "4,Stokes V"})
    void onlyStokesIIsAnIntensity(int code, String refusal) {
        FitsField.Builder field = RawFits.field(folder)
                .columnDensity(RawFits.image(
                        folder.resolve("p.fits"),
                        RawFits.SKY + ";BUNIT='cm-2';CTYPE3='STOKES';CRVAL3=" + code,
                        HILL,
                        RawFits.WIDTH,
                        RawFits.HEIGHT,
                        1));
        if (refusal == null) {
            assertThat(only(study(field, mask())).mass()).isCloseTo(massOfDisc(), withinPercentage(0.01));
        } else {
            assertRefused(field::read).names(refusal);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "a.fits|BUNIT='mag' / E(B-V)|true",
                "orion_ak.fits|BUNIT='mag'|true",
                "a.fits|BUNIT='mag';OBJECT='A_V from A_K'|false",
                "lake.fits|BUNIT='mag'|false"
            })
    void magnitudesOfAnotherBandAreRefused(String name, String cards, boolean refused) {
        FitsField.Builder field = RawFits.field(folder)
                .columnDensity(RawFits.map(folder.resolve(name), cards, (x, y) -> RawFits.hill(x, y) / 9.4e20));
        if (refused) {
            assertRefused(field::read).offers(Remedy.COLUMN_UNIT).names(name);
        } else {
            assertThat(only(study(field, mask())).mass()).isCloseTo(massOfDisc(), withinPercentage(0.01));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"BUNIT='(km/s)**2'", "EXTNAME='VARIANCE'", "UTYPE='VarianceUncertainty'"})
    void aMapOfVariancesIsAnErrorMap(String cards) {
        ObservedMaps maps = RawFits.centre(RawFits.field(folder)
                .error(MapKind.VELOCITY, RawFits.map(folder.resolve("e.fits"), cards, (x, y) -> 0.0004)));
        assertThat(maps.error(MapKind.VELOCITY).orElseThrow().get(20, 15)).isCloseTo(0.02, within(1e-12));
    }

    @Test
    void aDopplerWidthIsNoDispersion() {
        assertRefused(
                        RawFits.field(folder)
                                .dispersion(
                                        RawFits.map(folder.resolve("core_gdV.fits"), "BUNIT='km/s'", (x, y) -> 0.3),
                                        Tracer.NH3)::read)
                .offers(Remedy.DISPERSION_KIND)
                .names("core_gdV.fits");
    }

    @ParameterizedTest
    @CsvSource({"41,,false", "24,,true", "41,CRPIX1=3,true"})
    void aCloudIsCutWhereTheMapThatFoundItEnds(int observed, String shift, boolean cut) {
        Path intensity = RawFits.map(
                folder.resolve("i.fits"),
                "BUNIT='K km/s';" + Objects.toString(shift, ""),
                (x, y) -> x < observed ? RawFits.hill(shift == null ? x : x + 18, y) / 1e22 : Double.NaN);
        Study study = Study.builder(RawFits.field(folder).read())
                .findOn(intensity)
                .leaves(Dendrogram.above(1.5, Unit.OF_THE_MAP))
                .run();
        assertThat(only(study).has(Caveat.Kind.TOUCHES_MAP_EDGE)).isEqualTo(cut);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "box[[18pix,13pix],[22pix,17pix]]|25",
                "centerbox[[20pix,15pix],[4pix,4pix]]|25",
                "polygon[[18pix,13pix],[22pix,13pix],[18pix,17pix]]|15"
            })
    void casasShapesHoldTheirEdges(String shape, int pixels) throws IOException {
        Study.Builder study = Study.builder(RawFits.field(folder).read())
                .regions(Files.writeString(folder.resolve("r.crtf"), "#CRTFv0\n" + shape + " corr=[I] # a [note]"));
        assertThat(only(study.run()).boundary().pixels()).isEqualTo(pixels);
        Files.writeString(folder.resolve("r.crtf"), "#CRTFv0\n" + shape + " " + shape);
        assertRefused(study::run).names("r.crtf");
    }
}
