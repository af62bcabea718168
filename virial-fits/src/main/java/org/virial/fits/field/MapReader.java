package org.virial.fits.field;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.fits.DispersionKind;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.internal.Plausible;
import org.virial.internal.Text;
import org.virial.map.MapKind;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** Opens the maps of a field and their errors, decides what each means, and notes it for the report. */
final class MapReader {
    final Map<MapKind, Meaning> meanings = new EnumMap<>(MapKind.class);
    final Map<MapKind, Plausibility> samples = new EnumMap<>(MapKind.class);

    /** Whether the column's zeros are blanks. */
    boolean footprint;

    Optional<DustColumn> dust = Optional.empty();

    private final FieldRequest request;
    private final Inputs inputs;
    private final LineUnits lineUnits;
    private final Gas gas;
    private final SkyGrid grid;

    MapReader(FieldRequest request, Inputs inputs, LineUnits lineUnits, Gas gas, SkyGrid grid) {
        this.request = request;
        this.inputs = inputs;
        this.lineUnits = lineUnits;
        this.gas = gas;
        this.grid = grid;
    }

    Meaning meaning(MapKind which) {
        return meanings.getOrDefault(which, plain(which, DispersionKind.SIGMA));
    }

    private Meaning plain(MapKind which, DispersionKind kind) {
        return new Meaning(which, which.unit(), kind, gas, "", Double.NaN);
    }

    InputMap read(MapKind which, FitsImage image) {
        Inputs.Cleaned cleaned = Inputs.clean(image, which == MapKind.COLUMN);
        footprint |= cleaned.footprint();
        Meaning stored = image.naming(() -> Meaning.of(which, image, request, gas, lineUnits));
        Registration registration =
                which == MapKind.COLUMN ? new Registration(grid) : image.naming(() -> new Registration(grid, image));
        Meaning meaning = stored;
        Plane plane = cleaned.plane();
        String description = stored.description();
        if (stored.unit().kind().isEmission()) {
            DustColumn column = new DustReader(request, image, grid, inputs).read(plane, stored.unit());
            dust = Optional.of(column);
            meaning = plain(which, DispersionKind.SIGMA);
            plane = column.weighed(new InputMap(plane, registration, value -> value))
                    .plane();
            description += column.description();
        }
        if (!request.allowImplausible) {
            DoubleUnaryOperator checked =
                    which == MapKind.COLUMN ? gas.converter(meaning.unit(), Unit.H2_PER_CM2) : meaning.conversion();
            Plausibility sample = stored.unit().kind().isEmission()
                    ? new Plausibility(image.label(), which, stored.unit(), plane, checked)
                    : new Plausibility(image.label(), which, stored.unit(), plane, cleaned.sample(), checked);
            sample.check(grid.distance);
            samples.put(which, sample);
        }
        meanings.put(which, meaning);
        inputs.settings.put(
                which.label(),
                Inputs.nameOf(image) + " " + description + cleaned.description() + registration.describe());
        return new InputMap(plane, registration, meaning.conversion());
    }

    /** The velocity or the width, where one value stands for the whole field. */
    InputMap single(MapKind which, double given) {
        DispersionKind kind = which == MapKind.DISPERSION
                ? Objects.requireNonNullElse(request.dispersionKind, DispersionKind.SIGMA)
                : DispersionKind.SIGMA;
        if (kind == DispersionKind.VARIANCE || request.units.containsKey(which)) {
            throw new VirialException(
                    "The " + which.label()
                            + " is one value in km/s, and a map's unit or the kind variance was stated for it. Leave that out.");
        }
        Meaning meaning = plain(which, kind);
        double value = meaning.conversion().applyAsDouble(given);
        Optional<String> problem = which == MapKind.VELOCITY
                ? Plausible.velocity(value, 0, grid.distance.inParsecs())
                : Plausible.dispersion(kind == DispersionKind.NONTHERMAL ? Math.max(1, value) : value);
        if (Double.isNaN(value) || (problem.isPresent() && !request.allowImplausible)) {
            throw new VirialException(
                    "The " + which.label() + " " + Text.number(given) + " km/s is implausible. Correct it"
                            + (Double.isNaN(value) ? "." : ", or allow it (FitsField.Builder.allowImplausible)."));
        }
        meanings.put(which, meaning);
        inputs.settings.put(
                which.label(),
                Text.number(given) + " km/s everywhere, "
                        + (which == MapKind.VELOCITY
                                ? "so motion across the cloud counts only as far as the width holds it"
                                : "as " + kind.name().toLowerCase(Locale.ROOT)));
        return InputMap.constant(grid, value);
    }

    /** With one width, no map of widths marks the failed fits. Their velocity of 0.0 must, unless it is one value among its like. */
    InputMap withoutFailedFits(InputMap centres) {
        Plane plane = centres.plane();
        Plausibility sample = new Plausibility("", MapKind.VELOCITY, Unit.KM_PER_S, plane, centres.conversion());
        DoubleSummaryStatistics zeros = plane.sample().stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .map(value -> value == 0 ? 1 : 0)
                .summaryStatistics();
        if (zeros.getSum() == 0 || zeros.getAverage() == 1 || (sample.straddlesZero() && zeros.getAverage() < 0.05)) {
            return centres;
        }
        inputs.settings.merge("velocity", "; its zeros are taken as failed fits", String::concat);
        return new InputMap(
                plane, centres.registration(), centres.conversion().compose(value -> value == 0 ? Double.NaN : value));
    }

    FitsObservation.ErrorMap readErrors(MapKind which, Path path) {
        FitsImage image = inputs.open(which.label() + " error map", path);
        return image.naming(() -> {
            Meaning meaning = meaning(which);
            // A unit that was stated for a map overrides a header that its errors are likely to share.
            Optional<String> own = image.cards()
                    .text("BUNIT")
                    .filter(text -> !(request.units.containsKey(which) || image.holdsParameters())
                            || text.equalsIgnoreCase("dex"));
            Unit unit = own.map(meaning::errorUnit).orElse(storedUnit(which));
            Registration registration = new Registration(grid, image);
            Inputs.Cleaned cleaned = Inputs.clean(image, which == MapKind.COLUMN);
            inputs.settings.put(
                    which.label() + " error",
                    Inputs.nameOf(image) + " in " + own.orElse(unit.toString()) + cleaned.description()
                            + registration.describe());
            return errors(
                    own.map(meaning::forErrorsIn).orElse(meaning),
                    new InputMap(cleaned.plane(), registration, error -> error > 0 ? error : Double.NaN),
                    unit);
        });
    }

    FitsObservation.ErrorMap constantError(MapKind which, FieldRequest.ConstantError error) {
        Unit unit = error.unit().orElse(storedUnit(which));
        inputs.settings.put(which.label() + " error", Text.number(error.value()) + " " + unit);
        return errors(meaning(which), InputMap.constant(grid, error.value()), unit);
    }

    private Unit storedUnit(MapKind which) {
        return dust.filter(column -> which == MapKind.COLUMN)
                .map(DustColumn::unit)
                .orElse(request.valueUnits.getOrDefault(which, meaning(which).unit()));
    }

    private FitsObservation.ErrorMap errors(Meaning meaning, InputMap stored, Unit unit) {
        return dust.filter(column ->
                        meaning.which() == MapKind.COLUMN && unit.kind().isEmission())
                .map(column -> {
                    if (unit.kind() == Unit.Kind.FLUX_PER_PIXEL
                            && !stored.registration().isPixelForPixel()) {
                        throw new VirialException("It is in " + unit
                                + ", and its pixels are not the column's. Put it on the column's grid.");
                    }
                    double each = unit.convert(1, column.unit());
                    return new FitsObservation.ErrorMap(column.weighed(stored), (error, value) -> each * error);
                })
                .orElseGet(() -> new FitsObservation.ErrorMap(stored, meaning.errorConversion(unit)));
    }
}
