package org.virial.report.draw;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;

/** The values that the ends of the colour ramp stand for. */
public record ColourScale(double lowest, double highest, boolean logarithmic) {
    /** All of a map's values, and zero if it is a column. */
    public static ColourScale linear(Map2D map) {
        DoubleSummaryStatistics range =
                Arrays.stream(map.toArray()).filter(Double::isFinite).summaryStatistics();
        boolean column = map.unit().kind().isColumn() && !map.unit().isLogarithmic();
        double lowest = range.getCount() == 0 ? 0 : column ? Math.min(0, range.getMin()) : range.getMin();
        return new ColourScale(lowest, range.getMax() > lowest ? range.getMax() : lowest + 1, false);
    }

    /** The same up to the highest value inside a cloud, so that a bright neighbour does not take up the colours. */
    public static ColourScale linear(Map2D map, Boundary cloud) {
        ColourScale all = linear(map);
        double highest = Arrays.stream(cloud.valuesOf(map))
                .filter(Double::isFinite)
                .max()
                .orElse(all.highest);
        return highest > all.lowest ? new ColourScale(all.lowest, highest, false) : all;
    }

    /** From the 1st to the 99th percentile, so that a few wild fits do not take up the colours. */
    public static ColourScale between(Map2D map) {
        double[] sorted =
                Arrays.stream(map.toArray()).filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 || !(Order.quantile(sorted, 0.99) > Order.quantile(sorted, 0.01))
                ? linear(map)
                : new ColourScale(Order.quantile(sorted, 0.01), Order.quantile(sorted, 0.99), false);
    }

    /** Logarithmic from near the lowest values above zero, if the map spans a factor of ten from there. */
    public static ColourScale wide(Map2D map) {
        ColourScale linear = linear(map);
        double[] positive = Arrays.stream(map.toArray())
                .filter(value -> value > 0 && value < linear.highest)
                .toArray();
        // Where noise reaches below zero, the lowest values above it say nothing.
        double from = positive.length == 0
                ? linear.highest
                : Order.quantileOfUnsorted(positive, linear.lowest < 0 ? 1 / 3.0 : 0.02);
        return linear.highest > 10 * from && !map.unit().isLogarithmic()
                ? new ColourScale(from, linear.highest, true)
                : linear;
    }

    public double fraction(double value) {
        return logarithmic
                ? Math.log(Math.max(value, lowest) / lowest) / Math.log(highest / lowest)
                : (value - lowest) / (highest - lowest);
    }

    /** A map in these colours, thinned to at most so many pixels a side. */
    public BufferedImage raster(Map2D map, int most) {
        PixelBox box = map.grid().box();
        int columns = Math.min(box.width(), most);
        int rows = Math.min(box.height(), most);
        BufferedImage image = new BufferedImage(columns, rows, BufferedImage.TYPE_INT_RGB);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                double value = map.get(
                        box.x() + (int) ((column + 0.5) * box.width() / columns),
                        box.y() + (int) ((row + 0.5) * box.height() / rows));
                image.setRGB(
                        column, rows - 1 - row, ColourRamp.rgb(Double.isFinite(value) ? fraction(value) : Double.NaN));
            }
        }
        return image;
    }
}
