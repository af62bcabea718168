package org.virial.report;

import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.virial.report.draw.ChartPainter;
import org.virial.report.draw.Label;

/** A line or scatter chart in the figures' one style. It is immutable. A series whose name starts with a space stays out of the legend. */
public final class Chart extends Figure.Panel {
    /** The first four are Okabe and Ito's, which people with colour blindness can tell apart. */
    public enum Colour {
        /** Blue. */
        BLUE,
        /** Vermilion. */
        RED,
        /** Bluish green. */
        GREEN,
        /** Reddish purple. */
        PURPLE,
        /** Black. */
        BLACK,
        /** Grey. */
        GREY;

        /** The colour of the first to the fourth of several series, counted from 0. */
        public static Colour ofSeries(int index) {
            return List.of(BLUE, RED, GREEN, PURPLE).get(index);
        }
    }

    /** How a line is drawn. */
    public enum Stroke {
        /** Unbroken. */
        SOLID,
        /** In dashes. */
        DASHED,
        /** In dots. */
        DOTTED
    }

    /** The steps are kept until the chart is drawn, since drawing needs a font. */
    private final Supplier<ChartPainter> painter;

    private Chart(Supplier<ChartPainter> painter) {
        this.painter = painter;
    }

    /** An empty chart. */
    public static Chart of(String title, String labelX, String labelY) {
        return new Chart(() -> new ChartPainter(title, labelX, labelY));
    }

    /** A symbol with a subscript, for use in a chart's title, an axis label or the name of a series: {@code subscript("α", "2D")}. */
    public static String subscript(String symbol, String subscript) {
        return Label.sub(symbol, subscript);
    }

    /** One value for each item, for a series. */
    public static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).toArray();
    }

    private Chart with(UnaryOperator<ChartPainter> step) {
        return new Chart(() -> step.apply(painter.get()));
    }

    /** Makes both axes logarithmic. */
    public Chart logarithmic() {
        return with(ChartPainter::logarithmic);
    }

    /** Sets the size of the markers, which is 7 by default. */
    public Chart markerSize(int size) {
        return with(chart -> chart.markerSize(size));
    }

    /** Adds a line. */
    public Chart line(String name, double[] xs, double[] ys, Colour colour, Stroke stroke) {
        double[] ownX = xs.clone();
        double[] ownY = ys.clone();
        return with(chart -> chart.line(name, ownX, ownY, colour, stroke));
    }

    /** Adds points, with a shape from 0 to 3: circles, triangles, squares or diamonds. */
    public Chart points(String name, double[] xs, double[] ys, Colour colour, int shape) {
        double[] ownX = xs.clone();
        double[] ownY = ys.clone();
        return with(chart -> chart.points(name, ownX, ownY, colour, shape));
    }

    /** Adds a spectrum as thin steps. */
    Chart spectrum(String name, double[] velocity, double[] values, Colour colour) {
        double half = (velocity[velocity.length - 1] - velocity[0]) / (2 * Math.max(1, velocity.length - 1));
        return with(chart -> chart.thinLine(
                name,
                Arrays.stream(velocity)
                        .flatMap(middle -> DoubleStream.of(middle - half, middle + half))
                        .toArray(),
                Arrays.stream(values)
                        .flatMap(level -> DoubleStream.of(level, level))
                        .toArray(),
                colour));
    }

    /** Adds error bars: for each, its two ends as x, y, x, y. */
    Chart bars(String name, List<double[]> ends) {
        return with(chart -> chart.thinLine(
                " " + name,
                ends.stream()
                        .flatMapToDouble(bar -> DoubleStream.of(bar[0], bar[2], bar[2]))
                        .toArray(),
                ends.stream()
                        .flatMapToDouble(bar -> DoubleStream.of(bar[1], bar[3], Double.NaN))
                        .toArray(),
                Colour.GREY));
    }

    /** Adds a horizontal guide across the range of {@code xs}. */
    public Chart level(String name, double[] xs, double y) {
        DoubleSummaryStatistics range = Arrays.stream(xs).summaryStatistics();
        return line(
                name, new double[] {range.getMin(), range.getMax()}, new double[] {y, y}, Colour.GREY, Stroke.DOTTED);
    }

    @Override
    void paint(Graphics2D graphics, int width, int height) {
        painter.get().paint(graphics, width, height);
    }

    @Override
    public String toString() {
        return "Chart; draw it with Figure.of";
    }
}
