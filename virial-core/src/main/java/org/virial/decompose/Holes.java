package org.virial.decompose;

import java.util.BitSet;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Laplace;
import org.virial.internal.Neighbours;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/**
 * Finds the holes of a boundary that are no edge of its cloud: those that are blank, or no lower than the outer boundary's
 * level at their place. Taken as an edge, one such pixel near the peak would pass the peak off as envelope.
 */
final class Holes {
    private Holes() {}

    /** The boundary with such holes filled. */
    static Boundary fill(Map2D column, Boundary boundary, List<Caveat> caveats) {
        PixelBox box = boundary.box().grow(1, 1).intersect(column.grid().box()).orElseThrow();
        boolean[] inside = boundary.toMask(box);
        BitSet holes = Neighbours.enclosed(inside, box.width());
        if (holes.isEmpty()) {
            return boundary;
        }
        holes.stream().forEach(pixel -> inside[pixel] = true);
        double[] values = column.crop(box).toArray();
        double[] level =
                Laplace.solve(values, inside, box.width(), column.grid().pixelAspect(), Laplace.Anchor.FACES);
        BitSet filled = new BitSet();
        while (!holes.isEmpty()) {
            BitSet hole = Neighbours.flood(holes.nextSetBit(0), box.width(), box.height(), holes::get);
            holes.andNot(hole);
            if (hole.stream()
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
                                + " within the cloud, blank or no lower than its edge. Holes like that do not count as an edge, and their mass is not included."));
        return boundary.plus(box, (x, y) -> filled.get(box.index(x, y)));
    }
}
