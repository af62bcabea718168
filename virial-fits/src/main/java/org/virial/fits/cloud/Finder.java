package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.cube.StoredVoxels;
import org.virial.fits.field.FieldCube;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.field.Tree;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.meaning.Inputs;
import org.virial.fits.sky.Wcs;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.unit.Unit;

/** A map or a cube on whose own grid a dendrogram is drawn, for clouds that are weighed on the column. */
public final class Finder {
    public final List<String> notes = new ArrayList<>();
    private final FitsImage image;
    private final FitsObservation observation;
    private final Inputs inputs = new Inputs();
    private final Registration registration;
    private final SkyGrid own;
    private final Unit unit;
    private final Optional<CubeFile> cube;

    /** Whether its voxels are those of the field's cube. */
    private final boolean sharesVoxels;

    /** The blanks of the map, once its tree is drawn. */
    private final BitSet blanks = new BitSet();

    /** The names of the clouds that reach the end of this file's data. */
    private final Set<String> cut = ConcurrentHashMap.newKeySet();

    public Finder(FitsSource path, FitsObservation observation) {
        this.observation = observation;
        image = FitsImage.open("map to find clouds on", path);
        registration = image.naming(() -> new Registration(observation.sky(), image));
        own = registration.ownGrid();
        unit = unitOf(image);
        Optional<FieldCube> line = observation.cube();
        boolean itself =
                line.filter(known -> known.file().image.isSameAs(image)).isPresent();
        cube = itself
                ? line.map(FieldCube::file)
                : image.furtherAxes().length == 0 || image.holdsParameters()
                        ? Optional.empty()
                        : Optional.of(image.naming(() -> new CubeFile(image, SpectralCube.of(path))));
        sharesVoxels = itself
                || line.filter(known ->
                                cube.filter(found -> matches(found, known)).isPresent())
                        .isPresent();
        if (cube.isPresent() && !sharesVoxels) {
            notes.add(
                    image.label()
                            + " does not share its voxels with a cube of the line, so each cloud is its outline on the sky, with the whole line of sight.");
        }
        image.naming(() -> Wcs.doubtAbout(image.cards(), image.box()))
                .ifPresent(doubt -> notes.add(image.label() + ": " + doubt));
    }

    /** Levels may be bare, so a unit that is not understood is no obstacle. */
    private static Unit unitOf(FitsImage image) {
        try {
            return image.cards()
                    .text("BUNIT", "UNITS")
                    .filter(text -> !image.holdsParameters())
                    .map(Unit::parse)
                    .orElse(Unit.OF_THE_MAP);
        } catch (VirialException unknown) {
            return Unit.OF_THE_MAP;
        }
    }

    private boolean matches(CubeFile found, FieldCube line) {
        SpectralAxis axis = line.file().axis;
        return found.axis.channels() == axis.channels()
                && IntStream.of(0, axis.channels() - 1)
                        .allMatch(end -> Math.abs(found.axis.velocity(end) - axis.velocity(end)) < 0.1 * axis.width())
                && image.naming(() -> new Registration(line.sky(), image)).isSameGrid();
    }

    public Optional<Path> file() {
        return image.file();
    }

    /** For the settings. */
    public String description() {
        return Inputs.nameOf(image)
                + registration.placement().map(text -> " (" + text + ")").orElse("");
    }

    public Tree tree(Dendrogram given) {
        if (unit.equals(Unit.OF_THE_MAP) && !given.unit().equals(unit)) {
            throw new VirialException(image.label() + " has no known unit, and the levels are in " + given.unit()
                    + ". Give the levels without a unit.");
        }
        Optional<Beam> beam = inputs.beamOf(image).or(observation::skyBeam).map(known -> own.beamAt(own.box, known));
        if (beam.isPresent() && inputs.beamOf(image).isEmpty() && !given.hasMinPixels()) {
            notes.add(image.label() + " has no beam, so the column's sets the smallest size.");
        }
        Dendrogram levels =
                image.naming(() -> given.in(unit, observation.columnMeaning().gas()));
        if (cube.isPresent()) {
            CubeFile file = cube.get();
            notes.addAll(file.faults().repairs());
            Channels channels = observation
                    .cube()
                    .map(FieldCube::request)
                    .map(file::channelsOf)
                    .orElse(file.allChannels());
            return Tree.of(levels, new StoredVoxels(file, unit), own.grid, channels, beam);
        }
        Inputs.Cleaned cleaned = Inputs.clean(image, true);
        if (!cleaned.description().isEmpty()) {
            notes.add(image.label() + cleaned.description() + ".");
        }
        double[] values = cleaned.plane().read(own.box);
        Arrays.setAll(values, i -> cleaned.footprint() && values[i] == 0 ? Double.NaN : values[i]);
        IntStream.range(0, values.length)
                .filter(i -> !Double.isFinite(values[i]))
                .forEach(blanks::set);
        return Tree.of(levels, Map2D.of(own.grid, unit, values), beam, Optional.empty());
    }

    /** A structure's pixels on the column's grid: those whose centres it covers. */
    public Boundary place(Structure structure) {
        if (sharesVoxels) {
            return observation.footprintOf(structure.voxels().orElseThrow());
        }
        Boundary found = structure.boundary();
        if (reachesEndOfData(found)) {
            cut.add(found.name());
        }
        PixelBox search = registration.isSameGrid() ? found.box() : registration.coverage(found.box());
        Boundary.PixelTest holds = (x, y) -> registration
                .under(x, y)
                .filter(pixel -> found.contains(pixel.x(), pixel.y()))
                .isPresent();
        if (!RegionReader.holdsAny(search, holds)) {
            throw new VirialException(
                    "The structure holds no pixel centre of the column map: it is too small, or off the map.");
        }
        return Boundary.where(observation.grid(), search, holds);
    }

    /** On the column's own grid, the map's edge is the column's too, which the analysis reports. */
    private boolean reachesEndOfData(Boundary structure) {
        PixelBox box = structure.box().grow(1, 1);
        boolean[] inside = structure.toMask(box);
        IntPredicate missing = pixel -> {
            int x = box.x() + pixel % box.width();
            int y = box.y() + pixel / box.width();
            return own.box.contains(x, y) ? blanks.get(own.box.index(x, y)) : !registration.isSameGrid();
        };
        return IntStream.range(0, inside.length)
                .filter(pixel -> inside[pixel])
                .flatMap(pixel -> IntStream.of(pixel - 1, pixel + 1, pixel - box.width(), pixel + box.width()))
                .anyMatch(missing);
    }

    /** The caveat for a cloud that was {@link #place placed}, if the data in which it was found end at its boundary. */
    public Optional<Caveat> cutOf(Boundary cloud) {
        return cut.contains(cloud.name())
                ? Optional.of(
                        new Caveat(
                                Caveat.Kind.TOUCHES_MAP_EDGE,
                                "The cloud borders on a blank or on the edge of " + Inputs.nameOf(image)
                                        + ", in which it was found, so it may go on beyond its boundary. Find the clouds on a map that covers them."))
                : Optional.empty();
    }
}
