package org.virial.line.moments;

import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.MapKind;
import org.virial.numeric.Order;
import org.virial.support.Plausible;
import org.virial.unit.Length;

/** Refuses a cube whose moments cannot be in km/s, as a wrong unit of its axis gives them. */
public final class PlausibleMoments {
    private PlausibleMoments() {}

    /** A line is no narrower than its channels make it. */
    public static void require(
            String label, double[] velocity, double[] dispersion, double channelWidth, Length distance) {
        double width = Math.max(Order.medianOfFinite(dispersion), channelWidth / Math.sqrt(12));
        MapKind.DISPERSION
                .implausibility(width)
                .filter(problem ->
                        !Plausible.isWidthInAGalaxy(width, distance.inParsecs() > Plausible.OUTSIDE_THE_GALAXY))
                .map(problem -> "dispersions " + problem)
                .or(() -> Plausible.velocity(Order.medianOfFinite(velocity), 0, distance.inParsecs())
                        .map(problem -> "centroids " + problem))
                .ifPresent(problem -> {
                    throw VirialException.of(
                            label + " is implausible: its " + problem + ". State the true unit of its axis",
                            Remedy.SPECTRAL_UNIT,
                            ", or allow the values if they are right",
                            Remedy.ALLOW_IMPLAUSIBLE,
                            ".");
                });
    }
}
