package org.virial.check;

import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.support.Text;

/** Doubts about a step of the method that could not do its job. */
public final class MethodChecks {
    private MethodChecks() {}

    /** The doubt about a fit that has left other velocity components out. */
    static Caveat secondComponent(double alpha, double withBoth) {
        return new Caveat(
                        Caveat.Kind.OTHER_EMISSION,
                        "The fit has found a second velocity component, which was not counted as the cloud's. With both, alpha_2D is "
                                + Text.rough(withBoth) + " in place of " + Text.rough(alpha)
                                + ". To choose the components yourself, give a velocity range.")
                .orAlphaTimes(withBoth / alpha);
    }

    /** The caveat for a cloud whose mass by Abel's method is far from that by the nonlocal one, as when the map has a dip near it. */
    public static Optional<Caveat> envelope(double mass, double nonlocal) {
        return Optional.of(mass / nonlocal)
                .filter(factor -> Math.max(factor, 1 / factor) > 1.7)
                .map(factor -> new Caveat(
                                Caveat.Kind.UNCERTAIN_ENVELOPE,
                                "Abel's method gives " + Text.rough(factor)
                                        + " times the mass that the nonlocal method gives, so the envelope is poorly known. Look at the map for a dip or a neighbour near the cloud, and compare the two methods.")
                        .orAlphaTimes(factor));
    }
}
