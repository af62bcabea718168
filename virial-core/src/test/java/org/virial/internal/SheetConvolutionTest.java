package org.virial.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SheetConvolutionTest {
    private static final KernelSpectrum.Kernel KERNEL = (x, y, z) -> 1.0 / (1 + x + 2 * y * y);

    private static SheetConvolution isolated(int width, int height, int threads) {
        return new SheetConvolution(
                new KernelSpectrum(SheetConvolution.period(2 * width - 2, 2 * height - 2), KERNEL, threads),
                width,
                height,
                threads);
    }

    private static double direct(double[] values, int width, int x, int y) {
        return IntStream.range(0, values.length)
                .mapToDouble(j -> values[j] * KERNEL.at(Math.abs(x - j % width), Math.abs(y - j / width), 0))
                .sum();
    }

    @Property(seed = "1", tries = 80)
    void anyPartOfTheResultIsTheDirectSum(
            @ForAll @IntRange(min = 1, max = 42) int width,
            @ForAll @IntRange(min = 1, max = 26) int height,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SheetConvolution convolution = isolated(width, height, 1);
        for (int call = 0; call < 2; call++) {
            double[] values = random.doubles((long) width * height, -1, 2).toArray();
            int x = random.nextInt(width);
            int y = random.nextInt(height);
            int across = 1 + random.nextInt(width - x);
            double[] part = new double[across * (1 + random.nextInt(height - y))];
            convolution.apply(values, x, y, across, part);
            assertThat(part)
                    .containsExactly(
                            IntStream.range(0, part.length)
                                    .mapToDouble(i -> direct(values, width, x + i % across, y + i / across))
                                    .toArray(),
                            within(1e-11));
        }
    }

    @ParameterizedTest
    @CsvSource({"403,230", "811,45", "37,620"})
    void aSheetOfSeveralBundlesIsTheDirectSumOnAnyThreads(int width, int height) {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = random.doubles((long) width * height).toArray();
        double[] result = new double[values.length];
        isolated(width, height, 1).apply(values, result);
        IntStream.concat(IntStream.of(0, width - 1, values.length - 1), random.ints(12, 0, values.length))
                .forEach(i ->
                        assertThat(result[i]).isCloseTo(direct(values, width, i % width, i / width), within(1e-9)));

        SheetConvolution used = isolated(width, height, 3);
        used.apply(random.doubles(values.length, 0, 1e9).toArray(), new double[values.length]);
        used.apply(values, values);
        assertThat(values).isEqualTo(result);
    }

    @Property(seed = "1", tries = 40)
    void theCoarseAxisKeepsAQuinticAndGatheringIsItsAdjoint(
            @ForAll @IntRange(min = 1, max = 150) int pixels, @ForAll long seed) {
        CoarseAxis axis = new CoarseAxis(pixels);
        IntToDoubleFunction atNode = node -> Math.pow(1 + CoarseAxis.STEP * (node - (axis.nodes - 1) / 2.0) / 50, 5);
        double[] nodes = IntStream.range(0, axis.nodes).mapToDouble(atNode).toArray();
        double[] expected = IntStream.range(0, pixels)
                .mapToDouble(x -> Math.pow(1 + (x - (pixels - 1) / 2.0) / 50, 5))
                .toArray();
        double[] found = new double[pixels];
        axis.scatter(nodes, 0, found, 1);
        assertThat(found).containsExactly(expected, within(1e-11));

        double[] values = new SplittableRandom(seed).doubles(pixels).toArray();
        assertThat(Sums.dot(axis.gather(values, 1), 0, nodes, 0, nodes.length))
                .isCloseTo(Sums.dot(values, 0, expected, 0, pixels), within(1e-9));
    }
}
