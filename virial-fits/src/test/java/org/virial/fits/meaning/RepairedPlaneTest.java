package org.virial.fits.meaning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.virial.fits.image.Plane;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;
import org.virial.repair.FailedFits;
import org.virial.repair.MapRepair;

class RepairedPlaneTest {

    @Test
    void spikesOnTheBordersOfTilesAreRepairedInAnyPart() {
        PixelBox whole = new PixelBox(0, 0, 600, 300);
        double[] values = IntStream.range(0, 600 * 300)
                .mapToDouble(i -> i % 600 < 400 ? 100 : 150)
                .toArray();
        double[] spiked = values.clone();
        IntStream.of(whole.index(255, 255), whole.index(256, 20), whole.index(512, 256))
                .forEach(pixel -> spiked[pixel] = 1e6);
        Plane repaired = new RepairedPlane(
                Plane.of(whole, spiked),
                new MapRepair(MapKind.COLUMN, value -> value, 3, new FailedFits.Yardstick(0.2, 0.2), true));

        for (PixelBox part : List.of(new PixelBox(250, 250, 10, 10), whole, new PixelBox(256, 20, 1, 1))) {
            assertThat(repaired.read(part))
                    .containsExactly(Plane.of(whole, values).read(part), within(1e-6));
        }
    }
}
