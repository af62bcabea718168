package org.virial.unit;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.virial.support.Text;

/** Reduces a unit's typography (superscripts, TeX, brackets) and labels such as (Tmb) to the plain grammar. */
final class Typography {
    private record Rule(Pattern pattern, String replacement) {
        static Rule of(String pattern, String replacement) {
            return new Rule(Pattern.compile(pattern), replacement);
        }
    }

    /** In capitals or small letters alone, the prefix is mega for a steradian, and milli for a beam or a pixel. */
    private static final List<Rule> AS_WRITTEN = List.of(
            Rule.of("[⁺⁻⁰¹²³⁴-⁹]+", "^$0"),
            Rule.of("MJy|(?:MJY|[Mm]jy)(?=\\W*(?i:(per )?s(r|ter)))", "megajy"),
            Rule.of("[µμ]", "u"));

    private static final List<Rule> IN_SMALL_LETTERS = List.of(
            Rule.of("[−–]", "-"),
            Rule.of("[×·⋅]|\\\\times|\\\\cdot", "*"),
            Rule.of("\\\\(?:mathrm|rm|text)|\\$", ""),
            Rule.of("\\\\,|~", " "),
            Rule.of("m_?\\{?(?:☉|⊙|\\\\odot|sun|solar|sol)\\}?", "msun"),
            Rule.of("[\\[{]", "("),
            Rule.of("[\\]}]", ")"),
            Rule.of("\\*\\*", "^"),
            Rule.of("h_(?:2|\\(2\\))", "h2"),
            Rule.of("(?<![a-z])n_?(h2|hi|h)(?![a-z])", "$1"),
            Rule.of("(?<=k)[ _]*(?:\\(t_?(?:mb|a\\*?|r\\*?|b|k|kin)\\)|t_?(?:mb|a\\*?))", ""),
            Rule.of("(?<![a-z])a_?v(?![a-z])", "av"),
            Rule.of(
                    "\\(?av\\)?[ _]*\\(?mag[a-z]*\\)?|mag[a-z]*[ _]*(?:of )?(?:\\(av\\)|av)|(?<![a-z])av(?![a-z])",
                    "mag"),
            Rule.of("(?<![a-z])(k?m)s(?=\\^?\\(?-1)", "$1 s"),
            Rule.of("(?<![a-z])(g)(cm)", "$1 $2"),
            // "N(H2)/cm-2" is a quantity over its unit.
            Rule.of("(?<=[a-z2)]) */ *(?=\\(?cm\\^?\\(?-2)", " "),
            Rule.of("(?<![a-z])kkm", "k km"),
            Rule.of("sq(?:uare)?[ ._]*(arcsec|arcmin|deg)", "$1^2"));

    private Typography() {}

    static String reduce(String text) {
        return apply(IN_SMALL_LETTERS, Text.compatible(apply(AS_WRITTEN, text)).toLowerCase(Locale.ROOT));
    }

    private static String apply(List<Rule> rules, String text) {
        String changed = text;
        for (Rule rule : rules) {
            changed = rule.pattern.matcher(changed).replaceAll(rule.replacement);
        }
        return changed;
    }
}
