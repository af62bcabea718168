package org.virial.numeric.fft;

import org.virial.support.Parallel;

/** The sum of kernel(i - j) × value[i] × value[j] over a sheet, by Parseval's theorem: no inverse transform. */
public final class PairSum {
    private static final int COLUMNS_PER_TASK = 8;

    private PairSum() {}

    /** The covariance of a Gaussian, in square pixels. */
    public record Smoothing(double xx, double xy, double yy) {}

    @FunctionalInterface
    private interface ColumnSum {
        void add(int kx, double[] spectrum, double[] sums);
    }

    public static double of(KernelSpectrum kernel, Rows values, int width, int height, int threads) {
        return sum(
                kernel,
                values,
                width,
                height,
                threads,
                1,
                (kx, spectrum, sums) -> sums[0] = kernel.alongY.weightedPower(spectrum, kernel.planes[kx]))[0];
    }

    /** The sum for the sheet as it is, smoothed once, and smoothed twice. The padding must hold the smoothed sheet. */
    public static double[] smoothed(
            KernelSpectrum kernel, Rows values, int width, int height, Smoothing smoothing, int threads) {
        LineFft fft = kernel.alongY;
        int length = fft.length();
        return sum(kernel, values, width, height, threads, 3, (kx, spectrum, sums) -> {
            double u = 2 * Math.PI * kx / kernel.alongX.length();
            for (int ky = 0; ky < length; ky++) {
                double v = 2 * Math.PI * (2 * ky > length ? ky - length : ky) / length;
                double damping =
                        Math.exp(-(smoothing.xx() * u * u + 2 * smoothing.xy() * u * v + smoothing.yy() * v * v));
                double term = power(spectrum, fft.slot(ky)) * kernel.planes[kx][Math.min(ky, length - ky)];
                sums[0] += term;
                sums[1] += term * damping;
                sums[2] += term * damping * damping;
            }
        });
    }

    private static double power(double[] spectrum, int slot) {
        return spectrum[2 * slot] * spectrum[2 * slot] + spectrum[2 * slot + 1] * spectrum[2 * slot + 1];
    }

    private static double[] sum(
            KernelSpectrum kernel, Rows values, int width, int height, int threads, int count, ColumnSum columnSum) {
        int useful = kernel.padding.useful(threads);
        int columns = kernel.alongX.half();
        RowSpectra rows = new RowSpectra(kernel, values, width, height, useful);
        double[][] byColumn = new double[columns][count];
        Parallel.run((columns + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK, useful, () -> {
            double[] line = kernel.alongY.newLine();
            double[] spectrum = kernel.alongY.newLine();
            return task -> {
                for (int kx = task * COLUMNS_PER_TASK; kx < Math.min(columns, (task + 1) * COLUMNS_PER_TASK); kx++) {
                    rows.readColumn(kx, line);
                    kernel.alongY.forward(line, height, spectrum);
                    columnSum.add(kx, spectrum, byColumn[kx]);
                }
            };
        });
        rows.release();
        double[] totals = new double[count];
        for (int kx = 0; kx < columns; kx++) {
            // Each inner column also stands for its mirror image.
            double weight = (kx == 0 || kx == columns - 1 ? 1.0 : 2.0) / kernel.padding.points();
            for (int i = 0; i < count; i++) {
                totals[i] += weight * byColumn[kx][i];
            }
        }
        return totals;
    }
}
