package org.virial.cli.measure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.cli.option.About;
import org.virial.cli.option.Argument;
import org.virial.cli.option.ErrorOptions;
import org.virial.cli.option.FileOrValue;
import org.virial.cli.option.MapOptions;
import org.virial.cli.option.MassOptions;
import org.virial.cli.option.RunOptions;
import org.virial.cli.option.Topic;
import org.virial.cli.terminal.Progress;
import org.virial.cli.terminal.Subcommand;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.fits.OutputFolder;
import org.virial.fits.StarList;
import org.virial.fits.Study;
import org.virial.report.CloudTable;
import org.virial.report.Figure;
import org.virial.report.Report;
import org.virial.report.TableFormat;
import org.virial.unit.Unit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What analyze, survey and profile share: options become a study, and a report prints and writes it. */
public abstract class MeasuringCommand extends Subcommand {
    enum Format {
        TABLE,
        JSON,
        CSV,
        ECSV,
        VOTABLE,
        LATEX
    }

    @Mixin
    final MapOptions maps = new MapOptions();

    @Mixin
    final MassOptions mass = new MassOptions();

    @Mixin
    final ErrorOptions errors = new ErrorOptions();

    @About(Topic.METHOD)
    @Option(
            names = "--method",
            paramLabel = "abel",
            description = {
                "How the envelope is removed:",
                "abel: by Abel's transform (the default).",
                "nonlocal: the same envelope for any shape; better with noise.",
                "minimum: subtract the lowest column inside the boundary. This is the \"clipping\" of Chen et al. 2019 and of dendrogram users.",
                "edge: subtract the level on the boundary, interpolated inward. This is not their \"clipping\": on their masks it gives a third of the mass.",
                "clip: subtract nothing, which dendrogram users call \"bijection\"."
            })
    @Nullable
    String method;

    @About(value = Topic.METHOD, mends = Remedy.MINIMUM_COVERAGE)
    @Option(
            names = "--min-coverage",
            paramLabel = "50%",
            description = "How much of a cloud's mass must have line data.")
    @Nullable
    Argument minimumCoverage;

    @About(value = Topic.METHOD, mends = Remedy.EXTERNAL_PRESSURE)
    @Option(
            names = "--pressure",
            paramLabel = "FITS|1e5",
            description =
                    "The external pressure P/k in K/cm3, as one value or a map. It replaces the surface pressure that is measured from the maps.")
    @Nullable
    FileOrValue pressure;

    @About(Topic.METHOD)
    @Option(
            names = "--stars",
            paramLabel = "TABLE",
            description =
                    "A table of young stars, read like a table of clouds. Each cloud counts its stars, and a column of masses adds their gravity.")
    @Nullable
    Path stars;

    @About(Topic.METHOD)
    @Option(
            names = "--star-mass",
            paramLabel = "0.5",
            description = "The mass in Msun of each star that has none in that table.")
    @Nullable
    Argument starMass;

    @About(value = Topic.RUN, mends = Remedy.WRITE_REPORT)
    @Option(
            names = "--format",
            paramLabel = "table",
            description = "For standard output: table, json, csv, ecsv, votable or latex.")
    Format format = Format.TABLE;

    @About(value = Topic.RUN, mends = Remedy.WRITE_REPORT)
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Also write the catalogue, report.html, maps and figures to this folder.")
    @Nullable
    Path folder;

    @About(Topic.RUN)
    @Option(names = "--figures", paramLabel = "png", description = "The format of those figures: png, pdf or none.")
    Figure.@Nullable Format figures;

    @About(Topic.RUN)
    @Option(
            names = "--figure-units",
            paramLabel = "cm",
            description = "The units of columns and densities in the figures: cm for H2 molecules, or msun for mass.")
    Figure.@Nullable Units figureUnits;

    @About(Topic.RUN)
    @Option(
            names = "--details",
            description = "Print every cloud's energies, other ratios and caveats, and not only the answer.")
    boolean details;

    @Mixin
    final RunOptions running = new RunOptions();

    /** The files from which options were read, which are inputs too. */
    private List<Path> optionFiles = List.of();

    /** Tells this command which files its options came from. */
    public final void protect(List<Path> files) {
        optionFiles = List.copyOf(files);
    }

    abstract Study.Kind kind();

    abstract void chooseClouds(Study.Builder study, FitsField field);

    /** The study that the options describe, with its field read. */
    public final Study.Builder study(int mostThreads) {
        VirialAnalysis analysis = analysis().threads(mostThreads).build();
        FitsField.Builder files = maps.builder();
        mass.addTo(files);
        errors.addTo(files);
        Optional.ofNullable(pressure).flatMap(FileOrValue::file).ifPresent(files::pressure);
        prepare(files);
        FitsField field = files.threads(mostThreads).read();
        Study.Builder study = Study.builder(field).analysis(analysis);
        errors.budget(field.distance(), maps.hasNoisyCube()).ifPresent(study::errors);
        if (pressure != null && pressure.file().isEmpty()) {
            study.externalPressure(pressure.quantity().in(Unit.K_PER_CM3, field.gas()));
        }
        starList().ifPresent(study::stars);
        chooseClouds(study, field);
        return study;
    }

    private Optional<StarList> starList() {
        if (stars == null && starMass != null) {
            throw new VirialException("--star-mass was given, and no table of stars. Give one by --stars.");
        }
        return Optional.ofNullable(stars)
                .map(file -> CloudTable.of(file).stars())
                .map(list -> starMass == null
                        ? list
                        : list.withMass(starMass.quantity().solarMasses()));
    }

    private VirialAnalysis.Builder analysis() {
        VirialAnalysis.Builder builder = VirialAnalysis.builder();
        Optional.ofNullable(method).map(Decomposer::named).ifPresent(builder::decomposer);
        if (minimumCoverage != null) {
            builder.minimumCoverage(minimumCoverage.quantity().fraction());
        }
        return builder;
    }

    @Override
    public final Integer call() throws IOException {
        try (Progress progress = Progress.onTerminal(err())) {
            run(progress);
        }
        return 0;
    }

    private void run(Progress progress) throws IOException {
        Optional<OutputFolder> output =
                Optional.ofNullable(folder).map(path -> running.output(path).withInputs(optionFiles));
        Figure.Format drawn = Objects.requireNonNullElse(figures, Figure.Format.PNG);
        progress.begin("Reading");
        Study.Builder plan = study(running.threads());
        output.ifPresent(opened -> Report.check(opened.withInputs(inputs()), kind(), drawn));
        progress.begin("Finding the clouds");
        Study study = plan.progress(progress).run();
        progress.wipe();
        study.whyEmpty().ifPresent(why -> {
            throw VirialException.of(why);
        });

        Report report = Report.of(study)
                .withRemedyNames(OptionNames::of)
                .withFigures(drawn)
                .withFigureUnits(Objects.requireNonNullElse(figureUnits, Figure.Units.CM))
                .withCommand(
                        folder == null
                                ? ""
                                : commandLine()
                                        .replaceFirst("^virial \\w+(?!.* --overwrite\\b)(?= )", "$0 --overwrite"));
        output.ifPresent(report::check);
        Optional<VirialException> failure = failureOf(study);
        // Among many clouds, one that fails keeps its row. Alone, it is refused input.
        if (failure.isEmpty() || study.catalogue().rows().size() > 1) {
            print(study, report);
        }
        if (output.isPresent()) {
            progress.begin("Writing");
            Report.Written written = report.write(output.get());
            progress.wipe();
            err().println(written);
        }
        if (failure.isPresent()) {
            throw failure.get();
        }
    }

    private void print(Study study, Report report) throws IOException {
        if (figures != null && folder == null) {
            err().println("--figures has no effect without --out.");
        }
        if (figureUnits != null && folder == null) {
            err().println("--figure-units has no effect without --out.");
        }
        if (details && format != Format.TABLE) {
            err().println("--details has no effect with this --format, which always has every cloud.");
        }
        errors.idleOptions(maps.hasNoisyCube()).ifPresent(err()::println);

        if (format == Format.TABLE) {
            study.notes().forEach(err()::println);
            out().print(details ? report.text() : report.summary());
            if (!details) {
                out().println("Add --details for each cloud's energies, other ratios and caveats.");
            }
        } else {
            err().print(report.account());
            TableFormat.valueOf(format.name()).print(report.table(), out());
        }
        out().flush();
        err().flush();
    }

    /** Adds what the choice of clouds knows about the field. */
    void prepare(FitsField.Builder files) {}

    /** Files beside the field's that the run will read. */
    List<Path> inputs() {
        return List.of();
    }

    /** Why the run has no answer, if it has none. */
    private static Optional<VirialException> failureOf(Study study) {
        List<Catalogue.Row> rows = study.catalogue().rows();
        if (study.catalogue().results().isEmpty()) {
            return Optional.of(VirialException.of(
                    rows.size() > 1
                            ? "None of the " + rows.size() + " clouds could be measured. The first: "
                            : "The cloud '" + rows.get(0).name() + "' ("
                                    + study.settings().get("boundary") + ") cannot be measured. ",
                    rows.get(0).reason().orElseThrow()));
        }
        VirialResult first = study.catalogue().results().get(0);
        return study.errors()
                .filter(all -> rows.size() == 1 && all.of(first).isEmpty())
                .map(all -> new VirialException(all.caveats(first).get(0).message()));
    }
}
