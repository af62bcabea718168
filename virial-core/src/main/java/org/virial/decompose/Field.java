package org.virial.decompose;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Heap;
import org.virial.internal.Neighbours;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** One cloud and its surroundings as flat arrays: the working state of a single decomposition. */
final class Field {
    static final double ROUNDING = 1e-12;

    static final int BYTES_PER_PIXEL = 96;

    /** The envelope is measured well if data surround the cloud to this many times its extent. */
    private static final double NEEDED_REACH = 2.5;

    private static final double NEEDED_COVERAGE = 0.85;

    final Scratch scratch;
    final Layout layout;
    final Boundary boundary;
    final Grid grid;

    final PixelBox box;
    final double[] values;
    final boolean[] inside;
    final List<Caveat> caveats = new ArrayList<>();
    final Map2D column;
    final Boundary given;

    Field(Map2D map, Boundary given) {
        this(map, given, (column, caveats) -> Layout.of(column, given, caveats), new Scratch(false));
    }

    /** @param layoutOf takes the column once it has no blank inside the boundary, and the caveats to add to */
    Field(Map2D map, Boundary given, BiFunction<Map2D, List<Caveat>, Layout> layoutOf, Scratch scratch) {
        this.scratch = scratch;
        this.given = given;
        Heap.require(
                () -> "Separating a cloud from " + map.grid().box(),
                (double) BYTES_PER_PIXEL * (double) map.grid().box().pixels());
        column = Blanks.fill(map, given, caveats);
        layout = layoutOf.apply(column, caveats);
        boundary = layout.boundary;
        grid = layout.grid;
        box = grid.box();
        Map2D whole =
                boundary.pixels() == given.pixels() ? column.crop(box) : Blanks.interpolate(column.crop(box), boundary);
        values = scratch.doubles(layout.inside.length);
        for (int row = 0; row < box.height(); row++) {
            whole.copyRow(box.y() + row, values, row * box.width());
        }
        inside = layout.inside;
    }

    /** The boundary's box, magnified about its centre. A thin or tiny cloud counts as wider than it is. */
    static PixelBox scaled(Boundary boundary, double factor) {
        PixelBox own = boundary.box();
        double least = Math.max(2, Math.sqrt(boundary.pixels() / Math.PI));
        return own.grow((int) Math.ceil((factor - 1) * Math.max(least, own.width() / 2.0)), (int)
                Math.ceil((factor - 1) * Math.max(least, own.height() / 2.0)));
    }

    /** A value less its envelope. On a flat map only rounding errors are left, and they are no cloud. */
    static double excess(double value, double envelope) {
        return value - envelope <= ROUNDING * Math.abs(value) ? 0 : value - envelope;
    }

    int neighbour(int pixel, int side) {
        return Neighbours.of(pixel, side, box.width(), box.height());
    }

    /** The part of a row-major array over a box. */
    static double[] crop(double[] source, PixelBox box, PixelBox part) {
        double[] cropped = new double[part.width() * part.height()];
        for (int row = 0; row < part.height(); row++) {
            System.arraycopy(source, box.index(part.x(), part.y() + row), cropped, row * part.width(), part.width());
        }
        return cropped;
    }

    /** Adds a caveat if the map ends, or is blank, close to the cloud. Refuses if nothing is left around it. */
    void checkSurroundings(String method, Background background) {
        PixelBox wanted = scaled(boundary, NEEDED_REACH);
        PixelBox there = wanted.intersect(box).orElseThrow();
        int valid = there.width() * there.height();
        BitSet blanks = layout.blanks(this);
        for (int y = there.y(); y < there.endY() && !blanks.isEmpty(); y++) {
            valid -= blanks.get(box.index(there.x(), y), box.index(there.x(), y) + there.width())
                    .cardinality();
        }
        int own = boundary.pixels();
        if (valid == own) {
            throw new VirialException("The method " + method + " needs the map around the cloud, and there is no valid"
                    + " pixel outside the boundary. Use a larger map, or the method clip.");
        }
        double coverage = (double) (valid - own) / (double) (wanted.pixels() - own);
        if (coverage < NEEDED_COVERAGE || !background.omission().isEmpty()) {
            caveats.add(new Caveat(
                    Caveat.Kind.LITTLE_SURROUNDINGS,
                    "The map covers " + (coverage < NEEDED_COVERAGE ? "only " : "") + Text.percent(coverage)
                            + " of the cloud's surroundings out to " + Text.number(NEEDED_REACH)
                            + " times its extent, so the envelope is poorly known." + background.omission()
                            + " Use a larger map, or compare with the method edge."));
        }
    }

    Decomposition result(Map2D.PixelFunction cloud) {
        return Decomposition.unchecked(column, given, cloud).withCaveats(caveats);
    }

    /** The same with a background, anchored at a constant. */
    Decomposition result(Map2D.PixelFunction cloud, Background background, double constant) {
        Grid whole = column.grid();
        return result(cloud).withBackgroundFrom(() -> background.toMap(whole, constant));
    }
}
