package org.virial.decompose;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Laplace;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.unit.Unit;

/** Where a cloud and the data around it lie. Noisy copies of one column share this, and all that follows from it. Safe across threads. */
final class Layout {
    /** The outline within which the cloud is separated: the given boundary, less its holes. */
    final Boundary boundary;

    /** The part of the given map that has data, so that a frame of blanks changes nothing. */
    final Grid grid;

    final boolean[] inside;

    private final boolean shared;
    private @Nullable UnaryOperator<double[]> harmonic;
    private @Nullable RingLayout rings;
    private @Nullable BitSet blanks;

    /** @param shared whether many copies will use it, so that a costly preparation pays */
    Layout(Map2D column, Boundary boundary, boolean shared) {
        this.shared = shared;
        this.boundary = boundary;
        grid = column.grid().withBox(dataBox(column));
        inside = boundary.toMask(grid.box());
    }

    /** For one column alone. */
    static Layout of(Map2D column, Boundary given, List<Caveat> caveats) {
        return new Layout(column, Holes.fill(column, given, caveats), false);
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

    /** The harmonic interpolation of a field's values on the boundary, over the boundary's box. */
    Map2D edgeLevel(Field field) {
        PixelBox near = boundary.box().grow(1, 1).intersect(grid.box()).orElseThrow();
        double[] values = Field.crop(field.values, field.box, near);
        double[] level = shared
                ? harmonic(values, near).apply(values)
                : Laplace.solve(values, boundary.toMask(near), near.width(), grid.pixelAspect(), Laplace.Anchor.FACES);
        return Map2D.of(grid.withBox(near), Unit.MSUN_PER_PC2, level);
    }

    private synchronized UnaryOperator<double[]> harmonic(double[] values, PixelBox near) {
        if (harmonic == null) {
            harmonic = Laplace.prepare(
                    values, boundary.toMask(near), near.width(), grid.pixelAspect(), Laplace.Anchor.FACES);
        }
        return harmonic;
    }

    /** The rings that a field's valid pixels make around the cloud. */
    synchronized RingLayout rings(Field field) {
        if (rings == null) {
            rings = new RingLayout(field);
        }
        return rings;
    }

    /** The blanks among a field's values. Do not change it. */
    synchronized BitSet blanks(Field field) {
        if (blanks == null) {
            blanks = Blanks.among(field.values, grid.width());
        }
        return blanks;
    }
}
