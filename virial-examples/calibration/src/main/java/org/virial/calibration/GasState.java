package org.virial.calibration;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.VolumeCloud;
import org.virial.volume.VolumeGrid;

/** The conserved fields of isothermal gas on cells of unit size. Mutable: the solver advances it in place. */
final class GasState {
    final VolumeGrid grid;
    final double[] density;
    final double[][] momentum;

    /** ρc². Carrying it as a conserved density moves each parcel's sound speed with the gas. */
    final double[] pressure;

    GasState(int nx, int ny, int nz) {
        grid = new VolumeGrid(nx, ny, nz, Length.parsecs(1));
        density = new double[grid.cells()];
        momentum = new double[3][grid.cells()];
        pressure = new double[grid.cells()];
    }

    /** The fastest signal along any axis. */
    double fastestSignal() {
        double fastest = 0;
        for (int cell = 0; cell < density.length; cell++) {
            double flow = Math.max(
                    Math.abs(momentum[0][cell]), Math.max(Math.abs(momentum[1][cell]), Math.abs(momentum[2][cell])));
            fastest = Math.max(fastest, (flow + Math.sqrt(pressure[cell] * density[cell])) / density[cell]);
        }
        if (!Double.isFinite(fastest)) {
            throw new VirialException("The simulation became unstable. Use weaker stirring.");
        }
        return fastest;
    }

    /** The mass-weighted rms speed about the centre of mass. */
    double rmsSpeed() {
        double variance = 0;
        for (double[] component : momentum) {
            double mass = 0;
            double drift = 0;
            double squares = 0;
            for (int cell = 0; cell < density.length; cell++) {
                mass += density[cell];
                drift += component[cell];
                squares += component[cell] * component[cell] / density[cell];
            }
            variance += squares / mass - drift * drift / (mass * mass);
        }
        return Math.sqrt(Math.max(0, variance));
    }

    /** A cube of twice the side, in which each cell has become eight, at rest as a whole. */
    GasState doubled() {
        int side = 2 * grid.nx();
        GasState fine = new GasState(side, side, side);
        double mass = Arrays.stream(density).sum();
        double[] drift = Arrays.stream(momentum)
                .mapToDouble(component -> Arrays.stream(component).sum() / mass)
                .toArray();
        for (int cell = 0; cell < fine.density.length; cell++) {
            int coarse = (cell / side / side / 2 * grid.ny() + cell / side % side / 2) * grid.nx() + cell % side / 2;
            fine.density[cell] = density[coarse];
            fine.pressure[cell] = pressure[coarse];
            for (int axis = 0; axis < 3; axis++) {
                fine.momentum[axis][cell] = momentum[axis][coarse] - drift[axis] * density[coarse];
            }
        }
        return fine;
    }

    /** The cell at three coordinates of a periodic cube. */
    int wrapped(int[] place) {
        int side = grid.nx();
        return (Math.floorMod(place[2], side) * side + Math.floorMod(place[1], side)) * side
                + Math.floorMod(place[0], side);
    }

    double peakDensity() {
        return Arrays.stream(density).max().orElseThrow();
    }

    VolumeCloud toCloud(double threshold) {
        Function<IntToDoubleFunction, double[]> field =
                value -> IntStream.range(0, density.length).mapToDouble(value).toArray();
        IntFunction<double[]> velocity = axis -> field.apply(cell -> momentum[axis][cell] / density[cell]);
        return VolumeCloud.builder(grid)
                .density(density, Unit.MSUN_PER_PC3)
                .velocity(velocity.apply(0), velocity.apply(1), velocity.apply(2), Unit.KM_PER_S)
                .soundSpeed(field.apply(cell -> Math.sqrt(pressure[cell] / density[cell])), Unit.KM_PER_S)
                .threshold(threshold, Unit.MSUN_PER_PC3)
                .build();
    }
}
