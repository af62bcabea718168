package org.virial.analysis;

import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * How the true ratio of a simulated clump lies about the measured one, for one way of measuring. With e the envelope's share of
 * the column and L the logarithm of T over its thermal part, ln(α_true/α) is normal, with
 *
 * <pre>
 * mean    = e·(w + m·L)
 * scatter = 0.14 + s·e·(1 + L)
 * </pre>
 *
 * A cloud that is all of its column has no bias, and only the scatter of projection.
 *
 * @param w the bias of a thermal cloud
 * @param m the bias that the envelope's motion adds
 * @param s the growth of the scatter
 */
public record TruthModel(double w, double m, double s) {
    private static final double PROJECTION = 0.14;

    /** Few simulated clumps have a larger e or L, so the model is not extrapolated beyond these. */
    private static final double MOST_ENVELOPE = 0.85;

    private static final double MOST_MOTION = 3;

    /** The library's model for one {@link TrueRatio.Basis#name() basis}. */
    public static TruthModel of(String basis) {
        return Stream.of(CalibratedRoute.values())
                .filter(route -> route.words.equals(basis))
                .findFirst()
                .map(TruthModel::of)
                .orElseThrow(() -> new VirialException(
                        "There is no model for " + Text.quote(basis) + ". Give the name of a cloud's basis."));
    }

    /** {@code ./virial calibrate --turbulent} writes these figures as {@code model.csv}; a test holds them equal to the manual's. */
    static TruthModel of(CalibratedRoute route) {
        return switch (route) {
            case ALL_GAS -> new TruthModel(0.39, -1.06, 0.39);
            case DENSE_GAS -> new TruthModel(0.34, -0.74, 0.34);
            case OWN_SPECTRUM -> new TruthModel(0.37, -0.36, 0.37);
        };
    }

    /** The mean of ln(α_true/α). */
    public double bias(double envelopeShare, double nonThermalShare) {
        return Math.min(MOST_ENVELOPE, envelopeShare) * (w + m * motion(nonThermalShare));
    }

    /** Its standard deviation. */
    public double scatter(double envelopeShare, double nonThermalShare) {
        return PROJECTION + s * envelopeShare * (1 + motion(nonThermalShare));
    }

    /**
     * What an interval adds to that scatter from Mach 3 on. There the scatter is as large as the differences between the clumps themselves, and without
     * a margin one firm verdict in five was wrong.
     */
    static double margin(double envelopeShare, double nonThermalShare) {
        return 3 * envelopeShare * Math.max(0, motion(nonThermalShare) - 2.3);
    }

    private static double motion(double nonThermalShare) {
        return Math.min(MOST_MOTION, -Math.log1p(-nonThermalShare));
    }
}
