package org.virial.fits.grid;

/**
 * Where a cloud lies on the sky, in degrees.
 *
 * @param rightAscension of its centre of mass, in the ICRS
 * @param declination of its centre of mass, in the ICRS
 * @param positionAngle of its long axis, from ICRS north through east, from 0 to 180
 */
public record SkyPosition(double rightAscension, double declination, double positionAngle) {}
