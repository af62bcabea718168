package org.virial.envelope.nonlocal;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Blanks;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** The adjoint of the nonlocal method: with L u = 1 inside the boundary and u = 0 outside, the weights are L u. */
public final class Aperture {
    /** The residual at which a solution of the nonlocal method counts as exact. */
    public static final double EXACT = 1e-10;

    private final PixelBox box;
    private final Grid grid;
    private final Boundary boundary;
    private final double[] values;
    private final boolean[] inside;
    private final DataFootprint data;
    private final SpectrumCache cache;

    public Aperture(Map2D observed, Boundary boundary, SpectrumCache cache) {
        grid = observed.grid();
        box = grid.box();
        this.boundary = boundary;
        this.cache = cache;
        values = observed.toArray();
        inside = boundary.toMask(box);
        data = new DataFootprint(Blanks.of(observed), box);
    }

    public double[] weights(double tolerance) {
        HalfLaplacian operator = HalfLaplacian.on(grid);
        requireSurroundings();
        PixelBox solved = data.withGaps(boundary.box());
        Function<IntPredicate, double[]> mask = test -> Map2D.generate(
                        grid.withBox(solved), Unit.MSUN_PER_PC2, (x, y) -> test.test(box.index(x, y)) ? 1 : 0)
                .toArray();
        double[] solution = operator.solve(
                mask.apply(i -> inside[i] || data.isGap(i)),
                mask.apply(i -> inside[i] && !Double.isNaN(values[i])),
                solved,
                cache,
                tolerance);
        double[] weights = new WeightedSums(operator, box, solved, cache).spread(solution);
        Arrays.setAll(weights, i -> Double.isNaN(values[i]) ? 0 : inside[i] ? 1 : -weights[i]);
        balance(weights);
        return weights;
    }

    private void requireSurroundings() {
        int sides = 0;
        int unseen = 0;
        for (int pixel = 0; pixel < inside.length; pixel++) {
            for (int side = 0; side < 4 && inside[pixel]; side++) {
                int next = Neighbours.of(pixel, side, box.width(), box.height());
                if (next < 0 || !inside[next]) {
                    sides++;
                    unseen += data.isPast(next) ? 1 : 0;
                }
            }
        }
        if (unseen > NonlocalEnvelope.MOST_UNSEEN * sides) {
            throw new VirialException("The data end at the boundary for " + Text.percent((double) unseen / sides)
                    + " of its length, and the envelope is needed all around. Use a larger map, with no signal mask.");
        }
    }

    /** Puts the weight of what lies past the data on their border, so shared out that a plane of any tilt sums to zero. */
    private void balance(double[] weights) {
        int[] border = Arrays.stream(data.border).filter(i -> !inside[i]).toArray();
        DMatrixRMaj normal = new DMatrixRMaj(3, 3);
        DMatrixRMaj missing = new DMatrixRMaj(3, 1);
        double[] ofColumn = new double[box.width()];
        for (int row = 0; row < weights.length; row += box.width()) {
            double ofRow = 0;
            for (int x = 0; x < ofColumn.length; x++) {
                ofRow += weights[row + x];
                ofColumn[x] += weights[row + x];
            }
            missing.data[0] -= ofRow;
            missing.data[2] -= ofRow * term(row, 2);
        }
        for (int x = 0; x < ofColumn.length; x++) {
            missing.data[1] -= ofColumn[x] * term(x, 1);
        }
        for (int i : border) {
            double[] terms = {1, term(i, 1), term(i, 2)};
            for (int k = 0; k < normal.data.length; k++) {
                normal.data[k] += terms[k / 3] * terms[k % 3];
            }
        }
        DMatrixRMaj plane = new DMatrixRMaj(3, 1);
        CommonOps_DDRM.solve(normal, missing, plane);
        for (int i : border) {
            weights[i] += plane.data[0] + plane.data[1] * term(i, 1) + plane.data[2] * term(i, 2);
        }
    }

    private double term(int pixel, int which) {
        int along = which == 1 ? pixel % box.width() : pixel / box.width();
        return which == 0 ? 1 : (double) along / (which == 1 ? box.width() : box.height()) - 0.5;
    }
}
