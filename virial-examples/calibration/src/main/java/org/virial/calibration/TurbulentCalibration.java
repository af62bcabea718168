package org.virial.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.virial.diagnostic.VirialException;

/** Clumps of driven, self-gravitating boxes, observed as a user would. Half of the seeds fit the model of the true ratio, and the rest test it. */
public final class TurbulentCalibration {
    /** The box's side for which the library's model was fitted. */
    public static final int USUAL_CELLS = 128;

    private static final double[] MACH_NUMBERS = {3, 5, 7};

    final List<ClumpView> fitted;
    final List<ClumpView> unseen;

    TurbulentCalibration(List<ClumpView> fitted, List<ClumpView> unseen) {
        this.fitted = fitted;
        this.unseen = unseen;
    }

    /** Runs {@code seeds} boxes at each of Mach 3, 5 and 7, telling {@code progress} how far it has come, from 0 to 1. */
    public static TurbulentCalibration of(int cells, int seeds, long firstSeed, DoubleConsumer progress) {
        if (seeds < 2) {
            throw new VirialException("The number of seeds is " + seeds
                    + ". Give 2 or more: some fit the model, and the others test it.");
        }
        TurbulentCalibration all = new TurbulentCalibration(new ArrayList<>(), new ArrayList<>());
        int boxes = seeds * MACH_NUMBERS.length;
        for (int run = 0; run < boxes; run++) {
            int seed = run / MACH_NUMBERS.length;
            TurbulentBox box = new TurbulentBox(cells, MACH_NUMBERS[run % MACH_NUMBERS.length], firstSeed + seed);
            int done = run;
            int[] output = {0};
            box.run(gas -> {
                (seed < seeds / 2 ? all.fitted : all.unseen).addAll(ClumpView.of(box, output[0]++, gas));
                progress.accept((done + output[0] / 3.0) / boxes);
            });
        }
        return all;
    }

    @Override
    public String toString() {
        return "TurbulentCalibration: " + fitted.size() + " measurements to fit, and " + unseen.size() + " to test";
    }
}
