package org.virial.estimator;

import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.support.Text;

/**
 * The kinetic energy T_2D of a cloud and its three parts, in M☉ km² s⁻².
 *
 * @param mass the cloud's whole mass M, in M☉
 * @param thermal (3/2) M ⟨σ_th²⟩
 * @param nonThermal (3/2) M ⟨σ_NT²⟩
 * @param bulk (3/2) M ⟨(v − v_CM)²⟩
 * @param velocity v_CM, the velocity of the centre of mass, in km/s
 * @param meanLocalDispersion the unweighted mean of √(σ_th² + σ_NT²) over the pixels with line data, in km/s
 * @param lineCoverage the fraction of M in pixels with line data
 * @param caveats doubts about the line data
 */
public record KineticEnergy(
        double mass,
        double thermal,
        double nonThermal,
        double bulk,
        double velocity,
        double meanLocalDispersion,
        double lineCoverage,
        List<Caveat> caveats) {
    /** Copies the caveats. */
    public KineticEnergy {
        caveats = List.copyOf(caveats);
    }

    /** T_2D, the sum of the three parts. */
    public double total() {
        return thermal + nonThermal + bulk;
    }

    /** σ_cl in km/s, such that T_2D = (3/2) M σ_cl². */
    public double dispersion() {
        return Math.sqrt(total() / (1.5 * mass));
    }

    @Override
    public String toString() {
        return "T_2D = " + Text.number(total()) + " Msun km2/s2 (thermal " + Text.number(thermal) + ", non-thermal "
                + Text.number(nonThermal) + ", bulk " + Text.number(bulk) + ")\n  sigma = " + Text.number(dispersion())
                + " km/s, v_CM = " + Text.number(velocity) + " km/s, line coverage " + Text.percent(lineCoverage);
    }
}
