package org.virial.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposition;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.report.draw.CloudView;
import org.virial.report.page.Page;
import org.virial.report.page.PagePictures;
import org.virial.report.table.Findings;
import org.virial.support.Parallel;
import org.virial.unit.Unit;

/**
 * The files of a report.
 *
 * @param study present if the clouds lie on the sky, so that their maps can be FITS
 */
record ReportFiles(
        Study.Kind kind,
        Catalogue catalogue,
        Optional<Maps> maps,
        Optional<Study> study,
        Figure.Format figures,
        Figure.Units units) {
    private static final String PAGE = "report.html";
    private static final List<String> TABLES =
            List.of("catalogue.csv", "catalogue.ecsv", "catalogue.fits", "catalogue.vot", "catalogue.tex");

    /** What is written for each cloud that was given. */
    private static final List<String> CLOUD_FILES =
            List.of("cloud.fits", "envelope.fits", "background.fits", "potential.fits", "mask.fits");

    record Maps(VirialAnalysis analysis, Observation observation) {}

    ReportFiles showing(Catalogue rows) {
        return new ReportFiles(kind, rows, maps, study, figures, units);
    }

    ReportFiles with(Maps other) {
        return new ReportFiles(kind, catalogue, Optional.of(other), study, figures, units);
    }

    ReportFiles in(Figure.Format other) {
        return new ReportFiles(kind, catalogue, maps, study, other, units);
    }

    /** The study's profile with the rows that are shown, which may be only some of its own. */
    private Optional<ContourProfile> profile() {
        return study.flatMap(Study::profile).map(all -> {
            List<String> names =
                    all.catalogue().rows().stream().map(Catalogue.Row::name).toList();
            List<Double> levels = catalogue.rows().size() == names.size()
                    ? all.levels()
                    : catalogue.rows().stream()
                            .map(row -> all.levels().get(names.indexOf(row.name())))
                            .toList();
            return new ContourProfile(all.peak(), all.unit(), levels, catalogue);
        });
    }

    ReportFiles in(Figure.Units other) {
        return new ReportFiles(kind, catalogue, maps, study, figures, other);
    }

    /** The name of the file that gave the column, if there is one. */
    Optional<String> fieldName() {
        return study.flatMap(known -> known.field().files().stream().findFirst())
                .map(file -> String.valueOf(file.getFileName()));
    }

    static List<String> fixedNames(Study.Kind kind, Figure.Format figures) {
        Stream<String> drawn = switch (kind) {
            case GIVEN -> Stream.of();
            case SURVEY ->
                Stream.of("overview", "alpha-mass", "width-size", "alpha-customary", "balance", "width-column");
            case PROFILE -> Stream.of("profile");
        };
        return Stream.of(
                        TABLES.stream(),
                        kind == Study.Kind.PROFILE ? Stream.of(PAGE) : Stream.of(PAGE, "mask.fits"),
                        drawn.flatMap(stem -> figureName(stem, figures)))
                .flatMap(names -> names)
                .toList();
    }

    /** A figure's file, unless none are drawn. */
    private static Stream<String> figureName(String stem, Figure.Format format) {
        return format == Figure.Format.NONE
                ? Stream.empty()
                : Stream.of(stem + "." + format.name().toLowerCase(Locale.ROOT));
    }

    static Stream<String> namesOfCloud(String name, int row, int rows, Figure.Format figures) {
        return Stream.concat(CLOUD_FILES.stream(), figureName("figure", figures))
                .map(file -> prefix(name, row, rows) + file);
    }

    /** Among many clouds, files carry the row's number and what is safe of its name. */
    private static String prefix(String name, int row, int rows) {
        return rows == 1
                ? ""
                : String.format(Locale.ROOT, "%03d-%.40s.", row + 1, name.replaceAll("[^A-Za-z0-9]+", "_"));
    }

    /** Without results there is nothing to draw or to explain, as for an empty survey or a table that was read from a file. */
    private boolean hasOnlyTables() {
        return catalogue.rows().isEmpty();
    }

    private List<String> names() {
        if (hasOnlyTables()) {
            return TABLES;
        }
        List<Catalogue.Row> rows = catalogue.rows();
        Stream<String> own = IntStream.range(0, kind == Study.Kind.GIVEN ? rows.size() : 0)
                .filter(row -> rows.get(row).result().isPresent())
                .boxed()
                .flatMap(row -> namesOfCloud(rows.get(row).name(), row, rows.size(), figures));
        return Stream.concat(fixedNames(kind, figures).stream(), own)
                .filter(name -> study.isPresent() || name.startsWith("catalogue") || !name.endsWith(".fits"))
                .filter(name -> maps.isPresent() || !name.matches("(overview|.*figure)\\.p.."))
                .toList();
    }

    private OutputFolder guarded(OutputFolder folder) {
        return folder.withInputs(study.map(Study::files).orElse(List.of()));
    }

    void check(OutputFolder folder) {

        guarded(folder).check(names());
    }

    Report.Written write(Page page, OutputFolder given) {
        check(given);
        return Rollback.around(guarded(given), written -> write(page, new Output(guarded(given), figures, written)));
    }

    private Report.Written write(Page page, Output output) {
        Set<String> own = new HashSet<>(names());
        // The earlier catalogue is the only record of its files, so they go before it does.
        long removed = EarlierRun.filesIn(output.folder.path()).stream()
                .filter(name -> output.folder.remove(name) && !own.contains(name))
                .count();
        if (removed > 0) {
            output.notes.add("Removed " + removed + (removed == 1 ? " file" : " files") + " of the earlier run.");
        }
        TABLES.forEach(name -> output.write(name, TableFormat.of(Path.of(name)).file(page.table())));
        if (hasOnlyTables()) {
            output.notes.add("Only the tables were written, since the report holds no measured cloud to show.");
            return new Report.Written(output.files, output.notes);
        }
        output.write(PAGE, withPictures(page, output));
        profile()
                .ifPresent(levels -> output.draw(
                        "profile",
                        () -> CatalogueFigures.profile(levels, page.text().findings())));
        if (kind != Study.Kind.PROFILE) {
            writeMaps(output, page.text().findings());
        }
        return new Report.Written(output.files, output.notes);
    }

    private OutputFolder.Content withPictures(Page page, Output output) {
        if (maps.isPresent()) {
            try {
                PagePictures pictures = new PagePictures(
                        maps.get().analysis(),
                        maps.get().observation(),
                        page.text().findings(),
                        units);
                List<Catalogue.Row> rows = catalogue.rows();
                return page.toHtml(
                        pictures.map(kind == Study.Kind.SURVEY, this::asMass),
                        Parallel.map(
                                rows.size(),
                                maps.get().analysis().threads(),
                                row -> rows.get(row).result().map(pictures::of).orElse(Map.of())));
            } catch (LinkageError | java.awt.AWTError noGraphics) {
                output.notes.add("The page has no pictures, since this Java cannot make any (" + noGraphics
                        + "). Its table is complete.");
            }
        }
        return page.toHtml(Optional.empty(), List.of());
    }

    private void writeMaps(Output output, Findings findings) {
        Optional<FitsWriter> writer =
                study.map(known -> FitsWriter.of(known.field()).withSettings(known.settings()));
        List<Boundary> boundaries = catalogue.rows().stream()
                .flatMap(row -> row.boundary().stream())
                .toList();
        if (!boundaries.isEmpty()
                && (kind == Study.Kind.SURVEY || catalogue.rows().size() > 1)) {
            writer.ifPresent(fits -> output.write("mask.fits", fits.mask(boundaries)));
        }
        if (kind == Study.Kind.SURVEY) {
            maps.ifPresent(known -> output.draw(
                    "overview",
                    () -> CatalogueFigures.overview(
                            asMass(known.observation().column()), findings, known.observation(), units)));
            output.draw("alpha-mass", () -> SurveyPlots.alphaAgainstMass(findings));
            output.draw("width-size", () -> SurveyPlots.widthAgainstSize(findings));
            output.draw("alpha-customary", () -> SurveyPlots.alphaAgainstCustomary(findings));
            output.draw("balance", () -> SurveyPlots.balanceAgainstConfinement(findings));
            output.draw("width-column", () -> SurveyPlots.widthAgainstColumn(findings, units));
        } else {
            maps.ifPresent(known -> IntStream.range(0, catalogue.rows().size())
                    .forEach(row -> writeCloud(row, known, writer, findings, output)));
        }
        if (writer.isPresent()
                && boundaries.stream()
                        .anyMatch(boundary -> boundary.velocityRange().isPresent())) {
            output.notes.add(
                    "A mask holds no velocity range. To measure one of these clouds from its mask, give the range that the catalogue lists for it.");
        }
        if (writer.isEmpty()) {
            output.notes.add("No FITS maps were written, since the report is not that of one study of FITS files."
                    + (maps.isPresent() ? "" : " For pictures of them, give the report its maps with withMaps."));
        }
    }

    private Map2D asMass(Map2D column) {
        return study.map(known -> column.to(Unit.MSUN_PER_PC2, known.field().gas()))
                .orElse(column);
    }

    private void writeCloud(int row, Maps known, Optional<FitsWriter> writer, Findings findings, Output output) {
        catalogue.rows().get(row).result().ifPresent(result -> {
            Boundary boundary = result.boundary();
            String prefix = prefix(boundary.name(), row, catalogue.rows().size());
            Decomposition parts = CloudView.inContext(known.analysis(), known.observation(), boundary);
            writer.map(fits -> fits.withObject(boundary.name())
                            .withDistance(study.orElseThrow().field().distanceOf(boundary)))
                    .ifPresent(named -> {
                        output.write(prefix + "cloud.fits", named.map(parts.cloud()));
                        output.write(prefix + "envelope.fits", named.map(parts.envelope()));
                        output.write(prefix + "background.fits", named.map(parts.background()));
                        output.write(
                                prefix + "potential.fits",
                                named.map(known.analysis().gravity().potential(parts.cloud())));
                        output.write(prefix + "mask.fits", named.mask(List.of(boundary)));
                    });
            output.draw(prefix + "figure", () -> CloudFigure.of(parts, result, findings, known.observation(), units));
        });
    }

    /** A folder, with the account of what has gone into it. */
    private static final class Output {
        final OutputFolder folder;
        final List<Path> files = new ArrayList<>();
        final List<String> notes = new ArrayList<>();

        private final Figure.Format format;

        private final Consumer<String> written;

        Output(OutputFolder folder, Figure.Format format, Consumer<String> written) {
            this.written = written;
            this.format = format;
            this.folder = folder;
        }

        void write(String name, OutputFolder.Content content) {
            Parallel.checkInterrupt();
            folder.write(name, content);
            record(name);
        }

        private void record(String name) {
            written.accept(name);
            files.add(folder.path().resolve(name));
        }

        void draw(String stem, Supplier<Figure> figure) {
            Parallel.checkInterrupt();
            figureName(stem, format)
                    .filter(name -> figure.get().write(folder, name, notes::add))
                    .forEach(this::record);
        }
    }
}
