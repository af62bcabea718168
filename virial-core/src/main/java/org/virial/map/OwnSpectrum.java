package org.virial.map;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.virial.support.Text;

/** The mean spectrum of a cloud alone: that inside its boundary, less its envelope's. Velocities are in km/s, and arrays are copies. */
public final class OwnSpectrum {
    private final double[] velocity;
    private final double[] values;
    private final double[] used;
    private final double centre;
    private final double variance;
    private final double varianceError;

    /** @param used the values of the channels that were taken as the cloud's line, and NaN in the others */
    public OwnSpectrum(
            double[] velocity, double[] values, double[] used, double centre, double variance, double varianceError) {
        this.velocity = velocity.clone();
        this.values = values.clone();
        this.used = used.clone();
        this.centre = centre;
        this.variance = variance;
        this.varianceError = varianceError;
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
        return used.clone();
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
                && Arrays.equals(used, that.used);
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
