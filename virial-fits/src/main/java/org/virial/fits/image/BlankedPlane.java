package org.virial.fits.image;

import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.repair.FillValues;

/** A plane with its fill values as blanks. */
record BlankedPlane(Plane stored, FillValues fill) implements Plane {
    @Override
    public PixelBox box() {
        return stored.box();
    }

    @Override
    public double[] read(PixelBox part) {
        double[] values = stored.read(part);
        fill.blank(values);
        return values;
    }

    @Override
    public Map2D.RowFunction rowsOf(PixelBox part) {
        Map2D.RowFunction rows = stored.rowsOf(part);
        return (y, row) -> {
            rows.fill(y, row);
            fill.blank(row);
        };
    }

    @Override
    public long pixelsPerBand() {
        return stored.pixelsPerBand();
    }
}
