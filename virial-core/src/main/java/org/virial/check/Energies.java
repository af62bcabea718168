package org.virial.check;

import org.virial.estimator.KineticEnergy;

/**
 * The two energies of a cloud, in M☉ km² s⁻².
 *
 * @param kinetic T_2D, with its parts and the cloud's mass
 * @param gravitational W_2D, which is negative
 */
public record Energies(KineticEnergy kinetic, double gravitational) {
    /** α_2D = 2 T_2D / |W_2D|. */
    public double alpha() {
        return -2 * kinetic.total() / gravitational;
    }
}
