package org.virial.cli.option;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.VirialException;
import org.virial.segment.Contour;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * A number as a user types it, with the unit that follows.
 *
 * @param source the option that it came from, for messages
 * @param unitText empty for a bare number
 */
public record Quantity(String source, double value, String unitText) {
    private static final Pattern FORM =
            Pattern.compile("\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([^\\d\\s.,+-].*?)?\\s*");

    static Quantity parse(String source, String text) {
        Matcher matcher = FORM.matcher(text);
        if (!matcher.matches() || !Double.isFinite(Double.parseDouble(matcher.group(1)))) {
            throw new VirialException(
                    source + " is '" + text + "', which is not a number. Write it like 2e22, 0.5 or 140pc.");
        }
        return new Quantity(
                source, Double.parseDouble(matcher.group(1)), Objects.requireNonNullElse(matcher.group(2), ""));
    }

    /** Whether text that may be a number or a file is a number. A file of that name wins. */
    public static boolean isNumber(String text) {
        return FORM.matcher(text).matches()
                && !text.matches("(?i).*\\.(fits?|fts|fz|gz)(\\[.*)?")
                && !Files.isRegularFile(Path.of(text));
    }

    public boolean isBare() {
        return unitText.isEmpty();
    }

    /** Runs a step that uses this number, and names its source in any refusal. */
    <T> T naming(Supplier<T> step) {
        try {
            return step.get();
        } catch (VirialException e) {
            throw e.within(source + ": ");
        }
    }

    /** The value in a unit, in which a bare number already is. */
    public double in(Unit unit, Gas gas) {
        return isBare()
                ? value
                : naming(() -> gas.converter(Unit.parse(unitText), unit).applyAsDouble(value));
    }

    double in(Unit unit) {
        return in(unit, Gas.withDefaults());
    }

    /** The value in a unit, for a quantity that must state its own. */
    double stated(Unit unit) {
        if (isBare()) {
            throw new VirialException(
                    source + " is " + value + " with no unit. Add one, such as " + value + unit + ".");
        }
        return in(unit);
    }

    /** The unit that was written, or else another. */
    public Unit unitOr(Unit bare) {
        return isBare() ? bare : naming(() -> Unit.parse(unitText));
    }

    /** A contour of a field's column. A level without a unit is in its file's unit. */
    public Contour contour() {
        return Contour.at(value, unitOr(Unit.OF_THE_MAP));
    }

    Length length() {
        double parsecs = stated(Unit.Kind.LENGTH.base());
        return naming(() -> Length.parsecs(parsecs));
    }

    /** A percentage, or a bare fraction. */
    public double fraction() {
        if (!unitText.equals("%") && !(isBare() && value <= 1)) {
            throw new VirialException(
                    source + " is " + value + unitText + ". Give a percentage such as 5%, or a fraction such as 0.05.");
        }
        return isBare() ? value : value / 100;
    }

    /** A mass, whose only unit is M☉. */
    public double solarMasses() {
        return naming(() -> {
            if (!unitText().matches("(?i)|m_?(sun|sol|☉)|solmass")) {
                throw new VirialException("Give the mass in Msun, as in 0.5.");
            }
            return value();
        });
    }
}
