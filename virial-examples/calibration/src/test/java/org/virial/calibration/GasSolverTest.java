package org.virial.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.virial.analysis.TruthModel;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.map.Boundary;
import org.virial.map.Pixel;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.volume.VolumeGravity;
import org.virial.volume.VolumeGrid;

class GasSolverTest {
    private static GasState line(int cells, IntToDoubleFunction density, IntToDoubleFunction velocity) {
        GasState gas = new GasState(cells, 1, 1);
        Arrays.setAll(gas.density, density);
        Arrays.setAll(gas.pressure, density);
        Arrays.setAll(gas.momentum[0], cell -> density.applyAsDouble(cell) * velocity.applyAsDouble(cell));
        return gas;
    }

    private static void advance(GasState gas, Pencil.Walls walls, double time) {
        new GasSolver(gas, walls, null, null).advanceTo(time, time);
    }

    @Test
    void theShockTubeHasItsExactSolution() {
        // Between 8 and 1, the middle density solves ln(8/d) = (d - 1)/sqrt(d).
        double middle = 3;
        for (int i = 0; i < 100; i++) {
            middle = Math.sqrt(middle * 8 * Math.exp(-(middle - 1) / Math.sqrt(middle)));
        }
        GasState gas = line(400, cell -> cell < 200 ? 8 : 1, cell -> 0);
        advance(gas, Pencil.Walls.OUTFLOW_ONLY, 80);
        double error = 0;
        for (int cell = 0; cell < 400; cell++) {
            double speed = (cell - 199.5) / 80;
            error += Math.abs(gas.density[cell]
                    - (speed > Math.sqrt(middle) ? 1 : Math.max(middle, Math.min(8, 8 * Math.exp(-speed - 1)))));
        }
        System.out.println("measured: shock " + error / 1800 + " plateau " + gas.density[280] / middle);
        assertThat(gas.density[280]).isCloseTo(middle, withinPercentage(0.1));
        assertThat(error / 1800).isLessThan(0.003);
    }

    private static double soundWaveError(int cells) {
        IntToDoubleFunction wave = cell -> 1e-6 * Math.sin(2 * Math.PI * (cell + 0.5) / cells);
        GasState gas = line(cells, cell -> 1 + wave.applyAsDouble(cell), wave);
        advance(gas, Pencil.Walls.PERIODIC, cells);
        return IntStream.range(0, cells)
                .mapToDouble(cell -> Math.abs(gas.density[cell] - 1 - wave.applyAsDouble(cell)))
                .average()
                .orElseThrow();
    }

    @Test
    void aSoundWaveConvergesAtSecondOrder() {
        double order = Math.log(soundWaveError(64) / soundWaveError(256)) / Math.log(4);
        System.out.println("measured: order " + order);
        assertThat(order).isBetween(1.85, 2.3);
    }

    @Test
    void aColdSphereFallsFreely() {
        GasState gas = new GasState(32, 32, 32);
        VolumeGrid grid = gas.grid;
        IntToDoubleFunction radius =
                cell -> Math.hypot(grid.position(cell, 0), Math.hypot(grid.position(cell, 1), grid.position(cell, 2)));
        Arrays.setAll(gas.density, cell -> radius.applyAsDouble(cell) < 14 ? 1 : 1e-4);
        Arrays.fill(gas.pressure, 1e-6);
        double freeFall = Math.sqrt(3 * Math.PI / 32);
        // On the cycloid, the radius has halved at (1/2 + 1/pi) of the free-fall time.
        VolumeGravity gravity = VolumeGravity.withDefaults().withGravitationalConstant(1);
        new GasSolver(gas, Pencil.Walls.OUTFLOW_ONLY, density -> gravity.potential(grid, density), null)
                .advanceTo((0.5 + 1 / Math.PI) * freeFall, freeFall / 100);
        double central = IntStream.range(0, grid.cells())
                .filter(cell -> radius.applyAsDouble(cell) < 3)
                .mapToDouble(cell -> gas.density[cell])
                .average()
                .orElseThrow();
        System.out.println("measured: free fall " + central);
        assertThat(central).isCloseTo(8, withinPercentage(2));
    }

    private static GasState disorder() {
        SplittableRandom random = new SplittableRandom(1);
        GasState gas = new GasState(10, 8, 6);
        Stream.of(gas.density, gas.pressure).forEach(field -> Arrays.setAll(field, cell -> random.nextDouble(0.2, 2)));
        Arrays.stream(gas.momentum).forEach(field -> Arrays.setAll(field, cell -> random.nextGaussian()));
        return gas;
    }

    private static double[] totals(GasState gas) {
        return Stream.concat(Stream.of(gas.density, gas.pressure), Arrays.stream(gas.momentum))
                .mapToDouble(field -> Arrays.stream(field).sum())
                .toArray();
    }

    @Test
    void massMomentumAndHeatAreConserved() {
        GasState gas = disorder();
        double[] before = totals(gas);
        advance(gas, Pencil.Walls.PERIODIC, 10);
        assertThat(totals(gas)).containsExactly(before, within(1e-10));
    }

    @Test
    void wallsLetGasOutAndNoneIn() {
        GasState gas = line(50, cell -> 1, cell -> 0.5);
        advance(gas, Pencil.Walls.OUTFLOW_ONLY, 10);
        // Five cells' worth leaves downstream. An open wall upstream would replace it.
        assertThat(totals(gas)[0]).isBetween(44.5, 45 + 1e-9);
    }

    @Test
    void hotAndColdGasRestSideBySide() {
        GasState gas = line(20, cell -> cell < 10 ? 1 : 0.01, cell -> 0);
        Arrays.fill(gas.pressure, 1);
        advance(gas, Pencil.Walls.OUTFLOW_ONLY, 20);
        assertThat(Arrays.copyOfRange(gas.density, 9, 11)).containsExactly(1, 0.01);
    }

    @Test
    void theStirringIsSolenoidalWithItsStatedStrength() {
        Stirring stirring = new Stirring(8, 3, 1, new SplittableRandom(1));
        stirring.advance(0.5);
        double squares = IntStream.range(0, 3 * 512)
                .mapToDouble(i -> Math.pow(push(stirring, 8, i / 512, i % 8, i / 8 % 8, i / 64 % 8), 2))
                .sum();
        assertThat(Math.sqrt(squares / 512)).isCloseTo(3, within(1e-12));
        assertThat(push(stirring, 8, 0, 1, 2, 3) + push(stirring, 8, 1, 1, 2, 3) + push(stirring, 8, 2, 1, 2, 3))
                .isEqualTo(
                        push(stirring, 8, 0, 5, 2, 3) + push(stirring, 8, 1, 1, 6, 3) + push(stirring, 8, 2, 1, 2, 7));
    }

    @Test
    void aSeedGivesTheSameCollapse() {
        Supplier<double[]> last =
                () -> new Collapse(16, 2, 5).run(done -> {}).get(0).cloud().density();
        assertThat(last.get()).isEqualTo(last.get());
    }

    private static double push(Force force, int side, int direction, int x, int y, int z) {
        double[][] row = new double[3][side];
        force.row(y, z, row);
        return row[direction][x];
    }

    @Test
    void aWaveInAPeriodicBoxHasItsPotential() {
        int side = 32;
        IntToDoubleFunction wave = cell -> Math.sin(
                2 * Math.PI * (cell % side + 2 * (cell / side % side) - Math.floorDiv(cell, side * side)) / side);
        double[] potential = new PeriodicGravity(side, 0.5)
                .apply(IntStream.range(0, side * side * side)
                        .mapToDouble(cell -> 3 + wave.applyAsDouble(cell))
                        .toArray());
        double amplitude = -4 * Math.PI * 0.5 / (6 * Math.pow(2 * Math.PI / side, 2));
        // The grid's Laplacian is weaker than the true one by (k Δx)²/12, which is 1% here.
        assertThat(IntStream.range(0, potential.length)
                        .mapToDouble(cell -> Math.abs(potential[cell] / amplitude - wave.applyAsDouble(cell)))
                        .max()
                        .orElseThrow())
                .isLessThan(0.011);
    }

    @Test
    void aSmallTurbulentBoxHoldsItsMachNumberAndIsObserved() {
        TurbulentBox box = new TurbulentBox(32, 5, 1);
        List<ClumpView> views = new ArrayList<>();
        box.run(gas -> {
            assertThat(gas.rmsSpeed()).isCloseTo(5, withinPercentage(25));
            assertThat(Arrays.stream(gas.density).average().orElseThrow()).isCloseTo(1, within(1e-9));
            views.addAll(ClumpView.of(box, 0, gas, true));
        });
        assertThat(views).extracting(ClumpView::data).contains(ClumpView.Data.values());
        TurbulentCalibration calibration = new TurbulentCalibration(views, views);
        StringWriter text = new StringWriter();
        Stream.of(
                        TurbulenceTables.model(calibration),
                        TurbulenceTables.accuracy(calibration),
                        TurbulenceTables.coverage(calibration),
                        BalanceTables.model(calibration),
                        BalanceTables.accuracy(calibration))
                .forEach(table -> table.print(new PrintWriter(text)));
        assertThat(text.toString())
                .contains(
                        "own spectrum", "maps on a background, clip", "gravity_held", "alpha_2d_own", "Mach 5, seed 1");
    }

    @Test
    void theTelescopeKeepsTheMassAndTheMotion() {
        GasState gas = new GasState(16, 16, 16);
        Arrays.fill(gas.density, 1);
        Arrays.fill(gas.pressure, 1);
        Arrays.setAll(gas.momentum[2], cell -> cell % 2 == 0 ? 2 : -2);
        Telescope telescope = new Telescope(gas, 1e-3, 2, Tracer.CO_13);
        Boundary all = Boundary.where(telescope.grid, (x, y) -> true);
        VirialAnalysis clip =
                VirialAnalysis.builder().decomposer(Decomposer.clip()).build();
        VirialResult maps = clip.analyze(telescope.from(new Pixel(3, 5)).maps(0), all);
        assertThat(maps.kinetic().dispersion()).isCloseTo(0.186574 * Math.sqrt(1 + 4), withinPercentage(0.3));
        assertThat(telescope
                                .from(new Pixel(0, 0))
                                .cubeAlone(Gas.withDefaults().withAlphaCo(1))
                                .build()
                                .column()
                                .get(2, 3)
                        * 256
                        * telescope.grid.pixelArea())
                .isCloseTo(maps.mass(), withinPercentage(1e-6));
    }

    @Test
    void theFitFindsAKnownModel() {
        TruthModel known = new TruthModel(0.2, -1.2, 0.25);
        SplittableRandom random = new SplittableRandom(1);
        TruthModel found = ModelFit.of(IntStream.range(0, 3000)
                .mapToObj(i -> {
                    double e = random.nextDouble();
                    double n = random.nextDouble();
                    return new ModelFit.Sample(
                            "", e, n, known.bias(e, n) + known.scatter(e, n) * random.nextGaussian());
                })
                .toList());
        assertThat(found.bias(0.6, 0.7)).isCloseTo(known.bias(0.6, 0.7), within(0.04));
        assertThat(found.s()).isCloseTo(0.25, within(0.03));
    }
}
