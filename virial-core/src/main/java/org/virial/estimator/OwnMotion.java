package org.virial.estimator;

import org.virial.map.ObservedMaps;
import org.virial.map.OwnSpectrum;
import org.virial.support.Text;

/**
 * A cloud's motion from its own spectrum, which leaves out the envelope's as the decomposer leaves out its mass. This is an
 * extension of the paper's method. It assumes a thin line that follows the mass.
 *
 * @param spectrum the cloud's own
 * @param dispersion σ_own in km/s, with the thermal and channel terms of σ_cl
 * @param dispersionError its 1σ error from the cube's noise
 * @param alpha α_2D with σ_own in place of σ_cl
 */
public record OwnMotion(OwnSpectrum spectrum, double dispersion, double dispersionError, double alpha) {

    /** The motion that a spectrum gives, for a cloud whose maps gave this kinetic energy and this W. */
    public static OwnMotion of(OwnSpectrum spectrum, ObservedMaps cut, KineticEnergy motion, double gravitational) {
        double thermal = motion.thermal() / (1.5 * motion.mass());
        double kelvin = thermal / cut.gas().thermalVariance(1);
        double excess = spectrum.variance()
                - cut.channelWidth() * cut.channelWidth() / 12
                - cut.tracer().map(tracer -> tracer.thermalVariance(kelvin)).orElse(0.0);
        double dispersion = Math.sqrt(thermal + Math.max(0, excess));
        return new OwnMotion(
                spectrum,
                dispersion,
                spectrum.varianceError() / (2 * dispersion),
                -3 * motion.mass() * dispersion * dispersion / gravitational);
    }

    @Override
    public String toString() {
        return "From the cloud's own spectrum, sigma_own = " + Text.number(dispersion) + " +/- "
                + Text.number(Math.rint(1e4 * dispersionError) / 1e4) + " km/s and alpha_2D,own = "
                + Text.number(alpha);
    }
}
