package org.virial.estimator;

import java.util.function.Function;
import org.virial.diagnostic.VirialException;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.FittedPlane;

/**
 * The mass through a cloud's aperture, and its growth as the cloud is enlarged.
 *
 * @param mass Σ w·Σ
 * @param growth Σ w·(x·∇Σ)
 */
record ApertureSums(double mass, double growth) {
    /** @param column a map over the box of the surroundings, as the weights are */
    static ApertureSums of(double[] weights, double[] column, SurroundingColumn around, FittedPlane centre) {
        PixelBox box = around.box();
        double[] values = around.withoutStrangers(column);
        double mass = 0;
        double growth = 0;
        for (int y = 0, i = 0; y < box.height(); y++) {
            for (int x = 0; x < box.width(); x++, i++) {
                if (weights[i] != 0) {
                    mass += weights[i] * values[i];
                    growth += weights[i] * outwardSlope(values, box, centre, x, y);
                }
            }
        }
        return new ApertureSums(mass, growth);
    }

    /** The sums of noisy copies of a column. Both are linear in the noise, so each is one product with a map of weights. */
    static Function<Map2D, ApertureSums> ofCopies(
            ApertureSums own, double[] weights, Map2D column, FittedPlane centre) {
        PixelBox box = column.grid().box();
        double[] values = column.toArray();
        double[] ofGrowth = new double[values.length];
        for (int y = 0, i = 0; y < box.height(); y++) {
            for (int x = 0; x < box.width(); x++, i++) {
                if (weights[i] != 0) {
                    Differences.spread(weights[i] * (box.x() + x - centre.x()), values, i, 1, x, box.width(), ofGrowth);
                    Differences.spread(
                            weights[i] * (box.y() + y - centre.y()), values, i, box.width(), y, box.height(), ofGrowth);
                }
            }
        }
        return copy -> {
            double mass = own.mass;
            double growth = own.growth;
            double[] row = new double[box.width()];
            for (int y = box.y(), i = 0; y < box.endY(); y++) {
                copy.copyRow(y, row, 0);
                for (int x = 0; x < row.length; x++, i++) {
                    double noise = row[x] - values[i];
                    if (Double.isFinite(noise)) {
                        mass += weights[i] * noise;
                        growth += ofGrowth[i] * noise;
                    }
                }
            }
            return new ApertureSums(mass, growth);
        };
    }

    /** x·∇Σ at a pixel, which is counted from the box's corner. */
    private static double outwardSlope(double[] values, PixelBox box, FittedPlane centre, int x, int y) {
        int i = y * box.width() + x;
        return (box.x() + x - centre.x()) * Differences.slope(values, i, 1, x, box.width())
                + (box.y() + y - centre.y()) * Differences.slope(values, i, box.width(), y, box.height());
    }

    double edgeDensityRatio() {
        if (!(mass > 0)) {
            throw new VirialException("The cloud does not stand out from the column around it. ");
        }
        return (2 + growth / mass) / 3;
    }
}
