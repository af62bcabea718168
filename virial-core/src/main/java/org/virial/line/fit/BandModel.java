package org.virial.line.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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

    /** The spectrum's band, perhaps with other hyperfine strengths or another axis. */
    final FitBand band;

    private final int perLine;
    private final boolean second;

    /** φ, and the sums of its Gaussians times z and times z², over the whole band. */
    private final double[][] profile;

    private final boolean[] near;
    private final int[] channels;
    private final double[][] derivatives;
    private final double[] model;
    private final double[] residuals;
    private final double[][] curves;

    /** The model's part along each curve of the baseline. */
    private final double[] alongCurves;

    private int active;
    private int parameters;

    /** @param second whether this band's optical depth is the first one's times the ratio */
    BandModel(BandSpectrum data, FitBand band, int perLine, boolean second) {
        this.data = data;
        this.band = band;
        this.perLine = perLine;
        this.second = second;
        int length = data.values.length;
        profile = new double[3][length];
        near = new boolean[length];
        channels = new int[length];
        derivatives = new double[MOST_LINES * perLine][length];
        model = new double[length];
        residuals = new double[length];
        curves = new double[data.baseline.shapes.size()][length];
        alongCurves = new double[curves.length];
    }

    BandModel with(FitBand other) {
        return new BandModel(data, other, perLine, second);
    }

    /** Some lines in every channel of a band, with no baseline. */
    static double[] of(FitBand band, List<FittedLine> lines, boolean second) {
        double[] ones = new double[band.channels()];
        Arrays.fill(ones, 1);
        BandModel model = new BandModel(new BandSpectrum(band.skipping(List.of()), ones), band, RATIO + 1, second);
        model.evaluate(FittedLine.parametersOf(lines, RATIO + 1));
        return model.unpacked();
    }

    /** Sets the parameters, of one line after another, and returns the sum of the squared residuals. */
    double evaluate(double[] values) {
        parameters = values.length;
        pack(values);
        Arrays.fill(model, 0, active, 0);
        for (int start = 0; start < parameters; start += perLine) {
            // A channel is the mean of parts that are no wider than the line.
            int parts = (int) Math.ceil(band.width() / Math.exp(values[start + LOG_WIDTH]));
            for (int i = start; i < start + perLine; i++) {
                Arrays.fill(derivatives[i], 0, active, 0);
            }
            for (int part = 0; part < parts; part++) {
                addLine(values, start, (part + 0.5) / parts - 0.5, parts);
            }
        }
        // The channels beyond the lines add the same to every model's sum.
        double squares = data.power - dot(residuals, residuals);
        for (int i = 0; i < active; i++) {
            residuals[i] -= model[i];
        }
        limitInBlanks();
        for (int k = 0; k < curves.length; k++) {
            alongCurves[k] = dot(model, curves[k]);
        }
        return squares + dot(residuals, residuals) - Basis.dot(alongCurves, alongCurves);
    }

    /** A channel that a clip has blanked counts only where the model is too high for it. */
    private void limitInBlanks() {
        for (int i = 0; Double.isFinite(data.ceiling) && i < active; i++) {
            if (data.valid[channels[i]] == 0) {
                residuals[i] = Math.min(0, data.ceiling - model[i]);
                for (int a = 0; a < parameters && residuals[i] == 0; a++) {
                    derivatives[a][i] = 0;
                }
            }
        }
    }

    private double dot(double[] first, double[] other) {
        return Sums.dot(first, 0, other, 0, active);
    }

    /**
     * From one channel to the next a Gaussian changes by a factor, which itself changes by a constant one. So no channel needs an exponential.
     *
     * @param place within each channel, from −½ to ½
     * @param step a channel's width in dispersions
     */
    private void fillProfile(double velocity, double place, double step, double height) {
        HyperfinePattern pattern = band.pattern();
        double[] sum = profile[0];
        double[] firstMoment = profile[1];
        double[] secondMoment = profile[2];
        for (double[] array : profile) {
            Arrays.fill(array, 0);
        }
        double change = Math.exp(-step * step);
        for (int component = 0; component < pattern.size(); component++) {
            double centre = band.channelAt(pattern.velocityOf(component, velocity)) - place;
            int first = (int) Math.max(0, Math.ceil(centre - REACH / step));
            int last = (int) Math.min(sum.length - 1.0, Math.floor(centre + REACH / step));
            double z = (first - centre) * step;
            double gaussian = first > last ? 0 : height * pattern.strengths()[component] * Math.exp(-z * z / 2);
            double factor = first > last ? 0 : Math.exp(-step * (z + step / 2));
            for (int i = first; i <= last; i++) {
                double moment = gaussian * z;
                sum[i] += gaussian;
                firstMoment[i] += moment;
                secondMoment[i] += moment * z;
                gaussian *= factor;
                factor *= change;
                z += step;
            }
        }
    }

    private void pack(double[] values) {
        Arrays.fill(near, false);
        for (int start = 0; start < parameters; start += perLine) {
            double reach = REACH
                    * Math.sqrt(Math.exp(2 * values[start + LOG_WIDTH]) / (band.width() * band.width()) + band.blur());
            for (int component = 0; component < band.pattern().size(); component++) {
                double centre = band.channelAt(band.pattern().velocityOf(component, values[start + VELOCITY]));
                int first = (int) Math.max(0, Math.min(near.length, Math.ceil(centre - reach)));
                Arrays.fill(near, first, Math.max(first, (int) Math.min(near.length, centre + reach + 1)), true);
            }
        }
        active = 0;
        for (int channel = 0; channel < near.length; channel++) {
            if (near[channel] && (data.valid[channel] > 0 || data.isUpperLimit(channel))) {
                channels[active] = channel;
                residuals[active++] = data.values[channel];
            }
        }
        for (int k = 0; k < curves.length; k++) {
            double[] shape = data.baseline.shapes.get(k);
            for (int i = 0; i < active; i++) {
                curves[k][i] = shape[channels[i]];
            }
        }
    }

    /** Adds one of the equal parts of each channel. Within it, the opacity is averaged exactly, and the brightness to second order. */
    private void addLine(double[] values, int start, double place, int parts) {
        double amplitude = values[start + AMPLITUDE];
        double depth = perLine > DEPTH ? values[start + DEPTH] : 0;
        double ratio = second ? values[start + RATIO] : 1;
        double own = Math.exp(2 * values[start + LOG_WIDTH]);
        double blurred = own
                + band.width()
                        * band.width()
                        * (1.0 / (12 * parts * parts) + band.noise().smoothing());
        double ofGas = own / blurred;
        fillProfile(values[start + VELOCITY], place, band.width() / Math.sqrt(blurred), Math.sqrt(ofGas));
        double perVelocity = Math.signum(band.step()) / Math.sqrt(blurred);
        double reference = HyperfinePattern.REFERENCE_SHARE * depth;
        double referenceEscape = HyperfinePattern.escape(reference);
        double scale = 1 / (HyperfinePattern.REFERENCE_SHARE * referenceEscape * parts);
        double ofReference = HyperfinePattern.REFERENCE_SHARE
                * (Math.abs(reference) < SMALL_DEPTH
                        ? reference / 3 - 0.5
                        : (Math.exp(-reference) - referenceEscape) / reference)
                / referenceEscape;
        for (int i = 0; i < active; i++) {
            int channel = channels[i];
            double phi = profile[0][channel];
            if (phi == 0) {
                continue;
            }
            double slope = profile[1][channel];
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
            // What saturation takes from the mean over a slope, for each unit of optical depth.
            double loss = (1 - ofGas) / 2 * ratio * slope * slope * transmitted;
            double unit = scale * ratio * (phi * escape - depth * loss);
            double byProfile = amplitude * scale * (transmitted + depth * depth * ratio * loss);
            double byOwn = amplitude * scale * ratio * ratio * depth * transmitted * (1 - ofGas) * slope;
            model[i] += amplitude * unit;
            derivatives[start + AMPLITUDE][i] += unit;
            derivatives[start + VELOCITY][i] +=
                    perVelocity * (byProfile * ratio * slope - byOwn * (profile[2][channel] - phi));
            derivatives[start + LOG_WIDTH][i] += byProfile * ratio * (ofGas * profile[2][channel] + (1 - ofGas) * phi)
                    - byOwn * slope * (1 - 4 * ofGas + ofGas * profile[2][channel] / phi);
            if (perLine > DEPTH) {
                derivatives[start + DEPTH][i] += amplitude
                        * (scale * ratio * (ratio * phi * phi * escapeSlope - loss * (1 - x)) - unit * ofReference);
            }
            if (second) {
                derivatives[start + RATIO][i] += byProfile * phi - 2 * amplitude * scale * depth * loss;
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
        double[][] along = new double[parameters][curves.length];
        for (int a = 0; a < parameters; a++) {
            for (int k = 0; k < curves.length; k++) {
                along[a][k] = dot(derivatives[a], curves[k]);
            }
            gradient[a] += weight * (dot(derivatives[a], residuals) + Basis.dot(along[a], alongCurves));
            double[] own = correlated ? smoothed(derivatives[a]) : derivatives[a];
            for (int b = 0; b <= a; b++) {
                normal.add(a, b, weight * (dot(own, derivatives[b]) - Basis.dot(along[a], along[b])));
                normal.set(b, a, normal.get(a, b));
            }
        }
    }

    private double[] smoothed(double[] packed) {
        double[] correlation = band.noise().correlation();
        double[] sums = Arrays.copyOf(packed, active);
        for (int i = 0; i < active; i++) {
            for (int j = i + 1; j < active && channels[j] - channels[i] <= correlation.length; j++) {
                double shared = correlation[channels[j] - channels[i] - 1];
                sums[i] += shared * packed[j];
                sums[j] += shared * packed[i];
            }
        }
        Sums.scale(sums, 1 / band.noise().excess());
        return sums;
    }

    /** The last model over the whole band, with no baseline, and zero at blanks. */
    double[] unpacked() {
        return unpacked(model);
    }

    private double[] unpacked(double[] packed) {
        double[] all = new double[channels.length];
        for (int i = 0; i < active; i++) {
            all[channels[i]] = packed[i] * data.valid[channels[i]];
        }
        return all;
    }

    /** All that the baseline and small changes of the last parameters can fit. */
    Basis reach() {
        Basis basis = new Basis();
        basis.shapes.addAll(data.baseline.shapes);
        IntStream.range(0, parameters).forEach(a -> basis.add(unpacked(derivatives[a])));
        return basis;
    }

    /** The derivative of the model's integral over velocity by one parameter. */
    double integralBy(int parameter) {
        return band.width() * Arrays.stream(derivatives[parameter], 0, active).sum();
    }
}
