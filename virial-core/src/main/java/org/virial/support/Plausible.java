package org.virial.support;

import java.util.Optional;

/**
 * The ranges outside which values cannot be what their unit says. They are wide: they catch mix-ups, not odd clouds. Each
 * method completes "its values" with what is wrong, if anything is.
 */
public final class Plausible {
    /** In pc. */
    public static final double OUTSIDE_THE_GALAXY = 2e5;

    private Plausible() {}

    /** Whether a dispersion in km/s is too wide for a cloud, but usual in a beam that takes in much of a galaxy. */
    public static boolean isWidthInAGalaxy(double dispersion, boolean galactic) {
        return galactic && dispersion > 1 && dispersion < 400;
    }

    /** For a column in H₂ cm⁻². */
    public static Optional<String> column(double median, double peak) {
        return peak < 1e18
                ? Optional.of("peak at " + Text.number(peak) + " H2/cm2")
                : median(median, Double.NEGATIVE_INFINITY, 3e24, "H2/cm2");
    }

    /** For velocities in km/s, at a distance in pc. Beyond the Galaxy, peculiar motions and the Hubble flow add to them. */
    public static Optional<String> velocity(double median, double interquartile, double distance) {
        boolean outside = distance > OUTSIDE_THE_GALAXY;
        // The distance is the angular-size distance, which falls behind the redshift and never passes 1.8 Gpc.
        double most = distance > 5e8 ? Double.POSITIVE_INFINITY : outside ? 4000 + 1e-4 * distance : 2000;
        return median(median, -most, most, "km/s")
                .or(() -> interquartile > (outside ? 800 : 150)
                        ? Optional.of("spread over " + Text.number(interquartile) + " km/s")
                        : Optional.empty());
    }

    public static Optional<String> median(double median, double least, double most, String unit) {
        return median < least || median > most
                ? Optional.of("have a median of " + Text.number(median) + " " + unit)
                : Optional.empty();
    }
}
