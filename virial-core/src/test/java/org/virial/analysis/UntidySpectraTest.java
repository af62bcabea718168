package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.line.FittedCube;
import org.virial.line.LineFitter;
import org.virial.line.Spectrum;
import org.virial.line.Transition;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Observation;
import org.virial.map.Shape;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Cores whose spectra have the faults of a real telescope and of real gas, drawn at random. */
class UntidySpectraTest {

    private static final Grid GRID = Models.square(10);
    private static final Boundary BOUNDARY = Boundary.of(GRID, Shape.circle(4.5, 4.5, 3.8));
    private static final List<String> LINES =
            List.of("NH3 (1,1)", "NH3 (1,1)", "N2H+ 1-0", "HCN 1-0", "N2D+ 1-0", "DCN 1-0");

    private static double column(int x, int y) {
        return Math.exp(-(Math.pow(x - 4.5, 2) + Math.pow(y - 4.5, 2)) / 24);
    }

    /** The outermost group on each side changes by up to 40%. */
    private static Transition anomalous(Transition line, SplittableRandom random) {
        DoubleSummaryStatistics offsets = line.components().stream()
                .mapToDouble(Transition.Component::offset)
                .summaryStatistics();
        double low = random.nextDouble(0.6, 1.4);
        double high = random.nextDouble(0.6, 1.4);
        return new Transition(
                line.name(),
                line.hertz(),
                line.components().stream()
                        .map(part -> new Transition.Component(
                                part.offset(),
                                part.strength()
                                        * (part.offset() < offsets.getMin() + 0.6
                                                ? low
                                                : part.offset() > offsets.getMax() - 0.6 ? high : 1)))
                        .toList());
    }

    /** A flat baseline, a parabola or a standing wave, of up to five times the noise. */
    private static Spectra observed(
            double[] axis, SplittableRandom random, BiFunction<Integer, Integer, double[]> lines) {
        double rms = 0.02;
        double height = random.nextDouble(5) * rms;
        double period = random.nextDouble(6, 25);
        int kind = random.nextInt(3);
        double[] baseline = Arrays.stream(axis)
                .map(at -> height
                        * (kind == 0
                                ? 1
                                : kind == 1 ? Math.pow((at - 4) / 25, 2) : Math.sin(2 * Math.PI * at / period)))
                .toArray();
        return Spectrum.cube(
                GRID,
                axis,
                (x, y) -> Spectrum.plus(
                        Spectrum.plus(lines.apply(x, y), baseline), Spectrum.noise(axis.length, rms, false, random)));
    }

    private static double widthOf(Spectra cube, Grid grid, Transition line, Boundary boundary) {
        VirialResult result = VirialAnalysis.builder()
                .decomposer(Decomposer.clip())
                .build()
                .analyze(
                        Observation.builder()
                                .columnDensity(Models.column(grid, (x, y) -> 300 * column(x % 16, y)))
                                .cube(LineFitter.of(line).fit(cube, grid), Tracer.NH3)
                                .temperature(10, Unit.KELVIN)
                                .build(),
                        boundary);
        return Math.sqrt(Math.pow(result.kinetic().dispersion(), 2)
                + Tracer.NH3.thermalVariance(10)
                - Gas.withDefaults().thermalVariance(10));
    }

    @Test
    void eachCoreHasItsOwnAnomaly() {
        Transition line = Transition.named("HCN 1-0");
        List<Transition> emitted = Stream.of(2.5, 0.5)
                .map(blue -> new Transition(
                        "anomalous",
                        line.hertz(),
                        line.components().stream()
                                .map(part -> new Transition.Component(
                                        part.offset(),
                                        part.strength()
                                                * (part.offset() < -3 ? blue : part.offset() > 3 ? 1 / blue : 1)))
                                .toList()))
                .toList();
        Grid grid = Grid.of(26, 10, Length.parsecs(0.01));
        double[] axis = Spectrum.axis(300, -10, 0.1);
        SplittableRandom random = new SplittableRandom(1);
        Spectra cube = Spectrum.cube(
                grid,
                axis,
                (x, y) -> Spectrum.plus(
                        Spectrum.of(
                                emitted.get(x / 16),
                                axis,
                                6 - 3 * Math.floorDiv(x, 16),
                                4,
                                0.3,
                                1.5 * column(x % 16, y)),
                        Spectrum.noise(300, 0.1, false, random)));

        assertThat(widthOf(cube, grid, line, Boundary.of(grid, Shape.circle(20.5, 4.5, 3.8))))
                .isCloseTo(0.3, withinPercentage(5));
    }

    /** The other line is 40 times as bright near the band's end, or it is absorption beside the gas's line. */
    @ParameterizedTest
    @CsvSource({"400,16", "-6,6.5"})
    void anotherLineIsLeftOut(double amplitude, double velocity) {
        double[] axis = Spectrum.axis(400, -12, 0.08);
        SplittableRandom random = new SplittableRandom(1);
        Spectra cube = Spectrum.cube(
                GRID,
                axis,
                (x, y) -> Spectrum.plus(
                        Spectrum.plus(
                                Spectrum.of(Transition.N2H_PLUS_1_0, axis, 4, 4, 0.25, 1.5 * column(x, y)),
                                Spectrum.of(
                                        Transition.gaussian(93, Unit.parse("GHz")),
                                        axis,
                                        amplitude,
                                        velocity,
                                        0.3,
                                        0.1)),
                        Spectrum.noise(400, 0.05, false, random)));

        assertThat(widthOf(cube, GRID, Transition.N2H_PLUS_1_0, BOUNDARY)).isCloseTo(0.25, withinPercentage(5));
    }

    @Test
    void aClipMayTakeTheSatellites() {
        double[] axis = Spectrum.axis(440, -22, 0.12);
        SplittableRandom random = new SplittableRandom(1);
        Spectra cube = Spectrum.cube(
                GRID,
                axis,
                (x, y) -> Arrays.stream(Spectrum.plus(
                                Spectrum.of(Transition.NH3_1_1, axis, 6 * column(x, y), 4, 0.25, 2),
                                Spectrum.noise(440, 0.2, false, random)))
                        .map(value -> value > 0.6 ? value : Double.NaN)
                        .toArray());

        assertThat(widthOf(cube, GRID, Transition.NH3_1_1, BOUNDARY)).isCloseTo(0.25, withinPercentage(5));
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("virial.draws", 16));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theWidthAndTheTemperatureAreThoseOfTheGas(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Transition line = Transition.named(LINES.get(random.nextInt(LINES.size())));
        Transition emitted = random.nextBoolean() ? anomalous(line, random) : line;
        double sigma = random.nextDouble(0.15, 0.4);
        double depth = random.nextDouble(1, 5);
        double kelvin = random.nextDouble(11, 22);
        double other = random.nextBoolean() ? random.nextDouble(0.5, 3) : 0;
        double apart = random.nextDouble(1.2, 3) * (random.nextBoolean() ? 1 : -1);
        double offset = random.nextDouble(-0.4, 0.4);
        double step = random.nextDouble(0.08, 0.3);
        double step22 = random.nextDouble(0.08, 0.6);
        double[] axis = Spectrum.axis((int) (52 / step), -22, step);
        double[] axis22 = Spectrum.axis((int) (52 / step22), 30, -step22);
        Spectra first = observed(
                axis,
                random,
                (x, y) -> Spectrum.plus(
                        Spectrum.of(emitted, axis, 4, 4, sigma, depth * column(x, y)),
                        Spectrum.of(emitted, axis, other, 4 + apart, 0.3, 1.5)));
        Spectra second = observed(
                axis22,
                random,
                (x, y) -> Spectrum.plus(
                        Spectrum.of(
                                Transition.NH3_2_2,
                                axis22,
                                4,
                                4 + offset,
                                sigma,
                                Spectrum.ratioAt(kelvin) * depth * column(x, y)),
                        Spectrum.of(
                                Transition.NH3_2_2,
                                axis22,
                                other,
                                4 + offset + apart,
                                0.3,
                                1.5 * Spectrum.ratioAt(18))));
        boolean isAmmonia = line.equals(Transition.NH3_1_1);
        FittedCube cube = isAmmonia
                ? LineFitter.of(line).fit(first, second, GRID)
                : LineFitter.of(line).fit(first, GRID);

        VirialResult result = VirialAnalysis.builder()
                .decomposer(Decomposer.clip())
                .build()
                .analyze(
                        Observation.builder()
                                .columnDensity(Models.column(GRID, (x, y) -> 300 * column(x, y)))
                                .cube(cube, Tracer.NH3)
                                .temperature(isAmmonia ? 50 : kelvin, Unit.KELVIN)
                                .build(),
                        BOUNDARY);

        String drawn = List.of(line.name(), !emitted.equals(line), sigma, depth, other, apart, offset, step, step22)
                + " " + cube.account(List.of(BOUNDARY));
        assertThat(result.kinetic().dispersion())
                .as(drawn)
                .isCloseTo(
                        Math.sqrt(sigma * sigma
                                - Tracer.NH3.thermalVariance(kelvin)
                                + Gas.withDefaults().thermalVariance(kelvin)),
                        withinPercentage(5));
        assertThat(result.properties().temperature()).as(drawn).isCloseTo(kelvin, withinPercentage(5));
        assertThat(result.has(Caveat.Kind.OTHER_EMISSION)).as(drawn).isEqualTo(other > 0);
    }
}
