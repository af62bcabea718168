package org.virial.decompose;

import org.virial.internal.Order;

/**
 * The map's median level against the distance from a boundary. Noise changes neither which ring a pixel belongs to nor
 * the ring's median, so on a rough map this describes the envelope where sorting by level cannot.
 */
final class Rings {
    /** From the boundary, in pc, rising from zero. */
    final double[] distance;

    final double[] level;

    Rings(Field field, double[] values, double edgeLevel) {
        RingLayout rings = field.layout.rings(field);
        double[] grouped = rings.grouped(values, field.scratch);
        distance = new double[rings.distance.length + 1];
        level = new double[distance.length];
        level[0] = edgeLevel;
        for (int ring = 0; ring < rings.distance.length; ring++) {
            distance[ring + 1] = rings.distance[ring];
            level[ring + 1] = Order.median(grouped, rings.starts[ring], rings.starts[ring + 1]);
        }
    }
}
