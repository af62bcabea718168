package org.virial.numeric;

import java.util.SplittableRandom;

/** Gaussian noise of unit variance, a row at a time: white noise seen through a Gaussian of given widths in pixels. */
public final class CorrelatedNoise {

    private final SplittableRandom random;
    private final Taps alongX;
    private final Taps alongY;
    private final double[] white;

    /** The rows of nodes around the next row of pixels, already smoothed along x. */
    private final double[][] rows;

    /** The places between nodes of the first column, and of the next row. They start at random, so that no pixel is special. */
    private final int firstPlace;

    private int place;

    /**
     * The weights of the nearest white nodes along one axis, in fours. A wide Gaussian needs no node at every pixel. Each pixel
     * still has unit variance, and over many draws the covariance of any two is that of dense nodes.
     */
    private static final class Taps {
        private static final double NARROWEST_SPARSE = 1.25;
        private static final double STEP_IN_SIGMAS = 1.25;
        private static final double REACH_IN_SIGMAS = 3.3;

        /** From node to node, in pixels. */
        final int step;

        final int count;

        /** For a pixel at each place between two nodes. */
        final double[][] weights;

        Taps(double sigma) {
            step = sigma < NARROWEST_SPARSE ? 1 : Math.max(2, (int) (STEP_IN_SIGMAS * sigma));
            // Sparse nodes lie between pixels, so that no pixel stands out by lying on one.
            double offset = step == 1 ? 0 : 0.5;
            count = 4 * Math.max(1, (int) Math.ceil((REACH_IN_SIGMAS * sigma - offset) / (2 * step)));
            weights = new double[step][count];
            for (int place = 0; place < step; place++) {
                for (int tap = 0, node = 1 - count / 2; tap < count; tap++, node++) {
                    double distance = place + offset - step * node;
                    weights[place][tap] = distance == 0 ? 1 : Math.exp(-0.5 * (distance / sigma) * (distance / sigma));
                }
                Sums.scale(weights[place], 1 / Math.sqrt(Sums.dot(weights[place], 0, weights[place], 0, count)));
            }
        }
    }

    public CorrelatedNoise(int width, double sigmaX, double sigmaY, SplittableRandom random) {
        this.random = random;
        alongX = new Taps(sigmaX);
        alongY = sigmaY == sigmaX ? alongX : new Taps(sigmaY);
        firstPlace = alongX.step == 1 ? 0 : random.nextInt(alongX.step);
        place = alongY.step == 1 ? 0 : random.nextInt(alongY.step);
        white = new double[(firstPlace + width - 1) / alongX.step + alongX.count];
        rows = new double[alongY.count][width];
        for (int y = place == 0 ? 1 : 0; y < rows.length; y++) {
            advance();
        }
    }

    /** A whole map of it, row-major. */
    public static double[] map(int width, int height, double sigmaX, double sigmaY, SplittableRandom random) {
        CorrelatedNoise noise = new CorrelatedNoise(width, sigmaX, sigmaY, random);
        double[] values = new double[width * height];
        double[] row = new double[width];
        for (int y = 0; y < height; y++) {
            noise.nextRow(row);
            System.arraycopy(row, 0, values, y * width, width);
        }
        return values;
    }

    public void nextRow(double[] row) {
        if (place == 0) {
            advance();
        }
        for (int tap = 0; tap < alongY.count; tap += 4) {
            addAcross(alongY.weights[place], tap, row);
        }
        place = (place + 1) % alongY.step;
    }

    private void advance() {
        for (int i = 0; i < white.length; i++) {
            white[i] = random.nextGaussian();
        }
        double[] newest = rows[0];
        System.arraycopy(rows, 1, rows, 0, rows.length - 1);
        rows[rows.length - 1] = newest;
        for (int first = 0; first < alongX.step; first++) {
            for (int tap = 0; tap < alongX.count; tap += 4) {
                addAlong(first, tap, newest);
            }
        }
    }

    /** Adds four taps to the pixels of a row that have the place of a first one. The first four start the sum. */
    private void addAlong(int first, int tap, double[] row) {
        int step = alongX.step;
        double[] weights = alongX.weights[(firstPlace + first) % step];
        double[] nodes = white;
        double a = weights[tap];
        double b = weights[tap + 1];
        double c = weights[tap + 2];
        double d = weights[tap + 3];
        for (int x = first, node = (firstPlace + first) / step + tap; x < row.length; x += step, node++) {
            double sum = (a * nodes[node] + b * nodes[node + 1]) + (c * nodes[node + 2] + d * nodes[node + 3]);
            row[x] = tap == 0 ? sum : row[x] + sum;
        }
    }

    /** The same across rows. All share one index, which lets Java use vector instructions. */
    private void addAcross(double[] weights, int tap, double[] row) {
        double[] first = rows[tap];
        double[] second = rows[tap + 1];
        double[] third = rows[tap + 2];
        double[] fourth = rows[tap + 3];
        double a = weights[tap];
        double b = weights[tap + 1];
        double c = weights[tap + 2];
        double d = weights[tap + 3];
        for (int x = 0; x < row.length; x++) {
            double sum = (a * first[x] + b * second[x]) + (c * third[x] + d * fourth[x]);
            row[x] = tap == 0 ? sum : row[x] + sum;
        }
    }
}
