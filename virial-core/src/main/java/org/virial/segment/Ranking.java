package org.virial.segment;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.virial.numeric.Order;
import org.virial.support.Heap;

/**
 * The cells of a map or a cube that lie above a level, from the highest down. Of equal values, the later cell comes first.
 * Values that a float holds, as most files' do, are packed with their cell into eight bytes.
 *
 */
final class Ranking {
    /** Receives a cell's number, in the order of a FITS file, and its value. */
    @FunctionalInterface
    interface Visitor {
        void at(int cell, double value);
    }

    /** What the tree itself takes: an owner for each cell, and for each ranked one its place and a share of a node. */
    static final int BYTES_PER_CELL = 4;

    private static final int BYTES_PER_RANKED = 16;

    final int count;
    private long[] packed = new long[0];
    private double[] values = new double[0];
    private int[] cells = new int[0];
    private int[] order = new int[0];

    /** {@code scan} is run twice. */
    Ranking(Consumer<Visitor> scan, double level, long allCells, Supplier<String> work) {
        int[] seen = {0, 0};
        scan.accept((cell, value) -> {
            if (value > level && value < Double.POSITIVE_INFINITY) {
                seen[0]++;
                seen[1] |= (float) value == value ? 0 : 1;
            }
        });
        count = seen[0];
        boolean floats = seen[1] == 0;
        Heap.require(
                work,
                (double) BYTES_PER_CELL * (double) allCells + (double) count * (BYTES_PER_RANKED + (floats ? 8 : 36)));
        packed = new long[count];
        values = new double[floats ? 0 : count];
        seen[0] = 0;
        scan.accept((cell, value) -> {
            if (value > level && value < Double.POSITIVE_INFINITY) {
                if (!floats) {
                    values[seen[0]] = value;
                }
                packed[seen[0]] = floats
                        ? (long) sortable(Float.floatToRawIntBits((float) value + 0f)) << 32 | cell
                        : (long) cell << 32 | seen[0];
                seen[0]++;
            }
        });
        Arrays.sort(packed);
        if (!floats) {
            rankDoubles();
        }
    }

    /** Makes the order of a float's bits that of its value, and back. */
    private static int sortable(int bits) {
        return bits < 0 ? bits ^ Integer.MAX_VALUE : bits;
    }

    /** The sort keeps the order of equal values, so the cells go in from the last. */
    private void rankDoubles() {
        cells = new int[count];
        order = new int[count];
        for (int i = 0; i < count; i++) {
            order[i] = (int) packed[count - 1 - i];
            cells[order[i]] = (int) (packed[count - 1 - i] >> 32);
        }
        packed = new long[0];
        order = Order.descending(values, order, count);
    }

    int cell(int rank) {
        return order.length == 0 ? (int) packed[count - 1 - rank] : cells[order[rank]];
    }

    double value(int rank) {
        return order.length == 0
                ? Float.intBitsToFloat(sortable((int) (packed[count - 1 - rank] >> 32)))
                : values[order[rank]];
    }
}
