package org.virial.map;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Failures;
import org.virial.internal.FittedPlane;
import org.virial.internal.Order;
import org.virial.internal.spectrum.Channels;
import org.virial.internal.spectrum.CubeNoise;
import org.virial.internal.spectrum.LineProfile;
import org.virial.internal.spectrum.OwnLine;
import org.virial.internal.spectrum.PixelMoments;
import org.virial.internal.spectrum.SharedGradient;
import org.virial.internal.spectrum.SurroundingSpectra;
import org.virial.unit.Unit;

/** The line of one cloud in a cube. However its moments were taken, they become maps and are checked here. */
record CloudInCube(PreparedCube cube, CubeMoments moments, List<Caveat> caveats) implements MotionSource {
    /** In channels. A gradient whose rms along the rim is smaller changes nothing. */
    private static final double LEAST_SHIFT = 0.1;

    /** A plane that holds less of the variance along the rim is turbulence or noise, and says nothing of the gas further out. */
    private static final double LEAST_ORDER = 0.5;

    /** An observation with the maps of a cloud's moments, weighted by the observation's own column. */
    static ObservedMaps addTo(ObservedMaps observation, PreparedCube cube, CubeMoments moments) {
        return addTo(observation, cube, moments, observation.columnMapOver(moments.boundary()));
    }

    private static ObservedMaps addTo(ObservedMaps observation, PreparedCube cube, CubeMoments moments, Map2D weights) {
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
                        new CloudInCube(
                                cube,
                                moments,
                                Stream.of(
                                                moments
                                                        .defects()
                                                        .withVarianceError(found.error())
                                                        .withSpikes(cube.repairs.size())
                                                        .caveats()
                                                        .stream(),
                                                moments.caveats().stream(),
                                                cube
                                                        .smoothing()
                                                        .caveat(found.variance(), step, observation.channelWidth())
                                                        .stream())
                                        .flatMap(each -> each)
                                        .toList()));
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

    @Override
    public ObservedMaps cutOut(ObservedMaps crop, Boundary boundary) {
        return moments.boundary().equals(boundary) ? crop : new WholeCube(cube).cutOut(crop, boundary);
    }

    @Override
    public ObservedMaps weightedBy(ObservedMaps observation, Map2D cloudColumn, Boundary boundary) {
        if (!moments.boundary().equals(boundary)) {
            return new WholeCube(cube).weightedBy(observation, cloudColumn, boundary);
        }
        moments.requireLine();
        if (cube.givesTemperature()
                && Arrays.stream(boundary.valuesOf(observation.map(MapKind.TEMPERATURE)))
                        .noneMatch(kelvin -> kelvin > 0)) {
            throw new VirialException(
                    "NH3 (2,2) is not detected in the cloud, even in all of its pixels together, so the fit gives no temperature. State one, which such clouds will then take.");
        }
        Map2D weights = cloudColumn.crop(boundary.box()).to(Unit.MSUN_PER_PC2, observation.gas());
        return addTo(observation, cube, moments, weights).withoutCube();
    }

    @Override
    public Optional<CloudInCube> inCube() {
        return Optional.of(this);
    }

    /** An observation whose line maps have all velocity components, if a fit has left some out. */
    Optional<ObservedMaps> withAllComponents(ObservedMaps observation) {
        return moments.withAllComponents().map(all -> addTo(observation, cube, all));
    }

    /** The highest of the cloud's own voxels in K, if it has such voxels and they give its column. */
    OptionalDouble peakBrightness() {
        return cube.givesColumn
                ? moments.peak().stream().map(cube.spectra.unit()::toBase).findFirst()
                : OptionalDouble.empty();
    }

    /** What makes copies of this cloud's maps with the cube's own noise added once more. */
    Function<SplittableRandom, ObservedMaps> noisyCopies(ObservedMaps observation) {
        Boundary boundary = moments.boundary();
        CubeNoise noise = new CubeNoise(cube.inside(boundary), cube.smoothing(), moments::covariance);
        // The column of a boundary on the sky is noisy around the cloud too.
        boolean onTheSky = boundary.voxels().isEmpty();
        PixelBox box = cube.givesColumn && onTheSky ? observation.grid().box() : boundary.box();
        Boundary.PixelTest moves = onTheSky ? box::contains : boundary::contains;
        Map2D column = observation.column();
        return random -> {
            double[][] changes = noise.draw(
                    random,
                    box.width(),
                    box.height(),
                    box.index(boundary.box().x(), boundary.box().y()));
            if (!cube.givesColumn) {
                return addTo(observation, cube, moments.plus(changes, () -> noise.deviates(random)));
            }
            double scale = cube.intensityPerSum(moments.channels());
            Map2D changed = Map2D.generate(
                    column.grid(),
                    column.unit(),
                    (x, y) -> column.get(x, y) + (moves.holds(x, y) ? scale * changes[3][box.index(x, y)] : 0));
            return addTo(
                    observation.with(MapKind.COLUMN, changed),
                    cube,
                    moments.plus(changes, () -> noise.deviates(random)));
        };
    }

    /** The spectra over a grid around the cloud, from which its own spectrum is made. */
    SurroundingSpectra surroundings(Grid grid) {
        Channels line = moments.channels();
        // The level that chose a set of voxels has cut off the wings of its line.
        Channels reach = moments.boundary().voxels().isPresent()
                ? line.grow(1 + line.count() / 2).within(cube.searched()).union(line)
                : line;
        return new SurroundingSpectra(
                cube.over(grid.box()), moments.boundary().toMask(grid.box()), line, reach, moments.badChannels());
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
            double share,
            Consumer<Caveat> doubts) {
        Function<String, Caveat> caveat =
                reason -> new Caveat(Caveat.Kind.NO_OWN_SPECTRUM, "The cloud has no spectrum of its own. " + reason);
        try {
            SurroundingSpectra around = surroundings(grid).without(gradientOf(velocity, cloudColumn, grid.box()));
            LineProfile line = moments.ownLine(
                    around,
                    around.sumThrough(
                            observed -> aperture.apply(Map2D.of(grid, Unit.KELVIN, observed)),
                            () -> PreparedCube.plane(cube.spectra, grid.box(), (int)
                                    moments.channels().middle())),
                    share,
                    doubts);
            return Optional.of(new OwnSpectrum(
                    around.band.stream().mapToDouble(cube.axis::at).toArray(),
                    line,
                    cube.spectra.restFrameWidth(moments.channels().middle())));
        } catch (OwnLine.NotInTheLine faint) {
            doubts.accept(caveat.apply(faint.reason).with(Caveat.Fact.SHARE_OF_LINE, faint.shareOfLine));
        } catch (VirialException none) {
            doubts.accept(caveat.apply(Failures.ofTheCloud(none).getMessage()));
        }
        return Optional.empty();
    }
}
