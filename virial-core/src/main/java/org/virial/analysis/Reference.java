package org.virial.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.virial.check.Energies;
import org.virial.decompose.Decomposition;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.OwnMotion;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;

/**
 * The measurement from which a cloud's true ratio is predicted. Its envelope is always removed, by the nonlocal method if the chosen
 * one does not remove it, so that a background or a choice of method cannot move the interval.
 *
 * @param envelopeShare the envelope's part of the column that stands above the map's low level, inside the boundary. For a cloud whose
 *     column is that of its own voxels, it is the mean column along the rim over that of all pixels
 * @param own the motion from the cloud's own spectrum, which is measured for this purpose even if the chosen method removes nothing
 * @param caveats those of the envelope's removal, if that was not the chosen method's
 */
record Reference(Energies energies, double envelopeShare, Optional<OwnMotion> own, List<Caveat> caveats) {
    /** The map's low level is this quantile of the column around the cloud, less the background. */
    private static final double LOW_LEVEL = 0.05;

    private static final int MOST_SAMPLED = 20_000;

    static boolean isGivenBy(Removal removal) {
        return removal == Removal.ABEL_ENVELOPE || removal == Removal.NONLOCAL_ENVELOPE;
    }

    static Reference withoutEnvelope(
            Energies energies, Decomposition parts, Optional<OwnMotion> own, List<Caveat> caveats) {
        Boundary boundary = parts.boundary();
        Map2D column = parts.column();
        Map2D background = parts.background();
        PixelBox box = column.grid().box();
        int step = (int) Math.ceil(Math.sqrt((double) box.pixels() / MOST_SAMPLED));
        double[] around = new double[(box.width() / step + 1) * (box.height() / step + 1)];
        int count = 0;
        for (int y = box.y(); y < box.endY(); y += step) {
            for (int x = box.x(); x < box.endX(); x += step) {
                around[count] = column.get(x, y) - background.get(x, y);
                count += Double.isFinite(around[count]) ? 1 : 0;
            }
        }
        double low = count == 0 ? 0 : Order.quantileOfUnsorted(Arrays.copyOf(around, count), LOW_LEVEL);
        double[] all = {0};
        boundary.forEach((x, y) -> all[0] += column.get(x, y) - background.get(x, y) - low);
        double cloud = energies.kinetic().mass() / column.grid().pixelArea();
        return new Reference(energies, all[0] > cloud ? 1 - cloud / all[0] : 0, own, caveats);
    }

    /** For a column from which nothing can be removed. */
    static Reference asItIs(Energies energies, Decomposition parts) {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        DoubleSummaryStatistics rim = new DoubleSummaryStatistics();
        parts.boundary().forEach((x, y) -> {
            double value = Math.max(0, parts.column().get(x, y));
            all.accept(value);
            if (parts.boundary().isOnRim(x, y)) {
                rim.accept(value);
            }
        });
        return new Reference(
                energies,
                all.getSum() > 0 ? Math.min(1, rim.getAverage() / all.getAverage()) : 0,
                Optional.empty(),
                List.of());
    }
}
