package org.virial.calibration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.virial.volume.VolumeCloud;
import org.virial.volume.VolumeEnergies;
import org.virial.volume.VolumeGravity;

/**
 * Connected gas above a density in a periodic box.
 *
 * @param threshold that density, over the mean
 * @param cells each cell's three coordinates, which run on past the box's walls where the clump crosses them
 * @param truth its three-dimensional energies, in code units
 * @param surfaceTerm its T_0
 */
record Clump(double threshold, List<int[]> cells, VolumeEnergies truth, double surfaceTerm) {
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
                        clumps.add(of(gas, cells, threshold, gravitationalConstant));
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
                int[] next = moved(cells.get(done), way / 2, way % 2 * 2 - 1);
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

    private static Clump of(GasState gas, List<int[]> cells, double threshold, double gravitationalConstant) {
        VolumeCloud alone = cutOut(gas, cells, threshold).toCloud(threshold);
        VolumeEnergies own = VolumeGravity.withDefaults()
                .withGravitationalConstant(gravitationalConstant)
                .energies(alone);
        return new Clump(
                threshold,
                cells,
                new VolumeEnergies(
                        own.mass(),
                        own.kineticEnergy(),
                        own.gravitationalEnergy(),
                        tide(gas, cells, gravitationalConstant)),
                alone.surfaceTerm());
    }

    /** The clump with a margin of one cell. Other clumps in that box are cut down to the threshold, and so are no part of it. */
    private static GasState cutOut(GasState gas, List<int[]> cells, double threshold) {
        GasState part = new GasState(extent(cells, 0) + 2, extent(cells, 1) + 2, extent(cells, 2) + 2);
        int[] corner =
                IntStream.range(0, 3).map(axis -> lowest(cells, axis) - 1).toArray();
        BitSet own = new BitSet();
        cells.forEach(place -> own.set(gas.wrapped(place)));
        for (int cell = 0; cell < part.density.length; cell++) {
            int to = cell;
            int from = gas.wrapped(IntStream.range(0, 3)
                    .map(axis -> corner[axis] + to / part.grid.stride(axis) % part.grid.size(axis))
                    .toArray());
            part.density[to] = own.get(from) ? gas.density[from] : Math.min(threshold, gas.density[from]);
            double kept = part.density[to] / gas.density[from];
            part.pressure[to] = kept * gas.pressure[from];
            IntStream.range(0, 3).forEach(axis -> part.momentum[axis][to] = kept * gas.momentum[axis][from]);
        }
        return part;
    }

    /** W_ext, from all the other gas of the periodic box. */
    private static double tide(GasState gas, List<int[]> cells, double gravitationalConstant) {
        double[] others = gas.density.clone();
        cells.forEach(place -> others[gas.wrapped(place)] = 0);
        double[] potential = new PeriodicGravity(gas.grid.nx(), gravitationalConstant).apply(others);
        double mass = cells.stream()
                .mapToDouble(place -> gas.density[gas.wrapped(place)])
                .sum();
        return IntStream.range(0, 3)
                .mapToDouble(axis -> {
                    double centre = cells.stream()
                                    .mapToDouble(place -> gas.density[gas.wrapped(place)] * place[axis])
                                    .sum()
                            / mass;
                    return cells.stream()
                            .mapToDouble(place -> gas.density[gas.wrapped(place)]
                                    * (place[axis] - centre)
                                    * (potential[gas.wrapped(moved(place, axis, -1))]
                                            - potential[gas.wrapped(moved(place, axis, 1))])
                                    / 2)
                            .sum();
                })
                .sum();
    }

    private static int[] moved(int[] place, int axis, int step) {
        int[] next = place.clone();
        next[axis] += step;
        return next;
    }

    /** |W| over 2T_0. */
    double gravityOverPressure() {
        return -truth.gravitationalEnergy() / (2 * surfaceTerm);
    }

    /** 2T over what confines it. */
    double balance() {
        return 2 * truth.kineticEnergy() / (2 * surfaceTerm - truth.gravitationalEnergy() - truth.tidalEnergy());
    }
}
