package org.virial.line.fit;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.virial.numeric.Sums;

/**
 * The model of one or two lines in one band, with its derivatives. It is the fit's inner loop, and is evaluated only in the channels near a
 * hyperfine component. Those are packed into short arrays, so that the sums over them run over contiguous memory.
 */
final class BandModel {
    /** The places of one line's parameters. A plain Gaussian has the first three, and only a second band brings the last. */
    static final int AMPLITUDE = 0;

    static final int VELOCITY = 1;
    static final int LOG_WIDTH = 2;
    static final int DEPTH = 3;
    static final int RATIO = 4;

    private static final int MOST_LINES = 2;

    /** In dispersions. */
    private static final double REACH = 5;

    /** Below this, (1 − exp(−x)) / x is found from its series. */
    private static final double SMALL_DEPTH = 1e-3;

    final BandSpectrum data;

    private final int perLine;
    private final boolean second;

    /** For each line: φ, and its derivatives by the velocity and by ln σ, over the whole band. */
    private final double[][][] profiles;

    private final int[] channels;
    private final double[][] derivatives;
    private final double[] model;
    private final double[] residuals;
    private final double[] level;
    private final double[] slope;
    private int active;
    private int parameters;
    private double modelLevel;
    private double modelSlope;

    /** @param second whether this band's optical depth is the first one's times the ratio */
    BandModel(BandSpectrum data, int perLine, boolean second) {
        this.data = data;
        this.perLine = perLine;
        this.second = second;
        int length = data.values.length;
        profiles = new double[MOST_LINES][3][length];
        channels = new int[length];
        derivatives = new double[MOST_LINES * perLine][length];
        model = new double[length];
        residuals = new double[length];
        level = new double[length];
        slope = new double[length];
    }

    /** Sets the parameters, of one line after another, and returns the sum of the squared residuals. */
    double evaluate(double[] values) {
        parameters = values.length;
        int lines = parameters / perLine;
        for (int line = 0; line < lines; line++) {
            fillProfile(
                    profiles[line], values[line * perLine + VELOCITY], Math.exp(values[line * perLine + LOG_WIDTH]));
        }
        pack(profiles[0][0], profiles[lines - 1][0]);
        Arrays.fill(model, 0, active, 0);
        for (int line = 0; line < lines; line++) {
            addLine(values, line);
        }
        // The channels beyond the lines add the same to every model's sum.
        double squares = data.power - dot(residuals, residuals);
        for (int i = 0; i < active; i++) {
            residuals[i] -= model[i];
        }
        modelLevel = dot(model, level);
        modelSlope = dot(model, slope);
        return squares + dot(residuals, residuals) - modelLevel * modelLevel - modelSlope * modelSlope;
    }

    private double dot(double[] first, double[] other) {
        return Sums.dot(first, 0, other, 0, active);
    }

    /** From one channel to the next a Gaussian changes by a factor, which itself changes by a constant one. So no channel needs an exponential. */
    private void fillProfile(double[][] profile, double velocity, double dispersion) {
        FitBand band = data.band;
        HyperfinePattern pattern = band.pattern();
        double[] sum = profile[0];
        double[] byVelocity = profile[1];
        double[] byWidth = profile[2];
        Stream.of(profile).forEach(array -> Arrays.fill(array, 0));
        double step = band.width() / dispersion;
        double change = Math.exp(-step * step);
        double perVelocity = Math.signum(band.step()) / dispersion;
        for (int component = 0; component < pattern.size(); component++) {
            double centre = band.channelAt(pattern.velocityOf(component, velocity));
            int first = (int) Math.max(0, Math.ceil(centre - REACH / step));
            int last = (int) Math.min(sum.length - 1.0, Math.floor(centre + REACH / step));
            double z = (first - centre) * step;
            double gaussian = first > last ? 0 : pattern.strengths()[component] * Math.exp(-z * z / 2);
            double factor = first > last ? 0 : Math.exp(-step * (z + step / 2));
            for (int i = first; i <= last; i++) {
                double moment = gaussian * z;
                sum[i] += gaussian;
                byVelocity[i] += moment * perVelocity;
                byWidth[i] += moment * z;
                gaussian *= factor;
                factor *= change;
                z += step;
            }
        }
    }

    private void pack(double[] firstProfile, double[] lastProfile) {
        int count = 0;
        for (int channel = 0; channel < channels.length; channel++) {
            if ((firstProfile[channel] + lastProfile[channel]) * data.valid[channel] > 0) {
                channels[count] = channel;
                residuals[count] = data.values[channel];
                level[count] = data.level[channel];
                slope[count++] = data.slope[channel];
            }
        }
        active = count;
    }

    private void addLine(double[] values, int line) {
        int start = line * perLine;
        double amplitude = values[start + AMPLITUDE];
        double depth = perLine > DEPTH ? values[start + DEPTH] : 0;
        double ratio = second ? values[start + RATIO] : 1;
        double reference = HyperfinePattern.REFERENCE_SHARE * depth;
        double referenceEscape = HyperfinePattern.escape(reference);
        double scale = 1 / (HyperfinePattern.REFERENCE_SHARE * referenceEscape);
        double ofReference = HyperfinePattern.REFERENCE_SHARE
                * (Math.abs(reference) < SMALL_DEPTH
                        ? reference / 3 - 0.5
                        : (Math.exp(-reference) - referenceEscape) / reference)
                / referenceEscape;
        double[][] profile = profiles[line];
        for (int i = 0; i < active; i++) {
            int channel = channels[i];
            double phi = profile[0][channel];
            double x = ratio * depth * phi;
            double escape;
            double escapeSlope;
            double transmitted;
            if (Math.abs(x) < SMALL_DEPTH) {
                escape = 1 + x * (x / 6 - 0.5);
                escapeSlope = x / 3 - 0.5;
                transmitted = 1 - x * escape;
            } else {
                double inverse = 1 / x;
                transmitted = Math.exp(-x);
                escape = (1 - transmitted) * inverse;
                escapeSlope = (transmitted - escape) * inverse;
            }
            double thin = scale * ratio * phi;
            double byProfile = amplitude * scale * transmitted;
            model[i] += amplitude * thin * escape;
            derivatives[start + AMPLITUDE][i] = thin * escape;
            derivatives[start + VELOCITY][i] = byProfile * ratio * profile[1][channel];
            derivatives[start + LOG_WIDTH][i] = byProfile * ratio * profile[2][channel];
            if (perLine > DEPTH) {
                derivatives[start + DEPTH][i] = amplitude * thin * (ratio * phi * escapeSlope - escape * ofReference);
            }
            if (perLine > RATIO) {
                derivatives[start + RATIO][i] = second ? byProfile * phi : 0;
            }
        }
    }

    /**
     * Adds this band's part of JᵀJ and of Jᵀ·residuals, for the parameters that were last evaluated.
     *
     * @param correlated whether to add the variance of Jᵀ·noise in place of JᵀJ. The two differ if neighbouring channels share noise
     */
    void addNormalEquations(DMatrixRMaj normal, double[] gradient, boolean correlated) {
        double weight = data.weight();
        double[] levels = new double[parameters];
        double[] slopes = new double[parameters];
        for (int a = 0; a < parameters; a++) {
            levels[a] = dot(derivatives[a], level);
            slopes[a] = dot(derivatives[a], slope);
            gradient[a] += weight * (dot(derivatives[a], residuals) + levels[a] * modelLevel + slopes[a] * modelSlope);
            double[] own = correlated ? smoothed(derivatives[a]) : derivatives[a];
            for (int b = 0; b <= a; b++) {
                normal.add(a, b, weight * (dot(own, derivatives[b]) - levels[a] * levels[b] - slopes[a] * slopes[b]));
                normal.set(b, a, normal.get(a, b));
            }
        }
    }

    private double[] smoothed(double[] packed) {
        double[] correlation = data.band.correlation();
        double[] sums = Arrays.copyOf(packed, active);
        for (int i = 0; i < active; i++) {
            for (int j = i + 1; j < active && channels[j] - channels[i] <= correlation.length; j++) {
                double shared = correlation[channels[j] - channels[i] - 1];
                sums[i] += shared * packed[j];
                sums[j] += shared * packed[i];
            }
        }
        Sums.scale(sums, 1 / data.band.excess());
        return sums;
    }

    /** The last model over the whole band, with no baseline, and zero at blanks. */
    double[] unpacked() {
        double[] all = new double[channels.length];
        for (int i = 0; i < active; i++) {
            all[channels[i]] = model[i];
        }
        return all;
    }

    /** The derivative of the model's integral over velocity by one parameter. */
    double integralBy(int parameter) {
        return data.band.width()
                * Arrays.stream(derivatives[parameter], 0, active).sum();
    }

    /** One line over the whole band, blanks included, for an amplitude of 1. */
    double[] shapeOf(int line, double depth) {
        return Arrays.stream(profiles[line][0])
                .map(phi -> phi == 0 ? 0 : HyperfinePattern.brightness(phi, depth))
                .toArray();
    }
}
