package org.virial.analysis;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.check.Doubts;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.OwnMotion;
import org.virial.estimator.StellarGravity;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * The 68% interval for the three-dimensional virial ratio of a cloud or an ensemble, given what was measured, and the verdict that it
 * supports. It comes from isothermal simulations of turbulence with no magnetic field and no radiative transfer; {@link TruthModel}
 * has the formula.
 *
 * <p>Each caveat widens the end of the interval toward which it can move the truth. Only input that may be meaningless withholds the verdict. W is corrected for the beam throughout, and includes the term of any stars.
 */
public final class TrueRatio {
    /** What the interval says. */
    public enum Verdict {
        /** All of it, and the measured ratio too, lies at or under {@link VirialResult#CRITICAL_ALPHA}. */
        BOUND,
        /** All of it, and the measured ratio too, lies above. */
        NOT_BOUND,
        /** It spans that value, or the measured ratio lies on the other side, or a caveat has withheld the verdict. */
        CANNOT_TELL;

        /** In plain words. */
        public String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /**
     * What a cloud's interval rests on. The envelope is always removed for it: if the chosen method does not do so, by the nonlocal one.
     *
     * @param name the gas whose motion was measured, such as "own spectrum"
     * @param alpha the ratio that is corrected: α_own if the cloud has one, and otherwise α_2D. It is without the beam
     * @param envelopeShare the envelope's share of the column that stands above the map's low level
     * @param nonThermalShare that of T
     */
    public record Basis(String name, double alpha, double envelopeShare, double nonThermalShare) {}

    /** A ratio with the |W| that it belongs to, by which ratios are summed. */
    private record Weighed(double alpha, double binding) {
        double kinetic() {
            return alpha * binding;
        }

        Weighed with(double stellar) {
            return new Weighed(kinetic() / (binding - stellar), binding - stellar);
        }

        static Weighed sum(List<Weighed> parts) {
            double binding = parts.stream().mapToDouble(Weighed::binding).sum();
            return new Weighed(parts.stream().mapToDouble(Weighed::kinetic).sum() / binding, binding);
        }
    }

    private final Weighed median;

    /** α_own, or else α_2D, by the chosen method. */
    private final Weighed measured;

    /** The same with the envelope removed, whatever the method. */
    private final Weighed basis;

    /** The part of the median's binding that comes from stars which may lie in front of the cloud. */
    private final double inFront;

    private final Scatter scatter;
    private final Doubts doubts;

    private final VerdictAdvice advice;

    private TrueRatio(
            Weighed median,
            Weighed measured,
            Weighed basis,
            double inFront,
            Scatter scatter,
            Doubts doubts,
            VerdictAdvice advice) {
        this.median = median;
        this.measured = measured;
        this.basis = basis;
        this.inFront = inFront;
        this.scatter = scatter;
        this.doubts = doubts;

        this.advice = advice;
    }

    /** What a cloud's interval rests on. For a tracer of unknown kind there are two, and the interval spans both. */
    public static List<Basis> basesOf(VirialResult cloud) {
        return CalibratedRoute.of(cloud).stream()
                .map(route -> route.basisOf(cloud))
                .toList();
    }

    static TrueRatio of(VirialResult result, Prediction prediction) {
        StellarGravity.Stars stars = result.view.reference().stars();
        return new TrueRatio(
                new Weighed(
                                prediction.basis().alpha() * Math.exp(prediction.bias()),
                                result.view.reference().binding())
                        .with(stars.energy()),
                new Weighed(
                                result.ownMotion().map(OwnMotion::alpha).orElse(result.alpha2D()) / result.beamFactor(),
                                -result.gravitationalEnergy() * result.beamFactor())
                        .with(result.stars().energy()),
                new Weighed(prediction.basis().alpha(), result.view.reference().binding()).with(stars.energy()),
                stars.central() - stars.energy(),
                Scatter.of(
                        prediction.scatter()
                                + TruthModel.margin(
                                        prediction.basis().envelopeShare(),
                                        prediction.basis().nonThermalShare()),
                        prediction.ofModel(),
                        prediction.noise()),
                prediction.doubts(),
                VerdictAdvice.of(result, prediction));
    }

    /**
     * The interval for α_tot of distinct clouds. Their own scatter averages down, and what they share does not. Stated errors are left out.
     * The verdict is withheld if it is withheld for clouds that hold over a quarter of T or of W.
     */
    public static TrueRatio together(List<TrueRatio> clouds) {
        Require.positive("The number of members of the ensemble", clouds.size());
        double[] kinetic = Scatter.sharesOf(clouds, cloud -> cloud.median.kinetic());
        double[] binding = Scatter.sharesOf(clouds, cloud -> cloud.median.binding());
        Scatter scatter = Scatter.together(
                clouds.stream().map(cloud -> cloud.scatter).toList(), Scatter.meanOf(kinetic, binding));
        Doubts doubts =
                Doubts.together(clouds.stream().map(cloud -> cloud.doubts).toList(), kinetic, binding);
        TrueRatio largest = Collections.max(clouds, Comparator.comparingDouble(cloud -> cloud.median.kinetic()));
        return new TrueRatio(
                Weighed.sum(clouds.stream().map(cloud -> cloud.median).toList()),
                Weighed.sum(clouds.stream().map(cloud -> cloud.measured).toList()),
                Weighed.sum(clouds.stream().map(cloud -> cloud.basis).toList()),
                clouds.stream().mapToDouble(cloud -> cloud.inFront).sum(),
                scatter,
                doubts,
                clouds.size() == 1
                        ? largest.advice
                        : new VerdictAdvice(
                                largest.advice.ifAbove(),
                                largest.advice.ifBelow(),
                                doubts.widest() > scatter.ofMethod()
                                        ? VerdictAdvice.MEND_CAVEATS
                                        : scatter.own() > scatter.shared()
                                                ? "more clouds"
                                                : "sharper maps, or clouds that stand out more from their surroundings",
                                Optional.empty()));
    }

    /**
     * This interval with stated errors, in place of any earlier ones.
     *
     * @param low the lower end of their interval over the measured value: above 0, and up to 1
     * @param high the upper end over it: 1 or more
     */
    public TrueRatio withErrors(double low, double high) {
        return new TrueRatio(median, measured, basis, inFront, scatter.withErrors(low, high), doubts, advice);
    }

    /** This interval with further caveats heeded, such as those of an error budget. The result's own have been heeded already. */
    public TrueRatio heeding(List<Caveat> caveats) {
        return new TrueRatio(median, measured, basis, inFront, scatter, doubts.plus(caveats), advice);
    }

    /** The value that the true ratio is as likely to exceed as not. */
    public double median() {
        return median.alpha();
    }

    /** The interval's lower end. */
    public double low() {
        return median() * Math.exp(-scatter.down() - doubts.lower());
    }

    /** Its upper end. */
    public double high() {
        return median() * Math.exp(scatter.up() + doubts.higher()) / (1 - inFront / median.binding());
    }

    /** Whether the cloud is bound by its own gravity, magnetic energy aside. */
    public Verdict verdict() {
        return agreesWith(measured) && agreesWith(basis) && withheldBy().isEmpty() ? ofInterval() : Verdict.CANNOT_TELL;
    }

    private Verdict ofInterval() {
        return high() <= VirialResult.CRITICAL_ALPHA
                ? Verdict.BOUND
                : low() > VirialResult.CRITICAL_ALPHA ? Verdict.NOT_BOUND : Verdict.CANNOT_TELL;
    }

    private boolean agreesWith(Weighed ratio) {
        return ofInterval() != (ratio.alpha() <= VirialResult.CRITICAL_ALPHA ? Verdict.NOT_BOUND : Verdict.BOUND);
    }

    /** The kinds of caveat that withhold the verdict. */
    public Set<Caveat.Kind> withheldBy() {
        return doubts.withheldBy();
    }

    /** Which caveats withheld the verdict or widened the interval, and why the measured ratio lies outside it. Empty if there is nothing to say. */
    public Optional<String> note() {

        boolean above = measured.alpha() > high();
        Optional<String> outside = Optional.of(
                        "The measured ratio, " + Text.rough(measured.alpha()) + ", lies " + (above ? "above" : "below")
                                + " the interval" + (agreesWith(measured) ? "" : " and on the other side of 2")
                                + ", because " + (above ? advice.ifAbove() : advice.ifBelow()) + ".")
                .filter(sentence -> above || measured.alpha() < low());
        Optional<String> otherSide = Optional.of("With the envelope removed, the measured ratio is "
                        + Text.rough(basis.alpha()) + ", on the other side of 2.")
                .filter(sentence -> agreesWith(measured) && !agreesWith(basis));
        return Stream.of(doubts.withholding(), outside, otherSide, doubts.widening(), advice.unlisted())
                .flatMap(Optional::stream)
                .reduce((first, second) -> first + " " + second);
    }

    /** Whether another has the same interval, verdict and note. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TrueRatio that
                && median.equals(that.median)
                && measured.equals(that.measured)
                && basis.equals(that.basis)
                && inFront == that.inFront
                && scatter.equals(that.scatter)
                && doubts.equals(that.doubts)
                && advice.equals(that.advice);
    }

    @Override
    public int hashCode() {
        return Objects.hash(median, scatter);
    }

    /** The verdict with its interval and its note, and if the interval spans 2, what would narrow it. */
    @Override
    public String toString() {
        double stated = Math.max(scatter.below(), scatter.above());
        String start = switch (verdict()) {
            case BOUND -> "Bound by its own gravity";
            case NOT_BOUND -> "Not bound by its own gravity";
            case CANNOT_TELL -> "Cannot tell whether it is bound";
        };
        return start + ": the true ratio is " + Text.rough(low()) + " to " + Text.rough(high()) + " (68%"
                + (stated > 0 ? ", with the stated errors)" : ")")
                + (ofInterval() == Verdict.CANNOT_TELL
                        ? ", which spans " + Text.number(VirialResult.CRITICAL_ALPHA)
                                + ". The interval would be narrower with "
                                + (stated > scatter.ofMethod() ? "smaller errors, or with " : "") + advice.toNarrow()
                                + "."
                        : ".")
                + note().map(note -> " " + note).orElse("");
    }
}
