package org.virial.decompose;

import java.util.Arrays;
import org.virial.internal.Distances;
import org.virial.internal.Order;
import org.virial.map.Grid;
import org.virial.map.PixelBox;

/**
 * The map's median level against the distance from a boundary. Noise changes neither which ring a pixel belongs to nor
 * the ring's median, so on a rough map this describes the envelope where sorting by level cannot.
 */
final class Rings {
    /** A ring is a pixel wide, or this fraction of its distance if that is more. */
    private static final double RELATIVE_WIDTH = 0.15;

    /** The farthest pixels make one ring, since it stands for everything beyond. */
    private static final double LAST_RING = 0.1;

    /** Keeps the edges of rings off the whole distances at which many pixels lie. */
    private static final double ROUNDING = 0.27;

    /** From the boundary, in pc, rising from zero. */
    final double[] distance;

    final double[] level;

    Rings(Field field, double[] values, double edgeLevel) {
        Grid grid = field.grid;
        double pixel = Math.sqrt(grid.pixelArea());
        int width = grid.width();
        PixelBox own = field.boundary.box();
        Distances fromCloud =
                new Distances(field.inside, width, own.x() - field.box.x(), own.width(), grid.pixelAspect());
        double inPixels = grid.pixelWidth().inParsecs() / pixel;
        // A counting sort by the distance in whole pixels: step s ends up from starts[s] to starts[s + 1].
        int steps = (int) (Math.hypot(
                                grid.width() * grid.pixelWidth().inParsecs(),
                                grid.height() * grid.pixelHeight().inParsecs())
                        / pixel)
                + 2;
        int[] starts = new int[steps + 2];
        int[] stepOf = new int[values.length];
        double[] sums = new double[steps];
        double[] row = new double[width];
        for (int y = 0; y < grid.height(); y++) {
            fromCloud.ofRow(y, row);
            count(row, inPixels, y * width, values, stepOf, starts, sums);
        }
        for (int step = 2; step < starts.length; step++) {
            starts[step] += starts[step - 1];
        }
        double[] grouped = grouped(values, stepOf, starts);
        double[] distances = new double[steps + 1];
        double[] levels = new double[steps + 1];
        levels[0] = edgeLevel;
        int rings = 1;
        for (int first = 0, end; first < steps; first = end) {
            end = Math.min(steps, first + Math.max(1, (int) (RELATIVE_WIDTH * first)));
            end = starts[end] > (1 - LAST_RING) * grouped.length ? steps : end;
            if (starts[end] > starts[first]) {
                double sum = 0;
                for (int step = first; step < end; step++) {
                    sum += sums[step];
                }
                distances[rings] = pixel * sum / (starts[end] - starts[first]);
                levels[rings++] = Order.median(grouped, starts[first], starts[end]);
            }
        }
        distance = Arrays.copyOf(distances, rings);
        level = Arrays.copyOf(levels, rings);
    }

    /** Finds the step of each pixel of a row that has data and lies outside the cloud, and adds it to that step's totals. */
    private static void count(
            double[] row, double inPixels, int start, double[] values, int[] stepOf, int[] counts, double[] sums) {
        for (int x = 0, i = start; x < row.length; x++, i++) {
            double far = inPixels * row[x];
            int step = far == 0 || Double.isNaN(values[i]) ? -1 : (int) (far + ROUNDING);
            stepOf[i] = step;
            if (step >= 0) {
                counts[step + 2]++;
                sums[step] += far > 1 ? far - 0.5 : far / 2;
            }
        }
    }

    private static double[] grouped(double[] values, int[] stepOf, int[] starts) {
        double[] grouped = new double[starts[starts.length - 1]];
        for (int i = 0; i < values.length; i++) {
            int step = stepOf[i];
            if (step >= 0) {
                grouped[starts[step + 1]++] = values[i];
            }
        }
        return grouped;
    }
}
