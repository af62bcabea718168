package org.virial.volume;

import org.virial.diagnostic.VirialException;
import org.virial.support.Require;
import org.virial.unit.Length;

/**
 * Cubic cells. Arrays on this grid have x fastest, then y, then z.
 *
 * @param nx the number of cells along x
 * @param ny along y
 * @param nz along z
 * @param cellSize a cell's side
 */
public record VolumeGrid(int nx, int ny, int nz, Length cellSize) {
    /** Refuses a grid without cells, or with more than an array holds. */
    public VolumeGrid {
        Require.between("The fewest cells along an axis", Math.min(nx, Math.min(ny, nz)), 1, Integer.MAX_VALUE);
        Require.between("The number of cells", (double) nx * ny * nz, 1, 2e9);
    }

    /** A cube of n³ cells. */
    public static VolumeGrid cube(int n, Length cellSize) {
        return new VolumeGrid(n, n, n, cellSize);
    }

    /** The number of cells. */
    public int cells() {
        return nx * ny * nz;
    }

    /** The number of cells along axis 0, 1 or 2. */
    public int size(int axis) {
        return axis == 0 ? nx : axis == 1 ? ny : nz;
    }

    /** The step in an array between neighbours along axis 0, 1 or 2. */
    public int stride(int axis) {
        return axis == 0 ? 1 : axis == 1 ? nx : nx * ny;
    }

    /** How far a cell's centre lies from the grid's centre along axis 0, 1 or 2, in pc. */
    public double position(int cell, int axis) {
        return (coordinate(cell, axis) - (size(axis) - 1) / 2.0) * cellSize.inParsecs();
    }

    int coordinate(int cell, int axis) {
        return cell / stride(axis) % size(axis);
    }

    double cellVolume() {
        return Math.pow(cellSize.inParsecs(), 3);
    }

    void requireLength(String name, double[] values) {
        if (values.length != cells()) {
            throw new VirialException("The " + name + " has " + values.length + " values, but the grid has " + this
                    + ". Give one value for each cell.");
        }
    }

    @Override
    public String toString() {
        return nx + " x " + ny + " x " + nz + " cells of " + cellSize;
    }
}
