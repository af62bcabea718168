package org.virial.fits.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import org.junit.jupiter.api.Test;

class HeadersTest {
    private static List<String> cardsWith(Map<String, String> settings) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Headers.write(
                () -> {
                    BasicHDU<?> image = Fits.makeHDU(new float[1][1]);
                    Headers.addSettings(image.getHeader(), settings);
                    return image;
                },
                file);
        String text = file.toString(StandardCharsets.US_ASCII);
        return IntStream.range(0, text.length() / 80)
                .mapToObj(card -> text.substring(80 * card, 80 * card + 80))
                .toList();
    }

    @Test
    void settingsOfAnyLengthComeBackAsTheyWereWritten() throws IOException {
        for (int length = 1; length < 220; length++) {
            Map<String, String> settings = new LinkedHashMap<>();
            settings.put("first", "one word after another ".repeat(10).substring(0, length) + ".");
            settings.put("second", "ρ Oph: C:\\u0041\ttab");
            assertThat(Headers.settingsIn(cardsWith(settings))).containsExactlyEntriesOf(settings);
        }
    }

    @Test
    void aFullCardOfAnEarlierReleaseEndsWhereAKnownSettingStarts() {
        String name = "n".repeat(62);
        assertThat(Headers.settingsIn(
                        List.of("HISTORY  column: " + name, "HISTORY  beam: 30 arcsec", "HISTORY  made by hand")))
                .containsExactly(entry("column", name), entry("beam", "30 arcsec"));
    }
}
