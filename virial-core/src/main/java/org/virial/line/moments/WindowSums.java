package org.virial.line.moments;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Sums;
import org.virial.repair.PreparedSpectra;

/** Each spectrum's moments over a window, less its own baseline. They are plain sums, in channels from the window's middle. */
public final class WindowSums {
    private static final int MOST_SUSPECTS = 8;

    /** By pixel of the boundary's box; the integral is NaN where there is no spectrum. */
    public final double[] integral;

    final double[] first;
    final double[] second;

    /** The variance of the integral, from the noise. */
    final double[] variance;

    /** For a spectrum that is blank or zero beside its line, its lowest value there over its peak. */
    public final double[] cutOff;

    /** How many pixels share their noise, as those of one beam do. */
    final double correlation;

    final LineCentres centres;

    /** The channels over which each pixel is summed. */
    public final IntFunction<Channels> channelsOf;

    /** Whether each pixel has a window of its own. */
    final boolean followsTheLine;

    private final Channels window;
    private final LineWindow line;
    /** Measures a stretch of spectra, and sums what their baselines leave. */
    private final class Part implements PreparedSpectra.Action {
        private final double[] residuals = new double[line.flanks.length];
        private final int[] bad;
        private final double[] roughNoise;
        private final LineCentres ownCentres = centres.newPart();
        private double noiseVariance;

        Part(int[] bad, double[] roughNoise) {
            this.bad = bad;
            this.roughNoise = roughNoise;
        }

        @Override
        public void at(int pixel, double[] spectrum) {
            for (int channel : bad) {
                spectrum[channel] = Double.NaN;
            }
            add(pixel, spectrum, roughNoise[pixel], this);
        }
    }

    /**
     * The sums over the window, or over the part of it around each pixel's own line where a velocity gradient has widened it.
     *
     * @param bad the channels to bridge or to leave out
     */
    public static WindowSums followingTheLine(
            PreparedSpectra spectra, LineWindow line, Channels window, int[] bad, double[] roughNoise) {
        WindowSums whole = new WindowSums(spectra, line, window, bad, roughNoise);
        return whole.centres
                .ownWindows(whole.correlation * line.emission().correlation, spectra.width)
                .map(own -> new WindowSums(spectra, line, window, bad, roughNoise, own))
                .orElse(whole);
    }

    /** The sums over the whole window. */
    public WindowSums(PreparedSpectra spectra, LineWindow line, Channels window, int[] bad, double[] roughNoise) {
        this(spectra, line, window, bad, roughNoise, pixel -> window);
    }

    private WindowSums(
            PreparedSpectra spectra,
            LineWindow line,
            Channels window,
            int[] bad,
            double[] roughNoise,
            IntFunction<Channels> channelsOf) {
        this.channelsOf = channelsOf;
        followsTheLine = IntStream.range(0, roughNoise.length)
                .anyMatch(pixel -> !channelsOf.apply(pixel).equals(window));
        centres = new LineCentres(window, roughNoise.length);
        this.line = line;
        this.window = window;
        integral = new double[roughNoise.length];
        Arrays.fill(integral, Double.NaN);
        cutOff = integral.clone();
        first = new double[integral.length];
        second = new double[integral.length];
        variance = new double[integral.length];
        Part all = new Part(bad, roughNoise);
        spectra.forEachInParts(() -> new Part(bad, roughNoise), part -> {
            Sums.add(all.residuals, part.residuals);
            all.noiseVariance += part.noiseVariance;
            centres.add(part.ownCentres);
        });
        double together =
                Arrays.stream(all.residuals).map(sum -> sum * sum).average().orElse(0);
        correlation = all.noiseVariance > 0 ? Math.max(1, together / all.noiseVariance) : 1;
    }

    /** These sums with changes, by power and pixel. */
    public WindowSums(WindowSums sums, double[][] changes) {

        integral = Sums.plus(sums.integral, changes[0]);
        first = Sums.plus(sums.first, changes[1]);
        second = Sums.plus(sums.second, changes[2]);
        variance = sums.variance;
        cutOff = sums.cutOff;
        correlation = sums.correlation;
        window = sums.window;
        line = sums.line;
        centres = sums.centres;
        followsTheLine = sums.followsTheLine;
        channelsOf = sums.channelsOf;
    }

    private void add(int pixel, double[] spectrum, double roughNoise, Part part) {
        Baseline baseline = new Baseline(spectrum, line.flanks, line.baseline.order());
        boolean fitted = baseline.order() >= 0 && 2 * baseline.count() > line.flanks.length;
        Channels.bridgeGaps(spectrum);
        Optional<Channels> unmasked = unmaskedRun(spectrum);
        cutOff[pixel] = unmasked.map(run -> cutOff(spectrum, run, roughNoise)).orElse(0.0);
        double noise = fitted ? baseline.rms() : cutOff[pixel] > 0 || !(line.emission().noise > 0) ? 0 : roughNoise;
        if (fitted) {
            int[] flanks = line.flanks;
            for (int i = 0; i < flanks.length; i++) {
                double residual = spectrum[flanks[i]] - baseline.at(flanks[i]);
                part.residuals[i] += Double.isNaN(residual) ? 0 : residual;
            }
            part.noiseVariance += noise * noise;
            for (int channel = window.first(); channel <= window.last(); channel++) {
                spectrum[channel] -= baseline.at(channel);
            }
        }
        boolean gap = fitted && cutOff[pixel] == 0 && hasGap(spectrum);
        part.ownCentres.add(pixel, spectrum, noise, line.emission().correlation);
        Channels own = channelsOf.apply(pixel);
        LostWings lost = unmasked.filter(run -> new LineDefects.Cut(LineDefects.Limit.DATA, cutOff[pixel]).isRestored())
                .flatMap(run -> Optional.of(LostWings.beyond(spectrum, run, true, true, window.middle()))
                        .filter(wings -> wings.fit(spectrum, run, window.middle(), roughNoise)))
                .orElse(cutOff[pixel] > 0 ? LostWings.NONE : line.lost);
        double sum = own.sum(spectrum);
        integral[pixel] = gap ? Double.NaN : sum * (1 + lost.sum());
        first[pixel] = own.moment(spectrum, window.middle(), 1) + sum * lost.first();
        second[pixel] = own.moment(spectrum, window.middle(), 2) + sum * lost.second();
        variance[pixel] = noise
                * noise
                * line.emission().correlation
                * own.count()
                * (fitted ? 1 + (double) own.count() / baseline.count() : 1);
    }

    /** The few pixels whose integral exceeds that of each of their neighbours by a third, and by far more than the noise. */
    public IntStream outstanding(int width) {
        IntToDoubleFunction excess = pixel -> {
            double highest = 0;
            for (int side = 0; side < 4; side++) {
                int next = Neighbours.of(pixel, side, width, integral.length / width);
                highest = next >= 0 && integral[next] > highest ? integral[next] : highest;
            }
            return integral[pixel] - Math.max(4 * highest / 3, highest + 4 * Math.sqrt(variance[pixel]));
        };
        return IntStream.range(0, integral.length)
                .filter(pixel -> excess.applyAsDouble(pixel) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(pixel -> -excess.applyAsDouble(pixel)))
                .limit(MOST_SUSPECTS)
                .mapToInt(Integer::intValue);
    }

    private boolean hasGap(double[] spectrum) {
        for (int channel = window.first(); channel <= window.last(); channel++) {
            if (Double.isNaN(spectrum[channel]) && !Double.isNaN(line.level[channel])) {
                return true;
            }
        }
        return false;
    }

    /** The relative noise of a line's variance over that of its integral: 4.8 for a Gaussian over ±3.5σ. */
    double leverage(double centroid, double lineVariance) {
        return Math.sqrt(IntStream.range(0, integral.length)
                .filter(pixel -> !Double.isNaN(integral[pixel]))
                .mapToObj(channelsOf)
                .distinct()
                .flatMapToInt(Channels::stream)
                .mapToDouble(channel ->
                        Math.pow(Math.pow(channel - window.middle() - centroid, 2) / lineVariance - 1, 2))
                .average()
                .orElse(0));
    }

    /** The noise of a spectrum's second central moment, roughly. */
    double varianceNoise(int pixel) {
        return 0.1 * Math.pow(channelsOf.apply(pixel).count(), 2) * Math.sqrt(variance[pixel]) / integral[pixel];
    }

    /** The channels around the peak that a mask has left, if the spectrum has one. */
    private Optional<Channels> unmaskedRun(double[] spectrum) {
        int peak = window.peak(spectrum);
        int first = peak;
        int last = peak;
        while (first > 0 && Math.abs(spectrum[first - 1]) > 0) {
            first--;
        }
        while (last < spectrum.length - 1 && Math.abs(spectrum[last + 1]) > 0) {
            last++;
        }
        boolean masked = window.contains(first)
                && window.contains(last)
                && first > 1
                && last < spectrum.length - 2
                && IntStream.of(first - 2, last + 2).noneMatch(channel -> Math.abs(spectrum[channel]) > 0);
        return Optional.of(new Channels(first, last)).filter(run -> masked && spectrum[peak] > 0);
    }

    /** A mask cuts a line at its last value, or where it sinks into the noise. */
    private static double cutOff(double[] spectrum, Channels run, double noise) {
        double edge = Math.min(Math.abs(spectrum[run.first()]), Math.abs(spectrum[run.last()]));
        return Math.max(edge, run.count() > 7 ? noise : 0) / spectrum[run.peak(spectrum)];
    }
}
