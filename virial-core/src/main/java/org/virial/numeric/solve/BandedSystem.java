package org.virial.numeric.solve;

import java.util.Arrays;
import org.virial.numeric.Sums;

/**
 * The exact inverse of a five-point system on a narrow grid, by Cholesky's factorisation. The cells are taken a diagonal at a time.
 * Each is then coupled to none that lies over a diagonal back, and nor is it in the factor. So the cost for each cell is a diagonal's
 * length squared. That is at most the grid's shorter side, and in a round cloud it is shorter than a row.
 *
 * <p>On the clouds of a 1024² survey, this is 2.4 to 3.5 times as fast as EJML's sparse factor ({@link SparseFactor}), which is why it
 * stands beside that.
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
        cells = byDiagonals(inverseDiagonal, stride);
        int count = cells.length;
        firsts = new int[count];
        origins = new int[count];
        work = new double[count];
        int size = 0;
        for (int row = 0; row < count; row++) {
            int cell = cells[row];
            rowOf[cell] = row;
            firsts[row] = north[cell - stride] > 0 ? rowOf[cell - stride] : east[cell - 1] > 0 ? rowOf[cell - 1] : row;
            origins[row] = size - firsts[row];
            size += row + 1 - firsts[row];
        }
        factor = new double[size];
        for (int row = 0; row < count; row++) {
            int cell = cells[row];
            factor[origins[row] + firsts[row]] -= north[cell - stride];
            factor[origins[row] + (east[cell - 1] > 0 ? rowOf[cell - 1] : row)] -= east[cell - 1];
            factorise(row, 1 / inverseDiagonal[cell]);
        }
    }

    private static int[] byDiagonals(double[] inverseDiagonal, int stride) {
        int height = inverseDiagonal.length / stride;
        int[] found = new int[inverseDiagonal.length];
        int count = 0;
        for (int sum = 0; sum < stride + height - 1; sum++) {
            for (int y = Math.max(0, sum - stride + 1), last = Math.min(sum, height - 1); y <= last; y++) {
                int cell = y * stride + sum - y;
                if (inverseDiagonal[cell] > 0) {
                    found[count++] = cell;
                }
            }
        }
        return Arrays.copyOf(found, count);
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
