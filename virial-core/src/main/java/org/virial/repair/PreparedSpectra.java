package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.virial.support.Heap;
import org.virial.support.Parallel;

/**
 * The spectra of some pixels of a box, ready to be measured: every blank is NaN, flagged channels are blank, and pixels with no
 * spectrum are left out. Spectra that are too large to keep are read again for each pass, a band of rows at a time.
 */
public final class PreparedSpectra {
    private static final int VALUES_PER_BAND = 1 << 22;
    private static final int MOST_BANDS_KEPT = 4;
    private static final int VALUES_PER_PART = 1 << 17;
    private static final int PIXELS_PER_TILE = 32;

    /** Something to do with a spectrum, which it may change. The pixel is an index into the box. */
    @FunctionalInterface
    public interface Action {
        void at(int pixel, double[] spectrum);

        /** Called instead for a spectrum with no zero and no blank. */
        default void atPlain(int pixel, double[] spectrum) {
            at(pixel, spectrum);
        }
    }

    /** Reads whole rows of the box. */
    @FunctionalInterface
    public interface Reader {
        /** Sets the start of each channel's array to the pixels of the rows, in row-major order. */
        void read(int firstRow, int rows, double[][] planes);
    }

    /**
     * Some rows of the box.
     *
     * @param planes by channel; empty for one that is not needed
     * @param flaws by pixel: NaN if its spectrum has a zero or a blank
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Band(double[][] planes, double[] flaws) {}

    public final int channels;
    public final int width;
    public final int height;
    private final Reader reader;
    private final int[] needed;
    private final boolean[] chosen;
    private final int rowsPerBand;

    /** Each band of rows, or none. */
    private final List<Band> kept = new ArrayList<>();

    private final boolean withZeros;

    /**
     * @param isNeeded whether a channel is read. An action must not use the others
     * @param chosen for each pixel of the box, whether its spectrum is wanted
     * @param withZeros whether a spectrum that is all zeros counts as a spectrum
     */
    public PreparedSpectra(
            Reader reader, int channels, IntPredicate isNeeded, boolean[] chosen, int width, boolean withZeros) {
        needed = IntStream.range(0, channels).filter(isNeeded).toArray();
        this.reader = reader;
        this.channels = channels;
        this.chosen = chosen;
        this.width = width;
        this.withZeros = withZeros;
        height = chosen.length / width;
        rowsPerBand = (int) Math.min(height, Math.max(1, VALUES_PER_BAND / ((long) width * needed.length)));
        // Each processor may be at work on a cloud of its own.
        Runtime runtime = Runtime.getRuntime();
        long room = Math.min(
                MOST_BANDS_KEPT * (long) VALUES_PER_BAND,
                runtime.maxMemory() / Double.BYTES / 3 / runtime.availableProcessors());
        if (rowsPerBand == height || (long) chosen.length * needed.length <= room) {
            for (int row = 0; row < height; row += rowsPerBand) {
                kept.add(read(row, newPlanes(rowsFrom(row))));
            }
        }
    }

    /** Whether a further pass needs no further reading. */
    public boolean isInMemory() {
        return !kept.isEmpty();
    }

    /** Whether the spectra are known to have no zero and no blank. */
    public boolean arePlain() {
        return isInMemory()
                && kept.stream()
                        .flatMapToDouble(band -> Arrays.stream(band.flaws))
                        .noneMatch(Double::isNaN);
    }

    private int rowsFrom(int firstRow) {
        return Math.min(rowsPerBand, height - firstRow);
    }

    private Band read(int firstRow, double[][] planes) {
        reader.read(firstRow, rowsFrom(firstRow), planes);
        double[] flaws = new double[width * rowsFrom(firstRow)];
        for (int channel : needed) {
            addFlaws(planes[channel], flaws);
        }
        return new Band(planes, flaws);
    }

    /** A zero, an infinity or a NaN over itself is NaN. Java vectorises this loop, and not one with a test. */
    @SuppressWarnings("IdentityBinaryExpression")
    private static void addFlaws(double[] plane, double[] flaws) {
        for (int i = 0; i < flaws.length; i++) {
            flaws[i] += plane[i] / plane[i];
        }
    }

    private double[][] newPlanes(int rows) {
        Heap.require(
                () -> "The spectra of " + width + " x " + rows + " pixels",
                2.0 * Double.BYTES * width * rows * needed.length);
        double[][] planes = new double[channels][0];
        for (int channel : needed) {
            planes[channel] = new double[width * rows];
        }
        return planes;
    }

    /** Visits each spectrum that has a value, in row-major order. */
    public void forEach(Action action) {
        visit(1, () -> action, done -> {});
    }

    /**
     * The same on all threads. Each stretch of pixels gets an action of its own, and the finished ones are handed over in order. The
     * stretches do not depend on the number of threads.
     */
    public <T extends Action> void forEachInParts(Supplier<T> parts, Consumer<T> finished) {
        visit(Parallel.availableThreads(), parts, finished);
    }

    private <T extends Action> void visit(int threads, Supplier<T> parts, Consumer<T> finished) {
        double[][] reused = kept.isEmpty() ? newPlanes(rowsPerBand) : kept.get(0).planes;
        int stretch = Math.max(4 * PIXELS_PER_TILE, VALUES_PER_PART / needed.length);
        for (int row = 0; row < height; row += rowsPerBand) {
            Band band = kept.isEmpty() ? read(row, reused) : kept.get(row / rowsPerBand);
            int start = row * width;
            boolean[] inside = Arrays.copyOfRange(chosen, start, start + width * rowsFrom(row));
            Parallel.map((inside.length + stretch - 1) / stretch, threads, task -> {
                        T part = parts.get();
                        double[][] tile = new double[PIXELS_PER_TILE][channels];
                        for (int first = task * stretch, end = Math.min(inside.length, first + stretch);
                                first < end;
                                first += tile.length) {
                            visitTile(band, inside, first, Math.min(tile.length, end - first), tile, start, part);
                        }
                        return part;
                    })
                    .forEach(finished);
        }
    }

    /** Turns the planes into spectra a few pixels at a time, which reads whole cache lines. */
    private void visitTile(
            Band band, boolean[] inside, int first, int count, double[][] tile, int start, Action action) {
        boolean transposed = false;
        for (int i = 0; i < count; i++) {
            if (inside[first + i]) {
                for (int next = 0; !transposed && next < needed.length; next += 4) {
                    transpose(band.planes, next, first, count, tile);
                }
                transposed = true;
                if (!Double.isNaN(band.flaws[first + i])) {
                    action.atPlain(start + first + i, tile[i]);
                } else if (clean(tile[i])) {
                    action.at(start + first + i, tile[i]);
                }
            }
        }
    }

    /** Copies four channels, or as many as there are. */
    private void transpose(double[][] planes, int next, int first, int count, double[][] tile) {
        int last = needed.length - 1;
        int channel = needed[next];
        int second = needed[Math.min(next + 1, last)];
        int third = needed[Math.min(next + 2, last)];
        int fourth = needed[Math.min(next + 3, last)];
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

    /** Makes all blanks NaN, and returns whether the spectrum counts as one. */
    private boolean clean(double[] spectrum) {
        boolean any = false;
        int zeros = 0;
        for (int channel : needed) {
            double value = spectrum[channel];
            spectrum[channel] = Double.isFinite(value) ? value : Double.NaN;
            any |= Math.abs(spectrum[channel]) > 0;
            zeros += value == 0 ? 1 : 0;
        }
        // A few exact zeros among measured values are flagged channels.
        if (zeros > 0 && zeros < needed.length && 20 * zeros < channels) {
            for (int channel : needed) {
                spectrum[channel] = spectrum[channel] == 0 ? Double.NaN : spectrum[channel];
            }
        }
        return any || (withZeros && zeros > 0);
    }
}
