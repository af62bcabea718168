package org.virial.envelope.abel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.envelope.Background;
import org.virial.envelope.BoundaryLevel;
import org.virial.envelope.Cutout;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.unit.Length;

/** The steps of Abel's method, each on a map for which it has a closed form. */
class AbelStepsTest {
    private final Grid grid = Grid.of(81, 55, Models.PIXEL, Length.parsecs(0.015));
    private final Boundary disc = Boundary.where(grid, (x, y) -> radius(x, y) <= 0.1);

    private static double radius(int x, int y) {
        return Math.hypot(0.01 * (x - 40), 0.015 * (y - 27));
    }

    private RegionSlopes slopes(Map2D.PixelFunction column) {
        Cutout field = new Cutout(Models.column(grid, column), disc);
        return new RegionSlopes(field, field.data.toArray(), BoundaryLevel.of(field, field.data.toArray()));
    }

    private List<Pixel> region(Cutout field) {
        UphillRegion region = new UphillRegion(field, field.data.toArray(), new Gradient(field.data.toArray(), grid));
        while (region.spread()) {
            assertThat(region.layer).isLessThan(region.size);
        }
        return Arrays.stream(region.pixels, 0, region.size)
                .mapToObj(i -> new Pixel(i % 81, i / 81))
                .toList();
    }

    /** The place in the region of a pixel of a map that falls away from the cloud everywhere. */
    private int at(int x, int y) {
        return region(new Cutout(Models.column(grid, AbelStepsTest::dome), disc))
                .indexOf(new Pixel(x, y));
    }

    private static double dome(int x, int y) {
        return 100 - 200 * Math.pow(radius(x, y), 2);
    }

    @Test
    void onASmoothMapTheSteepnessIsTheGradientAndNothingIsBlended() {
        RegionSlopes slopes = slopes(AbelStepsTest::dome);
        assertThat(slopes.size).isEqualTo(81 * 55);
        assertThat(slopes.steepness[at(52, 35)]).isCloseTo(400 * radius(52, 35), within(1e-9));
        // One-sided at the first pixel of the map, and central beside it.
        assertThat(slopes.steepness[at(0, 27)]).isCloseTo(400 * 0.395, within(1e-9));
        assertThat(slopes.steepness[at(1, 0)]).isCloseTo(400 * Math.hypot(0.39, 0.3975), withinPercentage(0.01));
        assertThat(slopes.roughness).isCloseTo(1, within(1e-9));
        assertThat(slopes.levels[at(52, 35)]).isEqualTo(dome(52, 35));
    }

    @Test
    void theRegionEndsWhereTheMapRisesTowardANeighbour() {
        Map2D column = Models.column(grid, (x, y) -> 100 - 300 * Math.min(radius(x, y), 0.1 + radius(x - 40, y)));
        assertThat(region(new Cutout(column, disc)))
                .contains(new Pixel(60, 27), new Pixel(0, 27), new Pixel(40, 54))
                .doesNotContain(new Pixel(70, 27), new Pixel(78, 27))
                .doesNotHaveDuplicates();
    }

    @Test
    void theRegionDoesNotWanderOverThePlateauOfAFlatBackground() {
        Map2D.PixelFunction ball = (x, y) -> 100 * Math.sqrt(Math.max(0, 0.02 - Math.pow(radius(x, y), 2)));
        for (double plateau : new double[] {0.1, 1.7, 33.3}) {
            RegionSlopes raised = slopes((x, y) -> plateau + ball.at(x, y));
            assertThat(raised.size)
                    .isEqualTo(slopes((x, y) -> 64 + ball.at(x, y)).size)
                    .isLessThan(81 * 55 / 3);
        }
    }

    /** A ripple across a ridge, with a period of four pixels: it adds to |∇Σ| and nothing to the mean slope. */
    @ParameterizedTest
    @ValueSource(doubles = {0.4, 1.3})
    void roughnessDecidesHowMuchOfTheSmoothedMapIsUsed(double amplitude) {
        Boundary strip = Boundary.where(grid, (x, y) -> Math.abs(y - 27) < 5);
        IntToDoubleFunction ripple = x -> x < 8 || x >= 72 ? 0 : amplitude * Math.sin(Math.PI / 2 * (x + 0.5));
        double roughness = IntStream.range(0, 81)
                .mapToDouble(x -> Math.hypot(1, (ripple.applyAsDouble(x + 1) - ripple.applyAsDouble(x - 1)) / 2))
                .average()
                .orElseThrow();
        Map2D.PixelFunction ridge = (x, y) -> 100 - 1.5 * Math.abs(y - 27);
        Cutout field = new Cutout(Models.column(grid, (x, y) -> ridge.at(x, y) + ripple.applyAsDouble(x)), strip);
        RegionSlopes slopes =
                new RegionSlopes(field, field.data.toArray(), BoundaryLevel.of(field, field.data.toArray()));
        assertThat(slopes.roughness).isCloseTo(roughness, withinPercentage(2));
        double share = Math.max(0, Math.min(1, (slopes.roughness - 1.1) / 0.4));
        assertThat(slopes.smoothedShare()).isCloseTo(share, within(1e-12));
        int place = region(new Cutout(Models.column(grid, ridge), strip)).indexOf(new Pixel(40, 42));
        double kept = (slopes.levels[place] - ridge.at(40, 42)) / ripple.applyAsDouble(40);
        assertThat(kept).isCloseTo(1 - share, within(0.06));
        assertThat(slopes.steepness[place]).isCloseTo(100, withinPercentage(15));
    }

    @Test
    void theEffectiveRadiusOfAGaussianIsItsRadius() {
        Map2D.PixelFunction gaussian =
                (x, y) -> Math.exp(-(Math.pow(0.01 * (x - 40.5), 2) + Math.pow(0.015 * (y - 27.4), 2)) / 0.08);
        RegionSlopes slopes = slopes(gaussian);
        EffectiveRadius profile = new EffectiveRadius(slopes, 0, 0.02, grid.pixelArea());
        assertThat(profile.column[0]).isCloseTo(1, within(3e-4));
        for (int node = 0; profile.radius[node] < 0.38; node++) {
            assertThat(profile.radius[node])
                    .isCloseTo(Math.sqrt(-0.08 * Math.log(Math.min(1, profile.column[node]))), within(0.004));
        }
    }

    @Test
    void ringsGiveTheMedianLevelAtEachDistance() {
        Grid square = Models.square(101);
        Boundary strip = Boundary.where(square, (x, y) -> Math.abs(y - 50) <= 2);
        // A bright tenth of each row, and a blank column, leave the medians alone.
        Cutout field = new Cutout(
                Models.column(square, (x, y) -> x == 30 && y > 60 ? Double.NaN : x < 10 ? 999 : 50 - Math.abs(y - 50)),
                strip);
        RingProfile rings = new RingProfile(field, field.data.toArray(), 47.5);
        assertThat(Arrays.copyOf(rings.distance, 4))
                .containsExactly(new double[] {0, 0.005, 0.015, 0.025}, within(1e-12));
        assertThat(rings.distance).isSorted().hasSizeBetween(18, 30);
        for (int ring = 0; ring < rings.level.length; ring++) {
            assertThat(rings.level[ring]).isCloseTo(47.5 - 100 * rings.distance[ring], within(ring < 10 ? 1e-9 : 1.1));
        }
        assertThat(rings.distance[rings.distance.length - 1]).isBetween(0.40, 0.46);
    }

    @Test
    void theBackgroundIsSampledEvenlyAndOnlyFarFromTheCloud() {
        // Whatever is even about the cloud, or lies near it, must not tilt the plane.
        Map2D column = Models.column(
                grid,
                (x, y) -> 0.3 * x
                        - 0.1 * y
                        + dome(x, y)
                        + (Math.abs(x - 40) < 22 && Math.abs(y - 27) < 15 ? 9.0 * x : 0));
        Background plane = new Background(new Cutout(column, disc), 1);
        assertThat(plane.at(50, 7)).isCloseTo(5, within(1e-9));
        assertThat(plane.toMap(grid, -2).crop(new PixelBox(40, 27, 11, 1)).toArray())
                .startsWith(0)
                .endsWith(new double[] {1}, within(1e-9));
        Map2D sparse =
                Models.column(grid, (x, y) -> Math.abs(y - 27) < 7 && Math.abs(x - 40) < 33 ? 0.3 * x : Double.NaN);
        Background strip = new Background(new Cutout(sparse, disc), 1);
        assertThat(strip.at(50, 7)).isCloseTo(3, within(1e-9));
        assertThat(strip.omission()).contains("along y");
    }
}
