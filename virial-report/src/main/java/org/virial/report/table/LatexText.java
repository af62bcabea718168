package org.virial.report.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A user's text as LaTeX that compiles with no package, whatever its script. */
final class LatexText {
    /** The Greek letters from α on, as far as they have a name in TeX. */
    private static final List<String> GREEK = List.of(
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma tau upsilon phi chi psi omega"
                    .split(" "));

    /** The Latin letters that LaTeX has only in the font encoding T1. */
    private static final String ONLY_IN_T1 = "«»ÐÞðþĄąĐđĘęĮįŊŋŲųǪǫ‚„‹›";

    /** The combining accents that LaTeX can set on any letter, and their commands. */
    private static final String ACCENTS =
            "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327";

    private static final String COMMANDS = "`'^~=u.\"rHvdc";

    private LatexText() {}
    /** The braces keep a leading bracket or star from being read as part of the line break before it. */
    static String escape(String text) {
        String escaped = Normalizer.normalize(text, Normalizer.Form.NFC)
                .codePoints()
                .mapToObj(LatexText::escape)
                .collect(Collectors.joining())
                .replaceAll("([-!?'])(?=[-`'])", "$1{}");
        return escaped.matches("\\s*[\\[*].*") ? "{}" + escaped : escaped;
    }

    private static String escape(int c) {
        return switch (c) {
            case '&', '%', '$', '#', '_', '{', '}' -> "\\" + (char) c;
            case '\\' -> "\\textbackslash{}";
            case '~' -> "\\textasciitilde{}";
            case '^' -> "\\textasciicircum{}";
            case '"' -> "\\texttt{\\char34}";
            case '<', '>', '|' -> "$" + (char) c + "$";
            case '−' -> "$-$";
            case '′' -> "$'$";
            case '″' -> "$''$";
            case '☉', '⊙' -> "$\\odot$";
            default -> Character.isISOControl(c) || Character.isSpaceChar(c) ? " " : symbol(c);
        };
    }

    private static String symbol(int c) {
        int lower = Character.toLowerCase(c);
        if (lower >= 'α' && lower <= 'ω') {
            String name = GREEK.get(lower - 'α');
            int twin = "ΑΒΕΖΗΙΚΜΝΟΡΤΧ".indexOf(c);
            return twin >= 0
                    ? "ABEZHIKMNOPTX".substring(twin, twin + 1)
                    : "$\\" + (c == lower ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1)) + "$";
        }
        String plain = Normalizer.normalize(Character.toString(c), Normalizer.Form.NFKC)
                .replace('−', '-');
        boolean raised = (c >= '⁰' && c <= '⁾') || "¹²³".indexOf(c) >= 0;
        return (raised || (c >= '₀' && c <= '₎')) && plain.matches("[!-~]")
                ? "$" + (raised ? "^" : "_") + "{" + plain + "}$"
                : letter(c);
    }

    /** pdfLaTeX stops at a character that it does not know, so it prints the code point. XeLaTeX and LuaLaTeX print the character. */
    private static String letter(int c) {
        String text = Character.toString(c);
        if (c < 0x7f || "¡£§©®°±µ¶·¿Æ×Øßæ÷øıŁłŒœ–—‘’“”…".contains(text)) {
            return text;
        }
        if (ONLY_IN_T1.contains(text)) {
            return "{\\ifdefined\\Umathcode\\else\\fontencoding{T1}\\selectfont\\fi " + text + "}";
        }
        String parts = Normalizer.normalize(text, Normalizer.Form.NFKD);
        if (parts.matches("[A-Za-z0-9.]+")) {
            return parts;
        }
        if (parts.matches("[A-Za-z][" + ACCENTS + "]+")) {
            String letter = parts.startsWith("i") && !parts.contains("\u0323") ? "\\i" : parts.substring(0, 1);
            for (int i = 1; i < parts.length(); i++) {
                letter = "\\" + COMMANDS.charAt(ACCENTS.indexOf(parts.charAt(i))) + "{" + letter + "}";
            }
            return letter;
        }
        return String.format(Locale.ROOT, "{\\ifdefined\\Umathcode %s\\else[U+%04X]\\allowbreak\\fi}", text, c);
    }
}
