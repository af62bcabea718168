package org.virial.map;

/**
 * A pixel of the whole map, counted from 0. FITS calls the same pixel (x + 1, y + 1).
 *
 * @param x the column
 * @param y the row
 */
public record Pixel(int x, int y) {
    @Override
    public String toString() {
        return "FITS pixel " + (x + 1L) + "," + (y + 1L);
    }
}
