package org.virial.report;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.virial.fits.CubeFit;
import org.virial.fits.OutputFolder;
import org.virial.report.table.TextReport;

/**
 * All that {@code virial fit} prints and writes. It is immutable, and prints nothing by itself.
 *
 * <pre>{@code
 * FitReport.of(CubeFit.of(SpectralCube.of(Path.of("n2hp.fits")), Tracer.N2H_PLUS)).write(OutputFolder.of(Path.of("maps")));
 * }</pre>
 */
public final class FitReport {
    private final CubeFit fit;
    private final Figure.Format format;

    private FitReport(CubeFit fit, Figure.Format format) {
        this.fit = fit;
        this.format = format;
    }

    /** The report of a fit, with its figure as a PNG. */
    public static FitReport of(CubeFit fit) {
        return new FitReport(fit, Figure.Format.PNG);
    }

    /** Sets the format of the figure. */
    public FitReport withFigures(Figure.Format other) {
        return new FitReport(fit, other);
    }

    /** How the cubes were understood, and how the fits have ended. */
    public String text() {
        Map<String, String> lines = new LinkedHashMap<>(fit.settings());
        lines.put("fits", fit.maps().account());
        StringWriter text = new StringWriter();
        TextReport.printSettings(lines, new PrintWriter(text));
        return text
                + (fit.maps().components() > 1
                                && Arrays.stream(fit.maps().count().toArray()).anyMatch(count -> count > 1)
                        ? "Where a pixel has two velocity components, velocity.fits and the other main maps hold the one that belongs to the brightest cloud. The maps second_*.fits hold the other component.\n"
                        : "");
    }

    /** Fits the cube, and writes the maps and their figure. It refuses a folder whose files it may not replace before any spectrum is fitted. */
    public Report.Written write(OutputFolder given) {
        OutputFolder folder = given.withInputs(fit.files());
        Map<String, OutputFolder.Content> images = fit.images();
        folder.check(Stream.concat(images.keySet().stream(), ReportOutput.figureName("fit", format))
                .toList());
        fit.maps();
        return ReportOutput.of(folder, "fit", EarlierRun::fitIn, format, output -> {
            images.forEach(output::write);
            output.draw("fit", () -> FitFigure.of(fit));
        });
    }

    @Override
    public String toString() {
        return "FitReport of the " + fit;
    }
}
