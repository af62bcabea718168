package org.virial.envelope.abel;

import org.virial.envelope.Cutout;
import org.virial.envelope.RingLayout;
import org.virial.numeric.Order;

/**
 * The map's median level against the distance from a boundary. Noise changes neither which ring a pixel belongs to nor
 * the ring's median, so on a rough map this describes the envelope where sorting by level cannot.
 */
public final class RingProfile {
    /** From the boundary, in pc, rising from zero. */
    public final double[] distance;

    public final double[] level;

    public RingProfile(Cutout cutout, double[] values, double edgeLevel) {
        RingLayout rings = cutout.geometry.rings();
        double[] grouped = rings.grouped(values);
        distance = new double[rings.distance.length + 1];
        level = new double[distance.length];
        level[0] = edgeLevel;
        for (int ring = 0; ring < rings.distance.length; ring++) {
            distance[ring + 1] = rings.distance[ring];
            level[ring + 1] = Order.median(grouped, rings.starts[ring], rings.starts[ring + 1]);
        }
    }
}
