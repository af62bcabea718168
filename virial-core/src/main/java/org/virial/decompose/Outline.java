package org.virial.decompose;

import org.virial.internal.Neighbours;
import org.virial.map.PixelBox;

/**
 * What a map shows along a boundary, measured on the faces between inside and outside pixels.
 *
 * @param meanLevel Σ_edge, the mean over the faces
 * @param length in pc, along the faces
 * @param unseenFraction the part of the length with no data beyond it
 */
record Outline(double meanLevel, double length, double unseenFraction) {
    static Outline of(Field field, double[] values) {
        double sum = 0;
        double length = 0;
        double unseen = 0;
        PixelBox own = field.boundary.box();
        boolean[] inside = field.inside;
        int width = field.box.width();
        int height = field.box.height();
        double[] faces = {
            field.grid.pixelHeight().inParsecs(), field.grid.pixelWidth().inParsecs()
        };
        for (int y = own.y(); y < own.endY(); y++) {
            int pixel = field.box.index(own.x(), y);
            for (int x = own.x() - field.box.x(), end = x + own.width(); x < end; x++, pixel++) {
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
        return new Outline(sum / length, length, unseen / length);
    }
}
