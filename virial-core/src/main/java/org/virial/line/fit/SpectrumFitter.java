package org.virial.line.fit;

import static org.virial.line.fit.BandModel.AMPLITUDE;
import static org.virial.line.fit.BandModel.LOG_WIDTH;
import static org.virial.line.fit.BandModel.VELOCITY;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.line.fit.LeastSquares.Solution;
import org.virial.line.fit.MatchedFilter.Match;
import org.virial.line.fit.PixelFit.Outcome;
import org.virial.numeric.LinearFit;
import org.virial.numeric.Sums;

/** The steps that fit one pixel: detect a line, fit it from several starts, and try a second one. It is immutable and safe across threads. */
public final class SpectrumFitter {
    /** A line is detected at this significance. */
    public static final double DETECTED = 5;

    /** The first estimate of the noise may be too high, so a line is fitted from this significance on. */
    private static final double WORTH_FITTING = 4.2;

    /** A second line must explain this share of the first one's power. That matters only where there is next to no noise. */
    private static final double LEAST_GAIN = 5e-4;

    /** A trial of two lines stops at a step that gains this share of what a second line must. */
    private static final double ROUGH = 0.004;

    /** If a line in emission leaves more of a trough than this, the trough is absorption. */
    private static final double MOST_OF_TROUGH = 0.25;

    /** The first band, and perhaps a second that shares its lines. */
    public final List<FitBand> bands;

    final int mostLines;
    final MatchedFilter filter;

    public SpectrumFitter(List<FitBand> bands, int mostLines) {
        this.bands = List.copyOf(bands);
        this.mostLines = mostLines;
        filter = new MatchedFilter(bands.get(0));
    }

    /** Fits one spectrum for each band, with NaN or zero for blanks. */
    public PixelFit fit(List<double[]> spectra) {
        BandSpectrum first = new BandSpectrum(bands.get(0), spectra.get(0));
        if (!first.hasData()) {
            return PixelFit.failed(bands, Outcome.NO_SPECTRUM, Double.NaN);
        }
        MatchedFilter.Matches matches = filter.search(first.values, first.valid);
        Match match = matches.expected();
        if (isAbsorbed(first, matches)) {
            return PixelFit.failed(bands, Outcome.ABSORBED, first.noise);
        }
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
        // A mask of windows has kept the highest peaks of the noise.
        if (significance(match, first) < DETECTED + (first.band.noise().mask() == BandNoise.Mask.WINDOWS ? 1 : 0)) {
            return undetected(matches, first);
        }
        Optional<Solution> two = fitTwo(problem, one.values());
        double[] best = two.orElse(one).values();
        problem.refineNoise(best);
        if (missesTheLine(problem, one, matches)) {
            return PixelFit.failed(bands, Outcome.BAND_MISSES_THE_LINE, first.noise);
        }
        Optional<PixelFit> anomalous = asAnomaly(problem, one.values(), best);
        if (anomalous.isPresent()) {
            return anomalous.get();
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

    /** A line at the band's end tilts the baseline, which leaves a trough beside it. That trough goes when the line is fitted. */
    private boolean isAbsorbed(BandSpectrum data, MatchedFilter.Matches matches) {
        Match match = matches.expected();
        if (matches.absorption()
                <= Math.max(
                        Math.max(match.signal(), matches.beyond().signal()),
                        (DETECTED + 1) / Math.sqrt(data.weight()))) {
            return false;
        }
        if (significance(match, data) < WORTH_FITTING) {
            return true;
        }
        LeastSquares problem = new LeastSquares(List.of(data));
        return leftBy(problem, fitOne(problem, match).values()).absorption() > MOST_OF_TROUGH * matches.absorption();
    }

    /** The best matches to what some lines leave of the first band. */
    private MatchedFilter.Matches leftBy(LeastSquares problem, double[] lines) {
        BandModel first = problem.bands.get(0);
        first.evaluate(lines);
        return filter.search(first.data.residuals(first.unpacked()), first.data.valid);
    }

    /** One line with other hyperfine strengths, if the information criterion prefers that to the best fit so far. */
    private Optional<PixelFit> asAnomaly(LeastSquares problem, double[] one, double[] best) {
        double toBeat = problem.misfit(best) + (best.length - one.length) * problem.penalty();
        // With no second line to beat, one of many groups would too often gain by chance.
        return Anomalies.of(
                        List.of(new Anomalies.Fit(problem, one)),
                        (best.length > one.length ? 1 : 2) * problem.penalty(),
                        problem.misfit(one) - toBeat)
                .flatMap(anomaly -> {
                    LeastSquares other = problem.with(anomaly.pattern());
                    Solution solution = other.minimise(one);
                    LeastSquares last = other.settled(solution.values(), false);
                    return solution.misfit() + anomaly.groups() * problem.penalty() < toBeat
                            ? Optional.of(resultOf(last, last.minimise(solution.values())))
                            : Optional.empty();
                });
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

    /**
     * One line in a sum of spectra, from a start that is known to be near it.
     *
     * @param starts that line, and perhaps another that the sum may hold with either sign
     * @return the fit of the first alone, with the spectrum from which the other was taken out
     */
    public static Map.Entry<PixelFit, double[]> fitNear(FitBand ofPixels, double[] spectrum, List<FittedLine> starts) {
        FitBand band = ofPixels.with(ofPixels.noise().ofSum());
        BandSpectrum data = new BandSpectrum(band, spectrum);
        LeastSquares problem = new LeastSquares(List.of(data), band, starts.size() > 1 ? Double.NEGATIVE_INFINITY : 0);
        double[] values = FittedLine.parametersOf(starts, problem.perLine);
        List<double[]> shapes = starts.stream()
                .map(start -> data.baseline.removeFrom(BandModel.of(band, List.of(start), false)))
                .toList();
        LinearFit heights = new LinearFit(
                data.values,
                IntStream.range(0, spectrum.length)
                        .filter(channel -> data.valid[channel] > 0)
                        .toArray(),
                shapes.stream()
                        .<IntToDoubleFunction>map(shape -> channel -> shape[channel])
                        .toList());
        IntStream.range(0, starts.size())
                .forEach(line -> values[line * problem.perLine + AMPLITUDE] *= heights.coefficient(line));
        if (!data.hasData() || !(values[AMPLITUDE] > 0)) {
            return Map.entry(PixelFit.failed(List.of(band), Outcome.NOT_DETECTED, data.noise), spectrum);
        }
        Solution solution = problem.minimise(values);
        problem.refineNoise(solution.values());
        if (starts.size() == 1) {
            return Map.entry(new FitResult(problem, solution).of(List.of(band)), spectrum);
        }
        problem.misfit(Arrays.copyOfRange(solution.values(), problem.perLine, values.length));
        double[] other = problem.bands.get(0).unpacked();
        Sums.scale(other, -1);
        return fitNear(band, Sums.plus(spectrum, other), starts.subList(0, 1));
    }

    private static double significance(Match match, BandSpectrum data) {
        return match.signal() * Math.sqrt(data.weight());
    }

    private PixelFit undetected(MatchedFilter.Matches matches, BandSpectrum data) {
        return PixelFit.failed(
                bands,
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
        double left = FitResult.unexplained(problem, one.values());
        if (left <= PixelFit.MOST_UNEXPLAINED) {
            return false;
        }
        double[] beyond = fitOne(problem, matches.beyond()).values();
        return !problem.bands.get(0).data.band.expects(beyond[VELOCITY])
                && FitResult.unexplained(problem, beyond) < left / 4;
    }

    /** The fit of two lines, if the Bayesian information criterion prefers it. Where only one is wanted, a plain second one still tells the baseline and the noise. */
    private Optional<Solution> fitTwo(LeastSquares problem, double[] one) {
        BandModel first = problem.bands.get(0);
        Match left = leftBy(problem, one).expected();
        if (mostLines == 1 && significance(left, first.data) < DETECTED) {
            return Optional.empty();
        }
        double penalty = problem.perLine * problem.penalty();
        // Where there is no second line, a trial would crawl on for many steps that gain next to nothing.
        Solution trial = Stream.of(
                        joined(one, startAt(left, 1, problem.perLine)),
                        joined(changed(one, 0.7, -0.8, 0.6), changed(one, 0.7, 0.8, 0.6)),
                        joined(changed(one, 0.6, 0, 0.5), changed(one, 0.5, 0, 1.6)))
                .map(start -> problem.minimise(start, ROUGH * penalty))
                .min(Comparator.comparingDouble(Solution::misfit))
                .orElseThrow();
        Solution two = problem.misfit(one) - trial.misfit() > penalty / 2 ? problem.minimise(trial.values()) : trial;
        problem.refineNoise(two.values());
        double gain = problem.misfit(one) - problem.misfit(two.values());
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

    /** The second band stays in the result where its spectrum is blank. */
    private PixelFit resultOf(LeastSquares problem, Solution solution) {
        return new FitResult(problem, solution)
                .of(Stream.concat(
                                Stream.of(problem.bands.get(0).band),
                                bands.stream().skip(1))
                        .toList());
    }
}
