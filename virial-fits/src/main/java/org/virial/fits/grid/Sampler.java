package org.virial.fits.grid;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.virial.fits.image.Plane;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;

/** The values of another image at any point within a box of the column map's pixels. */
public final class Sampler {
    private final Footprints footprints;
    private final double[] values;

    Sampler(Plane plane, Registration registration, DoubleUnaryOperator conversion, PixelBox box) {
        footprints = new Footprints(plane.box(), registration, box);
        values = footprints.covered == null ? new double[0] : plane.read(footprints.covered);
        Arrays.setAll(values, i -> conversion.applyAsDouble(values[i]));
    }

    /** The value under a point of pixel (x, y), which {@code across} and {@code up} place from 0 to 1. Blank off the image. */
    public double at(int x, int y, double across, double up) {
        Pixel source = footprints.under(x, y, across, up);
        return source == null || footprints.covered == null
                ? Double.NaN
                : values[footprints.covered.index(source.x(), source.y())];
    }
}
