package org.virial.fits.region;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.fits.image.Cards;
import org.virial.fits.sky.Frame;
import org.virial.fits.sky.Linear;
import org.virial.fits.sky.Point;
import org.virial.fits.sky.Vector;
import org.virial.fits.sky.Wcs;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.support.Text;

/**
 * The map on which regions are laid. As in DS9, a shape on the sky is drawn in pixels: only its centre is projected, and
 * its sizes and its angle follow one step along y at the middle of the image.
 */
public final class Canvas {
    private static final double MOST_STRETCH = 0.05;

    private final Wcs wcs;
    private final PixelBox image;
    private final boolean holdsEdges;

    /** From physical to image coordinates, by LTM and LTV. */
    private final Linear physical;

    private final Point physicalOffset;

    /** A region on the map: a box that holds it, and the test of a pixel's centre. */
    public record Footprint(PixelBox bounds, Boundary.PixelTest test) {}

    /** @param holdsEdges whether polygons and boxes hold the pixels on all their edges, as in CASA */
    public Canvas(Wcs wcs, Cards cards, PixelBox image, boolean holdsEdges) {
        this.holdsEdges = holdsEdges;
        this.wcs = wcs;
        this.image = image;
        physical = new Linear(
                cards.number("LTM1_1").orElse(1),
                cards.number("LTM1_2").orElse(0),
                cards.number("LTM2_1").orElse(0),
                cards.number("LTM2_2").orElse(1));
        physicalOffset =
                new Point(cards.number("LTV1").orElse(0), cards.number("LTV2").orElse(0));
    }

    /** Where a region with area falls; empty if this map's projection cannot show it. */
    public Optional<Footprint> place(Region region) {
        Arguments arguments = new Arguments(region);
        boolean polygon = region.shape().equals("polygon");
        if (arguments.count() < (polygon ? 6 : 3) || (polygon && arguments.count() % 2 != 0)) {
            throw Outlines.wrongCount(region);
        }
        if (polygon) {
            return polygon(region, arguments);
        }
        return skyFrame(region)
                .map(frame -> onSky(region, arguments, frame))
                .orElseGet(() -> Optional.of(inPixels(region, arguments)));
    }

    private Optional<Frame> skyFrame(Region region) {
        return switch (region.system()) {
            case "image", "physical" -> Optional.empty();
            case "icrs" -> Optional.of(Frame.ICRS);
            case "fk5", "j2000" -> Optional.of(Frame.J2000);
            case "fk4", "b1950" -> Optional.of(Frame.B1950);
            case "galactic" -> Optional.of(Frame.GALACTIC);
            case "ecliptic" -> Optional.of(Frame.ECLIPTIC);
            case "wcs" -> Optional.of(wcs.frame());
            default ->
                throw region.refusal("is in the system " + region.system()
                        + ", which is not supported. Save it in image or sky coordinates.");
        };
    }

    private Optional<Footprint> polygon(Region region, Arguments arguments) {
        List<Point> vertices = IntStream.range(0, arguments.count() / 2)
                .mapToObj(i -> skyFrame(region)
                        .map(frame -> wcs.toPixel(skyPoint(region, arguments, 2 * i, frame), frame))
                        .orElseGet(() -> pixelPoint(region, arguments, 2 * i)))
                .toList();
        if (!vertices.stream().allMatch(Point::exists)) {
            return Optional.empty();
        }
        Shape shape = Shape.polygon(
                vertices.stream().mapToDouble(Point::x).toArray(),
                vertices.stream().mapToDouble(Point::y).toArray());
        return Optional.of(new Footprint(
                shape.bounds(), (x, y) -> shape.contains(x, y) || (holdsEdges && Outlines.isOnEdge(vertices, x, y))));
    }

    private static Vector skyPoint(Region region, Arguments arguments, int index, Frame frame) {
        double latitude = arguments.coordinate(index + 1, false);
        if (Math.abs(latitude) > 90) {
            throw region.refusal("has the latitude " + Text.number(latitude)
                    + ". Check its coordinate system, and the order of its numbers.");
        }
        return Vector.at(Math.toRadians(arguments.coordinate(index, frame.isEquatorial())), Math.toRadians(latitude));
    }

    private Point pixelPoint(Region region, Arguments arguments, int index) {
        for (int i = index; i < index + 2; i++) {
            if (!arguments.mark(i).isEmpty()
                    && arguments.mark(i).charAt(0) != region.system().charAt(0)) {
                throw arguments.wrongMark(i);
            }
        }
        Point given = new Point(arguments.number(index), arguments.number(index + 1));
        if (region.system().equals("image")) {
            return new Point(given.x() - 1, given.y() - 1);
        }
        Point scaled = physical.apply(given.x(), given.y());
        return new Point(scaled.x() + physicalOffset.x() - 1, scaled.y() + physicalOffset.y() - 1);
    }

    /** A size in pixels of the image, whatever its unit mark. */
    private double pixelSize(Arguments arguments, int index, boolean physicalByDefault) {
        String mark = arguments.mark(index);
        if (mark.isEmpty() || mark.equals("i") || mark.equals("p")) {
            return arguments.number(index)
                    * (mark.equals("p") || (mark.isEmpty() && physicalByDefault) ? physical.meanScale() : 1);
        }
        return arguments.degrees(index) / degreesPerPixel();
    }

    private Point middle() {
        Point middle = new Point((image.width() - 1) / 2.0, (image.height() - 1) / 2.0);
        return wcs.stepsAt(middle.x(), middle.y()).meanScale() > 0 ? middle : wcs.referencePixel();
    }

    private double degreesPerPixel() {
        Linear steps = wcs.stepsAt(middle().x(), middle().y());
        return Math.toDegrees(Math.hypot(steps.b(), steps.d()));
    }

    private Footprint inPixels(Region region, Arguments arguments) {
        return around(
                pixelPoint(region, arguments, 0),
                Outlines.of(
                        region,
                        arguments,
                        i -> pixelSize(arguments, i, region.system().equals("physical")),
                        angle -> angle,
                        holdsEdges));
    }

    private static Footprint around(Point centre, Outlines.Outline outline) {
        return new Footprint(
                Shape.circle(centre.x(), centre.y(), outline.reach()).bounds(),
                (x, y) -> outline.shape().contains(x - centre.x(), y - centre.y()));
    }

    /** On the sky, an angle runs from the frame's west toward its north. */
    private Optional<Footprint> onSky(Region region, Arguments arguments, Frame frame) {
        Point centre = wcs.toPixel(skyPoint(region, arguments, 0, frame), frame);
        Point middle = middle();
        Vector from = wcs.frame().convert(wcs.toSky(middle.x(), middle.y()), frame);
        Vector step = wcs.frame().convert(wcs.toSky(middle.x(), middle.y() + 0.5), frame);
        double bearing = Math.toDegrees(Math.atan2(step.dot(from.east()), step.dot(from.north())));
        boolean mirrored = wcs.stepsAt(middle.x(), middle.y()).determinant() > 0;
        Outlines.Outline outline = Outlines.of(
                region,
                arguments,
                i -> arguments.mark(i).isEmpty()
                        ? arguments.number(i) / degreesPerPixel()
                        : pixelSize(arguments, i, false),
                angle -> mirrored ? bearing - angle : angle - bearing,
                holdsEdges);
        return centre.exists() ? Optional.of(around(centre, outline)) : Optional.empty();
    }

    /** Whether a shape with sizes on the sky covers other angles than it states, as the pixels at its place differ. */
    public boolean distorts(Region region, Footprint placed) {
        PixelBox box = placed.bounds();
        Linear steps = wcs.stepsAt(box.x() + box.width() / 2.0, box.y() + box.height() / 2.0);
        double side = Math.toRadians(degreesPerPixel());
        return skyFrame(region).isPresent()
                && !region.shape().equals("polygon")
                && DoubleStream.of(
                                Math.hypot(steps.a(), steps.c()) / side - 1,
                                Math.hypot(steps.b(), steps.d()) / side - 1,
                                steps.shear())
                        .anyMatch(stretch -> Math.abs(stretch) > MOST_STRETCH);
    }
}
