package org.virial.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.virial.internal.Channels;
import org.virial.internal.OwnLine;
import org.virial.internal.Sums;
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
        Census census = new Census();
        all.forEachInParts(Census::new, census::add);
        double seen = Arrays.stream(observed).filter(Double::isFinite).sum();
        if (!census.empty.isEmpty() && 2 * countNoisy() > seen - census.empty.size()) {
            census.empty.forEach(pixel -> observed[pixel] = Double.NaN);
        }
        int[] blanks = new int[spectra.channels()];
        census.gaps.values().stream().flatMapToInt(Arrays::stream).forEach(channel -> blanks[channel]++);
        census.gaps.forEach((pixel, missing) -> {
            if (Arrays.stream(missing).anyMatch(channel -> 2 * blanks[channel] < seen)) {
                observed[pixel] = Double.NaN;
            }
        });
    }

    /** Marks the pixels that have a spectrum, and lists those whose spectrum is all zeros or has gaps in the line. */
    private final class Census implements CloudSpectra.Action {
        private final List<Integer> empty = new ArrayList<>();
        private final Map<Integer, int[]> gaps = new HashMap<>();

        @Override
        public void atPlain(int pixel, double[] spectrum) {
            observed[pixel] = 1;
        }

        @Override
        public void at(int pixel, double[] spectrum) {
            observed[pixel] = 1;
            Channels.bridgeGaps(spectrum);
            int valid = band.count();
            int zeros = 0;
            for (int channel = band.first(), last = band.last(); channel <= last; channel++) {
                if (!(Math.abs(spectrum[channel]) > 0)) {
                    valid -= Double.isNaN(spectrum[channel]) ? 1 : 0;
                    zeros += spectrum[channel] == 0 ? 1 : 0;
                }
            }
            if (zeros == valid) {
                empty.add(pixel);
            }
            // One that is blank beside its line was masked, and its blanks are zeros.
            if (valid > 0.6 * band.count() && valid < band.count()) {
                gaps.put(
                        pixel,
                        reach.stream()
                                .filter(channel -> Double.isNaN(spectrum[channel]))
                                .toArray());
            }
        }

        void add(Census later) {
            empty.addAll(later.empty);
            gaps.putAll(later.gaps);
        }
    }

    /** A noisy spectrum turns up or down at many of its channels. */
    private int countNoisy() {
        LongAdder noisy = new LongAdder();
        all.forEachInParts(
                () -> (pixel, spectrum) -> noisy.add(4 * turns(spectrum) > band.count() ? 1 : 0), done -> {});
        return noisy.intValue();
    }

    private int turns(double[] spectrum) {
        Channels.bridgeGaps(spectrum);
        int turns = 0;
        double slope = 0;
        for (int channel = band.first(); channel <= band.last(); channel++) {
            double next = spectrum[channel] - spectrum[Math.max(0, channel - 1)];
            turns += slope * next < 0 ? 1 : 0;
            slope = next;
        }
        return turns;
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
        boolean[] inside = boundary.toMask(grid.box());
        double each = 1.0
                / IntStream.range(0, inside.length)
                        .filter(pixel -> inside[pixel] && weights[pixel] > 0)
                        .count();
        WeightedSum sum = new WeightedSum(weights, each, inside);
        all.forEachInParts(() -> new WeightedSum(weights, each, inside), sum::add);
        double[] own = sum.own;
        double[] whole = sum.whole;
        double[] largest = sum.largest.first;
        double[] second = sum.largest.second;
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

    /** Over the band: the sum of all spectra, and of those inside the boundary. */
    private final class WeightedSum implements CloudSpectra.Action {
        private final double[] own = new double[band.count()];
        private final double[] whole = new double[band.count()];
        private final Largest largest = new Largest(band.count());
        private final double[] weights;
        private final double scale;
        private final boolean[] inside;

        WeightedSum(double[] weights, double scale, boolean[] inside) {
            this.weights = weights;
            this.scale = scale;
            this.inside = inside;
        }

        @Override
        public void at(int pixel, double[] spectrum) {
            Channels.bridgeGaps(spectrum);
            for (int channel = band.first(); channel <= band.last(); channel++) {
                spectrum[channel] = Double.isNaN(spectrum[channel]) ? 0 : spectrum[channel];
            }
            atPlain(pixel, spectrum);
        }

        @Override
        public void atPlain(int pixel, double[] spectrum) {
            double weight = scale * weights[pixel];
            double[] sums = own;
            double[] second = largest.second;
            int first = band.first();
            for (int i = 0; i < sums.length; i++) {
                double part = weight * spectrum[first + i];
                sums[i] += part;
                if (Math.abs(part) > second[i]) {
                    largest.offer(i, part);
                }
            }
            for (int i = 0, end = inside[pixel] ? whole.length : 0; i < end; i++) {
                whole[i] += weight * spectrum[first + i];
            }
        }

        void add(WeightedSum later) {
            Sums.add(own, later.own);
            Sums.add(whole, later.whole);
            largest.add(later.largest);
        }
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
