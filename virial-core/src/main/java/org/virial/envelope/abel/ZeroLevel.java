package org.virial.envelope.abel;

import org.virial.envelope.BoundaryLevel;
import org.virial.envelope.Cutout;
import org.virial.support.Require;

/**
 * The constant term of the background. Abel's method takes the logarithm of the column, so the constant is chosen a little below
 * the lowest level in the cloud's region.
 *
 * @param lowest the lowest level in the region or on the boundary
 * @param lift how far above zero that level is put; zero for a flat map
 */
public record ZeroLevel(double lowest, double lift) {
    /** The lift, as a fraction of the boundary's height above the lowest level. */
    private static final double LIFT = 0.25;

    /** The zero level of a region, given Σ_edge at each pixel of the cloud. */
    public static ZeroLevel of(RegionSlopes region, BoundaryLevel rim, double[] edge) {
        double lowest = rim.meanLevel();
        double highest = lowest;
        double sum = 0;
        for (int i = 0; i < region.size; i++) {
            double level = region.levels[i];
            lowest = level < lowest ? level : lowest;
            highest = level > highest ? level : highest;
            sum += level;
        }
        Require.finite("The sum of the column around the cloud", sum);
        for (double level : edge) {
            lowest = Math.min(lowest, level);
        }
        boolean flat = highest - lowest <= Cutout.ROUNDING * Math.abs(highest);
        return new ZeroLevel(lowest, flat ? 0 : Math.max(LIFT * (rim.meanLevel() - lowest), 1e-3 * (highest - lowest)));
    }

    /** Whether the map varies by rounding errors only, and so holds no cloud. */
    public boolean isFlat() {
        return lift == 0;
    }

    /** What is added to a level to put it above zero. */
    public double offset() {
        return lift - lowest;
    }
}
