package org.virial.cli.model;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.virial.calibration.Calibration;
import org.virial.calibration.CalibrationReport;
import org.virial.calibration.Collapse;
import org.virial.calibration.LongCalibration;
import org.virial.calibration.TurbulentCalibration;
import org.virial.cli.terminal.Progress;
import org.virial.cli.terminal.Subcommand;
import org.virial.diagnostic.VirialException;
import org.virial.fits.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description =
                "Runs the paper's collapse simulation or turbulent boxes, and measures the method's errors on them.")
public final class CalibrateCommand extends Subcommand {
    private static final int STEPS = 100;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for tables and figures (default: calibration-output).")
    Path folder = Path.of("calibration-output");

    @Option(names = "--overwrite", description = "Replace earlier outputs in that folder.")
    boolean overwrite;

    @Option(
            names = "--cells",
            paramLabel = "64",
            description = "The cells along the box's side (with --turbulent: 128).")
    @Nullable
    Integer side;

    @Option(
            names = "--turbulent",
            description =
                    "Fit and test the interval for the true ratio on turbulent boxes (about 45 minutes, or 7 once the boxes are in the cache).")
    boolean turbulent;

    @Option(
            names = "--cache",
            paramLabel = "DIR",
            description = "With --turbulent: where the boxes are kept, about 1.4 GB (default: ~/.cache/virial/boxes).")
    @Nullable
    Path cache;

    @Option(
            names = "--stirring",
            paramLabel = "2",
            description = "The rms acceleration, in sound speeds per free-fall time.")
    @Nullable
    Double stirring;

    @Option(
            names = "--seed",
            paramLabel = "1",
            description = "The random seed. With several simulations, the first seed.")
    long seed = 1;

    @Option(
            names = "--long",
            description = "Measure many simulations and model clouds from many angles (about ten minutes).")
    boolean extended;

    @Option(
            names = "--seeds",
            paramLabel = "4",
            description = "With --long or --turbulent: the simulations at each of three stirring strengths.")
    @Nullable
    Integer seeds;

    @Override
    public Integer call() {
        if ((extended && turbulent)
                || ((extended || turbulent) ? stirring != null : seeds != null)
                || (cache != null && !turbulent)) {
            throw new VirialException(
                    "--stirring belongs to a single run, --cache to --turbulent, and --seeds to either --long or --turbulent. Leave out the one that does not apply.");
        }
        int cells = Objects.requireNonNullElse(side, turbulent ? TurbulentCalibration.USUAL_CELLS : 64);
        OutputFolder output = OutputFolder.of(folder).withOverwrite(overwrite);
        output.check(
                turbulent
                        ? CalibrationReport.TURBULENT_FILES
                        : extended ? CalibrationReport.LONG_FILES : CalibrationReport.PAPER_FILES);
        CalibrationReport report = new CalibrationReport(output, out(), err()::println);
        if (turbulent) {
            TurbulentCalibration boxes = shown(
                    "Boxes",
                    progress -> TurbulentCalibration.of(
                            cells,
                            Objects.requireNonNullElse(seeds, 4),
                            seed,
                            Objects.requireNonNullElseGet(cache, TurbulentCalibration::usualCache),
                            progress));
            report.writeTurbulent(boxes);
        } else if (extended) {
            report.writeLong(shown(
                    "Clouds",
                    progress -> LongCalibration.of(cells, Objects.requireNonNullElse(seeds, 4), seed, progress)));
        } else {
            Collapse collapse =
                    new Collapse(cells, Objects.requireNonNullElse(stirring, Collapse.DEFAULT_STIRRING), seed);
            report.write(shown("Collapse", progress -> Calibration.of(collapse, progress)));
        }
        err().println("Wrote the tables and figures to " + folder);
        return 0;
    }

    private <T> T shown(String stage, Function<DoubleConsumer, T> work) {
        try (Progress progress = Progress.always(err())) {
            progress.update(stage, 0, STEPS);
            return work.apply(done -> progress.update(stage, (int) (STEPS * done), STEPS));
        }
    }
}
