package org.virial.numeric.fft;

import java.util.Arrays;
import org.virial.support.Parallel;

/**
 * The transforms along x of real rows, two rows to a complex transform. They are stored in bands of rows, frequency by
 * frequency, so that gathering a column reads whole cache lines.
 */
final class RowSpectra {
    /** Keeps a band in the second-level cache, and under the size that the garbage collector treats as huge. */
    private static final int BAND_ELEMENTS = 20_000;

    private final KernelSpectrum kernel;
    private final LineFft fft;
    private final int width;
    private final int rows;
    private final int bandRows;
    private final double[][] bands;

    RowSpectra(KernelSpectrum kernel, Rows source, int width, int rows, int threads) {
        this.kernel = kernel;
        fft = kernel.alongX;
        this.width = width;
        this.rows = rows;
        bandRows = Math.max(2, Math.min(16, Integer.highestOneBit(BAND_ELEMENTS / fft.half())));
        bands = Arrays.copyOf(kernel.takeSpareBands(), (rows + bandRows - 1) / bandRows);
        Parallel.run(bands.length, threads, () -> {
            double[] row = new double[width];
            double[] line = fft.newLine();
            double[][] spectra = new double[bandRows / 2][2 * fft.length()];
            return band -> transformBand(source, band, row, line, spectra);
        });
    }

    private void transformBand(Rows source, int band, double[] row, double[] line, double[][] spectra) {
        double[] stored = bands[band] != null ? bands[band] : new double[2 * bandRows * fft.half()];
        for (int r = 0; r < bandRows && band * bandRows + r < rows; r += 2) {
            for (int part = 0; part < 2; part++) {
                if (band * bandRows + r + part < rows) {
                    source.copy(band * bandRows + r + part, row);
                } else {
                    Arrays.fill(row, 0);
                }
                for (int x = 0; x < width; x++) {
                    line[2 * x + part] = row[x];
                }
            }
            fft.forward(line, width, spectra[r / 2]);
        }
        separatePairs(spectra, (rowsIn(band) + 1) / 2, stored);
        bands[band] = stored;
    }

    /** A whole band at once, so that it is written from start to end. */
    private void separatePairs(double[][] spectra, int pairs, double[] stored) {
        for (int k = 0; k < fft.half(); k++) {
            int up = 2 * fft.slot(k);
            int down = 2 * fft.slot(fft.length() - k);
            for (int pair = 0, at = 2 * k * bandRows; pair < pairs; pair++, at += 4) {
                double[] spectrum = spectra[pair];
                double upRe = 0.5 * spectrum[up];
                double upIm = 0.5 * spectrum[up + 1];
                double downRe = 0.5 * spectrum[down];
                double downIm = 0.5 * spectrum[down + 1];
                stored[at] = upRe + downRe;
                stored[at + 1] = upIm - downIm;
                stored[at + 2] = upIm + downIm;
                stored[at + 3] = downRe - upRe;
            }
        }
    }

    /** Hands the storage to the next call with this kernel. */
    void release() {
        kernel.keepSpareBands(bands);
    }

    /** Gathers frequency {@code k} of every row. */
    void readColumn(int k, double[] column) {
        for (int band = 0; band < bands.length; band++) {
            System.arraycopy(bands[band], 2 * k * bandRows, column, 2 * band * bandRows, 2 * rowsIn(band));
        }
    }

    void writeColumn(int k, double[] column) {
        for (int band = 0; band < bands.length; band++) {
            System.arraycopy(column, 2 * band * bandRows, bands[band], 2 * k * bandRows, 2 * rowsIn(band));
        }
    }

    private int rowsIn(int band) {
        return Math.min(bandRows, rows - band * bandRows);
    }

    /** The real rows again, times {@code scale} and the transform's length. */
    double[] inverse(double scale, int threads) {
        double[] result = new double[width * rows];
        Parallel.run(bands.length, threads, () -> {
            double[] line = fft.newLine();
            double[] spectrum = fft.newLine();
            return band -> {
                for (int r = 0; r < rowsIn(band); r += 2) {
                    joinPair(bands[band], r, spectrum);
                    fft.inverse(spectrum, line, width);
                    for (int part = 0; part < 2 && r + part < rowsIn(band); part++) {
                        int start = (band * bandRows + r + part) * width;
                        for (int x = 0; x < width; x++) {
                            result[start + x] = scale * line[2 * x + part];
                        }
                    }
                }
            };
        });
        return result;
    }

    private void joinPair(double[] stored, int row, double[] spectrum) {
        for (int k = 0; k < fft.half(); k++) {
            int up = 2 * fft.slot(k);
            int down = 2 * fft.slot(fft.length() - k);
            int at = 2 * (k * bandRows + row);
            spectrum[down] = stored[at] + stored[at + 3];
            spectrum[down + 1] = stored[at + 2] - stored[at + 1];
            spectrum[up] = stored[at] - stored[at + 3];
            spectrum[up + 1] = stored[at + 1] + stored[at + 2];
        }
    }
}
