package org.virial.line.moments;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.CorrelatedNoise;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;
import org.virial.numeric.Sums;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.PreparedSpectra;

/** A cube's own noise inside one boundary: its size in each spectrum, and how far it is correlated across channels and pixels. */
public final class CubeNoise {
    private static final int SAMPLED = 200;
    private static final int SMOOTHED = 5;
    private static final int FEWEST_QUIET = 16;

    private final int columns;
    private final int rows;

    /** For each pixel of the box, the lower triangle that turns three unit deviates into the noise of its three sums. */
    private final double[][] factors;

    /** In pixels, of the Gaussian that gives white noise this correlation. */
    private final double width;

    private final double usual;

    /** @param covariance for a pixel and its spectrum, that of its three sums for a noise of 1: see {@link #covariance} */
    public CubeNoise(
            PreparedSpectra spectra, ChannelSmoothing smoothing, BiFunction<Integer, double[], double[]> covariance) {
        columns = spectra.width;
        rows = spectra.height;
        double[] noise = new double[columns * rows];
        Arrays.fill(noise, Double.NaN);
        factors = new double[noise.length][6];
        Map<Integer, double[]> sampled = new HashMap<>();

        spectra.forEach((pixel, whole) -> {
            // Zeros are a signal mask's, and no measurement.
            double[] spectrum = smoothing.isFound()
                    ? ChannelSmoothing.withoutLines(whole)
                    : withoutLines(Arrays.stream(whole)
                            .map(value -> value == 0 ? Double.NaN : value)
                            .toArray());
            noise[pixel] = smoothing.isFound()
                    ? smoothing.noiseOf(whole)
                    : Channels.noise(spectrum, Channels.isShort(spectrum) ? 2 : 4);
            factors[pixel] =
                    Double.isNaN(noise[pixel]) ? factors[pixel] : factor(covariance.apply(pixel, whole), noise[pixel]);
            if (sampled.size() < SAMPLED) {
                sampled.put(pixel, spectrum.clone());
            }
        });

        width = widthOf(sampled);

        usual = Order.medianOfFinite(IntStream.range(0, noise.length)
                .mapToDouble(pixel -> factors[pixel][0] + 0 * noise[pixel])
                .toArray());
    }

    /** Blanks the emission, whose curvature would pass for noise, unless it leaves too little. */
    private static double[] withoutLines(double[] spectrum) {
        double limit = Order.medianOfFinite(spectrum) + 2 * Channels.noise(spectrum);
        double[] quiet = spectrum.clone();
        for (int first = 0; first + SMOOTHED <= spectrum.length; first++) {
            if (Arrays.stream(spectrum, first, first + SMOOTHED).sum() > SMOOTHED * limit) {
                Arrays.fill(quiet, first, first + SMOOTHED, Double.NaN);
            }
        }
        return Arrays.stream(quiet).filter(Double::isFinite).count() < FEWEST_QUIET ? spectrum : quiet;
    }

    /** From how often the fourth differences of neighbouring spectra have one sign, which the line hardly changes. */
    private double widthOf(Map<Integer, double[]> sampled) {
        long pairs = 0;
        long alike = 0;
        for (Map.Entry<Integer, double[]> entry : sampled.entrySet()) {
            for (int side : new int[] {1, 3}) {
                double[] other = sampled.get(Neighbours.of(entry.getKey(), side, columns, rows));
                for (int channel = 0; other != null && channel + 4 < other.length; channel++) {
                    double product = fourthDifference(entry.getValue(), channel) * fourthDifference(other, channel);
                    pairs += Math.abs(product) > 0 ? 1 : 0;
                    alike += product > 0 ? 1 : 0;
                }
            }
        }
        double correlation = pairs == 0 ? 0 : Math.min(0.995, -Math.cos(Math.PI * (double) alike / (double) pairs));
        return correlation < 0.1 ? 0 : Math.sqrt(-0.25 / Math.log(correlation));
    }

    private static double fourthDifference(double[] values, int first) {
        return values[first]
                - 4 * values[first + 1]
                + 6 * values[first + 2]
                - 4 * values[first + 3]
                + values[first + 4];
    }

    /** Cholesky's factor. With one or two channels the sums are not independent, and its later columns vanish. */
    private static double[] factor(double[] covariance, double noise) {
        double a = Math.sqrt(covariance[0]);
        double b = a > 0 ? covariance[1] / a : 0;
        double c = a > 0 ? covariance[2] / a : 0;
        double d = Math.sqrt(Math.max(0, covariance[3] - b * b));
        double e = d > 1e-4 ? (covariance[4] - b * c) / d : 0;
        double f = Math.sqrt(Math.max(0, covariance[5] - c * c - e * e));
        return new double[] {noise * a, noise * b, noise * c, noise * d, noise * e, noise * f};
    }

    /**
     * One draw of the changes to the three sums in the boundary's box, and then of the first sum over a window around it.
     * Outside the boundary, the noise is the usual one inside.
     *
     * @param origin the index in the window of the box's first pixel
     */
    public double[][] draw(SplittableRandom random, int windowWidth, int windowHeight, int origin) {
        double[] wide = CorrelatedNoise.map(windowWidth, windowHeight, width, width, random);
        double[] second = deviates(random);
        double[] third = deviates(random);
        double[][] changes = {
            new double[second.length],
            new double[second.length],
            new double[second.length],
            Arrays.stream(wide).map(deviate -> usual * deviate).toArray()
        };
        for (int i = 0; i < second.length; i++) {
            int at = origin + i / columns * windowWidth + i % columns;
            double[] factor = factors[i];
            changes[0][i] = factor[0] * wide[at];
            changes[1][i] = factor[1] * wide[at] + factor[3] * second[i];
            changes[2][i] = factor[2] * wide[at] + factor[4] * second[i] + factor[5] * third[i];
            changes[3][at] = factor[0] > 0 ? changes[0][i] : changes[3][at];
        }
        return changes;
    }

    /** A map of unit noise over the boundary's box, with the correlation of this noise. */
    public double[] deviates(SplittableRandom random) {
        return CorrelatedNoise.map(columns, rows, width, width, random);
    }

    /** The covariance of the sums of a spectrum times the powers 0, 1 and 2 of the channel's offset, for a noise of 1. The order is 00, 01, 02,
     * 11, 12, 22.
     *
     * @param baselineChannels how many other channels give the baseline; zero if none is removed
     */
    public static double[] covariance(
            Channels channels,
            double middle,
            IntToDoubleFunction gain,
            int baselineChannels,
            ChannelSmoothing smoothing) {
        double[] places =
                channels.stream().mapToDouble(channel -> channel - middle).toArray();
        double[] gains = channels.stream().mapToDouble(gain).toArray();
        double[] sums = new double[3];
        double[][] products = new double[3][3];
        for (int i = 0; i < places.length; i++) {
            double[] own = {1, places[i], places[i] * places[i]};
            Sums.add(sums, own);
            for (int j = Math.max(0, i - smoothing.reach());
                    j <= Math.min(places.length - 1, i + smoothing.reach());
                    j++) {
                double shared = gains[i] * gains[j] * smoothing.correlationAt(Math.abs(i - j));
                for (int power = 0; power < 3; power++) {
                    products[power][0] += shared * own[power];
                    products[power][1] += shared * own[power] * places[j];
                    products[power][2] += shared * own[power] * places[j] * places[j];
                }
            }
        }
        // The baseline's channels lie in two runs, one on each side.
        double ofBaseline = baselineChannels == 0 ? 0 : smoothing.excessOver(baselineChannels / 2.0) / baselineChannels;
        DoubleBinaryOperator between =
                (a, b) -> products[(int) a][(int) b] + sums[(int) a] * sums[(int) b] * ofBaseline;
        return new double[] {
            between.applyAsDouble(0, 0),
            between.applyAsDouble(0, 1),
            between.applyAsDouble(0, 2),
            between.applyAsDouble(1, 1),
            between.applyAsDouble(1, 2),
            between.applyAsDouble(2, 2)
        };
    }
}
