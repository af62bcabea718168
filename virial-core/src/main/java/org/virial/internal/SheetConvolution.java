package org.virial.internal;

import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ObjIntConsumer;

/**
 * The convolution of sheets of one size with an even kernel. It keeps its work space between calls, and so serves one caller at a
 * time. The result's bits do not depend on the number of threads.
 */
public final class SheetConvolution {
    /** More lines to a bundle would leave a thread idle. With far fewer, its loops are too short to be quick. */
    private static final int MOST_LINES = 200;

    private final KernelSpectrum kernel;
    private final int width;
    private final int height;
    private final int lengthX;
    private final int lengthY;
    private final int threads;

    /** The sheet's transform along y. Rows 2k and 2k + 1 hold the real and the imaginary part at frequency k. */
    private final double[] halfway;

    /** Odd in cache lines, so that a column of {@link #halfway} spreads over the whole cache. */
    private final int stride;

    private final Strips alongY;
    private final Strips alongX;

    /** Lines that are transformed a bundle at a time, and the bundles that no thread is using. */
    private record Strips(int length, int lines, Queue<LineBundle> idle) {
        Strips(int length, int allLines) {
            this(
                    length,
                    parts(allLines, allLines <= MOST_LINES ? 1 : 2 * parts(allLines, 2 * MOST_LINES)),
                    new ConcurrentLinkedQueue<>());
        }

        void run(int tasks, int threads, ObjIntConsumer<LineBundle> work) {
            Parallel.run(tasks, threads, () -> task -> {
                LineBundle spare = idle.poll();
                LineBundle bundle = spare != null ? spare : new LineBundle(length, lines);
                work.accept(bundle, task);
                idle.add(bundle);
            });
        }
    }

    /** The kernel's padding must be one that {@link #period} gives, and no smaller than the sheet. */
    public SheetConvolution(KernelSpectrum kernel, int width, int height, int threads) {
        this.kernel = kernel;
        this.width = width;
        this.height = height;
        this.threads = kernel.padding.useful(threads);
        lengthX = kernel.padding.x();
        lengthY = kernel.padding.y();
        stride = 8 * (parts(width, 8) | 1);
        halfway = new double
                [Heap.length(
                        () -> "A convolution of " + width + " x " + height + " pixels",
                        (lengthY + 2L) * stride,
                        Double.BYTES)];
        alongY = new Strips(lengthY, parts(width, 2));
        alongX = new Strips(lengthX, lengthY / 2 + 1);
    }

    /** The shortest quick period of at least these lengths. Twice the longest offset that matters keeps a sum from wrapping around. */
    public static KernelSpectrum.Padding period(int leastX, int leastY) {
        return new KernelSpectrum.Padding(LineBundle.lengthFor(leastX), LineBundle.lengthFor(leastY), 1);
    }

    private static int parts(int whole, int part) {
        return (whole + part - 1) / part;
    }

    /** Sets each cell i of {@code result} to the sum over j of kernel(i − j) × values[j]. Arrays have x fastest, and may be the same. */
    public void apply(double[] values, double[] result) {
        apply(values, 0, 0, width, result);
    }

    /** The same for the part of the sheet that starts at a cell, has a width, and fills {@code result}. */
    public void apply(double[] values, int x, int y, int resultWidth, double[] result) {
        int columns = 2 * alongY.lines;
        alongY.run(
                parts(width, columns), threads, (bundle, strip) -> transformColumns(bundle, values, strip * columns));
        alongX.run(
                parts(lengthY / 2 + 1, alongX.lines),
                threads,
                (bundle, strip) -> filterRows(bundle, strip * alongX.lines, x, resultWidth));
        alongY.run(
                parts(resultWidth, columns),
                threads,
                (bundle, strip) -> restoreColumns(bundle, strip * columns, y, resultWidth, result));
    }

    /** Two real columns make one complex line. */
    private void transformColumns(LineBundle bundle, double[] values, int first) {
        int count = Math.min(2 * alongY.lines, width - first);
        for (int y = 0; y < height; y++) {
            load(values, y * width + first, count, bundle, y);
        }
        bundle.clearFrom(height);
        bundle.forward();
        bundle.separate();
        for (int k = 0; k < lengthY; k++) {
            store(bundle, k, halfway, rowOf(k) + first, count);
        }
    }

    private void restoreColumns(LineBundle bundle, int first, int firstY, int resultWidth, double[] result) {
        int count = Math.min(2 * alongY.lines, resultWidth - first);
        for (int k = 0; k < lengthY; k++) {
            load(halfway, rowOf(k) + first, count, bundle, k);
        }
        bundle.join();
        bundle.inverse();
        for (int y = firstY, at = first; at < result.length; y++, at += resultWidth) {
            store(bundle, y, result, at, count);
        }
    }

    /** Where a row of a separated bundle starts in {@link #halfway}. */
    private int rowOf(int k) {
        return stride * (2 * k <= lengthY ? 2 * k : 2 * (lengthY - k) + 1);
    }

    private static void load(double[] source, int start, int count, LineBundle bundle, int row) {
        int lines = bundle.real[row].length;
        int real = Math.min(lines, count);
        System.arraycopy(source, start, bundle.real[row], 0, real);
        System.arraycopy(source, start + real, bundle.imaginary[row], 0, count - real);
        // What an earlier strip left would leak rounding errors into its partner, differently on each thread.
        Arrays.fill(bundle.imaginary[row], count - real, lines, 0);
    }

    private static void store(LineBundle bundle, int row, double[] target, int start, int count) {
        int real = Math.min(bundle.real[row].length, count);
        System.arraycopy(bundle.real[row], 0, target, start, real);
        System.arraycopy(bundle.imaginary[row], 0, target, start + real, count - real);
    }

    /** Transforms some y frequencies along x, multiplies them by the kernel, and puts the wanted columns back, from column 0 on. */
    private void filterRows(LineBundle bundle, int first, int firstX, int resultWidth) {
        int count = Math.min(alongX.lines, lengthY / 2 + 1 - first);
        int start = 2 * first * stride;
        for (int x = 0; x < width; x++) {
            gather(start + x, count, bundle.real[x], bundle.imaginary[x]);
        }
        bundle.clearFrom(width);
        bundle.forward();
        double[] factors = new double[alongX.lines];
        for (int k = 0; 2 * k <= lengthX; k++) {
            System.arraycopy(kernel.planes[k], first, factors, 0, count);
            bundle.multiply(k, factors);
            if (k > 0 && 2 * k < lengthX) {
                bundle.multiply(lengthX - k, factors);
            }
        }
        bundle.inverse();
        for (int x = 0; x < resultWidth; x++) {
            scatter(bundle.real[firstX + x], bundle.imaginary[firstX + x], count, start + x);
        }
        // These two frequencies are real, and separating did not double them.
        for (int k = 0; k <= lengthY / 2; k += lengthY / 2) {
            if (k >= first && k < first + count) {
                for (int i = rowOf(k); i < rowOf(k) + resultWidth; i++) {
                    halfway[i] *= 2;
                    halfway[i + stride] = 0;
                }
            }
        }
    }

    private void gather(int start, int count, double[] real, double[] imaginary) {
        double[] rows = halfway;
        for (int i = 0, at = start, next = stride; i < count; i++, at += 2 * next) {
            real[i] = rows[at];
            imaginary[i] = rows[at + next];
        }
    }

    private void scatter(double[] real, double[] imaginary, int count, int start) {
        double[] rows = halfway;
        double scale = 0.5 / kernel.padding.points();
        for (int i = 0, at = start, next = stride; i < count; i++, at += 2 * next) {
            rows[at] = scale * real[i];
            rows[at + next] = scale * imaginary[i];
        }
    }
}
