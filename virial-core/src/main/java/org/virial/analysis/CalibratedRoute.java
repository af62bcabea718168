package org.virial.analysis;

import java.util.List;
import org.virial.check.Energies;
import org.virial.estimator.KineticEnergy;

/** A way of measuring for which the true ratio was calibrated. It says which gas gives the motion, and which the mass. */
enum CalibratedRoute {
    ALL_GAS("all gas"),
    DENSE_GAS("dense gas"),
    OWN_SPECTRUM("own spectrum");

    final String words;

    CalibratedRoute(String words) {
        this.words = words;
    }

    /** The calibrations that apply to a cloud. A tracer of unknown kind has two. */
    static List<CalibratedRoute> of(VirialResult cloud) {
        if (cloud.view.reference().own().isPresent()) {
            return List.of(OWN_SPECTRUM);
        }
        return switch (cloud.view.tracer()) {
            case ALL_GAS -> List.of(ALL_GAS);
            case DENSE_GAS -> List.of(DENSE_GAS);
            case UNKNOWN -> List.of(ALL_GAS, DENSE_GAS);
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
