package org.virial.line.moments;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Text;

/** Finds the defects of the line that a window holds in a cloud's stacked spectrum. */
public final class WindowDefects {

    /** A baseline that is off by this fraction of the peak moves the variance by about 5%. */
    private static final double MOST_BASELINE_ERROR = 0.006;

    /** Emission with a smaller share of the band's is not reported. */
    private static final double LEAST_SHARE = 0.02;

    private final VelocityAxis axis;
    private final LineWindow line;
    private final Channels window;

    public WindowDefects(VelocityAxis axis, LineWindow line) {
        this.axis = axis;
        this.line = line;
        window = line.window;
    }

    /** {@code cutOff} is where the cube's own mask cuts a usual spectrum, as a fraction of its peak. */
    public LineDefects find(Channels searched, int[] bad, double cutOff) {
        return new LineDefects(
                otherEmission(searched),
                repairedChannels(bad),
                0,
                Optional.of(
                        cutOff > Math.max(0, line.cut.level())
                                ? new LineDefects.Cut(LineDefects.Limit.DATA, cutOff)
                                : line.lost.equals(LostWings.NONE) || line.cut.isRestored()
                                        ? line.cut
                                        : new LineDefects.Cut(
                                                LineDefects.Limit.NOISE,
                                                1 - 1 / line.lost.varianceFactor(line.level, window))),
                doubtAboutBaseline(),
                0);
    }

    private Optional<String> otherEmission(Channels searched) {
        double[] level = line.emission().level;
        List<Channels> others = line.others.stream()
                .filter(run -> searched.contains(run.peak(level)) && !window.contains(run.peak(level)))
                .toList();
        double other = others.stream().mapToDouble(run -> run.sum(level)).sum();
        double share = other / (other + window.sum(line.level));
        if (share >= LEAST_SHARE) {
            Channels strongest = Collections.max(others, Comparator.comparingDouble(run -> run.sum(level)));
            return Optional.of(
                    "The line was taken from " + axis.span(window) + ". Outside it lies " + Text.percent(share)
                            + " of the emission, most of that near " + speed(strongest.centroid(level))
                            + " km/s. If that belongs to the cloud, give a velocity range.");
        }
        return line.emission().strangerIn(window, line.level).stream()
                .mapToObj(
                        channel -> "The line, from " + axis.span(window) + ", includes a second peak near "
                                + speed(channel)
                                + " km/s that does not follow the column. If that is not the cloud's, give a velocity range that leaves it out.")
                .findFirst();
    }

    private List<Double> repairedChannels(int[] bad) {
        return Arrays.stream(bad)
                .filter(channel -> window.contains(channel) && isWithinTheLine(line.level, channel))
                .mapToObj(axis::at)
                .toList();
    }

    private boolean isWithinTheLine(double[] level, int channel) {
        IntPredicate live = other -> !Double.isNaN(level[other]);
        return IntStream.range(window.first(), channel).anyMatch(live)
                && IntStream.rangeClosed(channel + 1, window.last()).anyMatch(live);
    }

    private Optional<String> doubtAboutBaseline() {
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
            doubt = !line.hasRange
                            && Math.max(Math.abs(level[live[0]]), Math.abs(level[live[live.length - 1]]))
                                    > Math.max(0.01 * level[top], Math.min(0.03 * level[top], 3 * noise))
                    ? "Too few channels are free of the line to fit a baseline, so none was removed. Make sure that the cube's baseline is zero."
                    : "";
        } else if (line.baseline.rms() > allowed) {
            doubt = "Beside the line, the spectrum strays from its baseline by "
                    + Text.percent(line.baseline.rms() / level[top])
                    + " of the peak, which is more than its noise. Neither a curve nor one standing wave explains that. Look at the spectrum, and give a velocity range if it is emission.";
        } else if (!line.emission().baseline.trusted && line.baseline.at(top) > Math.max(0.05 * level[top], allowed)) {
            doubt = "A baseline of " + Text.percent(line.baseline.at(top) / level[top])
                    + " of the peak was removed, but the band is only a few line widths wide, so that baseline may be real emission. To remove no baseline, give a threshold.";
        }
        if (doubt.isEmpty() && dip > Math.max(0.03 * level[top], 5 * noise)) {
            doubt = "Within the line, the spectrum dips below its baseline by " + Text.percent(dip / level[top])
                    + " of the peak, as absorption or emission at the reference position makes it. Give a velocity range that leaves the dip out.";
        }
        return Optional.of(doubt).filter(text -> !text.isEmpty());
    }

    private String speed(double channel) {
        return VelocityAxis.rounded(axis.at(channel));
    }
}
