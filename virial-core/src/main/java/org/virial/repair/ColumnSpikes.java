package org.virial.repair;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;

/** Finds the pixels of a column map that stand far out from their surroundings. Heights count from the level of those, so a flat background changes nothing. */
public final class ColumnSpikes {
    private static final int FEWEST_NEIGHBOURS = 20;

    /** The share of the 9 × 9 neighbours, at each end of their range, that may be spikes themselves. */
    private static final double TAIL = 0.1;

    private static final double LOW_LEVEL = 0.05;
    private static final int MOST_SAMPLED = 20_000;

    private ColumnSpikes() {}

    /**
     * The pixels that are some times as high as the median of their 3 × 3 neighbours, or as deep. They must also be that many times as high as nearly all of
     * their 9 × 9 neighbours, which noise and the corner of a plateau are not.
     *
     * @param least the height below which none is looked for
     */
    public static BitSet find(double[] values, int width, double times, double least) {
        BitSet found = new BitSet();
        double[] ring = new double[8];
        for (int y = 0, pixel = 0; pixel < values.length; y++) {
            for (int x = 0; x < width; x++, pixel++) {
                boolean isLevel = x > 1
                        && x < width - 2
                        && y > 1
                        && pixel + 2 * width < values.length
                        && isAmid(values, pixel, 2, 2 * width, least)
                        && isAmid(values, pixel, 2 * width + 2, 2 * width - 2, least);
                if (!isLevel
                        && Double.isFinite(values[pixel])
                        && isSuspect(values, width, x, y, ring)
                        && isSpike(values, width, pixel, times, least)) {
                    found.set(pixel);
                }
            }
        }
        return found;
    }

    /** Whether a pixel is as near the mean of four neighbours as they are to each other. That clears nearly every pixel of a noisy or a smooth map. */
    private static boolean isAmid(double[] values, int pixel, int step, int across, double least) {
        double a = values[pixel - step];
        double b = values[pixel + step];
        double c = values[pixel - across];
        double d = values[pixel + across];
        return Math.abs(values[pixel] - 0.25 * (a + b + c + d))
                <= 0.5 * least + 0.8 * (Math.abs(a - b) + Math.abs(c - d) + Math.abs(a - c) + Math.abs(b - d));
    }

    /** A quick look at eight neighbours, of which the highest and the lowest may be spikes too. */
    private static boolean isSuspect(double[] values, int width, int x, int y, double[] ring) {
        Window.ring(values, width, x, y, 2, ring);
        double highest = Double.NEGATIVE_INFINITY;
        double high = highest;
        double lowest = Double.POSITIVE_INFINITY;
        double low = lowest;
        for (double other : ring) {
            if (other > high) {
                high = other < highest ? other : highest;
                highest = other < highest ? highest : other;
            }
            if (other < low) {
                low = other > lowest ? other : lowest;
                lowest = other > lowest ? lowest : other;
            }
        }
        double value = values[y * width + x];
        return Math.max(value - high, low - value) > 1.4 * (high - low);
    }

    private static boolean isSpike(double[] values, int width, int pixel, double times, double least) {
        double[] wide = Window.around(values, width, pixel, FailedFits.REACH);
        if (wide.length < FEWEST_NEIGHBOURS) {
            return false;
        }
        double near = Window.median(values, width, pixel, 1, 1);
        boolean isPeak = values[pixel] > near;
        double base = Order.quantileOfUnsorted(wide, isPeak ? TAIL : 1 - TAIL);
        double top = Order.quantileOfUnsorted(wide, isPeak ? 1 - TAIL : TAIL);
        double height = Math.abs(values[pixel] - base);
        return height > least && height > times * Math.max(Math.abs(near - base), Math.abs(top - base));
    }

    /** From one pixel that {@link #lowLevel} reads to the next. */
    public static int sampleStep(int pixels) {
        return (pixels / MOST_SAMPLED) | 1;
    }

    /** The level of a map's faintest parts: the 5th percentile of an even sample. Zero if the map is all blank. */
    public static double lowLevel(double[] values) {
        int step = sampleStep(values.length);
        double[] sample = new double[values.length / step + 1];
        int count = 0;
        for (int pixel = 0; pixel < values.length; pixel += step) {
            sample[count] = values[pixel];
            count += Double.isFinite(values[pixel]) ? 1 : 0;
        }
        return count == 0 ? 0 : Order.quantileOfUnsorted(Arrays.copyOf(sample, count), LOW_LEVEL);
    }

    /**
     * The patches, of any size, that are some times as high as a cloud and jump by that factor from one pixel to the next.
     *
     * @param typical a cloud's height above the map's low level
     */
    public static BitSet patches(double[] values, int width, double times, double low, double typical) {
        BitSet found = new BitSet();
        IntPredicate isHigh = pixel -> Math.abs(values[pixel] - low) > times * typical;
        for (int pixel = 0; pixel < values.length && typical > 0; pixel++) {
            double height = Math.abs(values[pixel] - low);
            if (height > times * typical
                    && !found.get(pixel)
                    && Window.beside(values, width, pixel)
                            .anyMatch(next -> times * Math.max(typical, Math.abs(values[next] - low)) < height)) {
                found.or(Neighbours.flood(pixel, width, values.length / width, isHigh));
            }
        }
        return found;
    }
}
