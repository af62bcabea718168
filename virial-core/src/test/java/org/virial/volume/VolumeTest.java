package org.virial.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Models;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class VolumeTest {
    private static final Length CELL = Length.parsecs(0.01);

    private final VolumeGravity gravity = VolumeGravity.withDefaults();

    private static double[] field(VolumeGrid grid, IntToDoubleFunction value) {
        return IntStream.range(0, grid.cells()).mapToDouble(value).toArray();
    }

    private static VolumeCloud.Builder atRest(VolumeGrid grid, double[] density) {
        double[] zero = new double[grid.cells()];
        return VolumeCloud.builder(grid)
                .density(density, Unit.MSUN_PER_PC3)
                .velocity(zero, zero, zero, Unit.KM_PER_S)
                .soundSpeed(0.2, Unit.KM_PER_S)
                .threshold(0, Unit.MSUN_PER_PC3);
    }

    /** The model's mean density in each cell, from 3³ points. */
    private static double[] sample(ModelCloud model, VolumeGrid grid) {
        return field(
                grid,
                cell -> IntStream.range(0, 27)
                        .mapToDouble(k -> {
                            int[] step = {k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1};
                            return model.density(
                                    grid.position(cell, 0) + step[0] / 300.0,
                                    grid.position(cell, 1) + step[1] / 300.0,
                                    grid.position(cell, 2) + step[2] / 300.0);
                        })
                        .average()
                        .orElseThrow());
    }

    @Test
    void aUniformCubeIsExactOnAnyGrid() {
        for (int side : new int[] {1, 14}) {
            VolumeGrid grid = VolumeGrid.cube(side, Length.parsecs(1.0 / side));
            VolumeEnergies energies = gravity.withGravitationalConstant(1)
                    .withThreads(1)
                    .energies(atRest(grid, field(grid, cell -> 1)).build());
            assertThat(energies.gravitationalEnergy()).isCloseTo(-0.9411563221948301, within(1e-9));
            assertThat(energies.kineticEnergy()).isCloseTo(0.06, within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.2, 0.2", "0.14, 0.35", "0.3, 0.12"})
    void uniformSpheroidsHaveTheirClosedForm(double across, double along) {
        double e = Math.sqrt(1 - Math.pow(Math.min(across, along) / Math.max(across, along), 2));
        double inverseRadius = e == 0
                ? 1 / along
                : along > across ? Math.log((1 + e) / (1 - e)) / (2 * e * along) : Math.asin(e) / (e * across);
        double expected = -0.6 * Models.G * 100 * inverseRadius;
        ModelCloud model = ModelCloud.uniform(10, Length.parsecs(1)).stretched(across, across, along);
        VolumeGrid grid =
                new VolumeGrid((int) (200 * across) + 3, (int) (200 * across) + 2, (int) (200 * along) + 3, CELL);
        assertThat(model.gravitationalEnergy()).isCloseTo(expected, withinPercentage(1e-5));
        assertThat(gravity.energies(atRest(grid, sample(model, grid)).build()).gravitationalEnergy())
                .isCloseTo(expected, withinPercentage(0.3));
    }

    @Test
    void modelProfilesHaveTheirClosedForms() {
        Length unit = Length.parsecs(1);
        assertThat(ModelCloud.gaussian(1, unit, 0.1).gravitationalEnergy() / Models.G)
                .isCloseTo(-5 / Math.sqrt(Math.PI), withinPercentage(1e-4));
        assertThat(ModelCloud.plummer(1, unit, 0.001).sheetEnergy() / Models.G)
                .isCloseTo(-3 * Math.PI / 0.032, withinPercentage(1e-3));
        assertThat(ModelCloud.powerLaw(1, unit, 2, 0).gravitationalEnergy() / Models.G)
                .isCloseTo(-1, withinPercentage(1e-4));
        assertThat(ModelCloud.powerLaw(1, unit, 2, 0).equilibriumSoundSpeed())
                .isCloseTo(Math.sqrt(Models.G / 2), withinPercentage(1e-6));
        ModelCloud critical = ModelCloud.criticalBonnorEbert(1, unit);
        assertThat(critical.density(0, 0, 0) / critical.edgeDensity()).isCloseTo(14.04, within(0.005));
    }

    @Test
    void averagedOverDirectionsTheApparentEnergiesAreTheTrueOnes() {
        VolumeGrid grid = new VolumeGrid(76, 40, 28, CELL);
        ModelCloud model = ModelCloud.powerLaw(10, Length.parsecs(0.12), 1, 0.6)
                .stretched(3, 1.5, 1)
                .withEnvelope(1.05);
        VolumeCloud cloud = atRest(grid, sample(model, grid))
                .velocity(
                        field(grid, cell -> 7 - 5 * grid.position(cell, 0)),
                        field(grid, cell -> 2 * grid.position(cell, 0)),
                        field(grid, cell -> Math.sin(30 * grid.position(cell, 1)) / 4),
                        Unit.KM_PER_S)
                .threshold(model.edgeDensity(), Unit.MSUN_PER_PC3)
                .build();
        VolumeEnergies truth = gravity.energies(cloud);
        VirialAnalysis analysis = Models.analysis(Decomposer.clip());
        List<VirialResult> views = Direction.isotropic(120).stream()
                .map(direction -> Projection.of(cloud, direction))
                .map(view -> analysis.analyze(view.idealObservation(), view.boundary()))
                .toList();
        DoubleSummaryStatistics binding = views.stream()
                .mapToDouble(view -> view.gravitationalEnergy() / truth.gravitationalEnergy())
                .summaryStatistics();
        DoubleSummaryStatistics kinetic = views.stream()
                .mapToDouble(view -> view.kinetic().total() / truth.kineticEnergy())
                .summaryStatistics();
        System.out.printf("isotropic: W %s, T %s%n", binding, kinetic);
        assertThat(binding.getMax() / binding.getMin()).isGreaterThan(1.5);
        assertThat(binding.getAverage()).isCloseTo(1, within(0.01));
        assertThat(kinetic.getAverage()).isCloseTo(1, within(0.01));
        assertThat(views).allSatisfy(view -> assertThat(view.mass()).isCloseTo(truth.mass(), withinPercentage(1e-9)));
    }

    @Property(seed = "1", tries = 20)
    void anyProjectionConservesMassAndMomentum(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        VolumeGrid grid = new VolumeGrid(5, 4, 3, CELL);
        double[] density = field(grid, cell -> random.nextDouble());
        double[][] velocity = {
            field(grid, cell -> random.nextDouble()),
            field(grid, cell -> random.nextDouble()),
            field(grid, cell -> random.nextDouble())
        };
        VolumeCloud cloud = atRest(grid, density)
                .velocity(velocity[0], velocity[1], velocity[2], Unit.KM_PER_S)
                .threshold(0.4, Unit.MSUN_PER_PC3)
                .build();
        for (Direction sight : List.of(
                Direction.X,
                Direction.Y,
                Direction.Z,
                new Direction(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()))) {
            Projection view = Projection.of(cloud, sight);
            KineticEnergy seen =
                    LineOfSightKinetic.withDefaults().energy(view.cloudColumn(), view.boundary(), view.observation());
            double[] momentum = field(
                    grid,
                    i -> density[i] > 0.4
                            ? density[i]
                                    * (sight.x() * velocity[0][i]
                                            + sight.y() * velocity[1][i]
                                            + sight.z() * velocity[2][i])
                            : 0);
            assertThat(Models.mass(view.observation().column()))
                    .isCloseTo(1e-6 * Arrays.stream(density).sum(), within(1e-17));
            assertThat(seen.mass() * seen.velocity())
                    .isCloseTo(1e-6 * Arrays.stream(momentum).sum(), within(1e-17));
        }
        assertThat(Projection.of(cloud, Direction.X).observation().column().get(2, 1))
                .isCloseTo(0.01 * Arrays.stream(density, 30, 35).sum(), within(1e-15));
    }

    @Test
    void aDistantMassStretchesAPairThatPointsAtIt() {
        VolumeGrid line = new VolumeGrid(81, 1, 1, Length.parsecs(1));
        double[] density = field(line, cell -> cell == 1 || cell == 3 ? 10 : cell == 80 ? 5 : 0);
        VolumeEnergies pair = gravity.withGravitationalConstant(1)
                .energies(atRest(line, density).threshold(7, Unit.MSUN_PER_PC3).build());
        assertThat(pair.tidalEnergy()).isCloseTo(50 * (1 / (77.0 * 77) - 1 / (79.0 * 79)), withinPercentage(0.1));
    }

    @Test
    void degradingConservesAndRefiningInterpolates() {
        VolumeGrid grid = new VolumeGrid(8, 6, 4, CELL);
        IntFunction<IntToDoubleFunction> bowl = factor -> {
            VolumeGrid fine = new VolumeGrid(8 * factor, 6 * factor, 4 * factor, Length.parsecs(0.01 / factor));
            return cell -> Math.pow(1 + 10 * fine.position(cell, 0), 2)
                    + 5 * fine.position(cell, 1)
                    + 3 * fine.position(cell, 2);
        };
        double[] speed = field(grid, cell -> cell % 5);
        VolumeCloud cloud = atRest(grid, field(grid, bowl.apply(1)))
                .velocity(speed, speed, speed, Unit.KM_PER_S)
                .build();
        int inner = (3 * 12 + 5) * 16 + 6;
        assertThat(Resolution.refine(cloud, 2).density()[inner])
                .isCloseTo(bowl.apply(2).applyAsDouble(inner), within(1e-12));
        List<KineticEnergy> both = Stream.of(cloud, Resolution.degrade(cloud, 2))
                .map(volume -> Projection.of(volume, Direction.Z))
                .map(view -> LineOfSightKinetic.withDefaults()
                        .energy(view.cloudColumn(), view.boundary(), view.observation()))
                .toList();
        assertThat(both.get(1).velocity()).isCloseTo(both.get(0).velocity(), within(1e-12));
        assertThat(both.get(1).thermal()).isCloseTo(both.get(0).thermal(), withinPercentage(1e-10));
        assertThat(Arrays.stream(Resolution.refine(
                                        atRest(grid, field(grid, cell -> cell % 8 > 3 ? 100 : 1))
                                                .build(),
                                        2)
                                .density())
                        .min()
                        .orElseThrow())
                .isEqualTo(1);
        Models.assertRefused(() -> Resolution.degrade(cloud, 4), "factor");
    }

    @Test
    void badVolumesAreRefused() {
        VolumeGrid grid = VolumeGrid.cube(2, CELL);
        Models.assertRefused(() -> atRest(grid, new double[7]), "7 values");
        Models.assertRefused(() -> atRest(grid, field(grid, cell -> -1)), "density", "-1");
        Models.assertRefused(() -> atRest(grid, new double[8]).build(), "empty", "threshold");
        Models.assertRefused(() -> VolumeCloud.builder(grid).build(), "density");
        Models.assertRefused(() -> new Direction(0, 0, 0), "length");
    }
}
