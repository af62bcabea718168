package org.virial.map;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.support.Heap;

/** The voxels of a cube that belong to a cloud. They are never empty, and know no cube's values. Channels count from 0. */
public final class Voxels {
    /** Something to do at each voxel. */
    @FunctionalInterface
    public interface Action {
        /** Visits a voxel of the whole cube. */
        void at(int x, int y, int channel);
    }

    private final PixelBox frame;
    private final PixelBox box;
    private final int first;
    private final int last;
    private final BitSet inside;

    private final List<Voxels> others;

    private Voxels(PixelBox frame, PixelBox box, int first, int last, BitSet inside, List<Voxels> others) {
        this.others = others;
        this.frame = frame;
        this.box = box;
        this.first = first;
        this.last = last;
        this.inside = inside;
    }

    /**
     * The voxels that a scan visits.
     *
     * @param frame the cube's pixels
     * @param scan is run twice, and must visit the same voxels each time
     */
    public static Voxels of(PixelBox frame, Consumer<Action> scan) {
        int[] low = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
        int[] high = {Integer.MIN_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE};
        scan.accept((x, y, channel) -> {
            low[0] = Math.min(low[0], x);
            low[1] = Math.min(low[1], y);
            low[2] = Math.min(low[2], channel);
            high[0] = Math.max(high[0], x);
            high[1] = Math.max(high[1], y);
            high[2] = Math.max(high[2], channel);
        });
        if (high[2] < low[2] || low[2] < 0 || !frame.contains(PixelBox.spanning(low[0], low[1], high[0], high[1]))) {
            throw new VirialException(
                    "The voxels are none, or lie outside the cube of " + frame + ". Give some within it.");
        }
        PixelBox box = PixelBox.spanning(low[0], low[1], high[0], high[1]);
        int depth = high[2] - low[2] + 1;
        BitSet inside = new BitSet(Heap.length(() -> "The voxels of " + box, box.pixels() * depth, 0));
        scan.accept((x, y, channel) -> inside.set(box.index(x, y) * depth + channel - low[2]));
        return new Voxels(frame, box, low[2], high[2], inside, List.of());
    }

    /** These voxels as one cloud among several of their cube. They then know the {@link #others} with which they share a column map. */
    public Voxels among(List<Voxels> clouds) {
        return new Voxels(
                frame,
                box,
                first,
                last,
                inside,
                clouds.stream().filter(this::isBehindOrBefore).toList());
    }

    private boolean isBehindOrBefore(Voxels other) {
        return (other.last < first || other.first > last)
                && box.intersect(other.box)
                        .filter(both -> IntStream.range(0, (int) both.pixels()).anyMatch(i -> {
                            int x = both.x() + i % both.width();
                            int y = both.y() + i / both.width();
                            return covers(x, y) && other.covers(x, y);
                        }))
                        .isPresent();
    }

    /** The clouds that lie on the same lines of sight, in other channels. They play no part in equality. */
    public List<Voxels> others() {
        return others;
    }

    /** The pixels of the cube in which they were chosen. */
    public PixelBox frame() {
        return frame;
    }

    /** The smallest box of that cube that holds them. */
    public PixelBox box() {
        return box;
    }

    /** The first channel that has one. */
    public int firstChannel() {
        return first;
    }

    /** The last channel that has one. */
    public int lastChannel() {
        return last;
    }

    /** Their number. */
    public int count() {
        return inside.cardinality();
    }

    /** Whether a voxel belongs. */
    public boolean contains(int x, int y, int channel) {
        return channel >= first
                && channel <= last
                && box.contains(x, y)
                && inside.get(box.index(x, y) * (last - first + 1) + channel - first);
    }

    /** Whether any voxel of a pixel belongs. */
    public boolean covers(int x, int y) {
        int depth = last - first + 1;
        int next = box.contains(x, y) ? inside.nextSetBit(box.index(x, y) * depth) : -1;
        return next >= 0 && next / depth == box.index(x, y);
    }

    /** Visits every voxel: the pixels in row-major order, and the channels of each rising. */
    public void forEach(Action action) {
        int depth = last - first + 1;
        for (int i = inside.nextSetBit(0); i >= 0; i = inside.nextSetBit(i + 1)) {
            action.at(box.x() + i / depth % box.width(), box.y() + i / depth / box.width(), first + i % depth);
        }
    }

    /** The cloud as a boundary on the cube's own grid: its footprint on the sky, which keeps these voxels. */
    public Boundary footprint(Grid grid) {
        if (!grid.box().equals(frame)) {
            throw new VirialException("The grids differ: the voxels were chosen in " + frame + ", and the map has "
                    + grid.box() + ". Put the cube on the map's grid.");
        }
        return Boundary.where(grid, box, this::covers).withVoxels(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Voxels that
                && frame.equals(that.frame)
                && box.equals(that.box)
                && first == that.first
                && last == that.last
                && inside.equals(that.inside);
    }

    @Override
    public int hashCode() {
        return Objects.hash(box, first, last);
    }

    @Override
    public String toString() {
        return "Voxels: " + count() + " in the " + box + ", channels " + first + " to " + last;
    }
}
