package org.virial.report.draw;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.virial.report.Chart;

/** Draws a {@link Chart}. */
public final class ChartPainter {
    /** The room for the labels of logarithmic axes, beside the plot and under it. */
    private static final int BESIDE = 38;

    private static final int UNDER = 16;

    /** The least factor that a logarithmic axis spans. */
    private static final double LEAST_SPAN = 2.2;

    /** The room for a title, and for the name of an axis. */
    private static final int MARGIN = 22;

    private final XYChart chart = new XYChart(1, 1);
    private final XYStyler style = chart.getStyler();

    /** XChart starts the dashes anew at each point, which makes a curve solid. So these lines are drawn here. */
    private final List<XYSeries> broken = new ArrayList<>();

    private final String title;
    private final String labelX;
    private final String labelY;

    public ChartPainter(String title, String labelX, String labelY) {
        this.title = title;
        this.labelX = labelX;
        this.labelY = labelY;
        // XChart sets no subscripts, so the words around the plot are drawn here.
        style.setChartTitleVisible(false);
        style.setAxisTitlesVisible(false);
        style.setLegendVisible(false);
        style.setChartBackgroundColor(Color.WHITE);
        style.setAxisTickLabelsFont(Label.font().deriveFont(12f));
        style.setChartPadding(6);
        style.setPlotGridLinesColor(new Color(228, 228, 228));
        style.setMarkerSize(7);
        style.setXAxisTickMarkSpacingHint(95);
        style.setYAxisTickMarkSpacingHint(60);
        style.setLocale(Locale.ROOT);
        style.setxAxisTickLabelsFormattingFunction(ChartPainter::label);
        style.setyAxisTickLabelsFormattingFunction(ChartPainter::label);
    }

    /** Ticks are found by adding steps, so zero can come out as a rounding error. */
    private static String label(double value) {
        return Ticks.text(Math.abs(value) < 1e-12 ? 0 : value);
    }

    public ChartPainter logarithmic() {
        style.setXAxisLogarithmic(true);
        style.setYAxisLogarithmic(true);
        // XChart labels only powers of ten, or else every tick, so these axes are drawn here.
        style.setAxisTicksVisible(false);
        style.setPlotGridLinesVisible(false);
        style.setPlotTicksMarksVisible(false);
        return this;
    }

    public ChartPainter markerSize(int size) {
        style.setMarkerSize(size);
        return this;
    }

    public ChartPainter line(String name, double[] xs, double[] ys, Chart.Colour colour, Chart.Stroke stroke) {
        add(name, withExtraPoint(xs), withExtraPoint(ys)).ifPresent(series -> {
            series.setMarker(SeriesMarkers.NONE).setLineColor(colourOf(colour)).setLineStyle(strokeOf(stroke));
            if (stroke != Chart.Stroke.SOLID) {
                broken.add(series);
            }
        });
        return this;
    }

    /** XChart puts its ticks on evenly spaced points, and not at round numbers. One more point makes them uneven. */
    private static double[] withExtraPoint(double[] values) {
        if (values.length < 2) {
            return values;
        }
        double[] longer = new double[values.length + 1];
        longer[0] = values[0];
        longer[1] = values[0] + 1e-3 * (values[1] - values[0]);
        System.arraycopy(values, 1, longer, 2, values.length - 1);
        return longer;
    }

    public static Color colourOf(Chart.Colour colour) {
        return switch (colour) {
            case BLUE -> new Color(0, 114, 178);
            case RED -> new Color(213, 94, 0);
            case GREEN -> new Color(0, 158, 115);
            case PURPLE -> new Color(204, 121, 167);
            case BLACK -> Color.BLACK;
            case GREY -> Color.GRAY;
        };
    }

    /** Dashes are long and dots are round, so that the two differ even on a small outline. */
    static BasicStroke strokeOf(Chart.Stroke stroke) {
        return switch (stroke) {
            case SOLID -> new BasicStroke(1.8f);
            case DASHED ->
                new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {8, 3}, 0);
            case DOTTED ->
                new BasicStroke(1.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, new float[] {0.1f, 4}, 0);
        };
    }

    public ChartPainter thinLine(String name, double[] xs, double[] ys, Chart.Colour colour) {
        add(name, xs, ys)
                .ifPresent(series -> series.setMarker(SeriesMarkers.NONE)
                        .setLineColor(colourOf(colour))
                        .setLineStyle(new BasicStroke(0.8f)));
        return this;
    }

    public ChartPainter points(String name, double[] xs, double[] ys, Chart.Colour colour, int shape) {
        Marker marker = List.of(
                        SeriesMarkers.CIRCLE, SeriesMarkers.TRIANGLE_UP, SeriesMarkers.SQUARE, SeriesMarkers.DIAMOND)
                .get(shape);
        add(name, xs, ys)
                .ifPresent(series -> series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
                        .setMarker(marker)
                        .setMarkerColor(colourOf(colour)));
        return this;
    }

    private Optional<XYSeries> add(String name, double[] xs, double[] ys) {
        if (Arrays.stream(ys).noneMatch(Double::isFinite) || !Arrays.stream(xs).allMatch(Double::isFinite)) {
            return Optional.empty();
        }
        return Optional.of(chart.addSeries(name, xs, ys));
    }

    public void paint(Graphics2D graphics, int width, int height) {
        Label.heading(graphics, title, 14, width / 2.0, 17, width - 10);
        if (chart.getSeriesMap().isEmpty()) {
            Label.centre(graphics, "No cloud has a value to show here.", width / 2.0, height / 2.0);
            return;
        }
        boolean logarithmic = style.isXAxisLogarithmic();
        if (logarithmic) {
            spanData();
        }
        widenIfFlat();
        Legend legend = new Legend(graphics, chart.getSeriesMap().values(), width);
        int top = title.isEmpty() ? 4 : MARGIN;
        int bottom = height - legend.height() - MARGIN - 4;
        Graphics2D plot = (Graphics2D) graphics.create(MARGIN, top, width - MARGIN, bottom - top);
        plot.setColor(Color.WHITE);
        List<Color> colours = broken.stream().map(XYSeries::getLineColor).toList();
        broken.forEach(series -> series.setLineColor(new Color(0, 0, 0, 0)));
        plot.translate(logarithmic ? BESIDE : 0, 0);
        int across = width - MARGIN - 12 - (logarithmic ? BESIDE : 0);
        int up = bottom - top - (logarithmic ? UNDER : 0);
        chart.paint(plot, across, up);
        if (logarithmic) {
            paintLogarithmicAxes(plot, up);
        }
        for (int i = 0; i < broken.size(); i++) {
            broken.get(i).setLineColor(colours.get(i));
            paintWhole(plot, broken.get(i));
        }
        plot.dispose();
        Label.heading(graphics, labelX, 13, (width + 2 * MARGIN) / 2.0, bottom + 13, width - 3 * MARGIN);
        Graphics2D turned = (Graphics2D) graphics.create();
        turned.rotate(-Math.PI / 2);
        Label.heading(turned, labelY, 13, -(top + bottom - MARGIN) / 2.0, 16, bottom - top);
        turned.dispose();
        legend.paint(bottom + MARGIN);
    }

    private void paintWhole(Graphics2D plot, XYSeries series) {
        Path2D path = new Path2D.Double();
        double[] ys = series.getYData();
        for (int i = 0; i < ys.length; i++) {
            if (Double.isFinite(ys[i])) {
                double x = chart.getScreenXFromChart(series.getXData()[i]);
                double y = chart.getScreenYFromChart(ys[i]);
                if (i > 0 && Double.isFinite(ys[i - 1])) {
                    path.lineTo(x, y);
                } else {
                    path.moveTo(x, y);
                }
            }
        }
        plot.setColor(series.getLineColor());
        plot.setStroke(series.getLineStyle());
        plot.draw(path);
    }

    /** Rounding errors must not fill the chart's height. */
    private void widenIfFlat() {
        DoubleSummaryStatistics range = chart.getSeriesMap().values().stream()
                .flatMapToDouble(series -> DoubleStream.of(series.getYMin(), series.getYMax()))
                .summaryStatistics();
        double size = Math.abs(range.getAverage());
        if (!style.isYAxisLogarithmic() && range.getMax() - range.getMin() < 0.04 * size) {
            style.setYAxisMin(range.getAverage() - 0.04 * size);
            style.setYAxisMax(range.getAverage() + 0.04 * size);
        }
    }

    /** A logarithmic axis is labelled at powers of ten only, so it must reach at least two. */
    private void spanData() {
        double[] xs = span(XYSeries::getXMin, XYSeries::getXMax);
        double[] ys = span(XYSeries::getYMin, XYSeries::getYMax);
        style.setXAxisMin(xs[0]);
        style.setXAxisMax(xs[1]);
        style.setYAxisMin(ys[0]);
        style.setYAxisMax(ys[1]);
    }

    private double[] span(ToDoubleFunction<XYSeries> least, ToDoubleFunction<XYSeries> most) {
        double low =
                chart.getSeriesMap().values().stream().mapToDouble(least).min().orElseThrow();
        double high =
                chart.getSeriesMap().values().stream().mapToDouble(most).max().orElseThrow();
        double wider = Math.sqrt(Math.max(1, LEAST_SPAN * low / high));
        return new double[] {low / wider, high * wider};
    }

    private void paintLogarithmicAxes(Graphics2D plot, int up) {
        int edge = style.getChartPadding();
        plot.setColor(Color.BLACK);
        plot.setStroke(new BasicStroke(1));
        plot.setFont(style.getAxisTickLabelsFont());
        for (double x : Ticks.logarithmic(style.getXAxisMin(), style.getXAxisMax())) {
            double at = chart.getScreenXFromChart(x);
            plot.draw(new Line2D.Double(at, up - edge, at, up - edge + 4));
            Label.centre(plot, Ticks.text(x), at, up + 11);
        }
        for (double y : Ticks.logarithmic(style.getYAxisMin(), style.getYAxisMax())) {
            double at = chart.getScreenYFromChart(y);
            plot.draw(new Line2D.Double(edge - 4, at, edge, at));
            plot.drawString(Ticks.text(y), (float) -plot.getFontMetrics().stringWidth(Ticks.text(y)), (float) at + 4);
        }
    }
}
