package org.virial.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.MeasuredCloud;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.support.Text;

/** Doubts that follow from where a boundary lies and how large it is, whatever the method. */
final class BoundaryChecks {
    /** With fewer, the pixels' size alone lowers |W| of a uniform sphere by 3% or more. */
    private static final int ENOUGH_PIXELS = 30;

    private static final double ENOUGH_BEAMS = 3;

    private BoundaryChecks() {}

    static List<Caveat> of(MeasuredCloud cloud) {
        Map2D column = cloud.decomposition().column();
        Boundary boundary = cloud.boundary();
        Optional<Beam> beam = cloud.maps().beam().or(cloud.maps()::lineBeam);
        List<Caveat> caveats = new ArrayList<>();
        checkOutline(column, boundary, caveats);
        int pixels = boundary.pixels();
        if (pixels < ENOUGH_PIXELS) {
            caveats.add(new Caveat(
                            Caveat.Kind.FEW_PIXELS,
                            "The boundary holds " + pixels + " pixels. With fewer than " + ENOUGH_PIXELS
                                    + ", |W| comes out low. Draw a larger boundary, or use a finer map.")
                    .with(Caveat.Fact.PIXELS, pixels));
        }
        beam.map(known -> pixels * column.grid().pixelArea() / known.area())
                .filter(beams -> beams < ENOUGH_BEAMS)
                .ifPresent(beams -> caveats.add(new Caveat(
                                Caveat.Kind.FEW_BEAMS,
                                "The boundary holds " + Text.number(Math.rint(100 * beams) / 100)
                                        + " beams, so the cloud is barely resolved and |W| comes out low. Draw a larger boundary, or take alpha_2D as an upper limit.")
                        .with(Caveat.Fact.BEAMS, beams)));
        return caveats;
    }

    private static void checkOutline(Map2D column, Boundary boundary, List<Caveat> caveats) {
        PixelBox framed = boundary.box().grow(1, 1);
        double[] values = column.crop(framed.intersect(column.grid().box()).orElseThrow())
                .extendTo(framed, Double.NaN)
                .toArray();
        boolean[] inside = boundary.toMask(framed);
        // A blank within the outline is a hole, which the decomposer reports, and not the map's edge.
        BitSet holes = Neighbours.enclosed(inside, framed.width());
        int width = framed.width();
        int[] steps = {-1, 1, -width, width};
        boolean touches = false;
        double highest = Double.NEGATIVE_INFINITY;
        for (int pixel = 0; pixel < values.length; pixel++) {
            highest = inside[pixel] && values[pixel] > highest ? values[pixel] : highest;
        }
        boolean peaked = false;
        for (int pixel = 0; pixel < values.length; pixel++) {
            boolean summit = values[pixel] == highest;
            if (inside[pixel]
                    && (summit
                            || !Double.isFinite(values[pixel - 1]
                                    + values[pixel + 1]
                                    + values[pixel - width]
                                    + values[pixel + width]))) {
                for (int step : steps) {
                    touches |= !holes.get(pixel + step) && !Double.isFinite(values[pixel + step]);
                    summit &= holes.get(pixel + step) || !(values[pixel + step] > highest);
                }
                peaked |= summit;
            }
        }
        if (touches) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.TOUCHES_MAP_EDGE,
                            "The boundary touches the edge of the map's data, so the cloud may go on beyond it. Use a larger map, or a tighter boundary."));
        }
        if (!peaked) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.NO_PEAK,
                            "The boundary holds no peak: from its highest pixel, the column keeps rising outward. Check its place, or move it onto the peak."));
        }
    }
}
