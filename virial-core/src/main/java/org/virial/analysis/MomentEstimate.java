package org.virial.analysis;

import org.virial.estimator.KineticEnergy;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;

/**
 * The customary estimate from a cloud's moments (Rosolowsky et al. 2008), as astrodendro's and CPROPS's users make it.
 *
 * @param lineDispersion the rms velocity of the line as observed, in km/s, with bulk motion and no thermal or channel correction
 * @param radius 1.91 √(σ_major σ_minor) of Σ_cl in pc, from the pixels' centres and with no beam removed
 * @param alpha 5σ²R/GM with those two
 */
public record MomentEstimate(double lineDispersion, double radius, double alpha) {
    private static final double RADIUS_PER_RMS = 1.91;

    static MomentEstimate of(
            Map2D cloud,
            Boundary boundary,
            ObservedMaps lines,
            KineticEnergy motion,
            CloudShape shape,
            double gravitationalConstant) {
        ObservedMaps own = lines.cutOut(boundary, boundary.box());
        double[] column = boundary.valuesOf(cloud);
        double[] velocity = boundary.valuesOf(own.map(MapKind.VELOCITY));
        double[] width = boundary.valuesOf(own.map(MapKind.DISPERSION));
        boolean zeroIsValid = own.tracer().isEmpty();
        double weights = 0;
        double squares = 0;
        for (int i = 0; i < column.length; i++) {
            if (Double.isFinite(velocity[i] + width[i]) && (width[i] > 0 || (zeroIsValid && width[i] == 0))) {
                weights += column[i];
                squares += column[i]
                        * (width[i] * width[i] + (velocity[i] - motion.velocity()) * (velocity[i] - motion.velocity()));
            }
        }
        double radius = RADIUS_PER_RMS * shape.rmsOfCentres(cloud.grid());
        return new MomentEstimate(
                Math.sqrt(squares / weights),
                radius,
                5 * squares / weights * radius / (gravitationalConstant * motion.mass()));
    }

    @Override
    public String toString() {
        return "alpha_moment = " + Text.number(alpha) + ", from sigma_line = " + Text.number(lineDispersion)
                + " km/s and R_moment = " + Text.number(radius) + " pc";
    }
}
