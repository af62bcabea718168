package org.virial.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.cli.table.EarlierRun;
import org.virial.cli.table.Numbers;
import org.virial.cli.table.Report;
import org.virial.cli.table.TableFormats;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.FitsField;
import org.virial.fits.OutputFolder;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.ErrorBudget;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What analyze, survey and profile share: maps in, a catalogue out. */
abstract class MeasuringCommand extends Subcommand {
    private static final List<String> CATALOGUE_FILES = List.of("catalogue.csv", "catalogue.ecsv", "catalogue.fits");

    enum Format {
        TABLE,
        JSON,
        CSV,
        ECSV
    }

    @Mixin
    final MapOptions maps = new MapOptions();

    @Mixin
    final ErrorOptions errors = new ErrorOptions();

    @Option(
            names = "--method",
            paramLabel = "abel",
            description = {
                "How the envelope is removed:",
                "abel: by Abel's transform (the default).",
                "nonlocal: the same envelope for any shape; better with noise.",
                "edge: subtract the level on the boundary, which dendrogram users call \"clipping\".",
                "clip: subtract nothing, which they call \"bijection\"."
            })
    String method = "abel";

    @Option(
            names = "--min-coverage",
            paramLabel = "50%",
            description = "How much of a cloud's mass must have line data.")
    String minimumCoverage = "50%";

    @Option(
            names = "--pressure",
            paramLabel = "1e5",
            description = "The external pressure P/k in K/cm3, for the surface term T_0.")
    @Nullable
    Double pressure;

    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use (default: all processors).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--format", paramLabel = "table", description = "For standard output: table, json, csv or ecsv.")
    Format format = Format.TABLE;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Also write the catalogue, maps and figures to this folder.")
    @Nullable
    Path folder;

    @Option(names = "--overwrite", description = "Replace earlier outputs in that folder. Inputs are never replaced.")
    boolean overwrite;

    /** The run's settings beyond the field's. */
    final Map<String, String> settings = new LinkedHashMap<>();

    /** Takes the table in place of standard output, for a program that embeds the command. */
    @Nullable
    Consumer<CatalogueTable> receiver;

    abstract void measure(FitsField field, VirialAnalysis analysis);

    @Override
    public final Integer call() {
        VirialAnalysis analysis = VirialAnalysis.builder()
                .decomposer(Decomposer.named(method))
                .minimumCoverage(
                        Quantity.parse("--min-coverage", minimumCoverage).fraction())
                .threads(threads)
                .build();
        if (pressure != null && !(pressure >= 0 && Double.isFinite(pressure))) {
            throw new VirialException("--pressure is " + pressure + ". Give P/k in K/cm3, zero or more.");
        }
        FitsField.Builder builder = maps.builder();
        errors.addTo(builder);
        FitsField field = builder.read();
        settings.put(
                "method", analysis.decomposer().name() + "; line data needed for " + minimumCoverage + " of the mass");
        errors.budget(field.distance())
                .ifPresent(budget -> settings.put("errors", budget.toString().replaceFirst("^\\w+: ", "")));
        if (pressure != null) {
            settings.put("external pressure", "P/k = " + Numbers.brief(pressure) + " K/cm3");
        }
        measure(field, analysis);
        return 0;
    }

    /** A level that the user typed, in the unit of the column's file. */
    final double level(String option, String text, FitsField field) {
        return Quantity.parse(option, text).in(field.columnUnit(), maps.gas());
    }

    /** The output folder, if one was asked for, once it is known that these files and the catalogue can be written. */
    final Optional<OutputFolder> reserve(FitsField field, List<Path> otherInputs, List<String> names) {
        Optional<OutputFolder> output = Optional.ofNullable(folder)
                .map(path -> OutputFolder.of(path)
                        .withInputs(field.files())
                        .withInputs(otherInputs)
                        .withOverwrite(overwrite));
        output.ifPresent(opened -> opened.check(
                Stream.concat(names.stream(), CATALOGUE_FILES.stream()).toList()));
        return output;
    }

    /** Adds the errors, prints the results, and writes the catalogue. Refuses if no cloud was measured. */
    final void publish(
            FitsField field,
            VirialAnalysis analysis,
            Catalogue catalogue,
            UnaryOperator<CatalogueTable> extras,
            Optional<OutputFolder> output) {
        if (receiver == null
                && catalogue.rows().size() == 1
                && catalogue.results().isEmpty()) {
            throw new VirialException("The cloud '" + catalogue.rows().get(0).name() + "' (" + settings.get("boundary")
                    + ") cannot be measured. "
                    + catalogue.rows().get(0).refusal().orElseThrow());
        }
        Optional<CatalogueErrors> uncertainties =
                errors.budget(field.distance()).map(stated -> estimate(stated, field, analysis, catalogue));
        CatalogueTable table = extras.apply(CatalogueTable.of(field, catalogue).withSettings(settings));
        table = uncertainties.map(table::withErrors).orElse(table);
        table = pressure == null ? table : table.withExternalPressure(pressure);
        if (receiver != null) {
            receiver.accept(table);
            return;
        }
        print(table, new Report(catalogue, uncertainties, Optional.ofNullable(pressure), countsAsEnsemble()));
        if (catalogue.results().isEmpty()) {
            throw new VirialException(
                    "None of the " + catalogue.rows().size() + " clouds could be measured. The first: "
                            + catalogue.rows().get(0).refusal().orElseThrow());
        }
        if (output.isPresent()) {
            EarlierRun.filesIn(output.get().path()).forEach(output.get()::remove);
            output.get().write("catalogue.csv", TableFormats.csvFile(table));
            output.get().write("catalogue.ecsv", TableFormats.ecsvFile(table));
            output.get().write("catalogue.fits", table.toFits());
        }
    }

    /** Whether the rows are distinct clouds, and not views of one. */
    boolean countsAsEnsemble() {
        return true;
    }

    private CatalogueErrors estimate(
            ErrorBudget budget, FitsField field, VirialAnalysis analysis, Catalogue catalogue) {
        try (Progress progress =
                Progress.onTerminal("Errors", catalogue.results().size(), err())) {
            CatalogueErrors all = budget.estimateAll(analysis, field.observation(), catalogue, progress::step);
            if (catalogue.rows().size() == 1
                    && !catalogue.results().isEmpty()
                    && all.of(catalogue.results().get(0)).isEmpty()) {
                throw new VirialException(
                        all.caveats(catalogue.results().get(0)).get(0).message());
            }
            return all;
        }
    }

    private void print(CatalogueTable table, Report report) {
        Report.printSettings(table.settings(), format == Format.TABLE ? out() : err());
        try {
            switch (format) {
                case TABLE -> report.print(out());
                case JSON -> TableFormats.json(table, out());
                case CSV -> TableFormats.csv(table, out());
                case ECSV -> TableFormats.ecsv(table, out());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out().flush();
    }
}
