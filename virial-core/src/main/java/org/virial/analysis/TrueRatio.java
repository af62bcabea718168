package org.virial.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Require;
import org.virial.internal.Text;

/**
 * The 68% interval for the three-dimensional virial ratio of a cloud or an ensemble, given what was measured. It comes from
 * isothermal simulations of turbulence with no magnetic field and no radiative transfer; {@link TruthModel} has the formula.
 */
public final class TrueRatio {
    /** The part of the scatter that the clumps of one simulated box share, and that so does not average down. */
    private static final double SHARED = 0.4;

    /** With more envelope than this, a boundary that holds more of the cloud helps most. */
    private static final double MUCH_ENVELOPE = 0.5;

    /** What the interval says. */
    public enum Verdict {
        /** All of it lies at or under {@link VirialResult#CRITICAL_ALPHA}. */
        BOUND,
        /** All of it lies above. */
        NOT_BOUND,
        /** It spans that value. */
        CANNOT_TELL;

        /** In plain words. */
        public String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /**
     * What a cloud's interval rests on.
     *
     * @param name the gas whose motion was measured, and what was removed, such as "own spectrum, abel"
     * @param alpha the ratio that is corrected: α_own for a boundary on the sky that has one, and otherwise α_2D
     * @param envelopeShare 1 less the cloud's share of its column; where nothing is subtracted, the rim's column over the mean
     * @param nonThermalShare that of T
     */
    public record Basis(String name, double alpha, double envelopeShare, double nonThermalShare) {}

    /**
     * Widths in ln α.
     *
     * @param shared that of all clouds alike
     * @param own that of each by itself
     * @param unseen how much lower α would be with thermal motion alone, if the line is not the cloud's
     * @param below that of the stated errors, downward
     * @param above the same, upward
     */
    private record Widths(double shared, double own, double unseen, double below, double above) {}

    private final double median;
    private final double binding;
    private final Widths widths;
    private final String advice;

    private TrueRatio(double median, double binding, Widths widths, String advice) {
        this.median = median;
        this.binding = binding;
        this.widths = widths;
        this.advice = advice;
    }

    /** What a cloud's interval rests on. For a tracer of unknown kind there are two, and the interval spans both. */
    public static List<Basis> basesOf(VirialResult cloud) {
        return CalibratedRoute.of(cloud).stream()
                .map(route -> route.basisOf(cloud))
                .toList();
    }

    static TrueRatio of(VirialResult cloud) {
        List<CalibratedRoute> routes = CalibratedRoute.of(cloud);
        Basis first = routes.get(0).basisOf(cloud);
        double e = first.envelopeShare();
        double n = first.nonThermalShare();
        DoubleSummaryStatistics bias = new DoubleSummaryStatistics();
        double scatter = 0;
        for (CalibratedRoute route : routes) {
            TruthModel model = TruthModel.of(route);
            bias.accept(model.bias(e, n));
            scatter += model.scatter(e, n) / routes.size();
        }
        double noise = cloud.ownMotion()
                .filter(own -> routes.get(0).motion() == CalibratedRoute.Motion.OWN_SPECTRUM)
                .map(own -> 2 * own.dispersionError() / own.dispersion())
                .orElse(0.0);
        boolean inTheLine = cloud.caveats().stream()
                .noneMatch(caveat -> caveat.fact(Caveat.Fact.SHARE_OF_LINE).isPresent());
        double unseen = inTheLine
                ? 0
                : Math.max(0, bias.getAverage() - TruthModel.of(routes.get(0)).bias(e, 0) - Math.log1p(-n));
        return new TrueRatio(
                first.alpha() * Math.exp(bias.getAverage()),
                -cloud.gravitationalEnergy(),
                new Widths(
                        Math.hypot(SHARED * scatter, (bias.getMax() - bias.getMin()) / 2),
                        Math.hypot(Math.sqrt(1 - SHARED * SHARED) * scatter, noise),
                        unseen,
                        0,
                        0),
                unseen > 0
                        ? "a tracer that shows the cloud itself"
                        : noise > scatter ? "a deeper cube" : advice(routes.get(0), first, routes.size() > 1));
    }

    private static String advice(CalibratedRoute route, Basis basis, boolean unknownTracer) {
        List<String> ways = new ArrayList<>();
        if (basis.envelopeShare() > MUCH_ENVELOPE) {
            ways.add("a wider boundary, inside which the cloud is more of the column");
        }
        if (route.isOfWholeLineOfSight() && basis.nonThermalShare() > 0.5 && basis.envelopeShare() > 0.2) {
            ways.add("the cloud's own spectrum, from a cube and a method that removes the envelope");
        }
        if (unknownTracer) {
            ways.add("the tracer's formula");
        }
        ways.add("an ensemble of such clouds");
        return String.join("; or ", ways);
    }

    /** The interval for α_tot of distinct clouds. Their own scatter averages down, and what they share does not. Stated errors are left out. */
    public static TrueRatio together(List<TrueRatio> clouds) {
        Require.positive("The number of members of the ensemble", clouds.size());
        double binding = clouds.stream().mapToDouble(cloud -> cloud.binding).sum();
        double kinetic = clouds.stream()
                .mapToDouble(cloud -> cloud.median * cloud.binding)
                .sum();
        double shared = 0;
        double own = 0;
        double unseen = 0;
        for (TrueRatio cloud : clouds) {
            double weight = (cloud.binding / binding + cloud.median * cloud.binding / kinetic) / 2;
            unseen += cloud.median * cloud.binding / kinetic * -Math.expm1(-cloud.widths.unseen());
            shared += weight * cloud.widths.shared();
            own = Math.hypot(own, weight * cloud.widths.own());
        }
        return new TrueRatio(
                kinetic / binding,
                binding,
                new Widths(shared, own, -Math.log1p(-unseen), 0, 0),
                clouds.size() == 1
                        ? clouds.get(0).advice
                        : own > shared ? "more clouds" : "clouds that are more of their column");
    }

    /**
     * This interval with stated errors, in place of any earlier ones.
     *
     * @param low the lower end of their interval over the measured value
     * @param high the upper end over it
     */
    public TrueRatio withErrors(double low, double high) {
        return new TrueRatio(
                median,
                binding,
                new Widths(widths.shared(), widths.own(), widths.unseen(), -Math.log(low), Math.log(high)),
                advice);
    }

    private double scatter() {
        return Math.hypot(widths.shared(), widths.own());
    }

    /** The value that the true ratio is as likely to exceed as not. */
    public double median() {
        return median;
    }

    /** The interval's lower end. */
    public double low() {
        return median * Math.exp(-widths.unseen() - Math.hypot(scatter(), widths.below()));
    }

    /** Its upper end. */
    public double high() {
        return median * Math.exp(Math.hypot(scatter(), widths.above()));
    }

    /** Whether the cloud is bound by its own gravity, magnetic energy aside. */
    public Verdict verdict() {
        return high() <= VirialResult.CRITICAL_ALPHA
                ? Verdict.BOUND
                : low() > VirialResult.CRITICAL_ALPHA ? Verdict.NOT_BOUND : Verdict.CANNOT_TELL;
    }

    /** The verdict with its interval, and if that cannot tell, what would narrow it. */
    @Override
    public String toString() {
        double stated = Math.max(widths.below(), widths.above());
        String range = ": the true ratio is " + rounded(low()) + " to " + rounded(high()) + " (68%"
                + (stated > 0 ? ", with the stated errors)" : ")");
        return switch (verdict()) {
            case BOUND -> "Bound by its own gravity" + range + ".";
            case NOT_BOUND -> "Not bound by its own gravity" + range + ".";
            case CANNOT_TELL ->
                "Cannot tell whether it is bound" + range + ", which spans " + Text.number(VirialResult.CRITICAL_ALPHA)
                        + ". What would narrow it: " + (stated > scatter() ? "smaller errors; or " : "") + advice + ".";
        };
    }

    private static String rounded(double value) {
        return Double.isFinite(value)
                ? Text.number(new BigDecimal(value, new MathContext(3)).doubleValue())
                : Text.number(value);
    }
}
