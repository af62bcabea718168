package org.virial.line.moments;
import org.virial.map.Grid;
import org.virial.unit.Unit;
import org.virial.numeric.Channels;
import org.virial.map.Voxels;
import org.virial.map.Map2D;
import java.util.Arrays;

/**
 * What a cloud's voxels hold by themselves, as astrodendro sums them. Only blanks and spikes are interpolated.
 *
 * @param intensity their integral at each pixel of the boundary's box: in K km/s if the cube gives the column, and otherwise in any unit
 * @param dispersion the rms of their velocities in the rest frame, in km/s
 */
public record VoxelEmission(Map2D intensity, double dispersion) {
static VoxelEmission of(PreparedCube cube, Grid grid, Voxels voxels) {
Channels own = new Channels(voxels.firstChannel(), voxels.lastChannel());
Channels all = new Channels(0, own.count() - 1);
double[] values = cube.spectra.read(grid.box(), voxels);
double scale = cube.givesColumn ? cube.intensityPerSum(own) : 1;
double[] sum = new double[own.count()];
double[] integrals = new double[values.length / own.count()];
for (int pixel = 0; pixel < integrals.length; pixel++) {
double[] spectrum = Arrays.copyOfRange(values, pixel * own.count(), (pixel + 1) * own.count());
Arrays.setAll(spectrum, channel -> Double.isFinite(spectrum[channel]) ? spectrum[channel] : Double.NaN);
Channels.bridgeGaps(spectrum);
Arrays.setAll(sum, channel -> sum[channel] + (Double.isNaN(spectrum[channel]) ? 0 : spectrum[channel]));
integrals[pixel] = scale * all.sum(spectrum);
}
double centre = own.first() + (all.sum(sum) > 0 ? all.centroid(sum) : all.middle());
return new VoxelEmission(Map2D.of(grid, Unit.K_KM_PER_S, integrals), all.dispersion(sum) * cube.axis.widthAt(centre) * cube.spectra.restFrameWidth(centre));
}
}
