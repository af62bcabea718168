package org.virial.estimator;

import org.virial.numeric.FittedPlane;

/** Corrects W for pixels whose axes are not at right angles on the sky. */
final class Shear {
    private Shear() {}

    /** The W of a Gaussian with a cloud's second moments on the sky, over that of one with its moments on the grid. */
    static double factor(MeasuredCloud cloud) {
        double cosine = cloud.maps().shear();
        if (cosine == 0) {
            return 1;
        }
        FittedPlane centre = cloud.centre();
        double aspect = cloud.column().grid().pixelAspect();
        double[] sums = new double[3];
        cloud.boundary().forEach((x, y) -> {
            double weight = cloud.column().get(x, y);
            double u = x - centre.x();
            double v = (y - centre.y()) * aspect;
            sums[0] += weight * (u * u + 1.0 / 12);
            sums[1] += weight * u * v;
            sums[2] += weight * (v * v + aspect * aspect / 12);
        });
        double determinant = sums[0] * sums[2] - sums[1] * sums[1];
        double trace = sums[0] + sums[2];
        // The grid has the pixels' true area, so only the trace differs.
        return size(trace, determinant)
                / size((trace + 2 * cosine * sums[1]) / Math.sqrt(1 - cosine * cosine), determinant);
    }

    /** A Gaussian sheet's W is inversely proportional to the arithmetic-geometric mean of its two widths. */
    private static double size(double trace, double determinant) {
        double arithmetic = Math.sqrt(trace + 2 * Math.sqrt(determinant)) / 2;
        double geometric = Math.pow(determinant, 0.25);
        for (int step = 0; step < 8; step++) {
            double mean = (arithmetic + geometric) / 2;
            geometric = Math.sqrt(arithmetic * geometric);
            arithmetic = mean;
        }
        return arithmetic;
    }
}
