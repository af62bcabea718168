package org.virial.decompose;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Laplace;
import org.virial.internal.Neighbours;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/**
 * Finds the holes and narrow slits of a boundary that are no edge of its cloud: those that are blank, or no lower than the outer boundary's
 * level at their place. Taken as an edge, one such pixel near the peak would pass the peak off as envelope.
 */
final class Holes {
    /** A shorter gap is a notch in a ragged rim. */
    private static final int SHORTEST_SLIT = 3;

    private Holes() {}

    /** The boundary with such holes filled. */
    static Boundary fill(Map2D column, Boundary boundary, List<Caveat> caveats) {
        PixelBox box = boundary.box().grow(1, 1).intersect(column.grid().box()).orElseThrow();
        boolean[] inside = boundary.toMask(box);
        double[] values = column.crop(box).toArray();
        // What a contour leaves out is lower than all that it holds, and is a true edge.
        double lowest = Arrays.stream(boundary.valuesOf(column)).min().orElseThrow();
        IntPredicate high = pixel -> !(values[pixel] < lowest);
        BitSet holes = slits(inside, box.width(), high);
        holes.stream().forEach(pixel -> inside[pixel] = true);
        holes.or(Neighbours.enclosed(inside, box.width()));
        if (holes.stream().noneMatch(high)) {
            return boundary;
        }
        holes.stream().forEach(pixel -> inside[pixel] = true);
        double[] level =
                Laplace.solve(values, inside, box.width(), column.grid().pixelAspect(), Laplace.Anchor.FACES);
        BitSet filled = new BitSet();
        while (!holes.isEmpty()) {
            BitSet hole = Neighbours.flood(holes.nextSetBit(0), box.width(), box.height(), holes::get);
            holes.andNot(hole);
            if (hole.stream().anyMatch(high)
                    && hole.stream()
                                    .mapToDouble(i -> values[i] - level[i] + Field.ROUNDING * Math.abs(level[i]))
                                    .filter(Double::isFinite)
                                    .sum()
                            >= 0) {
                filled.or(hole);
            }
        }
        if (filled.isEmpty()) {
            return boundary;
        }
        int count = filled.cardinality();
        caveats.add(
                new Caveat(
                        Caveat.Kind.HOLES,
                        "The boundary leaves out " + count + (count == 1 ? " pixel" : " pixels")
                                + " within the cloud, blank or no lower than its edge. Holes like that do not count as an edge, and their mass is not included. Fill them in the mask if it should be."));
        return boundary.plus(box, (x, y) -> filled.get(box.index(x, y)));
    }

    /** The high pixels of gaps one or two pixels wide, such as a bad column of the map leaves from the rim inward. */
    private static BitSet slits(boolean[] inside, int width, IntPredicate high) {
        BitSet slits = new BitSet();
        int height = inside.length / width;
        for (int pixel = 0; pixel < inside.length; pixel++) {
            for (int side = 0; side < 4 && !inside[pixel] && high.test(pixel); side++) {
                int before = Neighbours.of(pixel, side, width, height);
                int after = Neighbours.of(pixel, side ^ 1, width, height);
                int beyond = after < 0 ? -1 : Neighbours.of(after, side ^ 1, width, height);
                if (before >= 0 && inside[before] && after >= 0 && (inside[after] || (beyond >= 0 && inside[beyond]))) {
                    slits.set(pixel);
                }
            }
        }
        BitSet deep = new BitSet();
        while (!slits.isEmpty()) {
            BitSet slit = Neighbours.flood(slits.nextSetBit(0), width, height, slits::get);
            slits.andNot(slit);
            if (Math.max(
                            slit.stream().map(pixel -> pixel % width).distinct().count(),
                            slit.stream().map(pixel -> pixel / width).distinct().count())
                    >= SHORTEST_SLIT) {
                deep.or(slit);
            }
        }
        return deep;
    }
}
