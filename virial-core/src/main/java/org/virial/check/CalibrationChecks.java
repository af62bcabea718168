package org.virial.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.CloudProperties;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.OwnMotion;
import org.virial.support.Text;

/** Doubts that a cloud is like the simulated clumps from which its intervals come. */
public final class CalibrationChecks {
    /** All of the motion over the sound speed, in one dimension. That of the simulated clumps reaches 8.5. */
    private static final double MOST_MACH = 12;

    /** Under 3% of the simulated clumps have more of their T in one gradient. */
    private static final double MOST_ORDERED = 0.6;

    private CalibrationChecks() {}

    public static List<Caveat> of(
            CloudProperties properties,
            KineticEnergy kinetic,
            Optional<OwnMotion> own,
            OptionalDouble edgeDensityRatio) {
        List<Caveat> caveats = new ArrayList<>();
        double mach = Math.sqrt(Math.pow(own.map(OwnMotion::dispersion).orElse(kinetic.dispersion()), 2)
                        * 1.5
                        * kinetic.mass()
                        / kinetic.thermal()
                - 1);
        if (mach > MOST_MACH) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.OUTSIDE_CALIBRATION,
                            "The cloud's motion is " + Text.rough(mach)
                                    + " times its sound speed, and the interval for the true ratio comes from simulated clumps that reach 8.5. Quote the measured ratio, and not the interval."));
        }
        if (properties.orderedShare() > MOST_ORDERED) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.ORDERED_MOTION,
                            "One velocity gradient holds " + Text.percent(properties.orderedShare())
                                    + " of the kinetic energy. If the cloud rotates, the true ratio depends on the tilt of its axis, which the interval does not allow for."));
        }
        edgeDensityRatio.stream()
                .filter(ratio -> ratio > 1)
                .forEach(
                        ratio -> caveats.add(
                                new Caveat(
                                        Caveat.Kind.NO_DENSITY_PEAK,
                                        "The density at the cloud's surface comes out " + Text.rough(ratio)
                                                + " times its mean density, so the cloud is not a density peak, and its surface term is doubtful. Draw the boundary around a peak, along a contour.")));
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
                                Caveat.Kind.OUTSIDE_CALIBRATION,
                                "The interval for the true ratio needs the envelope removed, and the nonlocal method could not separate this cloud from it. Check that the cloud stands out from the map around it."));
    }
}
