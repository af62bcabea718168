package org.virial.numeric.solve;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.virial.support.Stretches;

/**
 * A five-point system on one grid, and an approximate inverse of it whose cost is proportional to the grid. Coarser grids
 * join cells in blocks, so they follow a boundary of any shape. Arrays have a frame of one unused cell.
 */
final class Multigrid {
    /** Relaxation smooths only along the strong couplings of oblong cells, so those are joined first. */
    private static final double MOST_OBLONG = 1.5;

    /** A grid whose shorter side is no longer than this is quicker to solve exactly. */
    private static final int WIDEST_BAND = 48;

    /** A limit on the shorter side times the cells, which bounds that solution's factor. A thin grid needs none. */
    private static final int LARGEST_FACTOR = 1 << 18;

    private static final int THIN_BAND = 4;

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
    /** For each row, the first column that takes part and the one after the last. */
    private final int[] firsts;

    private final int[] ends;
    private @Nullable SparseFactor exact;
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
        firsts = new int[height];
        ends = new int[height];
    }

    int cell(int x, int y) {
        return (y + 1) * stride + x + 1;
    }

    /** Zero for a cell that takes no part. */
    double diagonal(int cell) {
        return anchorX[cell] + anchorY[cell] + east[cell] + east[cell - 1] + north[cell] + north[cell - stride];
    }

    void prepare() {
        for (int y = 0; y < height; y++) {
            for (int x = 0, i = cell(0, y); x < width; x++, i++) {
                double diagonal = diagonal(i);
                if (diagonal > 0) {
                    inverseDiagonal[i] = 1 / diagonal;
                    firsts[y] = ends[y] == 0 ? x : firsts[y];
                    ends[y] = x + 1;
                }
            }
        }
        int band = Math.min(width, height);
        if (band <= THIN_BAND || (band <= WIDEST_BAND && (long) band * width * height <= LARGEST_FACTOR)) {
            exact = new SparseFactor(this, width, height);
        } else {
            shiftX = aspect * MOST_OBLONG >= 1 ? 1 : 0;
            shiftY = aspect <= MOST_OBLONG ? 1 : 0;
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
            for (int x = firsts[y], i = cell(x, y); x < ends[y]; x++, i++) {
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
        double[] alongX = east;
        double[] alongY = north;
        int up = stride;
        Stretches.run(height, width, (firstRow, endRow) -> {
            for (int y = firstRow; y < endRow; y++) {
                double fromWest = 0;
                for (int i = cell(firsts[y], y), end = cell(ends[y], y); i < end; i++) {
                    double own = vector[i];
                    double toEast = alongX[i] * (own - vector[i + 1]);
                    image[i] = ((anchorX[i] + anchorY[i]) * own + (toEast - fromWest))
                            + (alongY[i] * (own - vector[i + up]) + alongY[i - up] * (own - vector[i - up]));
                    fromWest = toEast;
                }
            }
        });
        return image;
    }

    /** Whether the grid is so narrow that {@link #estimate} is the inverse itself. */
    boolean isExact() {
        return exact != null;
    }

    /** One V-cycle from zero, which is symmetric and positive definite. The next call overwrites it. */
    double[] estimate(double[] target) {
        if (exact != null) {
            System.arraycopy(exact.solve(target.clone()), 0, solution, 0, solution.length);
        } else if (coarser != null) {
            descend(target, coarser);
            ascend(target, coarser, coarser.estimate(coarser.rightSide));
        }
        return solution;
    }

    /** The cells are coloured as a chessboard. Each step needs only the next row of the step before, so one sweep does all. */
    private void descend(double[] target, Multigrid coarse) {
        Arrays.fill(coarse.rightSide, 0);
        for (int y = 0; y < height + 2; y++) {
            if (y < height) {
                start(target, y);
            }
            if (y >= 1 && y <= height) {
                relax(target, y - 1, 1);
            }
            if (y >= 2) {
                restrict(y - 2, coarse);
            }
        }
    }

    private void ascend(double[] target, Multigrid coarse, double[] correction) {
        for (int y = 0; y < height + 2; y++) {
            if (y < height) {
                correct(y, correction, coarse.cell(0, y >> shiftY));
            }
            if (y >= 1 && y <= height) {
                relax(target, y - 1, 1);
            }
            if (y >= 2) {
                relax(target, y - 2, 0);
            }
        }
    }

    private int firstOfColour(int y, int colour) {
        return firsts[y] + ((firsts[y] + y + colour) & 1);
    }

    /** Solves the first colour as if its neighbours were zero. */
    private void start(double[] target, int y) {
        double[] values = solution;
        double[] inverse = inverseDiagonal;
        for (int i = cell(firstOfColour(y, 0), y), end = cell(ends[y], y); i < end; i += 2) {
            values[i] = inverse[i] * target[i];
        }
    }

    /** Solves each cell of one colour from its neighbours. */
    private void relax(double[] target, int y, int colour) {
        double[] values = solution;
        double[] inverse = inverseDiagonal;
        double[] alongX = east;
        double[] alongY = north;
        for (int i = cell(firstOfColour(y, colour), y), end = cell(ends[y], y), up = stride; i < end; i += 2) {
            values[i] = inverse[i]
                    * (target[i]
                            + (alongX[i] * values[i + 1] + alongX[i - 1] * values[i - 1])
                            + (alongY[i] * values[i + up] + alongY[i - up] * values[i - up]));
        }
    }

    /** Only the first colour has a residual, which is the pull of its neighbours. */
    private void restrict(int y, Multigrid coarse) {
        double[] values = solution;
        double[] alongX = east;
        double[] alongY = north;
        double[] residual = coarse.rightSide;
        int blocks = coarse.cell(0, y >> shiftY);
        for (int x = firstOfColour(y, 0), i = cell(x, y), end = ends[y], up = stride; x < end; x += 2, i += 2) {
            residual[blocks + (x >> shiftX)] += (alongX[i] * values[i + 1] + alongX[i - 1] * values[i - 1])
                    + (alongY[i] * values[i + up] + alongY[i - up] * values[i - up]);
        }
    }

    /** The second colour is solved next, whatever it holds. */
    private void correct(int y, double[] correction, int blocks) {
        double[] values = solution;
        for (int x = firstOfColour(y, 0), row = cell(0, y), end = ends[y]; x < end; x += 2) {
            values[row + x] += correction[blocks + (x >> shiftX)];
        }
    }
}
