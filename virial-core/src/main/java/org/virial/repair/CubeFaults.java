package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.numeric.Channels;

/**
 * The faults of a whole cube: its bad channels, its spikes and a flat baseline. They are found once. The cube's dendrogram, its integral
 * and the moments of its voxels then all treat them alike.
 *
 * <p>A channel is bad if it is blank, zero, offset or far noisier than the rest in a sample of the spectra. A spike is one of the cube's 64
 * brightest voxels that is over 20 times the noise, and over 5 times each of its six neighbours. Neither is looked for in a cube
 * that is blank or zero beside its lines.
 */
public final class CubeFaults {
    private static final int SAMPLED_ROWS = 12;
    private static final int SAMPLED_COLUMNS = 32;
    private static final int WIDEST_STRETCH = 192;
    private static final int MOST_SPIKES = 64;
    private static final double SPIKE_OVER_NOISE = 20;
    private static final double SPIKE_OVER_NEIGHBOURS = 5;
    /** A longer run of bad channels is left out, and not interpolated. */
    private static final int LONGEST_GAP = 4;

    public record Voxel(int x, int y, int channel) {}

    private record Peak(Voxel voxel, double value) {}

    private final Spectra cube;
    private final PixelBox box;
    private final List<double[]> spectra;

    /** As the noise of the sampled spectra shows it. */
    public final ChannelSmoothing smoothing;

    /** Judged when first needed, since a cloud on the sky judges its own spectra. */
    private volatile @Nullable SampledCube sample;
    /** @param values what takes the place of each spike */
    private record Spikes(Map<Voxel, Double> values, BitSet channels) {}

    /** Found when first needed, since that reads the whole cube. */
    private volatile @Nullable Spikes spikes;

    /** The faults of a cube whose pixels fill a box. All of it is read once, when its spikes are first needed. */
    public CubeFaults(Spectra cube, PixelBox box) {
        this.cube = cube;
        this.box = box;
        spectra = sampleOf(cube, box);
        smoothing = SampledCube.isMasked(spectra) ? ChannelSmoothing.NONE : ChannelSmoothing.of(spectra);
    }

    public SampledCube sample() {
        SampledCube known = sample;
        if (known == null) {
            known = new SampledCube(spectra, cube.channels(), smoothing);
            sample = known;
        }
        return known;
    }

    private Spikes spikes() {
        Spikes known = spikes;
        return known != null ? known : findSpikes();
    }

    private synchronized Spikes findSpikes() {
        Spikes found = spikes;
        if (found == null) {
            found = new Spikes(new HashMap<>(), new BitSet());
            for (Peak peak : sample().noise > 0 ? brightest() : List.<Peak>of()) {
                judge(cube, box, peak, found);
            }
            spikes = found;
        }
        return found;
    }

    /** The spectra on a lattice of pixels, with NaN for blanks. */
    private static List<double[]> sampleOf(Spectra cube, PixelBox box) {
        List<double[]> sample = new ArrayList<>();
        int channels = cube.channels();
        int rows = Math.min(box.height(), SAMPLED_ROWS);
        for (int row = 0; row < rows; row++) {
            // Of a wide cube, each row gives another stretch.
            int width = Math.min(box.width(), WIDEST_STRETCH);
            int start = box.x() + (box.width() - width) * (5 * row % rows) / Math.max(1, rows - 1);
            double[] values =
                    cube.read(new PixelBox(start, box.y() + (2 * row + 1) * box.height() / (2 * rows), width, 1));
            for (int pixel = 0; pixel < width; pixel += Math.max(1, width / SAMPLED_COLUMNS)) {
                double[] spectrum = Arrays.copyOfRange(values, pixel * channels, (pixel + 1) * channels);
                for (int channel = 0; channel < channels; channel++) {
                    spectrum[channel] = Double.isFinite(spectrum[channel]) ? spectrum[channel] : Double.NaN;
                }
                sample.add(spectrum);
            }
        }
        return sample;
    }

    private Collection<Peak> brightest() {
        PriorityQueue<Peak> peaks = new PriorityQueue<>(Comparator.comparingDouble(Peak::value));
        cube.forEachAbove(
                sample().baseline + SPIKE_OVER_NOISE * sample().noise,
                box,
                0,
                cube.channels() - 1,
                (x, y, channel, value) -> {
                    if (!isBad(channel)
                            && value < Double.POSITIVE_INFINITY
                            && (peaks.size() < MOST_SPIKES
                                    || value > peaks.element().value())) {
                        peaks.add(new Peak(new Voxel(x, y, channel), value));
                        if (peaks.size() > MOST_SPIKES) {
                            peaks.remove();
                        }
                    }
                });
        return peaks;
    }

    /**
     * The spikes in a few spectra, with the values that take their place. This reads only those spectra and their neighbours.
     *
     * @param seen this cube, or a view of it on another grid or in another unit
     * @param within the pixels that may be read of that
     */
    public Map<Voxel, Double> spikesAt(Spectra seen, PixelBox within, List<Pixel> pixels, Channels channels) {
        Spikes found = new Spikes(new HashMap<>(), new BitSet());
        pixels.forEach(pixel -> findSpikesIn(
                seen, within, pixel, seen.read(new PixelBox(pixel.x(), pixel.y(), 1, 1)), channels, found));
        return found.values();
    }

    private void findSpikesIn(
            Spectra seen, PixelBox within, Pixel pixel, double[] spectrum, Channels channels, Spikes found) {
        double level = sample().baseline + SPIKE_OVER_NOISE * sample().noise;
        for (int channel = channels.first(); sample().noise > 0 && channel <= channels.last(); channel++) {
            double half = (spectrum[channel] + sample().baseline) / 2;
            if (spectrum[channel] > level
                    && IntStream.of(channel - 1, channel + 1)
                            .noneMatch(next -> next >= 0 && next < spectrum.length && spectrum[next] > half)) {
                judge(seen, within, new Peak(new Voxel(pixel.x(), pixel.y(), channel), spectrum[channel]), found);
            }
        }
    }

    /**
     * Sets the bad channels and the spikes of one spectrum to NaN, and returns the number of spikes.
     *
     * @param seen the cube that it was read from: this one, or a view of it on another grid
     * @param within the pixels that may be read of that
     */
    public int blankIn(double[] spectrum, Pixel pixel, Spectra seen, PixelBox within) {
        Spikes found = new Spikes(new HashMap<>(), new BitSet());
        sample().badChannels.stream().forEach(channel -> spectrum[channel] = Double.NaN);
        findSpikesIn(seen, within, pixel, spectrum, new Channels(0, spectrum.length - 1), found);
        found.channels().stream().forEach(channel -> spectrum[channel] = Double.NaN);
        return found.values().size();
    }

    /** The channels that are blank, zero, offset or far noisier than the rest, counted from 0. */
    public int[] badChannels() {
        return sample().badChannels.stream().toArray();
    }

    /** Copies of the spectra on a lattice over the cube, with NaN for blanks and in the bad channels. */
    public List<double[]> sampledSpectra() {
        return spectra.stream()
                .map(spectrum -> IntStream.range(0, spectrum.length)
                        .mapToDouble(channel -> isBad(channel) ? Double.NaN : spectrum[channel])
                        .toArray())
                .toList();
    }

    private void judge(Spectra seen, PixelBox within, Peak peak, Spikes found) {
        Voxel own = peak.voxel();
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        DoubleSummaryStatistics alongSpectrum = new DoubleSummaryStatistics();
        PixelBox near = new PixelBox(own.x(), own.y(), 1, 1)
                .grow(1, 1)
                .intersect(within)
                .orElseThrow();
        seen.forEachAbove(
                Double.NEGATIVE_INFINITY,
                near,
                Math.max(0, own.channel() - 1),
                Math.min(cube.channels() - 1, own.channel() + 1),
                (x, y, channel, value) -> {
                    if (Math.abs(x - own.x()) + Math.abs(y - own.y()) + Math.abs(channel - own.channel()) == 1
                            && !isBad(channel)) {
                        all.accept(value);
                        if (channel != own.channel()) {
                            alongSpectrum.accept(value);
                        }
                    }
                });
        if (all.getCount() >= 3
                && peak.value() - sample().baseline > SPIKE_OVER_NEIGHBOURS * (all.getMax() - sample().baseline)) {
            found.values.put(own, alongSpectrum.getAverage());
            found.channels.set(own.channel());
        }
    }

    public boolean isBad(int channel) {
        return channel >= 0 && sample().badChannels.get(channel);
    }

    /** Whether a voxel is a spike, or lies in a bad channel. */
    public boolean holds(int x, int y, int channel) {
        return isBad(channel)
                || (spikes().channels.get(channel) && spikes().values.containsKey(new Voxel(x, y, channel)));
    }

    /** The runs of bad channels that are short, and have good channels on both sides. */
    private List<Channels> gaps() {
        List<Channels> gaps = new ArrayList<>();
        BitSet bad = sample().badChannels;
        for (int first = bad.nextSetBit(0); first >= 0; first = bad.nextSetBit(bad.nextClearBit(first))) {
            Channels gap = new Channels(first, bad.nextClearBit(first) - 1);
            if (first > 0 && gap.last() < cube.channels() - 1 && gap.count() <= LONGEST_GAP) {
                gaps.add(gap);
            }
        }
        return gaps;
    }

    /** Visits the voxels above a level, from one channel to another, once spikes and short runs of bad channels are interpolated. */
    public void forEachRepairedAbove(double level, int firstChannel, int lastChannel, Spectra.VoxelAction action) {
        boolean flawless = spikes().values.isEmpty() && sample().badChannels.isEmpty();
        cube.forEachAbove(
                level,
                box,
                firstChannel,
                lastChannel,
                flawless
                        ? action
                        : (x, y, channel, value) -> {
                            if (!holds(x, y, channel)) {
                                action.at(x, y, channel, value);
                            }
                        });
        Channels wanted = new Channels(firstChannel, lastChannel);
        // In the precision of a FITS file, the dendrogram needs less memory.
        Spectra.VoxelAction repaired = (x, y, channel, value) -> {
            if ((float) value > level && wanted.contains(channel)) {
                action.at(x, y, channel, (float) value);
            }
        };
        spikes().values.forEach((voxel, value) -> repaired.at(voxel.x(), voxel.y(), voxel.channel(), value));
        for (Channels gap : gaps()) {
            double[] before = plane(gap.first() - 1);
            double[] after = plane(gap.last() + 1);
            for (int channel = gap.first(); channel <= gap.last(); channel++) {
                double part = (channel - gap.first() + 1.0) / (gap.count() + 1);
                for (int i = 0; i < before.length; i++) {
                    repaired.at(
                            box.x() + i % box.width(),
                            box.y() + i / box.width(),
                            channel,
                            before[i] + part * (after[i] - before[i]));
                }
            }
        }
    }

    private double[] plane(int channel) {
        double[] values = plane(cube, box, channel);
        spikes().values.forEach((voxel, value) -> {
            if (voxel.channel() == channel) {
                values[box.index(voxel.x(), voxel.y())] = value;
            }
        });
        return values;
    }

    /** What is repaired or left out before a dendrogram is drawn or a threshold is applied, a sentence for each kind. */
    public List<String> repairs() {
        BitSet interpolated = new BitSet();
        gaps().forEach(gap -> interpolated.set(gap.first(), gap.last() + 1));
        BitSet lost = (BitSet) sample().badChannels.clone();
        lost.andNot(interpolated);
        List<String> notes = new ArrayList<>();
        if (!interpolated.isEmpty()) {
            notes.add("The cube is blank, zero, offset or far too noisy in " + listed(interpolated)
                    + ". The values there were interpolated.");
        }
        if (!lost.isEmpty()) {
            notes.add("The cube is blank, zero, offset or far too noisy in " + listed(lost)
                    + ", where it cannot be interpolated. That part of the band was left out.");
        }
        if (!spikes().values.isEmpty()) {
            notes.add("The cube has " + spikes().values.size()
                    + (spikes().values.size() == 1 ? " spike in " : " spikes in ") + listed(spikes().channels)
                    + ". The values there were interpolated.");
        }
        return notes;
    }

    /** Channels as FITS counts them. */
    private static String listed(BitSet channels) {
        return (channels.cardinality() == 1 ? "channel " : "channels ")
                + channels.stream()
                        .limit(8)
                        .mapToObj(channel -> Integer.toString(channel + 1))
                        .collect(Collectors.joining(", "))
                + (channels.cardinality() > 8 ? " and " + (channels.cardinality() - 8) + " more" : "");
    }

    @Override
    public String toString() {
        return "CubeFaults: " + sample().badChannels.cardinality() + " bad channels and "
                + spikes().values.size() + " spikes";
    }

    /** One channel of a box, with NaN for blanks. */
    public static double[] plane(Spectra spectra, PixelBox over, int channel) {
        double[] values = new double[(int) over.pixels()];
        Arrays.fill(values, Double.NaN);
        spectra.forEachAbove(
                Double.NEGATIVE_INFINITY,
                over,
                channel,
                channel,
                (x, y, at, value) -> values[over.index(x, y)] = value);
        return values;
    }
}
