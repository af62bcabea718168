package org.virial.estimator;

import org.virial.support.Text;

/**
 * The virial parameter 5σ²R/GM of Bertoldi and McKee (1992), for comparison with α_2D.
 *
 * @param alpha with σ the unweighted mean of the local dispersions, which leaves out bulk motion
 * @param alphaWithBulk with σ = σ_cl; divided by {@code a} it is α_2D exactly
 * @param a the structure factor |W_2D| R / (0.6 G M²), which is 1 for a uniform sphere
 * @param virialMass 5σ²R/G in M☉, with the σ of {@code alpha}
 */
public record Bm92Comparison(double alpha, double alphaWithBulk, double a, double virialMass) {
    @Override
    public String toString() {
        return "alpha_BM92 = " + Text.number(alpha) + " (" + Text.number(alphaWithBulk) + " with bulk motion), a = "
                + Text.number(a) + ", virial mass = " + Text.number(virialMass) + " Msun";
    }
}
