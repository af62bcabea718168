package org.virial.map;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Channels;
import org.virial.unit.Unit;

/** The line of a cloud that is a set of voxels: the plain moments of those voxels, pixel by pixel, with no baseline removed. */
final class VoxelLine implements CubeLine {
    /** In channels. A pixel of one channel has line data, and no width. */
    private static final double NARROWEST = 1e-6;

    private final Spectra spectra;
    private final Boundary boundary;
    private final Voxels voxels;
    private final Grid grid;
    private final Channels channels;
    private final double[] values;

    /** By power and by pixel of the boundary's box, in channels from the middle one. */
    private final double[][] sums;

    VoxelLine(Spectra spectra, Boundary boundary, Voxels voxels, Grid grid) {
        this.spectra = spectra;
        this.boundary = boundary;
        this.voxels = voxels;
        this.grid = grid.withBox(boundary.box());
        channels = new Channels(voxels.firstChannel(), voxels.lastChannel());
        values = spectra.read(boundary.box(), voxels);
        sums = new double[3][(int) boundary.box().pixels()];
        int depth = channels.count();
        for (int i = 0; i < values.length; i++) {
            if (Double.isFinite(values[i])) {
                double offset = i % depth - (depth - 1) / 2.0;
                sums[0][i / depth] += values[i];
                sums[1][i / depth] += values[i] * offset;
                sums[2][i / depth] += values[i] * offset * offset;
            }
        }
    }

    private VoxelLine(VoxelLine line, double[][] sums) {
        spectra = line.spectra;
        boundary = line.boundary;
        voxels = line.voxels;
        grid = line.grid;
        channels = line.channels;
        values = line.values;
        this.sums = sums;
    }

    @Override
    public Boundary boundary() {
        return boundary;
    }

    @Override
    public void requireLine() {
        if (Arrays.stream(sums[0]).noneMatch(sum -> sum > 0)) {
            throw new VirialException(
                    "The cloud has no line data: its voxels are blank, or hold no emission. Check that the mask is this cube's.");
        }
    }

    @Override
    public Maps weightedBy(Map2D column) {
        double step = CubeLine.step(spectra, channels.middle());
        double[] velocity = new double[sums[0].length];
        double[] dispersion = new double[velocity.length];
        for (int i = 0; i < velocity.length; i++) {
            double mean = sums[0][i] > 0 ? sums[1][i] / sums[0][i] : Double.NaN;
            velocity[i] = spectra.velocity(channels.middle() + mean);
            dispersion[i] = step * Math.sqrt(Math.max(NARROWEST * NARROWEST, sums[2][i] / sums[0][i] - mean * mean));
        }
        boolean cut = channels.first() == 0 || channels.last() == spectra.channels() - 1;
        return new Maps(
                Map2D.of(grid, Unit.KM_PER_S, velocity),
                Map2D.of(grid, Unit.KM_PER_S, dispersion),
                !cut
                        ? List.of()
                        : List.of(
                                new Caveat(
                                        Caveat.Kind.TRUNCATED_LINE,
                                        "The cloud reaches the end of the cube's band, and may go on beyond it. Give a cube that holds the whole line.")));
    }

    @Override
    public Map2D integral(Grid window) {
        double scale = perChannel();
        return Map2D.generate(
                window,
                Unit.K_KM_PER_S,
                (x, y) ->
                        boundary.contains(x, y) ? scale * sums[0][boundary.box().index(x, y)] : 0);
    }

    @Override
    public double perChannel() {
        return CubeLine.perChannel(spectra, channels.middle());
    }

    @Override
    public OptionalDouble peak() {
        return Arrays.stream(values).filter(Double::isFinite).max();
    }

    @Override
    public CloudSpectrum spectrum() {
        return CloudSpectrum.of(spectra, boundary, voxels);
    }

    @Override
    public double[] covariance(int pixel) {
        int depth = channels.count();
        return CubeLine.covariance(
                IntStream.range(0, depth)
                        .filter(i -> Double.isFinite(values[pixel * depth + i]))
                        .mapToDouble(i -> i - (depth - 1) / 2.0),
                0);
    }

    @Override
    public CubeLine plus(double[][] changes) {
        double[][] changed = new double[3][sums[0].length];
        IntStream.range(0, 3).forEach(power -> Arrays.setAll(changed[power], i -> sums[power][i] + changes[power][i]));
        return new VoxelLine(this, changed);
    }
}
