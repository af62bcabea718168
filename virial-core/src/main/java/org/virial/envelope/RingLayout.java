package org.virial.envelope;

import java.util.Arrays;
import java.util.BitSet;
import org.virial.map.Grid;
import org.virial.map.PixelBox;
import org.virial.numeric.Distances;

/** The valid pixels outside a boundary, in rings by their distance from it. */
public final class RingLayout {
    /** A ring is a pixel wide, or this fraction of its distance if that is more. */
    private static final double RELATIVE_WIDTH = 0.15;

    /** The farthest pixels make one ring, since it stands for everything beyond. */
    private static final double LAST_RING = 0.1;

    /** Keeps the edges of rings off the whole distances at which many pixels lie. */
    private static final double ROUNDING = 0.27;

    /** Each ring's mean distance from the boundary in pc, rising. A ring with no pixel is left out. */
    public final double[] distance;

    /** Where each ring starts among the {@link #grouped} values, and then their number. */
    public final int[] starts;

    /** Each pixel's ring, from 1. Ring 0 has the cloud and the blanks. Rings widen so fast that no map has 256. */
    private final byte[] ringOfPixel;

    /** Where each of those starts among the grouped values. Ring 0 comes last. */
    private final int[] places;

    RingLayout(CutoutGeometry geometry) {
        Grid grid = geometry.grid;
        double pixel = Math.sqrt(grid.pixelArea());
        double inPixels = grid.pixelWidth().inParsecs() / pixel;
        int[] ringOf = ringsByStep(2 + (int) (inPixels * Math.hypot(grid.width(), grid.height() * grid.pixelAspect())));
        int[] counts = new int[ringOf[ringOf.length - 1] + 1];
        double[] sums = new double[counts.length];

        PixelBox own = geometry.boundary.box();
        Distances fromCloud = new Distances(
                geometry.inside, grid.width(), own.x() - grid.box().x(), own.width(), grid.pixelAspect());
        double[] row = new double[grid.width()];
        ringOfPixel = new byte[geometry.inside.length];
        for (int y = 0; y < grid.height(); y++) {
            fromCloud.ofRow(y, row);
            addRow(row, inPixels, geometry.blanks, y * row.length, ringOf, counts, sums);
        }
        int[] next = new int[counts.length + 1];
        for (int ring = 1; ring < counts.length; ring++) {
            next[ring + 1] = next[ring] + counts[ring];
        }
        int total = next[counts.length];
        double[] means = new double[counts.length];
        int[] ends = new int[counts.length + 1];
        int kept = 0;
        for (int first = 1, end; first < counts.length; first = end) {
            end = next[first + 1] > (1 - LAST_RING) * total ? counts.length : first + 1;
            if (next[end] > next[first]) {
                double sum = 0;
                for (int ring = first; ring < end; ring++) {
                    sum += sums[ring];
                }
                means[kept] = pixel * sum / (next[end] - next[first]);
                ends[++kept] = next[end];
            }
        }
        distance = Arrays.copyOf(means, kept);
        starts = Arrays.copyOf(ends, kept + 1);
        next[0] = total;
        places = next;
    }

    /** The ring of each distance in whole pixels. */
    private static int[] ringsByStep(int steps) {
        int[] ringOf = new int[steps];
        for (int first = 0, ring = 1, end; first < steps; first = end, ring++) {
            end = Math.min(steps, first + Math.max(1, (int) (RELATIVE_WIDTH * first)));
            Arrays.fill(ringOf, first, end, ring);
        }
        return ringOf;
    }

    private void addRow(
            double[] row, double inPixels, BitSet blanks, int start, int[] ringOf, int[] counts, double[] sums) {
        byte[] rings = ringOfPixel;
        for (int x = 0; x < row.length; x++) {
            double far = inPixels * row[x];
            int ring = far > 0 && !blanks.get(start + x) ? ringOf[(int) (far + ROUNDING)] : 0;
            rings[start + x] = (byte) ring;
            counts[ring]++;
            sums[ring] += far > 1 ? far - 0.5 : far / 2;
        }
    }

    /** A map's values, ring after ring. */
    public double[] grouped(double[] values) {
        double[] grouped = new double[values.length];
        byte[] rings = ringOfPixel;
        int[] next = places.clone();
        for (int i = 0; i < rings.length; i++) {
            grouped[next[rings[i] & 0xff]++] = values[i];
        }
        return grouped;
    }
}
