package org.virial.fits;

import java.util.Locale;

/**
 * Where a cloud lies on the sky, in degrees. All are NaN if the map's axes are lengths.
 *
 * @param rightAscension of its centre of mass, in the ICRS
 * @param declination of its centre of mass, in the ICRS
 * @param positionAngle of its long axis, from ICRS north through east, from 0 to 180
 */
public record SkyPosition(double rightAscension, double declination, double positionAngle) {
    @Override
    public String toString() {
        return Double.isNaN(declination)
                ? "no place on the sky"
                : String.format(
                        Locale.ROOT,
                        "ICRS %.5f %+.5f deg, long axis at %.0f deg",
                        rightAscension,
                        declination,
                        positionAngle);
    }
}
