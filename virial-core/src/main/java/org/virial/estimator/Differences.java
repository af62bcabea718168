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
        int back = hasValue(values, pixel - stride, place > 0);
        int ahead = hasValue(values, pixel + stride, place < length - 1);
        return (values[pixel + ahead * stride] - values[pixel - back * stride]) * (back + ahead == 2 ? 0.5 : 1);
    }

    /** The adjoint: adds to {@code weights} what makes their sum over any map with these blanks {@code factor} times its {@link #slope}. */
    static void spread(double factor, double[] values, int pixel, int stride, int place, int length, double[] weights) {
        int back = hasValue(values, pixel - stride, place > 0);
        int ahead = hasValue(values, pixel + stride, place < length - 1);
        weights[pixel + ahead * stride] += factor * (back + ahead == 2 ? 0.5 : 1);
        weights[pixel - back * stride] -= factor * (back + ahead == 2 ? 0.5 : 1);
    }

    private static int hasValue(double[] values, int pixel, boolean isOnMap) {
        return isOnMap && Double.isFinite(values[pixel]) ? 1 : 0;
    }
}
