package org.virial.line.moments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.Cubes;
import org.virial.numeric.Channels;
import org.virial.repair.PreparedSpectra;

/** Spectra that are too large to keep: a line of variance 9 inside a disc, on one of variance 36 everywhere. */
class SurroundingSpectraTest {
    private static final int SIDE = 300;
    private static final int CHANNELS = 200;
    private static final Channels LINE = new Channels(75, 125);

    private static boolean isInside(int pixel) {
        return Math.hypot(pixel % SIDE - 150, Math.floorDiv(pixel, SIDE) - 150) < 30;
    }

    /** 1 inside, and the same negative weight at every other observed pixel, so that the envelope cancels. */
    private static double[] aperture(double[] observed) {
        double inside = IntStream.range(0, observed.length)
                .filter(SurroundingSpectraTest::isInside)
                .count();
        double outside = Arrays.stream(observed).filter(Double::isFinite).sum() - inside;
        return IntStream.range(0, observed.length)
                .mapToDouble(i -> isInside(i) ? 1 : Double.isNaN(observed[i]) ? 0 : -inside / outside)
                .toArray();
    }

    /** The first rows are blank in some channels. A gap beside the channel that predicts them shows only in the whole pass. */
    @ParameterizedTest
    @CsvSource({"0, -1, 1", "0, 199, 1", "95, 105, 1", "104, 115, 2"})
    void theyAreReadOnceUnlessOneChannelHidesWhatWasObserved(int firstBlank, int lastBlank, int passes) {
        AtomicInteger rowsRead = new AtomicInteger();
        boolean[] all = new boolean[SIDE * SIDE];
        boolean[] inside = new boolean[all.length];
        Arrays.fill(all, true);
        IntStream.range(0, inside.length).forEach(i -> inside[i] = isInside(i));
        PreparedSpectra.Reader reader = (first, rows, planes) -> {
            rowsRead.addAndGet(rows);
            for (int channel = 0; channel < CHANNELS; channel++) {
                double core = Cubes.gaussian(channel - 100, 3);
                double envelope = 5 * Cubes.gaussian(channel - 100, 6) + 1e-9;
                for (int i = 0, pixel = first * SIDE; i < rows * SIDE; i++, pixel++) {
                    planes[channel][i] = pixel < 40 * SIDE && channel >= firstBlank && channel <= lastBlank
                            ? Double.NaN
                            : envelope + (inside[pixel] ? core : 0);
                }
            }
        };
        double[] middle = IntStream.range(0, all.length)
                .mapToDouble(i -> i < 40 * SIDE && firstBlank <= 100 && lastBlank >= 100 ? Double.NaN : 1)
                .toArray();
        SurroundingSpectra around = new SurroundingSpectra(
                new PreparedSpectra(reader, CHANNELS, channel -> true, all, SIDE, true), inside, LINE, new int[0]);
        OwnLine line = around.momentsOf(
                around.sumThrough(SurroundingSpectraTest::aperture, () -> middle), 0.1, 1, channel -> false);
        assertThat(line.variance()).isCloseTo(9, withinPercentage(1));
        assertThat(rowsRead).hasValue(passes * SIDE);
    }
}
