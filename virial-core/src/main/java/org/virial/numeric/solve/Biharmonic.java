package org.virial.numeric.solve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** Interpolation that carries the slope of the known values on into a gap, and so can restore a peak. */
public final class Biharmonic {
    /** The weight that keeps a pixel near its first guess, where too few neighbours are known to fix it. */
    private static final double LEASH = 1e-5;

    private Biharmonic() {}

    /**
     * Changes some pixels so that the squares of the Laplacian sum to the least, which solves ∇⁴u = 0 over them.
     *
     * @param values with a first guess at those pixels, and NaN for blanks
     * @param aspect a pixel's height over its width
     */
    public static void refine(double[] values, int width, double aspect, int[] unknown) {
        int[] columnOf = new int[values.length];
        Arrays.fill(columnOf, -1);
        IntStream.range(0, unknown.length).forEach(i -> columnOf[unknown[i]] = i);
        int[] steps = {0, -1, 1, -width, width};
        double[] weights = {-2 * (aspect + 1 / aspect), aspect, aspect, 1 / aspect, 1 / aspect};
        DMatrixSparseTriplet rows =
                new DMatrixSparseTriplet(values.length + unknown.length, unknown.length, 6 * unknown.length);
        DMatrixRMaj missing = new DMatrixRMaj(rows.numRows, 1);
        for (int pixel = width; pixel < values.length - width; pixel++) {
            double laplacian = pixel % width == 0 || pixel % width == width - 1 ? Double.NaN : 0;
            for (int i = 0; i < steps.length; i++) {
                laplacian += weights[i] * values[pixel + steps[i]];
            }
            for (int i = 0; i < steps.length && Double.isFinite(laplacian); i++) {
                if (columnOf[pixel + steps[i]] >= 0) {
                    rows.addItem(pixel, columnOf[pixel + steps[i]], weights[i]);
                    missing.data[pixel] = -laplacian;
                }
            }
        }
        IntStream.range(0, unknown.length).forEach(i -> rows.addItem(values.length + i, i, LEASH));
        DMatrixSparseCSC design = DConvertMatrixStruct.convert(rows, (DMatrixSparseCSC) null);
        DMatrixSparseCSC transposed = CommonOps_DSCC.transpose(design, null, null);
        LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> normal = LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
        DMatrixRMaj change = new DMatrixRMaj(unknown.length, 1);
        if (normal.setA(CommonOps_DSCC.mult(transposed, design, null))) {
            normal.solve(CommonOps_DSCC.mult(transposed, missing, null), change);
        }
        IntStream.range(0, unknown.length).forEach(i -> values[unknown[i]] += change.data[i]);
    }
}
