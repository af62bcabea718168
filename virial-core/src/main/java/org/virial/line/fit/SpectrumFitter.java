package org.virial.line.fit;

import static org.virial.line.fit.BandModel.AMPLITUDE;
import static org.virial.line.fit.BandModel.DEPTH;
import static org.virial.line.fit.BandModel.LOG_WIDTH;
import static org.virial.line.fit.BandModel.RATIO;
import static org.virial.line.fit.BandModel.VELOCITY;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.virial.line.fit.LeastSquares.Solution;
import org.virial.line.fit.MatchedFilter.Match;
import org.virial.line.fit.PixelFit.Outcome;
import org.virial.numeric.Sums;

/** The steps that fit one pixel: detect a line, fit it from several starts, and try a second one. It is immutable and safe across threads. */
public final class SpectrumFitter {
    /** A line is detected at this significance. */
    public static final double DETECTED = 5;

    /** The first estimate of the noise may be too high, so a line is fitted from this significance on. */
    private static final double WORTH_FITTING = 4.2;

    /** A second line must explain this share of the first one's power. That matters only where there is next to no noise. */
    private static final double LEAST_GAIN = 5e-4;

    /** The first band, and perhaps a second that shares its lines. */
    public final List<FitBand> bands;

    private final int mostLines;
    private final MatchedFilter filter;

    public SpectrumFitter(List<FitBand> bands, int mostLines) {
        this.bands = List.copyOf(bands);
        this.mostLines = mostLines;
        filter = new MatchedFilter(bands.get(0));
    }

    /** Fits one spectrum for each band, with NaN or zero for blanks. */
    public PixelFit fit(List<double[]> spectra) {
        BandSpectrum first = new BandSpectrum(bands.get(0), spectra.get(0));
        if (!first.hasData()) {
            return PixelFit.failed(Outcome.NO_SPECTRUM, Double.NaN);
        }
        MatchedFilter.Matches matches = filter.search(first.values, first.valid);
        Match match = matches.expected();
        if (significance(match, first) < WORTH_FITTING) {
            return undetected(matches, first);
        }
        LeastSquares problem = new LeastSquares(Stream.concat(
                        Stream.of(first),
                        IntStream.range(1, bands.size())
                                .mapToObj(i -> new BandSpectrum(bands.get(i), spectra.get(i)))
                                .filter(BandSpectrum::hasData))
                .toList());
        Solution one = fitOne(problem, match);
        problem.refineNoise(one.values());
        if (significance(match, first) < DETECTED) {
            return undetected(matches, first);
        }
        Optional<Solution> two = fitTwo(problem, one.values());
        double[] best = two.orElse(one).values();
        problem.refineNoise(best);
        if (missesTheLine(problem, one, matches)) {
            return PixelFit.failed(Outcome.BAND_MISSES_THE_LINE, first.noise);
        }
        boolean leavesOneOut = two.isPresent() && mostLines == 1;
        LeastSquares last = problem.settled(best, leavesOneOut);
        return resultOf(
                last,
                leavesOneOut
                        ? best(
                                last,
                                Stream.of(
                                        one.values(),
                                        startAt(match, 1, last.perLine),
                                        startAt(match, 3, last.perLine),
                                        spanning(best)))
                        : last.minimise(best));
    }

    /** One line that spans two. */
    private static double[] spanning(double[] two) {
        int perLine = two.length / 2;
        double[] mean = IntStream.range(0, perLine)
                .mapToDouble(i -> (two[i] + two[perLine + i]) / 2)
                .toArray();
        mean[LOG_WIDTH] = Math.log(Math.hypot(Math.exp(mean[LOG_WIDTH]), two[VELOCITY] - mean[VELOCITY]));
        return mean;
    }

    /** One line in the first band, from a start that is known to be near it. */
    public PixelFit fitNear(double[] spectrum, FittedLine start) {
        BandSpectrum data =
                new BandSpectrum(bands.get(0).withNoise(bands.get(0).correlation(), false, true, 0), spectrum);
        if (!data.hasData()) {
            return PixelFit.failed(Outcome.NO_SPECTRUM, Double.NaN);
        }
        LeastSquares problem = new LeastSquares(List.of(data));
        double[] values = Arrays.copyOf(
                new double[] {1, start.velocity(), Math.log(start.dispersion()), start.depth()}, problem.perLine);
        problem.misfit(values);
        double[] shape = problem.bands.get(0).unpacked();
        values[AMPLITUDE] =
                Sums.dot(shape, 0, data.values, 0, shape.length) / Sums.dot(shape, 0, shape, 0, shape.length);
        if (!(values[AMPLITUDE] > 0)) {
            return PixelFit.failed(Outcome.NOT_DETECTED, data.noise);
        }
        Solution solution = problem.minimise(values);
        problem.refineNoise(solution.values());
        return resultOf(problem, solution);
    }

    private static double significance(Match match, BandSpectrum data) {
        return match.signal() * Math.sqrt(data.weight());
    }

    private PixelFit undetected(MatchedFilter.Matches matches, BandSpectrum data) {
        return PixelFit.failed(
                bands.get(0).pattern().size() > 1 && significance(matches.beyond(), data) > DETECTED + 1
                        ? Outcome.BAND_MISSES_THE_LINE
                        : Outcome.NOT_DETECTED,
                data.noise);
    }

    private static double[] startAt(Match match, double widening, int perLine) {
        return Arrays.copyOf(
                new double[] {
                    HyperfinePattern.REFERENCE_SHARE * match.height(),
                    match.velocity(),
                    Math.log(widening * match.dispersion()),
                    1,
                    0.1
                },
                perLine);
    }

    private static Solution best(LeastSquares problem, Stream<double[]> starts) {
        return starts.map(problem::minimise)
                .min(Comparator.comparingDouble(Solution::misfit))
                .orElseThrow();
    }

    private static Solution fitOne(LeastSquares problem, Match match) {
        return best(problem, Stream.of(1.0, 3.0, 1 / 3.0).map(widening -> startAt(match, widening, problem.perLine)));
    }

    /** Whether the spectrum is fitted poorly by a line in the band, and well by the satellites of one beyond it. */
    private static boolean missesTheLine(LeastSquares problem, Solution one, MatchedFilter.Matches matches) {
        if (matches.beyond().signal() <= matches.expected().signal()) {
            return false;
        }
        double left = unexplained(problem, one.values());
        if (left <= PixelFit.MOST_UNEXPLAINED) {
            return false;
        }
        double[] beyond = fitOne(problem, matches.beyond()).values();
        return !problem.bands.get(0).data.band.expects(beyond[VELOCITY]) && unexplained(problem, beyond) < left / 4;
    }

    /** The fit of two lines, if the Bayesian information criterion prefers it. Where only one is wanted, a plain second one still tells the baseline and the noise. */
    private Optional<Solution> fitTwo(LeastSquares problem, double[] one) {
        BandModel first = problem.bands.get(0);
        first.evaluate(one);
        Match left = filter.search(first.data.residuals(first.unpacked()), first.data.valid)
                .expected();
        if (mostLines == 1 && significance(left, first.data) < DETECTED) {
            return Optional.empty();
        }
        Solution two = best(
                problem,
                Stream.of(
                        joined(one, startAt(left, 1, problem.perLine)),
                        joined(changed(one, 0.7, -0.8, 0.6), changed(one, 0.7, 0.8, 0.6)),
                        joined(changed(one, 0.6, 0, 0.5), changed(one, 0.5, 0, 1.6))));
        problem.refineNoise(two.values());
        double gain = problem.misfit(one) - problem.misfit(two.values());
        double penalty = problem.perLine
                * Math.log(
                        problem.bands.stream().mapToInt(band -> band.data.count).sum());
        return Optional.of(two)
                .filter(any -> gain > Math.max(penalty, LEAST_GAIN * first.data.power * first.data.weight()))
                .filter(any -> resultOf(problem, two).outcome() == Outcome.FITTED);
    }

    private static double[] changed(double[] line, double height, double shift, double widening) {
        double[] values = line.clone();
        values[AMPLITUDE] *= height;
        values[VELOCITY] += shift * Math.exp(line[LOG_WIDTH]);
        values[LOG_WIDTH] += Math.log(widening);
        return values;
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    private static double unexplained(LeastSquares problem, double[] values) {
        BandModel first = problem.bands.get(0);
        BandSpectrum data = first.data;
        double squares = first.evaluate(values);
        double freedom = data.freedom(values.length);
        return Math.max(
                        0,
                        squares - data.noise * data.noise * (freedom + 3 * Math.sqrt(2 * freedom * data.band.excess())))
                / (data.power - squares);
    }

    /** A line as wide as the bound allows is a ripple of the baseline. It stays in the model, and is not a line of the result. */
    private static PixelFit resultOf(LeastSquares problem, Solution solution) {
        double[] values = solution.values();
        BandSpectrum first = problem.bands.get(0).data;
        DMatrixRMaj covariance =
                solution.converged() ? problem.covariance(values).orElse(null) : null;
        if (covariance == null) {
            return PixelFit.failed(Outcome.NOT_CONVERGED, first.noise);
        }
        List<FittedLine> lines = IntStream.range(0, values.length / problem.perLine)
                .filter(line -> !problem.isWidest(values, line))
                .mapToObj(line -> lineOf(problem, values, line, covariance))
                .sorted(Comparator.comparingDouble(line -> -line.integral()))
                .toList();
        return lines.isEmpty()
                ? PixelFit.failed(Outcome.TOO_BROAD, first.noise)
                : new PixelFit(
                        Outcome.FITTED,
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

    private static FittedLine lineOf(LeastSquares problem, double[] values, int line, DMatrixRMaj ofParameters) {
        int perLine = problem.perLine;
        int start = line * perLine;
        BandModel first = problem.bands.get(0);
        double dispersion = Math.exp(values[start + LOG_WIDTH]);
        double amplitude = values[start + AMPLITUDE];
        double depth = perLine > DEPTH ? values[start + DEPTH] : 0;
        DoubleSummaryStatistics shape =
                Arrays.stream(first.shapeOf(line, depth)).summaryStatistics();
        double whole = shape.getSum() + sumBeyond(first.data.band, values[start + VELOCITY], dispersion, depth);
        // The derivatives of the line's quantities by its parameters.
        double[][] slopes = new double[FittedLine.QUANTITIES][perLine];
        for (int i = 0; i < perLine; i++) {
            slopes[i][i] = i == LOG_WIDTH ? dispersion : 1;
            slopes[FittedLine.QUANTITIES - 1][i] = first.integralBy(start + i) * whole / shape.getSum();
        }
        double[] covariance = new double[FittedLine.QUANTITIES * FittedLine.QUANTITIES];
        for (int cell = 0; cell < covariance.length; cell++) {
            for (int a = 0; a < perLine; a++) {
                for (int b = 0; b < perLine; b++) {
                    covariance[cell] += slopes[cell / FittedLine.QUANTITIES][a]
                            * slopes[cell % FittedLine.QUANTITIES][b]
                            * ofParameters.get(start + a, start + b);
                }
            }
        }

        return new FittedLine(
                amplitude,
                values[start + VELOCITY],
                dispersion,
                depth,
                perLine > RATIO && ofParameters.get(start + RATIO, start + RATIO) > 0
                        ? values[start + RATIO]
                        : Double.NaN,
                amplitude * whole * first.data.band.width(),
                amplitude * shape.getMax(),
                covariance);
    }

    /** The sum of a line's shape over the channels that would follow beyond the ends of the band. */
    private static double sumBeyond(FitBand band, double velocity, double dispersion, double depth) {
        HyperfinePattern pattern = band.pattern();
        DoubleSummaryStatistics centres = IntStream.range(0, pattern.size())
                .mapToDouble(component -> band.channelAt(pattern.velocityOf(component, velocity)))
                .summaryStatistics();
        double reach = 5 * dispersion / band.width();
        return IntStream.concat(
                        IntStream.range((int) (centres.getMin() - reach), 0),
                        IntStream.rangeClosed(band.channels(), (int) (centres.getMax() + reach)))
                .mapToDouble(channel -> HyperfinePattern.brightness(
                        pattern.profileAt(band.velocityAt(channel), velocity, dispersion), depth))
                .sum();
    }

    /** The model of some lines in one band, with the baseline that it leaves in a spectrum. It is NaN at that spectrum's blanks. */
    public double[] modelOf(List<FittedLine> lines, int band, double[] spectrum) {
        FitBand own = bands.get(band);
        double[] model = linesAlone(lines, band);
        BandSpectrum data = new BandSpectrum(own, spectrum);
        data.refineNoise(model, 0);
        return Sums.plus(model, data.settled(model, false).baselineUnder(model));
    }

    /** The same with no baseline. */
    public double[] linesAlone(List<FittedLine> lines, int band) {
        FitBand own = bands.get(band);
        double[] model = new double[own.channels()];
        lines.forEach(line -> Arrays.setAll(
                model,
                channel -> model[channel] + line.brightnessAt(own.velocityAt(channel), own.pattern(), band > 0)));
        return model;
    }
}
