package org.virial.decompose;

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
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** The steps of Abel's method, each on a map for which it has a closed form. */
class AbelStepsTest {
    private final Grid grid = Grid.of(81, 55, Models.PIXEL, Length.parsecs(0.015));
    private final Boundary disc = Boundary.where(grid, (x, y) -> radius(x, y) <= 0.1);

    private static double radius(int x, int y) {
        return Math.hypot(0.01 * (x - 40), 0.015 * (y - 27));
    }

    private Slopes slopes(Map2D.PixelFunction column) {
        Field field = new Field(Models.column(grid, column), disc);
        return new Slopes(field, field.values, Outline.of(field, field.values));
    }

    private List<Pixel> region(Field field) {
        Hillside region = new Hillside(field, field.values, new Gradient(field.values, grid));
        while (region.spread()) {
            assertThat(region.layer).isLessThan(region.size);
        }
        return Arrays.stream(region.pixels, 0, region.size)
                .mapToObj(i -> new Pixel(i % 81, i / 81))
                .toList();
    }

    /** The place in the region of a pixel of a map that falls away from the cloud everywhere. */
    private int at(int x, int y) {
        return region(new Field(Models.column(grid, AbelStepsTest::dome), disc)).indexOf(new Pixel(x, y));
    }

    private static double dome(int x, int y) {
        return 100 - 200 * Math.pow(radius(x, y), 2);
    }

    @Test
    void onASmoothMapTheSteepnessIsTheGradientAndNothingIsBlended() {
        Slopes slopes = slopes(AbelStepsTest::dome);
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
        assertThat(region(new Field(column, disc)))
                .contains(new Pixel(60, 27), new Pixel(0, 27), new Pixel(40, 54))
                .doesNotContain(new Pixel(70, 27), new Pixel(78, 27))
                .doesNotHaveDuplicates();
    }

    @Test
    void theRegionDoesNotWanderOverThePlateauOfAFlatBackground() {
        Map2D.PixelFunction ball = (x, y) -> 100 * Math.sqrt(Math.max(0, 0.02 - Math.pow(radius(x, y), 2)));
        for (double plateau : new double[] {0.1, 1.7, 33.3}) {
            Slopes raised = slopes((x, y) -> plateau + ball.at(x, y));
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
        Field field = new Field(Models.column(grid, (x, y) -> ridge.at(x, y) + ripple.applyAsDouble(x)), strip);
        Slopes slopes = new Slopes(field, field.values, Outline.of(field, field.values));
        assertThat(slopes.roughness).isCloseTo(roughness, withinPercentage(2));
        double share = Math.max(0, Math.min(1, (slopes.roughness - 1.1) / 0.4));
        assertThat(slopes.smoothedShare()).isCloseTo(share, within(1e-12));
        int place = region(new Field(Models.column(grid, ridge), strip)).indexOf(new Pixel(40, 42));
        double kept = (slopes.levels[place] - ridge.at(40, 42)) / ripple.applyAsDouble(40);
        assertThat(kept).isCloseTo(1 - share, within(0.06));
        assertThat(slopes.steepness[place]).isCloseTo(100, withinPercentage(15));
    }

    @Test
    void theEffectiveRadiusOfAGaussianIsItsRadius() {
        Map2D.PixelFunction gaussian =
                (x, y) -> Math.exp(-(Math.pow(0.01 * (x - 40.5), 2) + Math.pow(0.015 * (y - 27.4), 2)) / 0.08);
        Slopes slopes = slopes(gaussian);
        EffectiveRadius profile =
                new EffectiveRadius(slopes.levels, slopes.steepness, slopes.size, 0.02, grid.pixelArea());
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
        Field field = new Field(
                Models.column(square, (x, y) -> x == 30 && y > 60 ? Double.NaN : x < 10 ? 999 : 50 - Math.abs(y - 50)),
                strip);
        Rings rings = new Rings(field, field.values, 47.5);
        assertThat(Arrays.copyOf(rings.distance, 4))
                .containsExactly(new double[] {0, 0.005, 0.015, 0.025}, within(1e-12));
        assertThat(rings.distance).isSorted().hasSizeBetween(18, 30);
        for (int ring = 0; ring < rings.level.length; ring++) {
            assertThat(rings.level[ring]).isCloseTo(47.5 - 100 * rings.distance[ring], within(ring < 10 ? 1e-9 : 1.1));
        }
        assertThat(rings.distance[rings.distance.length - 1]).isBetween(0.40, 0.46);
    }

    /** For Σ = 1/(1 + R²) and R_c = 1, the envelope is 1/(2 + √(2 − 2R²)). */
    @Test
    void theEnvelopeOfALorentzianHasItsClosedForm() {
        double[] radius =
                IntStream.range(0, 4000).mapToDouble(i -> Math.sinh(i / 500.0)).toArray();
        AbelProfile profile = new AbelProfile(
                radius, Arrays.stream(radius).map(r -> 1 / (1 + r * r)).toArray(), 0.5, 0.1);
        for (double r : new double[] {0, 0.3, 0.8, 0.97}) {
            double column = 1 / (1 + r * r);
            assertThat(column * (1 - profile.cloudFraction(2 * column)))
                    .isCloseTo(1 / (2 + Math.sqrt(2 * (1 - r * r))), within(2e-4));
        }
        assertThat(profile.cloudFraction(4)).isCloseTo(1 - 0.5 / (2 + Math.sqrt(2)), within(1e-4));
        assertThat(profile.cloudFraction(0.9)).isZero();
        assertThat(profile.column()[0]).isEqualTo(0.9);
        assertThat(profile.density()[400])
                .isCloseTo(0.5 * Math.pow(1 + radius[400] * radius[400], -1.5), withinPercentage(0.05));
    }

    @Test
    void blendingMovesTheOuterProfileTowardTheRings() {
        Grid square = Models.square(41);
        Field field =
                new Field(Map2D.constant(square, Unit.MSUN_PER_PC2, 1), Boundary.of(square, Shape.circle(20, 20, 3)));
        double[] radius = {0, 0.1, 0.2, 0.2001, 9};
        AbelProfile blended = AbelProfile.blended(
                radius, new double[] {20, 16, 8, 6, 6}, 8, 0, new Rings(field, field.values, 7), 1, 0.25);
        assertThat(blended.cloudRadius()).isCloseTo(0.2, within(1e-12));
        assertThat(blended.radius())
                .startsWith(new double[] {0, 0.1, 0.2}, within(1e-12))
                .isSorted();
        assertThat(blended.column()).startsWith(20, 16, 8, 5, 5).endsWith(5);
        // The envelope is 5, plus 3 times the share of sight lines in the first half pixel: (2/π)(2/3)√0.05.
        assertThat(blended.cloudColumn()[0]).isCloseTo(15 - 4 / Math.PI * Math.sqrt(0.05), within(0.05));
        assertThat(blended.cloudColumn()[2]).isZero();
    }

    @Test
    void theWholeMethodRecoversAGaussianAndWarnsOfNoise() {
        // Through a Gaussian sphere, the cloud's share of a sight line is erf of its half depth: 0.954 for two widths.
        Grid square = Models.square(121);
        Boundary circle = Boundary.of(square, Shape.circle(60, 60, 20));
        Map2D column =
                Models.column(square, (x, y) -> 30 + 100 * Math.exp(-Math.pow(Math.hypot(x - 60, y - 60), 2) / 200));
        Decomposition parts = AbelDecomposer.withDefaults().decompose(column, circle);
        assertThat(parts.cloud().get(60, 60)).isCloseTo(95.45, withinPercentage(0.3));
        assertThat(parts.cloud().get(70, 60)).isCloseTo(100 * Math.exp(-0.5) * 0.9167, withinPercentage(1));
        assertThat(parts.envelope().get(60, 60)).isCloseTo(4.55, within(0.3));
        assertThat(AbelDecomposer.withDefaults()
                        .decompose(Models.noisy(column, 3, 0, 1), circle)
                        .caveats())
                .singleElement()
                .asString()
                .contains("NOISY_GRADIENT");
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
        Background plane = new Background(new Field(column, disc), 1);
        assertThat(plane.at(50, 7)).isCloseTo(5, within(1e-9));
        assertThat(plane.toMap(grid, -2).crop(new PixelBox(40, 27, 11, 1)).toArray())
                .startsWith(0)
                .endsWith(new double[] {1}, within(1e-9));
        Map2D sparse =
                Models.column(grid, (x, y) -> Math.abs(y - 27) < 7 && Math.abs(x - 40) < 33 ? 0.3 * x : Double.NaN);
        Background strip = new Background(new Field(sparse, disc), 1);
        assertThat(strip.at(50, 7)).isCloseTo(3, within(1e-9));
        assertThat(strip.omission()).contains("along y");
    }
}
