package org.virial.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

class ErrorBudgetTest {
    private static final ModelCloud CLOUD =
            ModelCloud.plummer(3, Length.parsecs(0.07), 0.7).withEnvelope(20);
    private static final double BEAM_SIGMA = 1;

    private final Grid grid = Models.square(57);
    private final Map2D clean = CLOUD.column(grid);
    private final Boundary boundary = CLOUD.boundary(grid);
    private final double rms = clean.get(28, 28) / 40;
    private final VirialAnalysis clip = Models.analysis(Decomposer.clip());

    private ObservedMaps.Builder withColumnError(Map2D column, double error) {
        return Models.quiet(column)
                .beam(Beam.of(Length.parsecs(0.01 * BEAM_SIGMA * Beam.FWHM_PER_SIGMA)))
                .error(MapKind.COLUMN, Map2D.constant(column.grid(), Unit.MSUN_PER_PC2, error));
    }

    private Map2D noisySpeed(double value, double error, long seed) {
        return Map2D.of(
                grid,
                Unit.KM_PER_S,
                Models.noisy(Models.column(grid, (x, y) -> value), error, BEAM_SIGMA, seed)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal", "edge", "clip"})
    void theIntervalHoldsTheTruthAboutTwoTimesInThree(String method) {
        VirialAnalysis analysis = Models.analysis(Decomposer.named(method));
        double truth = analysis.analyze(Models.quiet(clean).build(), boundary).alpha2D();
        int copies = 400;
        long held = IntStream.range(0, copies)
                .filter(copy -> {
                    ObservedMaps maps = withColumnError(Models.noisy(clean, rms, BEAM_SIGMA, copy), rms)
                            .dispersion(noisySpeed(0.2, 0.01, 1000 + copy), Tracer.NH3)
                            .error(MapKind.DISPERSION, Map2D.constant(grid, Unit.KM_PER_S, 0.01))
                            .build();
                    return ErrorBudget.withDefaults()
                            .withDraws(60)
                            .withSeed(copy)
                            .estimate(analysis, maps, boundary)
                            .noise()
                            .contains(truth);
                })
                .count();
        System.out.printf("coverage: %s %d of %d%n", method, held, copies);
        assertThat(100.0 * held / copies).isBetween(58.0, 78.0);
    }

    @Test
    void aSeedGivesTheSameBitsOnOneAndOnFourThreads() {
        ObservedMaps maps = withColumnError(clean, rms)
                .error(MapKind.VELOCITY, Map2D.constant(grid, Unit.KM_PER_S, 0.05))
                .build();
        BiFunction<Integer, Long, Interval> noise = (threads, seed) -> ErrorBudget.withDefaults()
                .withDraws(40)
                .withSeed(seed)
                .estimate(VirialAnalysis.builder().threads(threads).build(), maps, boundary)
                .noise();
        assertThat(noise.apply(4, 7L)).isEqualTo(noise.apply(1, 7L)).isNotEqualTo(noise.apply(1, 8L));
    }

    @Test
    void distanceAndCalibrationActAsIfTheMapsWereRescaled() {
        Uncertainty errors = ErrorBudget.withDefaults()
                .withDistanceError(0.05)
                .withCalibrationError(0.2)
                .estimate(clip, Models.quiet(clean).build(), boundary);
        Map2D farther = Map2D.of(Grid.of(57, 57, Length.parsecs(0.0105)), Unit.MSUN_PER_PC2, clean.toArray());
        Map2D fainter = Models.column(grid, (x, y) -> 0.8 * clean.get(x, y));
        assertThat(errors.distance().low())
                .isCloseTo(clip.analyze(Models.quiet(farther).build(), boundary).alpha2D(), withinPercentage(1e-9));
        assertThat(errors.calibration().high())
                .isCloseTo(clip.analyze(Models.quiet(fainter).build(), boundary).alpha2D(), withinPercentage(1e-9));
        assertThat(errors.stated().low())
                .isCloseTo(
                        errors.alpha2D() * Math.exp(-Math.hypot(Math.log(1.05), Math.log(1.2))),
                        withinPercentage(1e-9));
        assertThat(errors.envelope())
                .contains(new Interval(
                        errors.alpha2D(),
                        Models.analysis(Decomposer.edge())
                                .analyze(Models.quiet(clean).build(), boundary)
                                .alpha2D()));
    }

    @Test
    void inAnEnsembleSharedErrorsStaySharedAndTheOthersAverageDown() {
        Grid row = Grid.of(4 * 57, 57, Models.PIXEL);
        ObservedMaps maps = withColumnError(Models.column(row, (x, y) -> clean.get(x % 57, y)), rms)
                .build();
        ErrorBudget budget = ErrorBudget.withDefaults()
                .withDistanceError(0.1)
                .withCalibrationError(0.2)
                .withDraws(600);
        List<Uncertainty> clouds = IntStream.range(0, 4)
                .mapToObj(i ->
                        budget.estimate(clip, maps, Boundary.where(row, (x, y) -> boundary.contains(x - 57 * i, y))))
                .toList();
        Uncertainty one = clouds.get(0);
        Uncertainty field = Uncertainty.ofField(clouds);
        ToDoubleFunction<Interval> width = range -> Math.log(range.high() / range.low());
        assertThat(field.distance().low()).isCloseTo(one.distance().low(), withinPercentage(1e-9));
        assertThat(field.calibration().high()).isCloseTo(one.calibration().high(), withinPercentage(1e-9));
        assertThat(width.applyAsDouble(field.projection()))
                .isCloseTo(width.applyAsDouble(one.projection()) / 2, withinPercentage(1e-9));
        assertThat(width.applyAsDouble(field.noise()))
                .isCloseTo(width.applyAsDouble(one.noise()) / 2, withinPercentage(20));
        assertThat(Uncertainty.ofFields(clouds).distance().low())
                .isCloseTo(one.alpha2D() / 1.05, withinPercentage(1e-9));
    }

    @Test
    void theErrorOfOneAssumedTemperatureDoesNotAverageDown() {
        ObservedMaps maps = Models.quiet(clean)
                .error(MapKind.TEMPERATURE, Map2D.constant(grid, Unit.KELVIN, 1))
                .build();
        Uncertainty errors = ErrorBudget.withDefaults().withDraws(2000).estimate(clip, maps, boundary);
        double warmer = clip.analyze(
                        Models.quiet(clean).temperature(11, Unit.KELVIN).build(), boundary)
                .alpha2D();
        assertThat((errors.noise().high() - errors.noise().low()) / 2)
                .isCloseTo(warmer - errors.alpha2D(), withinPercentage(8));
        assertThat(errors.caveats()).isEmpty();
    }

    @Test
    void noiseDoesNotReviveFailedFits() {
        ObservedMaps maps = Models.quiet(clean)
                .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x == 28 ? 0 : 400))
                .dispersion(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x == 28 ? 0 : 0.2), Tracer.NH3)
                .error(MapKind.DISPERSION, Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> y == 28 ? Double.NaN : 0.01))
                .build();
        Uncertainty errors = ErrorBudget.withDefaults().estimate(clip, maps, boundary);
        assertThat(errors.noise().high()).isStrictlyBetween(errors.alpha2D(), 1.02 * errors.alpha2D());
        assertThat(errors.caveats()).extracting(Caveat::kind).containsExactly(Caveat.Kind.DOUBTFUL_ERRORS);
    }

    @Test
    void copiesWithoutASurfaceTermAreCounted() {
        VirialAnalysis abel = clip.withDecomposer(Decomposer.abel());
        double peak = clean.get(28, 28);
        Map2D raised = Models.column(grid, (x, y) -> clean.get(x, y) + 100 * peak);
        ErrorBudget budget = ErrorBudget.withDefaults();
        assertThat(budget.estimate(abel, withColumnError(raised, 0.01 * peak).build(), boundary)
                        .caveats())
                .noneMatch(caveat -> caveat.message().contains("surface"));

        // Noise well above the peak often leaves a copy no excess over its surroundings.
        ObservedMaps noisy = withColumnError(raised, 3 * peak).build();
        Uncertainty errors = budget.estimate(abel, noisy, boundary);
        assertThat(errors.caveats())
                .filteredOn(caveat -> caveat.kind() == Caveat.Kind.DOUBTFUL_ERRORS
                        && caveat.message().contains("surface"))
                .singleElement()
                .asString()
                .containsPattern("[1-9][0-9]* of 200 noisy copies");
        assertThat(errors.widen(abel.analyze(noisy, boundary).balance().orElseThrow())
                        .gravityOverPressure()
                        .high())
                .isFinite();
    }

    @Test
    void aCloudLostInTheNoiseHasNoInterval() {
        Boundary pixel = Boundary.of(grid, Shape.circle(28, 28, 0.5));
        double peak = clean.get(28, 28);
        Models.assertRefused(
                () -> ErrorBudget.withDefaults()
                        .estimate(clip, withColumnError(clean, 5 * peak).build(), pixel),
                "not detected");
        assertThat(ErrorBudget.withDefaults()
                        .estimate(clip, withColumnError(clean, 0.6 * peak).build(), pixel)
                        .toString())
                .contains("DOUBTFUL_ERRORS");
        Models.assertRefused(
                () -> ErrorBudget.withDefaults()
                        .estimate(clip, withColumnError(clean, Double.NaN).build(), pixel),
                "column error map");
    }

    @ParameterizedTest
    @CsvSource({"0.1, Bound by", "0.37, Cannot tell", "1.5, Not bound"})
    void theVerdictWeighsTheErrors(double dispersion, String words) {
        Map2D dense = Models.column(grid, (x, y) -> 1.5 * clean.get(x, y));
        ObservedMaps maps = Models.quiet(dense)
                .dispersion(Map2D.constant(grid, Unit.KM_PER_S, dispersion), Tracer.NH3)
                .build();
        assertThat(ErrorBudget.withDefaults().estimate(clip, maps, boundary).verdict())
                .contains(words);
    }

    @Test
    void theProjectionTableIsTheOneInTheManual() throws IOException {
        List<String> rows =
                Files.readAllLines(Path.of(System.getProperty("virial.root"), "docs", "calibration", "projection.csv"));
        assertThat(rows.subList(1, rows.size())).hasSize(5).allSatisfy(row -> {
            String[] cells = row.split(",", -1);
            assertThat(ProjectionScatter.at(Double.parseDouble(cells[0])))
                    .isCloseTo(Double.parseDouble(cells[1]), within(5.1e-4));
        });
    }

    private static double width(Uncertainty errors) {
        return errors.noise().high() - errors.noise().low();
    }

    @Test
    void aCopyWhoseCoverageDipsUnderTheLimitStillCounts() {
        ObservedMaps maps = withColumnError(clean, rms)
                .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x <= 28 ? 4 : Double.NaN))
                .build();
        double coverage = clip.analyze(maps, boundary).kinetic().lineCoverage();
        VirialAnalysis strict = VirialAnalysis.builder()
                .decomposer(Decomposer.clip())
                .minimumCoverage(coverage - 1e-6)
                .build();
        Uncertainty errors = ErrorBudget.withDefaults().estimate(strict, maps, boundary);
        assertThat(errors.caveats()).isEmpty();
        assertThat(errors.noise())
                .isEqualTo(ErrorBudget.withDefaults()
                        .estimate(clip, maps, boundary)
                        .noise());
    }

    @Test
    void aCloudWithoutErrorsSaysWhyAndLeavesTheEnsembleItsOwn() {
        ObservedMaps maps = Models.quiet(clean)
                .error(MapKind.VELOCITY, Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x < 12 ? Double.NaN : 0.05))
                .build();
        Catalogue catalogue = clip.analyzeAll(maps, List.of(boundary, Boundary.of(grid, Shape.circle(5, 5, 4))));
        CatalogueErrors errors = ErrorBudget.withDefaults().estimateAll(clip, maps, catalogue);
        assertThat(errors.of(catalogue.results().get(0))).isPresent();
        assertThat(errors.of(catalogue.results().get(1))).isEmpty();
        assertThat(errors.caveats(catalogue.results().get(1)))
                .singleElement()
                .asString()
                .contains("NO_ERRORS", "velocity error map");
        assertThat(width(errors.ensemble().orElseThrow())).isPositive();
        assertThat(errors.toString()).contains("1 of 2", "NO_ERRORS");
    }

    @Test
    void sixteenFieldsHaveAQuarterOfTheWidthOfOne() {
        Uncertainty one = ErrorBudget.withDefaults()
                .withDraws(2000)
                .estimate(clip, withColumnError(clean, rms).build(), boundary);
        assertThat(width(Uncertainty.ofFields(Collections.nCopies(16, one))) / width(one))
                .isCloseTo(0.25, withinPercentage(10));
    }

    @Test
    void errorsOfZeroAtFailedFitsCountAsBlanks() {
        DoubleFunction<Interval> interval = failed -> ErrorBudget.withDefaults()
                .estimate(
                        clip,
                        Models.quiet(clean)
                                .dispersion(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x < 26 ? 0 : 0.2), Tracer.NH3)
                                .error(
                                        MapKind.DISPERSION,
                                        Map2D.generate(
                                                grid,
                                                Unit.KM_PER_S,
                                                (x, y) -> x < 26 ? failed : y < 28 ? Double.NaN : 0.02))
                                .build(),
                        boundary)
                .noise();
        assertThat(interval.apply(0)).isEqualTo(interval.apply(Double.NaN)).isEqualTo(interval.apply(0.02));
    }

    @Test
    void aColumnWithNoErrorIsSeparatedOnceAndEveryDrawIsCounted() {
        ObservedMaps maps = Models.quiet(clean)
                .error(MapKind.VELOCITY, Map2D.constant(grid, Unit.KM_PER_S, 0.05))
                .build();
        AtomicInteger separations = new AtomicInteger();
        VirialAnalysis analysis = Models.analysis((column, outline) -> {
            separations.incrementAndGet();
            return Decomposer.clip().decompose(column, outline);
        });
        Catalogue catalogue = analysis.analyzeAll(maps, List.of(boundary));
        separations.set(0);
        List<Integer> heard = new CopyOnWriteArrayList<>();
        ErrorBudget.withDefaults().withDraws(30).estimateAllByDraw(analysis, maps, catalogue, heard::add);
        assertThat(separations).hasValue(1);
        assertThat(heard).hasSize(30).containsOnly(1);
    }

    @Test
    void manySmallCloudsThatShareOutTheThreadsHaveTheErrorsOfEachAlone() {
        ObservedMaps maps = withColumnError(clean, rms).build();
        List<Boundary> clouds = IntStream.range(0, 12)
                .mapToObj(i ->
                        Boundary.of(grid, Shape.circle(22 + i, 28, 3 + i % 3)).named("c" + i))
                .toList();
        VirialAnalysis analysis = VirialAnalysis.builder()
                .decomposer(Decomposer.clip())
                .threads(2)
                .build();
        ErrorBudget budget = ErrorBudget.withDefaults().withDraws(20);
        Catalogue catalogue = analysis.analyzeAll(maps, clouds);
        AtomicInteger done = new AtomicInteger();
        CatalogueErrors all = budget.estimateAll(analysis, maps, catalogue, done::incrementAndGet);
        assertThat(done).hasValue(12);
        assertThat(catalogue.results())
                .hasSize(12)
                .allSatisfy(cloud -> assertThat(all.of(cloud).orElseThrow().noise())
                        .isEqualTo(budget.estimate(analysis, maps, cloud.boundary())
                                .noise()));
    }
}
