package org.virial.numeric;

/**
 * The plane that fits weighted values best. If their places lie on one line, it has no slope across that line.
 *
 * @param x the weighted mean of the places
 * @param y the same along y
 * @param mean that of the values, which the plane has there
 * @param variance the weighted variance of the plane over those places
 * @param totalVariance that of the values themselves
 */
public record FittedPlane(
        double x, double y, double mean, double slopeX, double slopeY, double variance, double totalVariance) {
    /** Collects the values. */
    public static final class Sums {
        private double weights;
        private final double[] means = new double[3];
        private final double[] steps = new double[3];
        private final double[][] products = new double[3][3];

        /** A blank value, or one without weight, is passed over. Running means keep a large offset from costing digits. */
        public void add(double x, double y, double value, double weight) {
            if (!(weight > 0) || !Double.isFinite(value)) {
                return;
            }
            double share = weight / (weights + weight);
            steps[0] = x - means[0];
            steps[1] = y - means[1];
            steps[2] = value - means[2];
            for (int i = 0; i < 3; i++) {
                means[i] += share * steps[i];
                for (int j = i; j < 3; j++) {
                    products[i][j] += weights * share * steps[i] * steps[j];
                }
            }
            weights += weight;
        }

        /** It is flat, and zero, if no value was added. */
        public FittedPlane fit() {
            double xx = products[0][0];
            double xy = products[0][1];
            double yy = products[1][1];
            double xv = products[0][2];
            double yv = products[1][2];
            double trace = xx + yy;
            double determinant = xx * yy - xy * xy;
            boolean spread = determinant > 1e-10 * trace * trace;
            double slopeX = spread ? (yy * xv - xy * yv) / determinant : trace > 0 ? xv / trace : 0;
            double slopeY = spread ? (xx * yv - xy * xv) / determinant : trace > 0 ? yv / trace : 0;
            double scale = weights > 0 ? 1 / weights : 0;
            return new FittedPlane(
                    means[0],
                    means[1],
                    means[2],
                    slopeX,
                    slopeY,
                    scale * (slopeX * xv + slopeY * yv),
                    scale * products[2][2]);
        }
    }

    public double at(double placeX, double placeY) {
        return mean + slopeX * (placeX - x) + slopeY * (placeY - y);
    }
}
