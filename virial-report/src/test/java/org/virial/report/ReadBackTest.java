package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.virial.report.Refusal.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.VirialException.Kind;
import org.virial.fits.CatalogueTable;
import org.virial.fits.CloudList;
import org.virial.fits.FitsField;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.fits.TableColumn;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Tables that are read back, joined, filtered and shown again. */
class ReadBackTest {
    private static final Grid GRID = Grid.of(72, 40, Length.parsecs(0.01));
    private static final List<String> ENDINGS = List.of("csv", "ecsv", "fits", "vot");

    @TempDir
    Path folder;

    private FitsField field() {
        FitsWriter writer = FitsWriter.of(GRID, Length.parsecs(140), 70, -25);
        OutputFolder inputs = OutputFolder.of(folder.resolve("in")).withOverwrite(true);
        return FitsField.builder()
                .columnDensity(inputs.write(
                        "n.fits",
                        writer.map(Map2D.generate(
                                GRID,
                                Unit.MSUN_PER_PC2,
                                (x, y) -> 5
                                        + (300 + 8.0 * x)
                                                / (1 + (Math.pow(x % 24 - 12, 2) + Math.pow(y - 20, 2)) / 12)))))
                .velocity(inputs.write(
                        "v.fits", writer.map(Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> x < 48 ? 5 : Double.NaN))))
                .dispersion(0.15, Unit.KM_PER_S, Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .magneticField(30, Unit.MICROGAUSS)
                .distance(Length.parsecs(140))
                .read();
    }

    private Study study() {
        List<String> names = List.of("=ρ \"Oph\", \\u0041 #1", "007", "dark");
        return Study.builder(field())
                .analysis(VirialAnalysis.builder()
                        .term("half_mass", "Msun", cloud -> cloud.mass() / 2)
                        .build())
                .boundaries(IntStream.range(0, 3)
                        .mapToObj(i -> Boundary.of(GRID, Shape.circle(12 + 24 * i, 20, i == 1 ? 2.5 : 6))
                                .named(names.get(i)))
                        .toList())
                .errors(ErrorBudget.withDefaults().withDistanceError(0.2))
                .run();
    }

    private CatalogueTable readBack(CatalogueTable table, String ending) {
        Path file = Path.of("t." + ending);
        return TableFormat.read(OutputFolder.of(folder)
                .withOverwrite(true)
                .write(file.toString(), TableFormat.of(file).file(table)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "ecsv", "fits", "vot"})
    void aTableComesBackAsItWasWritten(String ending) {
        CatalogueTable written = study().table()
                .withSettings(Map.of(
                        "long", "A setting that fills several cards. ".repeat(7).strip(), "exact", "x".repeat(63)));
        CatalogueTable read = readBack(written, ending);
        assertThat(read.columns())
                .extracting(TableColumn::name)
                .isEqualTo(written.columns().stream().map(TableColumn::name).toList());
        assertThat(written.columns())
                .allSatisfy(column -> assertThat(IntStream.range(0, 3).mapToObj(read.column(column.name())::text))
                        .as(column.name())
                        .isEqualTo(IntStream.range(0, 3).mapToObj(column::text).toList()));
        assertThat(read.column("mass_msun")).isEqualTo(written.column("mass_msun"));
        assertThat(read.settings()).isEqualTo(written.settings());
        assertThat(read.ensemble()).isEqualTo(written.ensemble());
        assertThat(readBack(read, ending).columns()).isEqualTo(read.columns());
        assertThat(readBack(written.filter(row -> false), ending).rows()).isZero();
        assertThat(Report.of(read).write(folder.resolve("again")).files()).hasSize(5);
    }

    @Test
    void theTablesOfEveryReleaseOpenWhole() throws IOException {
        String data = System.getProperty("virial.data", "");
        assumeTrue(!data.isEmpty(), "Skipped: set -Dvirial.data to the folder of reference data.");
        for (String run : List.of(
                "2069fa1/analyze",
                "2069fa1/survey",
                "9741dfb/analyze",
                "9741dfb/cube-survey",
                "ef22d64/analyze",
                "ef22d64/survey")) {
            Path sample = Path.of(data, "released", run);
            List<String> lines = Files.readAllLines(sample.resolve("catalogue.ecsv")).stream()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
            CatalogueTable first = TableFormat.read(sample.resolve("catalogue.ecsv"));
            assertThat(first.rows()).isEqualTo(lines.size() - 1);
            assertThat(first.columns())
                    .extracting(TableColumn::name)
                    .containsExactly(lines.get(0).replace("\"", "").split("[ ,]", -1));
            assertThat(ENDINGS.stream()
                            .map(ending -> sample.resolve("catalogue." + ending))
                            .filter(Files::exists)
                            .map(TableFormat::read))
                    .hasSizeGreaterThan(2)
                    .allSatisfy(table -> {
                        assertThat(List.of(table.column("name"), table.column("alpha_2d"), table.column("pixels")))
                                .isEqualTo(List.of(
                                        first.column("name"), first.column("alpha_2d"), first.column("pixels")));
                        assertThat(table.settings()).containsKey("column");
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "ecsv", "fits", "vot"})
    void aCatalogueServesAsAListOfClouds(String ending) {
        Study first = study();
        readBack(first.table(), ending);
        Study again = Study.builder(first.field())
                .clouds(CloudTable.read(folder.resolve("t." + ending)))
                .run();
        assertThat(again.catalogue().rows().get(0).name())
                .isEqualTo(first.catalogue().rows().get(0).name());
        assertThat(again.catalogue().results().get(0).alpha2D())
                .isCloseTo(first.catalogue().results().get(0).alpha2D(), withinPercentage(5));
    }

    @Test
    void aCatalogueKeepsItsOutlinesAtAnotherDistance() {
        Study first = study();
        readBack(first.table(), "csv");

        CloudList moved = CloudTable.read(folder.resolve("t.csv"), Length.parsecs(280));

        assertThat(moved.rows().get(0).distance()).isEmpty();
        assertThat(moved.rows().get(0).outline())
                .isEqualTo(
                        CloudTable.read(folder.resolve("t.csv")).rows().get(0).outline());
        assertThat(moved.carried()).extracting(TableColumn::name).containsExactly("half_mass");
        assertThat(CatalogueTable.join(List.of(readBack(first.table(), "csv"), first.table()))
                        .column("half_mass")
                        .unit())
                .isEqualTo(first.table().column("half_mass").unit());
    }

    @Test
    void aListsOtherColumnsAreCarriedAndNotShown() throws IOException {
        Path list = Files.writeString(
                folder.resolve("list.csv"),
                "name;x_cen;y_cen;radius_pix;Published;mass_msun\nA;12;20;6;1,5;=x\nB;900;20;6;--;y");

        Study study = Study.builder(field()).clouds(CloudTable.read(list)).run();

        assertThat(study.catalogue().results().get(0).boundary().pixels()).isEqualTo(113);
        assertThat(study.table().column("Published").values()).containsExactly(1.5, null);
        assertThat(study.table().column("table_mass_msun").values()).containsExactly("=x", "y");
        assertThat(Report.of(study).summary()).doesNotContain("Published");
    }

    @Test
    void astropySavesOurEcsvAsFits() throws IOException, InterruptedException {
        String python = System.getProperty("virial.python", "");
        assumeTrue(!python.isEmpty(), "Skipped: set -Dvirial.python to a Python that has astropy.");
        CatalogueTable table = study().table()
                .filter(row -> row > 0)
                .withSettings(Map.of("a long name", "ρ's " + "text ".repeat(30) + "end"));
        assertThat(readBack(table, "ecsv").settings()).isEqualTo(table.settings());

        Process process = new ProcessBuilder(
                        python, "-c", "from astropy.table import Table; Table.read('t.ecsv').write('saved.fits')")
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();

        assertThat(process.waitFor()).isZero();
        assertThat(TableFormat.read(folder.resolve("saved.fits")).column("alpha_2d"))
                .isEqualTo(table.column("alpha_2d"));
    }

    @Test
    void whatIsNoCatalogueIsRefused() throws IOException {
        field();
        assertRefused(Kind.UNREADABLE_FILE, () -> TableFormat.read(folder.resolve("none.csv")))
                .names("none.csv");
        assertRefused(Kind.UNREADABLE_FILE, () -> TableFormat.read(folder.resolve("in/n.fits")))
                .names("n.fits");
        Path other = Files.writeString(folder.resolve("other.csv"), "a,b\n1,2\n");
        assertRefused(() -> TableFormat.read(other)).names("other.csv", "alpha_2d");
    }

    @Test
    void aReportShowsAFilteredAndExtendedTable() {
        Report whole = Report.of(study());
        CatalogueTable changed = whole.table()
                .filter(row -> row == 1)
                .withColumn(new TableColumn("note", "", TableColumn.Type.TEXT, List.of("kept")));
        Report report = whole.withTable(changed).withFigures(Figure.Format.NONE);
        report.write(folder);
        assertThat(List.of(
                        report.text().substring(report.account().length()),
                        contentOf("report.html"),
                        contentOf("catalogue.tex")))
                .allSatisfy(
                        text -> assertThat(text).contains("007", "kept", "half").doesNotContain("Oph"));
        assertRefused(() -> report.withTable(whole.table()));
    }

    private String contentOf(String name) {
        return org.assertj.core.api.Assertions.contentOf(folder.resolve(name).toFile(), StandardCharsets.UTF_8);
    }

    @Test
    void aCancelledReportCanBeWrittenAgain() {
        Study study = study();
        Thread caller = Thread.currentThread();
        // The page draws its pictures after the tables have been written.
        Decomposer interrupting = (column, boundary) -> {
            caller.interrupt();
            return Decomposer.abel().decompose(column, boundary);
        };
        Observation observation = study.field().observation();
        VirialAnalysis analysis =
                VirialAnalysis.builder().decomposer(interrupting).threads(1).build();
        Catalogue quiet = VirialAnalysis.builder()
                .decomposer((column, boundary) -> Decomposer.abel().decompose(column, boundary))
                .build()
                .analyzeAll(
                        observation, List.of(study.catalogue().results().get(0).boundary()));
        Path out = folder.resolve("out");
        assertThatThrownBy(
                        () -> Report.of(quiet).withMaps(analysis, observation).write(out))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(Report.of(quiet).write(out).files()).hasSize(6);
    }

    @Test
    void everyKindOfStudyHasAFigure() {
        FitsField field = field();
        assertThat(Stream.of(
                                study(),
                                Study.builder(field).profile(new Pixel(12, 20)).run(),
                                Study.builder(field)
                                        .boundaries(List.of(Boundary.of(GRID, Shape.circle(12, 20, 6))))
                                        .run())
                        .map(Figure::of))
                .allMatch(figure -> figure.write(OutputFolder.of(folder).withOverwrite(true), "a.png", note -> {}))
                .extracting(figure -> figure.toString().replaceFirst(":.*", ""))
                .containsExactly("Figure of 3 panels", "Figure of 6 panels", "Figure of 7 panels");
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "ecsv", "fits", "vot"})
    void aUsersOwnColumnsComeBackToo(String ending) {
        List<TableColumn> own = List.of(
                new TableColumn("gaia", "", TableColumn.Type.TEXT, List.of("007", "6049143229087654321", "3")),
                new TableColumn(
                        "größe",
                        ending.equals("csv") ? "" : "10**3 µG",
                        TableColumn.Type.NUMBER,
                        List.of(1.5, 2.0, 3.0)),
                new TableColumn("stars", "", TableColumn.Type.COUNT, List.of(1, 2, 3)));
        CatalogueTable read = readBack(
                study().table()
                        .withColumn(own.get(0))
                        .withColumn(own.get(1))
                        .withColumn(own.get(2))
                        .withSettings(Map.of("run_id", "first run")),
                ending);
        assertThat(read.columns()).containsAll(own);
        assertThat(read.settings()).containsEntry("run_id", "first run");
    }

    @Test
    void aReportRefusesTheMapsAndTheRowsOfAnotherMeasurement() {
        Study study = study();
        Study.Builder again = Study.builder(study.field())
                .boundaries(study.catalogue().rows().stream()
                        .flatMap(row -> row.boundary().stream())
                        .toList());
        Observation other = study.field()
                .observation()
                .cutOut(study.catalogue().results().get(0).boundary(), GRID.box())
                .partOf(Observation.builder()
                        .columnDensity(study.field().observation().column())
                        .velocity(Map2D.constant(study.field().observation().grid(), Unit.KM_PER_S, 5))
                        .nonThermalDispersion(
                                Map2D.constant(study.field().observation().grid(), Unit.KM_PER_S, 1))
                        .temperature(10, Unit.KELVIN)
                        .build());
        assertRefused(() -> Report.of(study)
                .withTable(again.analysis(VirialAnalysis.builder()
                                .decomposer(Decomposer.clip())
                                .build())
                        .run()
                        .table()));
        assertRefused(() -> Report.of(study).withMaps(study.analysis(), other));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"alpha_2d,mass_msun~1;UNREADABLE_FILE;row 1", "alpha_2d~big;INVALID_REQUEST;big"})
    void aDamagedCatalogueIsRefused(String text, Kind kind, String named) throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), text.replace('~', '\n'));
        assertRefused(kind, () -> TableFormat.read(file)).names("t.csv", named);
    }

    @Test
    void anEditedCatalogueKeepsWhatNoNumberCanHold() throws IOException {
        CatalogueTable table = TableFormat.read(Files.writeString(
                folder.resolve("t.csv"), "alpha_2d,field,id2,big,empty\nnan,1,3,3000000000,\n2.5,2,nan,1,\n"));
        assertThat(table.columns())
                .extracting(TableColumn::type)
                .containsExactly(
                        TableColumn.Type.NUMBER,
                        TableColumn.Type.TEXT,
                        TableColumn.Type.COUNT,
                        TableColumn.Type.NUMBER,
                        TableColumn.Type.NUMBER);
        assertThat(table.column("alpha_2d").values()).containsExactly(null, 2.5);
        assertThat(table.column("big").values()).containsExactly(3e9, 1.0);
    }

    @Test
    void aLongSummaryShowsTheMostMassiveClouds() {
        List<Boundary> clouds = IntStream.range(0, 51)
                .mapToObj(i ->
                        Boundary.of(GRID, Shape.circle(12, 20, i == 7 ? 2 : 4)).named("cloud" + i + "x"))
                .toList();
        Report report = Report.of(Study.builder(field())
                .analysis(VirialAnalysis.builder().decomposer(Decomposer.clip()).build())
                .boundaries(clouds)
                .run());
        assertThat(report.summary().lines().filter(line -> line.matches("cloud\\d+x  .*")))
                .hasSize(50)
                .noneMatch(line -> line.startsWith("cloud7x"));
    }

    @Test
    void theSummaryOfOneCloudGivesItsStatedField() {
        Study study = Study.builder(field())
                .boundaries(List.of(Boundary.of(GRID, Shape.circle(12, 20, 6))))
                .run();
        assertThat(Report.of(study).summary()).contains("mass-to-flux");
    }

    @Test
    void aCaveatOfAnOlderKindKeepsItsText() throws IOException {
        Path file = Files.writeString(
                folder.resolve("old.csv"), "name,alpha_2d,caveats\ncore,1.5,FEW_BEAMS: It holds 2 beams.\n");
        CatalogueTable table = TableFormat.read(file);
        assertThat(table.column("caveats").values().get(0)).asString().contains("FEW_BEAMS: It holds 2 beams.");
        Report.of(table).write(folder.resolve("again"));
        assertThat(TableFormat.read(folder.resolve("again/catalogue.fits")).column("caveats"))
                .isEqualTo(table.column("caveats"));
    }
}
