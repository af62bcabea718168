package org.virial.estimator;

import org.virial.map.Map2D;

/** The sum over all pairs of pixels, one by one. Quicker than a transform for a small cloud. */
final class DirectPairSum {
    /** Pixels of a row are taken four at a time, so three zeros follow each row. */
    private static final int PADDING = 3;

    private final double[] values;
    private final int stride;

    /** For each row, the first column that has mass and the one after the last. */
    private final int[] firsts;

    private final int[] ends;

    /** The kernel along one row, which has no offset in x at {@code stride - 1}. */
    private final double[] weights;

    private DirectPairSum(Map2D cloud) {
        int width = cloud.grid().width();
        stride = width + PADDING;
        firsts = new int[cloud.grid().height()];
        ends = new int[firsts.length];
        values = new double[stride * firsts.length];
        weights = new double[stride + width - 1];
        for (int y = 0; y < firsts.length; y++) {
            cloud.copyRow(cloud.grid().box().y() + y, values, y * stride);
            for (int x = 0; x < width; x++) {
                if (values[y * stride + x] != 0) {
                    firsts[y] = ends[y] == 0 ? x : firsts[y];
                    ends[y] = x + 1;
                }
            }
        }
    }

    static double of(PixelPairKernel kernel, Map2D cloud) {
        DirectPairSum pairs = new DirectPairSum(cloud);
        int height = pairs.firsts.length;
        double total = 0;
        for (int offsetY = 0; offsetY < height; offsetY++) {
            pairs.weigh(kernel, offsetY);
            for (int y = offsetY; y < height; y++) {
                total += (offsetY == 0 ? 1 : 2) * pairs.between(y - offsetY, y);
            }
        }
        return total;
    }

    private void weigh(PixelPairKernel kernel, int offsetY) {
        for (int offsetX = 0; offsetX < stride - PADDING; offsetX++) {
            double weight = kernel.at(offsetX, offsetY);
            weights[stride - 1 + offsetX] = weight;
            weights[stride - 1 - offsetX] = weight;
        }
    }

    /** Each weight serves four pixels of the first row in turn, and so is fetched once for them. */
    private double between(int row, int other) {
        double[] mass = values;
        double[] kernel = weights;
        int start = other * stride + firsts[other];
        int end = other * stride + ends[other];
        double sum = 0;
        for (int x = firsts[row]; x < ends[row]; x += PADDING + 1) {
            int own = row * stride + x;
            double first = mass[own];
            double second = mass[own + 1];
            double third = mass[own + 2];
            double fourth = mass[own + 3];
            int at = stride - 1 + firsts[other] - x;
            double toSecond = kernel[at - 1];
            double toThird = kernel[at - 2];
            double toFourth = kernel[at - 3];
            for (int i = start; i < end; i++, at++) {
                double toFirst = kernel[at];
                sum += mass[i] * ((first * toFirst + second * toSecond) + (third * toThird + fourth * toFourth));
                toFourth = toThird;
                toThird = toSecond;
                toSecond = toFirst;
            }
        }
        return sum;
    }
}
