package org.virial.map;

import org.jspecify.annotations.Nullable;
import org.virial.internal.Parallel;

/** The spectra inside one boundary. Those of a large cloud are read again, a band of rows at a time, for each pass. */
final class CloudSpectra {
    private static final int VALUES_PER_BAND = 1 << 22;

    /** Something to do with a spectrum, which it may change. The pixel is an index into the boundary's box. */
    @FunctionalInterface
    interface Action {
        void at(int pixel, double[] spectrum);
    }

    final Boundary boundary;
    final int channels;
    private final Spectra spectra;
    private final double @Nullable [] kept;

    private final boolean withZeros;

    /** {@code withZeros} is whether a spectrum of zeros counts as one. */
    CloudSpectra(Spectra spectra, Boundary boundary, boolean withZeros) {
        this.withZeros = withZeros;
        this.spectra = spectra;
        this.boundary = boundary;
        channels = spectra.channels();
        kept = boundary.box().pixels() * channels <= VALUES_PER_BAND ? spectra.read(boundary.box()) : null;
    }

    /** Visits each spectrum that has a value. */
    void forEach(Action action) {
        PixelBox box = boundary.box();
        int rows = (int) Math.max(1, VALUES_PER_BAND / ((long) box.width() * channels));
        double[] spectrum = new double[channels];
        for (int first = box.y(); first < box.endY(); first += rows) {
            PixelBox band = new PixelBox(box.x(), first, box.width(), Math.min(rows, box.endY() - first));
            double[] values = kept != null ? kept : spectra.read(band);
            for (int y = band.y(); y < band.endY(); y++) {
                Parallel.checkInterrupt();
                for (int x = band.x(); x < band.endX(); x++) {
                    if (boundary.contains(x, y) && copy(values, band.index(x, y) * channels, spectrum)) {
                        action.at(box.index(x, y), spectrum);
                    }
                }
            }
        }
    }

    private boolean copy(double[] values, int start, double[] spectrum) {
        boolean any = false;
        int zeros = 0;
        for (int channel = 0; channel < spectrum.length; channel++) {
            double value = values[start + channel];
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
