package org.virial.uncertainty;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialBalance;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.Filament;
import org.virial.estimator.OwnMotion;
import org.virial.numeric.Order;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;

/** The errors of α_2D for a cloud or an ensemble. Each term stands apart; all but the envelope are 68% intervals. */
public final class Uncertainty {
    private static final double ONE_SIGMA_BELOW = 0.158655;

    /** A copy with no surface term has an infinite ratio. It counts as this many times the measured one. */
    private static final double MOST_RATIO = 1e6;

    /** The relative errors of distance and column, and the scatter of ln α from projection. */
    record Fractions(double distance, double calibration, double projection) {}

    /** The true ratio with no stated errors, and one cloud's own motion and its name. */
    record Truth(TrueRatio ratio, Optional<OwnMotion> own, Optional<String> cloud) {}

    private static final int MOST_NAMES = 12;

    private final Truth truth;
    private final DrawnEnergies measured;
    private final List<DrawnEnergies> draws;
    private final Fractions fractions;
    private final DrawnEnergies clipped;
    private final DrawnEnergies subtracted;
    private final List<Caveat> caveats;

    Uncertainty(
            DrawnEnergies measured,
            List<DrawnEnergies> draws,
            Fractions fractions,
            DrawnEnergies clipped,
            DrawnEnergies subtracted,
            Truth truth,
            List<Caveat> caveats) {
        this.truth = truth;
        this.measured = measured;
        this.draws = draws;
        this.fractions = fractions;
        this.clipped = clipped;
        this.subtracted = subtracted;
        this.caveats = List.copyOf(caveats);
    }

    /** The errors of α_tot for distinct clouds of one field: noise and projection average down, distance and calibration do not. */
    public static Uncertainty ofField(List<Uncertainty> clouds) {
        return pool(clouds, true);
    }

    /** The errors of α_tot for several fields, each from {@link #ofField}, whose distances and calibrations are independent. */
    public static Uncertainty ofFields(List<Uncertainty> fields) {
        return pool(fields, false);
    }

    private static Uncertainty pool(List<Uncertainty> members, boolean shared) {
        Require.positive("The number of members of the ensemble", members.size());
        Function<Function<Uncertainty, DrawnEnergies>, DrawnEnergies> sum =
                part -> members.stream().map(part).reduce(DrawnEnergies::plus).orElseThrow();
        DrawnEnergies total = sum.apply(member -> member.measured);
        double distance = 0;
        double calibration = 0;
        double projection = 0;
        for (Uncertainty member : members) {
            double kinetic = member.measured.kinetic() / total.kinetic();
            double binding = member.measured.binding() / total.binding();
            // T grows as distance² × scale, and |W| as distance³ × scale².
            double byDistance = (3 * binding - 2 * kinetic) * member.fractions.distance;
            double byCalibration = (2 * binding - kinetic) * member.fractions.calibration;
            distance = shared ? distance + byDistance : Math.hypot(distance, byDistance);
            calibration = shared ? calibration + byCalibration : Math.hypot(calibration, byCalibration);
            projection = Math.hypot(projection, (kinetic + binding) / 2 * member.fractions.projection);
        }
        int count = members.stream()
                .mapToInt(member -> member.draws.size())
                .filter(size -> size > 0)
                .min()
                .orElse(0);
        List<DrawnEnergies> draws = new ArrayList<>(Collections.nCopies(count, DrawnEnergies.UNMEASURED));
        Random shuffler = new Random(1);
        for (Uncertainty member : members) {
            List<DrawnEnergies> own = new ArrayList<>(
                    member.draws.isEmpty()
                            ? Collections.nCopies(count, member.measured)
                            : member.draws.subList(0, count));
            // Fields may have been drawn from one seed. In another order each, their draws are independent.
            if (!shared) {
                Collections.shuffle(own, shuffler);
            }
            IntStream.range(0, count).forEach(i -> draws.set(i, draws.get(i).plus(own.get(i))));
        }
        return new Uncertainty(
                total,
                List.copyOf(draws),
                new Fractions(
                        Require.between("The ensemble's relative distance error", Math.abs(distance), 0, 0.99),
                        Require.between("The ensemble's relative calibration error", Math.abs(calibration), 0, 0.99),
                        projection),
                sum.apply(member -> member.clipped),
                sum.apply(member -> member.subtracted),
                new Truth(
                        TrueRatio.together(members.stream()
                                .map(member -> member.truth.ratio())
                                .toList()),
                        Optional.empty(),
                        Optional.empty()),
                caveatsOf(members));
    }

    /** Each doubt once, with the names of the clouds that have it. Doubts that differ only in their numbers are one. */
    private static List<Caveat> caveatsOf(List<Uncertainty> members) {
        Map<String, Caveat> examples = new LinkedHashMap<>();
        Map<String, List<String>> names = new HashMap<>();
        members.forEach(member -> member.caveats.forEach(caveat -> {
            String key = member.truth.cloud().isPresent()
                    ? caveat.toString().replaceAll("\\d[\\d.e+-]*", "")
                    : caveat.toString();
            examples.putIfAbsent(key, caveat);
            member.truth
                    .cloud()
                    .ifPresent(name -> names.computeIfAbsent(key, absent -> new ArrayList<>())
                            .add(Text.quote(name)));
        }));
        return examples.entrySet().stream()
                .map(example -> {
                    List<String> clouds = names.getOrDefault(example.getKey(), List.of());
                    Caveat first = example.getValue();
                    return clouds.isEmpty()
                            ? first
                            : new Caveat(
                                    first.kind(),
                                    (clouds.size() == 1
                                                    ? ""
                                                    : "This concerns " + clouds.size() + " members: "
                                                            + String.join(
                                                                    ", ",
                                                                    clouds.subList(
                                                                            0, Math.min(MOST_NAMES, clouds.size())))
                                                            + (clouds.size() > MOST_NAMES ? " and others. " : ". "))
                                            + "For the member " + clouds.get(0) + ": " + first.message(),
                                    first.facts());
                })
                .toList();
    }

    /** The measured α_2D. */
    public double alpha2D() {
        return measured.alpha();
    }

    /**
     * The 15.87th and 84.13th percentiles of the noisy copies, shifted so that their median falls on the measured value. If
     * that shift would reach zero, they are scaled instead. It has no width if no map has errors.
     */
    public Interval noise() {
        return scatterOf(DrawnEnergies::alpha, draws);
    }

    private Interval scatterOf(ToDoubleFunction<DrawnEnergies> quantity, List<DrawnEnergies> copies) {
        double value = quantity.applyAsDouble(measured);
        if (copies.isEmpty()) {
            return new Interval(value, value);
        }
        double[] sorted = copies.stream().mapToDouble(quantity).sorted().toArray();
        double low = Order.quantile(sorted, ONE_SIGMA_BELOW);
        double median = Order.quantile(sorted, 0.5);
        double high = Order.quantile(sorted, 1 - ONE_SIGMA_BELOW);
        return median - low < value
                ? new Interval(value - (median - low), value + (high - median))
                : new Interval(value * low / median, value * high / median);
    }

    private List<DrawnEnergies> measuredDraws() {
        return draws.stream().filter(DrawnEnergies::isMeasured).toList();
    }

    /** The interval of σ_cl in km/s, from the noise. */
    public Interval dispersion() {
        return scatterOf(energies -> Math.sqrt(energies.kinetic() / (1.5 * energies.mass())), measuredDraws());
    }

    /** The interval of one cloud's mass in M☉, from the noise, the distance and the calibration. */
    public Interval mass() {
        double mass = measured.mass();
        return Interval.combine(
                mass,
                scatterOf(DrawnEnergies::mass, measuredDraws()),
                new Interval(mass * Math.pow(1 - fractions.distance, 2), mass * Math.pow(1 + fractions.distance, 2)),
                new Interval(mass * (1 - fractions.calibration), mass * (1 + fractions.calibration)));
    }

    /** The interval of one cloud's line mass over its virial one. That ratio grows as the distance and as the column's scale. */
    public Interval lineMassRatio(Filament filament) {
        double ratio = filament.ratio();
        double variance = filament.virialLineMass() * Constants.GRAVITATIONAL_CONSTANT / 2;
        // A copy's σ² differs from the cloud's as much with the motion along the spine as without it.
        ToDoubleFunction<DrawnEnergies> drawn = copy -> ratio
                * copy.mass()
                / measured.mass()
                * variance
                / Math.max(
                        variance / MOST_RATIO,
                        variance + (copy.kinetic() / copy.mass() - measured.kinetic() / measured.mass()) / 1.5);
        DoubleFunction<Interval> scaled = error -> new Interval(ratio * (1 - error), ratio * (1 + error));
        return Interval.combine(
                ratio,
                scatterOf(drawn, measuredDraws()),
                scaled.apply(fractions.distance),
                scaled.apply(fractions.calibration));
    }

    /** From the distance, as α ∝ 1/distance. */
    public Interval distance() {
        return inverse(fractions.distance);
    }

    /** From the column's scale, as α ∝ 1/scale. */
    public Interval calibration() {
        return inverse(fractions.calibration);
    }

    private Interval inverse(double error) {
        return new Interval(alpha2D() / (1 + error), alpha2D() / (1 - error));
    }

    /** Noise, distance and calibration together: the errors that the user stated. Their logarithms add in quadrature. */
    public Interval stated() {
        return Interval.combine(alpha2D(), noise(), distance(), calibration());
    }

    /** From the unknown viewing angle: the scatter among the calibration's clouds of the same projected axis ratio. */
    public Interval projection() {
        return new Interval(alpha2D() * Math.exp(-fractions.projection), alpha2D() * Math.exp(fractions.projection));
    }

    /** The range between subtracting nothing and subtracting the edge: a bracket, not a σ. Empty if either gives no cloud. */
    public Optional<Interval> envelope() {
        return clipped.isMeasured() && subtracted.isMeasured()
                ? Optional.of(new Interval(
                        Math.min(clipped.alpha(), subtracted.alpha()), Math.max(clipped.alpha(), subtracted.alpha())))
                : Optional.empty();
    }

    /** Doubts about the errors themselves. */
    public List<Caveat> caveats() {
        return caveats;
    }

    /** The stated errors about the ratio from own spectra, less the noise of those spectra. */
    private Interval statedOfOwn() {
        return new Uncertainty(
                        measured.fromOwnSpectrum(),
                        draws.stream().map(DrawnEnergies::fromOwnSpectrum).toList(),
                        fractions,
                        clipped,
                        subtracted,
                        truth,
                        caveats)
                .stated();
    }

    /** The interval of α_own, from the stated errors and the cube's noise, if this is one cloud and it has its own spectrum. */
    public Optional<Interval> own() {
        return truth.own().map(motion -> {
            double alpha = measured.fromOwnSpectrum().alpha();
            double noise = 2 * motion.dispersionError() / motion.dispersion();
            return Interval.combine(
                    alpha, statedOfOwn(), new Interval(alpha * Math.exp(-noise), alpha * Math.exp(noise)));
        });
    }

    /** The 68% interval for the three-dimensional ratio, widened by the stated errors. It holds the projection and the envelope. */
    public TrueRatio trueRatio() {
        double alpha = measured.fromOwnSpectrum().alpha();
        Interval stated = statedOfOwn();
        return truth.ratio().withErrors(stated.low() / alpha, stated.high() / alpha);
    }

    /** The balance of this cloud or ensemble, with its intervals widened by the stated errors. Where noise biases a ratio, its interval is also widened against that bias. */
    public VirialBalance widen(VirialBalance balance) {
        return balance.withErrors(
                errorsOf(balance.terms(), VirialBalance.Terms::gravityOverPressure),
                errorsOf(balance.terms(), VirialBalance.Terms::balance));
    }

    private VirialBalance.Ratio errorsOf(VirialBalance.Terms terms, ToDoubleFunction<VirialBalance.Terms> quantity) {
        double value = quantity.applyAsDouble(terms);
        if (!Double.isFinite(value)) {
            return new VirialBalance.Ratio(value, value, value);
        }
        BiFunction<DoubleFunction<VirialBalance.Terms>, Double, Interval> varied = (change, error) -> {
            double first = quantity.applyAsDouble(change.apply(1 - error));
            double second = quantity.applyAsDouble(change.apply(1 + error));
            return new Interval(Math.min(value, Math.min(first, second)), Math.max(value, Math.max(first, second)));
        };
        // T grows as distance² × scale, gravity as distance³ × scale², and the volume as distance³.
        ToDoubleFunction<DrawnEnergies> drawn = draw -> {
            VirialBalance.Terms scaled =
                    terms.scaled(draw.own() / measured.own(), draw.binding() / measured.binding(), 1);
            double ofRim = (terms.surface() - terms.statedSurface())
                    * (measured.surface() > 0 ? draw.surface() / measured.surface() : draw.own() / measured.own());
            return Math.min(
                    MOST_RATIO * value,
                    quantity.applyAsDouble(new VirialBalance.Terms(
                            scaled.kinetic(),
                            scaled.gravitational(),
                            ofRim + terms.statedSurface(),
                            scaled.tidal(),
                            terms.statedSurface())));
        };
        double unbiased = measuredDraws().isEmpty()
                ? value
                : value
                        * value
                        / Order.medianOfFinite(
                                measuredDraws().stream().mapToDouble(drawn).toArray());
        Interval all = Interval.combine(
                value,
                scatterOf(drawn, measuredDraws()),
                new Interval(Math.min(value, unbiased), Math.max(value, unbiased)),
                varied.apply(far -> terms.scaled(far * far, far * far * far, far * far * far), fractions.distance),
                varied.apply(scale -> terms.scaled(scale, scale * scale, 1), fractions.calibration));
        return new VirialBalance.Ratio(value, all.low(), all.high());
    }

    /** The verdict of {@link #trueRatio()} in words: bound, not bound, or cannot tell. */
    public String verdict() {
        return trueRatio().toString();
    }

    private static String alone(String term, Interval range) {
        return range.low() < range.high() ? "\n  with " + term + " alone: " + range : "";
    }

    /** The terms in words, with no verdict. */
    public String terms() {
        return "alpha_2D = " + Text.number(alpha2D()) + ", " + stated() + " with the stated errors"
                + alone("the noise", noise()) + alone("the distance's error", distance())
                + alone("the calibration's error", calibration())
                + "\n  from other viewing angles: " + projection() + "\n  between the methods clip and edge: "
                + envelope().map(Interval::toString).orElse("no upper limit, since the method edge leaves no mass")
                + own().map(range -> "\n  alpha_own is " + range + " with the stated errors and the cube's noise")
                        .orElse("");
    }

    @Override
    public String toString() {
        return terms() + "\n  " + verdict()
                + caveats.stream().map(caveat -> "\n  " + caveat).collect(Collectors.joining());
    }
}
