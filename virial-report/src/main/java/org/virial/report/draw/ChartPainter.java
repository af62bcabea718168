package org.virial.report.draw;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.virial.report.Chart;

/** Draws a {@link ChartPlan}. */
final class ChartPainter implements Painter {
    private static final String DECADES = "0.########";

    private final XYChart chart = new XYChart(1, 1);
    private final XYStyler style = chart.getStyler();

    ChartPainter(String title, String labelX, String labelY) {
        chart.setTitle(title);
        chart.setXAxisTitle(labelX);
        chart.setYAxisTitle(labelY);
        Font small = Drawing.font().deriveFont(12f);
        style.setChartTitleVisible(!title.isEmpty());
        style.setChartBackgroundColor(Color.WHITE);
        style.setChartTitleFont(Drawing.font());
        style.setAxisTitleFont(Drawing.font().deriveFont(13f));
        style.setAxisTickLabelsFont(small);
        style.setLegendFont(small);
        style.setLegendPosition(Styler.LegendPosition.OutsideS);
        style.setLegendLayout(Styler.LegendLayout.Horizontal);
        style.setLegendBorderColor(Color.WHITE);
        style.setLegendPadding(6);

        style.setLegendSeriesLineLength(16);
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
        return Drawing.tick(Math.abs(value) < 1e-12 ? 0 : value);
    }

    ChartPainter logarithmicX() {
        style.setXAxisLogarithmic(true);
        style.setXAxisLogarithmicDecadeOnly(true);
        // With a formatting function, XChart spaces the ticks linearly even on a logarithmic axis.
        style.setxAxisTickLabelsFormattingFunction(null);
        style.setXAxisDecimalPattern(DECADES);
        return this;
    }

    ChartPainter logarithmicY() {
        style.setYAxisLogarithmic(true);
        style.setYAxisLogarithmicDecadeOnly(true);
        style.setyAxisTickLabelsFormattingFunction(null);
        style.setYAxisDecimalPattern(DECADES);
        return this;
    }

    ChartPainter markerSize(int size) {
        style.setMarkerSize(size);
        return this;
    }

    ChartPainter line(String name, double[] xs, double[] ys, Chart.Colour colour, Chart.Stroke stroke) {
        add(name, withExtraPoint(xs), withExtraPoint(ys))
                .ifPresent(series -> series.setMarker(SeriesMarkers.NONE)
                        .setLineColor(colourOf(colour))
                        .setLineStyle(strokeOf(stroke)));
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

    private static Color colourOf(Chart.Colour colour) {
        return switch (colour) {
            case BLUE -> new Color(0, 114, 178);
            case RED -> new Color(213, 94, 0);
            case GREEN -> new Color(0, 158, 115);
            case PURPLE -> new Color(204, 121, 167);
            case BLACK -> Color.BLACK;
            case GREY -> Color.GRAY;
        };
    }

    private static BasicStroke strokeOf(Chart.Stroke stroke) {
        return stroke == Chart.Stroke.SOLID
                ? new BasicStroke(1.8f)
                : new BasicStroke(
                        1.5f,
                        BasicStroke.CAP_BUTT,
                        BasicStroke.JOIN_ROUND,
                        1,
                        stroke == Chart.Stroke.DASHED ? new float[] {7, 4} : new float[] {2, 3},
                        0);
    }

    /** Thin lines, each from one point to the next and then broken. */
    ChartPainter bars(String name, double[] xs, double[] ys) {
        add(name, xs, ys)
                .ifPresent(series -> series.setMarker(SeriesMarkers.NONE)
                        .setLineColor(Color.GRAY)
                        .setLineStyle(new BasicStroke(0.8f)));
        return this;
    }

    ChartPainter points(String name, double[] xs, double[] ys, Chart.Colour colour, int shape) {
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
        XYSeries series = chart.addSeries(name, xs, ys);
        series.setShowInLegend(!name.startsWith(" "));
        return Optional.of(series);
    }

    @Override
    public void paint(Graphics2D graphics, int width, int height) {
        widenToDecades();
        widenIfFlat();
        style.setLegendVisible(chart.getSeriesMap().values().stream().anyMatch(XYSeries::isShowInLegend));
        if (chart.getSeriesMap().isEmpty()) {
            Drawing.centre(graphics, "No cloud was measured.", width / 2.0, height / 2.0);
        } else {
            chart.paint(graphics, width - 10, height);
        }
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
    private void widenToDecades() {
        List<XYSeries> all = List.copyOf(chart.getSeriesMap().values());
        if (style.isXAxisLogarithmic()) {
            style.setXAxisMin(decade(ChartPlan.values(all, XYSeries::getXMin), -1));
            style.setXAxisMax(decade(ChartPlan.values(all, XYSeries::getXMax), 1));
        }
        if (style.isYAxisLogarithmic()) {
            style.setYAxisMin(decade(ChartPlan.values(all, XYSeries::getYMin), -1));
            style.setYAxisMax(decade(ChartPlan.values(all, XYSeries::getYMax), 1));
        }
    }

    private static double decade(double[] ends, int outward) {
        return Math.pow(
                10,
                outward
                        * Math.ceil(Arrays.stream(ends)
                                .map(end -> outward * Math.log10(end))
                                .max()
                                .orElse(1)));
    }
}
