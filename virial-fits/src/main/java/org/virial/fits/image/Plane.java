package org.virial.fits.image;

import java.util.AbstractList;
import java.util.List;
import java.util.function.Function;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.repair.FillValues;
import org.virial.support.Heap;

/** A two-dimensional array of values, on disk or in memory. Blanks are NaN. Safe across threads. */
public interface Plane {
    PixelBox box();

    /** A fresh row-major array of a part, which lies within {@link #box()}. */
    double[] read(PixelBox part);

    /** A fresh array of whole rows. */
    default double[] rows(int first, int count) {
        return read(new PixelBox(0, first, box().width(), count));
    }

    /** What gives the rows of a part, in rising order. */
    default Map2D.RowFunction rowsOf(PixelBox part) {
        return new BandedRows(part, true, this::read);
    }

    /** All rows in bands, or a few bands spread over a large plane. They may be the plane's own arrays. */
    default List<double[]> sample() {
        return FillValues.sample(box().width(), box().height(), this::rows);
    }

    /** All rows in bands, however large the plane. Each band is read when it is asked for, and is not kept. */
    default List<double[]> bands() {
        int height = box().height();
        int each = (int) Math.max(1, Math.min(height, pixelsPerBand() / box().width()));
        return new AbstractList<>() {
            @Override
            public double[] get(int band) {
                return rows(band * each, Math.min(each, height - band * each));
            }

            @Override
            public int size() {
                return (height - 1) / each + 1;
            }
        };
    }

    default long pixelsPerBand() {
        return 1 << 20;
    }

    /** This plane with its fill values as blanks. */
    default Plane without(FillValues fill) {
        return new BlankedPlane(this, fill);
    }

    /** A plane that keeps the array. */
    static Plane of(PixelBox whole, double[] values) {
        return new KeptPlane(whole, values);
    }

    /** A plane of which a function gives any part. */
    static Plane computed(PixelBox whole, Function<PixelBox, double[]> values) {
        return new Plane() {
            @Override
            public PixelBox box() {
                return whole;
            }

            @Override
            public double[] read(PixelBox part) {
                return values.apply(part);
            }
        };
    }

    /** Room for a part, and for the copy that a map makes of it. */
    static double[] newArray(PixelBox part) {
        return new double[Heap.length(() -> "Reading " + part, part.pixels(), 2 * Double.BYTES)];
    }
}
