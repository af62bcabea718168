package org.virial.check;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.OwnMotion;

/** Works out what doubts cost one cloud, and tells those that matter from those that do not. */
public final class CaveatCost {
    /** A doubt that cannot move its quantity by this factor is no caveat. */
    private static final double LEAST = 1.1;

    /** The own spectrum has taken in the further lines near the cloud's, and the simulated clumps show what the rest costs. */
    private static final double OTHER_EMISSION_BESIDE_OWN = 1.35;

    private CaveatCost() {}

    /** Doubts with their costs as factors of α, for a cloud with these energies and perhaps a spectrum of its own. */
    public static List<Caveat> weighed(List<Caveat> doubts, KineticEnergy kinetic, Optional<OwnMotion> own) {
        double dispersion = own.map(OwnMotion::dispersion).orElse(kinetic.dispersion());
        double moving = Math.max(0, 1 - kinetic.thermal() / (1.5 * kinetic.mass() * dispersion * dispersion));
        return doubts.stream()
                .map(doubt -> weighed(doubt, moving, own.isPresent()))
                .toList();
    }

    private static Caveat weighed(Caveat doubt, double nonThermalShare, boolean hasOwnSpectrum) {
        if (doubt.fact(Caveat.Fact.MOTION_LOW).isPresent()
                && doubt.fact(Caveat.Fact.MOTION_HIGH).isPresent()) {
            ToDoubleFunction<Caveat.Fact> ofAlpha =
                    motion -> 1 + nonThermalShare * (doubt.fact(motion).orElseThrow() - 1);
            return doubt.with(Caveat.Fact.ALPHA_LOW, ofAlpha.applyAsDouble(Caveat.Fact.MOTION_LOW))
                    .with(Caveat.Fact.ALPHA_HIGH, ofAlpha.applyAsDouble(Caveat.Fact.MOTION_HIGH));
        }
        return hasOwnSpectrum
                        && doubt.kind() == Caveat.Kind.OTHER_EMISSION
                        && doubt.facts().isEmpty()
                ? doubt.orAlphaTimes(OTHER_EMISSION_BESIDE_OWN)
                : doubt;
    }

    /** Whether a doubt that has been weighed is a caveat. One about something other than α has been judged where it was raised. */
    public static boolean matters(Caveat doubt) {
        return doubt.kind().bias() == Caveat.Bias.NONE
                || doubt.withholdsVerdict()
                || doubt.fact(Caveat.Fact.MISPLACED_MAPS).isPresent()
                || Math.max(doubt.highFactor(), 1 / doubt.lowFactor()) > LEAST;
    }
}
