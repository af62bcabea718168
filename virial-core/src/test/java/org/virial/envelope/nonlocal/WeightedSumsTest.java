package org.virial.envelope.nonlocal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.map.PixelBox;
import org.virial.numeric.fft.SpectrumCache;

class WeightedSumsTest {
    /** The first two boxes are summed whole, and the others in part on the coarse grid. */
    @ParameterizedTest
    @CsvSource({
        "90, 70, 20, 30, 25, 11, 1, 1e-11",
        "60, 50, 0, 0, 60, 50, 0.4, 1e-11",
        "700, 601, 330, 260, 41, 50, 1, 1e-7",
        "601, 700, 3, 640, 41, 60, 1, 1e-7",
        "900, 420, 400, 200, 30, 21, 2, 1e-7",
        "420, 1000, 200, 500, 30, 21, 0.5, 1e-7",
        "600, 600, 0, 0, 600, 600, 1, 1e-7"
    })
    void theSumsAreTheDirectOnes(
            int width, int height, int x, int y, int across, int up, double aspect, double tolerance) {
        PixelBox box = new PixelBox(-7, 1000, width, height);
        PixelBox wanted = new PixelBox(box.x() + x, box.y() + y, across, up);
        SplittableRandom random = new SplittableRandom(1);
        double[] values = IntStream.range(0, width * height)
                .mapToDouble(i -> random.nextDouble() + Math.sin(i % width / 40.0))
                .toArray();
        HalfLaplacian operator = HalfLaplacian.of(aspect);
        double[] sums = new WeightedSums(operator, box, wanted, new SpectrumCache()).apply(values);
        IntStream.concat(IntStream.of(0, across - 1, sums.length - 1), random.ints(4, 0, sums.length))
                .forEach(i -> {
                    double direct = IntStream.range(0, values.length)
                            .mapToDouble(j -> values[j]
                                    * operator.weight(
                                            Math.abs(x + i % across - j % width), Math.abs(y + i / across - j / width)))
                            .sum();
                    assertThat(sums[i]).isCloseTo(direct, within(tolerance));
                });
        double[] sources = random.doubles(sums.length).toArray();
        double[] spread = new WeightedSums(operator, box, wanted, new SpectrumCache()).spread(sources);
        IntStream.concat(IntStream.of(0, y * width + x, spread.length - 1), random.ints(4, 0, spread.length))
                .forEach(j -> {
                    double direct = IntStream.range(0, sources.length)
                            .mapToDouble(i -> sources[i]
                                    * operator.weight(
                                            Math.abs(x + i % across - j % width), Math.abs(y + i / across - j / width)))
                            .sum();
                    assertThat(spread[j]).isCloseTo(direct, within(tolerance));
                });
    }

    @Test
    void theNonlocalWeightsAreThePublishedLatticeSums() {
        // -zeta(1/2) beta(1/2), and 4 zeta(3/2) beta(3/2) plus four times that.
        assertThat(HalfLaplacian.of(1).extraX()).isCloseTo(0.975066, within(1e-6));
        assertThat(HalfLaplacian.of(1).total()).isCloseTo(12.933887, within(5e-6));
        HalfLaplacian tall = HalfLaplacian.of(2);
        HalfLaplacian wide = HalfLaplacian.of(0.5);
        assertThat(8 * tall.total()).isCloseTo(wide.total(), withinPercentage(1e-3));
        assertThat(8 * tall.weight(0, 1)).isCloseTo(wide.weight(1, 0), withinPercentage(1e-3));
        assertThat(tall.weight(3, 2)).isEqualTo(1 / 125.0);
        assertThat(tall.weight(0, 0)).isZero();
    }
}
