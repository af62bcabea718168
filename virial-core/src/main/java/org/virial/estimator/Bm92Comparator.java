package org.virial.estimator;

import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Length;

/** Computes the classical α_BM92 = 5σ²R/GM (equation 3 of Singh, Matzner and Jumper 2019) for a measured cloud. */
public final class Bm92Comparator {
    private final double gravitationalConstant;

    private Bm92Comparator(double gravitationalConstant) {
        this.gravitationalConstant = Require.positive("The gravitational constant", gravitationalConstant);
    }

    /** The physical G. */
    public static Bm92Comparator withDefaults() {
        return new Bm92Comparator(Constants.GRAVITATIONAL_CONSTANT);
    }

    /** Sets G, for a simulation in code units. */
    public Bm92Comparator withGravitationalConstant(double value) {
        return new Bm92Comparator(value);
    }

    /** G in pc km² s⁻² M☉⁻¹. */
    public double gravitationalConstant() {
        return gravitationalConstant;
    }

    /**
     * Both variants of α_BM92, the structure factor and the virial mass.
     *
     * @param kinetic gives M and both dispersions
     * @param radius R, such that πR² is the boundary's area
     * @param gravitationalEnergy W_2D in M☉ km² s⁻²
     */
    public Bm92Comparison compare(KineticEnergy kinetic, Length radius, double gravitationalEnergy) {
        Require.positive("Minus the gravitational energy", -gravitationalEnergy);
        double mass = Require.positive("The cloud's mass", kinetic.mass());
        double escape = gravitationalConstant * mass / radius.inParsecs();
        double alpha = 5 * Math.pow(kinetic.meanLocalDispersion(), 2) / escape;
        return new Bm92Comparison(
                alpha,
                5 * Math.pow(kinetic.dispersion(), 2) / escape,
                -gravitationalEnergy / (0.6 * mass * escape),
                alpha * mass);
    }

    @Override
    public String toString() {
        return "Bm92Comparator: G = " + Text.number(gravitationalConstant) + " pc km2 s-2 Msun-1";
    }
}
