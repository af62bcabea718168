package org.virial.segment;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;

/** A leaf or a branch of a dendrogram. A branch holds its own pixels and those of everything above it. */
public final class Structure {
    private final int id;
    private final int parentId;
    private final boolean leaf;
    private final int peak;
    private final Grid grid;
    private final boolean inCube;
    private final int[] treePixels;
    private final int start;
    private final int count;

    Structure(
            int id,
            int parentId,
            boolean leaf,
            int peak,
            Grid grid,
            boolean inCube,
            int[] treePixels,
            int start,
            int count) {
        this.inCube = inCube;
        this.id = id;
        this.parentId = parentId;
        this.leaf = leaf;
        this.peak = peak;
        this.grid = grid;
        this.treePixels = treePixels;
        this.start = start;
        this.count = count;
    }

    /** The id, from 1, so that it can label a mask. It is astrodendro's {@code idx} plus 1. */
    public int id() {
        return id;
    }

    /** The id of the branch that holds this structure, unless it belongs to the trunk. */
    public OptionalInt parentId() {
        return parentId == 0 ? OptionalInt.empty() : OptionalInt.of(parentId);
    }

    /** Whether it holds no other structure. */
    public boolean isLeaf() {
        return leaf;
    }

    /** Its highest pixel. */
    public Pixel peak() {
        return new Pixel(grid.box().x() + peak % grid.width(), grid.box().y() + peak / grid.width() % grid.height());
    }

    /** The channel of its highest voxel, from 0, if it lies in a cube. */
    public OptionalInt peakChannel() {
        return inCube ? OptionalInt.of((int) (peak / grid.box().pixels())) : OptionalInt.empty();
    }

    /** The number of its pixels, or in a cube of its voxels. */
    public int pixels() {
        return count;
    }

    /** Its voxels, if it lies in a cube. */
    public Optional<Voxels> voxels() {
        return !inCube ? Optional.empty() : Optional.of(Labels.voxelsOf(grid.box(), treePixels, start, start + count));
    }

    /** Its pixels as a boundary, named by the id. In a cube, that is its footprint with its voxels. */
    public Boundary boundary() {
        return voxels().map(voxels -> voxels.footprint(grid))
                .orElseGet(this::pixelsOfMap)
                .named(Integer.toString(id));
    }

    private Boundary pixelsOfMap() {
        int width = grid.width();
        int firstX = width;
        int lastX = 0;
        int first = Integer.MAX_VALUE;
        int last = 0;
        for (int i = start; i < start + count; i++) {
            int x = treePixels[i] % width;
            firstX = Math.min(firstX, x);
            lastX = Math.max(lastX, x);
            first = Math.min(first, treePixels[i]);
            last = Math.max(last, treePixels[i]);
        }
        PixelBox map = grid.box();
        PixelBox box =
                PixelBox.spanning(map.x() + firstX, map.y() + first / width, map.x() + lastX, map.y() + last / width);
        boolean[] inside = new boolean[(int) box.pixels()];
        int across = box.width();
        int corner = first / width * across + firstX;
        for (int i = start; i < start + count; i++) {
            inside[treePixels[i] - treePixels[i] / width * (width - across) - corner] = true;
        }
        return Boundary.where(grid, box, (x, y) -> inside[box.index(x, y)]);
    }

    @Override
    public String toString() {
        return (leaf ? "Leaf " : "Branch ") + id + (parentId == 0 ? "" : " in branch " + parentId) + ": " + count
                + (inCube ? " voxels" : " pixels") + ", peak at " + peak();
    }

    /** Whether another structure has the same place in its dendrogram, and the same pixels. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Structure that
                && id == that.id
                && parentId == that.parentId
                && leaf == that.leaf
                && peak == that.peak
                && inCube == that.inCube
                && grid.equals(that.grid)
                && Arrays.equals(
                        treePixels, start, start + count, that.treePixels, that.start, that.start + that.count);
    }

    @Override
    public int hashCode() {
        return Objects.hash(id, peak, count);
    }
}
