package org.virial.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.virial.internal.Channels;
import org.virial.internal.Order;

/** The mean of a cloud's spectra, weighted by the column over the square of the noise. It serves to find the line. */
final class Stack {
    /** With fewer spectra, none is taken for a fault in itself. */
    private static final int MANY = 12;

    private static final int SAMPLED = 50;
    private static final double LONGEST = 12;

    /** A channel is bad if its negative values are this many times as large as those of its neighbours. */
    private static final double NOISIER = 4;

    /** NaN in the channels that are blank, zero or far noisier than the rest. */
    final double[] mean;

    /** What the weighting by the column adds to the mean. A line that follows the column shows here, and a baseline does not. */
    final double[] contrast;

    /** Each pixel's noise, roughly. */
    final double[] noise;

    /** How many channels share their noise. */
    final double correlation;

    /** By channel, the squares of the steps up and down from the mean of its neighbours. Noise has both, and a line mostly one. */
    private final double[] up;

    private final double[] down;
    private final double[] plain;
    private final double[] negative;
    private final double[] largest;
    private final double[] second;
    private final boolean[] live;
    private double weights;
    private double plainWeights;
    private double offset;
    private int count;

    /** @param column above zero at each pixel of the boundary's box */
    Stack(CloudSpectra spectra, double[] column) {
        int channels = spectra.channels;
        mean = new double[channels];
        contrast = new double[channels];
        plain = new double[channels];
        negative = new double[channels];
        largest = new double[channels];
        second = new double[channels];
        live = new boolean[channels];
        noise = new double[column.length];
        Arrays.fill(noise, Double.NaN);
        up = new double[channels];
        down = new double[channels];
        List<Double> lengths = new ArrayList<>();
        spectra.forEach((pixel, spectrum) -> {
            noise[pixel] = Channels.noise(spectrum);
            // Smoothing shrinks the differences between neighbours about as much as it lengthens the noise.
            if (lengths.size() < SAMPLED && !Channels.isShort(spectrum)) {
                lengths.add(Channels.noise(spectrum, 4) / Channels.noise(spectrum, 1));
            }
        });
        double length = Order.medianOfFinite(
                lengths.stream().mapToDouble(Double::doubleValue).toArray());
        correlation = length > 1.15 ? Math.min(length, LONGEST) : 1;
        // No spectrum may outweigh the usual one for being quiet, and noise-free spectra count alike.
        double usual = Order.medianOfFinite(noise);
        spectra.forEach((pixel, spectrum) ->
                add(spectrum, column[pixel], noise[pixel] > 1.5 * usual && usual > 0 ? 1.5 * usual / noise[pixel] : 1));
        double[] around = Channels.runningMedian(negative, 15);
        for (int channel = 0; channel < channels; channel++) {
            boolean noisy = count >= MANY
                    && negative[channel] > NOISIER * NOISIER * Math.max(around[channel], count * usual * usual)
                    && usual > 0
                    && Math.min(up[channel], down[channel]) > NOISIER * count * usual * usual;
            boolean lone = count >= MANY && Math.abs(largest[channel]) > 10 * second[channel];
            double excess = (mean[channel] - (lone ? largest[channel] : 0)) / weights;
            contrast[channel] =
                    !live[channel] || noisy ? Double.NaN : lone ? 0 : excess - plain[channel] / plainWeights;
            mean[channel] = !live[channel] || noisy ? Double.NaN : excess + offset / weights;
        }
    }

    private void add(double[] spectrum, double column, double quietness) {
        double plainWeight = quietness * quietness;
        double weight = column * plainWeight;
        int valid = 0;
        for (int channel = 0; channel < spectrum.length; channel++) {
            live[channel] |= Math.abs(spectrum[channel]) > 0;
            valid += Double.isNaN(spectrum[channel]) ? 0 : 1;
        }
        // Blanks count as the spectrum's usual level, which is zero if it was blanked outside its line.
        double usual = valid > 0.6 * spectrum.length ? Order.medianOfFinite(spectrum) : 0;
        Channels.bridgeGaps(spectrum);
        for (int channel = 0; channel < spectrum.length; channel++) {
            double excess = Double.isNaN(spectrum[channel]) ? 0 : spectrum[channel] - usual;
            mean[channel] += weight * excess;
            plain[channel] += plainWeight * excess;
            negative[channel] += excess < 0 ? plainWeight * excess * excess : 0;
            double step = spectrum[channel]
                    - (spectrum[Math.abs(channel - 1)]
                                    + spectrum[channel + 1 < spectrum.length ? channel + 1 : channel - 1])
                            / 2;
            up[channel] += step > 0 ? plainWeight * step * step : 0;
            down[channel] += step < 0 ? plainWeight * step * step : 0;
            double size = Math.abs(weight * excess);
            if (size > second[channel]) {
                second[channel] = Math.min(size, Math.abs(largest[channel]));
                largest[channel] = size > Math.abs(largest[channel]) ? weight * excess : largest[channel];
            }
        }
        weights += weight;
        plainWeights += plainWeight;
        offset += weight * usual;
        count++;
    }
}
