package org.virial.cli.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.cli.terminal.Progress;
import org.virial.cli.terminal.Subcommand;
import org.virial.decompose.Decomposer;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.fits.FitsField;
import org.virial.fits.OutputFolder;
import org.virial.map.Boundary;
import org.virial.report.Figure;
import org.virial.volume.ModelCloud;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description =
                "Writes a model cloud as FITS, measures it by each method, and sets the results beside the truth.")
public final class DemoCommand extends Subcommand {
    private static final String OWN_FOLDER = "demo-output";

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for its files (default: demo-output, which each run renews).")
    @Nullable
    Path folder;

    @Option(names = "--overwrite", description = "Replace earlier outputs in that folder.")
    boolean overwrite;

    @Override
    public Integer call() {
        try (Progress progress = Progress.onTerminal(err())) {
            run(progress);
        }
        return 0;
    }

    private void run(Progress progress) {
        progress.begin("Measuring");
        Path path = folder == null ? Path.of(OWN_FOLDER) : folder;
        OutputFolder output = OutputFolder.of(path).withOverwrite(overwrite || folder == null);
        output.check(List.of(
                "column.fits", "velocity.fits", "dispersion.fits", "temperature.fits", "mask.fits", "figure.png"));
        FitsField field = DemoCloud.writeAndRead(output);
        Boundary boundary = field.boundary(path.resolve("mask.fits")).named("model cloud");
        VirialAnalysis analysis = VirialAnalysis.builder().build();

        List<String> table = new ArrayList<>();
        table.add(line("method", Stream.of("M [Msun]", "T_2D", "W_2D", "alpha_2D", "alpha_BM92", "M/true", "W/true")));
        ModelCloud model = DemoCloud.MODEL;

        double kinetic = 1.5
                * model.mass()
                * Math.pow(
                        LineOfSightKinetic.withDefaults()
                                .energy(model.cloudColumn(DemoCloud.GRID), boundary, field.observation())
                                .dispersion(),
                        2);
        table.add(row("truth", model.mass(), kinetic, model.sheetEnergy(), -2 * kinetic / model.sheetEnergy()));
        for (Decomposer method : Decomposer.builtIn()) {
            VirialResult result = analysis.withDecomposer(method).analyze(field.observation(), boundary);
            table.add(row(
                    method.name(),
                    result.mass(),
                    result.kinetic().total(),
                    result.gravitationalEnergy(),
                    result.alpha2D(),
                    result.bm92().alpha(),
                    result.mass() / model.mass(),
                    result.gravitationalEnergy() / model.sheetEnergy()));
        }
        VirialResult result = analysis.analyze(field.observation(), boundary);
        progress.wipe();
        out().println("A tilted ellipsoid in its envelope, on a sloping background. Energies are in Msun km2/s2.\n");
        table.forEach(out()::println);
        out().println("\nBy Abel's method, the default: " + result.reading());
        out().flush();
        progress.begin("Drawing");
        List<String> notes = new ArrayList<>();
        Figure.of(analysis, field.observation(), boundary).write(output, "figure.png", notes::add);
        progress.wipe();
        notes.forEach(err()::println);
        err().println(
                        "\nThe maps and figure.png are in " + path
                                + ". To measure them yourself, run there:\n  virial analyze --column column.fits"
                                + " --velocity velocity.fits --dispersion dispersion.fits \\\n    --temperature temperature.fits --tracer NH3 --distance 140pc --mask mask.fits");
    }

    private static String row(String name, double... values) {
        return line(name, Arrays.stream(values).mapToObj(value -> String.format(Locale.ROOT, "%.4g", value)));
    }

    private static String line(String name, Stream<String> cells) {
        return "%-8s".formatted(name)
                + cells.map(cell -> "%11s".formatted(cell)).collect(Collectors.joining());
    }
}
