package org.virial.line.moments;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;
import org.virial.repair.FillValues;
import org.virial.repair.PreparedSpectra;
import org.virial.repair.StackedSpectrum;
import org.virial.support.Lazy;
import org.virial.unit.Unit;

/** The moments of the line that the stacked spectrum inside a boundary shows, over a window of channels and with no cut by level. */
final class WindowMoments implements CubeMoments {

    private final Boundary boundary;
    private final PreparedCube cube;
    private final Emission emission;
    private final Lazy<List<Caveat>> ofOutline;
    private final Channels window;

    /** Null if the stack shows no line. */
    private final @Nullable Found found;

    /** @param bad the channels to bridge or to leave out */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Found(
            LineWindow line,
            int[] bad,
            WindowSums sums,
            double[] weights,
            NormalisedLines lines,
            LineDefects defects) {}

    /**
     * Finds and measures the line.
     *
     * @param column in a linear unit, over the boundary's box
     *
     */
    WindowMoments(PreparedCube cube, Boundary boundary, Map2D column) {
        this.boundary = boundary;
        this.cube = cube;
        ofOutline = new Lazy<>(this::checkOutline);
        PreparedSpectra own = cube.inside(boundary);
        StackedSpectrum stack = new StackedSpectrum(own, positive(column, boundary), cube.smoothing());
        Optional<Channels> seed =
                boundary.voxels().map(voxels -> new Channels(voxels.firstChannel(), voxels.lastChannel()));
        emission = new Emission(stack, seed.orElse(cube.searched()));
        Optional<Channels> range = seed.map(
                        start -> emission.rangeAround(start, cube.searched().union(start)))
                .or(() -> cube.range);
        Channels searched = range.orElse(cube.band);
        // A range means all the emission in it.
        Channels run = (range.isPresent()
                        ? emission.runs.stream()
                                .map(part -> part.within(searched))
                                .filter(part -> part.count() > 0 && part.sum(emission.level) > 0)
                                .reduce(Channels::union)
                        : emission.line())
                .or(() -> seed.filter(voxels -> voxels.sum(emission.level) > 0))
                .orElse(null);
        if (run == null) {
            window = searched;
            found = null;
            return;
        }
        LineWindow line = new LineWindow(
                emission,
                run,
                range,
                cube.range.isPresent(),
                () -> cube.faults().sample().crowdedChannels);
        window = line.window;
        int[] bad = IntStream.range(0, own.channels)
                .filter(channel -> Double.isNaN(stack.mean[channel]))
                .toArray();
        WindowSums sums = WindowSums.followingTheLine(own, line, window, bad, stack.noise);
        double[] weights =
                positive(cube.givesColumn ? Map2D.of(column.grid(), Unit.K_KM_PER_S, sums.integral) : column, boundary);
        found = new Found(
                line,
                bad,
                sums,
                weights,
                new NormalisedLines(sums, weights, boundary.box().width()),
                new WindowDefects(cube.axis, line).find(searched, bad, Order.medianOfFinite(sums.cutOff)));
    }

    private WindowMoments(WindowMoments line, Found found) {
        boundary = line.boundary;
        cube = line.cube;
        emission = line.emission;
        ofOutline = line.ofOutline;
        window = line.window;
        this.found = found;
    }

    /** The column as a weight. Where it is blank or near zero, a line can still be there. */
    static double[] positive(Map2D column, Boundary boundary) {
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
                    "The cloud has no line data: from " + cube.axis.span(window)
                            + ", the mean of its spectra shows no line above the noise. Check the band and the velocity range.");
        }
    }

    @Override
    public PixelMoments weightedBy(Map2D column) {
        double[] weights = column.toArray();
        if (found == null) {
            Arrays.fill(weights, Double.NaN);
            return new PixelMoments(weights, weights, 0);
        }
        Arrays.setAll(weights, i -> weights[i] > 0 && Double.isFinite(weights[i]) ? weights[i] : 0);
        return found.lines.weightedBy(weights);
    }

    @Override
    public LineDefects defects() {
        return found == null ? LineDefects.NONE : found.defects;
    }

    @Override
    public Map2D.PixelFunction sums(Grid around) {
        Channels near = window.grow(Channels.BRIDGED_FROM);
        PreparedSpectra all = cube.over(
                around.box(),
                channel -> near.contains(channel)
                        || (found != null && Arrays.binarySearch(found.line.flanks, channel) >= 0));
        double[] sums = new double[(int) around.box().pixels()];
        if (found == null) {
            Arrays.fill(sums, Double.NaN);
            all.forEach((pixel, spectrum) -> sums[pixel] = window.sum(spectrum));
        }
        double[] integrals = found == null ? sums : new WindowSums(all, found.line, window, found.bad, sums).integral;
        // A spectrum of zeros was not observed if it lies among noisy ones, or if the line drops to it abruptly in a
        // cube with no mask.
        if (Arrays.stream(integrals).anyMatch(sum -> sum == 0)) {
            double[] observed = new SurroundingSpectra(
                            cube.over(around.box()), boundary.toMask(around.box()), window, badChannels())
                    .observed();
            boolean footprint = found != null
                    && !(Order.medianOfFinite(found.sums.cutOff) > 0)
                    && new FillValues(around.width(), around.box().height(), List.of(integrals), true, Double.NaN)
                            .hasFootprint();
            Arrays.setAll(
                    integrals,
                    i -> integrals[i] == 0 && (footprint || Double.isNaN(observed[i])) ? Double.NaN : integrals[i]);
        }
        // A cube that is blank beside its lines is blank where there is no emission.
        boolean isMasked = boundary.voxels().isPresent() && cube.faults().sample().masked;
        return (x, y) -> isMasked
                        && !boundary.contains(x, y)
                        && Double.isNaN(integrals[around.box().index(x, y)])
                ? 0
                : integrals[around.box().index(x, y)];
    }

    @Override
    public CloudSpectrum spectrum() {
        return CloudSpectrum.above(cube.spectra, boundary, Double.NEGATIVE_INFINITY, window.first(), window.last());
    }

    @Override
    public double[] covariance(int pixel, IntToDoubleFunction gain) {
        return CubeNoise.covariance(
                found == null ? window : found.sums.channelsOf.apply(pixel),
                window.middle(),
                gain,
                found == null || found.line.baseline.order() < 0 ? 0 : found.line.flanks.length,
                cube.smoothing());
    }

    @Override
    public CubeMoments plus(double[][] changes, Supplier<double[]> deviates) {
        if (found == null) {
            return this;
        }
        WindowSums sums = new WindowSums(found.sums, changes);
        return new WindowMoments(
                this,
                new Found(
                        found.line,
                        found.bad,
                        sums,
                        found.weights,
                        new NormalisedLines(sums, found.weights, boundary.box().width()),
                        found.defects));
    }

    @Override
    public Channels channels() {
        return window;
    }

    @Override
    public int[] badChannels() {
        return found == null ? new int[0] : found.bad;
    }

    @Override
    public List<Pixel> suspects() {
        if (found == null) {
            return List.of();
        }
        PixelBox box = boundary.box();
        return found.sums
                .outstanding(box.width())
                .mapToObj(i -> new Pixel(box.x() + i % box.width(), box.y() + i / box.width()))
                .toList();
    }

    @Override
    public Optional<LineDefects.Limit> endOfLine() {
        return Optional.ofNullable(found)
                .map(known -> known.line.cut)
                .filter(cut ->
                        cut.limit() == LineDefects.Limit.RANGE ? cut.level() > LostWings.LOWEST_CUT : cut.isRestored())
                .map(LineDefects.Cut::limit);
    }

    /** The envelope's emission runs farther than the cloud's, so it is the own line that shows whether that is cut. */
    @Override
    public LineProfile ownLine(
            SurroundingSpectra around, SurroundingSpectra.ApertureSums sums, double share, Consumer<Caveat> doubts) {
        OwnLine own = around.momentsOf(
                sums, share, emission.correlation, channel -> found != null && found.line.holdsOtherLine(channel));
        Optional<LineDefects.Cut> cut = endOfLine().map(own::cut);
        cut.ifPresent(known ->
                LineDefects.ofCut(known.limit(), known.level()).caveats().forEach(doubts));
        return cut.filter(LineDefects.Cut::isRestored).isPresent() ? own.withLostWings() : own.profile();
    }

    @Override
    public Optional<PreparedCube.Correction> curvedBaseline() {
        return CurvedBaseline.under(emission, cube.faults().sample().faintSpectrum);
    }

    @Override
    public List<Caveat> caveats() {
        return ofOutline.get();
    }

    /** An outline that was drawn in the cube ends where the cube does, also if a column map goes on. A signal mask is no such end, unless the line is bright there. */
    private List<Caveat> checkOutline() {
        // A column that the cube gives is blank there, and has that caveat already.
        if (found == null
                || boundary.voxels().isEmpty()
                || (cube.givesColumn && !cube.faults().sample().masked)) {
            return List.of();
        }
        PixelBox box = boundary.box().grow(1, 1).intersect(boundary.frame()).orElseThrow();
        boolean[] observed = new boolean[(int) box.pixels()];
        cube.over(box, window::contains).forEach((pixel, spectrum) -> observed[pixel] = window.sum(spectrum) != 0);
        double[] integrals = found.sums.integral;
        double least = cube.faults().sample().masked
                ? 0.5 * Arrays.stream(integrals).filter(Double::isFinite).max().orElse(0)
                : 0;
        boolean isCut = IntStream.range(0, observed.length)
                .filter(pixel -> !observed[pixel]
                        && !boundary.contains(box.x() + pixel % box.width(), box.y() + pixel / box.width()))
                .flatMap(pixel ->
                        IntStream.range(0, 4).map(side -> Neighbours.of(pixel, side, box.width(), box.height())))
                .filter(next -> next >= 0)
                .mapToObj(next -> new Pixel(box.x() + next % box.width(), box.y() + next / box.width()))
                .anyMatch(rim -> boundary.contains(rim.x(), rim.y())
                        && integrals[boundary.box().index(rim.x(), rim.y())] > least);
        return isCut
                ? List.of(
                        new Caveat(
                                Caveat.Kind.TOUCHES_MAP_EDGE,
                                "The cloud borders on pixels at which the cube is blank or zero, so it may go on beyond them. Use a cube that covers all of the cloud."))
                : List.of();
    }
}
