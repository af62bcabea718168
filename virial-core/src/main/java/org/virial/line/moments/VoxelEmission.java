package org.virial.line.moments;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Voxels;
import org.virial.numeric.Channels;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * What a cloud's voxels hold by themselves, as astrodendro sums them. Only blanks and spikes are interpolated.
 *
 * @param intensity their integral at each pixel of the boundary's box: in the cube's unit times channels
 * @param dispersion the rms of their velocities in the rest frame, in km/s
 * @param mass in M☉, with no correction for optical depth, if the cube gives the column
 */
public record VoxelEmission(Map2D intensity, double dispersion, OptionalDouble mass) {
    static VoxelEmission of(CloudInCube line, Grid grid, Voxels voxels, Gas gas) {
        PreparedCube cube = line.cube();
        Channels own = new Channels(voxels.firstChannel(), voxels.lastChannel());
        Channels all = new Channels(0, own.count() - 1);
        double[] values = cube.spectra.read(grid.box(), voxels);

        double[] sum = new double[own.count()];
        double[] integrals = new double[values.length / own.count()];
        for (int pixel = 0; pixel < integrals.length; pixel++) {
            double[] spectrum = Arrays.copyOfRange(values, pixel * own.count(), (pixel + 1) * own.count());
            Arrays.setAll(spectrum, channel -> Double.isFinite(spectrum[channel]) ? spectrum[channel] : Double.NaN);
            Channels.bridgeGaps(spectrum);
            Arrays.setAll(sum, channel -> sum[channel] + (Double.isNaN(spectrum[channel]) ? 0 : spectrum[channel]));
            integrals[pixel] = all.sum(spectrum);
        }
        double centre = own.first() + (all.sum(sum) > 0 ? all.centroid(sum) : all.middle());
        Map2D intensity = Map2D.of(grid, Unit.OF_THE_MAP, integrals);
        Map2D.PixelFunction factor = line.ofExcitation(gas);
        return new VoxelEmission(
                intensity,
                all.dispersion(sum) * cube.axis.widthAt(centre) * cube.spectra.restFrameWidth(centre),
                cube.givesColumn
                        ? OptionalDouble.of(Arrays.stream(Map2D.generate(
                                                        grid,
                                                        Unit.K_KM_PER_S,
                                                        (x, y) -> factor.at(x, y) * intensity.get(x, y))
                                                .to(Unit.MSUN_PER_PC2, gas)
                                                .toArray())
                                        .sum()
                                * cube.intensityPerSum(own)
                                * grid.pixelArea())
                        : OptionalDouble.empty());
    }
}
