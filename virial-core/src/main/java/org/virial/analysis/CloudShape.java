package org.virial.analysis;

import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.support.Text;

/**
 * The first and second moments of Σ_cl.
 *
 * @param x the centre of mass, in pixels of the whole map from 0
 * @param y the same along y
 * @param major the rms extent along the long axis, in pc
 * @param minor the rms extent across it, in pc
 * @param angleDegrees the long axis's angle from +x toward +y, from −90 to 90
 */
public record CloudShape(double x, double y, double major, double minor, double angleDegrees) {
    /** @param shear the cosine of the angle between the pixels' axes on the sky */
    static CloudShape of(Map2D cloud, Boundary boundary, double shear) {
        PixelBox box = boundary.box();
        double[] sums = new double[6];
        boundary.forEach((x, y) -> {
            double weight = cloud.get(x, y);
            double u = x - box.x();
            double v = y - box.y();
            sums[0] += weight;
            sums[1] += weight * u;
            sums[2] += weight * v;
            sums[3] += weight * u * u;
            sums[4] += weight * u * v;
            sums[5] += weight * v * v;
        });
        Grid grid = cloud.grid();
        double meanX = sums[1] / sums[0];
        double meanY = sums[2] / sums[0];
        // A uniform pixel adds a variance of 1/12.
        double xx = (sums[3] / sums[0] - meanX * meanX + 1.0 / 12) * grid.pixelArea() / grid.pixelAspect();
        double xy = (sums[4] / sums[0] - meanX * meanY) * grid.pixelArea();
        double yy = (sums[5] / sums[0] - meanY * meanY + 1.0 / 12) * grid.pixelArea() * grid.pixelAspect();
        // The moments along x and across it on the sky. The grid has the pixels' true area.
        double sine = Math.sqrt(1 - shear * shear);
        double along = (xx + 2 * shear * xy + shear * shear * yy) / sine;
        double mixed = xy + shear * yy;
        double across = sine * yy;
        double spread = Math.hypot((along - across) / 2, mixed);
        double onSky = Math.atan2(2 * mixed, along - across) / 2;
        return new CloudShape(
                box.x() + meanX,
                box.y() + meanY,
                Math.sqrt((along + across) / 2 + spread),
                Math.sqrt((along + across) / 2 - spread),
                Math.toDegrees(Math.atan(Math.sin(onSky) / (sine * Math.cos(onSky) - shear * Math.sin(onSky)))));
    }

    /** √(major × minor) as it is without the extent of the pixels themselves. */
    double rmsOfCentres(Grid grid) {
        double cos = Math.cos(Math.toRadians(angleDegrees));
        double sin = Math.sin(Math.toRadians(angleDegrees));
        double xx = major * major * cos * cos + minor * minor * sin * sin - grid.pixelArea() / grid.pixelAspect() / 12;
        double yy = major * major * sin * sin + minor * minor * cos * cos - grid.pixelArea() * grid.pixelAspect() / 12;
        double xy = (major * major - minor * minor) * cos * sin;
        double determinant = xx * yy - xy * xy;
        return determinant > 1e-12 * Math.pow(major, 4) ? Math.pow(determinant, 0.25) : 0;
    }

    /** The major axis over the minor. */
    public double axisRatio() {
        return major / minor;
    }

    @Override
    public String toString() {
        return "CloudShape: rms " + Text.number(major) + " x " + Text.number(minor) + " pc at "
                + Text.number(angleDegrees) + " deg, centred on FITS pixel " + Text.number(x + 1) + ","
                + Text.number(y + 1);
    }
}
