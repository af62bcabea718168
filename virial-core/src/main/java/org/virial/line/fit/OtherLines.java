package org.virial.line.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.numeric.Channels;
import org.virial.numeric.Sums;

/** Finds the channels of a stacked spectrum that do not hold the gas's line: absorption, a line that lacks the hyperfine satellites, or a (2,2) line with no (1,1). */
final class OtherLines {

    private static final int MOST_LINES = 16;
    private static final double SIGNIFICANT = 8;

    /** Parts of a line's peak: where it ends, and what is too faint beside it to be more than its wing. */
    private static final double FOOT = 0.02;

    private static final double FAINTEST = 0.003;

    /** Satellites that are weaker than this part of their thin strength are missing. */
    private static final double MISSING = 0.2;

    /** In km/s. */
    private static final double SAME_GAS = 30;

    /** The velocities of the first band's own lines. */
    private final List<Double> own = new ArrayList<>();

    /** The band with its other lines skipped. The first band must come first. */
    FitBand skippedIn(FitBand band, double[] stack, boolean second) {
        FitBand summed = band.with(band.noise().ofSum());
        MatchedFilter filter = new MatchedFilter(summed);
        double[] left = stack.clone();
        List<Channels> others = new ArrayList<>();
        List<Channels> beyond = new ArrayList<>();
        double highest = 0;
        for (int round = 0; round < MOST_LINES && band.pattern().size() > 1; round++) {
            BandSpectrum data = new BandSpectrum(summed, left);
            MatchedFilter.Matches matches = filter.search(data.values, data.valid);
            boolean absorbs = !band.masked()
                    && matches.absorption()
                            > Math.max(
                                    matches.expected().signal(),
                                    matches.beyond().signal());
            if (absorbs) {
                Sums.scale(data.values, -1);
                matches = filter.search(data.values, data.valid);
            }
            MatchedFilter.Match match =
                    matches.beyond().signal() > matches.expected().signal() ? matches.beyond() : matches.expected();
            double peak = Arrays.stream(data.values).max().orElseThrow();
            highest = Math.max(highest, peak);
            if (!data.hasData()
                    || match.signal() * Math.sqrt(data.weight()) < SIGNIFICANT
                    || peak < FAINTEST * highest) {
                break;
            }
            double[] profile = IntStream.range(0, left.length)
                    .mapToDouble(channel -> data.valid[channel]
                            * band.pattern().profileAt(band.velocityAt(channel), match.velocity(), match.dispersion()))
                    .toArray();
            List<Channels> groups = groupsOf(profile, data.values);
            // A mask may have taken the satellites.
            boolean isOther = second
                    ? own.stream().allMatch(velocity -> Math.abs(velocity - match.velocity()) > SAME_GAS)
                    : absorbs || (!band.masked() && lacksSatellites(groups, profile, data));
            List<Channels> found = groups.stream()
                    .limit(isOther ? 1 : groups.size())
                    .map(group -> withWings(group, data))
                    .toList();
            if (isOther) {
                others.addAll(found);
            } else if (!second && band.expects(match.velocity())) {
                own.add(match.velocity());
            } else if (!second) {
                beyond.addAll(found);
            }
            found.forEach(run -> Arrays.fill(left, run.first(), run.last() + 1, Double.NaN));
        }
        // With no line of its own, the band may simply have missed it, or the cube may be of another tracer.
        return own.isEmpty()
                ? band
                : band.skipping(Stream.concat(others.stream(), beyond.stream()).toList());
    }

    /** The runs of channels that a profile covers, with the one that the data match best first. */
    private static List<Channels> groupsOf(double[] profile, double[] values) {
        Channels all = new Channels(0, profile.length - 1);
        double foot = FOOT * profile[all.peak(profile)];
        return all.stream()
                .filter(channel -> profile[channel] > foot && (channel == 0 || profile[channel - 1] <= foot))
                .mapToObj(channel -> all.above(profile, channel, foot))
                .sorted(Comparator.comparingDouble(
                        run -> -over(run, profile, values) / Math.sqrt(over(run, profile, profile))))
                .toList();
    }

    private static double over(Channels run, double[] first, double[] second) {
        return Sums.dot(first, run.first(), second, run.first(), run.count());
    }

    private static boolean lacksSatellites(List<Channels> groups, double[] profile, BandSpectrum data) {
        double main = over(groups.get(0), profile, data.values) / over(groups.get(0), profile, profile);
        double matched = groups.stream()
                .skip(1)
                .mapToDouble(run -> over(run, profile, data.values))
                .sum();
        double norm = groups.stream()
                .skip(1)
                .mapToDouble(run -> over(run, profile, profile))
                .sum();
        return matched + 3 * Math.sqrt(norm / data.weight()) < MISSING * main * norm;
    }

    private static Channels withWings(Channels group, BandSpectrum data) {
        Channels all = new Channels(0, data.values.length - 1);
        int peak = group.peak(data.values);
        Channels run = all.above(data.values, peak, Math.max(data.noise, FOOT * data.values[peak]));
        return run.grow(1 + run.count() / 4).union(group).within(all);
    }
}
