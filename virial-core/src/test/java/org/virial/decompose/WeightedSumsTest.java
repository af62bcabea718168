package org.virial.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.internal.SpectrumCache;
import org.virial.map.PixelBox;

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
    }
}
