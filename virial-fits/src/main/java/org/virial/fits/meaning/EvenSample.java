package org.virial.fits.meaning;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.virial.fits.image.Plane;
import org.virial.numeric.Order;

/** Picks values that are neither blank nor zero, spread evenly over some rows. How the rows are split into bands does not matter. */
final class EvenSample {
    private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

    /** A median can decide a result, so it is exact up to a million pixels. */
    private static final int FOR_A_MEDIAN = 1 << 19;

    private EvenSample() {}

    /** That of a plane's converted values, from all its rows: its data may be a patch between any few. Zero if there are none. */
    static double median(Plane plane, DoubleUnaryOperator conversion) {
        double[] values = finite(amongValid(plane.bands(), FOR_A_MEDIAN), conversion);
        return values.length == 0 ? 0 : Order.median(values, 0, values.length);
    }

    /** The finite conversions of a sample of some of a plane's rows, or of all its rows if those hold nothing. */
    static double[] converted(Plane plane, List<double[]> bands, int wanted, DoubleUnaryOperator conversion) {
        double[] found = of(bands, wanted);
        return finite(found.length > 0 ? found : amongValid(plane.bands(), wanted), conversion);
    }

    private static double[] finite(double[] found, DoubleUnaryOperator conversion) {
        int count = 0;
        for (double value : found) {
            found[count] = conversion.applyAsDouble(value);
            count += Double.isFinite(found[count]) ? 1 : 0;
        }
        return Arrays.copyOf(found, count);
    }

    /** All of them, or from one to two times the number that is wanted. */
    private static double[] of(List<double[]> bands, int wanted) {
        int total = bands.stream().mapToInt(band -> band.length).sum();
        int step = Math.max(1, total / wanted);
        double[] picked = new double[total / step];
        for (int i = 0, band = 0, start = 0; i < picked.length; i++) {
            int place = place(i, step);
            while (place - start >= bands.get(band).length) {
                start += bands.get(band++).length;
            }
            picked[i] = bands.get(band)[place - start];
            if (!isValid(picked[i])) {
                return amongValid(bands, wanted);
            }
        }
        return picked;
    }

    private static double[] amongValid(List<double[]> bands, int wanted) {
        int valid = 0;
        for (double[] band : bands) {
            for (double value : band) {
                valid += isValid(value) ? 1 : 0;
            }
        }
        int step = Math.max(1, valid / wanted);
        double[] picked = new double[valid / step];
        int count = 0;
        int seen = 0;
        int next = place(0, step);
        for (double[] band : bands) {
            for (int i = 0; i < band.length && count < picked.length; i++) {
                if (isValid(band[i]) && seen++ == next) {
                    picked[count++] = band[i];
                    next = place(count, step);
                }
            }
        }
        return picked;
    }

    /** Each pick lies elsewhere within its step. A step that divides the map's width would otherwise see only a few columns. */
    private static int place(int pick, int step) {
        double turns = pick * GOLDEN_RATIO;
        return pick * step + (int) (step * (turns - (int) turns));
    }

    private static boolean isValid(double value) {
        return Math.abs(value) > 0;
    }
}
