package org.virial.line.moments;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Sums;

/**
 * Where each spectrum's line lies, roughly, and the sum of the spectra once their lines are aligned. Only the channels well above the
 * noise give a centre, so it is good in spectra that are far too faint for plain moments. Centres are in channels from the window's middle.
 */
final class LineCentres {

    /** In units of the noise: the least peak that gives a centre, and the level above which channels count for it. */
    private static final double LEAST_PEAK = 6;

    private static final double LEVEL = 3;

    /** In pixels: how far a centre is taken to hold for a spectrum that has none. */
    private static final int CLOSE = 2;

    private static final double DISPERSIONS = 3.5;
    private static final double FAINT_WING = 0.005;

    /** Each spectrum gets a window of its own only if that is under this fraction of the common one, which takes a third off the noise of a second moment. */
    private static final double MOST_OF_WINDOW = 0.85;

    private final Channels window;

    /** By pixel; NaN where the line is too faint. Parts that work on different pixels share it. */
    private final double[] centres;

    /** Its middle channel holds the lines' centres. */
    private final double[] aligned;

    private double noiseVariance;

    LineCentres(Channels window, int pixels) {
        this(window, new double[pixels]);
        Arrays.fill(centres, Double.NaN);
    }

    private LineCentres(Channels window, double[] centres) {
        this.window = window;
        this.centres = centres;
        aligned = new double[2 * window.count() + 1];
    }

    LineCentres newPart() {
        return new LineCentres(window, centres);
    }

    void add(LineCentres part) {
        Sums.add(aligned, part.aligned);
        noiseVariance += part.noiseVariance;
    }

    /** Takes a spectrum whose baseline has been removed, and of which {@code correlation} channels share their noise. */
    void add(int pixel, double[] spectrum, double noise, double correlation) {
        // A running mean lifts a faint line out of the noise.
        int reach = Math.min(3, window.count() / 12);
        double meanNoise = noise * Math.sqrt(Math.min(1, correlation / (2 * reach + 1)));
        double running = new Channels(window.first(), window.first() + reach - 1).sum(spectrum);
        double highest = 0;
        double sum = 0;
        double moment = 0;
        for (int channel = window.first(); channel <= window.last() && noise > 0; channel++) {
            running += valueAt(spectrum, channel + reach) - valueAt(spectrum, channel - reach - 1);
            double mean = running / (2 * reach + 1);
            double excess = mean > LEVEL * meanNoise ? mean - LEVEL * meanNoise : 0;
            highest = mean > highest ? mean : highest;
            sum += excess;
            moment += excess * channel;
        }
        if (highest <= LEAST_PEAK * meanNoise) {
            return;
        }
        centres[pixel] = moment / sum - window.middle();
        int shift = window.count() - (int) Math.round(moment / sum);
        for (int channel = window.first(); channel <= window.last(); channel++) {
            aligned[channel + shift] += valueAt(spectrum, channel);
        }
        noiseVariance += noise * noise;
    }

    /** A centre for every pixel: its own, or else the nearest. All are zero unless most of the emission has centres of its own. */
    double[] everywhere(double[] integrals, int width) {
        int[] known = IntStream.range(0, centres.length)
                .filter(pixel -> !Double.isNaN(centres[pixel] + integrals[pixel]))
                .toArray();
        if (known.length == 0
                || 2
                                * Arrays.stream(known)
                                        .mapToDouble(pixel -> integrals[pixel])
                                        .sum()
                        < Arrays.stream(integrals).filter(Double::isFinite).sum()) {
            return new double[centres.length];
        }
        double[] all = new double[centres.length];
        Arrays.setAll(all, pixel -> centres[pixel] + 0 * integrals[pixel]);
        int[] queue = Arrays.copyOf(known, all.length);
        for (int done = 0, end = known.length; done < end; done++) {
            for (int side = 0; side < 4; side++) {
                int next = Neighbours.of(queue[done], side, width, all.length / width);
                if (next >= 0 && Double.isNaN(all[next])) {
                    all[next] = all[queue[done]];
                    queue[end++] = next;
                }
            }
        }
        return all;
    }

    /**
     * A window around each pixel's own centre, if a velocity gradient makes the common one much wider than the lines. It leaves out
     * channels that hold only noise. Empty if the aligned spectra show emission beyond it.
     *
     * @param correlation how many voxels share their noise
     */
    Optional<IntFunction<Channels>> ownWindows(double correlation, int width) {
        int middle = window.count();
        double noise = Math.sqrt(noiseVariance * correlation);
        // Where the usual line is faint, its window would follow the noise.
        long lines = Arrays.stream(centres).filter(Double::isFinite).count();
        if (!(aligned[middle] > LEAST_PEAK * Math.max(noise, Math.sqrt(noiseVariance * (double) lines)))) {
            return Optional.empty();
        }
        Channels all = new Channels(0, aligned.length - 1);
        Channels line = all.above(aligned, middle, Math.max(2 * noise, FAINT_WING * aligned[middle]));
        int reach = 1
                + (int) Math.ceil(Math.max(
                        DISPERSIONS * line.dispersion(aligned), Math.max(middle - line.first(), line.last() - middle)));
        // A wing that has sunk into the noise of single channels still shows in their sum.
        while (sumWithin(2 * reach) - sumWithin(reach) > 2 * noise * Math.sqrt(2.0 * reach)) {
            reach *= 2;
        }
        int ownReach = reach;
        double beyond = all.sum(aligned) - sumWithin(reach);
        if (2 * reach + 1 > MOST_OF_WINDOW * window.count() || beyond > 2 * noise * Math.sqrt(window.count())) {
            return Optional.empty();
        }
        Channels[] windows = new Channels[centres.length];
        Arrays.setAll(
                windows,
                pixel -> centresAt(pixel, width)
                        .mapToInt(centre -> (int) Math.round(window.middle() + centre))
                        .mapToObj(centre ->
                                new Channels(centre, centre).grow(ownReach).within(window))
                        .reduce(Channels::union)
                        .orElse(window));
        return Optional.of(pixel -> windows[pixel]);
    }

    /** A pixel's own centre, or else those of the pixels close by. */
    private DoubleStream centresAt(int pixel, int width) {
        if (!Double.isNaN(centres[pixel])) {
            return DoubleStream.of(centres[pixel]);
        }
        int row = pixel / width;
        return IntStream.rangeClosed(Math.max(0, row - CLOSE), Math.min(centres.length / width - 1, row + CLOSE))
                .flatMap(y -> IntStream.rangeClosed(
                                Math.max(0, pixel % width - CLOSE), Math.min(width - 1, pixel % width + CLOSE))
                        .map(x -> y * width + x))
                .mapToDouble(near -> centres[near])
                .filter(Double::isFinite);
    }

    private double sumWithin(int reach) {
        return new Channels(window.count(), window.count())
                .grow(reach)
                .within(new Channels(0, aligned.length - 1))
                .sum(aligned);
    }

    /** Zero for a blank, and outside the window. */
    private double valueAt(double[] spectrum, int channel) {
        return window.contains(channel) && !Double.isNaN(spectrum[channel]) ? spectrum[channel] : 0;
    }
}
