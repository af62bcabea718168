package org.virial.unit;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * The grammar of units, by recursive descent.
 *
 * <pre>
 * unit    = [log | log10 | lg | dex | ln] product
 * product = factor { [* . x] factor | (/ | per) factor }
 * factor  = (symbol | number | "(" product ")") [[^ | **] exponent]
 * </pre>
 */
final class UnitParser {
    private static final int LONGEST = 200;
    private static final Pattern LOGARITHM = Pattern.compile("(?:log_?\\(?10\\)?(?![\\d^*])|log|lg|dex|ln)(?![a-z])");
    private static final Pattern SYMBOL = Pattern.compile("h2(?!\\d)|[a-z]+");
    private static final Pattern NUMBER = Pattern.compile("\\d+(?:\\.\\d+|\\.(?=[ed][+-]?\\d))?(?:[ed][+-]?\\d+)?");
    private static final Pattern EXPONENT = Pattern.compile(
            "(?:\\s*\\^\\s*)?(?:\\(\\s*([+-]?\\d{1,2})(?:\\.0*)?\\s*\\)|([+-]?\\d{1,2})(?:\\.0+)?(?!\\d|\\.\\d))");
    private static final Pattern DIVIDE = Pattern.compile("/|per(?![a-z])");
    private static final Pattern MULTIPLY = Pattern.compile("\\*|\\.(?!\\d)|x(?![a-z])");

    /** In "10 21" or "cm 2" the number may be a factor or a lost exponent. */
    private static final Pattern BARE_NUMBER = Pattern.compile("(?!10[\\^+-])\\d+(?![\\d.]*e[+-]?\\d)(?!\\d)");

    private static final Pattern OPEN = Pattern.compile("\\(");
    private static final Pattern CLOSE = Pattern.compile("\\)");

    private final String original;
    private final String text;
    private int position;

    private UnitParser(String original, String reduced) {
        this.original = original.strip();
        this.text = reduced;
    }

    static Unit parse(String text) {
        if (text.length() > LONGEST) {
            throw new VirialException("The unit " + Text.quote(text) + " is too long. Write it like cm-2 or km/s.");
        }
        // The grammar ignores letter case, in which alone the gauss differs from the gram. N also counts molecules.
        String bare = Typography.reduce(text.strip());
        String spelled = bare.equals("ug") || text.strip().matches("[mn]?G")
                ? bare + "auss"
                : text.strip().equals("T") ? "tesla" : bare.replaceFirst("^n(?=\\W*m(\\W*2|-2)$)", "newton");
        return new UnitParser(text, spelled).unit();
    }

    static Optional<Unit> rootOf(String text) {
        UnitParser parser = new UnitParser(text, Typography.reduce(text.strip()));
        try {
            UnitTerm square = text.length() > LONGEST ? UnitTerm.number(1) : parser.product();
            return square.root()
                    .filter(root -> parser.position == parser.text.length())
                    .flatMap(root -> root.asUnit(0, ""))
                    .map(root -> parse((root.toBase(1) == 1 ? "" : Text.exact(root.toBase(1)) + " ")
                            + root.kind().base()));
        } catch (VirialException noUnit) {
            return Optional.empty();
        }
    }

    private Unit unit() {
        String logarithm = take(LOGARITHM);
        double logBase = logarithm == null ? 0 : logarithm.equals("ln") ? Math.E : 10;
        UnitTerm term = product();
        if (position < text.length()) {
            throw refusal("it has a bracket too many");
        }
        return term.asUnit(logBase, original).orElseThrow(() -> refusal("it measures no column, speed or temperature"));
    }

    private UnitTerm product() {
        skipSpaces();
        UnitTerm term = text.startsWith("/", position) ? UnitTerm.number(1) : factor();
        for (skipSpaces(); position < text.length() && text.charAt(position) != ')'; skipSpaces()) {
            if (take(DIVIDE) != null) {
                term = term.times(factor().power(-1));
            } else {
                if (take(MULTIPLY) == null
                        && BARE_NUMBER
                                .matcher(text)
                                .region(position, text.length())
                                .lookingAt()) {
                    throw refusal("a number follows with no operator");
                }
                term = term.times(factor());
            }
        }
        return term;
    }

    private UnitTerm factor() {
        String number = take(NUMBER);
        if (number != null) {
            UnitTerm value = UnitTerm.number(Double.parseDouble(number.replace('d', 'e')));
            return number.equals("10") || text.startsWith("^", position) ? raised(value) : value;
        }
        if (take(OPEN) != null) {
            UnitTerm inner = product();
            if (take(CLOSE) == null) {
                throw refusal("a bracket is not closed");
            }
            return raised(inner);
        }
        String name = take(SYMBOL);
        UnitTerm symbol = name == null ? null : UnitTerm.symbol(name);
        if (symbol == null) {
            throw refusal(name == null ? "a symbol is missing" : Text.quote(name) + " is not a known symbol");
        }
        return raised(symbol);
    }

    private UnitTerm raised(UnitTerm term) {
        Matcher exponent = EXPONENT.matcher(text).region(position, text.length());
        if (!exponent.lookingAt()) {
            return term;
        }
        position = exponent.end();
        return term.power(Integer.parseInt(exponent.group(exponent.group(1) != null ? 1 : 2)));
    }

    private @Nullable String take(Pattern token) {
        skipSpaces();
        Matcher matcher = token.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher.group();
    }

    private void skipSpaces() {
        while (position < text.length()
                && (Character.isWhitespace(text.charAt(position)) || text.charAt(position) == '_')) {
            position++;
        }
    }

    private VirialException refusal(String reason) {
        return new VirialException("The unit " + Text.quote(original) + " cannot be used: " + reason
                + ". Write it like cm-2, g/cm2, mag, km/s or K.");
    }
}
