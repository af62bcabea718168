package org.virial.line.moments;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.Spectra;
import org.virial.numeric.Channels;
import org.virial.unit.Unit;

/** The mean spectrum inside a cloud's boundary, and the part of it that gave the cloud's motion. All arrays are copies. */
public final class CloudSpectrum {
    private final double[] velocity;
    private final double[] whole;
    private final double[] used;
    private final Unit unit;
    private final double @Nullable [] fitted;

    private CloudSpectrum(Spectra spectra, double[] whole, double[] used, double @Nullable [] fitted) {
        this.fitted = fitted;
        velocity =
                IntStream.range(0, whole.length).mapToDouble(spectra::velocity).toArray();
        this.whole = whole;
        this.used = used;
        unit = spectra.unit();
    }

    /** That of a cloud, if its line comes from a cube. */
    public static Optional<CloudSpectrum> of(Observation observation, Boundary boundary) {
        return CloudLine.of(observation, boundary).spectrum();
    }

    /** The spectrum of a boundary, of which the voxels above a threshold between two channels were used. */
    static CloudSpectrum above(
            Spectra spectra, Boundary boundary, double threshold, int firstChannel, int lastChannel) {
        double[] whole = new double[spectra.channels()];
        double[] used = new double[whole.length];
        double share = 1.0 / boundary.pixels();
        new PreparedCube(spectra, boundary.box(), Optional.empty(), false)
                .inside(boundary)
                .forEach((pixel, spectrum) -> {
                    for (int channel = 0; channel < whole.length; channel++) {
                        whole[channel] += Double.isNaN(spectrum[channel]) ? 0 : share * spectrum[channel];
                        used[channel] += spectrum[channel] > threshold ? share * spectrum[channel] : 0;
                    }
                });
        Arrays.setAll(used, channel -> channel < firstChannel || channel > lastChannel ? Double.NaN : used[channel]);
        return new CloudSpectrum(spectra, whole, used, null);
    }

    /** The spectrum of a boundary with the mean of its pixels' fits. */
    static CloudSpectrum fitted(Spectra spectra, Boundary boundary, Channels window, double[] model) {
        CloudSpectrum all = above(spectra, boundary, Double.NEGATIVE_INFINITY, window.first(), window.last());
        return new CloudSpectrum(spectra, all.whole, all.used, model);
    }

    /** The mean of the pixels' fitted models with their baselines, if the line was fitted. */
    public Optional<double[]> fitted() {
        return Optional.ofNullable(fitted).map(double[]::clone);
    }

    /** Each channel's velocity in km/s. */
    public double[] velocity() {
        return velocity.clone();
    }

    /** The mean of all spectra, with no baseline removed. */
    public double[] whole() {
        return whole.clone();
    }

    /** The part of that mean that was used; NaN in the channels that were not. */
    public double[] used() {
        return used.clone();
    }

    /** The unit of those two. */
    public Unit unit() {
        return unit;
    }

    @Override
    public String toString() {
        return "CloudSpectrum: " + Arrays.stream(used).filter(Double::isFinite).count() + " of " + whole.length
                + " channels used";
    }
}
