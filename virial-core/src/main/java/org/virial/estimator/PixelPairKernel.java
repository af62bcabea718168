package org.virial.estimator;

/** The mean of 1/r between two uniform pixels, in units of a pixel's width. */
final class PixelPairKernel {
    /** In longer pixel sides. Nearer, the series is not yet good to 1e-10; farther, the closed form cancels. */
    private static final double SERIES_FROM = 14;

    /** Each primitive serves nine offsets, so those that square pixels need are worked out once. */
    private static final int TABLE = 16;

    private final double[] primitives = new double[TABLE * TABLE];
    private final double height;
    private final double heightSquared;
    private final double seriesFromSquared;

    private static final PixelPairKernel SQUARE = new PixelPairKernel(1);

    static PixelPairKernel of(double aspect) {
        return aspect == 1 ? SQUARE : new PixelPairKernel(aspect);
    }

    PixelPairKernel(double aspect) {
        height = aspect;
        heightSquared = aspect * aspect;
        seriesFromSquared = SERIES_FROM * SERIES_FROM * Math.max(1, heightSquared);
        for (int i = 0; i < primitives.length; i++) {
            int row = i / TABLE;
            primitives[i] = primitive(i % TABLE, row * height);
        }
    }

    double at(int offsetX, int offsetY) {
        double x = offsetX;
        double y = offsetY * height;
        return x * x + y * y < seriesFromSquared ? closedForm(offsetX, offsetY) : series(x * x, y * y);
    }

    private double closedForm(int x, int y) {
        return (differenceAlongX(x, y + 1) - 2 * differenceAlongX(x, y) + differenceAlongX(x, y - 1)) / heightSquared;
    }

    private double differenceAlongX(int x, int y) {
        return primitiveAt(x + 1, y) - 2 * primitiveAt(x, y) + primitiveAt(x - 1, y);
    }

    private double primitiveAt(int offsetX, int offsetY) {
        int x = Math.abs(offsetX);
        int y = Math.abs(offsetY);
        return x < TABLE && y < TABLE ? primitives[y * TABLE + x] : primitive(x, y * height);
    }

    /** The function whose second derivative in x and in y is 1/r. */
    private static double primitive(double x, double y) {
        double r = Math.sqrt(x * x + y * y);
        double logs = x == 0 || y == 0 ? 0 : x * y / 2 * (x * Math.log((y + r) / x) + y * Math.log((x + r) / y));
        return logs - r * r * r / 6;
    }

    /** Taylor's series of 1/r to sixth order, averaged over the triangular spread of separations along each axis. */
    private double series(double xx, double yy) {
        double inverse = 1 / (xx + yy);
        double c = xx * inverse;
        double s = yy * inverse;
        double h = heightSquared;
        double second = (3 * c - 1 + h * (3 * s - 1)) * (1.0 / 12);
        double fourth = (pure4(c) + h * h * pure4(s)) * (1.0 / 360) + h * (105 * c * s - 12) * (1.0 / 144);
        double sixth = (pure6(c) + h * h * h * pure6(s)) * (1.0 / 20160)
                + h * (mixed6(c, s) + h * mixed6(s, c)) * (1.0 / 4320);
        return Math.sqrt(inverse) * (1 + inverse * (second + inverse * (fourth + inverse * sixth)));
    }

    private static double pure4(double c) {
        return (105 * c - 90) * c + 9;
    }

    private static double pure6(double c) {
        return ((10395 * c - 14175) * c + 4725) * c - 225;
    }

    private static double mixed6(double c, double s) {
        return 10395 * c * c * s - 945 * c * (6 * s + c) + 315 * (s + 2 * c) - 45;
    }
}
