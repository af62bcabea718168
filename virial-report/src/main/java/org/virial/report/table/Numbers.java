package org.virial.report.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for people to read. */
public final class Numbers {
    private Numbers() {}

    /** Four significant digits, trailing zeros included, so that columns look even. */
    static String brief(double value) {
        return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value).replaceFirst("e\\+?(-?)0*", "e$1");
    }

    /** Three digits at the most. */
    public static String rough(double value) {
        return Double.isFinite(value) ? new BigDecimal(value, new MathContext(3)).toPlainString() : brief(value);
    }
}
