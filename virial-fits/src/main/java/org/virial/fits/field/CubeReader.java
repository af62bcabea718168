package org.virial.fits.field;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.CubeRequest;
import org.virial.fits.cube.ThresholdMoments;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.RegriddedSpectra;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.fits.image.Remedies;
import org.virial.fits.sky.Wcs;
import org.virial.internal.Text;
import org.virial.internal.spectrum.Channels;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Opens a field's cube, as the source of its line, and of its column if it has no map of that. */
final class CubeReader {
    private final FieldRequest request;
    private final CubeRequest asked;
    private final Inputs inputs;
    private final LineUnits lineUnits;
    private final SkyGrid grid;
    private final FitsImage image;
    private final boolean givesColumn;
    private final Registration registration;
    private final CubeFile cube;
    private final Channels channels;
    private final Optional<Unit> storedUnit;
    private final Optional<ThresholdMoments> moments;
    private final FieldCube opened;

    CubeReader(FitsImage image, CubeRequest given, FieldRequest request, SkyGrid grid, Inputs inputs) {
        this.image = image;
        this.request = request;
        this.grid = grid;
        this.inputs = inputs;
        lineUnits = new LineUnits(request, inputs);
        asked = lineUnits.cubeRequest(given);
        givesColumn = !request.files.containsKey(MapKind.COLUMN);
        registration = givesColumn ? new Registration(grid) : image.naming(() -> new Registration(grid, image));
        cube = image.naming(() -> new CubeFile(image, asked));
        channels = image.naming(() -> cube.channelsOf(asked));
        cube.axis.doubt().ifPresent(doubt -> inputs.doubt(image, doubt));
        storedUnit = image.naming(() -> LineUnits.brightnessUnit(image, asked).flatMap(this::inKelvinOrPerBeam));
        Optional<Unit> unit = givesColumn
                ? Optional.of(image.naming(() -> inKelvin(requireUnit())))
                : storedUnit.map(own -> cube.axis.middleFrequency().isPresent()
                                && inputs.beamOf(image).isPresent()
                        ? inKelvin(own)
                        : own);
        IntToDoubleFunction gain =
                storedUnit.filter(Unit::isFlux).isPresent() && (givesColumn || image.beamTable("BMAJ").length > 0)
                        ? lineUnits.gains(cube, givesColumn)
                        : channel -> 1;
        moments = asked.threshold().stream()
                .mapToObj(level -> image.naming(() -> new ThresholdMoments(cube, channels, level, gain)))
                .findFirst();
        SkyGrid own = registration.isSameGrid()
                ? grid
                : image.naming(() ->
                        new SkyGrid(Wcs.of(image.cards(), image.box()).orElseThrow(), image.box(), grid.distance));
        opened = new FieldCube(
                own, new RegriddedSpectra(cube, registration, unit.orElse(Unit.KELVIN), gain), asked, unit);
    }

    private Unit requireUnit() {
        return storedUnit.orElseThrow(() -> VirialException.of(
                image.cards()
                                .text("BUNIT")
                                .map(text ->
                                        "Its BUNIT is " + Text.quote(text) + ", which is no known unit of brightness")
                                .orElse("It has no BUNIT")
                        + ", so its line cannot give the column. State the true unit",
                Remedies.CUBE_UNIT,
                ", such as K or Jy/beam."));
    }

    private Unit inKelvin(Unit unit) {
        return unit.isFlux()
                ? lineUnits.asTemperature(
                        unit,
                        image,
                        givesColumn,
                        cube.axis.middleFrequency().orElseGet(() -> lineUnits.restFrequency(image)))
                : unit;
    }

    /** The meaning of the line's integral as the column. */
    Meaning columnMeaning(Gas gas) {
        if (asked.unit().isEmpty()) {
            lineUnits.checkScale(image);
        }
        Unit unit = inKelvin(Unit.parse(requireUnit() + " km/s"));
        return new ColumnMeaning(unit, gas, Double.NaN, false, "");
    }

    /** That integral for the whole field. Only contours and overviews need it, so the cube is not read before they ask. */
    InputMap column(Meaning meaning, Tracer tracer) {
        Supplier<Observation> whole = () -> opened.addTo(
                        Observation.builder()
                                .columnFromCube(grid.grid)
                                .gas(meaning.gas())
                                .temperature(10, Unit.KELVIN),
                        tracer)
                .build();
        Plane lazy = new Plane() {
            private @Nullable Map2D integral;

            @Override
            public PixelBox box() {
                return grid.box;
            }

            @Override
            public synchronized double[] read(PixelBox part) {
                if (integral == null) {
                    integral = whole.get().column().to(meaning.unit());
                }
                return integral.crop(part).toArray();
            }
        };
        return new InputMap(
                moments.map(summed -> Plane.of(grid.box, summed.integral)).orElse(lazy),
                registration,
                meaning.conversion());
    }

    FitsObservation.Line line(Tracer tracer) {
        double channelWidth = Objects.requireNonNullElse(request.channelWidth, cube.axis.width());
        Optional<Length> checkedAt = request.allowImplausible ? Optional.empty() : Optional.of(grid.distance);
        checkedAt.ifPresent(distance ->
                Plausibility.checkBand(image.label(), channels.stream().mapToDouble(cube.axis::velocity), distance));
        String method = asked.threshold().isPresent()
                ? "moments above " + Text.number(asked.threshold().getAsDouble())
                        + asked.unit()
                                .map(Unit::toString)
                                .or(() -> image.cards().text("BUNIT"))
                                .map(unit -> " " + unit)
                                .orElse("")
                : FieldCube.FROM_SPECTRA;
        inputs.settings.put(
                "cube",
                Inputs.nameOf(image)
                        + asked.unit().map(unit -> " in " + unit + " (stated)").orElse("") + ": "
                        + cube.describe(channels) + "; " + method + Inputs.blanks(cube.describeFill())
                        + registration.describe());
        if (moments.isPresent() && !cube.faults().repairs().isEmpty()) {
            inputs.settings.put("cube's faults", String.join(" ", cube.faults().repairs()));
        }
        return new FitsObservation.Line(
                new LineSource.Cube(
                        opened,
                        tracer,
                        checkedAt,
                        moments.map(summed -> aboveThreshold(summed, tracer, checkedAt)),
                        channelWidth),
                channelWidth,
                givesColumn && request.beam != null
                        ? Optional.of(new SkyBeam(request.beam, request.beam, 0))
                        : inputs.beamOf(image));
    }

    private LineSource.Maps aboveThreshold(ThresholdMoments moments, Tracer tracer, Optional<Length> checkedAt) {
        double threshold = asked.threshold().orElseThrow();
        checkedAt.ifPresent(distance -> Plausibility.checkMoments(
                cube.image.label(), moments.centroid, moments.dispersion, cube.axis.width(), distance));
        BiFunction<double[], DoubleUnaryOperator, InputMap> input =
                (values, conversion) -> new InputMap(Plane.of(cube.image.box(), values), registration, conversion);
        return new LineSource.Maps(
                input.apply(moments.centroid, value -> value),
                input.apply(moments.dispersion, value -> value),
                Optional.of(tracer),
                Optional.of(input.apply(moments.peak, peak -> threshold / peak)),
                cube.axis.restFrameWidth(channels.middle()),
                Set.of());
    }

    /** Empty for a surface brightness that has no known frequency, in a cube that gives only the motion. */
    private Optional<Unit> inKelvinOrPerBeam(Unit unit) {
        if (unit.kind() == Unit.Kind.TEMPERATURE || unit.isFlux()) {
            return Optional.of(unit);
        }
        OptionalDouble hertz = cube.axis.middleFrequency();
        return hertz.isEmpty() && !givesColumn
                ? Optional.empty()
                : Optional.of(LineUnits.asTemperatureWithoutBeam(
                        unit, image, hertz.orElseGet(() -> lineUnits.restFrequency(image))));
    }
}
