package org.virial.analysis;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.check.Doubts;
import org.virial.diagnostic.Caveat;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * What holds a cloud or an ensemble together, and whether it is in equilibrium, by equation 2 of Singh, Matzner and Jumper (2019)
 * without its magnetic term. Energies are in M☉ km² s⁻², and T is that of the cloud's own spectrum where it has one.
 *
 * <p>The 68% intervals for the three-dimensional values come from the same simulations as {@link TrueRatio}, and heed the caveats in
 * the same way. A reading is firm only if the measured value agrees with all of its interval.
 */
public final class VirialBalance {
    /** Below this ratio of gravity to a measured pressure, the test of equilibrium could not fail. */
    private static final double LEAST_GRAVITY = 0.3;

    /** What does most of the confining. */
    public enum Confinement {
        /** |W| is larger than 2T_0. */
        GRAVITY,
        /** 2T_0 is larger than |W|. */
        PRESSURE,
        /** The cloud is not bound by its gravity, and expands against the pressure. */
        NOTHING,
        /** The interval allows either, or a caveat has withheld the reading. */
        CANNOT_TELL;

        /** In plain words. */
        public String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** How the motion compares with what confines it. */
    public enum Equilibrium {
        /** The balance's interval holds 1, and gravity or a stated pressure is strong enough for that to be a test. */
        CONSISTENT,
        /** The motion is too small, so the cloud contracts unless a magnetic field holds it up. */
        CONTRACTING,
        /** The motion is too large. */
        EXPANDING,
        /** The measured value disagrees with its interval, or the test could not have failed, or a caveat has withheld the reading. */
        CANNOT_TELL;

        /** In plain words. */
        public String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /**
     * A measured ratio, with the 68% interval for its three-dimensional value. All three are infinite if its denominator is not above zero.
     *
     * @param value as it was measured
     * @param low the interval's lower end
     * @param high its upper end
     */
    public record Ratio(double value, double low, double high) {
        private boolean isAboveOne() {
            return value > 1 && low > 1;
        }

        private boolean isBelowOne() {
            return value < 1 && high < 1;
        }

        @Override
        public String toString() {
            return Double.isFinite(value)
                    ? Text.rough(value) + " (" + Text.rough(low) + " to " + Text.rough(high) + " in 3-D)"
                    : "infinite";
        }
    }

    /**
     * The terms of the theorem.
     *
     * @param kinetic T
     * @param gravitational W without the beam and with any stars, which is negative
     * @param surface T_0
     * @param tidal W_ext; zero if it was not measured
     * @param statedSurface the part of T_0 that comes from a stated pressure
     */
    public record Terms(double kinetic, double gravitational, double surface, double tidal, double statedSurface) {
        /** |W| / 2T_0. */
        public double gravityOverPressure() {
            return -gravitational / (2 * surface);
        }

        /** 2T / (2T_0 + |W| − W_ext). */
        public double balance() {
            return 2 * kinetic / Math.max(0, confining());
        }

        private double confining() {
            return 2 * surface - gravitational - tidal;
        }

        /** These terms with T, the gravity and the cloud's volume each changed by a factor. A T_0 that was measured follows T, and a stated one the volume. */
        public Terms scaled(double motion, double gravity, double volume) {
            return new Terms(
                    motion * kinetic,
                    gravity * gravitational,
                    motion * (surface - statedSurface) + volume * statedSurface,
                    gravity * tidal,
                    volume * statedSurface);
        }

        private Terms plus(Terms other) {
            return new Terms(
                    kinetic + other.kinetic,
                    gravitational + other.gravitational,
                    surface + other.surface,
                    tidal + other.tidal,
                    statedSurface + other.statedSurface);
        }
    }

    /** The mean and the scatter of ln(true / measured). */
    private record Spread(double bias, Scatter scatter) {
        Ratio about(double value, double down, double up) {
            return new Ratio(
                    value, value * Math.exp(bias - scatter.down() - down), value * Math.exp(bias + scatter.up() + up));
        }
    }

    private final Terms terms;
    private final int clouds;
    private final Spread ofGravity;
    private final Spread ofBalance;
    private final Doubts doubts;

    private VirialBalance(Terms terms, int clouds, Spread ofGravity, Spread ofBalance, Doubts doubts) {
        this.terms = terms;
        this.clouds = clouds;
        this.ofGravity = ofGravity;
        this.ofBalance = ofBalance;
        this.doubts = doubts;
    }

    static VirialBalance of(VirialResult result, Terms terms, boolean stated, Prediction prediction) {
        BalanceModel model = stated ? BalanceModel.STATED_PRESSURE : BalanceModel.MEASURED_PRESSURE;
        BiFunction<Double, Double, Spread> spread = (bias, scatter) -> new Spread(
                bias * prediction.bias(),
                Scatter.of(scatter * prediction.scatter(), Math.abs(bias) * prediction.ofModel(), prediction.noise()));

        // A method that leaves the envelope in, or takes too much, moves α and so the balance too.
        double offset = Math.log(result.overReference());
        return new VirialBalance(
                terms,
                1,
                spread.apply(model.gravityBias(), model.gravityScatter()),
                spread.apply(model.balanceBias(), model.balanceScatter()),
                prediction.doubts().widenedBy(2 * offset));
    }

    /** That of distinct clouds together, from the sums of their terms. Stated errors are left out. */
    public static VirialBalance together(List<VirialBalance> members) {
        Require.positive("The number of members of the ensemble", members.size());
        double[] kinetic = Scatter.sharesOf(members, member -> member.terms.kinetic());
        double[] binding = Scatter.sharesOf(members, member -> member.terms.gravitational());
        double[] weights = Scatter.meanOf(kinetic, binding);
        Function<Function<VirialBalance, Spread>, Spread> pooled = which -> new Spread(
                IntStream.range(0, weights.length)
                        .mapToDouble(
                                i -> weights[i] * which.apply(members.get(i)).bias())
                        .sum(),
                Scatter.together(
                        members.stream().map(which).map(Spread::scatter).toList(), weights));
        return new VirialBalance(
                members.stream().map(VirialBalance::terms).reduce(Terms::plus).orElseThrow(),
                members.stream().mapToInt(VirialBalance::clouds).sum(),
                pooled.apply(member -> member.ofGravity),
                pooled.apply(member -> member.ofBalance),
                Doubts.together(members.stream().map(member -> member.doubts).toList(), kinetic, binding));
    }

    /**
     * These intervals with stated errors, in place of any earlier ones. {@code Uncertainty.widen} finds them.
     *
     * @param gravityOverPressure that ratio, with the ends of its errors' interval
     * @param balance the same for the balance
     */
    public VirialBalance withErrors(Ratio gravityOverPressure, Ratio balance) {
        BiFunction<Spread, Ratio, Spread> widened = (spread, errors) -> Double.isFinite(errors.value())
                ? new Spread(
                        spread.bias(),
                        spread.scatter().withErrors(errors.low() / errors.value(), errors.high() / errors.value()))
                : spread;
        return new VirialBalance(
                terms,
                clouds,
                widened.apply(ofGravity, gravityOverPressure),
                widened.apply(ofBalance, balance),
                doubts);
    }

    /** These intervals with further caveats heeded, such as those of an error budget. */
    public VirialBalance heeding(List<Caveat> caveats) {
        return new VirialBalance(terms, clouds, ofGravity, ofBalance, doubts.plus(caveats));
    }

    /** The terms. */
    public Terms terms() {
        return terms;
    }

    /** How many clouds the terms are summed over. */
    public int clouds() {
        return clouds;
    }

    /** |W| / 2T_0. Above 1, gravity does most of the confining. */
    public Ratio gravityOverPressure() {
        return ofGravity.about(
                terms.gravityOverPressure(),
                Math.hypot(doubts.higher(), surfaceDoubt()),
                Math.hypot(doubts.lower(), surfaceDoubt()));
    }

    private double surfaceDoubt() {
        return terms.statedSurface() == terms.surface() ? 0 : doubts.surface();
    }

    /** 2T / (2T_0 + |W| − W_ext). It is 1 in equilibrium with no magnetic field. */
    public Ratio ratio() {
        // A measured T_0 follows T, so an error of α moves the balance only by the share of the other terms.
        double ofSurface = Math.min(1, Math.abs(2 * (terms.surface() - terms.statedSurface()) / terms.confining()));
        return ofBalance.about(
                terms.balance(),
                Math.hypot((1 - ofSurface) * doubts.lower(), Math.log1p(ofSurface * Math.expm1(surfaceDoubt()))),
                Math.hypot((1 - ofSurface) * doubts.higher(), -Math.log1p(ofSurface * Math.expm1(-surfaceDoubt()))));
    }

    /** What does most of the confining. */
    public Confinement confinement() {
        Ratio ratio = gravityOverPressure();
        if (withholding().isPresent()) {
            return Confinement.CANNOT_TELL;
        }
        if (equilibrium() == Equilibrium.EXPANDING && terms.kinetic() + terms.gravitational() > 0) {
            return Confinement.NOTHING;
        }
        return ratio.isAboveOne()
                ? Confinement.GRAVITY
                : ratio.isBelowOne() ? Confinement.PRESSURE : Confinement.CANNOT_TELL;
    }

    /** Whether the cloud is consistent with equilibrium. */
    public Equilibrium equilibrium() {
        Ratio ratio = ratio();
        if (withholding().isPresent() || !Double.isFinite(ratio.value())) {
            return Equilibrium.CANNOT_TELL;
        }
        return ratio.isAboveOne()
                ? Equilibrium.EXPANDING
                : ratio.isBelowOne()
                        ? Equilibrium.CONTRACTING
                        : ratio.low() <= 1 && ratio.high() >= 1 && !isBalancedByItself()
                                ? Equilibrium.CONSISTENT
                                : Equilibrium.CANNOT_TELL;
    }

    /** A measured T_0 comes from the same line widths as T. Where it does nearly all of the confining, the balance is near 1 for any widths. */
    private boolean isBalancedByItself() {
        return -terms.gravitational() + 2 * terms.statedSurface()
                < LEAST_GRAVITY * 2 * (terms.surface() - terms.statedSurface());
    }

    /** A factor cannot widen a term that has come out as zero. */
    private Optional<String> withholding() {
        return doubts.withholding()
                .or(() -> Optional.of(
                                "No reading is given, because the surface term is in doubt and has come out as zero.")
                        .filter(any -> terms.surface() == 0 && doubts.surface() > 0));
    }

    /** Why a reading is withheld, if one is. */
    public Optional<String> note() {
        return withholding()
                .or(() -> Optional.of(
                                "Gravity is too weak for a test of equilibrium: the surface term comes from the same line widths as T, so the balance would be near 1 for any widths.")
                        .filter(any -> isBalancedByItself() && equilibrium() == Equilibrium.CANNOT_TELL));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VirialBalance that
                && terms.equals(that.terms)
                && clouds == that.clouds
                && ofGravity.equals(that.ofGravity)
                && ofBalance.equals(that.ofBalance)
                && doubts.equals(that.doubts);
    }

    @Override
    public int hashCode() {
        return terms.hashCode();
    }

    /** Both readings in words, with their numbers. */
    @Override
    public String toString() {
        String held = switch (confinement()) {
            case GRAVITY -> "Held mostly by gravity";
            case PRESSURE -> "Held mostly by pressure";
            case NOTHING -> "The gas moves too fast for gravity or pressure to hold it";
            case CANNOT_TELL -> "Cannot tell whether gravity or pressure holds it";
        };
        String state = switch (equilibrium()) {
            case CONSISTENT -> "Consistent with equilibrium";
            case CONTRACTING -> "Contracting, unless a magnetic field holds it up";
            case EXPANDING -> "Expanding";
            case CANNOT_TELL -> "Cannot tell whether it is in equilibrium";
        };
        return held + ": the ratio of gravity to "
                + (terms.statedSurface() == 0
                        ? ""
                        : terms.statedSurface() == terms.surface() ? "the stated " : "the partly stated ")
                + "pressure is "
                + gravityOverPressure() + ". " + state + ": the balance is " + ratio() + "."
                + note().map(note -> " " + note).orElse("");
    }
}
