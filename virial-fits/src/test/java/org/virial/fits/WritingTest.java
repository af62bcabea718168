package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Remedy;
import org.virial.fits.image.FitsImage;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Shape;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class WritingTest {
    @TempDir
    Path folder;

    private final VirialAnalysis analysis =
            VirialAnalysis.builder().decomposer(Decomposer.clip()).build();

    @Test
    void aFileAppearsWholeOrNotAtAll() throws IOException {
        OutputFolder output = OutputFolder.of(folder.resolve("new/deeper"));
        Path file = output.write("a", out -> out.write(1));
        assertRefused(() -> output.write("a", out -> out.write(2))).offers(Remedy.OVERWRITE);
        assertRefused(() -> output.withOverwrite(true).write("a", out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("disk full");
                }))
                .names("disk full");
        assertThat(file).hasBinaryContent(new byte[] {1});
        assertThat(file.getParent().toFile().list()).containsExactly("a");
        assertThat(output.withOverwrite(true).write("a", out -> out.write(3))).hasBinaryContent(new byte[] {3});
        assertRefused(() -> OutputFolder.of(file).check(List.of())).names(file.toString());
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        assertRefused(() -> output.withOverwrite(true).withInputs(List.of(link)).check(List.of("a")))
                .names(file.toString());
    }

    @Test
    void mapsAndMasksComeBackWhereTheyWere() {
        FitsField field = RawFits.field(folder).beam(Angle.arcseconds(30)).read();
        Grid grid = field.observation().grid();
        List<Boundary> nested = List.of(
                Boundary.of(grid, Shape.circle(20, 15, 2)).named("12"),
                Boundary.of(grid, Shape.circle(20, 15, 5)).named("3"));
        FitsWriter writer =
                FitsWriter.of(field).withObject("ρ Oph 'A' ".repeat(9)).withSettings(Map.of("note", "naïve"));
        OutputFolder output = OutputFolder.of(folder);
        assertThat(RawFits.boundaries(field.mask(FitsSource.of(output.write("m.fits", writer.mask(nested))))))
                .extracting(own -> own.name() + ":" + own.pixels())
                .containsExactly("3:68", "12:13");
        assertThat(field.boundary(output.write(
                                "one.fits", writer.mask(List.of(nested.get(0).named("core")))))
                        .name())
                .isEqualTo("1");

        Path cloud = output.write(
                "cloud.fits",
                writer.map(
                        analysis.decompose(field.observation(), nested.get(1)).cloud()));
        FitsField again = RawFits.field(folder).columnDensity(cloud).read();
        VirialResult before = analysis.analyze(field.observation(), nested.get(1));
        VirialResult after = analysis.analyze(
                again.observation(), Contour.at(1, Unit.MSUN_PER_PC2).around(again.observation()));
        assertThat(after.beamCorrectedAlpha2D().orElseThrow())
                .isCloseTo(before.beamCorrectedAlpha2D().orElseThrow(), withinPercentage(1e-6));
        assertThat(RawFits.rowOf(again, after).column("ra_deg").number(0).orElse(Double.NaN))
                .isCloseTo(70, within(1e-9));
        assertThat(String.join(
                        "", FitsImage.open("map", FitsSource.of(cloud)).cards().lines()))
                .contains("\\u03c1 Oph", "note: na\\u00efve", "Virial " + Version.number());
    }

    @Test
    void thePositionAngleRunsFromNorthThroughEast() {
        FitsField field = RawFits.field(folder).read();
        VirialResult result = analysis.analyze(
                field.observation(), Boundary.of(field.observation().grid(), Shape.ellipse(20, 15, 9.3, 1, 135)));
        assertThat(RawFits.rowOf(field, result)
                        .column("position_angle_deg")
                        .number(0)
                        .orElse(Double.NaN))
                .isCloseTo(45, within(0.01));
        assertThat(RawFits.rowOf(field, result).column("dec_deg").number(0).orElse(Double.NaN))
                .isCloseTo(25, within(1e-9));
    }

    @Test
    void aModelIsWrittenAtItsDistance() {
        Grid grid = Grid.of(41, 31, Length.parsecs(0.01), Length.parsecs(0.02));
        Path file = OutputFolder.of(folder)
                .write(
                        "model.fits",
                        FitsWriter.of(grid, Length.parsecs(100), 70, 25)
                                .map(Map2D.constant(grid, Unit.H_PER_CM2, 2e22)));
        Observation observation =
                RawFits.field(folder).columnDensity(file).read().observation();
        assertThat(observation.grid().pixelHeight().inParsecs()).isCloseTo(0.02, within(1e-9));
        assertThat(observation.column().get(3, 3)).isEqualTo(1e22);
    }

    @Test
    void theTableKeepsRefusedRowsAndUnits() throws IOException {
        FitsField field = RawFits.field(folder).beam(Angle.arcseconds(20)).read();
        Observation observation = field.observation();
        Catalogue survey = analysis.survey(
                observation, Dendrogram.above(1e22, Unit.H2_PER_CM2).structures(observation.column()));
        VirialResult result = survey.results().get(0);
        CatalogueErrors errors =
                ErrorBudget.withDefaults().withDistanceError(0.25).estimateAll(analysis, observation, survey);
        CatalogueTable table = CatalogueTable.of(
                        field,
                        new Catalogue(List.of(survey.rows().get(0), Catalogue.Row.withoutPixels("ρ", "Off the map."))))
                .withErrors(errors)
                .withSettings(Map.of("method", "clip"))
                .withColumn(new TableColumn("note", "", TableColumn.Type.TEXT, List.of("", "")));
        try (Fits fits =
                new Fits(OutputFolder.of(folder).write("t.fits", table.toFits()).toFile())) {
            BinaryTableHDU read = (BinaryTableHDU) fits.getHDU(1);
            assertThat((double[]) read.getColumn("alpha_2d_low")).isEqualTo(new double[] {
                errors.of(result).orElseThrow().stated().low(), Double.NaN
            });
            assertThat((int[]) read.getColumn("peak_x")).containsExactly(21, -1);
            assertThat(read.getData().getString(1, read.findColumn("name"))).isEqualTo("\\u03c1");
            assertThat(read.getColumnMeta(read.findColumn("mass_msun"), "TUNIT"))
                    .isEqualTo("solMass");
        }
    }

    @Test
    void aCatalogueMeasuredAgainFindsItsErrorsAndCellsKeepTheirValues() throws IOException {
        FitsField field = RawFits.field(folder).read();
        Supplier<Catalogue> measure = () -> analysis.analyzeAll(
                field.observation(),
                List.of(
                        Boundary.of(field.observation().grid(), Shape.circle(20, 15, 5))
                                .named("B"),
                        Boundary.of(field.observation().grid(), Shape.circle(8, 8, 4))
                                .named("longer")));
        VirialResult first = measure.get().results().get(0);
        CatalogueErrors errors = ErrorBudget.withDefaults()
                .withDistanceError(0.25)
                .estimateAll(analysis, field.observation(), new Catalogue(List.of(Catalogue.Row.of(first))));
        CatalogueTable table = CatalogueTable.of(field, measure.get())
                .withErrors(errors)
                .withColumn(new TableColumn("mixed", "", TableColumn.Type.NUMBER, List.of(1.5f, 2)))
                .withColumn(new TableColumn("counts", "", TableColumn.Type.COUNT, List.of(-1L, 3.0)));
        Path file = OutputFolder.of(folder).write("t.fits", table.toFits());
        try (Fits fits = new Fits(file.toFile())) {
            BinaryTableHDU read = (BinaryTableHDU) fits.getHDU(1);
            assertThat(((double[]) read.getColumn("alpha_2d_low"))[0])
                    .isCloseTo(first.alpha2D() / 1.25, withinPercentage(1e-9));
            assertThat(read.getData().getString(1, read.findColumn("caveats"))).contains("NO_ERRORS");
            assertThat((double[]) read.getColumn("mixed")).containsExactly(1.5, 2);
            assertThat((int[]) read.getColumn("counts")).containsExactly(-1, 3);
            assertThat(read.getColumnMeta(read.findColumn("counts"), "TNULL")).isNotEqualTo("-1");
        }
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).contains("B\0\0\0\0\0clip");
        assertRefused(() -> new TableColumn("n", "", TableColumn.Type.COUNT, List.of(1.5)))
                .names("COUNT", "1.5");
    }

    /** Starts a file, says so, and never finishes it. */
    static final class Stalled {
        public static void main(String[] folder) {
            OutputFolder.of(Path.of(folder[0])).write("a", out -> {
                System.out.println();
                new java.util.concurrent.Semaphore(0).acquireUninterruptibly();
            });
        }
    }

    @Test
    void aTerminatedProgramLeavesNoPartialFile() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Stalled.class.getName(),
                        folder.toString())
                .start();
        assertThat(process.getInputStream().read()).isPositive();
        assertThat(folder.toFile().list()).hasSize(1);
        process.toHandle().destroy();
        process.waitFor();
        assertThat(folder).isEmptyDirectory();
    }
}
