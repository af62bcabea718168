package org.virial.line.moments;

import java.util.function.IntToDoubleFunction;
import org.virial.numeric.Channels;

/**
 * A velocity gradient that a cloud's envelope has. The aperture cancels an envelope only if its line lies in the same channels
 * everywhere, so each spectrum is first shifted by this plane.
 *
 * @param shift for each pixel, where the plane puts its line, in channels. Its mean over the cloud is zero
 * @param variance that of the shift over the cloud, weighted by Σ_cl
 */
public record SharedGradient(IntToDoubleFunction shift, double variance) {
    public static final SharedGradient NONE = new SharedGradient(pixel -> 0, 0);

    /**
     * Sets {@code target} to a band of a pixel's spectrum with the shift undone. Cubic interpolation keeps a line's
     * area, centre and variance. The spectrum's ends stand in for what lies beyond them.
     */
    void undo(int pixel, double[] spectrum, Channels band, double[] target) {
        double by = shift.applyAsDouble(pixel);
        int whole = (int) Math.floor(by);
        double t = by - whole;
        if (by == 0) {
            System.arraycopy(spectrum, band.first(), target, 0, target.length);
            return;
        }
        double before = -t * (t - 1) * (t - 2) / 6;
        double low = (t + 1) * (t - 1) * (t - 2) / 2;
        double high = -(t + 1) * t * (t - 2) / 2;
        double after = (t + 1) * t * (t - 1) / 6;
        for (int i = 0, at = band.first() + whole; i < target.length; i++, at++) {
            target[i] = before * valueAt(spectrum, at - 1)
                    + low * valueAt(spectrum, at)
                    + high * valueAt(spectrum, at + 1)
                    + after * valueAt(spectrum, at + 2);
        }
    }

    private static double valueAt(double[] spectrum, int channel) {
        return spectrum[Math.max(0, Math.min(spectrum.length - 1, channel))];
    }
}
