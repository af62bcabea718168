package org.virial.line.fit;

import java.util.List;
import java.util.stream.Stream;
import org.virial.numeric.Channels;
import org.virial.numeric.LinearFit;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Require;

/**
 * The channels in which one transition is fitted, and what its spectra share.
 *
 * @param middle the radio velocity of the middle of the band in km/s
 * @param step its change for each channel, which may be negative
 * @param bend the term in the square of the channel, which an axis of optical velocity has
 * @param shift what the cube's own axis adds to a velocity, if it is labelled for another hyperfine component
 * @param curves the shapes of which a baseline is made
 * @param skipped the channels that hold another transition
 */
public record FitBand(
        HyperfinePattern pattern,
        int channels,
        double middle,
        double step,
        double bend,
        double shift,
        BandNoise noise,
        List<double[]> curves,
        List<Channels> skipped) {

    static final int FEWEST_CHANNELS = 8;

    /** In km/s. In a wide band, what is broader than this and than a sixteenth of the band is more likely the baseline. */
    private static final double USUAL_WIDEST = 8;

    public static FitBand of(HyperfinePattern pattern, int channels, VelocityAxis axis, double shift) {
        Require.count("The number of channels to fit", channels, FEWEST_CHANNELS, Integer.MAX_VALUE);
        double half = (channels - 1) / 2.0;
        double step = (axis.at(channels - 1) - axis.at(0)) / (channels - 1);
        Require.positive("The channel width in km/s", Math.abs(step));
        double bend = ((axis.at(0) + axis.at(channels - 1)) / 2 - axis.at(half)) / (half * half);
        return new FitBand(pattern, channels, axis.at(half), step, bend, shift, BandNoise.WHITE, List.of(), List.of())
                .with(BandNoise.WHITE);
    }

    FitBand with(BandNoise other) {
        Channels all = new Channels(0, channels - 1);
        List<double[]> shapes = Stream.concat(
                        LinearFit.curve(0, all).stream().limit(2),
                        other.ripples().stream()
                                .flatMap(rate ->
                                        LinearFit.curve(rate, all).stream().skip(2)))
                .map(term -> all.stream().mapToDouble(term).toArray())
                .toList();
        return new FitBand(pattern, channels, middle, step, bend, shift, other, shapes, skipped);
    }

    FitBand with(HyperfinePattern other) {
        return new FitBand(other, channels, middle, step, bend, shift, noise, curves, skipped);
    }

    FitBand skipping(List<Channels> others) {
        return new FitBand(pattern, channels, middle, step, bend, shift, noise, curves, others);
    }

    /** This band, if its axis reads too high by some km/s. */
    FitBand lessBy(double offset) {
        return new FitBand(pattern, channels, middle - offset, step, bend, shift, noise, curves, skipped);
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

    /** What the channels and their smoothing add to a line's variance, in channels². */
    public double blur() {
        return 1.0 / 12 + noise.smoothing();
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

    boolean masked() {
        return noise.mask() != BandNoise.Mask.NONE;
    }

    /** The channels do not tell a narrower line from this one. */
    double narrowest() {
        return width() / 6;
    }

    /** A wider line leaves no channels for the baseline. */
    double widest() {
        double span = width() * channels;
        return pattern.size() == 1 ? span / 6 : Math.max(span / 16, Math.min(span / 6, USUAL_WIDEST));
    }
}
