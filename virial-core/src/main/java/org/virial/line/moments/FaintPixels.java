package org.virial.line.moments;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The pixels of a set of voxels whose own moments the noise would rule: a sum near zero gives any centre and any width. They
 * share the moments of their joint spectrum, which keeps the sums over the whole cloud. Negative values show the noise, so
 * voxels that were chosen above a level have no such pixels.
 */
final class FaintPixels {
    /** The largest error of a pixel's own variance, and of the shared one, as fractions of the cloud's variance. */
    private static final double MOST_OWN_ERROR = 0.3;

    private static final double MOST_SHARED_ERROR = 0.05;

    final BitSet shared = new BitSet();

    /** The error of the cloud's variance, as a fraction of it. */
    final double error;

    /** The values are spectra of {@code depth} channels, with zero at others' voxels; the sums are about their middle. */
    FaintPixels(double[] values, int depth, double[][] sums) {
        double noise = Math.sqrt(Arrays.stream(values)
                .filter(value -> value < 0)
                .map(value -> value * value)
                .average()
                .orElse(0));
        if (noise == 0) {
            error = 0;
            return;
        }
        double[] total = Arrays.stream(sums)
                .mapToDouble(
                        power -> Arrays.stream(power).filter(Double::isFinite).sum())
                .toArray();
        double mean = total[1] / total[0];
        double variance = Math.max(0, total[2] / total[0] - mean * mean) + 1.0 / 12;
        double[] squares = new double[sums[0].length];
        for (int i = 0; i < values.length; i++) {
            double offset = i % depth - (depth - 1) / 2.0 - mean;
            squares[i / depth] +=
                    Math.abs(values[i]) > 0 ? Math.pow(noise * (offset * offset / variance - 1), 2) + noise * noise : 0;
        }
        error = Math.sqrt(Arrays.stream(squares).sum()) / Math.abs(total[0]);
        IntToDoubleFunction strength =
                pixel -> sums[0][pixel] * sums[2][pixel] < (1 - 1e-9) * sums[1][pixel] * sums[1][pixel]
                        ? 0
                        : sums[0][pixel] / Math.sqrt(squares[pixel]);
        double sum = 0;
        double square = 0;
        for (int pixel : IntStream.range(0, squares.length)
                .filter(i -> squares[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(strength::applyAsDouble))
                .toList()) {
            if (MOST_OWN_ERROR * strength.applyAsDouble(pixel) >= 1 && MOST_SHARED_ERROR * sum >= Math.sqrt(square)) {
                break;
            }
            shared.set(pixel);
            sum += sums[0][pixel];
            square += squares[pixel];
        }
    }

    /** One power's sums, with the joint one at each of these pixels. */
    double[] pooled(double[] sums) {
        double joint = shared.stream().mapToDouble(pixel -> sums[pixel]).sum();
        return IntStream.range(0, sums.length)
                .mapToDouble(pixel -> shared.get(pixel) ? joint : sums[pixel])
                .toArray();
    }
}
