package org.virial.numeric;

import java.util.Arrays;

/** A running mean that skips blanks, and narrows toward the ends of its line so as to stay centred. */
final class RunningMean {
    private final int length;
    private final int lines;
    private final int reach;

    /** How many places have their sums kept. Lines side by side need only a window's worth, which then stays in the cache. */
    private final int kept;

    /** Of the values before each of those places. */
    private final double[] sums;

    /** The number of those values; empty if none is blank. */
    private final int[] counts;

    RunningMean(int length, int lines, int reach, boolean blanks) {
        this.length = length;
        this.lines = lines;
        this.reach = reach;
        kept = 1 + (lines == 1 ? length : Math.min(length, 2 * reach + 1));
        sums = new double[kept * lines];
        counts = new int[blanks ? sums.length : 0];
    }

    /** Smooths the one line that starts at an index. */
    void applyAlong(double[] values, int start) {
        int edge = Math.min(reach, length / 2);
        boolean slides = counts.length == 0 && length > 2 * edge;
        accumulate(values, start, 0, 1, slides ? 2 * edge : length);
        if (slides) {
            slideAlong(values, start, edge);
        } else {
            average(values, start + edge, 0, 2 * edge + 1, length - 2 * edge, 2 * edge + 1);
        }
        for (int i = 0; i < edge && counts.length == 0; i++) {
            double share = 1.0 / (2 * i + 1);
            values[start + i] = sums[2 * i + 1] * share;
            values[start + length - 1 - i] = (sums[length] - sums[length - 1 - 2 * i]) * share;
        }
        for (int i = 0; i < edge && counts.length > 0; i++) {
            average(values, start + i, 0, 2 * i + 1, 1, 2 * i + 1);
            average(values, start + length - 1 - i, length - 1 - 2 * i, length, 1, 2 * i + 1);
        }
    }

    /** Without blanks, one loop both sums and averages. It writes behind what it reads. */
    private void slideAlong(double[] values, int start, int edge) {
        double[] before = sums;
        double share = 1.0 / (2 * edge + 1);
        double sum = before[2 * edge];
        for (int low = 0, high = 2 * edge + 1, at = start + edge; high < before.length; low++, high++, at++) {
            sum += values[at + edge];
            before[high] = sum;
            values[at] = (sum - before[low]) * share;
        }
    }

    /** The same for a row, whose window's last row is not yet summed. */
    private void slideAcross(double[] values, int row, int side) {
        double[] before = sums;
        double share = 1.0 / (2 * side + 1);
        int ahead = side * lines;
        int from = place(row + side) - row * lines;
        int to = place(row + side + 1) - row * lines;
        int low = place(row - side) - row * lines;
        for (int i = row * lines, end = i + lines; i < end; i++) {
            double sum = before[from + i] + values[ahead + i];
            before[to + i] = sum;
            values[i] = (sum - before[low + i]) * share;
        }
    }

    /** Smooths the columns of an array a row at a time, which is the order in which memory is quick. */
    void applyAcross(double[] values) {
        Arrays.fill(sums, 0, lines, 0);
        Arrays.fill(counts, 0, Math.min(lines, counts.length), 0);
        for (int i = 0, summed = 0; i < length; i++) {
            int side = Math.min(reach, Math.min(i, length - 1 - i));
            if (counts.length == 0 && summed == i + side) {
                slideAcross(values, i, side);
                summed++;
                continue;
            }
            for (; summed <= i + side; summed++) {
                accumulate(values, summed * lines, place(summed), place(summed + 1), lines);
            }
            average(values, i * lines, place(i - side), place(i + side + 1), lines, 2 * side + 1);
        }
    }

    private int place(int row) {
        return row % kept * lines;
    }

    /** Adds {@code count} values to the sums that start at {@code from}, and puts the results at {@code to}. */
    private void accumulate(double[] values, int start, int from, int to, int count) {
        double[] before = sums;
        if (counts.length > 0) {
            for (int i = 0; i < count; i++) {
                boolean valid = !Double.isNaN(values[start + i]);
                before[to + i] = valid ? before[from + i] + values[start + i] : before[from + i];
                counts[to + i] = valid ? counts[from + i] + 1 : counts[from + i];
            }
        } else if (to == from + 1) {
            double sum = before[from];
            for (int i = 0; i < count; i++) {
                sum += values[start + i];
                before[to + i] = sum;
            }
        } else {
            for (int i = 0; i < count; i++) {
                before[to + i] = before[from + i] + values[start + i];
            }
        }
    }

    /** Sets {@code count} values from the sums that start at {@code low} and {@code high}, which lie {@code window} apart. */
    private void average(double[] values, int start, int low, int high, int count, double window) {
        double[] before = sums;
        if (counts.length == 0) {
            double share = 1 / window;
            for (int i = 0; i < count; i++) {
                values[start + i] = (before[high + i] - before[low + i]) * share;
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            if (!Double.isNaN(values[start + i])) {
                values[start + i] = (before[high + i] - before[low + i]) / (counts[high + i] - counts[low + i]);
            }
        }
    }
}
