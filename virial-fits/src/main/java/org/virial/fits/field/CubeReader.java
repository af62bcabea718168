package org.virial.fits.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.cube.ThresholdMoments;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.RadioSpectra;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.RegriddedSpectra;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.fits.meaning.ColumnMeaning;
import org.virial.fits.meaning.FieldRequest;
import org.virial.fits.meaning.Inputs;
import org.virial.fits.meaning.LineChoice;
import org.virial.fits.meaning.LineUnits;
import org.virial.fits.meaning.Meaning;
import org.virial.fits.meaning.Plausibility;
import org.virial.line.FittedCube;
import org.virial.line.Transition;
import org.virial.line.moments.PlausibleMoments;
import org.virial.line.moments.PreparedCube;
import org.virial.map.Map2D;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.map.VelocityRange;
import org.virial.numeric.Channels;
import org.virial.repair.ChannelSmoothing;
import org.virial.support.Lazy;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Opens a field's cube, as the source of its line, and of its column if it has no map of that. */
final class CubeReader {
    /** In the logarithm of the width. */
    private static final double MOST_BEAM_CHANGE = 0.15;

    /** On the choice between a fit and moments. */
    private final List<String> notes = new ArrayList<>();

    /** How the (2,2) cube was understood, if there is one. */
    private String of22 = "";

    private final FieldRequest request;
    private final SpectralCube asked;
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

    private final SkyGrid own;
    private final Optional<Unit> unit;
    private final IntToDoubleFunction gain;

    /** @param tracer empty for a cube that is fitted only beside another */
    CubeReader(
            FitsImage image,
            SpectralCube given,
            FieldRequest request,
            SkyGrid grid,
            Inputs inputs,
            boolean givesColumn,
            Optional<Tracer> tracer) {
        this.image = image;
        this.request = request;
        this.grid = grid;
        this.inputs = inputs;
        lineUnits = new LineUnits(request, inputs);
        asked = tracer.map(molecule -> image.naming(() -> LineChoice.byBand(image, given, molecule)))
                .orElse(given);
        this.givesColumn = givesColumn;
        registration = givesColumn ? new Registration(grid) : image.naming(() -> new Registration(grid, image));
        cube = image.naming(() -> new CubeFile(image, asked));
        channels = image.naming(() -> cube.channelsOf(asked));
        cube.axis.doubt().ifPresent(doubt -> inputs.doubt(image, doubt));
        storedUnit = image.naming(() -> LineUnits.brightnessUnit(image, asked)
                .map(own -> asked.unit().isPresent()
                        ? own
                        : lineUnits.onMainBeamScale(own, image, givesColumn || request.excitation.isPresent()))
                .flatMap(this::inKelvinOrPerBeam));
        unit = givesColumn
                ? Optional.of(image.naming(() -> inKelvin(requireUnit())))
                : storedUnit.map(own -> cube.axis.middleFrequency().isPresent()
                                && inputs.beamOf(image).isPresent()
                        ? inKelvin(own)
                        : own);
        gain = storedUnit.filter(Unit::isFlux).isPresent() && (givesColumn || image.beamTable("BMAJ").length > 0)
                ? lineUnits.gains(cube, givesColumn)
                : channel -> 1;
        moments = asked.threshold().stream()
                .mapToObj(level -> image.naming(() -> new ThresholdMoments(cube, channels, level, gain)))
                .findFirst();
        own = registration.ownGrid();
        opened = new FieldCube(own, spectraBy(registration), asked, unit, tracer.flatMap(this::fitOf));
    }

    FieldCube opened() {
        return opened;
    }

    private RegriddedSpectra spectraBy(Registration onto) {
        return new RegriddedSpectra(cube, onto, unit.orElse(Unit.OF_THE_MAP), gain);
    }

    private RadioSpectra spectraOf(Transition line, Registration onto) {
        return new RadioSpectra(spectraBy(onto), LineChoice.overRest(cube, line));
    }

    private Optional<FieldFit> fitOf(Tracer tracer) {
        return LineChoice.of(asked, cube, tracer, notes::add).map(fitter -> {
            Optional<CubeReader> second = asked.cube22().map(this::open22);
            Function<SkyGrid, FittedCube> on = target -> {
                Spectra first =
                        spectraOf(fitter.transition(), target.equals(grid) ? registration : new Registration(own));
                return image.naming(() -> second.map(other -> fitter.fit(
                                first,
                                other.spectraOf(
                                        Transition.NH3_2_2,
                                        other.image.naming(() -> new Registration(target, other.image))),
                                target.grid))
                        .orElseGet(() -> fitter.fit(first, target.grid)));
            };
            FittedCube onColumn = on.apply(grid);
            return new FieldFit(
                    onColumn,
                    registration.isSameGrid() ? onColumn : on.apply(own),
                    second.isPresent(),
                    asked.baselines());
        });
    }

    private CubeReader open22(FitsSource file) {
        FitsImage other = inputs.open("NH3 (2,2) cube", file);
        CubeReader second = new CubeReader(
                other, other.naming(() -> request22(file, other)), request, grid, inputs, false, Optional.empty());
        other.naming(() -> {
            requireComparable(second);
            return second;
        });
        of22 = second.name() + ": " + second.cube.describe(second.channels) + Inputs.blanks(second.cube.describeFill())
                + second.registration.describe();
        return second;
    }

    private String name() {
        return Inputs.nameOf(image)
                + asked.unit().map(unit -> " in " + unit + " (stated)").orElse("");
    }

    /** The two cubes are taken to have been saved in the same way, unless (2,2) has a valid unit that differs from that of (1,1). */
    private SpectralCube request22(FitsSource file, FitsImage other) {
        SpectralCube plain = SpectralCube.of(file);
        Optional<Unit> labelled = LineUnits.brightnessUnit(other, plain);
        SpectralCube alike = asked.spectralUnit().map(plain::withSpectralUnit).orElse(plain);
        if (labelled.isEmpty()
                || (labelled.equals(LineUnits.brightnessUnit(image, plain))
                        && LineUnits.antennaLabel(image).isPresent()
                                == LineUnits.antennaLabel(other).isPresent())) {
            alike = asked.unit().map(alike::withUnit).orElse(alike);
        }
        double hertz = Transition.NH3_2_2.hertz();
        VelocityRange band = cube.axis
                .bandFor(Transition.NH3_1_1.hertz())
                .orElseGet(() -> VelocityRange.between(
                        cube.axis.velocity(0), cube.axis.velocity(cube.axis.channels() - 1), Unit.KM_PER_S));
        if (SpectralAxis.ofAnyLine(other, asked.spectralUnit())
                .bandFor(hertz)
                .map(own -> !own.overlaps(band))
                .orElse(other.isSameAs(image))) {
            throw new VirialException(
                    other.isSameAs(image)
                            ? "It is also given as the (1,1) cube, and its band does not hold both lines. Give each transition its own cube."
                            : "Its band does not cover NH3 (2,2) at any velocity of the (1,1) cube. Give the right cube, or correct its RESTFRQ.");
        }
        return LineChoice.byBand(other, alike, List.of(Transition.NH3_2_2), band);
    }

    /** The ratio of the two lines is the thermometer, so they must be on one scale, of one gas, and seen through one beam. */
    private void requireComparable(CubeReader second) {
        if (!unit.map(Unit::kind).equals(second.unit.map(Unit::kind))) {
            throw VirialException.of(
                    "Its values are in " + second.unit.map(Unit::toString).orElse("no known unit")
                            + ", and those of the (1,1) cube in "
                            + unit.map(Unit::toString).orElse("no known unit")
                            + ". Give both in K, or state their one unit",
                    Remedy.CUBE_UNIT,
                    ".");
        }
        if (isUncorrected() != second.isUncorrected()) {
            String scales = (isUncorrected() ? "The (1,1) cube" : "It")
                    + " is an antenna temperature with no BEAMEFF, and the other cube is not, so their ratio does not measure the temperature. Add BEAMEFF to that header";
            throw isUncorrected()
                    ? VirialException.of(
                            scales + ", or state the (1,1) cube's unit",
                            Remedy.CUBE_UNIT,
                            ", such as '2 K' for an efficiency of 0.5.")
                    : new VirialException(scales + ".");
        }
        if (cube.axis.frame().isPresent()
                && second.cube.axis.frame().isPresent()
                && !cube.axis.frame().equals(second.cube.axis.frame())) {
            throw new VirialException("Its velocities are in the frame "
                    + second.cube.axis.frame().get() + ", and those of the (1,1) cube in "
                    + cube.axis.frame().get() + ". Bring both to one frame.");
        }
        inputs.beamOf(image)
                .ifPresent(first -> inputs.beamOf(second.image)
                        .filter(other -> Math.abs(Math.log(
                                        other.mean().inDegrees() / first.mean().inDegrees()))
                                > MOST_BEAM_CHANGE)
                        .ifPresent(other -> {
                            throw new VirialException(
                                    "Its beam is " + other + ", and that of the (1,1) cube is " + first
                                            + ", so their ratio does not measure the temperature. Convolve both to one beam.");
                        }));
    }

    private boolean isUncorrected() {
        return asked.unit().isEmpty()
                && LineUnits.antennaLabel(image).isPresent()
                && LineUnits.efficiencyOf(image).isEmpty();
    }

    private Unit requireUnit() {
        return storedUnit.orElseThrow(() -> VirialException.of(
                image.cards()
                                .text("BUNIT")
                                .map(text -> "Its BUNIT is " + Text.quote(text)
                                        + ", which is not a known unit of brightness")
                                .orElse("It has no BUNIT")
                        + ", so its line cannot give the column. State the true unit",
                Remedy.CUBE_UNIT,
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

        Unit unit = inKelvin(Unit.parse(requireUnit() + " km/s"));
        return new ColumnMeaning(unit, gas, Double.NaN, false, "");
    }

    /** That integral for the whole field. Only contours and overviews need it, so the cube is not read before they ask. */
    InputMap column(Meaning meaning) {
        Lazy<Map2D> integral =
                new Lazy<>(() -> new PreparedCube(opened.onColumn(), grid.box, asked.velocityRange(), true)
                        .integral(grid.grid)
                        .to(meaning.unit(), meaning.gas()));
        Plane lazy = Plane.computed(grid.box, part -> integral.get().crop(part).toArray());
        return new InputMap(
                moments.map(summed -> Plane.of(grid.box, summed.integral)).orElse(lazy),
                registration,
                meaning.conversion());
    }

    FitsObservation.Line line(Tracer tracer) {
        ChannelSmoothing smoothing = request.channelWidth == null ? cube.faults().smoothing : ChannelSmoothing.NONE;
        double channelWidth =
                Objects.requireNonNullElse(request.channelWidth, cube.axis.width() * smoothing.channelWidth());
        if (smoothing.isFound()) {
            inputs.settings.put(
                    "smoothing",
                    "the cube's noise shows that its channels were smoothed, so each counts as "
                            + Text.rough(smoothing.channelWidth()) + " times as wide");
        }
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
                : opened.fit()
                        .map(FieldFit::description)
                        .orElse("each cloud's line is found in the mean of its spectra");
        String setting = name() + ": "
                + cube.describe(
                        opened.fit().isPresent()
                                ? new Channels(0, opened.spectra().channels() - 1)
                                : channels)
                + "; " + method + rangeOfFit() + Inputs.blanks(cube.describeFill())
                + (request.distance == null ? "" : registration.describe());
        inputs.settings.put("cube", setting);

        if (!of22.isEmpty()) {
            inputs.settings.put("cube of (2,2)", of22);
        }
        if (!notes.isEmpty()) {
            inputs.settings.put("fit", String.join("; ", notes));
        }
        if (moments.isPresent() && !cube.faults().repairs().isEmpty()) {
            inputs.settings.put("cube's faults", String.join(" ", cube.faults().repairs()));
        }
        return new FitsObservation.Line(
                new LineSource.Cube(
                        opened,
                        tracer,
                        givesColumn,
                        checkedAt,
                        moments.map(summed -> aboveThreshold(summed, tracer, checkedAt)),
                        request.excitation
                                .filter(any -> asked.threshold().isEmpty()
                                        && opened.fit().isEmpty())
                                .map(stated -> new ExcitationReader(request, grid, inputs)
                                        .read(stated, image, image.naming(() -> lineUnits.restFrequency(image))))),
                channelWidth,
                request.beam.filter(stated -> givesColumn).or(() -> inputs.beamOf(image)));
    }

    /** A fit uses the whole band, and the range chooses among its components. */
    private String rangeOfFit() {
        return asked.velocityRange()
                .filter(any -> opened.fit().isPresent())
                .map(range -> "; only components between " + Text.number(range.low()) + " and "
                        + Text.number(range.high()) + " km/s count")
                .orElse("");
    }

    private LineSource.Maps aboveThreshold(ThresholdMoments moments, Tracer tracer, Optional<Length> checkedAt) {
        double threshold = asked.threshold().orElseThrow();
        checkedAt.ifPresent(distance -> PlausibleMoments.require(
                cube.image.label(), moments.centroid, moments.dispersion, cube.axis.width(), distance));
        BiFunction<double[], DoubleUnaryOperator, InputMap> input =
                (values, conversion) -> new InputMap(Plane.of(cube.image.box(), values), registration, conversion);
        return new LineSource.Maps(
                input.apply(moments.centroid, value -> value),
                input.apply(moments.dispersion, value -> value),
                Optional.of(tracer),
                Optional.of(input.apply(moments.peak, peak -> threshold / peak)),
                Optional.of(any -> cube.axis.restFrameWidth(channels.middle())),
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
