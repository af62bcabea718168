package org.virial.map;

import org.virial.support.Require;
import org.virial.unit.Length;

/**
 * Rectangular pixels of a physical size.
 *
 * @param box which pixels
 * @param pixelWidth a pixel's size along x
 * @param pixelHeight a pixel's size along y
 */
public record Grid(PixelBox box, Length pixelWidth, Length pixelHeight) {
    /** A grid of square pixels. */
    public static Grid of(int width, int height, Length pixelSize) {
        return of(width, height, pixelSize, pixelSize);
    }

    /** A grid of oblong pixels. */
    public static Grid of(int width, int height, Length pixelWidth, Length pixelHeight) {
        return new Grid(new PixelBox(0, 0, width, height), pixelWidth, pixelHeight);
    }

    /** A grid of square pixels that span an angle in seconds of arc, at a distance. */
    public static Grid ofArcseconds(int width, int height, double pixelArcseconds, Length distance) {
        return of(
                width,
                height,
                Length.parsecs(Math.toRadians(Require.positive("The pixel size in arcsec", pixelArcseconds) / 3600)
                        * distance.inParsecs()));
    }

    /** The number of columns. */
    public int width() {
        return box.width();
    }

    /** The number of rows. */
    public int height() {
        return box.height();
    }

    /** A pixel's area in pc². */
    public double pixelArea() {
        return pixelWidth.inParsecs() * pixelHeight.inParsecs();
    }

    /** A pixel's height over its width. */
    public double pixelAspect() {
        return pixelHeight.inParsecs() / pixelWidth.inParsecs();
    }

    /** The same pixels over another box. */
    public Grid withBox(PixelBox other) {
        return new Grid(other, pixelWidth, pixelHeight);
    }

    @Override
    public String toString() {
        return box + " of " + pixelWidth
                + (pixelWidth.inParsecs() == pixelHeight.inParsecs() ? "" : " x " + pixelHeight);
    }
}
