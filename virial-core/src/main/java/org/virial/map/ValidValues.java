package org.virial.map;

/** Blanks the pixels of a map that hold no measurement. */
final class ValidValues {
    private ValidValues() {}

    /** The finite values above a floor. */
    static Map2D above(double floor, Map2D map) {
        return Map2D.generateRows(map.grid(), map.unit(), (y, row) -> {
            map.copyRow(y, row, 0);
            for (int x = 0; x < row.length; x++) {
                if (!(row[x] > floor && row[x] <= Double.MAX_VALUE)) {
                    row[x] = Double.NaN;
                }
            }
        });
    }

    /** The values where the velocity is finite, and the dispersion lies above zero or, if that is valid, at zero. */
    static Map2D withLineData(Map2D map, Map2D velocity, Map2D dispersion, boolean zeroIsValid) {
        double least = zeroIsValid ? 0 : Double.MIN_NORMAL;
        double[] centres = new double[map.grid().width()];
        double[] widths = new double[centres.length];
        return Map2D.generateRows(map.grid(), map.unit(), (y, row) -> {
            map.copyRow(y, row, 0);
            velocity.copyRow(y, centres, 0);
            dispersion.copyRow(y, widths, 0);
            for (int x = 0; x < row.length; x++) {
                if (!(widths[x] >= least && Math.abs(centres[x] + widths[x]) <= Double.MAX_VALUE)) {
                    row[x] = Double.NaN;
                }
            }
        });
    }
}
