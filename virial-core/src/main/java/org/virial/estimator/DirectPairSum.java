package org.virial.estimator;

import org.virial.internal.Sums;

/** The sum over all pairs of pixels, one by one. Quicker than a transform for a small cloud. */
final class DirectPairSum {
    private DirectPairSum() {}

    static double of(PixelPairKernel kernel, double[] values, int width) {
        int height = values.length / width;
        double[] weights = new double[2 * width - 1];
        double total = 0;
        for (int offsetY = 0; offsetY < height; offsetY++) {
            for (int offsetX = 0; offsetX < width; offsetX++) {
                weights[width - 1 + offsetX] = kernel.at(offsetX, offsetY);
                weights[width - 1 - offsetX] = weights[width - 1 + offsetX];
            }
            double sum = 0;
            for (int i = 0; i < (height - offsetY) * width; i++) {
                if (values[i] != 0) {
                    int x = i % width;
                    sum += values[i] * Sums.dot(values, i - x + offsetY * width, weights, width - 1 - x, width);
                }
            }
            total += offsetY == 0 ? sum : 2 * sum;
        }
        return total;
    }
}
