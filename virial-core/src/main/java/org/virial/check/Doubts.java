package org.virial.check;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;

/**
 * What the caveats of a cloud or an ensemble do to its intervals. The widths are in the logarithm.
 *
 * @param lower what is added to the lower end of α
 * @param higher what is added to its upper end
 * @param surface what is added to each end of the surface term
 * @param widenedBy the caveats that add to α's interval
 * @param withheldBy those that withhold every verdict
 */
public record Doubts(
        double lower, double higher, double surface, Set<Caveat.Kind> widenedBy, Set<Caveat.Kind> withheldBy) {
    public static final Doubts NONE = new Doubts(0, 0, 0, Set.of(), Set.of());

    /** If clouds with this share of an ensemble's T or W have no verdict, then neither has the ensemble. */
    private static final double MOST_WITHHELD = 0.25;

    /** Caveats that cost an ensemble less than this factor are not worth naming. */
    private static final double LEAST_NAMED = 1.02;

    /** The costs of several caveats add in quadrature. */
    public Doubts plus(List<Caveat> caveats) {
        Doubts all = this;
        for (Caveat caveat : caveats) {
            Set<Caveat.Kind> kind = Set.of(caveat.kind());
            all = new Doubts(
                    Math.hypot(all.lower, Math.log(caveat.lowFactor())),
                    Math.hypot(all.higher, Math.log(caveat.highFactor())),
                    Math.hypot(
                            all.surface,
                            Math.log(caveat.fact(Caveat.Fact.SURFACE_FACTOR).orElse(1))),
                    caveat.lowFactor() < caveat.highFactor() ? union(all.widenedBy, kind) : all.widenedBy,
                    caveat.withholdsVerdict() ? union(all.withheldBy, kind) : all.withheldBy);
        }
        return all;
    }

    private static Set<Caveat.Kind> union(Set<Caveat.Kind> first, Set<Caveat.Kind> second) {
        return Stream.concat(first.stream(), second.stream()).collect(Collectors.toUnmodifiableSet());
    }

    /** These doubts for a measurement whose ln α is known to be too high by so much, or too low if that is negative. */
    public Doubts widenedBy(double offset) {
        return new Doubts(lower + Math.max(0, offset), higher + Math.max(0, -offset), surface, widenedBy, withheldBy);
    }

    /** The larger of the two widths of α. */
    public double widest() {
        return Math.max(lower, higher);
    }

    /**
     * Those of a sum of clouds. A cost does not average down, since the clouds of a field often share its cause.
     *
     * @param kinetic each cloud's share of the sum's T
     * @param binding the same for W
     */
    public static Doubts together(List<Doubts> clouds, double[] kinetic, double[] binding) {
        BiFunction<double[], ToDoubleFunction<Doubts>, Double> mean =
                (shares, value) -> IntStream.range(0, shares.length)
                        .mapToDouble(i -> shares[i] * value.applyAsDouble(clouds.get(i)))
                        .sum();
        // A cloud's α may be off through its T or through its W.
        ToDoubleFunction<ToDoubleFunction<Doubts>> width = change -> Math.max(
                Math.abs(Math.log(mean.apply(kinetic, cloud -> Math.exp(change.applyAsDouble(cloud))))),
                Math.abs(Math.log(mean.apply(binding, cloud -> Math.exp(-change.applyAsDouble(cloud))))));
        ToDoubleFunction<Doubts> isWithheld = cloud -> cloud.withheldBy.isEmpty() ? 0 : 1;
        double withheld = Math.max(mean.apply(kinetic, isWithheld), mean.apply(binding, isWithheld));
        // A few meaningless clouds can cost what leaving them out would.
        double ofFew = withheld > MOST_WITHHELD ? 0 : -Math.log1p(-withheld);
        double lower = ofFew + width.applyAsDouble(cloud -> -cloud.lower);
        double higher = ofFew + width.applyAsDouble(Doubts::higher);
        return new Doubts(
                lower,
                higher,
                Math.log(mean.apply(kinetic, cloud -> Math.exp(cloud.surface))),
                clouds.stream()
                        .map(Doubts::widenedBy)
                        .filter(any -> Math.max(lower, higher) > Math.log(LEAST_NAMED))
                        .reduce(Set.of(), Doubts::union),
                clouds.stream()
                        .map(Doubts::withheldBy)
                        .filter(any -> withheld > MOST_WITHHELD)
                        .reduce(Set.of(), Doubts::union));
    }

    /** A sentence that names the caveats which widened the interval, if any did. */
    public Optional<String> widening() {
        return Optional.of(widenedBy)
                .filter(kinds -> !kinds.isEmpty())
                .map(kinds -> "The interval is widened to allow for " + named(kinds) + ".");
    }

    /** A sentence that says why there is no verdict, if a caveat withholds it. */
    public Optional<String> withholding() {
        return Optional.of(withheldBy)
                .filter(kinds -> !kinds.isEmpty())
                .map(kinds -> "No verdict is given, because with " + named(kinds) + " the input may be meaningless.");
    }

    /** Such as "the caveats HOLES and NO_PEAK". */
    public static String named(Collection<Caveat.Kind> kinds) {
        List<String> names = kinds.stream().sorted().map(Caveat.Kind::name).toList();
        int last = names.size() - 1;
        return last == 0
                ? "the caveat " + names.get(0)
                : "the caveats " + String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
