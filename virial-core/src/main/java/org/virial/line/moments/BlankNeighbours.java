package org.virial.line.moments;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.Voxels;
import org.virial.numeric.Neighbours;

/** Finds where a set of voxels borders on pixels at which the cube has no spectrum. */
final class BlankNeighbours {
    /** A masked cube is blank around every cloud. There, only a rim above this fraction of the cloud's peak is a cut. */
    private static final double BRIGHT_RIM = 0.5;

    private BlankNeighbours() {}

    /** @param around the pixels that may be read */
    static Optional<LineDefects.MissingSpectra> of(
            PreparedCube cube, Boundary boundary, Voxels voxels, VoxelSums sums, PixelBox around) {
        PixelBox box = boundary.box().grow(1, 1).intersect(around).orElseThrow();
        boolean[] blank = withoutSpectra(cube.spectra, box, voxels);
        if (IntStream.range(0, blank.length).noneMatch(i -> blank[i])) {
            return Optional.empty();
        }
        double least = cube.faults().sample().masked
                ? Math.max(BRIGHT_RIM * sums.peak().orElse(0), 2 * sums.lowest())
                : 0;
        boolean[] cloud = boundary.toMask(box);
        boolean[] inside = cloud.clone();
        IntStream.range(0, blank.length).filter(i -> blank[i]).forEach(i -> cloud[i] = false);
        BitSet holes = Neighbours.enclosed(cloud, box.width());
        IntPredicate bordersOnCloud = pixel -> IntStream.range(0, 4)
                .map(side -> Neighbours.of(pixel, side, box.width(), box.height()))
                .anyMatch(next -> next >= 0
                        && cloud[next]
                        && sums.peak(boundary.box().index(box.x() + next % box.width(), box.y() + next / box.width()))
                                > least);
        int[] cuts = IntStream.range(0, blank.length)
                .filter(i -> blank[i])
                .filter(bordersOnCloud)
                .toArray();
        if (Arrays.stream(cuts).anyMatch(pixel -> !holes.get(pixel))) {
            return Optional.of(LineDefects.MissingSpectra.AT_THE_RIM);
        }
        // The decomposer reports the holes of a column map, and interpolates blanks that the boundary holds.
        boolean reported = !cube.givesColumn
                || Arrays.stream(cuts)
                        .allMatch(pixel -> inside[pixel]
                                && Double.isNaN(sums.integral(boundary.box()
                                        .index(box.x() + pixel % box.width(), box.y() + pixel / box.width()))));
        return reported ? Optional.empty() : Optional.of(LineDefects.MissingSpectra.IN_A_HOLE);
    }

    /** The pixels that are blank or zero in all of the cloud's channels. One channel clears most clouds. */
    private static boolean[] withoutSpectra(Spectra spectra, PixelBox box, Voxels voxels) {
        boolean[] blank = new boolean[(int) box.pixels()];
        Arrays.fill(blank, true);
        Spectra.VoxelAction clear = (x, y, channel, value) -> blank[box.index(x, y)] &= value == 0;
        int middle = (voxels.firstChannel() + voxels.lastChannel()) / 2;
        spectra.forEachAbove(Double.NEGATIVE_INFINITY, box, middle, middle, clear);
        if (IntStream.range(0, blank.length).anyMatch(i -> blank[i])) {
            spectra.forEachAbove(
                    Double.NEGATIVE_INFINITY,
                    box,
                    Math.max(0, voxels.firstChannel() - 1),
                    Math.min(spectra.channels() - 1, voxels.lastChannel() + 1),
                    clear);
        }
        return blank;
    }
}
