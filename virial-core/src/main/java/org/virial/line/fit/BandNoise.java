package org.virial.line.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.numeric.Order;
import org.virial.numeric.Sums;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.SampledCube;
import org.virial.support.Parallel;

/** Measures what fits leave of a sample of spectra: how far neighbouring channels share their noise, and whether there are baselines. Smoothed noise would otherwise pass for lines. */
public final class BandNoise {
    private static final int MOST_SPECTRA = 48;
    private static final int LONGEST = 12;

    /** A correlation counts from so many of its standard errors on. */
    private static final double SIGNIFICANT = 3;

    /** Less noise than this share of the peak is the rounding of a model. */
    private static final double LEAST_NOISE = 1e-4;

    /** A shared offset is worth telling from this many of its errors in one spectrum on, if enough spectra show it. */
    private static final double LEAST_OFFSET = 1.5;

    private static final int FEWEST_FOR_OFFSET = 8;

    private BandNoise() {}

    /** A band with the noise of some of its spectra. {@code withBaselines} asks for a baseline in every spectrum, whatever they show. */
    public static FitBand measure(FitBand band, List<double[]> sample, boolean withBaselines) {
        List<double[]> observed = sample.stream()
                .filter(spectrum -> Arrays.stream(spectrum).anyMatch(value -> Math.abs(value) > 0))
                .toList();
        if (!observed.isEmpty() && SampledCube.isMasked(observed)) {
            return band.withNoise(new double[0], true, false, 0);
        }
        SpectrumFitter fitter = new SpectrumFitter(List.of(band), 2);
        int count = Math.min(MOST_SPECTRA, observed.size());
        List<Left> left = Parallel.map(
                count, Parallel.availableThreads(), i -> leftOf(fitter, observed.get(i * observed.size() / count)));
        double[] correlation = correlationOf(left.stream().map(Left::noise).toList());
        double typical = left.stream()
                .mapToDouble(Left::baseline)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.POSITIVE_INFINITY);
        double excess = band.withNoise(correlation, false, true, 0).excess();
        // By the information criterion, as for a single spectrum.
        boolean common = withBaselines || typical > 2 * Math.log(band.channels()) * excess;
        double offset = left.stream()
                .mapToDouble(Left::level)
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return band.withNoise(
                correlation,
                false,
                common,
                !common
                                && count >= FEWEST_FOR_OFFSET
                                && Math.abs(offset) > LEAST_OFFSET * Math.sqrt(excess / band.channels())
                        ? offset
                        : 0);
    }

    /**
     * @param noise a spectrum's residuals over their rms, with NaN in and near its lines
     * @param baseline the sum of its baseline's squares over the square of that rms
     * @param level its baseline's mean over that rms
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Left(double[] noise, double baseline, double level) {}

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

    private static Left leftOf(SpectrumFitter fitter, double[] spectrum) {
        PixelFit fit = fitter.fit(List.of(spectrum));
        double[] lines = fitter.linesAlone(fit.lines(), 0);
        double[] model = fitter.modelOf(fit.lines(), 0, spectrum);
        double[] left = new double[spectrum.length];
        Arrays.setAll(left, i -> lines[i] > 0.3 * fit.noise() ? Double.NaN : spectrum[i] - model[i]);
        double rms = Order.scatter(left, 0);
        if (!(rms
                > LEAST_NOISE
                        * fit.lines().stream()
                                .mapToDouble(FittedLine::peak)
                                .max()
                                .orElse(0))) {
            return new Left(new double[0], Double.NaN, Double.NaN);
        }
        double[] quiet = ChannelSmoothing.withoutLines(left);
        Sums.scale(quiet, 1 / rms);
        double[] baseline = IntStream.range(0, model.length)
                .mapToDouble(i -> (model[i] - lines[i]) / rms)
                .filter(Double::isFinite)
                .toArray();
        return new Left(
                quiet,
                Sums.dot(baseline, 0, baseline, 0, baseline.length),
                Arrays.stream(baseline).sum() / baseline.length);
    }
}
