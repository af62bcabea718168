package org.virial.line.fit;

/**
 * The hyperfine components of a transition.
 *
 * @param offsets in km/s, at rest
 * @param strengths which add up to 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record HyperfinePattern(double[] offsets, double[] strengths) {
    /** In km/s. The core's constants lie in a higher layer. */
    private static final double LIGHT = 299_792.458;

    /** The amplitude is the brightness at this share of the total optical depth, which keeps it apart from that depth in a fit. */
    public static final double REFERENCE_SHARE = 0.3;

    public int size() {
        return offsets.length;
    }

    /** The radio velocity of one component, for gas at a radio velocity. */
    public double velocityOf(int component, double velocity) {
        return velocity + offsets[component] * (1 - velocity / LIGHT);
    }

    /** The opacity profile φ, for a dispersion in km/s. */
    public double profileAt(double at, double velocity, double dispersion) {
        double sum = 0;
        for (int i = 0; i < offsets.length; i++) {
            double z = (at - velocityOf(i, velocity)) / dispersion;
            sum += Math.abs(z) < 9 ? strengths[i] * Math.exp(-z * z / 2) : 0;
        }
        return sum;
    }

    /** The brightness for an amplitude of 1: (1 − exp(−τφ)) / (1 − exp(−0.3τ)). */
    public static double brightness(double profile, double depth) {
        return profile * escape(depth * profile) / (REFERENCE_SHARE * escape(REFERENCE_SHARE * depth));
    }

    /** (1 − exp(−x)) / x, which is 1 at zero. */
    static double escape(double x) {
        return x == 0 ? 1 : -Math.expm1(-x) / x;
    }
}
