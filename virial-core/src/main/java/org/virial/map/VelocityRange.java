package org.virial.map;

import org.virial.diagnostic.VirialException;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * The velocities between which a cloud's line lies, in km/s and in the convention of its cube's axis.
 *
 * @param low the lower end
 * @param high the upper end
 */
public record VelocityRange(double low, double high) {
    /** Refuses ends that are not finite, or not in order. */
    public VelocityRange {
        Require.finite("An end of the velocity range", low);
        Require.finite("An end of the velocity range", high);
        if (low > high) {
            throw new VirialException("The velocity range runs from " + Text.number(low) + " down to "
                    + Text.number(high) + " km/s. Give the lower end first.");
        }
    }

    /** The range between two velocities, given in either order. */
    public static VelocityRange between(double from, double to, Unit unit) {
        double first = unit.convert(from, Unit.KM_PER_S);
        double second = unit.convert(to, Unit.KM_PER_S);
        return new VelocityRange(Math.min(first, second), Math.max(first, second));
    }

    /** Whether two ranges share over a hundredth of the narrower one, and so more than an end that was rounded. */
    public boolean overlaps(VelocityRange other) {
        return Math.min(high, other.high) - Math.max(low, other.low)
                > 0.01 * Math.min(high - low, other.high - other.low);
    }

    @Override
    public String toString() {
        return Text.number(low) + " to " + Text.number(high) + " km/s";
    }
}
