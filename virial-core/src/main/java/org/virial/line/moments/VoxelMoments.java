package org.virial.line.moments;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.numeric.Channels;
import org.virial.repair.CubeFaults;
import org.virial.support.Text;

/** The moments of a cloud that is a set of voxels: those of its own voxels, with no baseline removed. */
record VoxelMoments(
        PreparedCube cube,
        Boundary boundary,
        Voxels voxels,
        VoxelSums sums,
        Optional<LineDefects.MissingSpectra> missing)
        implements CubeMoments {
    private static final double MOST_BASELINE = 0.02;

    static VoxelMoments of(PreparedCube cube, Boundary boundary, Voxels voxels, PixelBox around) {
        VoxelSums sums = new VoxelSums(
                cube.spectra.read(boundary.box(), voxels), voxels.lastChannel() - voxels.firstChannel() + 1);
        return new VoxelMoments(cube, boundary, voxels, sums, BlankNeighbours.of(cube, boundary, voxels, sums, around));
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
        CubeFaults faults = cube.faults();
        // Next to the cloud, the end of the velocity range or a run of bad channels cuts it as the end of the band
        // does.
        boolean reachesAnEnd = IntStream.of(voxels.firstChannel() - 1, voxels.lastChannel() + 1)
                        .anyMatch(next -> !cube.band.contains(next) || faults.isLost(next))
                || voxels.firstChannel() == cube.searched().first()
                || voxels.lastChannel() == cube.searched().last();
        double share = faults.sample().baseline / sums.mean();
        return new LineDefects(
                Optional.empty(),
                channels().stream()
                        .filter(faults::isBad)
                        .mapToObj(cube.axis::at)
                        .toList(),
                sums.interpolated,
                reachesAnEnd
                        ? Optional.of(new LineDefects.Cut(LineDefects.Limit.END_OF_BAND, Double.NaN))
                        : Optional.empty(),
                Math.abs(share) > MOST_BASELINE
                        ? Optional.of(
                                "The cube has a flat baseline of " + Text.percent(share)
                                        + " of the mean of the cloud's voxels, and none is removed from voxels. Subtract the continuum from the cube.")
                        : Optional.empty(),
                missing,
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
        return CubeNoise.covariance(sums.offsets(pixel), 0, cube.smoothing());
    }

    @Override
    public CubeMoments plus(double[][] changes, Supplier<double[]> deviates) {
        return new VoxelMoments(cube, boundary, voxels, new VoxelSums(sums, changes), missing);
    }

    @Override
    public List<Caveat> caveats() {
        return cube
                .fit()
                .filter(fit -> fit.fitter().bands.get(0).pattern().size() > 1)
                .map(fit -> new Caveat(
                                Caveat.Kind.HYPERFINE_TRACER,
                                "The cloud is a set of voxels, so its width is the second moment of those voxels, and not that of a fit. The line's hyperfine components make that too wide. Give the cloud's outline on the sky, with a velocity range.")
                        .withMotionBetween(0, 1))
                .stream()
                .toList();
    }
}
