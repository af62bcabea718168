package org.virial.decompose;

/**
 * The region that slopes up toward a cloud. It spreads outward a layer at a time. A pixel's origin in the cloud is the mean
 * of those of its neighbours in the layer before, so that no direction is favoured.
 */
final class Hillside {
    private static final int DECIDED = -1;

    /** A rise of less than this fraction of the map's level is the rounding of the running sums. On a plateau, it would steer the region. */
    private static final double LEAST_RISE = 1e-10;

    /** The cloud, then its surroundings, layer by layer. */
    final int[] pixels;

    int size;

    /** Where the last layer starts. At first it is the cloud. */
    int layer;

    /** For each pixel of that layer, the uphill gradient along x and y. */
    double[] slopes;

    private final Gradient uphill;

    private final double[] values;
    private final int width;
    private final double stepX;
    private final double stepY;

    /** 0 until a pixel is seen, and then its place in the next layer, from 1, until it is decided. */
    private final int[] places;

    private double peak = Double.NEGATIVE_INFINITY;
    private int seen;

    /** The origins of the last layer's pixels, as offsets in pc along x and y. */
    private double[] origins;

    /** For each pixel seen from that layer, the sums of those two offsets and their number. */
    private double[] sums = new double[0];

    Hillside(Field field, double[] values, Gradient uphill) {
        this.values = values;
        this.uphill = uphill;
        width = field.box.width();
        stepX = field.grid.pixelWidth().inParsecs();
        stepY = field.grid.pixelHeight().inParsecs();
        pixels = new int[values.length];
        places = new int[values.length];
        origins = new double[2 * field.boundary.pixels()];
        slopes = new double[origins.length];
        field.boundary.forEach((x, y) -> {
            int pixel = field.box.index(x, y);
            places[pixel] = DECIDED;
            uphill.moveTo(pixel);
            slopes[2 * size] = uphill.x;
            slopes[2 * size + 1] = uphill.y;
            pixels[size++] = pixel;
            peak = Math.max(peak, values[pixel]);
        });
    }

    /** Adds a layer, and returns whether it has any pixel. */
    boolean spread() {
        lookAround(layer, size);
        layer = size;
        decide();
        return size > layer;
    }

    private void lookAround(int start, int end) {
        seen = 0;
        int most = (int) Math.min(4L * (end - start), values.length - size);
        if (sums.length < 3 * most) {
            sums = new double[3 * most];
        }
        for (int i = start, at = 0; i < end; i++, at += 2) {
            int pixel = pixels[i];
            int column = pixel % width;
            double x = origins[at];
            double y = origins[at + 1];
            if (column > 0 && places[pixel - 1] != DECIDED) {
                reach(pixel - 1, x + stepX, y);
            }
            if (column < width - 1 && places[pixel + 1] != DECIDED) {
                reach(pixel + 1, x - stepX, y);
            }
            if (pixel >= width && places[pixel - width] != DECIDED) {
                reach(pixel - width, x, y + stepY);
            }
            if (pixel + width < places.length && places[pixel + width] != DECIDED) {
                reach(pixel + width, x, y - stepY);
            }
        }
    }

    private void reach(int pixel, double x, double y) {
        double[] own = sums;
        int at = 3 * places[pixel] - 3;
        if (at < 0) {
            at = 3 * seen;
            pixels[size + seen] = pixel;
            places[pixel] = ++seen;
            own[at] = x;
            own[at + 1] = y;
            own[at + 2] = 1;
        } else {
            own[at] += x;
            own[at + 1] += y;
            own[at + 2]++;
        }
    }

    /** Keeps the pixels that are below the cloud's peak, and rise toward their origin. */
    private void decide() {
        if (origins.length < 2 * seen) {
            origins = new double[4 * seen];
            slopes = new double[origins.length];
        }
        int[] all = pixels;
        double[] found = sums;
        Gradient guide = uphill;
        int kept = size;
        for (int i = size, end = size + seen, from = 0, to = 0; i < end; i++, from += 3) {
            int pixel = all[i];
            places[pixel] = DECIDED;
            double rounding = LEAST_RISE * (Math.abs(peak) + Math.abs(values[pixel]));
            if (values[pixel] < peak - rounding) {
                guide.moveTo(pixel);
                double x = found[from] / found[from + 2];
                double y = found[from + 1] / found[from + 2];
                if (guide.x * x + guide.y * y > rounding) {
                    all[kept++] = pixel;
                    slopes[to] = guide.x;
                    origins[to++] = x;
                    slopes[to] = guide.y;
                    origins[to++] = y;
                }
            }
        }
        size = kept;
    }
}
