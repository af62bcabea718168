package org.virial.repair;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/** What the values of a mask mean, judged from all of them: which is the background, and whether it was interpolated. */
public final class LabelScheme {
    /** More distinct values than this that are no ordinary integers mean a map of data. */
    private static final int MOST_ODD_LABELS = 16;

    private static final int MOST_LABELS = 1_000_000;

    /** A label that was stored as a float and resampled may be this far from its whole number. */
    private static final double ROUNDING = 1e-4;

    /** Cubic interpolation of a step overshoots by less than this. */
    private static final double OVERSHOOT = 0.35;

    private final Set<Double> labels = new TreeSet<>();
    private long negatives;
    private long zeros;
    private long positives;
    private long nearOne;
    private double highest;
    private double lowest;

    /** How many more times a label borders on a negative value than on zero. */
    private long besideNegative;

    private double odd;
    private int odds;
    private boolean blended;

    private final boolean backgroundIsNegative;

    /** @param backgroundIsNegative whether that is known, so that 0 is a label however few values are negative */
    public LabelScheme(boolean backgroundIsNegative) {
        this.backgroundIsNegative = backgroundIsNegative;
    }

    public LabelScheme() {
        this(false);
    }

    /** Takes in a stretch of a row. */
    public void add(double[] values, int start, int end) {
        double previous = Double.NaN;
        for (int i = start; i < end; i++) {
            double value = rounded(values[i]);
            if (value > 0) {
                positives++;
                nearOne += Math.abs(value - 1) < 0.05 ? 1 : 0;
                if (value != previous) {
                    addLabel(value, previous);
                }
            } else {
                zeros += value == 0 ? 1 : 0;
                negatives += value <= -1 ? 1 : 0;
                lowest = value < lowest ? value : lowest;
            }
            if ((value > 0) != (previous > 0)) {
                double background = Math.min(value, previous);
                besideNegative += background == 0 ? -1 : background <= -1 ? 1 : 0;
            }
            previous = value;
        }
    }

    private void addLabel(double value, double previous) {
        highest = Math.max(highest, value);
        blended |= previous > 0 && (value % 1 != 0 || previous % 1 != 0) && Math.min(value, previous) < 1;
        if (odds <= MOST_ODD_LABELS && labels.add(value) && (value % 1 != 0 || value > 1e15)) {
            odds++;
            odd = value;
        }
        if (labels.size() > MOST_LABELS) {
            throw new VirialException(
                    "The mask has over " + MOST_LABELS + " distinct values. Give a map of labels, not of data.");
        }
    }

    private static double rounded(double value) {
        return !Double.isFinite(value)
                ? Double.NaN
                : Math.abs(value - Math.rint(value)) < ROUNDING ? Math.rint(value) + 0.0 : value;
    }

    private boolean isInterpolated() {
        return blended && highest < 1 + OVERSHOOT && 10 * nearOne >= positives;
    }

    /** Below −1, a negative value may be a fill around a mask whose background is 0. Its labels then border on 0 alone. */
    private boolean zeroIsACloud() {
        return zeros > 0 && (backgroundIsNegative || (negatives > zeros && (lowest >= -1 || besideNegative >= 0)));
    }

    /** The labels of the clouds, in rising order. */
    public List<Double> labels() {
        if (isInterpolated()) {
            return List.of(1.0);
        }
        if (odds > MOST_ODD_LABELS || blended) {
            throw new VirialException("It holds values that are not whole numbers, such as " + Text.number(odd)
                    + ", so it looks like a map of data or an interpolated mask. Give each cloud one whole number.");
        }
        return Stream.concat(zeroIsACloud() ? Stream.of(0.0) : Stream.empty(), labels.stream())
                .toList();
    }

    /** The label that a value stands for; NaN for the background. */
    public double label(double value) {
        if (isInterpolated()) {
            return value >= 0.5 ? 1 : Double.NaN;
        }
        double label = rounded(value);
        return label > 0 || (label == 0 && zeroIsACloud()) ? label : Double.NaN;
    }

    /** What was assumed, if anything. */
    public Optional<String> note() {
        if (isInterpolated()) {
            return Optional.of(
                    "its values between 0 and 1 are not whole, as after interpolation, so those from 0.5 up are one cloud");
        }
        return zeros == 0 || negatives == 0
                ? Optional.empty()
                : Optional.of(
                        zeroIsACloud()
                                ? "its background is negative, so the label 0 is a cloud"
                                : "its labels lie among zeros, so those and its negative values both are background. If 0 is a cloud, add 1 to the mask");
    }

    /** A label as a cloud's name. */
    public static String name(double label) {
        return BigDecimal.valueOf(label).stripTrailingZeros().toPlainString();
    }
}
