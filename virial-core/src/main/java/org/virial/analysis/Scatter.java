package org.virial.analysis;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * The half-widths of a 68% interval, in the logarithm of its quantity.
 *
 * @param shared the part that all clouds have alike, and that so does not average down
 * @param own the part that each has by itself
 * @param below that of the stated errors, downward
 * @param above the same, upward
 */
record Scatter(double shared, double own, double below, double above) {
    /** The part of the scatter that the clumps of one simulated box share. */
    private static final double SHARED = 0.4;

    /**
     * @param calibrated the scatter among the simulated clumps
     * @param ofModel how far two calibrations that may apply lie from their mean
     * @param noise that of the cloud's own spectrum
     */
    static Scatter of(double calibrated, double ofModel, double noise) {
        return new Scatter(
                Math.hypot(SHARED * calibrated, ofModel),
                Math.hypot(Math.sqrt(1 - SHARED * SHARED) * calibrated, noise),
                0,
                0);
    }

    /** That of a sum of clouds with weights that add up to 1. Stated errors are left out. */
    static Scatter together(List<Scatter> clouds, double[] weights) {
        double shared = 0;
        double own = 0;
        for (int i = 0; i < weights.length; i++) {
            shared += weights[i] * clouds.get(i).shared;
            own = Math.hypot(own, weights[i] * clouds.get(i).own);
        }
        return new Scatter(shared, own, 0, 0);
    }

    /** With stated errors whose interval has these ends, as multiples of the measured value. */
    Scatter withErrors(double low, double high) {
        if (!(low > 0 && low <= 1 + 1e-9 && high >= 1 - 1e-9)) {
            throw new VirialException(
                    "The errors' interval runs from " + Text.number(low) + " to " + Text.number(high)
                            + " times the measured value. Give a lower end above 0 and up to 1, and an upper end of 1 or more.");
        }
        return new Scatter(shared, own, -Math.log(low), Math.log(high));
    }

    /** Without the stated errors. */
    double ofMethod() {
        return Math.hypot(shared, own);
    }

    double down() {
        return Math.hypot(ofMethod(), below);
    }

    double up() {
        return Math.hypot(ofMethod(), above);
    }

    /** Each value over their sum. */
    static <T> double[] sharesOf(List<T> items, ToDoubleFunction<T> value) {
        double sum = items.stream().mapToDouble(value).sum();
        return items.stream()
                .mapToDouble(item -> value.applyAsDouble(item) / sum)
                .toArray();
    }

    static double[] meanOf(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> (first[i] + second[i]) / 2)
                .toArray();
    }
}
