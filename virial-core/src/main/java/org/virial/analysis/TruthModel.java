package org.virial.analysis;

import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * How the true ratio of a simulated clump lies about the measured one, for one way of measuring. With e the envelope's share of
 * the column and n the non-thermal share of T, ln(α_true/α) is normal, with
 *
 * <pre>
 * mean    = w·e + ln(1 − n + n·exp(m·e))
 * scatter = 0.14 + s·e·(1 + 2n)
 * </pre>
 *
 * A cloud that is all of its column has no bias, and only the scatter of projection. Few simulated clumps have an e above 0.85, so
 * a larger one counts as that in the mean.
 *
 * @param w the bias of M/|W|
 * @param m the bias of the non-thermal motion
 * @param s the growth of the scatter
 */
public record TruthModel(double w, double m, double s) {
    private static final double PROJECTION = 0.14;
    private static final double MOST_ENVELOPE = 0.85;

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
            case ALL_GAS -> new TruthModel(0.29, -2.16, 0.33);
            case DENSE_GAS -> new TruthModel(0.29, -1.32, 0.26);
            case OWN_SPECTRUM -> new TruthModel(0.29, -0.58, 0.33);
            case VOXELS -> new TruthModel(0.48, 0, 0.33);
            case CUBE_OF_ALL_GAS -> new TruthModel(0.49, 0, 0.19);
            case CUBE_OF_DENSE_GAS -> new TruthModel(-0.61, 0, 0.33);
        };
    }

    /** The mean of ln(α_true/α). */
    public double bias(double envelopeShare, double nonThermalShare) {
        double e = Math.min(MOST_ENVELOPE, envelopeShare);
        return w * e + Math.log(1 - nonThermalShare + nonThermalShare * Math.exp(m * e));
    }

    /** Its standard deviation. */
    public double scatter(double envelopeShare, double nonThermalShare) {
        return PROJECTION + s * envelopeShare * (1 + 2 * nonThermalShare);
    }
}
