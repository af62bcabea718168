package org.virial.envelope.abel;

import org.virial.map.Grid;

/** The gradient of a map with blanks, at one pixel after another. It is central where both neighbours have data, and else one-sided. */
final class Gradient {
    /** At the last pixel, per pc. */
    double x;

    double y;

    /** The map's own value there. */
    double level;

    private final double[] map;
    private final double perRow;
    private final int width;
    private final double perStepX;
    private final double perStepY;

    Gradient(double[] map, Grid grid) {
        this.map = map;
        width = grid.width();
        perRow = 1.0 / width;
        perStepX = 1 / grid.pixelWidth().inParsecs();
        perStepY = 1 / grid.pixelHeight().inParsecs();
    }

    /** Quicker than a remainder. The half keeps rounding from reaching another row. */
    int columnOf(int pixel) {
        return pixel - width * (int) ((pixel + 0.5) * perRow);
    }

    void moveTo(int pixel, int column) {
        double[] values = map;
        int row = width;
        level = values[pixel];
        if (column > 0 && column < row - 1 && pixel >= row && pixel < values.length - row) {
            double alongX = values[pixel + 1] - values[pixel - 1];
            double alongY = values[pixel + row] - values[pixel - row];
            if (!Double.isNaN(alongX + alongY)) {
                x = 0.5 * perStepX * alongX;
                y = 0.5 * perStepY * alongY;
                return;
            }
        }
        moveBesideBlank(pixel, column);
    }

    private void moveBesideBlank(int pixel, int column) {
        double[] values = map;
        double west = column == 0 ? Double.NaN : values[pixel - 1];
        double east = column == width - 1 ? Double.NaN : values[pixel + 1];
        double south = pixel < width ? Double.NaN : values[pixel - width];
        double north = pixel + width < values.length ? values[pixel + width] : Double.NaN;
        double alongX = 0.5 * (east - west);
        double alongY = 0.5 * (north - south);
        x = perStepX * (Double.isNaN(alongX) ? oneSided(west, values[pixel], east) : alongX);
        y = perStepY * (Double.isNaN(alongY) ? oneSided(south, values[pixel], north) : alongY);
    }

    private static double oneSided(double before, double own, double after) {
        return (Double.isNaN(after) ? own : after) - (Double.isNaN(before) ? own : before);
    }

    double length() {
        return Math.sqrt(x * x + y * y);
    }

    /** The component along a vector of the given length, or zero if that is zero. */
    double along(double vectorX, double vectorY, double length) {
        return length == 0 ? 0 : (x * vectorX + y * vectorY) / length;
    }
}
