package org.virial.line.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.Sums;

/**
 * One spectrum, ready to be fitted. A straight baseline may be part of the model, and is then solved for exactly: the data and the model are both
 * projected off it. The errors of the line then include those of the baseline.
 */
final class BandSpectrum {
    private static final int FEWEST_FOR_BASELINE = 24;
    private static final int FEWEST_FOR_NOISE = 48;

    /** The noise is at least this part of the peak, so that a model spectrum with none can be fitted too. */
    private static final double LEAST_NOISE = 1e-5;

    /** Residuals that exceed the scatter between nearby channels by more than this hold emission, and not only noise. */
    private static final double MOST_OVER_ROUGH = 1.25;

    final FitBand band;

    /** The data less their own baseline, and zero at blanks. */
    final double[] values;

    /** 1 for a channel with data, and otherwise 0. */
    final double[] valid;

    /** The orthonormal constant and slope over the valid channels, or zeros if no baseline is fitted. */
    final double[] level;

    final double[] slope;

    final int count;
    final double power;

    /** The smallest value over the largest, which is where a mask has cut the line. */
    final double cutLevel;

    private final double[] data;
    private final boolean hasBaseline;
    private final double dataLevel;
    private final double dataSlope;
    private final double rough;
    private final double floor;

    /** The rms of one channel. It is refined as the fit improves. */
    double noise;

    /** Zeros, and values that are not finite, are blanks. */
    BandSpectrum(FitBand band, double[] data) {
        this(band, data, !band.masked());
    }

    private BandSpectrum(FitBand band, double[] data, boolean wantsBaseline) {
        this.band = band;
        this.data = data;
        int channels = data.length;
        values = new double[channels];
        valid = new double[channels];
        level = new double[channels];
        slope = new double[channels];
        double[] blanked = new double[channels];
        int known = 0;
        double sum = 0;
        double largest = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < channels; i++) {
            double size = Math.abs(data[i]);
            blanked[i] = Double.NaN;
            if (size > 0 && size <= Double.MAX_VALUE) {
                values[i] = data[i];
                blanked[i] = data[i];
                valid[i] = 1;
                known++;
                sum += i;
                largest = Math.max(largest, size);
                smallest = Math.min(smallest, size);
            }
        }
        count = known;
        hasBaseline = wantsBaseline && count >= FEWEST_FOR_BASELINE;
        if (hasBaseline) {
            for (int i = 0; i < channels; i++) {
                level[i] = valid[i];
                slope[i] = valid[i] * (i - sum / count);
            }
            Sums.scale(level, 1 / Math.sqrt(count));
            Sums.scale(slope, 1 / Math.sqrt(dot(slope, slope)));
        }
        dataLevel = dot(values, level);
        dataSlope = dot(values, slope);
        for (int i = 0; i < channels; i++) {
            values[i] -= dataLevel * level[i] + dataSlope * slope[i];
        }
        power = dot(values, values);
        cutLevel = band.masked() ? smallest / largest : 0;
        floor = LEAST_NOISE * largest;
        double between =
                Channels.noise(blanked, Channels.isShort(blanked) ? 2 : Math.max(4, band.correlation().length + 1));
        // What a mask has left is all line, and its faintest value lies a few times above the noise.
        rough = Math.max(floor, band.masked() ? smallest / 3 : between);
        noise = rough;
    }

    private static double dot(double[] first, double[] second) {
        return Sums.dot(first, 0, second, 0, first.length);
    }

    boolean hasData() {
        return count >= (band.masked() ? 1 : FitBand.FEWEST_CHANNELS);
    }

    /** The degrees of freedom beside a number of parameters of the line. */
    int freedom(int parameters) {
        return Math.max(1, count - parameters - (hasBaseline ? 2 : 0));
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
        noise = band.masked() ? rough : Math.max(floor, Math.min(MOST_OVER_ROUGH * rough, Math.sqrt(variance)));
    }

    /**
     * This spectrum as the last fit takes it. A baseline that the data do not call for is left out, since it would only add to the errors.
     *
     * @param model all the lines that were found
     * @param holds whether the baseline is held as that model leaves it, because some of those lines are left out of the fit and would pass for a baseline
     */
    BandSpectrum settled(double[] model, boolean holds) {
        double significance =
                weight() * (Math.pow(dataLevel - dot(model, level), 2) + Math.pow(dataSlope - dot(model, slope), 2));
        boolean needed = band.baselines() || significance > 2 * Math.log(count);
        if (!hasBaseline || (needed && !holds)) {
            return this;
        }
        double[] baseline = baselineUnder(model);
        BandSpectrum flat = new BandSpectrum(
                band,
                IntStream.range(0, data.length)
                        .mapToDouble(i -> needed ? data[i] - baseline[i] : data[i])
                        .toArray(),
                false);
        flat.noise = noise;
        return flat;
    }

    /** What a squared residual is multiplied by to give χ²/F. */
    double weight() {
        return 1 / (noise * noise * band.excess());
    }

    /** The baseline that goes with a model of the lines, which may be zero. */
    double[] baselineUnder(double[] model) {
        double constant = dataLevel - dot(model, level);
        double tilt = dataSlope - dot(model, slope);
        double[] baseline = new double[model.length];
        Arrays.setAll(baseline, i -> valid[i] > 0 ? constant * level[i] + tilt * slope[i] : Double.NaN);
        return baseline;
    }

    /** The data less a model and its baseline, and zero at blanks. */
    double[] residuals(double[] model) {
        double constant = dot(model, level);
        double tilt = dot(model, slope);
        double[] left = new double[model.length];
        Arrays.setAll(left, i -> values[i] - valid[i] * model[i] + constant * level[i] + tilt * slope[i]);
        return left;
    }
}
