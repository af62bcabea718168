package org.virial.fits.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.repair.FillValues;

class PlaneTest {
    private static final PixelBox WHOLE = new PixelBox(0, 0, 7, 5);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void rowsAndPartsHaveTheSameValuesAndBlanks(boolean kept) {
        Plane memory = Plane.of(
                WHOLE,
                IntStream.range(0, 35).mapToDouble(i -> i == 17 ? -999 : i).toArray());
        Plane stored = kept ? memory : Plane.computed(WHOLE, memory::read);
        Plane clean = stored.without(new FillValues(7, 5, stored.sample(), false, Double.NaN));
        PixelBox part = new PixelBox(2, 1, 3, 2);
        assertThat(clean.read(part)).containsExactly(9, 10, 11, 16, Double.NaN, 18);
        Map2D.RowFunction rows = clean.rowsOf(part);
        double[] row = new double[3];
        rows.fill(1, row);
        assertThat(row).containsExactly(9, 10, 11);
        rows.fill(2, row);
        assertThat(row).containsExactly(16, Double.NaN, 18);
        assertThat(stored.read(part)).containsExactly(9, 10, 11, 16, -999, 18);
    }
}
