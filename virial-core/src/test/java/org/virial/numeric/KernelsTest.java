package org.virial.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.numeric.solve.ConjugateGradient;
import org.virial.numeric.solve.Laplace;

class KernelsTest {

    @ParameterizedTest
    @ValueSource(ints = {12, 330})
    void harmonicInterpolationRestoresASaddle(int side) {
        double aspect = 1.5;
        double[] saddle = new double[side * side];
        boolean[] inner = new boolean[saddle.length];
        double[] given = new double[saddle.length];
        for (int i = 0; i < saddle.length; i++) {
            int x = i % side;
            int y = i / side;
            saddle[i] = (x * x - aspect * y * aspect * y) / (side * side);
            inner[i] = x > 0 && y > 0 && x < side - 1 && y < side - 1;
            given[i] = inner[i] ? Double.NaN : saddle[i];
        }
        double[] solved = Laplace.solve(given, inner, side, aspect, Laplace.Anchor.NEIGHBOURS);
        assertThat(IntStream.range(0, saddle.length)
                        .mapToDouble(i -> Math.abs(solved[i] - saddle[i]))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-7);
    }

    @Test
    void aSolverThatDoesNotConvergeIsAnError() {
        Models.assertRefused(
                () -> new ConjugateGradient("The test", 1e-10, 1)
                        .solve(v -> new double[] {v[0], 10 * v[1], 100 * v[2]}, v -> v, new double[] {1, 1, 1}),
                "The test");
    }

    @Property(seed = "1", tries = 100)
    void theSortIsStableAndDescending(@ForAll @IntRange(max = 3000) int count, @ForAll long seed) {
        double[] values = new SplittableRandom(seed)
                .ints(count, -500, 500)
                .mapToDouble(i -> i / 7.0)
                .toArray();
        int[] expected = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> 0.0 - values[i]))
                .mapToInt(i -> i)
                .toArray();
        assertThat(Order.descending(values, IntStream.range(0, values.length).toArray(), values.length))
                .isEqualTo(expected);
    }

    @Property(seed = "1", tries = 100)
    void selectionFindsTheMedian(
            @ForAll @IntRange(min = 1, max = 400) int count,
            @ForAll @IntRange(min = 1, max = 2000) int kinds,
            @ForAll long seed) {
        double[] values = new SplittableRandom(seed)
                .ints(count + 2L, 0, kinds)
                .asDoubleStream()
                .toArray();
        double[] sorted = Arrays.stream(values, 1, count + 1).sorted().toArray();
        assertThat(Order.median(values, 1, count + 1)).isEqualTo((sorted[count / 2] + sorted[(count - 1) / 2]) / 2);
    }

    @Property(seed = "1", tries = 30)
    void distancesAreThoseOfADirectSearch(@ForAll long seed) {
        boolean[] marked = new boolean[13 * 9];
        int[] marks = new SplittableRandom(seed).ints(6, 0, marked.length).toArray();
        Arrays.stream(marks).forEach(mark -> marked[mark] = true);
        double[] expected = IntStream.range(0, marked.length)
                .mapToDouble(i -> Arrays.stream(marks)
                        .mapToDouble(mark -> Math.hypot(2 * (i % 13 - mark % 13), 3 * (i / 13 - mark / 13)))
                        .min()
                        .orElseThrow())
                .toArray();
        IntSummaryStatistics columns =
                Arrays.stream(marks).map(mark -> mark % 13).summaryStatistics();
        Distances distances = new Distances(marked, 13, columns.getMin(), columns.getMax() - columns.getMin() + 1, 1.5);
        double[] row = new double[13];
        for (int y = 0; y < marked.length / 13; y++) {
            distances.ofRow(y, row);
            for (int x = 0; x < 13; x++) {
                assertThat(2 * row[x]).isCloseTo(expected[13 * y + x], within(1e-12));
            }
        }
    }

    @Property(seed = "1", tries = 60)
    void theMedianOfNoiseUnderABrightLineIsThatOfASort(
            @ForAll @IntRange(min = 1, max = 900) int count, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = IntStream.range(0, count)
                .mapToDouble(i -> random.nextGaussian() + 1e12 * Math.exp(-i))
                .toArray();
        double[] sorted = Arrays.stream(values).sorted().toArray();
        assertThat(Order.medianOfFinite(values)).isEqualTo((sorted[count / 2] + sorted[(count - 1) / 2]) / 2);
    }

    @Property(seed = "1", tries = 60)
    void rankBinsAreThoseOfAFullSort(
            @ForAll @IntRange(min = 1, max = 3000) int count,
            @ForAll @IntRange(min = 1, max = 5000) int kinds,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = random.ints(count, 0, kinds)
                .mapToDouble(i -> Math.exp(i / 300.0 - 3))
                .toArray();
        int[] edges = IntStream.concat(IntStream.of(0, count), random.ints(40, 0, count))
                .distinct()
                .sorted()
                .toArray();
        List<Integer> sorted = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .toList();
        int[] expected = new int[count];
        for (int bin = 0; bin < edges.length - 1; bin++) {
            for (int pixel : sorted.subList(edges[bin], edges[bin + 1])) {
                expected[pixel] = bin;
            }
        }
        assertThat(RankBins.of(values, 0, edges)).isEqualTo(expected);
    }

    @Property(seed = "1", tries = 60)
    void harmonicInterpolationRestoresASaddleInsideAnyShapeOfAnyPixels(
            @ForAll @IntRange(min = 3, max = 170) int width,
            @ForAll @IntRange(min = 3, max = 130) int height,
            @ForAll @DoubleRange(min = 0.1, max = 10) double aspect,
            @ForAll @DoubleRange(min = 0.3, max = 1) double filled,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] saddle = new double[width * height];
        boolean[] unknown = new boolean[saddle.length];
        double[] given = new double[saddle.length];
        for (int i = 0; i < saddle.length; i++) {
            int x = i % width;
            int y = i / width;
            saddle[i] = x * x - aspect * y * aspect * y + 3 * x * y;
            unknown[i] = x > 0 && y > 0 && x < width - 1 && y < height - 1 && random.nextDouble() < filled;
            given[i] = unknown[i] ? Double.NaN : saddle[i];
        }
        assertThat(Laplace.solve(given, unknown, width, aspect, Laplace.Anchor.NEIGHBOURS))
                .containsExactly(saddle, within(1e-6));
        double[] other = Arrays.stream(given).map(Math::sin).toArray();
        assertThat(Laplace.prepare(other, unknown, width, aspect, Laplace.Anchor.NEIGHBOURS)
                        .apply(given))
                .containsExactly(saddle, within(1e-6));
    }

    @Property(seed = "1", tries = 60)
    void theRunningMeanIsTheDirectMeanOfACentredWindow(
            @ForAll @IntRange(min = 1, max = 30) int length,
            @ForAll @IntRange(max = 20) int reach,
            @ForAll boolean blanks,
            @ForAll long seed) {
        double[] values = new SplittableRandom(seed)
                .doubles(length)
                .map(value -> blanks && value < 0.3 ? Double.NaN : value)
                .toArray();
        double[] along = values.clone();
        new RunningMean(length, 1, reach, blanks).applyAlong(along, 0);
        double[] across =
                IntStream.range(0, 2 * length).mapToDouble(i -> values[i / 2]).toArray();
        new RunningMean(length, 2, reach, blanks).applyAcross(across);
        for (int i = 0; i < length; i++) {
            int side = Math.min(reach, Math.min(i, length - 1 - i));
            double mean = Double.isNaN(values[i])
                    ? Double.NaN
                    : Arrays.stream(values, i - side, i + side + 1)
                            .filter(Double::isFinite)
                            .average()
                            .orElseThrow();
            assertThat(along[i]).isCloseTo(mean, within(1e-12));
            assertThat(across[2 * i + 1]).isCloseTo(mean, within(1e-12));
        }
    }

    @Property(seed = "1", tries = 40)
    void theDotProductIsTheDirectSum(@ForAll @IntRange(max = 20) int count, @ForAll long seed) {
        double[] values = new SplittableRandom(seed).doubles(50, -1, 1).toArray();
        double direct = IntStream.range(0, count)
                .mapToDouble(i -> values[3 + i] * values[26 + i])
                .sum();
        assertThat(Sums.dot(values, 3, values, 26, count)).isCloseTo(direct, within(1e-13));
    }

    @Property(seed = "1", tries = 60)
    void aQuantileBySelectionIsThatOfASort(
            @ForAll @IntRange(min = 1, max = 900) int count,
            @ForAll @DoubleRange(max = 1) double fraction,
            @ForAll long seed) {
        double[] values = new SplittableRandom(seed)
                .ints(count, -6, 200)
                .mapToDouble(i -> Math.pow(i, 5))
                .toArray();
        double[] sorted = Arrays.stream(values).sorted().toArray();
        assertThat(Order.quantileOfUnsorted(values, fraction)).isEqualTo(Order.quantile(sorted, fraction));
    }
}
