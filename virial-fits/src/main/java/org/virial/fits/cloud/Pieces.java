package org.virial.fits.cloud;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.virial.internal.Neighbours;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;

/** The connected pieces of a mask's clouds: 4-connected on a map, and 6-connected in a cube. */
public final class Pieces {
    private Pieces() {}

    /** A mask with one label may be meant as one cloud for each of its pieces, so its user is told of them. */
    static Optional<String> note(ReadClouds mask) {
        int pieces = mask.entries().size() > 1
                ? 1
                : mask.entries()
                        .get(0)
                        .boundary()
                        .map(cloud -> cellsOf(cloud).size())
                        .orElse(1);
        return Optional.of(
                        mask.label() + ": its one label has " + pieces
                                + " separate pieces, which were measured together as one cloud. To measure them apart, add --separate-pieces, or in Java Study.Builder.separatePieces.")
                .filter(text -> pieces > 1);
    }

    /** The clouds with each piece as one. Those of the label 3 are called 3.1, 3.2 and so on, in the order of the file. */
    public static ReadClouds apart(ReadClouds mask, Observation observation) {
        List<ReadClouds.Entry> entries = new ArrayList<>();
        for (ReadClouds.Entry entry : mask.entries()) {
            List<int[]> pieces = entry.boundary().map(Pieces::cellsOf).orElse(List.of());
            if (pieces.size() < 2) {
                entries.add(entry);
                continue;
            }
            for (int i = 0; i < pieces.size(); i++) {
                entries.add(piece(
                        entry.name() + "." + (i + 1), entry.boundary().orElseThrow(), pieces.get(i), observation));
            }
        }
        return new ReadClouds(
                mask.label(),
                mask.file(),
                entries,
                mask.notes().stream()
                        .filter(Predicate.not(note(mask).orElse("")::equals))
                        .toList());
    }

    private static ReadClouds.Entry piece(String name, Boundary cloud, int[] cells, Observation observation) {
        PixelBox box = boxOf(cloud);
        int plane = (int) box.pixels();
        Voxels own = Voxels.of(
                cloud.voxels().map(Voxels::frame).orElse(cloud.frame()),
                action -> Arrays.stream(cells)
                        .forEach(cell -> action.at(
                                box.x() + cell % box.width(),
                                box.y() + cell % plane / box.width(),
                                cloud.voxels().map(Voxels::firstChannel).orElse(0) + cell / plane)));
        return cloud.voxels().isPresent()
                ? VoxelMaskReader.entry(name, own, observation)
                : ReadClouds.Entry.of(Boundary.where(observation.grid(), own.box(), own::covers)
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
