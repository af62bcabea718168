package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.line.FittedCube;
import org.virial.line.LineFitter;
import org.virial.line.Spectrum;
import org.virial.line.Transition;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.Shape;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.map.VelocityRange;
import org.virial.segment.Dendrogram;
import org.virial.support.Text;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

/** Clouds whose motion comes from fits, against the same clouds measured from the maps that their cubes were made of. */
class FittedCloudsTest {
    private static final Grid GRID = Models.square(36);
    private static final ModelCloud CORE =
            ModelCloud.powerLaw(1, Length.parsecs(0.06), 2.5, 0.5).withEnvelope(8);
    private static final Boundary BOUNDARY = CORE.boundary(GRID);
    private static final Map2D COLUMN = CORE.column(GRID);
    private static final Map2D OWN = CORE.cloudColumn(GRID);
    private static final double PEAK = COLUMN.get(18, 18);
    private static final double[] AXIS = Spectrum.axis(330, -7, 0.07);
    private static final double[] AXIS_22 = Spectrum.axis(80, 1, 0.08);
    private static final VirialAnalysis CLIP =
            VirialAnalysis.builder().decomposer(Decomposer.clip()).build();
    private static final VirialAnalysis ABEL = VirialAnalysis.builder().build();
    private static final LineFitter FITTER = LineFitter.of(Transition.NH3_1_1);

    private static double velocityAt(int x) {
        return 4 + 0.02 * (x - 17.5);
    }

    private static double[] core(int x, int y) {
        return Spectrum.of(Transition.NH3_1_1, AXIS, 5, velocityAt(x), 0.18, 4 * COLUMN.get(x, y) / PEAK);
    }

    private static Spectra noisy(
            double[] axis, double rms, long seed, BiFunction<Integer, Integer, double[]> spectrum) {
        SplittableRandom random = new SplittableRandom(seed);
        return Spectrum.cube(
                GRID,
                axis,
                (x, y) -> Spectrum.plus(spectrum.apply(x, y), Spectrum.noise(axis.length, rms, false, random)));
    }

    private static Spectra second(double amplitude, double rms, long seed) {
        return noisy(
                AXIS_22,
                rms,
                seed,
                (x, y) -> Spectrum.of(
                        Transition.NH3_2_2,
                        AXIS_22,
                        amplitude,
                        velocityAt(x),
                        0.18,
                        4 * COLUMN.get(x, y) / PEAK * Spectrum.ratioAt(13)));
    }

    private static ObservedMaps.Builder observed(Spectra cube) {
        return Observation.builder().columnDensity(COLUMN).cube(cube, Tracer.NH3);
    }

    private static ObservedMaps at13Kelvin(BiFunction<Integer, Integer, double[]> spectrum) {
        return observed(FITTER.fit(noisy(AXIS, 0.02, 1, spectrum), GRID))
                .temperature(13, Unit.KELVIN)
                .build();
    }

    private static double trueAlpha() {
        return CLIP.analyze(
                        Observation.builder()
                                .columnDensity(COLUMN)
                                .velocity(Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> velocityAt(x)))
                                .dispersion(Map2D.constant(GRID, Unit.KM_PER_S, 0.18), Tracer.NH3)
                                .temperature(13, Unit.KELVIN)
                                .build(),
                        BOUNDARY)
                .alpha2D();
    }

    @Test
    void twoCubesGiveTheRatioAndTheTemperature() {
        FittedCube cube = FITTER.fit(noisy(AXIS, 0.05, 1, FittedCloudsTest::core), second(5, 0.05, 2), GRID);
        VirialResult result = CLIP.analyze(observed(cube).build(), BOUNDARY);
        assertThat(result.alpha2D()).isCloseTo(trueAlpha(), withinPercentage(1.5));
        assertThat(result.properties().temperature()).isCloseTo(13, within(0.2));
        assertThat(result.caveats()).isEmpty();
        assertThat(cube.account(List.of(BOUNDARY)))
                .isEqualTo(BOUNDARY.pixels() + " pixels: " + BOUNDARY.pixels() + " with one velocity component");
        CloudSpectrum mean = CloudSpectrum.of(observed(cube).build(), BOUNDARY).orElseThrow();
        assertThat(mean.fitted().orElseThrow()).containsExactly(mean.whole(), within(0.03));
        assertThat(cube.spectraAt(new Pixel(18, 18)).get(0).model()).containsExactly(core(18, 18), within(0.08));
    }

    @Test
    void withNoSecondLineTheStatedTemperatureServesOrTheCloudIsRefused() {
        FittedCube cube = FITTER.fit(noisy(AXIS, 0.05, 1, FittedCloudsTest::core), second(0, 0.05, 2), GRID);
        VirialResult result =
                CLIP.analyze(observed(cube).temperature(13, Unit.KELVIN).build(), BOUNDARY);
        assertThat(result.alpha2D()).isCloseTo(trueAlpha(), withinPercentage(1.5));
        assertThat(Models.doubtsOf(result)).contains(Caveat.Kind.UNCERTAIN_TEMPERATURE);
        assertThat(result.caveats()).isEmpty();
        Models.assertRefused(
                () -> CLIP.analyze(observed(cube).build(), BOUNDARY), "(2,2)", VirialException.Kind.UNMEASURABLE_CLOUD);
    }

    /** The other cloud is the brighter one, and covers half of this one or all of it. */
    @ParameterizedTest
    @ValueSource(ints = {18, 0})
    void theCloudGetsTheComponentThatFollowsItsColumn(int firstCovered) {
        ObservedMaps maps = at13Kelvin((x, y) -> Spectrum.plus(
                core(x, y), Spectrum.of(Transition.NH3_1_1, AXIS, x < firstCovered ? 0 : 6, 5.5, 0.25, 4)));
        VirialResult result = CLIP.analyze(maps, BOUNDARY);
        Function<Double, VirialResult> upTo =
                end -> CLIP.analyze(maps, BOUNDARY.withVelocityRange(VelocityRange.between(3, end, Unit.KM_PER_S)));
        assertThat(result.alpha2D()).isCloseTo(trueAlpha(), withinPercentage(2));
        assertThat(upTo.apply(4.8).alpha2D()).isCloseTo(result.alpha2D(), withinPercentage(1e-6));
        assertThat(upTo.apply(4.8).caveats()).isEmpty();
        assertThat(result.caveats())
                .singleElement()
                .satisfies(caveat -> assertThat(
                                caveat.fact(Caveat.Fact.ALPHA_HIGH).orElseThrow() * result.alpha2D())
                        .isGreaterThanOrEqualTo(0.999999 * upTo.apply(7.0).alpha2D()));
        assertThat(result.caveats().get(0).message())
                .contains(Text.rough(upTo.apply(7.0).alpha2D()) + " with both");
        Models.assertRefused(() -> upTo.apply(3.2), Remedy.MOMENTS, VirialException.Kind.UNMEASURABLE_CLOUD);

        assertThat(CLIP.analyze(
                                observed(FITTER.withComponents(1)
                                                .fit(
                                                        noisy(
                                                                AXIS,
                                                                0.02,
                                                                1,
                                                                (x, y) -> Spectrum.plus(
                                                                        core(x, y),
                                                                        Spectrum.of(
                                                                                Transition.NH3_1_1,
                                                                                AXIS,
                                                                                4,
                                                                                6.5,
                                                                                0.25,
                                                                                2))),
                                                        GRID))
                                        .temperature(13, Unit.KELVIN)
                                        .build(),
                                BOUNDARY)
                        .has(Caveat.Kind.POOR_FIT))
                .isTrue();
    }

    /** The envelope's line is twice as wide as the core's. Both share a gradient, or only the envelope has one. */
    @ParameterizedTest
    @CsvSource({"0,0", "0.02,0.02", "0.02,0"})
    void theOwnSpectrumIsFittedToo(double ofEnvelope, double ofCore) {
        ObservedMaps maps = observed(FITTER.withComponents(1)
                        .fit(
                                noisy(
                                        AXIS,
                                        0.002,
                                        1,
                                        (x, y) -> Spectrum.plus(
                                                Spectrum.of(
                                                        Transition.NH3_1_1,
                                                        AXIS,
                                                        50 * OWN.get(x, y) / PEAK,
                                                        4 + ofCore * (x - 17.5),
                                                        0.16,
                                                        0.1),
                                                Spectrum.of(
                                                        Transition.NH3_1_1,
                                                        AXIS,
                                                        25 * (COLUMN.get(x, y) - OWN.get(x, y)) / PEAK,
                                                        4 + ofEnvelope * (x - 17.5),
                                                        0.32,
                                                        0.1))),
                                GRID))
                .temperature(13, Unit.KELVIN)
                .build();
        double bulk = ofCore
                * ofCore
                * Models.mass(Models.column(GRID, (x, y) -> OWN.get(x, y) * Math.pow(x - 17.5, 2)))
                / Models.mass(OWN);
        assertThat(Math.sqrt(ABEL.analyze(maps, BOUNDARY)
                        .ownMotion()
                        .orElseThrow()
                        .spectrum()
                        .variance()))
                .isCloseTo(Math.sqrt(0.16 * 0.16 + 0.07 * 0.07 / 12 + bulk), withinPercentage(4));
    }

    @Test
    void aThickOrAFlatLineIsNamed() {
        assertThat(ABEL.analyze(
                                at13Kelvin((x, y) -> Spectrum.of(
                                        Transition.NH3_1_1, AXIS, 5 * COLUMN.get(x, y) / PEAK, 4, 0.18, 15)),
                                BOUNDARY)
                        .has(Caveat.Kind.OPTICALLY_THICK))
                .isTrue();
        assertThat(ABEL.analyze(at13Kelvin((x, y) -> core(18, 18)), BOUNDARY).has(Caveat.Kind.NO_OWN_SPECTRUM))
                .isTrue();
        Models.assertRefused(
                () -> CLIP.analyze(at13Kelvin((x, y) -> new double[AXIS.length]), BOUNDARY),
                "line",
                VirialException.Kind.UNMEASURABLE_CLOUD);
    }

    /** The scatter of 30 observations is known to 13%. */
    @Test
    void theErrorsAreTheScatterOfRepeatedObservations() {
        Boundary small = Boundary.of(GRID, Shape.circle(17.5, 17.5, 3.5));
        Map<List<Integer>, double[]> clean = new HashMap<>();
        List<ObservedMaps> repeats = IntStream.range(0, 30)
                .mapToObj(seed -> observed(FITTER.withComponents(1)
                                .fit(
                                        noisy(
                                                AXIS,
                                                0.3,
                                                2L * seed,
                                                (x, y) -> clean.computeIfAbsent(List.of(x, y), any -> core(x, y))),
                                        second(5, 0.3, 2L * seed + 1),
                                        GRID))
                        .build())
                .toList();
        double[] alphas = repeats.stream()
                .mapToDouble(maps -> CLIP.analyze(maps, small).alpha2D())
                .toArray();
        double mean = Arrays.stream(alphas).average().orElseThrow();
        Interval stated =
                ErrorBudget.withDefaults().estimate(CLIP, repeats.get(0), small).noise();
        assertThat((stated.high() - stated.low()) / 2)
                .isCloseTo(
                        Math.sqrt(Arrays.stream(alphas)
                                        .map(alpha -> Math.pow(alpha - mean, 2))
                                        .sum()
                                / 29),
                        withinPercentage(30));
    }

    @Test
    void theFittedLinesShowEachCloudOnceAndCanGiveItsMass() {
        Spectra raw = noisy(
                AXIS, 0.02, 1, (x, y) -> Spectrum.of(Transition.NH3_1_1, AXIS, 5 * OWN.get(x, y) / PEAK, 4, 0.18, 4));
        FittedCube cube = FITTER.fit(raw, GRID);
        Dendrogram tree = Dendrogram.above(0.3, Unit.KELVIN).withMinDelta(0.3).withMinPixels(9);
        Function<Spectra, ObservedMaps> alone = spectra -> Observation.builder()
                .columnFromCube(GRID)
                .cube(spectra, Tracer.NH3)
                .gas(Gas.withDefaults().withAlphaCo(30))
                .temperature(13, Unit.KELVIN)
                .build();
        double exact = 30
                * 0.07
                * Arrays.stream(Spectrum.of(Transition.NH3_1_1, Spectrum.axis(800, -24, 0.07), 5 / PEAK, 4, 0.18, 4))
                        .sum()
                * Models.mass(Models.column(GRID, (x, y) -> BOUNDARY.contains(x, y) ? OWN.get(x, y) : 0));
        assertThat(tree.structures(raw, GRID)).hasSizeGreaterThan(2);
        assertThat(tree.structures(cube.withoutHyperfine(), GRID)).hasSize(1);
        assertThat(CLIP.analyze(alone.apply(cube), BOUNDARY).mass()).isCloseTo(exact, withinPercentage(1));
        assertThat(CLIP.survey(alone.apply(cube), tree.structures(raw, GRID)).results())
                .singleElement()
                .satisfies(fitted -> assertThat(fitted.kinetic().dispersion())
                        .isCloseTo(
                                CLIP.analyze(alone.apply(cube), BOUNDARY)
                                        .kinetic()
                                        .dispersion(),
                                withinPercentage(1)));
    }

    /** Noise far above that of (1,1), and noise that blocks of 4 × 4 pixels share, must not pass for a (2,2) line. */
    @ParameterizedTest
    @CsvSource({"2,1", "0.3,4"})
    void noiseAloneGivesNoTemperature(double rms, int block) {
        for (int seed = 0; seed < 3; seed++) {
            long first = 1000L * seed;
            Spectra noise = Spectrum.cube(
                    GRID,
                    AXIS_22,
                    (x, y) -> Spectrum.noise(
                            AXIS_22.length, rms, false, new SplittableRandom(first + x / block + 40L * (y / block))));
            FittedCube cube = FITTER.withComponents(1).fit(noisy(AXIS, 0.05, 1, FittedCloudsTest::core), noise, GRID);
            assertThat(Models.doubtsOf(CLIP.analyze(
                            observed(cube).temperature(13, Unit.KELVIN).build(), BOUNDARY)))
                    .contains(Caveat.Kind.UNCERTAIN_TEMPERATURE);
        }
    }

    @Test
    void aNarrowCoreIsToldFromABroadEnvelopeAtItsVelocity() {
        ObservedMaps maps = at13Kelvin(
                (x, y) -> Spectrum.plus(core(x, y), Spectrum.of(Transition.NH3_1_1, AXIS, 5, velocityAt(x), 0.6, 1.5)));
        assertThat(CLIP.analyze(maps, BOUNDARY).alpha2D()).isCloseTo(trueAlpha(), withinPercentage(3));
    }

    @Test
    void theIntensityIsThatOfTheWholePatternAlsoInANarrowBand() {
        double[] band = Spectrum.axis(80, 1, 0.07);
        double whole = 0.01
                * Arrays.stream(Spectrum.of(Transition.NH3_1_1, Spectrum.axis(6000, -26, 0.01), 5, 4, 0.18, 2))
                        .sum();
        assertThat(FITTER.fit(band, Spectrum.of(Transition.NH3_1_1, band, 5, 4, 0.18, 2))
                        .components()
                        .get(0)
                        .intensity()
                        .value())
                .isCloseTo(whole, withinPercentage(1));
    }

    /** The peak is at most five times the noise.  */
    @Test
    void theScatterOfFaintFitsIsNotTakenForMotion() {
        double mean = IntStream.range(0, 3)
                .mapToDouble(seed -> CLIP.analyze(
                                observed(FITTER.withComponents(1)
                                                .fit(noisy(AXIS, 0.7, seed, FittedCloudsTest::core), GRID))
                                        .temperature(13, Unit.KELVIN)
                                        .build(),
                                BOUNDARY)
                        .alpha2D())
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(trueAlpha(), withinPercentage(5));
    }
}
