package org.virial.report;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.map.Observation;
import org.virial.report.page.Page;
import org.virial.report.table.Findings;
import org.virial.report.table.Summary;
import org.virial.report.table.TextReport;

/**
 * All that the command prints and writes, for a {@link Study} or for results from plain arrays. It is immutable, and prints
 * nothing by itself.
 *
 * <pre>{@code
 * Report.of(study).write(Path.of("results"));
 * }</pre>
 */
public final class Report {
    private final CatalogueTable table;
    private final TextReport text;
    private final ReportFiles files;
    private final String command;

    /**
     * What was written.
     *
     * @param files each file, in the order of writing
     * @param notes what was left out or removed, and why
     */
    public record Written(List<Path> files, List<String> notes) {
        /** Copies the lists. */
        public Written {
            files = List.copyOf(files);
            notes = List.copyOf(notes);
        }

        @Override
        public String toString() {
            return "Wrote " + files.size() + " files"
                    + files.stream()
                            .limit(1)
                            .map(file -> " to " + Objects.requireNonNullElse(file.getParent(), "."))
                            .collect(Collectors.joining())
                    + notes.stream().map(note -> "\n  " + note).collect(Collectors.joining());
        }
    }

    private Report(CatalogueTable table, ReportFiles files, Function<Message, String> wording, String command) {
        this.command = command;
        this.table = table;
        Findings findings = Findings.of(table);
        text = new TextReport(findings, table.find("level").isEmpty(), wording);
        this.files = files.showing(findings.catalogue());
    }

    private Report with(CatalogueTable other, ReportFiles otherFiles) {
        return new Report(other, otherFiles, text.wording(), command);
    }

    /** The report of a study. */
    public static Report of(Study study) {
        return new Report(
                study.table(),
                new ReportFiles(
                        study.kind(),
                        study.catalogue(),
                        Optional.of(new ReportFiles.Maps(
                                study.analysis(), study.field().observation())),
                        Optional.of(study),
                        Figure.Format.PNG,
                        Figure.Units.CM),
                Message::toString,
                "");
    }

    /** The report of clouds from plain arrays. For pictures of their maps, add {@link #withMaps}. */
    public static Report of(Catalogue catalogue) {
        return of(CatalogueTable.of(catalogue));
    }

    /**
     * The report of any table, such as one that joins several fields. Of one that was read from a file, it prints and writes only the
     * table itself. To keep a study's maps, use {@link #withTable}.
     */
    public static Report of(CatalogueTable table) {
        Study.Kind kind = table.find("kind").isPresent() ? Study.Kind.SURVEY : Study.Kind.GIVEN;
        return new Report(
                table,
                new ReportFiles(
                        kind,
                        new Catalogue(List.of()),
                        Optional.empty(),
                        Optional.empty(),
                        Figure.Format.PNG,
                        Figure.Units.CM),
                Message::toString,
                "");
    }

    /**
     * This report with its {@link #table()} filtered or extended. The text, the page, the maps and the figures then show those rows.
     *
     * @throws VirialException if the table has a row that is not this report's
     */
    public Report withTable(CatalogueTable changed) {
        Set<Object> own =
                files.catalogue().rows().stream().map(Report::identityOf).collect(Collectors.toSet());
        if (!changed.catalogue()
                .map(rows -> rows.rows().stream().map(Report::identityOf).allMatch(own::contains))
                .orElse(own.isEmpty())) {
            throw new VirialException(
                    "The table has rows that are not this report's. Give one that was made from its table(), or start a report of the table itself.");
        }
        return with(changed, files);
    }

    private static Object identityOf(Catalogue.Row row) {
        return List.of(
                row.name(),
                row.boundary(),
                row.result().map(result -> List.of(result.fieldKey(), result.method(), result.mass())));
    }

    /** Adds the observation that the clouds were measured in, and the analysis that did it. */
    public Report withMaps(VirialAnalysis analysis, Observation observation) {
        for (VirialResult result : files.catalogue().results()) {
            Decomposer used = analysis.decomposer();
            if (!result.method().equals(used.name()) || result.removal() != used.removes()) {
                throw new VirialException(
                        "The clouds were measured by the method " + result.method() + ", and this analysis uses "
                                + analysis.decomposer().name() + ". Give the one that measured them.");
            }
            result.boundary().requireFrame(observation.frame());
            if (files.study().isPresent() && !result.fieldKey().equals(observation.fieldKey())) {
                throw new VirialException(
                        "The clouds were measured in another field than this observation's. Give the one that they were measured in.");
            }
        }
        Map<String, String> settings = new LinkedHashMap<>(Map.of("method", analysis.description()));
        if (!observation.repairs().isEmpty()) {
            settings.put("repairs", String.join(" ", observation.repairs()));
        }
        return with(table.withSettings(settings), files.with(new ReportFiles.Maps(analysis, observation)));
    }

    /** Sets the format of the figures; PNG unless set. */
    public Report withFigures(Figure.Format format) {
        return with(table, files.in(format));
    }

    /** Sets the units of the columns and densities in the figures and on the page; H₂ molecules unless set. */
    public Report withFigureUnits(Figure.Units units) {
        return with(table, files.in(units));
    }

    /** Sets the command line that the page gives as its origin. */
    public Report withCommand(String line) {
        return new Report(table, files, text.wording(), line);
    }

    /** Puts other names, such as a command's options, in place of the Java methods that the text and the page name as remedies. */
    public Report withRemedyNames(Function<Remedy, Optional<String>> names) {
        return new Report(table, files, message -> message.naming(names), command);
    }

    /** The results as named columns. {@link TableFormat} prints them. */
    public CatalogueTable table() {
        return table;
    }

    /** How the inputs were understood and the clouds measured, a line for each setting. */
    public String account() {
        return printed(out -> TextReport.printSettings(table.settings(), out)).transform(text::worded);
    }

    /** The answer, as the command prints it: each cloud's ratio and verdict, what holds it, each kind of caveat once, and then the account. */
    public String summary() {
        return printed(out -> {
                            new Summary(text).print(table, out);
                            out.println();
                        })
                        .stripLeading()
                + account();
    }

    /** All that there is to read: the account, the table, each cloud's terms and caveats, and the ensemble. */
    public String text() {
        return account() + printed(out -> text.print(table, out));
    }

    private static String printed(Consumer<PrintWriter> printing) {
        StringWriter text = new StringWriter();
        printing.accept(new PrintWriter(text));
        return text.toString();
    }

    /** Writes the table in each format, the page, the maps and the figures into a folder. It replaces no file. */
    public Written write(Path folder) {
        return write(OutputFolder.of(folder));
    }

    /** The same. If the folder allows overwriting, the maps and figures of its earlier report are removed. Inputs never are. */
    public Written write(OutputFolder folder) {
        return files.write(new Page(table, text, files.fieldName(), command), folder);
    }

    /** Refuses now if {@link #write} would have to replace a file that it may not. */
    public void check(OutputFolder folder) {
        files.check(folder);
    }

    /** The same before a study is run, for the files that do not depend on its clouds. */
    public static void check(OutputFolder folder, Study.Kind kind, Figure.Format figures) {
        folder.check(ReportFiles.fixedNames(kind, figures));
    }

    @Override
    public String toString() {
        return summary().strip();
    }
}
