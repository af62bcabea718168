package org.virial.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Channels;
import org.virial.internal.Emission;
import org.virial.internal.LineWindow;
import org.virial.internal.Text;

/** Doubts about the line that was found in a cloud's stacked spectrum. */
final class LineChecks {
    /** A Gaussian that ends at this fraction of its peak has a second moment 10% low. */
    private static final double MOST_CUT_OFF = 0.1;

    /** A baseline that is off by this fraction of the peak moves the variance by about 5%. */
    private static final double MOST_BASELINE_ERROR = 0.006;

    /** Emission with a smaller share of the band's is not reported. */
    private static final double LEAST_SHARE = 0.02;

    private final Spectra spectra;
    private final LineWindow line;
    private final Channels window;
    private final List<Caveat> caveats = new ArrayList<>();

    LineChecks(Spectra spectra, LineWindow line, Channels window) {
        this.spectra = spectra;
        this.line = line;
        this.window = window;
    }

    /** {@code cutOff} is where the cube's own mask cuts a usual spectrum, as a fraction of its peak. */
    List<Caveat> of(Channels searched, int[] bad, double cutOff) {
        checkOtherEmission(searched);
        checkChannels(bad);
        checkEnds(cutOff);
        checkBaseline();
        return List.copyOf(caveats);
    }

    private void checkOtherEmission(Channels searched) {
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
                    "The line was taken from " + span(spectra, window) + ". Outside it lies " + Text.percent(share)
                            + " of the emission, most of that near " + speed(strongest.centroid(level))
                            + " km/s. If that belongs to the cloud, give a velocity range."));
        } else {
            line.emission()
                    .strangerIn(window, line.level)
                    .ifPresent(
                            channel -> caveats.add(
                                    new Caveat(
                                            Caveat.Kind.OTHER_EMISSION,
                                            "The line, from " + span(spectra, window) + ", includes a second peak near "
                                                    + speed(channel)
                                                    + " km/s that does not follow the column. If that is not the cloud's, give a velocity range that leaves it out.")));
        }
    }

    private void checkChannels(int[] bad) {
        Emission emission = line.emission();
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

    private void checkEnds(double cutOff) {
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

    private void checkBaseline() {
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
        return speed(spectra, channel);
    }

    private static String speed(Spectra spectra, double channel) {
        double velocity = Math.rint(100 * spectra.velocity(channel)) / 100;
        return Text.exact(velocity);
    }

    static String span(Spectra spectra, Channels channels) {
        boolean rising = spectra.velocity(1) > spectra.velocity(0);
        return speed(spectra, rising ? channels.first() : channels.last()) + " to "
                + speed(spectra, rising ? channels.last() : channels.first()) + " km/s";
    }
}
