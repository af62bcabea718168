package org.virial.fits.sky;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.map.PixelBox;
import org.virial.support.Text;

/** The map between an image's pixels, counted from 0, and the sky. Positions that do not exist come out as NaN. */
public final class Wcs {
    private final Frame frame;
    private final SkyProjection projection;
    private final Point referencePixel;

    /** From pixel offsets to the projection's x and y, in degrees. */
    private final Linear matrix;

    private final Orientation orientation;
    private final Rotation rotation;
    private final double centreX;

    /** The reference point, and the native longitude and latitude of the celestial pole, all in degrees. */
    record Orientation(double longitude, double latitude, double lonPole, double latPole) {}

    Wcs(Frame frame, SkyProjection projection, Point referencePixel, Linear matrix, Orientation given, PixelBox image) {
        this.frame = frame;
        this.projection = projection;
        this.referencePixel = referencePixel;
        this.matrix = matrix;
        double poleLatitude = projection.isZenithal() ? given.latitude() : poleLatitude(given);
        orientation = new Orientation(given.longitude(), given.latitude(), given.lonPole(), poleLatitude);
        double delta = Math.toRadians(poleLatitude);
        double phi = Math.toRadians(given.lonPole());
        boolean atPole = projection.isZenithal() || Math.abs(given.latitude()) == 90;
        double drift = atPole
                ? 0
                : Rotation.byPole(0, delta, phi).apply(new Vector(1, 0, 0)).longitude();
        rotation = Rotation.byPole(Math.toRadians(given.longitude()) - drift, delta, phi);
        centreX = Math.toRadians(
                matrix.apply(image.width() / 2.0 - referencePixel.x(), image.height() / 2.0 - referencePixel.y())
                        .x());
    }

    /** What a header leaves open or contradicts, and how it was read; empty if nothing. */
    public static Optional<String> doubtAbout(Cards cards, PixelBox image) {
        return of(cards, image).flatMap(wcs -> new WcsReader(cards).doubt(wcs, image));
    }

    /** The coordinates of an image, unless it has no celestial axes. */
    public static Optional<Wcs> of(Cards cards, PixelBox image) {
        return new WcsReader(cards).read(image);
    }

    /** Calabretta and Greisen's equation 8 for a reference point on the native equator: the root nearest to LATPOLE. */
    private static double poleLatitude(Orientation given) {
        double cos = Math.cos(Math.toRadians(given.lonPole()));
        if (Math.abs(cos) < 1e-12 && given.latitude() == 0) {
            return given.latPole();
        }
        double size = Math.toDegrees(Math.acos(Math.sin(Math.toRadians(given.latitude())) / cos));
        if (!(size <= 90 + 1e-9)) {
            throw new VirialException(
                    "Its LONPOLE of " + Text.number(given.lonPole()) + " does not fit its reference latitude of "
                            + Text.number(given.latitude()) + ". Correct or delete LONPOLE.");
        }
        return given.latPole() >= 0 ? size : -size;
    }

    public Frame frame() {
        return frame;
    }

    public Point referencePixel() {
        return referencePixel;
    }

    public Vector toSky(double x, double y) {
        Point plane = matrix.apply(x - referencePixel.x(), y - referencePixel.y());
        return rotation.apply(projection.toSphere(Math.toRadians(plane.x()), Math.toRadians(plane.y())));
    }

    /** The pixel position of a point that is given in any frame. */
    public Point toPixel(Vector point, Frame given) {
        Point plane = projection.toPlane(rotation.undo(given.convert(point, frame)), centreX);
        Point offset = matrix.undo(Math.toDegrees(plane.x()), Math.toDegrees(plane.y()));
        return new Point(referencePixel.x() + offset.x(), referencePixel.y() + offset.y());
    }

    /** From pixel steps at a position to angles toward east and north there, in radians. */
    public Linear stepsAt(double x, double y) {
        Vector centre = toSky(x, y);
        Vector alongX = toSky(x + 0.5, y).plus(-1, toSky(x - 0.5, y));
        Vector alongY = toSky(x, y + 0.5).plus(-1, toSky(x, y - 0.5));
        return new Linear(
                alongX.dot(centre.east()),
                alongY.dot(centre.east()),
                alongX.dot(centre.north()),
                alongY.dot(centre.north()));
    }

    /** The same at the reference point, which always lies on the sky. */
    public Linear referenceSteps() {
        return stepsAt(referencePixel.x(), referencePixel.y());
    }

    /** The cards of these coordinates for a part of the image, in one standard spelling. */
    public Map<String, Object> cardsFor(PixelBox part) {
        List<String> axes = frame.isEquatorial()
                ? List.of("RA---", "DEC--")
                : frame.equals(Frame.GALACTIC) ? List.of("GLON-", "GLAT-") : List.of("ELON-", "ELAT-");
        Map<String, Object> cards = new LinkedHashMap<>();
        cards.put("CTYPE1", axes.get(0) + projection.code());
        cards.put("CTYPE2", axes.get(1) + projection.code());
        cards.put("CUNIT1", "deg");
        cards.put("CUNIT2", "deg");
        cards.put("CRVAL1", orientation.longitude());
        cards.put("CRVAL2", orientation.latitude());
        cards.put("CRPIX1", referencePixel.x() + 1 - part.x());
        cards.put("CRPIX2", referencePixel.y() + 1 - part.y());
        if (matrix.b() == 0 && matrix.c() == 0) {
            cards.put("CDELT1", matrix.a());
            cards.put("CDELT2", matrix.d());
        } else {
            cards.put("CD1_1", matrix.a());
            cards.put("CD1_2", matrix.b());
            cards.put("CD2_1", matrix.c());
            cards.put("CD2_2", matrix.d());
        }
        cards.put("LONPOLE", orientation.lonPole());
        cards.put("LATPOLE", orientation.latPole());
        if (projection.xi() != 0 || projection.eta() != 0) {
            cards.put("PV2_1", projection.xi());
            cards.put("PV2_2", projection.eta());
        }
        if (frame.isEquatorial()) {
            cards.put("RADESYS", frame.kind().name());
        } else if (frame.equinox() != 0) {
            cards.put("RADESYS", frame.equinox() == 1950 ? "FK4" : "FK5");
        }
        if (frame.equinox() != 0) {
            cards.put("EQUINOX", frame.equinox());
        }
        return cards;
    }

    @Override
    public String toString() {
        return frame + ", " + projection.code();
    }
}
