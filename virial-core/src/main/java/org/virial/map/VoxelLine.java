package org.virial.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Channels;
import org.virial.internal.Text;
import org.virial.unit.Unit;

/** The line of a cloud that is a set of voxels: the plain moments of those voxels, pixel by pixel, with no baseline removed. */
final class VoxelLine implements CubeLine {
    /** In channels. A pixel of one channel has line data, and no width. */
    private static final double NARROWEST = 1e-6;

    private static final double MOST_ERROR = 0.15;

    private final Spectra spectra;
    private final Boundary boundary;
    private final Voxels voxels;
    private final Grid grid;
    private final Channels channels;
    private final double[] values;
    private final FaintPixels faint;
    private final int interpolated;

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
        interpolated = IntStream.range(0, sums[0].length)
                .map(pixel -> interpolate(values, pixel * depth, (pixel + 1) * depth))
                .sum();
        for (int pixel = 0, i = 0; i < values.length; pixel++) {
            for (int channel = 0; channel < depth; channel++, i++) {
                double offset = channel - (depth - 1) / 2.0;
                sums[0][pixel] += values[i];
                sums[1][pixel] += values[i] * offset;
                sums[2][pixel] += values[i] * offset * offset;
            }
        }
        faint = new FaintPixels(values, depth, sums);
    }

    /** Fills the blanks of one spectrum along straight lines, and counts them. One that has nothing else stays blank. */
    private static int interpolate(double[] values, int start, int end) {
        int count = 0;
        for (int first = start; first < end; first++) {
            if (Double.isFinite(values[first])) {
                continue;
            }
            if (Arrays.stream(values, start, end).noneMatch(value -> Double.isFinite(value) && value != 0)) {
                Arrays.fill(values, start, end, Double.NaN);
                return 0;
            }
            int next = IntStream.range(first, end)
                    .filter(i -> Double.isFinite(values[i]))
                    .findFirst()
                    .orElse(end);
            double before = first == start ? 0 : values[first - 1];
            values[first] = before + ((next == end ? 0 : values[next]) - before) / (next - first + 1);
            count++;
        }
        return count;
    }

    private VoxelLine(VoxelLine line, double[][] sums) {
        spectra = line.spectra;
        boundary = line.boundary;
        voxels = line.voxels;
        grid = line.grid;
        channels = line.channels;
        values = line.values;
        faint = line.faint;
        interpolated = line.interpolated;
        this.sums = sums;
    }

    @Override
    public Boundary boundary() {
        return boundary;
    }

    @Override
    public void requireLine() {
        if (Arrays.stream(sums[0]).filter(Double::isFinite).sum() <= 0) {
            throw new VirialException(
                    "The cloud has no line data: its voxels are blank, or hold no emission. Check that the mask is this cube's.");
        }
    }

    @Override
    public Maps weightedBy(Map2D column) {
        double step = CubeLine.step(spectra, channels.middle());
        double[] velocity = new double[sums[0].length];
        double[] dispersion = new double[velocity.length];
        double[][] own = Arrays.stream(sums).map(faint::pooled).toArray(double[][]::new);
        for (int i = 0; i < velocity.length; i++) {
            double mean = own[0][i] > 0 ? own[1][i] / own[0][i] : Double.NaN;
            velocity[i] = spectra.velocity(channels.middle() + mean);
            dispersion[i] = step * Math.sqrt(Math.max(NARROWEST * NARROWEST, own[2][i] / own[0][i] - mean * mean));
        }
        return new Maps(Map2D.of(grid, Unit.KM_PER_S, velocity), Map2D.of(grid, Unit.KM_PER_S, dispersion), caveats());
    }

    private List<Caveat> caveats() {
        List<Caveat> caveats = new ArrayList<>();
        if (channels.first() == 0 || channels.last() == spectra.channels() - 1) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.TRUNCATED_LINE,
                            "The cloud reaches the end of the cube's band, and may go on beyond it. Give a cube that holds the whole line."));
        }
        if (interpolated > 0) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.BAD_CHANNELS,
                            "The cube is blank at " + interpolated
                                    + " of the cloud's voxels, which were interpolated along the spectrum. Check that they are not on the line's peak."));
        }
        if (faint.error > MOST_ERROR) {
            caveats.add(new Caveat(
                    Caveat.Kind.FAINT_LINE,
                    "The noise in the cloud's voxels leaves its squared dispersion uncertain by "
                            + Text.percent(faint.error) + ". Give a tighter mask."));
        }
        return caveats;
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
                        .filter(i -> Math.abs(values[pixel * depth + i]) > 0)
                        .mapToDouble(i -> i - (depth - 1) / 2.0),
                0);
    }

    @Override
    public CubeLine plus(double[][] changes) {
        double[][] changed = new double[3][sums[0].length];
        IntStream.range(0, 3).forEach(power -> Arrays.setAll(changed[power], i -> sums[power][i] + changes[power][i]));
        return new VoxelLine(this, changed);
    }

    @Override
    public Channels channels() {
        return channels;
    }

    @Override
    public int[] badChannels() {
        return new int[0];
    }
}
