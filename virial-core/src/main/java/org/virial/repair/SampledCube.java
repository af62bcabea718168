package org.virial.repair;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;

/** What a sample of a cube's spectra shows of the whole cube. */
public final class SampledCube {
    /** Fewer spectra cannot tell a fault of the cube from the sky. */
    private static final int FEWEST_SPECTRA = 12;

    private static final int FEWEST_CHANNELS = 8;

    /** The channels that are blank, zero, offset or far noisier than the rest. */
    public final BitSet badChannels = new BitSet();
    /** By how much a channel is offset in every spectrum, as interference leaves it. Such a channel counts as bad too. */
    public final NavigableMap<Integer, Double> offsets = new TreeMap<>();

    /** The median of the faintest fifth of the spectra, which has what they all share; zeros if the cube is masked. */
    public final double[] faintSpectrum;

    /** The channels in which the usual spectrum has emission. */
    public final BitSet crowdedChannels = new BitSet();

    /** Whether most spectra are blank or zero beside their lines, as after a signal mask or a clip. */
    public final boolean masked;
    /** The rms noise of one channel; zero if the sample shows none. */
    public final double noise;
    /** A level that the line-free channels share, if it exceeds their noise; otherwise zero. */
    public final double baseline;

    /** @param sample spectra with NaN for blanks */
    public SampledCube(List<double[]> sample, int channels, ChannelSmoothing smoothing) {
        List<double[]> full = fullSpectra(sample);
        masked = isMasked(sample);
        faintSpectrum = new double[channels];

        if (masked || full.size() < FEWEST_SPECTRA) {
            noise = 0;
            baseline = 0;
            return;
        }
        boolean[] all = new boolean[full.size()];
        Arrays.fill(all, true);
        double[] weights = new double[all.length];
        Arrays.fill(weights, 1);
        PreparedSpectra.Reader reader = (first, rows, planes) -> {
            for (int channel = 0; channel < channels; channel++) {
                for (int i = 0; i < rows; i++) {
                    planes[channel][i] = full.get(first + i)[channel];
                }
            }
        };
        StackedSpectrum stack = new StackedSpectrum(
                new PreparedSpectra(reader, channels, channel -> true, all, 1, false), weights, smoothing);
        IntStream.range(0, channels)
                .filter(channel -> Double.isNaN(stack.mean[channel]))
                .forEach(badChannels::set);
        noise = noiseOf(full, smoothing);
        List<double[]> sorted = full.stream()
                .map(spectrum -> Map.entry(new Channels(0, channels - 1).sum(spectrum), spectrum))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
        int fifth = Math.max(FEWEST_SPECTRA, sorted.size() / 5);
        Arrays.setAll(
                faintSpectrum,
                channel -> Order.medianOfFinite(sorted.stream()
                        .limit(fifth)
                        .mapToDouble(spectrum -> spectrum[channel])
                        .toArray()));
        markOffsetChannels(
                sorted.subList(0, fifth),
                sorted.subList(sorted.size() - 1 - sorted.size() / 30, sorted.size()),
                channels);
        double[] levels = IntStream.range(0, channels)
                .mapToDouble(channel -> badChannels.get(channel)
                        ? Double.NaN
                        : Order.medianOfFinite(full.stream()
                                .mapToDouble(spectrum -> spectrum[channel])
                                .toArray()))
                .toArray();
        double level = Order.medianOfFinite(levels);
        // Emission that fills the band is not flat.
        baseline = noise > 0 && Math.abs(level) > noise && Order.scatter(levels, level) < 0.5 * noise ? level : 0;
        IntStream.range(0, channels)
                .filter(channel -> levels[channel] - baseline > noise * (0.1 + 4 / Math.sqrt(full.size())))
                .forEach(crowdedChannels::set);
    }

    private static long measured(double[] spectrum) {
        int count = 0;
        for (double value : spectrum) {
            count += Math.abs(value) > 0 ? 1 : 0;
        }
        return count;
    }

    /** The usual noise of some spectra, whose zeros are no measurements. */
    public static double noiseOf(List<double[]> spectra, ChannelSmoothing smoothing) {
        double noise = Order.medianOfFinite(spectra.stream()
                .map(spectrum -> Arrays.stream(spectrum)
                        .map(value -> value == 0 ? Double.NaN : value)
                        .toArray())
                .mapToDouble(spectrum -> smoothing.isFound()
                        ? smoothing.noiseOf(spectrum)
                        : Channels.noise(spectrum, Channels.isShort(spectrum) ? 2 : 4))
                .filter(size -> size > 0)
                .toArray());
        return noise > 0 ? noise : 0;
    }

    /** The spectra that are measured in most channels. Channels that are dead in the whole cube do not count against a noisy one. */
    private static List<double[]> fullSpectra(List<double[]> sample) {
        int channels = sample.isEmpty() ? 0 : sample.get(0).length;
        long live = IntStream.range(0, channels)
                .filter(channel -> sample.stream().anyMatch(spectrum -> Math.abs(spectrum[channel]) > 0))
                .count();
        return sample.stream()
                .filter(spectrum -> measured(spectrum) > 0.6 * channels
                        || (live >= FEWEST_CHANNELS
                                && measured(spectrum) == live
                                && Arrays.stream(spectrum).anyMatch(value -> value < 0)))
                .filter(spectrum ->
                        Arrays.stream(spectrum).anyMatch(value -> value < 0) || measured(spectrum) > 0.9 * live)
                .toList();
    }

    /** Whether most of the spectra that hold anything are blank or zero beside their lines. */
    public static boolean isMasked(List<double[]> sample) {
        return 2L * fullSpectra(sample).size()
                <= sample.stream().filter(spectrum -> measured(spectrum) > 0).count();
    }

    /** Up to three channels are offset if every spectrum jumps to them and back by the same amount. No emission is so even and so sharp. */
    private void markOffsetChannels(List<double[]> faintest, List<double[]> brightest, int channels) {
        double[] growth = IntStream.range(0, channels)
                .mapToDouble(channel -> Order.medianOfFinite(brightest.stream()
                                .mapToDouble(spectrum -> spectrum[channel])
                                .toArray())
                        - faintSpectrum[channel])
                .toArray();

        double[] jumps = new double[channels + 1];

        for (int channel = 1; channel < channels && noise > 0; channel++) {
            int own = channel;
            double[] faint = faintest.stream()
                    .mapToDouble(spectrum -> spectrum[own] - spectrum[own - 1])
                    .toArray();
            double jump = Order.medianOfFinite(faint);

            jumps[channel] = Order.scatter(faint, jump) < 2.5 * noise + 0.1 * Math.abs(jump) ? jump : Double.NaN;
        }

        for (int first = 1; first < channels; first++) {
            double slack = 0.1 * Math.abs(jumps[first]) + 5 * noise / Math.sqrt(faintest.size());
            for (int end = first + 1; end <= first + 3 && end < channels && Math.abs(jumps[first]) > 3 * noise; end++) {
                // A narrow line that covers the map is as sharp in its growth from the faintest spectra to the
                // brightest.
                double beside = (growth[first - 1] + growth[end]) / 2;
                double around = (growth[Math.max(0, first - 2)] + growth[Math.min(channels - 1, end + 1)]) / 2;
                boolean isLine = growth[new Channels(first, end - 1).peak(growth)] - beside
                                > 5 * noise / Math.sqrt(brightest.size()) + 3 * Math.abs(beside - around)
                        && growth[new Channels(first, end - 1).peak(growth)] > 2 * beside;
                if (!isLine
                        && Math.abs(jumps[first] + jumps[end]) < 2 * slack
                        && Arrays.stream(jumps, first, end).allMatch(Double::isFinite)
                        && !(Math.abs(jumps[first - 1]) > slack)
                        && !(Math.abs(jumps[end + 1]) > slack)) {
                    double slope =
                            Arrays.stream(jumps, first, end + 1).average().orElseThrow();
                    double offset = 0;
                    for (int channel = first; channel < end; channel++) {
                        offset += jumps[channel] - slope;
                        offsets.put(channel, offset);
                    }
                }
            }
        }
        offsets.keySet().forEach(badChannels::set);
    }
}
