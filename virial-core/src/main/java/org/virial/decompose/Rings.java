package org.virial.decompose;

import java.util.stream.DoubleStream;
import org.virial.internal.Distances;
import org.virial.internal.Order;
import org.virial.map.Grid;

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
        double[] fromCloud = Distances.toNearest(
                field.inside,
                grid.width(),
                grid.pixelWidth().inParsecs(),
                grid.pixelHeight().inParsecs());
        // A counting sort by the distance in whole pixels: step s ends up from starts[s] to starts[s + 1].
        int steps = (int) (Math.hypot(
                                grid.width() * grid.pixelWidth().inParsecs(),
                                grid.height() * grid.pixelHeight().inParsecs())
                        / pixel)
                + 2;
        int[] starts = new int[steps + 2];
        int[] stepOf = new int[values.length];
        double[] sums = new double[steps];
        boolean[] inside = field.inside;
        for (int i = 0; i < values.length; i++) {
            double far = fromCloud[i];
            int step = inside[i] || Double.isNaN(values[i]) ? -1 : (int) (far / pixel + ROUNDING);
            stepOf[i] = step;
            if (step >= 0) {
                starts[step + 2]++;
                sums[step] += far > pixel ? far - pixel / 2 : far / 2;
            }
        }
        for (int step = 2; step < starts.length; step++) {
            starts[step] += starts[step - 1];
        }
        double[] grouped = new double[starts[steps + 1]];
        for (int i = 0; i < values.length; i++) {
            if (stepOf[i] >= 0) {
                grouped[starts[stepOf[i] + 1]++] = values[i];
            }
        }
        DoubleStream.Builder distances = DoubleStream.builder().add(0);
        DoubleStream.Builder levels = DoubleStream.builder().add(edgeLevel);
        for (int first = 0, end; first < steps; first = end) {
            end = Math.min(steps, first + Math.max(1, (int) (RELATIVE_WIDTH * first)));
            end = starts[end] > (1 - LAST_RING) * grouped.length ? steps : end;
            if (starts[end] > starts[first]) {
                double sum = 0;
                for (int step = first; step < end; step++) {
                    sum += sums[step];
                }
                distances.add(sum / (starts[end] - starts[first]));
                levels.add(Order.median(grouped, starts[first], starts[end]));
            }
        }
        distance = distances.build().toArray();
        level = levels.build().toArray();
    }
}
