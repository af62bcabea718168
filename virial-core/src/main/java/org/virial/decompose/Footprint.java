package org.virial.decompose;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.virial.internal.Neighbours;
import org.virial.map.PixelBox;

/** Where a cut-out has data, as the nonlocal method sees it: blanks that reach its edge lie past the data, and the rest are gaps. */
final class Footprint {
    private final double[] values;
    private final PixelBox box;
    private final BitSet beyond = new BitSet();

    Footprint(double[] values, PixelBox box) {
        this.values = values;
        this.box = box;
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i]) && !beyond.get(i) && borders(i)) {
                beyond.or(Neighbours.flood(i, box.width(), box.height(), next -> Double.isNaN(values[next])));
            }
        }
    }

    boolean isPast(int pixel) {
        return pixel < 0 || beyond.get(pixel);
    }

    private boolean borders(int pixel) {
        for (int side = 0; side < 4; side++) {
            if (isPast(Neighbours.of(pixel, side, box.width(), box.height()))) {
                return true;
            }
        }
        return false;
    }

    /** The outermost pixels that have data. */
    IntStream border() {
        return IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i]) && borders(i));
    }

    /** A box with the gaps added. */
    PixelBox withGaps(PixelBox start) {
        PixelBox all = start;
        for (int i = 0; i < values.length; i++) {
            if (isGap(i)) {
                all = all.union(new PixelBox(box.x() + i % box.width(), box.y() + i / box.width(), 1, 1));
            }
        }
        return all;
    }

    boolean isGap(int pixel) {
        return Double.isNaN(values[pixel]) && !beyond.get(pixel);
    }
}
