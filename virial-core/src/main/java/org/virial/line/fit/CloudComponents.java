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
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.numeric.FittedPlane;

/**
 * Decides which of the fitted lines belong to one cloud. Where many pixels have two lines, the cloud's are those that cover its mass and whose brightness
 * follows its column. Each pixel then gives the line that is most like them, in its width and in its distance from the plane through the cloud's velocities.
 */
public final class CloudComponents {
    /** With less of the mass in pixels of two lines, the second lines are no cloud of their own. */
    private static final double LEAST_DOUBLE = 0.1;

    /** A line that is this many dispersions from the cloud's velocity is another's, if it is also faint or belongs to the other cloud. */
    private static final double FAR = 4;

    /** Under this significance, a far line may be noise. */
    private static final double FAINT = 8;

    /** An outflow peaks where its core does. So of two lines that follow the column, the narrower gains this score for each factor of e in width. */
    private static final double NARROWER = 0.2;

    private static final int ROUNDS = 3;

    /** For each pixel, the cloud's line. */
    public final List<Optional<FittedLine>> own;

    /** The moments of that line and of any other together. */
    public final List<Optional<FittedLine>> all;

    /** The line that the cloud would have if the choice had fallen on the other component. */
    public final List<Optional<FittedLine>> other;

    private CloudComponents(
            List<Optional<FittedLine>> own, List<Optional<FittedLine>> all, List<Optional<FittedLine>> other) {
        this.own = own;
        this.all = all;
        this.other = other;
    }

    /** All lines whose centres lie in a range of velocity. */
    public static CloudComponents within(List<PixelFit> fits, double low, double high) {
        List<Optional<FittedLine>> lines = fits.stream()
                .map(fit -> fit.lines().stream()
                        .filter(line -> line.velocity() >= low && line.velocity() <= high)
                        .reduce(FittedLine::with))
                .toList();
        return new CloudComponents(lines, lines, lines);
    }

    /** The lines that follow a column, which is above zero in each pixel of a box. It is null if the line itself gives the column. */
    public static CloudComponents of(List<PixelFit> fits, double @Nullable [] column, int width) {
        return new Chooser(fits, column, width).choose();
    }

    /** The usual line of one cloud. */
    public record Family(double velocity, double dispersion) {

        /** How unlike this another line is. */
        public double distanceTo(double otherVelocity, double otherDispersion) {
            return Math.hypot((otherVelocity - velocity) / dispersion, 2 * Math.log(otherDispersion / dispersion));
        }

        double distanceTo(FittedLine line) {
            return distanceTo(line.velocity(), line.dispersion());
        }
    }

    private static final class Chooser {
        private final List<PixelFit> fits;
        private final int[] pixels;
        private final double[] weights;
        private final boolean hasColumn;
        private final int width;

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

        /** Of a pixel's lines, that which is most like a family's. */
        private FittedLine nearest(int pixel, Family family) {
            return Collections.min(linesAt(pixel), Comparator.comparingDouble(family::distanceTo));
        }

        private Family familyOf(int[] some, IntFunction<FittedLine> line) {
            return new Family(
                    median(some, pixel -> line.apply(pixel).velocity()),
                    median(some, pixel -> line.apply(pixel).dispersion()));
        }

        /** The two families of the pixels that have two lines, which are told apart by their velocities or by their widths. */
        private List<Family> split(int[] doubles, ToDoubleFunction<FittedLine> order) {
            return List.of(
                    familyOf(doubles, pixel -> Collections.min(linesAt(pixel), Comparator.comparingDouble(order))),
                    familyOf(doubles, pixel -> Collections.max(linesAt(pixel), Comparator.comparingDouble(order))));
        }

        private double spread(int[] doubles, List<Family> pair) {
            return median(
                    doubles,
                    pixel -> pair.stream()
                            .mapToDouble(family -> family.distanceTo(nearest(pixel, family)))
                            .sum());
        }

        /** How well the lines that are more like one family's than like another's match the cloud. */
        private double score(Family family, Family rival) {
            double[] brightness = Arrays.stream(pixels)
                    .mapToDouble(pixel -> linesAt(pixel).size() > 1
                                    || family.distanceTo(nearest(pixel, family))
                                            <= rival.distanceTo(nearest(pixel, family))
                            ? nearest(pixel, family).integral()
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
                    - NARROWER * Math.log(family.dispersion)
                    + (products == 0 ? 0 : products / Math.sqrt(ofColumn * (ofBrightness + floor)));
        }

        CloudComponents choose() {
            int[] doubles = Arrays.stream(pixels)
                    .filter(pixel -> linesAt(pixel).size() > 1)
                    .toArray();
            if (doubles.length == 0 || weightOf(doubles) < LEAST_DOUBLE * weightOf(pixels)) {
                return chooseAround(familyOf(pixels, pixel -> linesAt(pixel).get(0)), Double.NaN);
            }
            List<Family> pair = Collections.min(
                    List.of(split(doubles, FittedLine::velocity), split(doubles, FittedLine::dispersion)),
                    Comparator.comparingDouble(families -> spread(doubles, families)));
            int best = score(pair.get(0), pair.get(1)) >= score(pair.get(1), pair.get(0)) ? 0 : 1;
            return chooseAround(pair.get(best), pair.get(1 - best).velocity);
        }

        /** @param rival the velocity of another cloud on this line of sight, or NaN */
        private CloudComponents chooseAround(Family family, double rival) {
            double[] expected = new double[fits.size()];
            Arrays.fill(expected, family.velocity);
            IntFunction<FittedLine> chosen = pixel -> nearest(pixel, new Family(expected[pixel], family.dispersion));
            IntToDoubleFunction offset = pixel -> Math.abs(chosen.apply(pixel).velocity() - expected[pixel]);
            int[] kept = Arrays.stream(pixels)
                    .filter(pixel -> linesAt(pixel).size() > 1
                            || !(Math.abs(chosen.apply(pixel).velocity() - rival) < offset.applyAsDouble(pixel)))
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
            List<Optional<FittedLine>> other = new ArrayList<>(own);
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
                other.set(
                        pixel,
                        linesAt(pixel).stream().filter(isReal).min(Comparator.comparing(chosen.apply(pixel)::equals)));
            }
            return new CloudComponents(own, all, Double.isNaN(rival) ? own : other);
        }
    }
}
