package org.virial.report.page;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposition;
import org.virial.estimator.OwnMotion;
import org.virial.fits.SkyView;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.report.Figure;
import org.virial.report.draw.Axis;
import org.virial.report.draw.CloudView;
import org.virial.report.draw.ColourScale;
import org.virial.report.draw.Mark;
import org.virial.report.draw.Rim;
import org.virial.report.draw.ShownUnits;
import org.virial.report.draw.Ticks;
import org.virial.report.table.Findings;
import org.virial.report.table.Numbers;

/** The pictures of the page, as what its template puts into SVG. They hold no drawn text, and so need no font. */
public final class PagePictures {
    private static final int MAP_PIXELS = 1200;
    private static final int MOST_PIXELS_READ = 1 << 24;
    private static final int MAP_SIZE = 600;
    /** With more clouds, their names would cover the map. */
    private static final int MOST_NAMED = 60;

    /** The width of a wide letter of a name. */
    private static final double LETTER = 10;

    /** The pixels of all clouds' pictures together, which keeps the page under about 10 MB. */
    private static final double PIXEL_BUDGET = 3e6;

    /** The same for the points of their spectra. */
    private static final int POINT_BUDGET = 60_000;

    /** The key that marks a cloud whose line was fitted. */
    static final String FITTED = "fitted";

    private final VirialAnalysis analysis;
    private final Observation observation;
    private final Findings findings;

    private final ShownUnits units;

    public PagePictures(VirialAnalysis analysis, Observation observation, Findings findings, Figure.Units choice) {
        units = ShownUnits.of(choice, findings);
        this.analysis = analysis;
        this.observation = observation;
        this.findings = findings;
    }

    /** The column under all outlines, with axes. Empty if no cloud lies on the map. */
    public Optional<Map<String, Object>> map(boolean whole, UnaryOperator<Map2D> asMass) {
        List<Catalogue.Row> rows = findings.catalogue().rows();
        PixelBox frame = observation.grid().box();
        return rows.stream()
                .flatMap(row -> row.boundary().stream())
                .map(Boundary::box)
                .reduce(PixelBox::union)
                .map(clouds -> {
                    int margin = Math.max(10, Math.max(clouds.width(), clouds.height()) / 2);
                    PixelBox view = whole
                            ? frame
                            : clouds.grow(margin, margin).intersect(frame).orElseThrow();
                    Map2D column = units.map(asMass.apply(thinned(view)));
                    ColourScale scale = ColourScale.wide(column);
                    double aspect =
                            view.width() / (view.height() * observation.grid().pixelAspect());
                    Map<String, Object> map =
                            axes(view, MAP_SIZE * Math.min(1, aspect), MAP_SIZE / Math.max(1, aspect));
                    map.put("picture", picture(scale.raster(column, MAP_PIXELS), view));
                    double across = MAP_SIZE * Math.min(1, aspect) / view.width();
                    double up = MAP_SIZE / Math.max(1, aspect) / view.height();
                    map.put("names", names(view, across, up));
                    map.put("crowded", isCrowded());
                    map.put(
                            "scale",
                            "The map is "
                                    + Ticks.text(view.width()
                                            * observation.grid().pixelWidth().inParsecs()) + " pc wide"
                                    + observation
                                            .beam()
                                            .map(beam -> ", and its beam " + Ticks.text(beam.fwhm()) + " pc")
                                            .orElse("")
                                    + ". Colours run from " + Numbers.typeset(scale.lowest()) + " to "
                                    + ShownUnits.describe(scale.highest(), column.unit())
                                    + (scale.logarithmic() ? ", logarithmically." : "."));
                    map.put("stars", starsIn(view));
                    map.put("hasStars", observation.stars().isPresent());
                    // A smaller cloud lies on top, where it can be chosen.
                    map.put(
                            "outlines",
                            IntStream.range(0, rows.size())
                                    .boxed()
                                    .filter(i -> rows.get(i).boundary().isPresent())
                                    .sorted(Comparator.comparingInt(i -> -rows.get(i)
                                            .boundary()
                                            .orElseThrow()
                                            .pixels()))
                                    .map(i -> Map.of(
                                            "row",
                                            i,
                                            "name",
                                            rows.get(i).name(),
                                            "style",
                                            Mark.of(rows.get(i), findings).style()
                                                    + (Findings.isLeaf(rows.get(i)) ? "" : " branch"),
                                            "branch",
                                            !Findings.isLeaf(rows.get(i)),
                                            "path",
                                            path(rows.get(i).boundary().orElseThrow(), view)))
                                    .toList());
                    return map;
                });
    }

    private boolean isCrowded() {
        return findings.catalogue().rows().stream().filter(Findings::isLeaf).count() > MOST_NAMED;
    }

    /** Each name lies above its cloud, if it has room there. The page names the chosen cloud in any case. */
    private List<Map<String, Object>> names(PixelBox view, double across, double up) {
        List<Catalogue.Row> rows = findings.catalogue().rows();
        List<Rectangle2D> taken = new ArrayList<>();
        boolean crowded = isCrowded();
        return IntStream.range(0, rows.size())
                .boxed()
                .flatMap(i -> rows.get(i).boundary().map(Boundary::box).stream().map(box -> {
                    double x = across * (box.x() + box.width() / 2.0 - view.x());
                    double y = Math.max(12, up * (view.endY() - box.endY()) - 3);
                    double width = LETTER * rows.get(i).name().length() + 4;
                    Rectangle2D place = new Rectangle2D.Double(x - width / 2, y - 14, width, 18);
                    boolean shown = Findings.isLeaf(rows.get(i))
                            && !crowded
                            && taken.stream().noneMatch(place::intersects)
                            && taken.add(place);
                    return Map.<String, Object>of(
                            "row",
                            i,
                            "name",
                            rows.get(i).name(),
                            "place",
                            format("translate(%.0f %.0f)", x, y),
                            "style",
                            shown ? "" : "spare",
                            "centre",
                            format("%.0f %.0f", x, up * (view.endY() - box.y() - box.height() / 2.0)),
                            "reach",
                            format("%.0f", Math.hypot(across * box.width(), up * box.height()) / 2));
                }))
                .toList();
    }

    /** A mosaic is read by every so many rows. */
    private Map2D thinned(PixelBox view) {
        if (view.pixels() <= MOST_PIXELS_READ) {
            return observation.column(view);
        }
        int side = Math.min(MAP_PIXELS, Math.min(view.width(), view.height()));
        double[][] values = new double[side][side];
        Map2D row = observation.column(new PixelBox(view.x(), view.y(), 1, 1));
        for (int j = 0; j < side; j++) {
            int y = view.y() + (int) ((j + 0.5) * view.height() / side);
            row = observation.column(new PixelBox(view.x(), y, view.width(), 1));
            for (int i = 0; i < side; i++) {
                values[j][i] = row.get(view.x() + (int) ((i + 0.5) * view.width() / side), y);
            }
        }
        return Map2D.of(row.grid().withBox(new PixelBox(0, 0, side, side)), row.unit(), values);
    }

    private Map<String, Object> axes(PixelBox view, double width, double height) {
        Optional<SkyView> sky = SkyView.of(observation);
        Axis below = Axis.of(sky, view, true, Math.max(2, (int) (width / 140)));
        Axis beside = Axis.of(sky, view, false, Math.max(2, (int) (height / 90)));
        List<Map<String, String>> labels = new ArrayList<>();
        StringBuilder ticks = new StringBuilder(format("M0 0H%.1fV%.1fH0Z", width, height));
        for (Axis.Tick tick : below.ticks()) {
            ticks.append(format("M%.1f %.1fv6", width * tick.fraction(), height));
            labels.add(Map.of(
                    "place",
                    format("translate(%.1f %.1f)", width * tick.fraction(), height + 26),
                    "anchor",
                    "middle",
                    "text",
                    tick.label()));
        }
        for (Axis.Tick tick : beside.ticks()) {
            ticks.append(format("M0 %.1fh-6", height * (1 - tick.fraction())));
            labels.add(Map.of(
                    "place",
                    format("translate(-9 %.1f)", height * (1 - tick.fraction()) + 5),
                    "anchor",
                    "end",
                    "text",
                    tick.label()));
        }
        double left = 42
                + 13
                        * beside.ticks().stream()
                                .mapToInt(tick -> tick.label().length())
                                .max()
                                .orElse(0);
        double top = Math.max(12, 100 - height / 2);
        labels.add(Map.of(
                "place",
                format("translate(%.1f %.1f)", width / 2, height + 52),
                "anchor",
                "middle",
                "text",
                below.title()));
        labels.add(Map.of(
                "place",
                format("translate(%.1f %.1f) rotate(-90)", 20 - left, height / 2),
                "anchor",
                "middle",
                "text",
                beside.title()));
        return new HashMap<>(Map.of(
                "viewBox",
                format("%.0f %.0f %.0f %.0f", -left, -top, width + left + 45, top + height + Math.max(60, top)),
                "width",
                format("%.1f", width),
                "height",
                format("%.1f", height),
                "labels",
                labels,
                "ticks",
                ticks.toString()));
    }

    /** One cloud's column, the part that is its own, and its spectrum if it has one. */
    public Map<String, Object> of(VirialResult result) {
        Decomposition parts = CloudView.inContext(analysis, observation, result.boundary());
        PixelBox view = CloudView.viewOf(parts);
        Map2D whole = units.map(parts.column().crop(view));
        ColourScale scale = ColourScale.linear(whole, result.boundary());
        int clouds = findings.catalogue().rows().size();
        int side = (int) Math.max(16, Math.min(300, Math.sqrt(PIXEL_BUDGET / 2 / clouds)));
        BiFunction<Map2D, String, Map<String, Object>> picture = (map, caption) -> {
            Map<String, Object> own = picture(scale.raster(map, side), view);
            double aspect = map.grid().pixelAspect();
            own.putAll(Map.of(
                    "outline",
                    path(result.boundary(), view),
                    "caption",
                    caption,
                    "pixelAspect",
                    format("%.4f", aspect),
                    "trueHeight",
                    format("%.3f", view.height() * aspect)));
            own.put("stars", starsIn(view));
            own.put(
                    "spine",
                    result.filament().stream()
                            .flatMap(filament -> filament.spine().stream())
                            .map(section -> placeIn(view, section.x(), section.y()))
                            .collect(Collectors.joining(" ")));
            return own;
        };
        Map<String, Object> cloud = new HashMap<>(Map.of(
                "pictures",
                List.of(
                        picture.apply(
                                whole,
                                "The whole column, up to " + ShownUnits.describe(scale.highest(), whole.unit())
                                        + ". The picture is "
                                        + Ticks.text(view.width()
                                                * parts.column()
                                                        .grid()
                                                        .pixelWidth()
                                                        .inParsecs()) + " pc wide."),
                        picture.apply(units.map(parts.cloud().crop(view)), "The cloud alone, in the same colours."))));
        CloudSpectrum.of(observation, result.boundary()).ifPresent(mean -> {
            cloud.put(
                    "spectrum",
                    new PageSpectrum(
                                    mean,
                                    result.ownMotion().map(OwnMotion::spectrum),
                                    Math.max(100, Math.min(600, POINT_BUDGET / clouds)))
                            .values());
            mean.fitted().ifPresent(fit -> cloud.put(FITTED, true));
        });
        return cloud;
    }

    private static String placeIn(PixelBox view, double x, double y) {
        return format("%.1f,%.1f", x + 0.5 - view.x(), view.endY() - 0.5 - y);
    }

    /** A path of points, whose round ends draw them. */
    private String starsIn(PixelBox view) {
        return observation.stars().orElse(List.of()).stream()
                .filter(star -> view.contains((int) Math.round(star.x()), (int) Math.round(star.y())))
                .map(star -> "M" + placeIn(view, star.x(), star.y()) + "h0")
                .collect(Collectors.joining());
    }

    private static Map<String, Object> picture(BufferedImage image, PixelBox view) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", stream);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new HashMap<>(Map.of(
                "image",
                "data:image/png;base64," + Base64.getEncoder().withoutPadding().encodeToString(bytes.toByteArray()),
                "viewBox",
                "0 0 " + view.width() + " " + view.height(),
                "width",
                view.width(),
                "height",
                view.height()));
    }

    private static String path(Boundary boundary, PixelBox view) {
        StringBuilder path = new StringBuilder();
        for (List<Pixel> curve : Rim.of(boundary, view)) {
            Pixel last = curve.get(0);
            path.append('M').append(last.x()).append(' ').append(last.y());
            for (Pixel corner : curve.subList(1, curve.size())) {
                path.append(corner.x() == last.x() ? "v" + (corner.y() - last.y()) : "h" + (corner.x() - last.x()));
                last = corner;
            }
            path.append('Z');
        }
        return path.toString();
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
