package org.virial.map;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Heap;
import org.virial.internal.spectrum.ChannelSmoothing;
import org.virial.internal.spectrum.Channels;
import org.virial.internal.spectrum.FittedSpectra;
import org.virial.internal.spectrum.PreparedSpectra;
import org.virial.internal.spectrum.VelocityAxis;
import org.virial.unit.Unit;

/** The cube of an observation, with its velocity axis and the channels to search. Every measurement of its line starts here. */
final class PreparedCube {

    final Spectra spectra;
    final VelocityAxis axis;
    /** All channels. */
    final Channels band;
    /** The channels that were asked for, if any were. */
    final Optional<Channels> range;

    /** The same as they were given. A fit takes the lines whose centres lie there. */
    final Optional<VelocityRange> velocities;
    /** Whether the line gives the column too. */
    final boolean givesColumn;

    /** The pixels of the observation, which the spectra cover. */
    private final PixelBox box;

    /** The cube of which this is one cloud's view, or this one itself. */
    private final PreparedCube whole;

    /** The values that take the place of the spikes in one cloud. */
    final Map<CubeFaults.Voxel, Double> repairs;

    private @Nullable Map2D integral;
    private @Nullable CubeFaults faults;

    PreparedCube(Spectra spectra, PixelBox box, @Nullable VelocityRange velocities, boolean givesColumn) {
        this.spectra = spectra;
        this.box = box;
        this.givesColumn = givesColumn;
        axis = spectra::velocity;
        band = new Channels(0, spectra.channels() - 1);
        this.velocities = Optional.ofNullable(velocities);
        range = this.velocities.flatMap(this::channelsOf);
        whole = this;
        repairs = Map.of();
    }

    private PreparedCube(
            PreparedCube whole, Optional<VelocityRange> velocities, Map<CubeFaults.Voxel, Double> repairs) {
        spectra = whole.spectra;
        box = whole.box;
        givesColumn = whole.givesColumn;
        axis = whole.axis;
        band = whole.band;
        this.whole = whole;
        this.velocities = velocities;
        range = velocities.flatMap(this::channelsOf);
        this.repairs = repairs;
    }

    /** A fit needs all channels, for the line's hyperfine components. */
    private Optional<Channels> channelsOf(VelocityRange asked) {
        return fit().isPresent()
                ? Optional.empty()
                : Optional.of(Channels.between(spectra.channels(), spectra::velocity, asked.low(), asked.high()));
    }

    Optional<FittedSpectra> fit() {
        return spectra instanceof FittedSpectra fitted ? Optional.of(fitted) : Optional.empty();
    }

    boolean givesTemperature() {
        return fit().filter(fitted -> fitted.fitter().bands.size() > 1).isPresent();
    }

    /** This cube as one cloud sees it: within the cloud's own velocity range, if it has one. */
    PreparedCube forCloud(Boundary boundary) {
        return new PreparedCube(whole, boundary.velocityRange().or(() -> whole.velocities), Map.of());
    }

    /** This view with the spikes among some pixels interpolated, if they hold any. */
    Optional<PreparedCube> withoutSpikesAt(List<Pixel> suspects, Channels channels) {
        return Optional.of(suspects)
                .filter(pixels -> !pixels.isEmpty())
                .map(pixels -> faults().spikesAt(spectra, box, pixels, channels))
                .filter(spikes -> !spikes.isEmpty())
                .map(spikes -> new PreparedCube(whole, velocities, spikes));
    }

    /** The faults of the whole cube.  */
    CubeFaults faults() {
        return whole.ownFaults();
    }

    private synchronized CubeFaults ownFaults() {
        if (faults == null) {
            faults = CubeFaults.of(spectra, box);
        }
        return faults;
    }

    /** The spectra of a cloud's own voxels over a box, with NaN for those that are faulty: see {@link Spectra#read(PixelBox, Voxels)}. */
    double[] ownVoxels(PixelBox over, Voxels voxels) {
        double[] values = spectra.read(over, voxels);
        if (spectra.knownFaults().isEmpty() && voxels.frame().equals(box)) {
            CubeFaults found = faults();
            int depth = voxels.lastChannel() - voxels.firstChannel() + 1;
            voxels.forEach((x, y, channel) -> {
                if (found.holds(x, y, channel)) {
                    values[over.index(x, y) * depth + channel - voxels.firstChannel()] = Double.NaN;
                }
            });
        }
        return values;
    }

    /** One channel of a box, with NaN for blanks. */
    static double[] plane(Spectra spectra, PixelBox over, int channel) {
        double[] values = new double[(int) over.pixels()];
        Arrays.fill(values, Double.NaN);
        spectra.forEachAbove(
                Double.NEGATIVE_INFINITY,
                over,
                channel,
                channel,
                (x, y, at, value) -> values[over.index(x, y)] = value);
        return values;
    }

    /** The channels in which a line may lie. */
    Channels searched() {
        return range.orElse(band);
    }

    /** The spectra inside a boundary. One that is all zeros is left out. */
    PreparedSpectra inside(Boundary boundary) {
        return prepare(boundary.box(), boundary.toMask(boundary.box()), false);
    }

    /** All spectra of a box, also those that are all zeros. */
    PreparedSpectra over(PixelBox box) {
        boolean[] all = new boolean[Heap.length(() -> "The spectra of " + box, box.pixels(), 1)];
        Arrays.fill(all, true);
        return prepare(box, all, true);
    }

    private PreparedSpectra prepare(PixelBox box, boolean[] chosen, boolean withZeros) {
        return new PreparedSpectra(
                (first, rows, planes) ->
                        readRepaired(new PixelBox(box.x(), box.y() + first, box.width(), rows), planes),
                band.count(),
                chosen,
                box.width(),
                withZeros);
    }

    private void readRepaired(PixelBox part, double[][] planes) {
        spectra.readPlanes(part, planes);
        repairs.forEach((voxel, value) -> {
            if (part.contains(voxel.x(), voxel.y())) {
                planes[voxel.channel()][part.index(voxel.x(), voxel.y())] = value;
            }
        });
    }

    /** The moments of one cloud. Its column, in a linear unit over the boundary's box, is blank if the line is to give it. */
    CubeMoments momentsOf(Boundary boundary, Map2D column, PixelBox around) {
        return boundary.voxels()
                .<CubeMoments>map(voxels -> VoxelMoments.of(this, boundary, voxels, around))
                .or(() -> fit().map(fitted -> FittedMoments.of(this, fitted, boundary, column)))
                .orElseGet(() -> new WindowMoments(this, boundary, column));
    }

    /** What a sum of 1 over some channels is in K km/s. */
    double intensityPerSum(Channels channels) {
        if (spectra.unit().kind() != Unit.Kind.TEMPERATURE) {
            throw new VirialException("The cube is in " + spectra.unit()
                    + ", and only one in K can give the column. Calibrate its unit with its beam.");
        }
        return spectra.unit().toBase(1)
                * axis.widthAt(channels.middle())
                * spectra.restFrameWidth(channels.middle())
                * spectra.restFrameBrightness(channels.middle());
    }

    /** The integral over the range, on which contours are drawn, less bad channels and a flat baseline. It reads the whole cube, and so is found once. */
    synchronized Map2D integral(Grid grid) {
        if (integral == null) {
            Channels channels = searched();
            double scale = intensityPerSum(channels);
            double[] sums = new double[(int) grid.box().pixels()];
            Arrays.fill(sums, Double.NaN);
            CubeFaults found = faults();
            over(grid.box()).forEach((pixel, spectrum) -> {
                found.sample().badChannels.stream().forEach(channel -> spectrum[channel] = Double.NaN);
                if (!found.sample().badChannels.isEmpty()) {
                    Channels.bridgeGaps(spectrum);
                }
                double sum = channels.sum(spectrum);
                sums[pixel] = sum == 0 || found.sample().baseline == 0
                        ? scale * sum
                        : scale
                                * (sum
                                        - found.sample().baseline
                                                * (double) channels.stream()
                                                        .filter(channel -> !Double.isNaN(spectrum[channel]))
                                                        .count());
            });
            integral = Map2D.of(grid, Unit.K_KM_PER_S, sums);
        }
        return integral;
    }

    /** The smoothing of the channels, as the noise of a lattice of spectra shows it. */
    ChannelSmoothing smoothing() {
        return faults().smoothing;
    }
}
