package org.virial.fits.meaning;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.VirialException;
import org.virial.fits.DispersionKind;
import org.virial.fits.image.FitsImage;
import org.virial.map.MapKind;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * What the numbers of a map mean: their unit, their conversion, and the values that are plausible. This class serves any map that its
 * {@link MapKind} describes in full. The column and the two line maps, which files give in many forms, extend it.
 */
public class Meaning {
    final MapKind which;
    final Unit unit;
    final Gas gas;

    /** In Hz, where the conversion needs the line's frequency, and otherwise NaN. */
    final double hertz;

    private final boolean stated;

    /** @param stated whether the user gave the unit, in place of the header */
    Meaning(MapKind which, Unit unit, Gas gas, double hertz, boolean stated) {
        this.which = which;
        this.unit = unit;
        this.gas = gas;
        this.hertz = hertz;
        this.stated = stated;
    }

    /** The meaning of a map's file. */
    static Meaning of(MapKind which, FitsImage image, FieldRequest request, Gas gas, LineUnits lineUnits) {
        StatedUnit header = new StatedUnit(which, image, Optional.ofNullable(request.units.get(which)), lineUnits);
        return switch (which) {
            case COLUMN -> ColumnMeaning.of(header, request.abundanceOfCount(), gas);
            case VELOCITY -> VelocityMeaning.of(header, gas);
            case DISPERSION -> WidthMeaning.of(header, request.dispersionKind, gas);
            default ->
                new Meaning(
                        which,
                        header.unit(own -> own.kind() == which.unit().kind()),
                        gas,
                        Double.NaN,
                        header.isStated());
        };
    }

    /** The meaning of values that are in {@link MapKind#unit()} already. */
    static Meaning inOwnUnit(MapKind which, @Nullable DispersionKind kind, Gas gas) {
        return switch (which) {
            case COLUMN -> new ColumnMeaning(which.unit(), gas, Double.NaN, false, "");
            case VELOCITY -> new VelocityMeaning(which.unit(), gas, Double.NaN, false);
            case DISPERSION ->
                new WidthMeaning(
                        which.unit(), Objects.requireNonNullElse(kind, DispersionKind.SIGMA), gas, Double.NaN, false);
            default -> new Meaning(which, which.unit(), gas, Double.NaN, false);
        };
    }

    /** What a map's file and its user say of its unit. */
    record StatedUnit(MapKind which, FitsImage image, Optional<Unit> stated, LineUnits lineUnits) {
        boolean isStated() {
            return stated.isPresent();
        }

        Unit unit(Predicate<Unit> suits) {
            return unit(suits, UnaryOperator.identity(), which.unit().toString());
        }

        /**
         * The stated unit, or else the header's.
         *
         * @param cleaning takes what is no unit out of the header's text
         * @param examples of suitable units, for a refusal
         */
        Unit unit(Predicate<Unit> suits, UnaryOperator<String> cleaning, String examples) {
            Message remedy = Message.of("State the true unit", which.unitRemedy(), ", such as " + examples + ".");
            Unit unit = stated.orElseGet(() -> fromCards(cleaning, remedy));
            if (!suits.test(unit)) {
                throw VirialException.of(
                        "Its unit is " + Text.quote(unit.toString()) + ", which is not that of a " + which.label()
                                + ". ",
                        image.holdsParameters()
                                ? "The same BUNIT applies to all planes of this file. "
                                : "Check that no two files are swapped. ",
                        remedy);
            }
            return unit;
        }

        private Unit fromCards(UnaryOperator<String> cleaning, Message remedy) {
            String text = image.cards()
                    .text("BUNIT", "UNITS")
                    .orElseThrow(() -> VirialException.of("It has no BUNIT, so its unit is unknown. ", remedy));
            String inSpeeds = lineUnits.inSpeeds(text, image);
            try {
                return Unit.parse(cleaning.apply(inSpeeds));
            } catch (VirialException unknown) {
                throw VirialException.of(
                        "Its BUNIT is " + Text.quote(text) + ", which is not a known unit of a " + which.label() + ". ",
                        remedy);
            }
        }

        /** The line's rest frequency in Hz if a unit is one of frequency, and otherwise NaN. */
        double restFrequencyFor(Unit unit) {
            return unit.kind() == Unit.Kind.FREQUENCY ? lineUnits.restFrequency(image) : Double.NaN;
        }
    }

    /** The unit of the stored values. */
    public final Unit unit() {
        return unit;
    }

    public final Gas gas() {
        return gas;
    }

    /** How the values were understood, for the account of the inputs. */
    public String description() {
        return "in " + unit + (stated ? " (stated)" : "")
                + (Double.isNaN(hertz) ? "" : " at " + Text.exact((double) Math.round(hertz / 1e3) / 1e6) + " GHz");
    }

    /** From a stored value to {@link MapKind#unit()}; NaN where it is no measurement. */
    public DoubleUnaryOperator conversion() {
        DoubleUnaryOperator converter = gas.converter(unit, which.unit());
        return which.isPositive() ? converter.andThen(value -> value > 0 ? value : Double.NaN) : converter;
    }

    /** From a stored value to the unit in which {@link #implausibility} judges it. */
    DoubleUnaryOperator checkedConversion() {
        return conversion();
    }

    /** What is wrong with a sample of the map, in words that complete "its values". */
    Optional<String> implausibility(MapSample sample, Length distance) {
        return which.implausibility(sample.quantile(0.5));
    }

    /** What else an implausible map may be, as a sentence and a space. */
    Message otherReading(MapSample sample) {
        return Message.of();
    }

    /** Whether one value, which stands for a whole map and is in {@link MapKind#unit()}, suggests a wrong unit. */
    boolean isImplausible(double value, Length distance) {
        return which.implausibility(value).isPresent();
    }

    /** What the account says after such a value. */
    String noteOnOneValue() {
        return "";
    }

    /** The unit of this map's errors, from their BUNIT. "dex" alone is a difference of logarithms. */
    final Unit errorUnit(String text) {
        return Unit.parse(
                text.matches("(?i)[(\\[]?(dex|log10)[)\\]]?")
                        ? "log10(" + unit.kind().base() + ")"
                        : WidthMeaning.withoutKind(text));
    }

    /** This meaning for an error map with a BUNIT of its own. */
    Meaning forErrorsIn(String text) {
        return this;
    }

    /** From an error in {@code errorUnit}, and the converted value that it belongs to, to {@link MapKind#unit()}. */
    DoubleBinaryOperator errorConversion(Unit errorUnit) {
        if (errorUnit.isLogarithmic()) {
            double logOfBase = Math.log(errorUnit.toBase(1) / errorUnit.toBase(0));
            return (error, value) -> logOfBase * error * Math.abs(value);
        }
        double scale = sizeOf(errorUnit);
        return (error, value) -> scale * error;
    }

    /** What a difference of 1 in a linear unit is in {@link MapKind#unit()}. */
    double sizeOf(Unit difference) {
        if (difference.kind() != Unit.Kind.FREQUENCY || which.role() != MapKind.Role.LINE) {
            return gas.converter(difference, which.unit()).applyAsDouble(1);
        }
        if (Double.isNaN(hertz)) {
            throw new VirialException(
                    "An error in " + difference + " does not suit a map in " + unit + ". Give it in the map's unit.");
        }
        return Constants.SPEED_OF_LIGHT * difference.toBase(1) / hertz;
    }
}
