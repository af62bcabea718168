package org.virial.check;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;

/**
 * What the caveats of a cloud or an ensemble do to the interval of its α.
 *
 * @param lower the doubt that the true α is lower than was measured
 * @param higher the doubt that it is higher
 */
public record Doubts(Side lower, Side higher) {
    public static final Doubts NONE = new Doubts(Side.NONE, Side.NONE);

    /** A caveat that costs less than this factor is not worth naming. */
    private static final double LEAST_NAMED = 1.02;

    /** If clouds with this share of an ensemble's T or W have no verdict, then neither has the ensemble. */
    private static final double MOST_WITHHELD = 0.25;

    /**
     * One end of the interval.
     *
     * @param width what is added to it, in ln α
     * @param widenedBy the caveats that add to that
     * @param withheldBy those whose cost is not known, so that no verdict may rest on this end
     */
    public record Side(double width, Set<Caveat.Kind> widenedBy, Set<Caveat.Kind> withheldBy) {
        static final Side NONE = new Side(0, Set.of(), Set.of());

        public boolean isOpen() {
            return !withheldBy.isEmpty();
        }

        private Side plus(Caveat.Kind kind, double cost) {
            return Double.isFinite(cost)
                    ? new Side(
                            Math.hypot(width, Math.log(cost)),
                            cost < LEAST_NAMED ? widenedBy : union(widenedBy, Set.of(kind)),
                            withheldBy)
                    : new Side(width, widenedBy, union(withheldBy, Set.of(kind)));
        }
    }

    private static Set<Caveat.Kind> union(Set<Caveat.Kind> first, Set<Caveat.Kind> second) {
        return Stream.concat(first.stream(), second.stream()).collect(Collectors.toUnmodifiableSet());
    }

    /** The costs of several caveats add in quadrature. */
    public Doubts plus(List<Caveat> caveats, CaveatCost.Cloud cloud) {
        Doubts all = this;
        for (Caveat caveat : caveats) {
            Caveat.Bias bias = CaveatCost.biasOf(caveat, cloud);
            double cost = CaveatCost.of(caveat, cloud);
            all = new Doubts(
                    bias == Caveat.Bias.TOO_HIGH || bias == Caveat.Bias.EITHER
                            ? all.lower.plus(caveat.kind(), cost)
                            : all.lower,
                    bias == Caveat.Bias.TOO_LOW || bias == Caveat.Bias.EITHER
                            ? all.higher.plus(caveat.kind(), cost)
                            : all.higher);
        }
        return all;
    }

    /** These doubts with both ends open. */
    public Doubts withheldBy(Caveat.Kind kind) {
        return new Doubts(lower.plus(kind, Double.POSITIVE_INFINITY), higher.plus(kind, Double.POSITIVE_INFINITY));
    }

    /** These doubts for a measurement whose ln α is known to be too high by so much, or too low if that is negative. */
    public Doubts widenedBy(double offset) {
        return new Doubts(
                new Side(lower.width + Math.max(0, offset), lower.widenedBy, lower.withheldBy),
                new Side(higher.width + Math.max(0, -offset), higher.widenedBy, higher.withheldBy));
    }

    /**
     * Those of a sum of clouds. A cost does not average down, since the clouds of a field often share its cause.
     *
     * @param kinetic each cloud's share of the sum's T
     * @param binding the same for W
     */
    public static Doubts together(List<Doubts> clouds, double[] kinetic, double[] binding) {
        return new Doubts(
                together(clouds.stream().map(Doubts::lower).toList(), kinetic, binding, -1),
                together(clouds.stream().map(Doubts::higher).toList(), kinetic, binding, 1));
    }

    private static Side together(List<Side> clouds, double[] kinetic, double[] binding, int sign) {
        double ifInMotion = 0;
        double ifInGravity = 0;
        double openKinetic = 0;
        double openBinding = 0;
        Set<Caveat.Kind> widened = Set.of();
        Set<Caveat.Kind> withheld = Set.of();
        for (int i = 0; i < clouds.size(); i++) {
            Side cloud = clouds.get(i);
            ifInMotion += kinetic[i] * Math.exp(sign * cloud.width);
            ifInGravity += binding[i] * Math.exp(-sign * cloud.width);
            openKinetic += cloud.isOpen() ? kinetic[i] : 0;
            openBinding += cloud.isOpen() ? binding[i] : 0;
            widened = union(widened, cloud.widenedBy);
            withheld = union(withheld, cloud.withheldBy);
        }
        double width = Math.max(Math.abs(Math.log(ifInMotion)), Math.abs(Math.log(ifInGravity)));
        double open = Math.max(openKinetic, openBinding);
        if (open > MOST_WITHHELD) {
            return new Side(width, widened, withheld);
        }
        // A few doubtful clouds can cost what leaving them out would.
        double all = width - Math.log1p(-open);
        return new Side(all, all < Math.log(LEAST_NAMED) ? Set.of() : union(widened, withheld), Set.of());
    }

    /** A sentence that names the caveats which widened the interval, if any did. */
    public Optional<String> widening() {
        return Optional.of(union(lower.widenedBy, higher.widenedBy))
                .filter(kinds -> !kinds.isEmpty())
                .map(kinds -> "The interval is widened to allow for " + named(kinds) + ".");
    }

    /** Such as "the caveats FEW_BEAMS and NO_PEAK". */
    public static String named(Collection<Caveat.Kind> kinds) {
        List<String> names = kinds.stream().sorted().map(Caveat.Kind::name).toList();
        int last = names.size() - 1;
        return last == 0
                ? "the caveat " + names.get(0)
                : "the caveats " + String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
