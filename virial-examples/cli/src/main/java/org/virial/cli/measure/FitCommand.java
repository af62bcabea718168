package org.virial.cli.measure;

import java.nio.file.Path;
import org.virial.cli.option.CubeOptions;
import org.virial.cli.option.RunOptions;
import org.virial.cli.terminal.Progress;
import org.virial.cli.terminal.Subcommand;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CubeFit;
import org.virial.report.Figure;
import org.virial.report.FitReport;
import org.virial.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Fits the line in every pixel of a cube, and writes maps of its velocity, dispersion and temperature.")
public final class FitCommand extends Subcommand {
    @Mixin
    final CubeOptions cubes = new CubeOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the maps and their figure (default: fit-output).")
    Path folder = Path.of("fit-output");

    @Option(names = "--figures", paramLabel = "png", description = "The format of the figure: png, pdf or none.")
    Figure.Format figures = Figure.Format.PNG;

    @Mixin
    final RunOptions running = new RunOptions();

    @Override
    public Integer call() {
        CubeFit fit = CubeFit.of(
                        cubes.cube()
                                .orElseThrow(
                                        () -> new VirialException("There is no cube to fit. Give one with --cube.")),
                        cubes.tracer())
                .withThreads(running.threads());
        FitReport report;
        Report.Written written;
        try (Progress progress = Progress.always(err())) {
            report = FitReport.of(fit.withProgress(progress)).withFigures(figures);
            written = report.write(running.output(folder));
        }
        out().print(report.text());
        out().flush();
        err().println(written);
        return 0;
    }
}
