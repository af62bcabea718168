package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Dust maps, parameter cubes, single values, and clouds that are listed or found elsewhere. */
class ObserversFilesTest {
    private static final VirialAnalysis CLIP =
            VirialAnalysis.builder().decomposer(Decomposer.clip()).build();
    private static final double PIXEL = Math.toRadians(10.0 / 3600);

    /** The method's check value: 850 µm, 15 K, 0.012 cm²/g and 140 pc. */
    private static final double MASS_PER_JANSKY = 0.25278;

    @TempDir
    Path folder;

    private static Boundary disc(FitsField field) {
        return Boundary.of(field.observation().grid(), Shape.circle(20, 15, 6));
    }

    private static VirialResult measure(FitsField.Builder builder) {
        FitsField field = builder.read();
        return CLIP.analyze(field.observation(), disc(field));
    }

    private static double jansky(int x, int y) {
        return RawFits.hill(x, y) / 1e24;
    }

    private FitsField.Builder dust(String cards, double perJansky) {
        return RawFits.field(folder)
                .columnDensity(RawFits.map(folder.resolve("dust.fits"), cards, (x, y) -> perJansky * jansky(x, y)))
                .distance(Length.parsecs(140))
                .dustOpacity(0.012, Unit.CM2_PER_G)
                .dustTemperature(15, Unit.KELVIN);
    }

    private FitsField.Builder dustInPixels() {
        return dust("BUNIT='Jy/pixel';WAVELNTH=850", 1);
    }

    /** The optical depth of the dust at a pixel if it were thin, which is I/B. */
    private static double filled(int x, int y) {
        return jansky(x, y) * MASS_PER_JANSKY / Math.pow(140 * PIXEL, 2) * 0.012 * 2.0885e-4;
    }

    /** What the dust would give if it did not absorb its own light. */
    private static double flux(Boundary boundary, Map2D.PixelFunction weight) {
        double[] sum = {0};
        boundary.forEach((x, y) ->
                sum[0] -= jansky(x, y) / filled(x, y) * Math.log(1 - filled(x, y) * weight.at(x, y)));
        return sum[0];
    }

    @Test
    void everyUnitOfEmissionGivesTheFluxsMass() {
        double mass = MASS_PER_JANSKY * flux(disc(dustInPixels().read()), (x, y) -> 1);
        assertThat(measure(dustInPixels()).mass()).isCloseTo(mass, withinPercentage(0.01));
        assertThat(measure(dust("BUNIT='MJy/sr';WAVELEN=0.00085", 1e-6 / (PIXEL * PIXEL)))
                        .mass())
                .isCloseTo(mass, withinPercentage(0.01));
        assertThat(measure(dust(
                                "BUNIT='mJy/beam';BMAJ=0.01;BMIN=0.005;RESTFRQ=352.697E9",
                                1e3 * 1.1331 * 36 * 18 / 100))
                        .mass())
                .isCloseTo(mass, withinPercentage(0.01));
        assertThat(measure(dust(
                                "BUNIT='Jy/pixel';RESTFRQ=230E9;CTYPE3='FREQ';CUNIT3='GHz';CRVAL3=360.697;CDELT3=2;CRPIX3=5",
                                1))
                        .mass())
                .isCloseTo(mass, withinPercentage(0.01));
        assertThat(dustInPixels()
                        .wavelength(1.1, Unit.parse("mm"))
                        .read()
                        .settings()
                        .get("column"))
                .contains("1100 um", "though WAVELNTH gives 850");
    }

    @Test
    void aTemperatureMapWeighsEachPixelAndLevelsStayInTheFilesUnit() {
        Path kelvin = RawFits.map(
                folder.resolve("td.fits"), "BUNIT='K'", (x, y) -> x == 20 && y == 15 ? Double.NaN : x < 18 ? 25 : 15);
        FitsField field = dustInPixels().dustTemperature(kelvin).read();
        double warm = Math.expm1(14387.77 / 850 / 25) / Math.expm1(14387.77 / 850 / 15);
        VirialResult result = Study.builder(field)
                .analysis(CLIP)
                .contour(Contour.at(15.1, Unit.parse("mJy/pixel")))
                .run()
                .catalogue()
                .results()
                .get(0);
        assertThat(result.boundary().pixels()).isEqualTo(disc(field).pixels());
        assertThat(result.mass())
                .isCloseTo(MASS_PER_JANSKY * flux(disc(field), (x, y) -> x < 18 ? warm : 1), withinPercentage(0.01));
        assertThat(result.slightDoubts()).extracting(Caveat::kind).contains(Caveat.Kind.UNCERTAIN_TEMPERATURE);
        assertRefused(() -> Study.builder(field)
                .leaves(Dendrogram.above(1e22, Unit.H2_PER_CM2).withMinDelta(0.001, Unit.OF_THE_MAP))
                .run());
    }

    @Test
    void anImplausibleDustIsRefusedUnlessItIsAllowed() {
        Path hot = RawFits.map(folder.resolve("hot.fits"), "", (x, y) -> 2000);
        assertRefused(() -> dustInPixels().dustTemperature(hot).read())
                .offers(Remedy.DUST_TEMPERATURE, Remedy.ALLOW_IMPLAUSIBLE)
                .names("2000 K");
        Path speeds = RawFits.map(folder.resolve("speeds.fits"), "BUNIT='km/s'", (x, y) -> 15);
        assertRefused(() -> dustInPixels().dustTemperature(speeds).read()).names("speeds.fits", "km/s");
        assertRefused(() -> dustInPixels().dustOpacity(1.2e-5, Unit.CM2_PER_G).read())
                .offers(Remedy.DUST_OPACITY);
        assertThat(measure(dustInPixels().dustOpacity(1.2, Unit.CM2_PER_G).allowImplausible())
                        .mass())
                .isCloseTo(
                        MASS_PER_JANSKY / 100 * flux(disc(dustInPixels().read()), (x, y) -> 1), withinPercentage(0.01));
    }

    @Test
    void aMapOfInverseVariancesIsRefused() {
        for (String cards : List.of("EXTNAME='IVAR'", "UTYPE='InverseVariance'")) {
            Path weights = RawFits.map(folder.resolve("weights.fits"), cards, (x, y) -> 100);
            assertRefused(() -> RawFits.field(folder)
                            .error(MapKind.VELOCITY, weights)
                            .read())
                    .names("weights.fits");
        }
    }

    @Test
    void aColumnErrorIsInTheFilesUnit() {
        double each = MASS_PER_JANSKY / Math.pow(140 * PIXEL, 2) / (1 - filled(20, 15));
        assertThat(RawFits.centre(dustInPixels().error(MapKind.COLUMN, 0.002))
                        .error(MapKind.COLUMN)
                        .orElseThrow()
                        .get(20, 15))
                .isCloseTo(0.002 * each, withinPercentage(0.01));
        Path coarse = RawFits.map(folder.resolve("coarse.fits"), "BUNIT='Jy/pixel';CDELT2=0.006", (x, y) -> 2);
        assertRefused(() -> dustInPixels().error(MapKind.COLUMN, coarse).read()).names("coarse.fits");
        Path errors = RawFits.map(folder.resolve("e.fits"), "BUNIT='mJy/pixel'", (x, y) -> 2);
        assertThat(RawFits.centre(dustInPixels().error(MapKind.COLUMN, errors))
                        .error(MapKind.COLUMN)
                        .orElseThrow()
                        .get(20, 15))
                .isCloseTo(0.002 * each, withinPercentage(0.01));
    }

    @Test
    void whatDustLacksIsNamed() {
        assertRefused(() -> dustInPixels().dustOpacity(1.2, Unit.CM2_PER_G).read())
                .offers(Remedy.DUST_OPACITY, Remedy.ALLOW_IMPLAUSIBLE);
        assertRefused(() -> dustInPixels().dustTemperature(1, Unit.KELVIN).read())
                .offers(Remedy.DUST_TEMPERATURE);
        assertRefused(() -> dust("BUNIT='Jy/beam';WAVELNTH=850", 1).read()).offers(Remedy.BEAM);
        assertRefused(() -> dust("BUNIT='Jy/pixel';WAVELEN=0.85", 1).read()).offers(Remedy.WAVELENGTH);
        assertRefused(() -> RawFits.field(folder)
                        .columnDensity(folder.resolve("dust.fits"))
                        .read())
                .offers(Remedy.DUST_OPACITY, Remedy.DUST_TEMPERATURE, Remedy.COLUMN_UNIT);
        assertThat(RawFits.field(folder)
                        .dustOpacity(0.01, Unit.CM2_PER_G)
                        .read()
                        .settings())
                .containsKey("dust ignored");
    }

    @Test
    void aTracersColumnAndItsErrorFollowItsAbundance() {
        Path ammonia = RawFits.map(folder.resolve("nh3.fits"), "BUNIT='cm-2'", (x, y) -> 1e-8 * RawFits.hill(x, y));
        assertRefused(() -> RawFits.field(folder).columnDensity(ammonia).read()).offers(Remedy.ABUNDANCE);
        FitsField.Builder scaled = RawFits.field(folder).columnDensity(ammonia).abundance(1e-8);
        assertThat(measure(scaled).mass())
                .isCloseTo(measure(RawFits.field(folder)).mass(), withinPercentage(1e-9));
        Path errors = RawFits.map(folder.resolve("e.fits"), "BUNIT='cm-2'", (x, y) -> 1e13);
        assertThat(RawFits.centre(scaled.error(MapKind.COLUMN, 1e13))
                        .error(MapKind.COLUMN)
                        .orElseThrow()
                        .get(20, 15))
                .isCloseTo(22.438, within(0.001));
        assertThat(RawFits.centre(scaled.error(MapKind.COLUMN, errors))
                        .error(MapKind.COLUMN)
                        .orElseThrow()
                        .get(20, 15))
                .isCloseTo(22.438, within(0.001));
    }

    private String parameters(int first) {
        double[] values = IntStream.range(0, 3 * 41 * 31)
                .mapToDouble(i -> i < 41 * 31 ? 9 : i < 2 * 41 * 31 ? 5 + 0.01 * (i % 41) : 0.2)
                .toArray();
        return RawFits.image(
                        folder.resolve("p.fits"),
                        RawFits.SKY + ";BUNIT='K';CTYPE3='FITPAR';PLANE" + first + "='FWHM';PLANE" + (first + 1)
                                + "='VELOCITY';PLANE" + (first + 2) + "='SIGMA'",
                        values,
                        41,
                        31,
                        3)
                .toString();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1|[plane=2]|[plane=3]", "0|[plane=2]|[plane=sigma]", "1|[*,*,2:2]|[0][plane=SIGMA]"})
    void planesAreMaps(int first, String velocity, String width) {
        String file = parameters(first);
        FitsField.Builder planes = RawFits.columnOnly(folder)
                .velocity(Path.of(file + velocity))
                .dispersion(Path.of(file + width), Tracer.NH3);
        assertRefused(planes::read).offers(Remedy.VELOCITY_UNIT);
        planes.unit(MapKind.VELOCITY, Unit.KM_PER_S).unit(MapKind.DISPERSION, Unit.KM_PER_S);
        assertThat(measure(planes).kinetic())
                .isEqualTo(measure(RawFits.field(folder)).kinetic());
        assertThat(planes.read().settings().get("dispersion")).contains("[plane=3] (SIGMA)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[plane=4]", "[plane=0]", "[plane=TKIN]"})
    void withoutAPlaneTheyAreListed(String suffix) {
        assertRefused(() -> RawFits.field(folder)
                        .velocity(Path.of(parameters(0) + suffix))
                        .read())
                .names("1 FWHM, 2 VELOCITY, 3 SIGMA");
        assertRefused(() -> RawFits.columnOnly(folder)
                        .cube(SpectralCube.of(Path.of(parameters(0))), Tracer.NH3)
                        .read())
                .offers(Remedy.VELOCITY, Remedy.DISPERSION);
    }

    @Test
    void oneWidthEqualsItsMapButItsErrorDoesNotAverageDown() {
        FitsField.Builder single = RawFits.field(folder).dispersion(200, Unit.parse("m/s"), Tracer.NH3);
        assertThat(measure(single).alpha2D())
                .isCloseTo(measure(RawFits.field(folder)).alpha2D(), withinPercentage(1e-9));
        FitsField field =
                single.velocity(5, Unit.KM_PER_S).error(MapKind.DISPERSION, 20).read();
        VirialResult result = CLIP.analyze(field.observation(), disc(field));
        assertThat(result.kinetic().bulk()).isCloseTo(0, within(1e-20));
        Interval noise = ErrorBudget.withDefaults()
                .withDraws(1000)
                .estimate(CLIP, field.observation(), disc(field))
                .noise();
        assertThat((noise.high() - noise.low()) / 2 / result.alpha2D())
                .isCloseTo(2 * 0.2 * 0.02 / Math.pow(result.kinetic().dispersion(), 2), withinPercentage(10));
        assertRefused(() -> single.dispersion(200, Unit.KM_PER_S, Tracer.NH3).read())
                .offers(Remedy.ALLOW_IMPLAUSIBLE);
    }

    @Test
    void withOneWidthAVelocityOfZeroIsAFailedFit() {
        FitsField.Builder single = RawFits.field(folder)
                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3)
                .velocity(RawFits.map(folder.resolve("failed.fits"), "BUNIT='km/s'", (x, y) -> x > 23 ? 0 : 5));
        assertThat(measure(single).kinetic().bulk()).isCloseTo(0, within(1e-20));
        assertThat(single.read().settings().get("velocity")).contains("failed fits");
    }

    @Test
    void listedCloudsHaveTheirOwnDistancesAndKeepTheirRows() {
        FitsField field = RawFits.field(folder).read();
        CloudList.Ellipse north = new CloudList.Ellipse(
                SkyPoint.parse("04:40:00 +25:00:00"), Angle.arcseconds(85), Angle.arcseconds(25), 0);
        Study study = Study.builder(field)
                .analysis(CLIP)
                .errors(ErrorBudget.withDefaults().withDistanceError(0.1))
                .clouds(CloudList.of(List.of(
                        CloudList.Row.of("near", north),
                        CloudList.Row.of("near", north).at(Length.parsecs(200)),
                        CloudList.Row.of(
                                "away", CloudList.Ellipse.circle(SkyPoint.icrs(250, -25), Angle.arcseconds(30))),
                        CloudList.Row.of(
                                "turned", new CloudList.Ellipse(north.centre(), north.major(), north.minor(), 45)))))
                .run();
        List<VirialResult> results = study.catalogue().results();
        assertThat(results.get(0).boundary().box()).isEqualTo(new PixelBox(18, 7, 5, 17));
        assertThat(results.get(1).mass()).isCloseTo(4 * results.get(0).mass(), withinPercentage(1e-9));
        assertThat(study.errors()
                        .orElseThrow()
                        .of(results.get(1))
                        .orElseThrow()
                        .envelope()
                        .orElseThrow()
                        .low())
                .isCloseTo(results.get(0).alpha2D() / 2, withinPercentage(1e-9));
        assertThat(study.catalogue().rows().get(2).refusal().orElseThrow()).contains("off the map");
        // East is to the left.
        assertThat(results.get(2).boundary().contains(15, 20)).isTrue();
        assertThat(study.table().columns().stream()
                        .filter(column -> column.name().equals("distance_pc"))
                        .findFirst()
                        .orElseThrow()
                        .values())
                .containsExactly(100.0, 200.0, null, 100.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "04:40:00,+25:00:00",
                "4h40m00s 25d00m00s",
                "70.0,25.0",
                "70deg, 25deg",
                "04 40 00 +25 00 00",
                "galactic 174.6731,-14.1783"
            })
    void aSkyPositionIsAPixel(String text) {
        assertThat(RawFits.field(folder).read().pixelAt(SkyPoint.parse(text))).isEqualTo(new Pixel(20, 15));
    }

    private Boundary region(String name, String text) throws IOException {
        return RawFits.field(folder)
                .read()
                .boundary(Files.writeString(folder.resolve(name), text.replace('~', '\n')))
                .named("");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "circle[[04:40:00.0, +025.00.00.0], 55arcsec], coord=ICRS # not coord=B1950 | icrs;circle(70,25,55\")",
                "global coord=J2000~ellipse [[70deg, 25deg], [1.45arcmin, 33\"], 30deg] | fk5;ellipse(70,25,87\",33\",120)",
                "rotbox[[4h40m0s, 25d0m0s], [111arcsec, 52arcsec], 0.5rad] | icrs;box(70,25,111\",52\",28.6479)",
                "centerbox[[20pix, 15pix], [7pix, 5pix]] | image;box(21,16,7,5)",
                "box[[16.5pix, 12.5pix], [23.5pix, 17.5pix]] | image;box(21,16,7,5)",
                "poly[[10.5pix, 10.2pix], [30.5pix, 10.2pix], [20pix, 25.5pix]] | image;polygon(11.5,11.2,31.5,11.2,21,26.5)",
                "-circle[[20pix, 15pix], 9pix]~ann circle[[1pix, 1pix], 2pix]~circle[[20pix, 15pix], 5.5pix]~-circle[[20pix, 15pix], 2.5pix] | image;annulus(21,16,2.5,5.5)"
            })
    void casasShapesAreDs9s(String casa, String ds9) throws IOException {
        assertThat(region("a.crtf", "#CRTFv0~" + casa)).isEqualTo(region("a.reg", ds9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "circle[[70deg, 25:00:00], 5arcsec]",
                "circle[[70deg, 25deg], 5]",
                "circle[[70, 25], 5arcsec]",
                "circle[[70deg, 25deg]]",
                "circle[[70deg, 25deg], 5arcsec",
                "circle[[70deg, 25deg], 50arcsec] coord=AZEL"
            })
    void aDoubtfulCasaShapeIsRefused(String text) {
        assertRefused(() -> region("a.crtf", text)).names("a.crtf", "ine 1");
    }

    @Test
    void severalFilesNameTheirClouds() throws IOException {
        Path two = Files.writeString(
                folder.resolve("pair.crtf"),
                "circle[[10pix,15pix],3pix] label='west, 1'\ncircle[[30pix,15pix],3pix] range=[1km/s,2km/s]");
        Files.createDirectory(folder.resolve("b"));
        Map2D.PixelFunction middle = (x, y) -> Math.hypot(x - 20, y - 15) < 4 ? 1 : 0;
        Study study = Study.builder(RawFits.field(folder).read())
                .analysis(CLIP)
                .mask(RawFits.map(folder.resolve("core.fits"), "", middle))
                .mask(RawFits.map(folder.resolve("b/core.fits"), "", middle))
                .regions(two)
                .run();
        assertThat(study.catalogue().rows())
                .extracting(Catalogue.Row::name)
                .containsExactly(folder.getFileName() + "/core", "b/core", "pair:west, 1", "pair:circle 2");
        assertThat(study.notes()).singleElement().asString().contains("spectral range");
    }

    @Test
    void cloudsAreFoundOnAFinerMapAndWeighedOnTheColumn() {
        Path line = RawFits.image(
                folder.resolve("w.fits"),
                RawFits.SKY + ";CRPIX1=62;CRPIX2=47;CDELT1=-0.000925925925926;CDELT2=0.000925925925926;BUNIT='K km/s'",
                RawFits.values(123, 93, (x, y) -> 20 - Math.hypot(x - 61, y - 46)),
                123,
                93);
        FitsField field = RawFits.field(folder).read();
        Study study = Study.builder(field)
                .analysis(CLIP)
                .findOn(line)
                .leaves(Dendrogram.above(1900, Unit.parse("K m/s")))
                .run();
        assertThat(study.catalogue().results())
                .singleElement()
                .extracting(VirialResult::mass)
                .isEqualTo(measure(RawFits.field(folder)).mass());
        assertThat(study.files()).contains(line);
        assertRefused(() -> Study.builder(field).findOn(line).profile().run());
    }

    @Test
    void aCubeToFindOnGivesVoxelsIfItIsTheLines() {
        String cards = RawFits.SKY + ";CTYPE3='VRAD';CUNIT3='km/s';CRVAL3=3;CDELT3=0.1;CRPIX3=1";
        double[] values = IntStream.range(0, 41 * 31 * 40)
                .mapToDouble(i ->
                        30 * jansky(i % 41, i / 41 % 31) * Math.exp(-Math.pow(Math.floorDiv(i, 41 * 31) - 20, 2) / 18))
                .toArray();
        Path cube = RawFits.image(folder.resolve("c.fits"), cards + ";BUNIT='K'", values, 41, 31, 40);
        Path copy = RawFits.image(folder.resolve("snr.fits"), cards, values, 41, 31, 40);
        FitsField field = RawFits.columnOnly(folder)
                .cube(SpectralCube.of(cube), Tracer.CO_13)
                .read();
        Dendrogram bare = Dendrogram.above(0.45, Unit.OF_THE_MAP);
        VirialResult own = Study.builder(field)
                .leaves(Dendrogram.above(0.45, Unit.KELVIN))
                .run()
                .catalogue()
                .results()
                .get(0);
        assertThat(Study.builder(field)
                        .findOn(copy)
                        .leaves(bare)
                        .run()
                        .catalogue()
                        .results())
                .containsExactly(own);
        Study onMaps = Study.builder(RawFits.field(folder).read())
                .findOn(copy)
                .leaves(bare)
                .run();
        assertThat(onMaps.catalogue().results().get(0).mass()).isEqualTo(own.mass());
        assertThat(onMaps.notes()).singleElement().asString().contains("outline");
    }

    @Test
    void aBlankDustTemperatureTakesTheMedianOfAllPixelsOfAStripedMap() {
        int width = 303;
        // Every third column is cold, and a sample with a step of three would see only those.
        double[] kelvin = RawFits.values(width, 120, (x, y) -> x < 41 && y < 31 ? Double.NaN : x % 3 == 0 ? 10 : 15);
        Path map = RawFits.image(folder.resolve("td.fits"), RawFits.SKY + ";BUNIT='K'", kelvin, width, 120);
        FitsField field = dustInPixels().dustTemperature(map).read();
        assertThat(CLIP.analyze(field.observation(), disc(field)).mass())
                .isCloseTo(MASS_PER_JANSKY * flux(disc(field), (x, y) -> 1), withinPercentage(0.01));
    }
}
