package org.virial.check;

import java.util.Optional;
import java.util.OptionalDouble;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.map.Beam;
import org.virial.support.Text;

/** Doubts about a step of the method that could not do its job. */
public final class MethodChecks {
    private MethodChecks() {}

    /** The column of a cloud's own voxels has no envelope to remove. */
    public static Optional<Caveat> envelopeOfOwnColumn(Decomposer decomposer, boolean ownColumn) {
        return ownColumn && decomposer.removes() != Removal.NOTHING
                ? Optional.of(new Caveat(
                        Caveat.Kind.LITTLE_SURROUNDINGS,
                        "The column is that of the cloud's own voxels, and is zero around it, so the method "
                                + decomposer.name()
                                + " has no envelope to measure. Use the method clip, or give a column map."))
                : Optional.empty();
    }

    public static Optional<Caveat> beamCorrection(Optional<Beam> beam, OptionalDouble corrected) {
        return beam.filter(known -> corrected.isEmpty())
                .map(
                        known -> new Caveat(
                                Caveat.Kind.NO_BEAM_CORRECTION,
                                "The cloud is too small for its beam to be corrected for, so alpha_2D is too high. Draw a larger boundary, or use a sharper map."));
    }

    /** The caveat for a fit whose other velocity components would change α by over 5%. */
    static Optional<Caveat> secondComponent(double alpha, double withBoth) {
        return Optional.of(withBoth / alpha)
                .filter(factor -> factor > 1.05)
                .map(factor -> new Caveat(
                                Caveat.Kind.SECOND_COMPONENT,
                                "The fit has found a second velocity component, which was not counted as the cloud's. With both, alpha_2D is "
                                        + Text.rough(withBoth) + " in place of " + Text.rough(alpha)
                                        + ". To choose the components yourself, give a velocity range.")
                        .with(Caveat.Fact.ALPHA_FACTOR, factor));
    }

    /** The caveat for a cloud whose mass by Abel's method is far from that by the nonlocal one, as when the map has a dip near it. */
    public static Optional<Caveat> envelope(double mass, double nonlocal, double alpha) {
        return Optional.of(mass / nonlocal)
                .filter(factor -> Math.max(factor, 1 / factor) > 1.7)
                .map(factor -> new Caveat(
                                Caveat.Kind.UNCERTAIN_ENVELOPE,
                                "Abel's method gives " + Text.rough(factor)
                                        + " times the mass that the nonlocal method gives, so the envelope is poorly known. Look at the map for a dip or a neighbour near the cloud, and compare the two methods.")
                        .with(Caveat.Fact.ALPHA_WITHOUT, alpha * factor));
    }
}
