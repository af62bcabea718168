package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Unit;

class TrueRatioTest {
    private static final Grid GRID = Models.square(61);
    private static final Boundary CORE = Boundary.of(GRID, Shape.circle(30, 30, 8));
    private static final VirialAnalysis ABEL = VirialAnalysis.builder().build();

    private static ObservedMaps core(double scale, double width, Tracer tracer) {
        return Models.quiet(Models.column(
                        GRID, (x, y) -> scale * Math.pow(1 + (Math.pow(x - 30, 2) + Math.pow(y - 30, 2)) / 36, -1)))
                .dispersion(Map2D.constant(GRID, Unit.KM_PER_S, width), tracer)
                .build();
    }

    private static TrueRatio ratio(double scale, double width, Tracer tracer) {
        return ABEL.analyze(core(scale, width, tracer), CORE).trueRatio();
    }

    private static double width(TrueRatio ratio) {
        return Math.log(ratio.high() / ratio.low());
    }

    @Test
    void theModelsAreTheManuals() throws IOException {
        assertThat(rowsOf("model.csv"))
                .hasSize(3)
                .allSatisfy((basis, p) -> assertThat(TruthModel.of(basis)).isEqualTo(new TruthModel(p[0], p[1], p[2])));
        assertThat(rowsOf("balance.csv"))
                .hasSize(1)
                .allSatisfy((pressure, p) ->
                        assertThat(BalanceModel.MEASURED_PRESSURE).isEqualTo(new BalanceModel(p[0], p[1], p[2], p[3])));
    }

    /** The numbers of each row after its count of views, by its name. */
    private static Map<String, double[]> rowsOf(String file) throws IOException {
        return Files.readAllLines(Path.of(System.getProperty("virial.root"), "docs", "calibration", file)).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .collect(Collectors.toMap(
                        cells -> cells[0],
                        cells -> Arrays.stream(cells)
                                .skip(2)
                                .mapToDouble(Double::parseDouble)
                                .toArray()));
    }

    @Test
    void aQuietCoreGetsANarrowerIntervalThanATurbulentOne() {
        assertThat(width(ratio(500, 0.075, Tracer.NH3))).isLessThan(0.6 * width(ratio(500, 0.8, Tracer.NH3)));
    }

    @Test
    void everyMethodsIntervalHoldsASmoothSpheresTrueRatio() {
        // Σ ∝ (1 + R²/a²)⁻¹ is the projection of ρ ∝ (1 + r²/a²)^(-3/2), with a = 6 pixels.
        double mass = 0;
        double binding = 0;
        double radius = CORE.radius(GRID);
        for (double r = radius / 4000; r < radius; r += radius / 2000) {
            double shell = 4 * Math.PI * r * r * radius / 2000 * 500 / 0.12 * Math.pow(1 + r * r / 0.0036, -1.5);
            binding += Models.G * (mass + shell / 2) * shell / r;
            mass += shell;
        }
        for (Decomposer method : List.of(
                Decomposer.clip(),
                Decomposer.minimum(),
                Decomposer.edge(),
                ABEL.decomposer(),
                NonlocalDecomposer.withDefaults())) {
            VirialResult result = Models.analysis(method).analyze(core(500, 0.12, Tracer.NH3), CORE);
            double truth = 3 * mass * Math.pow(result.kinetic().dispersion(), 2) / binding;
            assertThat(truth)
                    .as(method.name())
                    .isBetween(result.trueRatio().low(), result.trueRatio().high());
        }
    }

    @Test
    void aCloudThatIsAllOfItsColumnHasOnlyTheScatterOfProjection() {
        Grid wide = Models.square(121);
        Map2D alone = Models.column(wide, (x, y) -> 500 * Math.exp(-(Math.pow(x - 60, 2) + Math.pow(y - 60, 2)) / 20));
        VirialResult result = Models.analysis(Decomposer.clip())
                .analyze(Models.quiet(alone).build(), Boundary.of(wide, Shape.circle(60, 60, 15)));
        assertThat(result.trueRatio().low()).isCloseTo(result.alpha2D() * Math.exp(-0.14), withinPercentage(0.01));
        assertThat(result.trueRatio().high()).isCloseTo(result.alpha2D() * Math.exp(0.14), withinPercentage(0.01));
    }

    @Test
    void aTracerOfUnknownKindSpansBoth() {
        TrueRatio all = ratio(500, 0.8, Tracer.CO_13);
        TrueRatio dense = ratio(500, 0.8, Tracer.N2H_PLUS);
        TrueRatio unknown = ratio(500, 0.8, Tracer.ofMass(29));
        assertThat(unknown.median()).isStrictlyBetween(all.median(), dense.median());
        assertThat(width(unknown)).isGreaterThan((width(all) + width(dense)) / 2);
    }

    @Test
    void theVerdictFollowsTheInterval() {
        double critical = 500 * ratio(500, 0.4, Tracer.NH3).median() / 2;
        assertThat(ratio(3 * critical, 0.4, Tracer.NH3).toString()).startsWith("Bound");
        assertThat(ratio(critical / 3, 0.4, Tracer.NH3).toString()).startsWith("Not bound");
        assertThat(ratio(critical, 0.4, Tracer.NH3).toString())
                .startsWith("Cannot tell")
                .contains("own spectrum");
    }

    @Test
    void statedErrorsWidenItInQuadrature() {
        TrueRatio plain = ratio(500, 0.4, Tracer.NH3);
        TrueRatio stated = ErrorBudget.withDefaults()
                .withDistanceError(0.3)
                .estimate(ABEL, core(500, 0.4, Tracer.NH3), CORE)
                .trueRatio();
        assertThat(Math.log(stated.high() / plain.median()))
                .isCloseTo(Math.hypot(width(plain) / 2, Math.log(0.7)), within(1e-12));
        assertThat(Math.log(plain.median() / stated.low()))
                .isCloseTo(Math.hypot(width(plain) / 2, Math.log(1.3)), within(1e-12));
    }

    @Test
    void inAnEnsembleTheScatterAveragesDownAndTheBiasDoesNot() {
        VirialResult one = ABEL.analyze(core(500, 0.8, Tracer.CO_13), CORE);
        TrueRatio many = new Ensemble(Collections.nCopies(400, one)).trueRatio();
        assertThat(many.median())
                .isCloseTo(one.trueRatio().median(), withinPercentage(1e-9))
                .isLessThan(0.8 * one.alpha2D());
        assertThat(width(many))
                .isCloseTo(width(one.trueRatio()) * Math.sqrt(0.16 + 0.84 / 400), withinPercentage(1e-6));
    }
}
