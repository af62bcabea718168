package org.virial.fits.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class BandedRowsTest {
    @ParameterizedTest
    @CsvSource({"9, 7, false, 1", "750, 725, false, 3", "750, 725, true, 1", "300000, 2, false, 2"})
    void eachPixelIsReadOnceAndKeepsItsPlace(int width, int height, boolean atOnce, int reads) {
        PixelBox box = new PixelBox(3, 11, width, height);
        List<PixelBox> bands = new ArrayList<>();
        Map2D map = Map2D.generateRows(
                Grid.of(1, 1, Length.parsecs(0.01)).withBox(box),
                Unit.MSUN_PER_PC2,
                new BandedRows(box, atOnce, band -> {
                    bands.add(band);
                    return indices(box.index(band.x(), band.y()), band);
                }));
        assertThat(Arrays.mismatch(map.toArray(), indices(0, box))).isEqualTo(-1);
        assertThat(bands).hasSize(reads).allMatch(box::contains);
    }

    private static double[] indices(int first, PixelBox box) {
        return IntStream.range(first, first + (int) box.pixels())
                .asDoubleStream()
                .toArray();
    }
}
