package org.virial.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.envelope.Background;
import org.virial.envelope.BoundaryLevel;
import org.virial.envelope.Cutout;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class DecomposerTest {
    private final Grid grid = Models.square(61);
    private final Boundary disc = Boundary.of(grid, Shape.circle(30, 30, 7));
    private final Map2D hill =
            Models.column(grid, (x, y) -> 5000 / (30 + Math.pow(x - 30.2, 2) + 0.7 * Math.pow(y - 29.9, 2)));

    static List<Decomposer> methods() {
        return Decomposer.builtIn();
    }

    @Test
    void clipKeepsWhatIsPositive() {
        Decomposition parts = Decomposer.clip().decompose(Models.column(grid, (x, y) -> x - 30), disc);
        assertThat(parts.cloud().crop(new PixelBox(28, 30, 5, 1)).toArray()).containsExactly(0, 0, 0, 1, 2);
        assertThat(parts.cloud().get(38, 30)).isZero();
    }

    @Test
    void edgeSubtractsThePlaneThroughTheBoundary() {
        Map2D spike = Models.column(grid, (x, y) -> 100 + 2 * x - y + (x == 31 && y == 28 ? 9 : 0));
        Map2D cloud = Decomposer.edge().decompose(spike, disc).cloud();
        assertThat(cloud.get(31, 28)).isCloseTo(9, within(1e-10));
        assertThat(Models.mass(cloud)).isCloseTo(9e-4, within(1e-12));
    }

    @Test
    void theEdgeLiesBetweenAPixelAndItsNeighbour() {
        Map2D step = Models.column(grid, (x, y) -> disc.contains(x, y) ? 10 : 4);
        assertThat(disc.valuesOf(Decomposer.edge().decompose(step, disc).cloud()))
                .containsOnly(new double[] {3}, within(1e-10));
    }

    @Test
    void theOutlineWeighsFacesByTheirLength() {
        Grid oblong = Grid.of(3, 2, Length.parsecs(2), Length.parsecs(3));
        Cutout field = new Cutout(
                Map2D.of(oblong, Unit.MSUN_PER_PC2, new double[] {2, 10, 4, 0, 6, 0}),
                Boundary.of(oblong, Shape.circle(1, 0, 0.5)));
        assertThat(BoundaryLevel.of(field, field.data.toArray()))
                .isEqualTo(new BoundaryLevel((3 * 6 + 3 * 7 + 2 * 8 + 2 * 10) / 10.0, 10, 0.2));
    }

    @Test
    void theSurroundingsAreAMultipleOfTheExtent() {
        Boundary bar = Boundary.where(grid, new PixelBox(20, 30, 12, 1), (x, y) -> true);
        assertThat(AbelDecomposer.withDefaults().surroundings(bar)).isEqualTo(new PixelBox(2, 24, 48, 13));
        assertThat(NonlocalDecomposer.withDefaults().surroundings(disc))
                .isEqualTo(disc.box().grow(30, 30));
        assertThat(Decomposer.edge().surroundings(disc)).isEqualTo(disc.box().grow(1, 1));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aFewBlanksAreInterpolatedAndManyRefused(Decomposer method) {
        Map2D holed = Models.column(grid, (x, y) -> x == 33 && y == 31 ? Double.NaN : hill.get(x, y));
        Decomposition parts = Decomposition.by(method, holed, disc);
        assertThat(parts.column().get(33, 31)).isCloseTo(hill.get(33, 31), withinPercentage(0.1));
        assertThat(parts.caveats()).singleElement().asString().contains("HOLES", "1 of the boundary's 149");
        assertThat(method.decompose(holed, disc).caveats()).isEqualTo(parts.caveats());
        Models.assertRefused(
                () -> method.decompose(Models.column(grid, (x, y) -> y == 30 ? Double.NaN : 1), disc), "15 of", "10%");
    }

    /** No direction, position or unit of the map is special. */
    @ParameterizedTest
    @MethodSource("methods")
    void flipsShiftsAndScalesChangeNothing(Decomposer method) {
        Map2D lumpy = Models.noisy(Models.column(grid, (x, y) -> hill.get(x, y) + 0.2 * x + 0.1 * y + 30), 1.2, 1, 1);
        double mass = Models.mass(method.decompose(lumpy, disc).cloud());
        Grid moved = Grid.of(61, 61, Length.parsecs(10)).withBox(new PixelBox(500, -40, 61, 61));
        Map2D elsewhere = Models.column(moved, (x, y) -> 1e3 * lumpy.get(x - 500, y + 40));
        assertThat(Models.mass(method.decompose(elsewhere, Boundary.of(moved, Shape.circle(530, -10, 7)))
                                .cloud())
                        / 1e9)
                .isCloseTo(mass, withinPercentage(1e-6));
        for (Map2D.PixelFunction flipped : List.<Map2D.PixelFunction>of(
                (x, y) -> lumpy.get(60 - x, y), (x, y) -> lumpy.get(x, 60 - y), (x, y) -> lumpy.get(y, x))) {
            assertThat(Models.mass(
                            method.decompose(Models.column(grid, flipped), disc).cloud()))
                    .isCloseTo(mass, withinPercentage(0.02));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"edge", "ABEL", "nonlocal"})
    void aPlaneHoldsNoCloud(String method) {
        assertThat(Decomposer.named(method)
                        .decompose(Models.column(grid, (x, y) -> 70 + 0.3 * x), disc)
                        .cloud()
                        .toArray())
                .containsOnly(0);
    }

    @Test
    void theBackgroundFitsItsOrderAndIgnoresABrightNeighbour() {
        Map2D.PixelFunction bowl = (x, y) -> 0.3 * (x - 30)
                - 0.2 * (y - 30)
                + 0.01 * (x - 30) * (x - 30)
                - 0.02 * (x - 30) * (y - 30)
                + 0.03 * (y - 30) * (y - 30);
        Background curved = new Background(new Cutout(Models.column(grid, (x, y) -> 50 + bowl.at(x, y)), disc), 2);
        assertThat(curved.at(41, 12)).isCloseTo(bowl.at(41, 12), within(1e-9));
        Cutout crowded = new Cutout(
                Models.column(grid, (x, y) -> 50 + 0.3 * x + (Math.hypot(x - 55, y - 30) < 7 ? 200 : 0)), disc);
        assertThat(new Background(crowded, 1).at(60, 30)).isCloseTo(9, within(0.3));
        assertThat(new Background(crowded, 0).at(60, 30)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal"})
    void aTiltGoesAlongEachAxisThatHasRoomAndTheCaveatNamesTheOther(String name) {
        Decomposer method = Decomposer.named(name);
        PixelBox cramped = PixelBox.spanning(21, 0, 60, 60);
        Decomposition level = method.decompose(hill.crop(cramped), disc);
        Decomposition tilted = method.decompose(
                Models.column(grid, (x, y) -> hill.get(x, y) + 2 * y).crop(cramped), disc);
        assertThat(Models.mass(tilted.cloud())).isCloseTo(Models.mass(level.cloud()), withinPercentage(1e-4));
        assertThat(tilted.caveats())
                .singleElement()
                .asString()
                .contains("No tilt of the background could be removed along x,");
        assertThat(method.decompose(hill.crop(PixelBox.spanning(21, 21, 60, 60)), disc)
                        .caveats())
                .singleElement()
                .asString()
                .contains("No tilt of the background could be removed,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal"})
    void aTiltIsFittedInsideARoundFootprint(String name) {
        DoubleUnaryOperator mass = slope -> Models.mass(Decomposer.named(name)
                .decompose(
                        Models.column(
                                grid,
                                (x, y) -> Math.abs(x - 30) + Math.abs(y - 30) > 22
                                        ? Double.NaN
                                        : hill.get(x, y) + slope * x),
                        disc)
                .cloud());
        assertThat(mass.applyAsDouble(3)).isCloseTo(mass.applyAsDouble(0), withinPercentage(1e-4));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aHoleIsAnEdgeOnlyIfItIsLow(Decomposer method) {
        Boundary holed = Boundary.of(grid, Shape.circle(30, 30, 7).minus(Shape.circle(31, 30, 1)));
        Decomposition whole = method.decompose(hill, disc);
        Decomposition parts = method.decompose(hill, holed);
        assertThat(holed.valuesOf(parts.cloud())).isEqualTo(holed.valuesOf(whole.cloud()));
        assertThat(parts.cloud().get(31, 30)).isZero();
        assertThat(parts.caveats()).singleElement().asString().contains("HOLES", "5 pixels");
        Map2D ring = Models.column(grid, (x, y) -> disc.contains(x, y) && !holed.contains(x, y) ? 10 : hill.get(x, y));
        assertThat(method.decompose(ring, holed).caveats())
                .extracting(Caveat::kind)
                .doesNotContain(Caveat.Kind.HOLES);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aBlankSlitThatReachesTheRimIsAHole(Decomposer method) {
        for (double blank : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
            Boundary.PixelTest bad = (x, y) -> x == 32 && y >= 31;
            Boundary slit = Boundary.where(grid, (x, y) -> disc.contains(x, y) && !bad.holds(x, y));
            Decomposition parts =
                    method.decompose(Models.column(grid, (x, y) -> bad.holds(x, y) ? blank : hill.get(x, y)), slit);
            double clean = Arrays.stream(
                            slit.valuesOf(method.decompose(hill, disc).cloud()))
                    .sum();
            assertThat(Arrays.stream(slit.valuesOf(parts.cloud())).sum()).isCloseTo(clean, withinPercentage(2));
            assertThat(parts.caveats()).extracting(Caveat::kind).contains(Caveat.Kind.HOLES);
        }
    }

    /** The level under a plane is the plane itself. The cloud is wide, since a narrow one is solved exactly at once. */
    @ParameterizedTest
    @ValueSource(doubles = {-1e-8, 0, 1e-8})
    void aHoleThatNearlyTouchesTheLevelIsJudgedOnTheFullSolution(double height) {
        Grid wide = Models.square(121);
        Boundary holed = Boundary.of(wide, Shape.circle(60, 60, 50).minus(Shape.circle(70, 65, 1)));
        Map2D plane = Models.column(wide, (x, y) -> 100 + 2 * x + y + (Math.hypot(x - 70, y - 65) <= 1 ? height : 0));
        assertThat(new Cutout(plane, holed).boundary.pixels() - holed.pixels()).isEqualTo(height < 0 ? 0 : 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal"})
    void aPlaneAddedToTheMapGoesIntoTheBackground(String name) {
        Decomposer method = Decomposer.named(name);
        Decomposition plain = method.decompose(hill, disc);
        Decomposition tilted =
                method.decompose(Models.column(grid, (x, y) -> hill.get(x, y) + 40 + 0.5 * x - 0.2 * y), disc);
        assertThat(tilted.cloud().toArray()).containsExactly(plain.cloud().toArray(), within(1e-6));
        assertThat(tilted.background().get(50, 10) - plain.background().get(50, 10))
                .isCloseTo(63, within(1e-6));
    }

    @Test
    void abelsSettingsTakeEffect() {
        Map2D tilted = Models.column(grid, (x, y) -> hill.get(x, y) + x);
        Map2D level = AbelDecomposer.withDefaults()
                .withBackgroundOrder(0)
                .decompose(tilted, disc)
                .background();
        assertThat(level.get(0, 0)).isEqualTo(level.get(60, 0));
        ToDoubleFunction<AbelDecomposer> nodes = method ->
                method.decompose(hill, disc).abelProfile().orElseThrow().radius().length;
        assertThat(nodes.applyAsDouble(AbelDecomposer.withDefaults().withSmoothing(0.001)))
                .isGreaterThan(5 * nodes.applyAsDouble(AbelDecomposer.withDefaults()));
        Models.assertRefused(() -> AbelDecomposer.withDefaults().withBackgroundOrder(3), "order", "0 to 2");
    }

    @Test
    void eachNonlocalPixelIsTheWeightedMeanOfAllOthers() {
        Map2D round = Models.column(grid, (x, y) -> 7 + Math.max(0, 25 - Math.hypot(x - 30, y - 30)));
        Decomposition parts = NonlocalDecomposer.withDefaults().decompose(round, disc);
        Map2D envelope = parts.envelope();
        assertThat(parts.background().get(3, 5)).isCloseTo(7, within(1e-9));
        double weighted = Models.mass(Models.column(grid, (x, y) -> {
            double r = Math.hypot(x - 33, y - 28);
            return r == 0 ? 0 : envelope.get(x, y) * (1 / (r * r * r) + (r == 1 ? 0.975066 : 0));
        }));
        assertThat(envelope.get(33, 28)).isCloseTo(weighted / grid.pixelArea() / 12.933887, withinPercentage(1e-4));
    }

    @Test
    void anEnclosedBlankIsSolvedForLikeThePartOfABoundary() {
        Grid moved = grid.withBox(new PixelBox(100, 200, 61, 61));
        Map2D whole = Models.column(moved, (x, y) -> hill.get(x - 100, y - 200));
        Boundary cloud = Boundary.of(moved, Shape.circle(130, 230, 7));
        Boundary hole = Boundary.of(moved, Shape.circle(141, 234, 2));
        Decomposer method = NonlocalDecomposer.withDefaults();
        Map2D blanked = method.decompose(
                        Models.column(moved, (x, y) -> hole.contains(x, y) ? Double.NaN : whole.get(x, y)), cloud)
                .cloud();
        assertThat(blanked.get(136, 232))
                .isCloseTo(method.decompose(whole, cloud.union(hole)).cloud().get(136, 232), withinPercentage(0.3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal"})
    void tooLittleMapIsACaveatThatSaysHowLittle(String method) {
        // Of a box of 39 x 39 pixels, 39 x 30 are on the map, and 149 are the cloud.
        assertThat(Decomposer.named(method)
                        .decompose(hill.crop(PixelBox.spanning(0, 0, 60, 40)), disc)
                        .caveats())
                .singleElement()
                .asString()
                .contains("UNCERTAIN_ENVELOPE", "74.4%");
    }

    @Test
    void blanksAroundTheMapCountAsItsEnd() {
        PixelBox data = PixelBox.spanning(8, 8, 52, 52);
        Map2D round = Models.column(grid, (x, y) -> 5000 / (30 + Math.pow(Math.hypot(x - 30, y - 30), 2)))
                .crop(data);
        Decomposer method = NonlocalDecomposer.withDefaults();
        assertThat(Models.mass(method.decompose(round.extendTo(grid.box(), Double.NaN), disc)
                        .cloud()))
                .isCloseTo(Models.mass(method.decompose(round, disc).cloud()), withinPercentage(1e-6));
    }

    @Test
    void whatAMethodCannotDoIsRefusedByName() {
        Decomposer nonlocal = NonlocalDecomposer.withDefaults();
        Models.assertRefused(
                () -> nonlocal.decompose(hill, Boundary.of(grid, Shape.circle(0, 30, 7))), "nonlocal", "edge");
        for (double height : new double[] {0.05, 0.002}) {
            Map2D oblong =
                    Map2D.of(Grid.of(61, 61, Models.PIXEL, Length.parsecs(height)), Unit.MSUN_PER_PC2, hill.toArray());
            Models.assertRefused(() -> nonlocal.decompose(oblong, disc), "nonlocal", "4 times");
        }
        Models.assertRefused(() -> AbelDecomposer.withDefaults().decompose(hill, Models.all(grid)), "abel", "clip");
        Models.assertRefused(() -> Decomposer.named("bijection"), "bijection", "clip");
        Models.assertRefused(() -> Decomposition.of(hill, disc, (x, y) -> Double.NaN), "decomposer", "NaN");
        Models.assertRefused(
                () -> Decomposition.of(hill.to(Unit.H2_PER_CM2, Gas.withDefaults()), disc, (x, y) -> 1),
                "Msun/pc2",
                Remedy.CONVERT_COLUMN);
        Models.assertRefused(
                () -> Decomposition.by(
                        (column, boundary) -> Decomposition.of(column, Models.all(grid), column::get), hill, disc),
                "decomposer");
    }
}
