package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** What is certainly wrong in a map is repaired, the account says so, and what may be real is kept. */
class RepairsTest {
    private static final Grid GRID = Models.square(81);
    private static final Boundary DISC = Boundary.of(GRID, Shape.circle(40, 40, 12));
    private static final Beam BEAM = Beam.of(Length.parsecs(0.03));
    private static final VirialAnalysis ABEL =
            VirialAnalysis.builder().threads(1).build();
    private static final Map2D CORE =
            Models.column(GRID, (x, y) -> 20 + 400 * Math.exp(-(Math.pow(x - 40, 2) + Math.pow(y - 40, 2)) / 72));
    private static final VirialResult CLEAN =
            ABEL.analyze(Models.quiet(CORE).beam(BEAM).build(), DISC);

    private static Map2D changed(Map2D map, Boundary.PixelTest where, DoubleUnaryOperator change) {
        return Map2D.generate(
                GRID, map.unit(), (x, y) -> where.holds(x, y) ? change.applyAsDouble(map.get(x, y)) : map.get(x, y));
    }

    private static ObservedMaps.Builder spoiled(MapKind which, Boundary.PixelTest where, double factor) {
        ObservedMaps.Builder maps = Models.quiet(CORE).beam(BEAM);
        Map2D map = changed(maps.build().map(which), where, value -> factor * value);
        return switch (which) {
            case COLUMN -> maps.columnDensity(map);
            case VELOCITY -> maps.velocity(map);
            case DISPERSION -> maps.dispersion(map, Tracer.NH3);
            default -> maps.gasProperty(which, map);
        };
    }

    @Property(seed = "1", tries = 60)
    void aWildPixelChangesNothingAndIsCounted(
            @ForAll @IntRange(max = 3) int kind,
            @ForAll @IntRange(min = 30, max = 50) int at,
            @ForAll @IntRange(min = 12, max = 900) int factor) {
        MapKind which = List.of(MapKind.COLUMN, MapKind.VELOCITY, MapKind.DISPERSION, MapKind.TEMPERATURE)
                .get(kind);
        ObservedMaps.Builder maps = spoiled(which, (x, y) -> x == at && y == 41, factor + 0.123);
        VirialResult result = ABEL.analyze(maps.build(), DISC);
        assertThat(result.alpha2D()).isCloseTo(CLEAN.alpha2D(), withinPercentage(0.5));
        assertThat(result.caveats()).isEmpty();
        assertThat(maps.build().repairs()).singleElement().asString().contains(which.label(), "1 ");
        assertThat(maps.noRepairs().build().map(which).get(at, 41))
                .isGreaterThan(10 * Models.quiet(CORE).build().map(which).get(at, 41));
    }

    @Test
    void aPeakIsKeptIfTheBeamAllowsItOrIsNotKnown() {
        Map2D compact = Models.column(
                GRID,
                (x, y) -> CORE.get(x, y)
                        + 5e4 * Math.exp(-(Math.pow(x - 43, 2) + Math.pow(y - 40, 2)) * 4 * Math.log(2) / 9));
        assertThat(Models.quiet(compact).beam(BEAM).build().column().toArray()).isEqualTo(compact.toArray());
        Map2D spiked = changed(CORE, (x, y) -> x == 43 && y == 40, value -> 40 * value);
        VirialResult unknown = ABEL.analyze(Models.quiet(spiked).build(), DISC);
        assertThat(Models.quiet(spiked).build().repairs()).isEmpty();
        assertThat(unknown.has(Caveat.Kind.OUTLYING_PIXELS)).isTrue();
    }

    @Test
    void aBlankPeakIsRestored() {
        Map2D saturated = changed(CORE, (x, y) -> Math.hypot(x - 40, y - 40) < 3, value -> Double.NaN);
        assertThat(ABEL.analyze(Models.quiet(saturated).beam(BEAM).build(), DISC)
                        .alpha2D())
                .isCloseTo(CLEAN.alpha2D(), withinPercentage(0.5));
    }

    @Test
    void scatteredWidthsThatTheBeamForbidsAreLevelled() {
        ObservedMaps maps = spoiled(MapKind.DISPERSION, (x, y) -> (3 * x + 7 * y * y + x * y) % 11 == 0, 3)
                .build();
        assertThat(ABEL.analyze(maps, DISC).alpha2D()).isCloseTo(CLEAN.alpha2D(), withinPercentage(1));
    }

    @Property(seed = "1", tries = 20)
    void aFlatBackgroundChangesNoRepairAndNoInterval(
            @ForAll @IntRange(min = 1, max = 9000) int level,
            @ForAll @IntRange(min = 2, max = 60) int spike,
            @ForAll boolean beam) {
        Map2D rough = changed(Models.noisy(CORE, 4, 1.3, spike), (x, y) -> x == 44 && y == 38, value -> spike * value);
        Function<Map2D, VirialResult> of =
                column -> ABEL.analyze((beam ? Models.quiet(column).beam(BEAM) : Models.quiet(column)).build(), DISC);
        VirialResult plain = of.apply(rough);
        VirialResult raised = of.apply(changed(rough, (x, y) -> true, value -> value + level));
        assertThat(raised.trueRatio().low()).isCloseTo(plain.trueRatio().low(), withinPercentage(1));
        assertThat(raised.trueRatio().high()).isCloseTo(plain.trueRatio().high(), withinPercentage(1));
    }

    @Test
    void aCloudWithNoTemperatureTakesTheMapsMedian() {
        VirialResult result = ABEL.analyze(
                spoiled(MapKind.TEMPERATURE, (x, y) -> Math.hypot(x - 40, y - 40) < 15, 0)
                        .build(),
                DISC);
        assertThat(result.alpha2D()).isCloseTo(CLEAN.alpha2D(), withinPercentage(1e-9));
        assertThat(result.caveats()).extracting(Caveat::kind).containsExactly(Caveat.Kind.UNCERTAIN_TEMPERATURE);
    }

    /** A round Gaussian on the sky, whose W is known, is an ellipse on a grid whose axes meet at 60°. */
    @Test
    void shearedPixelsGiveTheGravityOfTheCloudOnTheSky() {
        Grid grid = Models.square(121);
        double cosine = 0.5;
        double sine = Math.sqrt(0.75);
        Boundary all = Boundary.of(grid, Shape.circle(60, 60, 55));
        VirialAnalysis clip = Models.analysis(Decomposer.clip());
        Map2D round = Models.column(grid, (x, y) -> 100 * Math.exp(-(Math.pow(x - 60, 2) + Math.pow(y - 60, 2)) / 128));
        Map2D sheared = Models.column(
                grid,
                (x, y) -> 100
                        * Math.exp(-(Math.pow(x - 60, 2) + Math.pow(y - 60, 2) + 2 * cosine * (x - 60) * (y - 60))
                                / sine
                                / 128));
        assertThat(clip.analyze(Models.quiet(sheared).shear(cosine).build(), all)
                        .gravitationalEnergy())
                .isCloseTo(clip.analyze(Models.quiet(round).build(), all).gravitationalEnergy(), withinPercentage(0.1));
        assertThat(clip.analyze(Models.quiet(sheared).shear(cosine).build(), all)
                        .shape()
                        .axisRatio())
                .isCloseTo(1, withinPercentage(0.2));
    }

    /** Surveys write zero for a failed fit, and a ragged island of good fits then has more zeros around it than good values. */
    @Test
    void goodVelocitiesAmongTheZerosOfFailedFitsAreKept() {
        Grid grid = Models.square(41);
        Map2D velocity = Map2D.generate(
                grid, Unit.KM_PER_S, (x, y) -> Math.abs(x - 20) <= 1 && y > 8 && y < 30 ? 3.5 + 0.01 * y : 0);
        Map2D kept = Models.quiet(Models.column(grid, (x, y) -> 100))
                .velocity(velocity)
                .build()
                .map(MapKind.VELOCITY);
        assertThat(kept.crop(new PixelBox(19, 9, 3, 21)).toArray())
                .containsExactly(velocity.crop(new PixelBox(19, 9, 3, 21)).toArray());
    }

    @Test
    void aStreamOfGasAtAnotherVelocityIsKept() {
        Grid grid = Models.square(41);
        Map2D velocity = Map2D.generate(
                grid,
                Unit.KM_PER_S,
                (x, y) -> Math.abs(x + 0.4 * y - 28) < 2 || Math.hypot(x - 6, y - 8) < 3.3 ? 8 : 5);
        assertThat(Models.quiet(Models.column(grid, (x, y) -> 100))
                        .velocity(velocity)
                        .build()
                        .repairs())
                .isEmpty();
    }
}
