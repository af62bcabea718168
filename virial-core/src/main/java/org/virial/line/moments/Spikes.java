package org.virial.line.moments;

import java.util.BitSet;
import org.virial.numeric.Channels;

/** Finds the single channels of a stacked spectrum that stand out from both neighbours, and that no line can explain. */
final class Spikes {
    /** A spike stands out by this many times the noise, and by this fraction of its neighbours' level. */
    private static final double NOISES = 7;

    private static final double CONTRAST = 0.3;

    /** With no more channels above half of its peak, a line cannot be told from a spike. */
    private static final int UNRESOLVED = 4;

    private Spikes() {}

    /**
     * The spikes' channels.
     *
     * @param level the stack less a straight baseline
     * @param contrast the part of it that follows the column
     */
    static BitSet find(double[] level, double[] contrast, double noise) {
        Channels band = new Channels(0, level.length - 1);
        BitSet spikes = candidates(level, Math.max(NOISES * noise, 1e-3 * Math.abs(level[band.peak(level)])));
        double[] rest = without(level, spikes);
        double[] restContrast = without(contrast, spikes);
        double leastContrast = NOISES * Channels.noise(contrast);
        double mostContrast = restContrast[band.peak(restContrast)];
        boolean alone = !(rest[band.peak(rest)] > Emission.SIGNIFICANT * noise) && !(mostContrast > leastContrast);
        for (int channel : spikes.stream().toArray()) {
            boolean onLine = rest[channel] > Emission.SIGNIFICANT * noise;
            boolean onResolvedLine =
                    onLine && band.above(rest, channel, rest[channel] / 2).count() > UNRESOLVED;
            boolean hasWings = onLine && rest[channel] > 0.1 * level[channel];
            boolean follows = contrast[channel] > Math.max(leastContrast, mostContrast);
            boolean selfAbsorbed = onLine && level[channel] < rest[channel] && level[channel] > -3 * noise;
            if (selfAbsorbed || (level[channel] > 0 && !onResolvedLine && (follows || alone || hasWings))) {
                spikes.clear(channel);
            }
        }
        return spikes;
    }

    private static BitSet candidates(double[] level, double floor) {
        BitSet found = new BitSet();
        for (int channel = 0; channel < level.length && level.length >= 8; channel++) {
            int before = channel == 0 ? 1 : channel - 1;
            int after = channel == level.length - 1 ? channel - 1 : channel + 1;
            // At the band's end, the slope that leads there stands for the missing neighbour.
            double other = before == after ? 2 * level[before] - level[2 * before - channel] : level[after];
            double height = Math.max(
                    level[channel] - Math.max(level[before], other), Math.min(level[before], other) - level[channel]);
            if (height > Math.max(floor, CONTRAST * Math.max(Math.abs(level[before]), Math.abs(level[after])))) {
                found.set(channel);
            }
        }
        BitSet spikes = (BitSet) found.clone();
        // A good channel between two spikes looks like a dip.
        found.stream()
                .filter(channel -> channel > 0
                        && found.get(channel - 1)
                        && found.get(channel + 1)
                        && Math.abs(level[channel]) < Math.abs(level[channel - 1]))
                .forEach(spikes::clear);
        return spikes;
    }

    /** A copy in which some channels, and short gaps, are interpolated. */
    static double[] without(double[] values, BitSet channels) {
        double[] bridged = values.clone();
        channels.stream().forEach(channel -> bridged[channel] = Double.NaN);
        Channels.bridgeGaps(bridged);
        return bridged;
    }
}
