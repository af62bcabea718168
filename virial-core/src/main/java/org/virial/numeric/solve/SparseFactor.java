package org.virial.numeric.solve;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;
import org.virial.diagnostic.VirialException;

/** Cholesky's factor of a five-point system. On a large grid it costs many iterative solutions, and then each costs a fraction of one. Safe across threads. */
final class SparseFactor {
    private static final int SMALLEST_PART = 8;

    private final Multigrid system;

    /** The cells that take part, in the order of the factor's rows. */
    private final int[] cells;

    private final DMatrixSparseCSC lower;
    private int count;

    SparseFactor(Multigrid system, int width, int height) {
        this.system = system;
        cells = new int[width * height];
        dissect(0, 0, width, height);
        CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
        if (!cholesky.decompose(upperTriangle())) {
            throw new VirialException(
                    "The pixels to interpolate have no valid neighbour. Move the boundary onto data.");
        }
        lower = cholesky.getL();
    }

    /** Nested dissection: two halves come before the line that parts them, which keeps the factor sparse. */
    private void dissect(int x, int y, int width, int height) {
        if (width * height <= SMALLEST_PART) {
            append(x, y, width, height);
        } else if (width >= height) {
            dissect(x, y, width / 2, height);
            dissect(x + width / 2 + 1, y, (width - 1) / 2, height);
            append(x + width / 2, y, 1, height);
        } else {
            dissect(x, y, width, height / 2);
            dissect(x, y + height / 2 + 1, width, (height - 1) / 2);
            append(x, y + height / 2, width, 1);
        }
    }

    private void append(int x, int y, int width, int height) {
        for (int i = 0; i < width * height; i++) {
            int cell = system.cell(x + i % width, y + i / width);
            if (system.diagonal(cell) > 0) {
                cells[count++] = cell;
            }
        }
    }

    private DMatrixSparseCSC upperTriangle() {
        DMatrixSparseCSC matrix = new DMatrixSparseCSC(count, count, 3 * count);
        int[] rowOf = new int[system.east.length];
        Arrays.fill(rowOf, -1);
        for (int row = 0; row < count; row++) {
            int cell = cells[row];
            rowOf[cell] = row;
            put(matrix, rowOf[cell - 1], -system.east[cell - 1]);
            put(matrix, rowOf[cell + 1], -system.east[cell]);
            put(matrix, rowOf[cell - system.stride], -system.north[cell - system.stride]);
            put(matrix, rowOf[cell + system.stride], -system.north[cell]);
            put(matrix, row, system.diagonal(cell));
            matrix.col_idx[row + 1] = matrix.nz_length;
        }
        return matrix;
    }

    private static void put(DMatrixSparseCSC matrix, int row, double value) {
        if (row >= 0) {
            matrix.nz_rows[matrix.nz_length] = row;
            matrix.nz_values[matrix.nz_length++] = value;
        }
    }

    /** Overwrites a right side, which is given by cell, with the solution. */
    double[] solve(double[] rightSide) {
        double[] ordered = new double[count];
        for (int row = 0; row < ordered.length; row++) {
            ordered[row] = rightSide[cells[row]];
        }
        TriangularSolver_DSCC.solveL(lower, ordered);
        TriangularSolver_DSCC.solveTranL(lower, ordered);
        for (int row = 0; row < ordered.length; row++) {
            rightSide[cells[row]] = ordered[row];
        }
        return rightSide;
    }
}
