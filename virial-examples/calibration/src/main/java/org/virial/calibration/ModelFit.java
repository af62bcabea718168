package org.virial.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.TruthModel;

/** Fits a {@link TruthModel} to the views that share a basis. */
final class ModelFit {
    /** The 16th, 50th and 84th percentiles, which lie one scatter apart. */
    private static final double[] QUANTILES = {0.1587, 0.5, 0.8413};

    static final int FEWEST_VIEWS = 30;

    /**
     * One view.
     *
     * @param total ln(α_true/α)
     *
     */
    record Sample(String basis, double e, double n, double total) {}

    private ModelFit() {}

    static Sample sampleOf(ClumpView view) {
        TrueRatio.Basis basis = TrueRatio.basesOf(view.result()).get(0);
        return new Sample(
                basis.name(), basis.envelopeShare(), basis.nonThermalShare(), -Math.log(view.overTruth(basis.alpha())));
    }

    static TruthModel of(List<Sample> samples) {
        // Few simulated clumps are thermal, and a smooth thermal cloud has no bias. With w no more than s, its interval
        // holds the measured ratio.
        Function<double[], TruthModel> model =
                p -> new TruthModel(Math.min(p[0], Math.abs(p[2])), p[1], Math.abs(p[2]));
        return model.apply(minimise(3, p -> loss(missesOf(model.apply(p), samples), 1, 1)));
    }

    /** A logarithm of truth over measurement, with the mean and the scatter that a model expects of ln(α_true/α). */
    record Miss(double value, double bias, double scatter) {}

    static List<Miss> missesOf(TruthModel model, List<Sample> samples) {
        return samples.stream()
                .map(view -> new Miss(view.total, model.bias(view.e, view.n), model.scatter(view.e, view.n)))
                .toList();
    }

    /** The multiples of a model's mean and scatter that fit some values best. */
    record Multiples(double bias, double scatter) {
        static Multiples of(List<Miss> misses) {
            double[] best = minimise(2, p -> loss(misses, p[0], Math.abs(p[1])));
            return new Multiples(best[0], Math.abs(best[1]));
        }
    }

    /** The loss whose least value lies at those percentiles. */
    static double loss(List<Miss> misses, double biasFactor, double scatterFactor) {
        double sum = 0;
        for (Miss view : misses) {
            for (int i = 0; i < QUANTILES.length; i++) {
                double miss = view.value - biasFactor * view.bias - (i - 1) * scatterFactor * view.scatter;
                sum += miss * (miss > 0 ? QUANTILES[i] : QUANTILES[i] - 1);
            }
        }
        return sum;
    }

    /** A pattern search over all neighbours on a lattice, which ends in steps of 0.01. */
    private static double[] minimise(int size, ToDoubleFunction<double[]> loss) {
        double[] best = new double[size];
        double least = loss.applyAsDouble(best);
        for (int hundredths = 64; hundredths > 0; ) {
            double[] from = best;
            double step = hundredths / 100.0;
            for (int way = 0; way < Math.pow(3, size); way++) {
                int digits = way;
                double[] next = IntStream.range(0, size)
                        .mapToDouble(i -> from[i] + step * (digits / (int) Math.pow(3, i) % 3 - 1))
                        .toArray();
                double value = loss.applyAsDouble(next);
                if (value < least * (1 - 1e-9)) {
                    least = value;
                    best = next;
                }
            }
            hundredths /= Arrays.equals(best, from) ? 2 : 1;
        }
        return Arrays.stream(best).map(value -> Math.round(100 * value) / 100.0).toArray();
    }
}
