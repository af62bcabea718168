package org.virial.numeric.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.numeric.Neighbours;
import org.virial.support.Heap;

/** Harmonic interpolation over a set of pixels, by the five-point stencil. Its cost is proportional to their box. */
public final class Laplace {
    /** Near the rounding error, so that nothing is left of a plane once its interpolation is subtracted. */
    public static final double EXACT = 1e-14;

    /** The factor of more pixels than this takes too long to repay itself. */
    private static final int MOST_FACTORISED = 150_000;

    private static final int FACTOR_BYTES_PER_PIXEL = 600;

    /** Where the known values stand. */
    public enum Anchor {
        /** On the face between a pixel and its outside neighbour: the mean of those that are not blank. Nothing flows between two blanks. */
        FACES,
        /** At the centres of the neighbours. Nothing flows toward a blank. */
        NEIGHBOURS
    }

    /** A cell's coupling to the mean of two known pixels. */
    private record Tie(int cell, double weight, int pixel, int other) {
        double valueIn(double[] values) {
            return (values[pixel] + values[other]) / 2;
        }
    }

    private final boolean[] unknown;
    private final int width;
    private final int height;
    private final double aspect;
    private final Anchor anchor;
    private final Multigrid system;
    private final List<Tie> ties = new ArrayList<>();

    private Laplace(double[] values, boolean[] unknown, int width, double aspect, Anchor anchor) {

        this.unknown = unknown;
        this.width = width;
        this.height = unknown.length / width;
        this.aspect = aspect;
        this.anchor = anchor;
        system = new Multigrid(width, height, aspect);
        for (int y = 0; y < height; y++) {
            coupleRow(values, y);
        }
        if (anchor == Anchor.NEIGHBOURS) {
            requireAnchors();
        }
    }

    /**
     * A copy of {@code values} whose unknown pixels are harmonic. Each connected part of them needs one known value.
     *
     * @param aspect a pixel's height over its width
     */
    public static double[] solve(double[] values, boolean[] unknown, int width, double aspect, Anchor anchor) {
        return solve(values, unknown, width, aspect, anchor, EXACT);
    }

    /** The same, until the residual has fallen to the given fraction. */
    public static double[] solve(
            double[] values, boolean[] unknown, int width, double aspect, Anchor anchor, double tolerance) {
        Laplace problem = new Laplace(values, unknown, width, aspect, anchor);
        Multigrid system = problem.system;
        system.prepare();
        if (system.isExact()) {
            return problem.solve(values, system::estimate);
        }
        ConjugateGradient iteration =
                new ConjugateGradient("The harmonic interpolation", tolerance, 50 * (width + problem.height));
        return problem.solve(values, rightSide -> iteration.solve(system::multiply, system::estimate, rightSide));
    }

    /** What solves many arrays that have the blanks of this one, on any thread. */
    public static UnaryOperator<double[]> prepare(
            double[] values, boolean[] unknown, int width, double aspect, Anchor anchor) {
        if (values.length > MOST_FACTORISED) {
            return copy -> solve(copy, unknown, width, aspect, anchor);
        }
        Heap.require(
                () -> "The factor of Laplace's equation for " + values.length + " pixels",
                (double) FACTOR_BYTES_PER_PIXEL * values.length);
        Laplace problem = new Laplace(values, unknown, width, aspect, anchor);
        SparseFactor factor = new SparseFactor(problem.system, width, problem.height);
        return copy -> problem.solve(copy, factor::solve);
    }

    private double[] solve(double[] values, UnaryOperator<double[]> inverse) {
        // All values are taken relative to one of them, which keeps a constant exact.
        double offset = ties.isEmpty() ? Double.NaN : ties.get(0).valueIn(values);
        double[] rightSide = new double[system.east.length];
        for (Tie tie : ties) {
            rightSide[tie.cell] += tie.weight * (tie.valueIn(values) - offset);
        }
        double[] solution = inverse.apply(rightSide);
        double[] result = values.clone();
        for (int y = 0; y < height; y++) {
            copyRow(solution, offset, y, result);
        }
        return result;
    }

    private void copyRow(double[] solution, double offset, int y, double[] result) {
        for (int pixel = y * width, end = pixel + width, cell = system.cell(0, y); pixel < end; pixel++, cell++) {
            if (unknown[pixel]) {
                result[pixel] = offset + solution[cell];
            }
        }
    }

    private void coupleRow(double[] values, int y) {
        for (int x = 0, pixel = y * width, cell = system.cell(0, y); x < width; x++, pixel++, cell++) {
            if (unknown[pixel]) {
                link(values, pixel, cell, x > 0 ? pixel - 1 : -1, aspect, system.anchorX);
                system.east[cell] = link(values, pixel, cell, x < width - 1 ? pixel + 1 : -1, aspect, system.anchorX);
                link(values, pixel, cell, y > 0 ? pixel - width : -1, 1 / aspect, system.anchorY);
                system.north[cell] =
                        link(values, pixel, cell, y < height - 1 ? pixel + width : -1, 1 / aspect, system.anchorY);
            }
        }
    }

    /** Returns the coupling to an unknown neighbour. Any other is added to the anchors. */
    private double link(double[] values, int pixel, int cell, int neighbour, double weight, double[] anchors) {
        if (neighbour >= 0 && unknown[neighbour]) {
            return weight;
        }
        tie(values, pixel, cell, neighbour, weight, anchors);
        return 0;
    }

    private void tie(double[] values, int pixel, int cell, int neighbour, double weight, double[] anchors) {
        boolean known = neighbour >= 0 && Double.isFinite(values[neighbour]);
        boolean own = anchor == Anchor.FACES && Double.isFinite(values[pixel]);
        if (known || own) {
            Tie tie = new Tie(
                    cell,
                    anchor == Anchor.FACES ? 2 * weight : weight,
                    own ? pixel : neighbour,
                    known ? neighbour : pixel);
            ties.add(tie);
            anchors[cell] += tie.weight;
        }
    }

    private void requireAnchors() {
        BitSet pixels = new BitSet();
        for (int i = 0; i < unknown.length; i++) {
            pixels.set(i, unknown[i]);
        }
        BitSet adrift = Neighbours.cutOff(pixels, width, height, pixel -> {
            int cell = system.cell(pixel % width, pixel / width);
            return system.anchorX[cell] + system.anchorY[cell] > 0;
        });
        if (!adrift.isEmpty()) {
            throw new VirialException(
                    "The pixels to interpolate have no valid neighbour. Move the boundary onto data.");
        }
    }
}
