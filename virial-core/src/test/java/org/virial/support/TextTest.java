package org.virial.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
    @ParameterizedTest
    @CsvSource({
        "-0.0, 0",
        "-0.1, -0.1",
        "0.04, 0.04",
        "0.25, 0.25",
        "999.9, 999.9",
        "1000.1, 1000",
        "12345, 12350",
        "1e19, 1e19",
        "3e-5, 3e-5"
    })
    void aNumberHasFourDigitsAtMost(double value, String written) {
        assertThat(Text.number(value)).isEqualTo(written);
    }

    @Test
    void tenthsAreWrittenAsTheyAre() {
        for (int tenths = -9999; tenths <= 9999; tenths++) {
            assertThat(Text.number(tenths / 10.0))
                    .isEqualTo(
                            BigDecimal.valueOf(tenths, 1).stripTrailingZeros().toPlainString());
        }
    }
}
