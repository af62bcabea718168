package org.virial.estimator;

import java.util.Arrays;
import java.util.BitSet;
import org.virial.decompose.Decomposition;
import org.virial.envelope.Cutout;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;
import org.virial.numeric.solve.Laplace;

/**
 * The column around a cloud, less the tilt of its background. The border of the cut-out stands for the far sky.
 *
 * @param values in M☉ pc⁻², row-major over the box. Nobody changes them
 * @param border the first and the last pixel with data in each row and column, unless they lie near the cloud
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SurroundingColumn(PixelBox box, double[] values, int[] border) {
    /** A pixel of the border is not typical of the far sky if it lies this many times the scatter from the median. */
    private static final double OUTLYING = 3;

    static SurroundingColumn of(Decomposition parts) {
        Map2D column = parts.withoutTilt();
        PixelBox box = column.grid().box();
        double[] values = column.toArray();
        BitSet border = new BitSet();
        for (int row = 0; row < values.length; row += box.width()) {
            markEnds(values, row, 1, box.width(), border);
        }
        for (int x = 0; x < box.width(); x++) {
            markEnds(values, x, box.width(), box.height(), border);
        }
        PixelBox near = Cutout.scaled(parts.boundary(), 2);
        int[] far = border.stream()
                .filter(i -> !near.contains(box.x() + i % box.width(), box.y() + i / box.width()))
                .toArray();
        return new SurroundingColumn(
                box, values, far.length > 0 ? far : border.stream().toArray());
    }

    private static void markEnds(double[] values, int start, int step, int count, BitSet ends) {
        int first = start;
        int last = start + (count - 1) * step;
        while (first <= last && !Double.isFinite(values[first])) {
            first += step;
        }
        while (first <= last && !Double.isFinite(values[last])) {
            last -= step;
        }
        if (first <= last) {
            ends.set(first);
            ends.set(last);
        }
    }

    /** The values, with the blanks that data enclose interpolated. */
    double[] withoutGaps(double aspect) {
        boolean[] marked = new boolean[values.length];
        boolean complete = true;
        for (int i = 0; i < marked.length; i++) {
            marked[i] = Double.isFinite(values[i]);
            complete &= marked[i];
        }
        BitSet gaps = complete ? new BitSet() : Neighbours.enclosed(marked, box.width());
        if (gaps.isEmpty()) {
            return values;
        }
        for (int i = 0; i < marked.length; i++) {
            marked[i] = gaps.get(i);
        }
        double[] filled = Laplace.solve(values, marked, box.width(), aspect, Laplace.Anchor.NEIGHBOURS, 1e-4);
        Arrays.setAll(filled, i -> marked[i] ? filled[i] : values[i]);
        return filled;
    }

    /** The level of the far sky: the median of the border. */
    double farLevel() {
        return Order.medianOfFinite(
                Arrays.stream(border).mapToDouble(pixel -> values[pixel]).toArray());
    }

    /** A copy of a map of the box in which gas that crosses the border, such as a filament, ends just before it. */
    double[] withoutStrangers(double[] map) {
        double[] along = Arrays.stream(border).mapToDouble(pixel -> map[pixel]).toArray();
        double median = Order.medianOfFinite(along);
        double most = OUTLYING * Order.scatter(along, median);
        double[] ended = map.clone();
        for (int pixel : border) {
            // Slopes are central differences, so it takes two pixels to level them.
            for (int next = 0; next < 9 && Math.abs(map[pixel] - median) > most; next++) {
                int x = box.x() + pixel % box.width() + next % 3 - 1;
                int y = box.y() + pixel / box.width() + next / 3 - 1;
                if (box.contains(x, y) && Double.isFinite(map[box.index(x, y)])) {
                    ended[box.index(x, y)] = median;
                }
            }
        }
        return ended;
    }
}
