package org.virial.fits;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.VirialException;
import org.virial.fits.sky.Degrees;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * A point on the sky, in degrees.
 *
 * @param longitude the right ascension in the ICRS, or the Galactic longitude
 * @param latitude the declination, or the Galactic latitude
 * @param galactic which of the two they are
 */
public record SkyPoint(double longitude, double latitude, boolean galactic) {
    private static final Pattern GALACTIC = Pattern.compile("(?i)^(galactic|gal|g(?=\\d)|g?l(on)? ?=)[ :]*");

    /** Refuses coordinates that are not on the sphere. */
    public SkyPoint {
        Require.between("The longitude in degrees", longitude, -360, 360);
        Require.between("The latitude in degrees", latitude, -90, 90);
    }

    /** A point of the ICRS, from which FK5 J2000 differs by under 0.1″. */
    public static SkyPoint icrs(double rightAscension, double declination) {
        return new SkyPoint(rightAscension, declination, false);
    }

    /** A point in Galactic coordinates. */
    public static SkyPoint galactic(double longitude, double latitude) {
        return new SkyPoint(longitude, latitude, true);
    }

    /** Reads a point such as {@code 16:26:27,-24:23:57}, {@code 246.61deg,-24.40deg} or {@code galactic 353.1,16.9}. */
    public static SkyPoint parse(String text) {
        Matcher prefix = GALACTIC.matcher(text.strip());
        boolean galactic = prefix.find();
        String rest = prefix.replaceFirst("")
                .replaceFirst("(?i)^(icrs|fk5|j2000)[ :]+", "")
                .replaceFirst("(?i)\\b(b|glat) ?=", "")
                .strip();
        String[] parts =
                rest.split(rest.contains(",") ? "," : rest.matches(".+[+−-].*") ? "(?<=.)(?=[+−-])" : "\\s+", -1);
        OptionalDouble longitude = Degrees.coordinate(parts[0], !galactic);
        OptionalDouble latitude = parts.length == 2 ? Degrees.coordinate(parts[1], false) : OptionalDouble.empty();
        if (longitude.isEmpty() || latitude.isEmpty()) {
            throw new VirialException(
                    Text.quote(text)
                            + " is not a position on the sky. Write it like 16:26:27,-24:23:57 or 246.61deg,-24.40deg or 'galactic 353.1,16.9'.");
        }
        return new SkyPoint(longitude.getAsDouble(), latitude.getAsDouble(), galactic);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s %.5f %+.5f deg", galactic ? "Galactic" : "ICRS", longitude, latitude);
    }
}
