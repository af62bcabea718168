package org.virial.envelope.nonlocal;

import java.util.Arrays;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Background;
import org.virial.envelope.BoundaryLevel;
import org.virial.envelope.Cutout;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.support.Stretches;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * The solution of (−∇²)^½ Σ_env = 0 inside a boundary, with Σ_env = Σ outside.
 *
 * @param far the level of what lies past the data: the median of their border
 * @param aboveFar Σ_env less that level, over a box that holds the boundary
 */
public record NonlocalEnvelope(double far, Map2D aboveFar) {
    /** The largest part of a boundary's length that may have no data beyond it. */
    static final double MOST_UNSEEN = 0.1;

    /**
     * Makes each unknown pixel the weighted mean of all others. Enclosed blanks outside the boundary are unknown too.
     *
     * @throws VirialException if the data do not surround the boundary
     */
    public static NonlocalEnvelope solve(Cutout cutout, Background background, SpectrumCache cache) {
        HalfLaplacian operator = HalfLaplacian.on(cutout.grid);
        double[] known = background.removedFrom(cutout);
        requireSurrounded(BoundaryLevel.of(cutout, known));
        DataFootprint data = new DataFootprint(cutout.geometry.blanks, cutout.box);
        double far = Order.quantile(
                Arrays.stream(data.border).mapToDouble(i -> known[i]).sorted().toArray(), 0.5);
        boolean[] inside = cutout.geometry.inside;
        Stretches.run(known.length, (start, end) -> {
            for (int i = start; i < end; i++) {
                known[i] = inside[i] || Double.isNaN(known[i]) ? 0 : known[i] - far;
            }
        });
        // The iteration needs only the box of the unknown pixels.
        PixelBox solved = data.withGaps(cutout.given.box());

        double[] rightSide = new WeightedSums(operator, cutout.box, solved, cache).apply(known);
        double[] free = new double[rightSide.length];
        for (int y = solved.y(), i = 0; y < solved.endY(); y++) {
            for (int pixel = cutout.box.index(solved.x(), y), end = pixel + solved.width(); pixel < end; pixel++, i++) {
                free[i] = inside[pixel] || data.isGap(pixel) ? 1 : 0;
                rightSide[i] *= free[i];
            }
        }
        return new NonlocalEnvelope(
                far,
                Map2D.of(
                        cutout.grid.withBox(solved),
                        Unit.MSUN_PER_PC2,
                        operator.solve(free, rightSide, solved, cache, Aperture.EXACT)));
    }

    private static void requireSurrounded(BoundaryLevel rim) {
        if (rim.unseenFraction() > MOST_UNSEEN) {
            throw new VirialException(
                    "The boundary runs along the map's edge or along blanks for " + Text.percent(rim.unseenFraction())
                            + " of its length, and the method nonlocal needs the envelope all around. Use a larger map, or another method.");
        }
    }

    /** Σ_env at a pixel of the boundary. */
    public double at(int x, int y) {
        return far + aboveFar.get(x, y);
    }
}
