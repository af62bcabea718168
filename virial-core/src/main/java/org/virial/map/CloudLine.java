package org.virial.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Channels;
import org.virial.internal.Emission;
import org.virial.internal.LineWindow;
import org.virial.internal.Order;
import org.virial.unit.Unit;

/** The line that a cube shows inside one boundary: found in the stack of its spectra, and measured with no cut by level. */
final class CloudLine implements CubeLine {
    private static final double MOST_VARIANCE_ERROR = 0.15;

    private final Boundary boundary;
    private final Spectra spectra;
    private final Grid grid;
    private final Channels window;

    /** Null if the stack shows no line. */
    private final @Nullable Found found;

    /** @param bad the channels to bridge or to leave out */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Found(
            LineWindow line, int[] bad, LineSums sums, double[] weights, NormalisedLines lines, List<Caveat> caveats) {}

    /**
     * Finds and measures the line.
     *
     * @param column in a linear unit, over the boundary's box
     * @param allEmission whether every significant run counts, as it does for whoever states a range
     */
    CloudLine(CubeSource cube, Boundary boundary, Map2D column, boolean allEmission) {
        this.boundary = boundary;
        spectra = cube.spectra;
        grid = column.grid();
        CloudSpectra own = new CloudSpectra(spectra, boundary, false);
        Stack stack = new Stack(own, positive(column));
        Channels searched = cube.range.orElse(new Channels(0, own.channels - 1));
        Emission emission = new Emission(stack.mean, stack.contrast, stack.correlation, searched);
        Channels run = (allEmission
                        ? emission.runs.stream()
                                .map(part -> part.within(searched))
                                .filter(part -> part.count() > 0 && part.sum(emission.level) > 0)
                                .reduce(Channels::union)
                        : emission.line())
                .orElse(null);
        if (run == null) {
            window = searched;
            found = null;
            return;
        }
        LineWindow line = new LineWindow(emission, run, cube.range);
        window = line.window.within(searched);
        int[] bad = IntStream.range(0, own.channels)
                .filter(channel -> Double.isNaN(stack.mean[channel]) || emission.spikes.get(channel))
                .toArray();
        LineSums sums = new LineSums(own, line, window, bad, stack.noise);
        double[] weights = positive(cube.givesColumn ? Map2D.of(grid, Unit.K_KM_PER_S, sums.integral) : column);
        found = new Found(
                line,
                bad,
                sums,
                weights,
                new NormalisedLines(sums, weights, grid.width()),
                new LineChecks(spectra, line, window).of(searched, bad, Order.medianOfFinite(sums.cutOff)));
    }

    private CloudLine(CloudLine line, Found found) {
        boundary = line.boundary;
        spectra = line.spectra;
        grid = line.grid;
        window = line.window;
        this.found = found;
    }

    /** The column as a weight. Where it is blank or near zero, a line can still be there. */
    private double[] positive(Map2D column) {
        double mean = Arrays.stream(boundary.valuesOf(column))
                .filter(value -> value > 0 && Double.isFinite(value))
                .average()
                .orElse(1);
        return Arrays.stream(column.toArray())
                .map(value -> Double.isFinite(value) ? Math.max(value / mean, 0.02) : 1)
                .toArray();
    }

    @Override
    public Boundary boundary() {
        return boundary;
    }

    @Override
    public void requireLine() {
        if (found == null) {
            throw new VirialException(
                    "The cloud has no line data: from " + LineChecks.span(spectra, window)
                            + ", the mean of its spectra shows no line above the noise. Draw the boundary where the line was observed.");
        }
    }

    @Override
    public Maps weightedBy(Map2D column) {
        if (found == null) {
            Map2D blank = Map2D.constant(grid, Unit.KM_PER_S, Double.NaN);
            return new Maps(blank, blank, List.of());
        }
        NormalisedLines.Moments moments = found.lines.weightedBy(Arrays.stream(column.toArray())
                .map(value -> value > 0 && Double.isFinite(value) ? value : 0)
                .toArray());
        double step = CubeLine.step(spectra, window.middle());
        List<Caveat> all = new ArrayList<>(found.caveats);
        if (moments.error() > MOST_VARIANCE_ERROR) {
            all.add(new Caveat(
                    Caveat.Kind.FAINT_LINE,
                    "The cube's noise leaves the square of the line's width uncertain by about "
                            + Math.round(100 * moments.error())
                            + "%. Fit the line and give maps, or draw a larger boundary."));
        }
        return new Maps(
                Map2D.of(
                        grid,
                        Unit.KM_PER_S,
                        Arrays.stream(moments.centroid())
                                .map(offset -> spectra.velocity(window.middle() + offset))
                                .toArray()),
                Map2D.of(
                        grid,
                        Unit.KM_PER_S,
                        Arrays.stream(moments.variance())
                                .map(variance -> step * Math.sqrt(variance))
                                .toArray()),
                all);
    }

    @Override
    public Map2D integral(Grid around) {
        double scale = perChannel();
        CloudSpectra all = new CloudSpectra(spectra, Boundary.where(around, (x, y) -> true), true);
        double[] sums = new double[(int) around.box().pixels()];
        if (found == null) {
            Arrays.fill(sums, Double.NaN);
            all.forEach((pixel, spectrum) -> sums[pixel] = window.sum(spectrum));
        }
        double[] integrals = found == null ? sums : new LineSums(all, found.line, window, found.bad, sums).integral;
        return Map2D.generate(
                around,
                Unit.K_KM_PER_S,
                (x, y) -> scale * integrals[around.box().index(x, y)]);
    }

    @Override
    public double perChannel() {
        return CubeLine.perChannel(spectra, window.middle());
    }

    @Override
    public OptionalDouble peak() {
        return OptionalDouble.empty();
    }

    @Override
    public CloudSpectrum spectrum() {
        return CloudSpectrum.above(spectra, boundary, Double.NEGATIVE_INFINITY, window.first(), window.last());
    }

    @Override
    public double[] covariance(int pixel) {
        return CubeLine.covariance(
                window.stream().mapToDouble(channel -> channel - window.middle()),
                found == null || found.line.baseline.order() < 0 ? 0 : found.line.flanks.length);
    }

    @Override
    public CubeLine plus(double[][] changes) {
        if (found == null) {
            return this;
        }
        LineSums sums = new LineSums(found.sums, changes);
        return new CloudLine(
                this,
                new Found(
                        found.line,
                        found.bad,
                        sums,
                        found.weights,
                        new NormalisedLines(sums, found.weights, grid.width()),
                        found.caveats));
    }

    @Override
    public Channels channels() {
        return window;
    }

    @Override
    public int[] badChannels() {
        return found == null ? new int[0] : found.bad;
    }
}
