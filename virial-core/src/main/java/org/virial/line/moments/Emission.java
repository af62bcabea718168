package org.virial.line.moments;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import org.virial.numeric.Channels;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.StackedSpectrum;

/** The features of a stacked spectrum: its runs of significant emission, and which of those is the cloud's line. */
public final class Emission {
    /** A feature is significant if its sum is this many times its noise. */
    static final double SIGNIFICANT = 5;

    /** Two lines are apart if the spectrum falls under this fraction of the higher one between them. */
    private static final double VALLEY = 0.02;

    /** The stack with its short gaps bridged. */
    public final double[] spectrum;

    public final RoughBaseline baseline;

    /** The stack less that baseline. */
    public final double[] level;

    /** Of one channel of the stack. */
    public final double noise;

    /** The significant runs, in the order of the channels. */
    public final List<Channels> runs = new ArrayList<>();

    /** How many channels share their noise, as smoothed ones do. */
    public final double correlation;

    private final double[] contrast;

    private final Channels band;
    private final ChannelSmoothing smoothing;

    /** @param searched the channels in which the line may lie */
    public Emission(StackedSpectrum stacked, Channels searched) {
        double[] stack = stacked.mean;
        smoothing = stacked.smoothing;
        band = new Channels(0, stack.length - 1);
        correlation = stacked.correlation;
        spectrum = stack.clone();
        contrast = stacked.contrast.clone();
        Channels.bridgeGaps(spectrum);
        Channels.bridgeGaps(contrast);
        // Between neighbours, neither a ripple nor the line passes for noise.
        noise = Math.max(
                stacked.leastNoise,
                smoothing.isFound() || Channels.isShort(spectrum)
                        ? smoothing.noiseOf(spectrum)
                        : Channels.noise(spectrum, 1));

        baseline = new RoughBaseline(spectrum, noise, searched);
        level = baseline.level;
        // A faint line in narrow channels shows only in their running mean.
        for (int reach = 0;
                runs.stream().noneMatch(run -> run.within(searched).count() > 0) && 8 * reach < stack.length;
                reach = 3 * reach + 1) {
            runs.clear();
            findRuns(smoothed(reach), noise / Math.sqrt(Math.max(1, (2 * reach + 1) / correlation)));
        }
    }

    /** The stack without its weighting by the column. Where the line follows the mass, that weighs each pixel's line by its mass. */
    double[] unweighted() {
        return band.stream()
                .mapToDouble(channel -> spectrum[channel] - contrast[channel])
                .toArray();
    }

    /** The noise of the sum over some channels. */
    double noiseOf(Channels run) {
        return noise * Math.sqrt(run.count() * Math.min(run.count(), correlation));
    }

    /**
     * The highest peak in a window, other than the line's own, that a valley sets apart and that does not follow the column.
     * It may be a cloud in front, or interference.
     */
    public OptionalInt strangerIn(Channels window, double[] line) {
        int own = window.peak(contrast);
        double contrastNoise = smoothing.noiseOf(contrast);
        if (!(contrast[own] > 2 * SIGNIFICANT * contrastNoise && line[own] > 0)) {
            return OptionalInt.empty();
        }
        return window.stream()
                .filter(channel -> {
                    double valley = new Channels(Math.min(own, channel), Math.max(own, channel))
                            .stream()
                                    .mapToDouble(between -> line[between])
                                    .filter(Double::isFinite)
                                    .min()
                                    .orElse(0);
                    return line[channel] - valley
                                    > Math.max(2 * SIGNIFICANT * noise, Math.max(0.2 * line[channel], 0.05 * line[own]))
                            && line[own] > valley
                            && Math.abs(contrast[channel]) < 0.3 * contrast[own] / line[own] * (line[channel] - valley);
                })
                .boxed()
                .max(Comparator.comparingDouble(channel -> line[channel]))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
    }

    private double[] smoothed(int reach) {
        return reach == 0
                ? level
                : band.stream()
                        .mapToDouble(channel -> new Channels(channel, channel)
                                        .grow(reach)
                                        .within(band)
                                        .sum(level)
                                / (2 * reach + 1))
                        .toArray();
    }

    private void findRuns(double[] values, double valueNoise) {
        double least = Math.max(2 * valueNoise, 1e-9 * values[band.peak(values)]);
        for (int channel = 0; channel < values.length; channel++) {
            if (values[channel] > least) {
                Channels run = band.above(values, channel, least);
                split(values, run, valueNoise);
                channel = run.last();
            }
        }
    }

    /** Adds a run's highest feature, and then those beyond its deep valleys. */
    private void split(double[] values, Channels run, double valueNoise) {
        if (run.count() < 1 || !(run.sum(level) > SIGNIFICANT * noiseOf(run))) {
            return;
        }
        int peak = run.peak(values);
        int first = valley(values, peak, run.first(), valueNoise);
        int last = valley(values, peak, run.last(), valueNoise);
        split(values, new Channels(run.first(), first - 1), valueNoise);
        runs.add(new Channels(first, last));
        split(values, new Channels(last + 1, run.last()), valueNoise);
    }

    private static int valley(double[] values, int peak, int end, double valueNoise) {
        int lowest = peak;
        for (int channel = peak; channel != end; ) {
            channel += Integer.signum(end - peak);
            lowest = values[channel] < values[lowest] ? channel : lowest;
            if (values[lowest] < VALLEY * values[peak]
                    && values[channel] > 2 * values[lowest] + SIGNIFICANT * valueNoise) {
                return lowest;
            }
        }
        return end;
    }

    /** The run that holds most emission, unless another follows the column far more closely. */
    public Optional<Channels> line() {
        double contrastNoise = smoothing.noiseOf(contrast);
        return runs.stream()
                .max(Comparator.comparingDouble(run -> run.sum(level)))
                .map(strongest -> runs.stream()
                        .filter(run -> run.sum(contrast)
                                        > 2 * Math.abs(strongest.sum(contrast))
                                                + 1e-9 * strongest.sum(level)
                                                + SIGNIFICANT
                                                        * contrastNoise
                                                        * Math.sqrt(correlation * (run.count() + strongest.count()))
                                && run.sum(level) > VALLEY * strongest.sum(level))
                        .max(Comparator.comparingDouble(run -> run.sum(contrast)))
                        .orElse(strongest));
    }

    /**
     * The channels of the line that a set of voxels lies in. From theirs, it runs on each side as long as the spectrum keeps falling, and
     * so ends in the valley before any other line. Once the line has faded, there is room for as much again.
     */
    Channels rangeAround(Channels seed, Channels limit) {
        int top = seed.peak(level);
        return new Channels(endOfFall(top, seed.first(), limit.first()), endOfFall(top, seed.last(), limit.last()));
    }

    private int endOfFall(int top, int from, int limit) {
        int step = Integer.signum(limit - from);
        double faded = Math.max(VALLEY * level[top], noise);
        int lowest = from;
        IntUnaryOperator roomBeyond =
                channel -> channel + step * Math.min(Math.abs(limit - channel), Math.abs(channel - top));
        int last = level[from] < faded ? roomBeyond.applyAsInt(from) : limit;
        for (int channel = from; channel != last; ) {
            channel += step;
            if (level[channel] > Math.max(0, level[lowest]) + Math.max(4 * noise, VALLEY * level[top])) {
                return lowest;
            }
            if (level[channel] < faded && !(level[lowest] < faded)) {
                last = roomBeyond.applyAsInt(channel);
            }
            lowest = level[channel] < level[lowest] || Double.isNaN(level[lowest]) ? channel : lowest;
        }
        return last;
    }
}
