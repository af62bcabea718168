package org.virial.fits.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.image.Plane;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.numeric.Channels;
import org.virial.repair.CheckedSpectra;
import org.virial.repair.CubeFaults;
import org.virial.support.Heap;
import org.virial.unit.Unit;

/**
 * A cube's spectra on the column's grid: for each pixel, the mean by area of those under it.
 *
 * @param gain by channel, what brings a value to {@code unit}
 */
public record RegriddedSpectra(CubeFile cube, Registration registration, Unit unit, IntToDoubleFunction gain)
        implements CheckedSpectra {
    private static final int VALUES_PER_BAND = 1 << 18;

    /** The part of a new pixel's area that one of the cube's covers. */
    private record Share(int target, double area) {}

    @Override
    public int channels() {
        return cube.axis.channels();
    }

    @Override
    public double velocity(double channel) {
        return cube.axis.velocity(channel);
    }

    @Override
    public double[] read(PixelBox box) {
        return read(box, cube.allChannels(), null);
    }

    @Override
    public void readPlanes(PixelBox box, double[][] planes) {
        if (!registration.isSameGrid()) {
            regrid(box, cube.allChannels(), null, planes);
            return;
        }
        cube.readPlanes(box, planes);
        for (int channel = 0; channel < planes.length; channel++) {
            double factor = gain.applyAsDouble(channel);
            for (int i = 0; factor != 1 && i < planes[channel].length; i++) {
                planes[channel][i] *= factor;
            }
        }
    }

    @Override
    public double[] read(PixelBox box, Voxels voxels) {
        requireOwn(voxels);
        return read(box, new Channels(voxels.firstChannel(), voxels.lastChannel()), voxels);
    }

    private void requireOwn(Voxels voxels) {
        if (!voxels.frame().equals(cube.image.box()) || voxels.lastChannel() >= channels()) {
            throw new VirialException("The cloud's voxels were chosen in another cube, of " + voxels.frame()
                    + ". Choose them in this one.");
        }
    }

    /** The pixels of the column's grid that voxels cover by half or more. */
    public Boundary footprintOf(Voxels voxels, Grid grid) {
        requireOwn(voxels);
        if (registration.isSameGrid()) {
            return voxels.footprint(grid);
        }
        PixelBox box = registration.coverage(voxels.box());
        double[] covered = Plane.newArray(box);
        sharesOf(box)
                .forEach((pixel, shares) -> shares.forEach(
                        share -> covered[share.target] += voxels.covers(pixel.x(), pixel.y()) ? share.area : 0));
        double least = InputMap.LEAST_COVERAGE - 1e-9;
        if (Arrays.stream(covered).noneMatch(area -> area >= least)) {
            throw new VirialException(
                    "No pixel of the column map is at least half covered by the cloud's voxels: they are too few, or off the map.");
        }
        return Boundary.where(grid, box, (x, y) -> covered[box.index(x, y)] >= least)
                .withVoxels(voxels);
    }

    /** Where there are voxels, all others count as empty: they take up their area, and give no emission. */
    private double[] read(PixelBox box, Channels range, @Nullable Voxels voxels) {
        int channels = range.count();
        int first = range.first();
        int length = Heap.length(() -> "The spectra of " + box, box.pixels() * channels, 2 * Double.BYTES);
        if (registration.isSameGrid()) {
            VoxelValue own = valuesOf(voxels);
            double[] spectra = new double[length];
            cube.visit(
                    box,
                    range,
                    (x, y, channel, value) ->
                            spectra[box.index(x, y) * channels + channel - first] = own.of(x, y, channel, value));
            return spectra;
        }
        double[][] planes = new double[channels][(int) box.pixels()];
        regrid(box, range, voxels, planes);
        double[] spectra = new double[length];
        Arrays.setAll(spectra, i -> planes[i % channels][i / channels]);
        return spectra;
    }

    @FunctionalInterface
    private interface VoxelValue {
        double of(int x, int y, int channel, double stored);
    }

    /** Calibrates the stored values. Of a cloud's voxels the faulty ones are blank, and all other voxels are zero. */
    private VoxelValue valuesOf(@Nullable Voxels voxels) {
        double[] gains = IntStream.range(0, channels()).mapToDouble(gain).toArray();
        if (voxels == null) {
            return (x, y, channel, stored) -> gains[channel] * stored;
        }
        CubeFaults faults = cube.faults();
        return (x, y, channel, stored) -> !voxels.contains(x, y, channel)
                ? 0
                : faults.holds(x, y, channel) ? Double.NaN : gains[channel] * stored;
    }

    @Override
    public CubeFaults faults() {
        return cube.faults();
    }

    @Override
    public double restFrameWidth(double channel) {
        return cube.axis.restFrameWidth(channel);
    }

    @Override
    public double restFrameBrightness(double channel) {
        return cube.axis.redshiftFactor(channel);
    }

    /** Sets the start of each plane, for the channels of a range. */
    private void regrid(PixelBox box, Channels range, @Nullable Voxels voxels, double[][] planes) {
        int first = range.first();
        int pixels = (int) box.pixels();
        VoxelValue own = valuesOf(voxels);
        for (double[] plane : planes) {
            Arrays.fill(plane, 0);
        }
        Map<Pixel, List<Share>> shares = sharesOf(box);
        double[][] areas = new double[planes.length][pixels];
        shares.keySet().stream()
                .map(pixel -> new PixelBox(pixel.x(), pixel.y(), 1, 1))
                .reduce(PixelBox::union)
                .ifPresent(source -> {
                    Share[][] bySource = new Share[(int) source.pixels()][0];
                    shares.forEach(
                            (pixel, list) -> bySource[source.index(pixel.x(), pixel.y())] = list.toArray(Share[]::new));
                    cube.visit(source, range, (x, y, channel, value) -> {
                        double part = own.of(x, y, channel, value);
                        for (Share share : bySource[source.index(x, y)]) {
                            if (!Double.isNaN(part) && planes[channel - first].length > 0) {
                                planes[channel - first][share.target] += share.area * part;
                                areas[channel - first][share.target] += share.area;
                            }
                        }
                    });
                });
        // In a cube that is blank beside its lines, a channel's own area would brighten the wings.
        double[] most = new double[pixels];
        for (double[] covered : areas) {
            Arrays.setAll(most, i -> Math.max(most[i], covered[i]));
        }
        for (int channel = 0; channel < planes.length; channel++) {
            for (int i = 0; i < Math.min(pixels, planes[channel].length); i++) {
                planes[channel][i] = most[i] >= InputMap.LEAST_COVERAGE - 1e-9 && areas[channel][i] > 0
                        ? planes[channel][i] / most[i]
                        : Double.NaN;
            }
        }
    }

    private Map<Pixel, List<Share>> sharesOf(PixelBox box) {
        Footprints footprints = new Footprints(cube.image.box(), registration, box);
        int samples = registration.samplesAcross(box);
        Map<Pixel, List<Share>> shares = new HashMap<>();
        for (int target = 0; target < box.pixels(); target++) {
            Map<Pixel, Integer> hits = new HashMap<>();
            for (int sample = 0; sample < samples * samples; sample++) {
                int row = sample / samples;
                Pixel source = footprints.under(
                        box.x() + target % box.width(),
                        box.y() + target / box.width(),
                        (sample % samples + 0.5) / samples,
                        (row + 0.5) / samples);
                if (source != null) {
                    hits.merge(source, 1, Integer::sum);
                }
            }
            for (Map.Entry<Pixel, Integer> hit : hits.entrySet()) {
                shares.computeIfAbsent(hit.getKey(), absent -> new ArrayList<>())
                        .add(new Share(target, (double) hit.getValue() / (samples * samples)));
            }
        }
        return shares;
    }

    @Override
    public void forEachAbove(double level, PixelBox box, int firstChannel, int lastChannel, VoxelAction action) {
        Channels range = new Channels(firstChannel, lastChannel);
        int rows = (int) Math.max(1, VALUES_PER_BAND / ((long) box.width() * range.count()));
        for (int y = box.y(); y < box.endY(); y += rows) {
            double[] values = read(new PixelBox(box.x(), y, box.width(), Math.min(rows, box.endY() - y)), range, null);
            for (int i = 0; i < values.length; i++) {
                int pixel = i / range.count();
                if (values[i] > level) {
                    action.at(
                            box.x() + pixel % box.width(),
                            y + pixel / box.width(),
                            firstChannel + i % range.count(),
                            values[i]);
                }
            }
        }
    }
}
