package org.virial.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.DispersionKind;
import org.virial.fits.FitsField;
import org.virial.fits.SpectralCube;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import picocli.CommandLine.Option;

/** The options that name a field's files and say what their headers do not. */
public final class MapOptions {
    @Option(
            names = "--column",
            paramLabel = "FITS",
            description =
                    "The map of column density, extinction, line intensity or dust emission; it sets the grid. Without it, the cube's line gives the column. For any file, FILE[2] or FILE[NAME] picks an extension, and FILE[plane=4] or FILE[plane=SIGMA] a plane.")
    @Nullable
    Path column;

    @Option(names = "--velocity", paramLabel = "FITS|3km/s", description = "The line's centre: a map, or one value.")
    @Nullable
    String velocity;

    @Option(names = "--dispersion", paramLabel = "FITS|0.2km/s", description = "The line's width: a map, or one value.")
    @Nullable
    String dispersion;

    @Option(
            names = "--temperature",
            paramLabel = "FITS|12K",
            description =
                    "The kinetic temperature: a map, or one value. With --cube-22, it is used only for a cloud whose (2,2) line is not detected.")
    @Nullable
    String temperature;

    @picocli.CommandLine.Mixin
    final CubeOptions cubes = new CubeOptions();

    enum Line {
        FIT,
        MOMENTS
    }

    @Option(
            names = "--line",
            paramLabel = "fit|moments",
            description =
                    "How a cube gives the motion (default: fit for a known hyperfine transition, and otherwise moments).")
    @Nullable
    Line line;

    @Option(
            names = "--magnetic-field",
            paramLabel = "FITS|50uG",
            description = "The magnetic field's strength, as one value or a map. It gives the mass-to-flux ratio.")
    @Nullable
    String magneticField;

    @Option(
            names = "--distance",
            paramLabel = "140pc",
            description = "The distance, with its unit. A table of clouds may give one for each row.")
    @Nullable
    String distance;

    @Option(
            names = "--threshold",
            paramLabel = "VALUE",
            description =
                    "Take moments of the cube's channels above this, in its unit (default: find each cloud's line, and cut nothing).")
    @Nullable
    Double threshold;

    @Option(
            names = "--velocity-range",
            paramLabel = "3,6",
            description =
                    "The cube's channels that hold the line, in km/s. A fit takes the velocity components that lie there.")
    @Nullable
    String velocityRange;

    @Option(
            names = "--column-unit",
            paramLabel = "UNIT",
            description =
                    "In place of BUNIT: cm-2 (which means H2), H/cm2, g/cm2, Msun/pc2, mag, K km/s, log10(cm-2), ...")
    @Nullable
    String columnUnit;

    @Option(names = "--velocity-unit", paramLabel = "UNIT", description = "In place of the velocity map's BUNIT.")
    @Nullable
    String velocityUnit;

    @Option(names = "--dispersion-unit", paramLabel = "UNIT", description = "In place of the dispersion map's BUNIT.")
    @Nullable
    String dispersionUnit;

    @Option(names = "--temperature-unit", paramLabel = "UNIT", description = "In place of the temperature map's BUNIT.")
    @Nullable
    String temperatureUnit;

    @Option(
            names = "--magnetic-field-unit",
            paramLabel = "UNIT",
            description = "In place of that map's BUNIT: uG, mG or G.")
    @Nullable
    String magneticFieldUnit;

    @Option(
            names = "--pressure-unit",
            paramLabel = "UNIT",
            description = "In place of the pressure map's BUNIT, such as K/cm3.")
    @Nullable
    String pressureUnit;

    @Option(
            names = "--dispersion-kind",
            paramLabel = "KIND",
            description = "What the width map holds: sigma, fwhm, variance or nonthermal.")
    @Nullable
    DispersionKind dispersionKind;

    @Option(names = "--allow-implausible", description = "Accept values that are implausible for their unit.")
    boolean allowImplausible;

    @Option(
            names = "--beam",
            paramLabel = "36arcsec",
            description = "The FWHM of the column's beam, in place of BMAJ and BMIN.")
    @Nullable
    String beam;

    @Option(
            names = "--channel-width",
            paramLabel = "0.07km/s",
            description = "The channel width dv. The observed variance is reduced by dv^2/12.")
    @Nullable
    String channelWidth;

    public Optional<Length> distance() {
        return Optional.ofNullable(distance)
                .map(text -> Quantity.parse("--distance", text).length());
    }

    public FitsField.Builder builder() {
        FitsField.Builder builder = FitsField.builder();
        distance().ifPresent(builder::distance);
        Optional.ofNullable(column).ifPresent(builder::columnDensity);
        cubes.restHertz().ifPresent(hertz -> builder.restFrequency(hertz, Unit.parse("Hz")));
        if (temperature != null && Quantity.isNumber(temperature)) {
            builder.temperature(Quantity.parse("--temperature", temperature).in(Unit.KELVIN), Unit.KELVIN);
        } else if (temperature != null) {
            builder.temperature(Path.of(temperature));
        }
        if (magneticField != null && Quantity.isNumber(magneticField)) {
            builder.magneticField(
                    Quantity.parse("--magnetic-field", magneticField).stated(Unit.MICROGAUSS), Unit.MICROGAUSS);
        } else if (magneticField != null) {
            builder.magneticField(Path.of(magneticField));
        }
        addUnit(builder, MapKind.MAGNETIC_FIELD, magneticFieldUnit);
        addUnit(builder, MapKind.PRESSURE, pressureUnit);
        addLine(builder);
        addUnit(builder, MapKind.COLUMN, columnUnit);
        addUnit(builder, MapKind.VELOCITY, velocityUnit);
        addUnit(builder, MapKind.DISPERSION, dispersionUnit);
        addUnit(builder, MapKind.TEMPERATURE, temperatureUnit);
        if (beam != null) {
            Quantity width = Quantity.parse("--beam", beam);
            builder.beam(width.naming(() -> Angle.of(width.value(), width.unitText())));
        }
        if (channelWidth != null) {
            builder.channelWidth(Quantity.parse("--channel-width", channelWidth).stated(Unit.KM_PER_S), Unit.KM_PER_S);
        }
        return allowImplausible ? builder.allowImplausible() : builder;
    }

    private static void addUnit(FitsField.Builder builder, MapKind which, @Nullable String text) {
        if (text != null) {
            builder.unit(
                    which,
                    new Quantity("--" + which.label().replace(' ', '-') + "-unit", 1, text)
                            .naming(() -> Unit.parse(text)));
        }
    }

    private void addLine(FitsField.Builder builder) {
        if (velocity != null && Quantity.isNumber(velocity)) {
            Quantity centre = Quantity.parse("--velocity", velocity);
            Unit unit = centre.unitOr(Unit.KM_PER_S);
            centre.naming(() -> builder.velocity(centre.value(), unit));
        } else if (velocity != null) {
            builder.velocity(Path.of(velocity));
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

    private void addDispersion(FitsField.Builder builder, String text) {
        boolean noTracer = dispersionKind == DispersionKind.NONTHERMAL && cubes.tracer == null;
        if (Quantity.isNumber(text)) {
            Quantity width = Quantity.parse("--dispersion", text);
            Unit unit = width.unitOr(Unit.KM_PER_S);
            Tracer tracer = noTracer ? null : cubes.tracer();
            width.naming(() -> tracer == null
                    ? builder.nonThermalDispersion(width.value(), unit)
                    : builder.dispersion(width.value(), unit, tracer));
        } else if (noTracer) {
            builder.nonThermalDispersion(Path.of(text));
        } else {
            builder.dispersion(Path.of(text), cubes.tracer());
        }
    }

    private SpectralCube measured(SpectralCube cube) {
        SpectralCube request = line == null ? cube : line == Line.FIT ? cube.withFit() : cube.withMoments();
        request = threshold == null ? request : request.withThreshold(threshold);
        if (velocityRange == null) {
            return request;
        }
        String[] ends = velocityRange.split(",", -1);
        if (ends.length != 2) {
            throw new VirialException(
                    "--velocity-range is '" + velocityRange + "'. Give two velocities in km/s, such as 3,6.");
        }
        Quantity last = Quantity.parse("--velocity-range", ends[1]);
        Unit unit = last.isBare() ? Unit.KM_PER_S : last.naming(() -> Unit.parse(last.unitText()));
        return request.withVelocityRange(
                Quantity.parse("--velocity-range", ends[0]).in(unit), last.value(), unit);
    }

    /** Whether the line has noise of its own, from which errors can be drawn. */
    public boolean hasNoisyCube() {
        return cubes.cube != null && threshold == null;
    }
}
