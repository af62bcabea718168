package org.virial.fits.sky;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The units of angle, as headers, regions and people write them. */
public final class Degrees {
    private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)";
    private static final Pattern DECIMAL = Pattern.compile("([+-]?" + NUMBER + "(?:e[+-]?\\d{1,3})?) ?([a-z°º]*)");
    private static final Pattern SEXAGESIMAL =
            Pattern.compile("([+-]?) ?(\\d{1,3})([:hd°º] ?| )(\\d{1,2}(?:\\.\\d+)?)(?:(?:[:m'′’] ?| )(" + NUMBER
                    + ")(?:[s\"″”]|'')?|[m'′’])?");

    private Degrees() {}

    /** The number of degrees in a unit, if it is one. */
    public static OptionalDouble per(String unit) {
        return switch (unit.toLowerCase(Locale.ROOT)) {
            case "d", "deg", "degree", "degrees", "°", "º" -> OptionalDouble.of(1);
            case "'", "′", "’", "amin", "arcm", "arcmin", "arcminute", "arcminutes" -> OptionalDouble.of(1.0 / 60);
            case "\"", "''", "″", "”", "asec", "arcs", "arcsec", "arcsecond", "arcseconds" ->
                OptionalDouble.of(1.0 / 3600);
            case "mas" -> OptionalDouble.of(1.0 / 3_600_000);
            case "r", "rad", "radian", "radians" -> OptionalDouble.of(Math.toDegrees(1));
            default -> OptionalDouble.empty();
        };
    }

    /**
     * A coordinate in degrees, from a decimal or from two or three sexagesimal parts, with colons, spaces or letters between them.
     *
     * @param hours whether sexagesimal parts with no letter are hours
     */
    public static OptionalDouble coordinate(String written, boolean hours) {
        String text = written.toLowerCase(Locale.ROOT)
                .replaceAll("[−–—]", "-")
                .replaceAll("\\h+", " ")
                .strip();
        Matcher decimal = DECIMAL.matcher(text);
        if (decimal.matches()) {
            OptionalDouble each = decimal.group(2).isEmpty()
                    ? OptionalDouble.of(1)
                    : decimal.group(2).equals("h") ? OptionalDouble.of(15) : per(decimal.group(2));
            return each.stream()
                    .map(size -> size * Double.parseDouble(decimal.group(1)))
                    .filter(Double::isFinite)
                    .findFirst();
        }
        // CASA parts degrees, minutes and seconds with points.
        Matcher parts = SEXAGESIMAL.matcher(text.replaceFirst("^([+-]?\\d+)\\.(\\d\\d?)\\.(?=\\d)", "$1d$2m"));
        if (!parts.matches()) {
            return OptionalDouble.empty();
        }
        double minutes = Double.parseDouble(parts.group(4));
        double seconds = parts.group(5) == null ? 0 : Double.parseDouble(parts.group(5));
        boolean inHours =
                parts.group(3).startsWith("h") || (hours && parts.group(3).matches(": ?| "));
        double size = Double.parseDouble(parts.group(2)) + minutes / 60 + seconds / 3600;
        return minutes > 60 || seconds > 60 || (inHours && size > 24) || (parts.group(5) != null && minutes % 1 != 0)
                ? OptionalDouble.empty()
                : OptionalDouble.of((parts.group(1).equals("-") ? -1 : 1) * (inHours ? 15 : 1) * size);
    }
}
