package org.virial.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.diagnostic.VirialException;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

class SheetGravityTest {
    private final SheetGravity gravity = SheetGravity.withDefaults();

    @Test
    void theKernelHasItsKnownValues() {
        PixelPairKernel square = new PixelPairKernel(1);
        assertThat(square.at(0, 0))
                .isCloseTo(4 * Math.log(1 + Math.sqrt(2)) - 4 * (Math.sqrt(2) - 1) / 3, within(1e-14));
        assertThat(square.at(1, 0)).isCloseTo(1.1121287, within(1e-7));
        assertThat(square.at(1, 1)).isCloseTo(0.7489522, within(1e-7));
        assertThat(new PixelPairKernel(1.5).at(0, 0)).isCloseTo(2.4035980, within(1e-7));
    }

    /** Each pixel is 3 × 3 smaller ones, so the closed form and the series must agree across their seam. */
    @ParameterizedTest
    @CsvSource({
        "1, 13, 0",
        "1, 14, 0",
        "1, 11, 9",
        "1, 5, 0",
        "1.5, 3, 14",
        "1.5, 19, 7",
        "0.4, 12, 20",
        "1, 4000, 3000"
    })
    void theKernelIsTheMeanOverSmallerPixels(double aspect, int x, int y) {
        PixelPairKernel kernel = new PixelPairKernel(aspect);
        double mean = 0;
        for (int i = -2; i <= 2; i++) {
            for (int j = -2; j <= 2; j++) {
                mean += (3 - Math.abs(i)) * (3 - Math.abs(j)) / 27.0 * kernel.at(3 * x + i, Math.abs(3 * y + j));
            }
        }
        assertThat(kernel.at(x, y) / mean).isCloseTo(1, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({
        "1,1,1",
        "1,13,1",
        "97,1,1",
        "2,2,1",
        "7,5,1.5",
        "31,37,1",
        "33,17,0.3",
        "64,65,1",
        "101,53,2",
        "4099,1,1",
        "2,2300,1"
    })
    void theTransformEqualsTheDirectSum(int width, int height, double aspect) {
        Map2D map = Models.random(Grid.of(width, height, Models.PIXEL, Length.parsecs(0.01 * aspect)), width);
        assertThat(gravity.spectralEnergy(map) / gravity.directEnergy(map)).isCloseTo(1, within(1e-10));
    }

    @Test
    void aUniformRectangleIsExactOnAnyGrid() {
        // 1 x 1.5 pc and 3 solar masses.
        double expected = -Models.G / Math.PI * 9 * 2.4035980;
        for (Grid grid : List.of(
                Grid.of(1, 1, Length.parsecs(1), Length.parsecs(1.5)),
                Grid.of(40, 100, Length.parsecs(0.025), Length.parsecs(0.015)))) {
            assertThat(gravity.energy(Map2D.constant(grid, Unit.MSUN_PER_PC2, 2)))
                    .isCloseTo(expected, withinPercentage(1e-5));
        }
    }

    @Property(seed = "1", tries = 30)
    void symmetriesHold(
            @ForAll @IntRange(min = 1, max = 45) int width,
            @ForAll @IntRange(min = 1, max = 45) int height,
            @ForAll long seed) {
        Length tall = Length.parsecs(0.013);
        Grid grid = Grid.of(width, height, Models.PIXEL, tall);
        Map2D map = Models.random(grid, seed);
        List<Map2D> equivalents = List.of(
                Models.column(grid.withBox(new PixelBox(-7, 11, width, height)), (x, y) -> map.get(x + 7, y - 11)),
                Models.column(grid, (x, y) -> map.get(width - 1 - x, y)),
                Models.column(grid, (x, y) -> map.get(x, height - 1 - y)),
                Models.column(Grid.of(height, width, tall, Models.PIXEL), (x, y) -> map.get(y, x)),
                map.extendTo(new PixelBox(-3, -20, width + 40, height + 21), 0),
                map.to(Unit.H2_PER_CM2, Gas.withDefaults()));
        double energy = gravity.energy(map);
        equivalents.forEach(other -> assertThat(gravity.energy(other) / energy).isCloseTo(1, within(1e-10)));
        // Five times the column on pixels three times as long: 45 times the mass.
        Map2D scaled = Models.column(
                Grid.of(width, height, Length.parsecs(0.03), Length.parsecs(0.039)), (x, y) -> 5 * map.get(x, y));
        assertThat(gravity.energy(scaled) / energy).isCloseTo(45.0 * 45 / 3, withinPercentage(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"8, -0.60, 0.01", "32, -0.040, 0.001"})
    void aUniformSphereConvergesAtSecondOrder(int radius, double percent, double lastDigit) {
        Map2D map = ModelCloud.uniform(10, Length.parsecs(0.01 * radius)).cloudColumn(Models.square(2 * radius + 3));
        double exact = -0.6 * Models.G * 100 / (0.01 * radius);
        assertThat(100 * (gravity.energy(map) / exact - 1)).isCloseTo(percent, within(lastDigit));
    }

    @Test
    void aGaussianHasItsClosedForm() {
        // Pixels widen a Gaussian of 10 pixels by a variance of 1/12, once by averaging and once by being uniform.
        Map2D map = ModelCloud.gaussian(10, Length.parsecs(0.7), 1 / 7.0).cloudColumn(Models.square(143));
        double width = 0.01 * Math.sqrt(100 + 1.0 / 6);
        assertThat(gravity.energy(map))
                .isCloseTo(-Models.G * 100 / (2 * Math.sqrt(Math.PI) * width), withinPercentage(0.005));
    }

    @Test
    void aPlummerSphereHasItsClosedForm() {
        // Cut at 40 core radii, it keeps all but 0.094% of the mass, and all but 0.01% of the energy.
        ModelCloud cloud = ModelCloud.plummer(10, Length.parsecs(4), 0.025);
        double coarse = gravity.energy(cloud.cloudColumn(Grid.of(403, 403, Length.parsecs(0.02))));
        double fine = gravity.energy(cloud.cloudColumn(Models.square(803)));
        double whole = 10 * Math.pow(1 + 0.025 * 0.025, 1.5);
        // The error is of second order in the pixel's size, so Richardson's extrapolation removes it.
        assertThat((4 * fine - coarse) / 3)
                .isCloseTo(-3 * Math.PI * Models.G * whole * whole / 3.2, withinPercentage(0.02));
    }

    @Test
    void thePotentialGivesTheEnergyAndFallsOffAsAPoint() {
        Grid grid = Grid.of(60, 9, Models.PIXEL, Length.parsecs(0.02));
        Map2D map = Models.random(grid.withBox(new PixelBox(0, 3, 3, 3)), 1).extendTo(grid.box(), 0);
        Map2D potential = gravity.potential(map);
        double sum = Models.mass(Models.column(grid, (x, y) -> map.get(x, y) * potential.get(x, y)));
        assertThat(sum / Math.PI).isCloseTo(gravity.energy(map), withinPercentage(1e-8));
        assertThat(potential.get(59, 4)).isCloseTo(-Models.G * Models.mass(map) / 0.58, withinPercentage(1));
        assertThat(gravity.withGravitationalConstant(1).energy(map))
                .isCloseTo(sum / Math.PI / Models.G, withinPercentage(1e-8));
    }

    @Test
    void threadsDoNotChangeTheBits() {
        Map2D map = Models.random(Grid.of(301, 277, Models.PIXEL), 1);
        assertThat(gravity.withThreads(4).energy(map))
                .isEqualTo(gravity.withThreads(1).energy(map));
        assertThat(gravity.withThreads(3).potential(map).toArray())
                .isEqualTo(gravity.withThreads(1).potential(map).toArray());
    }

    @Test
    void noMassHasNoEnergy() {
        Map2D empty = Map2D.constant(Models.square(5), Unit.MSUN_PER_PC2, 0);
        assertThat(gravity.energy(empty)).isZero();
        assertThat(gravity.potential(empty).toArray()).containsOnly(0);
        assertThat(gravity.beamFactor(empty, Beam.of(Models.PIXEL))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, -1, Double.POSITIVE_INFINITY})
    void aBadPixelIsRefusedWithItsPlace(double value) {
        Map2D map = Models.column(Models.square(9), (x, y) -> x == 4 && y == 6 ? value : 1)
                .crop(new PixelBox(1, 2, 6, 6));
        Models.assertRefused(() -> gravity.energy(map), "FITS pixel 5,7", "Decomposer");
        Models.assertRefused(() -> gravity.potential(map), "FITS pixel 5,7");
    }

    @Test
    void whatCannotBeComputedIsRefusedFirst() {
        Models.assertRefused(
                () -> gravity.energy(Map2D.constant(Models.square(2), Unit.MSUN_PER_PC2, 1e200)), "energy");
        Models.assertRefused(() -> gravity.energy(Map2D.constant(Models.square(2), Unit.KELVIN, 1)), "K", "Msun/pc2");
        Models.assertRefused(
                () -> gravity.energy(Map2D.constant(Models.square(9000), Unit.MSUN_PER_PC2, 1)),
                "MiB",
                "-Xmx",
                VirialException.Kind.TOO_LARGE);
    }

    @Test
    void emptyMarginsCostNothing() {
        Map2D speck = Models.random(Models.square(3).withBox(new PixelBox(4000, 4000, 3, 3)), 1);
        // Uncropped, this map would be refused as too large for the heap.
        assertThat(gravity.energy(speck.extendTo(new PixelBox(0, 0, 8500, 8500), 0)))
                .isEqualTo(gravity.energy(speck));
    }

    @Test
    void anInterruptEndsACall() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> gravity.energy(Models.random(Models.square(50), 1)))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.3, 0.8})
    void theDirectSumHoldsForRaggedAndEmptyRows(double filled) {
        SplittableRandom random = new SplittableRandom(1);
        Map2D map = Map2D.generate(
                Grid.of(23, 19, Models.PIXEL),
                Unit.MSUN_PER_PC2,
                (x, y) -> y % 7 != 3 && random.nextDouble() < filled ? random.nextDouble(1, 9) : 0);
        assertThat(gravity.spectralEnergy(map) / gravity.directEnergy(map)).isCloseTo(1, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void theFirstUnfitPixelOfALargeMapIsNamedOnAnyNumberOfThreads(int threads) {
        Map2D map = Map2D.generate(
                Grid.of(600, 500, Models.PIXEL), Unit.MSUN_PER_PC2, (x, y) -> x >= 7 && y >= 130 ? -y : 1);
        Models.assertRefused(() -> gravity.withThreads(threads).energy(map), "-130 at " + new Pixel(7, 130));
    }
}
