package org.virial.numeric.fft;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.virial.support.Parallel;

/** The transform of a kernel that is even along every axis. It is real and even too, so one octant is kept. */
public final class KernelSpectrum {
    private static final int LINES_PER_TASK = 16;
    private static final long POINTS_WORTH_THREADS = 1 << 17;

    /** A kernel's value at an offset of zero or more cells along each axis. */
    @FunctionalInterface
    public interface Kernel {
        double at(int x, int y, int z);
    }

    /** The padded lengths along each axis; {@code z} is 1 for a sheet. */
    public record Padding(int x, int y, int z) {
        public static Padding of(int nx, int ny, int nz) {
            return new Padding(
                    LineFft.paddedLength(nx), LineFft.paddedLength(ny), nz == 1 ? 1 : LineFft.paddedLength(nz));
        }

        /** The shortest quick periods of at least these lengths, for a sheet. Twice the longest offset that matters keeps a sum from wrapping around. */
        public static Padding ofPeriod(int leastX, int leastY) {
            return new Padding(quickLength(leastX), quickLength(leastY), 1);
        }

        /** An even length that is a power of two times 1, 3 or 5. */
        private static int quickLength(int points) {
            int step = Math.max(2, Integer.highestOneBit(points) / 4);
            int steps = Math.max(2, (points + step - 1) / step);
            return step * (steps == 7 ? 8 : steps);
        }

        public long points() {
            return (long) x * y * z;
        }

        /** The size of a kernel's spectrum. */
        public long spectrumBytes() {
            return 8L * (x / 2 + 1) * (y / 2 + 1) * (z / 2 + 1);
        }

        int useful(int threads) {
            return points() < POINTS_WORTH_THREADS ? 1 : threads;
        }
    }

    final Padding padding;
    final LineFft alongX;
    final LineFft alongY;
    final @Nullable LineFft alongZ;

    /** Indexed by x frequency, then by z and y frequency with y fastest. */
    final double[][] planes;

    /** The work space of the last call. Fresh memory would cost as much as the transforms; the collector may take it back. */
    private final AtomicReference<@Nullable SoftReference<double[][]>> spareBands = new AtomicReference<>();

    public KernelSpectrum(Padding padding, Kernel kernel, int threads) {
        this.padding = padding;
        alongX = new LineFft(padding.x());
        alongY = padding.y() == padding.x() ? alongX : new LineFft(padding.y());
        alongZ = padding.z() == 1 ? null : new LineFft(padding.z());
        planes = new double[alongX.half()][];
        fillPlanes(kernel, padding.useful(threads));
        transformAcrossPlanes(padding.useful(threads));
    }

    double[][] takeSpareBands() {
        SoftReference<double[][]> spare = spareBands.getAndSet(null);
        return Objects.requireNonNullElse(spare == null ? null : spare.get(), new double[0][]);
    }

    void keepSpareBands(double[][] bands) {
        spareBands.set(new SoftReference<>(bands));
    }

    private void fillPlanes(Kernel kernel, int threads) {
        int ny = alongY.half();
        int nz = padding.z() / 2 + 1;
        Parallel.run((planes.length + 1) / 2, threads, () -> {
            EvenPair y = new EvenPair(alongY);
            EvenPair z = alongZ == null ? null : new EvenPair(alongZ);
            return pair -> {
                double[] first = sample(kernel, 2 * pair, ny, nz);
                double[] second = sample(kernel, 2 * pair + 1, ny, nz);
                for (int k = 0; k < nz; k++) {
                    y.transform(first, second, k * ny, 1);
                }
                for (int j = 0; z != null && j < ny; j++) {
                    z.transform(first, second, j, ny);
                }
                planes[2 * pair] = first;
                if (2 * pair + 1 < planes.length) {
                    planes[2 * pair + 1] = second;
                }
            };
        });
    }

    private static double[] sample(Kernel kernel, int x, int ny, int nz) {
        double[] plane = new double[ny * nz];
        for (int z = 0; z < nz; z++) {
            for (int y = 0; y < ny; y++) {
                plane[z * ny + y] = kernel.at(x, y, z);
            }
        }
        return plane;
    }

    private void transformAcrossPlanes(int threads) {
        int lines = planes[0].length;
        Parallel.run((lines + LINES_PER_TASK - 1) / LINES_PER_TASK, threads, () -> {
            EvenPair pair = new EvenPair(alongX);
            double[][] gathered = new double[LINES_PER_TASK][planes.length];
            return task -> {
                int start = task * LINES_PER_TASK;
                int count = Math.min(LINES_PER_TASK, lines - start);
                // Stale lines would leak rounding errors into their partner, differently on each thread.
                Arrays.fill(gathered[Math.min(count, LINES_PER_TASK - 1)], 0);
                for (int x = 0; x < planes.length; x++) {
                    for (int i = 0; i < count; i++) {
                        gathered[i][x] = planes[x][start + i];
                    }
                }
                for (int i = 0; i < count; i += 2) {
                    pair.transform(gathered[i], gathered[i + 1], 0, 1);
                }
                for (int x = 0; x < planes.length; x++) {
                    for (int i = 0; i < count; i++) {
                        planes[x][start + i] = gathered[i][x];
                    }
                }
            };
        });
    }

    /** Transforms two even lines at once, as the real and imaginary parts of one. */
    private static final class EvenPair {
        private final LineFft fft;
        private final double[] line;
        private final double[] spectrum;

        EvenPair(LineFft fft) {
            this.fft = fft;
            line = fft.newLine();
            spectrum = fft.newLine();
        }

        void transform(double[] first, double[] second, int start, int stride) {
            for (int i = 0; i < fft.length(); i++) {
                int from = start + stride * Math.min(i, fft.length() - i);
                line[2 * i] = first[from];
                line[2 * i + 1] = second[from];
            }
            fft.forward(line, fft.length(), spectrum);
            for (int k = 0; k < fft.half(); k++) {
                first[start + stride * k] = spectrum[2 * fft.slot(k)];
                second[start + stride * k] = spectrum[2 * fft.slot(k) + 1];
            }
        }
    }
}
