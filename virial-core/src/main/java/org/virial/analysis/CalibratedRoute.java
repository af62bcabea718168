package org.virial.analysis;

import java.util.List;
import org.virial.check.Energies;
import org.virial.estimator.KineticEnergy;

/** A way of measuring for which the true ratio was calibrated. It says which gas gives the motion, and which the mass. */
enum CalibratedRoute {
    ALL_GAS("all gas"),
    DENSE_GAS("dense gas"),
    OWN_SPECTRUM("own spectrum"),
    VOXELS("voxels"),
    CUBE_OF_ALL_GAS("cube alone of all gas"),
    CUBE_OF_DENSE_GAS("cube alone of dense gas");

    final String words;

    CalibratedRoute(String words) {
        this.words = words;
    }

    /** The calibrations that apply to a cloud. A tracer of unknown kind has two. */
    static List<CalibratedRoute> of(VirialResult cloud) {
        ViewingConditions view = cloud.view;
        // Voxels have set the envelope's motion aside already, and their own spectrum comes no closer to the truth.
        if (cloud.boundary().voxels().isPresent() && !view.massFromLine()) {
            return List.of(VOXELS);
        }
        if (view.reference().own().isPresent()) {
            return List.of(OWN_SPECTRUM);
        }
        CalibratedRoute all = view.ownColumn() ? CUBE_OF_ALL_GAS : ALL_GAS;
        CalibratedRoute dense = view.ownColumn() ? CUBE_OF_DENSE_GAS : DENSE_GAS;
        return switch (view.tracer()) {
            case ALL_GAS -> List.of(all);
            case DENSE_GAS -> List.of(dense);
            case UNKNOWN -> List.of(all, dense);
        };
    }

    /** Whether the motion is that of the whole line of sight inside a boundary on the sky. */
    boolean isOfWholeLineOfSight() {
        return this == ALL_GAS || this == DENSE_GAS;
    }

    /** The observables of a cloud that this calibration's model takes. */
    TrueRatio.Basis basisOf(VirialResult cloud) {
        Energies reference = cloud.view.reference().energies();
        KineticEnergy motion = reference.kinetic();
        double variance = Math.pow(
                this == OWN_SPECTRUM
                        ? cloud.view.reference().own().orElseThrow().dispersion()
                        : motion.dispersion(),
                2);
        return new TrueRatio.Basis(
                words,
                3 * motion.mass() * variance / cloud.view.reference().binding(),
                cloud.view.reference().envelopeShare(),
                Math.max(0, 1 - motion.thermal() / (1.5 * motion.mass() * variance)));
    }
}
