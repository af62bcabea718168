package org.virial.numeric;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * A run of a spectrum's channels, and what a spectrum holds in it. Blanks count as zero.
 *
 * @param last included
 */
public record Channels(int first, int last) {
    /** A longer gap is not bridged. */
    private static final int LONGEST_GAP = 4;

    /** A blank channel is interpolated from channels that are at most this far from it. */
    public static final int BRIDGED_FROM = LONGEST_GAP + 1;

    public static final int SHORT_BAND = 64;
    private static final double[] SECOND = {1, -2, 1};
    private static final double[] SIXTH = {1, -6, 15, -20, 15, -6, 1};

    /** The channels whose velocities lie in a range, of which there must be two. */
    public static Channels between(int channels, IntToDoubleFunction velocity, double lowest, double highest) {
        int[] held = IntStream.range(0, channels)
                .filter(channel ->
                        velocity.applyAsDouble(channel) >= lowest && velocity.applyAsDouble(channel) <= highest)
                .toArray();
        if (held.length < 2) {
            throw new VirialException("The cube spans " + Text.number(velocity.applyAsDouble(0)) + " to "
                    + Text.number(velocity.applyAsDouble(channels - 1))
                    + " km/s, and the velocity range " + Text.number(lowest) + " to " + Text.number(highest)
                    + " km/s holds " + held.length
                    + " of its channels. Give a range that holds the line.");
        }
        return new Channels(held[0], held[held.length - 1]);
    }

    public int count() {
        return last - first + 1;
    }

    public double middle() {
        return (first + last) / 2.0;
    }

    public boolean contains(int channel) {
        return channel >= first && channel <= last;
    }

    public IntStream stream() {
        return IntStream.rangeClosed(first, last);
    }

    public Channels union(Channels other) {
        return new Channels(Math.min(first, other.first), Math.max(last, other.last));
    }

    public Channels grow(int margin) {
        return new Channels(first - margin, last + margin);
    }

    /** The part within other channels, whose count is under 1 if there is none. */
    public Channels within(Channels other) {
        return new Channels(Math.max(first, other.first), Math.min(last, other.last));
    }

    public double sum(double[] spectrum) {
        return moment(spectrum, 0, 0);
    }

    /** The sum of the values times a power, up to 2, of their distance from a channel. */
    public double moment(double[] spectrum, double about, int power) {
        double sum = 0;
        for (int channel = first; channel <= last; channel++) {
            double factor = power == 0 ? 1 : power == 1 ? channel - about : (channel - about) * (channel - about);
            sum += Double.isNaN(spectrum[channel]) ? 0 : factor * spectrum[channel];
        }
        return sum;
    }

    public double centroid(double[] spectrum) {
        return first + moment(spectrum, first, 1) / sum(spectrum);
    }

    public double dispersion(double[] spectrum) {
        double variance = moment(spectrum, centroid(spectrum), 2) / sum(spectrum);
        return variance > 0 ? Math.sqrt(variance) : 0;
    }

    /** The first channel with the highest value. */
    public int peak(double[] spectrum) {
        int peak = first;
        for (int channel = first; channel <= last; channel++) {
            peak = spectrum[channel] > spectrum[peak] || Double.isNaN(spectrum[peak]) ? channel : peak;
        }
        return peak;
    }

    /** The channels of this run that connect to {@code seed} above a level. */
    public Channels above(double[] spectrum, int seed, double level) {
        int low = seed;
        int high = seed;
        while (low > first && spectrum[low - 1] > level) {
            low--;
        }
        while (high < last && spectrum[high + 1] > level) {
            high++;
        }
        return new Channels(low, high);
    }

    /** Interpolates the short gaps of a spectrum, in place. */
    public static void bridgeGaps(double[] spectrum) {
        int blank = 0;
        while (blank < spectrum.length && !Double.isNaN(spectrum[blank])) {
            blank++;
        }
        for (int channel = blank, before = blank - 1; channel < spectrum.length; channel++) {
            if (!Double.isNaN(spectrum[channel])) {
                int steps = channel - before;
                for (int gap = 1; before >= 0 && gap < steps && steps <= LONGEST_GAP + 1; gap++) {
                    spectrum[before + gap] = spectrum[before] + (spectrum[channel] - spectrum[before]) * gap / steps;
                }
                before = channel;
            }
        }
    }

    /**
     * A spectrum's noise, from second differences between channels {@code lag} apart, which a baseline hardly changes. A line
     * that fills a short band would pass for noise, so there the sixth differences set a bound.
     */
    public static double noise(double[] spectrum, int lag) {
        double noise = scatterOfDifferences(spectrum, lag, SECOND);
        // Hanning smoothing makes the sixth differences five times too small.
        return isShort(spectrum) ? Math.min(noise, 6 * scatterOfDifferences(spectrum, 1, SIXTH)) : noise;
    }

    public static double noise(double[] spectrum) {
        return noise(spectrum, 2);
    }

    /** Whether so few channels have data that a line may fill most of them. */
    public static boolean isShort(double[] spectrum) {
        int live = 0;
        for (int channel = 0; channel < spectrum.length && live < SHORT_BAND; channel++) {
            live += Double.isNaN(spectrum[channel]) ? 0 : 1;
        }
        return live < SHORT_BAND;
    }

    private static double scatterOfDifferences(double[] spectrum, int lag, double[] weights) {
        int step = Math.max(1, spectrum.length / 400);
        double[] differences = new double[Math.max(0, (spectrum.length - lag * (weights.length - 1)) / step)];
        double power = 0;
        for (int k = 0; k < weights.length; k++) {
            power += weights[k] * weights[k];
            for (int i = 0; i < differences.length; i++) {
                differences[i] += weights[k] * spectrum[i * step + k * lag];
            }
        }
        double noise = Order.scatter(differences, 0) / Math.sqrt(power);
        return noise > 0 ? noise : 0;
    }

    /** The median of the finite values within {@code reach} of each channel. At the ends the window shifts inward. */
    public static double[] runningMedian(double[] spectrum, int reach) {
        int length = Math.min(spectrum.length, 2 * reach + 1);
        int step = Math.max(1, reach / 16);
        double[] medians = new double[spectrum.length];
        for (int channel = 0; channel < spectrum.length; channel++) {
            int start = Math.max(0, Math.min(spectrum.length - length, channel - reach));
            medians[channel] = channel % step == 0
                    ? Order.medianOfFinite(Arrays.copyOfRange(spectrum, start, start + length))
                    : medians[channel - 1];
        }
        return medians;
    }
}
