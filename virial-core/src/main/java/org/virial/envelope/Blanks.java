package org.virial.envelope;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.numeric.Sums;
import org.virial.repair.BlankColumn;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** Interpolates blank column pixels inside a boundary. */
public final class Blanks {

    private Blanks() {}

    /** The column in M☉ pc⁻², with a value at every pixel of the boundary. */
    public static Map2D fill(Map2D given, Boundary boundary, List<Caveat> caveats) {
        Map2D column = given.asMass();
        int blanks = 0;
        for (double value : boundary.valuesOf(column.crop(boundary.box()))) {
            blanks += Double.isFinite(value) ? 0 : 1;
        }
        if (blanks == 0) {
            return column;
        }
        String count = blanks + " of the boundary's " + boundary.pixels() + " pixels";
        if (blanks > BlankColumn.MOST * boundary.pixels()) {
            throw new VirialException("The column map is blank in " + count + ", and at most "
                    + Text.percent(BlankColumn.MOST) + " can be interpolated. Fill them from other data.");
        }
        Map2D filled = interpolate(column, boundary);
        DoubleSummaryStatistics all = Arrays.stream(boundary.valuesOf(filled)).summaryStatistics();
        double measured = Arrays.stream(boundary.valuesOf(column))
                .filter(Double::isFinite)
                .map(value -> value - all.getMin())
                .sum();
        caveats.add(new Caveat(
                        Caveat.Kind.HOLES,
                        "The column was blank in " + count
                                + ", and was interpolated there. If they hide a compact peak, the mass is low: fill them from other data.")
                .with(Caveat.Fact.PIXELS, blanks)
                .withAlphaWithin(
                        all.getMax() > all.getMin()
                                ? 2 - measured / (all.getSum() - (double) all.getCount() * all.getMin())
                                : 1));
        return filled;
    }

    /** A column with the blanks of a boundary filled. */
    static Map2D interpolate(Map2D column, Boundary boundary) {
        if (Arrays.stream(boundary.valuesOf(column)).allMatch(Double::isFinite)) {
            return column;
        }
        Grid grid = column.grid();
        double[] values = column.toArray();
        BitSet blanks = new BitSet();
        boundary.forEach((x, y) -> blanks.set(grid.box().index(x, y), !Double.isFinite(column.get(x, y))));
        BlankColumn.fill(values, grid.width(), grid.pixelAspect(), blanks);
        return Map2D.of(grid, Unit.MSUN_PER_PC2, values);
    }

    /** The blanks of a map, in row-major order. */
    public static BitSet of(Map2D column) {
        BitSet blanks = new BitSet();
        double[] row = new double[column.grid().width()];
        for (int y = 0; y < column.grid().height(); y++) {
            column.copyRow(column.grid().box().y() + y, row, 0);
            mark(row, 0, row.length, y * row.length, blanks);
        }
        return blanks;
    }

    /** Marks the blanks of a row from bit {@code first} on. A sum clears most rows at once. */
    private static void mark(double[] values, int start, int width, int first, BitSet blanks) {
        if (!Double.isFinite(Sums.dot(values, start, values, start, width))) {
            for (int x = 0; x < width; x++) {
                if (!Double.isFinite(values[start + x])) {
                    blanks.set(first + x);
                }
            }
        }
    }
}
