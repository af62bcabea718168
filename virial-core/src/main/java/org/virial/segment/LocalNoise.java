package org.virial.segment;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.numeric.Blur;
import org.virial.numeric.Order;
import org.virial.support.Parallel;
import org.virial.unit.Unit;

/**
 * The noise of a map or a cube at each pixel, where it is not the same everywhere, as after a correction for the primary beam.
 *
 * @param usual the noise for which a dendrogram's levels are stated
 * @param factors each pixel's noise over the usual noise
 * @param source how it was found, for the record of a run
 */
record LocalNoise(double usual, Map2D factors, String source) {
    /** The Gaussian σ over which a map's noise is averaged, in units of the square root of the beam's area. */
    private static final double REACH = 2.5;

    /** The noise is uneven if its 98th percentile is this many times its lower quartile. Chance gives about 1.5. */
    private static final double UNEVEN = 2;

    private static final double LEAST_NEGATIVE_SHARE = 0.15;
    private static final double MOST_OVER_DIFFERENCES = 1.2;
    private static final double QUIET_QUANTILE = 0.15;
    private static final int VALUES_PER_BAND = 1 << 20;

    /** From a map of 1σ errors. A pixel that has none takes their median. */
    static LocalNoise ofErrors(Map2D errors) {
        double[] sizes = errors.toArray();
        double[] sorted = sampleOf(sizes);
        if (sorted.length == 0) {
            throw new VirialException(
                    "The error map has no value above zero, so it cannot set the dendrogram's levels. Give another, or state the levels.");
        }
        double median = Order.quantile(sorted, 0.5);
        Arrays.setAll(sizes, i -> sizes[i] > 0 && Double.isFinite(sizes[i]) ? sizes[i] / median : 1);
        return new LocalNoise(
                median,
                Map2D.of(errors.grid(), Unit.OF_THE_MAP, sizes),
                "that noise is the median of the error map, and the chosen levels follow the error at each pixel");
    }

    /**
     * From a map's negative pixels, which emission cannot pass for. A negative bowl around a source would, so their second differences set a limit. Empty if the noise is even, or if the map stands on a background
     * and so has too few of them.
     */
    static Optional<LocalNoise> ofMap(Map2D map, double beamPixels) {
        double[] values = map.toArray();
        long negative = Arrays.stream(values).filter(value -> value < 0).count();
        if (map.unit().isLogarithmic()
                || negative
                        <= LEAST_NEGATIVE_SHARE
                                * (double) Arrays.stream(values)
                                        .filter(value -> Math.abs(value) > 0)
                                        .count()) {
            return Optional.empty();
        }
        int width = map.grid().width();
        double reach = REACH * Math.sqrt(Math.max(4, beamPixels));
        double[] noise = localRms(Arrays.stream(values).map(value -> -value).toArray(), values, width, reach);
        double[] most = localRms(
                differencesAtNegative(values, width, (int) Math.ceil(1.3 * Math.sqrt(beamPixels))),
                values,
                width,
                reach);
        Arrays.setAll(
                noise, i -> MOST_OVER_DIFFERENCES * most[i] < noise[i] ? MOST_OVER_DIFFERENCES * most[i] : noise[i]);
        return isUneven(noise) ? Optional.of(aboveQuietPart(noise, map.grid())) : Optional.empty();
    }

    /** From each spectrum of a cube, which is read once. */
    static LocalNoise ofCube(Spectra cube, Grid grid, ToDoubleFunction<double[]> noiseOfSpectrum) {
        PixelBox box = grid.box();
        int channels = cube.channels();
        double[] noise = new double[(int) box.pixels()];
        int rows = (int) Math.max(1, VALUES_PER_BAND / ((long) box.width() * channels));
        for (int y = 0; y < box.height(); y += rows) {
            Parallel.checkInterrupt();
            double[] band =
                    cube.read(new PixelBox(box.x(), box.y() + y, box.width(), Math.min(rows, box.height() - y)));
            for (int pixel = 0; pixel < band.length / channels; pixel++) {
                noise[y * box.width() + pixel] = noiseOfSpectrum.applyAsDouble(
                        Arrays.copyOfRange(band, pixel * channels, (pixel + 1) * channels));
            }
        }
        return aboveQuietPart(localRms(noise, noise, box.width(), REACH), grid);
    }

    static boolean isUneven(double[] noise) {
        double[] sorted = sampleOf(noise);
        return sorted.length > 0 && Order.quantile(sorted, 0.98) >= UNEVEN * Order.quantile(sorted, 0.25);
    }

    /** A noise that was measured scatters by chance, so no pixel counts as quieter than the quiet part. */
    private static LocalNoise aboveQuietPart(double[] noise, Grid grid) {
        double quiet = Order.quantile(sampleOf(noise), QUIET_QUANTILE);
        Arrays.setAll(noise, i -> noise[i] > quiet ? noise[i] / quiet : 1);
        return new LocalNoise(
                quiet,
                Map2D.of(grid, Unit.OF_THE_MAP, noise),
                "the noise is uneven, so the chosen levels hold where the data are quiet, and rise with the local noise elsewhere");
    }

    /** The values above zero of an even sample, in rising order. */
    private static double[] sampleOf(double[] noise) {
        return IntStream.iterate(0, i -> i < noise.length, i -> i + (noise.length >> 16 | 1))
                .mapToDouble(i -> noise[i])
                .filter(size -> size > 0 && Double.isFinite(size))
                .sorted()
                .toArray();
    }

    /** The second differences at each negative pixel, scaled to the noise of one pixel, and zero at all others. */
    private static double[] differencesAtNegative(double[] values, int width, int lag) {
        double[] sizes = new double[values.length];
        Arrays.setAll(sizes, i -> {
            double alongX = i % width >= lag && i % width < width - lag
                    ? values[i - lag] - 2 * values[i] + values[i + lag]
                    : Double.NaN;
            double alongY = i >= lag * width && i < values.length - lag * width
                    ? values[i - lag * width] - 2 * values[i] + values[i + lag * width]
                    : Double.NaN;

            double size = Double.isNaN(alongX + alongY) ? 0 : Math.hypot(alongX, alongY) / Math.sqrt(12);
            return values[i] < 0 ? size : 0;
        });
        return sizes;
    }

    /** The rms of the sizes nearby that are above zero; NaN where the data are blank, and where there are too few. */
    private static double[] localRms(double[] sizes, double[] data, int width, double sigma) {
        double[] squares =
                Arrays.stream(sizes).map(size -> size > 0 ? size * size : 0).toArray();
        double[] shares = Arrays.stream(sizes).map(size -> size > 0 ? 1 : 0).toArray();
        Blur.approximate(squares, width, sigma, sigma, false);
        Blur.approximate(shares, width, sigma, sigma, false);
        Arrays.setAll(
                squares,
                i -> Math.abs(data[i]) > 0 && shares[i] > 0.02 ? Math.sqrt(squares[i] / shares[i]) : Double.NaN);
        return squares;
    }

    /** A map with this noise evened out. */
    Map2D evenedOut(Map2D map) {
        return Map2D.generate(map.grid(), map.unit(), (x, y) -> map.get(x, y) / factors.get(x, y));
    }
}
