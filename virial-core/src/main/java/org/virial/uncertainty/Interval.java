package org.virial.uncertainty;

import org.virial.support.Text;

/**
 * A range of the virial ratio.
 *
 * @param low its lower end
 * @param high its upper end
 */
public record Interval(double low, double high) {
    /** Whether a value lies in the range, ends included. */
    public boolean contains(double value) {
        return value >= low && value <= high;
    }

    /** Independent ranges about one value, whose logarithmic widths add in quadrature on each side. */
    static Interval combine(double value, Interval... ranges) {
        double down = 0;
        double up = 0;
        for (Interval range : ranges) {
            down = Math.hypot(down, Math.log(value / range.low));
            up = Math.hypot(up, Math.log(range.high / value));
        }
        return new Interval(value * Math.exp(-down), value * Math.exp(up));
    }

    @Override
    public String toString() {
        return Text.number(low) + " to " + Text.number(high);
    }
}
