package org.virial.numeric.fft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.numeric.Sums;

class ConvolutionTest {
    private static final KernelSpectrum.Kernel KERNEL = (x, y, z) -> 1.0 / (1 + x + 2 * y * y);

    private static KernelSpectrum isolated(int width, int height, int threads) {
        return new KernelSpectrum(KernelSpectrum.Padding.ofPeriod(2 * width - 2, 2 * height - 2), KERNEL, threads);
    }

    private static double direct(double[] values, int width, int x, int y) {
        return IntStream.range(0, values.length)
                .mapToDouble(j -> values[j] * KERNEL.at(Math.abs(x - j % width), Math.abs(y - j / width), 0))
                .sum();
    }

    @Property(seed = "1", tries = 80)
    void aSheetIsTheDirectSumInEachCall(
            @ForAll @IntRange(min = 1, max = 42) int width,
            @ForAll @IntRange(min = 1, max = 26) int height,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        KernelSpectrum kernel = isolated(width, height, 1);
        for (int call = 0; call < 2; call++) {
            double[] values = random.doubles((long) width * height, -1, 2).toArray();
            double[] part = Convolution.apply(kernel, values, width, height, 1, 1);
            assertThat(part)
                    .containsExactly(
                            IntStream.range(0, part.length)
                                    .mapToDouble(i -> direct(values, width, i % width, i / width))
                                    .toArray(),
                            within(1e-11));
        }
    }

    @ParameterizedTest
    @CsvSource({"403,230", "811,45", "37,620"})
    void aLargeSheetIsTheDirectSumOnAnyThreads(int width, int height) {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = random.doubles((long) width * height).toArray();
        double[] result = Convolution.apply(isolated(width, height, 1), values, width, height, 1, 1);
        IntStream.concat(IntStream.of(0, width - 1, values.length - 1), random.ints(12, 0, values.length))
                .forEach(i ->
                        assertThat(result[i]).isCloseTo(direct(values, width, i % width, i / width), within(1e-9)));

        KernelSpectrum used = isolated(width, height, 3);
        Convolution.apply(used, random.doubles(values.length, 0, 1e9).toArray(), width, height, 1, 3);
        assertThat(Convolution.apply(used, values, width, height, 1, 3)).isEqualTo(result);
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

    @ParameterizedTest
    @CsvSource({"1,1,1", "5,1,1", "1,7,1", "23,19,1", "50,3,1", "4,5,6", "1,1,3", "21,2,19"})
    void convolutionEqualsTheDirectSum(int nx, int ny, int nz) {
        double[] values = new SplittableRandom(1).doubles((long) nx * ny * nz).toArray();
        KernelSpectrum.Kernel kernel = (x, y, z) -> 1.0 / (1 + x + 2 * y * y + 3 * z);
        double[] result = Convolution.apply(
                new KernelSpectrum(KernelSpectrum.Padding.of(nx, ny, nz), kernel, 2), values, nx, ny, nz, 2);
        for (int i = 0; i < values.length; i++) {
            double sum = 0;
            for (int j = 0; j < values.length; j++) {
                sum += values[j]
                        * kernel.at(
                                Math.abs(i % nx - j % nx),
                                Math.abs(i / nx % ny - j / nx % ny),
                                Math.abs(i / (nx * ny) - j / (nx * ny)));
            }
            assertThat(result[i]).isCloseTo(sum, within(1e-11));
        }
    }
    /** A spectrum here takes 72 bytes. */
    @ParameterizedTest
    @CsvSource({"1000000000, 300", "10000, 10"})
    void theCacheForgetsItsOldestSpectraAndSoonerInASmallHeap(long heapBytes, int others) {
        SpectrumCache cache = new SpectrumCache(heapBytes);
        KernelSpectrum.Padding padding = KernelSpectrum.Padding.of(2, 2, 1);
        IntFunction<KernelSpectrum> get =
                aspect -> cache.get(padding, aspect, () -> new KernelSpectrum(padding, (x, y, z) -> 1, 1));
        KernelSpectrum first = get.apply(0);
        assertThat(get.apply(0)).isSameAs(first);
        assertThat(IntStream.rangeClosed(1, others).mapToObj(get)).doesNotContain(first);
        assertThat(get.apply(0)).isNotSameAs(first);
    }
}
