package org.virial.calibration;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.volume.VolumeGrid;

/**
 * Advances self-gravitating isothermal gas. Each step is a half kick, three one-dimensional sweeps whose order
 * alternates, and a half kick. Lines are independent, so the result does not depend on the number of threads.
 */
final class GasSolver {
    private static final double COURANT = 0.7;

    private final GasState gas;
    private final Pencil.Walls walls;
    private final @Nullable UnaryOperator<double[]> gravity;
    private final @Nullable Force stirring;
    private double[] potential;
    private double time;
    private int steps;

    /** {@code gravity} gives the potential of a density. */
    GasSolver(GasState gas, Pencil.Walls walls, @Nullable UnaryOperator<double[]> gravity, @Nullable Force stirring) {
        this.gas = gas;
        this.walls = walls;
        this.gravity = gravity;
        this.stirring = stirring;
        potential = gravity == null ? new double[gas.grid.cells()] : gravity.apply(gas.density);
    }

    double time() {
        return time;
    }

    void advanceTo(double end, double longestStep) {
        while (time < end) {
            double steady = Math.min(longestStep, COURANT / gas.fastestSignal());
            double remaining = Math.ceil((end - time) / steady);
            step((end - time) / remaining);
            time = remaining == 1 ? end : time;
        }
    }

    private void step(double dt) {
        kick(dt / 2);
        for (int i = 0; i < 3; i++) {
            sweep(steps % 2 == 0 ? i : 2 - i, dt);
        }
        if (gravity != null) {
            potential = gravity.apply(gas.density);
        }
        if (stirring != null) {
            stirring.advance(dt);
        }
        kick(dt / 2);
        time += dt;
        steps++;
    }

    private void sweep(int axis, double dt) {
        VolumeGrid grid = gas.grid;
        if (grid.size(axis) == 1) {
            return;
        }
        int inner = axis == 0 ? 1 : 0;
        int outer = axis == 2 ? 1 : 2;
        IntStream.range(0, grid.size(outer)).parallel().forEach(plane -> {
            Pencil pencil = new Pencil(gas, axis, walls);
            for (int line = 0; line < grid.size(inner); line++) {
                pencil.advance(plane * grid.stride(outer) + line * grid.stride(inner), dt);
            }
        });
    }

    private void kick(double dt) {
        VolumeGrid grid = gas.grid;
        IntStream.range(0, grid.nz()).parallel().forEach(z -> {
            double[][] push = new double[3][grid.nx()];
            for (int y = 0; y < grid.ny(); y++) {
                if (stirring != null) {
                    stirring.row(y, z, push);
                }
                int row = (z * grid.ny() + y) * grid.nx();
                for (int axis = 0; axis < 3; axis++) {
                    double[] momentum = gas.momentum[axis];
                    int stride = grid.stride(axis);
                    int last = grid.size(axis) - 1;
                    for (int x = 0; x < grid.nx(); x++) {
                        int position = axis == 0 ? x : axis == 1 ? y : z;
                        momentum[row + x] +=
                                dt * gas.density[row + x] * (push[axis][x] + pull(row + x, stride, position, last));
                    }
                }
            }
        });
    }

    private double pull(int cell, int stride, int position, int last) {
        if (position > 0 && position < last) {
            return (potential[cell - stride] - potential[cell + stride]) / 2;
        }
        boolean wraps = walls == Pencil.Walls.PERIODIC;
        int back = position > 0 ? 1 : wraps ? -last : 0;
        int ahead = position < last ? 1 : wraps ? -last : 0;
        return (potential[cell - back * stride] - potential[cell + ahead * stride]) / (wraps ? 2 : 1);
    }
}
