package org.virial.line.moments;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;
import org.virial.support.Text;

/** The line of a cloud in the spectrum that is left when its envelope's has been subtracted. Widths are in channels. */
public final class OwnLine {
    /** The line's run ends at this fraction of its peak, and its wings at so many dispersions. */
    private static final double LEVEL = 0.05;

    private static final double DISPERSIONS = 3.5;
    private static final int FEWEST_FLANK_CHANNELS = 8;

    /** The least part that the cloud must have of the emission that its share of the column would give it. */
    static final double LEAST_EMISSION = 0.25;

    /** Beyond the main line, what is left of all the gas's emission is the cloud's if it is at least this part. Less is the envelope's leak. */
    private static final double LEAST_OF_ALL = 0.15;

    /** The cloud has far less of the line's emission than of the column, so the line comes from its envelope. */
    public static final class NotInTheLine extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public final String reason;

        NotInTheLine(double shareOfLine, double shareOfColumn) {

            reason = "The cloud has " + Text.percent(shareOfColumn) + " of the column inside its boundary, but "
                    + (shareOfLine > 0 ? "only " + Text.percent(shareOfLine) : "none")
                    + " of the line. The tracer may be optically thick or frozen out there, in which case a rarer tracer would help. The line's beam may also be too wide to separate the cloud from its envelope.";
        }
    }

    static final double MOST_VARIANCE_ERROR = 0.4;

    /** The spectrum less its baseline. */
    public final double[] level;

    public final Channels window;
    public final double centroid;

    /** That of the line in {@link #level}. */
    private final double lineVariance;

    /** The spectrum of all the gas inside the boundary, less its baseline. */
    private final double[] total;

    private final Channels reach;

    public final double varianceError;

    private double ofGradient;
    private final double noise;
    private final double correlation;

    /** Whether a channel beside the line holds another, and so gives no baseline. */
    private final IntPredicate isOtherLine;

    /**
     * Finds and measures the line.
     *
     * @param whole the spectrum of all the gas inside the boundary
     * @param reach where the line may lie; other channels give the baseline
     * @param share the cloud's part of the column
     * @param correlation how many channels share their noise
     * @throws NotInTheLine if the line is the envelope's
     * @throws VirialException if the noise hides the cloud's line
     */
    public OwnLine(
            double[] own, double[] whole, Channels reach, double share, double correlation, IntPredicate isOtherLine) {
        this.isOtherLine = isOtherLine;
        int[] flanks = quietChannels(own, reach);
        Baseline baseline = baseline(own, flanks, reach);
        level = baseline.subtractFrom(own);
        // The neighbours' lines, which vary slowly from channel to channel, are no noise.
        double rough = Channels.noise(own, Channels.isShort(own) ? 2 : 4);
        noise = baseline.order() >= 0 ? Math.min(baseline.rms(), 1.5 * rough) : rough;
        this.correlation = correlation;
        this.reach = reach;
        total = baseline(whole, quietChannels(whole, reach), reach).subtractFrom(whole);

        Channels run = run(reach);
        if (!(run.sum(level) > Emission.SIGNIFICANT * noiseOf(run))) {
            throw run.sum(level) + 2 * noiseOf(run) < LEAST_EMISSION * share * reach.sum(total)
                    ? new NotInTheLine(run.sum(level) / reach.sum(total), share)
                    : new VirialException(
                            "Once the envelope's line is subtracted, the cloud's is lost in the noise. A deeper cube would show it.");
        }
        Channels main = widened(run, reach);
        window = new Channels(
                outermost(main, main.first(), reach.first(), total), outermost(main, main.last(), reach.last(), total));
        double net = Math.min(window.sum(level), reach.sum(level) + 2 * noiseOf(reach));
        if (!(net > LEAST_EMISSION * share * reach.sum(total))) {
            throw new NotInTheLine(net / reach.sum(total), share);
        }

        centroid = window.centroid(level);
        lineVariance = window.moment(level, centroid, 2) / window.sum(level);
        varianceError = errorOfVariance(baseline.order() < 0 ? 0 : flanks.length);
        if (lineVariance >= 0 && lineVariance < CloudLine.NARROWEST * CloudLine.NARROWEST) {
            throw new VirialException("Its line is not resolved by the channels.");
        }
        if (!(lineVariance >= 0 && varianceError <= MOST_VARIANCE_ERROR * Math.max(lineVariance, 1))) {
            throw new VirialException(
                    "Once the envelope's line is subtracted, the noise hides the width of the cloud's. A deeper cube would show it.");
        }
    }

    /** The variance of the cloud's line, with that of any gradient that was taken out. */
    public double variance() {
        return Math.max(0, lineVariance + ofGradient);
    }

    /** How the line ends, where a limit of that kind has set its reach. */
    LineDefects.Cut cut(LineDefects.Limit limit) {
        return new LineDefects.Cut(limit, Math.max(cutLevel(live().first()), cutLevel(live().last())));
    }

    private double cutLevel(int end) {
        return (level[end] - 2 * noise) / level[window.peak(level)];
    }

    private Channels live() {
        IntSummaryStatistics live =
                reach.stream().filter(channel -> !Double.isNaN(level[channel])).summaryStatistics();
        return new Channels(live.getMin(), live.getMax());
    }

    /** This line with the wings that the end of the band has cut off. */
    LineProfile withLostWings() {
        Channels kept = window.within(live());
        double factor = LostWings.beyond(
                        level,
                        kept,
                        cutLevel(kept.first()) > LostWings.LOWEST_CUT,
                        cutLevel(kept.last()) > LostWings.LOWEST_CUT,
                        kept.middle())
                .varianceFactor(level, kept);
        return new LineProfile(level, window, centroid, factor * variance(), factor * varianceError);
    }

    public LineProfile profile() {
        return new LineProfile(level, window, centroid, variance(), varianceError);
    }

    /**
     * Puts back a gradient that the spectra were shifted by. The cloud's own gradient may differ from its envelope's, so
     * the covariance of the shift with what is left of the cloud's velocity counts too. About the envelope's centre, only the cloud adds to that.
     *
     * @param lever the spectra inside the boundary, each times its shift
     */
    OwnLine withGradient(double shiftVariance, double[] lever) {
        if (shiftVariance > 0) {
            double envelope = reach.sum(total) - window.sum(level);
            double centre = envelope > LEVEL * reach.sum(total)
                    ? (reach.moment(total, 0, 1) - window.moment(level, 0, 1)) / envelope
                    : centroid;
            double[] net = baseline(lever, quietChannels(lever, reach), reach).subtractFrom(lever);
            ofGradient = shiftVariance + 2 * reach.moment(net, centre, 1) / window.sum(level);
        }
        return this;
    }

    /** The channels beside the line, less those that hold another. */
    private int[] quietChannels(double[] spectrum, Channels reach) {
        int[] beside = IntStream.range(0, spectrum.length)
                .filter(channel ->
                        !reach.contains(channel) && !isOtherLine.test(channel) && Double.isFinite(spectrum[channel]))
                .toArray();
        // Without noise, rounding errors would decide which channels are left.
        double rounding = 1e-9
                * Arrays.stream(spectrum)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
        int[] quiet = beside;
        for (int round = 0; round < 4 && quiet.length >= FEWEST_FLANK_CHANNELS; round++) {
            double[] residuals = baseline(spectrum, quiet, reach).subtractFrom(spectrum);
            double[] sample = Arrays.stream(quiet)
                    .mapToDouble(channel -> residuals[channel])
                    .toArray();
            double middle = Order.medianOfFinite(sample);
            double limit = Math.max(rounding, 3.5 * Order.scatter(sample, middle));
            quiet = Arrays.stream(beside)
                    .filter(channel -> Math.abs(residuals[channel] - middle) <= limit)
                    .toArray();
        }
        return quiet;
    }

    private static Baseline baseline(double[] spectrum, int[] flanks, Channels reach) {
        return new Baseline(
                spectrum,
                flanks,
                flanks.length < FEWEST_FLANK_CHANNELS
                        ? -1
                        : flanks[1] < reach.first() && flanks[flanks.length - 2] > reach.last() ? 1 : 0);
    }

    private double noiseOf(Channels run) {
        return noise * Math.sqrt(run.count() * Math.min(run.count(), correlation));
    }

    /** The channels around the peak, in a running mean just wide enough for the noise not to break the run. */
    private Channels run(Channels reach) {
        for (int half = 0; ; half = 2 * half + 1) {
            int margin = half;
            double[] smooth = new double[level.length];
            reach.stream()
                    .forEach(channel -> smooth[channel] = new Channels(channel, channel)
                                    .grow(margin)
                                    .within(reach)
                                    .sum(level)
                            / (2 * margin + 1));
            int peak = reach.peak(smooth);
            double smoothNoise = noiseOf(new Channels(0, 2 * half)) / (2 * half + 1);
            if (smooth[peak] > 10 * smoothNoise || 12 * (half + 1) > reach.count()) {
                return reach.above(smooth, peak, LEVEL * smooth[peak]);
            }
        }
    }

    /** Adds the wings, up to where too much was subtracted or another line rises. */
    private Channels widened(Channels run, Channels reach) {
        double middle = Math.max(run.first(), Math.min(run.last(), run.centroid(level)));
        double half = DISPERSIONS * run.dispersion(level);
        Channels most = new Channels((int) Math.round(middle - half), (int) Math.round(middle + half))
                .union(run.grow(1))
                .within(reach);
        return new Channels(wing(run.first(), most.first()), wing(run.last(), most.last()));
    }

    private int wing(int from, int limit) {
        int step = Integer.signum(limit - from);
        int end = from;
        double lowest = level[from];
        while (end != limit
                && level[end + step] >= -3 * noise
                && level[end + step] <= Math.max(0, lowest) + 4 * noise) {
            end += step;
            lowest = Math.min(lowest, level[end]);
        }
        return end;
    }

    /** The end of the cloud's broad wing or further lines on one side. Their mass is in the column, so their motion counts. */
    private int outermost(Channels main, int edge, int limit, double[] total) {
        int step = Integer.signum(limit - edge);
        int end = edge;
        int length = Math.max(2, main.count() / 4);
        double least = 1e-3 * main.sum(level);
        for (int from = end; from != limit; ) {
            int to = from + step * Math.min(length, Math.abs(limit - from));
            Channels block = new Channels(Math.min(from + step, to), Math.max(from + step, to));
            double significant = Math.max(Math.max(3 * noiseOf(block), least), LEAST_OF_ALL * block.sum(total));
            // Too much was subtracted here, so what lies beyond is as likely a neighbour's.
            if (block.sum(level) < -significant) {
                break;
            }
            end = block.sum(level) > significant ? to : end;
            from = to;
        }
        return end;
    }

    private double errorOfVariance(int baselineChannels) {
        double sum = 0;
        double squares = 0;
        for (int channel = window.first(); channel <= window.last(); channel++) {
            double leverage = (channel - centroid) * (channel - centroid) - lineVariance;
            sum += leverage;
            squares += leverage * leverage;
        }
        return noise
                * Math.sqrt(correlation * (squares + (baselineChannels == 0 ? 0 : sum * sum / baselineChannels)))
                / window.sum(level);
    }
}
