package org.virial.analysis;

import java.util.OptionalDouble;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.MeasuredCloud;
import org.virial.line.moments.VoxelEmission;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.support.Text;

/**
 * The customary estimate from a cloud's moments (Rosolowsky et al. 2008), as astrodendro's and CPROPS's users make it.
 *
 * @param lineDispersion the rms velocity of the line as observed, in km/s, with bulk motion and no thermal or channel correction
 * @param radius 1.91 √(σ_major σ_minor) of Σ_cl in pc, from the pixels' centres and with no beam removed
 * @param alpha 5σ²R/GM with those two. For a cloud that was found as voxels, all three are those of the voxels alone
 * @param voxelMass the mass of those voxels in M☉, if the cube gives the column. It is then the M of this α
 */
public record MomentEstimate(double lineDispersion, double radius, double alpha, OptionalDouble voxelMass) {
    private static final double RADIUS_PER_RMS = 1.91;

    static MomentEstimate of(
            MeasuredCloud cloud, KineticEnergy motion, CloudShape shape, double gravitationalConstant) {
        double[] column = cloud.boundary().valuesOf(cloud.column());
        double[] velocity = cloud.measurements(MapKind.VELOCITY);
        double[] width = cloud.measurements(MapKind.DISPERSION);
        double weights = 0;
        double squares = 0;
        for (int i = 0; i < column.length; i++) {
            if (!Double.isNaN(velocity[i])) {
                double offset = velocity[i] - motion.velocity();
                weights += column[i];
                squares += column[i] * (width[i] * width[i] + offset * offset);
            }
        }
        double radius = RADIUS_PER_RMS * shape.rmsOfCentres(cloud.column().grid());
        return new MomentEstimate(
                Math.sqrt(squares / weights),
                radius,
                5 * squares / weights * radius / (gravitationalConstant * motion.mass()),
                OptionalDouble.empty());
    }

    static MomentEstimate of(VoxelEmission voxels, MeasuredCloud cloud, double gravitationalConstant) {
        Map2D intensity = voxels.intensity();
        double radius =
                RADIUS_PER_RMS * CloudShape.of(intensity, cloud.boundary(), 0).rmsOfCentres(intensity.grid());

        return new MomentEstimate(
                voxels.dispersion(),
                radius,
                5
                        * voxels.dispersion()
                        * voxels.dispersion()
                        * radius
                        / (gravitationalConstant * voxels.mass().orElse(cloud.mass())),
                voxels.mass());
    }

    @Override
    public String toString() {
        return "alpha_moment = " + Text.number(alpha) + ", from sigma_line = " + Text.number(lineDispersion)
                + " km/s and R_moment = " + Text.number(radius) + " pc";
    }
}
