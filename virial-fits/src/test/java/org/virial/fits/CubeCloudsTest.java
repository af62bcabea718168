package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.fits.cloud.CloudSet;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.segment.Dendrogram;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class CubeCloudsTest {
    private static final int WIDTH = RawFits.WIDTH;
    private static final int HEIGHT = RawFits.HEIGHT;
    private static final int CHANNELS = 80;
    private static final double LIGHT = 299_792.458;
    private static final double REST = 110.2013543e9;
    private static final String AXIS = ";CTYPE3='VRAD';CUNIT3='km/s';CRVAL3=0;CRPIX3=1;CDELT3=0.1";
    private static final String BEAM = ";BMAJ=" + 30 / 3600.0 + ";BMIN=" + 20 / 3600.0 + ";RESTFRQ=" + REST;

    /** For that beam and frequency, by astropy. */
    private static final double KELVIN_PER_JANSKY = 0.1677215470683472;

    /** In pc², at 1 kpc. */
    private static final double PIXEL_AREA = Math.pow(1000 * Math.toRadians(10 / 3600.0), 2);

    /** The integral of either cloud in K km/s pc²: a peak of 4 K, and widths of 3 pixels and 0.3 km/s. */
    private static final double LUMINOSITY = 4 * Math.pow(2 * Math.PI, 1.5) * 9 * 0.3 * PIXEL_AREA;

    private static final Gas GAS = Gas.withDefaults().withAlphaCo(10);
    private static final Tracer TRACER = Tracer.parse("13CO");
    private static final VirialAnalysis CLIP =
            VirialAnalysis.builder().decomposer(Decomposer.clip()).build();

    @TempDir
    Path folder;

    private interface Voxel {
        double at(int x, int y, int channel);
    }

    private static double near(int x, int y, int channel) {
        return 4 * Math.exp(-0.5 * (Math.pow(Math.hypot(x - 19, y - 15) / 3, 2) + Math.pow((channel - 25) / 3.0, 2)));
    }

    private static double pair(int x, int y, int channel) {
        return near(x, y, channel) + near(x - 3, y, channel - 30);
    }

    private static double label(int x, int y, int channel) {
        return pair(x, y, channel) < 1e-3 ? 0 : channel < 40 ? 1 : 2;
    }

    private Path cube(String name, String cards, Voxel value, int... axes) {
        return RawFits.image(
                folder.resolve(name),
                cards,
                IntStream.range(0, axes[0] * axes[1] * axes[2])
                        .mapToDouble(i -> value.at(i % axes[0], i / axes[0] % axes[1], i / axes[0] / axes[1]))
                        .toArray(),
                axes);
    }

    private Path cube(String name, String cards, Voxel value) {
        return cube(name, RawFits.SKY + AXIS + cards, value, WIDTH, HEIGHT, CHANNELS);
    }

    private static FitsField.Builder field(SpectralCube cube) {
        return FitsField.builder()
                .cube(cube, TRACER)
                .gas(GAS)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(1000));
    }

    private FitsField.Builder field(String cards, Voxel value) {
        return field(SpectralCube.of(cube("c.fits", cards, value)));
    }

    private FitsField.Builder pairInKelvin() {
        return field(";BUNIT='K (Tmb)'", CubeCloudsTest::pair);
    }

    private Path labels() {
        return cube("m.fits", "", CubeCloudsTest::label);
    }

    private static Study assertBothClouds(Study.Builder plan) {
        Study study = plan.run();
        assertThat(study.catalogue().results()).hasSize(2).allSatisfy(result -> {
            assertThat(result.mass()).isCloseTo(10 * LUMINOSITY, withinPercentage(0.3));
            assertThat(result.moments().lineDispersion()).isCloseTo(0.3, withinPercentage(0.5));
        });
        return study;
    }

    private static Study.Builder circle(FitsField.Builder files) {
        FitsField field = files.read();
        return Study.builder(field)
                .analysis(CLIP)
                .boundaries(List.of(Boundary.of(field.observation().grid(), Shape.circle(19, 15, 13))));
    }

    private static VirialResult only(Study.Builder study) {
        return study.run().catalogue().results().get(0);
    }

    @Test
    void labelsAreReadHoweverTheyWereSaved() {
        FitsField field = pairInKelvin().read();
        Voxel label = CubeCloudsTest::label;
        for (Path mask : List.of(
                labels(),
                cube("bare.fits", "", (x, y, channel) -> label.at(x, y, channel) - 1, WIDTH, HEIGHT, CHANNELS),
                cube(
                        "falling.fits",
                        ";CUNIT3='m/s';CRVAL3=7900;CDELT3=-100",
                        (x, y, channel) -> label.at(x, y, 79 - channel)),
                cube(
                        "sky-only.fits",
                        ";CTYPE3=;CDELT3=",
                        (x, y, channel) -> label.at(x, y, channel) == 0 ? Double.NaN : label.at(x, y, channel)),
                cube(
                        "part.fits",
                        RawFits.SKY + AXIS + ";CRPIX1=18;CRPIX3=-4",
                        (x, y, channel) -> label.at(x + 3, y, channel + 5),
                        WIDTH - 3,
                        HEIGHT,
                        70))) {
            assertThat(assertBothClouds(Study.builder(field).mask(mask))
                            .catalogue()
                            .results()
                            .get(1)
                            .kinetic()
                            .velocity())
                    .isCloseTo(5.5, within(1e-4));
        }
    }

    @Test
    void aBareMaskFollowsTheOrderOfTheCubesAxes() {
        String cards = "CTYPE1='VRAD';CUNIT1='km/s';CRVAL1=0;CRPIX1=1;CDELT1=0.1;BUNIT='K';"
                + RawFits.SKY.replace("2=", "3=").replace("1=", "2=");
        FitsField field = field(SpectralCube.of(
                        cube("c.fits", cards, (channel, x, y) -> pair(x, y, channel), CHANNELS, WIDTH, HEIGHT)))
                .read();
        assertBothClouds(Study.builder(field)
                .mask(cube("m.fits", "", (channel, x, y) -> label(x, y, channel), CHANNELS, WIDTH, HEIGHT)));
    }

    @Test
    void aMaskThatIsNotTheCubesIsRefused() {
        FitsField field = pairInKelvin().read();
        assertRefused(() -> field.mask(FitsSource.of(cube("a.fits", "", (x, y, channel) -> 1, 5, 5, 5))))
                .names("a.fits");
        assertRefused(() -> field.mask(FitsSource.of(cube("b.fits", ";CRVAL3=50", CubeCloudsTest::label))))
                .names("b.fits");
        assertRefused(() -> field.mask(
                        FitsSource.of(cube("d.fits", RawFits.SKY, CubeCloudsTest::label, WIDTH, HEIGHT, 50))))
                .names("d.fits");
        assertRefused(() -> RawFits.field(folder).read().boundary(labels())).offers(Remedy.CUBE);
        CloudSet beyond = field.mask(FitsSource.of(cube("e.fits", ";CRPIX3=41", CubeCloudsTest::label)));
        assertThat(beyond.notes()).anyMatch(note -> note.contains("labelled voxels"));
        assertThat(beyond.entries().get(0).boundary()).isEmpty();
    }

    @Test
    void theMaskThatIsWrittenIsACubeAndReadsBack() {
        String frequency = ";BUNIT='K';CTYPE3='FREQ';CUNIT3='GHz';CRVAL3=" + REST / 1e9 + ";CDELT3="
                + -0.1 * REST / 1e9 / LIGHT + ";RESTFRQ=" + REST;
        for (String cards : List.of(";BUNIT='K'", frequency + ";CROTA2=30")) {
            FitsField field = field(cards, CubeCloudsTest::pair).read();
            Study survey = assertBothClouds(Study.builder(field)
                    .leaves(Dendrogram.above(1e-3, Unit.KELVIN).withMinDelta(1)));
            List<Boundary> clouds = survey.catalogue().results().stream()
                    .map(VirialResult::boundary)
                    .toList();
            Path mask = OutputFolder.of(folder.resolve("out"))
                    .withOverwrite(true)
                    .write("mask.fits", FitsWriter.of(field).mask(clouds));
            Study again = Study.builder(field).mask(mask).run();
            assertThat(again.notes()).isEmpty();
            assertThat(again.catalogue().results())
                    .map(result -> result.boundary().voxels())
                    .isEqualTo(clouds.stream().map(Boundary::voxels).toList());
            assertThat(survey.table().columns())
                    .map(TableColumn::name)
                    .contains("voxels", "peak_channel", "alpha_moment");
        }
    }

    @Test
    void aColumnMapOnAnotherGridGivesTheMass() {
        Path column = RawFits.image(
                folder.resolve("n.fits"),
                RawFits.SKY
                        + ";BUNIT='Msun/pc2';CRPIX1=41.5;CRPIX2=31.5;CDELT1=-0.001388888888889;CDELT2=0.001388888888889",
                RawFits.values(82, 62, (x, y) -> 100),
                82,
                62);
        FitsField field = pairInKelvin().columnDensity(column).read();
        // The nearer cloud has its share of the emission in each pixel of its outline.
        double pixels = Arrays.stream(RawFits.values(
                        WIDTH,
                        HEIGHT,
                        (x, y) -> near(x, y, 25) > 0.5 ? near(x, y, 25) / (near(x, y, 25) + pair(x, y, 55)) : 0))
                .sum();
        List<VirialResult> results = Study.builder(field)
                .analysis(CLIP)
                .leaves(Dendrogram.above(0.5, Unit.KELVIN))
                .run()
                .catalogue()
                .results();
        assertThat(results)
                .filteredOn(result -> result.kinetic().velocity() < 4)
                .singleElement()
                .satisfies(result ->
                        assertThat(result.mass()).isCloseTo(100 * PIXEL_AREA * pixels, withinPercentage(0.5)));
        assertThat(results)
                .map(result -> Math.round(1000 * result.kinetic().velocity()))
                .containsExactlyInAnyOrder(2500L, 5500L);
        assertThat(field.settings().get("conversion ignored")).contains("alpha_CO 10");
    }

    @Test
    void fluxInABeamBecomesKelvin() {
        Voxel millijansky = (x, y, channel) -> 1000 * pair(x, y, channel) / KELVIN_PER_JANSKY;
        FitsField field = field(";BUNIT='mJy/beam'" + BEAM, millijansky).read();
        assertBothClouds(Study.builder(field).mask(labels()));
        assertBothClouds(Study.builder(field)
                .leaves(Dendrogram.above(1e-3 / KELVIN_PER_JANSKY, Unit.parse("Jy/beam"))
                        .withMinDelta(1)));
        assertRefused(() ->
                        field(";BUNIT='Jy/beam';RESTFRQ=" + REST, millijansky).read())
                .offers(Remedy.BEAM);
        assertRefused(() -> field(";BUNIT='Jy/beam'" + BEAM + ";RESTFRQ=", millijansky)
                        .read())
                .offers(Remedy.REST_FREQUENCY);
    }

    @Test
    void momentMapsMayBeInFluxAndFrequency() {
        double perKms = REST / LIGHT;
        FitsField.Builder maps = FitsField.builder()
                .gas(GAS)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(1000))
                .restFrequency(REST, Unit.parse("Hz"))
                .columnDensity(RawFits.map(
                        folder.resolve("0.fits"),
                        "BUNIT='Jy/beam.km/s'" + BEAM + ";RESTFRQ=",
                        (x, y) -> near(x, y, 25) * Math.sqrt(2 * Math.PI) * 0.3 / KELVIN_PER_JANSKY))
                .velocity(RawFits.map(folder.resolve("1.fits"), "BUNIT='Hz'", (x, y) -> REST - 2.5 * perKms))
                .dispersion(
                        RawFits.map(folder.resolve("2.fits"), "BUNIT='kHz'", (x, y) -> 0.3 * perKms / 1000), TRACER);
        VirialResult result = only(circle(maps));
        assertThat(result.mass()).isCloseTo(10 * LUMINOSITY, withinPercentage(0.05));
        assertThat(result.kinetic().velocity()).isCloseTo(2.5, within(1e-6));
        assertThat(result.moments().lineDispersion()).isCloseTo(0.3, within(1e-6));
        Observation noisy = maps.error(MapKind.VELOCITY, 0.1 * perKms)
                .error(MapKind.COLUMN, 1, Unit.parse("Jy/beam km/s"))
                .read()
                .observation();
        ObservedMaps cut = noisy.cutOut(result.boundary(), result.boundary().box());
        assertThat(cut.error(MapKind.VELOCITY).orElseThrow().get(19, 15)).isCloseTo(0.1, within(1e-9));
        assertThat(cut.error(MapKind.COLUMN).orElseThrow().get(19, 15))
                .isCloseTo(10 * KELVIN_PER_JANSKY / Math.pow(1 - 2.5 / LIGHT, 2), withinPercentage(1e-4));
    }

    @Test
    void aCloudInAGalaxyIsMeasuredAtItsObservedFrequency() {

        FitsField field = field(
                        ";BUNIT='Jy/beam';CRVAL3=3000" + BEAM,
                        (x, y, channel) -> pair(x, y, channel)
                                * Math.pow(1 - (3000 + 0.1 * channel) / LIGHT, 2)
                                / KELVIN_PER_JANSKY)
                .distance(Length.parsecs(4e7))
                .read();
        VirialResult near = only(Study.builder(field).mask(cube("m.fits", ";CRVAL3=3000", CubeCloudsTest::label)));
        // In its rest frame the line is 1 + z times as bright, and 1 + z times as wide.
        assertThat(near.mass())
                .isCloseTo(10 * LUMINOSITY * 4e4 * 4e4 / Math.pow(1 - 3002.5 / LIGHT, 2), withinPercentage(0.3));
        assertThat(near.kinetic().velocity()).isCloseTo(3002.5, within(1e-4));
    }

    @Test
    void aCubeAloneServesBoundariesOnTheSky() {
        SpectralCube cube = SpectralCube.of(cube("c.fits", "", CubeCloudsTest::pair));
        assertRefused(() -> field(cube).read()).offers(Remedy.CUBE_UNIT);
        assertRefused(() -> field(cube.withUnit(Unit.KM_PER_S)).read())
                .offers(Remedy.CUBE_UNIT)
                .names("km/s");
        SpectralCube lower = cube.withUnit(Unit.parse("2 K")).withVelocityRange(0, 4, Unit.KM_PER_S);
        for (SpectralCube route : List.of(lower, lower.withThreshold(1e-4))) {
            VirialResult result = only(circle(field(route)));
            assertThat(result.mass()).isCloseTo(20 * LUMINOSITY, withinPercentage(0.3));
            FitsField field = field(route).read();
            assertThat(CloudSpectrum.of(field.observation(), result.boundary())
                            .orElseThrow()
                            .used()[55])
                    .isNaN();
            assertThat(Study.builder(field)
                            .profile()
                            .run()
                            .profile()
                            .orElseThrow()
                            .peak())
                    .isEqualTo(new Pixel(19, 15));
        }
        assertThat(Study.builder(field(lower.withThreshold(1)).read())
                        .mask(labels())
                        .run()
                        .notes())
                .singleElement()
                .asString()
                .contains("no effect");
    }

    @Test
    void thinLteTakesItsTransitionFromTheHeader() {
        FitsField.Builder files = field(";BUNIT='Ta*';RESTFRQ=220.3986842E9", CubeCloudsTest::pair)
                .thinLte(2e-6, 10, Unit.KELVIN);
        assertRefused(files::read).names("alpha_CO");
        Study study = Study.builder(files.gas(Gas.withDefaults()).read())
                .mask(labels())
                .run();
        assertThat(study.settings().get("column")).contains("13CO J = 2-1", "10 K");
        assertThat(study.catalogue().results().get(0).caveats())
                .map(Caveat::kind)
                .contains(Caveat.Kind.AMBIGUOUS_HEADER);
    }

    @Test
    void aNamedTransitionServesForAMissingFrequencyAndMustNotContradictOne() {
        UnaryOperator<FitsField.Builder> inLte =
                files -> files.gas(Gas.withDefaults()).thinLte(2e-6, 20, Unit.KELVIN);
        double named = only(circle(
                        inLte.apply(field(";BUNIT='K'", CubeCloudsTest::pair)).transition("13CO 2-1")))
                .mass();
        FitsField.Builder stated = inLte.apply(field(";BUNIT='K';RESTFRQ=220.3986842E9", CubeCloudsTest::pair));
        assertThat(named).isCloseTo(only(circle(stated)).mass(), withinPercentage(1e-3));
        assertRefused(stated.transition("13CO (J=1-0)")::read)
                .offers(Remedy.REST_FREQUENCY)
                .names("110.2");
        assertRefused(() -> stated.transition("13CO 3-1")).names("3-1");
    }

    @Test
    void anAntennaTemperatureIsDividedByItsEfficiency() {
        assertThat(only(circle(field(";BUNIT='K (Ta*)';BEAMEFF=0.6;FORWEFF=0.9", CubeCloudsTest::pair)))
                        .mass())
                .isCloseTo(
                        1.5
                                * only(circle(field(";BUNIT='K'", CubeCloudsTest::pair)))
                                        .mass(),
                        withinPercentage(1e-6));
    }

    @Test
    void aMapOfTheExcitationTemperatureAndACubeOfTwelveCoActAsOneValueDoes() {
        Supplier<FitsField.Builder> field = () -> field(";BUNIT='K';RESTFRQ=110.2013543E9", CubeCloudsTest::pair)
                .gas(Gas.withDefaults())
                .abundance(2e-6);
        // At 20 K, opaque 12CO 1-0 is 16.526 K bright.
        Path twelve = cube("12.fits", ";BUNIT='K'", (x, y, channel) -> 16.526);
        VirialResult expected = only(circle(field.get().excitationTemperature(20, Unit.KELVIN)));
        for (FitsField.Builder varied : List.of(
                field.get().cube12co(twelve),
                field.get().excitationTemperature(RawFits.map(folder.resolve("x.fits"), "BUNIT='K'", (x, y) -> 20)))) {
            assertThat(only(circle(varied)).alpha2D()).isCloseTo(expected.alpha2D(), withinPercentage(0.1));
        }
        assertRefused(field.get().cube12co(cube("13.fits", ";BUNIT='K';RESTFRQ=110.2E9", (x, y, channel) -> 1))::read)
                .names("13.fits", "12CO");
        assertRefused(field.get().cube12co(cube("bare.fits", "", (x, y, channel) -> 1))::read)
                .names("bare.fits", "BUNIT");
    }

    @Test
    void l1448HasAstrodendrosStructures() throws IOException {
        FitsField field = FitsField.builder()
                .cube(SpectralCube.of(Samples.path("L1448/l1448_13co.fits")).withUnit(Unit.KELVIN), TRACER)
                .gas(Gas.withDefaults().withXco(8e20))
                .temperature(12, Unit.KELVIN)
                .distance(Length.parsecs(260))
                .read();
        List<Map<String, String>> expected = Samples.table("expected/cube-dendrogram.csv");
        List<VirialResult> all = Study.builder(field)
                .leavesAndBranches(
                        Dendrogram.above(1.5, Unit.KELVIN).withMinDelta(0.4).withMinPixels(60))
                .run()
                .catalogue()
                .results();
        List<VirialResult> leaves = Study.builder(field)
                .mask(Samples.path("L1448/leaves.fits.gz"))
                .run()
                .catalogue()
                .results();
        assertThat(all).hasSize(38);
        assertThat(leaves).hasSize(22);
        for (Map<String, String> row : expected) {
            for (List<VirialResult> results : row.get("kind").equals("leaf") ? List.of(all, leaves) : List.of(all)) {
                assertThat(results)
                        .filteredOn(result ->
                                result.boundary().voxels().orElseThrow().count() == Samples.number(row, "voxels")
                                        && result.boundary().pixels() == Samples.number(row, "pixels"))
                        .singleElement()
                        .satisfies(result -> Map.of(
                                        "mass_msun",
                                        result.moments().voxelMass().orElseThrow(),
                                        "radius_moment_pc",
                                        result.moments().radius(),
                                        "sigma_line_kms",
                                        result.moments().lineDispersion(),
                                        "alpha_moment",
                                        result.moments().alpha())
                                .forEach((name, value) -> assertThat(value)
                                        .as(name)
                                        .isCloseTo(Samples.number(row, name), withinPercentage(0.3))));
            }
        }
    }

    @Test
    void rCraRunsFromItsFile() {
        FitsField field = FitsField.builder()
                .cube(SpectralCube.of(Samples.path("cubes/DHT03_RCrA_interp.fits")), Tracer.parse("12CO"))
                .gas(GAS)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(150))
                .read();
        // Dame et al. (2001) find the cloud near 6 km/s.
        assertThat(Study.builder(field)
                        .leaves(Dendrogram.above(1, Unit.KELVIN).withMinDelta(1).withMinPixels(10))
                        .run()
                        .catalogue()
                        .results())
                .isNotEmpty()
                .allSatisfy(result -> assertThat(result.kinetic().velocity()).isBetween(4.0, 7.0));
    }

    @Test
    void momentsAlongFrequencyAreReadAtTheObservedFrequency() {
        double perKms = REST / LIGHT;
        double perJansky = KELVIN_PER_JANSKY / Math.pow(1 - 9000 / LIGHT, 2);
        VirialResult result = only(circle(FitsField.builder()
                .gas(GAS)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(1e8))
                .columnDensity(RawFits.map(
                        folder.resolve("0.fits"),
                        "BUNIT='Hz Jy / beam'" + BEAM,
                        (x, y) -> near(x, y, 25) * Math.sqrt(2 * Math.PI) * 0.3 * perKms / perJansky))
                .velocity(RawFits.map(folder.resolve("1.fits"), "BUNIT='Hz'" + BEAM, (x, y) -> REST - 9000 * perKms))
                .dispersion(
                        RawFits.map(folder.resolve("2.fits"), "BUNIT='Hz2'", (x, y) -> Math.pow(0.3 * perKms, 2)),
                        TRACER)));
        assertThat(result.mass()).isCloseTo(1e11 * LUMINOSITY, withinPercentage(0.05));
        assertThat(result.moments().lineDispersion()).isCloseTo(0.3 / (1 - 9000 / LIGHT), within(1e-6));
    }

    @Test
    void eachChannelHasItsOwnBeam() throws IOException {
        IntToDoubleFunction wider = channel -> channel < 45 ? 1 : 1.3;
        Path cube = cube(
                "c.fits",
                ";BUNIT='Jy/beam';CASAMBM=T;RESTFRQ=" + REST,
                (x, y, channel) -> pair(x, y, channel) * wider.applyAsDouble(channel) / KELVIN_PER_JANSKY);
        double[] rows = IntStream.range(0, 2 * CHANNELS)
                .mapToDouble(i -> i % 2 == 0 ? 30 * wider.applyAsDouble(i / 2) : 20)
                .toArray();
        RawFits.write(
                cube,
                Files.readAllBytes(cube),
                RawFits.unit(
                        "XTENSION='BINTABLE'",
                        -64,
                        new int[] {16, CHANNELS},
                        "BITPIX=8;PCOUNT=0;GCOUNT=1;TFIELDS=2;TTYPE1='BMAJ';TFORM1='D';TTYPE2='BMIN';TFORM2='D';EXTNAME='BEAMS'",
                        rows));
        assertBothClouds(Study.builder(field(SpectralCube.of(cube)).read()).mask(labels()));
    }

    @Test
    void theVoxelsOfOneLabelComeApartIntoPieces() {
        Study study = assertBothClouds(Study.builder(pairInKelvin().read())
                .mask(cube("one.fits", "", (x, y, channel) -> Math.signum(label(x, y, channel))))
                .separatePieces());
        assertThat(study.table().column("name").values()).containsExactly("1 piece 1", "1 piece 2");
    }

    @Test
    void onlyTheVoxelsAboveALevelAreVisited() {
        FitsField field = pairInKelvin().read();
        List<Double> bright = new ArrayList<>();
        field.observation
                .cube()
                .orElseThrow()
                .spectra()
                .forEachAbove(3.9, new PixelBox(10, 10, 20, 10), 0, 39, (x, y, channel, value) -> bright.add(value));
        assertThat(bright).containsExactly(pair(19, 15, 25));
    }
}
