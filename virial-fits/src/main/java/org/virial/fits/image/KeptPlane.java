package org.virial.fits.image;

import java.util.List;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.repair.FillValues;

/** A plane in memory. */
final class KeptPlane implements Plane {
    private final PixelBox box;
    private final double[] values;

    KeptPlane(PixelBox box, double[] values) {
        this.box = box;
        this.values = values;
    }

    @Override
    public PixelBox box() {
        return box;
    }

    @Override
    public double[] read(PixelBox part) {
        double[] copy = Plane.newArray(part);
        for (int y = part.y(); y < part.endY(); y++) {
            System.arraycopy(values, box.index(part.x(), y), copy, part.index(part.x(), y), part.width());
        }
        return copy;
    }

    @Override
    public Map2D.RowFunction rowsOf(PixelBox part) {
        return (y, row) -> System.arraycopy(values, box.index(part.x(), y), row, 0, row.length);
    }

    @Override
    public List<double[]> sample() {
        return FillValues.isJudgedWhole(values.length) ? List.of(values) : Plane.super.sample();
    }
}
