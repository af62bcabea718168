package org.virial.fits.grid;

import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;
import org.virial.fits.image.Plane;
import org.virial.fits.sky.Point;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.support.Parallel;

/** Where the pixels of a box of the column map fall on another image. */
final class Footprints {
    private final PixelBox box;

    /** Where each corner of the box's pixels falls on the image. Between corners the map is taken as bilinear. */
    private final double[] cornerX;

    private final double[] cornerY;

    /** The part of the image that the box covers, if any. */
    final @Nullable PixelBox covered;

    Footprints(PixelBox image, Registration registration, PixelBox box) {
        this.box = box;
        cornerX = Plane.newArray(new PixelBox(0, 0, box.width() + 1, box.height() + 1));
        cornerY = new double[cornerX.length];
        DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
        DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
        for (int y = box.y(), i = 0; y <= box.endY(); y++) {
            Parallel.checkInterrupt();
            for (int x = box.x(); x <= box.endX(); x++, i++) {
                Point corner = registration.toSource(x - 0.5, y - 0.5);
                cornerX[i] = corner.x();
                cornerY[i] = corner.y();
                if (corner.exists()) {
                    xs.accept(Math.max(-1, Math.min(image.width(), corner.x())));
                    ys.accept(Math.max(-1, Math.min(image.height(), corner.y())));
                }
            }
        }
        covered = xs.getCount() == 0
                ? null
                : PixelBox.spanning(
                                nearest(xs.getMin()), nearest(ys.getMin()), nearest(xs.getMax()), nearest(ys.getMax()))
                        .intersect(image)
                        .orElse(null);
    }

    private static int nearest(double position) {
        return (int) Math.floor(position + 0.5);
    }

    /** The image's pixel under a point of pixel (x, y), which {@code across} and {@code up} place from 0 to 1. Null off the image. */
    @Nullable
    Pixel under(int x, int y, double across, double up) {
        int corner = (y - box.y()) * (box.width() + 1) + x - box.x();
        double sourceX = between(cornerX, corner, across, up);
        double sourceY = between(cornerY, corner, across, up);
        // A pixel that straddles the seam of an all-sky image has corners at both of its ends.
        boolean whole = Math.abs(cornerX[corner + box.width() + 2] - cornerX[corner]) < 1000;
        return covered != null
                        && whole
                        && Double.isFinite(sourceX + sourceY)
                        && covered.contains(nearest(sourceX), nearest(sourceY))
                ? new Pixel(nearest(sourceX), nearest(sourceY))
                : null;
    }

    private double between(double[] corners, int first, double across, double up) {
        int above = first + box.width() + 1;
        double low = corners[first] + across * (corners[first + 1] - corners[first]);
        double high = corners[above] + across * (corners[above + 1] - corners[above]);
        return low + up * (high - low);
    }
}
