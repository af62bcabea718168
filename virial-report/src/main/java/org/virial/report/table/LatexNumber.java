package org.virial.report.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Numbers in LaTeX's math mode, rounded as a journal prints them. */
final class LatexNumber {
    private static final double UNBOUNDED = 100;

    private LatexNumber() {}

    /** The smaller error gets two digits, and the value and the other error end at the same decimal place. */
    static String withErrors(double value, double low, double high) {
        // Such an upper end means that the noise allows a denominator of zero.
        if (high > UNBOUNDED * Math.abs(value) && low > 0) {
            return ">" + rounded(low, 2);
        }
        double smaller = DoubleStream.of(value - low, high - value)
                .filter(error -> error > 1e-4 * Math.abs(value))
                .min()
                .orElse(Double.NaN);
        if (!Double.isFinite(smaller) || !Double.isFinite(high - low)) {
            return rounded(value, 3);
        }
        int power = powerOf(value);
        int decimals = 1 + power - (int) Math.floor(Math.log10(1.005 * smaller));
        DoubleFunction<String> text = number -> new BigDecimal(number)
                .movePointLeft(power)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
        return "{" + text.apply(value) + "}^{+" + text.apply(high - value) + "}_{-" + text.apply(value - low) + "}"
                + times(power);
    }

    static String rounded(double value, int digits) {
        int power = powerOf(value);
        return value == 0
                ? "0"
                : new BigDecimal(String.format(Locale.ROOT, "%." + (digits - 1) + "e", value))
                                .scaleByPowerOfTen(-power)
                                .toPlainString()
                        + times(power);
    }

    /** The power of ten that is written apart; zero for a number of ordinary size. */
    private static int powerOf(double value) {
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-3 && size < 1e5) ? 0 : (int) Math.floor(Math.log10(size));
    }

    private static String times(int power) {
        return power == 0 ? "" : "\\times10^{" + power + "}";
    }
}
