package org.virial.estimator;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The line through the centres of mass of a cloud's cross-sections, and each pixel's place along it and across it. All lengths are in pc. */
final class Spine {

    private static final int ROUNDS = 4;

    /** In sections. A pixel is projected only onto the part of the spine that is near its last place, so it cannot jump across a bend. */
    private static final int REACH = 2;

    final double[] x;
    final double[] y;
    private final double[] mass;

    /** For each pixel. */
    final double[] along;

    final double[] across;

    /** The direction of the spine at each pixel, in radians. */
    final double[] direction;

    /** The sections, which divide the range of the places evenly. */
    int sections;

    /** The largest change of direction from one section to the next, in radians. */
    double sharpestTurn;

    private double first;
    private double step;

    /** @param along a first guess, which this takes over */
    Spine(double[] x, double[] y, double[] mass, double[] along, double sectionLength) {
        this.x = x;
        this.y = y;
        this.mass = mass;
        this.along = along;
        across = new double[x.length];
        direction = new double[x.length];
        for (int round = 0; round < ROUNDS; round++) {
            divide(sectionLength);
            // The first guess runs from corner to corner, which would bend the two ends for good.
            project(round < ROUNDS - 1 && sections > 4 ? 1 : 0);
        }
        divide(sectionLength);
    }

    private void divide(double sectionLength) {
        DoubleSummaryStatistics range = Arrays.stream(along).summaryStatistics();
        first = range.getMin();
        sections = Math.max(2, (int) Math.round((range.getMax() - first) / sectionLength));
        step = (range.getMax() - first) / sections;
    }

    int sectionOf(int pixel) {
        return Math.min(sections - 1, (int) ((along[pixel] - first) / step));
    }

    /** For each section, the sum of a quantity over its pixels. */
    double[] sums(IntToDoubleFunction quantity) {
        double[] sums = new double[sections];
        for (int pixel = 0; pixel < x.length; pixel++) {
            sums[sectionOf(pixel)] += quantity.applyAsDouble(pixel);
        }
        return sums;
    }

    /** The same as a mean, weighted by the mass. It is NaN in a section that has none. */
    double[] means(IntToDoubleFunction quantity) {
        double[] means = sums(
                pixel -> Double.isNaN(quantity.applyAsDouble(pixel)) ? 0 : mass[pixel] * quantity.applyAsDouble(pixel));
        double[] masses = sums(pixel -> Double.isNaN(quantity.applyAsDouble(pixel)) ? 0 : mass[pixel]);
        Arrays.setAll(means, section -> means[section] / masses[section]);
        return means;
    }

    /** The mass of each section. A pixel on the border of two is shared, or rows of pixels would show as beads. */
    double[] masses(double pixelSize) {
        double[] masses = new double[sections];
        for (int pixel = 0; pixel < x.length; pixel++) {
            double start = along[pixel] - first - pixelSize / 2;
            int section = Math.max(0, (int) (start / step));
            double inFirst = Math.min(1, ((section + 1) * step - start) / pixelSize);
            masses[section] += inFirst * mass[pixel];
            masses[Math.min(sections - 1, section + 1)] += (1 - inFirst) * mass[pixel];
        }
        return masses;
    }

    /** For each pixel, the straight line that fits a quantity along its section. */
    IntToDoubleFunction trendOf(IntToDoubleFunction quantity) {
        IntToDoubleFunction place = pixel -> Double.isNaN(quantity.applyAsDouble(pixel)) ? Double.NaN : along[pixel];
        double[] middles = means(place);
        IntToDoubleFunction offset = pixel -> place.applyAsDouble(pixel) - middles[sectionOf(pixel)];
        double[] levels = means(quantity);
        double[] rises = means(pixel -> offset.applyAsDouble(pixel) * quantity.applyAsDouble(pixel));
        double[] spreads = means(pixel -> Math.pow(offset.applyAsDouble(pixel), 2));
        return pixel -> {
            int section = sectionOf(pixel);
            return levels[section]
                    + (spreads[section] > 1e-6 * step * step
                            ? offset.applyAsDouble(pixel) * rises[section] / spreads[section]
                            : 0);
        };
    }

    private void project(int leftOut) {
        double[] meanX = means(pixel -> x[pixel]);
        double[] meanY = means(pixel -> y[pixel]);
        int[] knots = IntStream.range(leftOut, sections - leftOut)
                .filter(section -> !Double.isNaN(meanX[section]))
                .toArray();
        int segments = knots.length - 1;
        straighten(meanX, knots);
        straighten(meanY, knots);
        double[] starts = new double[knots.length];
        double[] angles = new double[knots.length];
        for (int k = 0; k < segments; k++) {
            starts[k + 1] = starts[k]
                    + Math.hypot(meanX[knots[k + 1]] - meanX[knots[k]], meanY[knots[k + 1]] - meanY[knots[k]]);
            angles[k] = Math.atan2(meanY[knots[k + 1]] - meanY[knots[k]], meanX[knots[k + 1]] - meanX[knots[k]]);
        }
        sharpestTurn = IntStream.range(1, segments)
                .mapToDouble(k -> Math.abs(Math.IEEEremainder(angles[k] - angles[k - 1], 2 * Math.PI)))
                .max()
                .orElse(0);
        double[] cos = Arrays.stream(angles).map(Math::cos).toArray();
        double[] sin = Arrays.stream(angles).map(Math::sin).toArray();
        for (int pixel = 0; pixel < x.length && segments > 0; pixel++) {
            int found = Arrays.binarySearch(knots, sectionOf(pixel));
            int near = Math.min(segments, found < 0 ? -found - 1 : found);
            double least = Double.POSITIVE_INFINITY;
            for (int k = Math.max(0, near - REACH); k < Math.min(segments, near + REACH); k++) {
                double u = x[pixel] - meanX[knots[k]];
                double v = y[pixel] - meanY[knots[k]];
                double forward = u * cos[k] + v * sin[k];
                double sideways = v * cos[k] - u * sin[k];
                // The two end segments run on.
                double within = Math.max(
                        k == 0 ? forward : 0,
                        Math.min(k == segments - 1 ? forward : starts[k + 1] - starts[k], forward));
                double square = sideways * sideways + (forward - within) * (forward - within);
                if (square < least) {
                    least = square;
                    along[pixel] = starts[k] + within;
                    across[pixel] = Math.copySign(Math.sqrt(square), sideways);
                    direction[pixel] = angles[k];
                }
            }
        }
    }

    /** Damps a zigzag, which would grow from round to round. It takes out third differences, and so leaves a steady bend. */
    private static void straighten(double[] places, int[] knots) {
        int[] stencil = {-1, 3, -3, 1};
        double[] before = places.clone();
        for (int k = 0; k + stencil.length <= knots.length; k++) {
            double difference = 0;
            for (int j = 0; j < stencil.length; j++) {
                difference += stencil[j] * before[knots[k + j]];
            }
            for (int j = 0; j < stencil.length; j++) {
                places[knots[k + j]] -= stencil[j] * difference / 40;
            }
        }
    }

    /** The two ends. At any angle, the outermost row's worth of pixels lies half a pixel inside an end. */
    double[] ends(double width, double pixel) {
        double[] sorted = Arrays.stream(along).sorted().toArray();
        int row = (int) Math.max(1, Math.round(width / pixel));
        return new double[] {
            Arrays.stream(sorted, 0, row).average().orElseThrow() - pixel / 2,
            Arrays.stream(sorted, sorted.length - row, sorted.length).average().orElseThrow() + pixel / 2
        };
    }
}
