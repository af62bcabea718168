package org.virial.map;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.support.Heap;
import org.virial.support.Text;

/**
 * The pixels that belong to a cloud, in one part or several. It is never empty and knows no map's values.
 *
 * <p>A shape holds the pixels whose centres it holds; see {@link Shape}. Contours and dendrograms are in the package
 * {@code segment}. The boundary of a cloud in a cube is its footprint on the sky, and has its {@link #voxels()} too.
 */
public final class Boundary {
    /** A test of each pixel. */
    @FunctionalInterface
    public interface PixelTest {
        /** Whether a pixel of the whole map belongs. */
        boolean holds(int x, int y);
    }

    /** Something to do at each pixel. */
    @FunctionalInterface
    public interface PixelAction {
        /** Visits a pixel of the whole map. */
        void at(int x, int y);
    }

    private final String name;
    private final PixelBox frame;
    private final PixelBox box;
    private final BitSet inside;

    /** The same pixels as stretches of rows: for each, its first x, its y and its length. */
    private final int[] runs;

    private final @Nullable Voxels voxels;
    private final @Nullable VelocityRange range;

    private Boundary(
            String name,
            PixelBox frame,
            PixelBox box,
            BitSet inside,
            int[] runs,
            @Nullable Voxels voxels,
            @Nullable VelocityRange range) {
        this.range = range;
        this.runs = runs;
        this.voxels = voxels;
        this.name = name;
        this.frame = frame;
        this.box = box;
        this.inside = inside;
    }

    /** The pixels of a grid that pass a test. */
    public static Boundary where(Grid grid, PixelTest test) {
        return where(grid, grid.box(), test);
    }

    /** The pixels that pass a test, among those of the grid that lie in {@code search}. */
    public static Boundary where(Grid grid, PixelBox search, PixelTest test) {
        return collect(grid.box(), search.intersect(grid.box()).orElseThrow(() -> offMap(grid)), test)
                .orElseThrow(() -> new VirialException("The boundary is empty: it holds no pixel centre of the "
                        + grid.box() + ". Give a larger shape, or a mask with a value above zero."));
    }

    /** The pixels that are true in a row-major mask of the grid. */
    public static Boundary mask(Grid grid, boolean[] mask) {
        if (mask.length != grid.box().pixels()) {
            throw new VirialException("The mask has " + mask.length + " values, but the grid has " + grid.box()
                    + ". Give one value for each pixel.");
        }
        return where(grid, (x, y) -> mask[grid.box().index(x, y)]);
    }

    /** The pixels of a grid whose centres a shape holds. */
    public static Boundary of(Grid grid, Shape shape) {
        return where(grid, shape.bounds(), shape::contains);
    }

    private static VirialException offMap(Grid grid) {
        return new VirialException("The boundary is off the map of " + grid.box() + ". Check its coordinates.");
    }

    private static Optional<Boundary> collect(PixelBox frame, PixelBox search, PixelTest test) {
        Heap.length(() -> "A boundary of " + search, search.pixels(), 0);
        int[] runs = new int[48];
        int size = 0;
        int firstX = Integer.MAX_VALUE;
        int lastX = Integer.MIN_VALUE;
        for (int y = search.y(); y < search.endY(); y++) {
            for (int x = search.x(), end = search.endX(); x < end; x++) {
                int start = x;
                while (x < end && test.holds(x, y)) {
                    x++;
                }
                if (x > start) {
                    runs = size < runs.length ? runs : Arrays.copyOf(runs, 2 * size);
                    runs[size++] = start;
                    runs[size++] = y;
                    runs[size++] = x - start;
                    firstX = Math.min(firstX, start);
                    lastX = Math.max(lastX, x - 1);
                }
            }
        }
        if (size == 0) {
            return Optional.empty();
        }
        PixelBox box = PixelBox.spanning(firstX, runs[1], lastX, runs[size - 2]);
        BitSet inside = new BitSet((int) box.pixels());
        for (int run = 0; run < size; run += 3) {
            int start = box.index(runs[run], runs[run + 1]);
            inside.set(start, start + runs[run + 2]);
        }
        return Optional.of(new Boundary("cloud", frame, box, inside, Arrays.copyOf(runs, size), null, null));
    }

    /** The same pixels under another name, which results carry. */
    public Boundary named(String newName) {
        return new Boundary(newName, frame, box, inside, runs, voxels, range);
    }

    /** This footprint, for the cloud whose line is the one that these voxels lie in. They may lie on another grid, that of their cube. */
    public Boundary withVoxels(Voxels own) {
        return new Boundary(name, frame, box, inside, runs, own, null);
    }

    /**
     * These pixels, for the cloud whose line is all of a cube's emission within a range. That takes the place of the
     * observation's own range, and of any voxels. It has no effect where the line is given as maps.
     */
    public Boundary withVelocityRange(VelocityRange own) {
        return new Boundary(name, frame, box, inside, runs, null, own);
    }

    /** The cloud's own velocity range, if it has one. A union has none. */
    public Optional<VelocityRange> velocityRange() {
        return Optional.ofNullable(range);
    }

    /** The cloud's voxels, if it was chosen in a cube. A union has none. */
    public Optional<Voxels> voxels() {
        return Optional.ofNullable(voxels);
    }

    /** The pixels in either boundary, as one cloud with this one's name. */
    public Boundary union(Boundary other) {
        other.requireFrame(frame);
        return plus(other.box, other::contains);
    }

    /** This boundary with the pixels of a box added that pass a test. */
    public Boundary plus(PixelBox search, PixelTest test) {
        return collect(
                        frame,
                        box.union(search),
                        (x, y) -> contains(x, y) || (search.contains(x, y) && frame.contains(x, y) && test.holds(x, y)))
                .orElseThrow()
                .named(name);
    }

    /** The name; "cloud" until another is given. */
    public String name() {
        return name;
    }

    /** The box of the map on which this boundary was drawn. */
    public PixelBox frame() {
        return frame;
    }

    /**
     * Checks that this boundary was drawn on a map of the given pixels.
     *
     * @throws VirialException if it was not
     */
    public void requireFrame(PixelBox mapBox) {
        if (!frame.equals(mapBox)) {
            throw new VirialException("The grids differ: the boundary " + Text.quote(name) + " was drawn on " + frame
                    + ", and the map has " + mapBox + ". Draw the boundary on the map's own grid.");
        }
    }

    /** The smallest box that holds every pixel. */
    public PixelBox box() {
        return box;
    }

    /** The number of pixels. */
    public int pixels() {
        return inside.cardinality();
    }

    /** The radius in pc of the circle with this boundary's area, for the pixels of a grid. */
    public double radius(Grid grid) {
        return Math.sqrt(pixels() * grid.pixelArea() / Math.PI);
    }

    /** Whether a pixel belongs. */
    public boolean contains(int x, int y) {
        return box.contains(x, y) && inside.get(box.index(x, y));
    }

    /** Visits every pixel, in row-major order. */
    public void forEach(PixelAction action) {
        for (int run = 0; run < runs.length; run += 3) {
            for (int x = runs[run], y = runs[run + 1], end = x + runs[run + 2]; x < end; x++) {
                action.at(x, y);
            }
        }
    }

    /** Whether a pixel belongs, and one of its four neighbours does not. */
    public boolean isOnRim(int x, int y) {
        return contains(x, y)
                && !(contains(x - 1, y) && contains(x + 1, y) && contains(x, y - 1) && contains(x, y + 1));
    }

    /** A row-major mask over a box. */
    public boolean[] toMask(PixelBox over) {
        boolean[] mask = new boolean[Heap.length(() -> "A mask of " + over, over.pixels(), 1)];
        for (int run = 0; run < runs.length; run += 3) {
            int y = runs[run + 1];
            int first = Math.max(runs[run], over.x());
            int end = Math.min(runs[run] + runs[run + 2], over.endX());
            if (first < end && over.contains(first, y)) {
                Arrays.fill(mask, over.index(first, y), over.index(end, y), true);
            }
        }
        return mask;
    }

    /** A map's values at this boundary's pixels, in row-major order. */
    public double[] valuesOf(Map2D map) {
        double[] values = new double[pixels()];
        for (int run = 0, next = 0; run < runs.length; next += runs[run + 2], run += 3) {
            map.copyRun(runs[run], runs[run + 1], runs[run + 2], values, next);
        }
        return values;
    }

    /** Whether another boundary has the same name and the same pixels of a map of the same size. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Boundary that
                && name.equals(that.name)
                && frame.equals(that.frame)
                && box.equals(that.box)
                && inside.equals(that.inside)
                && Objects.equals(voxels, that.voxels)
                && Objects.equals(range, that.range);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, box, inside);
    }

    @Override
    public String toString() {
        return "Boundary " + Text.quote(name) + ": " + pixels() + " of the " + box
                + (voxels == null ? "" : ", with " + voxels.count() + " voxels")
                + (range == null ? "" : ", from " + range);
    }
}
