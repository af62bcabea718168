package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.segment.Dendrogram;
import org.virial.segment.Labels;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

class CubeCloudsTest {
    private static final int SIDE = 32;
    private static final int CHANNELS = 100;
    private static final double STEP = 0.1;
    private static final double PIXEL = 0.05;
    private static final double ALPHA_CO = 20;
    private static final double G = 4.30091e-3;
    private static final Grid GRID = Grid.of(SIDE, SIDE, Length.parsecs(PIXEL));
    private static final VirialAnalysis ANALYSIS = VirialAnalysis.builder().build();

    /** A Gaussian ball with a Gaussian line: its size in pixels, its peak in K, and speeds in km/s. */
    private record Ball(double x, double size, double peak, double velocity, double width) {
        double at(int cell) {
            int y = cell / SIDE % SIDE;
            int channel = cell / (SIDE * SIDE);
            return peak
                    * Math.exp(-0.5
                            * (Math.pow(Math.hypot(cell % SIDE - x, y - 15.5) / size, 2)
                                    + Math.pow((channel * STEP - velocity) / width, 2)));
        }

        double mass() {
            return ALPHA_CO * peak * Math.sqrt(2 * Math.PI) * width * 2 * Math.PI * Math.pow(size * PIXEL, 2);
        }

        /** W is −GM²/(2√π s), and kT/m_H is 0.0825 km²/s² at 10 K. */
        double alpha() {
            double variance = width * width + 0.0825 * (1 / 2.37 - 1 / 29.0);
            return 6 * Math.sqrt(Math.PI) * variance * size * PIXEL / (G * mass());
        }
    }

    private static final Ball NEAR = new Ball(15, 3.5, 4, 3.5, 0.3);
    private static final Ball FAR = new Ball(16, 3, 3, 6.5, 0.35);

    private static double[] cube(IntToDoubleFunction value) {
        return IntStream.range(0, SIDE * SIDE * CHANNELS).mapToDouble(value).toArray();
    }

    private static Spectra spectra(double[] values) {
        return Spectra.of(GRID, 0, STEP, Unit.KM_PER_S, values);
    }

    private static ObservedMaps.Builder alone(double[] values) {
        return Observation.builder()
                .columnFromCube(GRID)
                .cube(spectra(values), Tracer.parse("13CO"))
                .gas(Gas.withDefaults().withAlphaCo(ALPHA_CO))
                .temperature(10, Unit.KELVIN);
    }

    private static double[] pair() {
        return cube(cell -> NEAR.at(cell) + FAR.at(cell));
    }

    private static List<Boundary> labelled(double level) {
        return Labels.ofCube(
                GRID,
                Arrays.stream(cube(cell -> Math.max(NEAR.at(cell), FAR.at(cell)) < level
                                ? 0
                                : NEAR.at(cell) > FAR.at(cell) ? 1 : 2))
                        .mapToInt(label -> (int) label)
                        .toArray());
    }

    private static void assertIs(VirialResult result, Ball ball) {
        assertThat(result.mass()).isCloseTo(ball.mass(), withinPercentage(0.5));
        assertThat(result.alpha2D()).isCloseTo(ball.alpha(), withinPercentage(3));
        result.moments().voxelMass().ifPresent(mass -> assertThat(mass).isCloseTo(ball.mass(), withinPercentage(2)));
        assertThat(result.moments().lineDispersion()).isCloseTo(ball.width, withinPercentage(1));
        assertThat(result.moments().radius()).isCloseTo(1.91 * ball.size * PIXEL, withinPercentage(1));
        assertThat(result.moments().alpha())
                .isCloseTo(
                        5 * ball.width * ball.width * 1.91 * ball.size * PIXEL / (G * ball.mass()),
                        withinPercentage(2));
    }

    @Test
    void twoCloudsOnOneLineOfSightKeepTheirOwnMassAndRatio() {
        Observation observation = alone(pair()).build();
        Catalogue found = ANALYSIS.survey(
                observation,
                Dendrogram.above(1e-3, Unit.KELVIN).withMinDelta(0.5).structures(spectra(pair()), GRID));
        for (Catalogue catalogue : List.of(found, ANALYSIS.analyzeAll(observation, labelled(1e-3)))) {
            List<VirialResult> results = catalogue.results().stream()
                    .sorted(Comparator.comparingDouble(
                            result -> result.kinetic().velocity()))
                    .toList();
            assertThat(results)
                    .hasSize(2)
                    .allMatch(result ->
                            result.method().equals("abel") && result.ownMotion().isPresent());
            assertIs(results.get(0), NEAR);
            assertIs(results.get(1), FAR);
            Ensemble both = catalogue.ensemble().orElseThrow();
            assertThat(both.members()).hasSize(2);
            assertThat(both.caveats()).noneMatch(caveat -> caveat.kind() == Caveat.Kind.OVERLAPPING_CLOUDS);
        }
    }

    @Test
    void twoCloudsShareAColumnMapByTheirEmission() {
        Observation observation =
                alone(pair()).columnDensity(alone(pair()).build().column()).build();
        Catalogue catalogue = ANALYSIS.withDecomposer(Decomposer.clip()).analyzeAll(observation, labelled(1e-3));
        assertThat(catalogue.results().get(0).mass()).isCloseTo(NEAR.mass(), withinPercentage(1));
        assertThat(catalogue.results().get(1).mass()).isCloseTo(FAR.mass(), withinPercentage(1));
        assertThat(catalogue.results().get(1).kinetic().velocity()).isCloseTo(FAR.velocity, within(1e-3));
        assertThat(catalogue.ensemble().orElseThrow().caveats())
                .noneMatch(caveat -> caveat.kind() == Caveat.Kind.OVERLAPPING_CLOUDS);
    }

    @Test
    void aBoundaryOnTheSkyTakesItsColumnFromTheLine() {
        Observation observation = alone(cube(NEAR::at)).build();
        assertThat(observation.column().get(15, 15))
                .isCloseTo(
                        NEAR.at(35 * SIDE * SIDE + 15 * SIDE + 15) * Math.sqrt(2 * Math.PI) * NEAR.width,
                        withinPercentage(0.1));
        assertIs(
                ANALYSIS.withDecomposer(Decomposer.clip())
                        .analyze(observation, Boundary.of(GRID, Shape.circle(15, 15.5, 14))),
                NEAR);
    }

    @Test
    void theSpectrumShowsWhatWasUsed() {
        Boundary near = labelled(1e-3).get(0);
        CloudSpectrum spectrum = CloudSpectrum.of(alone(pair()).build(), near).orElseThrow();
        double mean = NEAR.peak * 2 * Math.PI * NEAR.size * NEAR.size / near.pixels();
        assertThat(spectrum.velocity()[35]).isCloseTo(3.5, within(1e-9));
        assertThat(spectrum.used()[35]).isCloseTo(mean, withinPercentage(0.1));
        assertThat(spectrum.used()[65]).isNaN();
        assertThat(spectrum.whole()[65]).isGreaterThan(mean / 2);
    }

    @Test
    void theCubesOwnNoiseGivesTheScatterOverObservations() {
        double[] clean = cube(NEAR::at);
        for (Boundary boundary : List.of(labelled(0.3).get(0), Boundary.of(GRID, Shape.circle(15, 15.5, 7)))) {
            VirialAnalysis analysis = ANALYSIS.withDecomposer(Decomposer.clip());
            Random random = new Random(1);
            Supplier<Observation> observed = () -> alone(Arrays.stream(clean)
                            .map(value -> value + 0.1 * random.nextGaussian())
                            .toArray())
                    .build();
            double[] alphas = DoubleStream.generate(
                            () -> analysis.analyze(observed.get(), boundary).alpha2D())
                    .limit(80)
                    .toArray();
            double mean = Arrays.stream(alphas).average().orElseThrow();
            double scatter = Math.sqrt(Arrays.stream(alphas)
                            .map(alpha -> (alpha - mean) * (alpha - mean))
                            .sum()
                    / (alphas.length - 1));
            Interval noise = ErrorBudget.withDefaults()
                    .estimate(analysis, observed.get(), boundary)
                    .noise();
            System.out.printf(
                    "measured: the interval is %.2f times the scatter%n", (noise.high() - noise.low()) / 2 / scatter);
            // The scatter of 80 values and an interval from 200 are each uncertain by about 8%.
            assertThat((noise.high() - noise.low()) / 2).isCloseTo(scatter, withinPercentage(30));
        }
    }

    /** Mangum and Shirley (2015), equation 90: C18O 1–0. */
    @Test
    void thinLteGivesThePublishedColumn() {
        for (double kelvin : new double[] {5, 10, 30}) {
            DoubleUnaryOperator radiation = temperature -> 5.27 / Math.expm1(5.27 / temperature);
            double published = 2.48e14
                    * (kelvin + 0.88)
                    * Math.exp(5.27 / kelvin)
                    / Math.expm1(5.27 / kelvin)
                    / (radiation.applyAsDouble(kelvin) - radiation.applyAsDouble(2.725));
            assertThat(1e-7 * ThinLte.of("C18O", 109.782176e9, 1e-7, kelvin).h2PerIntensity())
                    .isCloseTo(published, withinPercentage(0.5));
        }
        assertThat(ThinLte.of("13CO", 330.587965e9, 2e-6, 20).toString()).contains("J = 3-2");
        Models.assertRefused(() -> ThinLte.of("13CO", 115.271e9, 2e-6, 10), "13CO", Remedy.LTE_FREQUENCY);
        Models.assertRefused(() -> ThinLte.of("NH3", 23.69e9, 2e-8, 10), "NH3", Remedy.X_CO);
    }

    @Test
    void aBrightLineIsNotThin() {
        for (Boundary boundary : List.of(labelled(0.1).get(0), Boundary.of(GRID, Shape.circle(15, 15.5, 7)))) {
            for (double kelvin : new double[] {5, 10, 40}) {
                Observation observation = alone(cube(NEAR::at))
                        .gas(Gas.withDefaults().withThinLte(ThinLte.of("13CO", 110.2013543e9, 2e-6, kelvin)))
                        .build();
                assertThat(ANALYSIS.analyze(observation, boundary).has(Caveat.Kind.OPTICALLY_THICK))
                        .isEqualTo(kelvin < 40);
            }
        }
    }

    /** The temperatures are astropy's, from its brightness_temperature equivalency. */
    @Test
    void fluxInABeamBecomesTemperature() {
        assertThat(Unit.parse("Jy/beam").calibrated(110.2013543e9, 30, 20).toBase(1))
                .isCloseTo(0.1677215470683472, withinPercentage(1e-7));
        Unit integrated = Unit.parse("mJy/beam km/s").calibrated(230.538e9, 30, 20);
        assertThat(integrated.convert(1000, Unit.K_KM_PER_S)).isCloseTo(0.038324604417046534, withinPercentage(1e-7));
        assertThat(Unit.parse("Jy/beam m/s").convert(1, integrated)).isCloseTo(1, within(1e-12));
        Models.assertRefused(() -> Unit.KELVIN.calibrated(1e11, 1, 1), "K");
    }

    @Test
    void whatIsMissingIsNamed() {
        Boundary near = labelled(0.5).get(0);
        assertThatThrownBy(() ->
                        ANALYSIS.analyze(alone(pair()).gas(Gas.withDefaults()).build(), near))
                .hasMessageContaining("no default");
        assertThatThrownBy(() ->
                        ANALYSIS.analyze(alone(cube(cell -> Double.NaN)).build(), near))
                .isInstanceOf(VirialException.class);
        Map2D one = Map2D.constant(GRID, Unit.KM_PER_S, 1);
        Observation maps = Observation.builder()
                .columnDensity(Map2D.constant(GRID, Unit.MSUN_PER_PC2, 100))
                .velocity(one)
                .nonThermalDispersion(one)
                .temperature(10, Unit.KELVIN)
                .build();
        Models.assertRefused(() -> ANALYSIS.analyze(maps, near), "voxels", VirialException.Kind.UNMEASURABLE_CLOUD);
        Models.assertRefused(() -> Labels.ofCube(GRID, new int[5]), "5 values");
        Models.assertRefused(() -> Labels.ofCube(GRID, new int[SIDE * SIDE]), "empty");
    }

    @Test
    void noiseInTheFaintPixelsOfAWideMaskCancels() {
        Boundary wide = labelled(0.05).get(0);
        Map2D column = alone(cube(NEAR::at)).build().column();
        VirialAnalysis clip = ANALYSIS.withDecomposer(Decomposer.clip());
        Random random = new Random(1);
        for (int draw = 0; draw < 10; draw++) {
            double[] noisy = cube(cell -> NEAR.at(cell) + 0.3 * random.nextGaussian());
            double[] sums = new double[3];
            wide.voxels()
                    .orElseThrow()
                    .forEach((x, y, channel) -> Arrays.setAll(
                            sums,
                            power -> sums[power]
                                    + noisy[(channel * SIDE + y) * SIDE + x] * Math.pow(channel * STEP, power)));
            double direct = Math.sqrt(sums[2] / sums[0] - Math.pow(sums[1] / sums[0], 2));

            assertThat(clip.analyze(alone(noisy).build(), wide).moments().lineDispersion())
                    .isCloseTo(direct, withinPercentage(0.3));
            assertThat(clip.analyze(alone(noisy).columnDensity(column).build(), wide)
                            .moments()
                            .lineDispersion())
                    .isCloseTo(direct, withinPercentage(3));
        }
        Observation faint = alone(cube(cell -> 0.04 * NEAR.at(cell) + 0.1 * random.nextGaussian()))
                .build();
        assertThat(clip.analyze(faint, wide).has(Caveat.Kind.FAINT_LINE)).isTrue();
    }

    @Test
    void blankVoxelsAreFilledAndToldOf() {
        Boundary near = labelled(1e-3).get(0);
        VirialResult channel = ANALYSIS.analyze(
                alone(cube(cell -> cell / (SIDE * SIDE) == 37 ? Double.NaN : NEAR.at(cell)))
                        .build(),
                near);
        VirialResult spectrum = ANALYSIS.analyze(
                alone(cube(cell -> cell % (SIDE * SIDE) == 15 * SIDE + 15 ? Double.NaN : NEAR.at(cell)))
                        .build(),
                near);
        assertIs(channel, NEAR);
        assertIs(spectrum, NEAR);
        assertThat(Models.doubtsOf(channel)).contains(Caveat.Kind.BAD_CHANNELS);
        assertThat(Models.doubtsOf(spectrum)).contains(Caveat.Kind.HOLES);
    }

    @Test
    void contoursSeeACompactCloudAtAnotherVelocity() {
        Ball compact = new Ball(25, 0.7, 8, 7, 0.3);
        Map2D column =
                alone(cube(cell -> NEAR.at(cell) + compact.at(cell))).build().column();
        assertThat(column.get(25, 15))
                .isCloseTo(
                        Math.sqrt(2 * Math.PI)
                                * 0.3
                                * (compact.at((70 * SIDE + 15) * SIDE + 25) + NEAR.at((35 * SIDE + 15) * SIDE + 25)),
                        withinPercentage(0.01));
    }

    @Test
    void aCubeThatIsZeroBesideItsSignalHasTheErrorsOfOneThatIsBlank() {
        List<Interval> noise = Stream.of(0.0, Double.NaN)
                .map(fill -> {
                    Random random = new Random(1);
                    Observation masked = alone(cube(
                                    cell -> NEAR.at(cell) < 0.01 ? fill : NEAR.at(cell) + 0.1 * random.nextGaussian()))
                            .build();
                    return ErrorBudget.withDefaults()
                            .withDraws(30)
                            .estimate(ANALYSIS, masked, labelled(0.5).get(0))
                            .noise();
                })
                .toList();
        assertThat(noise.get(0).high() - noise.get(0).low())
                .isPositive()
                .isCloseTo(noise.get(1).high() - noise.get(1).low(), withinPercentage(10));
    }
}
