package org.virial.line.moments;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.FittedSpectra;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.VelocityRange;
import org.virial.numeric.Channels;
import org.virial.numeric.VelocityAxis;
import org.virial.repair.BlankColumn;
import org.virial.repair.Surroundings;
import org.virial.support.Lazy;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** The line of one cloud: the maps that were given, or what a cube shows inside the cloud's boundary. It is safe across threads. */
public final class CloudLine {
    /** A line whose dispersion is under this many channels is not resolved: an infinitely narrow one that falls between two has 0.5. */
    public static final double NARROWEST = 0.55;

    private final ObservedMaps cut;
    private final Boundary boundary;
    private final Optional<CloudInCube> inCube;
    private final Lazy<ObservedMaps> maps;

    CloudLine(ObservedMaps cut, Boundary boundary, Optional<CloudInCube> inCube) {
        this.cut = cut;
        this.boundary = boundary;
        this.inCube = inCube;
        maps = new Lazy<>(() ->
                inCube.map(line -> line.addTo(cut, columnOver(cut, boundary))).orElse(cut));
    }

    /** Finds a cloud's line in its cut-out. Moments above a threshold serve every cloud but a set of voxels. */
    public static CloudLine of(ObservedMaps cut, Boundary outline) {
        Boundary boundary = BlankColumn.withBlankHoles(outline, cut);
        boolean isVoxels = boundary.voxels().isPresent();
        if (isVoxels && cut.cube().isEmpty()) {
            throw new VirialException("The cloud " + Text.quote(boundary.name())
                    + " is a set of voxels, and the line was given as maps. Give the cube.");
        }
        Optional<ObservedMaps.Cube> cube =
                cut.cube().filter(given -> isVoxels || given.threshold().isEmpty());
        CloudLine line = cube.map(given -> measured(given, cut, boundary)).orElseGet(() -> ofMaps(cut, boundary));
        cube.ifPresent(line::requirePlausible);
        return line;
    }

    /** A cloud's line by itself, with as much of its surroundings as a picture shows. */
    public static CloudLine of(Observation observation, Boundary boundary) {
        return of(
                Surroundings.cutOut(
                        observation, boundary, CloudInCube.around(boundary).grow(3, 3)),
                boundary);
    }

    /** The line that a cut-out's own two maps give. */
    public static CloudLine ofMaps(ObservedMaps cut, Boundary boundary) {
        return new CloudLine(cut, boundary, Optional.empty());
    }

    private static CloudLine measured(ObservedMaps.Cube cube, ObservedMaps cut, Boundary boundary) {
        CloudInCube observed = CloudInCube.of(Interference.removedFrom(prepared(cube, cut, boundary)), cut, boundary);
        CloudInCube line =
                cube.excitation().map(known -> observed.thin(known, cut)).orElse(observed);
        if (SharedColumn.applies(line)) {
            return new CloudLine(SharedColumn.of(line, cut), boundary, Optional.of(line));
        }
        // A conversion factor, unlike LTE, is made for the line as it is observed.
        return new CloudLine(
                (cut.gas().thinLte().isPresent() ? line : observed).withColumn(cut), boundary, Optional.of(line));
    }

    private static PreparedCube prepared(ObservedMaps.Cube cube, ObservedMaps cut, Boundary boundary) {
        Spectra spectra = cube.spectra();
        // A fit takes the components whose centres lie among the voxels. Moments find the voxels' whole line
        // themselves.
        Optional<VelocityRange> ofVoxels = boundary.voxels()
                .filter(any -> spectra instanceof FittedSpectra)
                .map(voxels -> VelocityRange.between(
                        spectra.velocity(voxels.firstChannel() - 0.5),
                        spectra.velocity(voxels.lastChannel() + 0.5),
                        Unit.KM_PER_S));
        return new PreparedCube(
                spectra,
                cut.frame(),
                boundary.velocityRange().or(() -> ofVoxels).or(cube::range),
                cube.givesColumn());
    }

    private void requirePlausible(ObservedMaps.Cube cube) {
        VelocityAxis axis = cube.spectra()::velocity;
        cube.checkedAt()
                .ifPresent(distance -> PlausibleMoments.require(
                        cube.name(),
                        boundary.valuesOf(maps().map(MapKind.VELOCITY)),
                        boundary.valuesOf(maps().map(MapKind.DISPERSION)),
                        axis.widthAt(cube.spectra().channels() / 2.0),
                        distance));
    }

    static Map2D columnOver(ObservedMaps cut, Boundary boundary) {
        return cut.column(boundary.box()).asMass();
    }

    /** The cut-out, which has no line maps yet if they come from a cube. */
    public ObservedMaps cut() {
        return cut;
    }

    /** The cloud's pixels, with any blank holes among them. */
    public Boundary boundary() {
        return boundary;
    }

    /** The column in M☉ pc⁻², over as much of a box as was cut out. The line itself may have given it. */
    public Map2D column(PixelBox wanted) {
        return cut.column(Surroundings.window(boundary, wanted, cut.grid().box()))
                .asMass();
    }

    /** The cut-out with the line maps of all the gas inside the boundary. */
    public ObservedMaps maps() {
        return maps.get();
    }

    /**
     * The cut-out with the line maps of the cloud whose column is Σ_cl. Only those from a cube depend on it: faint spectra are pooled, so that the
     * maps' weighted means are the moments of the Σ_cl-weighted sum of the normalised spectra.
     *
     * @throws VirialException if the cube shows no line inside the boundary
     */
    public ObservedMaps weightedBy(Map2D cloudColumn) {
        return inCube.map(line -> {
                    ObservedMaps weighted =
                            line.addTo(cut, cloudColumn.crop(boundary.box()).to(Unit.MSUN_PER_PC2, cut.gas()));
                    line.requireLine(weighted);
                    return weighted;
                })
                .orElse(cut);
    }

    /** This line with one map of its cut-out replaced. A line map takes the place of a cube. */
    public CloudLine with(MapKind which, Map2D map) {
        return which.role() == MapKind.Role.LINE
                ? ofMaps(maps().with(which, map), boundary)
                : new CloudLine(cut.with(which, map), boundary, inCube);
    }

    /** If a fit has left velocity components out: this line with them, and perhaps with them alone. */
    public List<CloudLine> withOtherComponents() {
        return inCube.stream()
                .flatMap(line -> line.moments().withOtherComponents().stream()
                        .map(other -> new CloudLine(cut, boundary, Optional.of(new CloudInCube(line.cube(), other)))))
                .toList();
    }

    /** What makes copies of this line with its cube's own noise added once more. */
    public Optional<Function<SplittableRandom, CloudLine>> noisyCopies() {
        return inCube.map(line -> line.noisyCopies(cut));
    }

    /** Whether the line of all the gas runs past the cloud's velocity range, or past the band. */
    public boolean runsPastAnEnd() {
        return inCube.flatMap(line -> line.moments().endOfLine()).isPresent();
    }

    /** What the cloud's voxels hold by themselves, if it was found as voxels. */
    public Optional<VoxelEmission> voxelEmission() {
        return inCube.flatMap(line -> boundary.voxels()
                .map(voxels -> VoxelEmission.of(line, cut.grid().withBox(boundary.box()), voxels, cut.gas())));
    }

    /** Whether the column is that of the cloud's own velocities, and not of the whole line of sight. */
    public boolean hasOwnColumn() {
        return !cut.hasColumnMap() || inCube.filter(SharedColumn::applies).isPresent();
    }

    /** The correction for optical depth, if one was made. */
    public Optional<OpticalDepth> opticalDepth() {
        return inCube.flatMap(line -> line.cube().opticalDepth());
    }

    /** The step between two channels in km/s, if the widths are a cube's moments. */
    public OptionalDouble channelStep() {
        return inCube.filter(line -> line.cube().fit().isEmpty()).stream()
                .mapToDouble(line ->
                        line.cube().axis.widthAt(line.moments().channels().middle()))
                .findFirst();
    }

    /** Whether the widths come from a fit of the line's hyperfine components. */
    public boolean fitsHyperfine() {
        return cut.cube()
                .filter(cube -> prepared(cube, cut, boundary).fitsHyperfine())
                .isPresent();
    }

    public Optional<CloudSpectrum> spectrum() {
        return inCube.map(line -> line.moments().spectrum())
                .or(() -> cut.cube().map(cube -> {
                    Channels searched = prepared(cube, cut, boundary).searched();
                    return CloudSpectrum.above(
                            cube.spectra(),
                            boundary,
                            cube.threshold().orElseThrow(),
                            searched.first(),
                            searched.last());
                }));
    }

    /**
     * The spectrum of the cloud alone, which is a weighted sum of the spectra around it. A threshold does not apply to it.
     *
     * @param cloudColumn Σ_cl over the boundary's box
     * @param window the box over which the spectra are summed
     * @param aperture gives a weight for each pixel of a map of that box, which is blank where there is no spectrum
     * @param share the part of the line inside the boundary that the cloud should have, given the part that the background has
     * @param doubts is told why there is no such spectrum, if there is a cube and the cloud does not stand out in it
     */
    public Optional<OwnSpectrum> ownSpectrum(
            Map2D cloudColumn,
            PixelBox window,
            Function<Map2D, double[]> aperture,
            DoubleUnaryOperator share,
            Consumer<Caveat> doubts) {
        CloudLine whole = inCube.isPresent()
                ? this
                : cut.cube()
                        .map(cube -> measured(cube, cut.crop(boundary.box()), boundary))
                        .orElse(this);
        return whole.inCube.flatMap(line -> line.ownSpectrum(
                cut.grid().withBox(window.intersect(cut.frame()).orElseThrow()),
                whole.maps().map(MapKind.VELOCITY),
                cloudColumn,
                aperture,
                share,
                doubts));
    }
}
