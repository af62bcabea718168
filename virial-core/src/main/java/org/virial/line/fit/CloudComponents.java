package org.virial.line.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.numeric.FittedPlane;

/**
 * Decides which of the fitted lines belong to one cloud. Where many pixels have two lines, the cloud's are those that cover its mass and whose brightness
 * follows its column. Each pixel then gives the line that lies nearer to the plane through the cloud's velocities.
 */
public final class CloudComponents {
    /** With less of the mass in pixels of two lines, the second lines are no cloud of their own. */
    private static final double LEAST_DOUBLE = 0.1;

    /** A line that is this many dispersions from the cloud's velocity is another's, if it is also faint or belongs to the other cloud. */
    private static final double FAR = 4;

    /** Under this significance, a far line may be noise. */
    private static final double FAINT = 8;

    private static final int ROUNDS = 3;

    /** For each pixel, the cloud's line. */
    public final List<Optional<FittedLine>> own;

    /** The moments of that line and of any other together. */
    public final List<Optional<FittedLine>> all;

    private CloudComponents(List<Optional<FittedLine>> own, List<Optional<FittedLine>> all) {
        this.own = own;
        this.all = all;
    }

    /** All lines whose centres lie in a range of velocity. */
    public static CloudComponents within(List<PixelFit> fits, double low, double high) {
        List<Optional<FittedLine>> lines = fits.stream()
                .map(fit -> fit.lines().stream()
                        .filter(line -> line.velocity() >= low && line.velocity() <= high)
                        .reduce(FittedLine::with))
                .toList();
        return new CloudComponents(lines, lines);
    }

    /** The lines that follow a column, which is above zero in each pixel of a box. It is null if the line itself gives the column. */
    public static CloudComponents of(List<PixelFit> fits, double @Nullable [] column, int width) {
        return new Chooser(fits, column, width).choose();
    }

    private static final class Chooser {
        private final List<PixelFit> fits;
        private final int[] pixels;
        private final double[] weights;
        private final boolean hasColumn;
        private final int width;
        private boolean isNarrow;

        Chooser(List<PixelFit> fits, double @Nullable [] column, int width) {
            this.fits = fits;
            this.width = width;
            hasColumn = column != null;
            pixels = IntStream.range(0, fits.size())
                    .filter(pixel -> !fits.get(pixel).lines().isEmpty())
                    .toArray();
            weights = column != null
                    ? column
                    : fits.stream()
                            .mapToDouble(fit -> fit.lines().stream()
                                    .mapToDouble(FittedLine::integral)
                                    .sum())
                            .toArray();
        }

        private List<FittedLine> linesAt(int pixel) {
            return fits.get(pixel).lines();
        }

        private double weightOf(int[] some) {
            return Arrays.stream(some).mapToDouble(pixel -> weights[pixel]).sum();
        }

        private double median(int[] some, IntToDoubleFunction value) {
            double left = weightOf(some) / 2;
            for (int pixel : Arrays.stream(some)
                    .boxed()
                    .sorted(Comparator.comparingDouble(value::applyAsDouble))
                    .toList()) {
                left -= weights[pixel];
                if (left <= 0) {
                    return value.applyAsDouble(pixel);
                }
            }
            return Double.NaN;
        }

        /** Of two lines with nearly one velocity, the cloud's is the narrow one in all pixels or the broad one in all. */
        private FittedLine nearest(int pixel, double velocity) {
            FittedLine first = linesAt(pixel).get(0);
            FittedLine last = linesAt(pixel).get(linesAt(pixel).size() - 1);
            boolean apart =
                    Math.abs(first.velocity() - last.velocity()) > Math.min(first.dispersion(), last.dispersion());
            return (apart
                            ? Math.abs(last.velocity() - velocity) < Math.abs(first.velocity() - velocity)
                            : (last.dispersion() < first.dispersion()) == isNarrow)
                    ? last
                    : first;
        }

        /** How well the lines that are nearer to one velocity than to another match the cloud. */
        private double score(double velocity, double rival) {
            double[] brightness = Arrays.stream(pixels)
                    .mapToObj(pixel -> nearest(pixel, velocity))
                    .mapToDouble(line -> Math.abs(line.velocity() - velocity) <= Math.abs(line.velocity() - rival)
                            ? line.integral()
                            : 0)
                    .toArray();
            if (!hasColumn) {
                return Arrays.stream(brightness).sum();
            }
            double meanColumn = weightOf(pixels) / pixels.length;
            double meanBrightness = Arrays.stream(brightness).average().orElseThrow();
            double covered = 0;
            double products = 0;
            double ofColumn = 0;
            double ofBrightness = 0;
            for (int i = 0; i < pixels.length; i++) {
                double column = weights[pixels[i]] - meanColumn;
                covered += brightness[i] > 0 ? weights[pixels[i]] : 0;
                products += column * (brightness[i] - meanBrightness);
                ofColumn += column * column;
                ofBrightness += (brightness[i] - meanBrightness) * (brightness[i] - meanBrightness);
            }
            // A brightness that hardly varies says nothing by its correlation.
            double floor = 0.01 * pixels.length * meanBrightness * meanBrightness;
            return covered / weightOf(pixels)
                    + (products == 0 ? 0 : products / Math.sqrt(ofColumn * (ofBrightness + floor)));
        }

        CloudComponents choose() {
            if (pixels.length == 0) {
                return chooseAround(Double.NaN, Double.NaN);
            }
            int[] doubles = Arrays.stream(pixels)
                    .filter(pixel -> linesAt(pixel).size() > 1)
                    .toArray();
            double centre = median(pixels, pixel -> linesAt(pixel).get(0).velocity());
            isNarrow = true;
            double ifNarrow = score(centre, Double.POSITIVE_INFINITY);
            isNarrow = false;
            isNarrow = ifNarrow >= score(centre, Double.POSITIVE_INFINITY);
            double rival = Double.NaN;
            if (doubles.length > 0 && weightOf(doubles) >= LEAST_DOUBLE * weightOf(pixels)) {
                double low = median(
                        doubles,
                        pixel -> Math.min(
                                linesAt(pixel).get(0).velocity(),
                                linesAt(pixel).get(1).velocity()));
                double high = median(
                        doubles,
                        pixel -> Math.max(
                                linesAt(pixel).get(0).velocity(),
                                linesAt(pixel).get(1).velocity()));
                centre = score(low, high) >= score(high, low) ? low : high;
                rival = centre == low ? high : low;
            }
            return chooseAround(centre, rival);
        }

        /** @param rival the velocity of another cloud on this line of sight, or NaN */
        private CloudComponents chooseAround(double centre, double rival) {
            double[] expected = new double[fits.size()];
            Arrays.fill(expected, centre);
            IntFunction<FittedLine> chosen = pixel -> nearest(pixel, expected[pixel]);
            IntToDoubleFunction offset = pixel -> Math.abs(chosen.apply(pixel).velocity() - expected[pixel]);
            int[] kept = Arrays.stream(pixels)
                    .filter(pixel -> !(Math.abs(chosen.apply(pixel).velocity() - rival) < offset.applyAsDouble(pixel)))
                    .toArray();
            double limit = 0;
            for (int round = 0; round < ROUNDS && kept.length > 0; round++) {
                double reach = FAR
                        * Math.hypot(
                                median(kept, pixel -> chosen.apply(pixel).dispersion()), 1.48 * median(kept, offset));
                FittedPlane.Sums sums = new FittedPlane.Sums();
                kept = Arrays.stream(round == 0 ? kept : pixels)
                        .filter(pixel -> offset.applyAsDouble(pixel) <= reach)
                        .toArray();
                for (int pixel : kept) {
                    sums.add(
                            pixel % width,
                            Math.floorDiv(pixel, width),
                            chosen.apply(pixel).velocity(),
                            weights[pixel]);
                }
                FittedPlane plane = sums.fit();
                Arrays.setAll(expected, pixel -> plane.at(pixel % width, Math.floorDiv(pixel, width)));
                limit = reach;
            }
            List<Optional<FittedLine>> own = new ArrayList<>(Collections.nCopies(fits.size(), Optional.empty()));
            List<Optional<FittedLine>> all = new ArrayList<>(own);
            for (int pixel : pixels) {
                double reach = limit;
                Predicate<FittedLine> isNear = line -> Math.abs(line.velocity() - expected[pixel]) <= reach;
                Predicate<FittedLine> isRivals = line -> Math.abs(line.velocity() - rival) <= reach;
                Predicate<FittedLine> isReal = isNear.or(isRivals)
                        .or(line -> line.integral() > FAINT * line.error(FittedLine.Quantity.INTEGRAL));
                own.set(
                        pixel,
                        Optional.of(chosen.apply(pixel))
                                .filter(isNear.or(isRivals.negate().and(isReal))));
                all.set(pixel, linesAt(pixel).stream().filter(isReal).reduce(FittedLine::with));
            }
            return new CloudComponents(own, all);
        }
    }
}
