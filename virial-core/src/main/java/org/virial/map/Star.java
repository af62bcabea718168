package org.virial.map;

import java.util.OptionalDouble;
import org.virial.support.Require;

/**
 * A young star in front of a map. Pixels count from 0, and have their centres at whole numbers.
 *
 * @param mass in M☉; empty if the star is only to be counted
 */
public record Star(double x, double y, OptionalDouble mass) {

    /** Refuses a place that is not finite, and a mass that no star has. */
    public Star {
        Require.finite("A star's place", x + y);
        mass.ifPresent(known -> Require.between("A star's mass in Msun", known, 0, 1e4));
    }

    /** A star of known mass. */
    public static Star at(double x, double y, double mass) {
        return new Star(x, y, OptionalDouble.of(mass));
    }

    /** Whether its pixel is one of a boundary's. */
    public boolean isIn(Boundary boundary) {
        return boundary.contains((int) Math.floor(x + 0.5), (int) Math.floor(y + 0.5));
    }
}
