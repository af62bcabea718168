package org.virial.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.SheetGravity;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.unit.Length;
import org.virial.volume.ModelCloud;

/** The subtracting methods on clouds whose true column is known. */
class EnvelopeRecoveryTest {
    private static final SheetGravity GRAVITY = SheetGravity.withDefaults();
    private static final Decomposer ABEL = AbelDecomposer.withDefaults();
    private static final Decomposer NONLOCAL = NonlocalDecomposer.withDefaults();
    private static final List<ModelCloud> PROFILES = Stream.of(
                    ModelCloud.plummer(10, Models.RADIUS, 0.6),
                    ModelCloud.gaussian(10, Models.RADIUS, 0.6),
                    ModelCloud.powerLaw(10, Models.RADIUS, 2, 0.25),
                    ModelCloud.criticalBonnorEbert(10, Models.RADIUS))
            .map(cloud -> cloud.withEnvelope(30))
            .toList();
    private static final ModelCloud PROLATE = ModelCloud.powerLaw(10, Models.RADIUS, 2.5, 0.35)
            .withEnvelope(30)
            .stretched(1.4, 0.85, 0.85)
            .turned(0, 0, 30);

    static Stream<ModelCloud> spheresAndEllipsoids() {
        return PROFILES.stream()
                .flatMap(
                        cloud -> Stream.of(cloud, cloud.stretched(1.8, 1.2, 0.8).turned(30, 25, 35)));
    }

    static Stream<ModelCloud> elongated() {
        return PROFILES.stream().map(cloud -> cloud.stretched(6, 0.75, 0.75).turned(0, 0, 10));
    }

    private static Decomposition split(Decomposer method, Map2D column, Boundary boundary) {
        return method.decompose(
                column.crop(method.surroundings(boundary)
                        .intersect(column.grid().box())
                        .orElseThrow()),
                boundary);
    }

    private static double energyRatio(Decomposition parts, ModelCloud cloud) {
        return GRAVITY.energy(parts.cloud()) / cloud.sheetEnergy();
    }

    @ParameterizedTest
    @MethodSource("spheresAndEllipsoids")
    void bothMethodsRecoverTheCloudOnAnyPlaneBackground(ModelCloud cloud) {
        Grid grid = Models.square(301);
        Map2D clean = cloud.column(grid);
        Boundary boundary = cloud.boundary(grid);
        for (double[] plane : new double[][] {{0, 0, 0}, {80, 0, 0}, {80, 0.3, -0.2}}) {
            Map2D column = Models.column(grid, (x, y) -> clean.get(x, y) + plane[0] + plane[1] * x + plane[2] * y);
            Map<String, Decomposition> parts = new HashMap<>();
            Decomposer.builtIn().forEach(method -> parts.put(method.name(), split(method, column, boundary)));
            double mass = Models.mass(parts.get("abel").cloud());
            System.out.printf(
                    "clean: abel M %.3f W %.3f, nonlocal W %.3f%n",
                    mass / 10, energyRatio(parts.get("abel"), cloud), energyRatio(parts.get("nonlocal"), cloud));
            // The manual's ranges, to the digits that it prints.
            assertThat(mass / 10).isBetween(0.9885, 1.0005);
            assertThat(energyRatio(parts.get("abel"), cloud)).isBetween(0.9805, 0.9995);
            assertThat(energyRatio(parts.get("nonlocal"), cloud)).isBetween(0.9995, 1.0185);
            assertThat(mass)
                    .isStrictlyBetween(
                            Models.mass(parts.get("edge").cloud()),
                            Models.mass(parts.get("clip").cloud()));
            assertIsTheTrueColumn(parts.get("abel"), cloud.cloudColumn(grid));
            assertIsTheTrueColumn(parts.get("nonlocal"), cloud.cloudColumn(grid));
            assertThat(parts.get("abel").caveats()).isEmpty();
        }
    }

    /** The right total is not enough: the mass must lie where the model has it. */
    private static void assertIsTheTrueColumn(Decomposition parts, Map2D truth) {
        Map2D misplaced = Models.column(
                parts.cloud().grid(), (x, y) -> Math.abs(parts.cloud().get(x, y) - truth.get(x, y)));
        assertThat(Models.mass(misplaced) / Models.mass(truth)).isLessThan(0.03);
    }

    @ParameterizedTest
    @MethodSource("elongated")
    void theNonlocalEnvelopeHoldsAtEightToOne(ModelCloud cloud) {
        Grid grid = Grid.of(1001, 301, Models.PIXEL);
        double ratio = energyRatio(split(NONLOCAL, cloud.column(grid), cloud.boundary(grid)), cloud);
        System.out.printf("8:1: nonlocal W %.3f%n", ratio);
        assertThat(ratio).isBetween(1.0075, 1.0225);
    }

    @ParameterizedTest
    @CsvSource({"0.005, 0.01", "0.012, 0.004"})
    void oblongPixelsWork(double width, double height) {
        Grid grid = Grid.of((int) (2.6 / width), (int) (2.2 / height), Length.parsecs(width), Length.parsecs(height));
        Map2D column = PROLATE.column(grid);
        assertThat(energyRatio(split(ABEL, column, PROLATE.boundary(grid)), PROLATE))
                .isCloseTo(1, within(0.03));
        assertThat(energyRatio(split(NONLOCAL, column, PROLATE.boundary(grid)), PROLATE))
                .isCloseTo(1, within(0.03));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1.3})
    void noiseLeavesTheMeanOfEitherMethodAlone(double correlation) {
        Grid grid = Models.square(201);
        Map2D model = PROLATE.column(grid);
        Map2D clean = Models.column(grid, (x, y) -> model.get(x, y) + 50);
        Boundary boundary = PROLATE.boundary(grid);
        double peak = model.get(100, 100);
        double nonlocal = 0;
        double abel = 0;
        int copies = 40;
        for (int seed = 0; seed < copies; seed++) {
            nonlocal +=
                    energyRatio(split(NONLOCAL, Models.noisy(clean, peak / 15, correlation, seed), boundary), PROLATE)
                            / copies;
            Decomposition rough = split(ABEL, Models.noisy(clean, peak / 30, correlation, seed), boundary);
            abel += energyRatio(rough, PROLATE) / copies;
            assertThat(rough.caveats()).isEmpty();
        }
        System.out.printf("noise %.1f: nonlocal at 15 %.3f, abel at 30 %.3f%n", correlation, nonlocal, abel);
        assertThat(nonlocal).isCloseTo(1, within(0.035));
        assertThat(abel).isCloseTo(1, within(0.005));
    }

    @Test
    void blanksOutsideAndANearbyEdgeWork() {
        Grid grid = Models.square(241);
        Map2D clean = PROLATE.column(grid);
        Boundary boundary = PROLATE.boundary(grid);
        Map2D holed = Models.column(
                grid, (x, y) -> Math.hypot(x - 120, y - 148) < 5 || x < 12 ? Double.NaN : clean.get(x, y));
        for (Decomposer method : List.of(ABEL, NONLOCAL)) {
            assertThat(energyRatio(split(method, holed, boundary), PROLATE)).isCloseTo(1, within(0.03));
            Decomposition cramped = split(method, clean.crop(PixelBox.spanning(0, 0, 155, 240)), boundary);
            System.out.printf("near the edge: %s W %.3f%n", method.name(), energyRatio(cramped, PROLATE));
            assertThat(energyRatio(cramped, PROLATE)).isCloseTo(1, within(0.035));
            assertThat(cramped.caveats()).extracting(Caveat::kind).containsExactly(Caveat.Kind.UNCERTAIN_ENVELOPE);
        }
    }

    @Test
    void eachPartOfABoundaryIsSeparated() {
        ModelCloud cloud = PROFILES.get(1);
        Grid grid = Grid.of(361, 161, Models.PIXEL);
        Map2D one = cloud.column(grid).extendTo(grid.box().grow(90, 0), 0);
        Boundary single = cloud.boundary(grid);
        Map2D pair = Models.column(grid, (x, y) -> one.get(x - 90, y) + one.get(x + 90, y));
        Boundary both = Boundary.where(grid, (x, y) -> single.contains(x - 90, y) || single.contains(x + 90, y));
        assertThat(Models.mass(split(ABEL, pair, both).cloud())).isCloseTo(20, withinPercentage(3));
        assertThat(Models.mass(split(NONLOCAL, pair, both).cloud())).isCloseTo(20, withinPercentage(3));
    }

    @Test
    void abelsProfilesAreThoseOfTheSphere() {
        ModelCloud cloud = PROFILES.get(0);
        Grid grid = Models.square(200);
        Map2D model = cloud.column(grid);
        AbelProfile profile = split(ABEL, Models.column(grid, (x, y) -> model.get(x, y) + 40), cloud.boundary(grid))
                .abelProfile()
                .orElseThrow();
        assertThat(profile.cloudRadius()).isCloseTo(0.2, withinPercentage(1.5));
        double core = 0.12;
        double central = cloud.density(0, 0, 0);
        for (double radius : new double[] {0, 0.02, 0.05, 0.1, 0.15, 0.3}) {
            ToDoubleFunction<double[]> at = values -> Order.interpolate(profile.radius(), values, radius);
            double spread = core * core + radius * radius;
            double depth = Math.sqrt(Math.max(0, 0.04 - radius * radius));
            double inside = 2
                    * central
                    * Math.pow(core, 5)
                    * depth
                    * (3 * spread + 2 * depth * depth)
                    / (3 * spread * spread * Math.pow(spread + depth * depth, 1.5));
            assertThat(at.applyAsDouble(profile.density()))
                    .isCloseTo(cloud.density(radius, 0, 0), within(0.04 * central));
            assertThat(at.applyAsDouble(profile.column()))
                    .isCloseTo(4 * central * Math.pow(core, 5) / (3 * spread * spread), within(0.015 * central * core));
            assertThat(at.applyAsDouble(profile.cloudColumn())).isCloseTo(inside, within(0.015 * central * core));
        }
    }
}
