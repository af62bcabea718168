package org.virial.envelope.nonlocal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.virial.support.Stretches;

/**
 * An approximate inverse of a {@link HalfLaplacian} within a mask, symmetric and positive definite. It serves one caller at a time.
 *
 * <p>The true inverse falls as 1/r, and as the square root of the distance to the rim. Here it is a sum of blurs, each twice as wide
 * as the last and damped by the square root of its share in the mask (after Bramble, Pasciak and Xu 1990). The three constants gave
 * the fewest steps on round, ragged and thin masks. They do not affect the solution.
 */
final class BlurPreconditioner {
    private static final double NEIGHBOUR_SHARE = 0.58;
    private static final double FIRST_BLUR = 0.38;
    private static final double SECOND_BLUR = 0.22;

    /** A coarser grid would be hardly smaller. */
    private static final int COARSEST = 4;

    private final double[] free;
    private final double[] guess;
    private final int width;
    private final double alongX;
    private final double alongY;
    private final Level first;

    /** @param free 1 for each unknown pixel and 0 for the others, in rows of a width */
    BlurPreconditioner(HalfLaplacian operator, double[] free, int width) {
        this.free = free;
        this.width = width;
        guess = new double[free.length];
        alongX = NEIGHBOUR_SHARE * operator.weight(1, 0) / operator.total();
        alongY = NEIGHBOUR_SHARE * operator.weight(0, 1) / operator.total();
        double scale = Math.pow(operator.aspect(), 1.5) * operator.total() / HalfLaplacian.SQUARE.total();
        first = new Level(free, width, scale * FIRST_BLUR, scale * SECOND_BLUR);
    }

    /** The residual must be zero outside the mask. The next call overwrites the result. */
    double[] estimate(double[] residual) {
        first.blur(residual);
        Stretches.run(free.length / width, width, (start, end) -> {
            for (int y = start; y < end; y++) {
                spreadRow(residual, y * width);
                first.addTo(guess, y, free);
            }
        });
        return guess;
    }

    private void spreadRow(double[] residual, int start) {
        double[] own = guess;
        double left = 0;
        for (int i = start, up = width, end = start + up; i < end; i++) {
            double beside = left + (i + 1 < end ? residual[i + 1] : 0);
            double across = (i >= up ? residual[i - up] : 0) + (i + up < own.length ? residual[i + up] : 0);
            left = residual[i];
            own[i] = left + alongX * beside + alongY * across;
        }
    }

    /** A grid of half the resolution. Its cell j shares in the finer cells 2j − 2 to 2j + 1, by ¼, ¾, ¾ and ¼. */
    private static final class Level {
        private final int fineWidth;
        private final int fineHeight;
        private final int width;
        private final int height;
        private final double weight;
        private final double[] damping;
        private final double[] values;
        private final @Nullable Level coarser;

        Level(double[] fineShares, int fineWidth, double weight, double nextWeight) {
            this.fineWidth = fineWidth;
            this.weight = weight;
            fineHeight = fineShares.length / fineWidth;
            width = (fineWidth + 3) / 2;
            height = (fineHeight + 3) / 2;
            values = new double[width * height];
            damping = new double[values.length];
            Arrays.fill(damping, 0.25);
            gather(fineShares);
            coarser = Math.max(width, height) > COARSEST ? new Level(values, width, nextWeight, nextWeight / 2) : null;
            for (int i = 0; i < values.length; i++) {
                damping[i] = Math.sqrt(values[i]);
            }
        }

        /** Leaves in {@link #values} what this level and the coarser ones make of the finer values. */
        void blur(double[] fine) {
            gather(fine);
            if (coarser != null) {
                coarser.blur(values);
            }
            for (int y = 0; y < height; y++) {
                for (int i = y * width, end = i + width; i < end; i++) {
                    values[i] *= coarser == null ? weight * damping[i] : weight;
                }
                if (coarser != null) {
                    coarser.addTo(values, y, damping);
                }
            }
        }

        private void gather(double[] fine) {
            Stretches.run(height, 4 * width, (start, end) -> {
                double[] sums = new double[2 * width + 2];
                for (int y = start; y < end; y++) {
                    Arrays.fill(sums, 0);
                    for (int row = Math.max(0, 2 * y - 2); row < Math.min(fineHeight, 2 * y + 2); row++) {
                        addRow(fine, row, row == 2 * y - 1 || row == 2 * y ? 0.75 : 0.25, sums);
                    }
                    for (int i = y * width, x = 0; x < 2 * width; i++, x += 2) {
                        values[i] = damping[i] * (0.25 * (sums[x] + sums[x + 3]) + 0.75 * (sums[x + 1] + sums[x + 2]));
                    }
                }
            });
        }

        private void addRow(double[] fine, int row, double share, double[] sums) {
            for (int i = row * fineWidth, end = i + fineWidth, x = 2; i < end; i++, x++) {
                sums[x] += share * fine[i];
            }
        }

        /** Adds this level to a row of the finer grid, and then damps that row. */
        void addTo(double[] fine, int y, double[] fineDamping) {
            double[] own = values;
            int near = (y / 2 + y % 2) * width;
            int far = (y / 2 + 1 - y % 2) * width;
            double before = 0.75 * own[near] + 0.25 * own[far];
            for (int i = y * fineWidth, end = i + fineWidth, x = 1; i < end; i += 2, x++) {
                double after = 0.75 * own[near + x] + 0.25 * own[far + x];
                fine[i] = fineDamping[i] * (fine[i] + 0.75 * before + 0.25 * after);
                if (i + 1 < end) {
                    fine[i + 1] = fineDamping[i + 1] * (fine[i + 1] + 0.25 * before + 0.75 * after);
                }
                before = after;
            }
        }
    }
}
