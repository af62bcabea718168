package org.virial.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.virial.diagnostic.VirialException;
import org.virial.volume.VolumeCloud;
import org.virial.volume.VolumeGravity;
import org.virial.volume.VolumeGrid;

/**
 * The paper's collapsing sphere, in code units: the cell, and the cloud's first density and sound speed, are all 1.
 *
 * @param cells the box's side; the paper has 64
 * @param stirring the rms acceleration, in sound speeds for each free-fall time
 * @param seed decides the stirring and the first random motions
 */
public record Collapse(int cells, double stirring, long seed) {
    /** Strong enough to flatten the cloud, and weak enough to let it collapse. */
    public static final double DEFAULT_STIRRING = 2;

    private static final double RADIUS_PER_SIDE = 25.0 / 64;
    private static final double ATMOSPHERE = 0.01;
    private static final double JEANS_LENGTH_PER_RADIUS = 1.78;
    private static final double NOISE_MACH = 0.29;
    private static final double CORRELATION_FREE_FALLS = 4.2;
    private static final double THRESHOLD_PER_MEAN = 10;

    /** Truelove et al. (1997): the Jeans length must span four cells. */
    private static final double CELLS_PER_JEANS_LENGTH = 4;

    private static final double OUTPUT_FREE_FALLS = 0.04;
    private static final double LONGEST_FREE_FALLS = 3;

    /**
     * The gas at one time.
     *
     * @param time in free-fall times of the first cloud
     * @param cloud the gas, with the cloud's threshold
     */
    public record Snapshot(double time, VolumeCloud cloud) {}

    /** Refuses a box or a stirring that the solver cannot run. */
    public Collapse {
        if (cells < 16 || cells > 256 || cells % 2 != 0) {
            throw new VirialException("The box has " + cells + " cells a side. Give an even number from 16 to 256.");
        }
        if (!(stirring >= 0 && stirring <= 10)) {
            throw new VirialException(
                    "The stirring is " + stirring + ". Give 0 to 10 sound speeds per free-fall time.");
        }
    }

    /** G in code units, which the Jeans length fixes. */
    public double gravitationalConstant() {
        return Math.PI / Math.pow(jeansLength(), 2);
    }

    private double jeansLength() {
        return JEANS_LENGTH_PER_RADIUS * RADIUS_PER_SIDE * cells;
    }

    /**
     * Runs until the Jeans length spans under four cells, with an output every 0.04 free-fall times once the peak is above
     * the threshold of ten times the mean density.
     *
     * @param progress told how far the run has come, from 0 to 1
     * @return the outputs; empty if the cloud does not collapse within three free-fall times
     */
    public List<Snapshot> run(DoubleConsumer progress) {
        SplittableRandom random = new SplittableRandom(seed);
        double freeFall = Math.sqrt(3 * Math.PI / (32 * gravitationalConstant()));
        Stirring force = new Stirring(cells, stirring / freeFall, CORRELATION_FREE_FALLS * freeFall, random.split());
        GasState gas = initialState(random);
        double threshold =
                THRESHOLD_PER_MEAN * Arrays.stream(gas.density).average().orElseThrow();
        double unresolved = Math.pow(jeansLength() / CELLS_PER_JEANS_LENGTH, 2);
        VolumeGravity gravity = VolumeGravity.withDefaults().withGravitationalConstant(gravitationalConstant());
        GasSolver solver =
                new GasSolver(gas, Pencil.Walls.OUTFLOW_ONLY, density -> gravity.potential(gas.grid, density), force);
        List<Snapshot> outputs = new ArrayList<>();
        for (int output = 1; output * OUTPUT_FREE_FALLS <= LONGEST_FREE_FALLS; output++) {
            double time = output * OUTPUT_FREE_FALLS;
            solver.advanceTo(time * freeFall, freeFall);
            double peak = gas.peakDensity();
            if (peak > unresolved) {
                progress.accept(1);
                return outputs;
            }
            if (peak > threshold) {
                outputs.add(new Snapshot(time, gas.toCloud(threshold)));
            }
            // The end is not known beforehand, but comes at about 1 to 2 free-fall times.
            progress.accept(Math.tanh(time / 1.2));
        }
        progress.accept(1);
        return List.of();
    }

    private GasState initialState(SplittableRandom random) {
        GasState gas = new GasState(cells, cells, cells);
        VolumeGrid grid = gas.grid;
        for (int cell = 0; cell < grid.cells(); cell++) {
            double radius =
                    Math.hypot(grid.position(cell, 0), Math.hypot(grid.position(cell, 1), grid.position(cell, 2)));
            gas.density[cell] = radius <= RADIUS_PER_SIDE * cells ? 1 : ATMOSPHERE;
            gas.pressure[cell] = 1;
            for (double[] momentum : gas.momentum) {
                momentum[cell] = gas.density[cell] * NOISE_MACH / Math.sqrt(3) * random.nextGaussian();
            }
        }
        return gas;
    }
}
