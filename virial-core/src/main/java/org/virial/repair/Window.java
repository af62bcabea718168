package org.virial.repair;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;

/** The pixels around one pixel of a row-major array, in which NaN is a blank. */
final class Window {
    private Window() {}

    /** The values of the square that reaches so far from a pixel, without the blanks. The pixel's own is among them. */
    static double[] around(double[] values, int width, int pixel, int reach) {
        int x = pixel % width;
        int y = pixel / width;
        double[] found = new double[(2 * reach + 1) * (2 * reach + 1)];
        int count = 0;
        for (int v = Math.max(0, y - reach); v <= y + reach && v < values.length / width; v++) {
            for (int u = Math.max(0, x - reach); u <= x + reach && u < width; u++) {
                found[count] = values[v * width + u];
                count += Double.isFinite(found[count]) ? 1 : 0;
            }
        }
        return Arrays.copyOf(found, count);
    }

    /** The median of that square; NaN if fewer than {@code fewest} of its pixels have a value. */
    static double median(double[] values, int width, int pixel, int reach, int fewest) {
        double[] found = around(values, width, pixel, reach);
        return found.length < fewest ? Double.NaN : Order.median(found, 0, found.length);
    }

    /** Sets the eight values at the corners and the middles of that square's sides. Those past the array's edge are NaN. */
    static void ring(double[] values, int width, int x, int y, int reach, double[] ring) {
        for (int v = y - reach, i = 0; v <= y + reach; v += reach) {
            for (int u = x - reach; u <= x + reach; u += v == y ? 2 * reach : reach) {
                int pixel = v * width + u;
                ring[i++] = u >= 0 && u < width && v >= 0 && pixel < values.length ? values[pixel] : Double.NaN;
            }
        }
    }

    /** The pixels that share a side with one. */
    static IntStream beside(double[] values, int width, int pixel) {
        return IntStream.range(0, 4)
                .map(side -> Neighbours.of(pixel, side, width, values.length / width))
                .filter(next -> next >= 0);
    }
}
