package org.virial.fits.sky;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.map.PixelBox;
import org.virial.support.Require;
import org.virial.support.Text;

/** Reads the many spellings of celestial coordinates. What it cannot honour, it refuses. */
final class WcsReader {
    private static final Pattern LONGITUDE = Pattern.compile("(RA|GLON|ELON)(-.*)?");
    private static final Pattern LATITUDE = Pattern.compile("(DEC|GLAT|ELAT)(-.*)?");

    private final Cards cards;

    /** The header's numbers for the longitude and the latitude axis. */
    private final int lon;

    private final int lat;

    /** The same two in the file's order, which are those of x and y. */
    private final int[] axes;

    WcsReader(Cards cards) {
        this.cards = cards;
        axes = cards.skyAxes();
        boolean latitudeFirst = LATITUDE.matcher(cards.word("CTYPE" + axes[0])).matches();
        lon = axes[latitudeFirst ? 1 : 0];
        lat = axes[latitudeFirst ? 0 : 1];
    }

    Optional<Wcs> read(PixelBox image) {
        String type = cards.word("CTYPE" + lon);
        boolean hasLongitude = LONGITUDE.matcher(type).matches();
        boolean hasLatitude = LATITUDE.matcher(cards.word("CTYPE" + lat)).matches();
        if (!hasLongitude
                && !hasLatitude
                && !LONGITUDE.matcher(cards.word("CTYPE2")).matches()) {
            return Optional.empty();
        }
        String code = type.replaceFirst("^[A-Z]*-*", "");
        String latitudeAxis = type.startsWith("RA") ? "DEC" : type.replaceFirst("LON.*", "LAT");
        if (!hasLongitude
                || !hasLatitude
                || !cards.word("CTYPE" + lat).matches(latitudeAxis + "-*" + Pattern.quote(code))) {
            throw new VirialException("Its CTYPE" + axes[0] + " and CTYPE" + axes[1] + " are "
                    + Text.quote(cards.word("CTYPE" + axes[0])) + " and "
                    + Text.quote(cards.word("CTYPE" + axes[1]))
                    + ", which are not a pair of sky axes. Give a longitude and a latitude, in one projection.");
        }
        Frame frame = type.startsWith("RA")
                ? Frame.equatorial(cards)
                : type.startsWith("G") ? Frame.GALACTIC : Frame.ecliptic(cards);
        Linear matrix = matrix();
        Point pixel = new Point(
                cards.number("CRPIX" + axes[0]).orElse(0) - 1,
                cards.number("CRPIX" + axes[1]).orElse(0) - 1);
        double longitude = cards.number("CRVAL" + lon).orElse(0) * degreesPerUnit(lon);
        double latitude = Require.between(
                "Its reference latitude", cards.number("CRVAL" + lat).orElse(0) * degreesPerUnit(lat), -90, 90);
        SkyProjection projection = projection(code, latitude);
        requireNoDistortion();
        requireParameter(lon, 1, 0);
        if (code.equals("GLS") || isUprightByParameters(projection, latitude)) {
            // AIPS and GILDAS shift the grid along the meridian, where SFL would tilt it.
            boolean shifted =
                    code.equals("GLS") || cards.number("PV" + lon + "_0").orElse(0) != 0;
            double rise = projection
                    .toPlane(Vector.at(0, Math.toRadians(latitude)), 0)
                    .y();
            Point shift = matrix.undo(0, shifted ? Math.toDegrees(rise) : 0);
            Wcs.Orientation upright = new Wcs.Orientation(longitude, 0, 0, 90);
            return Optional.of(new Wcs(
                    frame,
                    projection,
                    new Point(pixel.x() - shift.x(), pixel.y() - shift.y()),
                    matrix,
                    upright,
                    image));
        }
        double nativeLatitude = projection.isZenithal() ? 90 : 0;
        requireParameter(lon, 2, nativeLatitude);
        Wcs.Orientation orientation = new Wcs.Orientation(
                longitude,
                latitude,
                cards.number("PV" + lon + "_3", "LONPOLE").orElse(latitude >= nativeLatitude ? 0 : 180),
                cards.number("PV" + lon + "_4", "LATPOLE").orElse(90));
        return Optional.of(new Wcs(frame, projection, pixel, matrix, orientation, image));
    }

    /** The standard's way to say what GLS says: the reference point has its own latitude as its native one. */
    private boolean isUprightByParameters(SkyProjection projection, double latitude) {
        return !projection.isZenithal()
                && latitude != 0
                && Math.abs(cards.number("PV" + lon + "_2").orElse(0) - latitude) < 1e-8
                && cards.number("PV" + lon + "_3", "LONPOLE").orElse(0) == 0
                && cards.number("PV" + lon + "_4", "LATPOLE").orElse(90) == 90;
    }

    /** Readers differ on distortion terms that CTYPE does not announce, so they are neither applied nor ignored. */
    private void requireNoDistortion() {
        String polynomial = "PV" + lon + "_([5-9]|\\d\\d)|PV" + lat + "_([3-9]|\\d\\d)";
        Stream.concat(
                        cards.keys("[AB]_\\d_\\d|" + polynomial).stream()
                                .filter(key -> cards.number(key).orElse(0) != 0),
                        cards.keys("(CPDIS|CQDIS|D2IMDIS)\\d").stream())
                .findFirst()
                .ifPresent(key -> {
                    throw new VirialException(
                            "Its " + key + " is a distortion term" + (key.matches("[AB]_.*") ? " (SIP)" : "")
                                    + ", which is not supported. Reproject it to a plain grid, or delete such cards if it has been reprojected already.");
                });
    }

    Optional<String> doubt(Wcs wcs, PixelBox image) {
        if (hasMatrix("CD") && !hasCd()) {
            return Optional.of("Its CD" + lon + "_" + lon + " to CD" + lat + "_" + lat
                    + " are all zero, so CDELT was used. Delete them if that is right.");
        }
        double latitude = cards.number("CRVAL" + lat).orElse(0) * degreesPerUnit(lat);
        // A writer of these cards follows the standard.
        if (!cards.word("CTYPE" + lon).endsWith("CAR")
                || latitude == 0
                || !cards.keys("LONPOLE|LATPOLE|PV\\d_\\d").isEmpty()) {
            return Optional.empty();
        }
        double farthest = 0;
        for (int corner = 0; corner < 4; corner++) {
            int x = corner % 2 == 0 ? 0 : image.width() - 1;
            int y = corner < 2 ? 0 : image.height() - 1;
            Point offset = matrix().apply(
                            x + 1 - cards.number("CRPIX" + axes[0]).orElse(0),
                            y + 1 - cards.number("CRPIX" + axes[1]).orElse(0));
            double longitude = cards.number("CRVAL" + lon).orElse(0) * degreesPerUnit(lon) + offset.x();
            Vector miss = wcs.toSky(x, y)
                    .plus(-1, Vector.at(Math.toRadians(longitude), Math.toRadians(latitude + offset.y())));
            farthest = Math.max(farthest, Math.toDegrees(Math.sqrt(miss.dot(miss))));
        }
        return !(farthest > matrix().meanScale() / 2)
                ? Optional.empty()
                : Optional.of(
                        "It is CAR with CRVAL" + lat + " = " + Text.number(latitude)
                                + ", which the FITS standard reads as a tilted grid, and so it was read. Old files mean plain rows of latitude, up to "
                                + Text.number(farthest)
                                + " deg away. If it is one of those, write [car=old] after its name; if not, write [car=standard].");
    }

    private SkyProjection projection(String code, double latitude) {
        if (code.equals("NCP")) {
            double cotangent =
                    Require.finite("The slant of its NCP projection", 1 / Math.tan(Math.toRadians(latitude)));
            return new SkyProjection(SkyProjection.Code.SIN, 0, cotangent);
        }
        if (code.equals("SIN")) {
            return new SkyProjection(
                    SkyProjection.Code.SIN,
                    cards.number("PV" + lat + "_1", "PROJP1").orElse(0),
                    cards.number("PV" + lat + "_2", "PROJP2").orElse(0));
        }
        for (SkyProjection.Code known : SkyProjection.Code.values()) {
            if (known.name().equals(code.equals("GLS") ? "SFL" : code)) {
                requireParameter(lat, 1, 0);
                requireParameter(lat, 2, 0);
                return new SkyProjection(known, 0, 0);
            }
        }
        throw new VirialException(
                "Its projection " + Text.quote(cards.word("CTYPE" + lon))
                        + " is not supported. Reproject it to TAN, SIN, NCP, ARC, STG, ZEA, CAR, SFL, GLS or AIT, without distortion terms.");
    }

    private void requireParameter(int axis, int number, double usual) {
        String key = "PV" + axis + "_" + number;
        if (cards.number(key).orElse(usual) != usual) {
            throw new VirialException("Its " + key + " is " + cards.word(key)
                    + ", a distortion or an offset that is not supported. Reproject it to a plain grid.");
        }
    }

    private double degreesPerUnit(int axis) {
        String unit = cards.word("CUNIT" + axis);
        return unit.isEmpty()
                ? 1
                : Degrees.per(unit)
                        .orElseThrow(() -> new VirialException("Its CUNIT" + axis + " is " + Text.quote(unit)
                                + ", which is not an angle. Make it deg."));
    }

    /** PC with CDELT comes before CD, and CD before CROTA, as in wcslib. */
    private Linear matrix() {
        boolean hasCd = hasCd();
        boolean hasPc = hasMatrix("PC")
                && !(hasCd && cards.text("CDELT" + lon, "CDELT" + lat).isEmpty() && isUnitMatrix("PC"));
        if (!hasCd
                && (!hasPc || isUnitMatrix("PC"))
                && (cards.text("CDELT" + lon).isEmpty()
                        || cards.text("CDELT" + lat).isEmpty())) {
            throw new VirialException(
                    "It has neither CDELT" + axes[0] + " and CDELT" + axes[1] + " nor a matrix from CD" + axes[0] + "_"
                            + axes[0] + " on that is not zero, so its pixel size is unknown. Add them.");
        }
        double[][] m = new double[2][2];
        double turn = Math.toRadians(cards.number("CROTA" + lat).orElse(0));
        for (int row = 0; row < 2; row++) {
            int axis = row == 0 ? lon : lat;
            for (int j : axes) {
                double rotation = axis == j ? Math.cos(turn) : axis == lon ? -Math.sin(turn) : Math.sin(turn);
                double value = hasPc
                        ? cards.number("CDELT" + axis).orElse(1)
                                * element("PC", axis, j).orElse(axis == j ? 1 : 0)
                        : hasCd
                                ? element("CD", axis, j).orElse(0)
                                : cards.number("CDELT" + j).orElseThrow() * rotation;
                m[row][j == axes[0] ? 0 : 1] = value * degreesPerUnit(hasPc || hasCd ? axis : j);
            }
        }
        Linear matrix = new Linear(m[0][0], m[0][1], m[1][0], m[1][1]);
        Require.between(
                "By " + (hasPc ? "CDELTn and PCi_j" : hasCd ? "CDi_j" : "CDELTn") + ", its pixel size in degrees",
                matrix.meanScale(),
                1e-10,
                20);
        if (hasPc && hasCd) {
            requireSameScale(matrix);
        }
        return matrix;
    }

    private void requireSameScale(Linear matrix) {
        double determinant = element("CD", lon, lon).orElse(0)
                        * element("CD", lat, lat).orElse(0)
                - element("CD", lon, lat).orElse(0) * element("CD", lat, lon).orElse(0);
        double other = Math.sqrt(Math.abs(determinant) * degreesPerUnit(lon) * degreesPerUnit(lat));
        if (Math.abs(other / matrix.meanScale() - 1) > 1e-3) {
            throw new VirialException("Its CD matrix gives pixels of " + Text.number(other) + " deg, and its PC matrix "
                    + Text.number(matrix.meanScale()) + " deg. Delete the wrong one.");
        }
    }

    private boolean hasMatrix(String name) {
        return IntStream.range(0, 4)
                .anyMatch(k -> element(name, axes[k / 2], axes[k % 2]).isPresent());
    }

    /** Some writers fill a matrix that they do not use with zeros. */
    private boolean hasCd() {
        return IntStream.range(0, 4)
                .anyMatch(k -> element("CD", axes[k / 2], axes[k % 2]).orElse(0) != 0);
    }

    private boolean isUnitMatrix(String name) {
        return IntStream.range(0, 4)
                .allMatch(k -> element(name, axes[k / 2], axes[k % 2]).stream()
                        .allMatch(value -> value == (k % 3 == 0 ? 1 : 0)));
    }

    private OptionalDouble element(String name, int i, int j) {
        return cards.number(name + i + "_" + j, name + "00" + i + "00" + j, name + "0" + i + "_0" + j);
    }
}
