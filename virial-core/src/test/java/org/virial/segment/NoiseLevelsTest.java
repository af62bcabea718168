package org.virial.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Cubes;
import org.virial.Models;
import org.virial.diagnostic.Remedy;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class NoiseLevelsTest {
    private static final Grid GRID = Models.square(160);

    @ParameterizedTest
    @CsvSource({"0,0,false", "1.5,0,true", "1.5,0,false", "1.5,50,true", "2.5,50,false"})
    void threeClumpsAreFoundAndNoNoisePeak(double beam, double background, boolean known) {
        Map2D clean = Models.column(
                GRID,
                (x, y) -> background
                        + IntStream.of(30, 80, 130)
                                .mapToDouble(at -> 20 * Math.exp(-(Math.pow(x - at, 2) + Math.pow(y - at, 2)) / 50))
                                .sum());
        double fwhm = 0.01 * beam * Beam.FWHM_PER_SIGMA;
        for (int seed = 0; seed < 3; seed++) {
            Map2D map = Models.noisy(clean, 1, beam, seed);
            Dendrogram levels = Dendrogram.fromNoise()
                    .chosenFor(
                            map,
                            Optional.of(fwhm)
                                    .filter(size -> known)
                                    .map(size -> new Beam(Length.parsecs(size), Length.parsecs(size), 0)));
            assertThat(levels.structures(map)).as(levels.description()).hasSize(3);
            assertThat(Double.parseDouble(levels.description().replaceAll(".*the noise of ([\\d.]+).*", "$1")))
                    .as(levels.description())
                    .isCloseTo(1, withinPercentage(20));
        }
    }

    @Test
    void whatIsStatedStays() {
        Map2D map = Models.noisy(Models.column(GRID, (x, y) -> 0), 1, 0, 1);
        assertThat(Dendrogram.fromNoise()
                        .withMinValue(7, Unit.OF_THE_MAP)
                        .withMinPixels(4)
                        .chosenFor(map, Optional.empty())
                        .description())
                .startsWith("min value 7, min delta ")
                .contains("min pixels 4", "the delta as")
                .doesNotContain("the value as", "size as");
        Models.assertRefused(() -> Dendrogram.fromNoise().withMinBeams(2).structures(map), "beam", Remedy.MIN_PIXELS);
    }

    @Test
    void aCubesNoiseComesFromItsSpectra() {
        SplittableRandom random = new SplittableRandom(1);
        Spectra cube = Spectra.of(
                Cubes.GRID,
                0,
                0.1,
                Unit.KM_PER_S,
                IntStream.range(0, 441 * 100)
                        .mapToDouble(i -> Cubes.line(i % 21, i / 21 % 21, 0.1 * Math.floorDiv(i, 441))
                                + 0.05 * random.nextGaussian())
                        .toArray());
        Dendrogram levels = Dendrogram.fromNoise().chosenFor(cube, Cubes.GRID, Optional.empty());
        assertThat(Double.parseDouble(levels.description().replaceAll("min value ([\\d.]+).*", "$1")))
                .isCloseTo(0.15, withinPercentage(15));
        assertThat(levels.structures(cube, Cubes.GRID)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"1,false", "5,true"})
    void levelsFollowANoiseThatRisesTowardTheRim(double atTheRim, boolean uneven) {
        Length fwhm = Length.parsecs(0.015 * Beam.FWHM_PER_SIGMA);
        for (int seed = 0; seed < 5; seed++) {
            Map2D noise = Models.noisy(Models.column(GRID, (x, y) -> 0), 1, 1.5, seed);
            Map2D map = Models.column(GRID, (x, y) -> {
                double square = Math.pow(x - 80, 2) + Math.pow(y - 80, 2);
                return square > 6400
                        ? Double.NaN
                        : 15 * Math.exp(-square / 50) + noise.get(x, y) * Math.pow(atTheRim, square / 6400);
            });
            Dendrogram levels = Dendrogram.fromNoise().chosenFor(map, Optional.of(new Beam(fwhm, fwhm, 0)));
            assertThat(levels.structures(map)).as(levels.description()).hasSize(1);
            assertThat(levels.description().contains("uneven")).isEqualTo(uneven);
        }
    }

    @ParameterizedTest
    @CsvSource({"0,0", "0,NaN", "1,0", "2,NaN", "3,NaN"})
    void aClippedCubeKeepsItsNoise(double sigmas, double fill) {
        SplittableRandom random = new SplittableRandom(1);
        Spectra cube = Spectra.of(
                Cubes.GRID,
                0,
                0.1,
                Unit.KM_PER_S,
                IntStream.range(0, 441 * 100)
                        .mapToDouble(i -> Cubes.line(i % 21, i / 21 % 21, 0.1 * Math.floorDiv(i, 441))
                                + 0.05 * random.nextGaussian())
                        .map(value -> value > 0.05 * sigmas ? value : fill)
                        .toArray());
        Dendrogram levels = Dendrogram.fromNoise().chosenFor(cube, Cubes.GRID, Optional.empty());
        assertThat(Double.parseDouble(levels.description().replaceAll("min value ([\\d.]+).*", "$1")))
                .isCloseTo(0.15, withinPercentage(15));
        assertThat(levels.structures(cube, Cubes.GRID)).hasSize(1);
    }

    /** The background hides the negative pixels, so only the error map can tell of the noisy rim. */
    @Test
    void levelsFollowAnErrorMap() {
        Map2D errors = Models.column(GRID, (x, y) -> 1 + 9 * Math.pow(x / 160.0, 4));
        Map2D noise = Models.noisy(Models.column(GRID, (x, y) -> 0), 1, 1.5, 1);
        Map2D map = Models.column(
                GRID,
                (x, y) -> 100
                        + 15 * Math.exp(-(Math.pow(x - 40, 2) + Math.pow(y - 80, 2)) / 50)
                        + errors.get(x, y) * noise.get(x, y));
        Dendrogram open = Dendrogram.fromNoise().withMinPixels(28);

        Dendrogram levels = open.chosenFor(map, Optional.empty(), errors);

        assertThat(open.structures(map)).hasSizeGreaterThan(5);
        assertThat(levels.structures(map))
                .singleElement()
                .satisfies(
                        clump -> assertThat(clump.boundary().contains(40, 80)).isTrue());
        assertThat(levels.description()).contains("error map");
        Map2D part = map.crop(new PixelBox(0, 0, 50, 50));
        Models.assertRefused(() -> levels.structures(part), "levels");
        Models.assertRefused(() -> open.chosenFor(part, Optional.empty(), errors), "grids");
        Models.assertRefused(
                () -> open.chosenFor(map, Optional.empty(), Models.column(GRID, (x, y) -> 0)), "error map");
    }

    @Test
    void levelsFollowTheUnevenNoiseOfACube() {
        Grid grid = Models.square(64);
        SplittableRandom random = new SplittableRandom(1);
        Spectra cube = Spectra.of(
                grid,
                0,
                0.1,
                Unit.KM_PER_S,
                IntStream.range(0, 4096 * 80)
                        .mapToDouble(i -> {
                            double square = Math.pow(i % 64 - 32, 2) + Math.pow(i / 64 % 64 - 32, 2);
                            return 10 * Math.exp(-square / 30 - Math.pow(Math.floorDiv(i, 4096) - 40, 2) / 18)
                                    + Math.exp(square / 600) * random.nextGaussian();
                        })
                        .toArray());

        Dendrogram levels = Dendrogram.fromNoise().withMinPixels(9).chosenFor(cube, grid, Optional.empty());

        assertThat(levels.description()).contains("uneven");
        assertThat(levels.structures(cube, grid))
                .isNotEmpty()
                .allSatisfy(clump -> assertThat(
                                Math.hypot(clump.peak().x() - 32, clump.peak().y() - 32))
                        .isLessThan(8));
    }
}
