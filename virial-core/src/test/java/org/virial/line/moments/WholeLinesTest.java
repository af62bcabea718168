package org.virial.line.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Cubes;
import org.virial.Models;
import org.virial.analysis.Term;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.map.Excitation;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.numeric.Channels;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** Lines that a level, the noise, a mask, the band or the optical depth has changed, against the closed forms of the Gaussians that they are made of. */
class WholeLinesTest {
    private static final VirialAnalysis CLIP = Models.analysis(Decomposer.clip());
    private static final double TRUTH = Cubes.variance(Cubes.COLUMN);
    private static final double HERTZ = 110.201354e9;

    private static double variance(int channels, double noise, long seed, Cubes.Voxels voxels) {
        SplittableRandom random = new SplittableRandom(seed);
        return Cubes.lineVariance(CLIP.analyze(
                Cubes.observe(channels, (x, y, v) -> voxels.at(x, y, v) + noise * random.nextGaussian())
                        .build(),
                Cubes.CLOUD));
    }

    /** The 16th, 50th and 84th percentiles over many draws of the noise. */
    private static double[] percentiles(String name, LongToDoubleFunction draw) {
        double[] all = LongStream.range(0, 25).mapToDouble(draw).sorted().toArray();
        System.out.printf("measured: %s %.3f %.3f %.3f%n", name, all[4], all[12], all[20]);
        return new double[] {all[4], all[12], all[20]};
    }

    @Test
    void aBroadWingUnderTheNoiseCounts() {
        // The wing has 3% of the peak and 7 times the width, and so 21% of the core's area.
        double truth = TRUTH + 0.21 / 1.21 * 48 * Cubes.WIDTH * Cubes.WIDTH;
        double[] found = percentiles(
                "wings",
                seed -> variance(
                                250,
                                0.05,
                                seed,
                                (x, y, v) -> Cubes.line(x, y, v)
                                        + 0.03 * Cubes.line(x, y, 5 + 0.03 * (x - 10) + (v - 5 - 0.03 * (x - 10)) / 7))
                        / truth);
        assertThat(found[1]).isCloseTo(1, within(0.1));
        assertThat(found[2] - found[0]).isLessThan(0.5);
    }

    @Test
    void widthsThatGrowTowardTheRimAreWeightedByMass() {
        Map2D.PixelFunction width = (x, y) -> 0.1 + 0.6 * Math.pow(Math.hypot(x - 10, y - 10) / 9, 2);
        double[] sums = new double[2];
        Cubes.CLOUD.forEach((x, y) -> {
            sums[0] += Cubes.COLUMN.get(x, y);
            sums[1] += Cubes.COLUMN.get(x, y) * Math.pow(width.at(x, y), 2);
        });
        double[] found = percentiles(
                "widths",
                seed -> variance(
                                150,
                                0.05,
                                seed,
                                (x, y, v) -> Cubes.COLUMN.get(x, y)
                                        / 420
                                        * 0.1
                                        / width.at(x, y)
                                        * Cubes.gaussian(v - 5, width.at(x, y)))
                        * sums[0]
                        / sums[1]);
        assertThat(found[1]).isCloseTo(1, within(0.15));
    }

    @ParameterizedTest
    @CsvSource({"0.02,4.25", "0.1,12", "0.3,2.5"})
    void aStandingWaveIsRemoved(double height, double period) {
        assertThat(variance(
                        300,
                        0.01,
                        1,
                        (x, y, v) -> Cubes.line(x, y, v) + height * Math.sin(2 * Math.PI * v / period + 1)))
                .isCloseTo(TRUTH, withinPercentage(5));
    }

    @Property(seed = "1", tries = 12)
    void interferenceOfUpToThreeChannelsIsRemoved(
            @ForAll @IntRange(min = 1, max = 3) int channels,
            @ForAll @IntRange(min = 44, max = 56) int first,
            @ForAll @IntRange(min = 1, max = 30) int height) {
        assertThat(variance(
                        150,
                        0.006,
                        1,
                        (x, y, v) -> Cubes.line(x, y, v) * 0.3
                                + (v > 0.1 * first - 0.05 && v < 0.1 * (first + channels) - 0.05 ? 0.3 * height : 0)))
                .isCloseTo(variance(150, 0.006, 1, (x, y, v) -> Cubes.line(x, y, v) * 0.3), withinPercentage(5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.05, 0.1})
    void theWingsUnderAMaskAreRestored(double level) {
        assertThat(variance(100, 0, 1, (x, y, v) -> Cubes.line(x, y, v) > level ? Cubes.line(x, y, v) : Double.NaN))
                .isCloseTo(TRUTH, withinPercentage(6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {5.45, 5.65})
    void theWingBeyondTheBandIsRestored(double end) {
        assertThat(variance(100, 0.002, 1, (x, y, v) -> v < end ? Cubes.line(x, y, v) : Double.NaN))
                .isCloseTo(TRUTH, withinPercentage(4));
    }

    @Test
    void aNarrowLineThatCoversTheMapIsNoInterference() {
        assertThat(variance(
                        100, 0.03, 1, (x, y, v) -> (1 + Cubes.COLUMN.get(x, y) / 1200) * Cubes.gaussian(v - 5, 0.06)))
                .isCloseTo(0.06 * 0.06, withinPercentage(10));
    }

    @Test
    void aMaskedLineWithAFlatTopGetsNoGaussianWings() {
        Cubes.Voxels flat = (x, y, v) -> -Math.expm1(-20 * Cubes.gaussian(v - 5, 0.4));
        double truth = Math.pow(
                0.1
                        * new Channels(0, 99)
                                .dispersion(IntStream.range(0, 100)
                                        .mapToDouble(channel -> flat.at(0, 0, 0.1 * channel))
                                        .toArray()),
                2);
        assertThat(variance(100, 0, 1, (x, y, v) -> flat.at(x, y, v) > 0.15 ? flat.at(x, y, v) : Double.NaN))
                .isCloseTo(truth, withinPercentage(6));
    }

    /** The line is 0.2 channels wide, and lies in the middle of one. */
    @Test
    void anUnresolvedLineIsMeasuredAndItsIntervalHoldsTheTruth() {
        double[] values = new double[441 * 20];
        Arrays.setAll(values, i -> i / 441 == 10 ? Cubes.COLUMN.get(i % 21, i % 441 / 21) : 0);
        VirialResult result = CLIP.analyze(
                Observation.builder()
                        .columnDensity(Cubes.COLUMN)
                        .cube(Spectra.of(Cubes.GRID, 0, 20, Unit.KM_PER_S, values), Tracer.CO_13)
                        .temperature(10, Unit.KELVIN)
                        .build(),
                Cubes.CLOUD);
        assertThat(result.has(Caveat.Kind.UNRESOLVED_LINE)).isTrue();
        assertThat(result.has(Caveat.Kind.IMPLAUSIBLE_VALUES)).isFalse();
        assertThat(-3 * result.mass() * 4 * 4 / result.gravitationalEnergy())
                .isBetween(result.trueRatio().low(), result.trueRatio().high());
    }

    private static double opaque(double hertz, double kelvin) {
        double quantum = 4.79924e-11 * hertz;
        return quantum / Math.expm1(quantum / kelvin) - quantum / Math.expm1(quantum / 2.725);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 2.8})
    void aThickLineGivesTheWidthOfItsOpticalDepth(double depth) {
        Map2D.PixelFunction kelvin = (x, y) -> 10 + 0.5 * y;
        Cubes.Voxels thick = (x, y, v) -> opaque(HERTZ, kelvin.at(x, y)) * -Math.expm1(-depth * Cubes.line(x, y, v));
        Spectra twelve = Cubes.observe(
                        100,
                        (x, y, v) -> opaque(115.271202e9, kelvin.at(x, y)) * -Math.expm1(-300 * Cubes.line(x, y, v)))
                .build()
                .cube()
                .orElseThrow()
                .spectra();
        for (Excitation excitation : List.of(
                Excitation.of(HERTZ, Map2D.generate(Cubes.GRID, Unit.KELVIN, kelvin)),
                Excitation.ofOpaqueLine(HERTZ, twelve, 115.271202e9))) {
            VirialResult result = CLIP.analyze(
                    Cubes.observe(100, thick).excitation(excitation).build(), Cubes.CLOUD);
            assertThat(Cubes.lineVariance(result)).isCloseTo(TRUTH, withinPercentage(1));
            assertThat(result.term(Term.EXCITATION_TEMPERATURE).orElseThrow()).isCloseTo(15, within(0.01));
            assertThat(result.term(Term.OPTICAL_DEPTH).orElseThrow()).isBetween(0.4 * depth, 0.6 * depth);
            assertThat(result.has(Caveat.Kind.OPTICALLY_THICK)).isFalse();
        }
    }

    @Test
    void aLineThatIsTooBrightForItsTemperatureGetsACaveat() {
        assertThat(CLIP.analyze(
                                Cubes.observe(100, (x, y, v) -> 20 * Cubes.line(x, y, v))
                                        .excitation(Excitation.of(HERTZ, 10))
                                        .build(),
                                Cubes.CLOUD)
                        .has(Caveat.Kind.OPTICALLY_THICK))
                .isTrue();
    }

    /** A Gaussian sphere of rms size s has |W| = GM²/(2√π s), and so the ratio 6√π σ² s/GM. */
    @ParameterizedTest
    @ValueSource(doubles = {6, 10, 20})
    void aSurveyGivesNoisyClumpsTheirWholeLines(double peakOverNoise) {
        Grid grid = Models.square(49);
        double size = 4;
        double width = 0.6;
        double dispersion = Math.sqrt(width * width
                - Tracer.CO_13.thermalVariance(10)
                + Gas.withDefaults().thermalVariance(10));
        double mass = 6
                * Math.sqrt(Math.PI)
                * dispersion
                * dispersion
                * size
                * Models.PIXEL.inParsecs()
                / (Constants.GRAVITATIONAL_CONSTANT * 2.45);
        double perIntensity = mass / (Math.pow(2 * Math.PI, 1.5) * size * size * grid.pixelArea() * width);
        double[] found = percentiles("clumps at " + peakOverNoise, seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            int plane = 49 * 49;
            double[] values = new double[80 * plane];
            Arrays.setAll(
                    values,
                    i -> Cubes.gaussian(Math.hypot(i % 49 - 24, i % plane / 49 - 24), size)
                                    * Cubes.gaussian(0.15 * (i / plane - 40), width)
                            + random.nextGaussian() / peakOverNoise);
            Spectra cube = Spectra.of(grid, -6, 0.15, Unit.KM_PER_S, values);
            Observation sky = Observation.builder()
                    .columnFromCube(grid)
                    .gas(Gas.withDefaults().withAlphaCo(perIntensity))
                    .cube(cube, Tracer.CO_13)
                    .channelWidth(0, Unit.KM_PER_S)
                    .temperature(10, Unit.KELVIN)
                    .build();
            List<Structure> leaves =
                    Dendrogram.fromNoise().chosenFor(cube, grid, Optional.empty()).structures(cube, grid).stream()
                            .filter(Structure::isLeaf)
                            .toList();
            List<VirialResult> results =
                    Models.analysis(Decomposer.abel()).survey(sky, leaves).results();
            assertThat(results)
                    .isNotEmpty()
                    .noneMatch(result -> result.trueRatio().verdict() == TrueRatio.Verdict.BOUND);
            return Collections.max(results, Comparator.comparingDouble(VirialResult::mass))
                            .kinetic()
                            .dispersion()
                    / dispersion;
        });
        assertThat(found[1]).isCloseTo(1, within(0.05));
    }
}
