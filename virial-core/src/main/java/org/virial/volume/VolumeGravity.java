package org.virial.volume;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.numeric.fft.Convolution;
import org.virial.numeric.fft.KernelSpectrum;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.support.Heap;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;

/**
 * The gravity of gas on a three-dimensional grid (Singh, Matzner and Jumper 2019, §2.1 and §4).
 *
 * <p>The volume is isolated, and 1/r is averaged over both cells of each pair, so W_cl is exact for uniform cells. An
 * instance caches kernel spectra and is safe across threads.
 */
public final class VolumeGravity {
    private final double gravitationalConstant;
    private final int threads;
    private final SpectrumCache cache = new SpectrumCache();

    private VolumeGravity(double gravitationalConstant, int threads) {
        this.gravitationalConstant = Require.positive("The gravitational constant", gravitationalConstant);
        this.threads = Require.threads(threads);
    }

    /** The physical G, and all processors. */
    public static VolumeGravity withDefaults() {
        return new VolumeGravity(Constants.GRAVITATIONAL_CONSTANT, Parallel.availableThreads());
    }

    /** Sets G, for a simulation in code units. */
    public VolumeGravity withGravitationalConstant(double value) {
        return new VolumeGravity(value, threads);
    }

    /** Sets the most threads that one call uses. The result's bits do not depend on it. */
    public VolumeGravity withThreads(int count) {
        return new VolumeGravity(gravitationalConstant, count);
    }

    /** The potential in km² s⁻², averaged over each cell, of a finite density in M☉ pc⁻³. */
    public double[] potential(VolumeGrid grid, double[] density) {
        grid.requireLength("density", density);
        for (double value : density) {
            Require.finite("A value of the density", value);
        }
        KernelSpectrum.Padding padding = KernelSpectrum.Padding.of(grid.nx(), grid.ny(), grid.nz());
        Heap.require(
                () -> "The gravity of " + grid,
                Convolution.workBytes(padding, (long) grid.ny() * grid.nz()) + 64.0 * grid.cells());
        KernelSpectrum kernel = cache.get(padding, 1, () -> new KernelSpectrum(padding, CellPairKernel::at, threads));
        double[] potential = Convolution.apply(kernel, density, grid.nx(), grid.ny(), grid.nz(), threads);
        double scale = -gravitationalConstant * Math.pow(grid.cellSize().inParsecs(), 2);
        Arrays.setAll(potential, cell -> scale * potential[cell]);
        return potential;
    }

    /** The cloud's true M, T, W_cl and W_ext. */
    public VolumeEnergies energies(VolumeCloud cloud) {
        VolumeGrid grid = cloud.grid;
        int[] cells = IntStream.range(0, grid.cells()).filter(cloud::holds).toArray();
        ToDoubleFunction<IntToDoubleFunction> integral = quantity -> grid.cellVolume()
                * Arrays.stream(cells)
                        .mapToDouble(cell -> cloud.density[cell] * quantity.applyAsDouble(cell))
                        .sum();
        double[] own = potential(grid, part(cloud, true));
        double[] external = potential(grid, part(cloud, false));
        double mass = integral.applyAsDouble(cell -> 1);
        double kinetic = integral.applyAsDouble(cell -> 1.5 * cloud.soundSpeed[cell] * cloud.soundSpeed[cell]);
        double tidal = 0;
        for (int along = 0; along < 3; along++) {
            int axis = along;
            double drift = integral.applyAsDouble(cell -> cloud.velocity[axis][cell]) / mass;
            double centre = integral.applyAsDouble(cell -> grid.position(cell, axis)) / mass;
            kinetic += integral.applyAsDouble(cell -> 0.5 * Math.pow(cloud.velocity[axis][cell] - drift, 2));
            tidal -= integral.applyAsDouble(
                    cell -> (grid.position(cell, axis) - centre) * slope(grid, external, cell, axis));
        }
        return new VolumeEnergies(mass, kinetic, integral.applyAsDouble(cell -> own[cell] / 2), tidal);
    }

    private static double[] part(VolumeCloud cloud, boolean inside) {
        return IntStream.range(0, cloud.grid.cells())
                .mapToDouble(cell -> cloud.holds(cell) == inside ? cloud.density[cell] : 0)
                .toArray();
    }

    private static double slope(VolumeGrid grid, double[] field, int cell, int axis) {
        int back = grid.coordinate(cell, axis) > 0 ? 1 : 0;
        int ahead = grid.coordinate(cell, axis) < grid.size(axis) - 1 ? 1 : 0;
        double change = field[cell + ahead * grid.stride(axis)] - field[cell - back * grid.stride(axis)];
        return change / (Math.max(1, back + ahead) * grid.cellSize().inParsecs());
    }

    @Override
    public String toString() {
        return "VolumeGravity: G = " + Text.number(gravitationalConstant) + " pc km2 s-2 Msun-1, " + threads
                + " threads";
    }
}
