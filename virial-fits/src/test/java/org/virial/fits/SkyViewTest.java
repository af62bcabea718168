package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

class SkyViewTest {
    @ParameterizedTest
    @CsvSource({
        "RA--, DEC-, RA (ICRS), Dec (ICRS)",
        "GLON, GLAT, Galactic longitude, Galactic latitude",
        "ELON, ELAT, Ecliptic longitude, Ecliptic latitude"
    })
    void theAxesAreThoseOfTheColumnMap(
            String first, String second, String longitude, String latitude, @TempDir Path folder) {
        String cards = "BUNIT='cm-2';CTYPE1='" + first + "-TAN';CTYPE2='" + second + "-TAN'";
        FitsField field = RawFits.columnOnly(folder)
                .columnDensity(RawFits.map(folder.resolve("own.fits"), cards, RawFits::hill))
                .velocity(5, Unit.KM_PER_S)
                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3)
                .read();
        SkyView sky = SkyView.of(field.observation()).orElseThrow();
        assertThat(sky.axisName(true)).isEqualTo(longitude);
        assertThat(sky.axisName(false)).isEqualTo(latitude);
        assertThat(sky.longitude(20, 15)).isCloseTo(70, within(1e-9));
        assertThat(sky.latitude(20, 15)).isCloseTo(25, within(1e-9));
    }
}
