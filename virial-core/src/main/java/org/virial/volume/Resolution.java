package org.virial.volume;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Heap;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.unit.Length;

/** Changes a volume's resolution, to see what resolution does (Singh, Matzner and Jumper 2019, §4.2). The threshold stays. */
public final class Resolution {
    private Resolution() {}

    /**
     * Averages blocks of factor³ cells, conserving mass, momentum and thermal energy. Motion within a block is lost.
     *
     * @throws VirialException unless the factor divides every side, or if no block stays above the threshold
     */
    public static VolumeCloud degrade(VolumeCloud cloud, int factor) {
        VolumeGrid fine = cloud.grid;
        Require.count("The factor", factor, 1, 64);
        if (fine.nx() % factor + fine.ny() % factor + fine.nz() % factor > 0) {
            throw new VirialException(
                    "The factor " + factor + " does not divide the " + fine + ". Give one that does.");
        }
        VolumeGrid coarse = new VolumeGrid(
                fine.nx() / factor,
                fine.ny() / factor,
                fine.nz() / factor,
                Length.parsecs(factor * fine.cellSize().inParsecs()));
        Function<IntToDoubleFunction, double[]> blockSums = quantity -> {
            double[] sums = new double[coarse.cells()];
            for (int cell = 0; cell < fine.cells(); cell++) {
                int block = 0;
                for (int axis = 0; axis < 3; axis++) {
                    block += fine.coordinate(cell, axis) / factor * coarse.stride(axis);
                }
                sums[block] += cloud.density[cell] * quantity.applyAsDouble(cell) / (factor * factor * factor);
            }
            return sums;
        };
        double[] density = blockSums.apply(cell -> 1);
        Function<IntToDoubleFunction, double[]> means = blockSums.andThen(sums -> IntStream.range(0, sums.length)
                .mapToDouble(i -> density[i] == 0 ? 0 : sums[i] / density[i])
                .toArray());
        return new VolumeCloud(
                coarse,
                density,
                Arrays.stream(cloud.velocity)
                        .map(speed -> means.apply(cell -> speed[cell]))
                        .toArray(double[][]::new),
                map(means.apply(cell -> Math.pow(cloud.soundSpeed[cell], 2)), Math::sqrt),
                cloud.threshold);
    }

    /**
     * Splits each cell into factor³ by cubic (Catmull–Rom) interpolation. Along each axis a value is kept from falling
     * below the lower of its two nearest samples, so that a sharp edge gives no negative density.
     */
    public static VolumeCloud refine(VolumeCloud cloud, int factor) {
        VolumeGrid coarse = cloud.grid;
        Require.count("The factor", factor, 1, 64);
        VolumeGrid fine = new VolumeGrid(
                coarse.nx() * factor,
                coarse.ny() * factor,
                coarse.nz() * factor,
                Length.parsecs(coarse.cellSize().inParsecs() / factor));
        Heap.require(() -> "A volume of " + fine, 56.0 * fine.cells());
        return new VolumeCloud(
                fine,
                interpolate(cloud.density, coarse, factor, true),
                Arrays.stream(cloud.velocity)
                        .map(speed -> interpolate(speed, coarse, factor, false))
                        .toArray(double[][]::new),
                interpolate(cloud.soundSpeed, coarse, factor, true),
                cloud.threshold);
    }

    private static double[] map(double[] values, DoubleUnaryOperator function) {
        return Arrays.stream(values).map(function).toArray();
    }

    private static double[] interpolate(double[] field, VolumeGrid grid, int factor, boolean floored) {
        double[] values = field;
        int stride = 1;
        for (int axis = 0; axis < 3; axis++) {
            Parallel.checkInterrupt();
            values = stretch(values, stride, grid.size(axis), factor, floored);
            stride *= grid.size(axis) * factor;
        }
        return values;
    }

    private static double[] stretch(double[] values, int stride, int length, int factor, boolean floored) {
        double[] result = new double[values.length * factor];
        for (int line = 0; line < result.length / stride; line++) {
            double position = (line % (length * factor) + 0.5) / factor - 0.5;
            int below = (int) Math.floor(position);
            double t = position - below;
            int[] starts = new int[4];
            for (int k = 0; k < 4; k++) {
                starts[k] =
                        (line / (length * factor) * length + Math.max(0, Math.min(length - 1, below + k - 1))) * stride;
            }
            for (int i = 0; i < stride; i++) {
                double a = values[starts[0] + i];
                double b = values[starts[1] + i];
                double c = values[starts[2] + i];
                double d = values[starts[3] + i];
                double cubic = b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
                result[line * stride + i] = floored ? Math.max(cubic, Math.min(b, c)) : cubic;
            }
        }
        return result;
    }
}
