package org.virial.uncertainty;

import org.virial.analysis.VirialResult;

/** T and |W| of a cloud or of a sum of clouds. All are NaN for a draw that could not be measured.
 *
 * @param own T from the cloud's own spectrum, where it has one, and otherwise T again
 * @param surface T_0 where it is measured from the maps, and otherwise zero; NaN for a draw that has a ratio but no surface term
 */
record DrawnEnergies(double kinetic, double binding, double own, double mass, double surface) {
    static final DrawnEnergies UNMEASURED =
            new DrawnEnergies(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    static DrawnEnergies of(VirialResult result) {
        return new DrawnEnergies(
                result.kinetic().total(),
                -result.gravitationalEnergy(),
                result.ownMotion()
                        .map(motion -> -motion.alpha() * result.gravitationalEnergy() / 2)
                        .orElse(result.kinetic().total()),
                result.mass(),
                result.balance()
                        .map(balance ->
                                balance.terms().surface() - balance.terms().statedSurface())
                        .orElse(0.0));
    }

    /** These with T from the own spectrum. */
    DrawnEnergies fromOwnSpectrum() {
        return new DrawnEnergies(own, binding, own, mass, surface);
    }

    boolean lacksSurface() {
        return isMeasured() && Double.isNaN(surface);
    }

    /** These with the T_0 of the cloud itself, if they have none. */
    DrawnEnergies orSurfaceOf(DrawnEnergies cloud) {
        return lacksSurface() ? new DrawnEnergies(kinetic, binding, own, mass, cloud.surface) : this;
    }

    boolean isMeasured() {
        return !Double.isNaN(kinetic);
    }

    /** A cloud that could not be measured has no mass, and adds nothing. */
    DrawnEnergies plus(DrawnEnergies other) {
        return !isMeasured()
                ? other
                : !other.isMeasured()
                        ? this
                        : new DrawnEnergies(
                                kinetic + other.kinetic,
                                binding + other.binding,
                                own + other.own,
                                mass + other.mass,
                                surface + other.surface);
    }

    double alpha() {
        return isMeasured() ? 2 * kinetic / binding : Double.POSITIVE_INFINITY;
    }
}
