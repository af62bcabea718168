package org.virial.report.read;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.sky.Degrees;
import org.virial.unit.Unit;

/** What the unit of a table's column measures. */
public enum Dimension {
    ANGLE("arcsec"),
    LENGTH("pc"),
    PIXELS("pix"),
    SPEED("km/s"),
    PRESSURE("K/cm3"),
    FIELD("uG"),
    MASS("Msun"),
    /** Hours, and sexagesimal forms such as "h:m:s". */
    HOURS("h"),
    /** A unit that no role has. */
    OTHER(""),
    /** No unit is stated. */
    NONE("");

    /** A factor as journals and astropy write it, such as "10-2", "10**3", "0.01" or "1e+03". */
    private static final Pattern SCALED = Pattern.compile(
            "(?:10(?:(?:\\*\\*|\\^)[({]?|(?=[+-]))(?<power>[+-]?\\d{1,2})[)}]?|(?<factor>\\d+(?:\\.\\d+)?(?:e[+-]?\\d+)?))?[ .*x]*(?<unit>.*)");

    private static final Pattern LOGARITHM = Pattern.compile("(?:log(?:10)?|dex)\\((.+)\\)");

    /** In M☉, by the IAU's nominal values. */
    private static final Map<String, Double> MASSES = Map.of(
            "m_?(sun|sol(ar)?|o|[☉⊙])|sol(ar)?_?mass(es)?",
            1.0,
            "m_?jup(iter)?|jup(iter)?_?mass|jovmass",
            9.54594e-4,
            "kg",
            1 / 1.98841e30,
            "g",
            1 / 1.98841e33);

    /** The usual unit. */
    public final String usual;

    Dimension(String usual) {
        this.usual = usual;
    }

    static Dimension of(String unit) {
        return unit.isEmpty()
                ? NONE
                : Stream.of(values())
                        .filter(dimension -> dimension.convert(1, unit).isPresent())
                        .findFirst()
                        .orElse(OTHER);
    }

    /** A value in this dimension's usual unit, if its own unit is of this dimension. */
    OptionalDouble convert(double value, String unit) {
        Matcher logarithm = LOGARITHM.matcher(unit);
        if (logarithm.matches()) {
            return convert(Math.pow(10, value), logarithm.group(1));
        }
        Matcher scaled = SCALED.matcher(unit.replaceFirst("^\\[(.+)]$", "$1"));
        if (!scaled.matches()) {
            return OptionalDouble.empty();
        }
        double factor = Double.parseDouble(
                scaled.group("power") != null
                        ? "1e" + scaled.group("power")
                        : Objects.requireNonNullElse(scaled.group("factor"), "1"));
        return sizeOf(scaled.group("unit")).stream()
                .map(size -> value * factor * size)
                .findFirst();
    }

    private OptionalDouble sizeOf(String unit) {
        String small = unit.toLowerCase(Locale.ROOT);
        return switch (this) {
            case ANGLE ->
                Degrees.per(unit).stream().map(degrees -> 3600 * degrees).findFirst();
            case LENGTH -> unit.equals("mpc") ? OptionalDouble.of(1e-3) : inUsual(unit);
            case PIXELS -> oneIf(small.matches("px|pix(els?)?"));
            case SPEED -> inUsual(small.replaceFirst("^(k?m)-?s(-?1)?$", "$1/s"));
            case PRESSURE -> inUsual(small.matches("k-?cm-?3") ? usual : unit);
            case FIELD -> inUsual(unit.replaceFirst("(?<=[uµμm])g$", "G"));
            case MASS ->
                MASSES.entrySet().stream()
                        .filter(known -> small.matches(known.getKey()))
                        .mapToDouble(Map.Entry::getValue)
                        .findFirst();
            case HOURS -> oneIf(small.matches("\"?(h|hours?|hourangle|[hd]+\\W?m+\\W?s+(\\.s+)?)\"?"));
            case OTHER, NONE -> OptionalDouble.empty();
        };
    }

    private static OptionalDouble oneIf(boolean matches) {
        return matches ? OptionalDouble.of(1) : OptionalDouble.empty();
    }

    private OptionalDouble inUsual(String unit) {
        try {
            return OptionalDouble.of(Unit.parse(unit).convert(1, Unit.parse(usual)));
        } catch (VirialException other) {
            return OptionalDouble.empty();
        }
    }
}
