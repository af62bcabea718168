package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.CloudProperties;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetTide;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.uncertainty.ErrorBudget;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Constants;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.Direction;
import org.virial.volume.ModelCloud;
import org.virial.volume.Projection;
import org.virial.volume.VolumeCloud;
import org.virial.volume.VolumeGravity;
import org.virial.volume.VolumeGrid;

/** The surface term, the tide, the magnetic term and the ordinary quantities, against closed forms and three-dimensional sums. */
class TheoremTest {
    private static final Grid GRID = Models.square(150);
    private static final VirialAnalysis ABEL = VirialAnalysis.builder().build();
    private static final Length RADIUS = Length.parsecs(0.15);
    private static final double THERMAL = 0.186574 * 0.186574;

    private static VirialResult underPressure(ModelCloud cloud, double pressureOverK) {
        return measure(
                cloud, maps -> maps.gasProperty(MapKind.PRESSURE, Map2D.constant(GRID, Unit.K_PER_CM3, pressureOverK)));
    }

    private static ObservedMaps.Builder atRest(Map2D column) {
        return Observation.builder()
                .columnDensity(column)
                .velocity(Map2D.constant(column.grid(), Unit.KM_PER_S, 5))
                .nonThermalDispersion(Map2D.constant(column.grid(), Unit.KM_PER_S, 0))
                .temperature(10, Unit.KELVIN);
    }

    /** The sphere whose mass holds it in equilibrium at 10 K. */
    private static ModelCloud isothermal(double xi) {
        return ModelCloud.bonnorEbert(
                        THERMAL / Math.pow(ModelCloud.bonnorEbert(1, RADIUS, xi).equilibriumSoundSpeed(), 2),
                        RADIUS,
                        xi)
                .withEnvelope(30);
    }

    private static VirialResult measure(ModelCloud cloud, UnaryOperator<ObservedMaps.Builder> more) {
        return ABEL.analyze(more.apply(atRest(cloud.column(GRID))).build(), cloud.boundary(GRID));
    }

    @ParameterizedTest
    @CsvSource({"3,PRESSURE", "6.45,CANNOT_TELL", "12,GRAVITY"})
    void anIsothermalSphereIsInBalanceWhereverItIsCut(double xi, VirialBalance.Confinement held) {
        ModelCloud sphere = isothermal(xi);
        VirialResult result = measure(sphere, maps -> maps);
        VirialBalance balance = result.balance().orElseThrow();

        assertThat(balance.ratio().value()).isCloseTo(1, within(0.03));
        assertThat(balance.equilibrium()).isEqualTo(VirialBalance.Equilibrium.CONSISTENT);
        assertThat(balance.confinement()).isEqualTo(held);
        assertThat(result.term(Term.SURFACE_PRESSURE).orElseThrow())
                .isCloseTo(sphere.edgeDensity() * THERMAL * Constants.PRESSURE_K_PER_CM3, withinPercentage(5));
        assertThat(Math.abs(result.term(Term.TIDAL).orElseThrow() / result.gravitationalEnergy()))
                .isLessThan(0.02);
    }

    @ParameterizedTest
    @CsvSource({"1,1,1,2,0", "1.4,1,0.7,2,0", "1.3,0.8,1.5,3,0", "1.4,1,0.7,2.5,400"})
    void theEdgeDensityOfAnEllipsoidNeedsNoDepth(double a, double b, double c, double index, double background) {
        ModelCloud cloud = ModelCloud.powerLaw(5, RADIUS, index, 0.4)
                .stretched(a, b, c)
                .turned(20, 35, 50)
                .withEnvelope(30);
        Map2D column = cloud.column(GRID);
        ObservedMaps maps = atRest(Models.column(GRID, (x, y) -> column.get(x, y) + background * (1 + 0.004 * x)))
                .build();
        double exact = cloud.edgeDensity() * 4 * Math.PI / 3 * a * b * c * Math.pow(0.15, 3) / cloud.mass();

        for (Decomposer method : List.of(Decomposer.abel(), Decomposer.nonlocal())) {
            assertThat(ABEL.withDecomposer(method)
                            .analyze(maps, cloud.boundary(GRID))
                            .term(Term.EDGE_DENSITY_RATIO)
                            .orElseThrow())
                    .isCloseTo(exact, withinPercentage(5));
        }
    }

    private static VolumeCloud volume(int side, double cell, double threshold, ToDoubleFunction<double[]> density) {
        VolumeGrid cells = VolumeGrid.cube(side, Length.parsecs(cell));
        double[] rest = new double[cells.cells()];
        return VolumeCloud.builder(cells)
                .density(
                        IntStream.range(0, cells.cells())
                                .mapToDouble(i -> density.applyAsDouble(
                                        new double[] {cells.position(i, 0), cells.position(i, 1), cells.position(i, 2)
                                        }))
                                .toArray(),
                        Unit.MSUN_PER_PC3)
                .velocity(rest, rest, rest, Unit.KM_PER_S)
                .soundSpeed(0.2, Unit.KM_PER_S)
                .threshold(threshold, Unit.MSUN_PER_PC3)
                .build();
    }

    @Test
    void aVolumeGivesItsTrueSurfaceTerm() {
        ModelCloud sphere = isothermal(6);

        assertThat(volume(48, 0.01, sphere.edgeDensity(), at -> sphere.density(at[0], at[1], at[2]))
                        .surfaceTerm())
                .isCloseTo(
                        1.5 * sphere.edgeDensity() * 0.04 * 4 * Math.PI / 3 * Math.pow(0.15, 3), withinPercentage(1.5));
        assertThat(volume(4, 1, 0, at -> 7).surfaceTerm()).isCloseTo(1.5 * 7 * 0.04 * 64, withinPercentage(1e-9));
    }

    /** The neighbours lie under the threshold, and so are no part of the cloud. */
    @Test
    void theTideAveragesOverDirectionsToTheTrueOne() {
        VolumeCloud cloud = volume(56, 0.01, 100, at -> {
            double own = 400 * Math.exp(-(at[0] * at[0] / 0.004 + (at[1] * at[1] + at[2] * at[2]) / 0.0012));
            return own > 100
                    ? own
                    : 90 * Math.exp(-(Math.pow(Math.abs(at[0]) - 0.15, 2) + at[1] * at[1] + at[2] * at[2]) / 0.002);
        });
        int views = 60;

        double mean = IntStream.range(0, views)
                .mapToDouble(i -> {
                    double z = (i + 0.5) / views;
                    Projection view = Projection.of(
                            cloud,
                            new Direction(
                                    z,
                                    Math.sqrt(1 - z * z) * Math.cos(2.4 * i),
                                    Math.sqrt(1 - z * z) * Math.sin(2.4 * i)));
                    Decomposition parts =
                            Decomposition.of(view.observation().column(), view.boundary(), view.cloudColumn()::get);
                    return SheetTide.withDefaults()
                            .energy(MeasuredCloud.of(
                                    parts, atRest(view.observation().column()).build()));
                })
                .average()
                .orElseThrow();

        assertThat(mean).isCloseTo(VolumeGravity.withDefaults().energies(cloud).tidalEnergy(), withinPercentage(10));
    }

    /** In cgs units: G = 6.6743e-8, and one M☉ pc⁻² is 2.08836e-4 g cm⁻². */
    @Test
    void theMagneticTermsFollowFromTheMeanColumn() {
        VirialResult result = measure(
                isothermal(6),
                maps -> maps.gasProperty(MapKind.MAGNETIC_FIELD, Map2D.constant(GRID, Unit.parse("mG"), 0.02)));
        double critical = 1e6
                * 2
                * Math.PI
                * Math.sqrt(6.6743e-8)
                * 2.08836e-4
                * result.mass()
                / (Math.PI * result.radius() * result.radius());

        assertThat(result.term(Term.CRITICAL_FIELD).orElseThrow()).isCloseTo(critical, withinPercentage(0.01));
        assertThat(result.term(Term.MASS_TO_FLUX).orElseThrow()).isCloseTo(critical / 20, withinPercentage(0.01));
        assertThat(result.term(Term.MAGNETIC).orElseThrow())
                .isCloseTo(-result.gravitationalEnergy() * Math.pow(20 / critical, 2), withinPercentage(0.02));
        assertThat(result.balance())
                .isEqualTo(measure(isothermal(6), maps -> maps).balance());
        assertThat(measure(
                                isothermal(6),
                                maps -> maps.gasProperty(
                                        MapKind.MAGNETIC_FIELD, Map2D.constant(GRID, Unit.MICROGAUSS, Double.NaN)))
                        .whyTermsAreEmpty()
                        .orElseThrow())
                .contains("mass_to_flux", "no value");
    }

    /** One M☉ pc⁻³ is 6.7679e-23 g cm⁻³, and a molecule brings 2.8 × 1.67353e-24 g. */
    @Test
    void theOrdinaryQuantitiesAreThoseOfTheirDefinitions() {
        VirialResult result = measure(
                isothermal(6),
                maps -> maps.velocity(Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> 0.003 * x - 0.004 * y))
                        .nonThermalDispersion(Map2D.constant(GRID, Unit.KM_PER_S, 0.3)));
        CloudProperties found = result.properties();
        double grams = 6.7679e-23 * result.mass() / (4 * Math.PI / 3 * Math.pow(result.radius(), 3));

        assertThat(new double[] {
                    found.temperature(),
                    found.nonThermalDispersion(),
                    found.mach(),
                    found.gradient(),
                    found.gradientAngleDegrees()
                })
                .containsExactly(new double[] {10, 0.3, 0.3 / 0.186574, 0.5, -53.1301}, within(1e-4));
        assertThat(found.density()).isCloseTo(grams / (2.8 * 1.67353e-24), withinPercentage(0.01));
        assertThat(found.freeFallTime())
                .isCloseTo(Math.sqrt(3 * Math.PI / (32 * 6.6743e-8 * grams)) / 3.15576e13, withinPercentage(0.01));
        assertThat(found.orderedShare())
                .isCloseTo(result.kinetic().bulk() / result.kinetic().total(), withinPercentage(1e-6));
    }

    @Test
    void aStatedPressureReplacesTheMeasuredOneForAnyMethod() {
        ModelCloud sphere = isothermal(6);
        Map2D pressure =
                Map2D.generate(GRID, Unit.K_PER_CM3, (x, y) -> Math.hypot(x - 74.5, y - 74.5) < 10 ? 9e9 : 1e6);
        VirialResult measured = measure(sphere, maps -> maps);
        VirialResult stated = measure(sphere, maps -> maps.gasProperty(MapKind.PRESSURE, pressure));

        assertThat(stated.term(Term.SURFACE).orElseThrow())
                .isCloseTo(
                        2 * Math.PI * Math.pow(measured.radius(), 3) * 1e6 / Constants.PRESSURE_K_PER_CM3,
                        withinPercentage(1e-9));
        assertThat(stated.balance().orElseThrow().toString())
                .contains("Held mostly by pressure", "stated", "Contracting");
        assertThat(stated.term(Term.EDGE_DENSITY_RATIO)).isEqualTo(measured.term(Term.EDGE_DENSITY_RATIO));
        assertThat(underPressure(sphere, 0).balance().orElseThrow().toString())
                .contains("Held mostly by gravity", "infinite");
        assertThat(ABEL.withDecomposer(Decomposer.clip())
                        .analyze(
                                atRest(sphere.column(GRID))
                                        .gasProperty(MapKind.PRESSURE, pressure)
                                        .build(),
                                sphere.boundary(GRID))
                        .balance())
                .isPresent();
    }

    @Test
    void aTermThatCannotBeMeasuredIsEmptyAndSaysWhy() {
        ModelCloud sphere = isothermal(6);
        Map2D column = sphere.column(GRID);
        VirialResult clipped =
                ABEL.withDecomposer(Decomposer.clip()).analyze(atRest(column).build(), sphere.boundary(GRID));
        VirialResult noRim = measure(
                sphere,
                maps -> maps.velocity(Map2D.generate(
                        GRID, Unit.KM_PER_S, (x, y) -> Math.hypot(x - 74.5, y - 74.5) < 13 ? 5 : Double.NaN)));
        VirialResult atTheEdge = ABEL.analyze(
                atRest(Models.column(GRID, (x, y) -> x > 80 ? Double.NaN : column.get(x, y)))
                        .build(),
                Boundary.where(GRID, (x, y) -> x <= 80 && Math.hypot(x - 74.5, y - 74.5) < 15));

        assertThat(List.of(clipped, noRim, atTheEdge))
                .allSatisfy(result -> assertThat(result.balance()).isEmpty());
        assertThat(clipped.whyTermsAreEmpty().orElseThrow()).contains(Term.SURFACE, Term.TIDAL, "method clip");
        assertThat(noRim.whyTermsAreEmpty().orElseThrow())
                .contains("rim has line data")
                .doesNotContain(Term.EDGE_DENSITY_RATIO);
        assertThat(atTheEdge.whyTermsAreEmpty().orElseThrow()).contains("data end at the boundary");
    }

    /** Gravity over a measured pressure goes as distance × scale. Over a stated one it goes as scale², whatever the distance. */
    @Test
    void statedErrorsWidenTheIntervalsAsTheTermsScale() {
        ModelCloud sphere = isothermal(6);
        ObservedMaps maps = atRest(sphere.column(GRID)).build();
        VirialResult result = ABEL.analyze(maps, sphere.boundary(GRID));
        Uncertainty errors =
                ErrorBudget.withDefaults().withDistanceError(0.3).estimate(ABEL, maps, sphere.boundary(GRID));
        VirialBalance.Ratio plain = result.balance().orElseThrow().gravityOverPressure();
        VirialBalance.Ratio widened =
                errors.widen(result.balance().orElseThrow()).gravityOverPressure();
        double middle = Math.sqrt(plain.low() * plain.high());
        VirialBalance stated = underPressure(sphere, 1e5).balance().orElseThrow();

        assertThat(Math.log(widened.high() / middle))
                .isCloseTo(Math.hypot(Math.log(plain.high() / middle), Math.log(1.3)), within(1e-9));
        assertThat(errors.widen(stated).gravityOverPressure().high())
                .isCloseTo(stated.gravityOverPressure().high(), withinPercentage(1e-6));
    }

    @Test
    void anEnsembleSumsTheTermsAndACaveatWithholdsAReading() {
        VirialResult held = measure(isothermal(3), maps -> maps);
        VirialResult other = measure(isothermal(12), maps -> maps);
        VirialBalance both = new Ensemble(List.of(held, other)).balance().orElseThrow();

        assertThat(both.gravityOverPressure().value())
                .isCloseTo(
                        -(held.gravitationalEnergy() + other.gravitationalEnergy())
                                / 2
                                / (held.term(Term.SURFACE).orElseThrow()
                                        + other.term(Term.SURFACE).orElseThrow()),
                        withinPercentage(1e-9));
        assertThat(both.ratio().value()).isCloseTo(1, within(0.03));
        assertThat(held.balance()
                        .orElseThrow()
                        .heeding(List.of(new Caveat(Caveat.Kind.IMPLAUSIBLE_VALUES, "")))
                        .toString())
                .startsWith("Cannot tell whether gravity")
                .contains("IMPLAUSIBLE_VALUES");
        assertThat(measure(
                                isothermal(12),
                                maps -> maps.nonThermalDispersion(Map2D.generate(
                                        GRID, Unit.KM_PER_S, (x, y) -> Math.hypot(x - 74.5, y - 74.5) < 12 ? 0.6 : 0)))
                        .balance()
                        .orElseThrow()
                        .equilibrium())
                .isEqualTo(VirialBalance.Equilibrium.EXPANDING);
    }

    @Test
    void aFailedFitOnTheRimIsRepairedAndABrightNeighbourWithholdsTheReading() {
        ModelCloud sphere = isothermal(12);
        Map2D column = sphere.column(GRID);
        VirialResult failed = measure(
                sphere,
                maps -> maps.velocity(Map2D.generate(GRID, Unit.KM_PER_S, (x, y) -> x == 89 && y == 75 ? 9 : 5)));
        VirialResult crowded = ABEL.analyze(
                atRest(Models.column(
                                GRID,
                                (x, y) -> column.get(x, y)
                                        + 10
                                                * column.get(75, 75)
                                                * Math.exp(-(Math.pow(x - 103, 2) + Math.pow(y - 75, 2)) / 30)))
                        .build(),
                sphere.boundary(GRID));
        assertThat(failed.caveats()).isEmpty();
        assertThat(failed.balance().orElseThrow().ratio().value()).isCloseTo(1, within(0.03));
        assertThat(crowded.has(Caveat.Kind.DOUBTFUL_SURFACE)).isTrue();
        assertThat(crowded.balance().orElseThrow().confinement()).isEqualTo(VirialBalance.Confinement.CANNOT_TELL);
        assertThat(crowded.balance().orElseThrow().equilibrium()).isEqualTo(VirialBalance.Equilibrium.CANNOT_TELL);
    }

    @Test
    void theEdgeOfAHoleIsNoSurface() {
        ModelCloud sphere = isothermal(6);
        ObservedMaps maps = atRest(sphere.column(GRID))
                .nonThermalDispersion(Map2D.generate(
                        GRID, Unit.KM_PER_S, (x, y) -> Math.hypot(x - 74.5, y - 74.5) > 13 ? 0.5 : 0))
                .build();
        Boundary whole = sphere.boundary(GRID);
        Boundary pierced = Boundary.where(
                GRID, (x, y) -> whole.contains(x, y) && (x % 5 + y % 5 > 0 || Math.hypot(x - 74.5, y - 74.5) > 11));
        VirialResult result = ABEL.analyze(maps, pierced);
        double onRim = result.term(Term.SURFACE).orElseThrow()
                / (1.5 * result.mass() * result.term(Term.EDGE_DENSITY_RATIO).orElseThrow());
        assertThat(onRim).isCloseTo(THERMAL + 0.5 * 0.5, withinPercentage(0.1));
    }

    /** Noise of 0.15 km/s in the rim's velocities would add 65% to its variance of 0.0348. */
    @Test
    void theNoiseOfTheRimReachesTheInterval() {
        ModelCloud sphere = isothermal(12);
        ObservedMaps maps = atRest(sphere.column(GRID))
                .error(
                        MapKind.VELOCITY,
                        Map2D.generate(
                                GRID, Unit.KM_PER_S, (x, y) -> Math.hypot(x - 74.5, y - 74.5) > 13.5 ? 0.15 : 1e-3))
                .build();
        VirialBalance plain =
                ABEL.analyze(maps, sphere.boundary(GRID)).balance().orElseThrow();
        double middle = Math.sqrt(
                plain.gravityOverPressure().low() * plain.gravityOverPressure().high());
        assertThat(Math.log(ErrorBudget.withDefaults()
                                .estimate(ABEL, maps, sphere.boundary(GRID))
                                .widen(plain)
                                .gravityOverPressure()
                                .high()
                        / middle))
                .isCloseTo(
                        Math.hypot(Math.log(plain.gravityOverPressure().high() / middle), Math.log(1.65)),
                        withinPercentage(5));
    }

    @Test
    void aSignedFieldAndAPressureInCgsUnitsAreNamed() {
        assertThat(measure(
                                isothermal(6),
                                maps -> maps.gasProperty(
                                        MapKind.MAGNETIC_FIELD,
                                        Map2D.generate(GRID, Unit.MICROGAUSS, (x, y) -> x > 85 ? 10 : -100 + x)))
                        .whyTermsAreEmpty()
                        .orElseThrow())
                .contains("without its sign");
        assertThat(measure(
                                isothermal(6),
                                maps -> maps.gasProperty(
                                        MapKind.PRESSURE, Map2D.constant(GRID, Unit.K_PER_CM3, 2.8e-11)))
                        .has(Caveat.Kind.IMPLAUSIBLE_VALUES))
                .isTrue();
    }
}
