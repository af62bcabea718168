package org.virial.line.moments;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Text;

/**
 * What was found wrong with a cloud's line in a cube, however its moments were taken. {@link #caveats()} judges them all alike.
 *
 * @param otherEmission what the spectrum shows beside the line, as a caveat's message
 * @param repairedChannels the velocities in km/s of the channels that were interpolated or left out
 * @param repairedVoxels how many single voxels were interpolated
 * @param cut where the line ends before its wings do
 * @param baseline what is doubtful about the baseline, as a caveat's message
 *
 * @param varianceError the relative error of the line's variance, from the noise
 */
public record LineDefects(
        Optional<String> otherEmission,
        List<Double> repairedChannels,
        int repairedVoxels,
        Optional<Cut> cut,
        Optional<String> baseline,

        double varianceError) {
    /** What one interpolated channel may change the line's variance by. */
    static final double OF_A_CHANNEL = 0.05;

    private static final double NOTICEABLE = 0.1;

    /** The share by which wings that come from a model may be off. */
    private static final double OF_A_MODEL = 0.5;

    private static final int MOST_LISTED = 5;

    public static final LineDefects NONE =
            new LineDefects(Optional.empty(), List.of(), 0, Optional.empty(), Optional.empty(), 0);

    /** What ends a line. */
    public enum Limit {
        /** The cube's band, its good channels or its own mask. */
        DATA,
        /** A velocity range. */
        RANGE,
        THRESHOLD,
        /** The wings sink into it. The level of such a cut is their share of the variance. */
        NOISE
    }

    /** A cut at a level, which is the line's last value as a fraction of its peak. */
    public record Cut(Limit limit, double level) {
        /** Whether the wings are taken from a Gaussian. */
        boolean isRestored() {
            return limit == Limit.DATA && level > LostWings.LOWEST_CUT && level < LostWings.HIGHEST_CUT;
        }
    }

    /** A line that is only cut. */
    public static LineDefects ofCut(Limit limit, double level) {
        return new LineDefects(Optional.empty(), List.of(), 0, Optional.of(new Cut(limit, level)), Optional.empty(), 0);
    }

    public LineDefects withVarianceError(double error) {
        return new LineDefects(otherEmission, repairedChannels, repairedVoxels, cut, baseline, error);
    }

    public LineDefects withSpikes(int count) {
        return new LineDefects(otherEmission, repairedChannels, repairedVoxels + count, cut, baseline, varianceError);
    }

    /** The defects as doubts, each with its cost if that is known. */
    public List<Caveat> caveats() {
        return Stream.of(
                        otherEmission.map(text -> new Caveat(Caveat.Kind.OTHER_EMISSION, text)),
                        checkChannels(),
                        cut.filter(found -> found.level() > LostWings.LOWEST_CUT)
                                .map(LineDefects::truncation),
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
                                "Channels in the line that are blank or far too noisy were interpolated or left out at "
                                        + repairedChannels.stream()
                                                .limit(MOST_LISTED)
                                                .map(VelocityAxis::rounded)
                                                .collect(Collectors.joining(", "))
                                        + " km/s" + (unlisted > 0 ? " and in " + unlisted + " more channels" : "")
                                        + ". Look at the cloud's spectrum.")
                        .withMotionBetween(
                                1 / (1 + OF_A_CHANNEL * repairedChannels.size()),
                                1 + OF_A_CHANNEL * repairedChannels.size()));
    }

    private Optional<Caveat> checkVoxels() {
        return repairedVoxels == 0 || !repairedChannels.isEmpty()
                ? Optional.empty()
                : Optional.of(new Caveat(
                                Caveat.Kind.BAD_CHANNELS,
                                "The cube is blank, or has a spike, at " + repairedVoxels
                                        + " of the cloud's voxels, which were interpolated along the spectrum. Check that they are not on the line's peak.")
                        .withMotionBetween(1 / (1 + OF_A_CHANNEL), 1 + OF_A_CHANNEL));
    }

    private static Caveat truncation(Cut cut) {
        String where = " cuts the line at " + Text.percent(cut.level()) + " of its peak";
        Caveat caveat = new Caveat(
                Caveat.Kind.TRUNCATED_LINE,
                switch (cut.limit()) {
                    case DATA ->
                        "The band or the cube's own mask" + where
                                + (cut.isRestored()
                                        ? ", and its wings were taken from a Gaussian. They may be too high or too low."
                                        : ", which lowers the dispersion.")
                                + " A cube that holds the whole line would show them.";
                    case RANGE ->
                        "The cloud's velocity range" + where
                                + ", which lowers the dispersion. Look at its spectrum. If the emission beyond is the cloud's, measure its outline with a wider range.";
                    case THRESHOLD ->
                        "The threshold" + where + ", which lowers the dispersion. Leave the threshold out.";
                    case NOISE ->
                        "The line has faint, broad wings, which were taken from a fit. They add "
                                + Text.percent(cut.level())
                                + " of its variance. If they are an outflow or another cloud's, give a velocity range that leaves them out.";
                });
        double share = cut.limit() == Limit.NOISE ? cut.level() : 1 - varianceAbove(cut.level());
        return cut.isRestored() || cut.limit() == Limit.NOISE
                ? caveat.withMotionBetween(1 - OF_A_MODEL * share, 1 + OF_A_MODEL * share)
                : caveat.withMotionBetween(1, 1 / (1 - share));
    }

    /** The variance of a Gaussian that is cut at a fraction of its peak, over that of the whole one. */
    private static double varianceAbove(double level) {
        double end = Math.sqrt(-2 * Math.log(Math.min(1, level)));
        double area = 0;
        double moment = 0;
        for (int step = 0; step < 50; step++) {
            double x = end * (step + 0.5) / 50;
            area += Math.exp(-x * x / 2);
            moment += x * x * Math.exp(-x * x / 2);
        }
        return moment / area;
    }

    private Optional<Caveat> checkNoise() {
        return varianceError > NOTICEABLE
                ? Optional.of(new Caveat(
                                Caveat.Kind.FAINT_LINE,
                                "The cube's noise leaves the square of the line's width uncertain by about "
                                        + Math.round(100 * varianceError)
                                        + "%. Smooth the cube, or use a deeper one.")
                        .withMotionBetween(1 / (1 + varianceError), 1 + varianceError))
                : Optional.empty();
    }
}
