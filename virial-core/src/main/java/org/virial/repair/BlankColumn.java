package org.virial.repair;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.solve.Biharmonic;
import org.virial.numeric.solve.Laplace;

/** Fills the blanks of a column map that lie within a cloud. */
public final class BlankColumn {
    /** The largest share of a cloud's pixels that is interpolated. */
    public static final double MOST = 0.1;

    /** If the values around a gap span more than this factor, the faintest are noise, which their logarithm would blow up. */
    private static final double MOST_CONTRAST = 10;

    private BlankColumn() {}

    /** A cloud's boundary with the holes added in which the column map is blank, and all holes in a footprint of voxels, unless they are too large. */
    public static Boundary withBlankHoles(Boundary boundary, ObservedMaps cut) {
        PixelBox box = boundary.box();
        boolean isFootprint = boundary.voxels().isPresent();
        BitSet holes = isFootprint || cut.hasColumnMap()
                ? Neighbours.enclosed(boundary.toMask(box), box.width())
                : new BitSet();
        if (holes.isEmpty()) {
            return boundary;
        }
        Map2D column = cut.column(box);
        Boundary whole = boundary.plus(
                box, (x, y) -> holes.get(box.index(x, y)) && (isFootprint || !Double.isFinite(column.get(x, y))));
        return boundary.pixels() < (1 - MOST) * whole.pixels()
                ? boundary
                : boundary.voxels()
                        .map(whole::withVoxels)
                        .or(() -> boundary.velocityRange().map(whole::withVelocityRange))
                        .orElse(whole);
    }

    /**
     * Fills some blanks in place. It solves ∇⁴ ln Σ = 0 over each gap, which restores a peak, or Laplace's equation where Σ is near zero.
     * Σ counts from the map's low level, so a flat background changes nothing.
     *
     * @param aspect a pixel's height over its width
     */
    public static void fill(double[] values, int width, double aspect, BitSet blanks) {
        PixelBox map = new PixelBox(0, 0, width, values.length / width);
        double low = blanks.isEmpty() ? 0 : ColumnSpikes.lowLevel(values);
        for (int[] gap : Neighbours.parts(blanks, width, map.height())) {
            PixelBox box = Arrays.stream(gap)
                    .mapToObj(pixel -> new PixelBox(pixel % width, pixel / width, 1, 1))
                    .reduce(PixelBox::union)
                    .flatMap(own -> own.grow(2, 2).intersect(map))
                    .orElseThrow();
            double[] known = new double[(int) box.pixels()];
            Arrays.setAll(known, i -> values[map.index(box.x() + i % box.width(), box.y() + i / box.width())] - low);
            int[] unknown = Arrays.stream(gap)
                    .map(pixel -> box.index(pixel % width, pixel / width))
                    .toArray();
            double[] filled = interpolated(known, box.width(), aspect, unknown);
            IntStream.range(0, gap.length).forEach(i -> values[gap[i]] = low + filled[unknown[i]]);
        }
    }

    private static double[] interpolated(double[] known, int width, double aspect, int[] unknown) {
        boolean[] isUnknown = new boolean[known.length];
        Arrays.stream(unknown).forEach(pixel -> isUnknown[pixel] = true);
        double[] harmonic = Laplace.solve(known, isUnknown, width, aspect, Laplace.Anchor.NEIGHBOURS);
        DoubleSummaryStatistics around = Arrays.stream(unknown)
                .boxed()
                .flatMapToDouble(pixel -> Arrays.stream(Window.around(known, width, pixel, 2)))
                .summaryStatistics();
        if (!(around.getMax() < MOST_CONTRAST * around.getMin())) {
            return harmonic;
        }
        double[] logarithms = Arrays.stream(harmonic).map(Math::log).toArray();
        Biharmonic.refine(logarithms, width, aspect, unknown);
        return Arrays.stream(logarithms).map(Math::exp).toArray();
    }
}
