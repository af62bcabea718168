package org.virial.line.moments;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A polynomial through chosen channels of a spectrum, by least squares. */
public final class Baseline {
    private final double[] coefficients;
    private final double centre;
    private final double perReach;
    private final double rms;
    private int count;

    /** Fits the finite values at {@code channels}, which rise. With too few of them, or an order of −1, it is zero. */
    public Baseline(double[] spectrum, int[] channels, int order) {
        int terms = order + 1;
        coefficients = new double[terms];
        centre = channels.length == 0 ? 0 : (channels[0] + channels[channels.length - 1]) / 2.0;
        perReach = channels.length == 0 ? 1 : 1 / Math.max(1, centre - channels[0]);
        double[] powers = new double[2 * terms];
        DMatrixRMaj right = new DMatrixRMaj(terms, 1);
        for (int channel : channels) {
            count += Double.isFinite(spectrum[channel]) ? 1 : 0;
        }
        for (int k = 0; k < terms; k++) {
            addPowers(spectrum, channels, k, powers, right.data);
        }
        if (terms > 0 && count > terms) {
            DMatrixRMaj normal = new DMatrixRMaj(terms, terms);
            Arrays.setAll(normal.data, i -> powers[i / terms + i % terms]);
            CommonOps_DDRM.solve(normal, right, DMatrixRMaj.wrap(terms, 1, coefficients));
        }
        double squares = 0;
        for (int channel : channels) {
            double residual = spectrum[channel] - at(channel);
            squares += Double.isFinite(residual) ? residual * residual : 0;
        }
        rms = Math.sqrt(squares / Math.max(1, count - terms));
    }

    /** Sets the sums of u^2k and u^(2k+1), and that of the values times u^k. */
    private void addPowers(double[] spectrum, int[] channels, int k, double[] powers, double[] right) {
        double even = 0;
        double odd = 0;
        double moment = 0;
        for (int channel : channels) {
            double value = spectrum[channel];
            if (Math.abs(value) <= Double.MAX_VALUE) {
                double u = (channel - centre) * perReach;
                double power = 1;
                for (int i = 0; i < k; i++) {
                    power *= u;
                }
                even += power * power;
                odd += power * power * u;
                moment += power * value;
            }
        }
        powers[2 * k] = even;
        powers[2 * k + 1] = odd;
        right[k] = moment;
    }

    public double at(int channel) {
        double u = (channel - centre) * perReach;
        double value = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            value = value * u + coefficients[k];
        }
        return value;
    }

    /** The scatter of the fitted channels about it. */
    public double rms() {
        return rms;
    }

    /** The number of channels that had a value. */
    public int count() {
        return count;
    }

    public int order() {
        return coefficients.length - 1;
    }

    public double[] subtractFrom(double[] spectrum) {
        double[] level = new double[spectrum.length];
        Arrays.setAll(level, channel -> spectrum[channel] - at(channel));
        return level;
    }
}
