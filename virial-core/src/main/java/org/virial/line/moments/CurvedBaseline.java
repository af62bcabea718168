package org.virial.line.moments;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.numeric.Channels;
import org.virial.numeric.LinearFit;
import org.virial.support.Text;

/** A parabola or a standing wave under a cloud's stacked spectrum. It is taken from every spectrum, whose own baseline is then straight. */
final class CurvedBaseline implements PreparedCube.Correction {
    /** By how much a curve must lower χ². */
    private static final double WORTH_A_CURVE = 40;

    /** Across the band. */
    private static final double FEWEST_CYCLES = 0.75;

    private static final double MOST_CYCLES = 60;

    /** In the line's FWHM. */
    private static final double SHORTEST_PERIOD = 2.5;

    private static final int MOST_CHANNELS_SCANNED = 400;

    /** The share of its height that a baseline must have in the faintest spectra. */
    private static final double LEAST_SHARED = 0.6;

    private final double[] values;
    private final String description;

    private CurvedBaseline(double[] values, String description) {
        this.values = values;
        this.description = description;
    }

    @Override
    public double of(int x, int y, int channel, double value) {
        return value - values[channel];
    }

    @Override
    public Optional<Caveat> account() {
        return Optional.of(new Caveat(Caveat.Kind.UNCERTAIN_BASELINE, description + " was removed from the spectra.")
                .orAlphaTimes(1));
    }

    /** The curve, if one leaves nothing but noise beside the lines. */
    static Optional<PreparedCube.Correction> under(Emission emission, double[] faintest) {
        double[] spectrum = emission.spectrum;
        Channels band = new Channels(0, spectrum.length - 1);
        // A running median takes out what is much wider than a line, whose place it so shows under any curve.
        double[] smooth = Channels.runningMedian(spectrum, band.count() / 6);
        double[] narrow = band.stream()
                .mapToDouble(channel -> spectrum[channel] - smooth[channel])
                .toArray();
        int peak = band.peak(narrow);
        int width = Math.max(2, band.above(narrow, peak, narrow[peak] / 2).count());
        Channels line = new Channels(peak, peak).grow(2 * width);
        int[] free = band.stream()
                .filter(channel -> !line.contains(channel) && Double.isFinite(spectrum[channel]))
                .toArray();
        double noise = Math.max(emission.noise, 1e-4 * narrow[peak]);
        double worth = WORTH_A_CURVE * emission.correlation * noise * noise;
        // A broad wing looks like one crest of a wave.
        ToDoubleFunction<int[]> withoutCurve = channels -> DoubleStream.of(1, 2, 3, 5)
                .map(reach -> new LinearFit(
                                spectrum,
                                channels,
                                List.of(
                                        channel -> 1,
                                        channel -> channel,
                                        channel -> LostWings.bell(
                                                channel - peak, Math.min(reach * width, band.count() / 6.0))))
                        .squares)
                .min()
                .orElseThrow();
        if (!(narrow[peak] > Emission.SIGNIFICANT * noise)
                || 2 * free.length < band.count()
                || withoutCurve.applyAsDouble(free) < worth + free.length * noise * noise) {
            return Optional.empty();
        }
        double cycle = 2 * Math.PI / band.count();
        int stride = 1 + free.length / MOST_CHANNELS_SCANNED;
        int[] some = IntStream.range(0, free.length / stride)
                .map(i -> free[i * stride])
                .toArray();
        double most = Math.min(MOST_CYCLES, band.count() / (SHORTEST_PERIOD * width));
        double[] rate = {
            cycle
                    * DoubleStream.concat(
                                    DoubleStream.of(0),
                                    DoubleStream.iterate(
                                            FEWEST_CYCLES, cycles -> cycles <= most, cycles -> cycles + 0.25))
                            .mapToObj(cycles -> Map.entry(
                                    cycles,
                                    new LinearFit(spectrum, some, LinearFit.curve(cycle * cycles, band)).squares))
                            .min(Map.Entry.comparingByValue())
                            .orElseThrow()
                            .getKey()
        };
        int[] quiet = free;
        LinearFit fit = new LinearFit(spectrum, quiet, LinearFit.curve(rate[0], band));
        // Each round leaves out more of any other line.
        for (int round = 0; round < 4; round++) {
            LinearFit last = fit;
            double limit = Math.max(3 * noise, 2 * Math.sqrt(fit.squares / quiet.length));
            int[] kept = Arrays.stream(free)
                    .filter(channel -> Math.abs(spectrum[channel] - last.at(channel, 0)) < limit)
                    .toArray();
            rate = LinearFit.closest(
                    rate,
                    new double[] {cycle / 8},
                    tried -> new LinearFit(spectrum, kept, LinearFit.curve(tried[0], band)).squares);
            fit = new LinearFit(spectrum, kept, LinearFit.curve(rate[0], band));
            quiet = kept;
        }
        LinearFit best = fit;
        double without = withoutCurve.applyAsDouble(quiet);
        boolean explains = fit.squares < Math.max(2 * quiet.length * noise * noise, 0.01 * without)
                && without > Math.max(fit.squares + worth, 1.5 * fit.squares);
        // Broad emission can have the same shape, but the cube's faintest spectra do not share it.
        boolean isShared = new LinearFit(
                                faintest,
                                Arrays.stream(quiet)
                                        .filter(channel -> Double.isFinite(faintest[channel]))
                                        .toArray(),
                                List.of(channel -> 1, channel -> channel, channel -> best.at(channel, 2)))
                        .coefficient(2)
                > LEAST_SHARED;
        return explains && isShared && 2 * quiet.length > band.count()
                ? Optional.of(new CurvedBaseline(
                        band.stream()
                                .mapToDouble(channel -> best.at(channel, 0))
                                .toArray(),
                        rate[0] > cycle
                                ? "A standing wave with a period of " + Text.rough(2 * Math.PI / rate[0]) + " channels"
                                : "A curved baseline"))
                : Optional.empty();
    }
}
