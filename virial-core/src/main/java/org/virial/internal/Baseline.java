package org.virial.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A polynomial through chosen channels of a spectrum, by least squares. */
public final class Baseline {
    private final double[] coefficients;
    private final double centre;
    private final double reach;
    private double rms;
    private int count;

    /** Fits the finite values at {@code channels}, which rise. With too few of them, or an order of −1, it is zero. */
    public Baseline(double[] spectrum, int[] channels, int order) {
        int terms = order + 1;
        coefficients = new double[terms];
        centre = channels.length == 0 ? 0 : (channels[0] + channels[channels.length - 1]) / 2.0;
        reach = channels.length == 0 ? 1 : Math.max(1, centre - channels[0]);
        double[] powers = new double[2 * terms];
        DMatrixRMaj right = new DMatrixRMaj(terms, 1);
        for (int channel : channels) {
            if (Double.isFinite(spectrum[channel])) {
                count++;
                double power = 1;
                for (int k = 0; k < 2 * terms - 1; k++, power *= (channel - centre) / reach) {
                    powers[k] += power;
                    if (k < terms) {
                        right.data[k] += power * spectrum[channel];
                    }
                }
            }
        }
        if (terms > 0 && count > terms) {
            DMatrixRMaj normal = new DMatrixRMaj(terms, terms);
            Arrays.setAll(normal.data, i -> powers[i / terms + i % terms]);
            CommonOps_DDRM.solve(normal, right, DMatrixRMaj.wrap(terms, 1, coefficients));
        }
        for (int channel : channels) {
            double residual = spectrum[channel] - at(channel);
            rms += Double.isFinite(residual) ? residual * residual : 0;
        }
        rms = Math.sqrt(rms / Math.max(1, count - terms));
    }

    public double at(int channel) {
        double value = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            value = value * (channel - centre) / reach + coefficients[k];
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
