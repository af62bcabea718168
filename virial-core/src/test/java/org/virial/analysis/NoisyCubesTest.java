package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Cubes;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.repair.ChannelSmoothing;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
import org.virial.unit.Unit;

/** Cubes whose noise is smoothed, and whose lines drift, against direct sums and repeated observations. */
class NoisyCubesTest {
    private static final int CHANNELS = 60;
    private static final double[] HANNING = {0.25, 0.5, 0.25};
    private static final VirialAnalysis CLIP = Models.analysis(Decomposer.clip());

    private static double[] kernel(String name) {
        return switch (name) {
            case "Hanning" -> HANNING;
            case "boxcar" -> new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0};
            case "wide" ->
                DoubleStream.of(1, 6, 15, 20, 15, 6, 1)
                        .map(weight -> weight / 64)
                        .toArray();
            case "Gaussian" ->
                IntStream.rangeClosed(-7, 7)
                        .mapToDouble(offset -> Cubes.gaussian(offset, 2) / Math.sqrt(8 * Math.PI))
                        .toArray();
            default -> new double[] {1};
        };
    }

    /** A line with white noise, both smoothed along the spectrum. The noise is then {@code rms}. */
    private static ObservedMaps.Builder observed(Cubes.Voxels line, double rms, double[] kernel, long seed) {
        double white = rms
                / Math.sqrt(Arrays.stream(kernel).map(weight -> weight * weight).sum());
        SplittableRandom random = new SplittableRandom(seed);
        int depth = CHANNELS + kernel.length;
        double[] noise =
                DoubleStream.generate(random::nextGaussian).limit(441L * depth).toArray();
        return Cubes.observe(CHANNELS, (x, y, velocity) -> {
            int start = (21 * y + x) * depth + (int) Math.round((velocity - 5) / Cubes.STEP + 0.4 * CHANNELS);
            return IntStream.range(0, kernel.length)
                    .mapToDouble(k -> kernel[k]
                            * (line.at(x, y, velocity + Cubes.STEP * (k - (kernel.length - 1) / 2.0))
                                    + white * noise[start + k]))
                    .sum();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "Hanning", "boxcar", "wide"})
    void errorBarsMatchTheScatterOfRepeatedObservations(String smoothing) {
        IntFunction<ObservedMaps> night =
                seed -> observed(Cubes::line, 0.02, kernel(smoothing), seed).build();
        double[] ratios = IntStream.range(0, 200)
                .mapToDouble(
                        seed -> CLIP.analyze(night.apply(seed), Cubes.CLOUD).alpha2D())
                .toArray();
        double mean = Arrays.stream(ratios).average().orElseThrow();
        double scatter = Math.sqrt(Arrays.stream(ratios)
                        .map(ratio -> (ratio - mean) * (ratio - mean))
                        .sum()
                / (ratios.length - 1));
        double bar = IntStream.range(0, 5)
                .mapToObj(seed -> ErrorBudget.withDefaults()
                        .withSeed(seed)
                        .estimate(CLIP, night.apply(seed), Cubes.CLOUD)
                        .noise())
                .mapToDouble(interval -> (interval.high() - interval.low()) / 2)
                .average()
                .orElseThrow();
        assertThat(bar).isCloseTo(scatter, withinPercentage(15));
    }

    @ParameterizedTest
    @CsvSource({"none,0", "Hanning,0.5", "boxcar,0.6667", "wide,1.5", "Gaussian,4"})
    void theNoiseShowsTheVarianceOfTheSmoothing(String smoothing, double variance) {
        double[] kernel = kernel(smoothing);
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> spectra = Stream.generate(() -> {
                    double[] white = DoubleStream.generate(random::nextGaussian)
                            .limit(CHANNELS + kernel.length)
                            .toArray();
                    return IntStream.range(0, CHANNELS)
                            .mapToDouble(channel -> 8 * Cubes.gaussian(channel - 25, 3)
                                    + IntStream.range(0, kernel.length)
                                            .mapToDouble(k -> kernel[k] * white[channel + k])
                                            .sum())
                            .toArray();
                })
                .limit(300)
                .toList();
        assertThat(ChannelSmoothing.of(spectra).addedVariance()).isCloseTo(variance, withinPercentage(25));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Hanning", "boxcar", "none"})
    void theSmoothingThatTheNoiseShowsIsTakenOffTheLine(String name) {
        Spectra cube = observed(Cubes::line, 0.02, kernel(name), 1)
                .build()
                .cube()
                .orElseThrow()
                .spectra();
        ObservedMaps unstated = Observation.builder()
                .columnDensity(Cubes.COLUMN)
                .cube(cube, Tracer.CO_13)
                .temperature(10, Unit.KELVIN)
                .build();
        // The model's channels are samples, and have no width of their own.
        assertThat(Cubes.lineVariance(CLIP.analyze(unstated, Cubes.CLOUD)) + Cubes.STEP * Cubes.STEP / 12)
                .isCloseTo(Cubes.variance(Cubes.COLUMN), withinPercentage(5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.6, 1})
    void aRotationCurveIsBulkMotion(double amplitude) {
        IntToDoubleFunction speed = x -> amplitude * Math.tanh((x - 10) / 3.0);
        Cubes.Voxels line = (x, y, velocity) ->
                Cubes.COLUMN.get(x, y) / 420 * Cubes.gaussian(velocity - 5.5 - speed.applyAsDouble(x), 0.2);
        double[] bulk = {0};
        Cubes.CLOUD.forEach((x, y) ->
                bulk[0] += 1.5 * Cubes.COLUMN.get(x, y) * Cubes.GRID.pixelArea() * Math.pow(speed.applyAsDouble(x), 2));
        for (int seed = 0; seed < 5; seed++) {
            VirialResult result =
                    CLIP.analyze(observed(line, 0.025, kernel("none"), seed).build(), Cubes.CLOUD);
            assertThat(result.kinetic().bulk()).isCloseTo(bulk[0], withinPercentage(5));
            assertThat(result.kinetic().nonThermal() / (1.5 * result.mass()))
                    .isCloseTo(0.04 - Tracer.CO_13.thermalVariance(10), withinPercentage(15));
        }
    }

    @Test
    void errorBarsGrowWithTheNoiseUntilTheCloudIsNotDetected() {
        DoubleFunction<Interval> bar = noise -> ErrorBudget.withDefaults()
                .estimate(
                        CLIP,
                        Models.quiet(Cubes.COLUMN)
                                .error(MapKind.COLUMN, Models.column(Cubes.GRID, (x, y) -> noise))
                                .build(),
                        Cubes.CLOUD)
                .noise();
        assertThat(DoubleStream.of(10, 30, 100, 150, 200, 250)
                        .mapToObj(bar)
                        .map(interval -> interval.high() - interval.low())
                        .toList())
                .isSorted();
        Models.assertRefused(() -> bar.apply(400), "noise");
    }
}
