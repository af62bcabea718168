package org.virial.report;

import java.util.Locale;

/** Numbers for people to read. */
final class Numbers {
    private Numbers() {}

    /** Four significant digits, trailing zeros included, so that columns look even. */
    static String brief(double value) {
        return value == 0 ? "0" : String.format(Locale.ROOT, "%.4g", value).replaceFirst("e\\+?(-?)0*", "e$1");
    }
}
