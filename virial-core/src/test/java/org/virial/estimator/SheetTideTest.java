package org.virial.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.decompose.Decomposition;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.unit.Constants;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class SheetTideTest {

    @ParameterizedTest
    @ValueSource(ints = {20, 60, 110})
    void aSmallOrALargeDiscBesideAPointMassHasTheTideOfTheDirectSum(int radius) {
        int side = 8 * radius;
        Grid grid = Grid.of(side, side, Length.parsecs(1));
        Boundary disc = Boundary.of(grid, Shape.circle(side / 2.0, side / 2.0, radius));
        int star = side / 2 + 3 * radius;
        Map2D column = Map2D.generate(
                grid, Unit.MSUN_PER_PC2, (x, y) -> disc.contains(x, y) ? 1 : x == star && y == side / 2 ? 1e4 : 0);
        ObservedMaps maps = Observation.builder()
                .columnDensity(column)
                .velocity(Map2D.constant(grid, Unit.KM_PER_S, 0))
                .nonThermalDispersion(Map2D.constant(grid, Unit.KM_PER_S, 0.1))
                .temperature(10, Unit.KELVIN)
                .build();
        double[] sum = {0};
        disc.forEach((x, y) -> sum[0] += ((x - side / 2.0) * (star - x) - Math.pow(y - side / 2.0, 2))
                / Math.pow(Math.hypot(star - x, y - side / 2.0), 3));

        assertThat(SheetTide.withDefaults().energy(MeasuredCloud.of(Decomposition.of(column, disc, (x, y) -> 1), maps)))
                .isCloseTo(2 / Math.PI * Constants.GRAVITATIONAL_CONSTANT * 1e4 * sum[0], withinPercentage(2));
    }

    @Test
    void scatteredBlanksAroundASphereAddNoTide() {
        Grid grid = Grid.of(161, 161, Length.parsecs(1));
        Boundary disc = Boundary.of(grid, Shape.circle(80, 80, 20));
        SplittableRandom random = new SplittableRandom(1);
        Map2D whole = Map2D.generate(
                grid,
                Unit.MSUN_PER_PC2,
                (x, y) -> 300 / Math.sqrt(1 + (Math.pow(x - 80, 2) + Math.pow(y - 80, 2)) / 120));
        Map2D holed = Map2D.generate(
                grid,
                Unit.MSUN_PER_PC2,
                (x, y) -> Math.hypot(x - 80, y - 80) > 22 && random.nextDouble() < 0.1 ? Double.NaN : whole.get(x, y));
        List<MeasuredCloud> clouds = Stream.of(whole, holed)
                .map(column -> MeasuredCloud.of(
                        Decomposition.of(column, disc, (x, y) -> whole.get(x, y) / 2),
                        Observation.builder()
                                .columnDensity(column)
                                .velocity(Map2D.constant(grid, Unit.KM_PER_S, 0))
                                .nonThermalDispersion(Map2D.constant(grid, Unit.KM_PER_S, 0.1))
                                .temperature(10, Unit.KELVIN)
                                .build()))
                .toList();
        assertThat(SheetTide.withDefaults().energy(clouds.get(1)))
                .isCloseTo(
                        SheetTide.withDefaults().energy(clouds.get(0)),
                        within(-0.002 * SheetGravity.withDefaults().energy(clouds.get(0))));
    }
}
