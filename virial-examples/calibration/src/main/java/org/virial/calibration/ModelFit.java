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
     * @param gravity the part of that which is not the motion's
     */
    record Sample(String basis, double e, double n, double total, double gravity) {}

    private ModelFit() {}

    static Sample sampleOf(ClumpView view) {
        TrueRatio.Basis basis = TrueRatio.basesOf(view.result()).get(0);
        double total = -Math.log(view.overTruth(basis.alpha()));
        // The sound speed is 1, so the measured σ² is 1/(1 − n).
        double speeds =
                Math.log(view.truth().kineticEnergy() / (1.5 * view.truth().mass()) * (1 - basis.nonThermalShare()));
        return new Sample(basis.name(), basis.envelopeShare(), basis.nonThermalShare(), total, total - speeds);
    }

    static TruthModel of(List<Sample> samples) {
        // M/|W| is fitted by itself, so that a cloud with no turbulence gets that bias alone.
        double[] w = minimise(
                2,
                p -> samples.stream()
                        .mapToDouble(view -> Math.abs(view.gravity - view.e * (p[0] + p[1] * view.e)))
                        .sum());
        Function<double[], TruthModel> model = p -> new TruthModel(w[0], w[1], p[0], p[1], Math.abs(p[2]));
        return model.apply(minimise(3, p -> loss(model.apply(p), samples)));
    }

    /** The loss whose least value lies at those percentiles. */
    private static double loss(TruthModel model, List<Sample> samples) {
        double sum = 0;
        for (Sample view : samples) {
            for (int i = 0; i < QUANTILES.length; i++) {
                double miss = view.total - model.bias(view.e, view.n) - (i - 1) * model.scatter(view.e, view.n);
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
