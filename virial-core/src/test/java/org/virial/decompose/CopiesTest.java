package org.virial.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.virial.Models;
import org.virial.diagnostic.Caveat;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Shape;
import org.virial.unit.Length;

/** A decomposer that is prepared for the copies of one column answers as the plain one does. */
class CopiesTest {
    private static final Grid GRID = Grid.of(130, 110, Models.PIXEL, Length.parsecs(0.012));
    private static final Boundary CLOUD = Boundary.of(GRID, Shape.circle(60, 55, 23));

    /** With blanks in a corner, around the cloud and in it. */
    private static final Map2D COLUMN = Models.column(
            GRID,
            (x, y) -> x + y < 25 || (x == 95 && y > 40 && y < 50) || (x == 66 && y == 50)
                    ? Double.NaN
                    : 5 + 0.02 * x + 100 / (1 + Math.pow(Math.hypot(x - 60, y - 55) / 14, 2)));

    static Stream<Decomposer> methods() {
        return Stream.concat(
                Decomposer.builtIn().stream(),
                Stream.of(
                        Decomposer.minimum(),
                        AbelDecomposer.withDefaults().withBackgroundOrder(2).withName("mine")));
    }

    private static void assertAlike(Decomposition found, Decomposition expected) {
        assertThat(found.cloud().toArray()).containsExactly(expected.cloud().toArray(), within(1e-9));
        assertThat(found.caveats()).isEqualTo(expected.caveats());
    }

    @ParameterizedTest
    @MethodSource("methods")
    void copiesAreSeparatedAsTheyWouldBeAloneInAnyOrder(Decomposer method) {
        Decomposer prepared = method.forCopiesOf(COLUMN, CLOUD);
        List<Map2D> copies = IntStream.range(0, 6)
                .mapToObj(seed -> Models.noisy(COLUMN, seed % 3 * 2, 1, seed))
                .toList();
        List<Decomposition> found = copies.parallelStream()
                .map(copy -> prepared.decompose(copy, CLOUD))
                .toList();
        for (int i = 0; i < copies.size(); i++) {
            assertAlike(found.get(i), method.decompose(copies.get(i), CLOUD));
            assertThat(prepared.decompose(copies.get(i), CLOUD).cloud().toArray())
                    .isEqualTo(found.get(i).cloud().toArray());
        }
        assertThat(prepared.description()).isEqualTo(method.description());
        assertThat(prepared.surroundings(CLOUD)).isEqualTo(method.surroundings(CLOUD));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void anotherCloudOrOtherBlanksAreSeparatedAfresh(Decomposer method) {
        Decomposer prepared = method.forCopiesOf(COLUMN, CLOUD);
        Map2D noisy = Models.noisy(COLUMN, 3, 1, 1);
        assertAlike(prepared.decompose(noisy, CLOUD), method.decompose(noisy, CLOUD));
        Boundary smaller = Boundary.of(GRID, Shape.circle(60, 55, 9));
        assertAlike(prepared.decompose(noisy, smaller), method.decompose(noisy, smaller));
        Map2D cut = Models.column(GRID, (x, y) -> x > 115 || (x == 84 && y == 55) ? Double.NaN : noisy.get(x, y));
        assertAlike(prepared.decompose(cut, CLOUD), method.decompose(cut, CLOUD));
        Map2D cropped = noisy.crop(CLOUD.box().grow(20, 20));
        assertAlike(prepared.decompose(cropped, CLOUD), method.decompose(cropped, CLOUD));
    }

    /** Whether a hole is an edge can decide the mass, and so is part of its scatter. */
    @ParameterizedTest
    @MethodSource("methods")
    void eachCopyDecidesAgainWhetherAHoleIsAnEdge(Decomposer method) {
        Boundary holed = Boundary.where(GRID, (x, y) -> CLOUD.contains(x, y) && (x != 55 || y != 55));
        Map2D pit = Models.column(GRID, (x, y) -> x == 55 && y == 55 ? 0 : COLUMN.get(x, y));
        // The column's own blank gives one of these doubts in each.
        assertThat(method.decompose(COLUMN, holed).caveats())
                .filteredOn(Caveat::kind, Caveat.Kind.HOLES)
                .hasSize(2);
        assertThat(method.decompose(pit, holed).caveats())
                .filteredOn(Caveat::kind, Caveat.Kind.HOLES)
                .hasSize(1);
        assertAlike(method.forCopiesOf(COLUMN, holed).decompose(pit, holed), method.decompose(pit, holed));
        assertAlike(method.forCopiesOf(pit, holed).decompose(COLUMN, holed), method.decompose(COLUMN, holed));
    }

    @ParameterizedTest
    @CsvSource({"0, true", "300, false"})
    void aNotchInTheRimIsDecidedOnceOnlyIfItHardlyMatters(double wall, boolean once) {
        Grid grid = Models.square(120);
        Boundary notched = Boundary.where(grid, (x, y) -> Math.hypot(x - 60, y - 60) < 50.4 && !(y == 60 && x > 107));
        Map2D.PixelFunction hill = (x, y) -> 50
                + Math.max(0, 45 - Math.hypot(x - 60, y - 60))
                + (Math.abs(y - 60) == 1 && x > 107 && x < 110 ? wall : 0);
        Map2D low = Models.column(grid, (x, y) -> y == 60 && x > 107 && x < 111 ? 40 : hill.at(x, y));
        Map2D high = Models.column(grid, (x, y) -> y == 60 && x > 107 && x < 111 ? 400 : hill.at(x, y));
        Map2D level = Models.column(grid, hill);
        Decomposer prepared = Decomposer.edge().forCopiesOf(level, notched);
        assertThat(Decomposer.edge().decompose(low, notched).caveats())
                .isNotEqualTo(Decomposer.edge().decompose(high, notched).caveats());
        assertThat(prepared.decompose(low, notched)
                        .caveats()
                        .equals(prepared.decompose(high, notched).caveats()))
                .isEqualTo(once);
    }
}
