package org.virial.map;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.support.Heap;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * An immutable map of values with a unit. A blank is NaN; infinite values count as blanks too.
 *
 * <p>Pixels are addressed by their place in the whole map, in a crop as well.
 */
public final class Map2D {
    /** A value for each pixel. */
    @FunctionalInterface
    public interface PixelFunction {
        /** The value at a pixel of the whole map. */
        double at(int x, int y);
    }

    /** The values of each row. */
    @FunctionalInterface
    public interface RowFunction {
        /** Sets every value of row {@code y} of the whole map, from the grid's first column on. */
        void fill(int y, double[] row);
    }

    private final Grid grid;
    private final Unit unit;

    // Crops share their parent's array, and pixels outside the stored box all have one value.
    private final double[] values;
    private final PixelBox stored;
    private final double elsewhere;

    private final @Nullable Gas gas;

    private Map2D(Grid grid, Unit unit, double[] values, PixelBox stored, double elsewhere) {
        this(grid, unit, values, stored, elsewhere, null);
    }

    private Map2D(Grid grid, Unit unit, double[] values, PixelBox stored, double elsewhere, @Nullable Gas gas) {
        this.gas = gas;
        this.grid = grid;
        this.unit = unit;
        this.values = values;
        this.stored = stored;
        this.elsewhere = elsewhere;
    }

    /** A copy of {@code values}, which are row-major with x fastest and y upward, as in FITS. */
    public static Map2D of(Grid grid, Unit unit, double[] values) {
        if (values.length != grid.box().pixels()) {
            throw new VirialException("The array has " + values.length + " values, but the grid has " + grid.box()
                    + ". Give one value for each pixel.");
        }
        return new Map2D(grid, unit, values.clone(), grid.box(), Double.NaN);
    }

    /** A copy of {@code rows[y][x]}, with y upward, as NumPy and FITS readers give an image. */
    public static Map2D of(Grid grid, Unit unit, double[][] rows) {
        for (double[] row : rows) {
            if (rows.length != grid.height() || row.length != grid.width()) {
                throw new VirialException("The array has " + rows.length + " rows, one of them with " + row.length
                        + " values, but the grid has " + grid.box() + ". Give rows[y][x], with " + grid.height()
                        + " rows of " + grid.width() + ".");
            }
        }
        Require.positive("The number of rows", rows.length);
        return generate(
                grid, unit, (x, y) -> rows[y - grid.box().y()][x - grid.box().x()]);
    }

    /** The same from single precision, in which most FITS images are stored. */
    public static Map2D of(Grid grid, Unit unit, float[][] rows) {
        return of(
                grid,
                unit,
                Arrays.stream(rows)
                        .map(row -> IntStream.range(0, row.length)
                                .mapToDouble(x -> row[x])
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** The map that a function gives. It is called once for each pixel, in row-major order. */
    public static Map2D generate(Grid grid, Unit unit, PixelFunction function) {
        PixelBox box = grid.box();
        double[] values = newArray(box);
        int i = 0;
        for (int y = box.y(); y < box.endY(); y++) {
            for (int x = box.x(); x < box.endX(); x++) {
                values[i++] = function.at(x, y);
            }
        }
        return new Map2D(grid, unit, values, box, Double.NaN);
    }

    /** The same a row at a time, which is quicker for a large map. The function is called once for each row, in rising order. */
    public static Map2D generateRows(Grid grid, Unit unit, RowFunction function) {
        PixelBox box = grid.box();
        double[] values = newArray(box);
        double[] row = new double[box.width()];
        for (int y = box.y(); y < box.endY(); y++) {
            function.fill(y, row);
            System.arraycopy(row, 0, values, box.index(box.x(), y), row.length);
        }
        return new Map2D(grid, unit, values, box, Double.NaN);
    }

    /** A map with one value everywhere. It takes no memory. */
    public static Map2D constant(Grid grid, Unit unit, double value) {
        return new Map2D(
                grid,
                unit,
                new double[] {value},
                new PixelBox(grid.box().x(), grid.box().y(), 1, 1),
                value);
    }

    private static double[] newArray(PixelBox box) {
        return new double[Heap.length(() -> "A map of " + box, box.pixels(), Double.BYTES)];
    }

    /** The pixels and their size. */
    public Grid grid() {
        return grid;
    }

    /** The unit of the values. */
    public Unit unit() {
        return unit;
    }

    /** The value at a pixel, which must lie in this map's box. */
    public double get(int x, int y) {
        if (!grid.box().contains(x, y)) {
            throw offTheMap(x, y);
        }
        return stored.contains(x, y) ? values[stored.index(x, y)] : elsewhere;
    }

    private VirialException offTheMap(int x, int y) {
        return new VirialException("The " + new Pixel(x, y) + " is off the map of " + grid.box() + ".");
    }

    /** A copy of the values, row-major. */
    public double[] toArray() {
        if (stored.equals(grid.box())) {
            return values.clone();
        }
        double[] copy = newArray(grid.box());
        for (int row = 0; row < grid.height(); row++) {
            copyRow(grid.box().y() + row, copy, row * grid.width());
        }
        return copy;
    }

    /** Copies row {@code y} into {@code target}, from index {@code start} on. */
    public void copyRow(int y, double[] target, int start) {
        copyRun(grid.box().x(), y, grid.width(), target, start);
    }

    void copyRun(int x, int y, int length, double[] target, int start) {
        if (!grid.box().holdsRun(x, y, length)) {
            throw offTheMap(grid.box().contains(x, y) ? grid.box().endX() : x, y);
        }
        if (stored.holdsRun(x, y, length)) {
            System.arraycopy(values, stored.index(x, y), target, start, length);
            return;
        }
        Arrays.fill(target, start, start + length, elsewhere);
        int first = Math.max(x, stored.x());
        int end = Math.min(x + length, stored.endX());
        if (first < end && stored.contains(first, y)) {
            System.arraycopy(values, stored.index(first, y), target, start + first - x, end - first);
        }
    }

    /** The part of this map in a box, which must lie within it. Nothing is copied. */
    public Map2D crop(PixelBox box) {
        if (!grid.box().contains(box)) {
            throw new VirialException("The box of " + box + " does not lie within the map of " + grid.box()
                    + ". Use maps and boundaries from one grid.");
        }
        return new Map2D(grid.withBox(box), unit, values, stored, elsewhere, gas);
    }

    /** This map over another box, with {@code fill} wherever it has no pixel. */
    public Map2D extendTo(PixelBox box, double fill) {
        return new Map2D(
                grid.withBox(box), unit, stored.equals(grid.box()) ? values : toArray(), grid.box(), fill, gas);
    }

    /**
     * This column with the composition of the gas that it counts. An observation's column has its observation's, so that an
     * estimator which is used alone converts it to the same mass as an analysis does.
     */
    public Map2D withGas(Gas composition) {
        return new Map2D(grid, unit, values, stored, elsewhere, composition);
    }

    /** This column in M☉ pc⁻², by {@link #withGas its gas} or else by the default one. */
    public Map2D asMass() {
        return to(Unit.MSUN_PER_PC2, gas != null ? gas : Gas.withDefaults());
    }

    /** This map in another unit of the same kind. A column that {@link #withGas knows its gas} can take any unit of column. */
    public Map2D to(Unit target) {
        if (gas != null) {
            return to(target, gas);
        }
        if (unit.kind() != target.kind()
                && unit.kind().isColumn()
                && target.kind().isColumn()) {
            throw VirialException.of(
                    "A map in " + unit + " cannot be expressed in " + target
                            + " without the gas's composition. Give one, such as the default",
                    Remedy.CONVERT_COLUMN,
                    ".");
        }
        return to(target, Gas.withDefaults());
    }

    /** This map in another unit, with {@code gas} relating number columns, extinction and CO intensity to mass. */
    public Map2D to(Unit target, Gas gas) {
        if (unit.equals(target)) {
            return this;
        }
        DoubleUnaryOperator converter = gas.converter(unit, target);
        double[] converted = toArray();
        for (int i = 0; i < converted.length; i++) {
            converted[i] = converter.applyAsDouble(converted[i]);
        }
        return new Map2D(grid, target, converted, grid.box(), Double.NaN, this.gas);
    }

    /** The first pixel with the highest value, unless all are blank. */
    public Optional<Pixel> peak() {
        PixelBox box = grid.box();
        double highest = Double.NEGATIVE_INFINITY;
        Pixel peak = null;
        double[] row = new double[box.width()];
        for (int y = box.y(); y < box.endY(); y++) {
            copyRow(y, row, 0);
            for (int i = 0; i < row.length; i++) {
                if (row[i] > highest && Double.isFinite(row[i])) {
                    highest = row[i];
                    peak = new Pixel(box.x() + i, y);
                }
            }
        }
        return Optional.ofNullable(peak);
    }

    @Override
    public String toString() {
        DoubleSummaryStatistics valid = new DoubleSummaryStatistics();
        double[] row = new double[grid.width()];
        for (int y = grid.box().y(); y < grid.box().endY(); y++) {
            copyRow(y, row, 0);
            Arrays.stream(row).filter(Double::isFinite).forEach(valid);
        }
        String range =
                valid.getCount() == 0 ? "" : Text.number(valid.getMin()) + " to " + Text.number(valid.getMax()) + " ";
        return "Map2D: " + grid + "\n  " + range + unit + ", " + (grid.box().pixels() - valid.getCount()) + " blank";
    }
}
