package org.virial.repair;

import java.util.Arrays;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;
import org.virial.numeric.Sums;

/** The mean of a cloud's spectra, weighted by the column over the square of the noise. It serves to find the line. */
public final class StackedSpectrum {
    /** With fewer spectra, none is taken for a fault in itself. */
    private static final int MANY = 12;

    /** A channel is bad if its negative values are this many times as large as those of its neighbours. */
    private static final double NOISIER = 4;

    /** NaN in the channels that are blank, zero or far noisier than the rest. */
    public final double[] mean;

    /** What the weighting by the column adds to the mean. A line that follows the column shows here, and a baseline does not. */
    public final double[] contrast;

    /** Each pixel's noise, roughly. */
    public final double[] noise;

    /** How many channels share their noise. */
    public final double correlation;

    /** The cube's. */
    public final ChannelSmoothing smoothing;

    /** The noise of the mean if all pixels were independent. A short, smoothed band has too few independent channels to measure it well. */
    public final double leastNoise;

    /** @param column above zero at each pixel of the boundary's box */
    public StackedSpectrum(PreparedSpectra spectra, double[] column, ChannelSmoothing smoothing) {
        this.smoothing = smoothing;
        int channels = spectra.channels;
        mean = new double[channels];
        contrast = new double[channels];
        noise = new double[column.length];
        Arrays.fill(noise, Double.NaN);
        spectra.forEachInParts(() -> (pixel, spectrum) -> noise[pixel] = smoothing.noiseOf(spectrum), part -> {});
        correlation = smoothing.excessOver(channels);
        double usual = Order.medianOfFinite(noise);
        Totals all = new Totals(channels, column, noise, usual);
        spectra.forEachInParts(() -> new Totals(channels, column, noise, usual), all::add);
        leastNoise = smoothing.isFound() ? usual * Math.sqrt(all.squaredWeights) / all.weights : 0;
        double[] around = Channels.runningMedian(all.negative, 15);
        double expected = all.count * usual * usual;
        for (int channel = 0; channel < channels; channel++) {
            boolean noisy = all.count >= MANY
                    && all.negative[channel] > NOISIER * NOISIER * Math.max(around[channel], expected)
                    && usual > 0
                    && Math.min(all.up[channel], all.down[channel]) > NOISIER * expected;
            double largest = all.largest.first[channel];
            boolean lone = all.count >= MANY && Math.abs(largest) > 10 * all.largest.second[channel];
            double excess = (all.weighted[channel] - (lone ? largest : 0)) / all.weights;
            boolean bad = !all.live[channel] || noisy;
            contrast[channel] = bad ? Double.NaN : lone ? 0 : excess - all.plain[channel] / all.plainWeights;
            mean[channel] = bad ? Double.NaN : excess + all.offset / all.weights;
        }
    }

    /** Sums over spectra, by channel, of their excess over their usual level. */
    private static final class Totals implements PreparedSpectra.Action {
        private final double[] column;
        private final double[] noise;
        private final double usualNoise;
        private final double[] weighted;
        private final double[] plain;
        private final double[] negative;

        /** The squares of the steps up and down from the mean of a channel's neighbours. Noise has both, and a line mostly one. */
        private final double[] up;

        private final double[] down;
        private final ChannelExtremes largest;
        private final boolean[] live;
        private double weights;
        private double squaredWeights;
        private double plainWeights;
        private double offset;
        private int count;

        Totals(int channels, double[] column, double[] noise, double usualNoise) {
            this.column = column;
            this.noise = noise;
            this.usualNoise = usualNoise;
            weighted = new double[channels];
            plain = new double[channels];
            negative = new double[channels];
            up = new double[channels];
            down = new double[channels];
            largest = new ChannelExtremes(channels);
            live = new boolean[channels];
        }

        @Override
        public void at(int pixel, double[] spectrum) {
            // No spectrum may outweigh the usual one for being quiet, and noise-free spectra count alike.
            double quietness = noise[pixel] > 1.5 * usualNoise && usualNoise > 0 ? 1.5 * usualNoise / noise[pixel] : 1;
            double plainWeight = quietness * quietness;
            double weight = column[pixel] * plainWeight;
            int valid = 0;
            for (int channel = 0; channel < spectrum.length; channel++) {
                live[channel] |= Math.abs(spectrum[channel]) > 0;
                valid += Double.isNaN(spectrum[channel]) ? 0 : 1;
            }
            // Blanks count as the spectrum's usual level, which is zero if it was blanked outside its line.
            double usual = valid > 0.6 * spectrum.length ? Order.medianOfFinite(spectrum) : 0;
            Channels.bridgeGaps(spectrum);
            addExcess(spectrum, usual, weight, plainWeight);
            addSteps(spectrum, plainWeight);
            weights += weight;
            squaredWeights += weight * weight;
            plainWeights += plainWeight;
            offset += weight * usual;
            count++;
        }

        /** Noise has either sign at random, so the sign is taken by arithmetic: a branch would be mispredicted. */
        private void addExcess(double[] spectrum, double usual, double weight, double plainWeight) {
            double[] second = largest.second;
            for (int channel = 0; channel < spectrum.length; channel++) {
                double excess = spectrum[channel] - usual;
                if (!Double.isNaN(excess)) {
                    double below = 0.5 * (Math.abs(excess) - excess);
                    weighted[channel] += weight * excess;
                    plain[channel] += plainWeight * excess;
                    negative[channel] += plainWeight * below * below;
                    if (Math.abs(weight * excess) > second[channel]) {
                        largest.offer(channel, weight * excess);
                    }
                }
            }
        }

        private void addSteps(double[] spectrum, double plainWeight) {
            for (int channel = 0, last = spectrum.length - 1; channel <= last; channel++) {
                double step = spectrum[channel]
                        - 0.5
                                * (spectrum[channel > 0 ? channel - 1 : 1]
                                        + spectrum[channel < last ? channel + 1 : last - 1]);
                if (!Double.isNaN(step)) {
                    double rise = 0.5 * (Math.abs(step) + step);
                    up[channel] += plainWeight * rise * rise;
                    down[channel] += plainWeight * (rise - step) * (rise - step);
                }
            }
        }

        void add(Totals later) {
            Sums.add(weighted, later.weighted);
            Sums.add(plain, later.plain);
            Sums.add(negative, later.negative);
            Sums.add(up, later.up);
            Sums.add(down, later.down);
            largest.add(later.largest);
            for (int channel = 0; channel < live.length; channel++) {
                live[channel] |= later.live[channel];
            }
            weights += later.weights;
            squaredWeights += later.squaredWeights;
            plainWeights += later.plainWeights;
            offset += later.offset;
            count += later.count;
        }
    }
}
