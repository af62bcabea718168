package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.AbelDecomposer;
import org.virial.map.MapKind;
import org.virial.map.Pixel;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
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
        Samples.assertRefused(
                () -> Study.builder(field)
                        .leaves(Dendrogram.above(22, Unit.parse("log10(cm-2)")).withMinDelta(0.1))
                        .run(),
                "delta");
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
        Samples.assertRefused(Study.builder(field())::run, "no clouds");
        Samples.assertRefused(() -> Study.builder(field()).profile().profile(), "twice");
        Samples.assertRefused(() -> Study.builder(field()).externalPressure(-1), "externalPressure");
    }

    @Test
    void aSurveyThatFindsNothingIsAnEmptyCatalogue() {
        Study study = Study.builder(field())
                .leaves(Dendrogram.above(1e24, Unit.H2_PER_CM2))
                .errors(ErrorBudget.withDefaults().withDistanceError(0.1))
                .run();
        assertThat(study.catalogue().rows()).isEmpty();
        assertThat(study.table().rows()).isZero();
        assertThat(study.whyEmpty().orElseThrow().toString()).contains("empty", "3.333e22");
    }
}
