package org.virial.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.virial.volume.VolumeEnergies;
import org.virial.volume.VolumeGravity;

/**
 * Connected gas above a density in a periodic box.
 *
 * @param threshold that density, over the mean
 * @param cells each cell's three coordinates, which run on past the box's walls where the clump crosses them
 * @param truth its three-dimensional energies, in code units
 */
record Clump(double threshold, List<int[]> cells, VolumeEnergies truth) {
    private static final double[] THRESHOLDS = {4, 8, 16, 32, 64};

    /** A clump spans at most this part of the box, so that it has surroundings. */
    private static final double WIDEST = 0.45;

    static List<Clump> findAll(GasState gas, double gravitationalConstant, int fewestCells) {
        List<Clump> clumps = new ArrayList<>();
        for (double threshold : THRESHOLDS) {
            BitSet seen = new BitSet();
            for (int cell = 0; cell < gas.density.length; cell++) {
                if (gas.density[cell] > threshold && !seen.get(cell)) {
                    List<int[]> cells = flood(gas, cell, threshold, seen);
                    if (cells.size() >= fewestCells
                            && IntStream.range(0, 3).allMatch(axis -> extent(cells, axis) <= WIDEST * gas.grid.nx())) {
                        clumps.add(new Clump(threshold, cells, energies(gas, cells, gravitationalConstant)));
                    }
                }
            }
        }
        return clumps;
    }

    private static List<int[]> flood(GasState gas, int start, double threshold, BitSet seen) {
        int side = gas.grid.nx();
        List<int[]> cells = new ArrayList<>();
        cells.add(new int[] {start % side, start / side % side, start / side / side});
        seen.set(start);
        for (int done = 0; done < cells.size(); done++) {
            for (int way = 0; way < 6; way++) {
                int[] next = cells.get(done).clone();
                next[way / 2] += way % 2 * 2 - 1;
                int cell = gas.wrapped(next);
                if (gas.density[cell] > threshold && !seen.get(cell)) {
                    seen.set(cell);
                    cells.add(next);
                }
            }
        }
        return cells;
    }

    static int lowest(List<int[]> cells, int axis) {
        return cells.stream().mapToInt(cell -> cell[axis]).min().orElseThrow();
    }

    static int extent(List<int[]> cells, int axis) {
        return cells.stream().mapToInt(cell -> cell[axis]).max().orElseThrow() - lowest(cells, axis) + 1;
    }

    private static VolumeEnergies energies(GasState gas, List<int[]> cells, double gravitationalConstant) {
        GasState alone = new GasState(extent(cells, 0), extent(cells, 1), extent(cells, 2));
        int[] corner = IntStream.range(0, 3).map(axis -> lowest(cells, axis)).toArray();
        Arrays.fill(alone.density, Double.MIN_NORMAL);
        Arrays.fill(alone.pressure, Double.MIN_NORMAL);
        for (int[] place : cells) {
            int from = gas.wrapped(place);
            int to = IntStream.range(0, 3)
                    .map(axis -> (place[axis] - corner[axis]) * alone.grid.stride(axis))
                    .sum();
            alone.density[to] = gas.density[from];
            alone.pressure[to] = gas.pressure[from];
            IntStream.range(0, 3).forEach(axis -> alone.momentum[axis][to] = gas.momentum[axis][from]);
        }
        return VolumeGravity.withDefaults()
                .withGravitationalConstant(gravitationalConstant)
                .energies(alone.toCloud(1));
    }
}
