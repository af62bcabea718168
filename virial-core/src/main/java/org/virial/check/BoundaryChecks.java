package org.virial.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.MeasuredCloud;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.support.Text;

/** Doubts that follow from where a boundary lies and how large it is, whatever the method. */
public final class BoundaryChecks {
    /** With fewer, the pixels' size alone may lower |W| by 10%. */
    private static final int ENOUGH_PIXELS = 20;

    private BoundaryChecks() {}

    /**
     * The doubt about a cloud of few beams or few pixels.
     *
     * @param roughCorrection the factor of |W| for the beam, if the cloud is too small for the extrapolation
     */
    public static Optional<Caveat> resolution(MeasuredCloud cloud, Optional<Double> roughCorrection) {
        int pixels = cloud.boundary().pixels();
        Optional<String> ofBeam = roughCorrection
                .filter(factor -> factor > 1.1 * 1.1)
                .map(
                        factor -> "The cloud is barely resolved. Its |W| was multiplied by " + Text.rough(factor)
                                + " for the beam, which is a rough correction, and cannot recover structure far smaller than the beam.");
        Optional<String> ofPixels = Optional.of("The boundary holds only " + pixels
                        + (pixels == 1 ? " pixel" : " pixels") + ", so |W| comes out low.")
                .filter(any -> pixels < ENOUGH_PIXELS);
        return Stream.concat(ofBeam.stream(), ofPixels.stream())
                .reduce((first, second) -> first + " " + second)
                .map(text -> new Caveat(
                                Caveat.Kind.UNRESOLVED,
                                text + " Quote the interval for the true ratio, and not alpha_2D alone.")
                        .with(Caveat.Fact.PIXELS, pixels)
                        .orAlphaTimes(pixels < ENOUGH_PIXELS ? 1 / (1 + 2.0 / pixels) : 1));
    }

    static List<Caveat> of(MeasuredCloud cloud) {
        Map2D column = cloud.decomposition().column();
        Boundary boundary = cloud.boundary();
        List<Caveat> caveats = new ArrayList<>();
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
                            "The boundary touches the edge of the map's data, so the cloud may go on beyond it. Use a larger map if you have one, or leave this cloud out."));
        }
        if (!peaked) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.NO_PEAK,
                            "The boundary holds no peak: from its highest pixel, the column keeps rising outward. Check its place on the column map."));
        }
        return caveats;
    }
}
