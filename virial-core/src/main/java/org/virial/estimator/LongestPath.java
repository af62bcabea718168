package org.virial.estimator;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;

/** The two ends of a boundary that lie farthest apart along paths inside it, by two sweeps of Dijkstra's method. A large boundary is taken in blocks. */
final class LongestPath {

    private static final int MOST_BLOCKS = 3000;

    private record Step(double distance, int block) {}

    private final PixelBox box;
    private final int side;
    private final int across;
    private final boolean[] inside;
    private final double width;
    private final double height;
    private final double[] fromFirst;
    private final double[] fromLast;

    /** In pc. */
    final double length;

    /** @param start a pixel of the piece that is followed */
    LongestPath(Boundary boundary, Grid grid, Pixel start) {
        box = boundary.box();
        side = (int) Math.ceil(Math.sqrt((double) boundary.pixels() / MOST_BLOCKS));
        // An empty border spares the steps a test of the box's edges.
        across = (box.width() - 1) / side + 3;
        inside = new boolean[across * ((box.height() - 1) / side + 3)];
        width = side * grid.pixelWidth().inParsecs();
        height = side * grid.pixelHeight().inParsecs();
        boundary.forEach((x, y) -> inside[blockOf(x, y)] = true);
        fromFirst = distancesFrom(farthest(distancesFrom(blockOf(start.x(), start.y()))));
        int last = farthest(fromFirst);
        fromLast = distancesFrom(last);
        length = fromFirst[last];
    }

    private int blockOf(int x, int y) {
        return ((y - box.y()) / side + 1) * across + (x - box.x()) / side + 1;
    }

    private static int farthest(double[] distances) {
        return new Channels(0, distances.length - 1).peak(distances);
    }

    /** NaN where no path leads. */
    private double[] distancesFrom(int start) {
        double[] distances = new double[inside.length];
        Arrays.fill(distances, Double.NaN);
        distances[start] = 0;
        double diagonal = Math.hypot(width, height);
        PriorityQueue<Step> steps = new PriorityQueue<>(Comparator.comparingDouble(Step::distance));
        steps.add(new Step(0, start));
        while (!steps.isEmpty()) {
            Step step = steps.remove();
            for (int way = 0; way < 9 && step.distance == distances[step.block]; way++) {
                int next = step.block + (way / 3 - 1) * across + way % 3 - 1;
                double distance = step.distance + (way % 2 == 0 ? diagonal : way / 3 == 1 ? width : height);
                if (inside[next] && !(distances[next] <= distance)) {
                    distances[next] = distance;
                    steps.add(new Step(distance, next));
                }
            }
        }
        return distances;
    }

    /** A pixel's place along the path in pc; NaN in another piece of the boundary. */
    double along(int x, int y) {
        return (fromFirst[blockOf(x, y)] - fromLast[blockOf(x, y)]) / 2;
    }

    /** How far a path from end to end must go out of its way to reach a pixel. It is long in a side branch. */
    double detour(int x, int y) {
        return (fromFirst[blockOf(x, y)] + fromLast[blockOf(x, y)] - length) / 2;
    }
}
