package org.virial.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.virial.Models;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.ModelCloud;

class BeamCorrectionTest {
    private static final Beam BEAM = Beam.of(Length.parsecs(0.1));
    private static final double SIGMA = 10 / Beam.FWHM_PER_SIGMA;

    private final SheetGravity gravity = SheetGravity.withDefaults();

    static Stream<ModelCloud> cloudsOfTwoBeams() {
        return Stream.of(
                ModelCloud.uniform(10, Models.RADIUS),
                ModelCloud.plummer(10, Models.RADIUS, 0.4),
                ModelCloud.powerLaw(10, Models.RADIUS, 3, 0.2));
    }

    @ParameterizedTest
    @MethodSource("cloudsOfTwoBeams")
    void theCorrectedEnergyIsWithinFourPercent(ModelCloud cloud) {
        Map2D seen = Models.smooth(cloud.cloudColumn(Models.square(91)), SIGMA, SIGMA);
        double corrected = gravity.energy(seen) * gravity.beamFactor(seen, BEAM).orElseThrow() / cloud.sheetEnergy();
        System.out.printf("beam: raw %.3f, corrected %.3f%n", gravity.energy(seen) / cloud.sheetEnergy(), corrected);
        assertThat(gravity.energy(seen) / cloud.sheetEnergy()).isLessThan(0.92);
        assertThat(corrected).isCloseTo(1, within(0.04));
    }

    /** A Gaussian seen through a Gaussian is a Gaussian, so the three energies and their parabola have closed forms. */
    @ParameterizedTest
    @CsvSource({"0, 1", "35, 1", "120, 1.6"})
    void anEllipticalBeamOnOblongPixelsGivesTheExactParabola(double angle, double aspect) {
        DoubleFunction<ModelCloud> seen = area -> ModelCloud.gaussian(10, Length.parsecs(1), 1 / 7.0)
                .stretched(
                        7 * Math.sqrt(0.1 * 0.1 + area * 0.08 * 0.08),
                        7 * Math.sqrt(0.06 * 0.06 + area * 0.03 * 0.03),
                        1)
                .turned(0, 0, angle);
        Map2D map = seen.apply(1).cloudColumn(Grid.of(361, 361, Length.parsecs(0.005), Length.parsecs(0.005 * aspect)));
        Beam beam =
                new Beam(Length.parsecs(0.08 * Beam.FWHM_PER_SIGMA), Length.parsecs(0.03 * Beam.FWHM_PER_SIGMA), angle);
        DoubleUnaryOperator inverseSquare = area -> Math.pow(seen.apply(area).sheetEnergy(), -2);
        double expected = -1
                / Math.sqrt(15 * inverseSquare.applyAsDouble(1)
                        - 24 * inverseSquare.applyAsDouble(1.25)
                        + 10 * inverseSquare.applyAsDouble(1.5));
        assertThat(gravity.energy(map) * gravity.beamFactor(map, beam).orElseThrow())
                .isCloseTo(expected, withinPercentage(0.1));
    }

    @Test
    void theSmoothedCloudDoesNotWrapAroundItsPadding() {
        // 33 pixels fill their padded length exactly. A speck far away only widens the padding.
        Map2D block = Map2D.constant(Models.square(33), Unit.MSUN_PER_PC2, 1);
        Map2D wider = Models.column(Models.square(120), (x, y) -> x < 33 && y < 33 ? 1 : x + y == 238 ? 1e-12 : 0);
        assertThat(gravity.beamFactor(block, BEAM).orElseThrow())
                .isCloseTo(gravity.beamFactor(wider, BEAM).orElseThrow(), withinPercentage(1e-5));
    }

    @Test
    void aCloudTooSmallForItsBeamGetsNoNumber() {
        Map2D compact =
                Models.smooth(ModelCloud.uniform(1, Length.parsecs(0.03)).cloudColumn(Models.square(61)), SIGMA, SIGMA);
        assertThat(gravity.beamFactor(compact, BEAM)).isEmpty();
        Map2D ring = Models.column(Models.square(61), (x, y) -> x % 60 == 0 || y % 60 == 0 ? 1 : 0);
        assertThat(gravity.beamFactor(ring, BEAM)).isEmpty();
        assertThat(gravity.beamFactor(Map2D.constant(Models.square(17), Unit.MSUN_PER_PC2, 1), BEAM))
                .isEmpty();
        assertThat(gravity.beamFactor(Map2D.constant(Models.square(31), Unit.MSUN_PER_PC2, 1), BEAM))
                .isPresent();
    }
}
