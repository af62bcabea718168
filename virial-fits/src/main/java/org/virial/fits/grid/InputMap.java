package org.virial.fits.grid;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.virial.fits.image.Plane;
import org.virial.map.PixelBox;

/**
 * One input, ready to be brought onto the column's grid.
 *
 * @param conversion from stored values to those that the library works with; NaN where there is no measurement
 */
public record InputMap(Plane plane, Registration registration, DoubleUnaryOperator conversion) {
    /** A new pixel has data if at least this fraction of its area has. */
    static final double LEAST_COVERAGE = 0.5;

    /** One value everywhere. */
    public static InputMap constant(SkyGrid grid, double value) {
        return computed(grid, part -> {
            double[] values = Plane.newArray(part);
            Arrays.fill(values, value);
            return values;
        });
    }

    /** A map on the column's grid, of which a function gives any part. */
    public static InputMap computed(SkyGrid grid, Function<PixelBox, double[]> values) {
        return new InputMap(Plane.computed(grid.box, values), new Registration(grid), value -> value);
    }

    /** The product with a map that lies on the column's grid. */
    public InputMap times(InputMap factor) {
        return new InputMap(
                Plane.computed(factor.plane.box(), part -> {
                    double[] values = average(part);
                    double[] factors = factor.average(part);
                    Arrays.setAll(values, i -> values[i] * factors[i]);
                    return values;
                }),
                factor.registration,
                value -> value);
    }

    public Sampler sampler(PixelBox box) {
        return new Sampler(plane, registration, conversion, box);
    }

    /** The mean by area of the valid values in each pixel of a box. */
    public double[] average(PixelBox box) {
        if (registration.isSameGrid()) {
            double[] values = plane.read(box);
            for (int i = 0; i < values.length; i++) {
                values[i] = conversion.applyAsDouble(values[i]);
            }
            return values;
        }
        Sampler sampler = sampler(box);
        int samples = registration.samplesAcross(box);
        double[] means = Plane.newArray(box);
        Arrays.setAll(means, i -> {
            double sum = 0;
            int count = 0;
            for (int v = 0; v < samples; v++) {
                for (int u = 0; u < samples; u++) {
                    double value = sampler.at(
                            box.x() + i % box.width(),
                            box.y() + i / box.width(),
                            (u + 0.5) / samples,
                            (v + 0.5) / samples);
                    sum += Double.isFinite(value) ? value : 0;
                    count += Double.isFinite(value) ? 1 : 0;
                }
            }
            return count >= LEAST_COVERAGE * samples * samples ? sum / count : Double.NaN;
        });
        return means;
    }
}
