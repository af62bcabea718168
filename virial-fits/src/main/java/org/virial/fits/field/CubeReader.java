package org.virial.fits.field;

import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.CubeRequest;
import org.virial.fits.cube.Moments;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.RegriddedSpectra;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.internal.Channels;
import org.virial.internal.Text;
import org.virial.map.Tracer;
import org.virial.unit.Length;

/** Opens a field's cube, as the source of its line. */
final class CubeReader {
    private CubeReader() {}

    static FitsObservation.Line read(
            CubeRequest asked, Tracer tracer, FieldRequest request, SkyGrid grid, Inputs inputs) {
        FitsImage image = inputs.open("cube", asked.file());
        Registration registration = image.naming(() -> new Registration(grid, image));
        CubeFile cube = image.naming(() -> new CubeFile(image, asked));
        Channels channels = image.naming(() -> cube.channelsOf(asked));
        cube.axis.doubt().ifPresent(doubt -> inputs.doubt(image, doubt));
        Optional<Length> checkedAt = request.allowImplausible ? Optional.empty() : Optional.of(grid.distance);
        String method = asked.threshold().isPresent()
                ? "moments above " + Text.number(asked.threshold().getAsDouble())
                        + image.cards().text("BUNIT").map(unit -> " " + unit).orElse("")
                : "each cloud's line is found in the mean of its spectra";
        inputs.settings.put(
                "cube",
                Inputs.nameOf(image) + ": " + cube.describe(channels) + "; " + method
                        + Inputs.blanks(cube.describeFill()) + registration.describe());
        LineSource source = asked.threshold().isPresent()
                ? aboveThreshold(cube, channels, asked.threshold().getAsDouble(), registration, tracer, checkedAt)
                : new LineSource.Cube(new RegriddedSpectra(cube, registration), asked, tracer, checkedAt);
        return new FitsObservation.Line(
                source, Objects.requireNonNullElse(request.channelWidth, cube.axis.width()), inputs.beamOf(image));
    }

    private static LineSource aboveThreshold(
            CubeFile cube,
            Channels channels,
            double threshold,
            Registration registration,
            Tracer tracer,
            Optional<Length> checkedAt) {
        Moments moments = cube.image.naming(() -> new Moments(cube, channels, threshold));
        checkedAt.ifPresent(distance -> Plausibility.checkMoments(
                cube.image.label(), moments.centroid, moments.dispersion, cube.axis.width(), distance));
        BiFunction<double[], DoubleUnaryOperator, InputMap> input =
                (values, conversion) -> new InputMap(Plane.of(cube.image.box(), values), registration, conversion);
        return new LineSource.Maps(
                input.apply(moments.centroid, value -> value),
                input.apply(moments.dispersion, value -> value),
                Optional.of(tracer),
                Optional.of(input.apply(moments.peak, peak -> threshold / peak)));
    }
}
