package org.virial.segment;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virial.internal.Blur;
import org.virial.internal.Order;
import org.virial.map.Map2D;

/**
 * Evens out the noise of a map whose noise varies much, as after a correction for the primary beam. Only negative pixels measure it,
 * since emission cannot pass for those, so a map that stands on a background is never changed.
 */
final class UnevenNoise {

    /** The Gaussian σ over which the noise is averaged, in units of the square root of the beam's area. */
    private static final double REACH = 2.5;

    /** The noise is uneven if the ninth decile of its map is this many times the lower quartile. Chance gives about 1.4. */
    private static final double UNEVEN = 2;

    private static final double LEAST_NEGATIVE_SHARE = 0.15;
    private static final double QUIET_QUANTILE = 0.15;

    private UnevenNoise() {}

    /** The map, divided by its noise relative to that of its quiet part wherever that is above 1. Empty if the noise is even, or does not show. */
    static Optional<Map2D> evenedOut(Map2D map, double beamPixels) {
        double[] values = map.toArray();
        long negative = Arrays.stream(values).filter(value -> value < 0).count();
        if (negative
                <= LEAST_NEGATIVE_SHARE
                        * Arrays.stream(values)
                                .filter(value -> Math.abs(value) > 0)
                                .count()) {
            return Optional.empty();
        }
        double[] noise = localNoise(values, map.grid().width(), REACH * Math.sqrt(Math.max(4, beamPixels)));
        double[] sorted = IntStream.iterate(0, i -> i < values.length, i -> i + (values.length >> 16 | 1))
                .mapToDouble(i -> noise[i])
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        if (sorted.length == 0 || Order.quantile(sorted, 0.9) < UNEVEN * Order.quantile(sorted, 0.25)) {
            return Optional.empty();
        }
        double quiet = Order.quantile(sorted, QUIET_QUANTILE);
        Arrays.setAll(values, i -> noise[i] > quiet ? values[i] * quiet / noise[i] : values[i]);
        return Optional.of(Map2D.of(map.grid(), map.unit(), values));
    }

    /** The rms of the negative pixels nearby; NaN at a blank, and where emission leaves too few of them. */
    private static double[] localNoise(double[] values, int width, double sigma) {
        double[] squares = Arrays.stream(values)
                .map(value -> value < 0 ? value * value : 0)
                .toArray();
        double[] shares = Arrays.stream(values).map(value -> value < 0 ? 1 : 0).toArray();
        Blur.approximate(squares, width, sigma, sigma, false);
        Blur.approximate(shares, width, sigma, sigma, false);
        Arrays.setAll(
                squares,
                i -> Math.abs(values[i]) > 0 && shares[i] > 0.02 ? Math.sqrt(squares[i] / shares[i]) : Double.NaN);
        return squares;
    }
}
