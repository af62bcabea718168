package org.virial.estimator;

import org.virial.numeric.FittedPlane;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/**
 * The ordinary quantities that a paper's table gives for a cloud. Means are weighted by Σ_cl.
 *
 * @param temperature the mean kinetic temperature, in K
 * @param nonThermalDispersion the rms of σ_NT in km/s, with no bulk motion
 * @param mach the one-dimensional Mach number σ_NT/σ_th
 * @param surfaceDensity M over the boundary's area, in M☉ pc⁻²
 * @param columnDensity the same in H₂ cm⁻²
 * @param density that of a uniform sphere of the boundary's radius, in H₂ cm⁻³
 * @param freeFallTime that sphere's, in Myr
 * @param gradient the slope of the plane through the velocities, in km/s for each pc
 * @param gradientAngleDegrees the direction in which the velocity rises, from +x toward +y
 * @param orderedShare the fraction of T_2D that this plane holds
 */
public record CloudProperties(
        double temperature,
        double nonThermalDispersion,
        double mach,
        double surfaceDensity,
        double columnDensity,
        double density,
        double freeFallTime,
        double gradient,
        double gradientAngleDegrees,
        double orderedShare) {
    /** Those of a cloud, with G in pc km² s⁻² M☉⁻¹. */
    public static CloudProperties of(MeasuredCloud cloud, double gravitationalConstant) {
        PixelMotion motion = cloud.motion();
        PixelMotion.Widths widths = motion.widths();
        double thermal = motion.mean(i -> widths.thermal()[i]);
        double nonThermal = motion.mean(i -> Math.max(0, widths.excess()[i]));
        double density = cloud.mass() / cloud.volume();
        double surfaceDensity = cloud.mass() / (Math.PI * cloud.radius() * cloud.radius());
        FittedPlane plane = planeOf(cloud);
        return new CloudProperties(
                motion.mean(i -> widths.temperature()[i]),
                Math.sqrt(nonThermal),
                Math.sqrt(nonThermal / thermal),
                surfaceDensity,
                cloud.maps().gas().converter(Unit.MSUN_PER_PC2, Unit.H2_PER_CM2).applyAsDouble(surfaceDensity),
                cloud.maps()
                        .gas()
                        .converter(Unit.MSUN_PER_PC3, Unit.Kind.H2_DENSITY.base())
                        .applyAsDouble(density),
                Constants.MYR_PER_PC_KMS * Math.sqrt(3 * Math.PI / (32 * gravitationalConstant * density)),
                Math.hypot(plane.slopeX(), plane.slopeY()),
                Math.toDegrees(Math.atan2(plane.slopeY(), plane.slopeX())),
                plane.variance() / (thermal + nonThermal + plane.totalVariance()));
    }

    private static FittedPlane planeOf(MeasuredCloud cloud) {
        PixelMotion motion = cloud.motion();
        double width = cloud.column().grid().pixelWidth().inParsecs();
        double height = cloud.column().grid().pixelHeight().inParsecs();
        FittedPlane.Sums sums = new FittedPlane.Sums();
        int[] pixel = {0};
        cloud.boundary().forEach((x, y) -> {
            sums.add(x * width, y * height, motion.velocity[pixel[0]], motion.column[pixel[0]]);
            pixel[0]++;
        });
        return sums.fit();
    }

    @Override
    public String toString() {
        return "T = " + Text.number(temperature) + " K, Mach " + Text.number(mach) + ", n(H2) = " + Text.number(density)
                + " /cm3, t_ff = " + Text.number(freeFallTime) + " Myr\n  velocity gradient " + Text.number(gradient)
                + " km/s/pc";
    }
}
