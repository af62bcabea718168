package org.virial.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.envelope.Cutout;
import org.virial.envelope.abel.RingProfile;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Shape;
import org.virial.unit.Unit;

/** The last steps of Abel's method, and the whole of it, on profiles that have a closed form. */
class AbelProfileTest {
    /** For Σ = 1/(1 + R²) and R_c = 1, the envelope is 1/(2 + √(2 − 2R²)). */
    @Test
    void theEnvelopeOfALorentzianHasItsClosedForm() {
        double[] radius =
                IntStream.range(0, 4000).mapToDouble(i -> Math.sinh(i / 500.0)).toArray();
        AbelProfile profile = new AbelProfile(
                radius, Arrays.stream(radius).map(r -> 1 / (1 + r * r)).toArray(), 0.5, 0.1);
        for (double r : new double[] {0, 0.3, 0.8, 0.97}) {
            double column = 1 / (1 + r * r);
            assertThat(column * (1 - profile.cloudFraction(2 * column)))
                    .isCloseTo(1 / (2 + Math.sqrt(2 * (1 - r * r))), within(2e-4));
        }
        assertThat(profile.cloudFraction(4)).isCloseTo(1 - 0.5 / (2 + Math.sqrt(2)), within(1e-4));
        assertThat(profile.cloudFraction(0.9)).isZero();
        assertThat(profile.column()[0]).isEqualTo(0.9);
        assertThat(profile.density()[400])
                .isCloseTo(0.5 * Math.pow(1 + radius[400] * radius[400], -1.5), withinPercentage(0.05));
    }

    @Test
    void blendingMovesTheOuterProfileTowardTheRings() {
        Grid square = Models.square(41);
        Cutout field =
                new Cutout(Map2D.constant(square, Unit.MSUN_PER_PC2, 1), Boundary.of(square, Shape.circle(20, 20, 3)));
        double[] radius = {0, 0.1, 0.2, 0.2001, 9};
        AbelProfile blended = AbelProfile.blended(
                radius, new double[] {20, 16, 8, 6, 6}, 8, 0, new RingProfile(field, field.data.toArray(), 7), 1, 0.25);
        assertThat(blended.cloudRadius()).isCloseTo(0.2, within(1e-12));
        assertThat(blended.radius())
                .startsWith(new double[] {0, 0.1, 0.2}, within(1e-12))
                .isSorted();
        assertThat(blended.column()).startsWith(20, 16, 8, 5, 5).endsWith(5);
        // The envelope is 5, plus 3 times the share of sight lines in the first half pixel: (2/π)(2/3)√0.05.
        assertThat(blended.cloudColumn()[0]).isCloseTo(15 - 4 / Math.PI * Math.sqrt(0.05), within(0.05));
        assertThat(blended.cloudColumn()[2]).isZero();
    }

    @Test
    void theWholeMethodRecoversAGaussian() {
        // Through a Gaussian sphere, the cloud's share of a sight line is erf of its half depth: 0.954 for two widths.
        Grid square = Models.square(121);
        Boundary circle = Boundary.of(square, Shape.circle(60, 60, 20));
        Map2D column =
                Models.column(square, (x, y) -> 30 + 100 * Math.exp(-Math.pow(Math.hypot(x - 60, y - 60), 2) / 200));
        Decomposition parts = AbelDecomposer.withDefaults().decompose(column, circle);
        assertThat(parts.cloud().get(60, 60)).isCloseTo(95.45, withinPercentage(0.3));
        assertThat(parts.cloud().get(70, 60)).isCloseTo(100 * Math.exp(-0.5) * 0.9167, withinPercentage(1));
        assertThat(parts.envelope().get(60, 60)).isCloseTo(4.55, within(0.3));
    }
}
