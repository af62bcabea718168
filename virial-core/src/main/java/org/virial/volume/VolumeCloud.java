package org.virial.volume;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.support.Heap;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * Gas on a three-dimensional grid, such as a simulation's snapshot. The cloud is every cell whose density is above a
 * threshold (Singh, Matzner and Jumper 2019, §4). For code units, label lengths as pc, masses as M☉ and speeds as km/s,
 * and set G in the estimators.
 */
public final class VolumeCloud {
    final VolumeGrid grid;
    final double[] density;
    final double[][] velocity;
    final double[] soundSpeed;
    final double threshold;

    /** Keeps the arrays. */
    VolumeCloud(VolumeGrid grid, double[] density, double[][] velocity, double[] soundSpeed, double threshold) {
        this.grid = grid;
        this.density = density;
        this.velocity = velocity;
        this.soundSpeed = soundSpeed;
        this.threshold = threshold;
        double peak = Arrays.stream(density).max().orElseThrow();
        if (!(peak > threshold)) {
            throw new VirialException("The cloud is empty: the density peaks at " + Text.number(peak)
                    + " Msun/pc3, and the threshold is " + Text.number(threshold) + ". Give a lower threshold.");
        }
    }

    /** Starts a cloud on a grid. */
    public static Builder builder(VolumeGrid grid) {
        return new Builder(grid);
    }

    /** The cells. */
    public VolumeGrid grid() {
        return grid;
    }

    /** A copy of the density of all the gas, in M☉ pc⁻³. */
    public double[] density() {
        return density.clone();
    }

    /**
     * The true surface term T_0 = ½ ∮ P r·dA in M☉ km² s⁻², with r from the centre of mass. The pressure is ρ(σ_th² + |v − v_CM|²/3).
     * On each face between the cloud and the gas around it, it is the mean of the two cells. Where there is no gas beyond a face, it is that of the inner cell.
     */
    public double surfaceTerm() {
        int[] cells = IntStream.range(0, grid.cells()).filter(this::holds).toArray();
        double mass = Arrays.stream(cells).mapToDouble(cell -> density[cell]).sum();
        ToDoubleFunction<IntToDoubleFunction> mean = quantity -> Arrays.stream(cells)
                        .mapToDouble(cell -> density[cell] * quantity.applyAsDouble(cell))
                        .sum()
                / mass;
        double[] drift = IntStream.range(0, 3)
                .mapToDouble(axis -> mean.applyAsDouble(cell -> velocity[axis][cell]))
                .toArray();
        double[] centre = IntStream.range(0, 3)
                .mapToDouble(axis -> mean.applyAsDouble(cell -> grid.position(cell, axis)))
                .toArray();
        double side = grid.cellSize().inParsecs();
        double sum = 0;
        for (int cell : cells) {
            for (int face = 0; face < 6; face++) {
                int axis = face / 2;
                int outward = face % 2 * 2 - 1;
                int place = grid.coordinate(cell, axis) + outward;
                int next = place < 0 || place == grid.size(axis) ? -1 : cell + outward * grid.stride(axis);
                if (next < 0 || !holds(next)) {
                    double pressure =
                            (pressure(cell, drift) + pressure(next < 0 || density[next] == 0 ? cell : next, drift)) / 2;
                    sum += pressure * (outward * (grid.position(cell, axis) - centre[axis]) + side / 2);
                }
            }
        }
        return sum * side * side / 2;
    }

    private double pressure(int cell, double[] drift) {
        return density[cell]
                * (soundSpeed[cell] * soundSpeed[cell]
                        + IntStream.range(0, 3)
                                        .mapToDouble(axis -> Math.pow(velocity[axis][cell] - drift[axis], 2))
                                        .sum()
                                / 3);
    }

    boolean holds(int cell) {
        return density[cell] > threshold;
    }

    @Override
    public String toString() {
        return "VolumeCloud: " + grid + "\n  "
                + IntStream.range(0, grid.cells()).filter(this::holds).count() + " cells above "
                + Text.number(threshold) + " Msun/pc3";
    }

    /** Collects the fields, which are copied. All are needed, and none may hold a blank. */
    public static final class Builder {
        private final VolumeGrid grid;
        private double @Nullable [] density;
        private double @Nullable [][] velocity;
        private double @Nullable [] soundSpeed;
        private @Nullable Double threshold;

        private Builder(VolumeGrid grid) {
            Heap.require(() -> "A volume of " + grid, 80.0 * grid.cells());
            this.grid = grid;
        }

        /** The density, as mass or as H₂ molecules of 2.8 m_H for each volume. */
        public Builder density(double[] values, Unit unit) {
            density = convert("density", values, unit, Unit.MSUN_PER_PC3, false);
            return this;
        }

        /** The three components of the velocity. */
        public Builder velocity(double[] alongX, double[] alongY, double[] alongZ, Unit unit) {
            velocity = Stream.of(alongX, alongY, alongZ)
                    .map(values -> convert("velocity", values, unit, Unit.KM_PER_S, true))
                    .toArray(double[][]::new);
            return this;
        }

        /** The isothermal sound speed σ_th of each cell. */
        public Builder soundSpeed(double[] values, Unit unit) {
            soundSpeed = convert("sound speed", values, unit, Unit.KM_PER_S, false);
            return this;
        }

        /** One sound speed for all the gas. */
        public Builder soundSpeed(double value, Unit unit) {
            double[] values = new double[grid.cells()];
            Arrays.fill(values, Require.positive("The sound speed", value));
            return soundSpeed(values, unit);
        }

        /** The density above which a cell belongs to the cloud. */
        public Builder threshold(double value, Unit unit) {
            threshold = Require.notNegative(
                    "The density threshold",
                    Gas.withDefaults().converter(unit, Unit.MSUN_PER_PC3).applyAsDouble(value));
            return this;
        }

        private double[] convert(String name, double[] values, Unit unit, Unit target, boolean signed) {
            grid.requireLength(name, values);
            String label = "A value of the " + name;
            return Arrays.stream(values)
                    .map(Gas.withDefaults().converter(unit, target))
                    .map(value -> signed ? Require.finite(label, value) : Require.notNegative(label, value))
                    .toArray();
        }

        /** The cloud. Refused if no cell is above the threshold. */
        public VolumeCloud build() {
            return new VolumeCloud(
                    grid,
                    Require.given(density, "The volume has no density. Give one."),
                    Require.given(velocity, "The volume has no velocity. Give one; zeros stand for gas at rest."),
                    Require.given(soundSpeed, "The volume has no sound speed, and there is no default. Give one."),
                    Require.given(threshold, "The volume has no density threshold. Give one; zero takes all the gas."));
        }

        @Override
        public String toString() {
            return "VolumeCloud builder on " + grid + "; finish with build()";
        }
    }
}
