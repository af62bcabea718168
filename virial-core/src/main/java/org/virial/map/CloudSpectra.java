package org.virial.map;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.virial.internal.Heap;
import org.virial.internal.Parallel;

/** The spectra inside one boundary. Those of a large cloud are read again, a band of rows at a time, for each pass. */
final class CloudSpectra {
    private static final int VALUES_PER_BAND = 1 << 22;
    private static final int MOST_BANDS_KEPT = 4;
    private static final int VALUES_PER_PART = 1 << 17;
    private static final int PIXELS_PER_TILE = 32;

    /** Something to do with a spectrum, which it may change. The pixel is an index into the boundary's box. */
    @FunctionalInterface
    interface Action {
        void at(int pixel, double[] spectrum);

        /** Called instead for a spectrum with no zero and no blank. */
        default void atPlain(int pixel, double[] spectrum) {
            at(pixel, spectrum);
        }
    }

    final Boundary boundary;
    final int channels;
    private final Spectra spectra;

    private final List<PixelBox> bands = new ArrayList<>();

    /** The planes of each band, or of none. */
    private final List<double[][]> kept = new ArrayList<>();

    private final boolean withZeros;

    /** {@code withZeros} is whether a spectrum of zeros counts as one. */
    CloudSpectra(Spectra spectra, Boundary boundary, boolean withZeros) {
        this.withZeros = withZeros;
        this.spectra = spectra;
        this.boundary = boundary;
        channels = spectra.channels();
        PixelBox box = boundary.box();
        int rows = (int) Math.max(1, VALUES_PER_BAND / ((long) box.width() * channels));
        for (int y = box.y(); y < box.endY(); y += rows) {
            bands.add(new PixelBox(box.x(), y, box.width(), Math.min(rows, box.endY() - y)));
        }
        // Each processor may be at work on a cloud of its own.
        Runtime runtime = Runtime.getRuntime();
        long room = Math.min(
                MOST_BANDS_KEPT * (long) VALUES_PER_BAND,
                runtime.maxMemory() / Double.BYTES / 3 / runtime.availableProcessors());
        if (bands.size() == 1 || box.pixels() * channels <= room) {
            bands.forEach(band -> kept.add(read(band, newPlanes(band))));
        }
    }

    private double[][] read(PixelBox band, double[][] planes) {
        spectra.readPlanes(band, planes);
        return planes;
    }

    private double[][] newPlanes(PixelBox band) {
        Heap.require(() -> "The spectra of " + band, 2.0 * Double.BYTES * (double) band.pixels() * channels);
        return new double[channels][(int) band.pixels()];
    }

    /** Visits each spectrum that has a value, in row-major order. */
    void forEach(Action action) {
        visit(1, () -> action, done -> {});
    }

    /**
     * The same on all threads. Each stretch of pixels gets an action of its own, and the finished ones are handed over in order. The
     * stretches do not depend on the number of threads.
     */
    <T extends Action> void forEachInParts(Supplier<T> parts, Consumer<T> finished) {
        visit(Parallel.availableThreads(), parts, finished);
    }

    private <T extends Action> void visit(int threads, Supplier<T> parts, Consumer<T> finished) {
        double[][] reused = kept.isEmpty() ? newPlanes(bands.get(0)) : kept.get(0);
        int stretch = Math.max(4 * PIXELS_PER_TILE, VALUES_PER_PART / channels);
        for (int number = 0; number < bands.size(); number++) {
            PixelBox band = bands.get(number);
            double[][] planes = kept.isEmpty() ? read(band, reused) : kept.get(number);
            boolean[] inside = boundary.toMask(band);
            int start = boundary.box().index(band.x(), band.y());
            Parallel.map((inside.length + stretch - 1) / stretch, threads, task -> {
                        T part = parts.get();
                        double[][] tile = new double[PIXELS_PER_TILE][channels];
                        for (int first = task * stretch, end = Math.min(inside.length, first + stretch);
                                first < end;
                                first += tile.length) {
                            visitTile(planes, inside, first, Math.min(tile.length, end - first), tile, start, part);
                        }
                        return part;
                    })
                    .forEach(finished);
        }
    }

    /** Turns the planes into spectra a few pixels at a time, which reads whole cache lines. */
    private void visitTile(
            double[][] planes, boolean[] inside, int first, int count, double[][] tile, int start, Action action) {
        boolean turned = false;
        for (int i = 0; i < count; i++) {
            if (inside[first + i]) {
                for (int channel = 0; !turned && channel < channels; channel += 4) {
                    turn(planes, channel, first, count, tile);
                }
                turned = true;
                if (isPlain(tile[i])) {
                    action.atPlain(start + first + i, tile[i]);
                } else if (clean(tile[i])) {
                    action.at(start + first + i, tile[i]);
                }
            }
        }
    }

    /** Copies four channels, or as many as there are. */
    private static void turn(double[][] planes, int channel, int first, int count, double[][] tile) {
        int last = planes.length - 1;
        int second = Math.min(channel + 1, last);
        int third = Math.min(channel + 2, last);
        int fourth = Math.min(channel + 3, last);
        double[] a = planes[channel];
        double[] b = planes[second];
        double[] c = planes[third];
        double[] d = planes[fourth];
        for (int i = 0, pixel = first; i < count; i++, pixel++) {
            double[] spectrum = tile[i];
            spectrum[channel] = a[pixel];
            spectrum[second] = b[pixel];
            spectrum[third] = c[pixel];
            spectrum[fourth] = d[pixel];
        }
    }

    /** Whether no value is zero or blank. */
    private static boolean isPlain(double[] spectrum) {
        for (double value : spectrum) {
            if (!(Math.abs(value) > 0 && Math.abs(value) <= Double.MAX_VALUE)) {
                return false;
            }
        }
        return true;
    }

    /** Makes all blanks NaN, and returns whether the spectrum counts as one. */
    private boolean clean(double[] spectrum) {
        boolean any = false;
        int zeros = 0;
        for (int channel = 0; channel < spectrum.length; channel++) {
            double value = spectrum[channel];
            spectrum[channel] = Double.isFinite(value) ? value : Double.NaN;
            any |= Math.abs(spectrum[channel]) > 0;
            zeros += value == 0 ? 1 : 0;
        }
        // A few exact zeros among measured values are flagged channels.
        for (int channel = 0; zeros > 0 && 20 * zeros < spectrum.length && channel < spectrum.length; channel++) {
            spectrum[channel] = spectrum[channel] == 0 ? Double.NaN : spectrum[channel];
        }
        return any || (withZeros && zeros > 0);
    }
}
