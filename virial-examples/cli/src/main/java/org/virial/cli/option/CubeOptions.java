package org.virial.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.SpectralCube;
import org.virial.line.Transition;
import org.virial.map.Tracer;
import org.virial.unit.Unit;
import picocli.CommandLine.Option;

/** The options that name a cube and say how its line is read, for the commands that measure and for fit. */
public final class CubeOptions {
    @About(value = Topic.FIELD, mends = Remedy.CUBE)
    @Option(names = "--cube", paramLabel = "FITS", description = "A spectral cube.")
    @Nullable
    Path cube;

    @About(value = Topic.FIELD, mends = Remedy.CUBE_22)
    @Option(
            names = "--cube-22",
            paramLabel = "FITS",
            description = "The cube of NH3 (2,2), beside that of (1,1). The fit then gives the temperature.")
    @Nullable
    Path cube22;

    @About(Topic.FIELD)
    @Option(
            names = "--tracer",
            paramLabel = "NAME",
            description =
                    "A formula such as NH3, N2H+, 13CO, H13CO+ or CS; HI; or a mass such as 44u. It may name the transition, as in 'N2H+ 3-2' or '13CO 2-1'.")
    @Nullable
    String tracer;

    @About(Topic.LINE)
    @Option(
            names = "--components",
            paramLabel = "2",
            description = "The most velocity components to fit in a pixel: 1 or 2.")
    @Nullable
    Integer components;

    @About(Topic.LINE)
    @Option(
            names = "--baselines",
            description = "Fit a baseline in every spectrum, and not only where the spectra call for one.")
    boolean baselines;

    @About(
            value = Topic.HEADERS,
            mends = {Remedy.REST_FREQUENCY, Remedy.CUBE_REST_FREQUENCY, Remedy.LTE_FREQUENCY})
    @Option(
            names = "--rest-frequency",
            paramLabel = "110.2GHz",
            description = "The line's frequency, in place of RESTFRQ.")
    @Nullable
    Argument restFrequency;

    @About(value = Topic.HEADERS, mends = Remedy.SPECTRAL_UNIT)
    @Option(
            names = "--spectral-unit",
            paramLabel = "UNIT",
            description = "The unit of the cube's spectral axis, in place of its CUNIT.")
    @Nullable
    Argument spectralUnit;

    @About(value = Topic.HEADERS, mends = Remedy.CUBE_UNIT)
    @Option(names = "--cube-unit", paramLabel = "UNIT", description = "In place of the cube's BUNIT: K, Jy/beam, ...")
    @Nullable
    Argument cubeUnit;

    /** The tracer, which has no default. */
    public Tracer tracer() {
        if (tracer == null) {
            throw new VirialException("The tracer has no default. Give one, such as --tracer NH3.");
        }
        return Tracer.parse(tracer);
    }

    Optional<Double> restHertz() {
        return Optional.ofNullable(restFrequency).map(text -> text.quantity().stated(Unit.parse("GHz")) * 1e9);
    }

    boolean describesACube() {
        return baselines || cube22 != null || components != null || cubeUnit != null || spectralUnit != null;
    }

    /** The cube, if one was given. */
    public Optional<SpectralCube> cube() {
        if (cube == null) {
            return Optional.empty();
        }
        SpectralCube request = SpectralCube.of(cube);
        request = cube22 == null ? request : request.withCube22(cube22);
        request = components == null ? request : request.withComponents(components);
        request = baselines ? request.withBaselines() : request;
        request = spectralUnit == null ? request : request.withSpectralUnit(spectralUnit.unit());
        request = restFrequency == null
                ? request
                : request.withRestFrequency(restHertz().orElseThrow(), Unit.parse("Hz"));
        request = Optional.ofNullable(tracer)
                .flatMap(Transition::find)
                .map(request::withTransition)
                .orElse(request);
        return Optional.of(cubeUnit == null ? request : request.withUnit(cubeUnit.unit()));
    }
}
