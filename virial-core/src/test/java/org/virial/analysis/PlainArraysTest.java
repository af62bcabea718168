package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** What a program meets that has arrays, and a decomposer of its own. */
class PlainArraysTest {
    private final Grid grid = Models.square(30);
    private final Map2D column = Models.random(grid, 1);
    private final Boundary disc = Boundary.of(grid, Shape.circle(15, 15, 6));
    private final VirialAnalysis clip = Models.analysis(Decomposer.clip());

    @Test
    void rowsAndAnglesMakeMaps() {
        Grid sky = Grid.ofArcseconds(3, 2, 10, Length.parsecs(100));
        // One arcsecond at one parsec is one au.
        assertThat(sky.pixelWidth().inParsecs())
                .isCloseTo(Length.astronomicalUnits(1000).inParsecs(), withinPercentage(1e-10));
        assertThat(Map2D.of(sky, Unit.KELVIN, new double[][] {{1, 2, 3}, {4, 5, 6}})
                        .toArray())
                .containsExactly(1, 2, 3, 4, 5, 6);
        Models.assertRefused(() -> Map2D.of(sky, Unit.KELVIN, new double[3][2]), "rows[y][x]", "2 rows of 3");
        Models.assertRefused(() -> Map2D.of(sky, Unit.KELVIN, new double[][] {{1, 2, 3}, {4}}), "1 values");
    }

    @Test
    void aWrongUnitIsACaveatExceptInCodeUnits() {
        ObservedMaps maps = Models.quiet(Models.column(grid, (x, y) -> 1e20 * column.get(x, y)))
                .dispersion(Map2D.constant(grid, Unit.KM_PER_S, 200), Tracer.NH3)
                .build();
        assertThat(clip.analyze(maps, disc).caveats())
                .filteredOn(caveat -> caveat.kind() == Caveat.Kind.IMPLAUSIBLE_VALUES)
                .extracting(Caveat::message)
                .satisfiesExactly(
                        first -> assertThat(first).contains("column", "H2/cm2"),
                        second -> assertThat(second).contains("dispersion", "200 km/s"));
        assertThat(VirialAnalysis.builder()
                        .gravitationalConstant(1)
                        .decomposer(Decomposer.clip())
                        .build()
                        .analyze(maps, disc)
                        .has(Caveat.Kind.IMPLAUSIBLE_VALUES))
                .isFalse();
    }

    @Test
    void velocitiesInMetresPerSecondAreACaveat() {
        assertThat(clip.analyze(
                                Models.quiet(column)
                                        .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> 5000 + 10 * x))
                                        .build(),
                                disc)
                        .has(Caveat.Kind.IMPLAUSIBLE_VALUES))
                .isTrue();
    }

    @Test
    void mistakesAreRefusedWithTheRightMethod() {
        Models.assertRefused(() -> Models.quiet(column).dispersion(column, null), "nonThermalDispersion");
        Models.assertRefused(() -> column.to(Unit.H2_PER_CM2), Remedy.CONVERT_COLUMN);
        Models.assertRefused(
                () -> clip.withDecomposer((map, own) -> Decomposition.of(map, own, (x, y) -> 10 * map.get(x, y)))
                        .analyze(Models.quiet(column).build(), disc),
                "10 times",
                VirialException.Kind.UNMEASURABLE_CLOUD);
        Models.assertRefused(
                () -> clip.analyze(
                        Models.quiet(column)
                                .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x < 12 ? 4 : Double.NaN))
                                .build(),
                        disc),
                Remedy.MINIMUM_COVERAGE,
                VirialException.Kind.UNMEASURABLE_CLOUD);
    }

    @Test
    void aLambdaCanHaveANameAndBoundariesAreValues() {
        Decomposer half = (map, own) -> Decomposition.of(map, own, (x, y) -> map.get(x, y) / 2);
        assertThat(clip.withDecomposer(half.withName("half"))
                        .analyze(Models.quiet(column).build(), disc)
                        .method())
                .isEqualTo("half");
        assertThat(Boundary.where(grid, disc::contains))
                .isEqualTo(disc)
                .hasSameHashCodeAs(disc)
                .isNotEqualTo(disc.named("other"))
                .isNotEqualTo(Boundary.of(grid, Shape.circle(15, 15, 6.1)));
    }
}
