package org.virial.cli.option;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.DispersionKind;
import org.virial.fits.FitsField;
import org.virial.fits.SpectralCube;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Unit;
import picocli.CommandLine.Option;

/** The options that name a field's files and say what their headers do not. */
public final class MapOptions {
    @Option(
            names = "--column",
            paramLabel = "FITS",
            description =
                    "The column density map; it sets the grid. Without it, the cube's line gives the column. For any file, FILE[2] or FILE[NAME] picks an extension.")
    @Nullable
    Path column;

    @Option(names = "--velocity", paramLabel = "FITS", description = "The map of the line's centre.")
    @Nullable
    Path velocity;

    @Option(names = "--dispersion", paramLabel = "FITS", description = "The map of the line's width.")
    @Nullable
    Path dispersion;

    @Option(names = "--cube", paramLabel = "FITS", description = "A spectral cube, in place of those two maps.")
    @Nullable
    Path cube;

    @Option(
            names = "--temperature",
            required = true,
            paramLabel = "FITS|12K",
            description = "The kinetic temperature: a map, or one value.")
    String temperature = "";

    @Option(
            names = "--tracer",
            paramLabel = "NAME",
            description = "NH3, N2H+, 12CO, 13CO, C18O, C17O, HI, or a mass such as 44u.")
    @Nullable
    String tracer;

    @Option(names = "--distance", required = true, paramLabel = "140pc", description = "The distance, with its unit.")
    String distance = "";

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
            description = "The cube's channels that hold the line, in km/s.")
    @Nullable
    String velocityRange;

    @Option(
            names = "--rest-frequency",
            paramLabel = "110.2GHz",
            description = "The line's frequency, in place of RESTFRQ.")
    @Nullable
    String restFrequency;

    @Option(
            names = "--spectral-unit",
            paramLabel = "UNIT",
            description = "The unit of the cube's spectral axis, in place of its CUNIT.")
    @Nullable
    String spectralUnit;

    @Option(
            names = "--column-unit",
            paramLabel = "UNIT",
            description =
                    "In place of BUNIT: cm-2 (which means H2), H/cm2, g/cm2, Msun/pc2, mag, K km/s, log10(cm-2), ...")
    @Nullable
    String columnUnit;

    @Option(names = "--cube-unit", paramLabel = "UNIT", description = "In place of the cube's BUNIT: K, Jy/beam, ...")
    @Nullable
    String cubeUnit;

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
            description = "Takes a twelfth of its square off the squared dispersion.")
    @Nullable
    String channelWidth;

    @Option(
            names = "--x-co",
            paramLabel = "2e20",
            description = "H2 per cm2 for each K km/s, for a column of CO intensity. No default.")
    @Nullable
    Double xco;

    @Option(names = "--alpha-co", paramLabel = "4.35", description = "The same as Msun per pc2, helium included.")
    @Nullable
    Double alphaCo;

    @Option(
            names = "--abundance",
            paramLabel = "2e-6",
            description = "The tracer's abundance against H2, for a column from a thin line in LTE.")
    @Nullable
    Double abundance;

    @Option(names = "--excitation-temperature", paramLabel = "12K", description = "That line's excitation temperature.")
    @Nullable
    String excitationTemperature;

    @Option(names = "--h2-per-mag", paramLabel = "9.4e20", description = "H2 per cm2 for each magnitude of A_V.")
    @Nullable
    Double h2PerMagnitude;

    @Option(names = "--mass-per-h2", paramLabel = "2.8", description = "The gas's mass for each H2 molecule, in m_H.")
    @Nullable
    Double massPerH2;

    @Option(
            names = "--mass-per-particle",
            paramLabel = "2.37",
            description = "The mean mass of a free particle, in m_H.")
    @Nullable
    Double massPerParticle;

    Gas gas() {
        if ((abundance == null) != (excitationTemperature == null)) {
            throw new VirialException(
                    "Thin LTE needs both --abundance and --excitation-temperature. Give the other too.");
        }
        if (Stream.of(xco, alphaCo, abundance).filter(Objects::nonNull).count() > 1) {
            throw new VirialException(
                    "Give one conversion: --x-co, --alpha-co, or --abundance with --excitation-temperature.");
        }
        Gas gas = alphaCo == null ? Gas.withDefaults() : Gas.withDefaults().withAlphaCo(alphaCo);
        gas = xco == null ? gas : gas.withXco(xco);
        gas = h2PerMagnitude == null ? gas : gas.withH2PerMagnitude(h2PerMagnitude);
        gas = massPerH2 == null ? gas : gas.withMassPerH2(massPerH2);
        return massPerParticle == null ? gas : gas.withMassPerParticle(massPerParticle);
    }

    public FitsField.Builder builder() {
        FitsField.Builder builder = FitsField.builder()
                .distance(Quantity.parse("--distance", distance).length())
                .gas(gas());
        Optional.ofNullable(column).ifPresent(builder::columnDensity);
        if (abundance != null && excitationTemperature != null) {
            builder.thinLte(
                    abundance,
                    Quantity.parse("--excitation-temperature", excitationTemperature)
                            .in(Unit.KELVIN),
                    Unit.KELVIN);
        }
        if (restFrequency != null) {
            Unit gigahertz = Unit.parse("GHz");
            builder.restFrequency(
                    Quantity.parse("--rest-frequency", restFrequency).stated(gigahertz), gigahertz);
        }
        if (Quantity.isNumber(temperature)) {
            builder.temperature(Quantity.parse("--temperature", temperature).in(Unit.KELVIN), Unit.KELVIN);
        } else {
            builder.temperature(Path.of(temperature));
        }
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
            builder.unit(which, new Quantity("--" + which.label() + "-unit", 1, text).naming(() -> Unit.parse(text)));
        }
    }

    private void addLine(FitsField.Builder builder) {
        if (velocity != null) {
            builder.velocity(velocity);
        }
        if (dispersionKind != null) {
            builder.dispersionKind(dispersionKind);
        }
        if (dispersion != null && dispersionKind == DispersionKind.NONTHERMAL && tracer == null) {
            builder.nonThermalDispersion(dispersion);
        } else if (dispersion != null) {
            builder.dispersion(dispersion, tracer());
        }
        if (cube != null) {
            builder.cube(spectralCube(cube), tracer());
        } else if (threshold != null || velocityRange != null || cubeUnit != null || spectralUnit != null) {
            throw new VirialException(
                    "--threshold, --velocity-range, --cube-unit and --spectral-unit apply to a cube. Give --cube, or leave them out.");
        }
    }

    private Tracer tracer() {
        if (tracer == null) {
            throw new VirialException("The tracer has no default. Give one, such as --tracer NH3.");
        }
        return Tracer.parse(tracer);
    }

    private SpectralCube spectralCube(Path file) {
        SpectralCube request = SpectralCube.of(file);
        request = threshold == null ? request : request.withThreshold(threshold);
        request = spectralUnit == null ? request : request.withSpectralUnit(Unit.parse(spectralUnit));
        String unitText = cubeUnit;
        if (unitText != null) {
            request = request.withUnit(new Quantity("--cube-unit", 1, unitText).naming(() -> Unit.parse(unitText)));
        }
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
        return cube != null && threshold == null;
    }
}
