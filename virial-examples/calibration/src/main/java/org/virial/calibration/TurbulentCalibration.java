package org.virial.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;

/** Clumps of driven, self-gravitating boxes, observed as a user would. Half of the seeds fit the model of the true ratio, and the rest test it. */
public final class TurbulentCalibration {
    /** The box's side for which the library's model was fitted. */
    public static final int USUAL_CELLS = 128;

    private static final double[] MACH_NUMBERS = {3, 5, 7};

    /** Such a box takes twice as long and holds three times the clumps, so one fits the model and one tests it. */
    private static final double HIGHEST_MACH = 15;

    final List<ClumpView> fitted;
    final List<ClumpView> unseen;

    TurbulentCalibration(List<ClumpView> fitted, List<ClumpView> unseen) {
        this.fitted = fitted;
        this.unseen = unseen;
    }

    /** Runs {@code seeds} boxes at each of Mach 3, 5 and 7, and two at Mach 15, telling {@code progress} how far it has come, from 0 to 1. */
    public static TurbulentCalibration of(int cells, int seeds, long firstSeed, DoubleConsumer progress) {
        return of(cells, seeds, firstSeed, usualCache(), progress);
    }

    /** The folder in which the boxes' outputs are kept unless another is named. */
    public static Path usualCache() {
        return Optional.ofNullable(System.getenv("XDG_CACHE_HOME"))
                .filter(folder -> !folder.isBlank())
                .map(Path::of)
                .orElse(Path.of(System.getProperty("user.home"), ".cache"))
                .resolve("virial")
                .resolve("boxes");
    }

    /** The same with a folder for the boxes' outputs. A box that is there already is not simulated again. */
    public static TurbulentCalibration of(int cells, int seeds, long firstSeed, Path cache, DoubleConsumer progress) {
        if (seeds < 2) {
            throw new VirialException("The number of seeds is " + seeds
                    + ". Give 2 or more: some fit the model, and the others test it.");
        }
        TurbulentCalibration all = new TurbulentCalibration(new ArrayList<>(), new ArrayList<>());
        List<TurbulentBox> boxes = IntStream.range(0, seeds)
                .boxed()
                .flatMap(seed -> DoubleStream.concat(
                                Arrays.stream(MACH_NUMBERS),
                                DoubleStream.of(HIGHEST_MACH).filter(any -> seed == 0 || seed == seeds / 2))
                        .mapToObj(mach -> new TurbulentBox(cells, mach, firstSeed + seed)))
                .toList();
        for (int run = 0; run < boxes.size(); run++) {
            TurbulentBox box = boxes.get(run);
            boolean tests = box.seed() >= firstSeed + seeds / 2;
            for (int output = 0; output < TurbulentBox.OUTPUTS; output++) {
                (tests ? all.unseen : all.fitted)
                        .addAll(ClumpView.of(box, output, new BoxCache(cache).output(box, output), tests));
                progress.accept((run + (output + 1.0) / TurbulentBox.OUTPUTS) / boxes.size());
            }
        }
        return all;
    }

    @Override
    public String toString() {
        return "TurbulentCalibration: " + fitted.size() + " measurements to fit, and " + unseen.size() + " to test";
    }
}
