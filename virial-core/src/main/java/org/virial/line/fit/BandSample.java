package org.virial.line.fit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.virial.numeric.Channels;
import org.virial.numeric.LinearFit;
import org.virial.numeric.Order;
import org.virial.numeric.Sums;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.SampledCube;
import org.virial.support.Parallel;

/** What fits leave of a sample of spectra: the shape of their baselines, and how far neighbouring channels share their noise. Either would otherwise pass for lines. */
public final class BandSample {

    private static final int MOST_SPECTRA = 48;
    private static final int LONGEST = 12;
    private static final int MOST_RIPPLES = 3;

    /** In channels. */
    private static final int SHORTEST_PERIOD = 8;

    /** A correlation counts from so many of its standard errors on. */
    private static final double SIGNIFICANT = 3;

    /** Less noise than this share of the peak is the rounding of a model. */
    private static final double LEAST_NOISE = 1e-4;

    /** A shared offset counts from this many of its errors in one spectrum on, if enough spectra show it. */
    private static final double LEAST_OFFSET = 1.5;

    private static final int FEWEST_FOR_OFFSET = 8;

    /** What a curve of the baseline must gain in each spectrum's χ²/F. */
    private static final double WORTH_A_CURVE = 3;

    /**
     * @param lines the fitted ones, with no baseline
     * @param residuals over their rms, with NaN at blanks and in lines that were not fitted
     * @param baseline over that rms
     * @param score the information criterion
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Left(double[] lines, double[] residuals, double[] baseline, double rms, double score) {
        boolean isFree(int channel) {
            return !Double.isNaN(residuals[channel]) && lines[channel] <= 0.3 * rms;
        }
    }

    private final FitBand band;
    private final List<double[]> spectra;
    private final double excess;
    private final List<Left> left;

    private BandSample(FitBand band, List<double[]> spectra, double excess) {
        this.band = band;
        this.spectra = spectra;
        this.excess = excess;
        SpectrumFitter fitter = new SpectrumFitter(List.of(band), 2);
        left = Parallel.map(
                spectra.size(),
                Parallel.availableThreads(),
                i -> leftOf(fitter.fit(List.of(spectra.get(i))), spectra.get(i), excess));
    }

    /** A band with the noise of some of its spectra. {@code withBaselines} asks for a baseline in every spectrum, whatever they show. */
    public static FitBand measure(
            FitBand band, List<double[]> sample, ChannelSmoothing smoothing, boolean withBaselines) {
        List<double[]> observed = sample.stream()
                .filter(spectrum -> Arrays.stream(spectrum).anyMatch(value -> Math.abs(value) > 0))
                .toList();
        if (observed.isEmpty()) {
            return band;
        }
        if (SampledCube.isMasked(observed)) {
            double noise = Math.sqrt(observed.stream()
                    .flatMapToDouble(Arrays::stream)
                    .filter(value -> value < 0)
                    .map(value -> value * value)
                    .average()
                    .orElse(0));
            return band.with(new BandNoise(
                    new double[0],
                    0,
                    noise > 0 ? BandNoise.Mask.WINDOWS : BandNoise.Mask.CLIPPED,
                    noise,
                    false,
                    0,
                    List.of()));
        }
        int count = Math.min(MOST_SPECTRA, observed.size());
        List<double[]> spectra = IntStream.range(0, count)
                .mapToObj(i -> observed.get(i * observed.size() / count))
                .toList();
        double excess = smoothing.excessOver(band.channels());
        BandSample best = new BandSample(band, spectra, excess).withRipples();
        // What the fits leave of another transition's line would pass for waves.
        BrightSpectra bright = new BrightSpectra();
        spectra.forEach(spectrum -> bright.add(List.of(spectrum)));
        List<Channels> others = best.band.noise().ripples().isEmpty()
                ? List.of()
                : bright.withoutOtherLines(List.of(best.band)).get(0).skipped();
        best = others.isEmpty() ? best : new BandSample(band.skipping(others), spectra, excess).withRipples();
        return band.with(best.noise(smoothing, withBaselines));
    }

    private BandSample withRipples() {
        BandSample next = band.noise().ripples().size() < MOST_RIPPLES ? withAnotherRipple() : this;
        return next.equals(this) ? this : next.withRipples();
    }

    private static Left leftOf(PixelFit fit, double[] spectrum, double excess) {
        double[] lines = fit.linesIn(0);
        // A line that was not fitted must not bend the baseline.
        double[] first = fit.modelOf(0, spectrum);
        double[] rest = IntStream.range(0, first.length)
                .mapToDouble(i -> spectrum[i] - first[i])
                .toArray();
        double[] above = ChannelSmoothing.withoutLines(rest);
        Sums.scale(rest, -1);
        double[] quiet = Sums.plus(above, ChannelSmoothing.withoutLines(rest));
        double[] model = fit.modelOf(
                0,
                IntStream.range(0, first.length)
                        .mapToDouble(i -> Double.isNaN(quiet[i]) ? Double.NaN : spectrum[i])
                        .toArray());
        double[] residuals = IntStream.range(0, model.length)
                .mapToDouble(i -> spectrum[i] - model[i])
                .toArray();
        DoubleSummaryStatistics squares = Arrays.stream(residuals)
                .filter(Double::isFinite)
                .map(value -> value * value)
                .summaryStatistics();
        double least = LEAST_NOISE * Arrays.stream(lines).max().orElseThrow();
        double scatter = Order.scatter(
                IntStream.range(0, model.length)
                        .mapToDouble(i -> lines[i] > 0.3 * fit.noise() ? Double.NaN : residuals[i])
                        .toArray(),
                0);
        double rms = scatter > least ? scatter : Double.NaN;
        double score = model.length * Math.log(squares.getAverage() + least * least) / excess
                + 4 * fit.lines().size() * Math.log(model.length)
                + WORTH_A_CURVE * fit.bands().get(0).curves().size();
        Sums.scale(residuals, 1 / rms);
        return new Left(
                lines,
                residuals,
                IntStream.range(0, model.length)
                        .mapToDouble(i -> (model[i] - lines[i]) / rms)
                        .filter(Double::isFinite)
                        .toArray(),
                rms,
                Double.isFinite(score) ? score : 0);
    }

    private double score() {
        return left.stream().mapToDouble(Left::score).sum();
    }

    /** With a parabola or a standing wave more, if one helps. Each spectrum fits its height and phase for itself. */
    private BandSample withAnotherRipple() {
        OptionalDouble inResiduals = strongestRate(
                left.stream().filter(each -> each.rms > 0).map(Left::residuals).toList());
        if (inResiduals.isEmpty()) {
            return this;
        }
        // Broad lines may have been fitted to a wave's crests, so it is also looked for with no fit.
        List<double[]> quiet = spectra.stream()
                .map(spectrum -> ChannelSmoothing.withoutLines(new BandSpectrum(band, spectrum).values))
                .toList();
        List<double[]> free = IntStream.range(0, spectra.size())
                .mapToObj(i -> IntStream.range(0, band.channels())
                        .mapToDouble(channel -> Double.isNaN(left.get(i).residuals[channel])
                                ? 0
                                : spectra.get(i)[channel] - left.get(i).lines[channel])
                        .toArray())
                .toList();
        return DoubleStream.concat(
                        DoubleStream.of(0, refined(inResiduals.getAsDouble(), free)),
                        strongestRate(quiet).stream().map(rate -> refined(rate, quiet)))
                .filter(rate -> !band.noise().ripples().contains(rate))
                .mapToObj(rate -> new BandSample(band.with(band.noise().withRipple(rate)), spectra, excess))
                .reduce(this, (first, second) -> second.score() < first.score() ? second : first);
    }

    /** The peak of the mean power spectrum, in radians for each channel, if noise would not reach it. */
    private OptionalDouble strongestRate(List<double[]> noisy) {
        int length = Integer.highestOneBit(8 * band.channels());
        double[] power = new double[2 * length / SHORTEST_PERIOD + 1];

        DoubleFFT_1D transform = new DoubleFFT_1D(length);
        for (double[] each : noisy) {
            double[] values = Arrays.copyOf(
                    Arrays.stream(each)
                            .map(value -> Double.isNaN(value) ? 0 : value)
                            .toArray(),
                    length);
            double unit = Basis.dot(values, values);
            transform.realForward(values);
            for (int i = 1; i < power.length && unit > 0; i++) {
                power[i] += (values[2 * i] * values[2 * i] + values[2 * i + 1] * values[2 * i + 1]) / unit;
            }
        }
        int peak = new Channels(0, power.length / 2).peak(power);
        // The scatter allows for spectra that share their noise.
        double usual = Order.medianOfFinite(power);
        return power[peak] > 1.5 * usual + 14 * Order.scatter(power, usual)
                ? OptionalDouble.of(2 * Math.PI * peak / length)
                : OptionalDouble.empty();
    }

    private double refined(double rate, List<double[]> bare) {
        return LinearFit.closest(new double[] {rate}, new double[] {Math.PI / 4 / band.channels()}, tried -> {
            FitBand curved = band.with(band.noise().withRipple(tried[0]));
            return bare.stream()
                    .mapToDouble(spectrum -> Math.log(Double.MIN_NORMAL + new BandSpectrum(curved, spectrum).power))
                    .sum();
        })[0];
    }

    private BandNoise noise(ChannelSmoothing smoothing, boolean withBaselines) {
        List<Left> noisy =
                left.stream().filter(each -> each.baseline.length > 0).toList();
        double[] correlation = correlationOf(noisy.stream()
                .map(each -> IntStream.range(0, band.channels())
                        .mapToDouble(i -> each.isFree(i) ? each.residuals[i] : Double.NaN)
                        .toArray())
                .toList());
        double measured = 1 + 2 * Arrays.stream(correlation).sum();
        double typical = noisy.stream()
                .mapToDouble(each -> Basis.dot(each.baseline, each.baseline))
                .average()
                .orElse(Double.POSITIVE_INFINITY);
        // By the information criterion, as for a single spectrum.
        boolean common = withBaselines
                || !band.noise().ripples().isEmpty()
                || typical > 2 * Math.log(band.channels()) * measured;
        double offset = noisy.stream()
                .mapToDouble(each -> Arrays.stream(each.baseline).average().orElseThrow())
                .average()
                .orElse(0);
        return new BandNoise(
                correlation,
                smoothing.addedVariance(),
                BandNoise.Mask.NONE,
                0,
                common,
                !common
                                && spectra.size() >= FEWEST_FOR_OFFSET
                                && Math.abs(offset) > LEAST_OFFSET * Math.sqrt(measured / band.channels())
                        ? offset
                        : 0,
                band.noise().ripples());
    }

    private static double[] correlationOf(List<double[]> noise) {
        DoubleStream.Builder correlation = DoubleStream.builder();
        double previous = 1;
        for (int lag = 1; lag <= LONGEST; lag++) {
            double products = 0;
            double squares = 0;
            int pairs = 0;
            for (double[] values : noise) {
                for (int i = lag; i < values.length; i++) {
                    if (!Double.isNaN(values[i] * values[i - lag])) {
                        products += values[i] * values[i - lag];
                        squares += (values[i] * values[i] + values[i - lag] * values[i - lag]) / 2;
                        pairs++;
                    }
                }
            }
            double found = products / squares;
            // Smoothing fades with the distance. What is left at a steady level is a ripple of the baseline, or faint
            // emission.
            if (!(found > (lag == 1 ? SIGNIFICANT : 1) / Math.sqrt(pairs)
                    && found > 0.02
                    && (found > 0.5 || found < 0.8 * previous))) {
                break;
            }
            correlation.add(found);
            previous = found;
        }
        return correlation.build().toArray();
    }
}
