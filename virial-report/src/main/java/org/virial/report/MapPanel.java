package org.virial.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.estimator.Filament;
import org.virial.fits.SkyView;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.report.draw.Axis;
import org.virial.report.draw.ColourRamp;
import org.virial.report.draw.ColourScale;
import org.virial.report.draw.Label;
import org.virial.report.draw.MapOverlay;
import org.virial.report.draw.Mark;
import org.virial.report.draw.ShownUnits;
import org.virial.report.draw.Ticks;

/** A map true to its physical shape, with outlines, a colour bar and a scale bar. It is immutable. */
public final class MapPanel extends Figure.Panel {
    private static final int RIGHT = 68;
    private static final int SHORTEST_BAR = 90;
    private static final int TOP = 28;
    private static final int BOTTOM = 42;

    /** A larger map is thinned to this many pixels a side. */
    private static final int MOST_PIXELS = 2000;

    /** A viewer of PDF blurs a smaller picture's pixels. */
    private static final int FEWEST_PIXELS = 600;

    private final String title;
    private final Map2D map;
    private final PixelBox box;
    private final ColourScale scale;

    /** Gives the ticks along the bottom or the left edge. */
    interface Axes {
        Axis along(boolean bottom, int most);

        /** With no sky, they are FITS pixels. */
        static Axes of(Optional<SkyView> sky, Map2D map) {
            return (bottom, most) -> Axis.of(sky, map.grid().box(), bottom, most);
        }
    }

    private final Axes axes;

    private final MapOverlay.Content content;

    MapPanel(String title, Map2D map, ColourScale scale, Axes axes, MapOverlay.Content content) {
        this.title = title;
        this.map = map;
        box = map.grid().box();
        this.scale = scale;
        this.axes = axes;
        this.content = content;
    }

    /** A map under a title, which may be empty. */
    public static MapPanel of(String title, Map2D map) {
        return new MapPanel(
                title,
                map,
                ColourScale.linear(map),
                Axes.of(Optional.empty(), map),
                new MapOverlay.Content(List.of(), Optional.empty(), true, List.of()));
    }

    /** A part of an observation, with its beam, and with its sky coordinates if it was read from FITS. */
    static MapPanel of(
            String title, Map2D map, ColourScale scale, Observation observation, List<MapOverlay.Outline> outlines) {
        return new MapPanel(
                title,
                map,
                scale,
                Axes.of(SkyView.of(observation), map),
                new MapOverlay.Content(outlines, Optional.of(observation), true, List.of()));
    }

    /** Adds the outline of a boundary. */
    public MapPanel outline(Boundary boundary) {
        List<MapOverlay.Outline> all = Stream.concat(
                        content.outlines().stream(), Stream.of(new MapOverlay.Outline(boundary, Mark.BOUND, "")))
                .toList();
        return new MapPanel(
                title,
                map,
                scale,
                axes,
                new MapOverlay.Content(all, content.beamOf(), content.hasScaleBar(), content.filaments()));
    }

    MapPanel spines(List<Filament> filaments) {
        return new MapPanel(
                title,
                map,
                scale,
                axes,
                new MapOverlay.Content(content.outlines(), content.beamOf(), content.hasScaleBar(), filaments));
    }

    /** Takes the range of colours from another map. */
    public MapPanel scaledLike(MapPanel other) {
        return new MapPanel(title, map, other.scale, axes, content);
    }

    @Override
    public String toString() {
        return "MapPanel; draw it with Figure.of";
    }

    @Override
    void paint(Graphics2D graphics, int width, int height) {
        MapOverlay overlay = new MapOverlay(map.grid(), content);
        graphics.setFont(Label.font().deriveFont(12f));
        graphics.setColor(Color.BLACK);
        int bottom = BOTTOM + (overlay.hasKey() ? MapOverlay.KEY_HEIGHT : 0);
        int left = 28 + widest(graphics, axes.along(false, 5));
        double aspect = map.grid().pixelAspect();
        double step = Math.min(
                (double) (width - left - RIGHT) / box.width(), (height - TOP - bottom) / (aspect * box.height()));
        int across = Math.max(1, (int) Math.round(step * box.width()));
        int up = Math.max(1, (int) Math.round(step * aspect * box.height()));
        int x = left + (width - left - RIGHT - across) / 2;
        int y = TOP + (height - TOP - bottom - up) / 2;
        Label.heading(graphics, title, 14, Math.min(x + across / 2.0, width / 2.0 + 20), y - 9, width - 50);
        Graphics2D inner = (Graphics2D) graphics.create();
        inner.translate(x, y);
        draw(inner, scale.raster(map, MOST_PIXELS), 0, across, up);
        boolean allNamed = overlay.paint(inner, across, up);
        inner.setStroke(new BasicStroke(1));
        paintAxes(inner, across, up);
        inner.translate(0, Math.min(0, up - SHORTEST_BAR));
        paintColourBar(inner, across + 8, Math.max(SHORTEST_BAR, up));
        inner.dispose();
        overlay.paintKey(graphics, width, y + up + BOTTOM, allNamed);
    }

    private static void draw(Graphics2D graphics, BufferedImage image, int left, int across, int up) {
        int factor = Math.max(1, FEWEST_PIXELS / Math.max(image.getWidth(), image.getHeight()));
        BufferedImage sharp =
                new BufferedImage(factor * image.getWidth(), factor * image.getHeight(), BufferedImage.TYPE_INT_RGB);
        Graphics2D copy = sharp.createGraphics();
        copy.drawImage(image, 0, 0, sharp.getWidth(), sharp.getHeight(), null);
        copy.dispose();
        graphics.setRenderingHint(
                RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR);
        graphics.drawImage(sharp, left, 0, across, up, null);
    }

    private static int widest(Graphics2D graphics, Axis axis) {
        return axis.ticks().stream()
                .mapToInt(tick -> graphics.getFontMetrics().stringWidth(tick.label()))
                .max()
                .orElse(20);
    }

    private void paintAxes(Graphics2D graphics, int across, int up) {
        graphics.drawRect(0, 0, across, up);
        Axis below = axes.along(true, Math.max(2, across / (14 + widest(graphics, axes.along(true, 4)))));
        double free = Double.NEGATIVE_INFINITY;
        for (Axis.Tick tick : below.ticks()) {
            double at = across * tick.fraction();
            double half = graphics.getFontMetrics().stringWidth(tick.label()) / 2.0 + 3;
            // Near a pole, ticks crowd.
            if (at - half >= free) {
                graphics.draw(new Line2D.Double(at, up, at, up + 4));
                Label.centre(graphics, tick.label(), at, up + 18);
                free = at + half;
            }
        }
        Axis beside = axes.along(false, Math.max(2, Math.min(5, up / 30)));
        free = Double.POSITIVE_INFINITY;
        for (Axis.Tick tick : beside.ticks()) {
            double at = up * (1 - tick.fraction());
            if (at <= free) {
                graphics.draw(new Line2D.Double(-4, at, 0, at));
                graphics.drawString(
                        tick.label(), -6f - graphics.getFontMetrics().stringWidth(tick.label()), (float) at + 4);
                free = at - 14;
            }
        }
        Label.centre(graphics, below.title(), across / 2.0, up + 35);
        upright(graphics, beside.title(), -13 - widest(graphics, beside), up / 2.0);
    }

    static void upright(Graphics2D graphics, String text, double x, double y) {
        Graphics2D turned = (Graphics2D) graphics.create();
        turned.translate(x, y);
        turned.rotate(-Math.PI / 2);
        Label.centre(turned, text, 0, 0);
        turned.dispose();
    }

    private void paintColourBar(Graphics2D graphics, int left, int up) {
        BufferedImage ramp = new BufferedImage(1, 256, BufferedImage.TYPE_INT_RGB);
        IntStream.range(0, 256).forEach(i -> ramp.setRGB(0, 255 - i, ColourRamp.rgb(i / 255.0)));
        draw(graphics, ramp, left, 11, up);
        graphics.drawRect(left, 0, 11, up);
        double lowest = scale.lowest();
        double highest = scale.highest();
        (scale.logarithmic()
                        ? Ticks.multiples(Math.log10(lowest) - 1, Math.log10(highest), 1)
                                .flatMap(power -> DoubleStream.of(Math.pow(10, power), 3 * Math.pow(10, power)))
                                .filter(value -> value >= lowest && value <= highest)
                        : Ticks.multiples(lowest, highest, (highest - lowest) / 2.5))
                .forEach(value -> {
                    double at = up * (1 - scale.fraction(value));
                    graphics.draw(new Line2D.Double(left + 11, at, left + 14, at));
                    graphics.drawString(Ticks.text(value / ShownUnits.stepOf(map.unit())), left + 16f, (float) at + 4);
                });
        String unit = ShownUnits.nameOf(map.unit());
        graphics.drawString(
                unit, left + 56f - Math.max(56, graphics.getFontMetrics().stringWidth(unit)), -10f);
    }
}
