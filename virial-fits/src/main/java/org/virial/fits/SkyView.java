package org.virial.fits;

import java.util.Optional;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.sky.Wcs;
import org.virial.map.Observation;

/** A field's pixels on the sky, in its column map's own frame: what the axes of a figure need. */
public final class SkyView {
    private final Wcs wcs;

    private SkyView(Wcs wcs) {
        this.wcs = wcs;
    }

    /** The sky of an observation, if it was read from FITS. */
    public static Optional<SkyView> of(Observation observation) {
        return observation instanceof FitsObservation field
                ? Optional.of(new SkyView(field.sky().wcs))
                : Optional.empty();
    }

    static SkyView of(SkyGrid grid) {
        return new SkyView(grid.wcs);
    }

    /** The longitude in degrees, from −180 to 180, at a position whose whole numbers are pixel centres, from 0. NaN off the sky. */
    public double longitude(double x, double y) {
        return Math.toDegrees(wcs.toSky(x, y).longitude());
    }

    /** The latitude there. */
    public double latitude(double x, double y) {
        return Math.toDegrees(wcs.toSky(x, y).latitude());
    }

    /** Whether those are right ascension and declination. */
    public boolean isEquatorial() {
        return wcs.frame().isEquatorial();
    }

    /** The name of the longitude, or else of the latitude, as an axis shows it. */
    public String axisName(boolean longitude) {
        String frame = wcs.frame().toString().replaceFirst("FK\\d ", "");
        return isEquatorial()
                ? (longitude ? "RA (" : "Dec (") + frame + ")"
                : (frame.equals("GALACTIC") ? "Galactic " : "Ecliptic ") + (longitude ? "longitude" : "latitude");
    }

    @Override
    public String toString() {
        return "SkyView in " + wcs;
    }
}
