package org.virial.numeric;

import java.util.Arrays;
import org.apache.commons.numbers.arrays.Selection;

/** Sorting and quantiles of flat arrays. */
public final class Order {

    private Order() {}

    /** The first {@code count} of {@code indices}, by falling value; equal values keep their order. */
    public static int[] descending(double[] values, int[] indices, int count) {
        // Java sorts no indices, so each value's place among the sorted ones stands in for it. Adding zero turns -0.0
        // into 0.0.
        double[] sorted = new double[count];
        Arrays.setAll(sorted, i -> 0.0 - values[indices[i]]);
        Arrays.sort(sorted);
        long[] keys = new long[count];
        Arrays.setAll(keys, i -> (long) Arrays.binarySearch(sorted, 0.0 - values[indices[i]]) << Integer.SIZE | i);
        Arrays.sort(keys);
        return Arrays.stream(keys).mapToInt(key -> indices[(int) key]).toArray();
    }

    /** The median of a stretch of an array, which it reorders. */
    public static double median(double[] values, int start, int end) {
        int high = (start + end) >>> 1;
        // Selecting one rank is much quicker than two. The lower of two middle values is the highest before it.
        Selection.select(values, start, end, high);
        if ((end - start) % 2 == 1) {
            return values[high];
        }
        double low = values[start];
        for (int i = start + 1; i < high; i++) {
            low = values[i] > low ? values[i] : low;
        }
        return (low + values[high]) / 2;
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
        int below = (int) (fraction * (values.length - 1));
        Selection.select(values, new int[] {below, Math.min(below + 1, values.length - 1)});
        return quantile(values, fraction);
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
