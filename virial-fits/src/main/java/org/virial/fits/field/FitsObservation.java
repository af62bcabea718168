package org.virial.fits.field;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CloudList;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.Plane;
import org.virial.fits.meaning.DustColumn;
import org.virial.fits.meaning.ErrorMap;
import org.virial.fits.meaning.Meaning;
import org.virial.line.moments.CloudLine;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Star;
import org.virial.map.Voxels;
import org.virial.numeric.Sums;
import org.virial.repair.Surroundings;
import org.virial.support.Text;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** An observation whose maps stay in their files, and on their own grids, until a cloud is cut out. */
public record FitsObservation(
        SkyGrid sky,
        Meaning columnMeaning,
        Column columnMap,
        Properties gasProperties,
        Map<MapKind, ErrorMap> errors,
        Line line,
        Optional<SkyBeam> skyBeam,
        List<Caveat> caveats,
        Function<Boundary, Optional<Caveat>> cloudCheck)
        implements Observation {
    /**
     * The column map.
     *
     * @param footprint whether its zeros are blanks
     * @param isMap false if it is the integral of the cube's line
     * @param key equal for fields that have the same map at the same distance
     * @param showsEmission whether contours are drawn on the dust's emission, and not on its mass
     * @param listed the rows of the clouds that come from a list, which may give each a distance or properties of its own
     */
    record Column(
            InputMap input,
            boolean footprint,
            boolean isMap,
            FieldKey key,
            Optional<DustColumn> dust,
            boolean showsEmission,
            Map<Boundary, CloudList.Row> listed,
            boolean hasErrorFile) {}

    /** The maps of the gas, with its median temperature in K and its stars. */
    record Properties(Map<MapKind, InputMap> maps, double usualTemperature, Optional<List<Star>> stars) {}

    /** What is known of the line. */
    record Line(LineSource source, double channelWidth, Optional<SkyBeam> beam) {}

    @Override
    public Object fieldKey() {
        return columnMap.key();
    }

    /** The unit of the column map's file. */
    public Unit storedUnit() {
        return columnMap.dust().map(DustColumn::unit).orElse(columnMeaning.unit());
    }

    /** Whether the column comes from dust emission. */
    public boolean isDust() {
        return columnMap.dust().isPresent();
    }

    /** This observation as levels in a unit are drawn on it: dust shows its emission, unless they are columns. Clouds weigh the same. */
    public FitsObservation seenIn(Unit levels) {
        return with(isDust() && !levels.kind().isColumn(), columnMap.listed());
    }

    /** The unit of {@link #column}. */
    public Unit shownUnit() {
        return columnMap.showsEmission() ? storedUnit() : columnMeaning.unit();
    }

    /** This observation with what a list says of each of its clouds. */
    public FitsObservation withListed(Map<Boundary, CloudList.Row> listed) {
        return with(columnMap.showsEmission(), listed);
    }

    /** This observation with one value of a gas property, in its {@link MapKind#unit()}, for the whole field. */
    public FitsObservation withProperty(MapKind which, double value) {
        Map<MapKind, InputMap> all = new EnumMap<>(gasProperties.maps());
        all.put(which, InputMap.constant(sky, value));
        return new FitsObservation(
                sky,
                columnMeaning,
                columnMap,
                new Properties(all, gasProperties.usualTemperature(), stars()),
                errors,
                line,
                skyBeam,
                caveats,
                cloudCheck);
    }

    public FitsObservation withStars(List<Star> stars) {
        return new FitsObservation(
                sky,
                columnMeaning,
                columnMap,
                new Properties(gasProperties.maps(), gasProperties.usualTemperature(), Optional.of(stars)),
                errors,
                line,
                skyBeam,
                caveats,
                cloudCheck);
    }

    @Override
    public Optional<List<Star>> stars() {
        return gasProperties.stars();
    }

    /**
     * Refuses a result of another field. One from plain arrays has no field that it could be told by, and passes if it lies on this grid.
     */
    public void requireOwn(VirialResult result) {
        Boundary cloud = result.boundary();
        if (result.fieldKey() instanceof FieldKey key
                ? !key.equals(fieldKey())
                : !cloud.frame().equals(sky.box)
                        || Math.abs(distanceOf(result).inParsecs()
                                                / skyOf(cloud).distance.inParsecs()
                                        - 1)
                                > 0.05) {
            throw new VirialException(
                    "The cloud " + Text.quote(cloud.name())
                            + " was measured in another field, or at another distance, so this field cannot place it. Give the field that it was measured in.");
        }
    }

    /** The distance at which a cloud was measured, as the size of its pixels shows it. It may have had one of its own. */
    public Length distanceOf(VirialResult result) {
        SkyGrid expected = skyOf(result.boundary());
        double ratio = Math.sqrt(result.pixelArea()
                / expected.gridAt(result.boundary().box(), sky.box).pixelArea());
        return Math.abs(ratio - 1) < 1e-9 ? expected.distance : Length.parsecs(ratio * expected.distance.inParsecs());
    }

    private FitsObservation with(boolean emission, Map<Boundary, CloudList.Row> listed) {
        Column column = new Column(
                columnMap.input(),
                columnMap.footprint(),
                columnMap.isMap(),
                columnMap.key(),
                columnMap.dust(),
                emission,
                listed,
                columnMap.hasErrorFile());
        return new FitsObservation(
                sky, columnMeaning, column, gasProperties, errors, line, skyBeam, caveats, cloudCheck);
    }

    /** This observation with a check of each cloud that only its finder can make. */
    public FitsObservation withCloudCheck(Function<Boundary, Optional<Caveat>> check) {
        return new FitsObservation(sky, columnMeaning, columnMap, gasProperties, errors, line, skyBeam, caveats, check);
    }

    /** Whether any cloud has a distance of its own. */
    public boolean hasOwnDistances() {
        return columnMap.listed().values().stream()
                .anyMatch(row -> row.distance().isPresent());
    }

    /** The beam of the line, if it is known. */
    public Optional<SkyBeam> lineBeam() {
        return line.beam();
    }

    /** The grid at a cloud's distance. */
    public SkyGrid skyOf(Boundary boundary) {
        return rowOf(boundary).flatMap(CloudList.Row::distance).map(sky::at).orElse(sky);
    }

    private Optional<CloudList.Row> rowOf(Boundary boundary) {
        return columnMap.listed().isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(columnMap.listed().get(boundary));
    }

    /** The cube, if the line comes from one. */
    public Optional<FieldCube> cube() {
        return line.source() instanceof LineSource.Cube source ? Optional.of(source.cube()) : Optional.empty();
    }

    @Override
    public boolean hasColumnMap() {
        return columnMap.isMap();
    }

    @Override
    public Boundary footprintOf(Voxels voxels) {
        return cube().map(own -> own.spectra().footprintOf(voxels, sky.grid))
                .orElseGet(() -> voxels.footprint(sky.grid));
    }

    /** A cube gives the moments of its strongest line, and is read for them. */
    @Override
    public Map2D measurements(MapKind which) {
        Boundary all = Boundary.where(grid(), (x, y) -> true);
        return CloudLine.of(Surroundings.cutOut(this, all, sky.box), all).maps().measurements(which);
    }

    @Override
    public boolean hasFootprintOfZeros() {
        return columnMap.footprint();
    }

    @Override
    public Grid grid() {
        return sky.grid;
    }

    @Override
    public Map2D column(PixelBox box) {
        requireOnMap(box);
        Plane plane = columnMap.showsEmission()
                ? columnMap.dust().orElseThrow().emission()
                : columnMap.input().plane();
        Map2D.RowFunction rows = plane.rowsOf(box);
        return Map2D.generateRows(sky.grid.withBox(box), shownUnit(), (y, row) -> {
                    rows.fill(y, row);
                    for (int x = 0, end = columnMap.footprint() ? row.length : 0; x < end; x++) {
                        row[x] = row[x] == 0 ? Double.NaN : row[x];
                    }
                })
                .withGas(columnMeaning.gas());
    }

    /** The errors of the whole {@link #column()}, in its unit, if they were given as a map. */
    public Optional<Map2D> columnErrors() {
        ErrorMap stated = errors.get(MapKind.COLUMN);
        if (stated == null || !columnMap.hasErrorFile()) {
            return Optional.empty();
        }
        Map2D shown = column();
        Map2D mass = Map2D.of(sky.grid, Unit.MSUN_PER_PC2, columnMap.input().average(sky.box));
        Map2D sizes = stated.beside(mass);
        // The shown value and the mass are proportional at each pixel, unless the first is a logarithm.
        return Optional.of(Map2D.generate(
                sky.grid,
                shown.unit(),
                (x, y) -> Math.abs(sizes.get(x, y)
                        / mass.get(x, y)
                        * (shown.unit().isLogarithmic() ? 1 / Math.log(10) : shown.get(x, y)))));
    }

    private void requireOnMap(PixelBox box) {
        if (!sky.box.contains(box)) {
            throw new VirialException("The box of " + box + " does not lie within the column map of " + sky.box
                    + ". Give one that does.");
        }
    }

    @Override
    public Optional<Beam> beam() {
        return skyBeam.map(beam -> sky.beamAt(sky.box, beam));
    }

    @Override
    public ObservedMaps cutOut(Boundary boundary, PixelBox window) {
        requireOnMap(window);
        PixelBox own = boundary.box();
        requireOnMap(own);
        SkyGrid there = skyOf(boundary);
        Grid grid = there.gridAt(own, window);
        ObservedMaps.Builder cut = Observation.builder()
                .partOf(this)
                .gas(columnMeaning.gas())
                .usualTemperature(gasProperties.usualTemperature())
                .shear(sky.shearAt(own))
                .channelWidth(line.channelWidth(), Unit.KM_PER_S);
        if (!columnMap.isMap() && line.source().readsCubeFor(boundary)) {
            cut.columnFromCube(grid);
        } else {
            addColumn(cut, grid);
        }
        gasProperties
                .maps()
                .forEach((which, map) -> cut.gasProperty(
                        which,
                        Map2D.of(grid.withBox(own), which.unit(), map.average(own))
                                .extendTo(window, Double.NaN)));
        rowOf(boundary)
                .ifPresent(row -> row.properties()
                        .forEach((which, value) -> cut.gasProperty(which, Map2D.constant(grid, which.unit(), value))));
        line.source().addTo(cut, boundary, grid);
        skyBeam.ifPresent(beam -> cut.beam(there.beamAt(own, beam)));
        line.beam().ifPresent(beam -> cut.lineBeam(there.beamAt(own, beam)));
        caveats.forEach(cut::caveat);
        cloudCheck.apply(boundary).ifPresent(cut::caveat);
        columnMap.dust().ifPresent(dust -> dust.caveats(boundary).forEach(cut::caveat));
        sky.distortionAcross(own).ifPresent(cut::caveat);
        errors.forEach((which, error) -> cut.error(which, part -> {
            PixelBox box = part.grid().box();
            return error.beside(which.role() == MapKind.Role.COLUMN ? part : part.crop(own))
                    .extendTo(box, Double.NaN);
        }));
        return cut.build();
    }

    /** A line's intensity stays one, so that the analysis can judge whether the line is thin. */
    private void addColumn(ObservedMaps.Builder cut, Grid grid) {
        boolean intensity = columnMeaning.unit().kind() == Unit.Kind.LINE_INTENSITY;
        DoubleUnaryOperator conversion =
                intensity ? columnMeaning.unit()::toBase : columnMap.input().conversion();
        Map2D.RowFunction rows = columnMap.input().plane().rowsOf(grid.box());
        double each = conversion.applyAsDouble(1);
        cut.columnDensity(Map2D.generateRows(grid, intensity ? Unit.K_KM_PER_S : Unit.MSUN_PER_PC2, (y, row) -> {
            rows.fill(y, row);
            if (columnMeaning.unit().isLogarithmic()) {
                Arrays.setAll(row, x -> row[x] == 0 && columnMap.footprint() ? 0 : conversion.applyAsDouble(row[x]));
            } else {
                Sums.scale(row, each);
            }
        }));
    }

    @Override
    public String toString() {
        return "Observation: " + sky + "\n  column " + columnMeaning.description()
                + "; read from FITS a cloud at a time";
    }
}
