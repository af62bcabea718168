package org.virial.numeric;

import org.virial.support.Text;

/** The velocities of a cube's channels. */
@FunctionalInterface
public interface VelocityAxis {
    /** The velocity in km/s at a channel, which counts from 0 and need not be whole. */
    double at(double channel);

    /** The width of a channel in km/s. */
    default double widthAt(double channel) {
        return Math.abs(at(channel + 0.5) - at(channel - 0.5));
    }

    /** Some channels as a message names them, from the lower velocity to the higher. */
    default String span(Channels channels) {
        boolean rising = at(1) > at(0);
        return rounded(at(rising ? channels.first() : channels.last())) + " to "
                + rounded(at(rising ? channels.last() : channels.first())) + " km/s";
    }

    /** A velocity as a message gives it. */
    static String rounded(double velocity) {
        return Text.exact(Math.rint(100 * velocity) / 100);
    }
}
