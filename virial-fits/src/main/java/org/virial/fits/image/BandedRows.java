package org.virial.fits.image;

import java.util.function.Function;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** Gives a box's rows in rising order, and reads them a band at a time. A large map is then never held twice. */
final class BandedRows implements Map2D.RowFunction {
    private static final int PIXELS_PER_BAND = 1 << 18;

    private final PixelBox box;
    private final int rowsPerBand;
    private final Function<PixelBox, double[]> reader;
    private double[] band = new double[0];

    /** @param atOnce whether each read is so slow to start that there should be one */
    BandedRows(PixelBox box, boolean atOnce, Function<PixelBox, double[]> reader) {
        this.box = box;
        this.reader = reader;
        rowsPerBand = atOnce ? box.height() : Math.max(1, PIXELS_PER_BAND / box.width());
    }

    @Override
    public void fill(int y, double[] row) {
        int within = (y - box.y()) % rowsPerBand;
        if (within == 0) {
            band = reader.apply(new PixelBox(box.x(), y, box.width(), Math.min(rowsPerBand, box.endY() - y)));
        }
        System.arraycopy(band, within * row.length, row, 0, row.length);
    }
}
