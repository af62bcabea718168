package org.virial.estimator;

import org.virial.internal.Text;
import org.virial.map.MapKind;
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
     * @throws VirialException if no field was stated where the cloud has mass
     */
    public double massToFlux(MeasuredCloud cloud) {
        return criticalField(cloud) / cloud.mean(MapKind.MAGNETIC_FIELD);
    }

    /**
     * The magnetic term |W_2D| / λ², in M☉ km² s⁻².
     *
     * @throws VirialException if no field was stated where the cloud has mass
     */
    public double energy(MeasuredCloud cloud) {
        return -gravity.energy(cloud.column()) / Math.pow(massToFlux(cloud), 2);
    }

    @Override
    public String toString() {
        return "MagneticSupport: G = " + Text.number(gravity.gravitationalConstant()) + " pc km2 s-2 Msun-1";
    }
}
