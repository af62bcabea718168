package org.virial.internal;

/**
 * The exact inverse of a five-point system on a narrow grid, by Cholesky's factorisation. In the order of the rows, a cell is
 * coupled to none that lies over a row back, and nor is it in the factor. So the cost for each cell is the width squared.
 */
final class BandedSystem {
    /** The cells that take part, in the order of the factor's rows. */
    private final int[] cells;

    /** For each row of the factor, its first column, and where column 0 would stand in {@link #factor}. */
    private final int[] firsts;

    private final int[] origins;

    /** Its diagonal is kept inverted. */
    private final double[] factor;

    private final double[] work;

    /** The arrays are those of a {@link Multigrid}. A cell whose inverse diagonal is zero takes no part. */
    BandedSystem(double[] inverseDiagonal, double[] east, double[] north, int stride) {
        int[] rowOf = new int[inverseDiagonal.length];
        int count = 0;
        for (int cell = 0; cell < rowOf.length; cell++) {
            rowOf[cell] = inverseDiagonal[cell] > 0 ? count++ : -1;
        }
        cells = new int[count];
        firsts = new int[count];
        origins = new int[count];
        work = new double[count];
        int size = 0;
        for (int cell = 0; cell < rowOf.length; cell++) {
            int row = rowOf[cell];
            if (row >= 0) {
                cells[row] = cell;
                firsts[row] = north[cell - stride] > 0 ? rowOf[cell - stride] : east[cell - 1] > 0 ? row - 1 : row;
                origins[row] = size - firsts[row];
                size += row + 1 - firsts[row];
            }
        }
        factor = new double[size];
        for (int row = 0; row < count; row++) {
            int cell = cells[row];
            factor[origins[row] + firsts[row]] -= north[cell - stride];
            factor[origins[row] + Math.max(firsts[row], row - 1)] -= east[cell - 1];
            factorise(row, 1 / inverseDiagonal[cell]);
        }
    }

    private void factorise(int row, double diagonal) {
        double[] lower = factor;
        int first = firsts[row];
        int own = origins[row];
        double left = diagonal;
        for (int column = first; column < row; column++) {
            int other = origins[column];
            int from = firsts[column] > first ? firsts[column] : first;
            double entry = (lower[own + column] - Sums.dot(lower, own + from, lower, other + from, column - from))
                    * lower[other + column];
            lower[own + column] = entry;
            left -= entry * entry;
        }
        lower[own + row] = 1 / Math.sqrt(left);
    }

    void solve(double[] target, double[] solution) {
        double[] lower = factor;
        double[] values = work;
        for (int row = 0; row < values.length; row++) {
            int first = firsts[row];
            int own = origins[row];
            values[row] =
                    (target[cells[row]] - Sums.dot(lower, own + first, values, first, row - first)) * lower[own + row];
        }
        for (int row = values.length - 1; row >= 0; row--) {
            int own = origins[row];
            double value = values[row] * lower[own + row];
            solution[cells[row]] = value;
            for (int column = firsts[row]; column < row; column++) {
                values[column] -= value * lower[own + column];
            }
        }
    }
}
