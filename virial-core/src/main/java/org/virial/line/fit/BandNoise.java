package org.virial.line.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the spectra of a cube have beside their lines.
 *
 * @param correlation that of the noise in two channels, by their distance from 1 on
 * @param smoothing the variance that a smoothing of the channels has added to every line, in channels²
 * @param least the lowest noise that a spectrum may have, where a mask leaves too few channels to measure it
 * @param baselines whether the spectra commonly have a baseline. If not, one is fitted only where it is significant
 * @param offset a level that the spectra share, over their noise; zero if they show none
 * @param ripples the rate of each curve in the baseline, as {@link LinearFit#curve} takes it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BandNoise(
        double[] correlation,
        double smoothing,
        Mask mask,
        double least,
        boolean baselines,
        double offset,
        List<Double> ripples) {

    static final BandNoise WHITE = new BandNoise(new double[0], 0, Mask.NONE, 0, true, 0, List.of());

    /** Whether the spectra are blank or zero beside their lines. */
    public enum Mask {
        NONE,
        /** Some noise is left around the lines, and a blank says nothing. */
        WINDOWS,
        /** Only values above some level are left, so a blank is an upper limit. */
        CLIPPED
    }

    /** F, by which correlation raises the variance of a sum over many channels. */
    public double excess() {
        return Math.max(1, 1 + 2 * Arrays.stream(correlation).sum());
    }

    BandNoise withRipple(double rate) {
        return new BandNoise(
                correlation,
                smoothing,
                mask,
                least,
                true,
                0,
                Stream.concat(ripples.stream(), Stream.of(rate)).toList());
    }

    /** The noise of a sum of spectra, which has no mask and may have any baseline. */
    BandNoise ofSum() {
        return new BandNoise(correlation, smoothing, Mask.NONE, 0, true, 0, ripples);
    }
}
