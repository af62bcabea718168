package org.virial.segment;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/** The 4-connected pixels at or above a level around a given pixel, with holes filled. Blanks are below any level. */
public final class Contour {
    private static final int FIRST_REACH = 64;
    private static final int PIXELS_PER_BAND = 1 << 20;

    private final double level;
    private final Unit unit;

    private Contour(double level, Unit unit) {
        this.level = Require.finite("The contour level", level);
        this.unit = unit;
    }

    /** A contour level, in a unit of the same kind as the map's. */
    public static Contour at(double level, Unit unit) {
        return new Contour(level, unit);
    }

    /** The same contour in another unit of column, with {@code gas} relating numbers, extinction and mass. */
    public Contour in(Unit target, Gas gas) {
        return new Contour(gas.converter(unit, target).applyAsDouble(level), target);
    }

    /** The level, in the unit in which it was given. */
    public double level() {
        return level;
    }

    /** The level's unit. */
    public Unit unit() {
        return unit;
    }

    /** The contour around a map's highest pixel. */
    public Boundary around(Map2D map) {
        return around(map, map.peak().orElseThrow(Contour::allBlank));
    }

    /** The contour around a pixel of a map. */
    public Boundary around(Map2D map, Pixel seed) {
        return trace(map.grid(), map::crop, seed);
    }

    /** The contour around the highest pixel of an observation's column. */
    public Boundary around(Observation observation) {
        return around(observation, peakOf(observation));
    }

    /** The contour around a pixel of an observation's column. Only its surroundings are read. */
    public Boundary around(Observation observation, Pixel seed) {
        return trace(observation.grid(), observation::column, seed);
    }

    /** The highest pixel of an observation's column, found without holding the whole map. */
    public static Pixel peakOf(Observation observation) {
        PixelBox box = observation.grid().box();
        int rows = Math.max(1, PIXELS_PER_BAND / box.width());
        Pixel peak = null;
        double highest = Double.NEGATIVE_INFINITY;
        for (int y = box.y(); y < box.endY(); y += rows) {
            Parallel.checkInterrupt();
            Map2D band = observation.column(new PixelBox(box.x(), y, box.width(), Math.min(rows, box.endY() - y)));
            Pixel candidate = band.peak().orElse(null);
            if (candidate != null && band.get(candidate.x(), candidate.y()) > highest) {
                highest = band.get(candidate.x(), candidate.y());
                peak = candidate;
            }
        }
        return Optional.ofNullable(peak).orElseThrow(Contour::allBlank);
    }

    private static VirialException allBlank() {
        return new VirialException("The column map is blank everywhere, so it has no peak. Give a map with data.");
    }

    /** Looks in ever larger windows, until the contour closes inside one. */
    private Boundary trace(Grid grid, Function<PixelBox, Map2D> reader, Pixel seed) {
        if (!grid.box().contains(seed.x(), seed.y())) {
            throw new VirialException(
                    "The contour's " + seed + " is off the map of " + grid.box() + ". Give a pixel on it.");
        }
        for (int reach = FIRST_REACH; ; reach *= 2) {
            PixelBox window = new PixelBox(seed.x(), seed.y(), 1, 1)
                    .grow(reach, reach)
                    .intersect(grid.box())
                    .orElseThrow();
            BitSet above = flood(reader.apply(window), seed);
            PixelBox rows = PixelBox.spanning(
                    window.x(),
                    window.y() + above.nextSetBit(0) / window.width(),
                    window.endX() - 1,
                    window.y() + (above.length() - 1) / window.width());
            Boundary open = Boundary.where(grid, rows, (x, y) -> above.get(window.index(x, y)));
            if (window.contains(open.box().grow(1, 1).intersect(grid.box()).orElseThrow())) {
                return withHolesFilled(grid, open).named("contour " + Text.number(level));
            }
        }
    }

    private BitSet flood(Map2D map, Pixel seed) {
        if (unit.kind() != map.unit().kind() && unit.kind().isColumn()) {
            throw new VirialException("The contour is in " + unit + " and the map in " + map.unit()
                    + ". Convert the level with the contour's in(unit, gas).");
        }
        double threshold = unit.convert(level, map.unit());
        double start = map.get(seed.x(), seed.y());
        if (!(start >= threshold && Double.isFinite(start))) {
            throw new VirialException("The boundary is empty: the column is "
                    + (Double.isFinite(start) ? Text.number(start) + " " + map.unit() : "blank") + " at " + seed
                    + ", below the contour level " + Text.number(threshold)
                    + ". Give a lower level, or another pixel.");
        }
        PixelBox box = map.grid().box();
        double[] values = map.toArray();
        return Neighbours.flood(
                box.index(seed.x(), seed.y()),
                box.width(),
                box.height(),
                i -> values[i] >= threshold && Double.isFinite(values[i]));
    }

    private static Boundary withHolesFilled(Grid grid, Boundary open) {
        PixelBox box = open.box();
        BitSet holes = Neighbours.enclosed(open.toMask(box), box.width());
        return holes.isEmpty()
                ? open
                : Boundary.where(grid, box, (x, y) -> open.contains(x, y) || holes.get(box.index(x, y)));
    }

    @Override
    public String toString() {
        return "Contour at " + Text.number(level) + " " + unit;
    }
}
