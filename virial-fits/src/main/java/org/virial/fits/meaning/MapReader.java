package org.virial.fits.meaning;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;
import org.virial.repair.FailedFits;
import org.virial.repair.FillValues;
import org.virial.repair.MapRepair;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** Opens the maps of a field and their errors, decides what each means, and notes it for the report. */
public final class MapReader {

    public final Map<MapKind, Meaning> meanings = new EnumMap<>(MapKind.class);
    public final Map<MapKind, MapSample> samples = new EnumMap<>(MapKind.class);

    /** Whether the column's zeros are blanks. */
    public boolean footprint;

    public Optional<DustColumn> dust = Optional.empty();

    private final FieldRequest request;
    private final Inputs inputs;
    private final LineUnits lineUnits;
    private final Gas gas;
    private final SkyGrid grid;

    /** In pixels; zero if it is not known. */
    private double columnBeam;

    public MapReader(FieldRequest request, Inputs inputs, LineUnits lineUnits, Gas gas, SkyGrid grid) {
        this.request = request;
        this.inputs = inputs;
        this.lineUnits = lineUnits;
        this.gas = gas;
        this.grid = grid;
    }

    public Meaning meaning(MapKind which) {
        return meanings.getOrDefault(which, Meaning.inOwnUnit(which, null, gas));
    }

    public InputMap read(MapKind which, FitsImage image) {
        boolean setsGrid = which.role() == MapKind.Role.COLUMN;
        Inputs.Cleaned cleaned = Inputs.clean(image, setsGrid);
        footprint |= cleaned.footprint();
        Meaning stored = image.naming(() -> Meaning.of(which, image, request, gas, lineUnits));
        Registration registration =
                setsGrid ? new Registration(grid) : image.naming(() -> new Registration(grid, image));
        Meaning meaning = stored;
        String description = stored.description();
        inputs.settings.put(which.label(), "");
        Plane plane = setsGrid
                ? repaired(
                        which,
                        image,
                        cleaned.plane(),
                        stored.unit().isLogarithmic() ? stored.unit()::toBase : value -> value)
                : cleaned.plane();
        if (stored.unit().kind().isEmission()) {
            DustColumn column = new DustReader(request, image, grid, inputs).read(plane, stored.unit());
            dust = Optional.of(column);
            meaning = Meaning.inOwnUnit(which, null, gas);
            plane = column.mass();
            description += column.description();
        }
        MapSample sample = new MapSample(
                image.label(),
                plane,
                stored.unit().kind().isEmission() ? plane.sample() : cleaned.sample(),
                meaning.checkedConversion());
        if (!request.allowImplausible) {
            Plausibility.check(sample, meaning, stored.unit(), grid.distance);
        }
        samples.put(which, sample);
        meanings.put(which, meaning);
        inputs.settings.put(
                which.label(),
                Inputs.nameOf(image) + " " + description + cleaned.description() + registration.describe());
        return new InputMap(plane, registration, meaning.conversion());
    }

    /** A map of the line or of the gas without its failed fits. The width must have been read first. */
    public InputMap repaired(MapKind which, FitsImage image, InputMap map) {
        return new InputMap(
                repaired(which, image, map.plane(), map.conversion()), map.registration(), map.conversion());
    }

    private Plane repaired(MapKind which, FitsImage image, Plane plane, DoubleUnaryOperator conversion) {
        // The sound speed only sets the least offset that can matter, so a usual temperature will do.
        double soundSpeed = Math.sqrt(gas.thermalVariance(request.values.getOrDefault(MapKind.TEMPERATURE, 10.0)));
        MapRepair repair = new MapRepair(
                which,
                conversion,
                beamInPixels(which, image),
                new FailedFits.Yardstick(median(MapKind.DISPERSION).orElse(0), soundSpeed),
                request.repairs);
        if (!repair.applies()) {
            return plane;
        }
        PixelBox whole = plane.box();
        boolean isKept = FillValues.isJudgedWhole(whole.pixels());
        double[] values = isKept
                ? plane.read(whole)
                : plane.rows(
                        whole.height() / 2,
                        Math.min(whole.height() / 2, (int) (plane.pixelsPerBand() / whole.width()) + 1));
        List<String> done = repair.apply(values, whole.width());
        if (!done.isEmpty() || (!isKept && request.repairs)) {
            inputs.settings.put(
                    which.label() + " repairs",
                    isKept
                            ? String.join("; ", done)
                            : "made as the map is read; in a band of its middle rows, "
                                    + (done.isEmpty() ? "none" : String.join("; ", done)));
        }
        return !isKept ? new RepairedPlane(plane, repair) : done.isEmpty() ? plane : Plane.of(whole, values);
    }

    /** A map that gives no beam has the column's, if it lies on that grid. */
    private double beamInPixels(MapKind which, FitsImage image) {
        if (which == MapKind.COLUMN) {
            columnBeam = inputs.beamInPixels(image, request.beam);
            return columnBeam;
        }
        double own = inputs.beamInPixels(image, Optional.empty());
        return own == 0 && image.naming(() -> new Registration(grid, image)).isPixelForPixel() ? columnBeam : own;
    }

    /** The median of an input that has been read, or its one value, in {@link MapKind#unit()}. */
    public OptionalDouble median(MapKind which) {
        return Optional.ofNullable(samples.get(which))
                .filter(sample -> !sample.isEmpty())
                .map(sample -> sample.quantile(0.5))
                .or(() -> Optional.ofNullable(request.values.get(which)))
                .stream()
                .mapToDouble(value -> value)
                .findFirst();
    }

    /** One value in {@link MapKind#unit()} that stands for a whole map. */
    public InputMap single(MapKind which, double given) {
        Meaning meaning = Meaning.inOwnUnit(which, request.dispersionKind, gas);
        double value = meaning.conversion().applyAsDouble(given);
        String stated = Text.number(given) + " " + which.unit();
        if (Double.isNaN(value) || (meaning.isImplausible(value, grid.distance) && !request.allowImplausible)) {
            throw VirialException.of(
                    "The " + which.label() + " " + stated + " is implausible. Correct it",
                    Double.isNaN(value) ? "." : Message.of(", or allow it", Remedy.ALLOW_IMPLAUSIBLE, "."));
        }
        meanings.put(which, meaning);
        inputs.settings.put(which.label(), stated + " everywhere" + meaning.noteOnOneValue());
        return InputMap.constant(grid, value);
    }

    /** With one width, no map of widths marks the failed fits. Their velocity of 0.0 must, unless it is one value among its like. */
    public InputMap withoutFailedFits(InputMap centres) {
        Plane plane = centres.plane();
        MapSample sample = new MapSample("", plane, plane.sample(), centres.conversion());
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

    public ErrorMap readErrors(MapKind which, FitsSource path) {
        FitsImage image = inputs.open(which.label() + " error map", path);
        return image.naming(() -> {
            Meaning meaning = meaning(which);
            // A unit that was stated for a map overrides a header that its errors are likely to share.
            Optional<String> own = image.cards()
                    .text("BUNIT")
                    .filter(text -> !(request.units.containsKey(which) || image.holdsParameters())
                            || text.equalsIgnoreCase("dex"));
            // Starlink's software and astropy, among others, store the square of the error.
            Optional<String> root = image.cards()
                    .text("BUNIT")
                    .flatMap(Unit::parseRoot)
                    .filter(found -> found.kind() == storedUnit(which).kind() && !(meaning instanceof WidthMeaning))
                    .map(Unit::toString);
            if (image.cards().word("EXTNAME").equals("IVAR")
                    || image.cards().word("UTYPE").equals("INVERSEVARIANCE")) {
                throw new VirialException("It holds inverse variances. Give the 1-sigma errors, or their squares.");
            }
            boolean variance = root.isPresent()
                    || image.cards().word("EXTNAME").matches("VAR(IANCE)?")
                    || image.cards().word("UTYPE").equals("VARIANCEUNCERTAINTY");
            own = variance
                    ? own.map(text -> Unit.parseRoot(text).map(Unit::toString).orElse(text))
                    : own;
            Unit unit = own.map(meaning::errorUnit).orElse(storedUnit(which));
            Registration registration = new Registration(grid, image);
            Inputs.Cleaned cleaned = Inputs.clean(image, which.role() == MapKind.Role.COLUMN);
            inputs.settings.put(
                    which.label() + " error",
                    Inputs.nameOf(image) + " in " + own.orElse(unit.toString())
                            + (variance ? ", as the square root of a variance" : "") + cleaned.description()
                            + registration.describe());
            return errors(
                    own.map(meaning::forErrorsIn).orElse(meaning),
                    new InputMap(
                            cleaned.plane(),
                            registration,
                            error -> error > 0 ? (variance ? Math.sqrt(error) : error) : Double.NaN),
                    unit);
        });
    }

    public ErrorMap constantError(MapKind which, FieldRequest.ConstantError error) {
        if (error.relative()) {
            if (which == MapKind.VELOCITY) {
                throw new VirialException(
                        "A velocity has no natural zero, so its error cannot be a percentage. Give a speed, such as 0.02km/s.");
            }
            inputs.settings.put(which.label() + " error", Text.number(100 * error.value()) + "% of each pixel's value");
            return new ErrorMap(
                    InputMap.constant(grid, error.value()), (fraction, value) -> fraction * Math.abs(value));
        }
        Unit unit = error.unit().orElse(storedUnit(which));
        inputs.settings.put(which.label() + " error", Text.number(error.value()) + " " + unit);
        return errors(meaning(which), InputMap.constant(grid, error.value()), unit);
    }

    private Unit storedUnit(MapKind which) {
        return dust.filter(column -> which.role() == MapKind.Role.COLUMN)
                .map(DustColumn::unit)
                .orElse(request.valueUnits.getOrDefault(which, meaning(which).unit()));
    }

    private ErrorMap errors(Meaning meaning, InputMap stored, Unit unit) {
        return dust.filter(column -> meaning.which.role() == MapKind.Role.COLUMN
                        && unit.kind().isEmission())
                .map(column -> {
                    if (unit.kind() == Unit.Kind.FLUX_PER_PIXEL
                            && !stored.registration().isPixelForPixel()) {
                        throw new VirialException("It is in " + unit
                                + ", and its pixels are not the column's. Put it on the column's grid.");
                    }
                    double each = unit.convert(1, column.unit());
                    return new ErrorMap(column.weighed(stored), (error, mass) -> each * error * column.growth(mass));
                })
                .orElseGet(() -> new ErrorMap(stored, meaning.errorConversion(unit)));
    }
}
