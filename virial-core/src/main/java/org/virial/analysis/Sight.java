package org.virial.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.virial.decompose.Decomposition;
import org.virial.map.Boundary;
import org.virial.map.Tracer;

/**
 * How a cloud was seen, as far as that tells how far α_2D may lie from the true ratio.
 *
 * @param share the cloud's part of the column inside its boundary
 * @param rim the mean column along the boundary's rim over that of all its pixels
 * @param inTheLine false if the cube shows that its line comes from the envelope, and not from the cloud
 */
record Sight(Optional<OwnMotion> own, Tracer.Kind tracer, double share, double rim, boolean inTheLine) {
    static double shareOf(Decomposition parts) {
        Boundary boundary = parts.boundary();
        double all = Arrays.stream(boundary.valuesOf(parts.column()))
                .map(value -> Math.max(0, value))
                .sum();
        return Math.min(1, Arrays.stream(boundary.valuesOf(parts.cloud())).sum() / all);
    }

    static double rimOf(Decomposition parts) {
        Boundary boundary = parts.boundary();
        DoubleSummaryStatistics rim = new DoubleSummaryStatistics();
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        boundary.forEach((x, y) -> {
            double value = Math.max(0, parts.column().get(x, y));
            all.accept(value);
            if (!(boundary.contains(x - 1, y)
                    && boundary.contains(x + 1, y)
                    && boundary.contains(x, y - 1)
                    && boundary.contains(x, y + 1))) {
                rim.accept(value);
            }
        });
        return all.getSum() > 0 ? Math.min(1, rim.getAverage() / all.getAverage()) : 0;
    }
}
