package org.virial.envelope.abel;

import java.util.Arrays;
import org.virial.numeric.RankBins;

/** Turns a region's pixels into one profile Σ(R), by sorting them and integrating dR = −d ln Σ / |∇ ln Σ| from the peak. */
public final class EffectiveRadius {
    /** Near the peak the smoothing window shrinks to this fraction of the rank, or it would reach past the list's start. */
    private static final double WINDOW_PER_RANK = 0.1;

    /** Neighbours in the sorted list are first pooled into bins of this fraction of the window. */
    private static final double BIN_PER_WINDOW = 0.5;

    /** A slope too weak to measure is taken as one e-fold in this many times the region's radius. */
    private static final double LONGEST_SCALE = 30;

    private static final int SUMMIT_PIXELS = 12;

    private static final int STEPS_PER_SIGMA = 256;

    /** A Gaussian, out to beyond any bin of a window. Linear between its steps, it is good to 2e-6. */
    private static final double[] BELL = bell(6 * STEPS_PER_SIGMA);

    /** Rising from zero, in pc. */
    public final double[] radius;

    /** Falling from the peak. */
    public final double[] column;

    /** @param offset what is added to each level, so that all lie above zero */
    public EffectiveRadius(RegionSlopes region, double offset, double windowFraction, double pixelArea) {
        int count = region.size;
        double widest = windowFraction * count;
        int[] edges = binEdges(count, widest);
        int bins = edges.length - 1;
        int[] binOf = RankBins.of(region.levels, offset, edges);
        double[] sums = new double[bins];
        // The first node is the summit, which lies between pixel centres.
        column = new double[bins + 1];
        pool(region.levels, offset, region.steepness, binOf, sums);
        for (int bin = 0; bin < bins; bin++) {
            column[bin + 1] = Math.min(
                    column[bin + 1] / (edges[bin + 1] - edges[bin]), bin == 0 ? Double.MAX_VALUE : column[bin]);
        }
        double weakest = 1 / (LONGEST_SCALE * Math.sqrt(count * pixelArea / Math.PI));
        double[] gradient = new double[bins + 1];

        double[] ranks = new double[edges.length];
        for (int i = 0; i < ranks.length; i++) {
            ranks[i] = edges[i];
        }
        for (int bin = 0; bin < bins; bin++) {
            gradient[bin + 1] = Math.max(weakest, smooth(sums, ranks, bin, widest));
        }
        column[0] = column[1] * Math.exp(gradient[1] * distanceToSummit(gradient, pixelArea) / 2);
        radius = new double[bins + 1];
        for (int node = 1; node <= bins; node++) {
            radius[node] = radius[node - 1]
                    + Math.log(column[node - 1] / column[node]) / ((gradient[node - 1] + gradient[node]) / 2);
        }
    }

    private void pool(double[] levels, double offset, double[] steepness, int[] binOf, double[] sums) {
        double[] totals = column;
        for (int i = 0; i < binOf.length; i++) {
            totals[binOf[i] + 1] += levels[i] + offset;
            sums[binOf[i]] += steepness[i] / (levels[i] + offset);
        }
    }

    /** From the highest pixel's centre, taking ln Σ as a parabola over the highest few. At most half a pixel's diagonal. */
    private double distanceToSummit(double[] gradient, double pixelArea) {
        int node = Math.min(SUMMIT_PIXELS, column.length - 1);
        double steepening = gradient[node] * gradient[node] - gradient[1] * gradient[1];
        double distance = steepening > 0 ? 2 * gradient[1] * Math.log(column[1] / column[node]) / steepening : 0;
        return Math.min(distance, Math.min(Math.sqrt(pixelArea / 2), 1 / gradient[1]));
    }

    private static double window(double rank, double widest) {
        double own = WINDOW_PER_RANK * rank < widest ? WINDOW_PER_RANK * rank : widest;
        return own > 0.5 ? own : 0.5;
    }

    private static int[] binEdges(int count, double widest) {
        int[] edges = new int[256];
        int size = 0;
        for (int rank = 0; rank < count; rank += Math.max(1, (int) (BIN_PER_WINDOW * window(rank, widest)))) {
            edges = size + 1 < edges.length ? edges : Arrays.copyOf(edges, 2 * size);
            edges[size++] = rank;
        }
        edges[size] = count;
        return Arrays.copyOf(edges, size + 1);
    }

    private static double[] bell(int steps) {
        double[] values = new double[steps];
        for (int i = 0; i < steps; i++) {
            values[i] = Math.exp(-0.5 * i * i / (STEPS_PER_SIGMA * STEPS_PER_SIGMA));
        }
        return values;
    }

    /** The Gaussian-weighted mean around a bin, of a quantity that is summed in each bin. */
    private static double smooth(double[] sums, double[] edges, int bin, double widest) {
        double centre = (edges[bin] + edges[bin + 1]) / 2.0;
        double width = window(centre, widest);
        double stepsPerRank = STEPS_PER_SIGMA / width;
        double lowest = centre - 3 * width;
        double highest = centre + 3 * width;
        double[] bell = BELL;
        double total = 0;
        double weights = 0;
        int first = bin;
        while (first > 0 && edges[first] > lowest) {
            first--;
        }

        for (int other = first; other < sums.length && edges[other] < highest; other++) {
            double steps = stepsPerRank * Math.abs(0.5 * (edges[other] + edges[other + 1]) - centre);
            int below = (int) steps;
            double weight = bell[below] + (steps - below) * (bell[below + 1] - bell[below]);
            total += weight * sums[other];
            weights += weight * (edges[other + 1] - edges[other]);
        }
        return total / weights;
    }
}
