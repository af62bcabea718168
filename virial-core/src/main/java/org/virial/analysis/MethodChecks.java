package org.virial.analysis;

import java.util.Optional;
import java.util.OptionalDouble;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.map.Beam;

/** Doubts about a step of the method that could not do its job. */
final class MethodChecks {
    private MethodChecks() {}

    /** The column of a cloud's own voxels has no envelope to remove. */
    static Optional<Caveat> envelopeOfOwnColumn(Decomposer decomposer, boolean ownColumn) {
        return ownColumn && decomposer.removes() != Removal.NOTHING
                ? Optional.of(new Caveat(
                        Caveat.Kind.LITTLE_SURROUNDINGS,
                        "The column is that of the cloud's own voxels, and is zero around it, so the method "
                                + decomposer.name()
                                + " has no envelope to measure. Use the method clip, or give a column map."))
                : Optional.empty();
    }

    static Optional<Caveat> beamCorrection(Optional<Beam> beam, OptionalDouble corrected) {
        return beam.filter(known -> corrected.isEmpty())
                .map(
                        known -> new Caveat(
                                Caveat.Kind.NO_BEAM_CORRECTION,
                                "The cloud is too small for its beam to be corrected for, so alpha_2D is too high. Draw a larger boundary, or use a sharper map."));
    }
}
