package org.virial.segment;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Heap;
import org.virial.internal.Parallel;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * Finds the nested structures of a map or a cube (Rosolowsky et al. 2008), with the parameters and the results of astrodendro.
 *
 * <p>Structures are 4-connected, or 6-connected in a cube, and keep their holes. Blanks belong to none. Of pixels with equal values, the later one
 * in row-major order is taken first; astrodendro leaves that order open.
 */
public final class Dendrogram {
    private static final int VALUES_PER_BAND = 1 << 20;

    private final double minValue;
    private final double minDelta;
    private final Unit unit;
    private final int minPixels;

    private Dendrogram(double minValue, double minDelta, Unit unit, int minPixels) {
        this.minValue = Require.finite("The minimum value", minValue);
        this.minDelta = Require.notNegative("The minimum delta", minDelta);
        this.unit = unit;
        this.minPixels = Require.count("The minimum number of pixels", minPixels, 0, Integer.MAX_VALUE);
    }

    /** Takes the pixels strictly above {@code minValue}, in a unit of the same kind as the map's. */
    public static Dendrogram above(double minValue, Unit unit) {
        return new Dendrogram(minValue, 0, unit, 0);
    }

    /** Sets how far a leaf must rise above the level at which it merges, in the unit of the minimum value. */
    public Dendrogram withMinDelta(double delta) {
        return new Dendrogram(minValue, delta, unit, minPixels);
    }

    /** The unit of the levels. */
    public Unit unit() {
        return unit;
    }

    /** Sets the fewest pixels of a leaf, or in a cube its fewest voxels. */
    public Dendrogram withMinPixels(int pixels) {
        return new Dendrogram(minValue, minDelta, unit, pixels);
    }

    /** Sets the smallest leaf as a number of beam areas, rounded up to whole pixels of an observation. */
    public Dendrogram withMinBeams(double beams, Observation observation) {
        Beam beam = observation
                .beam()
                .orElseThrow(
                        () -> new VirialException(
                                "A minimum size in beams needs the column's beam, which is not known. State the beam, or give the size in pixels (Dendrogram.withMinPixels)."));
        return withMinPixels((int) Math.ceil(Require.positive("The minimum number of beams", beams)
                * beam.area()
                / observation.grid().pixelArea()));
    }

    /** The structures of a map, in the order of their ids. The list is empty if nothing qualifies. */
    public List<Structure> structures(Map2D map) {
        if (unit.kind() != map.unit().kind() && unit.kind().isColumn()) {
            throw new VirialException("The dendrogram is in " + unit + " and the map in " + map.unit()
                    + ". Convert the levels with the dendrogram's in(unit, gas).");
        }
        double threshold = unit.convert(minValue, map.unit());
        requireDeltaIn(map.unit());
        PixelBox box = map.grid().box();
        double[] row = new double[box.width()];
        return structures(map.grid(), 0, threshold, map.unit(), visitor -> {
            for (int y = 0; y < box.height(); y++) {
                map.copyRow(box.y() + y, row, 0);
                for (int x = 0; x < row.length; x++) {
                    visitor.at(y * row.length + x, row[x]);
                }
            }
        });
    }

    /**
     * The structures of a cube on a grid, as sets of voxels. The cube is read twice, a few rows at a time.
     *
     * @throws VirialException if the tree cannot fit in memory, with what it needs
     */
    public List<Structure> structures(Spectra cube, Grid grid) {
        return structures(cube, grid, 0, cube.channels() - 1);
    }

    /** The same for the channels from one to another, which count from 0. */
    public List<Structure> structures(Spectra cube, Grid grid, int firstChannel, int lastChannel) {
        double threshold = unit.convert(minValue, cube.unit());
        PixelBox box = grid.box();
        int channels = cube.channels();
        int rows = (int) Math.max(1, VALUES_PER_BAND / ((long) box.width() * channels));
        return structures(grid, channels, threshold, cube.unit(), visitor -> {
            int plane = (int) box.pixels();
            for (int y = 0; y < box.height(); y += rows) {
                Parallel.checkInterrupt();
                double[] band =
                        cube.read(new PixelBox(box.x(), box.y() + y, box.width(), Math.min(rows, box.height() - y)));
                for (int pixel = 0; pixel < band.length / channels; pixel++) {
                    for (int channel = firstChannel; channel <= lastChannel; channel++) {
                        visitor.at(channel * plane + y * box.width() + pixel, band[pixel * channels + channel]);
                    }
                }
            }
        });
    }

    private List<Structure> structures(
            Grid grid, int channels, double threshold, Unit own, Consumer<Ranking.Visitor> scan) {
        Supplier<String> work =
                () -> "The dendrogram of " + grid.box() + (channels == 0 ? "" : " in " + channels + " channels");
        int cells = Heap.length(work, grid.box().pixels() * Math.max(1, channels), Ranking.BYTES_PER_CELL);
        return new MergeTree(
                        grid,
                        channels,
                        new Ranking(scan, threshold, cells, work),
                        unit.convert(minDelta, own),
                        minPixels)
                .structures();
    }

    private void requireDeltaIn(Unit target) {
        if (!unit.equals(target) && (unit.isLogarithmic() || target.isLogarithmic())) {
            throw new VirialException("A delta in " + unit + " has no equal in the map's " + target
                    + ". Give the levels in the map's unit.");
        }
    }

    /** The same dendrogram in another unit of column, with {@code gas} relating numbers, extinction and mass. */
    public Dendrogram in(Unit target, Gas gas) {
        if (minDelta != 0) {
            requireDeltaIn(target);
        }
        DoubleUnaryOperator converter = gas.converter(unit, target);
        return new Dendrogram(
                converter.applyAsDouble(minValue),
                minDelta == 0 ? 0 : converter.applyAsDouble(minDelta),
                target,
                minPixels);
    }

    /** The settings, for the record of a run. */
    public String description() {
        return "min value " + Text.exact(minValue) + ", min delta " + Text.exact(minDelta) + " " + unit
                + ", min pixels " + minPixels;
    }

    @Override
    public String toString() {
        return "Dendrogram: " + description();
    }
}
