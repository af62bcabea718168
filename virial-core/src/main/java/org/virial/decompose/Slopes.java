package org.virial.decompose;

import org.virial.internal.Blur;

/**
 * The level and the steepness of the map in the region that slopes up toward a cloud.
 *
 * <p>A smoothed copy of the map says which way is uphill. The steepness is the unsmoothed gradient's component along
 * that direction. On a clean map this is |∇Σ|; on a noisy one its errors average out, where those of |∇Σ| add up.
 * Sorting would still mistake noise for a profile, so a rough map is also blended with its smoothed copy.
 */
final class Slopes {
    /** The guide's smoothing width, as a fraction of the cloud's half thickness. */
    private static final double GUIDE_WIDTH = 0.2;

    /** In pixels. A guide no wider than a usual beam would be as noisy as the map. */
    private static final double NARROWEST_GUIDE = 2.5;

    /** Blending starts at the first roughness, and is complete at the second. */
    private static final double SMOOTH = 1.1;

    private static final double ROUGH = 1.5;

    /** For each pixel of the region, the value from which the profile is built: the map's own, unless that is rough. */
    final double[] levels;

    /** For each pixel of the region, in M☉ pc⁻³. */
    final double[] steepness;

    /** The mean |∇Σ| around the cloud over the mean steepness: 1 on a smooth map. */
    final double roughness;

    private final Gradient ofMap;
    private final Gradient ofGuide;

    Slopes(Field field, double[] values, Outline outline) {
        double stepX = field.grid.pixelWidth().inParsecs();
        double stepY = field.grid.pixelHeight().inParsecs();
        // A circle's outline along pixel faces is 8R long.
        double halfThickness = 8 / Math.PI * field.boundary.pixels() * field.grid.pixelArea() / outline.length();
        double sigma = Math.max(
                GUIDE_WIDTH * halfThickness, Math.min(NARROWEST_GUIDE * Math.sqrt(stepX * stepY), halfThickness / 2));
        double[] guide = Blur.approximate(values, field.box.width(), sigma / stepX, sigma / stepY);
        ofMap = new Gradient(values, field.grid);
        ofGuide = new Gradient(guide, field.grid);
        Hillside region = new Hillside(field, values, ofGuide);
        roughness = roughnessOf(region.pixels, field.boundary.pixels(), region.nearSize);
        levels = new double[region.size];
        steepness = new double[region.size];
        double share = smoothedShare();
        for (int i = 0; i < levels.length; i++) {
            int pixel = region.pixels[i];
            ofGuide.moveTo(pixel);
            double smoothed = ofGuide.length();
            double own = share == 1 ? 0 : steepnessAt(pixel, smoothed);
            steepness[i] = own + share * (smoothed - own);
            levels[i] = values[pixel] + share * (guide[pixel] - values[pixel]);
        }
    }

    /** How far the map is treated as noisy, from 0 to 1. */
    double smoothedShare() {
        return Math.max(0, Math.min(1, (roughness - SMOOTH) / (ROUGH - SMOOTH)));
    }

    /** The guide's gradient stands at the pixel, and has the given length. */
    private double steepnessAt(int pixel, double uphill) {
        ofMap.moveTo(pixel);
        return uphill == 0 ? 0 : (ofMap.x * ofGuide.x + ofMap.y * ofGuide.y) / uphill;
    }

    private double roughnessOf(int[] pixels, int start, int end) {
        double along = 0;
        double whole = 0;
        for (int i = start; i < end; i++) {
            ofGuide.moveTo(pixels[i]);
            along += steepnessAt(pixels[i], ofGuide.length());
            whole += ofMap.length();
        }
        return whole == 0 ? 1 : whole / Math.max(along, whole / 100);
    }
}
