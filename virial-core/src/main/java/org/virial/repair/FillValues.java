package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.numeric.Neighbours;
import org.virial.support.Parallel;
import org.virial.support.Stretches;
import org.virial.support.Text;

/** The values that a map uses in place of blanks: a declared one, customary ones such as −999 and 1e30, and a footprint of zeros. */
public final class FillValues {
    /** Reads whole rows of a map. */
    @FunctionalInterface
    public interface RowReader {
        double[] read(int firstRow, int rows);
    }

    private static final int PIXELS_PER_BAND = 1 << 20;
    private static final int MOST_BANDS = 4;

    /** A customary value is a measurement after all if others lie within this fraction of it. */
    private static final double NEAR = 0.02;

    /** The drop to zero is abrupt if it is this many times the step before it. A sphere's column fades with 1.2. */
    private static final double ABRUPT = 2.5;

    private final boolean column;
    private final double declared;
    private final Set<Double> genuine = new HashSet<>();
    private final Map<Double, Long> counts = new TreeMap<>();
    private final boolean sampled;
    private long zeros;
    private final boolean footprint;

    /**
     * Judges a map from all its rows, or from an even sample of them if it is large.
     *
     * @param column whether it is a column density, whose values may be huge and whose zeros may be a footprint
     * @param declared the value that the map names as blank, or NaN
     */
    public FillValues(int width, int height, RowReader reader, boolean column, double declared) {
        this(width, height, sample(width, height, reader), column, declared);
    }

    /** The same from a {@link #sample} that is at hand. */
    public FillValues(int width, int height, List<double[]> bands, boolean column, double declared) {
        this.column = column;
        this.declared = declared;
        sampled = bands.stream().mapToLong(band -> band.length).sum() < (long) width * height;
        for (double[] band : bands) {
            Stretches.run(band.length, (start, end) -> count(band, start, end));
        }
        counts.keySet().stream()
                .filter(value -> !isCertain(value) && hasCompany(value, bands))
                .forEach(genuine::add);
        counts.keySet().removeAll(genuine);
        footprint = column && zeros > 0 && (dropsAbruptly(bands, width, false) || dropsAbruptly(bands, width, true));
    }

    /** All rows in bands, or a few bands spread over a large map. */
    public static List<double[]> sample(int width, int height, RowReader reader) {
        int rows = Math.max(1, PIXELS_PER_BAND / width);
        int step = isJudgedWhole((long) width * height) ? rows : Math.max(rows, height / MOST_BANDS);
        List<double[]> bands = new ArrayList<>();
        for (int y = (step - rows) / 2; y < height; y += step) {
            Parallel.checkInterrupt();
            bands.add(reader.read(y, Math.min(rows, height - y)));
        }
        return bands;
    }

    /** Whether the {@link #sample} of a map of so many pixels has them all. */
    public static boolean isJudgedWhole(long pixels) {
        return pixels <= (long) MOST_BANDS * PIXELS_PER_BAND;
    }

    private boolean isCertain(double value) {
        return value == declared
                || (value == (float) declared && value != 0)
                || (Math.abs(value) >= (column ? 0.99e30 : 1e19) && Double.isFinite(value));
    }

    private boolean isCustomary(double value) {
        double size = Math.abs(value);
        if (size < 99 || value > 1e7) {
            return column && (value == -1 || (float) value == -9.99f || (float) value == -9.9f);
        }
        if (size == 32767 || size == 32768 || size == 65535 || size == 0x1p31) {
            return true;
        }
        double power = 100;
        while (3 * power < size) {
            power *= 10;
        }
        double gap = power - size;
        double slack = 6e-8 * power;
        return power > 1e7
                ? Math.abs(gap) < slack
                : gap == 1
                        || (gap > 0 && Math.abs(gap - 0.1) < slack)
                        || (gap > 0 && Math.abs(gap - 0.01) < slack)
                        || (gap == 0 && value < -1000);
    }

    /** Whether other values lie close to this one, or the map has no other. */
    private boolean hasCompany(double suspect, List<double[]> bands) {
        boolean alone = true;
        for (double[] band : bands) {
            for (double value : band) {
                if (value != suspect && Double.isFinite(value)) {
                    if (Math.abs(value - suspect) < NEAR * Math.abs(suspect) && !isCustomary(value)) {
                        return true;
                    }
                    alone = false;
                }
            }
        }
        return alone;
    }

    /** Compares the values beside zeros with the step that leads up to them, over the whole rim. Resampling blurs that by a pixel. */
    private boolean dropsAbruptly(List<double[]> bands, int width, boolean blurred) {
        double drop = 0;
        double step = 0;
        long faces = 0;
        for (double[] band : bands) {
            int height = band.length / width;
            for (int pixel = 0; pixel < band.length; pixel++) {
                for (int side = 0; side < 4 && band[pixel] == 0; side++) {
                    int rim = Neighbours.of(pixel, side, width, height);
                    rim = blurred && rim >= 0 && band[rim] != 0 ? Neighbours.of(rim, side, width, height) : rim;
                    int inner = rim < 0 || band[rim] == 0 ? -1 : Neighbours.of(rim, side, width, height);
                    if (inner >= 0 && Double.isFinite(blank(band[rim]) + blank(band[inner]))) {
                        drop += Math.abs(band[rim]);
                        step += Math.abs(band[inner] - band[rim]);
                        faces++;
                    }
                }
            }
        }
        return drop > (blurred ? 3 * ABRUPT : ABRUPT) * step && !isLastQuantum(drop / (double) faces, bands);
    }

    /** A map that is stored in whole steps reaches zero from its smallest step, however slowly it fades. */
    private static boolean isLastQuantum(double rim, List<double[]> bands) {
        double least = bands.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value > 0)
                .min()
                .orElse(0);
        return rim < 1.5 * least
                && bands.stream()
                        .flatMapToDouble(Arrays::stream)
                        .noneMatch(value -> value > least && value < 1.9 * least);
    }

    private boolean isFill(double value) {

        return isCertain(value) || (Double.isFinite(value) && isCustomary(value) && !genuine.contains(value));
    }

    /** NaN for a fill value, and any other value as it is. */
    public double blank(double value) {
        return isFill(value) ? Double.NaN : value;
    }

    /** The same for all of an array. */
    public void blank(double[] values) {
        Stretches.run(values.length, (start, end) -> {
            for (int i = nextSuspect(values, start, end); i < end; i = nextSuspect(values, i + 1, end)) {
                values[i] = blank(values[i]);
            }
        });
    }

    /** Passes over the values that are neither zero nor a fill value at a glance, as nearly all are. */
    private int nextSuspect(double[] values, int start, int end) {
        // No fill value lies between zero and the small size, or between ten million and the large one.
        double size = Double.isNaN(declared) || declared == 0
                ? Double.POSITIVE_INFINITY
                : Math.min(Math.abs(declared), Math.abs((float) declared));
        double small = Math.min(column ? 1 : 99, size);
        double large = Math.min(column ? 0.99e30 : 1e19, size > 1e7 ? size : Double.POSITIVE_INFINITY);
        for (int i = start; i < end; i++) {
            double value = values[i];
            if (!(Math.abs(value) < small ? value != 0 : value > 1e7 && value < large) && isSuspect(value)) {
                return i;
            }
        }
        return end;
    }

    private boolean isSuspect(double value) {
        return value <= (column ? -1 : -99)
                || value >= 99
                || value == 0
                || value == declared
                || value == (float) declared;
    }

    /** Whether any fill value was seen. */
    public boolean found() {
        return !counts.isEmpty();
    }

    /** Whether some rows were not looked at. */
    public boolean isSampled() {
        return sampled;
    }

    /** Whether the map drops to its zeros abruptly. */
    public boolean hasFootprint() {
        return footprint;
    }

    /** What was found, such as "3 pixels of -999", or the empty string. */
    public String describe() {
        Stream<String> values = counts.entrySet().stream()
                .limit(5)
                .map(fill -> pixels(fill.getValue()) + " of " + Text.number(fill.getKey()));
        String text = Stream.concat(
                        values, footprint ? Stream.of("a footprint of " + zeros + " zeros") : Stream.empty())
                .collect(Collectors.joining(", "));
        return text
                + (counts.size() > 5 ? " and other such values" : "")
                + (sampled && !text.isEmpty() ? " in a sample of its rows" : "");
    }

    private static String pixels(long count) {
        return count + (count == 1 ? " pixel" : " pixels");
    }

    /**
     * Blanks a footprint's zeros around a cloud, and the pixels outside the cloud that resampling has mixed with them. To find those, the
     * window should reach one pixel further than is needed. If nothing but zeros surrounds the cloud, the map may well hold it alone:
     * they then stay, and a caveat is returned.
     */
    public static Optional<Caveat> blankFootprint(double[] window, boolean[] inside, int width) {
        if (IntStream.range(0, window.length)
                .noneMatch(i -> !inside[i] && window[i] != 0 && Double.isFinite(window[i]))) {
            return Optional.of(
                    new Caveat(
                            Caveat.Kind.TOUCHES_MAP_EDGE,
                            "The column drops abruptly to zero all around the cloud, and those zeros were taken as data. If the observed field ends there, the cloud may go on beyond it: write those zeros as NaN."));
        }
        double[] given = window.clone();
        Arrays.setAll(
                window, i -> given[i] == 0 || (!inside[i] && isDimmedByZeros(given, i, width)) ? Double.NaN : given[i]);
        return Optional.empty();
    }

    private void count(double[] band, int start, int end) {
        Map<Double, Long> found = new TreeMap<>();
        long ownZeros = 0;
        for (int i = nextSuspect(band, start, end); i < end; i = nextSuspect(band, i + 1, end)) {
            double value = band[i];
            ownZeros += value == 0 ? 1 : 0;
            if (isFill(value)) {
                found.merge(value, 1L, Long::sum);
            }
        }
        synchronized (counts) {
            zeros += ownZeros;
            found.forEach((value, count) -> counts.merge(value, count, Long::sum));
        }
    }

    /** Whether resampling has mixed a pixel with the zero beside it: it then falls short of the trend of the two pixels further in. */
    private static boolean isDimmedByZeros(double[] values, int pixel, int width) {
        int height = values.length / width;
        for (int side = 0; side < 4; side++) {
            int outer = Neighbours.of(pixel, side, width, height);
            if (outer >= 0 && values[outer] == 0) {
                int inner = Neighbours.of(pixel, side ^ 1, width, height);
                int next = inner < 0 ? -1 : Neighbours.of(inner, side ^ 1, width, height);
                if (next >= 0
                        && values[inner] - values[pixel] > ABRUPT * Math.abs(values[next] - values[inner])
                        && values[pixel] < 0.9 * values[inner]) {
                    return true;
                }
            }
        }
        return false;
    }
}
