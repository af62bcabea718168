package org.virial.line.fit;

import static org.virial.line.fit.BandModel.AMPLITUDE;
import static org.virial.line.fit.BandModel.DEPTH;
import static org.virial.line.fit.BandModel.LOG_WIDTH;
import static org.virial.line.fit.BandModel.RATIO;
import static org.virial.line.fit.BandModel.VELOCITY;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Turns the parameters of a solution into lines with their errors. */
record FitResult(LeastSquares problem, LeastSquares.Solution solution) {

    /** The power that the first band's residuals have beyond their noise, over that of the model. */
    static double unexplained(LeastSquares problem, double[] values) {
        BandModel first = problem.bands.get(0);
        BandSpectrum data = first.data;
        double squares = first.evaluate(values);
        // A mask keeps the noise's highest peaks, and its blanks add to the squares.
        double freedom = data.freedom(values.length) + (data.band.masked() ? 0.1 * data.band.channels() : 0);
        return Math.max(
                        0,
                        squares
                                - data.noise
                                        * data.noise
                                        * (freedom
                                                + 3
                                                        * Math.sqrt(2
                                                                * freedom
                                                                * data.band
                                                                        .noise()
                                                                        .excess())))
                / (data.power - squares);
    }

    /** A line as wide as the bound allows is a ripple of the baseline. It stays in the model, and is not a line of the result. */
    PixelFit of(List<FitBand> bands) {
        double[] values = solution.values();
        BandSpectrum first = problem.bands.get(0).data;
        DMatrixRMaj covariance =
                solution.converged() ? problem.covariance(values).orElse(null) : null;
        if (covariance == null) {
            return PixelFit.failed(bands, PixelFit.Outcome.NOT_CONVERGED, first.noise);
        }
        List<FittedLine> lines = IntStream.range(0, values.length / problem.perLine)
                .filter(line -> !problem.isWidest(values, line))
                .mapToObj(line -> lineOf(line * problem.perLine, covariance))
                .sorted(Comparator.comparingDouble(line -> -line.integral()))
                .toList();
        return lines.isEmpty()
                ? PixelFit.failed(bands, PixelFit.Outcome.TOO_BROAD, first.noise)
                : new PixelFit(
                        bands,
                        PixelFit.Outcome.FITTED,
                        lines,
                        problem.bands.stream()
                                .mapToDouble(band ->
                                        Math.max(0, band.evaluate(values)) / (band.data.noise * band.data.noise))
                                .sum(),
                        problem.bands.stream()
                                        .mapToInt(band -> band.data.freedom(0))
                                        .sum()
                                - values.length,
                        first.noise,
                        unexplained(problem, values),
                        first.cutLevel,
                        0);
    }

    private FittedLine lineOf(int start, DMatrixRMaj ofParameters) {
        double[] values = solution.values();
        int perLine = problem.perLine;
        BandModel first = problem.bands.get(0);
        double dispersion = Math.exp(values[start + LOG_WIDTH]);
        double amplitude = values[start + AMPLITUDE];
        double depth = perLine > DEPTH ? values[start + DEPTH] : 0;
        DoubleSummaryStatistics shape = first.band.pattern().sampled(dispersion, depth, dispersion / 2);
        double whole = shape.getSum() * dispersion / 2;
        // The derivatives of the line's quantities by its parameters.
        DMatrixRMaj slopes = new DMatrixRMaj(FittedLine.QUANTITIES, ofParameters.numRows);
        for (int i = 0; i < perLine; i++) {
            slopes.set(i, start + i, i == LOG_WIDTH ? dispersion : 1);
            slopes.set(
                    FittedLine.QUANTITIES - 1,
                    start + i,
                    first.integralBy(start + i) * whole / first.integralBy(start + AMPLITUDE));
        }
        return new FittedLine(
                amplitude,
                values[start + VELOCITY],
                dispersion,
                depth,
                perLine > RATIO && ofParameters.get(start + RATIO, start + RATIO) > 0
                        ? values[start + RATIO]
                        : Double.NaN,
                amplitude * whole,
                amplitude * shape.getMax(),
                CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(slopes, ofParameters, null), slopes, null).data);
    }
}
