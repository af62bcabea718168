package org.virial.map;

import java.util.Optional;
import org.virial.diagnostic.VirialException;

/**
 * A rectangle of pixels. Its coordinates are those of the whole map, so a crop remembers where it came from.
 *
 * @param x the first column
 * @param y the first row
 * @param width the number of columns, at least 1
 * @param height the number of rows, at least 1
 */
public record PixelBox(int x, int y, int width, int height) {
    /** Refuses an empty box. */
    public PixelBox {
        if (width < 1 || height < 1) {
            throw new VirialException("A map of " + width + " x " + height + " pixels is empty. Give at least 1 x 1.");
        }
    }

    /** The box from one corner pixel to the other, both included. */
    public static PixelBox spanning(int firstX, int firstY, int lastX, int lastY) {
        return new PixelBox(firstX, firstY, lastX - firstX + 1, lastY - firstY + 1);
    }

    /** One past the last column. */
    public int endX() {
        return x + width;
    }

    /** One past the last row. */
    public int endY() {
        return y + height;
    }

    /** The number of pixels. */
    public long pixels() {
        return (long) width * height;
    }

    /** Whether the box holds a pixel. */
    public boolean contains(int pixelX, int pixelY) {
        return pixelX >= x && pixelX < x + width && pixelY >= y && pixelY < y + height;
    }

    /** Whether the box holds all of another. */
    public boolean contains(PixelBox other) {
        return other.x >= x && other.y >= y && other.endX() <= endX() && other.endY() <= endY();
    }

    boolean holdsRun(int firstX, int row, int length) {
        return row >= y && row < y + height && firstX >= x && firstX + length <= x + width;
    }

    /** Where a pixel stands in a row-major array of this box. */
    public int index(int pixelX, int pixelY) {
        return (pixelY - y) * width + pixelX - x;
    }

    /** This box with a margin on every side. */
    public PixelBox grow(int marginX, int marginY) {
        return new PixelBox(x - marginX, y - marginY, width + 2 * marginX, height + 2 * marginY);
    }

    /** The pixels in both boxes, if there are any. */
    public Optional<PixelBox> intersect(PixelBox other) {
        int firstX = Math.max(x, other.x);
        int firstY = Math.max(y, other.y);
        int lastX = Math.min(endX(), other.endX()) - 1;
        int lastY = Math.min(endY(), other.endY()) - 1;
        return lastX < firstX || lastY < firstY
                ? Optional.empty()
                : Optional.of(spanning(firstX, firstY, lastX, lastY));
    }

    /** The smallest box that holds both. */
    public PixelBox union(PixelBox other) {
        return spanning(
                Math.min(x, other.x),
                Math.min(y, other.y),
                Math.max(endX(), other.endX()) - 1,
                Math.max(endY(), other.endY()) - 1);
    }

    @Override
    public String toString() {
        return width + " x " + height + " pixels" + (x == 0 && y == 0 ? "" : " from " + new Pixel(x, y));
    }
}
