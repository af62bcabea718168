package org.virial.line.moments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;

/**
 * What lies under a stacked spectrum, well enough to find its lines. A broad wing and a curved baseline look alike, so a
 * curve is believed only where no straight line runs through a good part of the band, and the band is many lines wide.
 */
public final class RoughBaseline {
    /** What is this many times as wide as the line counts as baseline. */
    private static final int BASELINE_WIDTHS = 12;

    /** In a band of fewer line widths, a curve may as well be emission. */
    private static final int FEWEST_WIDTHS = 10;

    private static final int FEWEST_CHANNELS = 8;

    /** Its shape. */
    public enum Shape {
        /** Too few channels are free of emission to tell. It is taken as zero. */
        UNKNOWN,
        STRAIGHT,
        CURVED
    }

    public final Shape shape;

    /** The spectrum less this baseline. */
    public final double[] level;

    /** Whether the band is many lines wide, or else mostly on a straight baseline that noise cannot hide emission in. */
    public final boolean trusted;

    /** {@code contrast} is the part of the spectrum that follows the column. */
    RoughBaseline(double[] spectrum, double[] contrast, double noise, Channels searched) {
        int[] live = IntStream.range(0, spectrum.length)
                .filter(channel -> !Double.isNaN(spectrum[channel]))
                .toArray();
        double[] straight = lessLowerEnvelope(spectrum, noise);
        int peak = searched.peak(straight);
        double tolerance = Math.max(2.5 * noise, 2e-3 * straight[peak]);
        int[] free = Arrays.stream(live)
                .filter(channel -> Math.abs(straight[channel]) <= tolerance)
                .toArray();
        double freeShare = (double) free.length / Math.max(1, live.length);
        long before = Arrays.stream(free).filter(channel -> channel < peak).count();
        boolean bothSides = Math.min(before, free.length - before) >= 3;
        int width = widthOf(straight, contrast, peak, searched);
        boolean wide = live.length >= Math.max(61, FEWEST_WIDTHS * width);
        trusted = wide || (freeShare >= 0.5 && noise < 0.005 * straight[peak]);
        // A straight line that dips below the band's ends has only met the bottom of a curve.
        boolean reachesAnEnd = free.length > 0
                && (free[0] <= live[live.length / 20]
                        || free[free.length - 1] >= live[live.length - 1 - live.length / 20]);
        if (free.length >= FEWEST_CHANNELS
                && reachesAnEnd
                && freeShare >= (bothSides ? 0.25 : 0.5)
                && (!wide || freeShare >= 0.5 || follows(straight, contrast, peak, width))) {
            shape = Shape.STRAIGHT;
            level = straight;
        } else if (wide && !follows(straight, contrast, peak, width)) {
            shape = Shape.CURVED;
            level = lessCurve(straight, Math.max(30, BASELINE_WIDTHS * width / 2));
        } else {
            shape = Shape.UNKNOWN;
            level = spectrum;
        }
    }

    /** Fits a straight line again and again, without what lies above the last one. */
    static double[] lessLowerEnvelope(double[] values, double noise) {
        int[] live = IntStream.range(0, values.length)
                .filter(channel -> !Double.isNaN(values[channel]))
                .toArray();
        if (live.length < FEWEST_CHANNELS) {
            return values.clone();
        }
        int[] free = live;
        Baseline baseline = new Baseline(values, free, 1);
        for (int round = 0; round < 40; round++) {
            Baseline last = baseline;
            double limit = Math.max(2 * noise, last.rms());
            int[] kept = Arrays.stream(live)
                    .filter(channel -> values[channel] - last.at(channel) <= limit
                            && last.at(channel) - values[channel] <= 3 * limit)
                    .toArray();
            if (Arrays.equals(kept, free) || kept.length < Math.max(4, live.length / 10)) {
                break;
            }
            free = kept;
            baseline = new Baseline(values, free, 1);
        }
        return baseline.subtractFrom(values);
    }

    /** The full width at half maximum of the highest feature, or of the one that follows the column if that is wider. */
    private static int widthOf(double[] straight, double[] contrast, int peak, Channels searched) {
        Channels band = new Channels(0, straight.length - 1);
        int following = searched.peak(contrast);
        int own = contrast[following] > 7 * Channels.noise(contrast) && straight[following] > 0 ? following : peak;
        // On a baseline as high as the line, only the line's own half counts.
        double[] narrow = own == following ? contrast : straight;
        return Math.max(
                band.above(narrow, own, narrow[own] / 2).count(),
                Math.min(
                        band.above(straight, own, straight[own] / 2).count(),
                        3 * band.above(narrow, own, narrow[own] / 2).count()));
    }

    /** Whether what lies well beside the line follows the column about as the line does, as no baseline would. */
    private static boolean follows(double[] straight, double[] contrast, int peak, int width) {
        Channels band = new Channels(0, straight.length - 1);
        Channels line = new Channels(peak, peak).grow(2 * width).within(band);
        Channels near = line.grow(3 * width).within(band);
        double[] flat = lessLowerEnvelope(contrast, Channels.noise(contrast));
        double beside = near.sum(flat) - line.sum(flat);
        return beside > Emission.SIGNIFICANT * Channels.noise(contrast) * Math.sqrt(near.count())
                && line.sum(flat) > 0
                && beside * line.sum(straight) > 0.3 * line.sum(flat) * (near.sum(straight) - line.sum(straight));
    }

    private static double[] lessCurve(double[] straight, int reach) {
        double[] medians = Channels.runningMedian(straight, reach);
        double[] flat = new double[straight.length];
        Arrays.setAll(flat, channel -> straight[channel] - medians[channel]);
        // The running median cannot follow a slope at the band's ends, so a polynomial takes the overall bend first.
        for (int round = 0; round < 5; round++) {
            double limit = 2.5 * Order.scatter(flat, 0);
            Baseline bend = new Baseline(
                    straight,
                    IntStream.range(0, flat.length)
                            .filter(channel -> Math.abs(flat[channel]) <= limit)
                            .toArray(),
                    3);
            Arrays.setAll(flat, channel -> straight[channel] - bend.at(channel));
        }
        double[] rest = Channels.runningMedian(flat, reach);
        Arrays.setAll(flat, channel -> flat[channel] - rest[channel]);
        return flat;
    }
}
