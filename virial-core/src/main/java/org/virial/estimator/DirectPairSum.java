package org.virial.estimator;

import org.virial.internal.Sums;

/** The sum over all pairs of pixels, one by one. Quicker than a transform for a small cloud. */
final class DirectPairSum {
    private final double[] values;
    private final int width;

    /** For each row, the first column that has mass and the one after the last. */
    private final int[] firsts;

    private final int[] ends;

    private DirectPairSum(double[] values, int width) {
        this.values = values;
        this.width = width;
        firsts = new int[values.length / width];
        ends = new int[firsts.length];
        for (int y = 0; y < firsts.length; y++) {
            for (int x = 0; x < width; x++) {
                if (values[y * width + x] != 0) {
                    firsts[y] = ends[y] == 0 ? x : firsts[y];
                    ends[y] = x + 1;
                }
            }
        }
    }

    static double of(PixelPairKernel kernel, double[] values, int width) {
        DirectPairSum pairs = new DirectPairSum(values, width);
        int height = values.length / width;
        double[] weights = new double[2 * width - 1];
        double total = 0;
        for (int offsetY = 0; offsetY < height; offsetY++) {
            for (int offsetX = 0; offsetX < width; offsetX++) {
                weights[width - 1 + offsetX] = kernel.at(offsetX, offsetY);
                weights[width - 1 - offsetX] = weights[width - 1 + offsetX];
            }
            for (int y = offsetY; y < height; y++) {
                total += (offsetY == 0 ? 1 : 2) * pairs.between(y - offsetY, y, weights);
            }
        }
        return total;
    }

    private double between(int row, int other, double[] weights) {
        int first = firsts[other];
        int start = other * width + first;
        int count = ends[other] - first;
        double sum = 0;
        for (int x = firsts[row], end = ends[row]; x < end; x++) {
            sum += values[row * width + x] * Sums.dot(values, start, weights, width - 1 - x + first, count);
        }
        return sum;
    }
}
