package org.virial.estimator;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.map.Map2D;
import org.virial.map.Pixel;

/**
 * Where a boundary cuts a longer filament, the rest of that filament is taken for the cloud's envelope, and too much is removed near the cut.
 * That lowers the line mass of a piece of 3 : 1 by a sixth. The middle of the piece shows how much should have been removed.
 */
final class CutEnds {

    /** The sections at each end that are affected, which span the cloud's width. */
    private static final int NEAR = 2;

    private CutEnds() {}

    /**
     * The mass in M☉ that each section has lost.
     *
     * @param side the whole column along the cloud's sides
     */
    static double[] lostIn(MeasuredCloud cloud, Spine spine, List<Pixel> pixels, double side) {
        double[] lost = new double[spine.sections];
        Map2D whole = cloud.decomposition().column();
        double[] column =
                pixels.stream().mapToDouble(at -> whole.get(at.x(), at.y())).toArray();
        IntToDoubleFunction removed = i ->
                column[i] - cloud.column().get(pixels.get(i).x(), pixels.get(i).y());
        BiFunction<IntPredicate, IntToDoubleFunction, Double> mean = (where, value) -> IntStream.range(0, column.length)
                .filter(where)
                .mapToDouble(value)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
        IntPredicate inMiddle = i -> spine.sectionOf(i) >= NEAR && spine.sectionOf(i) < spine.sections - NEAR;
        double usual = mean.apply(inMiddle, removed);

        double[] excess = spine.sums(
                i -> (removed.applyAsDouble(i) - usual) * whole.grid().pixelArea());
        DoubleSummaryStatistics range = Arrays.stream(spine.along).summaryStatistics();
        double pixel = Math.sqrt(whole.grid().pixelArea());
        for (boolean first : List.of(true, false)) {
            // At a cut, the column stands as far above that of the sides as it does in the middle. On a contour it does
            // not.
            double cut = (mean.apply(
                                    i -> Math.abs(spine.along[i] - (first ? range.getMin() : range.getMax()))
                                            < 1.5 * pixel,
                                    i -> column[i])
                            - side)
                    / (mean.apply(inMiddle, i -> column[i]) - side);
            for (int k = 0; k < NEAR && cut > 0.1; k++) {
                int section = first ? k : spine.sections - 1 - k;
                lost[section] = excess[section] > 0 ? Math.min(1, (cut - 0.1) / 0.8) * excess[section] : 0;
            }
        }
        return lost;
    }
}
