package org.virial.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.virial.analysis.Term;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Shape;
import org.virial.map.Star;
import org.virial.unit.Constants;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** A star of 1 M☉ in a sphere of 0.2 pc, against −G ∫ dm / r. */
class StellarGravityTest {

    private static final Grid GRID = Grid.of(101, 101, Length.parsecs(0.005));
    private static final double RADIUS = 0.2;
    private static final double G = Constants.GRAVITATIONAL_CONSTANT;

    /** Of 1000 M☉ pc⁻³. */
    private static double uniform(double offset) {
        return 2000 * Math.sqrt(RADIUS * RADIUS - offset * offset);
    }

    private static final double MASS = 4000 * Math.PI / 3 * Math.pow(RADIUS, 3);

    private static VirialResult measure(DoubleUnaryOperator column, Star... stars) {
        return VirialAnalysis.builder()
                .decomposer(Decomposer.clip())
                .build()
                .analyze(
                        Observation.builder()
                                .columnDensity(Map2D.generate(
                                        GRID,
                                        Unit.MSUN_PER_PC2,
                                        (x, y) -> Math.hypot(x - 50, y - 50) < 40
                                                ? column.applyAsDouble(0.005 * Math.hypot(x - 50, y - 50))
                                                : 1e-9))
                                .velocity(Map2D.constant(GRID, Unit.KM_PER_S, 4))
                                .nonThermalDispersion(Map2D.constant(GRID, Unit.KM_PER_S, 0.7))
                                .temperature(10, Unit.KELVIN)
                                .stars(List.of(stars))
                                .build(),
                        Boundary.of(GRID, Shape.circle(50, 50, 40)));
    }

    /** The density of the isothermal sphere is 1000 / (1 + r²/a²), with a core of a tenth of its radius. */
    @Test
    void aStarAtTheCentreHasTheClosedForm() {
        double core = RADIUS / 10;

        VirialResult isothermal = measure(
                offset -> 2000
                        * core
                        * core
                        / Math.hypot(core, offset)
                        * Math.atan(Math.sqrt(RADIUS * RADIUS - offset * offset) / Math.hypot(core, offset)),
                Star.at(50, 50, 1));

        assertThat(measure(StellarGravityTest::uniform, Star.at(50, 50, 1))
                        .stars()
                        .energy())
                .isCloseTo(-1.5 * G * MASS / RADIUS, withinPercentage(0.5));
        assertThat(isothermal.stars().energy())
                .isCloseTo(-2 * Math.PI * G * 1000 * core * core * Math.log(101), withinPercentage(0.5));
    }

    /** The cosine of the angle to the line of sight is evenly distributed. */
    @Test
    void theMeanOverViewingAnglesIsTheTermInThreeDimensions() {
        Star[] views = IntStream.range(0, 200)
                .mapToObj(i -> Star.at(50 + 0.7 * 40 * Math.sqrt(1 - Math.pow((i + 0.5) / 200, 2)), 50, 1.0 / 200))
                .toArray(Star[]::new);

        assertThat(measure(StellarGravityTest::uniform, views).stars().energy())
                .isCloseTo(-G * MASS / RADIUS * (3 - 0.49) / 2, withinPercentage(0.5));
    }

    @Test
    void onlyAStarNearTheCentreLowersTheUpperEnd() {
        VirialResult gas =
                measure(StellarGravityTest::uniform, Star.at(95, 50, 100), new Star(50, 50, OptionalDouble.empty()));
        VirialResult central = measure(StellarGravityTest::uniform, Star.at(55, 50, 100));
        VirialResult outer = measure(StellarGravityTest::uniform, Star.at(80, 50, 100));

        assertThat(gas.term(Term.STARS)).hasValue(1);
        assertThat(gas.term(Term.ALPHA_WITH_STARS)).hasValue(gas.alpha2D());
        assertThat(central.trueRatio().verdict()).isEqualTo(TrueRatio.Verdict.BOUND);
        assertThat(outer.trueRatio().high()).isCloseTo(gas.trueRatio().high(), withinPercentage(1e-6));
        assertThat(outer.trueRatio().low()).isLessThan(gas.trueRatio().low() / 4);
        assertThat(outer.reading()).startsWith("Cannot tell");
    }
}
