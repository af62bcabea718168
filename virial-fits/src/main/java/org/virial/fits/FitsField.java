package org.virial.fits;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cloud.CloudSet;
import org.virial.fits.cloud.EllipseReader;
import org.virial.fits.cloud.MaskReader;
import org.virial.fits.cloud.RegionReader;
import org.virial.fits.field.FieldReader;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.image.Cards;
import org.virial.fits.meaning.FieldRequest;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.Tracer;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.unit.Dust;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/**
 * A field of FITS maps, brought onto the grid of its column map.
 *
 * <p>A path names a file's first image; a suffix such as {@code [2]} or {@code [SCI]} names another, and {@code [plane=4]} or
 * {@code [plane=SIGMA]} one plane of a cube of fitted parameters. Large images stay on
 * disk and are read a cloud at a time, with the pixel size that holds there. No file is held open. A field is immutable
 * and safe across threads.
 */
public final class FitsField {
    final FitsObservation observation;
    private final Cards columnCards;
    private final Map<String, String> settings;
    private final List<Path> files;

    private FitsField(FieldReader reader) {
        observation = reader.read();
        columnCards = reader.column.cards();
        settings = Collections.unmodifiableMap(reader.inputs.settings);
        files = List.copyOf(reader.inputs.files);
    }

    private FitsField(FitsField field, FitsObservation observation) {
        this.observation = observation;
        columnCards = field.columnCards;
        settings = field.settings;
        files = field.files;
    }

    /** This field with more that is known of its clouds. */
    FitsField with(FitsObservation changed) {
        return new FitsField(this, changed);
    }

    /** Starts a field. It needs a temperature, a distance, and either a cube or a column with line maps. */
    public static Builder builder() {
        return new Builder();
    }

    /** The maps, for an analysis. */
    public Observation observation() {
        return observation;
    }

    /** The one cloud of a FITS mask, or of a region file whose name ends in {@code .reg} or {@code .crtf}. */
    public Boundary boundary(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(reg|crtf)")
                ? regions(file).only()
                : boundary(FitsSource.of(file));
    }

    /** The one cloud of a FITS mask that may be in memory. */
    public Boundary boundary(FitsSource mask) {
        return mask(mask).only();
    }

    CloudSet mask(FitsSource file) {
        return MaskReader.read(file, observation);
    }

    CloudSet regions(Path file) {
        return RegionReader.read(file, observation, columnCards);
    }

    /** The distance that was given. */
    public Length distance() {
        return observation.sky().distance;
    }

    /** The distance at which a cloud is measured: its own, if a study's list of clouds gave it one. */
    public Length distanceOf(Boundary cloud) {
        return observation.skyOf(cloud).distance;
    }

    /**
     * The pixel of the column map at a point on the sky.
     *
     * @throws VirialException if the point is off the map
     */
    public Pixel pixelAt(SkyPoint point) {
        return EllipseReader.pixelAt(point, observation.sky())
                .orElseThrow(() -> new VirialException("The position " + point + " is off the map. Check it"
                        + (point.galactic() ? "." : ", or write 'galactic' before it if it is Galactic.")));
    }

    /** The composition of the gas, which relates the column's unit to others. */
    public Gas gas() {
        return observation.columnMeaning().gas();
    }

    /** How each input was understood, by its name, in the order of reading. */
    public Map<String, String> settings() {
        return settings;
    }

    /** The files that were read. Data that were given in memory are not among them. */
    public List<Path> files() {
        return files;
    }

    @Override
    public String toString() {
        return "FitsField"
                + settings.entrySet().stream()
                        .map(entry -> "\n  " + entry.getKey() + ": " + entry.getValue())
                        .collect(Collectors.joining());
    }

    /** The files of a field, and what their headers do not say. */
    public static final class Builder {
        private final FieldRequest request = new FieldRequest();

        private int threads = Parallel.availableThreads();

        /** Whether the kind of width came with a σ_NT, and so ends with it. */
        private boolean kindIsImplied;

        private Builder() {}

        /** The column map, as number, mass, extinction, CO intensity or dust emission. It sets the grid. */
        public Builder columnDensity(Path file) {
            return columnDensity(FitsSource.of(file));
        }

        /** The column map, which sets the grid, from any source. */
        public Builder columnDensity(FitsSource file) {
            request.files.put(MapKind.COLUMN, file);
            return this;
        }

        /** The map of the line's centre. */
        public Builder velocity(Path file) {
            return velocity(FitsSource.of(file));
        }

        /** The map of the line's centre, from any source. */
        public Builder velocity(FitsSource file) {
            return map(MapKind.VELOCITY, file);
        }

        /** One velocity for the whole field. */
        public Builder velocity(double value, Unit unit) {
            return single(MapKind.VELOCITY, value, unit);
        }

        /** One width for the whole field, as from a single spectrum, and whose line it is. Its error does not average down. */
        public Builder dispersion(double value, Unit unit, Tracer tracer) {
            return tracer(tracer).single(MapKind.DISPERSION, value, unit);
        }

        /** One σ_NT for the whole field. */
        public Builder nonThermalDispersion(double value, Unit unit) {
            return single(MapKind.DISPERSION, value, unit).nonThermal();
        }

        private Builder nonThermal() {
            request.dispersionKind = DispersionKind.NONTHERMAL;
            kindIsImplied = true;
            return this;
        }

        private Builder tracer(Tracer tracer) {
            request.tracer = tracer;
            if (kindIsImplied) {
                request.dispersionKind = null;
            }
            return this;
        }

        private Builder map(MapKind which, FitsSource file) {
            request.values.remove(which);
            request.valueUnits.remove(which);
            request.files.put(which, file);
            return this;
        }

        private Builder single(MapKind which, double value, Unit unit) {
            request.files.remove(which);
            request.valueUnits.put(which, unit);
            request.values.put(which, Require.finite("The " + which.label(), unit.convert(value, which.unit())));
            return this;
        }

        /** The map of the line's width, and whose line it is. */
        public Builder dispersion(Path file, Tracer tracer) {
            return dispersion(FitsSource.of(file), tracer);
        }

        /** The map of the line's width from any source, and whose line it is. */
        public Builder dispersion(FitsSource file, Tracer tracer) {
            return tracer(tracer).map(MapKind.DISPERSION, file);
        }

        /** A map of σ_NT, which needs no tracer. */
        public Builder nonThermalDispersion(Path file) {
            return nonThermalDispersion(FitsSource.of(file));
        }

        /** A map of σ_NT, from any source. */
        public Builder nonThermalDispersion(FitsSource file) {
            return map(MapKind.DISPERSION, file).nonThermal();
        }

        /** What the width map holds. Unless set, it is σ, or a variance if its unit is one; a mention of FWHM is refused. */
        public Builder dispersionKind(DispersionKind kind) {
            request.dispersionKind = kind;
            kindIsImplied = false;
            return this;
        }

        /** A cube, whose moments take the place of the velocity and dispersion maps. With no column map, its line gives the column too. */
        public Builder cube(SpectralCube cube, Tracer tracer) {
            request.cube = cube;
            return tracer(tracer);
        }

        /** The map of the kinetic temperature. */
        public Builder temperature(Path file) {
            return temperature(FitsSource.of(file));
        }

        /** The map of the kinetic temperature, from any source. */
        public Builder temperature(FitsSource file) {
            return map(MapKind.TEMPERATURE, file);
        }

        /** One kinetic temperature for the whole field. */
        public Builder temperature(double value, Unit unit) {
            return single(
                    MapKind.TEMPERATURE,
                    Require.positive("The temperature in K", unit.convert(value, Unit.KELVIN)),
                    Unit.KELVIN);
        }

        /** A map of the magnetic field's strength. With it, each cloud gets its mass-to-flux ratio and its magnetic term. */
        public Builder magneticField(Path file) {
            return magneticField(FitsSource.of(file));
        }

        /** A map of the magnetic field's strength, from any source. */
        public Builder magneticField(FitsSource file) {
            return map(MapKind.MAGNETIC_FIELD, file);
        }

        /** One strength of the magnetic field for all clouds. */
        public Builder magneticField(double value, Unit unit) {
            return single(MapKind.MAGNETIC_FIELD, Require.positive("The magnetic field", value), unit);
        }

        /** A map of the pressure P/k. Its mean along a cloud's rim takes the place of the surface pressure that would be measured. */
        public Builder pressure(Path file) {
            return pressure(FitsSource.of(file));
        }

        /** A map of the pressure P/k, from any source. */
        public Builder pressure(FitsSource file) {
            return map(MapKind.PRESSURE, file);
        }

        /** The distance to the field. */
        public Builder distance(Length distance) {
            request.distance = distance;
            return this;
        }

        /** The true unit of a map and of its error map, in place of their BUNIT. */
        public Builder unit(MapKind which, Unit unit) {
            request.units.put(which, unit);
            return this;
        }

        /** The FWHM of the column map's beam, in place of its BMAJ and BMIN. */
        public Builder beam(Angle fwhm) {
            request.beam = Optional.of(new SkyBeam(fwhm, fwhm, 0));
            return this;
        }

        /** The channel width Δv; Δv²/12 is taken off the squared dispersion. A cube brings its own. */
        public Builder channelWidth(double value, Unit unit) {
            request.channelWidth = Require.notNegative("The channel width in km/s", unit.convert(value, Unit.KM_PER_S));
            return this;
        }

        /** A map of the 1σ errors of one of the maps. Without a BUNIT, it is in that map's unit. */
        public Builder error(MapKind which, Path file) {
            return error(which, FitsSource.of(file));
        }

        /** A map of the 1σ errors of one of the maps, from any source. */
        public Builder error(MapKind which, FitsSource file) {
            request.constantErrors.remove(which);
            request.errorFiles.put(which, file);
            return this;
        }

        /** One 1σ error for all pixels of a map, in the unit of that map's file. */
        public Builder error(MapKind which, double value) {
            return constantError(which, value, Optional.empty(), false);
        }

        /** One 1σ error for all pixels of a map. */
        public Builder error(MapKind which, double value, Unit unit) {
            return constantError(which, value, Optional.of(unit), false);
        }

        /** A 1σ error that is the same fraction of every pixel's value, such as 0.3 for 30%. */
        public Builder relativeError(MapKind which, double fraction) {
            return constantError(which, fraction, Optional.empty(), true);
        }

        private Builder constantError(MapKind which, double value, Optional<Unit> unit, boolean relative) {
            request.errorFiles.remove(which);
            request.constantErrors.put(
                    which,
                    new FieldRequest.ConstantError(
                            Require.notNegative("The " + which.label() + " error", value), unit, relative));
            return this;
        }

        /** The composition of the gas, and the factors for extinction and CO intensity. */
        public Builder gas(Gas gas) {
            request.gas = gas;
            return this;
        }

        /** Takes the tracer's line as in LTE: this sets both the {@link #abundance} and the {@link #excitationTemperature(double, Unit) excitation temperature}. */
        public Builder thinLte(double abundance, double excitation, Unit unit) {
            return abundance(abundance).excitationTemperature(excitation, unit);
        }

        /** One excitation temperature for the line. The moments of a cube are then corrected for optical depth, and with an {@link #abundance} so is its column. */
        public Builder excitationTemperature(double value, Unit unit) {
            return excitation(
                    Require.between("The excitation temperature in K", unit.convert(value, Unit.KELVIN), 2.8, 1e4),
                    Optional.empty(),
                    Optional.empty());
        }

        /** The same as a map. */
        public Builder excitationTemperature(Path file) {
            return excitationTemperature(FitsSource.of(file));
        }

        /** That map from any source. */
        public Builder excitationTemperature(FitsSource file) {
            return excitation(Double.NaN, Optional.of(file), Optional.empty());
        }

        /** The same from the peak of ¹²CO within each cloud's velocities. Its cube may be on any grid. */
        public Builder cube12co(Path file) {
            return cube12co(FitsSource.of(file));
        }

        /** That cube from any source. */
        public Builder cube12co(FitsSource file) {
            return excitation(Double.NaN, Optional.empty(), Optional.of(file));
        }

        private Builder excitation(double kelvin, Optional<FitsSource> map, Optional<FitsSource> twelveCo) {
            request.excitation = Optional.of(new FieldRequest.StatedExcitation(kelvin, map, twelveCo));
            return this;
        }

        /** Names a line of CO or an isotopologue, such as "13CO 2-1", for files that have no rest frequency. Any other name has no effect. */
        public Builder transition(String name) {
            request.namedFrequency = ThinLte.restFrequencyOf(name);
            return this;
        }

        /** The tracer's abundance against H₂. With an excitation temperature, its line gives the column in LTE. Without one, a column map in cm⁻² counts its molecules. */
        public Builder abundance(double againstH2) {
            request.abundance = OptionalDouble.of(Require.between("The abundance against H2", againstH2, 1e-15, 1e-2));
            return this;
        }

        /** The wavelength or the frequency of a column map that is dust emission, in place of its header's. */
        public Builder wavelength(double value, Unit unit) {
            request.dust.wavelength =
                    OptionalDouble.of(Dust.of(value, unit, 1, Unit.CM2_PER_G).wavelength());
            return this;
        }

        /** The dust's opacity at that wavelength, for each mass of gas. It has no default. */
        public Builder dustOpacity(double value, Unit unit) {
            request.dust.opacity =
                    OptionalDouble.of(Require.positive("The dust opacity", unit.convert(value, Unit.CM2_PER_G)));
            return this;
        }

        /** One temperature for the dust. It has no default. */
        public Builder dustTemperature(double value, Unit unit) {
            request.dust.kelvin =
                    OptionalDouble.of(Require.positive("The dust temperature in K", unit.convert(value, Unit.KELVIN)));
            request.dust.temperatureMap = Optional.empty();
            return this;
        }

        /** A map of the dust's temperature, on any grid. Blanks take the map's median, with a caveat. */
        public Builder dustTemperature(Path file) {
            return dustTemperature(FitsSource.of(file));
        }

        /** A map of the dust's temperature, from any source. */
        public Builder dustTemperature(FitsSource file) {
            request.dust.kelvin = OptionalDouble.empty();
            request.dust.temperatureMap = Optional.of(file);
            return this;
        }

        /** The line's rest frequency, in place of RESTFRQ. Thin LTE needs one, and so do maps in Hz or in Jy/beam km/s. */
        public Builder restFrequency(double value, Unit unit) {
            request.restFrequency = OptionalDouble.of(
                    Require.positive("The rest frequency", unit.convert(value, Unit.Kind.FREQUENCY.base())));
            return this;
        }

        /** Keeps outlying pixels as they are, to repeat a published number. Fill values and zeros still become blanks. */
        public Builder noRepairs() {
            request.repairs = false;
            return this;
        }

        /** Accepts values that are implausible for their unit. */
        public Builder allowImplausible() {
            request.allowImplausible = true;
            return this;
        }

        /**
         * Opens and checks the files.
         *
         * @throws VirialException if an input is missing, damaged, of an unknown or wrong unit, or elsewhere on the sky
         */
        public FitsField read() {
            return Parallel.limitedTo(threads, () -> new FitsField(new FieldReader(request)));
        }

        /** The most threads that {@link #read} uses; all processors unless set. An analysis has its own limit. */
        public Builder threads(int count) {
            threads = Require.threads(count);
            return this;
        }

        @Override
        public String toString() {
            return "FitsField builder with " + request.files + "; finish with read()";
        }
    }
}
