package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.virial.map.MapKind;

/**
 * Repairs the pixels of one map that are certainly wrong. The rules are local, so a part of a map with a {@link #MARGIN} comes out as it does in the whole.
 *
 * @param toUnit brings a stored value to the map's {@link MapKind#unit()}, or for a column to any linear unit
 * @param beamPixels the beam's narrower FWHM in pixels; zero if it is not known
 * @param ofOutliers false if outlying pixels are to keep their values
 */
public record MapRepair(
        MapKind which,
        DoubleUnaryOperator toUnit,
        double beamPixels,
        FailedFits.Yardstick yardstick,
        boolean ofOutliers) {
    /** In pixels: as far as a rule looks, with the largest patch that it can find. */
    public static final int MARGIN = 4 * FailedFits.REACH;

    /** Under a narrower beam, one pixel may truly stand alone. */
    private static final double LEAST_BEAM = 2.5;

    /** A beam lets a column be this many times the median of its 3 × 3 neighbours, and a width the next. */
    private static final double HIGHEST_COLUMN = 3;

    private static final double WIDEST_LINE = 2;

    /** Whether the map may have anything to repair. */
    public boolean applies() {
        return which == MapKind.COLUMN
                ? ofOutliers && beamPixels >= LEAST_BEAM
                : ofOutliers || which != MapKind.VELOCITY;
    }

    /** Repairs stored values in place, and says what it did, such as "2 outlying pixels blanked". */
    public List<String> apply(double[] stored, int width) {
        List<String> done = new ArrayList<>();
        if (which == MapKind.COLUMN && applies()) {
            count(fillSpikes(stored, width), "pixel", "sharper than the beam interpolated", done);
        } else if (applies()) {
            count(blankZeros(stored), "zero", "taken as not measured", done);
            if (ofOutliers) {
                repairFits(stored, width, done);
            }
        }
        return done;
    }

    private void repairFits(double[] stored, int width, List<String> done) {
        double[] values = measurementsOf(stored);
        BitSet failed = new FailedFits(which, yardstick).find(values, width, beamPixels);
        int zeros = (int) failed.stream().filter(pixel -> values[pixel] == 0).count();
        failed.stream().forEach(pixel -> {
            stored[pixel] = Double.NaN;
            values[pixel] = Double.NaN;
        });
        count(zeros, "zero", "among fitted values taken as not measured", done);
        count(failed.cardinality() - zeros, "outlying pixel", "blanked", done);
        BitSet levelled = new BitSet();
        for (int pass = 0; pass < 2 && which == MapKind.DISPERSION && beamPixels >= LEAST_BEAM; pass++) {
            levelled.or(levelWidths(stored, values, width));
        }
        count(
                levelled.cardinality(),
                "width",
                "set to the neighbours' median, which the beam does not let a pixel double",
                done);
    }

    /** Zero marks a failed fit, or the end of a survey. But a non-thermal width may be zero, and so may a pressure that is zero everywhere. */
    private int blankZeros(double[] stored) {
        double ofZero = toUnit.applyAsDouble(0);
        boolean isGas = which.role() == MapKind.Role.GAS_PROPERTY;
        if (which == MapKind.VELOCITY
                || !(Double.isNaN(ofZero)
                        || (isGas && ofZero == 0 && Arrays.stream(stored).anyMatch(value -> value > 0)))) {
            return 0;
        }
        int zeros = 0;
        for (int pixel = 0; pixel < stored.length; pixel++) {
            if (stored[pixel] == 0) {
                stored[pixel] = Double.NaN;
                zeros++;
            }
        }
        return zeros;
    }

    private static void count(int pixels, String noun, String what, List<String> done) {
        if (pixels > 0) {
            done.add(pixels + " " + noun + (pixels == 1 ? " " : "s ") + what);
        }
    }

    /** NaN for a blank, and for the zero that marks a failed fit. */
    private double[] measurementsOf(double[] stored) {
        double[] values = new double[stored.length];
        boolean isSigned = which == MapKind.COLUMN || which == MapKind.VELOCITY;
        for (int pixel = 0; pixel < values.length; pixel++) {
            double value = toUnit.applyAsDouble(stored[pixel]);
            values[pixel] = Double.isFinite(value) && (isSigned || value > 0) ? value : Double.NaN;
        }
        return values;
    }

    private int fillSpikes(double[] stored, int width) {
        double[] values = measurementsOf(stored);
        BitSet spikes = ColumnSpikes.find(values, width, HIGHEST_COLUMN, 0);
        if (!spikes.isEmpty()) {
            // Zeros may be the edge of a survey, beside which a good pixel looks like a spike.
            BitSet amongData = ColumnSpikes.find(
                    Arrays.stream(values)
                            .map(value -> value == 0 ? Double.NaN : value)
                            .toArray(),
                    width,
                    HIGHEST_COLUMN,
                    0);
            spikes.stream()
                    .filter(pixel -> values[pixel] != 0 && !amongData.get(pixel))
                    .forEach(spikes::clear);
        }
        // On a flat model, a rounding error is no spike.
        spikes.stream()
                .filter(pixel -> Math.abs(values[pixel] / Window.median(values, width, pixel, 1, 1) - 1) < 1e-3)
                .forEach(spikes::clear);
        spikes.stream().forEach(pixel -> stored[pixel] = Double.NaN);
        BlankColumn.fill(stored, width, 1, spikes);
        return spikes.cardinality();
    }

    /** The conversion keeps the order of the widths, so the median of the stored values is the stored median. */
    private BitSet levelWidths(double[] stored, double[] values, int width) {
        double[] valid = new double[stored.length];
        Arrays.setAll(valid, pixel -> Double.isNaN(values[pixel]) ? Double.NaN : stored[pixel]);
        double[] ring = new double[8];
        BitSet wide = new BitSet();
        double least = Math.max(
                yardstick.soundSpeed() / 2,
                WIDEST_LINE
                        * Arrays.stream(values).filter(value -> value > 0).min().orElse(0));
        for (int pixel = 0; pixel < values.length; pixel++) {
            if (values[pixel] > least) {
                Window.ring(values, width, pixel % width, pixel / width, 1, ring);
                int narrow = 0;
                for (double other : ring) {
                    narrow += WIDEST_LINE * other < values[pixel] ? 1 : 0;
                }
                wide.set(pixel, narrow > 1 && values[pixel] > WIDEST_LINE * Window.median(values, width, pixel, 1, 4));
            }
        }
        wide.stream().forEach(pixel -> {
            stored[pixel] = Window.median(valid, width, pixel, 1, 1);
            values[pixel] = toUnit.applyAsDouble(stored[pixel]);
        });
        return wide;
    }
}
