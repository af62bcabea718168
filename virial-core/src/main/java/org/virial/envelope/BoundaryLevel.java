package org.virial.envelope;

import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;

/**
 * What a map shows along a boundary, measured on the faces between inside and outside pixels.
 *
 * @param meanLevel Σ_edge, the mean over the faces
 * @param length in pc, along the faces
 * @param unseenFraction the part of the length with no data beyond it
 */
public record BoundaryLevel(double meanLevel, double length, double unseenFraction) {
    public static BoundaryLevel of(Cutout cutout, double[] values) {
        double sum = 0;
        double length = 0;
        double unseen = 0;
        PixelBox own = cutout.boundary.box();
        boolean[] inside = cutout.geometry.inside;
        int width = cutout.box.width();
        int height = cutout.box.height();
        double[] faces = {
            cutout.grid.pixelHeight().inParsecs(), cutout.grid.pixelWidth().inParsecs()
        };
        for (int y = own.y(); y < own.endY(); y++) {
            int pixel = cutout.box.index(own.x(), y);
            for (int x = own.x() - cutout.box.x(), end = x + own.width(); x < end; x++, pixel++) {
                for (int side = 0; side < 4 && inside[pixel]; side++) {
                    int beyond = Neighbours.of(pixel, x, side, width, height);
                    if (beyond < 0 || !inside[beyond]) {
                        double face = faces[Neighbours.isAlongX(side) ? 0 : 1];
                        boolean seen = beyond >= 0 && Double.isFinite(values[beyond]);
                        sum += face * (values[pixel] + values[seen ? beyond : pixel]) / 2;
                        length += face;
                        unseen += seen ? 0 : face;
                    }
                }
            }
        }
        return new BoundaryLevel(sum / length, length, unseen / length);
    }
}
