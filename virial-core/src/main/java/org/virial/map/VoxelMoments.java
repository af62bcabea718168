package org.virial.map;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.virial.diagnostic.VirialException;
import org.virial.internal.spectrum.Channels;
import org.virial.internal.spectrum.CubeNoise;
import org.virial.internal.spectrum.LineDefects;
import org.virial.internal.spectrum.PixelMoments;
import org.virial.internal.spectrum.VoxelSums;

/** The moments of a cloud that is a set of voxels: those of its own voxels, with no baseline removed. */
record VoxelMoments(PreparedCube cube, Boundary boundary, Voxels voxels, VoxelSums sums) implements CubeMoments {
    static VoxelMoments of(PreparedCube cube, Boundary boundary, Voxels voxels) {
        return new VoxelMoments(
                cube,
                boundary,
                voxels,
                new VoxelSums(
                        cube.spectra.read(boundary.box(), voxels), voxels.lastChannel() - voxels.firstChannel() + 1));
    }

    @Override
    public Channels channels() {
        return new Channels(voxels.firstChannel(), voxels.lastChannel());
    }

    @Override
    public void requireLine() {
        if (!sums.holdsEmission()) {
            throw new VirialException(
                    "The cloud has no line data: its voxels are blank, or hold no emission. Check that the mask is this cube's.");
        }
    }

    @Override
    public PixelMoments weightedBy(Map2D column) {
        return sums.moments();
    }

    @Override
    public LineDefects defects() {
        boolean reachesAnEnd = voxels.firstChannel() == 0 || voxels.lastChannel() == cube.band.last();
        return new LineDefects(
                Optional.empty(),
                List.of(),
                sums.interpolated,
                reachesAnEnd
                        ? Optional.of(new LineDefects.Cut(LineDefects.Limit.END_OF_BAND, Double.NaN))
                        : Optional.empty(),
                Optional.empty(),
                0);
    }

    @Override
    public Map2D.PixelFunction sums(Grid around) {
        return (x, y) -> boundary.contains(x, y) ? sums.integral(boundary.box().index(x, y)) : 0;
    }

    @Override
    public OptionalDouble peak() {
        return sums.peak();
    }

    @Override
    public CloudSpectrum spectrum() {
        return CloudSpectrum.of(cube.spectra, boundary, voxels);
    }

    @Override
    public int[] badChannels() {
        return new int[0];
    }

    @Override
    public double[] covariance(int pixel) {
        return CubeNoise.covariance(sums.offsets(pixel), 0);
    }

    @Override
    public CubeMoments plus(double[][] changes) {
        return new VoxelMoments(cube, boundary, voxels, new VoxelSums(sums, changes));
    }
}
