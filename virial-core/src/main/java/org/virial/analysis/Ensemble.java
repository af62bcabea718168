package org.virial.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.OwnMotion;
import org.virial.support.Text;

/**
 * Clouds taken together, in which the scatter from viewing angles averages down (Singh, Matzner and Jumper 2019, §2.4).
 * The most massive members dominate. Energies are in M☉ km² s⁻².
 *
 * @param members distinct clouds, from any fields; {@link Catalogue#ensemble()} leaves out nested ones
 */
public record Ensemble(List<VirialResult> members) {
    /** Half, and enough more that neither of two like clouds counts. */
    private static final double MOST = 0.51;

    /** Refuses an ensemble without members. */
    public Ensemble {
        members = List.copyOf(members);
        if (members.isEmpty()) {
            throw new VirialException("The ensemble has no member. Give at least one measured cloud.");
        }
    }

    /** ΣT. */
    public double kineticEnergy() {
        return members.stream().mapToDouble(member -> member.kinetic().total()).sum();
    }

    /** ΣW, which is negative. */
    public double gravitationalEnergy() {
        return members.stream().mapToDouble(VirialResult::gravitationalEnergy).sum();
    }

    /** ΣT + ΣW. */
    public double totalEnergy() {
        return kineticEnergy() + gravitationalEnergy();
    }

    /** α_tot = 2 ΣT / |ΣW|. */
    public double alpha2D() {
        return -2 * kineticEnergy() / gravitationalEnergy();
    }

    /** α_tot with each member's W corrected for its beam. Empty if no beam is known. */
    public OptionalDouble beamCorrectedAlpha2D() {
        return members.stream()
                        .allMatch(member ->
                                member.beamCorrectedGravitationalEnergy().isEmpty())
                ? OptionalDouble.empty()
                : OptionalDouble.of(-2
                        * kineticEnergy()
                        / members.stream()
                                .mapToDouble(member -> member.gravitationalEnergy() * member.beamFactor())
                                .sum());
    }

    /** α_tot with T from each member's own spectrum where it has one. Empty if none has. */
    public OptionalDouble ownAlpha() {
        return members.stream().allMatch(member -> member.ownMotion().isEmpty())
                ? OptionalDouble.empty()
                : OptionalDouble.of(members.stream()
                                .mapToDouble(member ->
                                        member.ownMotion().map(OwnMotion::alpha).orElse(member.alpha2D())
                                                * member.gravitationalEnergy())
                                .sum()
                        / gravitationalEnergy());
    }

    /** The 68% interval for the three-dimensional α_tot, and the verdict. */
    public TrueRatio trueRatio() {
        return TrueRatio.together(members.stream().map(VirialResult::trueRatio).toList());
    }

    /** What holds the members together, from the sums of the terms of those that have a {@link VirialResult#balance() balance}. Empty if none has. */
    public Optional<VirialBalance> balance() {
        return Optional.of(members.stream()
                        .flatMap(member -> member.balance().stream())
                        .toList())
                .filter(all -> !all.isEmpty())
                .map(VirialBalance::together);
    }

    /** The member that holds over half of ΣW or else of ΣT, if there are several and one does. */
    public Optional<VirialResult> dominantMember() {
        double gravitational = gravitationalEnergy();
        double kinetic = kineticEnergy();
        return Stream.concat(
                        members.stream().filter(member -> member.gravitationalEnergy() / gravitational > MOST),
                        members.stream().filter(member -> member.kinetic().total() / kinetic > MOST))
                .filter(member -> members.size() > 1)
                .findFirst();
    }

    /** The ensemble of the other members. */
    public Ensemble without(VirialResult member) {
        List<VirialResult> rest = new ArrayList<>(members);
        rest.remove(member);
        return new Ensemble(rest);
    }

    /** Doubts about the sum: a member that decides it, and pixels that count twice. */
    public List<Caveat> caveats() {
        List<Caveat> caveats = new ArrayList<>();
        dominantMember()
                .ifPresent(member -> caveats.add(new Caveat(
                        Caveat.Kind.DOMINANT_MEMBER,
                        "The cloud " + Text.quote(member.boundary().name()) + " holds "
                                + Text.percent(member.gravitationalEnergy() / gravitationalEnergy()) + " of W and "
                                + Text.percent(member.kinetic().total() / kineticEnergy())
                                + " of T. Without it, alpha_tot = "
                                + Text.number(without(member).alpha2D()) + ". Quote both.")));
        Overlaps taken = Overlaps.ofMass();
        long shared = 0;
        long pixels = 0;
        for (VirialResult member : members) {
            shared += taken.sharedWith(member).values().stream()
                    .mapToLong(Integer::longValue)
                    .sum();
            pixels += taken.sizeOf(member);
            taken.add(member);
        }
        if (shared > 0) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.OVERLAPPING_CLOUDS,
                            "The members overlap in " + shared + " of their " + pixels
                                    + (members.get(0).view.massFromLine()
                                                    && members.get(0)
                                                            .boundary()
                                                            .voxels()
                                                            .isPresent()
                                            ? " voxels"
                                            : " pixels")
                                    + ", whose mass counts more than once. Quote the clouds singly, or leave out one of each pair."));
        }
        return List.copyOf(caveats);
    }

    @Override
    public String toString() {
        return "Ensemble of " + members.size() + (members.size() == 1 ? " cloud" : " clouds") + ": alpha_tot = "
                + Text.number(alpha2D()) + ", T + W = " + Text.number(totalEnergy()) + " Msun km2/s2"
                + beamCorrectedAlpha2D().stream()
                        .mapToObj(alpha -> "\n  Corrected for the beam, alpha_tot = " + Text.number(alpha))
                        .collect(Collectors.joining())
                + ownAlpha().stream()
                        .mapToObj(own -> "\n  From the clouds' own spectra, where they have one, alpha_tot = "
                                + Text.number(own))
                        .collect(Collectors.joining())
                + (members.stream().allMatch(member -> member.stars().energy() == 0)
                        ? ""
                        : "\n  That is for the gas alone. The true ratio and the balance include the stars' gravity.")
                + caveats().stream().map(caveat -> "\n  " + caveat).collect(Collectors.joining());
    }
}
