package org.virial.fits.region;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.sky.Linear;
import org.virial.fits.sky.Point;
import org.virial.map.Shape;

/** Builds the figure of a circle, ellipse, box or annulus in pixels, about the origin. */
final class Outlines {
    /** A figure, and how far it reaches from the origin. */
    record Outline(Shape shape, double reach) {}

    /** In pixels. A corner that is given on the sky misses its pixel's centre by the rounding of its coordinates. */
    private static final double ON_EDGE = 1e-3;

    private Outlines() {}

    static boolean isOnEdge(List<Point> vertices, double x, double y) {
        for (int i = 0; i < vertices.size(); i++) {
            Point from = vertices.get(i);
            Point to = vertices.get((i + 1) % vertices.size());
            double dx = to.x() - from.x();
            double dy = to.y() - from.y();
            double along = Math.max(0, Math.min(1, ((x - from.x()) * dx + (y - from.y()) * dy) / (dx * dx + dy * dy)));
            if (Math.abs(from.x() + along * dx - x) < ON_EDGE && Math.abs(from.y() + along * dy - y) < ON_EDGE) {
                return true;
            }
        }
        return false;
    }

    /**
     * With several sizes, the figure is what lies between the smallest and the largest.
     *
     * @param size an argument in pixels
     * @param turn from the shape's angle to the angle from +x toward +y, in degrees
     */
    static Outline of(
            Region region,
            Arguments arguments,
            IntToDoubleFunction size,
            DoubleUnaryOperator turn,
            boolean holdsEdges) {
        boolean round = region.shape().equals("circle") || region.shape().equals("annulus");
        int given = arguments.count() - 2;
        if ((region.shape().equals("circle") ? given != 1 : given < 2)) {
            throw wrongCount(region);
        }
        double angle = turn.applyAsDouble(!round && given % 2 == 1 ? arguments.degrees(arguments.count() - 1) : 0);
        List<Point> sizes = IntStream.range(0, round ? given : given / 2)
                .mapToObj(i -> round
                        ? new Point(size.applyAsDouble(2 + i), size.applyAsDouble(2 + i))
                        : new Point(size.applyAsDouble(2 + 2 * i), size.applyAsDouble(3 + 2 * i)))
                .sorted(Comparator.comparingDouble(Point::x))
                .toList();
        Point inner = sizes.get(0);
        Point outer = sizes.get(sizes.size() - 1);
        if (!(outer.x() > 0 && outer.y() > 0 && inner.x() >= 0 && inner.y() >= 0 && outer.exists())) {
            throw region.refusal("has a size that is not above zero. Correct it.");
        }
        double margin = holdsEdges && region.shape().equals("box") ? 2 * ON_EDGE : 0;
        Shape shape = figure(region, new Point(outer.x() + margin, outer.y() + margin), angle);
        return new Outline(
                sizes.size() > 1 && inner.x() * inner.y() > 0 ? shape.minus(figure(region, inner, angle)) : shape,
                region.shape().equals("box") ? Math.hypot(outer.x(), outer.y()) / 2 : Math.max(outer.x(), outer.y()));
    }

    private static Shape figure(Region region, Point size, double angle) {
        if (region.shape().equals("ellipse")) {
            return Shape.ellipse(0, 0, size.x(), size.y(), angle);
        }
        if (!region.shape().equals("box")) {
            return Shape.circle(0, 0, size.x());
        }
        double cos = Math.cos(Math.toRadians(angle)) / 2;
        double sin = Math.sin(Math.toRadians(angle)) / 2;
        Linear turn = new Linear(cos * size.x(), -sin * size.y(), sin * size.x(), cos * size.y());
        List<Point> corners = List.of(turn.apply(-1, -1), turn.apply(1, -1), turn.apply(1, 1), turn.apply(-1, 1));
        return Shape.polygon(
                corners.stream().mapToDouble(Point::x).toArray(),
                corners.stream().mapToDouble(Point::y).toArray());
    }

    static VirialException wrongCount(Region region) {
        return region.refusal("has " + region.arguments().size()
                + " numbers, which is the wrong count for it. Correct it; decimals need a point, not a comma.");
    }
}
