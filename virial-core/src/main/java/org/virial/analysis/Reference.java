package org.virial.analysis;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.virial.check.Energies;
import org.virial.decompose.Decomposition;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.OwnMotion;
import org.virial.estimator.StellarGravity;

/**
 * The measurement from which a cloud's true ratio is predicted. Its envelope is always removed, by the nonlocal method if the chosen
 * one does not remove it, so that a background or a choice of method cannot move the interval.
 *
 * @param envelopeShare see {@link MeasuredCloud#envelopeShare}. If the envelope could not be removed, it is the mean column along the rim over that of all pixels
 * @param own the motion from the cloud's own spectrum, which is measured for this purpose even if the chosen method removes nothing
 * @param caveats those of the envelope's removal, if that was not the chosen method's
 */
record Reference(
        Energies energies,
        StellarGravity.Stars stars,
        BeamCorrection beam,
        double envelopeShare,
        Optional<OwnMotion> own,
        List<Caveat> caveats) {
    static boolean isGivenBy(Removal removal) {
        return removal == Removal.ABEL_ENVELOPE || removal == Removal.NONLOCAL_ENVELOPE;
    }

    /** For a column from which nothing can be removed. */
    static Reference asItIs(Energies energies, StellarGravity.Stars stars, BeamCorrection beam, Decomposition parts) {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        DoubleSummaryStatistics rim = new DoubleSummaryStatistics();
        parts.boundary().forEach((x, y) -> {
            double value = Math.max(0, parts.column().get(x, y));
            all.accept(value);
            if (parts.boundary().isOnRim(x, y)) {
                rim.accept(value);
            }
        });
        return new Reference(
                energies,
                stars,
                beam,
                all.getSum() > 0 ? Math.min(1, rim.getAverage() / all.getAverage()) : 0,
                Optional.empty(),
                List.of());
    }

    /** |W| without the beam. */
    double binding() {
        return -energies.gravitational() * beam.factor();
    }

    /** The ratio of the whole line of sight, without the beam. */
    double alpha() {
        return energies.alpha() / beam.factor();
    }
}
