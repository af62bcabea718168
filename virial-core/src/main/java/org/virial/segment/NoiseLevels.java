package org.virial.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.numeric.Order;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.SampledCube;

/**
 * What a map's or a cube's noise says about the levels of its dendrogram.
 *
 * @param noise its 1σ size
 * @param background the level of empty sky
 * @param beamPixels the area over which it is correlated
 * @param remark how the noise was found, if not in the usual way; otherwise empty
 * @param local how the noise varies over the sky, if it does
 */
record NoiseLevels(double noise, double background, double beamPixels, String remark, Optional<LocalNoise> local) {

    private static final int SAMPLES = 60_000;

    private static final int[] LAGS = {1, 2, 3, 4, 6, 8, 12};

    /** A model has no noise, and its rounding errors are no clumps. */
    private static final double LEAST_NOISE = 1e-3;

    private static final double BRIGHT = 0.98;

    /** {@code beamPixels} is NaN if no beam is known. */
    static NoiseLevels of(Map2D map, double beamPixels, Optional<Map2D> errors) {
        NoiseLevels even = ofEvenNoise(map, beamPixels);
        return errors.map(LocalNoise::ofErrors)
                .map(local -> even.varying(local.usual(), local))
                .or(() -> LocalNoise.ofMap(map, even.beamPixels)
                        .map(local -> even.varying(ofEvenNoise(local.evenedOut(map), even.beamPixels).noise, local)))
                .orElse(even);
    }

    private NoiseLevels varying(double usual, LocalNoise how) {
        return new NoiseLevels(usual, background, beamPixels, how.source(), Optional.of(how));
    }

    private static NoiseLevels ofEvenNoise(Map2D map, double beamPixels) {
        double[] values = map.toArray();
        double[] sample = IntStream.iterate(0, i -> i < values.length, i -> i + (values.length / SAMPLES | 1))
                .mapToDouble(i -> values[i])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        if (sample.length == 0) {
            throw new VirialException(
                    "The map is blank everywhere, so it has no noise to take the levels from. Give a map with data.");
        }
        double median = Order.quantile(sample, 0.5);
        IntToDoubleFunction scatter = lag -> scatter(values, map.grid().width(), lag);
        int lag = beamPixels > 0 ? (int) Math.ceil(1.3 * Math.sqrt(beamPixels)) : 2 * correlatedLag(scatter);
        double noise = scatter.applyAsDouble(lag);
        double least = LEAST_NOISE * (brightOf(sample, median) - median);
        // Where noise takes many pixels below zero, the sky is empty. Otherwise the clouds stand on the map's usual
        // level.
        return new NoiseLevels(
                noise > least ? noise : least,
                Order.quantile(sample, 0.1) < 0 ? Math.min(median, 0) : median,
                beamPixels > 0 ? beamPixels : Math.pow(lag / 1.3, 2),
                "",
                Optional.empty());
    }

    /** The level of the bright parts of a sorted sample. It is a percentile of what stands above the median, so that corrupt pixels cannot set it. */
    private static double brightOf(double[] sorted, double median) {
        double[] above = Arrays.stream(sorted).filter(value -> value > median).toArray();
        return above.length == 0 ? median : Order.quantile(above, BRIGHT);
    }

    /** The first distance whose doubling no longer doubles the differences: about two thirds of a Gaussian beam's FWHM. */
    private static int correlatedLag(IntToDoubleFunction scatter) {
        return Arrays.stream(LAGS)
                .filter(lag -> scatter.applyAsDouble(2 * lag) < 1.8 * scatter.applyAsDouble(lag))
                .findFirst()
                .orElse(1);
    }

    /** From second differences along both axes, which a smooth cloud hardly changes. */
    private static double scatter(double[] values, int width, int lag) {
        DoubleStream.Builder differences = DoubleStream.builder();
        for (int i = 0; i < values.length; i += values.length / SAMPLES | 1) {
            if (i % width >= lag && i % width < width - lag) {
                differences.add(values[i - lag] - 2 * values[i] + values[i + lag]);
            }
            if (i >= lag * width && i < values.length - lag * width) {
                differences.add(values[i - lag * width] - 2 * values[i] + values[i + lag * width]);
            }
        }
        return Order.scatter(
                        differences
                                .build()
                                .filter(difference -> difference != 0)
                                .toArray(),
                        0)
                / Math.sqrt(6);
    }

    /** From a lattice of spectra. Zeros are a signal mask's, and no measurement. */
    static NoiseLevels of(Spectra cube, Grid grid, double beamPixels) {
        PixelBox box = grid.box();
        List<double[]> sample = new ArrayList<>();

        int rows = Math.min(box.height(), 8);
        for (int row = 0; row < rows; row++) {
            sample.addAll(spectraOfRow(cube, box, (2 * row + 1) * box.height() / (2 * rows)));
        }
        double peak = brightOf(
                sample.stream()
                        .flatMapToDouble(Arrays::stream)
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray(),
                0);
        boolean masked = SampledCube.isMasked(sample);
        ChannelSmoothing smoothing = masked ? ChannelSmoothing.NONE : ChannelSmoothing.of(sample);
        double noise = masked ? MaskedNoise.of(cube, box) : SampledCube.noiseOf(sample, smoothing);
        NoiseLevels even = new NoiseLevels(
                noise > LEAST_NOISE * peak ? noise : LEAST_NOISE * peak,
                0,
                beamPixels > 0 ? beamPixels : 1,
                masked && noise > LEAST_NOISE * peak
                        ? "the cube is masked beside its lines, so its faintest values gave the noise"
                        : "",
                Optional.empty());
        ToDoubleFunction<double[]> ofSpectrum = spectrum -> SampledCube.noiseOf(List.of(spectrum), smoothing);
        if (masked
                || !(noise > LEAST_NOISE * peak)
                || !LocalNoise.isUneven(Stream.of(
                                sample,
                                spectraOfRow(cube, box, box.height() / 64),
                                spectraOfRow(cube, box, box.height() - 1 - box.height() / 64))
                        .flatMap(List::stream)
                        .mapToDouble(ofSpectrum)
                        .toArray())) {
            return even;
        }
        LocalNoise local = LocalNoise.ofCube(cube, grid, ofSpectrum);
        return even.varying(local.usual(), local);
    }

    private static List<double[]> spectraOfRow(Spectra cube, PixelBox box, int row) {
        int channels = cube.channels();
        double[] values = cube.read(new PixelBox(box.x(), box.y() + row, box.width(), 1));
        return IntStream.iterate(0, pixel -> pixel < box.width(), pixel -> pixel + Math.max(1, box.width() / 32))
                .mapToObj(pixel -> Arrays.copyOfRange(values, pixel * channels, (pixel + 1) * channels))
                .toList();
    }
}
