package org.virial.analysis;

import java.util.Map;
import java.util.Objects;
import org.virial.analysis.CalibratedRoute.Motion;
import org.virial.analysis.CalibratedRoute.Subtraction;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Text;

/**
 * How the true ratio of a simulated clump lies about the measured one, for one way of measuring. With e the envelope's share of
 * the column and n the non-thermal share of T, ln(α_true/α) is normal, with
 *
 * <pre>
 * mean    = w₁e + w₂e² + ln(1 − n + n·exp(m₁e + m₂e²))
 * scatter = 0.14 + s·e·(1 + 2n)
 * </pre>
 *
 * A cloud that is all of its column has no bias, and only the scatter of projection.
 *
 * @param w1 the bias of M/|W|, linear in e
 * @param w2 the same, quadratic
 * @param m1 the bias of the non-thermal motion, linear in e
 * @param m2 the same, quadratic
 * @param s the growth of the scatter
 */
public record TruthModel(double w1, double w2, double m1, double m2, double s) {
    private static final double PROJECTION = 0.14;

    /** {@code ./virial calibrate --turbulent} writes these figures as {@code model.csv}; a test holds them equal to the manual's. */
    private static final Map<CalibratedRoute, TruthModel> FITTED = Map.ofEntries(
            Map.entry(
                    new CalibratedRoute(Motion.ALL_GAS, Subtraction.ABEL),
                    new TruthModel(0.17, 0.18, 0.07, -4.71, 0.28)),
            Map.entry(
                    new CalibratedRoute(Motion.ALL_GAS, Subtraction.LEVEL),
                    new TruthModel(0.42, -1.12, 0.62, -3.2, 0.19)),
            Map.entry(
                    new CalibratedRoute(Motion.ALL_GAS, Subtraction.NOTHING),
                    new TruthModel(-1.24, 2.62, 1.61, -3.81, 0.17)),
            Map.entry(
                    new CalibratedRoute(Motion.CUBE_OF_ALL_GAS, Subtraction.NOTHING),
                    new TruthModel(0.13, 0.16, 0.15, 0.04, 0.22)),
            Map.entry(
                    new CalibratedRoute(Motion.CUBE_OF_DENSE_GAS, Subtraction.NOTHING),
                    new TruthModel(-0.64, -0.06, 0.17, 0.32, 0.34)),
            Map.entry(
                    new CalibratedRoute(Motion.DENSE_GAS, Subtraction.ABEL),
                    new TruthModel(0.17, 0.18, 0.17, -3.22, 0.24)),
            Map.entry(
                    new CalibratedRoute(Motion.DENSE_GAS, Subtraction.LEVEL),
                    new TruthModel(0.42, -1.12, 0.55, -2.23, 0.17)),
            Map.entry(
                    new CalibratedRoute(Motion.DENSE_GAS, Subtraction.NOTHING),
                    new TruthModel(-1.24, 2.62, 1.4, -3.02, 0.16)),
            Map.entry(
                    new CalibratedRoute(Motion.OWN_SPECTRUM, Subtraction.ABEL),
                    new TruthModel(0.01, 0.47, 1.04, -3.21, 0.3)),
            Map.entry(
                    new CalibratedRoute(Motion.OWN_SPECTRUM, Subtraction.LEVEL),
                    new TruthModel(0.36, -1.04, 0.98, -2.06, 0.21)),
            Map.entry(
                    new CalibratedRoute(Motion.VOXELS, Subtraction.ABEL),
                    new TruthModel(0.56, -0.8, 0.28, -0.02, 0.32)),
            Map.entry(
                    new CalibratedRoute(Motion.VOXELS, Subtraction.LEVEL),
                    new TruthModel(0.95, -1.83, -0.09, 0.71, 0.29)),
            Map.entry(
                    new CalibratedRoute(Motion.VOXELS, Subtraction.NOTHING),
                    new TruthModel(-1.27, 2.63, 0.85, -1.08, 0.2)));

    /** The library's model for one {@link TrueRatio.Basis#name() basis}. */
    public static TruthModel of(String basis) {
        return FITTED.keySet().stream()
                .filter(route -> route.name().equals(basis))
                .findFirst()
                .map(TruthModel::of)
                .orElseThrow(() -> new VirialException(
                        "There is no model for " + Text.quote(basis) + ". Give the name of a cloud's basis."));
    }

    static TruthModel of(CalibratedRoute route) {
        return Objects.requireNonNull(FITTED.get(route), route.name());
    }

    /** The mean of ln(α_true/α). */
    public double bias(double envelopeShare, double nonThermalShare) {
        double e = envelopeShare;
        return e * (w1 + w2 * e) + Math.log(1 - nonThermalShare + nonThermalShare * Math.exp(e * (m1 + m2 * e)));
    }

    /** Its standard deviation. */
    public double scatter(double envelopeShare, double nonThermalShare) {
        return PROJECTION + s * envelopeShare * (1 + 2 * nonThermalShare);
    }
}
