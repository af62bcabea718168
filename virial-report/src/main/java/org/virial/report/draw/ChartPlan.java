package org.virial.report.draw;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.virial.report.Chart;

/** The steps that draw a chart. They are kept until it is drawn, since drawing needs a font. It is immutable. */
public final class ChartPlan {

    private final Supplier<ChartPainter> painter;

    private ChartPlan(Supplier<ChartPainter> painter) {
        this.painter = painter;
    }

    /** An empty chart. */
    public static ChartPlan of(String title, String labelX, String labelY) {
        return new ChartPlan(() -> new ChartPainter(title, labelX, labelY));
    }

    /** One value for each item, for a series. */
    public static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).toArray();
    }

    private ChartPlan with(UnaryOperator<ChartPainter> step) {
        return new ChartPlan(() -> step.apply(painter.get()));
    }

    /** Makes both axes logarithmic. */
    public ChartPlan logarithmic() {
        return with(chart -> chart.logarithmicX().logarithmicY());
    }

    /** Sets the size of the markers, which is 7 by default. */
    public ChartPlan markerSize(int size) {
        return with(chart -> chart.markerSize(size));
    }

    /** Adds a line. */
    public ChartPlan line(String name, double[] xs, double[] ys, Chart.Colour colour, Chart.Stroke stroke) {
        double[] ownX = xs.clone();
        double[] ownY = ys.clone();
        return with(chart -> chart.line(name, ownX, ownY, colour, stroke));
    }

    /** Adds points, with a shape from 0 to 3: circles, triangles, squares or diamonds. */
    public ChartPlan points(String name, double[] xs, double[] ys, Chart.Colour colour, int shape) {
        double[] ownX = xs.clone();
        double[] ownY = ys.clone();
        return with(chart -> chart.points(name, ownX, ownY, colour, shape));
    }

    /** Adds a spectrum as thin steps. */
    ChartPlan spectrum(String name, double[] velocity, double[] values, Chart.Colour colour) {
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
    ChartPlan bars(String name, List<double[]> ends) {
        return with(chart -> chart.thinLine(
                " " + name,
                ends.stream()
                        .flatMapToDouble(bar -> DoubleStream.of(bar[0], bar[2], bar[2]))
                        .toArray(),
                ends.stream()
                        .flatMapToDouble(bar -> DoubleStream.of(bar[1], bar[3], Double.NaN))
                        .toArray(),
                Chart.Colour.GREY));
    }

    /** Adds a horizontal guide across the range of {@code xs}. */
    public ChartPlan level(String name, double[] xs, double y) {
        DoubleSummaryStatistics range = Arrays.stream(xs).summaryStatistics();
        return line(
                name,
                new double[] {range.getMin(), range.getMax()},
                new double[] {y, y},
                Chart.Colour.GREY,
                Chart.Stroke.DOTTED);
    }

    public Painter painter() {
        return painter.get();
    }
}
