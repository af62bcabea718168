package org.virial.envelope.nonlocal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.map.PixelBox;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.numeric.solve.ConjugateGradient;

class BlurPreconditionerTest {
    private final SplittableRandom random = new SplittableRandom(1);

    /** Conjugate gradients converge only with such a guide. */
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "1, 30, 1", "30, 1, 4", "2, 3, 0.25", "37, 24, 1", "64, 9, 2", "500, 451, 1"})
    void itIsSymmetricAndPositive(int width, int height, double aspect) {
        double[] free = raggedEllipse(width, height);
        BlurPreconditioner pyramid = new BlurPreconditioner(HalfLaplacian.of(aspect), free, width);
        double[] a = noiseWithin(free);
        double[] b = noiseWithin(free);
        double[] ofA = pyramid.estimate(a).clone();
        double[] ofB = pyramid.estimate(b);
        assertThat(dot(a, ofB)).isCloseTo(dot(b, ofA), within(1e-12 * dot(a, ofA)));
        assertThat(dot(a, ofA)).isPositive();
        assertThat(IntStream.range(0, free.length).filter(i -> free[i] == 0 && ofA[i] != 0))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "12, 9, 1, 12",
        "90, 70, 1, 12",
        "300, 260, 1, 12",
        "300, 12, 1, 12",
        "90, 70, 4, 30",
        "90, 70, 0.25, 30"
    })
    void aSolveTakesFewStepsAtAnySize(int width, int height, double aspect, int most) {
        HalfLaplacian operator = HalfLaplacian.of(aspect);
        PixelBox box = new PixelBox(0, 0, width, height);
        WeightedSums sums = new WeightedSums(operator, box, box, new SpectrumCache());
        double[] free = raggedEllipse(width, height);
        AtomicInteger steps = new AtomicInteger();
        new ConjugateGradient("The test", 1e-10, 1000)
                .solve(
                        vector -> {
                            steps.incrementAndGet();
                            double[] image = sums.apply(vector);
                            Arrays.setAll(image, i -> free[i] * (operator.total() * vector[i] - image[i]));
                            return image;
                        },
                        new BlurPreconditioner(operator, free, width)::estimate,
                        noiseWithin(free));
        assertThat(steps).hasValueBetween(1, most);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "1, 17, 1", "31, 26, 1", "31, 26, 0.25", "40, 5, 3"})
    void theSolutionSatisfiesTheDirectSums(int width, int height, double aspect) {
        HalfLaplacian operator = HalfLaplacian.of(aspect);
        double[] free = raggedEllipse(width, height);
        double[] rightSide = noiseWithin(free);
        double[] solution =
                operator.solve(free, rightSide, new PixelBox(0, 0, width, height), new SpectrumCache(), Aperture.EXACT);
        IntStream.range(0, free.length).forEach(i -> {
            double others = IntStream.range(0, free.length)
                    .mapToDouble(j -> solution[j]
                            * operator.weight(Math.abs(i % width - j % width), Math.abs(i / width - j / width)))
                    .sum();
            assertThat(free[i] == 1 ? operator.total() * solution[i] - others : solution[i])
                    .isCloseTo(rightSide[i], within(1e-8));
        });
    }

    private double[] raggedEllipse(int width, int height) {
        return IntStream.range(0, width * height)
                .mapToDouble(i ->
                        Math.hypot((i % width + 0.5) / width - 0.5, (Math.floorDiv(i, width) + 0.5) / height - 0.5)
                                        < 0.45 + 0.02 * random.nextDouble()
                                ? 1
                                : 0)
                .toArray();
    }

    private double[] noiseWithin(double[] free) {
        return Arrays.stream(free)
                .map(own -> own * (0.3 + random.nextGaussian()))
                .toArray();
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
