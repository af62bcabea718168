package org.virial.analysis;

import java.util.Optional;
import org.virial.decompose.Decomposition;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;

/**
 * How a cloud was seen, as far as that tells how far α_2D may lie from the true ratio.
 *
 * @param share the cloud's part of the column inside its boundary
 * @param rim the mean column along the boundary's rim over that of all its pixels
 *
 * @param ownColumn whether the mass is that of the cloud's own voxels, and not of the whole line of sight
 * @param massFromLine whether the cloud's own line gives its mass, so that there is no column map
 */
record ViewingConditions(
        Optional<OwnMotion> own,
        Tracer.Kind tracer,
        double share,
        double rim,
        boolean ownColumn,
        boolean massFromLine) {
    static double shareOf(Decomposition parts) {
        Boundary boundary = parts.boundary();
        double[] column = boundary.valuesOf(parts.column());
        double[] cloud = boundary.valuesOf(parts.cloud());
        double all = 0;
        double own = 0;
        for (int i = 0; i < column.length; i++) {
            all += column[i] > 0 ? column[i] : 0;
            own += cloud[i];
        }
        return Math.min(1, own / all);
    }

    static double rimOf(Decomposition parts) {
        Boundary boundary = parts.boundary();
        PixelBox framed = boundary.box().grow(1, 1);
        boolean[] inside = boundary.toMask(framed);
        double[] values = boundary.valuesOf(parts.column());
        double all = 0;
        double rim = 0;
        int onRim = 0;
        for (int pixel = 0, i = 0, width = framed.width(); i < values.length; pixel++) {
            if (inside[pixel]) {
                double value = values[i] > 0 ? values[i] : 0;
                all += value;
                i++;
                if (!(inside[pixel - 1] && inside[pixel + 1] && inside[pixel - width] && inside[pixel + width])) {
                    rim += value;
                    onRim++;
                }
            }
        }
        return all > 0 ? Math.min(1, (rim / onRim) / (all / values.length)) : 0;
    }
}
