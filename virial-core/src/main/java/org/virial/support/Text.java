package org.virial.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Numbers and refusals in words, the same in every locale. */
public final class Text {
    private static final MathContext FOUR_DIGITS = new MathContext(4);

    private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}");

    private Text() {}

    /** Four significant digits, with an exponent only where that reads better. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        return written(new BigDecimal(value, FOUR_DIGITS), value);
    }

    private static String written(BigDecimal digits, double value) {
        BigDecimal rounded = digits.stripTrailingZeros();
        double size = Math.abs(value);
        if (size == 0 || (size >= 1e-4 && size < 1e6)) {
            return rounded.toPlainString();
        }
        int exponent = rounded.precision() - rounded.scale() - 1;
        return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }

    /** Three significant digits, for a value that is known no better. */
    public static String rough(double value) {
        return Double.isFinite(value) ? written(new BigDecimal(value, new MathContext(3)), value) : number(value);
    }

    /** Text with each line broken at spaces to fit a width. What is carried over is indented a little further than its line. */
    public static String wrapped(String text, int width) {
        StringBuilder all = new StringBuilder();
        for (String line : text.split("\n", -1)) {
            String indent = " ".repeat(line.length() - line.stripLeading().length() + 2);
            String rest = line;
            for (int end = rest.lastIndexOf(' ', width);
                    rest.length() > width && end > indent.length();
                    end = rest.lastIndexOf(' ', width)) {
                all.append(rest, 0, end).append('\n');
                rest = indent + rest.substring(end + 1);
            }
            all.append(rest).append('\n');
        }
        return all.substring(0, all.length() - 1);
    }

    /** Every digit that it takes to give the same number again. */
    public static String exact(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        // Java 17's own conversion sometimes has more digits than that.
        BigDecimal brief = new BigDecimal(value, new MathContext(15));
        return written(brief.doubleValue() == value ? brief : BigDecimal.valueOf(value), value);
    }

    /** A fraction as a percentage, to a tenth. */
    public static String percent(double fraction) {
        return number(Math.rint(1000 * fraction) / 10) + "%";
    }

    /** With superscripts, ligatures and the like as plain characters. ASCII has none, and needs no Unicode tables. */
    public static String compatible(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7f) {
                return Normalizer.normalize(text, Normalizer.Form.NFKC);
            }
        }
        return text;
    }

    /** A user's text in quotes, on one line and of bounded length. */
    public static String quote(String text) {
        String shown = text.length() > 80 ? text.substring(0, 77) + "..." : text;
        return "'" + CONTROL.matcher(shown).replaceAll(" ") + "'";
    }
}
