package org.virial.estimator;

/** Finite differences on a row-major map that may have blanks. */
final class Differences {
    private Differences() {}

    /**
     * The change for each pixel along one axis. It is central where both neighbours have a value, one-sided where one has, and otherwise zero.
     *
     * @param stride between neighbours along the axis
     * @param place the pixel's along the axis, which has {@code length} of them
     */
    static double slope(double[] values, int pixel, int stride, int place, int length) {
        int back = place > 0 && Double.isFinite(values[pixel - stride]) ? 1 : 0;
        int ahead = place < length - 1 && Double.isFinite(values[pixel + stride]) ? 1 : 0;
        return (values[pixel + ahead * stride] - values[pixel - back * stride]) * (back + ahead == 2 ? 0.5 : 1);
    }
}
