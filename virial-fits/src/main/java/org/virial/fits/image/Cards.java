package org.virial.fits.image;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nom.tam.fits.HeaderCard;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/** The cards of one header. A missing or empty card is absent, never zero. */
public final class Cards {
    static final int CARD_BYTES = 80;

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][+-]?\\d+)?");

    /** A plain number, flag or string in the standard's own layout. Starting the library's parser takes longer than reading a map. */
    private static final Pattern PLAIN = Pattern.compile(
            "(?!COMMENT |HISTORY |CONTINUE)(?=.{8}= )[A-Z0-9_-]+ *= +(?:'([ -&(-~]*)'|([\\w.+-]+)) *(?:/[ -~]*)?");

    private static final Pattern WHOLE = Pattern.compile("[+-]?\\d+");

    private static final Pattern SKY_AXIS = Pattern.compile("(RA|DEC|[GE]LON|[GE]LAT)(-.*)?");

    private final List<String> lines;
    private final Map<String, List<Integer>> positionsByKey = new HashMap<>();

    /** The cards as they stand in a file, one to a string. */
    public Cards(List<String> lines) {
        this.lines = List.copyOf(lines);
        for (int at = 0; at < lines.size(); at++) {
            String line = lines.get(at);
            int equals = line.indexOf('=');
            if (equals > 0 && equals <= 9 && !line.startsWith("CONTINUE")) {
                String key = line.substring(0, equals).strip().toUpperCase(Locale.ROOT);
                positionsByKey.computeIfAbsent(key, absent -> new ArrayList<>()).add(at);
            }
        }
    }

    /** The keys that match a pattern, in alphabetical order. */
    public List<String> keys(String pattern) {
        return positionsByKey.keySet().stream()
                .filter(Pattern.compile(pattern).asMatchPredicate())
                .sorted()
                .toList();
    }

    public List<String> lines() {
        return lines;
    }

    /** The value of the first of these keys that has one. Two cards of that key that disagree are refused. */
    public Optional<String> text(String... keys) {
        for (String key : keys) {
            String first = "";
            for (int position : positionsByKey.getOrDefault(key, List.of())) {
                String value = valueAt(position);
                if (first.isEmpty()) {
                    first = value;
                } else if (!value.isEmpty() && !same(first, value)) {
                    throw new VirialException("The header gives " + key + " twice, as " + Text.quote(first) + " and "
                            + Text.quote(value) + ". Delete the wrong card.");
                }
            }
            if (!first.isEmpty()) {
                return Optional.of(first);
            }
        }
        return Optional.empty();
    }

    /** The same in upper case, or the empty string. */
    public String word(String... keys) {
        return text(keys).orElse("").toUpperCase(Locale.ROOT);
    }

    public OptionalDouble number(String... keys) {
        String value = text(keys).orElse(null);
        if (value == null) {
            return OptionalDouble.empty();
        }
        OptionalDouble number = parse(value);
        if (number.isEmpty()) {
            throw new VirialException(
                    "The header's " + keys[0] + " is " + Text.quote(value) + ". Make it a finite number.");
        }
        return number;
    }

    /** A card that is only advisory: anything but a number above zero counts as absent. */
    public OptionalDouble positive(String... keys) {
        return text(keys).stream()
                .flatMapToDouble(value -> parse(value).stream())
                .filter(value -> value > 0)
                .findFirst();
    }

    OptionalLong whole(String key) {
        if (number(key).isEmpty()) {
            return OptionalLong.empty();
        }
        String value = word(key);
        return OptionalLong.of(
                WHOLE.matcher(value).matches()
                        ? new BigDecimal(value).longValue()
                        : (long) number(key).orElseThrow());
    }

    long required(String key, long least, long most) {
        long value = whole(key)
                .orElseThrow(() ->
                        new VirialException("The header has no " + key + ", so the file is damaged. Write it again."));
        if (value < least || value > most) {
            throw new VirialException("The header claims " + key + " = " + value + ", and the limits are " + least
                    + " to " + most + ". The file is damaged, or too large: cut out the part that you need.");
        }
        return value;
    }

    private static OptionalDouble parse(String value) {
        double number = NUMBER.matcher(value).matches()
                ? Double.parseDouble(value.replace('d', 'e').replace('D', 'e'))
                : Double.NaN;
        return Double.isFinite(number) ? OptionalDouble.of(number) : OptionalDouble.empty();
    }

    /** A number that was saved twice may have been rounded once. */
    private static boolean same(String first, String second) {
        OptionalDouble one = parse(first);
        OptionalDouble other = parse(second);
        return first.equalsIgnoreCase(second)
                || (one.isPresent()
                        && other.isPresent()
                        && Math.abs(one.getAsDouble() - other.getAsDouble()) <= 2e-7 * Math.abs(one.getAsDouble()));
    }

    /** A string that ends in an ampersand goes on in the CONTINUE cards that follow. */
    private String valueAt(int position) {
        String text = value(lines.get(position)).stripTrailing();
        for (int next = position + 1;
                text.endsWith("&") && next < lines.size() && lines.get(next).startsWith("CONTINUE");
                next++) {
            text = text.substring(0, text.length() - 1)
                    + value("PART    = "
                            + lines.get(next).replaceFirst("^CONTINUE[ =]*", "").strip());
        }
        return text.strip();
    }

    private static String value(String line) {
        Matcher plain = PLAIN.matcher(line);
        if (line.length() <= CARD_BYTES && plain.matches()) {
            return Objects.requireNonNullElse(plain.group(1), plain.group(2)).stripTrailing();
        }
        try {
            return Objects.requireNonNullElse(HeaderCard.create(line).getValue(), "");
        } catch (RuntimeException unreadable) {
            throw new VirialException(
                    "The header card " + Text.quote(line.strip()) + " cannot be read. Correct it.", unreadable);
        }
    }

    /** The numbers of the two axes that lie on the sky, in the file's order. They are 1 and 2 unless CTYPE says otherwise. */
    public int[] skyAxes() {
        int[] found = IntStream.rangeClosed(
                        1, (int) Math.min(9, number("ZNAXIS", "NAXIS").orElse(2)))
                .filter(axis -> SKY_AXIS.matcher(word("CTYPE" + axis)).matches())
                .toArray();
        return found.length == 2 ? found : new int[] {1, 2};
    }
}
