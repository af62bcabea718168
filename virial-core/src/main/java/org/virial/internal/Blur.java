package org.virial.internal;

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
        double[] mixed = new double[width];
        double[][] shifted = new double[alongX.length][width];
        double[][] rows = new double[alongY.length][width];
        for (int y = 1 - rows.length; y < height; y++) {
            for (int i = 0; i < white.length; i++) {
                white[i] = random.nextGaussian();
            }
            for (int k = 0; k < shifted.length; k++) {
                System.arraycopy(white, k, shifted[k], 0, width);
            }
            double[] newest = rows[0];
            System.arraycopy(rows, 1, rows, 0, rows.length - 1);
            rows[rows.length - 1] = newest;
            mix(shifted, alongX, newest);
            if (y >= 0) {
                mix(rows, alongY, mixed);
                System.arraycopy(mixed, 0, noise, y * width, width);
            }
        }
        return noise;
    }

    /** The sum of rows with symmetric weights. All share one index, which lets Java use vector instructions. */
    private static void mix(double[][] rows, double[] weights, double[] sum) {
        int centre = rows.length / 2;
        double[] middle = rows[centre];
        double most = weights[centre];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = most * middle[i];
        }
        for (int k = 0; k < centre; k += 2) {
            double[] outerLow = rows[k];
            double[] outerHigh = rows[2 * centre - k];
            double[] innerLow = rows[k + 1];
            double[] innerHigh = rows[2 * centre - k - 1];
            double outer = weights[k];
            double inner = k + 1 < centre ? weights[k + 1] : 0;
            for (int i = 0; i < sum.length; i++) {
                sum[i] += outer * (outerLow[i] + outerHigh[i]) + inner * (innerLow[i] + innerHigh[i]);
            }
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
