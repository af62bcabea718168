package org.virial.estimator;

import java.util.Optional;
import org.virial.diagnostic.VirialException;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.support.Parallel;
import org.virial.support.Stretches;
import org.virial.support.Text;

/** Finds where a map has mass, and refuses a value that is none. */
final class MassBox {
    private final Map2D map;
    private final PixelBox box;

    /** For each row, the first column with mass and the one after the last. */
    private final int[] firsts;

    private final int[] ends;

    /** For each row, the first column with an unfit value, or the width. */
    private final int[] faults;

    private MassBox(Map2D map) {
        this.map = map;
        box = map.grid().box();
        firsts = new int[box.height()];
        ends = new int[box.height()];
        faults = new int[box.height()];
    }

    /**
     * Where the mass lies.
     *
     * @param pixels how many lie between the first and the last with mass in their row
     */
    record Extent(PixelBox box, long pixels) {}

    /** Empty if the map is zero everywhere. */
    static Optional<Extent> of(Map2D map) {
        MassBox search = new MassBox(map);
        Stretches.run(search.box.height(), search.box.width(), search::scan);
        return search.joinRows();
    }

    private void scan(int firstRow, int endRow) {
        double[] row = new double[box.width()];
        for (int y = firstRow; y < endRow; y++) {
            Parallel.checkInterrupt();
            map.copyRow(box.y() + y, row, 0);
            int first = 0;
            int end = row.length;
            while (first < end && row[first] == 0) {
                first++;
            }
            while (first < end && row[end - 1] == 0) {
                end--;
            }
            firsts[y] = first;
            ends[y] = end;
            faults[y] = firstFault(row);
        }
    }

    private static int firstFault(double[] row) {
        for (int x = 0; x < row.length; x++) {
            if (!(row[x] >= 0 && row[x] <= Double.MAX_VALUE)) {
                return x;
            }
        }
        return row.length;
    }

    /** In order, so that the pixel that is named does not depend on the threads. */
    private Optional<Extent> joinRows() {
        PixelBox filled = null;
        long pixels = 0;
        for (int y = 0; y < box.height(); y++) {
            if (faults[y] < box.width()) {
                Pixel pixel = new Pixel(box.x() + faults[y], box.y() + y);
                throw new VirialException("The column is " + Text.number(map.get(pixel.x(), pixel.y())) + " at " + pixel
                        + ". Gravity needs values of zero or more: pass the map through a Decomposer first.");
            }
            if (firsts[y] < ends[y]) {
                PixelBox span = new PixelBox(box.x() + firsts[y], box.y() + y, ends[y] - firsts[y], 1);
                filled = filled == null ? span : filled.union(span);
                pixels += span.width();
            }
        }
        return filled == null ? Optional.empty() : Optional.of(new Extent(filled, pixels));
    }
}
