package org.virial.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.diagnostic.Remedy;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class LineOfSightKineticTest {
    private static final double SOUND_PER_KELVIN = 8.31446262e-3 / (2.37 * 1.00782503207);
    private static final double AMMONIA_PER_KELVIN = 8.31446262e-3 / 17.0265;
    private static final double NAN = Double.NaN;

    private final Grid grid = Grid.of(3, 1, Length.parsecs(2));
    private final Map2D column = Map2D.of(grid, Unit.MSUN_PER_PC2, new double[] {1, 3, 2});

    private Map2D speeds(double... values) {
        return Map2D.of(grid, Unit.KM_PER_S, values);
    }

    private Map2D kelvins(double... values) {
        return Map2D.of(grid, Unit.KELVIN, values);
    }

    private KineticEnergy measure(ObservedMaps.Builder maps) {
        return LineOfSightKinetic.withDefaults().energy(column, Models.all(grid), maps.build());
    }

    @Test
    void eachPartIsItsWeightedSum() {
        KineticEnergy energy = measure(Models.quiet(column)
                .velocity(speeds(1, 3, 4))
                .dispersion(speeds(0.3, 0.4, 0.5), Tracer.NH3)
                .temperature(kelvins(10, 20, 40))
                .channelWidth(120, Unit.parse("m/s")));
        double[] nonThermal = {
            0.09 - 10 * AMMONIA_PER_KELVIN - 0.0012,
            0.16 - 20 * AMMONIA_PER_KELVIN - 0.0012,
            0.25 - 40 * AMMONIA_PER_KELVIN - 0.0012
        };
        assertThat(energy.mass()).isEqualTo(24);
        assertThat(energy.velocity()).isEqualTo(3);
        assertThat(energy.thermal()).isCloseTo(6 * 150 * SOUND_PER_KELVIN, within(1e-12));
        assertThat(energy.nonThermal())
                .isCloseTo(6 * (nonThermal[0] + 3 * nonThermal[1] + 2 * nonThermal[2]), within(1e-12));
        assertThat(energy.bulk()).isCloseTo(6 * 6, within(1e-12));
        assertThat(36 * energy.dispersion() * energy.dispersion())
                .isCloseTo(energy.thermal() + energy.nonThermal() + energy.bulk(), within(1e-12));
        double local = IntStream.range(0, 3)
                .mapToDouble(i -> Math.sqrt(nonThermal[i] + (10 << i) * SOUND_PER_KELVIN))
                .average()
                .orElseThrow();
        assertThat(energy.meanLocalDispersion()).isCloseTo(local, within(1e-12));
        assertThat(energy.caveats()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "NaN, 0.2", "9, NaN", "9, -999", "Infinity, 0.2"})
    void aFailedFitCountsForTheMassButNotForTheMotion(double velocity, double dispersion) {
        KineticEnergy energy = measure(Models.quiet(column)
                .velocity(speeds(velocity, 4, 4))
                .dispersion(speeds(dispersion, 0.2, 0.2), Tracer.NH3));
        assertThat(energy.total()).isCloseTo(36 * (0.04 + 10 * (SOUND_PER_KELVIN - AMMONIA_PER_KELVIN)), within(1e-12));
        assertThat(energy.lineCoverage()).isCloseTo(5.0 / 6, within(1e-12));
        assertThat(energy.caveats()).singleElement().asString().contains("LOW_LINE_COVERAGE", "83.3%");
    }

    @Test
    void aNonThermalDispersionMayBeZero() {
        KineticEnergy energy = measure(
                Models.quiet(column).nonThermalDispersion(speeds(0, 0, 0)).soundSpeed(speeds(0.5, 0.5, 0.5)));
        assertThat(energy.dispersion()).isCloseTo(0.5, within(1e-12));
        assertThat(energy.caveats()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, NAN, -1, Double.POSITIVE_INFINITY})
    void aMissingTemperatureTakesTheWeightedMean(double missing) {
        KineticEnergy energy = measure(Models.quiet(column).temperature(kelvins(10, missing, 40)));
        assertThat(energy.thermal()).isCloseTo(36 * 30 * SOUND_PER_KELVIN, within(1e-12));
        assertThat(energy.caveats()).singleElement().asString().contains("UNCERTAIN_TEMPERATURE", "50%", "30 K");
    }

    @Test
    void aLineNarrowerThanThermalHasNoTurbulence() {
        KineticEnergy energy = measure(Models.quiet(column).dispersion(speeds(0.05, 0.05, 0.05), Tracer.NH3));
        assertThat(energy.nonThermal()).isZero();
        assertThat(energy.caveats()).singleElement().asString().contains("UNCERTAIN_TEMPERATURE", "In 3 of 3");
    }

    @Test
    void tooLittleDataIsRefused() {
        Models.assertRefused(() -> measure(Models.quiet(column).velocity(speeds(NAN, NAN, NAN))), "line data");
        Models.assertRefused(() -> measure(Models.quiet(column).temperature(kelvins(0, 0, NAN))), "temperature", "12K");
        ObservedMaps.Builder sparse = Models.quiet(column).velocity(speeds(NAN, NAN, 4));
        Models.assertRefused(() -> measure(sparse), "33.3%", "50%", Remedy.MINIMUM_COVERAGE);
        assertThat(LineOfSightKinetic.withDefaults()
                        .withMinimumCoverage(0.3)
                        .energy(column, Models.all(grid), sparse.build())
                        .velocity())
                .isEqualTo(4);
        assertThat(measure(Models.quiet(column).velocity(speeds(NAN, 4, NAN))).lineCoverage())
                .isEqualTo(0.5);
    }

    @Test
    void theComparatorGivesBothVariants() {
        KineticEnergy energy = new KineticEnergy(10, 10, 20, 30, 0, 0.5, 1, List.of());
        Bm92Comparison comparison =
                Bm92Comparator.withDefaults().withGravitationalConstant(2).compare(energy, Length.parsecs(4), -60);
        assertThat(comparison).isEqualTo(new Bm92Comparison(0.25, 4, 2, 2.5));
    }
}
