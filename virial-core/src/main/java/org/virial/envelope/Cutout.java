package org.virial.envelope;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.support.Heap;
import org.virial.support.Parallel;
import org.virial.support.Text;

/** One cloud and the column around it, as every built-in decomposer starts from them. No step changes it. */
public final class Cutout {
    /** A relative difference below this is a rounding error. */
    public static final double ROUNDING = 1e-12;

    /** With little map around a cloud, too much is subtracted, and α may be too high by this factor. */
    public static final double POORLY_KNOWN = 1.4;

    private static final int BYTES_PER_PIXEL = 96;

    private static final int PIXELS_FOR_THREADS = 200_000;
    /** The envelope is measured well if data surround the cloud to this many times its extent. */
    private static final double NEEDED_REACH = 2.5;

    private static final double NEEDED_COVERAGE = 0.85;

    /** The column as it was given, in M☉ pc⁻², with the blanks inside the boundary interpolated. */
    public final Map2D column;
    /** The boundary as it was given, which may have holes. */
    public final Boundary given;

    public final CutoutGeometry geometry;
    /** The outline within which the cloud is separated: the given boundary with its holes filled. */
    public final Boundary boundary;
    /** The part of the column's grid that has data. */
    public final Grid grid;

    public final PixelBox box;
    /** The column over that part, with blank holes interpolated too. */
    public final Map2D data;
    /** The doubts about blanks and holes. */
    public final List<Caveat> caveats;

    public Cutout(Map2D map, Boundary given) {
        this(map, given, map.grid().box());
    }

    /** Uses only the surroundings that a method asks for, so that a whole map gives what an analysis's cut-out of it gives. */
    public Cutout(Map2D map, Boundary given, PixelBox surroundings) {
        this(
                map,
                given,
                (column, caveats) -> CutoutGeometry.of(
                        column.crop(surroundings.intersect(column.grid().box()).orElseThrow()), given, caveats));
    }

    /** @param geometryOf takes the column once it has no blank inside the boundary, and the caveats to add to */
    public Cutout(Map2D map, Boundary given, BiFunction<Map2D, List<Caveat>, CutoutGeometry> geometryOf) {
        this.given = given;
        Heap.require(
                () -> "Separating a cloud from " + map.grid().box(),
                (double) BYTES_PER_PIXEL * (double) map.grid().box().pixels());
        List<Caveat> found = new ArrayList<>();
        column = Blanks.fill(map, given, found);
        geometry = geometryOf.apply(column, found);
        caveats = List.copyOf(found);
        boundary = geometry.boundary;
        grid = geometry.grid;
        box = grid.box();
        data = boundary.pixels() == given.pixels() ? column.crop(box) : Blanks.interpolate(column.crop(box), boundary);
    }

    /** The boundary's box, magnified about its centre. A thin or tiny cloud counts as wider than it is. */
    public static PixelBox scaled(Boundary boundary, double factor) {
        PixelBox own = boundary.box();
        double least = Math.max(2, Math.sqrt(boundary.pixels() / Math.PI));
        return own.grow((int) Math.ceil((factor - 1) * Math.max(least, own.width() / 2.0)), (int)
                Math.ceil((factor - 1) * Math.max(least, own.height() / 2.0)));
    }

    /** A value less its envelope. On a flat map only rounding errors are left, and they are no cloud. */
    public static double excess(double value, double envelope) {
        return value - envelope <= ROUNDING * Math.abs(value) ? 0 : value - envelope;
    }

    /** The part of a row-major array over a box. */
    public static double[] crop(double[] source, PixelBox box, PixelBox part) {
        double[] cropped = new double[part.width() * part.height()];
        for (int row = 0; row < part.height(); row++) {
            System.arraycopy(source, box.index(part.x(), part.y() + row), cropped, row * part.width(), part.width());
        }
        return cropped;
    }

    /**
     * The caveat for a map that ends, or is blank, close to the cloud.
     *
     * @throws VirialException if no pixel outside the boundary has data
     */
    public Optional<Caveat> checkSurroundings(String method, Background background) {
        PixelBox wanted = scaled(boundary, NEEDED_REACH);
        PixelBox there = wanted.intersect(box).orElseThrow();
        int valid = there.width() * there.height();
        BitSet blanks = geometry.blanks;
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
        if (coverage >= NEEDED_COVERAGE && background.omission().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Caveat(
                        Caveat.Kind.UNCERTAIN_ENVELOPE,
                        "The map covers " + (coverage < NEEDED_COVERAGE ? "only " : "") + Text.percent(coverage)
                                + " of the cloud's surroundings out to " + Text.number(NEEDED_REACH)
                                + " times its extent, so the envelope is poorly known." + background.omission()
                                + " Use a larger map, or compare with the method edge.")
                .orAlphaTimes(1 / POORLY_KNOWN));
    }

    /** The threads that steps over this cut-out may use. A small one is done before a second thread has started. */
    public int threads() {
        return box.pixels() < PIXELS_FOR_THREADS ? 1 : Parallel.availableThreads();
    }
}
