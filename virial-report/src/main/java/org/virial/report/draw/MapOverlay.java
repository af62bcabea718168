package org.virial.report.draw;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.estimator.Filament;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.Star;
import org.virial.report.Chart;
import org.virial.report.table.AlignedTable;

/** What is drawn on top of a map: outlines with their names and their key, spines, stars, the scale bar, and the beam. */
public final class MapOverlay {
    public static final int KEY_HEIGHT = 34;

    private static final double LARGEST_FILLED_BEAM = 0.15;
    private static final double STAR = 4.5;
    private static final Color SPINE = new Color(0xe0301e);
    private static final Color PLATE = new Color(20, 20, 20);

    /** The name may be empty. */
    public record Outline(Boundary boundary, Mark mark, String name) {}

    /** What is to be drawn. Unlike the overlay itself, it can be made on a machine that cannot draw. */
    public record Content(
            List<Outline> outlines, Optional<Observation> beamOf, boolean hasScaleBar, List<Filament> filaments) {}

    private final Grid grid;
    private final boolean hasScaleBar;
    private final List<Outline> outlines;
    private final List<Filament> filaments;
    private final List<Star> stars;

    /** About the origin, in pixels with y downward. */
    private final @Nullable Shape beam;

    public MapOverlay(Grid grid, Content content) {
        this.grid = grid;
        hasScaleBar = content.hasScaleBar();
        outlines = content.outlines();
        filaments = content.filaments();
        stars = content.beamOf().flatMap(Observation::stars).orElse(List.of());
        beam = content.beamOf()
                .flatMap(observed -> observed.beam().map(known -> inPixels(known, observed.grid())))
                .orElse(null);
    }

    private static Shape inPixels(Beam beam, Grid whole) {
        AffineTransform toPixels = AffineTransform.getScaleInstance(
                1 / whole.pixelWidth().inParsecs(), -1 / whole.pixelHeight().inParsecs());
        toPixels.rotate(Math.toRadians(beam.angleDegrees()));
        double major = beam.major().inParsecs();
        double minor = beam.minor().inParsecs();
        return toPixels.createTransformedShape(new Ellipse2D.Double(-major / 2, -minor / 2, major, minor));
    }

    public boolean hasKey() {
        return outlines.stream().anyMatch(outline -> !outline.name().isEmpty());
    }

    /** Returns whether every name found room. */
    public boolean paint(Graphics2D map, int across, int up) {
        if (hasScaleBar) {
            paintScaleBar(map, across, up);
        }
        Graphics2D graphics = (Graphics2D) map.create();
        graphics.clipRect(0, 0, across, up);
        AffineTransform scale =
                AffineTransform.getScaleInstance((double) across / grid.width(), (double) up / grid.height());
        List<Shape> shapes = outlines.stream()
                .map(outline -> scale.createTransformedShape(pathOf(outline.boundary())))
                .toList();
        IntStream.range(0, shapes.size())
                .forEach(i -> stroke(graphics, shapes.get(i), outlines.get(i).mark()));
        paintSpinesAndStars(graphics, scale);

        List<Rectangle2D> taken = new ArrayList<>();

        if (beam != null) {
            taken.add(paintBeam(graphics, scale.createTransformedShape(beam), across, up, shapes));
        }

        graphics.setFont(Label.font().deriveFont(10f));
        boolean all = true;
        // Where names crowd, those of measured clouds go first.
        for (int i : IntStream.range(0, shapes.size())
                .boxed()
                .sorted(Comparator.comparing(j -> outlines.get(j).mark() == Mark.NOT_MEASURED))
                .toList()) {
            all &= outlines.get(i).name().isEmpty()
                    || name(
                            graphics,
                            outlines.get(i).name(),
                            shapes.get(i).getBounds2D(),
                            new Rectangle2D.Double(0, 0, across, up),
                            taken);
        }
        graphics.dispose();
        return all;
    }

    private void paintSpinesAndStars(Graphics2D graphics, AffineTransform scale) {
        AffineTransform place = new AffineTransform(scale);
        place.concatenate(new AffineTransform(
                1, 0, 0, -1, 0.5 - grid.box().x(), grid.box().endY() - 0.5));
        for (Filament filament : filaments) {
            Path2D spine = new Path2D.Double();
            spine.moveTo(filament.spine().get(0).x(), filament.spine().get(0).y());
            filament.spine().forEach(section -> spine.lineTo(section.x(), section.y()));
            graphics.setColor(SPINE);
            graphics.setStroke(new BasicStroke(1.4f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            graphics.draw(place.createTransformedShape(spine));
        }
        graphics.setStroke(new BasicStroke(0.6f));
        for (Star star : stars) {
            Point2D at = place.transform(new Point2D.Double(star.x(), star.y()), null);
            Path2D mark = new Path2D.Double();
            mark.moveTo(at.getX(), at.getY() - STAR);
            IntStream.range(1, 10)
                    .forEach(tip -> mark.lineTo(
                            at.getX() + STAR * (tip % 2 == 0 ? 1 : 0.45) * Math.sin(tip * Math.PI / 5),
                            at.getY() - STAR * (tip % 2 == 0 ? 1 : 0.45) * Math.cos(tip * Math.PI / 5)));
            mark.closePath();
            graphics.setColor(Color.WHITE);
            graphics.fill(mark);
            graphics.setColor(PLATE);
            graphics.draw(mark);
        }
    }

    private Path2D pathOf(Boundary boundary) {
        Path2D path = new Path2D.Double();
        for (List<Pixel> curve : Rim.of(boundary, grid.box())) {
            path.moveTo(curve.get(0).x(), curve.get(0).y());
            curve.stream().skip(1).forEach(corner -> path.lineTo(corner.x(), corner.y()));
            path.closePath();
        }
        return path;
    }

    /** A dark casing lets a bright line show on any colour. */
    private void stroke(Graphics2D graphics, Shape shape, Mark mark) {
        boolean measured = mark != Mark.NOT_MEASURED;
        graphics.setColor(PLATE);
        graphics.setStroke(new BasicStroke(measured ? 2.6f : 1.7f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
        graphics.draw(shape);
        graphics.setColor(hasKey() ? new Color(mark.onMap) : Color.WHITE);
        float[] dashes = mark.stroke == Chart.Stroke.SOLID
                ? null
                : mark.stroke == Chart.Stroke.DASHED ? new float[] {7, 2} : new float[] {1.5f, 2};
        graphics.setStroke(
                new BasicStroke(measured ? 1.5f : 0.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
        graphics.draw(shape);
    }

    private static boolean name(
            Graphics2D graphics, String name, Rectangle2D cloud, Rectangle2D map, List<Rectangle2D> taken) {
        String text = AlignedTable.printable(name.length() > 24 ? name.substring(0, 23) + "…" : name)
                .replace('\n', ' ');
        double width = graphics.getFontMetrics().stringWidth(text) + 2;
        double height = 10;
        double middle = Math.max(0, Math.min(map.getWidth() - width, cloud.getCenterX() - width / 2));
        double level = cloud.getCenterY() - height / 2;
        Optional<Rectangle2D> place = Stream.<Rectangle2D>of(
                        new Rectangle2D.Double(middle, level, width, height),
                        new Rectangle2D.Double(middle, cloud.getMinY() - height - 1, width, height),
                        new Rectangle2D.Double(cloud.getMaxX() + 1, level, width, height),
                        new Rectangle2D.Double(cloud.getMinX() - width - 1, level, width, height),
                        new Rectangle2D.Double(middle, cloud.getMaxY() + 1, width, height))
                .skip(cloud.getWidth() > 1.8 * width && cloud.getHeight() > 2.2 * height ? 0 : 1)
                .filter(room -> map.contains(room) && taken.stream().noneMatch(room::intersects))
                .findFirst();
        place.ifPresent(room -> {
            taken.add(room);
            Shape letters = graphics.getFont()
                    .createGlyphVector(graphics.getFontRenderContext(), text)
                    .getOutline((float) room.getX() + 1, (float) room.getMaxY() - 1.5f);
            graphics.setColor(PLATE);
            graphics.setStroke(new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            graphics.draw(letters);
            graphics.setColor(Color.WHITE);
            graphics.fill(letters);
        });
        return place.isPresent();
    }

    /** It lies under the map, where it covers nothing, to the left of the axis's title. */
    private void paintScaleBar(Graphics2D graphics, int across, int up) {
        double extent = grid.width() * grid.pixelWidth().inParsecs();
        double length = Ticks.roundBelow(extent / 4.5);
        double bar = across * length / extent;
        String label = Ticks.text(length) + " pc";
        double left = Math.min(0, across / 2.0 - 62 - bar);
        graphics.fill(new Rectangle2D.Double(left, up + 29, bar, 2.5));
        graphics.drawString(label, (float) left - 4 - graphics.getFontMetrics().stringWidth(label), up + 35f);
    }

    private static Rectangle2D paintBeam(Graphics2D graphics, Shape ellipse, int across, int up, List<Shape> clouds) {
        double width = ellipse.getBounds2D().getWidth() + 6;
        double height = ellipse.getBounds2D().getHeight() + 6;
        // The first corner that hides fewest clouds.
        Rectangle2D plate = Collections.min(
                List.of(
                        new Rectangle2D.Double(across - width - 3, up - height - 3, width, height),
                        new Rectangle2D.Double(across - width - 3, 3, width, height),
                        new Rectangle2D.Double(3, 3, width, height),
                        new Rectangle2D.Double(3, up - height - 3, width, height)),
                Comparator.comparingLong(corner -> clouds.stream()
                        .filter(cloud -> cloud.intersects(corner))
                        .count()));
        Shape placed = AffineTransform.getTranslateInstance(plate.getCenterX(), plate.getCenterY())
                .createTransformedShape(ellipse);
        // A large beam is only outlined, so that it hides none of the map.
        if (Math.max(width / across, height / up) > LARGEST_FILLED_BEAM) {
            graphics.setColor(Color.WHITE);
            graphics.setStroke(new BasicStroke(1));
            graphics.draw(placed);
            return plate;
        }
        graphics.setColor(PLATE);
        graphics.fill(plate);
        graphics.setColor(Color.WHITE);
        graphics.fill(placed);
        return plate;
    }

    public void paintKey(Graphics2D graphics, int width, int top, boolean allNamed) {
        if (!hasKey()) {
            return;
        }
        graphics.setFont(Label.font().deriveFont(11f));
        List<Mark> marks =
                outlines.stream().map(Outline::mark).distinct().sorted().toList();
        ToIntFunction<Mark> room = mark -> 32 + graphics.getFontMetrics().stringWidth(mark.words);
        int x = (width - marks.stream().mapToInt(room).sum()) / 2;
        for (Mark mark : marks) {
            graphics.setColor(PLATE);
            graphics.fillRect(x + 2, top + 5, 22, 9);
            stroke(graphics, new Line2D.Double(x + 3, top + 9.5, x + 23, top + 9.5), mark);
            graphics.setColor(Color.BLACK);
            graphics.drawString(mark.words, x + 27, top + 14);
            x += room.applyAsInt(mark);
        }
        if (!allNamed) {
            Label.centre(graphics, "Some names are left out for lack of room.", width / 2.0, top + 29);
        }
    }
}
