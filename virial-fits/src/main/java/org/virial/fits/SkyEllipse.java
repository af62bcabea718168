package org.virial.fits;

import org.virial.support.Require;

/**
 * A cloud's outline on the sky.
 *
 * @param centre its middle
 * @param major its semi-axis along the position angle
 * @param minor its semi-axis across that
 * @param positionAngle in degrees, from the north of the centre's frame through east
 */
public record SkyEllipse(SkyPoint centre, Angle major, Angle minor, double positionAngle) {
    /** Refuses an angle that is not finite, and an outline of over 60°. */
    public SkyEllipse {
        Require.finite("The position angle", positionAngle);
        Require.between("A semi-axis in degrees", Math.max(major.inDegrees(), minor.inDegrees()), 0, 60);
    }

    /** A circle. */
    public static SkyEllipse circle(SkyPoint centre, Angle radius) {
        return new SkyEllipse(centre, radius, radius, 0);
    }
}
