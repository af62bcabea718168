package org.virial.envelope.abel;

import java.util.Arrays;
import org.virial.envelope.Cutout;

/**
 * The region that slopes up toward a cloud. It spreads outward a layer at a time. A pixel's origin in the cloud is the mean
 * of those of its neighbours in the layer before, so that no direction is favoured.
 */
final class UphillRegion {
    /** A rise of less than this fraction of the map's level is the rounding of the running sums. On a plateau, it would steer the region. */
    private static final double LEAST_RISE = 1e-10;

    /** One over the number of neighbours. */
    private static final double[] SHARES = {0, 1, 1 / 2.0, 1 / 3.0, 1 / 4.0};

    /** The cloud, then its surroundings, layer by layer. Past those, it queues the pixels that wait to be decided. */
    final int[] pixels;

    int size;

    /** Where the last layer starts. At first it is the cloud. */
    int layer;

    /** For each pixel of that layer, the uphill gradient along x and y. */
    double[] slopes;

    private final Gradient uphill;

    private final int width;
    private final double stepX;
    private final double stepY;

    /** 0 until a pixel is seen, and then its place in the queue, from 1. It is −1 for a blank, and for one as high as the peak. */
    private final int[] places;

    private double peak = Double.NEGATIVE_INFINITY;

    /** The stretch of the queue that has been seen from the last layer. */
    private int firstSeen;

    private int endSeen;

    /** For each of those, the sums of the offsets to its neighbours' origins, in pc along x and y, and their number. */
    private double[] sums = new double[3 * 64];

    private double[] spareSums = new double[3 * 64];

    UphillRegion(Cutout cutout, double[] values, Gradient uphill) {

        this.uphill = uphill;
        width = cutout.box.width();
        stepX = cutout.grid.pixelWidth().inParsecs();
        stepY = cutout.grid.pixelHeight().inParsecs();
        pixels = new int[values.length];
        places = new int[values.length];
        cutout.boundary.forEach((x, y) -> peak = Math.max(peak, values[cutout.box.index(x, y)]));
        for (int row = 0; row < places.length; row += width) {
            closeHighPixels(values, row);
        }
        slopes = new double[2 * cutout.boundary.pixels()];
        cutout.boundary.forEach((x, y) -> start(cutout.box.index(x, y)));
        firstSeen = size;
        endSeen = size;
        for (int i = 0; i < size; i++) {
            lookAround(pixels[i], uphill.columnOf(pixels[i]), 0, 0);
        }
    }

    private void closeHighPixels(double[] values, int row) {
        int[] all = places;
        double highest = peak - 2 * LEAST_RISE * Math.abs(peak);
        for (int i = row, end = row + width; i < end; i++) {
            all[i] = values[i] < highest ? 0 : -1;
        }
    }

    private void start(int pixel) {
        uphill.moveTo(pixel, uphill.columnOf(pixel));
        slopes[2 * size] = uphill.x;
        slopes[2 * size + 1] = uphill.y;
        pixels[size] = pixel;
        places[pixel] = ++size;
    }

    /** Adds a layer: the pixels that are below the cloud's peak, and rise toward their origin. Returns whether it has any. */
    boolean spread() {
        int first = firstSeen;
        int end = endSeen;
        double[] found = sums;
        sums = spareSums;
        spareSums = found;
        firstSeen = end;
        layer = size;
        if (slopes.length < 2 * (end - first)) {
            slopes = new double[4 * (end - first)];
        }
        int[] queue = pixels;

        double[] gradients = slopes;
        Gradient guide = uphill;
        double highest = Math.abs(peak);
        int kept = size;
        for (int i = first, from = 0, to = 0; i < end; i++, from += 3) {
            int pixel = queue[i];
            int column = guide.columnOf(pixel);
            guide.moveTo(pixel, column);
            double share = SHARES[(int) found[from + 2]];
            double x = share * found[from];
            double y = share * found[from + 1];
            if (guide.x * x + guide.y * y > LEAST_RISE * (highest + Math.abs(guide.level))) {
                queue[kept++] = pixel;
                gradients[to++] = guide.x;
                gradients[to++] = guide.y;
                lookAround(pixel, column, x, y);
            }
        }
        size = kept;
        return size > layer;
    }

    private void lookAround(int pixel, int column, double x, double y) {
        int[] all = places;
        int row = width;
        if (column > 0 && isOpen(all[pixel - 1])) {
            reach(pixel - 1, x + stepX, y);
        }
        if (column < row - 1 && isOpen(all[pixel + 1])) {
            reach(pixel + 1, x - stepX, y);
        }
        if (pixel >= row && isOpen(all[pixel - row])) {
            reach(pixel - row, x, y + stepY);
        }
        if (pixel + row < all.length && isOpen(all[pixel + row])) {
            reach(pixel + row, x, y - stepY);
        }
    }

    private boolean isOpen(int place) {
        return place == 0 || place > firstSeen;
    }

    private void reach(int pixel, double x, double y) {
        double[] own = sums;
        int place = places[pixel];
        if (place == 0) {
            int at = 3 * (endSeen - firstSeen);
            if (at == own.length) {
                own = Arrays.copyOf(own, 2 * at);
                sums = own;
            }
            pixels[endSeen] = pixel;
            places[pixel] = ++endSeen;
            own[at] = x;
            own[at + 1] = y;
            own[at + 2] = 1;
        } else {
            int at = 3 * (place - 1 - firstSeen);
            own[at] += x;
            own[at + 1] += y;
            own[at + 2]++;
        }
    }
}
