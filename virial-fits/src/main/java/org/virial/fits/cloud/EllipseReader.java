package org.virial.fits.cloud;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virial.fits.CloudList;
import org.virial.fits.SkyPoint;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.sky.Frame;
import org.virial.fits.sky.Point;
import org.virial.fits.sky.Vector;
import org.virial.map.Boundary;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.support.Text;

/** Lays points and ellipses of the sky on the column's grid. An ellipse keeps its true angles, whatever the map's projection. */
public final class EllipseReader {
    private static final int RIM_POINTS = 32;

    private EllipseReader() {}

    private static Vector vectorOf(SkyPoint point) {
        return Vector.at(Math.toRadians(point.longitude()), Math.toRadians(point.latitude()));
    }

    private static Frame frameOf(SkyPoint point) {
        return point.galactic() ? Frame.GALACTIC : Frame.ICRS;
    }

    public static Optional<Point> placeOf(SkyPoint point, SkyGrid sky) {
        sky.requireSky("A position on the sky");
        return Optional.of(sky.wcs.toPixel(vectorOf(point), frameOf(point))).filter(Point::exists);
    }

    public static Optional<Pixel> pixelAt(SkyPoint point, SkyGrid sky) {
        return placeOf(point, sky)
                .map(place -> new Pixel((int) Math.floor(place.x() + 0.5), (int) Math.floor(place.y() + 0.5)))
                .filter(pixel -> sky.box.contains(pixel.x(), pixel.y()));
    }

    public static CloudSet.Entry place(String name, CloudList.Outline outline, SkyGrid sky) {
        if (outline instanceof CloudList.OnMap own) {
            double each = own.inPixels()
                    ? 1
                    : Math.toRadians(1.0 / 3600)
                            / Math.sqrt(
                                    Math.abs(sky.wcs.stepsAt(own.x(), own.y()).determinant()));
            Shape shape = Shape.ellipse(own.x(), own.y(), each * own.major(), each * own.minor(), own.angle());
            return shape.bounds()
                    .intersect(sky.box)
                    .filter(box -> RegionReader.holdsAny(box, shape::contains))
                    .map(box -> CloudSet.Entry.of(Boundary.of(sky.grid, shape).named(name)))
                    .orElseGet(() -> CloudSet.Entry.refused(
                            name,
                            "The cloud at the FITS pixel " + Text.number(own.x() + 1) + "," + Text.number(own.y() + 1)
                                    + " holds no pixel of the map. Check its position and the unit of its size."));
        }
        CloudList.Ellipse ellipse = (CloudList.Ellipse) outline;
        sky.requireSky("A table of clouds");
        Frame frame = frameOf(ellipse.centre());
        Vector centre = vectorOf(ellipse.centre());
        double angle = Math.toRadians(ellipse.positionAngle());
        Vector origin = new Vector(0, 0, 0);
        Vector along = origin.plus(Math.cos(angle), centre.north()).plus(Math.sin(angle), centre.east());
        Vector across = origin.plus(-Math.sin(angle), centre.north()).plus(Math.cos(angle), centre.east());
        double major = Math.tan(Math.toRadians(ellipse.major().inDegrees()));
        double minor = Math.tan(Math.toRadians(ellipse.minor().inDegrees()));
        List<Point> rim = IntStream.range(0, RIM_POINTS)
                .mapToDouble(i -> 2 * Math.PI * i / RIM_POINTS)
                .mapToObj(turn ->
                        centre.plus(1.05 * major * Math.cos(turn), along).plus(1.05 * minor * Math.sin(turn), across))
                .map(point -> sky.wcs.toPixel(point.unit(), frame))
                .filter(Point::exists)
                .toList();
        Optional<PixelBox> search = rim.size() < 3
                ? Optional.empty()
                : Shape.polygon(
                                rim.stream().mapToDouble(Point::x).toArray(),
                                rim.stream().mapToDouble(Point::y).toArray())
                        .bounds()
                        .grow(1, 1)
                        .intersect(sky.box);
        Boundary.PixelTest holds = (x, y) -> {
            Vector point = sky.wcs.frame().convert(sky.wcs.toSky(x, y), frame);
            return Math.hypot(point.dot(along) / major, point.dot(across) / minor) <= point.dot(centre);
        };
        return search.filter(box -> RegionReader.holdsAny(box, holds))
                .map(box ->
                        CloudSet.Entry.of(Boundary.where(sky.grid, box, holds).named(name)))
                .orElseGet(
                        () -> CloudSet.Entry.refused(
                                name,
                                "The cloud at " + ellipse.centre()
                                        + (pixelAt(ellipse.centre(), sky).isEmpty()
                                                ? " is off the map. Check its coordinates."
                                                : " is " + ellipse.minor()
                                                        + " in radius, and holds no pixel centre. Check the unit of its size.")));
    }
}
