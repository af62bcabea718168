package org.virial.calibration;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.virial.fits.OutputFolder;

/** Writes a calibration's tables and figures, and prints the main tables. */
public final class CalibrationReport {
    /** The files of one collapse. */
    public static final List<String> PAPER_FILES = List.of(
            "table1.csv",
            "spread.csv",
            "views.csv",
            "figure2.png",
            "figure3.png",
            "figure4.png",
            "figure5.png",
            "figure6.png");

    /** The files of the long calibration. */
    public static final List<String> LONG_FILES = List.of("projection.csv", "bias.csv", "held.csv", "projection.png");

    /** The files of the turbulent calibration. */
    public static final List<String> TURBULENT_FILES = List.of(
            "model.csv",
            "accuracy.csv",
            "coverage.csv",
            "depth.csv",
            "balance.csv",
            "confinement.csv",
            "clumps.csv",
            "truth.png");

    private final OutputFolder folder;
    private final PrintWriter out;
    private final Consumer<String> notes;

    public CalibrationReport(OutputFolder folder, PrintWriter out, Consumer<String> notes) {
        this.folder = folder;
        this.out = out;
        this.notes = notes;
    }

    public void write(Calibration calibration) {
        publish(
                "table1.csv",
                String.format(
                        Locale.ROOT,
                        "The last output (%.4g free-fall times) along z: T_2D/T, W_2D/W_cl and alpha_2D.",
                        calibration.last().time()),
                CalibrationTables.table1(calibration));
        publish("spread.csv", "The same over all outputs and axes.", CalibrationTables.spread(calibration));
        folder.write("views.csv", CalibrationTables.views(calibration).toCsv());
        CalibrationFigures.energies(calibration).write(folder, "figure2.png", notes);
        CalibrationFigures.ratios(calibration).write(folder, "figure3.png", notes);
        CalibrationFigures.comparison(calibration).write(folder, "figure4.png", notes);
        CalibrationFigures.maps(calibration.last().projection()).write(folder, "figure5.png", notes);
        CalibrationFigures.slice(calibration.last().projection()).write(folder, "figure6.png", notes);
    }

    public void writeLong(LongCalibration calibration) {
        publish(
                "projection.csv",
                "alpha_2D/alpha_cl by projected axis ratio.",
                CalibrationTables.projection(calibration));
        publish(
                "bias.csv",
                "Each method's estimate over that from the true column.",
                CalibrationTables.bias(calibration));
        publish("held.csv", "How often the interval for the true ratio holds it.", CalibrationTables.held(calibration));
        out.println("Simulations that did not collapse, and gave no cloud: " + calibration.uncollapsed());
        CalibrationFigures.projection(calibration).write(folder, "projection.png", notes);
    }

    public void writeTurbulent(TurbulentCalibration calibration) {
        publish(
                "model.csv",
                "The model of the true ratio, fitted to the first half of the seeds.",
                TurbulenceTables.model(calibration));
        publish(
                "accuracy.csv",
                "On the other seeds: each estimate over the truth, and how often it gets 'bound or not' right.",
                TurbulenceTables.accuracy(calibration));
        publish(
                "coverage.csv",
                "On those seeds: how often the library's interval holds the truth.",
                TurbulenceTables.coverage(calibration));
        publish(
                "depth.csv",
                "On those seeds: alpha_2D of a thick line once it is corrected, over that of the thin line.",
                TurbulenceTables.opticalDepth(calibration));
        publish(
                "balance.csv",
                "The model of the balance, fitted to the first half of the seeds.",
                BalanceTables.model(calibration));
        publish(
                "confinement.csv",
                "On the other seeds: T_0/T over the truth, and how often the library's readings and intervals are right.",
                BalanceTables.accuracy(calibration));
        folder.write("clumps.csv", TurbulenceTables.views(calibration).toCsv());
        TurbulenceTables.figure(calibration).write(folder, "truth.png", notes);
    }

    private void publish(String name, String caption, ResultTable table) {
        out.println(caption);
        table.print(out);
        out.println();
        out.flush();
        folder.write(name, table.toCsv());
    }
}
