package org.virial.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.internal.Text;
import org.virial.internal.spectrum.Channels;
import org.virial.internal.spectrum.LineProfile;

/** The mean spectrum of a cloud alone: that inside its boundary, less its envelope's. Velocities are in km/s, and arrays are copies. */
public final class OwnSpectrum {
    private final double[] velocity;
    private final double[] values;
    private final Channels window;
    private final double centre;
    private final double variance;
    private final double varianceError;

    OwnSpectrum(double[] velocity, LineProfile line, double toRestFrame) {
        this.velocity = velocity;
        values = line.level();
        window = line.window();
        int below = Math.max(0, Math.min(velocity.length - 2, (int) line.centroid()));
        double step = velocity[below + 1] - velocity[below];
        centre = velocity[below] + step * (line.centroid() - below);
        double square = (toRestFrame * step) * (toRestFrame * step);
        variance = square * line.variance();
        varianceError = square * line.varianceError();
    }

    /** The velocities of the channels in and beside the line. */
    public double[] velocity() {
        return velocity.clone();
    }

    /** The spectrum in those channels, in the cube's unit and less a baseline. */
    public double[] values() {
        return values.clone();
    }

    /** The same, but NaN in the channels that were not taken as the cloud's line. */
    public double[] used() {
        return IntStream.range(0, values.length)
                .mapToDouble(channel -> window.contains(channel) ? values[channel] : Double.NaN)
                .toArray();
    }

    /** The line's mean velocity. */
    public double centre() {
        return centre;
    }

    /** The line's variance in the source's rest frame, with no thermal or channel correction, in km² s⁻². */
    public double variance() {
        return variance;
    }

    /** Its 1σ error from the cube's noise. */
    public double varianceError() {
        return varianceError;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OwnSpectrum that
                && Arrays.equals(velocity, that.velocity)
                && Arrays.equals(values, that.values)
                && window.equals(that.window);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return "OwnSpectrum: a line at " + Text.number(centre) + " km/s, of dispersion "
                + Text.number(Math.sqrt(variance)) + " km/s";
    }
}
