package org.virial.internal.spectrum;

/** For each channel, the value of the greatest size that any spectrum has given it, and the size of the next. A spike stands far above that. */
final class ChannelExtremes {
    final double[] first;
    final double[] second;

    ChannelExtremes(int channels) {
        first = new double[channels];
        second = new double[channels];
    }

    /** Worth calling only for a value whose size exceeds the second's. */
    void offer(int channel, double value) {
        double size = Math.abs(value);
        second[channel] = Math.max(second[channel], Math.min(size, Math.abs(first[channel])));
        first[channel] = size > Math.abs(first[channel]) ? value : first[channel];
    }

    void add(ChannelExtremes later) {
        for (int channel = 0; channel < first.length; channel++) {
            offer(channel, later.first[channel]);
            second[channel] = Math.max(second[channel], later.second[channel]);
        }
    }
}
