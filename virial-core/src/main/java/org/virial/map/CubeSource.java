package org.virial.map;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.internal.Channels;
import org.virial.unit.Unit;

/** The cube of an observation, and where to look in it. */
final class CubeSource {
    final Spectra spectra;

    /** The channels that were asked for, if any were. */
    final Optional<Channels> range;

    /** Whether the line gives the column too. */
    final boolean givesColumn;

    private @Nullable Map2D everything;

    CubeSource(Spectra spectra, double @Nullable [] velocities, boolean givesColumn) {
        this.spectra = spectra;
        this.givesColumn = givesColumn;
        range = Optional.ofNullable(velocities)
                .map(ends -> Channels.between(spectra.channels(), spectra::velocity, ends[0], ends[1]));
    }

    /** The line of one cloud. Its column, in a linear unit over the boundary's box, is blank if the line is to give it. */
    CubeLine lineOf(Boundary boundary, Map2D column) {
        return boundary.voxels()
                .<CubeLine>map(voxels -> new VoxelLine(spectra, boundary, voxels, column.grid()))
                .orElseGet(() -> new CloudLine(this, boundary, column, range.isPresent()));
    }

    /** The plain integral over the range, on which contours are drawn. It reads the whole cube, and so is found once. */
    synchronized Map2D everything(Grid grid) {
        if (everything == null) {
            Channels channels = range.orElse(new Channels(0, spectra.channels() - 1));
            double scale = CubeLine.perChannel(spectra, channels.middle());
            double[] sums = new double[(int) grid.box().pixels()];
            Arrays.fill(sums, Double.NaN);
            new CloudSpectra(spectra, Boundary.where(grid, (x, y) -> true), true)
                    .forEach((pixel, spectrum) -> sums[pixel] = scale * channels.sum(spectrum));
            everything = Map2D.of(grid, Unit.K_KM_PER_S, sums);
        }
        return everything;
    }
}
