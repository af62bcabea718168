package org.virial.fits.field;

import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.DispersionKind;
import org.virial.fits.image.FitsImage;
import org.virial.internal.Text;
import org.virial.map.Beam;
import org.virial.map.MapKind;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * What the numbers of a map mean.
 *
 * @param kind for a dispersion map; {@code SIGMA} for all others
 * @param description for the report
 * @param restFrequency in Hz, for a line map in a unit of frequency
 */
public record Meaning(
        MapKind which, Unit unit, DispersionKind kind, Gas gas, String description, double restFrequency) {
    private static final Pattern FWHM = Pattern.compile("(?i)fwhm|full[ _-]width");
    /** A FWHM that is said to be a beam's or a kernel's, or that has one value. The word "beam" elsewhere does not do. */
    private static final Pattern OF_THE_BEAM = Pattern.compile("(?i)"
            + "(beam|psf|kernel|seeing|angular|spatial)[\\W_]+((size|width|major|minor|axis|with|of|a)\\W+)*fwhm"
            + "|fwhm[\\W_]+(of\\W+(\\w+\\W+){0,2})?(beam|psf|kernel|seeing)"
            + "|fwhm\\w*\\W+(of\\W+)?[\\d.]++(?!\\W*(x\\W*)?(sig|sqrt))|fwhm\\W+(in\\W+)?(arcsec|arcmin|deg|pix)"
            + "|(\\d *[\"']|arcsec|arcmin|pixels?)[\\W_]+fwhm|^(BMAJ|BMIN|BEAM|PSF)\\w* *=.*");

    private static final Pattern SECOND_MOMENT = Pattern.compile(
            "(?i)mom(ent)?[ _.-]?2(?![\\d.]*\\d)|(second|2nd)[ _-](order )?moment|MOMORDER *= *2|weighted_dispersion");

    static Meaning of(MapKind which, FitsImage image, FieldRequest request, Gas gas, LineUnits lineUnits) {
        Unit stated = request.units.get(which);
        Unit stored = stated != null ? stated : fromHeader(which, image, lineUnits);
        boolean flux = which == MapKind.COLUMN && stored.kind() == Unit.Kind.INTEGRATED_FLUX;
        boolean frequency = which.unit().kind() == Unit.Kind.SPEED && stored.kind() == Unit.Kind.FREQUENCY;
        double hertz =
                flux ? lineUnits.observedFrequency(image) : frequency ? lineUnits.restFrequency(image) : Double.NaN;
        boolean ofTracer =
                which == MapKind.COLUMN && stored.kind() == Unit.Kind.H2_COLUMN && request.abundance.isPresent();
        Unit unit = flux
                ? lineUnits.asTemperature(stored, image, true, hertz)
                : ofTracer ? stored.ofTracer(request.abundance.getAsDouble()) : stored;
        boolean squared = which == MapKind.DISPERSION && unit.kind() == Unit.Kind.SPEED_SQUARED;
        if (!(which == MapKind.COLUMN
                ? unit.kind().isColumn() || unit.kind().isEmission()
                : squared || frequency || unit.kind() == which.unit().kind())) {
            throw new VirialException("Its unit is " + Text.quote(unit.toString()) + ", which is not that of a "
                    + which.label() + ". "
                    + (image.holdsParameters()
                            ? "One BUNIT stands for all planes of this file. "
                            : "Check that no two files are swapped. ")
                    + remedy(which));
        }
        DispersionKind kind =
                which == MapKind.DISPERSION ? kindOf(image, squared, request.dispersionKind) : DispersionKind.SIGMA;
        String explanation = which == MapKind.COLUMN
                ? (ofTracer ? ", as a tracer with an abundance of " + Text.exact(request.abundance.getAsDouble()) : "")
                        + explainColumn(unit, gas)
                : which == MapKind.DISPERSION ? ", as " + kind.name().toLowerCase(Locale.ROOT) : "";
        return new Meaning(
                which,
                unit,
                kind,
                gas,
                "in " + unit + (stated != null ? " (stated)" : "")
                        + (flux || frequency
                                ? " at " + Text.exact((double) Math.round(hertz / 1e3) / 1e6) + " GHz"
                                : "")
                        + explanation,
                hertz);
    }

    private static Unit fromHeader(MapKind which, FitsImage image, LineUnits lineUnits) {
        String text = image.cards()
                .text("BUNIT", "UNITS")
                .orElseThrow(() -> new VirialException("It has no BUNIT, so its unit is unknown. " + remedy(which)));
        String inSpeeds = lineUnits.inSpeeds(text, image);
        try {
            return Unit.parse(which == MapKind.DISPERSION ? withoutKind(inSpeeds) : inSpeeds);
        } catch (VirialException e) {
            throw new VirialException(
                    "Its BUNIT is " + Text.quote(text) + ", which is no known unit of a " + which.label() + ". "
                            + remedy(which),
                    e);
        }
    }

    private static String withoutKind(String unit) {
        return unit.replaceAll("(?i)[,(\\[]* *(fwhm|(1[ -]?)?sigma) *[)\\]]*", " ");
    }

    private static Stream<String> nameAndHeader(FitsImage image) {
        // What the other planes hold says nothing of this one.
        return Stream.concat(
                Stream.of(Inputs.nameOf(image)),
                image.cards().lines().stream()
                        .filter(line -> image.chosenPlane().isEmpty() || !line.startsWith("PLANE")));
    }

    /** Whether a width map was made by taking moments, as far as its unit, name and header tell. */
    boolean isSecondMoment(FitsImage image) {
        return isSquared() || nameAndHeader(image).anyMatch(SECOND_MOMENT.asPredicate());
    }

    /** The unit of this map's errors, from their BUNIT. "dex" alone is a difference of logarithms. */
    Unit errorUnit(String text) {
        return Unit.parse(
                text.matches("(?i)[(\\[]?(dex|log10)[)\\]]?")
                        ? "log10(" + unit.kind().base() + ")"
                        : withoutKind(text));
    }

    /** This meaning for an error map whose BUNIT may name another kind of width. */
    Meaning forErrorsIn(String text) {
        DispersionKind stated =
                which == MapKind.DISPERSION && FWHM.matcher(text).find() ? DispersionKind.FWHM : kind;
        return new Meaning(which, unit, stated, gas, description, restFrequency);
    }

    private static String remedy(MapKind which) {
        return "State the true unit " + unitMethod(which) + ", such as "
                + (which == MapKind.COLUMN
                        ? "cm-2, g/cm2, mag or, for dust emission, Jy/beam"
                        : which.unit().toString())
                + ".";
    }

    static String unitMethod(MapKind which) {
        return "(FitsField.Builder.unit(" + which + "))";
    }

    private static DispersionKind kindOf(FitsImage image, boolean squared, @Nullable DispersionKind stated) {
        if (stated != null) {
            if (squared && (stated == DispersionKind.SIGMA || stated == DispersionKind.FWHM)) {
                throw new VirialException("Its unit is that of a variance, and its kind was stated as "
                        + stated.name().toLowerCase(Locale.ROOT)
                        + ". Correct the kind (FitsField.Builder.dispersionKind), or the unit "
                        + unitMethod(MapKind.DISPERSION) + ".");
            }
            return stated;
        }
        Stream.concat(image.cards().text("BUNIT", "UNITS").stream(), nameAndHeader(image))
                .filter(line ->
                        FWHM.matcher(OF_THE_BEAM.matcher(line).replaceAll("")).find())
                .findFirst()
                .ifPresent(line -> {
                    throw new VirialException(
                            "Its name or header says " + Text.quote(line.strip().replaceAll(" +", " "))
                                    + ", so it may hold the FWHM and not sigma. State its kind as fwhm or as sigma (FitsField.Builder.dispersionKind).");
                });
        return squared ? DispersionKind.VARIANCE : DispersionKind.SIGMA;
    }

    static String explainColumn(Unit unit, Gas gas) {
        if (unit.kind() == Unit.Kind.LINE_INTENSITY && !unit.isLogarithmic()) {
            double mass = gas.converter(unit, Unit.MSUN_PER_PC2).applyAsDouble(1);
            return ", where 1 is " + (unit.toBase(1) == 1 ? "" : Text.number(unit.toBase(1)) + " K km/s or ")
                    + Text.number(mass) + " Msun/pc2, by "
                    + gas.lineConversion().orElseThrow();
        }
        if (unit.kind() == Unit.Kind.SURFACE_DENSITY || unit.kind().isEmission()) {
            return unit.kind().isEmission() ? "" : ", as mass";
        }
        if (unit.equals(Unit.H2_PER_CM2)) {
            return ", as H2 molecules, with " + Text.number(gas.massPerH2()) + " m_H for each";
        }
        String each = Text.number(gas.converter(unit, Unit.H2_PER_CM2).applyAsDouble(unit.isLogarithmic() ? 0 : 1));
        return (unit.isLogarithmic() ? ", where 0 is " : ", where 1 is ") + each + " H2 molecules per cm2, with "
                + Text.number(gas.massPerH2()) + " m_H for each";
    }

    /** Whether stored values are squares of the dispersion. */
    private boolean isSquared() {
        return kind == DispersionKind.VARIANCE || unit.kind() == Unit.Kind.SPEED_SQUARED;
    }

    /** From a stored value to {@link MapKind#unit()}; NaN where it is no measurement. */
    DoubleUnaryOperator conversion() {
        if (which == MapKind.VELOCITY && unit.kind() == Unit.Kind.FREQUENCY) {
            return stored -> stored > 0 ? Constants.SPEED_OF_LIGHT - speedOf(unit) * stored : Double.NaN;
        }
        if (which != MapKind.DISPERSION) {
            DoubleUnaryOperator converter = gas.converter(unit, which.unit());
            return which == MapKind.TEMPERATURE
                    ? converter.andThen(kelvin -> kelvin > 0 ? kelvin : Double.NaN)
                    : converter;
        }
        // A variance that is labelled with a speed is in that speed's square.
        double scale = unit.kind() == Unit.Kind.FREQUENCY
                ? Math.pow(speedOf(unit), isSquared() ? 2 : 1) / unit.toBase(1)
                : isSquared() && unit.kind() == Unit.Kind.SPEED ? unit.toBase(1) : 1;
        return stored -> {
            double value = scale * unit.toBase(stored);
            double sigma =
                    isSquared() ? Math.sqrt(value) : kind == DispersionKind.FWHM ? value / Beam.FWHM_PER_SIGMA : value;
            return sigma > 0 || (sigma == 0 && kind == DispersionKind.NONTHERMAL) ? sigma : Double.NaN;
        };
    }

    /** What a difference of 1 in a unit of speed or frequency is in km/s. */
    private double speedOf(Unit own) {
        if (own.kind() != Unit.Kind.FREQUENCY) {
            return own.convert(1, Unit.KM_PER_S);
        }
        if (Double.isNaN(restFrequency)) {
            throw new VirialException(
                    "An error in " + own + " does not suit a map in " + unit + ". Give it in the map's unit.");
        }
        return Constants.SPEED_OF_LIGHT * own.toBase(1) / restFrequency;
    }

    /** From an error in {@code errorUnit}, and the converted value that it belongs to, to {@link MapKind#unit()}. */
    DoubleBinaryOperator errorConversion(Unit errorUnit) {
        if (errorUnit.isLogarithmic()) {
            double logOfBase = Math.log(errorUnit.toBase(1) / errorUnit.toBase(0)) / (isSquared() ? 2 : 1);
            return (error, value) -> logOfBase * error * Math.abs(value);
        }
        if (which == MapKind.DISPERSION
                && (errorUnit.kind() == Unit.Kind.SPEED_SQUARED || (isSquared() && errorUnit.equals(unit)))) {
            double scale =
                    errorUnit.kind() == Unit.Kind.SPEED_SQUARED ? errorUnit.toBase(1) : Math.pow(speedOf(errorUnit), 2);
            return (error, sigma) -> sigma == 0 ? Math.sqrt(scale * error) : scale * error / (2 * sigma);
        }
        double each = errorUnit.isFlux() || (errorUnit.kind() == Unit.Kind.H2_COLUMN && unit.kind() == errorUnit.kind())
                ? conversion().applyAsDouble(errorUnit.convert(1, unit))
                : errorUnit.kind() == Unit.Kind.FREQUENCY && which.unit().kind() == Unit.Kind.SPEED
                        ? speedOf(errorUnit)
                        : gas.converter(errorUnit, which.unit()).applyAsDouble(1);
        double scale = each / (kind == DispersionKind.FWHM ? Beam.FWHM_PER_SIGMA : 1);
        return (error, value) -> scale * error;
    }
}
