package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.AbelDecomposer;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.MapKind;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.VelocityRange;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class StudyTest {
    /** One H₂ molecule per cm², in M☉ pc⁻². */
    private static final double MASS_PER_H2 = 2.24381708e-20;

    @TempDir
    Path folder;

    private FitsField field() {
        return RawFits.field(folder).read();
    }

    private static int pixelsAbove(double level) {
        return (int) Arrays.stream(RawFits.values(RawFits.WIDTH, RawFits.HEIGHT, RawFits::hill))
                .filter(value -> value > level)
                .count();
    }

    private static int pixels(Study.Builder study) {
        return study.run().catalogue().results().get(0).boundary().pixels();
    }

    @Test
    void levelsMayBeInAnyUnitOfColumn() {
        FitsField field = field();
        double level = 1.3e22;
        Map.of(
                        Unit.H_PER_CM2,
                        2 * level,
                        Unit.MAG_AV,
                        level / 9.4e20,
                        Unit.MSUN_PER_PC2,
                        level * MASS_PER_H2,
                        Unit.parse("log10(cm-2)"),
                        Math.log10(level))
                .forEach((unit, value) -> {
                    assertThat(pixels(Study.builder(field).contour(Contour.at(value, unit))))
                            .isEqualTo(pixelsAbove(level));
                    assertThat(pixels(Study.builder(field).leaves(Dendrogram.above(value, unit))))
                            .isEqualTo(pixelsAbove(level));
                    assertThat(pixels(
                                    Study.builder(field).profile(new Pixel(20, 15), List.of(Contour.at(value, unit)))))
                            .isEqualTo(pixelsAbove(level));
                });
        assertRefused(() -> Study.builder(field)
                        .leaves(Dendrogram.above(22, Unit.parse("log10(cm-2)")).withMinDelta(0.1))
                        .run())
                .names("delta");
    }

    @Test
    void theSettingsRecordTheWholeJob() {
        List<String> heard = new ArrayList<>();
        Study study = Study.builder(field())
                .leavesAndBranches(Dendrogram.above(1.0625e22, Unit.H2_PER_CM2)
                        .withMinDelta(1e21)
                        .withMinPixels(18))
                .analysis(VirialAnalysis.builder()
                        .decomposer(AbelDecomposer.withDefaults().withBackgroundOrder(0))
                        .minimumCoverage(0.735)
                        .build())
                .errors(ErrorBudget.withDefaults().withDistanceError(0.05))
                .externalPressure(1e5)
                .progress((stage, done, total) -> heard.add(stage + " " + done + "/" + total))
                .run();
        assertThat(study.settings().get("boundary"))
                .isEqualTo(
                        "leaves and branches of the dendrogram with min value 1.0625e22, min delta 1e21 cm-2, min pixels 18");
        assertThat(study.settings().get("method")).contains("abel", "order 0", "73.5%");
        assertThat(study.settings()).containsKeys("column", "errors", "external pressure");
        assertThat(heard).containsExactly("Clouds 0/1", "Clouds 1/1", "Errors 0/200", "Errors 200/200");
        double alpha = study.catalogue().results().get(0).alpha2D();
        assertThat(study.table().ensemble()).containsEntry("alpha_tot", alpha).containsEntry("ensemble_members", 1);
        assertThat((Double) study.table().ensemble().get("alpha_tot_high"))
                .isCloseTo(alpha / 0.95, withinPercentage(1e-9));
        assertThat(study.toString()).contains("1 of 1 clouds", "with the stated errors");
    }

    @Test
    void aFieldsErrorsAreUsedUnasked() {
        Study study = Study.builder(
                        RawFits.field(folder).error(MapKind.DISPERSION, 0.01).read())
                .contour(Contour.at(2e22, Unit.H2_PER_CM2), new Pixel(20, 15))
                .run();
        Interval noise = study.errors().orElseThrow().ensemble().orElseThrow().noise();
        assertThat(noise.high()).isGreaterThan(noise.low());
    }

    @Test
    void filesAndNotesAreKept() throws IOException {
        Path regions = Files.writeString(folder.resolve("r.reg"), "image;circle(21,16,4);point(1,1);circle(900,1,2)");
        Study study = Study.builder(field()).regions(regions).run();
        assertThat(study.files()).hasSize(4).endsWith(regions);
        assertThat(study.notes()).containsExactly(study.settings().get("notes"));
        assertThat(study.catalogue().rows()).hasSize(2);
        assertThat(pixels(Study.builder(field())
                        .mask(RawFits.map(
                                folder.resolve("m.fits"), "", (x, y) -> Math.hypot(x - 20, y - 15) < 1.2 ? 1 : 0))))
                .isEqualTo(5);
        assertThat(pixels(Study.builder(field())
                        .boundaries(List.of(study.catalogue().results().get(0).boundary()))))
                .isEqualTo(49);
    }

    @Test
    void aProfileIsNoEnsemble() {
        Study study = Study.builder(field())
                .profile()
                .errors(ErrorBudget.withDefaults().withDistanceError(0.1))
                .run();
        assertThat(study.ensemble()).isEmpty();
        assertThat(study.table().ensemble()).isEmpty();
        assertThat(study.table().columns()).extracting(TableColumn::name).contains("level", "alpha_2d_low");
        assertThat(study.profile().orElseThrow().levels())
                .isEqualTo(Study.builder(field())
                        .profile(new Pixel(20, 15))
                        .run()
                        .profile()
                        .orElseThrow()
                        .levels());
    }

    @Test
    void aStudyNeedsOneChoiceOfClouds() {
        assertRefused(Study.builder(field())::run);
        assertRefused(() -> Study.builder(field()).profile().profile());
        assertRefused(() -> Study.builder(field()).externalPressure(-1)).offers(Remedy.EXTERNAL_PRESSURE);
    }

    @Test
    void aSurveyThatFindsNothingIsAnEmptyCatalogue() {
        Study study = Study.builder(field())
                .leaves(Dendrogram.above(1e24, Unit.H2_PER_CM2))
                .errors(ErrorBudget.withDefaults().withDistanceError(0.1))
                .run();
        assertThat(study.catalogue().rows()).isEmpty();
        assertThat(study.table().rows()).isZero();
        assertThat(study.whyEmpty().orElseThrow().remedies()).containsExactly(Remedy.DENDROGRAM_LEVELS);
    }

    @Test
    void aRequestThatTheFieldCannotMeetIsRefused() {
        FitsField field = field();
        assertRefused(Study.builder(field).profile().separatePieces()::run).offers(Remedy.MASK);
        assertRefused(Study.builder(field).leaves(Dendrogram.above(1, Unit.KELVIN))::run)
                .offers(Remedy.CUBE, Remedy.FIND_ON);
        assertRefused(Study.builder(field).leaves(Dendrogram.above(1, Unit.parse("Jy/beam")))::run)
                .offers(Remedy.CUBE);
        assertRefused(Study.builder(field)
                        .findOn(RawFits.map(folder.resolve("bare.fits"), "", RawFits::hill))
                        .leaves(Dendrogram.above(1, Unit.KELVIN))::run)
                .names("bare.fits");
        assertRefused(() -> field.observation().column(new PixelBox(40, 0, 2, 2)))
                .names("41 x 31");
    }

    @Test
    void aFileOfAnotherKindIsPointedToItsOwnMethod() throws IOException {
        Path table = Files.writeString(folder.resolve("t.csv"), "ra,dec,radius\n70,25,30\n");
        assertRefused(Study.builder(field()).regions(table)::run).offers(Remedy.CLOUDS, Remedy.MASK);
        assertRefused(
                        VirialException.Kind.UNREADABLE_FILE,
                        Study.builder(field()).mask(table)::run)
                .offers(Remedy.REGIONS, Remedy.CLOUDS);
    }

    @Test
    void aFileIsNamedOnceHoweverDeepItsFailure() {
        Path cube = RawFits.image(folder.resolve("cube.fits"), RawFits.SKY, new double[8], 2, 2, 2);
        assertThat(assertRefused(RawFits.field(folder)
                                .columnDensity(RawFits.map(
                                        folder.resolve("d.fits"), "BUNIT='Jy/pixel';WAVELNTH=850", (x, y) -> 1))
                                .dustOpacity(0.012, Unit.CM2_PER_G)
                                .dustTemperature(cube)::read)
                        .thrown()
                        .getMessage())
                .containsOnlyOnce(cube.toString());
    }

    @ParameterizedTest
    @CsvSource({"cm-2, false", "log10(cm-2), true"})
    void theErrorsOfAColumnMapAreInItsOwnUnit(String unit, boolean logarithmic) {
        FitsField field = RawFits.field(folder)
                .columnDensity(RawFits.map(
                        folder.resolve("c.fits"), "BUNIT='" + unit + "'", (x, y) -> logarithmic ? 22 : 1e22))
                .error(MapKind.COLUMN, RawFits.map(folder.resolve("e.fits"), "", (x, y) -> logarithmic ? 0.1 : 1e21))
                .read();
        assertThat(field.observation.columnErrors().orElseThrow().get(20, 15))
                .isCloseTo(logarithmic ? 0.1 : 1e21, withinPercentage(1e-9));
        assertThat(RawFits.field(folder)
                        .error(MapKind.COLUMN, 1e21)
                        .read()
                        .observation
                        .columnErrors())
                .isEmpty();
    }

    @Test
    void settingsThatHaveNoEffectAreListed() {
        assertThat(RawFits.field(folder)
                        .unit(MapKind.PRESSURE, Unit.K_PER_CM3)
                        .restFrequency(110, Unit.parse("GHz"))
                        .columnDensity(RawFits.map(folder.resolve("c.fits"), "BUNIT='Msun/pc2';BMAJ=30", (x, y) -> 100))
                        .abundance(1e-8)
                        .dustTemperature(15, Unit.KELVIN)
                        .read()
                        .settings())
                .containsKeys(
                        "pressure unit ignored",
                        "rest frequency ignored",
                        "abundance ignored",
                        "dust ignored",
                        "beam ignored");
    }

    @Test
    void aListAtItsOwnDistancesRefusesTheRowsThatHaveNone() {
        CloudList.Row row =
                CloudList.Row.of("a", CloudList.Ellipse.circle(SkyPoint.icrs(70, 25), Angle.arcseconds(65)));
        CloudList list = CloudList.of(List.of(
                row.at(Length.parsecs(300)).within(new VelocityRange(1, 9)),
                row.at(Length.parsecs(100)),
                row.at(Length.parsecs(200)),
                row,
                CloudList.Row.refused("b", "Unread.")));
        assertThat(list.medianDistance()).contains(Length.parsecs(200));
        assertThat(CloudList.of(List.of(row)).medianDistance()).isEmpty();
        Study study = Study.builder(field()).clouds(list.withOwnDistancesOnly()).run();
        assertThat(study.table().column("distance_pc").values()).containsExactly(300.0, 100.0, 200.0, null, null);
        assertThat(study.notes()).hasSize(2);
        assertRefused(() -> row.with(MapKind.PRESSURE, -1, Unit.K_PER_CM3)).names("-1");
    }

    @Test
    void piecesAreThoseOfTheMasksOwnGrid() {
        Path mask = RawFits.map(
                folder.resolve("m.fits"),
                "CRPIX1=11",
                (x, y) -> y == 15 && (x == 8 || x == 9 || x == 11 || x == 40) ? 1 : y == 3 && x == 40 ? 2 : 0);
        assertThat(Study.builder(field())
                        .mask(mask)
                        .separatePieces()
                        .run()
                        .table()
                        .column("pixels")
                        .values())
                .containsExactly(2, 1, 0, 0);
    }
}
