package org.virial.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.unit.Unit;

/** Draws a {@link MapPanel}. */
final class MapPainter implements Painter {
    private static final int LEFT = 56;
    private static final int RIGHT = 92;
    private static final int TOP = 30;
    private static final int BOTTOM = 46;

    /** A larger map is thinned to this many pixels a side. */
    private static final int MOST_PIXELS = 2000;

    private record Outline(Boundary boundary, Color colour) {}

    private final String title;
    private final Map2D map;
    private final PixelBox box;
    private final List<Outline> outlines = new ArrayList<>();
    private double lowest;
    private double highest;
    private boolean logarithmic;

    MapPainter(String title, Map2D map) {
        this.title = title;
        this.map = map;
        box = map.grid().box();
        DoubleSummaryStatistics range =
                Arrays.stream(map.toArray()).filter(Double::isFinite).summaryStatistics();
        boolean column = map.unit().kind().isColumn() && !map.unit().isLogarithmic();
        lowest = range.getCount() == 0 ? 0 : column ? Math.min(0, range.getMin()) : range.getMin();
        highest = range.getMax() > lowest ? range.getMax() : lowest + 1;
    }

    MapPainter outline(Boundary boundary, Color colour) {
        outlines.add(new Outline(boundary, colour));
        return this;
    }

    MapPainter scaledLike(MapPainter other) {
        lowest = other.lowest;
        highest = other.highest;
        return this;
    }

    /** A logarithmic scale from near the lowest values above zero, if there are any. */
    MapPainter logarithmic() {
        double[] positive = Arrays.stream(map.toArray())
                .filter(value -> value > 0 && value < highest)
                .sorted()
                .toArray();
        logarithmic = positive.length > 0 && highest > 10 * positive[positive.length / 50];
        lowest = logarithmic ? positive[positive.length / 50] : lowest;
        return this;
    }

    private double fraction(double value) {
        return logarithmic
                ? Math.log(Math.max(value, lowest) / lowest) / Math.log(highest / lowest)
                : (value - lowest) / (highest - lowest);
    }

    @Override
    public void paint(Graphics2D graphics, int width, int height) {
        double aspect = map.grid().pixelAspect();
        double stepX = Math.min(
                (double) (width - LEFT - RIGHT) / box.width(), (height - TOP - BOTTOM) / (aspect * box.height()));
        int across = Math.max(1, (int) Math.round(stepX * box.width()));
        int up = Math.max(1, (int) Math.round(stepX * aspect * box.height()));
        graphics.translate(LEFT + (width - LEFT - RIGHT - across) / 2, TOP + (height - TOP - BOTTOM - up) / 2);
        graphics.setRenderingHint(
                RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR);
        graphics.drawImage(raster(), 0, 0, across, up, null);
        paintOutlines(graphics, across, up);
        paintScaleBar(graphics, across, up);
        graphics.setColor(Color.BLACK);
        graphics.setStroke(new BasicStroke(1));
        Figure.centre(graphics, title, across / 2.0, -9);
        graphics.setFont(Figure.font().deriveFont(12f));
        paintAxes(graphics, across, up);
        paintColourBar(graphics, across + 10, up);
    }

    private BufferedImage raster() {
        int columns = Math.min(box.width(), MOST_PIXELS);
        int rows = Math.min(box.height(), MOST_PIXELS);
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

    private void paintOutlines(Graphics2D graphics, int across, int up) {
        double stepX = (double) across / box.width();
        double stepY = (double) up / box.height();
        graphics.setStroke(new BasicStroke(1.2f));
        for (Outline outline : outlines) {
            Boundary boundary = outline.boundary();
            Path2D path = new Path2D.Double();
            boundary.forEach((x, y) -> {
                double left = (x - box.x()) * stepX;
                double bottom = up - (y - box.y()) * stepY;
                for (int side = 0; side < 2 && box.contains(x, y); side++) {
                    if (!boundary.contains(x - 1 + 2 * side, y)) {
                        path.append(
                                new Line2D.Double(left + side * stepX, bottom, left + side * stepX, bottom - stepY),
                                false);
                    }
                    if (!boundary.contains(x, y - 1 + 2 * side)) {
                        path.append(
                                new Line2D.Double(left, bottom - side * stepY, left + stepX, bottom - side * stepY),
                                false);
                    }
                }
            });
            graphics.setColor(outline.colour());
            graphics.draw(path);
        }
    }

    private void paintScaleBar(Graphics2D graphics, int across, int up) {
        double extent = box.width() * map.grid().pixelWidth().inParsecs();
        double length = Figure.roundBelow(extent / 3);
        int bar = (int) Math.round(across * length / extent);
        String label = Figure.tick(length) + " pc";
        int plate = Math.max(bar, graphics.getFontMetrics().stringWidth(label));
        graphics.setColor(new Color(0, 0, 0, 110));
        graphics.fillRect(5, up - 33, plate + 10, 28);
        graphics.setColor(Color.WHITE);
        graphics.fillRect(10 + (plate - bar) / 2, up - 12, bar, 3);
        Figure.centre(graphics, label, 10 + plate / 2.0, up - 17);
    }

    private void paintAxes(Graphics2D graphics, int across, int up) {
        graphics.drawRect(0, 0, across, up);
        for (double x : ticks(box.x() + 1, box.endX(), Math.max(1, 100.0 * box.width() / across))) {
            double at = (x - 0.5 - box.x()) * across / box.width();
            graphics.draw(new Line2D.Double(at, up, at, up + 4));
            Figure.centre(graphics, Long.toString(Math.round(x)), at, up + 17);
        }
        for (double y : ticks(box.y() + 1, box.endY(), Math.max(1, 90.0 * box.height() / up))) {
            double at = up - (y - 0.5 - box.y()) * up / box.height();
            String label = Long.toString(Math.round(y));
            graphics.draw(new Line2D.Double(-4, at, 0, at));
            graphics.drawString(label, -6f - graphics.getFontMetrics().stringWidth(label), (float) at + 4);
        }
        Figure.centre(graphics, "x (pixel)", across / 2.0, up + 34);
        upright(graphics, "y (pixel)", -42, up / 2.0);
    }

    private static double[] ticks(double from, double to, double widestStep) {
        double step = Figure.roundBelow(widestStep);
        return LongStream.rangeClosed((long) Math.ceil(from / step), (long) Math.floor(to / step))
                .mapToDouble(i -> i * step)
                .toArray();
    }

    private static void upright(Graphics2D graphics, String text, double x, double y) {
        Graphics2D turned = (Graphics2D) graphics.create();
        turned.translate(x, y);
        turned.rotate(-Math.PI / 2);
        Figure.centre(turned, text, 0, 0);
        turned.dispose();
    }

    private void paintColourBar(Graphics2D graphics, int left, int up) {
        BufferedImage ramp = new BufferedImage(1, 256, BufferedImage.TYPE_INT_RGB);
        IntStream.range(0, 256).forEach(i -> ramp.setRGB(0, 255 - i, ColourRamp.rgb(i / 255.0)));
        graphics.drawImage(ramp, left, 0, 13, up, null);
        graphics.drawRect(left, 0, 13, up);
        double[] marks = logarithmic
                ? Arrays.stream(ticks(Math.log10(lowest) - 1, Math.log10(highest), 1))
                        .flatMap(power -> DoubleStream.of(Math.pow(10, power), 3 * Math.pow(10, power)))
                        .filter(value -> value >= lowest && value <= highest)
                        .toArray()
                : ticks(lowest, highest, (highest - lowest) / 3.5);
        for (double value : marks) {
            double at = up * (1 - fraction(value));
            graphics.draw(new Line2D.Double(left + 13, at, left + 17, at));
            graphics.drawString(Figure.tick(value), left + 20f, (float) at + 4);
        }
        upright(
                graphics,
                map.unit().equals(Unit.MSUN_PER_PC2)
                        ? Figure.COLUMN_UNIT
                        : map.unit().toString(),
                left + 72,
                up / 2.0);
    }
}
