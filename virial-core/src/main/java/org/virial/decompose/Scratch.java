package org.virial.decompose;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The large arrays of one decomposition, kept for the next. Fresh ones would cost a noisy copy a tenth of its time. They are not cleared. */
final class Scratch {
    private final boolean keeps;
    private final List<double[]> doubles = new ArrayList<>();
    private final List<int[]> ints = new ArrayList<>();
    private int doublesTaken;
    private int intsTaken;
    private double @Nullable [] spare;

    /** @param keeps false if there is no next decomposition */
    Scratch(boolean keeps) {
        this.keeps = keeps;
    }

    /** Offers an array that is no longer needed to this decomposition's next step. */
    synchronized void release(double[] array) {
        spare = array;
    }

    synchronized double[] doubles(int length) {
        double[] released = spare;
        spare = null;
        if (released != null && released.length == length) {
            return released;
        }
        if (!keeps) {
            return new double[length];
        }
        if (doublesTaken == doubles.size()) {
            doubles.add(new double[length]);
        } else if (doubles.get(doublesTaken).length != length) {
            doubles.set(doublesTaken, new double[length]);
        }
        return doubles.get(doublesTaken++);
    }

    synchronized int[] ints(int length) {
        if (!keeps) {
            return new int[length];
        }
        if (intsTaken == ints.size()) {
            ints.add(new int[length]);
        } else if (ints.get(intsTaken).length != length) {
            ints.set(intsTaken, new int[length]);
        }
        return ints.get(intsTaken++);
    }

    /** Takes all arrays back. */
    synchronized void reset() {
        doublesTaken = 0;
        intsTaken = 0;
        spare = null;
    }
}
