package org.virial.fits.meaning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.fits.image.Plane;
import org.virial.map.PixelBox;

class EvenSampleTest {
    @ParameterizedTest
    @CsvSource({"100, 0", "101, 0", "200, 100", "125, 25"})
    void itSeesAllColumnsHoweverTheRowsAreSplit(int width, int blankColumns) {
        double[] values = IntStream.range(0, width * 1000)
                .mapToDouble(i -> i % width < blankColumns ? Double.NaN : i % width - blankColumns + 0.5)
                .toArray();
        Plane plane = Plane.of(new PixelBox(0, 0, width, 1000), values);
        double[] sample = EvenSample.converted(plane, List.of(values), 1000, value -> value);
        assertThat(Arrays.stream(sample).distinct().count()).isEqualTo(width - blankColumns);
        assertThat(Arrays.stream(sample).average().orElseThrow()).isCloseTo((width - blankColumns) / 2.0, within(0.5));
        List<double[]> bands = List.of(plane.rows(0, 333), plane.rows(333, 1), plane.rows(334, 666));
        assertThat(EvenSample.converted(plane, bands, 1000, value -> value)).isEqualTo(sample);
    }

    @Test
    void theMedianOfAPatchInALargeMapIsThatOfAllItsRows() {
        // The rows from 1000 to 1400 hold their own number, and a sample of this map's rows misses the last hundred.
        PixelBox box = new PixelBox(0, 0, 3000, 3000);
        Plane plane = Plane.computed(
                box,
                part -> IntStream.range(0, (int) part.pixels())
                        .mapToDouble(i -> part.y() + i / part.width())
                        .map(y -> y >= 1000 && y <= 1400 ? y : Double.NaN)
                        .toArray());

        assertThat(EvenSample.median(plane, value -> value)).isEqualTo(1200);
    }
}
