package org.virial.envelope.abel;

import java.util.Arrays;
import org.virial.envelope.BoundaryLevel;
import org.virial.envelope.Cutout;
import org.virial.numeric.Blur;

/**
 * The level and the steepness of the map in the region that slopes up toward a cloud.
 *
 * <p>A smoothed copy of the map says which way is uphill. The steepness is the unsmoothed gradient's component along
 * that direction. On a clean map this is |∇Σ|; on a noisy one its errors average out, where those of |∇Σ| add up.
 * Sorting would still mistake noise for a profile, so a rough map is also blended with its smoothed copy.
 */
public final class RegionSlopes {
    /** The guide's smoothing width, as a fraction of the cloud's half thickness. */
    private static final double GUIDE_WIDTH = 0.2;

    /** In pixels. A guide no wider than a usual beam would be as noisy as the map. */
    private static final double NARROWEST_GUIDE = 2.5;

    /** Roughness is measured up to the layer that brings the region to this many times the cloud's area. */
    private static final int NEAR_AREAS = 6;

    /** Blending starts at the first roughness, and is complete at the second. */
    private static final double SMOOTH = 1.1;

    private static final double ROUGH = 1.5;

    /** The number of pixels in the region. The arrays may be longer. */
    public final int size;

    /** For each pixel of the region, the value from which the profile is built: the map's own, unless that is rough. */
    public final double[] levels;

    /** For each pixel of the region, in M☉ pc⁻³. */
    public final double[] steepness;

    /** The mean |∇Σ| around the cloud over the mean steepness: 1 on a smooth map. */
    public final double roughness;

    private final double[] guide;
    private final Gradient ofMap;

    /** The map's own steepness near the cloud, which waits until the roughness is known. */
    private double[] near;

    private double sumAlong;
    private double sumWhole;

    public RegionSlopes(Cutout cutout, double[] values, BoundaryLevel outline) {
        double stepX = cutout.grid.pixelWidth().inParsecs();
        double stepY = cutout.grid.pixelHeight().inParsecs();
        // A circle's outline along pixel faces is 8R long.
        double halfThickness = 8 / Math.PI * cutout.boundary.pixels() * cutout.grid.pixelArea() / outline.length();
        double sigma = Math.max(
                GUIDE_WIDTH * halfThickness, Math.min(NARROWEST_GUIDE * Math.sqrt(stepX * stepY), halfThickness / 2));

        guide = values.clone();
        Blur.approximate(guide, cutout.box.width(), sigma / stepX, sigma / stepY, !cutout.geometry.blanks.isEmpty());
        ofMap = new Gradient(values, cutout.grid);
        UphillRegion region = new UphillRegion(cutout, values, new Gradient(guide, cutout.grid));
        levels = new double[values.length];
        steepness = new double[values.length];
        near = new double[(int) Math.min(values.length, (NEAR_AREAS + 1L) * region.size)];
        readGuide(region);
        readNear(region);
        sumAlong = 0;
        sumWhole = 0;
        while (region.size < (long) NEAR_AREAS * cutout.boundary.pixels() && region.spread()) {
            readGuide(region);
            readNear(region);
        }
        roughness = sumWhole == 0 ? 1 : sumWhole / Math.max(sumAlong, sumWhole / 100);
        double share = smoothedShare();
        if (share < 1) {
            blendNear(region, values, share);
        }
        while (region.spread()) {
            readGuide(region);
            if (share < 1) {
                blendLayer(region, share);
            }
        }
        size = region.size;
    }

    /** How far the map is treated as noisy, from 0 to 1. */
    public double smoothedShare() {
        return Math.max(0, Math.min(1, (roughness - SMOOTH) / (ROUGH - SMOOTH)));
    }

    /** Each layer is read as soon as it is found, while its part of the maps is in the cache. */
    private void readGuide(UphillRegion region) {
        int[] pixels = region.pixels;
        double[] slopes = region.slopes;
        for (int i = region.layer, end = region.size, at = 0; i < end; i++, at += 2) {
            levels[i] = guide[pixels[i]];
            steepness[i] = Math.sqrt(slopes[at] * slopes[at] + slopes[at + 1] * slopes[at + 1]);
        }
    }

    private void readNear(UphillRegion region) {
        if (near.length < region.size) {
            near = Arrays.copyOf(near, region.size);
        }
        int[] pixels = region.pixels;
        double[] slopes = region.slopes;
        Gradient own = ofMap;
        for (int i = region.layer, end = region.size, at = 0; i < end; i++, at += 2) {
            own.moveTo(pixels[i], own.columnOf(pixels[i]));
            near[i] = own.along(slopes[at], slopes[at + 1], steepness[i]);
            sumAlong += near[i];
            sumWhole += own.length();
        }
    }

    private void blendNear(UphillRegion region, double[] values, double share) {
        int[] pixels = region.pixels;
        for (int i = 0, end = region.size; i < end; i++) {
            levels[i] = blend(values[pixels[i]], levels[i], share);
            steepness[i] = blend(near[i], steepness[i], share);
        }
    }

    private void blendLayer(UphillRegion region, double share) {
        int[] pixels = region.pixels;
        double[] slopes = region.slopes;
        Gradient own = ofMap;
        for (int i = region.layer, end = region.size, at = 0; i < end; i++, at += 2) {
            own.moveTo(pixels[i], own.columnOf(pixels[i]));
            levels[i] = blend(own.level, levels[i], share);
            steepness[i] = blend(own.along(slopes[at], slopes[at + 1], steepness[i]), steepness[i], share);
        }
    }

    private static double blend(double own, double smoothed, double share) {
        return own + share * (smoothed - own);
    }
}
