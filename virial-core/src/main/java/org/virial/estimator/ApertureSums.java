package org.virial.estimator;

import org.virial.diagnostic.VirialException;
import org.virial.map.PixelBox;
import org.virial.numeric.FittedPlane;

/**
 * The mass through a cloud's aperture, and its growth as the cloud is enlarged.
 *
 * @param mass Σ w·Σ
 * @param growth Σ w·(x·∇Σ)
 */
record ApertureSums(double mass, double growth) {
    /** @param values the column over a box, as the weights are */
    static ApertureSums of(double[] weights, double[] values, PixelBox box, FittedPlane centre) {
        double mass = 0;
        double growth = 0;
        for (int y = 0, i = 0; y < box.height(); y++) {
            for (int x = 0; x < box.width(); x++, i++) {
                if (weights[i] != 0) {
                    mass += weights[i] * values[i];
                    growth += weights[i]
                            * ((box.x() + x - centre.x()) * Differences.slope(values, i, 1, x, box.width())
                                    + (box.y() + y - centre.y())
                                            * Differences.slope(values, i, box.width(), y, box.height()));
                }
            }
        }
        return new ApertureSums(mass, growth);
    }

    double edgeDensityRatio() {
        if (!(mass > 0)) {
            throw new VirialException(
                    "The cloud does not stand out from the column around it. Draw the boundary around a peak.");
        }
        return (2 + growth / mass) / 3;
    }
}
