package org.virial.map;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.virial.internal.Channels;
import org.virial.internal.OwnLine;
import org.virial.unit.Unit;

/** The spectra in and around one cloud, in the channels of its line and enough beside them for a baseline. */
public final class NearbySpectra {
    private static final int FEWEST_FLANK_CHANNELS = 32;

    /** A voxel that gives this many times more to a channel than any other does is a spike. */
    private static final double SPIKE = 10;

    private final Spectra spectra;
    private final Boundary boundary;
    private final Grid grid;
    private final Channels line;
    private final Channels reach;
    private final Channels band;
    private final int[] bad;
    private final CloudSpectra all;
    private final double[] observed;

    NearbySpectra(CubeSource cube, CubeLine own, Grid grid) {
        spectra = cube.spectra;
        boundary = own.boundary();
        this.grid = grid;
        line = own.channels();
        bad = own.badChannels();
        Channels whole = new Channels(0, spectra.channels() - 1);
        // A level cuts the wings off a set of voxels.
        reach = boundary.voxels().isPresent()
                ? line.grow(1 + line.count() / 2)
                        .within(cube.range.orElse(whole))
                        .union(line)
                : line;
        band = reach.grow(Math.max(FEWEST_FLANK_CHANNELS, 2 * reach.count())).within(whole);
        all = new CloudSpectra(spectra, Boundary.where(grid, (x, y) -> true), true);
        observed = new double[(int) grid.box().pixels()];
        Arrays.fill(observed, Double.NaN);
        findObserved();
    }

    /** Among noisy spectra, one of zeros was not observed. Among those of a model or a signal mask, it is empty sky. */
    private void findObserved() {
        BitSet empty = new BitSet();
        BitSet noisy = new BitSet();
        int[] blanks = new int[spectra.channels()];
        Map<Integer, int[]> gaps = new HashMap<>();
        all.forEach((pixel, spectrum) -> {
            Channels.bridgeGaps(spectrum);
            int valid = 0;
            int zeros = 0;
            int turns = 0;
            double slope = 0;
            for (int channel = band.first(); channel <= band.last(); channel++) {
                valid += Double.isNaN(spectrum[channel]) ? 0 : 1;
                zeros += spectrum[channel] == 0 ? 1 : 0;
                double next = spectrum[channel] - spectrum[Math.max(0, channel - 1)];
                turns += slope * next < 0 ? 1 : 0;
                slope = next;
            }
            observed[pixel] = 1;
            empty.set(pixel, zeros == valid);
            noisy.set(pixel, 4 * turns > band.count());
            // One that is blank beside its line was masked, and its blanks are zeros.
            if (valid > 0.6 * band.count() && valid < band.count()) {
                int[] missing = reach.stream()
                        .filter(channel -> Double.isNaN(spectrum[channel]))
                        .toArray();
                gaps.put(pixel, missing);
                Arrays.stream(missing).forEach(channel -> blanks[channel]++);
            }
        });
        double seen = Arrays.stream(observed).filter(Double::isFinite).sum();
        if (2 * noisy.cardinality() > seen - empty.cardinality()) {
            empty.stream().forEach(pixel -> observed[pixel] = Double.NaN);
        }
        gaps.forEach((pixel, missing) -> {
            if (Arrays.stream(missing).anyMatch(channel -> 2 * blanks[channel] < seen)) {
                observed[pixel] = Double.NaN;
            }
        });
    }

    /** 1 where there is a spectrum, and blank elsewhere. */
    public Map2D observed() {
        return Map2D.of(grid, Unit.KELVIN, observed);
    }

    /**
     * The line in the weighted sum of the spectra.
     *
     * @param weights one for each pixel of {@link #observed()}: 1 inside the boundary
     * @param share the part of the column inside the boundary that is the cloud's
     * @throws org.virial.diagnostic.VirialException if the cloud does not stand out in the line
     */
    public OwnSpectrum through(double[] weights, double share) {
        double[] own = new double[band.count()];
        double[] whole = new double[own.length];
        double[] largest = new double[own.length];
        double[] second = new double[own.length];
        boolean[] inside = boundary.toMask(grid.box());
        double each = 1.0
                / IntStream.range(0, inside.length)
                        .filter(pixel -> inside[pixel] && weights[pixel] > 0)
                        .count();
        all.forEach((pixel, spectrum) -> {
            Channels.bridgeGaps(spectrum);
            for (int i = 0; i < own.length; i++) {
                double part = Double.isNaN(spectrum[band.first() + i])
                        ? 0
                        : each * weights[pixel] * spectrum[band.first() + i];
                own[i] += part;
                whole[i] += inside[pixel] ? part : 0;
                if (Math.abs(part) > second[i]) {
                    second[i] = Math.min(Math.abs(part), Math.abs(largest[i]));
                    largest[i] = Math.abs(part) > Math.abs(largest[i]) ? part : largest[i];
                }
            }
        });
        for (int i = 0; i < own.length; i++) {
            own[i] = second[i] > 0 && Math.abs(largest[i]) > SPIKE * second[i] && isAlone(largest, i)
                    ? Double.NaN
                    : own[i];
        }
        Arrays.stream(bad).filter(band::contains).forEach(channel -> {
            own[channel - band.first()] = Double.NaN;
            whole[channel - band.first()] = Double.NaN;
        });
        Channels.bridgeGaps(own);
        Channels.bridgeGaps(whole);
        return new OwnSpectrum(
                band.stream().mapToDouble(spectra::velocity).toArray(),
                new OwnLine(own, whole, withinBand(line), withinBand(reach), share));
    }

    private static boolean isAlone(double[] values, int i) {
        return IntStream.of(i - 2, i + 2)
                .noneMatch(
                        next -> next >= 0 && next < values.length && 3 * Math.abs(values[next]) > Math.abs(values[i]));
    }

    private Channels withinBand(Channels channels) {
        return new Channels(channels.first() - band.first(), channels.last() - band.first());
    }

    @Override
    public String toString() {
        return "NearbySpectra: " + grid.box() + " in " + band.count() + " channels";
    }
}
