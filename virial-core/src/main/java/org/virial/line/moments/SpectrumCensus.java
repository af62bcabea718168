package org.virial.line.moments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.virial.numeric.Channels;
import org.virial.repair.PreparedSpectra;

/** Finds which pixels around a cloud were observed, from the spectra as they pass. */
final class SpectrumCensus implements PreparedSpectra.Action {
    private final double[] seen;
    private final Channels band;
    private final Channels reach;
    private final boolean countsNoisy;
    /** The pixels whose spectrum is all zeros. */
    private final List<Integer> empty = new ArrayList<>();
    /** For each pixel whose spectrum has gaps, those that lie within the line. */
    private final Map<Integer, int[]> gaps = new HashMap<>();

    private int noisy;

    /**
     * @param seen where to mark with 1 the pixels that have a spectrum
     * @param countsNoisy whether to count the noisy spectra, which is needed only to judge spectra of zeros
     */
    SpectrumCensus(double[] seen, Channels band, Channels reach, boolean countsNoisy) {
        this.seen = seen;
        this.band = band;
        this.reach = reach;
        this.countsNoisy = countsNoisy;
    }

    /** A census for a part of the same pixels. */
    SpectrumCensus newPart() {
        return new SpectrumCensus(seen, band, reach, countsNoisy);
    }

    @Override
    public void atPlain(int pixel, double[] spectrum) {
        seen[pixel] = 1;
        noisy += countsNoisy && isNoisy(spectrum) ? 1 : 0;
    }

    @Override
    public void at(int pixel, double[] spectrum) {
        Channels.bridgeGaps(spectrum);
        atPlain(pixel, spectrum);
        int valid = band.count();
        int zeros = 0;
        for (int channel = band.first(); channel <= band.last(); channel++) {
            valid -= Double.isNaN(spectrum[channel]) ? 1 : 0;
            zeros += spectrum[channel] == 0 ? 1 : 0;
        }
        if (zeros == valid) {
            empty.add(pixel);
        }
        // A spectrum that is mostly blank was masked beside its line, and its blanks stand for zeros.
        if (valid > 0.6 * band.count() && valid < band.count()) {
            gaps.put(
                    pixel,
                    reach.stream()
                            .filter(channel -> Double.isNaN(spectrum[channel]))
                            .toArray());
        }
    }

    /** A noisy spectrum turns up or down at many of its channels. */
    private boolean isNoisy(double[] spectrum) {
        int turns = 0;
        double slope = 0;
        for (int channel = band.first(); channel <= band.last(); channel++) {
            double next = spectrum[channel] - spectrum[Math.max(0, channel - 1)];
            turns += slope * next < 0 ? 1 : 0;
            slope = next;
        }
        return 4 * turns > band.count();
    }

    void add(SpectrumCensus later) {
        empty.addAll(later.empty);
        gaps.putAll(later.gaps);
        noisy += later.noisy;
    }

    /** Whether this census has all that {@link #observed} needs. */
    boolean isComplete() {
        return countsNoisy || empty.isEmpty();
    }

    /**
     * 1 for each pixel that was observed, and NaN for the others. Among noisy spectra, one of zeros was not observed. Among those of a
     * model or a signal mask, it is empty sky.
     */
    double[] observed() {
        double[] observed = seen.clone();
        double count = Arrays.stream(seen).filter(Double::isFinite).sum();
        if (2 * noisy > count - empty.size()) {
            empty.forEach(pixel -> observed[pixel] = Double.NaN);
        }
        int[] blanks = new int[band.last() + 1];
        gaps.values().stream().flatMapToInt(Arrays::stream).forEach(channel -> blanks[channel]++);
        gaps.forEach((pixel, missing) -> {
            if (Arrays.stream(missing).anyMatch(channel -> 2 * blanks[channel] < count)) {
                observed[pixel] = Double.NaN;
            }
        });
        return observed;
    }
}
