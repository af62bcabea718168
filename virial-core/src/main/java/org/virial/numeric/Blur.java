package org.virial.numeric;

import org.virial.support.Parallel;

/** Smoothing of flat arrays. */
public final class Blur {
    private Blur() {}

    /**
     * A quick bell-shaped smoothing in place, of the given width in pixels: two passes of a running mean along each axis, which
     * skips blanks. The window narrows toward the array's edge, to stay centred, so a tilt passes unchanged.
     *
     * @param blanks whether any value is NaN
     */
    public static void approximate(double[] values, int width, double sigmaX, double sigmaY, boolean blanks) {
        int height = values.length / width;
        RunningMean alongX = new RunningMean(width, 1, reach(sigmaX), blanks);
        RunningMean alongY = new RunningMean(height, width, reach(sigmaY), blanks);
        for (int pass = 0; pass < 2; pass++) {
            Parallel.checkInterrupt();
            for (int y = 0; y < height; y++) {
                alongX.applyAlong(values, y * width);
            }
            alongY.applyAcross(values);
        }
    }

    /** Two running means over 2n + 1 pixels have a variance of 2n(n + 1)/3. */
    private static int reach(double sigma) {
        return (int) Math.round(Math.sqrt(0.25 + 1.5 * sigma * sigma) - 0.5);
    }
}
