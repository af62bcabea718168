package org.virial.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;

/** Finds the pixels of one map that differ grossly from the median of their 9 × 9 neighbours, with the patches that they are part of. */
final class OutlierSearch {
    private static final int REACH = 4;
    private static final int FEWEST_NEIGHBOURS = 8;

    /** One bad pixel that was resampled can spread over four. */
    private static final int FEWEST_CORE_PIXELS = 5;

    private static final double BRIGHTEST_CORE = 100;
    private static final double STEEPEST_STEP = 4;

    /** How far away the eight neighbours of the first, quick look lie. */
    static final int STEP = REACH - 1;

    /** How far a value lies from a usual one, where over 1 is outlying. */
    @FunctionalInterface
    interface Distance {
        double of(double value, double usual);
    }

    /** Decides on a pixel that is far from its neighbours' median. */
    @FunctionalInterface
    interface Confirmation {
        boolean holds(int pixel, double usual, double[] neighbours);
    }

    final PixelBox box;
    final double[] values;

    /** For each outlying pixel, by its index, the value that it was compared with. */
    final Map<Integer, Double> found = new TreeMap<>();

    private final Distance distance;

    /** @param values NaN where there is no measurement */
    OutlierSearch(PixelBox box, double[] values, Distance distance) {
        this.box = box;
        this.values = values;
        this.distance = distance;
    }

    void testLocally(int pixel, Confirmation confirmation) {
        if (Double.isNaN(values[pixel]) || !isSuspect(pixel) || found.containsKey(pixel)) {
            return;
        }
        double[] neighbours = neighbours(pixel);
        if (neighbours.length >= FEWEST_NEIGHBOURS) {
            double usual = Order.medianOfFinite(neighbours);
            if (distance.of(values[pixel], usual) > 1 && confirmation.holds(pixel, usual, neighbours)) {
                addPatch(pixel, usual);
            }
        }
    }

    /** The middle of a large patch agrees with its own neighbours, so the patch is followed from a pixel of its rim. */
    void addPatch(int pixel, double usual) {
        if (!found.containsKey(pixel)) {
            Neighbours.flood(
                            pixel,
                            box.width(),
                            box.height(),
                            next -> distance.of(values[next], usual) > 1
                                    && (values[next] > usual) == (values[pixel] > usual))
                    .stream()
                    .forEach(next -> found.putIfAbsent(next, usual));
        }
    }

    /** A quick look at eight neighbours, which spares nearly every pixel its median. */
    private boolean isSuspect(int pixel) {
        int x = pixel % box.width();
        int y = pixel / box.width();
        int near = 0;
        int far = 0;
        for (int v = y - STEP; v <= y + STEP; v += STEP) {
            for (int u = x - STEP; u <= x + STEP; u += STEP) {
                double other = (u != x || v != y) && u >= 0 && v >= 0 && u < box.width() && v < box.height()
                        ? values[v * box.width() + u]
                        : Double.NaN;
                if (!Double.isNaN(other) && distance.of(values[pixel], other) > 0.8) {
                    far++;
                } else if (!Double.isNaN(other)) {
                    near++;
                }
            }
        }
        return 2 * far >= near;
    }

    private double[] neighbours(int pixel) {
        PixelBox window = new PixelBox(box.x() + pixel % box.width(), box.y() + pixel / box.width(), 1, 1)
                .grow(REACH, REACH)
                .intersect(box)
                .orElseThrow();
        double[] neighbours = new double[(int) window.pixels()];
        int count = 0;
        for (int y = window.y(); y < window.endY(); y++) {
            for (int i = box.index(window.x(), y); i < box.index(window.endX(), y); i++) {
                if (i != pixel && !Double.isNaN(values[i])) {
                    neighbours[count++] = values[i];
                }
            }
        }
        return Arrays.copyOf(neighbours, count);
    }

    /** How far the pixel lies from what it was compared with. */
    double distanceOf(int pixel) {
        return distance.of(values[pixel], found.getOrDefault(pixel, values[pixel]));
    }

    /**
     * Takes back the patches that are compact cores. Such a core has several pixels, is under a hundred times its surroundings, and has a
     * way down from its peak to those in steps of under a factor of four. Corrupt pixels stand on a cliff.
     */
    void acquitCompactCores() {
        BitSet outlying = new BitSet();
        found.keySet().forEach(outlying::set);
        for (int[] patch : Neighbours.parts(outlying, box.width(), box.height())) {
            int peak = Arrays.stream(patch)
                    .boxed()
                    .max(Comparator.comparingDouble(pixel -> values[pixel]))
                    .orElseThrow();
            double usual = Arrays.stream(patch)
                    .mapToDouble(pixel -> found.getOrDefault(pixel, 0.0))
                    .max()
                    .orElseThrow();
            if (patch.length >= FEWEST_CORE_PIXELS
                    && values[peak] > 0
                    && values[peak] < BRIGHTEST_CORE * usual
                    && slopesOut(peak, outlying, new BitSet())) {
                Arrays.stream(patch).forEach(found::remove);
            }
        }
    }

    private boolean slopesOut(int pixel, BitSet outlying, BitSet visited) {
        visited.set(pixel);
        return !outlying.get(pixel)
                || IntStream.range(0, 4)
                        .map(side -> Neighbours.of(pixel, side, box.width(), box.height()))
                        .anyMatch(next -> next >= 0
                                && !visited.get(next)
                                && values[next] < values[pixel]
                                && STEEPEST_STEP * values[next] > values[pixel]
                                && slopesOut(next, outlying, visited));
    }
}
