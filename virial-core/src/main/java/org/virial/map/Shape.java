package org.virial.map;

import org.virial.diagnostic.VirialException;
import org.virial.support.Require;
import org.virial.support.Text;

/** A figure in pixel coordinates, in which the first pixel's centre is (0, 0). See {@link Boundary#of}. */
public final class Shape {
    /** Far beyond any map, and small enough that a box's width fits an int. */
    private static final double FARTHEST = 1e9;

    @FunctionalInterface
    private interface PointTest {
        boolean holds(double x, double y);
    }

    private final String description;
    private final PixelBox bounds;
    private final PointTest test;

    private Shape(String description, PixelBox bounds, PointTest test) {
        this.description = description;
        this.bounds = bounds;
        this.test = test;
    }

    /** A circle about (x, y). */
    public static Shape circle(double x, double y, double radius) {
        Require.positive("The circle's radius", radius);
        return new Shape(
                "circle of radius " + Text.number(radius),
                around(x, y, radius, radius),
                (u, v) -> (u - x) * (u - x) + (v - y) * (v - y) <= radius * radius);
    }

    /** An ellipse about (x, y) with semi-axes a and b. Axis a is turned from +x toward +y by the angle. */
    public static Shape ellipse(double x, double y, double a, double b, double angleDegrees) {
        Require.positive("The ellipse's first semi-axis", a);
        Require.positive("The ellipse's second semi-axis", b);
        double cos = Math.cos(Math.toRadians(Require.finite("The ellipse's angle", angleDegrees)));
        double sin = Math.sin(Math.toRadians(angleDegrees));
        return new Shape(
                "ellipse of semi-axes " + Text.number(a) + " and " + Text.number(b),
                around(x, y, Math.hypot(a * cos, b * sin), Math.hypot(a * sin, b * cos)),
                (u, v) -> {
                    double along = ((u - x) * cos + (v - y) * sin) / a;
                    double across = ((v - y) * cos - (u - x) * sin) / b;
                    return along * along + across * across <= 1;
                });
    }

    /** A polygon through the given vertices. Where it crosses itself, the even-odd rule decides. */
    public static Shape polygon(double[] vertexX, double[] vertexY) {
        if (vertexX.length < 3 || vertexX.length != vertexY.length) {
            throw new VirialException("The polygon has " + vertexX.length + " x and " + vertexY.length
                    + " y coordinates. Give three or more of each, in pairs.");
        }
        double[] xs = vertexX.clone();
        double[] ys = vertexY.clone();
        PixelBox bounds = around(xs[0], ys[0], 0, 0);
        for (int i = 1; i < xs.length; i++) {
            bounds = bounds.union(around(xs[i], ys[i], 0, 0));
        }
        return new Shape("polygon of " + xs.length + " vertices", bounds, (x, y) -> {
            boolean inside = false;
            for (int i = 0, j = xs.length - 1; i < xs.length; j = i++) {
                if ((ys[i] > y) != (ys[j] > y) && x < xs[i] + (y - ys[i]) * (xs[j] - xs[i]) / (ys[j] - ys[i])) {
                    inside = !inside;
                }
            }
            return inside;
        });
    }

    private static PixelBox around(double x, double y, double reachX, double reachY) {
        Require.finite("The shape's x", x);
        Require.finite("The shape's y", y);
        return PixelBox.spanning(
                clamp(Math.floor(x - reachX)),
                clamp(Math.floor(y - reachY)),
                clamp(Math.ceil(x + reachX)),
                clamp(Math.ceil(y + reachY)));
    }

    private static int clamp(double coordinate) {
        return (int) Math.max(-FARTHEST, Math.min(FARTHEST, coordinate));
    }

    /** This shape with another cut out of it. */
    public Shape minus(Shape hole) {
        return new Shape(
                description + " less a " + hole.description, bounds, (x, y) -> contains(x, y) && !hole.contains(x, y));
    }

    /** Whether the shape holds a point. */
    public boolean contains(double x, double y) {
        return test.holds(x, y);
    }

    /** A box that holds the whole shape. */
    public PixelBox bounds() {
        return bounds;
    }

    @Override
    public String toString() {
        return "Shape: " + description + ", within " + bounds;
    }
}
