package org.virial.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.internal.Baseline;
import org.virial.internal.Channels;
import org.virial.internal.LineWindow;

/** Each spectrum's moments over a window, less its own baseline. They are plain sums, in channels from the window's middle. */
final class LineSums {
    /** By pixel of the boundary's box; the integral is NaN where there is no spectrum. */
    final double[] integral;

    final double[] first;
    final double[] second;

    /** The variance of the integral, from the noise. */
    final double[] variance;

    /** For a spectrum that is blank or zero beside its line, its lowest value there over its peak. */
    final double[] cutOff;

    /** How many pixels share their noise, as those of one beam do. */
    final double correlation;

    private final Channels window;
    private final LineWindow line;
    private final double[] summedResiduals;
    private double summedVariance;

    /** @param bad the channels to bridge or to leave out */
    LineSums(CloudSpectra spectra, LineWindow line, Channels window, int[] bad, double[] roughNoise) {
        this.line = line;
        this.window = window;
        integral = new double[roughNoise.length];
        Arrays.fill(integral, Double.NaN);
        cutOff = integral.clone();
        first = new double[integral.length];
        second = new double[integral.length];
        variance = new double[integral.length];
        summedResiduals = new double[line.flanks.length];
        spectra.forEach((pixel, spectrum) -> {
            for (int channel : bad) {
                spectrum[channel] = Double.NaN;
            }
            add(pixel, spectrum, roughNoise[pixel]);
        });
        double together =
                Arrays.stream(summedResiduals).map(sum -> sum * sum).average().orElse(0);
        correlation = summedVariance > 0 ? Math.max(1, together / summedVariance) : 1;
    }

    private void add(int pixel, double[] spectrum, double roughNoise) {
        Baseline baseline = new Baseline(spectrum, line.flanks, line.baseline.order());
        boolean fitted = baseline.order() >= 0 && 2 * baseline.count() > line.flanks.length;
        Channels.bridgeGaps(spectrum);
        cutOff[pixel] = cutOff(spectrum);
        double noise = fitted ? baseline.rms() : cutOff[pixel] > 0 || !(line.emission().noise > 0) ? 0 : roughNoise;
        if (fitted) {
            for (int i = 0; i < summedResiduals.length; i++) {
                double residual = spectrum[line.flanks[i]] - baseline.at(line.flanks[i]);
                summedResiduals[i] += Double.isNaN(residual) ? 0 : residual;
            }
            summedVariance += noise * noise;
            for (int channel = window.first(); channel <= window.last(); channel++) {
                spectrum[channel] -= baseline.at(channel);
            }
        }
        integral[pixel] = window.sum(spectrum) == 0 ? Double.NaN : window.sum(spectrum);
        first[pixel] = window.moment(spectrum, window.middle(), 1);
        second[pixel] = window.moment(spectrum, window.middle(), 2);
        variance[pixel] =
                noise * noise * window.count() * (fitted ? 1 + (double) window.count() / baseline.count() : 1);
    }

    /** The noise of a spectrum's second central moment, roughly. */
    double varianceNoise(int pixel) {
        return 0.1 * window.count() * window.count() * Math.sqrt(variance[pixel]) / integral[pixel];
    }

    private double cutOff(double[] spectrum) {
        int peak = window.peak(spectrum);
        Channels run = new Channels(0, spectrum.length - 1).above(spectrum, peak, 0);
        boolean masked = run.first() > 1
                && run.last() < spectrum.length - 2
                && IntStream.of(run.first() - 2, run.first() - 1, run.last() + 1, run.last() + 2)
                        .noneMatch(channel -> Math.abs(spectrum[channel]) > 0);
        return masked && spectrum[peak] > 0
                ? Math.min(spectrum[run.first()], spectrum[run.last()]) / spectrum[peak]
                : 0;
    }
}
