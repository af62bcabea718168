package org.virial.numeric.fft;

import org.virial.numeric.Sums;
import org.virial.support.Parallel;

/**
 * Nodes at every eighth pixel of an axis, with Lagrange's interpolation from the six nearest. They lie symmetrically about the
 * axis's middle, so a flipped map gives the same result.
 */
public final class CoarseAxis {
    public static final int STEP = 8;
    private static final int REACH = 3;
    private static final int ROWS_PER_TASK = 32;

    public final int nodes;
    private final int pixels;

    /** The pixel at which the weights of node 0 start. Each next node's start a step further. */
    private final int origin;

    private final double[] weights = new double[2 * REACH * STEP];

    /** The same weights for a pixel at each place within a step, by rising node. */
    private final double[][] byPlace = new double[STEP][2 * REACH];

    public CoarseAxis(int pixels) {
        this.pixels = pixels;
        int eachSide = pixels / 2 / STEP + REACH;
        nodes = 2 * eachSide + 1;
        origin = pixels / 2 - (eachSide + REACH) * STEP;
        for (int i = 0; i < weights.length; i++) {
            double offset = (i + (pixels % 2 == 0 ? 0.5 : 0)) / STEP - REACH;
            int below = i / STEP - REACH;
            weights[i] = 1;
            for (int other = below - REACH + 1; other <= below + REACH; other++) {
                weights[i] *= other == 0 ? 1 : (other - offset) / other;
            }
            byPlace[i % STEP][2 * REACH - 1 - i / STEP] = weights[i];
        }
    }

    /** Shares out each row's values among the nodes. The result is transposed: it has a row for each node. */
    public double[] gather(double[] values, int threads) {
        int rows = values.length / pixels;
        double[] sums = new double[nodes * rows];
        Parallel.run((rows + ROWS_PER_TASK - 1) / ROWS_PER_TASK, threads, () -> task -> {
            for (int row = task * ROWS_PER_TASK; row < Math.min(rows, (task + 1) * ROWS_PER_TASK); row++) {
                gatherRow(values, row, rows, sums);
            }
        });
        return sums;
    }

    private void gatherRow(double[] values, int row, int rows, double[] sums) {
        for (int node = 0, start = origin; node < nodes; node++, start += STEP) {
            int first = Math.max(0, start);
            int count = Math.min(pixels, start + weights.length) - first;
            sums[node * rows + row] =
                    count > 0 ? Sums.dot(values, row * pixels + first, weights, first - start, count) : 0;
        }
    }

    /**
     * The adjoint: interpolates each row of values at the nodes, and adds the result, transposed, to {@code target}. That has a row
     * for each pixel from {@code first} on.
     */
    public void scatter(double[] values, int first, double[] target, int threads) {
        int rows = values.length / nodes;
        int count = target.length / rows;
        Parallel.run((count + ROWS_PER_TASK - 1) / ROWS_PER_TASK, threads, () -> task -> {
            for (int i = task * ROWS_PER_TASK; i < Math.min(count, (task + 1) * ROWS_PER_TASK); i++) {
                scatterTo(values, first + i, target, i * rows, rows);
            }
        });
    }

    private void scatterTo(double[] values, int pixel, double[] target, int start, int rows) {
        double[] own = byPlace[(pixel - origin) % STEP];
        double a = own[0];
        double b = own[1];
        double c = own[2];
        double d = own[3];
        double e = own[4];
        double f = own[5];
        for (int i = start, at = (pixel - origin) / STEP - (2 * REACH - 1), next = nodes;
                i < start + rows;
                i++, at += next) {
            target[i] += (a * values[at] + b * values[at + 1] + c * values[at + 2])
                    + (d * values[at + 3] + e * values[at + 4] + f * values[at + 5]);
        }
    }
}
