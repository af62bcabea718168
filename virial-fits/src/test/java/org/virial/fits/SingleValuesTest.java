package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.diagnostic.Remedy;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

/** One velocity or one width for a whole field. */
class SingleValuesTest {
    @TempDir
    Path folder;

    private FitsField.Builder field(double velocity, double width) {
        return RawFits.columnOnly(folder)
                .velocity(velocity, Unit.KM_PER_S)
                .dispersion(width, Unit.KM_PER_S, Tracer.NH3);
    }

    @ParameterizedTest
    @CsvSource({"5, 0.01, 1, NaN", "0, 0.01, 1, 0", "0, 0.01, 5, NaN", "0, 0, 1, 0"})
    void withOneWidthAVelocityOfZeroIsAFailedFitUnlessItIsAmongItsLike(
            double mean, double slope, int columns, double expected) {
        Path velocity = RawFits.map(
                folder.resolve("v.fits"),
                "BUNIT='km/s'",
                (x, y) -> x >= 20 && x < 20 + columns ? 0 : mean + slope * (x - 20));
        FitsField.Builder field =
                RawFits.columnOnly(folder).velocity(velocity).dispersion(0.2, Unit.KM_PER_S, Tracer.NH3);
        assertThat(Double.valueOf(RawFits.centre(field).map(MapKind.VELOCITY).get(20, 15)))
                .isEqualTo(Double.valueOf(expected));
        assertThat(field.read().settings().get("velocity").contains("failed fits"))
                .isEqualTo(Double.isNaN(expected));
    }

    @Test
    void anImplausibleValueIsRefusedUnlessAllowed() {
        assertRefused(() -> field(5000, 0.2).read())
                .offers(Remedy.ALLOW_IMPLAUSIBLE)
                .names("5000 km/s");
        assertRefused(() -> field(5, 200).read())
                .offers(Remedy.ALLOW_IMPLAUSIBLE)
                .names("200 km/s");
        assertThat(RawFits.centre(field(5000, 0.2).allowImplausible())
                        .map(MapKind.VELOCITY)
                        .get(20, 15))
                .isEqualTo(5000);
    }

    @Test
    void whatDescribesAMapIsRefused() {
        assertRefused(() ->
                        field(5, 0.2).dispersionKind(DispersionKind.VARIANCE).read())
                .names("dispersion");
        assertRefused(() -> field(5, 0.2).unit(MapKind.VELOCITY, Unit.KM_PER_S).read())
                .names("velocity");
    }

    @Test
    void theLastWidthDecidesWhetherItIsNonThermal() {
        Path widths = RawFits.map(folder.resolve("w.fits"), "BUNIT='km/s'", (x, y) -> 0.2);
        assertThat(RawFits.centre(field(5, 0.2).nonThermalDispersion(widths).dispersion(widths, Tracer.NH3))
                        .tracer())
                .contains(Tracer.NH3);
        assertThat(RawFits.centre(field(5, 0.2)
                                .nonThermalDispersion(0.1, Unit.KM_PER_S)
                                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3))
                        .tracer())
                .contains(Tracer.NH3);
        assertThat(RawFits.centre(field(5, 0.2).nonThermalDispersion(0.1, Unit.KM_PER_S))
                        .tracer())
                .isEmpty();
    }

    @Test
    void aKindThatWasStatedHoldsForALaterWidth() {
        assertThat(RawFits.centre(field(5, 0.2)
                                .dispersionKind(DispersionKind.NONTHERMAL)
                                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3))
                        .tracer())
                .isEmpty();
    }
}
