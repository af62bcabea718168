package org.virial.line.moments;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.virial.map.Beam;
import org.virial.numeric.Channels;
import org.virial.numeric.LinearFit;

/**
 * The part of a line that its measured channels miss: beyond a cut, or under the noise. The three sums are those of the powers 0, 1 and 2
 * of the distance from the window's middle, over the sum of the measured channels.
 */
record LostWings(double sum, double first, double second) {
    static final LostWings NONE = new LostWings(0, 0, 0);

    /** A line that is cut above this share of its peak has lost the peak's place too. */
    static final double HIGHEST_CUT = 0.6;

    /** A cut below this share of the peak takes about 1% of the variance at most. */
    static final double LOWEST_CUT = 0.005;

    private static final int FEWEST_CHANNELS = 3;

    /** As a share of the peak. */
    private static final double MOST_MISFIT = 0.04;

    /** By how much a broad wing must lower χ², against a curved baseline. */
    private static final double WORTH_A_WING = 16;

    /**
     * The wings of the Gaussian that a cut line belongs to. They are added and the moments taken again, until nothing changes.
     *
     * @param run the channels that remain
     * @param below whether it is cut below them
     * @param above the same above them
     */
    static LostWings beyond(double[] spectrum, Channels run, boolean below, boolean above, double middle) {
        Channels whole =
                new Channels(run.first() - (below ? 3 * run.count() : 0), run.last() + (above ? 3 * run.count() : 0));
        double measured = run.sum(spectrum);
        double first = run.moment(spectrum, middle, 1) / measured;
        double second = run.moment(spectrum, middle, 2) / measured;
        LostWings lost = NONE;
        for (int round = 0; round < 50 && measured > 0 && run.count() >= FEWEST_CHANNELS; round++) {
            double area = 1 + lost.sum;
            double mean = (first + lost.first) / area;
            double width = Math.sqrt((second + lost.second) / area - mean * mean);
            Channels reach = new Channels((int) (middle + mean), (int) (middle + mean))
                    .grow(1 + (int) (4 * width))
                    .within(whole);
            IntToDoubleFunction gaussian =
                    channel -> area * bell(channel - middle - mean, width) / (Math.sqrt(2 * Math.PI) * width);
            LostWings next = of(
                    reach,
                    middle,
                    channel -> run.contains(channel)
                            ? 0
                            : Math.min(gaussian.applyAsDouble(channel), highestAt(channel, spectrum, run) / measured));
            if (!(next.second > 1.002 * lost.second)) {
                break;
            }
            lost = next;
        }
        return lost;
    }

    /** Whether the Gaussian that has these wings describes what a mask has left of a spectrum. That of a flat top does not. */
    boolean fit(double[] spectrum, Channels run, double middle, double noise) {
        double area = run.sum(spectrum) * (1 + sum);
        double mean = (run.moment(spectrum, middle, 1) / run.sum(spectrum) + first) / (1 + sum);
        double width =
                Math.sqrt((run.moment(spectrum, middle, 2) / run.sum(spectrum) + second) / (1 + sum) - mean * mean);
        double misfit = run.stream()
                .mapToDouble(channel -> Math.pow(
                        spectrum[channel]
                                - area * bell(channel - middle - mean, width) / (Math.sqrt(2 * Math.PI) * width),
                        2))
                .average()
                .orElseThrow();
        return misfit < 1.5 * noise * noise + Math.pow(MOST_MISFIT * spectrum[run.peak(spectrum)], 2);
    }

    /**
     * What a window and its baseline miss of a broad wing, if the mean of the spectra is two concentric Gaussians on a straight line.
     * The second moment of such a wing would be mostly noise.
     */
    static LostWings underTheNoise(LineWindow line) {
        Emission emission = line.emission();
        double[] spectrum = emission.unweighted();
        Channels band = new Channels(0, spectrum.length - 1);
        Channels window = line.window;
        int[] channels = band.stream()
                .filter(channel -> Double.isFinite(spectrum[channel])
                        && line.others.stream()
                                .noneMatch(other -> !window.contains(other.peak(line.level))
                                        && other.grow(other.count() / 2).contains(channel)
                                        && emission.level[other.peak(line.level)]
                                                > Emission.SIGNIFICANT * emission.noise))
                .toArray();
        int peak = window.peak(line.level);
        Channels core = window.above(line.level, peak, line.level[peak] / 2);

        // The centre, and the logarithms of the two widths.
        Function<double[], LinearFit> withWing =
                p -> new LinearFit(spectrum, channels, termsOf(p, channel -> bell(channel - p[0], Math.exp(p[2]))));
        Function<double[], LinearFit> withCurve =
                p -> new LinearFit(spectrum, channels, termsOf(p, channel -> Math.pow(channel - p[0], 2)));
        double[] narrow = LinearFit.closest(
                new double[] {core.centroid(line.level), Math.log(core.count() / Beam.FWHM_PER_SIGMA)},
                new double[] {0.1 * core.count(), 0.1},
                tried -> withCurve.apply(tried).squares);
        double widest = Math.log(band.count() / 6.0);
        double[] start = DoubleStream.iterate(narrow[1] + 0.7, width -> width < widest, width -> width + 0.5)
                .mapToObj(width -> new double[] {narrow[0], narrow[1], width})
                .min(Comparator.comparingDouble(p -> withWing.apply(p).squares))
                .orElse(null);
        double without = withCurve.apply(narrow).squares;
        // The residuals measure the noise better than differences between channels do.
        double worth = WORTH_A_WING * emission.correlation * without / channels.length;
        if (start == null || !(withWing.apply(start).squares < without - worth / 2)) {
            return NONE;
        }
        double[] best = LinearFit.closest(
                start, new double[] {0.05 * core.count(), 0.1, 0.2}, tried -> withWing.apply(tried).squares);
        LinearFit fit = withWing.apply(best);
        if (fit.squares > without - worth
                || best[2] > widest
                || best[2] < best[1] + 0.5
                || !(fit.coefficient(2) > 0
                        && fit.coefficient(3) > 0
                        && fit.squares < 2 * channels.length * emission.noise * emission.noise)) {
            return NONE;
        }
        double[] model =
                band.stream().mapToDouble(channel -> fit.at(channel, 2)).toArray();
        double[] seen = new Baseline(model, line.flanks, line.baseline.order()).subtractFrom(model);
        double measured = window.sum(seen);
        return of(
                band.grow(band.count()),
                window.middle(),
                channel -> (fit.at(channel, 2) - (window.contains(channel) ? seen[channel] : 0)) / measured);
    }

    /** A wing falls at least as steeply as the line does where it is cut. That of an opaque line falls much faster than a Gaussian's. */
    private static double highestAt(int channel, double[] spectrum, Channels run) {
        int end = channel < run.first() ? run.first() : run.last();
        int back = Math.max(1, run.count() / 8);
        double fall = spectrum[end] / spectrum[end + Integer.signum(end - channel) * back];
        return fall > 0 && spectrum[end] > 0
                ? spectrum[end] * Math.pow(Math.min(1, fall), Math.abs(channel - end) / (double) back)
                : 0;
    }

    private static List<IntToDoubleFunction> termsOf(double[] line, IntToDoubleFunction last) {
        return List.of(
                channel -> 1,
                channel -> channel - line[0],
                channel -> bell(channel - line[0], Math.exp(line[1])),
                last);
    }

    static double bell(double offset, double width) {
        return Math.exp(-0.5 * offset * offset / (width * width));
    }

    private static LostWings of(Channels channels, double middle, IntToDoubleFunction value) {
        double[] sums = new double[3];
        for (int channel = channels.first(); channel <= channels.last(); channel++) {
            double own = value.applyAsDouble(channel);
            sums[0] += own;
            sums[1] += own * (channel - middle);
            sums[2] += own * (channel - middle) * (channel - middle);
        }
        return new LostWings(sums[0], sums[1], sums[2]);
    }

    /** By what factor these wings raise the variance of a line over a window. */
    double varianceFactor(double[] spectrum, Channels window) {
        double measured = window.sum(spectrum);
        double mean = (window.moment(spectrum, window.middle(), 1) / measured + first) / (1 + sum);
        return ((window.moment(spectrum, window.middle(), 2) / measured + second) / (1 + sum) - mean * mean)
                / Math.pow(window.dispersion(spectrum), 2);
    }
}
