package org.virial.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Models;
import org.virial.diagnostic.VirialException;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class MapTest {
    private final Grid grid = Grid.of(4, 3, Models.PIXEL);
    private final Map2D ramp = Models.column(grid, (x, y) -> 10 * y + x);

    @Test
    void noArrayLeaksInOrOut() {
        double[] values = new double[12];
        Map2D map = Map2D.of(grid, Unit.KELVIN, values);
        values[0] = 1;
        map.toArray()[1] = 1;
        assertThat(map.toArray()).containsOnly(0);
    }

    @Test
    void aCropKeepsItsCoordinatesAndHidesTheRest() {
        Map2D crop = ramp.crop(new PixelBox(1, 1, 2, 2));
        assertThat(crop.toArray()).containsExactly(11, 12, 21, 22);
        assertThat(crop.peak()).contains(new Pixel(2, 2));
        assertThat(crop.extendTo(new PixelBox(0, 1, 4, 1), -1).toArray()).containsExactly(-1, 11, 12, -1);
        Models.assertRefused(() -> crop.get(0, 0), "map");
        Models.assertRefused(() -> crop.crop(grid.box()), "box");
    }

    @Test
    void shapesHoldThePixelsWhoseCentresTheyHold() {
        Grid large = Models.square(41);
        // Gauss's circle problem: 317 lattice points lie within a radius of 10, and 81 within 5.
        assertThat(Boundary.of(large, Shape.circle(20, 20, 10)).pixels()).isEqualTo(317);
        assertThat(Boundary.of(large, Shape.circle(20, 20, 10).minus(Shape.circle(20, 20, 5)))
                        .pixels())
                .isEqualTo(317 - 81);
        Boundary diagonal = Boundary.of(large, Shape.ellipse(20, 20, 8, 0.5, 45));
        assertThat(diagonal.pixels()).isEqualTo(11);
        assertThat(diagonal.contains(25, 25)).isTrue();
        assertThat(Boundary.of(large, Shape.polygon(new double[] {-0.5, 4, -0.5}, new double[] {-0.5, -0.5, 4}))
                        .pixels())
                .isEqualTo(10);
    }

    @Test
    void aBoundaryMayHaveSeveralParts() {
        Boundary both = Boundary.of(grid, Shape.circle(0, 0, 0.5))
                .named("pair")
                .union(Boundary.of(grid, Shape.circle(3, 2, 0.5)));
        assertThat(both.valuesOf(ramp)).containsExactly(0, 23);
        assertThat(both.name()).isEqualTo("pair");
        assertThat(Boundary.mask(grid, both.toMask(grid.box())).box()).isEqualTo(grid.box());
        assertThat(both.toMask(new PixelBox(0, 0, 2, 1))).containsExactly(true, false);
    }

    @Test
    void badShapesAndArraysAreRefused() {
        Models.assertRefused(() -> Boundary.of(grid, Shape.circle(0.5, 0.5, 0.1)), "empty", "boundary");
        Models.assertRefused(() -> Boundary.of(grid, Shape.circle(1e30, 5, 3)), "map");
        Models.assertRefused(() -> Boundary.mask(grid, new boolean[5]), "5 values", "4 x 3");
        Models.assertRefused(() -> Shape.polygon(new double[2], new double[2]), "polygon");
        Models.assertRefused(() -> Shape.circle(Double.NaN, 0, 1), "NaN");
        Models.assertRefused(() -> Map2D.of(grid, Unit.KELVIN, new double[5]), "5 values");
        Models.assertRefused(() -> Grid.of(0, 3, Models.PIXEL), "empty");
        Models.assertRefused(
                () -> Map2D.constant(Models.square(100_000), Unit.KELVIN, 1).toArray(),
                "elements",
                VirialException.Kind.TOO_LARGE);
    }

    @Test
    void anObservationNeedsItsFourMapsOnOneGridInTheRightUnits() {
        Models.assertRefused(() -> Observation.builder().build(), "column");
        Models.assertRefused(() -> Observation.builder().columnDensity(ramp).build(), "velocity");
        Models.assertRefused(
                () -> Models.quiet(ramp)
                        .velocity(Map2D.constant(grid, Unit.KELVIN, 1))
                        .build(),
                "velocity map",
                "unit");
        Models.assertRefused(
                () -> Models.quiet(ramp)
                        .error(MapKind.COLUMN, Map2D.constant(grid, Unit.parse("log(cm-2)"), 1))
                        .build(),
                "linear");
        for (Grid other : List.of(
                Models.square(3),
                Grid.of(4, 3, Models.RADIUS),
                Grid.of(4, 3, Length.parsecs(0.02), Length.parsecs(0.005)))) {
            Models.assertRefused(
                    () -> Models.quiet(ramp)
                            .temperature(Map2D.constant(other, Unit.KELVIN, 10))
                            .build(),
                    "grids",
                    "temperature");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "nh3, 17.0265",
        "NH₃, 17.0265",
        "n2h+, 29.0134",
        "N2Hp, 29.0134",
        "CO, 27.9949",
        "¹³CO, 28.9983",
        "C18O, 29.9992",
        "H I, 1.007825",
        "44u, 44"
    })
    void tracersAreKnownByNameOrMass(String name, double mass) {
        assertThat(Tracer.parse(name).mass()).isCloseTo(mass, within(1e-4));
    }

    @Test
    void anUnknownTracerListsTheKnown() {
        Models.assertRefused(() -> Tracer.parse("water"), "water", "13CO", "44u");
    }
}
