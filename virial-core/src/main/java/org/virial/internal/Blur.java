package org.virial.internal;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Smoothing of flat arrays. */
public final class Blur {
    private Blur() {}

    /**
     * A quick bell-shaped smoothing of the given width in pixels: two passes of a running mean along each axis, which
     * skips blanks. The window narrows toward the array's edge, to stay centred, so a tilt passes unchanged.
     */
    public static double[] approximate(double[] values, int width, double sigmaX, double sigmaY) {
        int height = values.length / width;
        double[] result = values.clone();
        boolean blanks = false;
        for (int i = 0; i < values.length && !blanks; i++) {
            blanks = Double.isNaN(values[i]);
        }
        RunningMean alongX = new RunningMean(width, 1, reach(sigmaX), blanks);
        RunningMean alongY = new RunningMean(height, width, reach(sigmaY), blanks);
        for (int pass = 0; pass < 2; pass++) {
            Parallel.checkInterrupt();
            for (int y = 0; y < height; y++) {
                alongX.applyAlong(result, y * width);
            }
            alongY.applyAcross(result);
        }
        return result;
    }

    /** Two running means over 2n + 1 pixels have a variance of 2n(n + 1)/3. */
    private static int reach(double sigma) {
        return (int) Math.round(Math.sqrt(0.25 + 1.5 * sigma * sigma) - 0.5);
    }

    /** Gaussian noise of unit variance: white noise seen through a Gaussian of the given widths in pixels. */
    public static double[] correlatedNoise(
            int width, int height, double sigmaX, double sigmaY, SplittableRandom random) {
        double[] alongX = unitPowerGaussian(sigmaX);
        double[] alongY = unitPowerGaussian(sigmaY);
        double[] noise = new double[width * height];
        double[] white = new double[width + alongX.length - 1];
        // Loops over arrays that share one index are the ones that Java vectorises.
        double[] shifted = new double[width];
        double[][] rows = new double[alongY.length][width];
        for (int source = 0; source < height + alongY.length - 1; source++) {
            for (int i = 0; i < white.length; i++) {
                white[i] = random.nextGaussian();
            }
            double[] row = rows[source % rows.length];
            Arrays.fill(row, 0);
            for (int k = 0; k < alongX.length; k++) {
                System.arraycopy(white, k, shifted, 0, width);
                addScaled(shifted, alongX[k], row);
            }
            int y = source - alongY.length + 1;
            if (y >= 0) {
                Arrays.fill(shifted, 0);
                for (int k = 0; k < alongY.length; k++) {
                    addScaled(rows[(y + k) % rows.length], alongY[k], shifted);
                }
                System.arraycopy(shifted, 0, noise, y * width, width);
            }
        }
        return noise;
    }

    private static void addScaled(double[] from, double weight, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += weight * from[i];
        }
    }

    private static double[] unitPowerGaussian(double sigma) {
        int reach = (int) Math.ceil(3 * sigma);
        double[] weights = new double[2 * reach + 1];
        double power = 0;
        for (int i = -reach; i <= reach; i++) {
            weights[reach + i] = i == 0 ? 1 : Math.exp(-0.5 * (i / sigma) * (i / sigma));
            power += weights[reach + i] * weights[reach + i];
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= Math.sqrt(power);
        }
        return weights;
    }
}
