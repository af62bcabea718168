package org.virial.line.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.virial.numeric.Channels;
import org.virial.numeric.LinearFit;
import org.virial.numeric.Order;
import org.virial.support.Parallel;

/**
 * The brightest spectra of one part of a cube. Together they show what a single pixel cannot afford to fit: other lines in the band, hyperfine
 * anomalies, and an offset between the two ammonia cubes.
 */
public final class BrightSpectra {

    private static final int MOST = 24;

    /** In km/s. */
    private static final double LARGEST_OFFSET = 3;

    /** What an offset must gain in χ²/F. */
    private static final double WORTH_AN_OFFSET = 16;

    /** In a fully sampled map, at least. A false anomaly would cost the optical depth its precision. */
    private static final int PIXELS_IN_A_BEAM = 4;

    private record Ranked(double signal, List<double[]> spectra) {}

    private final List<Ranked> brightest = new ArrayList<>();

    /** Offers one pixel's spectrum of each band. */
    public void add(List<double[]> spectra) {
        double signal = signalOf(spectra.get(0));
        if (signal > 0 && (brightest.size() < MOST || signal > brightest.get(MOST - 1).signal)) {
            brightest.add(new Ranked(signal, spectra));
            brightest.sort(Comparator.comparingDouble(ranked -> -ranked.signal));
            brightest
                    .subList(Math.min(MOST, brightest.size()), brightest.size())
                    .clear();
        }
    }

    /** The scatter about the mean, over that between neighbouring channels. Neither a noisy spectrum nor a spike ranks high. */
    private static double signalOf(double[] spectrum) {
        double sum = 0;
        double squares = 0;
        double steps = 0;
        double before = 0;
        for (double value : spectrum) {
            double level = Double.isFinite(value) ? value : 0;
            sum += level;
            squares += level * level;
            steps += Math.abs(level - before);
            before = level;
        }
        return Math.sqrt(squares - sum * sum / spectrum.length) / steps;
    }

    /** The median spectrum, which a few spectra in absorption do not spoil. A channel that is masked in most spectra is blank, since its few values are biased high. */
    private double[] stackOf(int band) {
        return IntStream.range(0, brightest.get(0).spectra.get(band).length)
                .mapToObj(channel -> brightest.stream()
                        .mapToDouble(pixel -> pixel.spectra.get(band)[channel])
                        .filter(value -> Math.abs(value) > 0)
                        .toArray())
                .mapToDouble(values -> 2 * values.length < brightest.size() ? Double.NaN : Order.medianOfFinite(values))
                .toArray();
    }

    /** How many of the spectra share their noise, as they do within a beam. */
    private double sharing(FitBand band, int index) {
        double single = Order.medianOfFinite(brightest.stream()
                .mapToDouble(pixel -> new BandSpectrum(band, pixel.spectra.get(index)).noise)
                .toArray());
        double share = Math.pow(new BandSpectrum(band, stackOf(index)).noise / single, 2);
        return share < 1 ? Math.max(1, share * brightest.size()) : brightest.size();
    }

    List<FitBand> withoutOtherLines(List<FitBand> plain) {
        OtherLines others = new OtherLines();
        List<FitBand> bands = new ArrayList<>();
        plain.forEach(band -> bands.add(
                brightest.isEmpty() ? band : others.skippedIn(band, stackOf(bands.size()), !bands.isEmpty())));
        return bands;
    }

    /** A fitter that allows for what these spectra show. */
    public SpectrumFitter adapt(SpectrumFitter plain) {
        if (brightest.isEmpty() || plain.bands.get(0).pattern().size() == 1) {
            return plain;
        }
        List<FitBand> bands = withoutOtherLines(plain.bands);
        List<PixelFit> fits = fitsIn(bands.get(0));
        Optional<Anomalies> anomalies = anomaliesIn(bands.get(0), fits);
        anomalies.ifPresent(found -> bands.set(0, bands.get(0).with(found.pattern())));
        if (bands.size() > 1) {
            bands.set(
                    1,
                    bands.get(1).lessBy(offsetOf(bands.get(1), anomalies.isPresent() ? fitsIn(bands.get(0)) : fits)));
        }
        return bands.equals(plain.bands) ? plain : new SpectrumFitter(bands, plain.mostLines);
    }

    /** A fitter whose hyperfine strengths are those of these spectra, where they differ from its own. */
    public SpectrumFitter adaptStrengths(SpectrumFitter wider) {
        FitBand first = wider.bands.get(0);
        return anomaliesIn(first, fitsIn(first))
                .map(found -> new SpectrumFitter(
                        Stream.concat(
                                        Stream.of(first.with(found.pattern())),
                                        wider.bands.stream().skip(1))
                                .toList(),
                        wider.mostLines))
                .orElse(wider);
    }

    private List<PixelFit> fitsIn(FitBand first) {
        SpectrumFitter fitter = new SpectrumFitter(List.of(first), 2);
        return Parallel.map(
                brightest.size(),
                Parallel.availableThreads(),
                i -> fitter.fit(brightest.get(i).spectra.subList(0, 1)));
    }

    private Optional<Anomalies> anomaliesIn(FitBand band, List<PixelFit> fits) {
        List<Anomalies.Fit> detected = IntStream.range(0, fits.size())
                .filter(i -> !fits.get(i).lines().isEmpty())
                .mapToObj(i -> {
                    LeastSquares problem = new LeastSquares(List.of(
                            new BandSpectrum(band, brightest.get(i).spectra.get(0))));
                    return new Anomalies.Fit(
                            problem,
                            problem.minimise(FittedLine.parametersOf(fits.get(i).lines(), problem.perLine))
                                    .values());
                })
                .toList();
        return detected.isEmpty()
                ? Optional.empty()
                : Anomalies.of(
                        detected,
                        Math.max(Math.min(PIXELS_IN_A_BEAM, detected.size()), sharing(band, 0))
                                * Math.log((double) detected.size() * band.channels()),
                        0);
    }

    /** The shift in km/s at which the second band matches the lines of the first best; zero unless it is significant. */
    private double offsetOf(FitBand second, List<PixelFit> fits) {
        List<BandModel> models = brightest.stream()
                .map(pixel -> new BandModel(
                        new BandSpectrum(second, pixel.spectra.get(1)), second, BandModel.RATIO + 1, true))
                .toList();
        ToDoubleFunction<double[]> misfit = offset -> -matchAt(offset[0], models, fits);
        double step = Math.max(
                second.width() / 2,
                Order.medianOfFinite(fits.stream()
                        .flatMap(fit -> fit.lines().stream())
                        .mapToDouble(FittedLine::dispersion)
                        .toArray()));
        int steps = (int) (LARGEST_OFFSET / step);
        double[] tried = IntStream.rangeClosed(-steps, steps)
                .mapToDouble(i -> matchAt(i * step, models, fits))
                .toArray();
        // With two components, another peak matches the one to the other. So each peak is refined, and a small offset
        // is the likelier.
        double highest = Arrays.stream(tried).max().orElseThrow();
        Channels all = new Channels(0, 2 * steps);
        double best = all.stream()
                .filter(i -> tried[i] > highest / 2
                        && new Channels(i, i).grow(1).within(all).peak(tried) == i)
                .mapToObj(i -> LinearFit.closest(new double[] {step * (i - steps)}, new double[] {step / 2}, misfit))
                .min(Comparator.comparingDouble(
                        offset -> misfit.applyAsDouble(offset) / (1 + Math.abs(offset[0]) / 10)))
                .map(offset -> offset[0])
                .orElse(0.0);

        return matchAt(best, models, fits) - tried[steps] > WORTH_AN_OFFSET * sharing(second, 1) ? best : 0;
    }

    /** What the second band's lines gain in χ²/F. The slower and the faster of two lines may differ in temperature, so each has its own height. */
    private static double matchAt(double offset, List<BandModel> models, List<PixelFit> fits) {
        DMatrixRMaj normal = CommonOps_DDRM.diag(1e-9, 1e-9, 1e-9);
        DMatrixRMaj products = new DMatrixRMaj(3, 1);
        for (int pixel = 0; pixel < fits.size(); pixel++) {
            BandModel model = models.get(pixel);
            List<double[]> shapes = fits.get(pixel).lines().stream()
                    .filter(any -> model.data.hasData())
                    .sorted(Comparator.comparingDouble(FittedLine::velocity))
                    .map(line -> {
                        model.evaluate(new double[] {
                            line.amplitude(), line.velocity() + offset, Math.log(line.dispersion()), line.depth(), 0.1
                        });
                        return model.data.baseline.removeFrom(model.unpacked());
                    })
                    .toList();
            for (int a = 0, first = shapes.size() - 1; a < shapes.size(); a++) {
                products.add(first + a, 0, model.data.weight() * Basis.dot(shapes.get(a), model.data.values));
                for (int b = 0; b < shapes.size(); b++) {
                    normal.add(first + a, first + b, model.data.weight() * Basis.dot(shapes.get(a), shapes.get(b)));
                }
            }
        }
        DMatrixRMaj heights = new DMatrixRMaj(3, 1);
        CommonOps_DDRM.solve(normal, products, heights);
        return Math.signum(CommonOps_DDRM.elementSum(products)) * CommonOps_DDRM.dot(heights, products);
    }
}
