package org.virial.estimator;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.decompose.Decomposition;
import org.virial.envelope.Cutout;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;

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
        IntPredicate isValid = pixel -> Double.isFinite(values[pixel]);
        IntStream.range(0, count)
                .map(i -> start + i * step)
                .filter(isValid)
                .findFirst()
                .ifPresent(ends::set);
        IntStream.range(0, count)
                .map(i -> start + (count - 1 - i) * step)
                .filter(isValid)
                .findFirst()
                .ifPresent(ends::set);
    }

    /** The level of the far sky: the median of the border. */
    double farLevel() {
        return Order.medianOfFinite(
                Arrays.stream(border).mapToDouble(pixel -> values[pixel]).toArray());
    }

    /** How a weighted sum of a quantity changes if the border's outliers, such as a filament that crosses it, take the border's median. */
    double withoutStrangers(double[] weights, IntToDoubleFunction quantity) {
        double[] along = Arrays.stream(border).mapToDouble(quantity).toArray();
        double median = Order.medianOfFinite(along);
        double most = OUTLYING * Order.scatter(along, median);
        return IntStream.range(0, along.length)
                .filter(i -> Math.abs(along[i] - median) > most)
                .mapToDouble(i -> weights[border[i]] * (median - along[i]))
                .sum();
    }
}
