package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.virial.fits.Refusal.assertRefused;

import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.diagnostic.Remedy;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.image.FitsImage;

/** The forms of a cube's third axis, against Greisen et al. (2006). */
class SpectralAxisTest {
    private static final double LIGHT = 299_792.458;

    private static SpectralAxis axis(String cards, OptionalDouble rest) {
        byte[] bytes = RawFits.unit(
                "SIMPLE=T",
                8,
                new int[] {1, 1, 5},
                "CTYPE3='VRAD';CUNIT3='km/s';CRPIX3=1;CDELT3=1;" + cards,
                new double[5]);
        return SpectralAxis.of(FitsImage.open("cube", FitsSource.of(bytes, "cube")), rest, Optional.empty());
    }

    private static SpectralAxis axis(String cards) {
        return axis(cards, OptionalDouble.empty());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "CTYPE3='VELO-LSR'|LSRK",
                "CTYPE3='VELO-HEL'|BARYCENT",
                "CTYPE3='VELO-OBS'|TOPOCENT",
                "VELREF=258|BARYCENT",
                "SPECSYS='TOPO'|TOPOCENT",
                "SPECSYS='GEO'|GEOCENTR",
                "SPECSYS='LSRD'|LSRD",
                "OBJECT='none'|"
            })
    void theFrameHasItsStandardName(String cards, String frame) {
        assertThat(axis(cards).frame()).isEqualTo(Optional.ofNullable(frame));
    }

    /** At 0.6 c, the frequency is 0.4 of the rest frequency for a radio velocity, 1/1.6 for an optical one, and 0.5 for a true one. */
    @ParameterizedTest
    @CsvSource({"VRAD, 0.4", "VOPT, 0.625", "VELO, 0.5", "VELO-F2V, 0.5", "VOPT-F2W, 0.625"})
    void eachConventionHasItsOwnFrequency(String type, double ratio) {
        String cards = "CTYPE3='" + type + "';RESTFRQ=1E11;CRVAL3=" + 0.6 * LIGHT;
        assertThat(axis(cards).frequencyRatio(0)).isCloseTo(ratio, within(1e-12));
        assertThat(axis(cards).velocity(0)).isCloseTo(0.6 * LIGHT, within(1e-6));
        assertThat(axis(cards, OptionalDouble.of(1.1e11)).frequencyRatio(0)).isCloseTo(ratio / 1.1, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "CDELT3=;PC3_3=0.25|0.25|false",
                "CD3_3=0.25|0.25|false",
                "CDELT3=0.25;CD3_3=0.25|0.25|false",
                "CDELT3=0.5;CD3_3=0.25|0.25|true",
                "CUNIT3=;CDELT3=0.25;COMMENT=The velocities are in km/s|0.25|false"
            })
    void theStepComesFromTheCardThatCounts(String cards, double width, boolean doubted) {
        assertThat(axis(cards).width()).isCloseTo(width, within(1e-12));
        assertThat(axis(cards).doubt().isPresent()).isEqualTo(doubted);
    }

    @Test
    void anAxisThatCannotBeRightIsRefused() {
        assertRefused(() -> axis("CDELT3=500")).offers(Remedy.SPECTRAL_UNIT);
        assertRefused(() -> axis("CTYPE3='VRAD-LOG'")).names("VRAD-LOG");
        assertRefused(() -> axis("RESTFRQ=1E11", OptionalDouble.of(2e11))).offers(Remedy.CUBE_REST_FREQUENCY);
        assertRefused(() -> axis("CTYPE3='FREQ';CUNIT3='GHz';CRVAL3=1E5;RESTFRQ=1E11"))
                .offers(Remedy.SPECTRAL_UNIT);
    }
}
