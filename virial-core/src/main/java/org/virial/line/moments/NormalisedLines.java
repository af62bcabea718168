package org.virial.line.moments;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.virial.numeric.Order;

/**
 * A cloud's spectra, each scaled to an integral of about 1, as a centroid and a variance for each pixel, in channels.
 *
 * <p>Dividing by a noisy integral biases the moments. So a faint spectrum is divided by its column, scaled to the line in
 * the smallest square around it that is bright enough. Its centroid is its own rough one, corrected by that square's moments, and all faint spectra share the
 * one variance with which the maps add up to the weighted sum of the spectra.
 */
public final class NormalisedLines {
    /** The integral over its noise at which a variance is biased by −0.5%, and scatters by 20%. */
    private static final double BRIGHT = 25;

    /** Where the column promises a bright line and no more than this shows, there is no line data. */
    private static final double DETECTED = 5;

    /** A faint spectrum with this many times the usual noise would add nothing else. */
    private static final double TOO_NOISY = 8;

    private final WindowSums sums;
    private final int width;

    /** What each spectrum is divided by; NaN where there is no line data. */
    private final double[] norm;

    private final double[] centroid;
    private final boolean[] bright;

    public NormalisedLines(WindowSums sums, double[] column, int width) {
        this.sums = sums;
        this.width = width;
        norm = new double[column.length];
        centroid = new double[column.length];
        bright = new boolean[column.length];
        double usual = Order.medianOfFinite(IntStream.range(0, column.length)
                .mapToDouble(i -> sums.variance[i] + 0 * sums.integral[i])
                .toArray());
        Arrays.setAll(norm, i -> {
            bright[i] = sums.integral[i] > BRIGHT * Math.sqrt(sums.variance[i])
                    && ownVariance(i) > 3 * sums.varianceNoise(i);
            boolean noisy = !bright[i] && usual > 0 && sums.variance[i] > TOO_NOISY * TOO_NOISY * usual;
            return noisy || sums.integral[i] == 0 ? Double.NaN : sums.integral[i];
        });
        Squares squares = new Squares(column, sums.centres.everywhere(norm, width));
        for (int i = 0; i < norm.length; i++) {
            if (bright[i]) {
                centroid[i] = sums.first[i] / norm[i];
            } else if (!Double.isNaN(norm[i])) {
                squares.lendTo(i, column[i]);
            }
        }
    }

    private double ownVariance(int pixel) {
        return sums.second[pixel] / sums.integral[pixel] - Math.pow(sums.first[pixel] / sums.integral[pixel], 2);
    }

    /** Sums over any square of pixels, from tables of running sums. */
    private final class Squares {
        private final int height = norm.length / width;
        private final double[] count = table(i -> 1);
        private final double[] integral = table(i -> sums.integral[i]);

        private final double[] variance = table(i -> sums.variance[i]);
        private final double[] column;
        private final double[] roughCentres;

        /** The first moments about those rough centres. */
        private final double[] first;

        Squares(double[] values, double[] roughCentres) {
            this.roughCentres = roughCentres;
            first = table(i -> sums.first[i] - roughCentres[i] * sums.integral[i]);
            column = table(i -> values[i]);
        }

        private double[] table(IntToDoubleFunction value) {
            double[] table = new double[(width + 1) * (height + 1)];
            for (int i = 0; i < norm.length; i++) {
                int at = (i / width + 1) * (width + 1) + i % width + 1;
                table[at] = (Double.isNaN(norm[i]) ? 0 : value.applyAsDouble(i))
                        + table[at - 1]
                        + table[at - width - 1]
                        - table[at - width - 2];
            }
            return table;
        }

        private double sum(double[] table, int pixel, int reach) {
            int left = Math.max(0, pixel % width - reach);
            int right = Math.min(width, pixel % width + reach + 1);
            int bottom = Math.max(0, pixel / width - reach) * (width + 1);
            int top = Math.min(height, pixel / width + reach + 1) * (width + 1);
            return table[top + right] - table[top + left] - table[bottom + right] + table[bottom + left];
        }

        void lendTo(int pixel, double ownColumn) {
            double perColumn = integral[integral.length - 1] / column[column.length - 1];
            for (int reach = 0; ; reach += 1 + reach / 4) {
                double signal = sum(integral, pixel, reach);
                double noise = Math.sqrt(Math.max(0, sum(variance, pixel, reach))
                        * Math.min(sums.correlation, sum(count, pixel, reach)));
                boolean all = reach >= Math.max(width, height);
                if (!(signal > DETECTED * noise) && (all || perColumn * sum(column, pixel, reach) >= BRIGHT * noise)) {
                    norm[pixel] = Double.NaN;
                    return;
                }
                if (all || signal > BRIGHT * noise) {
                    norm[pixel] = signal * ownColumn / sum(column, pixel, reach);
                    centroid[pixel] = roughCentres[pixel] + sum(first, pixel, reach) / signal;
                    return;
                }
            }
        }
    }

    /** The maps whose means, with these weights, are the moments of the weighted sum of the normalised spectra. */
    public PixelMoments weightedBy(double[] weights) {
        IntPredicate measured = i -> !Double.isNaN(norm[i]);
        IntPredicate faint = i -> measured.test(i) && !bright[i];
        ToDoubleBiFunction<IntPredicate, IntToDoubleFunction> total = (which, value) -> IntStream.range(0, norm.length)
                .filter(which)
                .mapToDouble(i -> weights[i] * value.applyAsDouble(i))
                .sum();
        double area = total.applyAsDouble(measured, i -> sums.integral[i] / norm[i]);
        double mean = total.applyAsDouble(measured, i -> sums.first[i] / norm[i]) / area;
        double square = total.applyAsDouble(measured, i -> sums.second[i] / norm[i]) / area;
        double all = total.applyAsDouble(measured, i -> 1);
        double ofFaint = total.applyAsDouble(faint, i -> 1);
        double shift = ofFaint > 0 ? (all * mean - total.applyAsDouble(measured, i -> centroid[i])) / ofFaint : 0;
        double[] centres = new double[norm.length];
        Arrays.setAll(centres, i -> bright[i] ? centroid[i] : faint.test(i) ? centroid[i] + shift : Double.NaN);
        // Beside a strong gradient, the small difference of two large moments would be mostly noise.
        double local = sums.followsTheLine
                ? all
                        * total.applyAsDouble(
                                measured,
                                i -> (sums.second[i] - centres[i] * (2 * sums.first[i] - centres[i] * sums.integral[i]))
                                        / norm[i])
                        / area
                : all * square - total.applyAsDouble(measured, i -> centres[i] * centres[i]);
        double left = local - total.applyAsDouble(i -> bright[i], this::ownVariance);
        // Noise must not leave a few faint pixels with a line that is narrower than any. The bright ones make up for
        // it.
        double ofBright = total.applyAsDouble(i -> bright[i], this::ownVariance);
        double least = Math.max(
                1e-6, all > ofFaint ? 0.25 * Math.min(ofBright / (all - ofFaint), (ofBright + left) / all) : 0);
        double shared = ofFaint > 0 ? Math.max(least, left / ofFaint) : least;
        double scale = ofFaint > 0 && ofBright > 0 ? Math.max(1e-6, 1 - (shared * ofFaint - left) / ofBright) : 1;
        double[] variances = new double[norm.length];
        Arrays.setAll(variances, i -> bright[i] ? scale * ownVariance(i) : faint.test(i) ? shared : Double.NaN);
        double noise = Math.sqrt(sums.correlation
                * total.applyAsDouble(measured, i -> weights[i] * sums.variance[i] / (norm[i] * norm[i])));
        return new PixelMoments(
                centres, variances, noise / Math.abs(area) * sums.leverage(mean, Math.max(1, square - mean * mean)));
    }
}
