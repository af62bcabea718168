package org.virial.fits.cloud;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.virial.fits.grid.InputMap;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.numeric.Neighbours;

/** The connected pieces of a mask's clouds: 4-connected on a map, and 6-connected in a cube. */
final class Pieces {
    private Pieces() {}

    static List<CloudSet.Entry> of(CloudSet.Entry entry, Observation observation) {
        return named(
                entry,
                entry.boundary().map(Pieces::cellsOf).orElse(List.of()),
                (name, cells) -> piece(name, entry.boundary().orElseThrow(), cells, observation));
    }

    /** The pieces as a mask on another grid has them. Regridding could join two, or break one. */
    static List<CloudSet.Entry> onOwnGrid(CloudSet.Entry entry, InputMap mask, Grid target) {
        if (entry.boundary().isEmpty()) {
            return List.of(entry);
        }
        Boundary placed = entry.boundary().get();
        Grid grid = target.withBox(mask.plane().box());
        double label = Double.parseDouble(entry.name());
        double[] stored = mask.plane().read(grid.box());
        Boundary own = Boundary.where(
                grid,
                (x, y) -> mask.conversion().applyAsDouble(stored[grid.box().index(x, y)]) == label);
        return named(entry, cellsOf(own), (name, cells) -> {
            Voxels pixels = voxelsOf(own, cells);
            Boundary.PixelTest holds = (x, y) -> placed.contains(x, y)
                    && mask.registration()
                            .under(x, y)
                            .filter(under -> pixels.covers(under.x(), under.y()))
                            .isPresent();
            return RegionReader.holdsAny(placed.box(), holds)
                    ? CloudSet.Entry.of(
                            Boundary.where(target, placed.box(), holds).named(name))
                    : CloudSet.Entry.refused(
                            name,
                            "The piece holds no pixel centre of the column map: it is too small, or off the map.");
        });
    }

    /** The pieces are numbered in the order of the file. */
    private static List<CloudSet.Entry> named(
            CloudSet.Entry whole, List<int[]> pieces, BiFunction<String, int[], CloudSet.Entry> place) {
        return pieces.size() < 2
                ? List.of(whole)
                : IntStream.range(0, pieces.size())
                        .mapToObj(i -> place.apply(whole.name() + " piece " + (i + 1), pieces.get(i)))
                        .toList();
    }

    /** Those of a map lie in channel 0. */
    private static Voxels voxelsOf(Boundary cloud, int[] cells) {
        PixelBox box = boxOf(cloud);
        int plane = (int) box.pixels();
        int first = cloud.voxels().map(Voxels::firstChannel).orElse(0);
        return Voxels.of(
                cloud.voxels().map(Voxels::frame).orElse(cloud.frame()),
                action -> Arrays.stream(cells)
                        .forEach(cell -> action.at(
                                box.x() + cell % box.width(),
                                box.y() + cell % plane / box.width(),
                                first + cell / plane)));
    }

    private static CloudSet.Entry piece(String name, Boundary cloud, int[] cells, Observation observation) {
        Voxels own = voxelsOf(cloud, cells);
        return cloud.voxels().isPresent()
                ? VoxelMaskReader.entry(name, own, observation)
                : CloudSet.Entry.of(Boundary.where(observation.grid(), own.box(), own::covers)
                        .named(name));
    }

    private static PixelBox boxOf(Boundary cloud) {
        return cloud.voxels().map(Voxels::box).orElse(cloud.box());
    }

    /** The cells of each piece, numbered within the cloud's box as in a FITS file. */
    private static List<int[]> cellsOf(Boundary cloud) {
        PixelBox box = boxOf(cloud);
        int plane = (int) box.pixels();
        BitSet left = new BitSet();
        cloud.voxels()
                .ifPresentOrElse(
                        voxels -> voxels.forEach((x, y, channel) ->
                                left.set((channel - voxels.firstChannel()) * plane + box.index(x, y))),
                        () -> cloud.forEach((x, y) -> left.set(box.index(x, y))));
        List<int[]> pieces = new ArrayList<>();
        int[] queue = new int[left.cardinality()];
        for (int start = left.nextSetBit(0); start >= 0; start = left.nextSetBit(start)) {
            left.clear(start);
            queue[0] = start;
            int size = 1;
            for (int done = 0; done < size; done++) {
                for (int side = 0; side < 6; side++) {
                    int next = neighbour(queue[done], side, box);
                    if (next >= 0 && left.get(next)) {
                        left.clear(next);
                        queue[size++] = next;
                    }
                }
            }
            pieces.add(Arrays.copyOf(queue, size));
        }
        return pieces;
    }

    private static int neighbour(int cell, int side, PixelBox box) {
        int plane = (int) box.pixels();
        if (side >= 4) {
            return cell + (side == 4 ? -plane : plane);
        }
        int inPlane = Neighbours.of(cell % plane, side, box.width(), box.height());
        return inPlane < 0 ? -1 : cell - cell % plane + inPlane;
    }
}
