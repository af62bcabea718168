package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SkyPointTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2h, -0.5deg|30|-0.5",
                "02:30 -10:30|37.5|-10.5",
                "3600000mas, 90arcmin|1|1.5",
                "l=30, b=-2|30|-2",
                "10 20|10|20"
            })
    void aPointIsReadInDegrees(String text, double longitude, double latitude) {
        SkyPoint point = SkyPoint.parse(text);
        assertThat(new double[] {point.longitude(), point.latitude()})
                .containsExactly(new double[] {longitude, latitude}, within(1e-12));
        assertThat(point.toString()).startsWith(text.startsWith("l=") ? "Galactic" : "ICRS");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"10", "10,20,30", "1:61:00,0", "1:00:61,0", "25:00:00,0", "1:30.5:10,0", "10pc,20", "10,north"})
    void anythingElseIsRefused(String text) {
        assertRefused(() -> SkyPoint.parse(text)).names(text);
    }

    @Test
    void aPointOffTheMapHasNoPixel(@TempDir Path folder) {
        FitsField field = RawFits.field(folder).read();
        assertRefused(() -> field.pixelAt(SkyPoint.icrs(71, 25))).names("71.00000");
        assertRefused(() -> field.pixelAt(SkyPoint.galactic(70, 25))).names("70.00000");
    }
}
