package org.virial.estimator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.map.MapKind;
import org.virial.support.Text;
import org.virial.unit.Constants;

/**
 * How far a stated magnetic field could hold a cloud up against its gravity. The field is the {@link MapKind#MAGNETIC_FIELD} of the
 * cloud's observation, as its mean weighted by Σ_cl.
 *
 * <p>The term is that of a thin sheet which the field threads, and so is an upper estimate: in magnetised turbulence the true term
 * is far smaller, and may have either sign. An instance is safe across threads.
 */
public final class MagneticSupport {
    private final SheetGravity gravity;

    private MagneticSupport(SheetGravity gravity) {
        this.gravity = gravity;
    }

    /** The physical G, and all processors. */
    public static MagneticSupport withDefaults() {
        return new MagneticSupport(SheetGravity.withDefaults());
    }

    /** Takes G and the threads from an estimator of the self-gravity. */
    public MagneticSupport withGravity(SheetGravity other) {
        return new MagneticSupport(other);
    }

    /** The field in µG that would just hold the cloud up: 2π√G M/A, for the boundary's area A (Nakano and Nakamura 1978). */
    public double criticalField(MeasuredCloud cloud) {
        return Constants.MICROGAUSS
                * 2
                * Math.sqrt(gravity.gravitationalConstant())
                * cloud.mass()
                / (cloud.radius() * cloud.radius());
    }

    /**
     * The mass-to-flux ratio λ, which is the critical field over the stated one. Above 1, the field cannot hold the cloud up.
     *
     * @throws VirialException if the field is not stated for half of the cloud's mass
     */
    public double massToFlux(MeasuredCloud cloud) {
        double mean = cloud.mean(MapKind.MAGNETIC_FIELD);
        double[] field = cloud.measurements(MapKind.MAGNETIC_FIELD);
        double[] column = cloud.boundary().valuesOf(cloud.column());
        double covered = IntStream.range(0, field.length)
                        .filter(i -> !Double.isNaN(field[i]))
                        .mapToDouble(i -> column[i])
                        .sum()
                / Arrays.stream(column).sum();
        if (covered < 0.5) {
            throw new VirialException("The magnetic field has a value above zero for only " + Text.percent(covered)
                    + " of the cloud's mass, and half is needed. Give the field's strength, without its sign.");
        }
        return criticalField(cloud) / mean;
    }

    /**
     * The magnetic term |W_2D| / λ², in M☉ km² s⁻².
     *
     * @throws VirialException if the field is not stated for half of the cloud's mass
     */
    public double energy(MeasuredCloud cloud) {
        return -gravity.energy(cloud.column()) / Math.pow(massToFlux(cloud), 2);
    }

    @Override
    public String toString() {
        return "MagneticSupport: G = " + Text.number(gravity.gravitationalConstant()) + " pc km2 s-2 Msun-1";
    }
}
