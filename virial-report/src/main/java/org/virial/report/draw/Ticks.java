package org.virial.report.draw;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The round numbers of an axis or a scale bar. */
public final class Ticks {
    private Ticks() {}

    /** A round number as an axis shows it. */
    public static String text(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
        return value == 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5)
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }

    /** The largest of 1, 2 and 5 times a power of ten that is at most {@code limit}. */
    public static double roundBelow(double limit) {
        double power = Math.pow(10, Math.floor(Math.log10(limit)));
        return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
    }

    /** The round numbers in a range, at most a step apart. */
    public static DoubleStream multiples(double from, double to, double widestStep) {
        double step = roundBelow(widestStep);
        return LongStream.rangeClosed((long) Math.ceil(from / step), (long) Math.floor(to / step))
                .mapToDouble(i -> i * step);
    }

    /** Round numbers for a logarithmic axis, at least a ninth of it apart unless it spans more decades than that. */
    public static double[] logarithmic(double from, double to) {
        return Stream.of(List.of(1, 2, 3, 4, 5, 6, 8), List.of(1, 2, 3, 5), List.of(1, 2, 5), List.of(1, 3), List.of(1))
                .map(digits -> IntStream.rangeClosed(
                                (int) Math.floor(Math.log10(from)), (int) Math.floor(Math.log10(to)))
                        .boxed()
                        .flatMapToDouble(power -> digits.stream().mapToDouble(digit -> digit * Math.pow(10, power)))
                        .filter(value -> value >= from && value <= to)
                        .toArray())
                .reduce((finer, coarser) ->
                        IntStream.range(1, finer.length).allMatch(i -> Math.pow(finer[i] / finer[i - 1], 9) > to / from)
                                ? finer
                                : coarser)
                .orElseThrow();
    }
}
