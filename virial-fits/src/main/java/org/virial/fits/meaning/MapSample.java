package org.virial.fits.meaning;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.virial.fits.image.Plane;
import org.virial.numeric.Order;

/** An even sample of a map's converted values. It leaves out blanks, and the zeros that surveys write for failed fits. */
public final class MapSample {
    private static final int SIZE = 10_000;

    /** How messages name the map. */
    final String label;

    private final double[] sample;
    private final Plane plane;
    private final DoubleUnaryOperator conversion;

    /** @param bands the plane's sample of rows */
    MapSample(String label, Plane plane, List<double[]> bands, DoubleUnaryOperator conversion) {
        this.label = label;
        this.plane = plane;
        this.conversion = conversion;
        sample = EvenSample.converted(plane, bands, SIZE, conversion);
    }

    boolean isEmpty() {
        return sample.length == 0;
    }

    double quantile(double fraction) {
        return Order.quantileOfUnsorted(sample, fraction);
    }

    /** Whether the values lie on both sides of zero. */
    boolean straddlesZero() {
        return sample.length == 0 || (quantile(0.01) < 0 && quantile(0.99) > 0);
    }

    /** A small cloud may lie between the sampled pixels. */
    double truePeak() {
        double peak = quantile(1);
        for (double[] band : plane.bands()) {
            for (double stored : band) {
                double value = conversion.applyAsDouble(stored);
                peak = value > peak && stored != 0 && Double.isFinite(value) ? value : peak;
            }
        }
        return peak;
    }
}
