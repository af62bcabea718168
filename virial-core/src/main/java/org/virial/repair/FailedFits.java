package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.virial.map.MapKind;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;

/** Finds the pixels of a map of the line or the gas that differ grossly from the median of their 9 × 9 neighbours. */
public record FailedFits(MapKind which, Yardstick yardstick) {
    static final int REACH = 4;

    /** A velocity is outlying at this many total dispersions. A width and any other quantity are at the next two multiples of their usual value. */
    private static final double DISPERSIONS = 6;

    private static final double WIDER = 5;
    private static final double HIGHER = 4;
    private static final int FEWEST_NEIGHBOURS = 9;
    private static final int MOST_STRAYS = 3;

    /** In pixels. */
    private static final int SMALLEST_STREAM = 20;

    /** A peak under a beam of 2.5 pixels falls by at most this share of its height from one pixel to the next. */
    private static final double STEEPEST = 0.6;

    /** The usual width of the line, and the usual sound speed, in km/s. */
    public record Yardstick(double width, double soundSpeed) {
        public double total() {
            return Math.sqrt(width * width + soundSpeed * soundSpeed);
        }
    }

    /** How far a value lies from a usual one, where over 1 is outlying. Both are in {@link MapKind#unit()}. */
    public double distance(double value, double usual) {
        return switch (which) {
            // Exactly zero is what many programs write for a failed fit, so less of an offset will do.
            case VELOCITY ->
                Math.abs(value - usual) / ((value == 0 ? DISPERSIONS / 3 : DISPERSIONS) * yardstick.total());
            // A width far below the sound speed is no yardstick, and adds nothing to T.
            case DISPERSION -> value / (WIDER * Math.max(usual, yardstick.soundSpeed / 2));
            default -> value / (HIGHER * usual);
        };
    }

    /**
     * The outlying pixels. A patch of them that rises as gently as a beam would make it is real, and is not among them. Nor is gas that
     * shares one velocity over two beams: a fit of one component jumps from one cloud to the next.
     *
     * @param beamPixels the beam's FWHM; zero if it is not known
     */
    public BitSet find(double[] values, int width, double beamPixels) {
        BitSet found = new BitSet();
        double[] ring = new double[8];
        Map<Integer, Double> offsets = new HashMap<>();
        for (int y = 0, pixel = 0; pixel < values.length; y++) {
            for (int x = 0; x < width; x++, pixel++) {
                if (!Double.isNaN(values[pixel])
                        && !isLevel(values, width, x, pixel)
                        && isSuspect(values, width, x, y, ring)) {
                    double usual = usualAround(values, width, pixel);
                    if (distance(values[pixel], usual) > 1) {
                        found.set(pixel);
                        offsets.put(pixel, Math.abs(values[pixel] - usual));
                    }
                }
            }
        }
        for (int[] patch : Neighbours.parts(found, width, values.length / width)) {
            double height = Arrays.stream(patch)
                    .mapToDouble(pixel -> offsets.getOrDefault(pixel, 0.0))
                    .max()
                    .orElseThrow();
            DoubleSummaryStatistics steps = Arrays.stream(patch)
                    .boxed()
                    .flatMapToDouble(pixel -> Window.beside(values, width, pixel)
                            .mapToDouble(next -> Math.abs(values[next] - values[pixel])))
                    .summaryStatistics();
            // A blank beside the patch makes the highest step NaN, and the patch then stays outlying.
            if (steps.getMax() < STEEPEST * height
                    || (which == MapKind.VELOCITY && isStream(values, width, patch[0], beamPixels))) {
                Arrays.stream(patch).forEach(found::clear);
            }
        }
        return found;
    }

    /** Whether enough pixels that touch have the velocity of this one. */
    private boolean isStream(double[] values, int width, int start, double beamPixels) {
        double enough = Math.min(2 * SMALLEST_STREAM, Math.max(SMALLEST_STREAM, 2 * 1.133 * beamPixels * beamPixels));
        List<Integer> alike = new ArrayList<>(List.of(start));
        for (int done = 0; done < alike.size() && alike.size() < enough; done++) {
            Window.beside(values, width, alike.get(done))
                    .filter(next ->
                            values[next] != 0 && distance(values[next], values[start]) < 0.5 && !alike.contains(next))
                    .forEach(alike::add);
        }
        return values[start] != 0 && alike.size() >= enough;
    }

    /** A velocity of zero may mark a failed fit, and must not outvote the good ones. But amid nothing else, it is that of gas at rest. */
    private static double usualAround(double[] values, int width, int pixel) {
        double[] all = Window.around(values, width, pixel, REACH);
        double[] fitted = Arrays.stream(all).filter(value -> value != 0).toArray();
        double[] votes = values[pixel] != 0 && fitted.length > MOST_STRAYS ? fitted : all;
        return votes.length < FEWEST_NEIGHBOURS ? Double.NaN : Order.median(votes, 0, votes.length);
    }

    /** Whether six neighbours together differ by less than one may. That clears nearly every pixel. */
    private boolean isLevel(double[] values, int width, int x, int pixel) {
        int step = REACH - 1;
        int up = step * width;
        if (x < step || x >= width - step || pixel < up || pixel + up >= values.length) {
            return false;
        }
        double value = values[pixel];
        double apart = Math.abs(value - values[pixel - step])
                + Math.abs(value - values[pixel + step])
                + Math.abs(value - values[pixel - up])
                + Math.abs(value - values[pixel + up])
                + Math.abs(value - values[pixel - up - step])
                + Math.abs(value - values[pixel + up + step]);
        double distance = distance(value, value - apart);
        return distance >= 0 && distance <= 0.8;
    }

    /** A quick look at eight neighbours, which spares most other pixels their median. */
    private boolean isSuspect(double[] values, int width, int x, int y, double[] ring) {
        Window.ring(values, width, x, y, REACH - 1, ring);
        int far = 0;
        int near = 0;
        for (double other : ring) {
            double distance = distance(values[y * width + x], other);
            far += distance > 0.8 ? 1 : 0;
            near += distance <= 0.8 ? 1 : 0;
        }
        return 2 * far >= near;
    }
}
