package org.virial.line.fit;

import static org.virial.line.fit.Basis.dot;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;

/**
 * One spectrum, ready to be fitted. A baseline may be part of the model, and is then solved for exactly: the data and the model are both
 * projected off it. The errors of the line then include those of the baseline.
 */
final class BandSpectrum {

    private static final int CHANNELS_FOR_A_CURVE = 12;
    private static final int FEWEST_FOR_NOISE = 48;

    /** The noise is at least this part of the peak, so that a model spectrum with none can be fitted too. */
    private static final double LEAST_NOISE = 1e-5;

    /** Residuals that exceed the scatter between nearby channels by more than this hold emission, and not only noise. */
    private static final double MOST_OVER_ROUGH = 1.25;

    /** For a clip at three times the noise, a penalty from this part of its level on follows the likelihood of a blank. */
    private static final double CEILING = 0.6;

    final FitBand band;

    /** The data less their own baseline, and zero at blanks. */
    final double[] values;

    /** 1 for a channel with data, and otherwise 0. */
    final double[] valid;

    /** Over the valid channels. It is empty if no baseline is fitted. */
    final Basis baseline = new Basis();

    final int count;
    final double power;

    /** The smallest value over the largest, which is where a mask has cut the line. */
    final double cutLevel;

    /** What the model may reach in a blank channel. */
    final double ceiling;

    /** NaN at blanks. */
    private final double[] data;

    private final double rough;
    private final double floor;

    /** The rms of one channel. It is refined as the fit improves. */
    double noise;

    /** Zeros, and values that are not finite, are blanks. */
    BandSpectrum(FitBand band, double[] spectrum) {
        this(band, spectrum, !band.masked());
    }

    private BandSpectrum(FitBand band, double[] spectrum, boolean wantsBaseline) {
        this.band = band;
        data = spectrum.clone();
        band.skipped().forEach(other -> Arrays.fill(data, other.first(), other.last() + 1, 0));
        values = new double[data.length];
        valid = new double[data.length];
        int known = 0;
        double largest = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < data.length; i++) {
            double size = Math.abs(data[i]);
            if (size > 0 && size <= Double.MAX_VALUE) {
                values[i] = data[i];
                valid[i] = 1;
                known++;
                largest = Math.max(largest, size);
                smallest = Math.min(smallest, size);
            } else {
                data[i] = Double.NaN;
            }
        }
        count = known;
        for (double[] curve : band.curves()
                .subList(
                        0,
                        wantsBaseline ? Math.min(band.curves().size(), count / (2 * CHANNELS_FOR_A_CURVE) * 2) : 0)) {
            baseline.add(whereValid(curve));
        }
        power = dot(baseline.removeFrom(values), values);
        boolean clipped = band.noise().mask() == BandNoise.Mask.CLIPPED;
        cutLevel = band.masked() ? smallest / largest : 0;
        ceiling = clipped ? CEILING * smallest : Double.POSITIVE_INFINITY;
        // What a clip has left is all line, and its faintest value lies a few times above the noise.
        floor = Math.max(
                LEAST_NOISE * largest, clipped ? smallest / 3 : band.noise().least());
        rough = Math.max(
                floor,
                clipped
                        ? 0
                        : Channels.noise(
                                band.noise().ripples().isEmpty()
                                        ? data
                                        : IntStream.range(0, data.length)
                                                .mapToDouble(i -> valid[i] > 0 ? values[i] : Double.NaN)
                                                .toArray(),
                                band.masked() || Channels.isShort(data)
                                        ? 2
                                        : Math.max(4, band.noise().correlation().length + 1)));
        noise = rough;
    }

    private double[] whereValid(double[] shape) {
        double[] kept = new double[shape.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = valid[i] * shape[i];
        }
        return kept;
    }

    /** Whether a blank channel says that the line is faint there. */
    boolean isUpperLimit(int channel) {
        return Double.isFinite(ceiling) && band.skipped().stream().noneMatch(other -> other.contains(channel));
    }

    boolean hasData() {
        return count >= (band.masked() ? 1 : FitBand.FEWEST_CHANNELS);
    }

    /** The degrees of freedom beside a number of parameters of the line. */
    int freedom(int parameters) {
        return Math.max(1, count - parameters - baseline.shapes.size());
    }

    /** Takes the noise from the residuals of a model: those in the channels that are free of its lines, if there are enough. */
    void refineNoise(double[] model, int parameters) {
        double[] left = residuals(model);
        double free = 0;
        int freeChannels = 0;
        for (int i = 0; i < left.length; i++) {
            if (valid[i] > 0 && Math.abs(model[i]) < 0.1 * rough) {
                free += left[i] * left[i];
                freeChannels++;
            }
        }
        double variance =
                freeChannels >= FEWEST_FOR_NOISE ? free / (freeChannels - 1) : dot(left, left) / freedom(parameters);
        noise = Math.max(floor, Math.min(band.masked() ? rough : MOST_OVER_ROUGH * rough, Math.sqrt(variance)));
    }

    /**
     * This spectrum as the last fit takes it. A baseline that the data do not call for is left out, since it would only add to the errors.
     *
     * @param model all the lines that were found
     * @param holds whether the baseline is held as that model leaves it, because some of those lines are left out of the fit and would pass for a baseline
     */
    BandSpectrum settled(double[] model, boolean holds) {
        double[] under = ownBaseline(model);
        boolean needed = needs(under);
        if (baseline.shapes.isEmpty() || (needed && !holds)) {
            return this;
        }
        BandSpectrum flat = new BandSpectrum(
                band,
                IntStream.range(0, data.length)
                        .mapToDouble(i -> data[i] - (needed ? under[i] : sharedLevel()))
                        .toArray(),
                false);
        flat.noise = noise;
        return flat;
    }

    private double sharedLevel() {
        return band.noise().offset() * noise;
    }

    private boolean needs(double[] under) {
        return band.noise().baselines()
                || weight()
                                * Arrays.stream(under)
                                        .filter(Double::isFinite)
                                        .map(level -> (level - sharedLevel()) * (level - sharedLevel()))
                                        .sum()
                        > baseline.shapes.size() * Math.log(count);
    }

    /** What a squared residual is multiplied by to give χ²/F. */
    double weight() {
        return 1 / (noise * noise * band.noise().excess());
    }

    private double[] ownBaseline(double[] model) {
        double[] under = residuals(model);
        Arrays.setAll(under, i -> data[i] - model[i] - under[i]);
        return under;
    }

    /** The baseline that goes with a model of the lines, and NaN at blanks. */
    double[] baselineUnder(double[] model) {
        double[] under = ownBaseline(model);
        return needs(under)
                ? under
                : Arrays.stream(under)
                        .map(level -> Double.isNaN(level) ? level : sharedLevel())
                        .toArray();
    }

    /** The data less a model and its baseline, and zero at blanks. */
    double[] residuals(double[] model) {
        double[] left = baseline.removeFrom(whereValid(model));
        for (int i = 0; i < left.length; i++) {
            left[i] = values[i] - left[i];
        }
        return left;
    }
}
