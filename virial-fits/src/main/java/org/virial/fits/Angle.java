package org.virial.fits;

import org.virial.diagnostic.VirialException;
import org.virial.fits.sky.Degrees;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * An angle on the sky, above zero.
 *
 * @param inDegrees its size in degrees
 */
public record Angle(double inDegrees) {
    /** Refuses an angle that is not finite and above zero. */
    public Angle {
        Require.positive("An angle in degrees", inDegrees);
    }

    /** An angle in seconds of arc. */
    public static Angle arcseconds(double value) {
        return new Angle(value / 3600);
    }

    /** An angle in a unit such as {@code arcsec}, {@code arcmin} or {@code deg}. */
    public static Angle of(double value, String unit) {
        return new Angle(value
                * Degrees.per(unit)
                        .orElseThrow(() -> new VirialException("An angle needs a unit, and " + Text.quote(unit)
                                + " is none. Write it like 36arcsec, 0.6arcmin or 0.01deg.")));
    }

    @Override
    public String toString() {
        return Text.number(inDegrees * 3600) + " arcsec";
    }
}
