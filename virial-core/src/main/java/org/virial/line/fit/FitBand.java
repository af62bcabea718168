package org.virial.line.fit;

import java.util.Arrays;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Require;

/**
 * The channels in which one transition is fitted, and what all spectra of a cube share.
 *
 * @param middle the radio velocity of the middle of the band in km/s
 * @param step its change for each channel, which may be negative
 * @param bend the term in the square of the channel, which an axis of optical velocity has
 * @param shift what the cube's own axis adds to a velocity, if it is labelled for another hyperfine component
 * @param correlation that of the noise in two channels, by their distance from 1 on
 * @param masked whether the spectra are blank or zero beside their lines
 * @param baselines whether the spectra commonly have a baseline. If not, one is fitted only where it is significant
 * @param offset a level that the spectra share and that is not removed, over their noise; zero if they show none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FitBand(
        HyperfinePattern pattern,
        int channels,
        double middle,
        double step,
        double bend,
        double shift,
        double[] correlation,
        boolean masked,
        boolean baselines,
        double offset) {
    static final int FEWEST_CHANNELS = 8;

    /** In km/s. Even a narrow band may hold a line of this dispersion. */
    private static final double USUAL_WIDEST = 2;

    public static FitBand of(HyperfinePattern pattern, int channels, VelocityAxis axis, double shift) {
        Require.count("The number of channels to fit", channels, FEWEST_CHANNELS, Integer.MAX_VALUE);
        double half = (channels - 1) / 2.0;
        double step = (axis.at(channels - 1) - axis.at(0)) / (channels - 1);
        Require.positive("The channel width in km/s", Math.abs(step));
        return new FitBand(
                pattern,
                channels,
                axis.at(half),
                step,
                ((axis.at(0) + axis.at(channels - 1)) / 2 - axis.at(half)) / (half * half),
                shift,
                new double[0],
                false,
                true,
                0);
    }

    FitBand withNoise(double[] ofNeighbours, boolean isMasked, boolean haveBaselines, double sharedOffset) {
        return new FitBand(
                pattern, channels, middle, step, bend, shift, ofNeighbours, isMasked, haveBaselines, sharedOffset);
    }

    public double velocityAt(double channel) {
        double offset = channel - (channels - 1) / 2.0;
        return middle + offset * (step + bend * offset);
    }

    public double channelAt(double velocity) {
        double offset = (velocity - middle) / step;
        return (channels - 1) / 2.0 + offset * (1 - bend / step * offset);
    }

    public double width() {
        return Math.abs(step);
    }

    /** The least velocity that the observer can have expected of the gas: the band holds it, on this axis or on the cube's own. */
    public double lowest() {
        return middle - width() * channels / 2 + Math.min(0, shift);
    }

    public double highest() {
        return middle + width() * channels / 2 + Math.max(0, shift);
    }

    boolean expects(double velocity) {
        return velocity >= lowest() && velocity <= highest();
    }

    /** F, by which correlation raises the variance of a sum over many channels. */
    public double excess() {
        return Math.max(1, 1 + 2 * Arrays.stream(correlation).sum());
    }

    /** A channel alone gives a line this dispersion. */
    double narrowest() {
        return width() / Math.sqrt(12);
    }

    /** A wider line could not be told from the baseline. */
    double widest() {
        double span = width() * channels;
        return pattern.size() == 1 ? span / 6 : Math.max(span / 16, Math.min(span / 6, USUAL_WIDEST));
    }
}
