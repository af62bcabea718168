package org.virial.line.moments;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.FittedSpectra;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.VelocityRange;
import org.virial.numeric.Channels;
import org.virial.numeric.VelocityAxis;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.CheckedSpectra;
import org.virial.repair.CubeFaults;
import org.virial.repair.PreparedSpectra;
import org.virial.support.Heap;
import org.virial.unit.Unit;

/** The cube of an observation, with its velocity axis and the channels to search. Every measurement of its line starts here. */
public final class PreparedCube {
    final CheckedSpectra spectra;
    final VelocityAxis axis;

    /** All channels. */
    final Channels band;

    /** The channels that were asked for, if any were. */
    final Optional<Channels> range;

    /** The same as they were given. A fit takes the lines whose centres lie there. */
    final Optional<VelocityRange> velocities;

    /** Whether the line gives the column too. */
    final boolean givesColumn;

    /** The pixels that the spectra cover. */
    private final PixelBox box;

    /** The values that take the place of the spikes in one cloud. */
    final Map<CubeFaults.Voxel, Double> repairs;

    /** Made in turn, after those repairs. */
    final List<Correction> corrections;

    /** A change to every measured value. */
    interface Correction {
        double of(int x, int y, int channel, double value);

        /** What a result says of it, with what it leaves in doubt. */
        Optional<Caveat> account();
    }

    public PreparedCube(Spectra spectra, PixelBox box, Optional<VelocityRange> velocities, boolean givesColumn) {
        this(CheckedSpectra.of(spectra, box), box, velocities, givesColumn, Map.of(), List.of());
    }

    private PreparedCube(
            CheckedSpectra spectra,
            PixelBox box,
            Optional<VelocityRange> velocities,
            boolean givesColumn,
            Map<CubeFaults.Voxel, Double> repairs,
            List<Correction> corrections) {
        this.corrections = corrections;
        this.spectra = spectra;
        this.box = box;
        this.givesColumn = givesColumn;
        this.velocities = velocities;
        this.repairs = repairs;
        axis = spectra::velocity;
        band = new Channels(0, spectra.channels() - 1);
        range = velocities.flatMap(this::channelsOf);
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

    public boolean givesTemperature() {
        return fit().filter(fitted -> fitted.fitter().bands.size() > 1).isPresent();
    }

    /** This view with the spikes among some pixels interpolated, if they hold any. */
    Optional<PreparedCube> withoutSpikesAt(List<Pixel> suspects, Channels channels) {
        return Optional.of(suspects)
                .filter(pixels -> !pixels.isEmpty())
                .map(pixels -> faults().spikesAt(spectra, box, pixels, channels))
                .filter(spikes -> !spikes.isEmpty())
                .map(spikes -> new PreparedCube(spectra, box, velocities, givesColumn, spikes, corrections));
    }

    PreparedCube with(Correction next) {
        return new PreparedCube(
                spectra,
                box,
                velocities,
                givesColumn,
                repairs,
                Stream.concat(corrections.stream(), Stream.of(next)).toList());
    }

    Optional<OpticalDepth> opticalDepth() {
        return corrections.stream()
                .filter(OpticalDepth.class::isInstance)
                .map(OpticalDepth.class::cast)
                .findFirst();
    }

    /** The faults of the whole cube. */
    CubeFaults faults() {
        return spectra.faults();
    }

    /** The channels in which a line may lie. */
    Channels searched() {
        return range.orElse(band);
    }

    /** The spectra inside a boundary. One that is all zeros is left out. */
    PreparedSpectra inside(Boundary boundary) {
        return prepare(boundary.box(), boundary.toMask(boundary.box()), false, channel -> true);
    }

    /** All spectra of a box, also those that are all zeros. */
    PreparedSpectra over(PixelBox box) {
        return over(box, channel -> true);
    }

    /** The same for a step that needs only some channels. In a masked cube, it takes all of them to tell whether a pixel was observed. */
    PreparedSpectra over(PixelBox box, IntPredicate needed) {
        boolean[] all = new boolean[Heap.length(() -> "The spectra of " + box, box.pixels(), 1)];
        Arrays.fill(all, true);
        return prepare(box, all, true, faults().sample().masked ? channel -> true : needed);
    }

    private PreparedSpectra prepare(PixelBox box, boolean[] chosen, boolean withZeros, IntPredicate needed) {
        return new PreparedSpectra(
                (first, rows, planes) ->
                        readRepaired(new PixelBox(box.x(), box.y() + first, box.width(), rows), planes),
                band.count(),
                needed,
                chosen,
                box.width(),
                withZeros);
    }

    private void readRepaired(PixelBox part, double[][] planes) {
        spectra.readPlanes(part, planes);
        repairs.forEach((voxel, value) -> {
            if (part.contains(voxel.x(), voxel.y()) && planes[voxel.channel()].length > 0) {
                planes[voxel.channel()][part.index(voxel.x(), voxel.y())] = value;
            }
        });

        for (Correction correction : corrections) {
            for (int channel = 0; channel < planes.length; channel++) {
                double[] plane = planes[channel];
                for (int i = 0, y = part.y(); y < part.endY() && plane.length > 0; y++) {
                    // A zero was not observed.
                    for (int x = part.x(); x < part.endX(); x++, i++) {
                        plane[i] = plane[i] == 0 ? 0 : correction.of(x, y, channel, plane[i]);
                    }
                }
            }
        }
    }

    /** The moments of one cloud. Its column, in a linear unit over the boundary's box, is blank if the line is to give it. */
    CubeMoments momentsOf(Boundary boundary, Map2D column) {
        return fit().<CubeMoments>map(fitted -> FittedMoments.of(this, fitted, boundary, column))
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

    /** The integral over the range, on which contours are drawn, less bad channels and a flat baseline. It reads the whole cube. */
    public Map2D integral(Grid grid) {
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
        return Map2D.of(grid, Unit.K_KM_PER_S, sums);
    }

    /** The smoothing of the channels, as the noise of a lattice of spectra shows it. */
    ChannelSmoothing smoothing() {
        return faults().smoothing;
    }

    /** Whether the line is fitted with its hyperfine components. */
    public boolean fitsHyperfine() {
        return fit().filter(fitted -> fitted.fitter().bands.get(0).pattern().size() > 1)
                .isPresent();
    }
}
