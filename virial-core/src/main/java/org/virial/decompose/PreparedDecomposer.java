package org.virial.decompose;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Heap;
import org.virial.internal.Parallel;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** A built-in method that keeps the layout of one cloud. Any other cloud, or a column with other blanks or holes, is separated afresh. */
final class PreparedDecomposer implements Decomposer {
    /** Gaps cannot matter if they lie within this share of the cloud's radius from its rim, and move under this share of its mass. */
    private static final double SHALLOW = 0.1;

    private static final double SLIGHT = 5e-4;
    private static final int SCRATCH_BYTES_PER_PIXEL = 56;
    private final Decomposer method;
    private final Function<Field, Decomposition> split;
    private final Boundary boundary;
    private final Grid grid;
    private final BitSet blanks;
    private final Layout layout;
    private final List<Caveat> caveats = new ArrayList<>();

    /** Whether all copies take the outline of the column itself, since it cannot matter which gaps noise would fill. */
    private final boolean keepsOutline;

    private final Queue<Scratch> idle = new ConcurrentLinkedQueue<>();

    PreparedDecomposer(Decomposer method, Function<Field, Decomposition> split, Map2D column, Boundary boundary) {
        this.method = method;
        this.split = split;
        this.boundary = boundary;
        Map2D filled = Blanks.fill(column, boundary, new ArrayList<>());
        grid = filled.grid();
        blanks = Blanks.of(filled);
        layout = new Layout(filled, Holes.fill(filled, boundary, caveats), true);
        keepsOutline = Holes.allFilledNearRim(boundary, SHALLOW * Math.sqrt(boundary.pixels() / Math.PI))
                .filter(closed -> closed.equals(boundary) || differsSlightly(filled, closed))
                .isPresent();
    }

    /** Compares the cloud with none of its gaps filled, and with all. */
    private boolean differsSlightly(Map2D column, Boundary closed) {
        try {
            Parallel.Both<double[], double[]> clouds =
                    Parallel.both(true, () -> cloudWithin(column, boundary), () -> cloudWithin(column, closed));
            double moved = 0;
            double mass = 0;
            for (int i = 0; i < clouds.first().length; i++) {
                moved += Math.abs(clouds.first()[i] - clouds.second()[i]);
                mass += clouds.first()[i];
            }
            return moved < SLIGHT * mass;
        } catch (VirialException refusedEitherWay) {
            return false;
        }
    }

    private double[] cloudWithin(Map2D column, Boundary outline) {
        Field field =
                new Field(column, boundary, (filled, none) -> new Layout(filled, outline, false), new Scratch(false));
        return boundary.valuesOf(split.apply(field).cloud());
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary given) {
        Scratch scratch = Objects.requireNonNullElseGet(
                idle.poll(),
                () -> new Scratch(Heap.isAmple((double) SCRATCH_BYTES_PER_PIXEL
                        * (double) grid.box().pixels()
                        * Runtime.getRuntime().availableProcessors())));
        Decomposition parts =
                split.apply(new Field(column, given, (filled, found) -> layoutOf(filled, given, found), scratch));
        scratch.reset();
        idle.add(scratch);
        return parts;
    }

    private Layout layoutOf(Map2D column, Boundary given, List<Caveat> found) {
        if (!given.equals(boundary)
                || !column.grid().equals(grid)
                || !Blanks.of(column).equals(blanks)) {
            return Layout.of(column, given, found);
        }
        if (keepsOutline) {
            found.addAll(caveats);
            return layout;
        }
        Boundary outline = Holes.fill(column, given, found);
        return outline.equals(layout.boundary) ? layout : new Layout(column, outline, false);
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
