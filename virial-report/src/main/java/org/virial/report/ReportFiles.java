package org.virial.report;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposition;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.report.draw.CloudView;
import org.virial.report.draw.TreeLayout;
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

    /** A figure takes as much room as a small cloud's maps do ten times. */
    private static final int MOST_FIGURES = 24;

    /** In pixels. Among many clouds, each one's maps reach this far beyond it. */
    private static final int RIM = 3;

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
                Stream.of(
                        "overview",
                        "tree",
                        "alpha-mass",
                        "width-size",
                        "alpha-customary",
                        "balance",
                        "width-column",
                        "line-mass");
            case PROFILE -> Stream.of("profile");
        };
        return Stream.of(
                        TABLES.stream(),
                        kind == Study.Kind.PROFILE ? Stream.of(PAGE) : Stream.of(PAGE, "mask.fits"),
                        drawn.flatMap(stem -> ReportOutput.figureName(stem, figures)))
                .flatMap(names -> names)
                .toList();
    }

    static Stream<String> namesOfCloud(String name, int row, int rows, Figure.Format figures) {
        return Stream.concat(CLOUD_FILES.stream(), ReportOutput.figureName("figure", figures))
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
        return ReportOutput.of(guarded(given), "report", EarlierRun::reportIn, figures, output -> write(page, output));
    }

    private void write(Page page, ReportOutput output) {
        maps.ifPresent(known -> output.threads = known.analysis().threads());
        TABLES.forEach(name ->
                output.writeLater(name, () -> TableFormat.of(Path.of(name)).file(page.table())));
        if (hasOnlyTables()) {
            output.notes.add("Only the tables were written, since the report holds no measured cloud to show.");
            return;
        }
        OutputFolder.Content html = withPictures(page, output);
        output.writeLater(PAGE, () -> html);
        profile()
                .ifPresent(levels -> output.draw(
                        "profile",
                        () -> CatalogueFigures.profile(levels, page.text().findings())));
        if (kind != Study.Kind.PROFILE) {
            writeMaps(output, page.text().findings());
        }
    }

    private OutputFolder.Content withPictures(Page page, ReportOutput output) {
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

    private void writeMaps(ReportOutput output, Findings findings) {
        Optional<FitsWriter> writer =
                study.map(known -> FitsWriter.of(known.field()).withSettings(known.settings()));
        List<Boundary> boundaries = catalogue.rows().stream()
                .flatMap(row -> row.boundary().stream())
                .toList();
        if (!boundaries.isEmpty()
                && (kind == Study.Kind.SURVEY
                        || catalogue.rows().size() > 1
                        || catalogue.results().isEmpty())) {
            writer.ifPresent(fits -> output.write("mask.fits", fits.mask(boundaries)));
        }
        // With nothing measured, a user most needs to see where the clouds have fallen.
        if (kind == Study.Kind.SURVEY || catalogue.results().isEmpty()) {
            maps.ifPresent(known -> output.draw(
                    "overview",
                    () -> CatalogueFigures.overview(
                            asMass(known.observation().column()), findings, known.observation(), units)));
        }
        if (kind == Study.Kind.SURVEY) {
            TreeLayout.of(findings)
                    .ifPresent(tree -> output.draw(
                            "tree",
                            () -> new Figure("", 1, List.of(new TreePanel(tree)), CatalogueFigures.ROOM_FOR_NAMES)));
            output.draw("alpha-mass", () -> SurveyPlots.alphaAgainstMass(findings));
            output.draw("width-size", () -> SurveyPlots.widthAgainstSize(findings));
            output.draw("alpha-customary", () -> SurveyPlots.alphaAgainstCustomary(findings));
            output.draw("balance", () -> SurveyPlots.balanceAgainstConfinement(findings));
            output.draw("width-column", () -> SurveyPlots.widthAgainstColumn(findings, units));
            if (catalogue.results().stream()
                    .anyMatch(result -> result.filament().isPresent())) {
                output.draw("line-mass", () -> SurveyPlots.lineMasses(findings));
            }
        } else {
            Set<VirialResult> drawn = catalogue.results().stream()
                    .sorted(Comparator.comparingDouble(result -> -result.mass()))
                    .limit(MOST_FIGURES)
                    .collect(Collectors.toSet());
            maps.ifPresent(known -> IntStream.range(0, catalogue.rows().size())
                    .forEach(row -> writeCloud(row, known, writer, findings, output, drawn)));
            if (maps.isPresent()
                    && figures != Figure.Format.NONE
                    && catalogue.results().size() > MOST_FIGURES) {
                output.notes.add("Only the " + MOST_FIGURES
                        + " most massive clouds have a figure. The page has pictures of all.");
            }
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

    private void writeCloud(
            int row,
            Maps known,
            Optional<FitsWriter> writer,
            Findings findings,
            ReportOutput output,
            Set<VirialResult> drawn) {
        catalogue.rows().get(row).result().ifPresent(result -> {
            Boundary boundary = result.boundary();
            String prefix = prefix(boundary.name(), row, catalogue.rows().size());
            Decomposition parts = CloudView.inContext(known.analysis(), known.observation(), boundary);
            boolean alone = catalogue.rows().size() == 1;
            PixelBox box = alone
                    ? parts.cloud().grid().box()
                    : boundary.box()
                            .grow(RIM, RIM)
                            .intersect(parts.cloud().grid().box())
                            .orElseThrow();
            writer.map(fits -> fits.withObject(boundary.name())
                            .withDistance(study.orElseThrow().field().distanceOf(boundary)))
                    .ifPresent(named -> {
                        output.write(
                                prefix + "cloud.fits", named.map(parts.cloud().crop(box)));
                        output.write(
                                prefix + "envelope.fits",
                                named.map(parts.envelope().crop(box)));
                        output.write(
                                prefix + "background.fits",
                                named.map(parts.background().crop(box)));
                        output.write(
                                prefix + "potential.fits",
                                named.map(known.analysis()
                                        .gravity()
                                        .potential(parts.cloud())
                                        .crop(box)));
                        output.write(
                                prefix + "mask.fits",
                                alone ? named.mask(List.of(boundary)) : named.maskAround(boundary));
                    });
            if (drawn.contains(result)) {
                output.draw(
                        prefix + "figure", () -> CloudFigure.of(parts, result, findings, known.observation(), units));
            }
        });
    }
}
