package org.virial.volume;

import org.virial.support.Text;

/**
 * The true virial terms of a three-dimensional cloud. Energies are in M☉ km² s⁻².
 *
 * @param mass M in M☉
 * @param kineticEnergy T, thermal and bulk, in the frame of the centre of mass
 * @param gravitationalEnergy W_cl, the cloud's self-energy
 * @param tidalEnergy W_ext = ∫ ρ (g − g_cl)·r dV, from the gas outside the cloud, with r from the centre of mass
 */
public record VolumeEnergies(double mass, double kineticEnergy, double gravitationalEnergy, double tidalEnergy) {
    /** α_cl = 2T / |W_cl|. */
    public double alpha() {
        return -2 * kineticEnergy / gravitationalEnergy;
    }

    @Override
    public String toString() {
        return "alpha_cl = " + Text.number(alpha()) + ", M = " + Text.number(mass) + " Msun\n  T = "
                + Text.number(kineticEnergy) + ", W_cl = " + Text.number(gravitationalEnergy) + ", W_ext = "
                + Text.number(tidalEnergy) + " Msun km2/s2";
    }
}
