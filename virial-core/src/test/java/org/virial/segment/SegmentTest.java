package org.virial.segment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.diagnostic.Remedy;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class SegmentTest {
    private static Map2D picture(String... rows) {
        return Models.column(
                Grid.of(rows[0].length(), rows.length, Models.PIXEL),
                (x, y) -> rows[y].charAt(x) == '.' ? Double.NaN : rows[y].charAt(x) - '0');
    }

    private static List<String> describe(Dendrogram dendrogram, Map2D map) {
        return dendrogram.structures(map).stream()
                .map(found -> found.id() + (found.isLeaf() ? " leaf " : " branch ") + found.pixels() + " in "
                        + found.parentId().orElse(0) + " at " + found.peak().x())
                .toList();
    }

    @Test
    void aContourIsFourConnectedWithItsHolesFilled() {
        Map2D map = picture("55500", "5.500", "59500", "00070");
        Contour contour = Contour.at(5, Unit.MSUN_PER_PC2);
        assertThat(contour.around(map).pixels()).isEqualTo(9);
        assertThat(contour.around(map, new Pixel(3, 3)).pixels()).isEqualTo(1);
        Models.assertRefused(() -> contour.around(map, new Pixel(4, 0)), "empty", "5,1");
        Models.assertRefused(() -> contour.around(map, new Pixel(1, 1)), "blank");
        Models.assertRefused(() -> contour.around(map, new Pixel(9, 1)), "map");
        Models.assertRefused(() -> contour.around(picture("..")), "column map");
    }

    @Test
    void aContourGrowsPastItsFirstWindow() {
        Map2D ridge = Models.column(Grid.of(1100, 1000, Models.PIXEL), (x, y) -> y == 990 && x >= 10 ? x : 0);
        assertThat(Contour.at(1, Unit.MSUN_PER_PC2)
                        .around(Models.quiet(ridge).build())
                        .box())
                .isEqualTo(new PixelBox(10, 990, 1090, 1));
    }

    @Test
    void eachPositiveLabelIsOneCloudInLabelOrder() {
        Grid grid = Grid.of(3, 2, Models.PIXEL);
        List<Boundary> clouds = Labels.boundaries(grid, new int[] {10, 0, 10, 2, 2, -1});
        assertThat(clouds).extracting(Boundary::name).containsExactly("2", "10");
        assertThat(clouds.get(1).toMask(grid.box())).containsExactly(true, false, true, false, false, false);
        Models.assertRefused(() -> Labels.boundaries(grid, new int[6]), "empty");
        Models.assertRefused(() -> Labels.boundaries(grid, new int[5]), "5 values");
    }

    @Test
    void slightLeavesMergeIntoTheirNeighbours() {
        Map2D map = picture("1795684230.2");
        Dendrogram all = Dendrogram.above(1, Unit.MSUN_PER_PC2);
        assertThat(describe(all, map))
                .containsExactly(
                        "1 leaf 2 in 2 at 2",
                        "2 branch 6 in 4 at 2",
                        "3 leaf 2 in 2 at 5",
                        "4 branch 8 in 0 at 2",
                        "5 leaf 1 in 4 at 8",
                        "6 leaf 1 in 0 at 11");
        assertThat(describe(all.withMinDelta(3), map))
                .containsExactly("1 leaf 2 in 2 at 2", "2 branch 8 in 0 at 2", "3 leaf 2 in 2 at 5");
        assertThat(describe(all.withMinPixels(3), map)).containsExactly("1 leaf 8 in 0 at 2");
        assertThat(describe(all, picture("33333"))).containsExactly("1 leaf 5 in 0 at 4");
    }

    @Test
    void theSmallestLeafMayBeGivenInBeams() {
        Map2D map = picture("23432023432320");
        Dendrogram all = Dendrogram.above(1, Unit.MSUN_PER_PC2).withMinDelta(1.5);
        // A beam of 2 pixels covers 4.53 of them, so 1.2 beams are 6.
        assertThat(describe(
                        all.withMinBeams(
                                1.2,
                                Models.quiet(map)
                                        .beam(Beam.of(Length.parsecs(0.02)))
                                        .build()),
                        map))
                .containsExactly("1 leaf 7 in 0 at 8");
        Models.assertRefused(() -> all.withMinBeams(1, Models.quiet(map).build()), "beam", Remedy.MIN_PIXELS);
        Models.assertRefused(
                () -> Dendrogram.above(1, Unit.parse("log(Msun/pc2)"))
                        .withMinDelta(1)
                        .structures(map),
                "delta");
    }

    @Property(seed = "1", tries = 20)
    void withNoPruningEachStructureIsAConnectedSetAboveALevel(@ForAll long seed) {
        Map2D map = Models.random(Grid.of(13, 11, Models.PIXEL), seed);
        double[] values = map.toArray();
        for (Structure structure : Dendrogram.above(20, Unit.MSUN_PER_PC2).structures(map)) {
            Boundary boundary = structure.boundary();
            double lowest = Arrays.stream(boundary.valuesOf(map)).min().orElseThrow();
            BitSet expected = Neighbours.flood(
                    13 * structure.peak().y() + structure.peak().x(), 13, 11, i -> values[i] >= lowest);
            assertThat(boundary.valuesOf(map))
                    .isEqualTo(expected.stream().mapToDouble(i -> values[i]).toArray());
        }
    }

    @Test
    void aBareDeltaIsInTheUnitOfTheMinimumValueInEitherOrder() {
        Dendrogram deltaFirst = Dendrogram.fromNoise().withMinDelta(1e21).withMinValue(4e21, Unit.H2_PER_CM2);
        assertThat(deltaFirst.statedUnits()).containsExactly(Unit.H2_PER_CM2, Unit.H2_PER_CM2);
        assertThat(deltaFirst.withMinValue(100, Unit.MSUN_PER_PC2).statedUnits())
                .containsExactly(Unit.MSUN_PER_PC2, Unit.H2_PER_CM2);
        assertThat(deltaFirst.description())
                .isEqualTo(Dendrogram.fromNoise()
                        .withMinValue(4e21, Unit.H2_PER_CM2)
                        .withMinDelta(1e21)
                        .description());
        assertThat(Dendrogram.fromNoise()
                        .withMinDelta(2, Unit.OF_THE_MAP)
                        .withMinValue(4e21, Unit.H2_PER_CM2)
                        .statedUnits())
                .containsExactly(Unit.H2_PER_CM2, Unit.OF_THE_MAP);
    }
}
