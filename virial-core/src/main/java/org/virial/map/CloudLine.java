package org.virial.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Channels;
import org.virial.internal.Emission;
import org.virial.internal.LineWindow;
import org.virial.internal.Order;
import org.virial.internal.Text;
import org.virial.unit.Unit;

/** The line that a cube shows inside one boundary: found in the stack of its spectra, and measured with no cut by level. */
final class CloudLine {
    /** A Gaussian that ends at this fraction of its peak has a second moment 10% low. */
    private static final double MOST_CUT_OFF = 0.1;

    /** A baseline that is off by this fraction of the peak moves the variance by about 5%. */
    private static final double MOST_BASELINE_ERROR = 0.006;

    /** Emission with a smaller share of the band's is not reported. */
    private static final double LEAST_SHARE = 0.02;

    private static final double MOST_VARIANCE_ERROR = 0.15;

    /**
     * A cube, and where to look in it.
     *
     * @param range the channels that were asked for, if any were
     */
    record Request(Spectra spectra, Optional<Channels> range) {
        static Request of(Spectra spectra, double @Nullable [] velocities) {
            return new Request(
                    spectra,
                    Optional.ofNullable(velocities)
                            .map(ends -> Channels.between(spectra.channels(), spectra::velocity, ends[0], ends[1])));
        }
    }

    /** The maps of a line over the boundary's box, in km/s. */
    record Maps(Map2D velocity, Map2D dispersion, List<Caveat> caveats) {}

    final Boundary boundary;
    private final Spectra spectra;
    private final Grid grid;
    private final Channels window;
    private final @Nullable NormalisedLines lines;
    private final List<Caveat> caveats = new ArrayList<>();

    /** @param column in a linear unit, over the boundary's box */
    CloudLine(Request request, Boundary boundary, Map2D column) {
        this.boundary = boundary;
        spectra = request.spectra();
        grid = column.grid();
        CloudSpectra own = new CloudSpectra(spectra, boundary);
        double[] weights = positive(column);
        Stack stack = new Stack(own, weights);
        Channels searched = request.range().orElse(new Channels(0, own.channels - 1));
        Emission emission = new Emission(stack.mean, stack.contrast, stack.correlation, searched);
        // Whoever states a range means all the emission in it.
        Channels run = (request.range().isEmpty()
                        ? emission.line()
                        : emission.runs.stream()
                                .map(found -> found.within(searched))
                                .filter(found -> found.count() > 0 && found.sum(emission.level) > 0)
                                .reduce(Channels::union))
                .orElse(null);
        if (run == null) {
            window = searched;
            lines = null;
            return;
        }
        LineWindow line = new LineWindow(emission, run, request.range());
        window = line.window.within(searched);
        int[] bad = IntStream.range(0, own.channels)
                .filter(channel -> Double.isNaN(stack.mean[channel]) || emission.spikes.get(channel))
                .toArray();
        LineSums sums = new LineSums(own, line, window, bad, stack.noise);
        lines = new NormalisedLines(sums, weights, grid.width());
        checkOtherEmission(line, searched);
        checkChannels(emission, bad);
        checkEnds(line, Order.medianOfFinite(sums.cutOff));
        checkBaseline(line);
    }

    /** The column as a weight. Where it is blank or near zero, a line can still be there. */
    private double[] positive(Map2D column) {
        double mean = Arrays.stream(boundary.valuesOf(column))
                .filter(value -> value > 0 && Double.isFinite(value))
                .average()
                .orElse(1);
        return Arrays.stream(column.toArray())
                .map(value -> Double.isFinite(value) ? Math.max(value / mean, 0.02) : 1)
                .toArray();
    }

    private void checkOtherEmission(LineWindow line, Channels searched) {
        double[] level = line.emission().level;
        List<Channels> others = line.others.stream()
                .filter(run -> searched.contains(run.peak(level)) && !window.contains(run.peak(level)))
                .toList();
        double other = others.stream().mapToDouble(run -> run.sum(level)).sum();
        double share = other / (other + window.sum(line.level));
        if (share >= LEAST_SHARE) {
            Channels strongest = Collections.max(others, Comparator.comparingDouble(run -> run.sum(level)));
            caveats.add(new Caveat(
                    Caveat.Kind.OTHER_EMISSION,
                    "The line was taken from " + span(window) + ". Outside it lies " + Text.percent(share)
                            + " of the emission, most of that near " + speed(strongest.centroid(level))
                            + " km/s. If that belongs to the cloud, give a velocity range."));
        } else {
            line.emission()
                    .strangerIn(window, line.level)
                    .ifPresent(
                            channel -> caveats.add(
                                    new Caveat(
                                            Caveat.Kind.OTHER_EMISSION,
                                            "The line, from " + span(window) + ", includes a second peak near "
                                                    + speed(channel)
                                                    + " km/s that does not follow the column. If that is not the cloud's, give a velocity range that leaves it out.")));
        }
    }

    private void checkChannels(Emission emission, int[] bad) {
        int[] bridged = Arrays.stream(bad)
                .filter(channel -> emission.spikes.get(channel)
                        || (window.contains(channel) && isWithinTheLine(emission.level, channel)))
                .toArray();
        if (bridged.length > 0) {
            caveats.add(new Caveat(
                    Caveat.Kind.BAD_CHANNELS,
                    "Spikes, or channels without data in the line, were interpolated or left out at "
                            + Arrays.stream(bridged)
                                    .limit(5)
                                    .mapToObj(this::speed)
                                    .collect(Collectors.joining(", ")) + " km/s"
                            + (bridged.length > 5 ? " and in " + (bridged.length - 5) + " more channels" : "")
                            + ". Look at the cloud's spectrum."));
        }
    }

    private boolean isWithinTheLine(double[] level, int channel) {
        IntPredicate live = other -> !Double.isNaN(level[other]);
        return IntStream.range(window.first(), channel).anyMatch(live)
                && IntStream.rangeClosed(channel + 1, window.last()).anyMatch(live);
    }

    private void checkEnds(LineWindow line, double cutOff) {
        double[] level = line.level;
        int[] live =
                window.stream().filter(channel -> !Double.isNaN(level[channel])).toArray();
        double peak = level[window.peak(level)];
        double noise = line.emission().noise;
        double end = Math.max(level[live[0]], level[live[live.length - 1]]);
        double cut = Math.max(cutOff, (end - 2 * noise) / peak);
        if (cut > MOST_CUT_OFF) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.TRUNCATED_LINE,
                            "The band, the velocity range or the cube's own mask cuts the line at " + Text.percent(cut)
                                    + " of its peak, which lowers the dispersion. Give a wider range, or a cube that holds the whole line."));
        }
    }

    private void checkBaseline(LineWindow line) {
        double[] level = line.level;
        int[] live =
                window.stream().filter(channel -> !Double.isNaN(level[channel])).toArray();
        int top = window.peak(level);
        double noise = line.emission().noise;
        double allowed = Math.max(MOST_BASELINE_ERROR * level[top], 2 * noise);
        double dip = -Arrays.stream(live)
                .mapToDouble(channel -> level[channel])
                .min()
                .orElseThrow();
        String doubt = "";
        if (line.baseline.order() < 0) {
            doubt = Math.max(Math.abs(level[live[0]]), Math.abs(level[live[live.length - 1]]))
                            > Math.max(0.01 * level[top], Math.min(0.03 * level[top], 3 * noise))
                    ? "Too few channels are free of the line to fit a baseline, so none was removed. Make sure that the cube has none."
                    : "";
        } else if (line.baseline.rms() > allowed) {
            doubt = "Beside the line, the spectrum strays from its baseline by "
                    + Text.percent(line.baseline.rms() / level[top])
                    + " of the peak, which is more than its noise. Remove the ripple or the broad emission first.";
        } else if (!line.emission().baseline.trusted && line.baseline.at(top) > Math.max(0.05 * level[top], allowed)) {
            doubt = "A baseline of " + Text.percent(line.baseline.at(top) / level[top])
                    + " of the peak was removed, in a band only a few lines wide. If it is emission, give a threshold, which removes none.";
        }
        if (doubt.isEmpty() && dip > Math.max(0.03 * level[top], 5 * noise)) {
            doubt = "Within the line, the spectrum dips below its baseline by " + Text.percent(dip / level[top])
                    + " of the peak, as absorption or emission at the reference position makes it. Give a velocity range that leaves the dip out.";
        }
        if (!doubt.isEmpty()) {
            caveats.add(new Caveat(Caveat.Kind.UNCERTAIN_BASELINE, doubt));
        }
    }

    private String speed(double channel) {
        return Text.number(Math.rint(100 * spectra.velocity(channel)) / 100);
    }

    private String span(Channels channels) {
        boolean rising = spectra.velocity(1) > spectra.velocity(0);
        return speed(rising ? channels.first() : channels.last()) + " to "
                + speed(rising ? channels.last() : channels.first()) + " km/s";
    }

    /** Refuses a cloud whose spectra show no line. */
    void requireLine() {
        if (lines == null) {
            throw new VirialException(
                    "The cloud has no line data: from " + span(window)
                            + ", the mean of its spectra shows no line above the noise. Draw the boundary where the line was observed.");
        }
    }

    /** The maps whose means, weighted by a column over the boundary's box, are those of the weighted sum of the spectra. */
    Maps weightedBy(Map2D column) {
        if (lines == null) {
            Map2D blank = Map2D.constant(grid, Unit.KM_PER_S, Double.NaN);
            return new Maps(blank, blank, List.of());
        }
        NormalisedLines.Moments moments = lines.weightedBy(Arrays.stream(column.toArray())
                .map(value -> value > 0 && Double.isFinite(value) ? value : 0)
                .toArray());
        double step = Math.abs(spectra.velocity(window.middle() + 0.5) - spectra.velocity(window.middle() - 0.5));
        List<Caveat> all = new ArrayList<>(caveats);
        if (moments.error() > MOST_VARIANCE_ERROR) {
            all.add(new Caveat(
                    Caveat.Kind.FAINT_LINE,
                    "The cube's noise leaves the square of the line's width uncertain by about "
                            + Math.round(100 * moments.error())
                            + "%. Fit the line and give maps, or draw a larger boundary."));
        }
        return new Maps(
                Map2D.of(
                        grid,
                        Unit.KM_PER_S,
                        Arrays.stream(moments.centroid())
                                .map(offset -> spectra.velocity(window.middle() + offset))
                                .toArray()),
                Map2D.of(
                        grid,
                        Unit.KM_PER_S,
                        Arrays.stream(moments.variance())
                                .map(variance -> step * Math.sqrt(variance))
                                .toArray()),
                all);
    }
}
