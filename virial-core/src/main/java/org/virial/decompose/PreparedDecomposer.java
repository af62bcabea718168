package org.virial.decompose;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** A built-in method that keeps the layout of one cloud. Any other cloud, or a column with other blanks, is separated afresh. */
final class PreparedDecomposer implements Decomposer {
    private final Decomposer method;
    private final Function<Field, Decomposition> split;
    private final Boundary boundary;
    private final Grid grid;
    private final BitSet blanks;
    private final Layout layout;
    private final Queue<Scratch> idle = new ConcurrentLinkedQueue<>();

    PreparedDecomposer(Decomposer method, Function<Field, Decomposition> split, Map2D column, Boundary boundary) {
        this.method = method;
        this.split = split;
        this.boundary = boundary;
        Map2D filled = Blanks.fill(column, boundary, new ArrayList<>());
        grid = filled.grid();
        blanks = blanksOf(filled);
        layout = new Layout(filled, boundary, true);
    }

    private static BitSet blanksOf(Map2D column) {
        BitSet blanks = new BitSet();
        double[] row = new double[column.grid().width()];
        for (int y = 0; y < column.grid().height(); y++) {
            column.copyRow(column.grid().box().y() + y, row, 0);
            mark(row, blanks, y * row.length);
        }
        return blanks;
    }

    private static void mark(double[] row, BitSet blanks, int start) {
        for (int x = 0; x < row.length; x++) {
            if (!Double.isFinite(row[x])) {
                blanks.set(start + x);
            }
        }
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary given) {
        Scratch scratch = Objects.requireNonNullElseGet(idle.poll(), () -> new Scratch(true));
        Decomposition parts = split.apply(new Field(column, given, filled -> layoutOf(filled, given), scratch));
        scratch.reset();
        idle.add(scratch);
        return parts;
    }

    private Layout layoutOf(Map2D column, Boundary given) {
        return given.equals(boundary)
                        && column.grid().equals(grid)
                        && blanksOf(column).equals(blanks)
                ? layout
                : new Layout(column, given, false);
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary given) {
        return method.forCopiesOf(column, given);
    }

    @Override
    public String name() {
        return method.name();
    }

    @Override
    public String description() {
        return method.description();
    }

    @Override
    public PixelBox surroundings(Boundary given) {
        return method.surroundings(given);
    }

    @Override
    public String toString() {
        return method.toString();
    }
}
