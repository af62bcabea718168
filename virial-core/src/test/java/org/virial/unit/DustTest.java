package org.virial.unit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DustTest {
    @ParameterizedTest
    @CsvSource({"450, 10, 0.044, 250, 0.36609", "850, 15, 0.012, 140, 0.25278"})
    void oneJanskyHasTheMethodsMass(double wavelength, double kelvin, double opacity, double distance, double mass) {
        assertThat(Dust.of(wavelength, Unit.MICROMETRE, opacity, Unit.CM2_PER_G)
                        .massPerJansky(kelvin, Length.parsecs(distance)))
                .isCloseTo(mass, within(1e-5));
        assertThat(Dust.of(299_792.458 / wavelength, Unit.parse("GHz"), opacity / 10, Unit.parse("m2/kg"))
                        .massPerJansky(kelvin, Length.parsecs(distance)))
                .isCloseTo(mass, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "MJy/sr,1",
        "MJY/SR,1",
        "mjy / sr,1",
        "MJy sr-1,1",
        "mJy/sr,1e-9",
        "Jy/sr,1e-6",
        "W m-2 Hz-1 sr-1,1e20",
        "erg/s/cm2/Hz/sr,1e17",
        "Jy/arcsec2,42545.17",
        "mJy/sq arcsec,42.54517",
        "mJy/beam,1e-3",
        "MJY/BEAM,1e-3",
        "µJy/beam,1e-6",
        "mJy/pixel,1e-3",
        "Jy pix-1,1"
    })
    void thePrefixIsMegaOrMilliAsItsWriterMeant(String text, double base) {
        assertThat(Unit.parse(text).kind().isEmission()).isTrue();
        assertThat(Unit.parse(text).toBase(1)).isCloseTo(base, withinPercentage(1e-4));
    }

    @Test
    void aTracersColumnKeepsItsNumbers() {
        Unit ammonia = Unit.parse("log10(cm-2)").ofTracer(1e-8);
        assertThat(ammonia.convert(14, Unit.H2_PER_CM2)).isCloseTo(1e22, withinPercentage(1e-9));
        assertThat(Unit.parse("cm-2").convert(1e14, ammonia)).isCloseTo(14, within(1e-9));
        assertThat(Unit.H2_PER_CM2.convert(1e22, ammonia)).isCloseTo(14, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.5, 2.5})
    void thickDustGivesItsWholeColumn(double depth) {
        Dust dust = Dust.of(160, Unit.parse("um"), 0.35, Unit.CM2_PER_G);
        // One g/cm² is 4788 M☉/pc².
        double perDepth = 4788 / 0.35;
        assertThat(dust.withAbsorption(perDepth * -Math.expm1(-depth)))
                .isCloseTo(perDepth * depth, withinPercentage(0.1));
    }
}
