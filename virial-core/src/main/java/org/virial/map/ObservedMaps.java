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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.FillValues;
import org.virial.internal.Require;
import org.virial.internal.TracerChecks;
import org.virial.internal.spectrum.FittedSpectra;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** An observation in memory: its maps on one grid, perhaps with their errors, or a cube in place of the two line maps. */
public final class ObservedMaps implements Observation {
    private final MapSet maps;
    private final MotionSource motion;
    private final ObservingSetup setup;
    private final List<Caveat> caveats;

    /** Whether the column's zeros are a footprint that a cut-out has yet to blank. */
    private final boolean footprint;

    private ObservedMaps(
            MapSet maps, MotionSource motion, ObservingSetup setup, List<Caveat> caveats, boolean footprint) {
        this.maps = maps;
        this.motion = motion;
        this.setup = setup;
        this.caveats = List.copyOf(caveats);
        this.footprint = footprint;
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
            throw new VirialException("A cube's " + which.label()
                    + " is found for one cloud at a time. Take it from that cloud's cutOut.");
        }
        return which.role() == MapKind.Role.COLUMN
                ? motion.column(grid()).orElseGet(() -> maps.get(which))
                : maps.get(which);
    }

    /** The column map over a boundary's box in M☉ pc⁻². It is blank while a cube has yet to give it. */
    Map2D columnMapOver(Boundary boundary) {
        return maps.get(MapKind.COLUMN).crop(boundary.box()).to(Unit.MSUN_PER_PC2, setup.gas());
    }

    @Override
    public boolean hasColumnMap() {
        return setup.hasColumnMap();
    }

    @Override
    public Optional<CloudSpectrum> spectrum(Boundary boundary) {
        return cutOut(boundary, boundary.box())
                .motion
                .inCube()
                .map(cloud -> cloud.moments().spectrum());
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
    public ObservedMaps cutOut(Boundary boundary, PixelBox window) {
        MapSet cropped = maps.crop(window);
        List<Caveat> all = new ArrayList<>(caveats);
        if (footprint) {
            Map2D column = column(window.grow(1, 1).intersect(grid().box()).orElseThrow());
            double[] values = column.toArray();
            FillValues.blankFootprint(
                            values,
                            boundary.toMask(column.grid().box()),
                            column.grid().width())
                    .ifPresent(all::add);
            cropped = cropped.with(
                    MapKind.COLUMN,
                    Map2D.of(column.grid(), column.unit(), values).crop(window));
        }
        return motion.cutOut(new ObservedMaps(cropped, motion, setup, all, false), boundary);
    }

    /**
     * The line maps of one cloud, given its Σ_cl. Only those from a cube depend on it: faint spectra are pooled, so that the
     * maps' weighted means are the moments of the Σ_cl-weighted sum of the normalised spectra.
     *
     * @throws VirialException if the cube shows no line inside the boundary
     */
    public ObservedMaps weightedBy(Map2D cloudColumn, Boundary boundary) {
        return motion.weightedBy(this, cloudColumn, boundary);
    }

    /** This observation with one cloud's line maps, which may cover only a part of the grid. */
    ObservedMaps withLine(Map2D velocity, Map2D dispersion, MotionSource source) {
        PixelBox box = grid().box();
        MapSet all = maps.with(MapKind.VELOCITY, velocity.extendTo(box, Double.NaN))
                .with(MapKind.DISPERSION, dispersion.extendTo(box, Double.NaN));
        return new ObservedMaps(all, source, setup, caveats, footprint);
    }

    /** This observation with its line maps as they are now, and with their caveats. */
    ObservedMaps withoutCube() {
        return motion instanceof MotionSource.Maps
                ? this
                : new ObservedMaps(maps, new MotionSource.Maps(true), setup, caveats(), footprint);
    }

    /** For a cloud that was cut out of a fitted cube: its maps with the velocity components that are not taken as its own, if it has any. */
    public Optional<ObservedMaps> withAllComponents() {
        return motion.inCube().flatMap(cloud -> cloud.withAllComponents(this));
    }

    /** For a cloud that was cut out of a cube: what makes copies of these maps with the cube's own noise added once more. */
    public Optional<Function<SplittableRandom, ObservedMaps>> noisyCopies() {
        return motion.inCube().map(cloud -> cloud.noisyCopies(this));
    }

    /**
     * For a cloud that was cut out of a cube: the spectrum of the cloud alone, which is a weighted sum of the spectra around it.
     *
     * @param cloudColumn Σ_cl over the boundary's box
     * @param window the box over which the spectra are summed
     * @param aperture gives a weight for each pixel of a map of that box, which is blank where there is no spectrum
     * @param share the part of the column inside the boundary that is the cloud's
     * @param doubts is told why there is no such spectrum, if there is a cube and the cloud does not stand out in it
     */
    public Optional<OwnSpectrum> ownSpectrum(
            Map2D cloudColumn,
            PixelBox window,
            Function<Map2D, double[]> aperture,
            double share,
            Consumer<Caveat> doubts) {
        return motion.inCube()
                .flatMap(cloud -> cloud.ownSpectrum(
                        gridOver(window), map(MapKind.VELOCITY), cloudColumn, aperture, share, doubts));
    }

    private Grid gridOver(PixelBox window) {
        return grid().withBox(window.intersect(frame()).orElseThrow());
    }

    /** These maps as a cut-out of an observation, whose field and frame they then share. */
    public ObservedMaps partOf(Observation whole) {
        return new ObservedMaps(maps, motion, setup.partOf(whole), caveats, footprint);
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
    public Map2D measurements(MapKind which) {
        Map2D map = map(which);
        if (which.role() != MapKind.Role.LINE) {
            return ValidValues.above(which.isPositive() ? 0 : Double.NEGATIVE_INFINITY, map);
        }
        return ValidValues.withLineData(map, map(MapKind.VELOCITY), map(MapKind.DISPERSION), setup.tracer() == null);
    }

    /** The 1σ errors of one of the maps, in {@link MapKind#unit()}, if they were given. */
    public Optional<Map2D> error(MapKind which) {
        return Optional.ofNullable(maps.errors().get(which)).map(map -> map.to(which.unit(), setup.gas()));
    }

    /** Whether a map is {@link Builder#oneMeasurement one measurement}. */
    public boolean isOneMeasurement(MapKind which) {
        return setup.single().contains(which);
    }

    /** This observation with one map added or replaced. A line map takes the place of a cube. */
    public ObservedMaps with(MapKind which, Map2D map) {
        ObservedMaps rest = which.role() == MapKind.Role.LINE ? withoutCube() : this;
        return new ObservedMaps(
                maps.with(which, map).checked(setup.gas()), rest.motion, setup, rest.caveats, footprint);
    }

    /** This observation with the 1σ errors of one map, in a linear unit. */
    public ObservedMaps withError(MapKind which, Map2D map) {
        return new ObservedMaps(maps.withError(which, map).checked(setup.gas()), motion, setup, caveats, footprint);
    }

    /** The brightness in K of the highest of a cut-out cloud's own voxels, if it is a set of voxels in a cube that gives its column. */
    public OptionalDouble peakBrightness() {
        return motion.inCube().map(CloudInCube::peakBrightness).orElse(OptionalDouble.empty());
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
        return Stream.concat(caveats.stream(), motion.caveats().stream()).toList();
    }

    @Override
    public String toString() {
        return "Observation: " + grid() + "\n  column in "
                + maps.get(MapKind.COLUMN).unit() + "; dispersion "
                + tracer().map(tracer -> "of " + tracer).orElse("non-thermal")
                + beam().map(beam -> "\n  " + beam).orElse("");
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
        private @Nullable Spectra spectra;
        private boolean columnFromCube;
        private @Nullable VelocityRange velocityRange;
        private @Nullable Object fieldKey;
        private @Nullable Beam beam;
        private @Nullable Beam lineBeam;

        private @Nullable PixelBox frame;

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
        public Builder cube(Spectra cube, Tracer lineTracer) {
            tracer = Require.given(lineTracer, "The tracer is null. Give that of the cube's line.");
            spectra = cube;
            return this;
        }

        /** Takes all of the cube's emission between two velocities, given in either order, as the line, and none beyond. */
        public Builder velocityRange(double from, double to, Unit unit) {
            velocityRange = VelocityRange.between(from, to, unit);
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
            maps = maps.withError(which, map);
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
            Grid grid = maps.get(MapKind.COLUMN).grid();
            MapSet given = maps;
            for (Map.Entry<MapKind, BiFunction<Grid, Gas, Map2D>> property : properties.entrySet()) {
                given = given.with(property.getKey(), property.getValue().apply(grid, gas));
            }
            if (spectra instanceof FittedSpectra fit
                    && fit.fitter().bands.size() > 1
                    && !given.has(MapKind.TEMPERATURE)) {
                given = given.with(MapKind.TEMPERATURE, Map2D.constant(grid, Unit.KELVIN, Double.NaN));
            }
            FillValueBlanking blanking = new FillValueBlanking();
            MapSet all = fieldKey == null ? blanking.applyTo(given) : given;
            MotionSource motion = motionSource(grid.box());
            all.checked(gas);
            // Asking for a map that is missing refuses it.
            Stream.concat(
                            spectra == null ? MapKind.withRole(MapKind.Role.LINE).stream() : Stream.empty(),
                            Stream.of(MapKind.TEMPERATURE))
                    .forEach(all::get);
            double step = spectra == null
                    ? 0
                    : Math.abs(spectra.velocity(spectra.channels() / 2.0)
                            - spectra.velocity(spectra.channels() / 2.0 - 1));
            return new ObservedMaps(
                    all,
                    motion,
                    new ObservingSetup(
                            gas,
                            tracer,
                            Objects.requireNonNullElse(channelWidth, step)
                                    * (spectra == null ? 1 : spectra.restFrameWidth(spectra.channels() / 2.0)),
                            beam,
                            lineBeam,
                            Objects.requireNonNullElse(frame, grid.box()),
                            Objects.requireNonNullElseGet(fieldKey, Object::new),
                            !columnFromCube,
                            Set.copyOf(single)),
                    Stream.of(caveats, blanking.caveats, doubtsAboutTheCubesTracer())
                            .flatMap(List::stream)
                            .toList(),
                    blanking.footprint);
        }

        private List<Caveat> doubtsAboutTheCubesTracer() {
            return spectra == null || tracer == null || fieldKey != null
                    ? List.of()
                    : TracerChecks.of(
                            tracer.name(),
                            tracer.opticallyThick() && !fitsHyperfine(),
                            tracer.hyperfine() && !fitsHyperfine());
        }

        private boolean fitsHyperfine() {
            return spectra instanceof FittedSpectra fit
                    && fit.fitter().bands.get(0).pattern().size() > 1;
        }

        private MotionSource motionSource(PixelBox box) {
            if (spectra == null
                    ? velocityRange != null
                    : MapKind.withRole(MapKind.Role.LINE).stream().anyMatch(maps::has)) {
                throw new VirialException(
                        "Line maps were given along with a cube or its velocity range. Give either the cube or the maps.");
            }
            if (spectra == null && columnFromCube) {
                throw new VirialException("The column is to come from a cube, and there is none. Give one.");
            }
            return spectra == null
                    ? new MotionSource.Maps(false)
                    : new MotionSource.WholeCube(new PreparedCube(spectra, box, velocityRange, columnFromCube));
        }

        @Override
        public String toString() {
            return "Observation builder with " + maps.values().keySet() + "; finish with build()";
        }
    }
}
