package org.virial.map;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.FillValues;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.internal.TracerChecks;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** An observation in memory: four maps on one grid, perhaps with their errors, or a cube in place of two of them. */
public final class ObservedMaps implements Observation {
    private final Map<MapKind, Map2D> maps;
    private final Map<MapKind, Map2D> errors;
    private final Setup setup;

    private final List<Caveat> caveats;

    /** Whether the column's zeros are a footprint that a cut-out has yet to blank. */
    private final boolean footprint;

    private final @Nullable Cube cube;

    /** What a crop or a changed map leaves as it is. */
    private record Setup(
            Gas gas,
            @Nullable Tracer tracer,
            double channelWidth,
            @Nullable Beam beam,
            @Nullable Beam lineBeam,
            PixelBox frame,
            Object fieldKey,
            boolean hasColumnMap,
            boolean hasCube,
            Set<MapKind> single) {}

    /** A cube, with the line of the cloud that was last cut out of it and the doubts about that line. */
    private record Cube(CubeSource source, @Nullable CubeLine line, List<Caveat> caveats) {}

    private ObservedMaps(
            Map<MapKind, Map2D> maps,
            Map<MapKind, Map2D> errors,
            Setup setup,
            List<Caveat> caveats,
            boolean footprint,
            @Nullable Cube cube) {
        this.maps = maps;
        this.errors = errors;
        this.setup = setup;
        this.caveats = List.copyOf(caveats);
        this.footprint = footprint;
        this.cube = cube;
    }

    private void checkAll() {
        maps.forEach((which, map) -> check(which, " map", map));
        errors.forEach((which, map) -> check(which, " error map", map));
    }

    /** A crop or a cloud's line needs no such check: they come from maps that have passed it. */
    private void check(MapKind which, String role, Map2D map) {
        String label = which.label() + role;
        Grid grid = grid();
        if (!map.grid().box().equals(grid.box())
                || Math.abs(map.grid().pixelArea() / grid.pixelArea() - 1) > 1e-6
                || Math.abs(map.grid().pixelAspect() / grid.pixelAspect() - 1) > 1e-6) {
            throw new VirialException("The grids differ: the " + label + " has " + map.grid()
                    + ", and the column map has " + grid + ". Put all maps on the column's grid.");
        }
        try {
            setup.gas().converter(map.unit(), which.unit());
        } catch (VirialException e) {
            throw new VirialException("The " + label + " has the wrong unit. " + e.getMessage(), e);
        }
    }

    private Map2D given(MapKind which) {
        Map2D map = maps.get(which);
        if (map != null) {
            return map;
        }
        throw new VirialException(
                cube != null && which != MapKind.TEMPERATURE
                        ? "A cube's " + which.label()
                                + " is found for one cloud at a time. Take it from that cloud's cutOut."
                        : missing(which));
    }

    private static String missing(MapKind which) {
        return "The observation has no " + which.label() + ", and there is no default. Give one.";
    }

    @Override
    public Grid grid() {
        return given(MapKind.COLUMN).grid();
    }

    @Override
    public Map2D column(PixelBox box) {
        return whole(MapKind.COLUMN).crop(box);
    }

    private Map2D whole(MapKind which) {
        return which == MapKind.COLUMN && cube != null && cube.line() == null && cube.source().givesColumn
                ? cube.source().everything(grid())
                : given(which);
    }

    @Override
    public boolean hasColumnMap() {
        return setup.hasColumnMap();
    }

    @Override
    public Optional<CloudSpectrum> spectrum(Boundary boundary) {
        return Optional.ofNullable(cutOut(boundary, boundary.box()).cube)
                .map(Cube::line)
                .map(CubeLine::spectrum);
    }

    @Override
    public Optional<Beam> beam() {
        return Optional.ofNullable(setup.beam());
    }

    @Override
    public ObservedMaps cutOut(Boundary boundary, PixelBox window) {
        if (cube == null && boundary.voxels().isPresent() && !setup.hasCube()) {
            throw new VirialException("The cloud " + Text.quote(boundary.name())
                    + " is a set of voxels, and the line was given as maps. Give the cube.");
        }
        Map<MapKind, Map2D> cropped = crop(maps, window);
        List<Caveat> all = new ArrayList<>(caveats);
        if (footprint) {
            Map2D column = column(window);
            double[] values = column.toArray();
            FillValues.blankFootprint(values, boundary.toMask(window)).ifPresent(all::add);
            cropped.put(MapKind.COLUMN, Map2D.of(column.grid(), column.unit(), values));
        }
        ObservedMaps cut = new ObservedMaps(cropped, crop(errors, window), setup, all, false, cube);
        if (cube == null || (cube.line() != null && cube.line().boundary().equals(boundary))) {
            return cut;
        }
        CubeLine line = cube.source().lineOf(boundary, cut.ownColumn(boundary));
        return cut.withLine(
                cube.source(), line, cube.source().givesColumn ? line.integral(cut.grid()) : cut.given(MapKind.COLUMN));
    }

    private Map2D ownColumn(Boundary boundary) {
        return given(MapKind.COLUMN).crop(boundary.box()).to(Unit.MSUN_PER_PC2, setup.gas());
    }

    private ObservedMaps withLine(CubeSource source, CubeLine line, Map2D column) {
        ObservedMaps weighed = with(MapKind.COLUMN, column);
        CubeLine.Maps found = line.weightedBy(weighed.ownColumn(line.boundary()));
        return new ObservedMaps(
                weighed.mapsWith(found), errors, setup, caveats, false, new Cube(source, line, found.caveats()));
    }

    /** For a cloud that was cut out of a cube: what makes copies of these maps with the cube's own noise added once more. */
    public Optional<Function<SplittableRandom, ObservedMaps>> noisyCopies() {
        CubeLine line = cube == null ? null : cube.line();
        if (cube == null || line == null) {
            return Optional.empty();
        }
        CubeSource source = cube.source();
        CubeNoise noise = new CubeNoise(source.spectra, line);
        Map2D column = given(MapKind.COLUMN);
        Boundary boundary = line.boundary();
        PixelBox box = source.givesColumn && boundary.voxels().isEmpty() ? grid().box() : boundary.box();
        double scale = source.givesColumn ? line.perChannel() : 0;
        return Optional.of(random -> {
            double[][] changes = noise.draw(random, box);
            Boundary.PixelTest moves = boundary.voxels().isEmpty() ? box::contains : boundary::contains;
            return withLine(
                    source,
                    line.plus(changes),
                    !source.givesColumn
                            ? column
                            : Map2D.generate(
                                    column.grid(),
                                    column.unit(),
                                    (x, y) -> column.get(x, y)
                                            + (moves.holds(x, y) ? scale * changes[3][box.index(x, y)] : 0)));
        });
    }

    /** For a cloud that was cut out of a cube: the spectra in a box around it, from which its own is made. */
    public Optional<NearbySpectra> spectraAround(PixelBox window) {
        CubeLine line = cube == null ? null : cube.line();
        return cube == null || line == null
                ? Optional.empty()
                : Optional.of(new NearbySpectra(
                        cube.source(),
                        line,
                        grid().withBox(window.intersect(frame()).orElseThrow())));
    }

    private Map<MapKind, Map2D> mapsWith(CubeLine.Maps line) {
        Map<MapKind, Map2D> changed = new EnumMap<>(maps);
        changed.put(MapKind.VELOCITY, line.velocity().extendTo(grid().box(), Double.NaN));
        changed.put(MapKind.DISPERSION, line.dispersion().extendTo(grid().box(), Double.NaN));
        return changed;
    }

    /**
     * The line maps of one cloud, given its Σ_cl. Only those from a cube depend on it: faint spectra are pooled, so that the
     * maps' weighted means are the moments of the Σ_cl-weighted sum of the normalised spectra.
     *
     * @throws VirialException if the cube shows no line inside the boundary
     */
    public ObservedMaps weightedBy(Map2D cloudColumn, Boundary boundary) {
        if (cube == null) {
            return this;
        }
        CubeLine line = cube.line();
        if (line == null || !line.boundary().equals(boundary)) {
            return cutOut(boundary, grid().box()).weightedBy(cloudColumn, boundary);
        }
        line.requireLine();
        CubeLine.Maps found = line.weightedBy(cloudColumn.crop(boundary.box()).to(Unit.MSUN_PER_PC2, setup.gas()));
        return new ObservedMaps(
                mapsWith(found),
                errors,
                setup,
                Stream.concat(caveats.stream(), found.caveats().stream()).toList(),
                footprint,
                null);
    }

    @Override
    public PixelBox frame() {
        return setup.frame();
    }

    @Override
    public Object fieldKey() {
        return setup.fieldKey();
    }

    private static Map<MapKind, Map2D> crop(Map<MapKind, Map2D> source, PixelBox window) {
        Map<MapKind, Map2D> cropped = new EnumMap<>(MapKind.class);
        source.forEach((which, map) -> cropped.put(which, map.crop(window)));
        return cropped;
    }

    /** One of the maps, in {@link MapKind#unit()}. */
    public Map2D map(MapKind which) {
        return whole(which).to(which.unit(), setup.gas());
    }

    /** The 1σ errors of one of the maps, in {@link MapKind#unit()}, if they were given. */
    public Optional<Map2D> error(MapKind which) {
        return Optional.ofNullable(errors.get(which)).map(map -> map.to(which.unit(), setup.gas()));
    }

    /** Whether a map is {@link Builder#oneMeasurement one measurement}. */
    public boolean isOneMeasurement(MapKind which) {
        return setup.single().contains(which);
    }

    /** This observation with one map replaced. */
    public ObservedMaps with(MapKind which, Map2D map) {
        Map<MapKind, Map2D> changed = new EnumMap<>(maps);
        changed.put(which, map);
        boolean replacesCube = which == MapKind.VELOCITY || which == MapKind.DISPERSION;
        ObservedMaps all = new ObservedMaps(
                changed, errors, setup, replacesCube ? caveats() : caveats, footprint, replacesCube ? null : cube);
        if (which == MapKind.COLUMN && !map.grid().equals(grid())) {
            all.checkAll();
        } else {
            all.check(which, " map", map);
        }
        return all;
    }

    /** This observation with the 1σ errors of one map, in a linear unit. */
    public ObservedMaps withError(MapKind which, Map2D map) {
        Map<MapKind, Map2D> changed = new EnumMap<>(errors);
        changed.put(which, linear(which, map));
        check(which, " error map", map);
        return new ObservedMaps(maps, changed, setup, caveats, footprint, cube);
    }

    private static Map2D linear(MapKind which, Map2D errors) {
        if (errors.unit().isLogarithmic()) {
            throw new VirialException(
                    "The " + which.label() + " error is in " + errors.unit() + ". Give it in a linear unit.");
        }
        return errors;
    }

    /** The brightness in K of the highest of a cut-out cloud's own voxels, if it is a set of voxels in a cube that gives its column. */
    public OptionalDouble peakBrightness() {
        CubeLine line = cube == null ? null : cube.line();
        return cube == null || line == null || hasColumnMap()
                ? OptionalDouble.empty()
                : line.peak().stream().map(cube.source().spectra.unit()::toBase).findFirst();
    }

    /** The composition of the gas. */
    public Gas gas() {
        return setup.gas();
    }

    /** The tracer of the observed dispersion; empty if the dispersion is already non-thermal. */
    public Optional<Tracer> tracer() {
        return Optional.ofNullable(setup.tracer());
    }

    /** The spectrometer's channel width in km/s; zero if none was given. */
    public double channelWidth() {
        return setup.channelWidth();
    }

    /** The beam of the line maps; the column's if they have none of their own. */
    public Optional<Beam> lineBeam() {
        return Optional.ofNullable(setup.lineBeam()).or(this::beam);
    }

    /** Doubts about the maps themselves, which every result inherits. */
    public List<Caveat> caveats() {
        return cube == null
                ? caveats
                : Stream.concat(caveats.stream(), cube.caveats().stream()).toList();
    }

    @Override
    public String toString() {
        return "Observation: " + grid() + "\n  column in "
                + given(MapKind.COLUMN).unit() + "; dispersion "
                + tracer().map(tracer -> "of " + tracer).orElse("non-thermal")
                + beam().map(beam -> "\n  " + beam).orElse("");
    }

    /** Collects the maps. The column, velocity, dispersion and temperature (or sound speed) have no default. */
    public static final class Builder {
        private final Map<MapKind, Map2D> maps = new EnumMap<>(MapKind.class);
        private final Map<MapKind, Map2D> errors = new EnumMap<>(MapKind.class);
        private final List<Caveat> caveats = new ArrayList<>();
        private final Set<MapKind> single = EnumSet.noneOf(MapKind.class);
        private @Nullable BiFunction<Grid, Gas, Map2D> temperature;
        private Gas gas = Gas.withDefaults();
        private @Nullable Tracer tracer;
        private @Nullable Double channelWidth;
        private @Nullable Spectra spectra;
        private boolean columnFromCube;
        private double @Nullable [] velocityRange;
        private @Nullable Object fieldKey;
        private @Nullable Beam beam;
        private @Nullable Beam lineBeam;

        private @Nullable PixelBox frame;

        Builder() {}

        /** The column, as mass, number, extinction or CO intensity. */
        public Builder columnDensity(Map2D map) {
            maps.put(MapKind.COLUMN, map);
            columnFromCube = false;
            return this;
        }

        /** Takes the column from the cube's line, on the cube's grid. The {@link #gas} must say what its intensity is in mass. */
        public Builder columnFromCube(Grid grid) {
            columnDensity(Map2D.constant(grid, Unit.K_KM_PER_S, Double.NaN));
            columnFromCube = true;
            return this;
        }

        /** The line's centre. A pixel has line data only where this is finite. */
        public Builder velocity(Map2D map) {
            maps.put(MapKind.VELOCITY, map);
            return this;
        }

        /** The line's observed σ, not its FWHM. A pixel has line data only where this is above zero. */
        public Builder dispersion(Map2D map, Tracer lineTracer) {
            tracer = Require.given(
                    lineTracer,
                    "The tracer is null. Give the line's, or give a width with no thermal part to nonThermalDispersion.");
            maps.put(MapKind.DISPERSION, map);
            return this;
        }

        /** σ_NT itself, as from a simulation. Zero is a valid value. */
        public Builder nonThermalDispersion(Map2D map) {
            maps.put(MapKind.DISPERSION, map);
            tracer = null;
            return this;
        }

        /**
         * A cube, in place of the velocity and the dispersion. Each cloud's line is found in the mean of its spectra, a baseline
         * is removed, and moments are taken with no cut by level.
         */
        public Builder cube(Spectra cube, Tracer lineTracer) {
            tracer = Require.given(lineTracer, "The tracer is null. Give that of the cube's line.");
            spectra = cube;
            return this;
        }

        /** Takes all of the cube's emission between two velocities, given in either order, as the line, and none beyond. */
        public Builder velocityRange(double from, double to, Unit unit) {
            velocityRange = DoubleStream.of(from, to)
                    .map(end -> Require.finite("An end of the velocity range", unit.convert(end, Unit.KM_PER_S)))
                    .sorted()
                    .toArray();
            return this;
        }

        /** The kinetic temperature. A pixel without one above zero takes the cloud's mass-weighted mean. */
        public Builder temperature(Map2D map) {
            temperature = (grid, composition) -> map;
            return this;
        }

        /** One kinetic temperature for the whole field. */
        public Builder temperature(double value, Unit unit) {
            double kelvin = Require.positive("The temperature in K", unit.convert(value, Unit.KELVIN));
            temperature = (grid, composition) -> Map2D.constant(grid, Unit.KELVIN, kelvin);
            return this;
        }

        /** The isothermal sound speed σ_th, in place of a temperature. */
        public Builder soundSpeed(Map2D map) {
            Map2D speed = map.to(Unit.KM_PER_S);
            temperature = (grid, composition) -> Map2D.generate(
                    speed.grid(),
                    Unit.KELVIN,
                    (x, y) -> speed.get(x, y) * Math.abs(speed.get(x, y)) / composition.thermalVariance(1));
            return this;
        }

        /** The 1σ errors of one map, in a linear unit. {@link Map2D#constant} gives one error for all pixels. */
        public Builder error(MapKind which, Map2D map) {
            errors.put(which, linear(which, map));
            return this;
        }

        /** Marks a map as one measurement that stands for all pixels, such as a single spectrum's width. Its error then does not average down. */
        public Builder oneMeasurement(MapKind which) {
            single.add(which);
            return this;
        }

        /** The channel width Δv; Δv²/12 is taken off the squared dispersion. A cube brings its own. */
        public Builder channelWidth(double value, Unit unit) {
            channelWidth = Require.notNegative("The channel width in km/s", unit.convert(value, Unit.KM_PER_S));
            return this;
        }

        /** The column map's beam. With it, results also carry a beam-corrected energy. */
        public Builder beam(Beam columnBeam) {
            beam = columnBeam;
            return this;
        }

        /** The beam of the line maps, where it differs from the column's. */
        public Builder lineBeam(Beam beamOfLines) {
            lineBeam = beamOfLines;
            return this;
        }

        /** The composition of the gas; {@link Gas#withDefaults()} unless set. */
        public Builder gas(Gas composition) {
            gas = composition;
            return this;
        }

        /** Marks these maps as a cut-out of a larger one, on which the boundaries were drawn. */
        public Builder cutOutOf(PixelBox wholeMap) {
            frame = wholeMap;
            return this;
        }

        /** Marks these maps as a cut-out of an observation, whose field they share and which has blanked their fill values. */
        public Builder partOf(Observation whole) {
            fieldKey = whole.fieldKey();
            return cutOutOf(whole.frame());
        }

        /** Adds a doubt that every result will carry. */
        public Builder caveat(Caveat caveat) {
            caveats.add(caveat);
            return this;
        }

        /**
         * The observation. Fill values such as −999, and a footprint of zeros around the column, become blanks, with a caveat.
         *
         * @throws VirialException if a map is missing, has the wrong unit, or lies on another grid
         */
        public ObservedMaps build() {
            Map<MapKind, Map2D> all = new EnumMap<>(maps);
            Map2D column = Require.given(all.get(MapKind.COLUMN), missing(MapKind.COLUMN));
            if (temperature != null) {
                all.put(MapKind.TEMPERATURE, temperature.apply(column.grid(), gas));
            }
            Map<MapKind, Map2D> allErrors = new EnumMap<>(errors);
            Blanking blanking = new Blanking();
            if (fieldKey == null) {
                all.replaceAll((which, map) -> blanking.apply(which.label() + " map", map, which == MapKind.COLUMN));
                allErrors.replaceAll((which, map) -> blanking.applyToErrors(which, map));
            }
            double step = spectra == null
                    ? 0
                    : Math.abs(spectra.velocity(spectra.channels() / 2.0)
                            - spectra.velocity(spectra.channels() / 2.0 - 1));
            Setup setup = new Setup(
                    gas,
                    tracer,
                    Objects.requireNonNullElse(channelWidth, step),
                    beam,
                    lineBeam,
                    Objects.requireNonNullElse(frame, column.grid().box()),
                    Objects.requireNonNullElseGet(fieldKey, Object::new),
                    !columnFromCube,
                    spectra != null,
                    Set.copyOf(single));
            ObservedMaps observation = new ObservedMaps(
                    all,
                    allErrors,
                    setup,
                    Stream.of(caveats, blanking.caveats, doubtsAboutTheCubesTracer())
                            .flatMap(List::stream)
                            .toList(),
                    blanking.footprint,
                    cubeOrNull());
            observation.checkAll();
            (spectra == null ? Stream.of(MapKind.values()) : Stream.of(MapKind.TEMPERATURE))
                    .forEach(observation::given);
            return observation;
        }

        private List<Caveat> doubtsAboutTheCubesTracer() {
            return spectra == null || tracer == null || fieldKey != null
                    ? List.of()
                    : TracerChecks.of(tracer.name(), tracer.opticallyThick(), tracer.hyperfine());
        }

        private @Nullable Cube cubeOrNull() {
            if (spectra == null
                    ? velocityRange != null
                    : maps.containsKey(MapKind.VELOCITY) || maps.containsKey(MapKind.DISPERSION)) {
                throw new VirialException(
                        "Line maps were given along with a cube or its velocity range. Give either the cube or the maps.");
            }
            if (spectra == null && columnFromCube) {
                throw new VirialException("The column is to come from a cube, and there is none. Give one.");
            }
            return spectra == null
                    ? null
                    : new Cube(new CubeSource(spectra, velocityRange, columnFromCube), null, List.of());
        }

        @Override
        public String toString() {
            return "Observation builder with " + maps.keySet() + "; finish with build()";
        }
    }
}
