package org.virial.line;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.line.LineMaps.Parameter;
import org.virial.map.Grid;
import org.virial.map.Pixel;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** The fit against the spectra that it was made from. */
class LineFitterTest {
    private static final Transition AMMONIA = Transition.NH3_1_1;
    private static final double[] AXIS = Spectrum.axis(620, 29, -0.08);
    private static final double[] AXIS_22 = Spectrum.axis(150, -2, 0.09);

    static List<Transition> transitions() {
        return Transition.known();
    }

    @ParameterizedTest
    @MethodSource("transitions")
    void aSpectrumWithNoNoiseGivesItsParametersBack(Transition line) {
        double[] axis = Spectrum.axis(900, -30, 0.07);
        for (double depth : new double[] {0.5, 12}) {
            double[] spectrum = Spectrum.plus(
                    Spectrum.of(line, axis, 4, 2.3, 0.17, depth),
                    Arrays.stream(axis).map(at -> 0.4 + 0.01 * at).toArray());
            assertThat(LineFitter.of(line).fit(axis, spectrum).components())
                    .singleElement()
                    .satisfies(found -> {
                        assertThat(new double[] {
                                    found.velocity().value(), found.dispersion().value()
                                })
                                .containsExactly(new double[] {2.3, 0.17}, within(1e-4));
                        assertThat(found.opticalDepth().orElseThrow().value()).isCloseTo(depth, withinPercentage(0.5));
                    });
        }
    }

    /** At 23.6945 GHz, hν/k is 1.13716 K. So J is 2.19634 K for the background, and 7.44487 K at 8 K. */
    @Test
    void twoAmmoniaSpectraGiveBothTemperatures() {
        LineFit fit = LineFitter.of(AMMONIA)
                .fit(
                        AXIS,
                        Spectrum.of(AMMONIA, AXIS, 5.24853, 4, 0.2, 5),
                        AXIS_22,
                        Spectrum.of(Transition.NH3_2_2, AXIS_22, 5.24853, 4, 0.2, 5 * Spectrum.ratioAt(17)));
        assertThat(fit.components().get(0).temperature().orElseThrow().value()).isCloseTo(17, within(0.01));
        assertThat(fit.components().get(0).excitationTemperature().orElseThrow().value())
                .isCloseTo(8, within(0.01));
        assertThat(fit.toString()).contains("NH3 (1,1)", "T = 17");
    }

    /** The two isotopologues share their spins, so each component of N₂D⁺ has its twin in N₂H⁺, at 1/1.21 of its offset. */
    @Test
    void theBlueSatellitesOfBothDiazenyliumsAreAlike() {
        List<Transition.Component> heavy = Transition.named("N2D+ 3-2").components();
        List<Transition.Component> light = Transition.named("N2H+ 3-2").components();
        assertThat(heavy).hasSize(44);
        for (int i = 0; i < 12; i++) {
            assertThat(heavy.get(i).strength()).isCloseTo(light.get(i).strength(), withinPercentage(5));
            assertThat(heavy.get(i).offset()).isCloseTo(1.21 * light.get(i).offset(), within(0.03));
        }
    }

    /** The components of DCO⁺ blend, so optical depth and width could stand in for each other. */
    @Test
    void aThinBlendedLineKeepsItsWidthInNoise() {
        double[] axis = Spectrum.axis(160, 0, 0.05);
        SplittableRandom random = new SplittableRandom(1);
        for (String name : List.of("DCO+ 1-0", "DCOp 2-1")) {
            Transition line = Transition.named(name);
            double[] clean = Spectrum.of(line, axis, 10, 4, 0.15, 0.2);
            double noise = Arrays.stream(clean).max().orElseThrow() / 15;
            double width = Stream.generate(() -> Spectrum.plus(clean, Spectrum.noise(160, noise, false, random)))
                    .limit(200)
                    .map(spectrum ->
                            LineFitter.of(line).fit(axis, spectrum).components().get(0))
                    .mapToDouble(found -> found.dispersion().value())
                    .average()
                    .orElseThrow();
            assertThat(width).isCloseTo(0.15, withinPercentage(5));
        }
    }

    @Test
    void aGaussianAndATransitionOfOnesOwnAreFittedToo() {
        double[] axis = Spectrum.axis(60, 0, 0.2);
        Transition doublet = Transition.of(
                "doublet",
                100,
                Unit.parse("GHz"),
                List.of(new Transition.Component(0, 3), new Transition.Component(2, 1)));
        LineFit.Component plain = LineFitter.of(Transition.gaussian(110, Unit.parse("GHz")))
                .fit(axis, Spectrum.of(Transition.gaussian(110, Unit.parse("GHz")), axis, 2e9, 5, 1, 1e-9))
                .components()
                .get(0);
        assertThat(new double[] {
                    plain.velocity().value(),
                    plain.dispersion().value(),
                    plain.intensity().value()
                })
                .containsExactly(new double[] {5, 1, 2 * Math.sqrt(2 * Math.PI)}, within(1e-3));
        assertThat(plain.opticalDepth()).isEmpty();
        assertThat(doublet.components().get(0).strength()).isEqualTo(0.75);
        assertThat(LineFitter.of(doublet)
                        .fit(axis, Spectrum.of(doublet, axis, 3, 4, 0.3, 2))
                        .components()
                        .get(0)
                        .opticalDepth()
                        .orElseThrow()
                        .value())
                .isCloseTo(2, within(0.01));
    }

    private static double share(int count, IntPredicate test) {
        return (double) IntStream.range(0, count).filter(test).count() / count;
    }

    /** With 1000 spectra, a share of 68% is known to 1.5%. */
    @ParameterizedTest
    @CsvSource({
        "NH3(1-1),0.1,5,false",
        "NH3(1-1),10,5,true",
        "NH3(1-1),2,20,true",
        "N2H+ 1-0,0.1,5,true",
        "N2H+ 1-0,10,5,false",
        "N2H+ 1-0,0.1,20,false"
    })
    void theWidthIsUnbiasedAndTheErrorsHoldTheTruth(String name, double depth, double peakOverNoise, boolean hanning) {
        Transition line = Transition.named(name);
        SplittableRandom random = new SplittableRandom(29);
        double[] sharp = Spectrum.of(line, AXIS, 1, 4.03, 0.2, depth);
        double[] clean = hanning ? Spectrum.smoothed(sharp) : sharp;
        double rms = Arrays.stream(clean).max().orElseThrow() / peakOverNoise;
        Grid grid = Grid.of(40, 25, Length.parsecs(1));
        LineMaps maps = LineFitter.of(line)
                .fit(
                        Spectrum.cube(grid, AXIS, (x, y) -> {
                            double level = rms * random.nextGaussian();
                            double slope = 0.03 * rms * random.nextGaussian();
                            return Spectrum.plus(
                                    Spectrum.plus(clean, Spectrum.noise(AXIS.length, rms, hanning, random)),
                                    Arrays.stream(AXIS)
                                            .map(at -> level + slope * at)
                                            .toArray());
                        }),
                        grid)
                .maps();
        double[] counts = maps.count().toArray();
        double[] widths = maps.map(Parameter.DISPERSION).toArray();
        double bias = Arrays.stream(widths)
                                .filter(Double::isFinite)
                                .sorted()
                                .toArray()[maps.pixels(LineFit.Outcome.FITTED) / 2]
                        / 0.2
                - 1;
        List<Double> held = Map.of(Parameter.VELOCITY, 4.03, Parameter.DISPERSION, 0.2).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(truth -> {
                    double[] values = maps.map(truth.getKey()).toArray();
                    double[] errors = maps.error(truth.getKey(), 1).toArray();
                    return share(values.length, i -> Math.abs(values[i] - truth.getValue()) <= errors[i]);
                })
                .toList();
        System.out.println("measured: " + List.of(name, depth, peakOverNoise, hanning) + " bias " + bias + ", held "
                + held + ", " + maps.account());
        assertThat(bias).isCloseTo(0, within(0.03));
        assertThat(held).allSatisfy(part -> assertThat(part).isBetween(0.62, 0.75));
        assertThat(share(counts.length, i -> counts[i] == 2)).isLessThan(0.03);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noiseIsRarelyTakenForALine(boolean hanning) {
        SplittableRandom random = new SplittableRandom(30);
        Grid grid = Grid.of(100, 50, Length.parsecs(1));
        LineMaps maps = LineFitter.of(AMMONIA)
                .fit(Spectrum.cube(grid, AXIS, (x, y) -> Spectrum.noise(AXIS.length, 1, hanning, random)), grid)
                .maps();
        System.out.println("measured: noise, " + maps.account());
        assertThat(maps.pixels(LineFit.Outcome.FITTED)).isLessThan(10);
    }

    @Test
    void twoComponentsAreToldApartAndTheFirstMapsFollowOneCloud() {
        SplittableRandom random = new SplittableRandom(31);
        Grid grid = Grid.of(12, 3, Length.parsecs(1));
        // The second cloud is the brighter one on the right.
        FittedCube cube = LineFitter.of(AMMONIA)
                .fit(
                        Spectrum.cube(
                                grid,
                                AXIS,
                                (x, y) -> Spectrum.plus(
                                        Spectrum.plus(
                                                Spectrum.of(AMMONIA, AXIS, 6 - 0.4 * x, 4, 0.15, 3),
                                                Spectrum.of(AMMONIA, AXIS, x < 4 ? 0 : 3, 5.3, 0.2, 3)),
                                        Spectrum.noise(AXIS.length, 0.05, false, random))),
                        grid);
        LineMaps maps = cube.maps();
        assertThat(maps.map(Parameter.VELOCITY).toArray())
                .containsExactly(DoubleStream.generate(() -> 4).limit(36).toArray(), within(0.03));
        assertThat(maps.map(Parameter.VELOCITY, 2).get(11, 1)).isCloseTo(5.3, within(0.03));
        assertThat(maps.reducedChiSquared().get(11, 1)).isCloseTo(1, within(0.2));
        assertThat(cube.at(new Pixel(11, 1)).components().get(0).velocity().value())
                .isCloseTo(5.3, within(0.03));
        assertThat(maps.account()).isEqualTo("36 pixels: 12 with one velocity component, 24 with two components");
        Models.assertRefused(() -> maps.map(Parameter.TEMPERATURE), "TEMPERATURE");
        Models.assertRefused(() -> cube.at(new Pixel(12, 0)), "cube");
    }

    /** A single pixel shows (2,2) at about its own error, so that the detections alone would be far too warm. */
    @Test
    void aFaintSecondLineIsPooledWithoutBias() {
        SplittableRandom random = new SplittableRandom(32);
        Grid grid = Grid.of(20, 20, Length.parsecs(1));
        double[] first = Spectrum.of(AMMONIA, AXIS, 2, 4, 0.2, 2);
        double[] second = Spectrum.of(Transition.NH3_2_2, AXIS_22, 2, 4, 0.2, 2 * Spectrum.ratioAt(12));
        LineMaps maps = LineFitter.of(AMMONIA)
                .withComponents(1)
                .fit(
                        Spectrum.cube(
                                grid,
                                AXIS,
                                (x, y) -> Spectrum.plus(first, Spectrum.noise(AXIS.length, 0.2, false, random))),
                        Spectrum.cube(
                                grid,
                                AXIS_22,
                                (x, y) -> Spectrum.plus(second, Spectrum.noise(AXIS_22.length, 0.3, false, random))),
                        grid)
                .maps();
        assertThat(Arrays.stream(maps.map(Parameter.TEMPERATURE).toArray())
                        .average()
                        .orElseThrow())
                .isCloseTo(12, within(0.6));
    }

    @Test
    void eachFailureHasItsName() {
        LineFitter fitter = LineFitter.of(AMMONIA);
        double[] satellites = Spectrum.axis(250, 7, 0.08);
        double[] noise = Spectrum.noise(250, 0.02, false, new SplittableRandom(33));
        assertThat(Stream.of(
                                new double[250],
                                noise,
                                Spectrum.plus(noise, Spectrum.of(AMMONIA, satellites, 3, 4, 0.15, 3)),
                                Spectrum.plus(noise, Spectrum.of(AMMONIA, satellites, 3, 17, 4, 1)))
                        .map(spectrum -> fitter.withComponents(1)
                                .fit(satellites, spectrum)
                                .outcome()))
                .containsExactly(
                        LineFit.Outcome.NO_SPECTRUM,
                        LineFit.Outcome.NOT_DETECTED,
                        LineFit.Outcome.BAND_MISSES_THE_LINE,
                        LineFit.Outcome.TOO_BROAD);
        Models.assertRefused(
                () -> fitter.fit(
                        Arrays.stream(satellites)
                                .map(at -> at > 12 ? at + 1 : at)
                                .toArray(),
                        noise),
                "channels");
        Models.assertRefused(() -> fitter.fit(AXIS, noise), "number of velocities");
        Models.assertRefused(() -> fitter.withComponents(3), "components");
        Models.assertRefused(
                () -> LineFitter.of(Transition.N2H_PLUS_1_0).fit(satellites, noise, satellites, noise), "(2,2)");
        Models.assertRefused(() -> Transition.named("NH3 (9,9)"), "N2H+ 3-2");
    }

    @Test
    void aBandMayHoldOnlyTheComponentThatItWasCentredOn() {
        double[] axis = Spectrum.axis(100, -6.5, 0.05);
        double[] spectrum = Spectrum.plus(
                Spectrum.of(Transition.N2H_PLUS_1_0, axis, 3, 4, 0.15, 0.5),
                Spectrum.noise(100, 0.003, false, new SplittableRandom(34)));
        LineFit.Component found = LineFitter.of(Transition.N2H_PLUS_1_0)
                .withObservedOffset(-7.993)
                .fit(axis, spectrum)
                .components()
                .get(0);
        assertThat(new double[] {found.velocity().value(), found.dispersion().value()})
                .containsExactly(new double[] {4, 0.15}, within(0.01));
        assertThat(Transition.at(93.176265, Unit.parse("GHz"))).contains(Transition.N2H_PLUS_1_0);
        assertThat(Stream.of("n2h+ J=3-2", "ortho-NH2D 1_11-1_01", "NH3")
                        .map(name -> Transition.find(name).isPresent()))
                .containsExactly(true, true, false);
    }
}
