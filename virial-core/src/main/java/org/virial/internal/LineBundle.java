package org.virial.internal;

import java.util.Arrays;

/**
 * Complex lines that lie side by side, and are transformed together. Row j holds point j of every line, so each step of the
 * transform is a short loop over whole rows, which Java turns into vector instructions. JTransforms takes one line at a time,
 * and is several times slower on the many short lines of an iteration. Not safe across threads.
 */
final class LineBundle {
    private static final double SIN_THIRD = Math.sin(2 * Math.PI / 3);
    private static final double COS_FIFTH = Math.cos(2 * Math.PI / 5);
    private static final double SIN_FIFTH = Math.sin(2 * Math.PI / 5);
    private static final double COS_TWO_FIFTHS = Math.cos(4 * Math.PI / 5);
    private static final double SIN_TWO_FIFTHS = Math.sin(4 * Math.PI / 5);

    /** A transform reorders the rows, so do not hold on to one. */
    final double[][] real;

    final double[][] imaginary;

    private final int length;
    private final int lines;
    private final double[] cosines;
    private final double[] sines;

    /** The frequency that each row holds after the last step. */
    private final int[] frequencies;

    /** The length must be one that {@link #lengthFor} gives. */
    LineBundle(int length, int lines) {
        this.length = length;
        this.lines = lines;
        real = new double[length][lines];
        imaginary = new double[length][lines];
        cosines = new double[length / 2];
        sines = new double[length / 2];
        for (int k = 0; k < cosines.length; k++) {
            cosines[k] = Math.cos(2 * Math.PI * k / length);
            sines[k] = -Math.sin(2 * Math.PI * k / length);
        }
        int halvings = Integer.numberOfTrailingZeros(length);
        int odd = length >> halvings;
        frequencies = new int[length];
        for (int row = 0; row < length; row++) {
            frequencies[row] = (Integer.reverse(row / odd) >>> (Integer.SIZE - halvings)) + ((row % odd) << halvings);
        }
    }

    /** The shortest even length of at least so many points that is a power of two times 1, 3 or 5. */
    static int lengthFor(int points) {
        int step = Math.max(2, Integer.highestOneBit(points) / 4);
        int steps = Math.max(2, (points + step - 1) / step);
        return step * (steps == 7 ? 8 : steps);
    }

    /** Sets the rows from {@code first} on to zero. */
    void clearFrom(int first) {
        for (int row = first; row < length; row++) {
            Arrays.fill(real[row], 0);
            Arrays.fill(imaginary[row], 0);
        }
    }

    void forward() {
        transform(real, imaginary);
    }

    /** Not divided by the length. */
    void inverse() {
        transform(imaginary, real);
    }

    /**
     * After the transform of real lines a and b as a + ib, puts twice the real parts of their spectra at frequency k in row k,
     * and twice the imaginary parts in row −k. The two rows that are their own mirror image are left as they are.
     */
    void separate() {
        for (int k = 1; k < length / 2; k++) {
            butterfly(real[k], imaginary[k], real[length - k], imaginary[length - k], 0, -1);
        }
    }

    /** Undoes {@link #separate}, but for the factor of two. */
    void join() {
        for (int k = 1; k < length / 2; k++) {
            combine(real, imaginary, k, length - k, true);
        }
    }

    /** Multiplies each line's point in a row by that line's factor. */
    void multiply(int row, double[] factors) {
        double[] re = real[row];
        double[] im = imaginary[row];
        for (int i = 0; i < lines; i++) {
            re[i] *= factors[i];
            im[i] *= factors[i];
        }
    }

    private void transform(double[][] re, double[][] im) {
        split(re, im, 0, length, 1);
        double[][] unorderedRe = re.clone();
        double[][] unorderedIm = im.clone();
        for (int row = 0; row < length; row++) {
            re[frequencies[row]] = unorderedRe[row];
            im[frequencies[row]] = unorderedIm[row];
        }
    }

    /** Decimation in frequency. Each half is finished before the next, so that it stays in the cache. */
    private void split(double[][] re, double[][] im, int first, int count, int stride) {
        if (count % 2 == 0) {
            int half = count / 2;
            butterfly(re[first], im[first], re[first + half], im[first + half]);
            for (int row = first + 1, k = stride; row < first + half; row++, k += stride) {
                butterfly(re[row], im[row], re[row + half], im[row + half], cosines[k], sines[k]);
            }
            split(re, im, first, half, 2 * stride);
            split(re, im, first + half, half, 2 * stride);
        } else if (count == 3) {
            thirds(re[first], re[first + 1], re[first + 2]);
            thirds(im[first], im[first + 1], im[first + 2]);
            combine(re, im, first + 1, first + 2, false);
        } else if (count == 5) {
            fifths(re[first], re[first + 1], re[first + 2], re[first + 3], re[first + 4]);
            fifths(im[first], im[first + 1], im[first + 2], im[first + 3], im[first + 4]);
            combine(re, im, first + 1, first + 4, false);
            combine(re, im, first + 2, first + 3, false);
        }
    }

    /** Rows p and q become p − iq and p + iq, or the other way round. */
    private void combine(double[][] re, double[][] im, int p, int q, boolean plusFirst) {
        double[] reOfMinus = re[p];
        double[] imOfPlus = im[p];
        double[] reOfPlus = im[q];
        double[] imOfMinus = re[q];
        butterfly(reOfMinus, imOfPlus, reOfPlus, imOfMinus);
        re[plusFirst ? q : p] = reOfMinus;
        im[plusFirst ? q : p] = imOfMinus;
        re[plusFirst ? p : q] = reOfPlus;
        im[plusFirst ? p : q] = imOfPlus;
    }

    /** Rows a and b become their sum and their difference. */
    private static void butterfly(double[] aRe, double[] aIm, double[] bRe, double[] bIm) {
        for (int i = 0; i < aRe.length; i++) {
            double re = aRe[i];
            double im = aIm[i];
            double otherRe = bRe[i];
            double otherIm = bIm[i];
            aRe[i] = re + otherRe;
            aIm[i] = im + otherIm;
            bRe[i] = re - otherRe;
            bIm[i] = im - otherIm;
        }
    }

    /** The same, with the difference turned by an angle. Java does not vectorise a loop much longer than this. */
    private static void butterfly(double[] aRe, double[] aIm, double[] bRe, double[] bIm, double cos, double sin) {
        for (int i = 0; i < aRe.length; i++) {
            double re = aRe[i];
            double im = aIm[i];
            double otherRe = bRe[i];
            double otherIm = bIm[i];
            aRe[i] = re + otherRe;
            aIm[i] = im + otherIm;
            bRe[i] = (re - otherRe) * cos - (im - otherIm) * sin;
            bIm[i] = (re - otherRe) * sin + (im - otherIm) * cos;
        }
    }

    /** Three real rows become their sum, their cosine sum and their sine sum. */
    private static void thirds(double[] a, double[] b, double[] c) {
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            double sum = b[i] + c[i];
            double difference = b[i] - c[i];
            a[i] = first + sum;
            b[i] = first - 0.5 * sum;
            c[i] = SIN_THIRD * difference;
        }
    }

    /** Five real rows become their sum, their cosine sums at frequencies 1 and 2, and their sine sums at 2 and 1. */
    private static void fifths(double[] a, double[] b, double[] c, double[] d, double[] e) {
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            double outer = b[i] + e[i];
            double inner = c[i] + d[i];
            double outerOdd = b[i] - e[i];
            double innerOdd = c[i] - d[i];
            a[i] = first + (outer + inner);
            b[i] = first + (COS_FIFTH * outer + COS_TWO_FIFTHS * inner);
            c[i] = first + (COS_TWO_FIFTHS * outer + COS_FIFTH * inner);
            d[i] = SIN_TWO_FIFTHS * outerOdd - SIN_FIFTH * innerOdd;
            e[i] = SIN_FIFTH * outerOdd + SIN_TWO_FIFTHS * innerOdd;
        }
    }
}
