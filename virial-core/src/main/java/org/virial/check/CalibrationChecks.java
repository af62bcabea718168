package org.virial.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.OwnMotion;
import org.virial.support.Text;

/** Doubts that a cloud is like the simulated clumps from which its intervals come. */
public final class CalibrationChecks {
    /** All of the motion over the sound speed, in one dimension. Under 1% of the views of simulated clumps have more. */
    private static final double MOST_MACH = 12;

    /** Under 3% of the simulated clumps have more of their T in one gradient. */
    private static final double MOST_ORDERED = 0.6;

    /** Rotation has 2 / (3 sin²i) times the energy that its gradient gives. For 16% of all axes, that is more than this. */
    private static final double TILTED_ROTATION = 2.3;

    private CalibrationChecks() {}

    /**
     * The doubts about a cloud's motion.
     *
     * @param rotationShare the share of T in one velocity gradient, if that may be rotation
     */
    public static List<Caveat> of(double rotationShare, KineticEnergy kinetic, Optional<OwnMotion> own) {
        List<Caveat> caveats = new ArrayList<>();
        double mach = Math.sqrt(Math.pow(own.map(OwnMotion::dispersion).orElse(kinetic.dispersion()), 2)
                        * 1.5
                        * kinetic.mass()
                        / kinetic.thermal()
                - 1);
        if (mach > MOST_MACH) {
            caveats.add(new Caveat(
                            Caveat.Kind.OUTSIDE_CALIBRATION,
                            "The cloud's motion is " + Text.rough(mach)
                                    + " times its sound speed, and the interval for the true ratio comes from simulated clumps that reach "
                                    + Text.number(MOST_MACH) + ". Quote the measured ratio beside the interval.")
                    .withAlphaWithin(Math.sqrt(mach / MOST_MACH)));
        }
        if (rotationShare > MOST_ORDERED) {
            caveats.add(new Caveat(
                            Caveat.Kind.OUTSIDE_CALIBRATION,
                            "One velocity gradient holds " + Text.percent(rotationShare)
                                    + " of the kinetic energy. If the cloud rotates, the true ratio depends on the tilt of its axis, and may be higher.")
                    .orAlphaTimes(1 + (TILTED_ROTATION - 1) * rotationShare));
        }
        return caveats;
    }

    /** The caveat for a cloud whose envelope was not removed, unless another has given the reason. */
    public static Optional<Caveat> envelope(boolean isRemoved, List<Caveat> others) {
        return isRemoved
                        || others.stream()
                                .anyMatch(other -> other.kind() == Caveat.Kind.TOUCHES_MAP_EDGE
                                        || other.kind() == Caveat.Kind.NO_PEAK)
                ? Optional.empty()
                : Optional.of(
                        new Caveat(
                                Caveat.Kind.UNCERTAIN_ENVELOPE,
                                "The interval for the true ratio needs the envelope removed, and the nonlocal method could not separate this cloud from it. Check that the cloud stands out from the map around it."));
    }
}
