package org.virial.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.DispersionKind;
import org.virial.fits.FitsField;
import org.virial.fits.SpectralCube;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name a field's files and say what their headers do not. */
public final class MapOptions {
    @About(value = Topic.FIELD, mends = Remedy.COLUMN)
    @Option(
            names = "--column",
            paramLabel = "FITS",
            description =
                    "The map of column density, extinction, line intensity or dust emission; it sets the grid. Without it, the cube's line gives the column. For any file, FILE[2] or FILE[NAME] picks an extension, and FILE[plane=4] or FILE[plane=SIGMA] a plane.")
    @Nullable
    Path column;

    @About(value = Topic.FIELD, mends = Remedy.VELOCITY)
    @Option(names = "--velocity", paramLabel = "FITS|3km/s", description = "The line's centre: a map, or one value.")
    @Nullable
    FileOrValue velocity;

    @About(value = Topic.FIELD, mends = Remedy.DISPERSION)
    @Option(names = "--dispersion", paramLabel = "FITS|0.2km/s", description = "The line's width: a map, or one value.")
    @Nullable
    FileOrValue dispersion;

    @About(value = Topic.FIELD, mends = Remedy.TEMPERATURE)
    @Option(
            names = "--temperature",
            paramLabel = "FITS|12K",
            description =
                    "The kinetic temperature: a map, or one value. With --cube-22, it is used only for a cloud whose (2,2) line is not detected.")
    @Nullable
    FileOrValue temperature;

    @Mixin
    final CubeOptions cubes = new CubeOptions();

    enum Line {
        FIT,
        MOMENTS
    }

    @About(value = Topic.LINE, mends = Remedy.MOMENTS, withValue = "moments")
    @Option(
            names = "--line",
            paramLabel = "fit|moments",
            description =
                    "How a cube gives the motion (default: fit for a known hyperfine transition, and otherwise moments).")
    @Nullable
    Line line;

    @About(Topic.METHOD)
    @Option(
            names = "--magnetic-field",
            paramLabel = "FITS|50uG",
            description = "The magnetic field's strength, as one value or a map. It gives the mass-to-flux ratio.")
    @Nullable
    FileOrValue magneticField;

    @About(value = Topic.FIELD, mends = Remedy.DISTANCE)
    @Option(
            names = "--distance",
            paramLabel = "140pc",
            description = "The distance, with its unit. A table of clouds may give one for each row.")
    @Nullable
    Argument distance;

    @About(value = Topic.LINE, mends = Remedy.THRESHOLD)
    @Option(
            names = "--threshold",
            paramLabel = "VALUE",
            description =
                    "Take moments of the cube's channels above this, in its unit (default: find each cloud's line, and cut nothing).")
    @Nullable
    Double threshold;

    @About(Topic.LINE)
    @Option(
            names = "--velocity-range",
            paramLabel = "3,6",
            description =
                    "The cube's channels that hold the line, in km/s. A fit takes the velocity components that lie there.")
    @Nullable
    Argument velocityRange;

    @About(value = Topic.HEADERS, mends = Remedy.COLUMN_UNIT)
    @Option(
            names = "--column-unit",
            paramLabel = "UNIT",
            description =
                    "In place of BUNIT: cm-2 (which means H2), H/cm2, g/cm2, Msun/pc2, mag, K km/s, log10(cm-2), ...")
    @Nullable
    Argument columnUnit;

    @About(value = Topic.HEADERS, mends = Remedy.VELOCITY_UNIT)
    @Option(names = "--velocity-unit", paramLabel = "UNIT", description = "In place of the velocity map's BUNIT.")
    @Nullable
    Argument velocityUnit;

    @About(value = Topic.HEADERS, mends = Remedy.DISPERSION_UNIT)
    @Option(names = "--dispersion-unit", paramLabel = "UNIT", description = "In place of the dispersion map's BUNIT.")
    @Nullable
    Argument dispersionUnit;

    @About(value = Topic.HEADERS, mends = Remedy.TEMPERATURE_UNIT)
    @Option(names = "--temperature-unit", paramLabel = "UNIT", description = "In place of the temperature map's BUNIT.")
    @Nullable
    Argument temperatureUnit;

    @About(value = Topic.HEADERS, mends = Remedy.MAGNETIC_FIELD_UNIT)
    @Option(
            names = "--magnetic-field-unit",
            paramLabel = "UNIT",
            description = "In place of that map's BUNIT: uG, mG or G.")
    @Nullable
    Argument magneticFieldUnit;

    @About(value = Topic.HEADERS, mends = Remedy.PRESSURE_UNIT)
    @Option(
            names = "--pressure-unit",
            paramLabel = "UNIT",
            description = "In place of the pressure map's BUNIT, such as K/cm3.")
    @Nullable
    Argument pressureUnit;

    @About(value = Topic.HEADERS, mends = Remedy.DISPERSION_KIND)
    @Option(
            names = "--dispersion-kind",
            paramLabel = "KIND",
            description = "What the width map holds: sigma, fwhm, variance or nonthermal.")
    @Nullable
    DispersionKind dispersionKind;

    @About(value = Topic.HEADERS, mends = Remedy.ALLOW_IMPLAUSIBLE)
    @Option(names = "--allow-implausible", description = "Accept values that are implausible for their unit.")
    boolean allowImplausible;

    @About(Topic.METHOD)
    @Option(names = "--no-repairs", description = "Keep outlying pixels as they are, to repeat a published number.")
    boolean noRepairs;

    @About(value = Topic.HEADERS, mends = Remedy.BEAM)
    @Option(
            names = "--beam",
            paramLabel = "36arcsec",
            description = "The FWHM of the column's beam, in place of BMAJ and BMIN.")
    @Nullable
    Argument beam;

    @About(Topic.HEADERS)
    @Option(
            names = "--channel-width",
            paramLabel = "0.07km/s",
            description = "The channel width dv. The observed variance is reduced by dv^2/12.")
    @Nullable
    Argument channelWidth;

    public Optional<Length> distance() {
        return Optional.ofNullable(distance).map(text -> text.quantity().length());
    }

    public FitsField.Builder builder() {
        FitsField.Builder builder = FitsField.builder();
        distance().ifPresent(builder::distance);
        Optional.ofNullable(column).ifPresent(builder::columnDensity);
        Optional.ofNullable(cubes.tracer).ifPresent(builder::transition);
        cubes.restHertz().ifPresent(hertz -> builder.restFrequency(hertz, Unit.parse("Hz")));
        if (temperature != null) {
            temperature.use(builder::temperature, value -> builder.temperature(value.in(Unit.KELVIN), Unit.KELVIN));
        }
        if (magneticField != null) {
            magneticField.use(
                    builder::magneticField,
                    value -> builder.magneticField(value.stated(Unit.MICROGAUSS), Unit.MICROGAUSS));
        }
        addUnit(builder, MapKind.MAGNETIC_FIELD, magneticFieldUnit);
        addUnit(builder, MapKind.PRESSURE, pressureUnit);
        addLine(builder);
        addUnit(builder, MapKind.COLUMN, columnUnit);
        addUnit(builder, MapKind.VELOCITY, velocityUnit);
        addUnit(builder, MapKind.DISPERSION, dispersionUnit);
        addUnit(builder, MapKind.TEMPERATURE, temperatureUnit);
        if (beam != null) {
            Quantity width = beam.quantity();
            builder.beam(width.naming(() -> Angle.of(width.value(), width.unitText())));
        }
        if (channelWidth != null) {
            builder.channelWidth(channelWidth.quantity().stated(Unit.KM_PER_S), Unit.KM_PER_S);
        }
        if (noRepairs) {
            builder.noRepairs();
        }
        return allowImplausible ? builder.allowImplausible() : builder;
    }

    private static void addUnit(FitsField.Builder builder, MapKind which, @Nullable Argument given) {
        if (given != null) {
            builder.unit(which, given.unit());
        }
    }

    private void addLine(FitsField.Builder builder) {
        if (velocity != null) {
            velocity.use(builder::velocity, centre -> {
                Unit unit = centre.unitOr(Unit.KM_PER_S);
                centre.naming(() -> builder.velocity(centre.value(), unit));
            });
        }
        if (dispersionKind != null) {
            builder.dispersionKind(dispersionKind);
        }
        if (dispersion != null) {
            addDispersion(builder, dispersion);
        }
        cubes.cube().ifPresent(cube -> builder.cube(measured(cube), cubes.tracer()));
        if (cubes.cube == null
                && (threshold != null || velocityRange != null || line != null || cubes.describesACube())) {
            throw new VirialException(
                    "--threshold, --velocity-range, --line, --components, --baselines, --cube-22, --cube-unit and --spectral-unit apply to a cube. Give --cube, or leave them out.");
        }
    }

    private void addDispersion(FitsField.Builder builder, FileOrValue given) {
        Tracer tracer = dispersionKind == DispersionKind.NONTHERMAL && cubes.tracer == null ? null : cubes.tracer();
        given.use(tracer == null ? builder::nonThermalDispersion : file -> builder.dispersion(file, tracer), width -> {
            Unit unit = width.unitOr(Unit.KM_PER_S);
            width.naming(() -> tracer == null
                    ? builder.nonThermalDispersion(width.value(), unit)
                    : builder.dispersion(width.value(), unit, tracer));
        });
    }

    private SpectralCube measured(SpectralCube cube) {
        SpectralCube request = line == null ? cube : line == Line.FIT ? cube.withFit() : cube.withMoments();
        request = threshold == null ? request : request.withThreshold(threshold);
        if (velocityRange == null) {
            return request;
        }
        String option = velocityRange.option();
        String[] ends = velocityRange.text().split(",", -1);
        if (ends.length != 2) {
            throw new VirialException(
                    option + " is '" + velocityRange.text() + "'. Give two velocities in km/s, such as 3,6.");
        }
        Quantity last = Quantity.parse(option, ends[1]);
        Unit unit = last.unitOr(Unit.KM_PER_S);
        return request.withVelocityRange(Quantity.parse(option, ends[0]).in(unit), last.value(), unit);
    }

    /** Whether the line has noise of its own, from which errors can be drawn. */
    public boolean hasNoisyCube() {
        return cubes.cube != null && threshold == null;
    }
}
