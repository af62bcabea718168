package org.virial.repair;

/** For each channel, the value of the greatest size that any spectrum has given it, and the size of the next. A spike stands far above that. */
public final class ChannelExtremes {
    public final double[] first;
    public final double[] second;

    public ChannelExtremes(int channels) {
        first = new double[channels];
        second = new double[channels];
    }

    /** Worth calling only for a value whose size exceeds the second's. */
    public void offer(int channel, double value) {
        double size = Math.abs(value);
        second[channel] = Math.max(second[channel], Math.min(size, Math.abs(first[channel])));
        first[channel] = size > Math.abs(first[channel]) ? value : first[channel];
    }

    public void add(ChannelExtremes later) {
        for (int channel = 0; channel < first.length; channel++) {
            offer(channel, later.first[channel]);
            second[channel] = Math.max(second[channel], later.second[channel]);
        }
    }
}
