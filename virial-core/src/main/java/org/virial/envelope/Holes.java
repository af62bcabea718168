package org.virial.envelope;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Distances;
import org.virial.numeric.Neighbours;
import org.virial.numeric.solve.Laplace;

/**
 * Finds the holes and narrow slits of a boundary that are no edge of its cloud: those that are blank, or no lower than the outer boundary's
 * level at their place. Taken as an edge, one such pixel near the peak would pass the peak off as envelope.
 */
public final class Holes {
    /** A shorter gap is a notch in a ragged rim. */
    private static final int SHORTEST_SLIT = 3;

    /** Which side of the level a hole lies on is seen from a rough solution, unless it lies within this share of its range. */
    private static final double CLOSE = 1e-3;

    private static final double ROUGH_TOLERANCE = 1e-5;

    /** The central pixels of a peaked cloud hold up to this many times their share of its mass, and W goes as the square of that mass. */
    private static final double PEAK_OVER_MEAN = 3;

    private Holes() {}

    /** The boundary with such holes filled. */
    public static Boundary fill(Map2D column, Boundary boundary, List<Caveat> caveats) {
        PixelBox box = boundary.box().grow(1, 1).intersect(column.grid().box()).orElseThrow();
        boolean[] inside = boundary.toMask(box);
        double[] values = column.crop(box).toArray();
        // What a contour leaves out is lower than all that it holds, and is a true edge.
        double lowest = least(boundary.valuesOf(column));
        boolean[] high = new boolean[values.length];
        for (int i = 0; i < high.length; i++) {
            high[i] = !(values[i] < lowest);
        }
        List<int[]> holes = Neighbours.parts(close(inside, box.width(), high), box.width(), box.height());
        holes.removeIf(hole -> !holdsAny(hole, high));
        if (holes.isEmpty()) {
            return boundary;
        }
        double aspect = column.grid().pixelAspect();
        double[] level = Laplace.solve(values, inside, box.width(), aspect, Laplace.Anchor.FACES, ROUGH_TOLERANCE);
        if (isAnyClose(holes, values, level, inside)) {
            level = Laplace.solve(values, inside, box.width(), aspect, Laplace.Anchor.FACES);
        }
        BitSet filled = new BitSet();
        for (int[] hole : holes) {
            if (!(meanHeight(hole, values, level) < 0)) {
                for (int pixel : hole) {
                    filled.set(pixel);
                }
            }
        }
        if (filled.isEmpty()) {
            return boundary;
        }
        int count = filled.cardinality();
        caveats.add(new Caveat(
                        Caveat.Kind.HOLES,
                        "The boundary leaves out " + count + (count == 1 ? " pixel" : " pixels")
                                + " within the cloud. Such a hole is not treated as an edge, and its mass is not included. To include it, give a mask without the hole.")
                .with(Caveat.Fact.PIXELS, count)
                .orAlphaTimes(1 / (1 + 2 * PEAK_OVER_MEAN * count / boundary.pixels())));
        return boundary.plus(box, (x, y) -> filled.get(box.index(x, y)));
    }

    /** Marks the high slits and all that is then enclosed, and returns those pixels. */
    private static BitSet close(boolean[] inside, int width, boolean[] high) {
        BitSet gaps = slits(inside, width, high);
        mark(gaps, inside);
        gaps.or(Neighbours.enclosed(inside, width));
        mark(gaps, inside);
        return gaps;
    }

    /** The boundary with all gaps filled that any column could have filled. Empty if one lies farther than {@code depth} pixels from the rim. */
    public static Optional<Boundary> allFilledNearRim(Boundary boundary, double depth) {
        PixelBox box = boundary.box().grow(1, 1);
        boolean[] inside = boundary.toMask(box);
        boolean[] marked = new boolean[inside.length];
        Arrays.fill(marked, true);
        BitSet gaps = close(inside, box.width(), marked);
        if (gaps.isEmpty()) {
            return Optional.of(boundary);
        }
        for (int i = 0; i < marked.length; i++) {
            marked[i] = !inside[i];
        }
        Distances fromRim = new Distances(marked, box.width(), 0, box.width(), 1);
        double[] row = new double[box.width()];
        for (int y = 0; y < box.height(); y++) {
            fromRim.ofRow(y, row);
            if (gaps.get(y * row.length, (y + 1) * row.length).stream().anyMatch(x -> row[x] > depth)) {
                return Optional.empty();
            }
        }
        return Optional.of(boundary.plus(box, (x, y) -> gaps.get(box.index(x, y))));
    }

    /** The high pixels of gaps one or two pixels wide, such as a bad column of the map leaves from the rim inward. */
    private static BitSet slits(boolean[] inside, int width, boolean[] high) {
        BitSet slits = new BitSet();
        int height = inside.length / width;
        for (int pixel = 0; pixel < inside.length; pixel++) {
            if (!inside[pixel] && high[pixel] && liesBetween(pixel, inside, width, height)) {
                slits.set(pixel);
            }
        }
        BitSet deep = new BitSet();
        for (int[] slit : Neighbours.parts(slits, width, height)) {
            if (extent(slit, width) >= SHORTEST_SLIT) {
                for (int pixel : slit) {
                    deep.set(pixel);
                }
            }
        }
        return deep;
    }

    private static boolean liesBetween(int pixel, boolean[] inside, int width, int height) {
        for (int side = 0, x = pixel % width; side < 4; side++) {
            int before = Neighbours.of(pixel, x, side, width, height);
            int after = before >= 0 && inside[before] ? Neighbours.of(pixel, x, side ^ 1, width, height) : -1;
            if (after >= 0) {
                int beyond = Neighbours.of(after, side ^ 1, width, height);
                if (inside[after] || (beyond >= 0 && inside[beyond])) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The longer side of the pixels' box. */
    private static int extent(int[] pixels, int width) {
        int left = width;
        int right = 0;
        int first = pixels[0];
        int last = first;
        for (int pixel : pixels) {
            left = Math.min(left, pixel % width);
            right = Math.max(right, pixel % width);
            first = Math.min(first, pixel);
            last = Math.max(last, pixel);
        }
        return 1 + Math.max(right - left, last / width - first / width);
    }

    /** Above the level, and with an allowance for rounding. NaN if the hole is all blank. */
    private static double meanHeight(int[] hole, double[] values, double[] level) {
        double sum = 0;
        int count = 0;
        for (int i : hole) {
            if (Double.isFinite(values[i])) {
                sum += values[i] - level[i] + Cutout.ROUNDING * Math.abs(level[i]);
                count++;
            }
        }
        return sum / count;
    }

    private static boolean isAnyClose(List<int[]> holes, double[] values, double[] level, boolean[] inside) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < level.length; i++) {
            lowest = inside[i] && level[i] < lowest ? level[i] : lowest;
            highest = inside[i] && level[i] > highest ? level[i] : highest;
        }
        for (int[] hole : holes) {
            if (Math.abs(meanHeight(hole, values, level)) < CLOSE * (highest - lowest)) {
                return true;
            }
        }
        return false;
    }

    private static double least(double[] values) {
        double least = values[0];
        for (double value : values) {
            least = value < least ? value : least;
        }
        return least;
    }

    private static boolean holdsAny(int[] pixels, boolean[] marked) {
        for (int pixel : pixels) {
            if (marked[pixel]) {
                return true;
            }
        }
        return false;
    }

    private static void mark(BitSet pixels, boolean[] mask) {
        for (int pixel = pixels.nextSetBit(0); pixel >= 0; pixel = pixels.nextSetBit(pixel + 1)) {
            mask[pixel] = true;
        }
    }
}
