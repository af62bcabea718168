package org.virial.internal;

import java.util.BitSet;
import org.virial.diagnostic.VirialException;

/** Harmonic interpolation over a set of pixels, by the five-point stencil. Its cost is proportional to their box. */
public final class Laplace {
    /** Near the rounding error, so that nothing is left of a plane once its interpolation is subtracted. */
    private static final double TOLERANCE = 1e-14;

    /** Where the known values stand. */
    public enum Anchor {
        /** On the face between a pixel and its outside neighbour: the mean of those that are not blank. Nothing flows between two blanks. */
        FACES,
        /** At the centres of the neighbours. Nothing flows toward a blank. */
        NEIGHBOURS
    }

    private final double[] values;
    private final boolean[] unknown;
    private final int width;
    private final int height;
    private final double aspect;
    private final Anchor anchor;
    private final Multigrid system;
    private final double[] rightSide;

    /** The first known value. The others are taken relative to it, which keeps a constant exact. */
    private double offset = Double.NaN;

    private Laplace(double[] values, boolean[] unknown, int width, double aspect, Anchor anchor) {
        this.values = values;
        this.unknown = unknown;
        this.width = width;
        this.height = unknown.length / width;
        this.aspect = aspect;
        this.anchor = anchor;
        system = new Multigrid(width, height, aspect);
        rightSide = new double[system.east.length];
    }

    /**
     * A copy of {@code values} whose unknown pixels are harmonic. Each connected part of them needs one known value.
     *
     * @param aspect a pixel's height over its width
     */
    public static double[] solve(double[] values, boolean[] unknown, int width, double aspect, Anchor anchor) {
        return solve(values, unknown, width, aspect, anchor, TOLERANCE);
    }

    /** The same, until the residual has fallen to the given fraction. */
    public static double[] solve(
            double[] values, boolean[] unknown, int width, double aspect, Anchor anchor, double tolerance) {
        return new Laplace(values, unknown, width, aspect, anchor).solve(tolerance);
    }

    private double[] solve(double tolerance) {
        for (int y = 0, pixel = 0; y < height; y++) {
            for (int x = 0; x < width; x++, pixel++) {
                if (unknown[pixel]) {
                    couple(pixel, x, y);
                }
            }
        }
        if (anchor == Anchor.NEIGHBOURS) {
            requireAnchors();
        }
        system.prepare();
        double[] solution = new ConjugateGradient("The harmonic interpolation", tolerance, 50 * (width + height))
                .solve(system::multiply, system::estimate, rightSide);
        double[] result = values.clone();
        for (int y = 0, pixel = 0; y < height; y++) {
            for (int x = 0; x < width; x++, pixel++) {
                if (unknown[pixel]) {
                    result[pixel] = offset + solution[system.cell(x, y)];
                }
            }
        }
        return result;
    }

    private void couple(int pixel, int x, int y) {
        int cell = system.cell(x, y);
        link(pixel, cell, x > 0 ? pixel - 1 : -1, aspect, system.anchorX);
        system.east[cell] = link(pixel, cell, x < width - 1 ? pixel + 1 : -1, aspect, system.anchorX);
        link(pixel, cell, y > 0 ? pixel - width : -1, 1 / aspect, system.anchorY);
        system.north[cell] = link(pixel, cell, y < height - 1 ? pixel + width : -1, 1 / aspect, system.anchorY);
    }

    /** Returns the coupling to an unknown neighbour. Any other is added to the anchors. */
    private double link(int pixel, int cell, int neighbour, double weight, double[] anchors) {
        if (neighbour >= 0 && unknown[neighbour]) {
            return weight;
        }
        boolean known = neighbour >= 0 && Double.isFinite(values[neighbour]);
        if (anchor == Anchor.FACES) {
            double own = values[Double.isFinite(values[pixel]) || !known ? pixel : neighbour];
            if (Double.isFinite(own)) {
                tie(cell, 2 * weight, (own + (known ? values[neighbour] : own)) / 2, anchors);
            }
        } else if (known) {
            tie(cell, weight, values[neighbour], anchors);
        }
        return 0;
    }

    private void tie(int cell, double weight, double value, double[] anchors) {
        offset = Double.isNaN(offset) ? value : offset;
        anchors[cell] += weight;
        rightSide[cell] += weight * (value - offset);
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
