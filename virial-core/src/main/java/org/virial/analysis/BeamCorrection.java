package org.virial.analysis;

import java.util.OptionalDouble;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;

/**
 * What a cloud's |W| is multiplied by to remove its beam.
 *
 * @param isRough whether the cloud is too small for the extrapolation to no beam, so that the factor is 1 + (FWHM / R)²
 */
record BeamCorrection(double factor, boolean isRough) {
    static final BeamCorrection NONE = new BeamCorrection(1, false);

    static BeamCorrection of(SheetGravity gravity, MeasuredCloud cloud) {
        return cloud.maps()
                .beam()
                .map(beam -> {
                    OptionalDouble extrapolated = gravity.beamFactor(cloud.column(), beam);
                    return new BeamCorrection(
                            extrapolated.orElse(1 + Math.pow(beam.fwhm() / cloud.radius(), 2)), extrapolated.isEmpty());
                })
                .orElse(NONE);
    }

    /** What this correction adds to the scatter of ln α. */
    double scatter() {
        return isRough ? Math.log(factor) / 2 : 0;
    }
}
