package org.virial.fits.grid;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.FitsImage;
import org.virial.fits.sky.Linear;
import org.virial.fits.sky.LinearAxes;
import org.virial.fits.sky.Point;
import org.virial.fits.sky.Wcs;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Shape;

/** Where the column map's pixels fall on another image. */
public final class Registration {
    /** Grids whose pixels coincide this well, in pixels, are one grid. */
    private static final double SAME_GRID = 0.1;

    private static final int OVERLAP_STEPS = 64;
    private static final int LARGEST_RATIO = 64;

    private final SkyGrid target;
    private final PixelBox source;
    private final @Nullable Wcs wcs;

    /** If pixels correspond one to one: their whole-number matrix, and where the first one falls. */
    private final Optional<Alignment> alignment;

    private record Alignment(Linear turn, Point origin) {
        Point apply(double x, double y) {
            Point turned = turn.apply(x, y);
            return new Point(origin.x() + turned.x(), origin.y() + turned.y());
        }

        boolean isIdentity() {
            return turn.a() == 1
                    && turn.b() == 0
                    && turn.c() == 0
                    && turn.d() == 1
                    && origin.x() == 0
                    && origin.y() == 0;
        }
    }

    private static final Alignment IDENTITY = new Alignment(new Linear(1, 0, 0, 1), new Point(0, 0));

    /** The column map on itself. */
    public Registration(SkyGrid target) {
        this.target = target;
        source = target.box;
        wcs = target.wcs;
        alignment = Optional.of(IDENTITY);
    }

    public Registration(SkyGrid target, FitsImage image) {
        this.target = target;
        source = image.box();
        // A header with a pixel size and no reference point, as FilFinder writes it, places nothing on the sky.
        boolean unplaced = source.equals(target.box)
                && image.cards().keys("CR(PIX|VAL)[12]").isEmpty();
        wcs = unplaced ? null : Wcs.of(image.cards(), source).orElse(null);
        if (wcs != null) {
            target.requireSky("Its alignment");
        }
        if (target.linear.isPresent()
                && LinearAxes.of(image.cards())
                        .filter(own -> !own.matches(target.linear.get()))
                        .isPresent()) {
            throw new VirialException(
                    "Its pixels have another size than the column map's. Put it on the column's grid.");
        }
        if (wcs == null && !source.equals(target.box)) {
            throw new VirialException(
                    "The grids differ: it has " + source + " and no sky coordinates, and the column map has "
                            + target.box + ". Give it a WCS, or put it on the column's grid.");
        }
        alignment = wcs == null ? Optional.of(IDENTITY) : findAlignment();
        if (wcs != null
                && !anyFallsOn(target.box, source, this::exact)
                && !anyFallsOn(source, target.box, this::backward)) {
            throw new VirialException(
                    "It does not overlap the column map on the sky. Give maps of one field, and check their WCS.");
        }
    }

    private Point exact(double x, double y) {
        return wcs == null ? new Point(x, y) : wcs.toPixel(target.wcs.toSky(x, y), target.wcs.frame());
    }

    private Point backward(double x, double y) {
        return wcs == null ? new Point(x, y) : target.wcs.toPixel(wcs.toSky(x, y), wcs.frame());
    }

    @FunctionalInterface
    private interface Mapping {
        Point at(double x, double y);
    }

    private static Stream<Point> lattice(PixelBox box, int steps) {
        return IntStream.range(0, (steps + 1) * (steps + 1)).mapToObj(i -> {
            int row = i / (steps + 1);
            return new Point(
                    box.x() + (box.width() - 1.0) * (i % (steps + 1)) / steps,
                    box.y() + (box.height() - 1.0) * row / steps);
        });
    }

    private static boolean anyFallsOn(PixelBox from, PixelBox onto, Mapping mapping) {
        return lattice(from, OVERLAP_STEPS)
                .map(point -> mapping.at(point.x(), point.y()))
                .anyMatch(point ->
                        point.exists() && onto.contains((int) Math.rint(point.x()), (int) Math.rint(point.y())));
    }

    private Optional<Alignment> findAlignment() {
        int x = target.box.width() / 2;
        int y = target.box.height() / 2;
        Point centre = exact(x, y);
        Point right = exact(x + 1, y);
        Point up = exact(x, y + 1);
        Linear turn = new Linear(
                (double) Math.round(right.x() - centre.x()),
                (double) Math.round(up.x() - centre.x()),
                (double) Math.round(right.y() - centre.y()),
                (double) Math.round(up.y() - centre.y()));
        Point turned = turn.apply(x, y);
        Alignment guess = new Alignment(
                turn, new Point(Math.rint(centre.x() - turned.x()) + 0.0, Math.rint(centre.y() - turned.y()) + 0.0));
        boolean fits = Math.abs(turn.determinant()) == 1
                && turn.shear() == 0
                && lattice(target.box, 4).allMatch(point -> {
                    Point real = exact(point.x(), point.y());
                    Point guessed = guess.apply(point.x(), point.y());
                    // The corners of an all-sky map are not on the sky.
                    return Double.isNaN(target.wcs.toSky(point.x(), point.y()).z())
                            || Math.hypot(real.x() - guessed.x(), real.y() - guessed.y()) < SAME_GRID;
                });
        return fits ? Optional.of(guess) : Optional.empty();
    }

    /** Whether pixels correspond one to one, perhaps after a flip or a shift. */
    public boolean isPixelForPixel() {
        return alignment.isPresent();
    }

    public boolean isSameGrid() {
        return source.equals(target.box)
                && alignment.isPresent()
                && alignment.get().isIdentity();
    }

    /** The position on the other image of a position on the column map. */
    Point toSource(double x, double y) {
        return alignment.isPresent() ? alignment.get().apply(x, y) : exact(x, y);
    }

    /** The other image's pixel under the centre of one of the column map's, if there is one. */
    public Optional<Pixel> under(int x, int y) {
        return Optional.of(toSource(x, y))
                .filter(Point::exists)
                .map(point -> new Pixel((int) Math.floor(point.x() + 0.5), (int) Math.floor(point.y() + 0.5)))
                .filter(pixel -> source.contains(pixel.x(), pixel.y()));
    }

    /** How many samples across a pixel of the column map give a fair mean by area, near a box. */
    int samplesAcross(PixelBox place) {
        if (alignment.isPresent()) {
            return 1;
        }
        double x = place.x() + place.width() / 2.0;
        double y = place.y() + place.height() / 2.0;
        Point from = exact(x, y);
        Point to = exact(x + 1, y + 1);
        // An even multiple of the ratio of pixel sizes is exact for grids that nest.
        int ratio = (int) Math.max(1, Math.round(Math.hypot(to.x() - from.x(), to.y() - from.y()) / Math.sqrt(2)));
        return (ratio == 1 ? 8 : 4) * Math.min(ratio, LARGEST_RATIO);
    }

    /** The part of the column map that the other image may cover. */
    public PixelBox coverage() {
        return coverage(source);
    }

    /** The same for a part of that image. */
    public PixelBox coverage(PixelBox part) {
        List<Point> outline = lattice(part.grow(1, 1), OVERLAP_STEPS)
                .map(point -> backward(point.x(), point.y()))
                .toList();
        if (isSameGrid() || !outline.stream().allMatch(Point::exists)) {
            return target.box;
        }
        PixelBox bounds = Shape.polygon(
                        outline.stream().mapToDouble(Point::x).toArray(),
                        outline.stream().mapToDouble(Point::y).toArray())
                .bounds();
        return bounds.grow(2, 2).intersect(target.box).orElse(target.box);
    }

    /** How the image was laid on the column's grid; empty if that is its own. */
    public Optional<String> placement() {
        if (wcs == null) {
            return Optional.of("no WCS, so taken to lie on the column's grid");
        }
        return isSameGrid()
                ? Optional.empty()
                : Optional.of(
                        alignment.isPresent()
                                ? "its pixels match the column's one to one"
                                : "regridded from " + source + " in " + wcs);
    }

    /** The placement as a further clause of a setting. */
    public String describe() {
        return placement().map(text -> "; " + text).orElse("");
    }

    /** The image's own grid, at the column's distance. */
    public SkyGrid ownGrid() {
        return wcs == null || isSameGrid() ? target : new SkyGrid(wcs, source, target.distance);
    }

    /** Whether the centre of one of the image's own pixels lies on the column map. */
    public boolean fallsOnTarget(int x, int y) {
        Point point = backward(x, y);
        return point.exists() && target.box.contains((int) Math.rint(point.x()), (int) Math.rint(point.y()));
    }
}
