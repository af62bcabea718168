package org.virial.line.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.virial.Cubes;
import org.virial.Models;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Spectra;
import org.virial.numeric.Channels;
import org.virial.unit.Unit;

/** A cube with no options gives the cloud's line. */
class WindowMomentsTest {
    private static final VirialAnalysis CLIP = Models.analysis(Decomposer.clip());
    private static final double TRUTH = Cubes.variance(Cubes.COLUMN);

    private static VirialResult measure(int channels, double noise, long seed, Cubes.Voxels voxels) {
        SplittableRandom random = new SplittableRandom(seed);
        return CLIP.analyze(
                Cubes.observe(channels, (x, y, v) -> voxels.at(x, y, v) + noise * random.nextGaussian())
                        .build(),
                Cubes.CLOUD);
    }

    @ParameterizedTest
    @CsvSource({
        "50, 100, 0.05",
        "20, 100, 0.05",
        "20, 1000, 0.05",
        "20, 4000, 0.05",
        "10, 100, 0.1",
        "10, 1000, 0.1",
        "10, 4000, 0.1"
    })
    void theMedianVarianceIsTheTrueOne(double peakOverNoise, int channels, double tolerance) {
        List<VirialResult> results = LongStream.range(0, 15)
                .parallel()
                .mapToObj(seed -> measure(channels, 1 / peakOverNoise, seed, Cubes::line))
                .toList();
        double[] ratios = results.stream()
                .mapToDouble(result -> Cubes.lineVariance(result) / TRUTH)
                .sorted()
                .toArray();
        System.out.printf(
                "measured: peak/noise %.0f, %d channels: %.3f (%.3f to %.3f)%n",
                peakOverNoise, channels, ratios[7], ratios[0], ratios[14]);
        assertThat(ratios[7]).isCloseTo(1, within(tolerance));
        assertThat(results).allSatisfy(result -> assertThat(result.caveats()).isEmpty());
    }

    @Property(seed = "1", tries = 15)
    void moreLineFreeChannelsChangeNothing(@ForAll @IntRange(min = 40, max = 900) int channels, @ForAll long seed) {
        assertThat(Cubes.lineVariance(measure(channels, 0.002, seed, Cubes::line)))
                .isCloseTo(TRUTH, withinPercentage(1));
    }

    private static boolean at(double velocity, double channel) {
        return Math.abs(velocity - channel) < 0.01;
    }

    static Stream<Arguments> faults() {
        BiFunction<String, Cubes.Voxels, Arguments> added = (kind, extra) ->
                Arguments.of(kind, (Cubes.Voxels) (x, y, v) -> Cubes.line(x, y, v) + extra.at(x, y, v));
        return Stream.of(
                added.apply("", (x, y, v) -> 3 + 0.01 * x * v - 0.1 * y),
                added.apply("UNCERTAIN_BASELINE", (x, y, v) -> 5e-4 * (v - 8) * (v - 8)),
                added.apply("UNCERTAIN_BASELINE", (x, y, v) -> -5e-4 * (v - 8) * (v - 8)),
                added.apply("", (x, y, v) -> v < -5 || at(v, 8) ? Double.NaN : 0),
                added.apply("", (x, y, v) -> x == 4 && y == 9 && at(v, 20) ? 1e4 : 0),
                added.apply("", (x, y, v) -> at(v, 7) ? 3 * Math.sin(1e3 * x * y + x) : 0),
                added.apply("BAD_CHANNELS", (x, y, v) -> at(v, 4.8) ? Double.NaN : 0),
                added.apply("BAD_CHANNELS", (x, y, v) -> at(v, 4.8) ? -5 : 0),
                added.apply("BAD_CHANNELS", (x, y, v) -> at(v, 5.3) || at(v, 12) ? 30 : 0),
                added.apply("OTHER_EMISSION", (x, y, v) -> 0.1 * Cubes.gaussian(v - 8, 0.3)),
                added.apply("OTHER_EMISSION", (x, y, v) -> 2 * Cubes.gaussian(v + 2, 0.5)),
                added.apply("OTHER_EMISSION", (x, y, v) -> 0.4 * (Cubes.line(x, y, v - 3) + Cubes.line(x, y, v + 3))));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void anUntidyCubeGivesTheSameLine(String kind, Cubes.Voxels voxels) {
        VirialResult result = measure(400, 0.005, 1, voxels);
        assertThat(Cubes.lineVariance(result)).isCloseTo(TRUTH, withinPercentage(3));
        assertThat(result.kinetic().velocity()).isCloseTo(5, within(0.01));
        assertThat(Models.doubtsOf(result).stream()
                        .distinct()
                        .map(Caveat.Kind::name)
                        .collect(Collectors.joining()))
                .as("%s", result.caveats())
                .isEqualTo(kind);
    }

    @Test
    void faintSpectraAreWeightedByTheCloudsOwnColumn() {
        VirialAnalysis edge = CLIP.withDecomposer(Decomposer.edge());
        double[] ratios = LongStream.range(0, 15)
                .mapToDouble(seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    ObservedMaps maps = Cubes.observe(
                                    100, (x, y, v) -> Cubes.line(x, y, v) + 0.06 * random.nextGaussian())
                            .build();
                    return Cubes.lineVariance(edge.analyze(maps, Cubes.CLOUD))
                            / Cubes.variance(edge.decompose(maps, Cubes.CLOUD).cloud());
                })
                .toArray();
        assertThat(Arrays.stream(ratios).average().orElseThrow()).isCloseTo(1, within(0.02));
    }

    @Test
    void aStatedRangeHoldsAllItsEmission() {
        ObservedMaps.Builder twins = Cubes.observe(200, (x, y, v) -> Cubes.line(x, y, v) + Cubes.line(x, y, v - 4));
        VirialResult both =
                CLIP.analyze(twins.velocityRange(12, 2, Unit.KM_PER_S).build(), Cubes.CLOUD);
        assertThat(Cubes.lineVariance(both)).isCloseTo(TRUTH + 4, withinPercentage(0.1));
        VirialResult upper =
                CLIP.analyze(twins.velocityRange(7, 12, Unit.KM_PER_S).build(), Cubes.CLOUD);
        assertThat(upper.kinetic().velocity()).isCloseTo(9, within(1e-4));
        assertThat(upper.caveats()).isEmpty();
        assertThat(Models.doubtsOf(
                        CLIP.analyze(twins.velocityRange(3, 5.2, Unit.KM_PER_S).build(), Cubes.CLOUD)))
                .contains(Caveat.Kind.TRUNCATED_LINE);
    }

    @Test
    void whatCannotBeMendedIsSaid() {
        assertThat(Models.doubtsOf(measure(100, 1, 1, Cubes::line))).contains(Caveat.Kind.FAINT_LINE);
        assertThat(Models.doubtsOf(measure(8, 0.001, 1, Cubes::line)))
                .contains(Caveat.Kind.TRUNCATED_LINE, Caveat.Kind.UNCERTAIN_BASELINE);
        assertThat(Models.doubtsOf(
                        measure(100, 0, 1, (x, y, v) -> Cubes.line(x, y, v) > 0.08 ? Cubes.line(x, y, v) : Double.NaN)))
                .contains(Caveat.Kind.TRUNCATED_LINE);
        assertThat(measure(100, 0.01, 1, (x, y, v) -> x < 14 ? Cubes.line(x, y, v) : 0)
                        .kinetic()
                        .lineCoverage())
                .isBetween(0.8, 0.9);
        Models.assertRefused(
                () -> measure(1000, 1, 1, (x, y, v) -> 0), "line", VirialException.Kind.UNMEASURABLE_CLOUD);
        Models.assertRefused(() -> Cubes.observe(50, Cubes::line).build().map(MapKind.VELOCITY), "velocity");
        Models.assertRefused(
                () -> Cubes.observe(50, Cubes::line).velocity(Cubes.COLUMN).build(), "cube");
        Models.assertRefused(() -> Spectra.of(Cubes.GRID, 0, 1, Unit.KM_PER_S, new double[1000]), "planes");
    }

    @Test
    void aLineOfOneChannelIsNoSpike() {
        VirialResult result = measure(100, 0.005, 1, (x, y, v) -> at(v, 6) ? Cubes.COLUMN.get(x, y) / 420 : 0);
        assertThat(result.kinetic().velocity()).isCloseTo(6, within(0.005));
        assertThat(Models.doubtsOf(result)).doesNotContain(Caveat.Kind.BAD_CHANNELS);
    }

    @Test
    void aLineThatFillsItsBandLosesNoChannel() {
        for (int channels : new int[] {24, 30, 50}) {
            Cubes.Voxels flat = (x, y, v) -> Cubes.COLUMN.get(x, y)
                    / 420
                    * (1 - Math.exp(-3 * Cubes.gaussian(v - 5 - 0.01 * channels, 0.016 * channels)));
            double[] spectrum = IntStream.range(0, 3 * channels)
                    .mapToDouble(channel -> flat.at(0, 0, 5 + 0.1 * (channel - channels)))
                    .toArray();
            double truth = Math.pow(0.1 * new Channels(0, 3 * channels - 1).dispersion(spectrum), 2);
            assertThat(Cubes.lineVariance(measure(channels, 0.01, 1, flat))).isCloseTo(truth, withinPercentage(3));
        }
    }

    @Test
    void aBroadWingIsNoBaselineAndAMaskedCubeHasNone() {
        VirialResult winged = measure(
                300,
                0.005,
                1,
                (x, y, v) -> Cubes.line(x, y, v) + 0.1 * Cubes.COLUMN.get(x, y) / 420 * Cubes.gaussian(v - 5, 1.25));
        assertThat(Cubes.lineVariance(winged)).isCloseTo((2 * TRUTH + 1.25 * 1.25) / 3, withinPercentage(5));
        assertThat(Cubes.lineVariance(
                        measure(300, 0.005, 1, (x, y, v) -> Math.abs(v - 5) < 1.25 ? Cubes.line(x, y, v) : Double.NaN)))
                .isCloseTo(TRUTH, withinPercentage(2));
    }

    @Test
    void contaminationOfTheLineIsACaveat() {
        Function<DoubleUnaryOperator, List<Caveat.Kind>> with = extra ->
                Models.doubtsOf(measure(200, 0.03, 1, (x, y, v) -> Cubes.line(x, y, v) + extra.applyAsDouble(v)));
        assertThat(with.apply(v -> 0.05 * Math.cos(v - 5))).contains(Caveat.Kind.UNCERTAIN_BASELINE);
        assertThat(with.apply(v -> -0.15 * Cubes.gaussian(v - 5.8, 0.2))).contains(Caveat.Kind.UNCERTAIN_BASELINE);
        assertThat(with.apply(v -> 0.15 * Cubes.gaussian(v - 6.3, 0.4))).contains(Caveat.Kind.OTHER_EMISSION);
    }
}
