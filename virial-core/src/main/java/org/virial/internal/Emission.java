package org.virial.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The features of a stacked spectrum: its spikes, its runs of significant emission, and which of those is the cloud's line. */
public final class Emission {
    /** A feature is significant if its sum is this many times its noise. */
    private static final double SIGNIFICANT = 5;

    /** A spike stands out from both neighbours by this many times the noise, and by this fraction of their level. */
    private static final double SPIKE_NOISES = 7;

    private static final double SPIKE_CONTRAST = 0.3;

    /** With no more channels above half of its peak, a line cannot be told from a spike. */
    private static final int UNRESOLVED = 4;

    /** Two lines are apart if the spectrum falls under this fraction of the higher one between them. */
    private static final double VALLEY = 0.02;

    /** What is this many times as wide as the line counts as baseline. */
    private static final int BASELINE_WIDTHS = 12;

    private static final int SHORT_BAND = 20;

    /** The stack with its spikes bridged, and the same less a rough baseline. */
    public final double[] spectrum;

    public final double[] level;
    public final double noise;
    public final BitSet spikes = new BitSet();

    /** The significant runs, in the order of the channels. */
    public final List<Channels> runs = new ArrayList<>();

    private final double[] contrast;
    private final Channels band;

    /**
     * @param stack NaN in channels that have no data
     * @param contrast the part of the stack that follows the column from pixel to pixel
     * @param searched the channels in which the line may lie
     */
    public Emission(double[] stack, double[] contrast, Channels searched) {
        band = new Channels(0, stack.length - 1);
        this.contrast = contrast.clone();
        Channels.bridgeGaps(this.contrast);
        double[] whole = stack.clone();
        Channels.bridgeGaps(whole);
        double roughNoise = Channels.noise(whole);
        double[] straight = lessStraightBaseline(whole, roughNoise);
        findSpikes(whole, straight, roughNoise);
        keepUnresolvedLine(straight, roughNoise, searched);
        spectrum = without(stack, spikes);
        straight = lessStraightBaseline(spectrum, roughNoise);
        boolean filled = fillsTheBand(spectrum);
        level = filled ? spectrum : lessCurvature(straight, searched);
        double below =
                Order.scatter(Arrays.stream(level).filter(value -> value < 0).toArray(), 0);
        noise = filled ? Math.min(roughNoise, 0.02 * level[band.peak(level)]) : below > roughNoise ? below : roughNoise;
        // A faint line in narrow channels shows only in their running mean.
        for (int reach = 0;
                runs.stream().noneMatch(run -> run.within(searched).count() > 0) && 8 * reach < stack.length;
                reach = 3 * reach + 1) {
            runs.clear();
            findRuns(smoothed(reach), noise / Math.sqrt(2 * reach + 1));
        }
    }

    /** A short band that is positive throughout may be all line, whose own curvature then passes for noise. */
    private boolean fillsTheBand(double[] values) {
        double peak = values[band.peak(values)];
        return Arrays.stream(values).filter(Double::isFinite).count() <= SHORT_BAND
                && peak > 0
                && Arrays.stream(values).noneMatch(value -> value < -0.05 * peak);
    }

    private static double[] without(double[] values, BitSet channels) {
        double[] bridged = values.clone();
        channels.stream().forEach(channel -> bridged[channel] = Double.NaN);
        Channels.bridgeGaps(bridged);
        return bridged;
    }

    /** Fits again and again without what lies above the last fit. A spectrum that has few channels, or no noise beside its line, is left as it is. */
    private double[] lessStraightBaseline(double[] values, double roughNoise) {
        int[] free =
                band.stream().filter(channel -> !Double.isNaN(values[channel])).toArray();
        if (free.length < 8) {
            return values.clone();
        }
        Baseline baseline = new Baseline(values, free, 1);
        for (int round = 0; round < 20; round++) {
            Baseline last = baseline;
            double limit = Math.max(2.5 * roughNoise, last.rms());
            int[] kept = Arrays.stream(free)
                    .filter(channel -> values[channel] - last.at(channel) <= limit
                            && last.at(channel) - values[channel] <= 4 * limit)
                    .toArray();
            if (kept.length == free.length || kept.length < Math.max(4, values.length / 10)) {
                break;
            }
            free = kept;
            baseline = new Baseline(values, free, 1);
        }
        return baseline.subtractFrom(values);
    }

    private void findSpikes(double[] values, double[] straight, double roughNoise) {
        double floor = Math.max(SPIKE_NOISES * roughNoise, 1e-3 * Math.abs(straight[band.peak(straight)]));
        for (int channel = 0; channel < values.length && values.length >= 8; channel++) {
            int before = channel == 0 ? 1 : channel - 1;
            int after = channel == band.last() ? channel - 1 : channel + 1;
            // At the band's end, the slope that leads there stands for the missing neighbour.
            double other = before == after ? 2 * values[before] - values[2 * before - channel] : values[after];
            double height = Math.max(
                    values[channel] - Math.max(values[before], other),
                    Math.min(values[before], other) - values[channel]);
            if (height
                    > Math.max(
                            floor, SPIKE_CONTRAST * Math.max(Math.abs(straight[before]), Math.abs(straight[after])))) {
                spikes.set(channel);
            }
        }
        // A good channel between two spikes looks like a dip.
        BitSet found = (BitSet) spikes.clone();
        found.stream()
                .filter(channel -> channel > 0
                        && found.get(channel - 1)
                        && found.get(channel + 1)
                        && Math.abs(straight[channel]) < Math.abs(straight[channel - 1]))
                .forEach(spikes::clear);
    }

    /** A spike is kept if it may be a narrow line: if it has wings, follows the column, or no other line is left. A resolved line has none. */
    private void keepUnresolvedLine(double[] straight, double roughNoise, Channels searched) {
        double[] rest = without(straight, spikes);
        int restPeak = searched.peak(rest);
        double top = rest[restPeak];
        double[] restContrast = without(contrast, spikes);
        double contrastNoise = Channels.noise(contrast);
        boolean restFollows = restContrast[searched.peak(restContrast)] > SPIKE_NOISES * contrastNoise;
        for (int channel : spikes.stream().filter(spike -> straight[spike] > 0).toArray()) {
            Channels half = band.above(rest, channel, rest[channel] / 2);
            boolean onResolvedLine = rest[channel] > SIGNIFICANT * roughNoise && half.count() > UNRESOLVED;
            boolean follows = contrast[channel] > SPIKE_NOISES * contrastNoise
                    && contrast[channel] > restContrast[searched.peak(restContrast)];
            boolean alone = !(top > SIGNIFICANT * roughNoise) && !restFollows;
            boolean hasWings = rest[channel] > Math.max(SIGNIFICANT * roughNoise, 0.1 * straight[channel]);
            if (!onResolvedLine && (follows || alone || hasWings)) {
                spikes.clear(channel);
            }
        }
        spikes.stream().forEach(channel -> contrast[channel] = restContrast[channel]);
    }

    private double[] lessCurvature(double[] straight, Channels searched) {
        int width = widthAt(straight, searched.peak(straight));
        int following = searched.peak(contrast);
        if (contrast[following] > SPIKE_NOISES * Channels.noise(contrast) && straight[following] > 0) {
            width = Math.max(width, widthAt(straight, following));
        }
        int reach = Math.max(30, BASELINE_WIDTHS * width / 2);
        if (2 * reach >= straight.length) {
            return straight;
        }
        // The running median cannot follow a slope at the band's ends, so a polynomial takes the overall bend first.
        double[] flat = 4 * reach > straight.length
                ? straight
                : new Baseline(straight, nearTheirMedian(straight, reach), 3).subtractFrom(straight);
        double[] medians = Channels.runningMedian(flat, reach);
        return band.stream()
                .mapToDouble(channel -> flat[channel] - medians[channel])
                .toArray();
    }

    private int[] nearTheirMedian(double[] values, int reach) {
        double[] medians = Channels.runningMedian(values, reach);
        double[] offsets = band.stream()
                .mapToDouble(channel -> values[channel] - medians[channel])
                .toArray();
        double limit = 2 * Order.scatter(offsets, 0);
        return band.stream()
                .filter(channel -> Math.abs(offsets[channel]) <= limit)
                .toArray();
    }

    private int widthAt(double[] values, int peak) {
        return band.above(values, peak, values[peak] / 2).count();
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
        if (run.count() < 1 || !(run.sum(level) > SIGNIFICANT * noise * Math.sqrt(run.count()))) {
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
        double contrastNoise = Channels.noise(contrast);
        return runs.stream()
                .max(Comparator.comparingDouble(run -> run.sum(level)))
                .map(strongest -> runs.stream()
                        .filter(run -> run.sum(contrast)
                                        > 2 * Math.abs(strongest.sum(contrast))
                                                + 1e-9 * strongest.sum(level)
                                                + SIGNIFICANT
                                                        * contrastNoise
                                                        * Math.sqrt(run.count() + strongest.count())
                                && run.sum(level) > VALLEY * strongest.sum(level))
                        .max(Comparator.comparingDouble(run -> run.sum(contrast)))
                        .orElse(strongest));
    }
}
