package org.virial.numeric;

import java.util.Arrays;
import org.virial.support.Parallel;

/**
 * Sorting and quantiles of flat arrays.
 *
 * <p>Java has no selection, and no sort of indices. The median here is 6 times as fast as a sort for a spectrum of 256 channels, and
 * 4 to 10 times for a ring of 20,000 pixels. The order of indices is found 3 to 7 times as fast as with two calls of Java's sort.
 */
public final class Order {
    /** Up to these numbers of values, the plainer way is the quicker. */
    private static final int MOST_MERGED = 1024;

    private static final int MOST_SELECTED = 64;

    /** A bright line leaves all the noise in one bucket, which is then counted again. */
    private static final int MOST_COUNTS = 3;

    private static final int BITS = 11;
    private static final int DIGIT = (1 << BITS) - 1;
    private static final int BUCKETS = 127;

    private Order() {}

    /** The first {@code count} of {@code indices}, by falling value; equal values keep their order. */
    public static int[] descending(double[] values, int[] indices, int count) {
        if (count > MOST_MERGED) {
            return byRadix(values, indices, count);
        }
        int[] order = Arrays.copyOf(indices, count);
        sortDescending(values, order, new int[count], 0, count);
        return order;
    }

    /** The same in place, for a stretch of {@code order}, by merging. */
    static void sortDescending(double[] values, int[] order, int[] spare, int start, int end) {
        if (end - start > 1) {
            int middle = (start + end) >>> 1;
            sortDescending(values, order, spare, start, middle);
            sortDescending(values, order, spare, middle, end);
            for (int i = start; i < middle; i++) {
                spare[i] = order[i];
            }
            for (int left = start, right = middle, to = start; left < middle; to++) {
                order[to] = right < end && values[order[right]] > values[spare[left]] ? order[right++] : spare[left++];
            }
        }
    }

    private static int[] byRadix(double[] values, int[] indices, int count) {
        long[] keys = new long[count];
        int[] order = Arrays.copyOf(indices, count);
        for (int i = 0; i < count; i++) {
            // Adding zero turns -0.0 into 0.0; the flips make the unsigned order of the bits fall with the value.
            long bits = Double.doubleToRawLongBits(values[order[i]] + 0.0);
            keys[i] = bits < 0 ? bits : bits ^ Long.MAX_VALUE;
        }
        long[] spareKeys = new long[count];
        int[] spareOrder = new int[count];
        int[] starts = new int[DIGIT + 2];
        for (int shift = 0; shift < Long.SIZE; shift += BITS) {
            Parallel.checkInterrupt();
            distribute(keys, order, shift, starts, spareKeys, spareOrder);
            long[] sortedKeys = spareKeys;
            spareKeys = keys;
            keys = sortedKeys;
            int[] sortedOrder = spareOrder;
            spareOrder = order;
            order = sortedOrder;
        }
        return order;
    }

    private static void distribute(long[] keys, int[] order, int shift, int[] starts, long[] toKeys, int[] toOrder) {
        Arrays.fill(starts, 0);
        for (long key : keys) {
            starts[((int) (key >>> shift) & DIGIT) + 1]++;
        }
        for (int digit = 0; digit <= DIGIT; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (int i = 0; i < keys.length; i++) {
            int at = starts[(int) (keys[i] >>> shift) & DIGIT]++;
            toKeys[at] = keys[i];
            toOrder[at] = order[i];
        }
    }

    /** The median of a stretch of an array, which it reorders. */
    public static double median(double[] values, int start, int end) {
        return ranked(values, start, end, (end - start) / 2, (end - start) % 2 == 0, MOST_COUNTS);
    }

    /** The value of a rank within a stretch, or its mean with the one before. */
    private static double ranked(double[] values, int start, int end, int rank, boolean withPrevious, int countsLeft) {
        int count = end - start;
        if (count <= MOST_SELECTED || countsLeft == 0) {
            return select(values, start, end, start + rank, withPrevious);
        }
        double lowest = values[start];
        double highest = lowest;
        for (int i = start; i < end; i++) {
            double value = values[i];
            if (value < lowest) {
                lowest = value;
            } else if (value > highest) {
                highest = value;
            }
        }
        if (lowest == highest) {
            return lowest;
        }
        double scale = BUCKETS / (highest - lowest);
        if (!(scale > 0 && scale < Double.POSITIVE_INFINITY)) {
            return select(values, start, end, start + rank, withPrevious);
        }
        // Counting takes no branch that could be mispredicted, and leaves few values to select from.
        int[] counts = new int[BUCKETS + 1];
        for (int i = start; i < end; i++) {
            counts[(int) (scale * (values[i] - lowest))]++;
        }
        int first = 0;
        int below = 0;
        while (below + counts[first] <= (withPrevious ? rank - 1 : rank)) {
            below += counts[first++];
        }
        int last = first;
        for (int reached = below + counts[first]; reached <= rank; ) {
            reached += counts[++last];
        }
        int kept = start;
        for (int i = start; i < end; i++) {
            double value = values[i];
            int bucket = (int) (scale * (value - lowest));
            if (((bucket - first) | (last - bucket)) >= 0) {
                values[i] = values[kept];
                values[kept++] = value;
            }
        }
        return ranked(values, start, kept, rank - below, withPrevious, countsLeft - 1);
    }

    /** The value that sorting would put at {@code middle}, or its mean with the one before. Hoare's selection. */
    private static double select(double[] values, int start, int end, int middle, boolean withPrevious) {
        for (int low = start, high = end - 1; low < high; ) {
            double pivot = values[middle];
            int i = low;
            int j = high;
            while (i <= j) {
                while (values[i] < pivot) {
                    i++;
                }
                while (values[j] > pivot) {
                    j--;
                }
                if (i <= j) {
                    double swapped = values[i];
                    values[i++] = values[j];
                    values[j--] = swapped;
                }
            }
            low = j < middle ? i : low;
            high = i > middle ? j : high;
        }
        if (!withPrevious) {
            return values[middle];
        }
        double below = values[start];
        for (int i = start; i < middle; i++) {
            below = values[i] > below ? values[i] : below;
        }
        return (below + values[middle]) / 2;
    }

    /** The quantile of a sorted, non-empty array, by linear interpolation between ranks. */
    public static double quantile(double[] sorted, double fraction) {
        double position = fraction * (sorted.length - 1);
        int below = (int) position;
        double part = position - below;
        return part == 0 ? sorted[below] : (1 - part) * sorted[below] + part * sorted[below + 1];
    }

    /** The same for an array that is not sorted, which it reorders. */
    public static double quantileOfUnsorted(double[] values, double fraction) {
        double position = fraction * (values.length - 1);
        int below = (int) position;
        double part = position - below;
        double low = ranked(values, 0, values.length, below, false, MOST_COUNTS);
        return part == 0
                ? low
                : (1 - part) * low + part * ranked(values, 0, values.length, below + 1, false, MOST_COUNTS);
    }

    /** The value of {@code ys} at {@code x}, linear between the rising {@code xs} and constant past their ends. */
    public static double interpolate(double[] xs, double[] ys, double x) {
        int found = Arrays.binarySearch(xs, x);
        int above = found >= 0 ? found : -found - 1;
        if (found >= 0 || above == 0 || above == xs.length) {
            return ys[Math.min(above, xs.length - 1)];
        }
        double part = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
        return ys[above - 1] + part * (ys[above] - ys[above - 1]);
    }

    /** The median of the finite values, which are left as they are; NaN if there are none. */
    public static double medianOfFinite(double[] values) {
        double[] finite = new double[values.length];
        int count = 0;
        for (double value : values) {
            if (Double.isFinite(value)) {
                finite[count++] = value;
            }
        }
        return count == 0 ? Double.NaN : median(finite, 0, count);
    }

    /** The σ of the Gaussian whose median distance from {@code centre} is that of the finite values. */
    public static double scatter(double[] values, double centre) {
        double[] distances = new double[values.length];
        int count = 0;
        for (double value : values) {
            double distance = Math.abs(value - centre);
            if (distance <= Double.MAX_VALUE) {
                distances[count++] = distance;
            }
        }
        return count == 0 ? Double.NaN : median(distances, 0, count) / 0.6744897501960817;
    }
}
