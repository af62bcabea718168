package org.virial.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.virial.report.draw.ChartPlan;
import org.virial.report.draw.Label;
import org.virial.report.draw.Painter;

/** A line or scatter chart in the figures' one style. It is immutable. A series whose name starts with a space stays out of the legend. */
public final class Chart implements Panel {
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

    private final ChartPlan plan;

    private Chart(ChartPlan plan) {
        this.plan = plan;
    }

    /** An empty chart. */
    public static Chart of(String title, String labelX, String labelY) {
        return new Chart(ChartPlan.of(title, labelX, labelY));
    }

    /** A symbol with a subscript, for use in a chart's title, an axis label or the name of a series: {@code subscript("α", "2D")}. */
    public static String subscript(String symbol, String subscript) {
        return Label.sub(symbol, subscript);
    }

    /** One value for each item, for a series. */
    public static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
        return ChartPlan.values(items, value);
    }

    /** Makes both axes logarithmic. */
    public Chart logarithmic() {
        return new Chart(plan.logarithmic());
    }

    /** Sets the size of the markers, which is 7 by default. */
    public Chart markerSize(int size) {
        return new Chart(plan.markerSize(size));
    }

    /** Adds a line. */
    public Chart line(String name, double[] xs, double[] ys, Colour colour, Stroke stroke) {
        return new Chart(plan.line(name, xs, ys, colour, stroke));
    }

    /** Adds points, with a shape from 0 to 3: circles, triangles, squares or diamonds. */
    public Chart points(String name, double[] xs, double[] ys, Colour colour, int shape) {
        return new Chart(plan.points(name, xs, ys, colour, shape));
    }

    /** Adds a horizontal guide across the range of {@code xs}. */
    public Chart level(String name, double[] xs, double y) {
        return new Chart(plan.level(name, xs, y));
    }

    Painter painter() {
        return plan.painter();
    }

    @Override
    public String toString() {
        return "Chart; draw it with Figure.of";
    }
}
