package org.virial.numeric;

/** Sums over parts of flat arrays. */
public final class Sums {
    private Sums() {}

    /** Adds each value of {@code more} to its counterpart. */
    public static void add(double[] totals, double[] more) {
        for (int i = 0; i < totals.length; i++) {
            totals[i] += more[i];
        }
    }

    /** The dot product, as four sums side by side, since each addition must wait for the one before it. */
    public static double dot(double[] a, int startA, double[] b, int startB, int count) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = startA;
        int j = startB;
        for (int end = startA + (count & ~3); i < end; i += 4, j += 4) {
            first += a[i] * b[j];
            second += a[i + 1] * b[j + 1];
            third += a[i + 2] * b[j + 2];
            fourth += a[i + 3] * b[j + 3];
        }
        for (; i < startA + count; i++, j++) {
            first += a[i] * b[j];
        }
        return (first + second) + (third + fourth);
    }

    /** Multiplies each value by a factor. */
    public static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }

    /** A new array of the sums of two arrays' values. */
    public static double[] plus(double[] values, double[] more) {
        double[] totals = values.clone();
        add(totals, more);
        return totals;
    }
}
