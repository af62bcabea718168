package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Cubes;
import org.virial.Models;
import org.virial.decompose.AbelDecomposer;
import org.virial.decompose.Decomposer;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.OwnMotion;
import org.virial.line.moments.OwnLine;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.numeric.Channels;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Unit;

/** A core of ρ ∝ (1 + r²/a²)⁻², cut at an ellipsoid, inside an envelope that moves otherwise. */
class OwnSpectrumTest {
    private static final int SIDE = 81;
    private static final int CHANNELS = 96;
    private static final double STEP = 0.08;
    private static final double CORE_WIDTH = 0.15;
    private static final Grid GRID = Models.square(SIDE);
    private static final VirialAnalysis ABEL = VirialAnalysis.builder().build();

    /** The semi-axes in pixels along x, y and the line of sight. */
    private record Model(double a, double b, double c, double envelopeWidth, double drift) {
        /** ∫ dz / (q² + 4z²)², from 0. */
        private static double integral(double q, double z) {
            return Double.isInfinite(z)
                    ? Math.PI / (8 * q * q * q)
                    : z / (2 * q * q * (q * q + 4 * z * z)) + Math.atan(2 * z / q) / (4 * q * q * q);
        }

        private double radius(int x, int y) {
            return Math.hypot((x - 40) / a, (y - 40) / b);
        }

        double all(int x, int y) {
            return 60 * c * integral(Math.sqrt(1 + 4 * Math.pow(radius(x, y), 2)), Double.POSITIVE_INFINITY);
        }

        double core(int x, int y) {
            double r = radius(x, y);
            return r >= 1 ? 0 : 60 * c * integral(Math.sqrt(1 + 4 * r * r), Math.sqrt(1 - r * r));
        }

        double line(int x, int y, double v) {
            return core(x, y) * profile(v - 5, CORE_WIDTH)
                    + (all(x, y) - core(x, y)) * profile(v - 5 - drift, envelopeWidth);
        }

        Boundary boundary() {
            return Boundary.where(GRID, (x, y) -> radius(x, y) < 1);
        }

        ObservedMaps.Builder observe(Cubes.Voxels voxels) {
            double[] values = new double[SIDE * SIDE * CHANNELS];
            Arrays.setAll(
                    values, i -> voxels.at(i % SIDE, i / SIDE % SIDE, 1.2 + STEP * Math.floorDiv(i, SIDE * SIDE)));
            return Observation.builder()
                    .columnDensity(Models.column(GRID, this::all))
                    .cube(Spectra.of(GRID, 1.2, STEP, Unit.KM_PER_S, values), Tracer.CO_13)
                    .channelWidth(0, Unit.KM_PER_S)
                    .temperature(10, Unit.KELVIN);
        }

        VirialResult measure(Cubes.Voxels voxels) {
            return ABEL.analyze(observe(voxels).build(), boundary());
        }
    }

    private static final Model WIDE = new Model(12, 8, 9, 0.6, 0);

    /** The core's σ_cl at 10 K. */
    private static final double TRUTH =
            Math.sqrt(0.186574 * 0.186574 + CORE_WIDTH * CORE_WIDTH - 8.31446262e-2 / 28.9983);

    private static double profile(double offset, double width) {
        return Cubes.gaussian(offset, width) / width;
    }

    private static double own(VirialResult result) {
        return result.ownMotion()
                .orElseThrow(() -> new AssertionError(result.caveats()))
                .dispersion();
    }

    @ParameterizedTest
    @CsvSource({"10,10,10,0.6,0", "12,8,9,0.6,0", "13,7,7,0.4,0.3", "12,8,9,0.2,0.7"})
    void theCoresWidthIsFoundCleanAndInNoise(double a, double b, double c, double width, double drift) {
        Model model = new Model(a, b, c, width, drift);
        VirialResult clean = model.measure(model::line);
        assertThat(clean.kinetic().dispersion()).isGreaterThan(1.15 * TRUTH);
        assertThat(own(clean)).isCloseTo(TRUTH, withinPercentage(3));
        assertThat(clean.ownMotion().orElseThrow().alpha())
                .isCloseTo(
                        clean.alpha2D() * Math.pow(own(clean) / clean.kinetic().dispersion(), 2),
                        withinPercentage(1e-9));

        double noise = model.line(40, 40, 5) / 20;
        SplittableRandom random = new SplittableRandom(1);
        double noisy = IntStream.range(0, 8)
                .mapToDouble(
                        draw -> own(model.measure((x, y, v) -> model.line(x, y, v) + noise * random.nextGaussian())))
                .average()
                .orElseThrow();
        assertThat(noisy).isCloseTo(TRUTH, withinPercentage(3));
    }

    @Test
    void itsErrorIsItsScatter() {
        Model small = new Model(7, 5, 6, 0.6, 0);
        double noise = small.line(40, 40, 5) / 15;
        SplittableRandom random = new SplittableRandom(2);
        List<OwnMotion> draws = IntStream.range(0, 40)
                .mapToObj(draw -> small.measure((x, y, v) -> small.line(x, y, v) + noise * random.nextGaussian())
                        .ownMotion()
                        .orElseThrow())
                .toList();
        double mean =
                draws.stream().mapToDouble(OwnMotion::dispersion).average().orElseThrow();
        double scatter = Math.sqrt(draws.stream()
                        .mapToDouble(draw -> Math.pow(draw.dispersion() - mean, 2))
                        .sum()
                / 39);
        // Forty draws give a scatter to 11%.
        assertThat(draws.stream()
                        .mapToDouble(OwnMotion::dispersionError)
                        .average()
                        .orElseThrow())
                .isCloseTo(scatter, withinPercentage(33));
    }

    @Test
    void whatIsNotTheCloudChangesNothing() {
        double plain = own(WIDE.measure(WIDE::line));
        double peak = WIDE.line(40, 40, 5);
        Cubes.Voxels tiltedForeground =
                (x, y, v) -> WIDE.line(x, y, v) + peak * (0.1 + 0.001 * x) * Cubes.gaussian(v - 5.3, 0.3);
        Cubes.Voxels continuum = (x, y, v) -> WIDE.line(x, y, v) + 0.5 * WIDE.all(x, y);
        Cubes.Voxels gaps = (x, y, v) -> x > 70 || (x == 55 && y == 40) ? Double.NaN : WIDE.line(x, y, v);
        Cubes.Voxels spike =
                (x, y, v) -> WIDE.line(x, y, v) + (x == 53 && y == 40 && Math.abs(v - 5.2) < 0.01 ? 300 * peak : 0);
        for (Cubes.Voxels untidy : List.of(tiltedForeground, continuum, gaps, spike)) {
            assertThat(own(WIDE.measure(untidy))).isCloseTo(plain, withinPercentage(1));
        }
    }

    @Test
    void aCloudThatDoesNotStandOutGetsNoValue() {
        double peak = WIDE.line(40, 40, 5);
        Cubes.Voxels frozen = (x, y, v) -> (WIDE.all(x, y) - WIDE.core(x, y)) * profile(v - 5, 0.6);
        Cubes.Voxels opaque = (x, y, v) -> 1
                - Math.exp(
                        -3000 * WIDE.all(x, y) * Cubes.gaussian(v - 5, 0.3) / peak - 30 * Cubes.gaussian(v - 5, 0.5));
        Cubes.Voxels masked = (x, y, v) -> WIDE.radius(x, y) < 1 ? WIDE.line(x, y, v) : Double.NaN;
        for (Cubes.Voxels line : List.of(frozen, opaque, masked)) {
            VirialResult result = WIDE.measure(line);
            assertThat(result.ownMotion()).isEmpty();
            assertThat(result.has(Caveat.Kind.NO_OWN_SPECTRUM)).isTrue();
        }
    }

    @Test
    void clippingHasNoOwnSpectrum() {
        VirialResult result = Models.analysis(Decomposer.clip())
                .analyze(WIDE.observe(WIDE::line).build(), WIDE.boundary());
        assertThat(result.ownMotion()).isEmpty();
        assertThat(result.has(Caveat.Kind.NO_OWN_SPECTRUM)).isFalse();
    }

    @Test
    void theApertureWeighsTheCloudAndCancelsAPlane() {
        Map2D column = Models.column(GRID, WIDE::all);
        double[] weights = NonlocalDecomposer.withDefaults().aperture(column, WIDE.boundary());
        Function<Map2D.PixelFunction, Double> sum = map -> IntStream.range(0, weights.length)
                .mapToDouble(i -> weights[i] * map.at(i % SIDE, i / SIDE))
                .sum();
        assertThat(sum.apply((x, y) -> 3 + x - 2 * y)).isCloseTo(0, within(1e-7));
        assertThat(sum.apply(WIDE::all))
                .isCloseTo(
                        Arrays.stream(Models.column(GRID, WIDE::core).toArray()).sum(), withinPercentage(3));
    }

    @Test
    void theBudgetGivesItAnInterval() {
        Uncertainty errors = ErrorBudget.withDefaults()
                .withDraws(20)
                .withDistanceError(0.1)
                .estimate(ABEL, WIDE.observe(WIDE::line).build(), WIDE.boundary());
        double alpha = WIDE.measure(WIDE::line).ownMotion().orElseThrow().alpha();
        assertThat(errors.own().orElseThrow().low()).isCloseTo(alpha / 1.1, withinPercentage(0.5));
        assertThat(errors.own().orElseThrow().high()).isCloseTo(alpha / 0.9, withinPercentage(0.5));
    }

    @Test
    void aSecondLineAndABroadWingOfTheCloudCount() {
        double thermal = 0.186574 * 0.186574 - 8.31446262e-2 / 28.9983;
        BiFunction<Double, DoubleUnaryOperator, Double> with =
                (part, other) -> own(WIDE.measure((x, y, v) -> WIDE.line(x, y, v)
                        + part * WIDE.core(x, y) * (other.applyAsDouble(v - 5) - profile(v - 5, CORE_WIDTH))));
        assertThat(with.apply(0.3, offset -> profile(offset - 1, CORE_WIDTH)))
                .isCloseTo(Math.sqrt(thermal + CORE_WIDTH * CORE_WIDTH + 0.3 * 0.7), withinPercentage(3));
        assertThat(with.apply(0.3, offset -> profile(offset, 0.6)))
                .isCloseTo(Math.sqrt(thermal + 0.7 * CORE_WIDTH * CORE_WIDTH + 0.3 * 0.36), withinPercentage(3));
    }

    @Test
    void aLineThatIsNotTheCloudsCannotShowThatItIsUnbound() {
        VirialResult frozen = WIDE.measure((x, y, v) -> (WIDE.all(x, y) - WIDE.core(x, y)) * profile(v - 5, 0.6));
        assertThat(frozen.trueRatio().low())
                .isLessThan(frozen.alpha2D()
                        * frozen.kinetic().thermal()
                        / frozen.kinetic().total());
        assertThat(new Ensemble(List.of(frozen)).trueRatio().low())
                .isCloseTo(frozen.trueRatio().low(), withinPercentage(1e-9));
    }

    @Test
    void roundingErrorsBesideANoiseFreeLineAreNoNoise() {
        Channels line = new Channels(12, 28);
        for (int seed = 0; seed < 100; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] spectrum = new double[41];
            Arrays.setAll(
                    spectrum,
                    i -> Math.rint(200 * Math.exp(-Math.pow(i - 20, 2) / 8)) / 200
                            + 0.3
                            + Math.ulp(0.3) * random.nextInt(2));
            OwnLine own = new OwnLine(spectrum, spectrum, line, 1, 1, channel -> false);
            assertThat(own.varianceError).isLessThan(1e-9);
            assertThat(own.variance()).isCloseTo(4, withinPercentage(2));
        }
    }

    @Test
    void aNameChangesNeitherTheCalibrationNorTheOwnSpectrum() {
        ObservedMaps observation = WIDE.observe(WIDE::line).build();
        Function<Decomposer, VirialResult> by =
                method -> ABEL.withDecomposer(method).analyze(observation, WIDE.boundary());
        for (Decomposer method :
                List.of(Decomposer.clip(), Decomposer.edge(), Decomposer.minimum(), AbelDecomposer.withDefaults())) {
            VirialResult plain = by.apply(method);
            for (String name : List.of("mine", "clip", "edge")) {
                VirialResult renamed = by.apply(method.withName(name));
                assertThat(renamed.removal()).isEqualTo(method.removes());
                assertThat(renamed.ownMotion()).isEqualTo(plain.ownMotion());
                assertThat(renamed.trueRatio().toString())
                        .isEqualTo(plain.trueRatio().toString());
            }
        }
        assertThat(TrueRatio.basesOf(by.apply(Decomposer.edge().withName("mine")))
                        .get(0)
                        .name())
                .isEqualTo("own spectrum");
    }

    /** In km/s for each pixel. The cloud's variance gains its own gradient squared, times its variance along x. */
    @ParameterizedTest
    @CsvSource({"0.03,0.03,0.15", "0.03,0.03,0.4", "0.03,0,0.15", "0.03,0,0.4", "0,0.02,0.3", "-0.02,0.02,0.3"})
    void theCloudKeepsItsOwnGradientWhateverTheEnvelopesIs(double ofCloud, double ofEnvelope, double envelopeWidth) {
        double[] core = Models.column(GRID, WIDE::core).toArray();
        double extent = IntStream.range(0, core.length)
                        .mapToDouble(i -> core[i] * Math.pow(i % SIDE - 40, 2))
                        .sum()
                / Arrays.stream(core).sum();

        VirialResult result =
                WIDE.measure((x, y, v) -> WIDE.core(x, y) * profile(v - 5 - ofCloud * (x - 40), CORE_WIDTH)
                        + (WIDE.all(x, y) - WIDE.core(x, y)) * profile(v - 5 - ofEnvelope * (x - 40), envelopeWidth));

        assertThat(own(result)).isCloseTo(Math.sqrt(TRUTH * TRUTH + ofCloud * ofCloud * extent), withinPercentage(3));
    }
}
