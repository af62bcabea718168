package org.virial.internal.spectrum;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Text;

/**
 * What was found wrong with a cloud's line in a cube, however its moments were taken. {@link #caveats()} judges them all alike.
 *
 * @param otherEmission what the spectrum shows beside the line, as a caveat's message
 * @param repairedChannels the velocities in km/s of the channels that were interpolated or left out
 * @param repairedVoxels how many single voxels were interpolated
 * @param cut where the line ends before its wings do
 * @param baseline what is doubtful about the baseline, as a caveat's message
 * @param varianceError the relative error of the line's variance, from the noise
 */
public record LineDefects(
        Optional<String> otherEmission,
        List<Double> repairedChannels,
        int repairedVoxels,
        Optional<Cut> cut,
        Optional<String> baseline,
        double varianceError) {
    /** A Gaussian that ends at this fraction of its peak has a second moment 10% low. */
    private static final double MOST_CUT_LEVEL = 0.1;

    private static final double MOST_VARIANCE_ERROR = 0.15;
    private static final int MOST_LISTED = 5;

    public static final LineDefects NONE =
            new LineDefects(Optional.empty(), List.of(), 0, Optional.empty(), Optional.empty(), 0);

    /** What ends a line. */
    public enum Limit {
        WINDOW,
        THRESHOLD,
        END_OF_BAND
    }

    /** A cut at a level, which is the line's last value as a fraction of its peak, or NaN if that is not known. */
    public record Cut(Limit limit, double level) {}

    /** A line that is only cut. */
    public static LineDefects ofCut(Limit limit, double level) {
        return new LineDefects(Optional.empty(), List.of(), 0, Optional.of(new Cut(limit, level)), Optional.empty(), 0);
    }

    public LineDefects withVarianceError(double error) {
        return new LineDefects(otherEmission, repairedChannels, repairedVoxels, cut, baseline, error);
    }

    /** The defects that are large enough to matter. */
    public List<Caveat> caveats() {
        return Stream.of(
                        otherEmission.map(text -> new Caveat(Caveat.Kind.OTHER_EMISSION, text)),
                        checkChannels(),
                        cut.filter(found -> !(found.level() <= MOST_CUT_LEVEL)).map(LineDefects::truncation),
                        checkVoxels(),
                        baseline.map(text -> new Caveat(Caveat.Kind.UNCERTAIN_BASELINE, text)),
                        checkNoise())
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Caveat> checkChannels() {
        int unlisted = repairedChannels.size() - MOST_LISTED;
        return repairedChannels.isEmpty()
                ? Optional.empty()
                : Optional.of(new Caveat(
                        Caveat.Kind.BAD_CHANNELS,
                        "Spikes, or channels without data in the line, were interpolated or left out at "
                                + repairedChannels.stream()
                                        .limit(MOST_LISTED)
                                        .map(VelocityAxis::rounded)
                                        .collect(Collectors.joining(", "))
                                + " km/s" + (unlisted > 0 ? " and in " + unlisted + " more channels" : "")
                                + ". Look at the cloud's spectrum."));
    }

    private Optional<Caveat> checkVoxels() {
        return repairedVoxels == 0
                ? Optional.empty()
                : Optional.of(
                        new Caveat(
                                Caveat.Kind.BAD_CHANNELS,
                                "The cube is blank at " + repairedVoxels
                                        + " of the cloud's voxels, which were interpolated along the spectrum. Check that they are not on the line's peak."));
    }

    private static Caveat truncation(Cut cut) {
        Caveat caveat = new Caveat(
                Caveat.Kind.TRUNCATED_LINE,
                switch (cut.limit()) {
                    case WINDOW ->
                        "The band, the velocity range or the cube's own mask cuts the line at "
                                + Text.percent(cut.level())
                                + " of its peak, which lowers the dispersion. Give a wider range, or a cube that holds the whole line.";
                    case THRESHOLD ->
                        "The threshold cuts the line at " + Text.percent(cut.level())
                                + " of its peak, which lowers the dispersion by over 10%. Leave the threshold out.";
                    case END_OF_BAND ->
                        "The cloud reaches the end of the cube's band, and may go on beyond it. Give a cube that holds the whole line.";
                });
        return Double.isNaN(cut.level()) ? caveat : caveat.with(Caveat.Fact.CUT_LEVEL, cut.level());
    }

    private Optional<Caveat> checkNoise() {
        return varianceError > MOST_VARIANCE_ERROR
                ? Optional.of(new Caveat(
                                Caveat.Kind.FAINT_LINE,
                                "The cube's noise leaves the square of the line's width uncertain by about "
                                        + Math.round(100 * varianceError)
                                        + "%. Fit the line and give maps, or take a larger boundary on the sky or a tighter mask in the cube.")
                        .with(Caveat.Fact.VARIANCE_ERROR, varianceError))
                : Optional.empty();
    }
}
