package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;

/**
 * How far a cube's noise is shared by neighbouring channels, as after smoothing or resampling.
 *
 * <p>Second differences between channels k apart have the variance 6σ²(1 − (4ρ(k) − ρ(2k))/3), where ρ is the correlation. A baseline
 * hardly changes them. They level off where ρ ends, which gives σ, and the shorter distances then give ρ. Only for a wide smoothing is a shape assumed.
 */
public final class ChannelSmoothing {

    public static final ChannelSmoothing NONE = new ChannelSmoothing(new double[] {1}, 1);

    /** Chance gives smaller correlations, and at long distances they would weigh much. */
    private static final double LEAST_CORRELATION = 0.05;

    /** These belong to Gaussian smoothings with a σ of 6 and of 1.5 channels. */
    private static final double LEAST_TURN_RATE = 0.065;

    private static final double SMOOTH_TURN_RATE = 0.25;

    private static final int LONGEST = 8;
    private static final int FEWEST_DIFFERENCES = 300;

    /** Under this ratio of the scatters at distances of two channels and of one, the noise is taken as white. */
    private static final double LEAST_RISE = 1.15;

    /** The scatter has levelled off where half as many channels again raise it by less than this factor. */
    private static final double LEVEL = 1.1;

    /** The correlation of two channels, by their distance. */
    private final double[] correlation;

    /** The scatter of second differences at a distance of two channels, over the rms of one channel. */
    private final double scatterAtTwo;

    private ChannelSmoothing(double[] correlation, double scatterAtTwo) {
        this.correlation = correlation;
        this.scatterAtTwo = scatterAtTwo;
    }

    /** From a sample of spectra, whose blanks and zeros are no measurements. It is {@link #NONE} unless they show the smoothing clearly. */
    public static ChannelSmoothing of(List<double[]> sample) {
        // A line only adds to this rise, so most cubes need no closer look.
        if (!(scatter(sample, 2) > LEAST_RISE * scatter(sample, 1))) {
            return NONE;
        }
        List<double[]> quiet =
                sample.stream().map(ChannelSmoothing::withoutLines).toList();
        blankFaintLines(quiet);
        double turnRate = turnRate(quiet);
        if (!(turnRate > LEAST_TURN_RATE)) {
            return NONE;
        }
        if (turnRate < SMOOTH_TURN_RATE) {
            return gaussian(turnRate);
        }
        List<Double> scatters = new ArrayList<>(List.of(0.0));
        IntToDoubleFunction at = lag -> {
            while (scatters.size() <= lag) {
                scatters.add(scatter(quiet, scatters.size()));
            }
            return scatters.get(lag);
        };
        int end = IntStream.rangeClosed(2, LONGEST)
                .filter(lag -> at.applyAsDouble((3 * lag + 1) / 2) < LEVEL * at.applyAsDouble(lag))
                .findFirst()
                .orElse(0);
        if (end == 0 || !(at.applyAsDouble(2) > LEAST_RISE * at.applyAsDouble(1))) {
            return NONE;
        }
        double rms = (at.applyAsDouble(end + 1) + at.applyAsDouble((3 * end + 1) / 2)) / 2;
        double[] correlation = new double[end + 1];
        correlation[0] = 1;
        for (int lag = end; lag > 0; lag--) {
            double twice = 2 * lag <= end ? correlation[2 * lag] : 0;
            double found = (3 * (1 - Math.pow(at.applyAsDouble(lag) / rms, 2)) + twice) / 4;
            correlation[lag] = found > LEAST_CORRELATION ? found : 0;
        }
        for (int lag = 2; lag <= end; lag++) {
            // What is left of the lines adds a tail, which no smoothing has beyond a Gaussian's.
            double most = Math.pow(correlation[1], lag * lag);
            correlation[lag] = most > LEAST_CORRELATION ? Math.min(most, correlation[lag]) : 0;
        }
        return new ChannelSmoothing(correlation, at.applyAsDouble(2) / rms);
    }

    /** The share of the channels at which a spectrum turns up or down. It is 2/3 for white noise, and near zero on the wings of a line with none. */
    private static double turnRate(List<double[]> spectra) {
        long turns = 0;
        long places = 0;
        for (double[] spectrum : spectra) {
            for (int i = 1; i + 1 < spectrum.length; i++) {
                double slopes = (spectrum[i] - spectrum[i - 1]) * (spectrum[i + 1] - spectrum[i]);
                // A line has a peak and no trough, so the troughs count for both.
                turns += slopes < 0 && spectrum[i] < spectrum[i + 1] ? 2 : 0;
                places += Double.isNaN(slopes) ? 0 : 1;
            }
        }
        return places < FEWEST_DIFFERENCES ? Double.NaN : (double) turns / (double) places;
    }

    /** Blanks the zeros, and what stands over four times the noise with its wings. Each round measures the noise on what is left. */
    public static double[] withoutLines(double[] spectrum) {
        double[] quiet = Arrays.stream(spectrum)
                .map(value -> value == 0 ? Double.NaN : value)
                .toArray();
        Channels band = new Channels(0, quiet.length - 1);
        for (int round = 0; round < 3; round++) {
            double level = Order.medianOfFinite(quiet);
            // Emission leaves the lower half of the values alone.
            double noise = Order.scatter(
                    Arrays.stream(quiet).filter(value -> value < level).toArray(), level);
            double[] before = quiet.clone();
            for (int channel = 0; channel < quiet.length; channel++) {
                if (before[channel] > level + 4 * noise) {
                    Channels line = band.above(before, channel, level + noise);
                    Channels wings = line.grow(1 + line.count() / 8).within(band);
                    Arrays.fill(quiet, wings.first(), wings.last() + 1, Double.NaN);
                    channel = line.last();
                }
            }
        }
        return quiet;
    }

    /** Over all spectra together, as the rms that white noise would need to give it. NaN if they hold too few differences. */
    private static double scatter(List<double[]> spectra, int lag) {
        DoubleStream.Builder all = DoubleStream.builder();
        spectra.forEach(spectrum -> forEachDifference(spectrum, lag, Math.max(1, spectrum.length / 48), all));
        double[] differences = all.build().toArray();
        return differences.length < FEWEST_DIFFERENCES ? Double.NaN : Order.scatter(differences, 0) / Math.sqrt(6);
    }

    private static void forEachDifference(double[] spectrum, int lag, int step, DoubleConsumer action) {
        for (int i = lag; i + lag < spectrum.length; i += step) {
            double difference = spectrum[i - lag] - 2 * spectrum[i] + spectrum[i + lag];
            if (Math.abs(difference) > 0) {
                action.accept(difference);
            }
        }
    }

    public boolean isFound() {
        return correlation.length > 1;
    }

    /** The rms noise of one channel of a spectrum that is smoothed so. */
    public double noiseOf(double[] spectrum) {
        if (!isFound()) {
            return Channels.noise(spectrum);
        }
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        forEachDifference(withoutLines(spectrum), 2, 1, difference -> squares.accept(difference * difference));
        return Math.sqrt(squares.getAverage() / 6) / scatterAtTwo;
    }

    /** By what factor the variance of a sum over some channels exceeds that of independent ones. */
    public double excessOver(double channels) {
        return 1
                + 2
                        * IntStream.range(1, correlation.length)
                                .mapToDouble(lag -> correlation[lag] * Math.max(0, 1 - lag / channels))
                                .sum();
    }

    /** What the smoothing adds to a line's variance, in channels². It is half the second moment of the correlation. */
    public double addedVariance() {
        return IntStream.range(1, correlation.length)
                        .mapToDouble(lag -> correlation[lag] * lag * lag)
                        .sum()
                / excessOver(Double.POSITIVE_INFINITY);
    }

    /** The width of a plain channel that would broaden a line as much as these do, in channels. */
    public double channelWidth() {
        return Math.sqrt(1 + 12 * addedVariance());
    }

    /** A line that is too faint to show in one spectrum still raises the median of many. */
    private static void blankFaintLines(List<double[]> spectra) {
        List<double[]> channels = IntStream.range(0, spectra.get(0).length)
                .mapToObj(channel -> spectra.stream()
                        .mapToDouble(spectrum -> spectrum[channel])
                        .toArray())
                .toList();
        double[] medians = channels.stream().mapToDouble(Order::medianOfFinite).toArray();
        double noise = Order.medianOfFinite(IntStream.range(0, medians.length)
                .mapToDouble(channel -> Order.scatter(channels.get(channel), medians[channel]))
                .toArray());
        double level = Order.medianOfFinite(medians);
        for (int channel = 0; channel < medians.length; channel++) {
            if (medians[channel] > level + 0.4 * noise) {
                for (double[] spectrum : spectra) {
                    spectrum[channel] = Double.NaN;
                }
            }
        }
    }

    /** The longest distance at which two channels share noise. */
    public int reach() {
        return correlation.length - 1;
    }

    public double correlationAt(int distance) {
        return distance < correlation.length ? correlation[distance] : 0;
    }

    /** A Gaussian smoothing, from how often the noise turns. It serves for wide smoothings, whose differences level off too slowly for a usual band. */
    private static ChannelSmoothing gaussian(double turnRate) {
        // Two slopes whose correlation is r differ in sign with the probability acos(r)/π, and r is about
        // exp(−3/(4σ²)).
        double variance = 0.75 / -Math.log(Math.cos(Math.PI * turnRate));
        double[] correlation = IntStream.rangeClosed(0, 4 + (int) (4 * Math.sqrt(variance)))
                .mapToDouble(lag -> Math.exp(-0.25 * lag * lag / variance))
                .toArray();
        return new ChannelSmoothing(correlation, Math.sqrt(1 - (4 * correlation[2] - correlation[4]) / 3));
    }
}
