package org.virial.line.fit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.numeric.Sums;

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

    /** In km/s. */
    private static final double NARROWEST_GAP = 0.3;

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

    /** The group of each component, counted from the lowest velocity. A group's components blend, and so share any anomaly. */
    int[] groups() {
        double[] sorted = Arrays.stream(offsets).sorted().toArray();
        double gap = Math.max(NARROWEST_GAP, (sorted[size() - 1] - sorted[0]) / 40);
        return Arrays.stream(offsets)
                .mapToInt(offset -> (int) IntStream.range(1, size())
                        .filter(i -> sorted[i] <= offset && sorted[i] - sorted[i - 1] > gap)
                        .count())
                .toArray();
    }

    /** This pattern with each component's strength raised by a part of itself. */
    HyperfinePattern raisedBy(IntToDoubleFunction part) {
        double[] raised = IntStream.range(0, size())
                .mapToDouble(i -> strengths[i] * (1 + part.applyAsDouble(i)))
                .toArray();
        Sums.scale(raised, 1 / Arrays.stream(raised).sum());
        return new HyperfinePattern(offsets, raised);
    }

    /** The brightness of a line for an amplitude of 1, at steps of {@code step} km/s over all of its components. */
    DoubleSummaryStatistics sampled(double dispersion, double depth, double step) {
        double first = Arrays.stream(offsets).min().orElseThrow() - 5 * dispersion;
        double[] profile =
                new double[2 + (int) ((Arrays.stream(offsets).max().orElseThrow() + 5 * dispersion - first) / step)];
        for (int component = 0; component < size(); component++) {
            for (int i = (int) ((offsets[component] - 5 * dispersion - first) / step);
                    first + i * step < offsets[component] + 5 * dispersion;
                    i++) {
                profile[i] += strengths[component]
                        * Math.exp(-0.5 * Math.pow((first + i * step - offsets[component]) / dispersion, 2));
            }
        }
        return Arrays.stream(profile)
                .filter(phi -> phi > 0)
                .map(phi -> brightness(phi, depth))
                .summaryStatistics();
    }
}
