package org.virial.report.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers for people to read. */
public final class Numbers {
    private Numbers() {}

    /** Four significant digits, trailing zeros included, so that columns look even. */
    static String brief(double value) {
        return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value).replaceFirst("e\\+?(-?)0*", "e$1");
    }

    /** Three digits at the most. */
    public static String rough(double value) {
        return Double.isFinite(value) && Math.abs(value) < 1e7 && (value == 0 || Math.abs(value) >= 1e-5)
                ? new BigDecimal(value, new MathContext(3)).toPlainString()
                : brief(value);
    }

    /** Three digits, with a power of ten in superscript if the number is very large or very small. */
    public static String typeset(double value) {
        double size = Math.abs(value);
        if (!Double.isFinite(value) || size == 0 || (size >= 1e-3 && size < 1e5)) {
            return rough(value);
        }
        return withPower(value);
    }

    /** Three digits and a power of ten in superscript. */
    public static String withPower(double value) {
        String[] parts = String.format(Locale.ROOT, "%.2e", value).split("e", -1);
        return parts[0] + "×10"
                + Integer.toString(Integer.parseInt(parts[1]))
                        .chars()
                        .mapToObj(digit -> digit == '-' ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹".substring(digit - '0', digit - '0' + 1))
                        .collect(Collectors.joining());
    }
}
