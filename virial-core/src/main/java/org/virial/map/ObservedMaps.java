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
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.line.moments.PreparedCube;
import org.virial.repair.ArrayRepair;
import org.virial.repair.CheckedSpectra;
import org.virial.support.Lazy;
import org.virial.support.Require;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** An observation in memory: its maps on one grid, perhaps with their errors, or a cube in place of the two line maps. */
public final class ObservedMaps implements Observation {
    private final MapSet maps;
    private final Optional<Cube> cube;
    private final ObservingSetup setup;
    private final List<Caveat> caveats;

    /** The column of a whole field that only a cube gives. It is summed when it is first needed. */
    private final Optional<Supplier<Map2D>> integral;

    /**
     * A cube on the column's grid, with how its line is to be found.
     *
     * @param name how a message names it
     * @param range the velocities that hold the line, if they were stated
     * @param givesColumn whether the line gives the column too
     * @param threshold present if the line maps are this cube's moments above that level
     * @param checkedAt the field's distance, if moments that no cloud there can have are to be refused
     * @param excitation present if the line is to be corrected for its optical depth
     */
    public record Cube(
            String name,
            Spectra spectra,
            Optional<VelocityRange> range,
            boolean givesColumn,
            OptionalDouble threshold,
            Optional<Length> checkedAt,
            Optional<Excitation> excitation) {}

    private ObservedMaps(
            MapSet maps,
            Optional<Cube> cube,
            ObservingSetup setup,
            List<Caveat> caveats,
            Optional<Supplier<Map2D>> integral) {
        this.maps = maps;
        this.cube = cube;
        this.setup = setup;
        this.caveats = List.copyOf(caveats);
        this.integral = integral;
    }

    @Override
    public Grid grid() {
        return maps.get(MapKind.COLUMN).grid();
    }

    @Override
    public Map2D column(PixelBox box) {
        return inGivenUnit(MapKind.COLUMN).crop(box).withGas(setup.gas());
    }

    private Map2D inGivenUnit(MapKind which) {
        if (which.role() == MapKind.Role.LINE && !maps.has(which)) {
            throw new VirialException(
                    "A cube's " + which.label()
                            + " is found for one cloud at a time. Take it from the maps of the cloud that an analysis separates.");
        }
        return integral.filter(any -> which == MapKind.COLUMN)
                .map(Supplier::get)
                .orElseGet(() -> maps.get(which));
    }

    @Override
    public boolean hasColumnMap() {
        return setup.hasColumnMap();
    }

    @Override
    public Optional<Beam> beam() {
        return Optional.ofNullable(setup.beam());
    }

    @Override
    public PixelBox frame() {
        return setup.frame();
    }

    @Override
    public Object fieldKey() {
        return setup.fieldKey();
    }

    @Override
    public boolean hasFootprintOfZeros() {
        return setup.footprint();
    }

    @Override
    public ObservedMaps cutOut(Boundary boundary, PixelBox window) {
        return crop(window);
    }

    /** The part of these maps in a box. Nothing is copied. A column that a cube is to give is blank in it. */
    public ObservedMaps crop(PixelBox box) {
        return new ObservedMaps(maps.crop(box), cube, setup, caveats, Optional.empty());
    }

    /** The cube, if the line comes from one. */
    public Optional<Cube> cube() {
        return cube;
    }

    /** This observation with one cloud's line maps and their caveats, in place of its cube. They may cover only a part of the grid. */
    public ObservedMaps withLine(Map2D velocity, Map2D dispersion, List<Caveat> doubts) {
        PixelBox box = grid().box();
        MapSet all = maps.with(MapKind.VELOCITY, velocity.extendTo(box, Double.NaN))
                .with(MapKind.DISPERSION, dispersion.extendTo(box, Double.NaN));
        return new ObservedMaps(all, Optional.empty(), setup, caveats, integral).withCaveats(doubts);
    }

    /** This observation with further doubts, which every result inherits. */
    public ObservedMaps withCaveats(List<Caveat> more) {
        return new ObservedMaps(
                maps,
                cube,
                setup,
                Stream.concat(caveats.stream(), more.stream()).toList(),
                integral);
    }

    /** These maps as a cut-out of an observation, whose field and frame they then share. */
    public ObservedMaps partOf(Observation whole) {
        return new ObservedMaps(maps, cube, setup.partOf(whole), caveats, integral);
    }

    /** Whether this observation has a map. */
    public boolean has(MapKind which) {
        return maps.has(which);
    }

    /** One of the maps, in {@link MapKind#unit()}. A property of the gas that was not given, such as the magnetic field, is blank. */
    public Map2D map(MapKind which) {
        if (which.role() == MapKind.Role.GAS_PROPERTY && !has(which)) {
            return Map2D.constant(grid(), which.unit(), Double.NaN);
        }
        return inGivenUnit(which).to(which.unit(), setup.gas());
    }

    /**
     * The same map, blank wherever it holds no measurement. A positive quantity must lie above zero. The line maps need line data: a
     * finite velocity, and a dispersion above zero. A non-thermal dispersion may also be zero.
     */
    @Override
    public Map2D measurements(MapKind which) {
        Map2D map = map(which);
        if (which.role() != MapKind.Role.LINE) {
            return ValidValues.above(which.isPositive() ? 0 : Double.NEGATIVE_INFINITY, map);
        }
        return ValidValues.withLineData(map, map(MapKind.VELOCITY), map(MapKind.DISPERSION), setup.tracer() == null);
    }

    /** The 1σ errors of one of the maps, in {@link MapKind#unit()}, if they were given. */
    public Optional<Map2D> error(MapKind which) {
        return Optional.ofNullable(maps.errors().get(which))
                .map(beside -> beside.apply(map(which)).to(which.unit(), setup.gas()));
    }

    /** Whether a map is {@link Builder#oneMeasurement one measurement}. */
    public boolean isOneMeasurement(MapKind which) {
        return setup.single().contains(which);
    }

    /** This observation with one map added or replaced. A line map takes the place of a cube. */
    public ObservedMaps with(MapKind which, Map2D map) {
        return new ObservedMaps(
                maps.with(which, map).checked(setup.gas()),
                cube.filter(any -> which.role() != MapKind.Role.LINE),
                setup,
                caveats,
                integral.filter(any -> which != MapKind.COLUMN));
    }

    /** This observation with the 1σ errors of one map, in a linear unit. */
    public ObservedMaps withError(MapKind which, Map2D map) {
        return new ObservedMaps(maps.withError(which, map, setup.gas()), cube, setup, caveats, integral);
    }

    @Override
    public Optional<List<Star>> stars() {
        return setup.stars();
    }

    @Override
    public List<String> repairs() {
        return setup.repairs();
    }

    /** The median temperature in K of the whole field, if it has any. */
    public OptionalDouble usualTemperature() {
        return DoubleStream.of(setup.usualTemperature())
                .filter(kelvin -> kelvin > 0)
                .findFirst();
    }

    /** The cosine of the angle on the sky between the pixels' two axes. It is zero unless they are sheared. */
    public double shear() {
        return setup.shear();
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
        return caveats;
    }

    @Override
    public String toString() {
        return "Observation: " + grid() + "\n  column in "
                + maps.get(MapKind.COLUMN).unit() + "; dispersion "
                + tracer().map(tracer -> "of " + tracer).orElse("non-thermal")
                + Stream.concat(beam().stream(), repairs().stream())
                        .map(line -> "\n  " + line)
                        .collect(Collectors.joining());
    }

    /** Collects the maps. The column, velocity, dispersion and temperature (or sound speed) have no default. */
    public static final class Builder {
        private MapSet maps = MapSet.empty();
        private final List<Caveat> caveats = new ArrayList<>();
        private final Set<MapKind> single = EnumSet.noneOf(MapKind.class);
        private final Map<MapKind, BiFunction<Grid, Gas, Map2D>> properties = new EnumMap<>(MapKind.class);
        private Gas gas = Gas.withDefaults();
        private @Nullable Tracer tracer;
        private @Nullable Double channelWidth;
        private Optional<Cube> cube = Optional.empty();
        private final Map<MapKind, Map2D> errors = new EnumMap<>(MapKind.class);
        private Optional<Excitation> excitation = Optional.empty();
        private boolean columnFromCube;
        private boolean repairs = true;
        private double usualTemperature = Double.NaN;
        private double shear;
        private Optional<List<Star>> stars = Optional.empty();
        private Optional<VelocityRange> velocityRange = Optional.empty();
        private @Nullable Observation whole;
        private @Nullable Beam beam;
        private @Nullable Beam lineBeam;

        Builder() {}

        /** The column, as mass, number, extinction or CO intensity. */
        public Builder columnDensity(Map2D map) {
            maps = maps.with(MapKind.COLUMN, map);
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
            maps = maps.with(MapKind.VELOCITY, map);
            return this;
        }

        /** The line's observed σ, not its FWHM. A pixel has line data only where this is above zero. */
        public Builder dispersion(Map2D map, Tracer lineTracer) {
            tracer = Require.given(
                    lineTracer,
                    "The tracer is null. Give the line's, or give a width with no thermal part to nonThermalDispersion.");
            maps = maps.with(MapKind.DISPERSION, map);
            return this;
        }

        /** σ_NT itself, as from a simulation. Zero is a valid value. */
        public Builder nonThermalDispersion(Map2D map) {
            maps = maps.with(MapKind.DISPERSION, map);
            tracer = null;
            return this;
        }

        /**
         * A cube, in place of the velocity and the dispersion. Each cloud's line is found in the mean of its spectra, a baseline
         * is removed, and moments are taken with no cut by level. A cube from a {@code LineFitter} gives its fits instead, and with NH₃ (2,2) the temperature too.
         */
        public Builder cube(Spectra spectra, Tracer lineTracer) {
            return cube(
                    new Cube(
                            "The cube",
                            spectra,
                            Optional.empty(),
                            false,
                            OptionalDouble.empty(),
                            Optional.empty(),
                            Optional.empty()),
                    lineTracer);
        }

        /** A cube with all that a file format knows of it. */
        public Builder cube(Cube given, Tracer lineTracer) {
            tracer = Require.given(lineTracer, "The tracer is null. Give that of the cube's line.");
            cube = Optional.of(given);
            return this;
        }

        /** Corrects the cube's line for its optical depth: its width, and its column if the gas has {@link Gas#withThinLte LTE}. */
        public Builder excitation(Excitation ofTheLine) {
            excitation = Optional.of(ofTheLine);
            return this;
        }

        /** Takes all of the cube's emission between two velocities, given in either order, as the line, and none beyond. */
        public Builder velocityRange(double from, double to, Unit unit) {
            velocityRange = Optional.of(VelocityRange.between(from, to, unit));
            return this;
        }

        /** The kinetic temperature. A pixel without one above zero takes the cloud's mass-weighted mean. */
        public Builder temperature(Map2D map) {
            return gasProperty(MapKind.TEMPERATURE, map);
        }

        /** Any map whose role is {@link MapKind.Role#GAS_PROPERTY}. */
        public Builder gasProperty(MapKind which, Map2D map) {
            if (which.role() != MapKind.Role.GAS_PROPERTY) {
                throw new VirialException(
                        "The " + which.label() + " is not a property of the gas. Give it by its own method.");
            }
            properties.put(which, (grid, composition) -> map);
            return this;
        }

        /** One kinetic temperature for the whole field. */
        public Builder temperature(double value, Unit unit) {
            double kelvin = Require.positive("The temperature in K", unit.convert(value, Unit.KELVIN));
            properties.put(MapKind.TEMPERATURE, (grid, composition) -> Map2D.constant(grid, Unit.KELVIN, kelvin));
            return this;
        }

        /** The isothermal sound speed σ_th, in place of a temperature. */
        public Builder soundSpeed(Map2D map) {
            Map2D speed = map.to(Unit.KM_PER_S);
            properties.put(
                    MapKind.TEMPERATURE,
                    (grid, composition) -> Map2D.generate(
                            speed.grid(),
                            Unit.KELVIN,
                            (x, y) -> speed.get(x, y) * Math.abs(speed.get(x, y)) / composition.thermalVariance(1)));
            return this;
        }

        /** The 1σ errors of one map, in a linear unit. {@link Map2D#constant} gives one error for all pixels. */
        public Builder error(MapKind which, Map2D map) {
            errors.put(which, map);
            return this;
        }

        /** The 1σ errors of one map, as a function of any part of that map in its {@link MapKind#unit()}. It is called only if the errors are needed. */
        public Builder error(MapKind which, UnaryOperator<Map2D> beside) {
            maps = maps.withError(which, beside);
            errors.remove(which);
            return this;
        }

        /** Marks a map as one measurement that stands for all pixels, such as a single spectrum's width. Its error then does not average down. */
        public Builder oneMeasurement(MapKind which) {
            single.add(which);
            return this;
        }

        /** The channel width Δv; Δv²/12 is taken off the squared dispersion. A cube brings its own, with any smoothing that its noise shows. */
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

        /** Marks these maps as a cut-out of an observation, whose field they share and which has blanked their fill values. */
        public Builder partOf(Observation field) {
            whole = field;
            return this;
        }

        /** Keeps outlying pixels as they are, to repeat a published number. Fill values still become blanks. */
        public Builder noRepairs() {
            repairs = false;
            return this;
        }

        /** For a cut-out: the median temperature of its whole field, which a cloud takes if it has none of its own. */
        public Builder usualTemperature(double kelvin) {
            usualTemperature = kelvin;
            return this;
        }

        /** Young stars. Each cloud counts those inside its boundary, and those with a mass add to its gravity. */
        public Builder stars(List<Star> all) {
            stars = Optional.of(List.copyOf(all));
            return this;
        }

        /** The cosine of the angle on the sky between the pixels' two axes, if they are sheared. The grid must give their true area. */
        public Builder shear(double cosine) {
            shear = Require.between("The cosine of the pixels' angle", cosine, -0.99, 0.99);
            return this;
        }

        /** Adds a doubt that every result will carry. */
        public Builder caveat(Caveat caveat) {
            caveats.add(caveat);
            return this;
        }

        /**
         * The observation. Fill values such as −999, and a footprint of zeros around the column, become blanks, and outlying pixels are repaired: see {@link Observation#repairs}.
         *
         * @throws VirialException if a map is missing, has the wrong unit, or lies on another grid
         */
        public ObservedMaps build() {
            Grid grid = maps.get(MapKind.COLUMN).grid();
            Optional<Cube> line = cubeOn(grid.box());
            Optional<PreparedCube> prepared = line.map(
                    given -> new PreparedCube(given.spectra(), grid.box(), given.range(), given.givesColumn()));
            MapSet all = maps;
            if (prepared.filter(PreparedCube::givesTemperature).isPresent()) {
                all = all.with(MapKind.TEMPERATURE, Map2D.constant(grid, Unit.KELVIN, Double.NaN));
            }
            for (Map.Entry<MapKind, BiFunction<Grid, Gas, Map2D>> property : properties.entrySet()) {
                all = all.with(property.getKey(), property.getValue().apply(grid, gas));
            }
            ArrayRepair repair = new ArrayRepair(gas, repairs);
            if (whole == null) {
                all = new MapSet(
                        repair.ofValues(
                                all.checked(gas).values(),
                                which -> Optional.ofNullable(
                                        which == MapKind.COLUMN || lineBeam == null ? beam : lineBeam)),
                        all.errors());
                usualTemperature = all.has(MapKind.TEMPERATURE)
                        ? ArrayRepair.medianAboveZero(
                                all.get(MapKind.TEMPERATURE).to(Unit.KELVIN))
                        : Double.NaN;
            }
            for (Map.Entry<MapKind, Map2D> error : errors.entrySet()) {
                all = all.withError(
                        error.getKey(),
                        whole == null ? repair.ofErrors(error.getKey(), error.getValue()) : error.getValue(),
                        gas);
            }
            all.checked(gas)
                    .require(
                            line.isEmpty()
                                    ? List.of(MapKind.VELOCITY, MapKind.DISPERSION, MapKind.TEMPERATURE)
                                    : List.of(MapKind.TEMPERATURE));
            ObservedMaps built = new ObservedMaps(
                    all,
                    line,
                    new ObservingSetup(
                            gas,
                            tracer,
                            channelWidthOf(line),
                            beam,
                            lineBeam,
                            grid.box(),
                            new Object(),
                            !columnFromCube,
                            repair.hasFootprint(),
                            Set.copyOf(single),
                            usualTemperature,
                            shear,
                            repair.account(),
                            stars),
                    caveats,
                    prepared.filter(any -> columnFromCube && whole == null)
                            .map(spectra -> new Lazy<>(() -> spectra.integral(grid))));
            return whole == null ? built : built.partOf(whole);
        }

        private double channelWidthOf(Optional<Cube> line) {
            return line.map(Cube::spectra)
                    .map(spectra -> {
                        double middle = spectra.channels() / 2.0;
                        return spectra.restFrameWidth(middle)
                                * Objects.requireNonNullElseGet(
                                        channelWidth,
                                        () -> Math.abs(spectra.velocity(middle) - spectra.velocity(middle - 1))
                                                * CheckedSpectra.of(
                                                                spectra,
                                                                maps.get(MapKind.COLUMN)
                                                                        .grid()
                                                                        .box())
                                                        .faults()
                                                        .smoothing
                                                        .channelWidth());
                    })
                    .orElse(Objects.requireNonNullElse(channelWidth, 0.0));
        }

        /** The cube with its range, and ready to keep its faults. */
        private Optional<Cube> cubeOn(PixelBox box) {
            boolean hasLineMaps = MapKind.withRole(MapKind.Role.LINE).stream().anyMatch(maps::has);
            if (cube.map(given -> hasLineMaps && given.threshold().isEmpty()).orElse(velocityRange.isPresent())) {
                throw new VirialException(
                        "Line maps were given along with a cube or its velocity range. Give either the cube or the maps.");
            }
            if (cube.isEmpty() && (columnFromCube || excitation.isPresent())) {
                throw new VirialException(
                        (columnFromCube ? "The column is to come from" : "An excitation temperature corrects")
                                + " a cube, and there is none. Give one.");
            }
            return cube.map(given -> new Cube(
                    given.name(),
                    CheckedSpectra.of(given.spectra(), box),
                    velocityRange.or(given::range),
                    columnFromCube || given.givesColumn(),
                    given.threshold(),
                    given.checkedAt(),
                    excitation.or(given::excitation)));
        }

        @Override
        public String toString() {
            return "Observation builder with " + maps.values().keySet() + "; finish with build()";
        }
    }
}
