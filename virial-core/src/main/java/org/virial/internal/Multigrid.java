package org.virial.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A five-point system on one grid, and an approximate inverse of it whose cost is proportional to the grid. Coarser grids
 * join cells in blocks, so they follow a boundary of any shape. Arrays have a frame of one unused cell.
 */
final class Multigrid {
    /** Relaxation smooths only along the strong couplings of oblong cells, so those are joined first. */
    private static final double MOST_OBLONG = 1.5;

    final int stride;

    /** The coupling of each cell to the next along x and along y. */
    final double[] east;

    final double[] north;

    /** The coupling of each cell to known values along x and along y. */
    final double[] anchorX;

    final double[] anchorY;

    private final int width;
    private final int height;
    private final double aspect;
    private final double[] inverseDiagonal;
    private final double[] solution;
    private final double[] rightSide;
    private @Nullable Multigrid coarser;
    private int shiftX;
    private int shiftY;

    /** A system with no couplings yet. Fill them in, then {@link #prepare}. */
    Multigrid(int width, int height, double aspect) {
        this.width = width;
        this.height = height;
        this.aspect = aspect;
        stride = width + 2;
        int cells = stride * (height + 2);
        east = new double[cells];
        north = new double[cells];
        anchorX = new double[cells];
        anchorY = new double[cells];
        inverseDiagonal = new double[cells];
        solution = new double[cells];
        rightSide = new double[cells];
    }

    int cell(int x, int y) {
        return (y + 1) * stride + x + 1;
    }

    void prepare() {
        for (int i = stride; i < east.length - stride; i++) {
            double diagonal = anchorX[i] + anchorY[i] + east[i] + east[i - 1] + north[i] + north[i - stride];
            inverseDiagonal[i] = diagonal > 0 ? 1 / diagonal : 0;
        }
        if (width * height > 1) {
            shiftX = height == 1 || (width > 1 && aspect * MOST_OBLONG >= 1) ? 1 : 0;
            shiftY = width == 1 || (height > 1 && aspect <= MOST_OBLONG) ? 1 : 0;
            coarser = coarsened();
            coarser.prepare();
        }
    }

    private Multigrid coarsened() {
        Multigrid coarse = new Multigrid(
                (width + shiftX) >> shiftX, (height + shiftY) >> shiftY, aspect * (1 + shiftY) / (1 + shiftX));
        // Joined cells lie twice as far apart, which halves their coupling.
        double alongX = 1.0 / (1 + shiftX);
        double alongY = 1.0 / (1 + shiftY);
        for (int y = 0; y < height; y++) {
            for (int x = 0, i = cell(0, y); x < width; x++, i++) {
                int block = coarse.cell(x >> shiftX, y >> shiftY);
                coarse.anchorX[block] += alongX * anchorX[i];
                coarse.anchorY[block] += alongY * anchorY[i];
                coarse.east[block] += (x & shiftX) == shiftX ? alongX * east[i] : 0;
                coarse.north[block] += (y & shiftY) == shiftY ? alongY * north[i] : 0;
            }
        }
        return coarse;
    }

    /** The system's product with a vector. The next call overwrites it. */
    double[] multiply(double[] vector) {
        double[] image = rightSide;
        for (int i = stride; i < image.length - stride; i++) {
            double own = vector[i];
            image[i] = (anchorX[i] + anchorY[i]) * own
                    + east[i] * (own - vector[i + 1])
                    + east[i - 1] * (own - vector[i - 1])
                    + north[i] * (own - vector[i + stride])
                    + north[i - stride] * (own - vector[i - stride]);
        }
        return image;
    }

    /** One V-cycle from zero, which is symmetric and positive definite. The next call overwrites it. */
    double[] estimate(double[] target) {
        for (int i = 0; i < solution.length; i++) {
            solution[i] = inverseDiagonal[i] * target[i];
        }
        Multigrid coarse = coarser;
        if (coarse != null) {
            relax(target, 1);
            restrict(coarse);
            correct(coarse, coarse.estimate(coarse.rightSide));
            relax(target, 1);
            relax(target, 0);
        }
        return solution;
    }

    /** Solves each cell of one colour of a chessboard from its neighbours. */
    private void relax(double[] target, int colour) {
        for (int y = 0; y < height; y++) {
            for (int i = cell((y + colour) & 1, y), end = cell(width, y); i < end; i += 2) {
                solution[i] = inverseDiagonal[i] * (target[i] + pull(i));
            }
        }
    }

    private double pull(int i) {
        return east[i] * solution[i + 1]
                + east[i - 1] * solution[i - 1]
                + north[i] * solution[i + stride]
                + north[i - stride] * solution[i - stride];
    }

    /** Only the first colour has a residual: it was solved as if its neighbours were zero. */
    private void restrict(Multigrid coarse) {
        Arrays.fill(coarse.rightSide, 0);
        for (int y = 0; y < height; y++) {
            int row = cell(0, y);
            int blocks = coarse.cell(0, y >> shiftY);
            for (int x = y & 1; x < width; x += 2) {
                coarse.rightSide[blocks + (x >> shiftX)] += pull(row + x);
            }
        }
    }

    /** The second colour is solved next, whatever it holds. */
    private void correct(Multigrid coarse, double[] correction) {
        for (int y = 0; y < height; y++) {
            int row = cell(0, y);
            int blocks = coarse.cell(0, y >> shiftY);
            for (int x = y & 1; x < width; x += 2) {
                solution[row + x] += correction[blocks + (x >> shiftX)];
            }
        }
    }
}
