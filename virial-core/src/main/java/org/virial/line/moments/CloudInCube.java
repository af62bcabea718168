package org.virial.line.moments;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Excitation;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.numeric.FittedPlane;
import org.virial.numeric.Order;
import org.virial.repair.ColumnSpikes;
import org.virial.repair.CubeFaults;
import org.virial.support.Failures;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** The line of one cloud in a cube. However its moments were taken, they become maps and are checked here. */
record CloudInCube(PreparedCube cube, CubeMoments moments) {
    /** In channels. A gradient whose rms along the rim is smaller changes nothing. */
    private static final double LEAST_SHIFT = 0.1;

    /** A plane that holds less of the variance along the rim is turbulence or noise, and says nothing of the gas further out. */
    private static final double LEAST_ORDER = 0.5;

    /** Measures the line inside a boundary, and measures it again if its spectra hold a curved baseline or spikes. */
    static CloudInCube of(PreparedCube cube, ObservedMaps cut, Boundary boundary) {
        Map2D column = cube.givesColumn
                ? Map2D.constant(cut.grid().withBox(boundary.box()), Unit.MSUN_PER_PC2, Double.NaN)
                : aboveLowLevel(cut, boundary);
        Function<PreparedCube, CloudInCube> measure = view -> new CloudInCube(view, view.momentsOf(boundary, column));
        CloudInCube first = measure.apply(cube);
        CloudInCube level =
                first.moments.curvedBaseline().map(cube::with).map(measure).orElse(first);
        return level.cube
                .withoutSpikesAt(level.moments.suspects(), level.moments.channels())
                .map(measure)
                .orElse(level);
    }

    /** This line as it would be if it were thin. A fit has allowed for the optical depth already. */
    CloudInCube thin(Excitation excitation, ObservedMaps cut) {
        return cube.fit().isPresent()
                ? this
                : of(
                        cube.with(
                                new OpticalDepth(cube, excitation, cut.grid(), moments.boundary(), moments.channels())),
                        cut,
                        moments.boundary());
    }

    /** By what factor a pixel's own excitation temperature changes the gas's conversion of the line to mass. */
    Map2D.PixelFunction ofExcitation(Gas gas) {
        return cube.opticalDepth()
                .flatMap(depth -> gas.thinLte().<Map2D.PixelFunction>map(lte -> (x, y) -> depth.columnOver(lte, x, y)))
                .orElse((x, y) -> 1);
    }

    /** The column to which the line should be proportional. A background gives no line, and must not change where it is found. */
    private static Map2D aboveLowLevel(ObservedMaps cut, Boundary boundary) {
        double low = ColumnSpikes.lowLevel(
                cut.column(around(boundary).intersect(cut.grid().box()).orElseThrow())
                        .asMass()
                        .toArray());
        Map2D column = CloudLine.columnOver(cut, boundary);
        return Map2D.generate(column.grid(), column.unit(), (x, y) -> column.get(x, y) - low);
    }

    /** The part of the map whose low level counts as the background. Every method that measures the envelope reads that far. */
    static PixelBox around(Boundary boundary) {
        return boundary.box().grow(boundary.box().width(), boundary.box().height());
    }

    /** A cut-out with the line's integral as its column, if the cube is to give that. */
    ObservedMaps withColumn(ObservedMaps cut) {
        if (!cube.givesColumn) {
            return cut;
        }
        double scale = cube.intensityPerSum(moments.channels());
        Map2D.PixelFunction sums = moments.sums(cut.grid());
        Map2D.PixelFunction factor = ofExcitation(cut.gas());
        return cut.with(
                MapKind.COLUMN,
                Map2D.generate(cut.grid(), Unit.K_KM_PER_S, (x, y) -> scale * factor.at(x, y) * sums.at(x, y)));
    }

    /** A cut-out with the maps of the moments and their caveats. The weights are a column over the boundary's box. */
    ObservedMaps addTo(ObservedMaps observation, Map2D weights) {
        PixelMoments found = moments.weightedBy(weights);
        double middle = moments.channels().middle();
        double toRestFrame = cube.spectra.restFrameWidth(middle);
        double step = toRestFrame * cube.axis.widthAt(middle);
        Grid grid = observation.grid().withBox(moments.boundary().box());
        Map2D velocity = Map2D.generate(
                grid,
                Unit.KM_PER_S,
                (x, y) -> cube.axis.at(middle + found.centroid()[grid.box().index(x, y)]));
        Map2D dispersion = Map2D.generate(
                grid,
                Unit.KM_PER_S,
                (x, y) -> step * Math.sqrt(found.variance()[grid.box().index(x, y)]));
        Optional<Map2D> fitted = moments.temperature()
                .map(values -> Map2D.of(grid, Unit.KELVIN, values)
                        .extendTo(observation.grid().box(), Double.NaN));
        return fitted.map(kelvin -> observation.with(MapKind.TEMPERATURE, kelvin))
                .orElse(observation)
                .withLine(
                        toRestFrame == 1 ? velocity : stretched(velocity, weights, toRestFrame),
                        dispersion,
                        Stream.of(
                                        moments
                                                .defects()
                                                .withVarianceError(found.error())
                                                .withSpikes(cube.repairs.size())
                                                .caveats()
                                                .stream(),
                                        moments.caveats().stream(),
                                        cube.corrections.stream().flatMap(correction -> correction.account().stream()))
                                .flatMap(each -> each)
                                .toList());
    }

    /** Scales the velocities about their weighted mean, which so stays in the convention of the cube's axis. */
    private static Map2D stretched(Map2D velocity, Map2D weights, double factor) {
        double[] values = velocity.toArray();
        double[] mass = weights.toArray();
        double total = 0;
        double moment = 0;
        for (int i = 0; i < values.length; i++) {
            if (mass[i] > 0 && Double.isFinite(values[i])) {
                total += mass[i];
                moment += mass[i] * values[i];
            }
        }
        double mean = total > 0 ? moment / total : Order.medianOfFinite(values);
        Arrays.setAll(values, i -> mean + factor * (values[i] - mean));
        return Map2D.of(velocity.grid(), velocity.unit(), values);
    }

    /** Refuses a cloud whose maps have no line, or no temperature where the fit was to give one. */
    void requireLine(ObservedMaps maps) {
        moments.requireLine();
        if (cube.givesTemperature()
                && Arrays.stream(moments.boundary().valuesOf(maps.map(MapKind.TEMPERATURE)))
                        .noneMatch(kelvin -> kelvin > 0)) {
            throw new VirialException(
                    "NH3 (2,2) is not detected in the cloud, even in all of its pixels together, so the fit gives no temperature. State one, which such clouds will then take.");
        }
    }

    /** What makes copies of this cloud's maps with the cube's own noise added once more. */
    Function<SplittableRandom, CloudLine> noisyCopies(ObservedMaps observation) {
        Boundary boundary = moments.boundary();
        PixelBox own = boundary.box();
        CubeNoise noise = new CubeNoise(
                cube.inside(boundary),
                cube.smoothing(),
                (pixel, spectrum) -> moments.covariance(
                        pixel,
                        channel -> cube.opticalDepth()
                                .map(depth -> depth.gain(
                                        own.x() + pixel % own.width(),
                                        own.y() + pixel / own.width(),
                                        spectrum[channel]))
                                .orElse(1.0)));
        // The column is noisy around the cloud too.
        PixelBox box = cube.givesColumn ? observation.grid().box() : boundary.box();
        Map2D column = observation.column();
        Map2D factor = Map2D.generate(column.grid(), Unit.OF_THE_MAP, ofExcitation(observation.gas()));
        return random -> {
            double[][] changes = noise.draw(
                    random,
                    box.width(),
                    box.height(),
                    box.index(boundary.box().x(), boundary.box().y()));
            Optional<CloudInCube> moved =
                    Optional.of(new CloudInCube(cube, moments.plus(changes, () -> noise.deviates(random))));
            if (!cube.givesColumn) {
                return new CloudLine(observation, boundary, moved);
            }
            double scale = cube.intensityPerSum(moments.channels());
            Map2D changed = Map2D.generate(
                    column.grid(),
                    column.unit(),
                    (x, y) -> column.get(x, y) + scale * factor.get(x, y) * changes[3][box.index(x, y)]);
            return new CloudLine(observation.with(MapKind.COLUMN, changed), boundary, moved);
        };
    }

    /** The spectra over a box around the cloud, from which its own spectrum is made. */
    private SurroundingSpectra surroundings(PixelBox box, SharedGradient gradient) {
        double farthest = IntStream.range(0, (int) box.pixels())
                .mapToDouble(gradient.shift())
                .map(Math::abs)
                .max()
                .orElse(0);
        Channels needed =
                SurroundingSpectra.bandAround(moments.channels()).grow((int) farthest + Channels.BRIDGED_FROM + 2);
        return new SurroundingSpectra(
                cube.over(box, needed::contains),
                moments.boundary().toMask(box),
                moments.channels(),
                moments.badChannels(),
                gradient);
    }

    /** A line of sight through the rim meets only the envelope, so the plane through the rim's velocities is the envelope's gradient. */
    private SharedGradient gradientOf(Map2D velocity, Map2D cloudColumn, PixelBox around) {
        Boundary boundary = moments.boundary();

        FittedPlane.Sums rim = new FittedPlane.Sums();
        boundary.forEach((x, y) -> rim.add(x, y, velocity.get(x, y), boundary.isOnRim(x, y) ? 1 : 0));
        FittedPlane plane = rim.fit();
        double middle = moments.channels().middle();
        double step = (cube.axis.at(middle + 0.5) - cube.axis.at(middle - 0.5)) * cube.spectra.restFrameWidth(middle);
        if (!(plane.variance()
                > Math.max(LEAST_ORDER * plane.totalVariance(), LEAST_SHIFT * LEAST_SHIFT * step * step))) {
            return SharedGradient.NONE;
        }
        FittedPlane.Sums overCloud = new FittedPlane.Sums();
        boundary.forEach((x, y) -> overCloud.add(x, y, plane.at(x, y) / step, cloudColumn.get(x, y)));
        FittedPlane shift = overCloud.fit();
        return new SharedGradient(
                pixel -> {
                    int row = pixel / around.width();
                    return plane.at(around.x() + pixel % around.width(), around.y() + row) / step - shift.mean();
                },
                shift.totalVariance());
    }

    /**
     * The line in the weighted sum of the spectra over a grid, or else a caveat that says why the cloud has none.
     *
     * @param aperture gives the weights, from a map that is blank where there is no spectrum
     */
    Optional<OwnSpectrum> ownSpectrum(
            Grid grid,
            Map2D velocity,
            Map2D cloudColumn,
            Function<Map2D, double[]> aperture,
            DoubleUnaryOperator share,
            Consumer<Caveat> doubts) {
        Function<String, Caveat> caveat =
                reason -> new Caveat(Caveat.Kind.NO_OWN_SPECTRUM, "The cloud has no spectrum of its own. " + reason);
        try {
            SurroundingSpectra around = surroundings(grid.box(), gradientOf(velocity, cloudColumn, grid.box()));
            SurroundingSpectra.ApertureSums sums = around.sumThrough(
                    observed -> aperture.apply(Map2D.of(grid, Unit.KELVIN, observed)),
                    () -> CubeFaults.plane(
                            cube.spectra, grid.box(), (int) moments.channels().middle()));

            LineProfile line = moments.ownLine(around, sums, share.applyAsDouble(sums.ofBackground()), doubts);
            return Optional.of(line.on(
                    around.band.stream().mapToDouble(cube.axis::at).toArray(),
                    cube.spectra.restFrameWidth(moments.channels().middle())));
        } catch (OwnLine.NotInTheLine faint) {
            doubts.accept(caveat.apply(faint.reason).withMotionBetween(0, 1));
        } catch (VirialException none) {
            doubts.accept(caveat.apply(Failures.ofTheCloud(none).getMessage()));
        }
        return Optional.empty();
    }
}
