package org.virial.internal;

/** A running mean that skips blanks, and narrows toward the ends of its line so as to stay centred. */
final class RunningMean {
    private final int length;
    private final int lines;
    private final int reach;

    /** Of the values before each place, for all lines side by side. */
    private final double[] sums;

    /** The number of those values; empty if none is blank. */
    private final int[] counts;

    RunningMean(int length, int lines, int reach, boolean blanks) {
        this.length = length;
        this.lines = lines;
        this.reach = reach;
        sums = new double[(length + 1) * lines];
        counts = new int[blanks ? sums.length : 0];
    }

    /** Smooths the one line that starts at an index. */
    void applyAlong(double[] values, int start) {
        accumulate(values, start, length);
        int edge = Math.min(reach, length / 2);
        for (int i = 0; i < edge; i++) {
            average(values, start + i, 0, 2 * i + 1, 1, 2 * i + 1);
            average(values, start + length - 1 - i, length - 1 - 2 * i, length, 1, 2 * i + 1);
        }
        average(values, start + edge, 0, 2 * edge + 1, length - 2 * edge, 2 * edge + 1);
    }

    /** Smooths the columns of an array a row at a time, which is the order in which memory is quick. */
    void applyAcross(double[] values) {
        accumulate(values, 0, values.length);
        for (int i = 0; i < length; i++) {
            int side = Math.min(reach, Math.min(i, length - 1 - i));
            average(values, i * lines, (i - side) * lines, (i + side + 1) * lines, lines, 2 * side + 1);
        }
    }

    private void accumulate(double[] values, int start, int count) {
        double[] before = sums;
        int step = lines;
        if (counts.length > 0) {
            for (int i = 0; i < count; i++) {
                boolean valid = !Double.isNaN(values[start + i]);
                before[i + step] = valid ? before[i] + values[start + i] : before[i];
                counts[i + step] = valid ? counts[i] + 1 : counts[i];
            }
        } else if (step == 1) {
            double sum = 0;
            for (int i = 0; i < count; i++) {
                sum += values[start + i];
                before[i + 1] = sum;
            }
        } else {
            for (int i = 0; i < count; i++) {
                before[i + step] = before[i] + values[start + i];
            }
        }
    }

    /** Sets {@code count} values from the sums that start at {@code low} and {@code high}, which lie {@code window} apart. */
    private void average(double[] values, int start, int low, int high, int count, double window) {
        double[] before = sums;
        if (counts.length == 0) {
            for (int i = 0; i < count; i++) {
                values[start + i] = (before[high + i] - before[low + i]) / window;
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
