package org.virial.internal;

import java.util.SplittableRandom;

/** Gaussian noise of unit variance, a row at a time: white noise seen through a Gaussian of given widths in pixels. */
public final class Noise {
    private static final int BITS = 12;

    /** Equally likely values of a Gaussian, out to 3.7σ. One random number picks five of them, in less time than Java draws one. */
    private static final double[] DEVIATES = quantiles(1 << BITS);

    private final SplittableRandom random;
    private final double[] alongX;
    private final double[] alongY;
    private final double[] white;
    private final double[][] shifted;
    private final double[][] rows;

    public Noise(int width, double sigmaX, double sigmaY, SplittableRandom random) {
        this.random = random;
        alongX = unitPowerGaussian(sigmaX);
        alongY = unitPowerGaussian(sigmaY);
        white = new double[(width + alongX.length + 3) / 5 * 5];
        shifted = new double[alongX.length][width];
        rows = new double[alongY.length][width];
        for (int y = 1; y < rows.length; y++) {
            advance();
        }
    }

    /** A whole map of it, row-major. */
    public static double[] map(int width, int height, double sigmaX, double sigmaY, SplittableRandom random) {
        Noise noise = new Noise(width, sigmaX, sigmaY, random);
        double[] values = new double[width * height];
        double[] row = new double[width];
        for (int y = 0; y < height; y++) {
            noise.nextRow(row);
            System.arraycopy(row, 0, values, y * width, width);
        }
        return values;
    }

    public void nextRow(double[] row) {
        advance();
        mix(rows, alongY, row);
    }

    private void advance() {
        fillWhite(white, random);
        for (int k = 0; k < shifted.length; k++) {
            System.arraycopy(white, k, shifted[k], 0, shifted[k].length);
        }
        double[] newest = rows[0];
        System.arraycopy(rows, 1, rows, 0, rows.length - 1);
        rows[rows.length - 1] = newest;
        mix(shifted, alongX, newest);
    }

    private static void fillWhite(double[] white, SplittableRandom random) {
        double[] deviates = DEVIATES;
        int mask = (1 << BITS) - 1;
        for (int i = 0; i < white.length; i += 5) {
            long bits = random.nextLong();
            white[i] = deviates[(int) bits & mask];
            white[i + 1] = deviates[(int) (bits >>> BITS) & mask];
            white[i + 2] = deviates[(int) (bits >>> (2 * BITS)) & mask];
            white[i + 3] = deviates[(int) (bits >>> (3 * BITS)) & mask];
            white[i + 4] = deviates[(int) (bits >>> (4 * BITS)) & mask];
        }
    }

    /** Integrates dx/dp = 1/φ(x) outward from the median by Runge and Kutta's rule, and restores the variance that the steps lose. */
    private static double[] quantiles(int count) {
        double[] values = new double[count];
        double x = 0;
        for (int i = count / 2; i < count; i++) {
            double step = Math.sqrt(2 * Math.PI) / count * (i == count / 2 ? 0.5 : 1);
            double first = step * Math.exp(x * x / 2);
            double second = step * Math.exp((x + first / 2) * (x + first / 2) / 2);
            double third = step * Math.exp((x + second / 2) * (x + second / 2) / 2);
            x += (first + 2 * second + 2 * third + step * Math.exp((x + third) * (x + third) / 2)) / 6;
            values[i] = x;
            values[count - 1 - i] = -x;
        }
        return withPower(values, count);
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
        for (int i = -reach; i <= reach; i++) {
            weights[reach + i] = i == 0 ? 1 : Math.exp(-0.5 * (i / sigma) * (i / sigma));
        }
        return withPower(weights, 1);
    }

    private static double[] withPower(double[] values, double power) {
        double scale = Math.sqrt(power / Sums.dot(values, 0, values, 0, values.length));
        for (int i = 0; i < values.length; i++) {
            values[i] *= scale;
        }
        return values;
    }
}
