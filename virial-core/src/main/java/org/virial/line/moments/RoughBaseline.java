package org.virial.line.moments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;

/** The straight line under a stacked spectrum, well enough to find its lines. */
public final class RoughBaseline {

    /** In a band of fewer line widths, a baseline may as well be emission. */
    private static final int FEWEST_WIDTHS = 10;

    private static final int FEWEST_CHANNELS = 8;

    /** False if too few channels are free of emission to tell. It is then taken as zero. */
    public final boolean isKnown;

    /** The spectrum less this baseline. */
    public final double[] level;

    /** Whether the band is many lines wide, or else mostly on a straight baseline that noise cannot hide emission in. */
    public final boolean trusted;

    RoughBaseline(double[] spectrum, double noise, Channels searched) {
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
        int width = new Channels(0, straight.length - 1)
                .above(straight, peak, straight[peak] / 2)
                .count();
        boolean wide = live.length >= Math.max(61, FEWEST_WIDTHS * width);
        trusted = wide || (freeShare >= 0.5 && noise < 0.005 * straight[peak]);
        isKnown = free.length >= FEWEST_CHANNELS && (wide || freeShare >= (bothSides ? 0.25 : 0.5));
        level = isKnown ? straight : spectrum;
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
}
