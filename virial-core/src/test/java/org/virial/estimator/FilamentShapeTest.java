package org.virial.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.Term;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Interval;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Cylinders whose length, line mass and width are known. Lengths are in pixels of 0.01 pc. */
class FilamentShapeTest {

    private static final Grid GRID = Grid.of(260, 260, Length.parsecs(0.01));
    private static final double HALF_WIDTH = 6;

    /** The core radius of the Plummer cylinder, whose density falls as the inverse square. */
    private static final double CORE = 3;

    /** A pixel's place along and across an arc of some curvature through the map's middle. */
    private record Arc(double angle, double curvature) {
        double[] place(int x, int y) {
            double u = (x - 130.3) * Math.cos(angle) + (y - 129.6) * Math.sin(angle);
            double v = (y - 129.6) * Math.cos(angle) - (x - 130.3) * Math.sin(angle);
            return curvature == 0
                    ? new double[] {u, v}
                    : new double[] {
                        Math.atan2(u, 1 / curvature - v) / curvature, 1 / curvature - Math.hypot(u, 1 / curvature - v)
                    };
        }

        Boundary of(double length) {
            return Boundary.where(
                    GRID, (x, y) -> Math.abs(place(x, y)[0]) <= length / 2 && Math.abs(place(x, y)[1]) <= HALF_WIDTH);
        }
    }

    private static ObservedMaps.Builder observed(Map2D.PixelFunction column, Map2D.PixelFunction velocity) {
        return Observation.builder()
                .columnDensity(Map2D.generate(GRID, Unit.MSUN_PER_PC2, column))
                .velocity(Map2D.generate(GRID, Unit.KM_PER_S, velocity))
                .nonThermalDispersion(Map2D.constant(GRID, Unit.KM_PER_S, 0.1))
                .temperature(10, Unit.KELVIN);
    }

    private static VirialResult clipped(ObservedMaps.Builder maps, Boundary boundary) {
        return VirialAnalysis.builder().decomposer(Decomposer.clip()).build().analyze(maps.build(), boundary);
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("virial.draws", 24));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aCylinderOfAnyShapeGivesItsLengthAndItsLineMass(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double length = 2 * HALF_WIDTH * (seed % 4 == 0 ? 3 : random.nextDouble(3, 16));
        Arc arc = new Arc(
                random.nextDouble(Math.PI), seed % 3 == 0 ? 0 : random.nextDouble(Math.min(Math.PI / length, 0.04)));
        double beads = random.nextBoolean() ? 0.5 : 0;
        double rate = 2 * Math.PI * Math.round(length / 24) / length;
        Boundary boundary = arc.of(length);
        Map2D.PixelFunction velocity = (x, y) -> 4 + 0.5 * arc.place(x, y)[0] / length;
        double virial = 2 * (0.01 + Gas.withDefaults().thermalVariance(10)) / Constants.GRAVITATIONAL_CONSTANT;

        Filament bare = clipped(
                        observed(
                                (x, y) -> 500
                                        * Math.exp(-Math.pow(arc.place(x, y)[1] / 2, 2) / 2)
                                        * (1 + beads * Math.cos(rate * arc.place(x, y)[0])),
                                velocity),
                        boundary)
                .filament()
                .orElseThrow();
        Filament within = VirialAnalysis.builder()
                .build()
                .analyze(
                        observed((x, y) -> 100 * Math.PI * CORE * CORE / Math.hypot(CORE, arc.place(x, y)[1]), velocity)
                                .build(),
                        boundary)
                .filament()
                .orElseThrow();

        double lineMass = 5 * 2 * Math.sqrt(2 * Math.PI) * 0.9973;
        double insideEnvelope = Math.PI * CORE * CORE * Math.log1p(Math.pow(HALF_WIDTH / CORE, 2));

        assertThat(bare.length()).isCloseTo(0.01 * length, withinPercentage(3));
        assertThat(bare.lineMass()).isCloseTo(lineMass, withinPercentage(3));
        assertThat(bare.virialLineMass()).isCloseTo(virial, withinPercentage(3));
        assertThat(within.length()).isCloseTo(0.01 * length, withinPercentage(8));
        assertThat(within.lineMass()).isCloseTo(insideEnvelope, withinPercentage(8));
    }

    /** The filament is three beams wide, and the map shows both widths in quadrature. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 0.7854})
    void theWidthIsWithoutTheBeam(double angle) {
        Arc arc = new Arc(angle, 0);
        double sigma = Math.hypot(4.5, 1.5) / Beam.FWHM_PER_SIGMA;

        Filament filament = clipped(
                        observed((x, y) -> 500 * Math.exp(-Math.pow(arc.place(x, y)[1] / sigma, 2) / 2), (x, y) -> 4)
                                .beam(Beam.of(Length.parsecs(0.015))),
                        arc.of(90))
                .filament()
                .orElseThrow();

        assertThat(filament.width().orElseThrow()).isCloseTo(0.045, withinPercentage(3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {2.5, 3, 4, 5, 6, 8, 10})
    void aRingAStarOfThreeArmsAndARoundCloudGetNoValues(double widths) {
        double size = 2 * HALF_WIDTH * widths;
        Boundary arms = Boundary.where(
                GRID,
                (x, y) -> IntStream.range(0, 3)
                        .mapToObj(arm -> new Arc(0.2 + 2.094 * arm, 0).place(x, y))
                        .anyMatch(at -> at[0] > 0 && at[0] < size && Math.abs(at[1]) <= HALF_WIDTH));
        Boundary ring = Boundary.where(GRID, (x, y) -> Math.abs(Math.hypot(x - 130, y - 130) - size / 2) <= HALF_WIDTH);

        assertThat(Stream.of(arms, ring, Boundary.of(GRID, Shape.circle(130, 130, size / 2)))
                        .map(boundary -> clipped(observed((x, y) -> 100, (x, y) -> 4), boundary)))
                .allSatisfy(result -> {
                    assertThat(result.filament()).isEmpty();
                    assertThat(result.term(Term.LINE_MASS)).isEmpty();
                });
    }

    @Test
    void theRatioTakesTheErrorOfTheDistance() {
        ObservedMaps maps = observed((x, y) -> 100, (x, y) -> 4).build();
        VirialAnalysis analysis =
                VirialAnalysis.builder().decomposer(Decomposer.clip()).build();
        Boundary boundary = new Arc(0, 0).of(60);
        Filament filament = analysis.analyze(maps, boundary).filament().orElseThrow();

        Interval range = ErrorBudget.withDefaults()
                .withDistanceError(0.2)
                .estimate(analysis, maps, boundary)
                .lineMassRatio(filament);

        assertThat(filament.reading()).isEqualTo(Filament.Reading.TRANSCRITICAL);
        assertThat(range.high())
                .isCloseTo(
                        1.2
                                * 12
                                / (2
                                        * (0.01 + Gas.withDefaults().thermalVariance(10))
                                        / Constants.GRAVITATIONAL_CONSTANT),
                        withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {60, 76, 120})
    void emptySkyInsideTheBoundaryIsNoPartOfAFilament(double boundaryLength) {
        Arc arc = new Arc(0.4, 0);
        Filament filament = clipped(
                        observed(
                                (x, y) -> Math.abs(arc.place(x, y)[0]) <= 30 && Math.abs(arc.place(x, y)[1]) <= 4
                                        ? 100
                                        : 0,
                                (x, y) -> 4),
                        arc.of(boundaryLength))
                .filament()
                .orElseThrow();
        VirialResult core = clipped(
                observed((x, y) -> 100 * Math.exp(-Math.pow(Math.hypot(x - 130, y - 130) / 3, 2) / 2), (x, y) -> 4),
                arc.of(boundaryLength));

        assertThat(filament.length()).isCloseTo(0.6, withinPercentage(3));
        assertThat(filament.lineMass()).isCloseTo(8, withinPercentage(3));
        assertThat(core.filament()).isEmpty();
    }

    @Test
    void aSteepFlowAlongTheSpineGivesNoSupportAndPixelsGiveNoBeads() {
        Arc arc = new Arc(0, 0);
        Filament filament = clipped(observed((x, y) -> 100, (x, y) -> 4 + 2 * arc.place(x, y)[0] / 40), arc.of(40))
                .filament()
                .orElseThrow();

        assertThat(filament.virialLineMass())
                .isCloseTo(
                        2 * (0.01 + Gas.withDefaults().thermalVariance(10)) / Constants.GRAVITATIONAL_CONSTANT,
                        withinPercentage(1));
        assertThat(filament.spine().subList(1, filament.spine().size() - 1))
                .allSatisfy(section -> assertThat(section.lineMass()).isCloseTo(12, withinPercentage(3)));
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 12, 16, 24})
    void aSideArmNeverLengthensTheSpine(int arm) {
        Boundary tee = Boundary.where(
                GRID,
                (x, y) -> (x >= 80 && x < 168 && y >= 100 && y < 108)
                        || (x >= 120 && x < 128 && y >= 100 && y < 108 + arm));

        assertThat(clipped(observed((x, y) -> 100, (x, y) -> 4), tee)
                        .filament()
                        .map(Filament::length)
                        .orElse(0.88))
                .isCloseTo(0.88, withinPercentage(8));
    }
}
