package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.support.Parallel;
import org.virial.support.Text;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

/** A fault in a map leaves α as it was, or gives a caveat. */
class UntidyMapsTest {
    private static final Grid GRID = Models.square(71);
    private static final Boundary DISC = Boundary.of(GRID, Shape.circle(35, 35, 8));
    private static final Map2D HILL = Models.column(
            GRID, (x, y) -> 30 + 0.4 * x + 0.2 * y + 9000 / (30 + Math.pow(x - 35.2, 2) + Math.pow(y - 34.9, 2)));

    private static VirialAnalysis analysis(int method) {
        return Models.analysis(Decomposer.builtIn().get(method));
    }

    /** The quiet core, with one map changed where a test holds. */
    private static ObservedMaps spoiled(MapKind which, Boundary.PixelTest where, double value) {
        return spoiling(which, where, value).build();
    }

    private static ObservedMaps.Builder spoiling(MapKind which, Boundary.PixelTest where, double value) {
        Map2D clean = Models.quiet(HILL).build().map(which);
        Map2D map = Map2D.generate(GRID, which.unit(), (x, y) -> where.holds(x, y) ? value : clean.get(x, y));
        ObservedMaps.Builder maps = Models.quiet(HILL);
        return switch (which) {
            case COLUMN -> maps.columnDensity(map);
            case VELOCITY -> maps.velocity(map);
            case DISPERSION -> maps.dispersion(map, Tracer.NH3);
            default -> maps.gasProperty(which, map);
        };
    }

    private static double clean(VirialAnalysis analysis) {
        return analysis.analyze(Models.quiet(HILL).build(), DISC).alpha2D();
    }

    @Property(seed = "1", tries = 60)
    void aFillValueIsABlank(
            @ForAll("measured") MapKind which,
            @ForAll @IntRange(max = 3) int method,
            @ForAll @IntRange(min = 30, max = 40) int at,
            @ForAll @IntRange(max = 6) int kind) {
        double fill = new double[] {-999, -9999, 1e30, -1e30, -999.9f, 9.96921e36, 99999}[kind];
        ObservedMaps maps = spoiled(which, (x, y) -> x == at && y == 36, fill);
        VirialResult result = analysis(method).analyze(maps, DISC);
        assertThat(result.alpha2D())
                .isEqualTo(analysis(method)
                        .analyze(spoiled(which, (x, y) -> x == at && y == 36, Double.NaN), DISC)
                        .alpha2D());
        assertThat(maps.repairs()).singleElement().asString().contains(which.label(), "1 pixel of");
    }

    @Test
    void aCustomaryValueAmongItsLikeIsData() {
        Map2D velocity = Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> -99 + 0.0078125 * (x - 35));
        assertThat(Models.quiet(HILL)
                        .velocity(velocity)
                        .build()
                        .map(MapKind.VELOCITY)
                        .get(35, 35))
                .isEqualTo(-99);
    }

    @Property(seed = "1", tries = 300)
    void aBadPatchThatMovesAlphaGivesACaveat(
            @ForAll("measured") MapKind which,
            @ForAll @IntRange(max = 3) int method,
            @ForAll @IntRange(min = 28, max = 50) int at,
            @ForAll @IntRange(max = 2) int reach,
            @ForAll @IntRange(min = 12, max = 900) int factor) {
        double value = factor * Models.quiet(HILL).build().map(which).get(35, 35) + 0.123;
        ObservedMaps maps = spoiled(which, (x, y) -> Math.abs(x - at) <= reach && Math.abs(y - 36) <= reach, value);
        // A spike in the surroundings can leave no cloud at all, which is a refusal.
        for (VirialResult result :
                analysis(method).analyzeAll(maps, List.of(DISC)).results()) {
            assertThat(result.has(Caveat.Kind.OUTLYING_PIXELS)
                            || Math.abs(Math.log(result.alpha2D() / clean(analysis(method)))) < Math.log(1.12))
                    .isTrue();
        }
    }

    @Test
    void withNoRepairsTheCaveatGivesTheCountThePlaceAndAlphaWithoutThem() {
        VirialResult result = analysis(2)
                .analyze(
                        spoiling(MapKind.DISPERSION, (x, y) -> x == 33 && (y == 36 || y == 30), 50)
                                .noRepairs()
                                .build(),
                        DISC);
        assertThat(result.caveats())
                .filteredOn(caveat -> caveat.kind() == Caveat.Kind.OUTLYING_PIXELS)
                .singleElement()
                .asString()
                .contains(
                        "2 pixels", "dispersion", "34,31", "50 km/s", "alpha_2D is " + Text.number(clean(analysis(2))));
        assertThat(analysis(0)
                        .analyze(spoiled(MapKind.VELOCITY, (x, y) -> x > 37, 0), DISC)
                        .has(Caveat.Kind.OUTLYING_PIXELS))
                .isTrue();
        assertThat(analysis(3)
                        .analyze(spoiled(MapKind.COLUMN, (x, y) -> x == 47 && y == 35, 2.1e5), DISC)
                        .has(Caveat.Kind.OUTLYING_PIXELS))
                .isTrue();
    }

    @Test
    void aCompactCoreAndNoiseAreNoOutliers() {
        Map2D compact =
                Models.column(GRID, (x, y) -> 20 + 800 * Math.exp(-(Math.pow(x - 35, 2) + Math.pow(y - 35, 2)) / 4.5));
        assertThat(analysis(0).analyze(Models.quiet(compact).build(), DISC).caveats())
                .isEmpty();
        Map2D noisy = Models.noisy(
                Models.column(GRID, (x, y) -> 100 * Math.exp(-(Math.pow(x - 35, 2) + Math.pow(y - 35, 2)) / 30)),
                10,
                0,
                1);
        assertThat(analysis(3).analyze(Models.quiet(noisy).build(), DISC).caveats())
                .isEmpty();
    }

    @Property(seed = "1", tries = 40)
    void aFrameOfBlanksOrZerosChangesNothing(
            @ForAll @IntRange(max = 3) int method,
            @ForAll @IntRange(max = 29) int left,
            @ForAll @IntRange(min = 42, max = 69) int top,
            @ForAll boolean zeros) {
        PixelBox data = PixelBox.spanning(left, 3, 66, top);
        Map2D cropped = HILL.crop(data);
        Boundary own = Boundary.where(cropped.grid(), DISC::contains);
        Boundary framed = Boundary.where(GRID, own::contains);
        Function<Supplier<VirialResult>, String> outcome = measurement -> {
            try {
                VirialResult result = measurement.get();
                return String.format("%.9g %s", result.alpha2D(), result.caveats());
            } catch (VirialException refusal) {
                return refusal.getMessage();
            }
        };
        assertThat(outcome.apply(() -> analysis(method)
                        .analyze(
                                Models.quiet(cropped.extendTo(GRID.box(), zeros ? 0 : Double.NaN))
                                        .build(),
                                framed)))
                .isEqualTo(outcome.apply(
                        () -> analysis(method).analyze(Models.quiet(cropped).build(), own)));
    }

    @Test
    void zerosThatACloudFadesToOrStandsAloneInAreData() {
        ModelCloud sphere = ModelCloud.plummer(3, Length.parsecs(0.06), 2);
        Boundary wide = Boundary.of(GRID, Shape.circle(35, 35, 15));
        assertThat(analysis(0)
                        .analyze(Models.quiet(sphere.column(GRID)).build(), wide)
                        .caveats())
                .isEmpty();
        Map2D masked = Models.column(GRID, (x, y) -> DISC.contains(x, y) ? HILL.get(x, y) : 0);
        VirialResult alone = analysis(0).analyze(Models.quiet(masked).build(), wide);
        assertThat(alone.mass()).isCloseTo(Models.mass(masked), withinPercentage(1e-9));
        assertThat(alone.has(Caveat.Kind.TOUCHES_MAP_EDGE)).isTrue();
    }

    @Property(seed = "1", tries = 40)
    void aSmallHoleCostsOnlyItsOwnMass(
            @ForAll @IntRange(max = 3) int method,
            @ForAll @IntRange(min = 31, max = 39) int holeX,
            @ForAll @IntRange(min = 31, max = 39) int holeY,
            @ForAll boolean blank) {
        Boundary holed = Boundary.where(GRID, (x, y) -> DISC.contains(x, y) && (x != holeX || y != holeY));
        VirialResult result = analysis(method)
                .analyze(spoiled(MapKind.COLUMN, (x, y) -> blank && x == holeX && y == holeY, Double.NaN), holed);
        assertThat(result.alpha2D()).isCloseTo(clean(analysis(method)), withinPercentage(3));
        assertThat(Models.doubtsOf(result)).containsExactly(Caveat.Kind.HOLES);
    }

    @Test
    void theThreadLimitReachesTheDecomposer() {
        Decomposer counting =
                (column, boundary) -> Decomposition.of(column, boundary, (x, y) -> Parallel.availableThreads());
        for (int threads : new int[] {1, 7}) {
            assertThat(VirialAnalysis.builder()
                            .threads(threads)
                            .decomposer(counting)
                            .build()
                            .decompose(Models.quiet(HILL).build(), DISC)
                            .cloud()
                            .get(35, 35))
                    .isEqualTo(threads);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aSlitFromTheRimIsNoEdge(int method) {
        Boundary slit = Boundary.where(GRID, (x, y) -> DISC.contains(x, y) && (y != 35 || x < 37));
        VirialResult result = analysis(method).analyze(Models.quiet(HILL).build(), slit);
        assertThat(result.alpha2D()).isCloseTo(clean(analysis(method)), withinPercentage(5));
        assertThat(result.has(Caveat.Kind.HOLES)).isTrue();
    }

    @Test
    void aNotchInTheRimIsNoHole() {
        Boundary notched =
                Boundary.where(GRID, (x, y) -> DISC.contains(x, y) && (x != 41 || y < 40) && (y != 34 || x < 42));
        assertThat(analysis(2).analyze(Models.quiet(HILL).build(), notched).has(Caveat.Kind.HOLES))
                .isFalse();
    }

    @Test
    void aBlockOfWildValuesAndZeroVelocitiesAreDoubted() {
        assertThat(analysis(2)
                        .analyze(spoiled(MapKind.COLUMN, (x, y) -> x > 47, 3.3e5), DISC)
                        .has(Caveat.Kind.OUTLYING_PIXELS))
                .isTrue();
        ObservedMaps slow = Models.quiet(HILL)
                .velocity(Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> x > 39 ? 0 : 1.2))
                .build();
        assertThat(analysis(0).analyze(slow, DISC).has(Caveat.Kind.OUTLYING_PIXELS))
                .isTrue();
    }

    @net.jqwik.api.Provide
    net.jqwik.api.Arbitrary<MapKind> measured() {
        return net.jqwik.api.Arbitraries.of(MapKind.COLUMN, MapKind.VELOCITY, MapKind.DISPERSION, MapKind.TEMPERATURE);
    }

    /** Σ falls from 60 times its surroundings by a factor of three from pixel to pixel. */
    @Test
    void aCompactCoreIsNoPatchOfOutliers() {
        Map2D core =
                Models.column(GRID, (x, y) -> HILL.get(x, y) * (1 + 60 * Math.pow(3, -Math.hypot(x - 30, y - 30))));

        assertThat(analysis(2).analyze(Models.quiet(core).build(), DISC).has(Caveat.Kind.OUTLYING_PIXELS))
                .isFalse();
    }
}
