package org.virial.envelope;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.solve.Laplace;
import org.virial.unit.Unit;

/** Where a cloud, its blanks and the data around it lie. The noisy copies of one column share this. It is safe across threads. */
public final class CutoutGeometry {
    /** The outline within which the cloud is separated: the given boundary with its holes filled. */
    public final Boundary boundary;

    /** The part of the given map that has data, so that a frame of blanks changes nothing. */
    final Grid grid;

    /** For each pixel of that grid, whether it lies within the outline. Callers only read it. */
    public final boolean[] inside;

    /** The blanks outside the outline. Callers only read them. */
    public final BitSet blanks;

    private final boolean shared;
    private @Nullable UnaryOperator<double[]> harmonic;
    private @Nullable RingLayout rings;

    /** @param shared whether many copies will use it, so that a costly preparation pays */
    public CutoutGeometry(Map2D column, Boundary boundary, boolean shared) {
        this.shared = shared;
        this.boundary = boundary;
        grid = column.grid().withBox(dataBox(column));
        inside = boundary.toMask(grid.box());
        blanks = Blanks.of(column.crop(grid.box()));
        // Blanks within the outline are interpolated.
        if (!blanks.isEmpty()) {
            boundary.forEach((x, y) -> blanks.clear(grid.box().index(x, y)));
        }
    }

    /** For one column alone. */
    public static CutoutGeometry of(Map2D column, Boundary given, List<Caveat> caveats) {
        return new CutoutGeometry(column, Holes.fill(column, given, caveats), false);
    }

    private static PixelBox dataBox(Map2D column) {
        PixelBox whole = column.grid().box();
        // Two opposite corners with data settle it, as they do for most cut-outs.
        if (Double.isFinite(column.get(whole.x(), whole.y()) + column.get(whole.endX() - 1, whole.endY() - 1))) {
            return whole;
        }
        PixelBox data = null;
        double[] row = new double[whole.width()];
        for (int y = whole.y(); y < whole.endY(); y++) {
            column.copyRow(y, row, 0);
            int first = 0;
            int last = row.length - 1;
            while (first <= last && !Double.isFinite(row[first])) {
                first++;
            }
            while (first <= last && !Double.isFinite(row[last])) {
                last--;
            }
            if (first <= last) {
                PixelBox span = PixelBox.spanning(whole.x() + first, y, whole.x() + last, y);
                data = data == null ? span : data.union(span);
            }
        }
        return Objects.requireNonNull(data);
    }

    /** Σ_edge(x, y): the harmonic interpolation of a column from the outline, over the outline's box. */
    public Map2D edgeLevel(Map2D column) {
        return edgeLevelOf(column.crop(nearOutline()).toArray(), Laplace.EXACT);
    }

    /** The same for an array over {@link #grid} that has had its tilt removed. Nothing must then cancel, so fewer digits do. */
    public Map2D edgeLevel(double[] column) {
        return edgeLevelOf(Cutout.crop(column, grid.box(), nearOutline()), 1e-11);
    }

    private PixelBox nearOutline() {
        return boundary.box().grow(1, 1).intersect(grid.box()).orElseThrow();
    }

    private Map2D edgeLevelOf(double[] values, double tolerance) {
        PixelBox near = nearOutline();
        double[] level = shared
                ? harmonic(values, near).apply(values)
                : Laplace.solve(
                        values,
                        boundary.toMask(near),
                        near.width(),
                        grid.pixelAspect(),
                        Laplace.Anchor.FACES,
                        tolerance);
        return Map2D.of(grid.withBox(near), Unit.MSUN_PER_PC2, level);
    }

    private synchronized UnaryOperator<double[]> harmonic(double[] values, PixelBox near) {
        if (harmonic == null) {
            harmonic = Laplace.prepare(
                    values, boundary.toMask(near), near.width(), grid.pixelAspect(), Laplace.Anchor.FACES);
        }
        return harmonic;
    }

    /** The rings that the valid pixels make around the cloud. */
    public synchronized RingLayout rings() {
        if (rings == null) {
            rings = new RingLayout(this);
        }
        return rings;
    }
}
