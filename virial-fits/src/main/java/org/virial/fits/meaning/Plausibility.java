package org.virial.fits.meaning;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.support.Plausible;
import org.virial.support.Text;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Refuses maps whose values cannot be what their unit says. */
public final class Plausibility {

    private static final Message ALLOW =
            Message.of(" allow the values if they are right", Remedy.ALLOW_IMPLAUSIBLE, ".");

    private Plausibility() {}

    /** @param stored the unit of the map's file */
    static void check(MapSample sample, Meaning meaning, Unit stored, Length distance) {
        Optional<String> problem = sample.isEmpty() ? Optional.empty() : meaning.implausibility(sample, distance);
        if (problem.isPresent()) {
            throw VirialException.of(
                    sample.label + " is implausible: read in " + stored + ", its values " + problem.get()
                            + ". Check that it is the right file. ",
                    meaning.otherReading(sample),
                    "State its true unit",
                    meaning.which.unitRemedy(),
                    ", or",
                    ALLOW);
        }
    }

    /** Refuses a cube none of whose channels has a velocity that a cloud at the distance can have. */
    public static void checkBand(String label, DoubleStream velocities, Length distance) {
        double slowest = velocities.map(Math::abs).min().orElse(0);
        if (Plausible.velocity(slowest, 0, distance.inParsecs()).isPresent()) {
            throw VirialException.of(
                    label + " is implausible: all of its channels lie " + Text.number(slowest)
                            + " km/s or more away, far from the rest frequency. That does not fit a distance of "
                            + distance
                            + ". Correct the rest frequency",
                    Remedy.CUBE_REST_FREQUENCY,
                    ", the unit of its axis",
                    Remedy.SPECTRAL_UNIT,
                    " or the distance",
                    Remedy.DISTANCE,
                    ", or",
                    ALLOW);
        }
    }

    /** Both maps are in km/s, so only their values can show that they were given the wrong way round. */
    public static void checkOrder(MapSample velocity, MapSample dispersion) {
        if (!velocity.isEmpty()
                && !dispersion.isEmpty()
                && velocity.quantile(0) > 0
                && velocity.quantile(0.99) > 1.5 * velocity.quantile(0.01)
                && velocity.quantile(0.5) < 1
                && dispersion.quantile(0.01) > 2 * velocity.quantile(0.99)) {
            throw VirialException.of(
                    velocity.label + " has a median of " + Text.number(velocity.quantile(0.5))
                            + " km/s and is never negative, and t"
                            + dispersion.label.substring(1) + " has a median of "
                            + Text.number(dispersion.quantile(0.5))
                            + " km/s. They look swapped. Exchange them, or",
                    ALLOW);
        }
    }
}
