package org.virial.decompose;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Blanks;
import org.virial.envelope.Cutout;
import org.virial.envelope.CutoutGeometry;
import org.virial.envelope.Holes;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.support.Failures;

/** A built-in method that keeps the geometry of one cloud. Any other cloud, or a column with other blanks or holes, is separated afresh. */
final class PreparedDecomposer implements Decomposer {
    /** Gaps cannot matter if they lie within this share of the cloud's radius from its rim, and move under this share of its mass. */
    private static final double SHALLOW = 0.1;

    private static final double SLIGHT = 5e-4;

    private final Decomposer method;
    private final Function<Cutout, Decomposition> split;
    private final Boundary boundary;
    private final Grid grid;
    private final BitSet blanks;
    private final CutoutGeometry geometry;
    private final List<Caveat> caveats = new ArrayList<>();

    /** Whether all copies take the outline of the column itself, since it cannot matter which gaps noise would fill. */
    private final boolean keepsOutline;

    PreparedDecomposer(Decomposer method, Function<Cutout, Decomposition> split, Map2D column, Boundary boundary) {
        this.method = method;
        this.split = split;
        this.boundary = boundary;
        Map2D filled = around(Blanks.fill(column, boundary, new ArrayList<>()), boundary);
        grid = filled.grid();
        blanks = Blanks.of(filled);
        geometry = new CutoutGeometry(filled, Holes.fill(filled, boundary, caveats), true);
        keepsOutline = Holes.allFilledNearRim(boundary, SHALLOW * Math.sqrt(boundary.pixels() / Math.PI))
                .filter(closed -> closed.equals(boundary) || differsSlightly(filled, closed))
                .isPresent();
    }

    private Map2D around(Map2D column, Boundary cloud) {
        return column.crop(
                method.surroundings(cloud).intersect(column.grid().box()).orElseThrow());
    }

    /** Compares the cloud with none of its gaps filled, and with all. */
    private boolean differsSlightly(Map2D column, Boundary closed) {
        try {
            double[] open = cloudWithin(column, boundary);
            double[] filled = cloudWithin(column, closed);
            double moved = 0;
            double mass = 0;
            for (int i = 0; i < open.length; i++) {
                moved += Math.abs(open[i] - filled[i]);
                mass += open[i];
            }
            return moved < SLIGHT * mass;
        } catch (VirialException refusedEitherWay) {
            Failures.ofTheCloud(refusedEitherWay);
            return false;
        }
    }

    private double[] cloudWithin(Map2D column, Boundary outline) {
        Cutout cutout = new Cutout(column, boundary, (filled, none) -> new CutoutGeometry(filled, outline, false));
        return boundary.valuesOf(split.apply(cutout).cloud());
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary given) {
        return split.apply(
                new Cutout(column, given, (filled, found) -> geometryOf(around(filled, given), given, found)));
    }

    private CutoutGeometry geometryOf(Map2D column, Boundary given, List<Caveat> found) {
        if (!given.equals(boundary)
                || !column.grid().equals(grid)
                || !Blanks.of(column).equals(blanks)) {
            return CutoutGeometry.of(column, given, found);
        }
        if (keepsOutline) {
            found.addAll(caveats);
            return geometry;
        }
        Boundary outline = Holes.fill(column, given, found);
        return outline.equals(geometry.boundary) ? geometry : new CutoutGeometry(column, outline, false);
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

    @Override
    public Removal removes() {
        return method.removes();
    }
}
