package org.virial.numeric.fft;

import org.jspecify.annotations.Nullable;
import org.virial.support.Parallel;

/** The convolution of a sheet or a volume with an even kernel. It is isolated, and not periodic, as far as the padding reaches. */
public final class Convolution {
    private Convolution() {}

    /** The memory that the transforms of {@code rows} rows and the kernel take. */
    public static double workBytes(KernelSpectrum.Padding padding, long rows) {
        return 8.0 * (padding.x() + 2) * rows + (double) padding.spectrumBytes();
    }

    /** The sum over j of kernel(i - j) × values[j], for each cell i. Arrays have x fastest, then y. */
    public static double[] apply(KernelSpectrum kernel, double[] values, int nx, int ny, int nz, int threads) {
        int useful = kernel.padding.useful(threads);
        RowSpectra rows = new RowSpectra(kernel, Rows.of(values, nx), nx, ny * nz, useful);
        Parallel.run(kernel.alongX.half(), useful, () -> {
            PlaneFilter filter = new PlaneFilter(kernel, ny, nz);
            double[] plane = new double[2 * Math.max(ny * nz, kernel.alongY.length())];
            return kx -> {
                rows.readColumn(kx, plane);
                filter.apply(plane, kernel.planes[kx]);
                rows.writeColumn(kx, plane);
            };
        });
        double[] result = rows.inverse(1.0 / kernel.padding.points(), useful);
        rows.release();
        return result;
    }

    /** Transforms one x frequency along y and z, multiplies it by the kernel, and transforms it back. */
    private static final class PlaneFilter {
        private final LineFft alongY;
        private final @Nullable LineFft alongZ;
        private final int ny;
        private final double[][] spectraY;
        private final double[] line;
        private final double[] spectrumZ;

        PlaneFilter(KernelSpectrum kernel, int ny, int nz) {
            alongY = kernel.alongY;
            alongZ = kernel.alongZ;
            this.ny = ny;
            spectraY = new double[nz][2 * alongY.length()];
            line = new double[2 * Math.max(ny, nz)];
            spectrumZ = new double[2 * kernel.padding.z()];
        }

        void apply(double[] plane, double[] kernel) {
            for (int z = 0; z < spectraY.length; z++) {
                System.arraycopy(plane, 2 * z * ny, line, 0, 2 * ny);
                alongY.forward(line, ny, spectraY[z]);
            }
            if (alongZ == null) {
                multiply(alongY, spectraY[0], kernel, 0, 1);
            } else {
                for (int slot = 0; slot < alongY.length(); slot++) {
                    filterAlongZ(alongZ, slot, kernel);
                }
            }
            for (int z = 0; z < spectraY.length; z++) {
                alongY.inverse(spectraY[z], line, ny);
                System.arraycopy(line, 0, plane, 2 * z * ny, 2 * ny);
            }
        }

        private void filterAlongZ(LineFft fft, int slot, double[] kernel) {
            int nz = spectraY.length;
            for (int z = 0; z < nz; z++) {
                line[2 * z] = spectraY[z][2 * slot];
                line[2 * z + 1] = spectraY[z][2 * slot + 1];
            }
            fft.forward(line, nz, spectrumZ);
            multiply(fft, spectrumZ, kernel, alongY.folded(slot), alongY.half());
            fft.inverse(spectrumZ, line, nz);
            for (int z = 0; z < nz; z++) {
                spectraY[z][2 * slot] = line[2 * z];
                spectraY[z][2 * slot + 1] = line[2 * z + 1];
            }
        }

        private static void multiply(LineFft fft, double[] spectrum, double[] kernel, int start, int stride) {
            for (int slot = 0; slot < fft.length(); slot++) {
                double factor = kernel[start + stride * fft.folded(slot)];
                spectrum[2 * slot] *= factor;
                spectrum[2 * slot + 1] *= factor;
            }
        }
    }
}
