package org.virial.map;

import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Length;

/**
 * A Gaussian beam, at the cloud's distance.
 *
 * @param major the full width at half maximum along one axis
 * @param minor the same across it
 * @param angleDegrees the angle of the major axis, from +x toward +y
 */
public record Beam(Length major, Length minor, double angleDegrees) {
    /** A Gaussian's full width at half maximum over its standard deviation. */
    public static final double FWHM_PER_SIGMA = Math.sqrt(8 * Math.log(2));

    /** Refuses an angle that is not finite. */
    public Beam {
        Require.finite("The beam's angle", angleDegrees);
    }

    /** A round beam. */
    public static Beam of(Length fwhm) {
        return new Beam(fwhm, fwhm, 0);
    }

    /** The width in pc of the round beam with the same area. */
    public double fwhm() {
        return Math.sqrt(major.inParsecs() * minor.inParsecs());
    }

    /** The area π × major × minor / (4 ln 2), in pc². */
    public double area() {
        return Math.PI * major.inParsecs() * minor.inParsecs() / (4 * Math.log(2));
    }

    @Override
    public String toString() {
        return "Beam: " + major
                + (major.equals(minor) ? "" : " x " + minor + " at " + Text.number(angleDegrees) + " deg") + " FWHM";
    }
}
