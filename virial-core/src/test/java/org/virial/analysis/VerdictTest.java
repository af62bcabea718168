package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.line.Spectrum;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

/** A firm verdict must be right, whatever the method and the background, and must heed the caveats. */
class VerdictTest {
    private static final Grid GRID = Models.square(96);
    private static final VirialAnalysis ABEL =
            VirialAnalysis.builder().threads(1).build();
    private static final List<VirialAnalysis> METHODS =
            Decomposer.builtIn().stream().map(ABEL::withDecomposer).toList();
    private static final double THERMAL = 0.186574 * 0.186574;
    private static final ModelCloud CORE =
            ModelCloud.powerLaw(3, Length.parsecs(0.1), 2.5, 0.4).withEnvelope(8);

    private static ObservedMaps.Builder observed(Map2D column, double nonThermal, double gradient) {
        return Observation.builder()
                .columnDensity(column)
                .velocity(Map2D.generate(column.grid(), Unit.KM_PER_S, (x, y) -> 5 + gradient * (x - 47.5)))
                .dispersion(
                        Map2D.constant(
                                column.grid(),
                                Unit.KM_PER_S,
                                Math.sqrt(nonThermal * nonThermal + Tracer.CO_13.thermalVariance(10))),
                        Tracer.CO_13)
                .temperature(10, Unit.KELVIN);
    }

    private static Map2D onPlane(Map2D column, double level, double slope) {
        return Models.column(column.grid(), (x, y) -> column.get(x, y) + level + slope * (x + 0.5 * y));
    }

    private static ModelCloud randomCloud(SplittableRandom random, double mass) {
        Length radius = Length.parsecs(0.07 + 0.04 * random.nextDouble());
        ModelCloud sphere = switch (random.nextInt(4)) {
            case 0 -> ModelCloud.uniform(mass, radius);
            case 1 ->
                ModelCloud.gaussian(mass, radius, 0.4 + 0.4 * random.nextDouble())
                        .withEnvelope(4);
            case 2 ->
                ModelCloud.bonnorEbert(mass, radius, 3 + 7 * random.nextDouble())
                        .withEnvelope(8);
            default ->
                ModelCloud.powerLaw(mass, radius, 1.5 + 2 * random.nextDouble(), 0.3)
                        .withEnvelope(8);
        };
        return sphere.stretched(1, 0.6 + 0.4 * random.nextDouble(), 0.7 + 0.6 * random.nextDouble())
                .turned(180 * random.nextDouble(), 180 * random.nextDouble(), 180 * random.nextDouble());
    }

    @Test
    void noFirmVerdictIsWrongAndNoTwoMethodsContradictEachOther() {
        SplittableRandom random = new SplittableRandom(26);
        int firm = 0;
        for (int trial = 0; trial < 60; trial++) {
            double nonThermal = random.nextBoolean() ? 0 : 0.6 * random.nextDouble();
            double gradient = random.nextBoolean() ? 0 : 0.03 * random.nextDouble();
            double truth = trial % 2 == 0
                    ? 1.5 - random.nextDouble() * random.nextDouble()
                    : 2.7 + 3 * random.nextDouble() * random.nextDouble();
            long seed = random.nextLong();
            ModelCloud unit = randomCloud(new SplittableRandom(seed), 1);
            Map2D own = unit.cloudColumn(GRID);
            // A gradient along the line of sight stands for one that is as large along each of the three axes.
            double bulk = gradient
                    * gradient
                    * Models.mass(Models.column(GRID, (x, y) -> own.get(x, y) * Math.pow(x - 47.5, 2)))
                    / Models.mass(own);
            ModelCloud cloud = randomCloud(
                    new SplittableRandom(seed),
                    3 * (THERMAL + nonThermal * nonThermal + bulk) / (-unit.gravitationalEnergy() * truth));
            Map2D column = cloud.column(GRID);
            double peak = column.get(48, 48);
            ObservedMaps maps = observed(
                            onPlane(column, 2 * peak * random.nextDouble(), 0.005 * peak * random.nextDouble()),
                            nonThermal,
                            gradient)
                    .build();

            List<TrueRatio.Verdict> verdicts = METHODS.stream()
                    .map(method -> method.analyze(maps, cloud.boundary(GRID))
                            .trueRatio()
                            .verdict())
                    .toList();

            assertThat(verdicts)
                    .as("%s, of true ratio %s", cloud, truth)
                    .doesNotContain(truth < 2 ? TrueRatio.Verdict.NOT_BOUND : TrueRatio.Verdict.BOUND);
            firm += (int) verdicts.stream()
                    .filter(verdict -> verdict != TrueRatio.Verdict.CANNOT_TELL)
                    .count();
        }
        assertThat(firm).isGreaterThan(150);
    }

    @Test
    void aConstantOrAPlaneLeavesEveryMethodsIntervalAsItWas() {
        Map2D column = CORE.column(GRID);
        for (VirialAnalysis method : METHODS) {
            TrueRatio plain = method.analyze(observed(column, 0.3, 0.01).build(), CORE.boundary(GRID))
                    .trueRatio();
            TrueRatio raised = method.analyze(
                            observed(onPlane(column, 300, 1.5), 0.3, 0.01).build(), CORE.boundary(GRID))
                    .trueRatio();

            assertThat(new double[] {raised.low() / plain.low(), raised.high() / plain.high()})
                    .as(method.toString())
                    .containsExactly(new double[] {1, 1}, within(1e-3));
        }
    }

    @Test
    void aVerdictNeedsTheMeasuredRatioOnItsSideAndSaysWhyItIsNot() {
        VirialResult result = ABEL.withDecomposer(Decomposer.clip())
                .analyze(observed(onPlane(CORE.column(GRID), 3000, 0), 0.7, 0).build(), CORE.boundary(GRID));

        assertThat(result.alpha2D()).isLessThan(2);
        assertThat(result.trueRatio().low()).isGreaterThan(2);
        assertThat(result.trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.CANNOT_TELL);
        assertThat(result.trueRatio().note().orElseThrow())
                .contains("below the interval and on the other side of 2", "method clip counts gas in front");
    }

    private static VirialResult measure(double scale, Caveat... caveats) {
        Map2D column = CORE.column(GRID);
        ObservedMaps.Builder maps = observed(Models.column(GRID, (x, y) -> scale * column.get(x, y)), 0.2, 0);
        List.of(caveats).forEach(maps::caveat);
        return ABEL.analyze(maps.build(), CORE.boundary(GRID));
    }

    /** With no facts, each kind widens the interval by 3 on the side that it states, and leaves the other alone. */
    @ParameterizedTest
    @EnumSource(Caveat.Kind.class)
    void eachKindActsOnTheSideThatItStates(Caveat.Kind kind) {
        TrueRatio plain = measure(1).trueRatio();
        TrueRatio doubted = plain.heeding(List.of(new Caveat(kind, "")));
        boolean either = kind.bias() == Caveat.Bias.EITHER;
        assertThat(doubted.high() / plain.high())
                .isCloseTo(either || kind.bias() == Caveat.Bias.TOO_LOW ? 3 : 1, within(1e-9));
        assertThat(plain.low() / doubted.low())
                .isCloseTo(either || kind.bias() == Caveat.Bias.TOO_HIGH ? 3 : 1, within(1e-9));
        assertThat(doubted.withheldBy().isEmpty()).isEqualTo(kind != Caveat.Kind.IMPLAUSIBLE_VALUES);
    }

    @Test
    void aCaveatLeavesAFarVerdictAndASlightDoubtIsNone() {
        Caveat doubt = new Caveat(Caveat.Kind.AMBIGUOUS_HEADER, "");
        assertThat(measure(0.02, doubt).trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.NOT_BOUND);
        assertThat(measure(50, doubt).trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.BOUND);
        VirialResult slight = measure(1, doubt.withAlphaWithin(1.09));
        assertThat(slight.caveats()).isEmpty();
        assertThat(slight.slightDoubts()).containsExactly(doubt);
        assertThat(slight.trueRatio()).isEqualTo(measure(1).trueRatio());
        assertThat(measure(1, doubt.withAlphaWithin(1.11)).caveats()).containsExactly(doubt);
    }

    /** The sphere's true ratio is 3σ²M / |W|, from the Lane-Emden profile. */
    @ParameterizedTest
    @CsvSource({"1,3", "1,6.45", "1.3,6.45", "1.3,10", "2,2", "2,6.45", "3,4", "3,12", "4,2.5", "4,6.45"})
    void anIsothermalSphereInABeamGetsNoWrongVerdict(double beams, double xi) {
        Length radius = Length.parsecs(0.08);
        Beam beam = Beam.of(Length.parsecs(0.08 / beams));
        double sigma = 8 / beams / Beam.FWHM_PER_SIGMA;
        for (double truth : new double[] {1.3, 1.68, 1.9, 2.1, 2.6, 4}) {
            double mass = -3
                    * THERMAL
                    / (truth * ModelCloud.bonnorEbert(1, radius, xi).gravitationalEnergy());
            ModelCloud sphere = ModelCloud.bonnorEbert(mass, radius, xi).withEnvelope(8);
            TrueRatio found = ABEL.analyze(
                            observed(Models.smooth(sphere.column(GRID), sigma, sigma), 0, 0)
                                    .beam(beam)
                                    .build(),
                            sphere.boundary(GRID))
                    .trueRatio();
            assertThat(found.verdict())
                    .as("%s for a true ratio of %s", found, truth)
                    .isNotEqualTo(truth < 2 ? TrueRatio.Verdict.NOT_BOUND : TrueRatio.Verdict.BOUND);
        }
    }

    @Test
    void aWithheldVerdictNamesItsCaveatAlsoInAnEnsemble() {
        VirialResult doubtful = measure(0.05, new Caveat(Caveat.Kind.IMPLAUSIBLE_VALUES, ""));
        List<VirialResult> mostlySound = new ArrayList<>(Collections.nCopies(9, measure(0.05)));
        mostlySound.add(doubtful);

        assertThat(doubtful.trueRatio().toString()).startsWith("Cannot tell").contains("IMPLAUSIBLE_VALUES");
        assertThat(new Ensemble(List.of(doubtful, measure(0.05))).trueRatio().withheldBy())
                .containsExactly(Caveat.Kind.IMPLAUSIBLE_VALUES);
        assertThat(new Ensemble(mostlySound).trueRatio().toString())
                .startsWith("Not bound")
                .contains("IMPLAUSIBLE_VALUES");
    }

    @Test
    void corruptPixelsBindNeitherACloudNorItsEnsemble() {
        Map2D column = CORE.column(GRID);
        for (int side : new int[] {1, 7}) {
            VirialResult corrupt = ABEL.analyze(
                    observed(
                                    Models.column(
                                            GRID,
                                            (x, y) -> x >= 45 && x < 45 + side && y >= 45 && y < 45 + side
                                                    ? 1e6
                                                    : 0.05 * column.get(x, y)),
                                    0.2,
                                    0)
                            .build(),
                    CORE.boundary(GRID));

            assertThat(corrupt.alpha2D()).isLessThan(0.1);
            assertThat(corrupt.trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.CANNOT_TELL);
            assertThat(new Ensemble(List.of(corrupt, measure(0.05), measure(0.05)))
                            .trueRatio()
                            .toString())
                    .startsWith("Cannot tell")
                    .contains("OUTLYING_PIXELS");
        }
    }

    @Test
    void onePixelIsUnresolved() {
        VirialResult result = ABEL.analyze(
                observed(CORE.column(GRID), 0.5, 0).build(), Boundary.where(GRID, (x, y) -> x == 48 && y == 48));

        assertThat(caveatOf(result, Caveat.Kind.UNRESOLVED).lowFactor()).isCloseTo(1 / 3.0, within(1e-9));
    }

    @Test
    void aCloudUnlikeTheSimulatedOnesGetsACaveat() {
        Function<ObservedMaps.Builder, VirialResult> of = maps -> ABEL.analyze(maps.build(), CORE.boundary(GRID));
        VirialResult fast = of.apply(observed(CORE.column(GRID), 5, 0));
        assertThat(fast.caveats()).extracting(Caveat::kind).containsExactly(Caveat.Kind.OUTSIDE_CALIBRATION);
        assertThat(fast.trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.NOT_BOUND);
        assertThat(of.apply(observed(CORE.column(GRID), 0.1, 0.15)).has(Caveat.Kind.OUTSIDE_CALIBRATION))
                .isTrue();
        assertThat(of.apply(observed(CORE.column(GRID), 1, 0.15)).caveats()).isEmpty();
    }

    @Test
    void aGradientAlongAFilamentIsNoRotation() {
        ModelCloud filament = ModelCloud.gaussian(3, Length.parsecs(0.05), 0.5).stretched(5, 1, 1);
        assertThat(ABEL.analyze(observed(filament.column(GRID), 0.1, 0.1).build(), filament.boundary(GRID))
                        .has(Caveat.Kind.OUTSIDE_CALIBRATION))
                .isFalse();
    }

    @Test
    void anEnsembleKeepsALargeCloudBeforeAFewPixelsInsideIt() {
        ObservedMaps maps = observed(CORE.column(GRID), 0.2, 0).build();
        Function<Double, List<String>> membersBeside = radius -> ABEL
                .analyzeAll(
                        maps,
                        List.of(
                                Boundary.of(GRID, Shape.circle(48, 48, 15)).named("large"),
                                Boundary.of(GRID, Shape.circle(48, 48, radius)).named("small")))
                .ensemble()
                .orElseThrow()
                .members()
                .stream()
                .map(member -> member.boundary().name())
                .toList();

        assertThat(membersBeside.apply(1.1)).containsExactly("large");
        assertThat(membersBeside.apply(7.0)).containsExactly("small");
    }

    /** A doubt of this kind, whether or not it was large enough for a caveat. */
    private static Caveat caveatOf(VirialResult result, Caveat.Kind kind) {
        return Stream.concat(result.caveats().stream(), result.slightDoubts().stream())
                .filter(caveat -> caveat.kind() == kind)
                .findFirst()
                .orElseThrow(() -> new AssertionError(result.caveats()));
    }

    /** Each defect is made, and must move α in the stated direction by no more than its cost. */
    @Test
    void theCostsBoundWhatTheDefectsDo() {
        Map2D column = CORE.column(GRID);
        Boundary boundary = CORE.boundary(GRID);
        Function<Map2D, VirialResult> of =
                map -> ABEL.analyze(observed(map, 0, 0).build(), boundary);
        double clean = of.apply(column).alpha2D();
        BiConsumer<VirialResult, Caveat.Kind> isTooHigh = (result, kind) -> assertThat(result.alpha2D() / clean)
                .as(kind.name())
                .isBetween(0.98, 1 / caveatOf(result, kind).lowFactor());

        isTooHigh.accept(
                of.apply(Models.column(
                        GRID,
                        (x, y) -> Math.hypot(x - 47.5, y - 47.5) > 1.4 * boundary.radius(GRID) / 0.01
                                ? Double.NaN
                                : column.get(x, y))),
                Caveat.Kind.UNCERTAIN_ENVELOPE);
        isTooHigh.accept(
                of.apply(Models.column(
                        GRID, (x, y) -> Math.hypot(x - 47.5, y - 47.5) < 2.4 ? Double.NaN : column.get(x, y))),
                Caveat.Kind.HOLES);
        isTooHigh.accept(
                ABEL.analyze(
                        observed(column, 0, 0).build(),
                        Boundary.where(GRID, (x, y) -> boundary.contains(x, y) && Math.hypot(x - 47.5, y - 47.5) > 2)),
                Caveat.Kind.HOLES);

        ModelCloud small = ModelCloud.gaussian(1, Length.parsecs(0.02), 0.6).withEnvelope(4);
        VirialResult coarse = ABEL.analyze(observed(small.column(GRID), 0, 0).build(), small.boundary(GRID));
        assertThat(coarse.alpha2D() / (-3 * THERMAL / small.gravitationalEnergy()))
                .isBetween(1.0, 1 / caveatOf(coarse, Caveat.Kind.UNRESOLVED).lowFactor());
    }

    /** A faint cloud of ¹²CO is nearly thin, and no cloud is broadened as by a depth without end. */
    @Test
    void theCostOfAThickLineFollowsItsDepth() {
        ToDoubleFunction<DoubleUnaryOperator> variance = shape -> IntStream.range(0, 8000)
                        .mapToDouble(i -> (i + 0.5) / 1000)
                        .map(v -> v * v * shape.applyAsDouble(Math.exp(-v * v / 2)))
                        .sum()
                / IntStream.range(0, 8000)
                        .mapToDouble(i -> shape.applyAsDouble(Math.exp(-Math.pow((i + 0.5) / 1000, 2) / 2)))
                        .sum();
        Map2D ball = ballWith((x, y) -> 0);
        BiFunction<Tracer, Double, Double> cost = (tracer, scale) -> 1
                / caveatOf(
                                ABEL.analyze(
                                        observed(Models.column(GRID, (x, y) -> scale * ball.get(x, y)), 0, 0)
                                                .dispersion(Map2D.constant(GRID, Unit.KM_PER_S, 1.8), tracer)
                                                .build(),
                                        BALL.boundary(GRID)),
                                Caveat.Kind.OPTICALLY_THICK)
                        .lowFactor();
        assertThat(cost.apply(Tracer.parse("HCO+"), 1.0))
                .isCloseTo(variance.applyAsDouble(level -> -Math.expm1(-10 * level)), withinPercentage(2));
        assertThat(cost.apply(Tracer.CO, 0.002)).isLessThan(1.1);
        assertThat(cost.apply(Tracer.CO, 3.0))
                .isBetween(2.0, variance.applyAsDouble(level -> -Math.expm1(-300 * level)));
    }

    @Test
    void intervalsAreEqualByValueAndRefuseImpossibleErrors() {
        assertThat(measure(1).trueRatio())
                .isEqualTo(measure(1).trueRatio())
                .hasSameHashCodeAs(measure(1).trueRatio())
                .isNotEqualTo(measure(2).trueRatio())
                .isNotEqualTo(measure(1).trueRatio().withErrors(0.9, 1.1));
        Models.assertRefused(() -> measure(1).trueRatio().withErrors(-1, 2), "lower end");
        Models.assertRefused(() -> measure(1).trueRatio().withErrors(0.5, Double.NaN), "upper end");
    }

    private static final ModelCloud BALL = ModelCloud.gaussian(3, Length.parsecs(0.1), 0.5);

    /** The non-thermal dispersion that gives the ball a true ratio. */
    private static double dispersionFor(double ratio) {
        return Math.sqrt(-ratio * BALL.gravitationalEnergy() / (3 * BALL.mass()) - THERMAL);
    }

    private static Map2D ballWith(Map2D.PixelFunction inPeaks) {
        Map2D column = BALL.column(GRID);
        return Models.column(GRID, (x, y) -> column.get(x, y) + column.get(48, 48) * inPeaks.at(x, y));
    }

    /** A dip in a high background, corrupt pixels on one, and a corrupt pixel beside the boundary each add false mass. */
    @Test
    void aTroubledBackgroundBindsNoCloud() {
        for (Map2D column : List.of(
                ballWith((x, y) -> x > 22 && x < 42 && y > 22 && y < 34 ? 0.1 : 3),
                ballWith((x, y) -> x / 2 == 24 && y / 2 == 24 ? 18 : 3),
                ballWith((x, y) -> x == 59 && y == 47 ? -500 : 1))) {
            assertThat(METHODS).allSatisfy(method -> {
                VirialResult result =
                        method.analyze(observed(column, dispersionFor(3), 0).build(), BALL.boundary(GRID));
                assertThat(result.trueRatio().verdict()).as(result.toString()).isNotEqualTo(TrueRatio.Verdict.BOUND);
            });
        }
    }

    /** The background has a line of its own, narrower or wider than the cloud's. */
    @ParameterizedTest
    @CsvSource({"4,0.15,2", "1.45,1,0.5"})
    void aBackgroundsLineMovesNoMethodsInterval(double ratio, double ofBackground, double inPeaks) {
        Map2D own = ballWith((x, y) -> 0);
        double width = Math.sqrt(Math.pow(dispersionFor(ratio), 2) + Tracer.CO_13.thermalVariance(10));
        double[] axis = Spectrum.axis(120, -6, 0.1);
        Spectra cube = Spectrum.cube(
                GRID,
                axis,
                (x, y) -> Arrays.stream(axis)
                        .map(at -> own.get(x, y) / own.get(48, 48) * Math.exp(-0.5 * Math.pow(at / width, 2)) / width
                                + inPeaks * Math.exp(-0.5 * Math.pow(at / ofBackground, 2)) / ofBackground)
                        .toArray());
        ObservedMaps maps = Observation.builder()
                .columnDensity(ballWith((x, y) -> inPeaks))
                .cube(cube, Tracer.CO_13)
                .temperature(10, Unit.KELVIN)
                .build();
        assertThat(METHODS)
                .allSatisfy(method -> assertThat(
                                method.analyze(maps, BALL.boundary(GRID)).trueRatio())
                        .satisfies(found -> assertThat(ratio).isBetween(found.low(), found.high())));
    }

    @Test
    void noiseThatBiasesTheRatioWidensItsInterval() {
        Map2D column = ballWith((x, y) -> 9);
        Uncertainty errors = ErrorBudget.withDefaults()
                .withDraws(20)
                .estimate(
                        ABEL.withDecomposer(Decomposer.nonlocal()),
                        observed(column, dispersionFor(1.45), 0)
                                .error(
                                        MapKind.COLUMN,
                                        Map2D.constant(GRID, Unit.MSUN_PER_PC2, 0.2 * column.get(48, 48)))
                                .beam(Beam.of(Length.parsecs(0.03)))
                                .build(),
                        BALL.boundary(GRID));
        assertThat(errors.caveats()).extracting(Caveat::kind).contains(Caveat.Kind.DOUBTFUL_ERRORS);
        assertThat(errors.trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.CANNOT_TELL);
    }
}
