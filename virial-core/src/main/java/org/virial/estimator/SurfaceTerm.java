package org.virial.estimator;

import java.util.List;
import java.util.OptionalDouble;
import org.virial.diagnostic.Caveat;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;

/**
 * The surface term T_0 = 3PV/2 of the virial theorem, from the pressure of the gas around a cloud.
 *
 * @param energy T_0 in M☉ km² s⁻²
 * @param pressure P/k in K cm⁻³, for the sphere of the boundary's radius
 * @param edgeDensityRatio the density at the cloud's surface over its mean density; empty if the pressure was stated
 * @param apertureMass the cloud's mass in M☉ by the nonlocal method's aperture; empty in the same case
 * @param caveats the doubts about this term
 */
public record SurfaceTerm(
        double energy,
        double pressure,
        OptionalDouble edgeDensityRatio,
        OptionalDouble apertureMass,
        List<Caveat> caveats) {
    /** Copies the caveats. */
    public SurfaceTerm {
        caveats = List.copyOf(caveats);
    }

    /** The term of a stated P/k in K cm⁻³, on a volume in pc³. */
    public static SurfaceTerm stated(double pressureOverK, double volume) {
        return new SurfaceTerm(
                1.5
                        * Require.notNegative("The external pressure", pressureOverK)
                        / Constants.PRESSURE_K_PER_CM3
                        * volume,
                pressureOverK,
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                List.of());
    }

    /** Whether the pressure was stated, and not measured. */
    public boolean isStated() {
        return edgeDensityRatio.isEmpty();
    }

    @Override
    public String toString() {
        return "T_0 = " + Text.number(energy) + " Msun km2/s2, from a " + (isStated() ? "stated" : "measured")
                + " P/k of " + Text.number(pressure) + " K/cm3";
    }
}
