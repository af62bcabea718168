package org.virial.line.fit;

import static org.virial.line.fit.BandModel.AMPLITUDE;
import static org.virial.line.fit.BandModel.DEPTH;
import static org.virial.line.fit.BandModel.LOG_WIDTH;
import static org.virial.line.fit.BandModel.VELOCITY;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Fits lines to the spectra of one pixel by the method of Levenberg and Marquardt, within bounds. */
final class LeastSquares {
    /** A bound at zero would let noise raise the optical depth of a thin line and never lower it, which makes the line's width 3 to 4% too small at a peak of five times the noise. */
    private static final double LEAST_DEPTH = -3;

    private static final double MOST_DEPTH = 100;

    private static final int MOST_STEPS = 200;
    private static final double SETTLED = 1e-3;
    private static final double MOST_DAMPING = 1e8;

    /** The longest step in the velocity, in dispersions, and in ln σ. */
    private static final double LONGEST_SHIFT = 2;

    private static final double LONGEST_WIDENING = 0.7;

    /** @param misfit χ²/F */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Solution(double[] values, double misfit, boolean converged) {}

    final List<BandModel> bands;
    final int perLine;

    private final double[] lowest;
    private final double[] highest;
    private final LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(10);

    LeastSquares(List<BandSpectrum> spectra) {
        this(spectra, spectra.get(0).band, 0);
    }

    /** @param least the lowest amplitude of a line */
    LeastSquares(List<BandSpectrum> spectra, FitBand first, double least) {
        perLine = spectra.size() > 1 ? 5 : first.pattern().size() > 1 ? 4 : 3;
        bands = IntStream.range(0, spectra.size())
                .mapToObj(i -> new BandModel(spectra.get(i), i > 0 ? spectra.get(i).band : first, perLine, i > 0))
                .toList();
        // The ratio may be a little negative, so that its mean over faint spectra is not biased.
        lowest = new double[] {least, Double.NEGATIVE_INFINITY, Math.log(first.narrowest()), LEAST_DEPTH, -0.1};
        highest = new double[] {
            Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Math.log(first.widest()), MOST_DEPTH, 2
        };
    }

    /** This problem with other hyperfine strengths in the first band. */
    LeastSquares with(HyperfinePattern pattern) {
        return new LeastSquares(
                bands.stream().map(band -> band.data).toList(),
                bands.get(0).band.with(pattern),
                lowest[AMPLITUDE]);
    }

    /** What the Bayesian information criterion charges for a parameter. What a mask keeps of the noise looks like lines, so there it is twice as much. */
    double penalty() {
        FitBand first = bands.get(0).band;
        return first.masked()
                ? 2 * Math.log(first.channels())
                : Math.log(bands.stream().mapToInt(band -> band.data.count).sum());
    }

    /** χ²/F over all bands. */
    double misfit(double[] values) {
        double sum = 0;
        for (BandModel band : bands) {
            sum += band.data.weight() * band.evaluate(values);
        }
        return sum;
    }

    /** Takes each band's noise from the residuals of a fit. */
    void refineNoise(double[] values) {
        misfit(values);
        bands.forEach(band -> band.data.refineNoise(band.unpacked(), values.length / bands.size()));
    }

    /** This problem with the baselines that some lines call for: see {@link BandSpectrum#settled}. */
    LeastSquares settled(double[] values, boolean holds) {
        misfit(values);
        return new LeastSquares(
                bands.stream()
                        .map(band -> band.data.settled(band.unpacked(), holds))
                        .toList(),
                bands.get(0).band,
                lowest[AMPLITUDE]);
    }

    boolean isWidest(double[] values, int line) {
        return values[line * perLine + LOG_WIDTH] >= highest[LOG_WIDTH];
    }

    private double[] bounded(double[] values) {
        Arrays.setAll(values, i -> Math.max(lowest[i % perLine], Math.min(highest[i % perLine], values[i])));
        return values;
    }

    Solution minimise(double[] start) {
        return minimise(start, SETTLED);
    }

    /** @param settled the change of the misfit at which to stop */
    Solution minimise(double[] start, double settled) {
        double[] values = bounded(start.clone());
        double misfit = misfit(values);
        double damping = 1e-2;
        DMatrixRMaj normal = new DMatrixRMaj(values.length, values.length);
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] gradient = linearise(normal, false);
            double[] scales = scalesOf(normal, values, gradient);
            double before = misfit;
            double[] next = values;
            while (!(misfit < before)) {
                if (damping > MOST_DAMPING) {
                    return new Solution(values, before, true);
                }
                next = moved(values, solve(normal, gradient, scales, damping));
                misfit = misfit(next);
                // At the minimum, rounding alone decides whether a step gains.
                if (Math.abs(before - misfit) < settled + 1e-7 * before && damping < 1) {
                    return new Solution(misfit < before ? next : values, Math.min(before, misfit), true);
                }
                damping *= misfit < before ? 0.2 : 8;
            }
            values = next;
        }
        return new Solution(values, misfit, false);
    }

    private double[] linearise(DMatrixRMaj normal, boolean correlated) {
        normal.zero();
        double[] gradient = new double[normal.numRows];
        bands.forEach(band -> band.addNormalEquations(normal, gradient, correlated));
        return gradient;
    }

    /** What gives the equations a unit diagonal. It is zero for a parameter that pushes on its bound, or that the data do not show. */
    private double[] scalesOf(DMatrixRMaj normal, double[] values, double[] gradient) {
        double[] scales = new double[values.length];
        Arrays.setAll(
                scales,
                i -> (values[i] <= lowest[i % perLine] && gradient[i] < 0)
                                || (values[i] >= highest[i % perLine] && gradient[i] > 0)
                                || !(normal.get(i, i) > 0)
                        ? 0
                        : 1 / Math.sqrt(normal.get(i, i)));
        return scales;
    }

    private boolean factor(DMatrixRMaj normal, double[] scales, double damping) {
        DMatrixRMaj scaled = new DMatrixRMaj(scales.length, scales.length);
        for (int a = 0; a < scales.length; a++) {
            for (int b = 0; b < scales.length; b++) {
                scaled.set(a, b, a == b ? 1 + damping : scales[a] * scales[b] * normal.get(a, b));
            }
        }
        return solver.setA(scaled);
    }

    /** The step is not finite if the equations are singular, which the caller takes as a step that gains nothing. */
    private double[] solve(DMatrixRMaj normal, double[] gradient, double[] scales, double damping) {
        DMatrixRMaj step = new DMatrixRMaj(scales.length, 1);
        Arrays.setAll(step.data, i -> scales[i] * gradient[i]);
        if (factor(normal, scales, damping)) {
            solver.solve(step.copy(), step);
        } else {
            step.fill(Double.NaN);
        }
        Arrays.setAll(step.data, i -> scales[i] * step.data[i]);
        return step.data;
    }

    private double[] moved(double[] values, double[] step) {
        double excess = 1;
        for (int start = 0; start < values.length; start += perLine) {
            excess = Math.max(
                    excess, Math.abs(step[start + VELOCITY]) / (LONGEST_SHIFT * Math.exp(values[start + LOG_WIDTH])));
            excess = Math.max(excess, Math.abs(step[start + LOG_WIDTH]) / LONGEST_WIDENING);
        }
        double[] next = new double[values.length];
        for (int i = 0; i < next.length; i++) {
            next[i] = values[i] + step[i] / excess;
        }
        return bounded(next);
    }

    /** The covariance of the parameters. Where the data cannot tell the optical depth from the rest, that is held. Empty if they fix still less. */
    Optional<DMatrixRMaj> covariance(double[] values) {
        misfit(values);
        int size = values.length;
        DMatrixRMaj normal = new DMatrixRMaj(size, size);
        linearise(normal, false);
        double[] scales = scalesOf(normal, values, new double[size]);
        if (!factor(normal, scales, 0)) {
            Arrays.setAll(scales, i -> i % perLine == DEPTH ? 0 : scales[i]);
        }
        if (!factor(normal, scales, 0)
                || IntStream.range(0, size)
                        .anyMatch(i -> i % perLine <= LOG_WIDTH
                                && (scales[i] == 0 || (i % perLine == AMPLITUDE && values[i] == 0)))) {
            return Optional.empty();
        }
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        solver.invert(inverse);
        CommonOps_DDRM.multRows(scales, inverse);
        CommonOps_DDRM.multCols(inverse, scales);
        if (bands.stream().allMatch(band -> band.band.noise().correlation().length == 0)) {
            return Optional.of(inverse);
        }
        linearise(normal, true);
        DMatrixRMaj correlated = CommonOps_DDRM.mult(CommonOps_DDRM.mult(inverse, normal, null), inverse, null);
        // A correlation that was measured with errors need not give a variance above zero.
        return Optional.of(IntStream.range(0, size).allMatch(i -> correlated.get(i, i) >= 0) ? correlated : inverse);
    }
}
