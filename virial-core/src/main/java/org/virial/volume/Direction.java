package org.virial.volume;

import java.util.List;
import java.util.stream.IntStream;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * A line of sight, as a unit vector in the volume's axes. Velocities along it count as positive.
 *
 * @param x its component along x
 * @param y along y
 * @param z along z
 */
public record Direction(double x, double y, double z) {
    /** Along x; the map's axes are y and z. */
    public static final Direction X = new Direction(1, 0, 0);

    /** Along y; the map's axes are z and x. */
    public static final Direction Y = new Direction(0, 1, 0);

    /** Along z; the map's axes are x and y. */
    public static final Direction Z = new Direction(0, 0, 1);

    /** Scales any vector but zero to unit length. */
    public Direction {
        double length = Require.positive("The direction's length", Math.sqrt(x * x + y * y + z * z));
        x /= length;
        y /= length;
        z /= length;
    }

    /** Directions spread evenly over a hemisphere, which for energies stands for the whole sphere. A Fibonacci lattice. */
    public static List<Direction> isotropic(int count) {
        return IntStream.range(0, Require.count("The number of directions", count, 1, 1_000_000))
                .mapToObj(i -> {
                    double height = (i + 0.5) / count;
                    double turn = i * Math.PI * (3 - Math.sqrt(5));
                    double radius = Math.sqrt(1 - height * height);
                    return new Direction(radius * Math.cos(turn), radius * Math.sin(turn), height);
                })
                .toList();
    }

    double component(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    /** The map's x axis: the volume's axis that follows the one nearest to this direction, made perpendicular. */
    Direction across() {
        int nearest = Math.abs(z) >= Math.max(Math.abs(x), Math.abs(y)) ? 2 : Math.abs(y) >= Math.abs(x) ? 1 : 0;
        int next = (nearest + 1) % 3;
        double along = component(next);
        return new Direction(
                (next == 0 ? 1 : 0) - along * x, (next == 1 ? 1 : 0) - along * y, (next == 2 ? 1 : 0) - along * z);
    }

    /** The map's y axis. */
    Direction up() {
        Direction a = across();
        return new Direction(y * a.z - z * a.y, z * a.x - x * a.z, x * a.y - y * a.x);
    }

    @Override
    public String toString() {
        return "Direction (" + Text.number(x) + ", " + Text.number(y) + ", " + Text.number(z) + ")";
    }
}
