package org.virial.line.moments;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.virial.numeric.Channels;

/** The channels over which a line's moments are taken, and those beside it that give its baseline. */
public final class LineWindow {
    private static final double DISPERSIONS = 3.5;
    private static final int FEWEST_FLANK_CHANNELS = 8;

    /** Weaker wings, as a fraction of the peak, do not take the last channels that could give a baseline. */
    private static final double FAINT_WING = 0.005;

    public Channels window;
    public int[] flanks = new int[0];

    /** Of the stack. Its order is −1 if there is no room for one. */
    public Baseline baseline;

    /** The stack less its baseline. */
    public double[] level;

    /** Significant emission that is not part of the line. */
    public final List<Channels> others;

    private final Emission emission;
    private final Channels band;

    /** Channels that are known to hold the line, and so give no baseline. */
    private final Channels reserved;

    /** Whether the line was given a range, beside which its emission may go on. */
    final boolean hasRange;

    private final BitSet filled;

    /** At the end of the window where the line is higher. */
    final LineDefects.Cut cut;

    final LostWings lost;

    /** Widens the run of a line until it holds the wings, without entering another run. A range gives no baseline if the rest of the band can.
     * Nothing beyond a range that {@code isStated} counts. */
    public LineWindow(
            Emission emission, Channels line, Optional<Channels> range, boolean isStated, Supplier<BitSet> crowded) {
        this.emission = emission;
        band = new Channels(0, emission.level.length - 1);
        int peak = line.peak(emission.level);
        hasRange = range.isPresent();
        // In a band of a few line widths, only the rest of the cube can tell emission from a baseline.
        filled = hasRange && !emission.baseline.trusted ? crowded.get() : new BitSet();
        reserved = range.filter(stated -> band.count() - stated.count() >= 2 * FEWEST_FLANK_CHANNELS)
                .orElse(new Channels(peak, peak));
        double top = emission.level[peak];
        others = emission.runs.stream()
                .filter(run ->
                        run.within(line).count() < 1 && emission.level[run.peak(emission.level)] > FAINT_WING * top)
                .toList();
        int[] bright = line.stream()
                .filter(channel -> emission.level[channel] >= 0.1 * top)
                .toArray();
        Channels core = new Channels(bright[0], bright[bright.length - 1]);
        Channels room = roomAround(core, top);
        level = emission.level;

        window = widened(core.union(room.above(level, peak, Math.max(2 * emission.noise, FAINT_WING * top))), core)
                .within(room);
        baseline = fit(top);
        for (int round = 0; round < 50; round++) {
            level = baseline.subtractFrom(emission.spectrum);
            double least = Math.max(
                    2 * (baseline.order() < 0 ? emission.noise : Math.min(emission.noise, baseline.rms())),
                    1e-12 * top);
            Channels next = grown(core, room, least);
            if (flanksOf(next, top).length < FEWEST_FLANK_CHANNELS) {
                next = grown(core, room, Math.max(least, FAINT_WING * top));
            }
            if (next.equals(window)) {
                break;
            }
            window = next;
            baseline = fit(top);
        }
        window = range.map(window::within).orElse(window);
        int[] live =
                window.stream().filter(channel -> !Double.isNaN(level[channel])).toArray();
        Channels kept = new Channels(live[0], live[live.length - 1]);
        LineDefects.Cut below = cutAt(kept.first(), -1);
        LineDefects.Cut above = cutAt(kept.last(), 1);
        cut = below.level() > above.level() ? below : above;
        if (cut.isRestored()) {
            lost = LostWings.beyond(level, kept, below.isRestored(), above.isRestored(), window.middle());
        } else {
            // In a spectrum with little noise, the window has found the wings.
            lost = isStated || emission.noise < 1e-4 * top ? LostWings.NONE : LostWings.underTheNoise(this);
        }
    }

    private LineDefects.Cut cutAt(int end, int outward) {
        boolean dataGoOn = band.contains(end + outward) && !Double.isNaN(level[end + outward]);
        return new LineDefects.Cut(
                dataGoOn ? LineDefects.Limit.RANGE : LineDefects.Limit.DATA,
                (level[end] - 2 * emission.noise) / level[window.peak(level)]);
    }

    /** Up to the nearest other lines. A run close by that is part of this line's wing is no such line. */
    private Channels roomAround(Channels core, double top) {
        Channels reach = around(core.centroid(emission.level), DISPERSIONS * core.dispersion(emission.level));
        int first = band.first();
        int last = band.last();
        for (Channels other : others) {
            int peak = other.peak(emission.level);
            if (!reach.contains(peak) && emission.level[peak] > Math.min(0.1 * top, 6 * emission.noise)) {
                first = other.last() < core.first() ? Math.max(first, other.last() + 1) : first;
                last = other.first() > core.last() ? Math.min(last, other.first() - 1) : last;
            }
        }
        return new Channels(first, last);
    }

    private Channels grown(Channels core, Channels room, double least) {
        Channels run = room.above(level, core.first(), least).union(room.above(level, core.last(), least));
        return window.union(widened(run, window.union(run))).within(room);
    }

    /** A run cut at the noise is too narrow, and the noise of a wider one could run away, so the first bounds the second. */
    private Channels widened(Channels run, Channels wider) {
        double narrow = run.dispersion(level);
        double dispersion = Math.max(narrow, Math.min(wider.dispersion(level), 1.3 * narrow));
        double centre = run.centroid(level);
        return run.union(around(run.contains((int) centre) ? centre : run.middle(), DISPERSIONS * dispersion))
                .within(band);
    }

    private static Channels around(double centre, double reach) {
        return new Channels((int) Math.floor(centre - reach), (int) Math.ceil(centre + reach));
    }

    /** The nearest free channels on each side: near, so that a curved baseline matters little, and enough to add little noise. */
    private int[] flanksOf(Channels line, double top) {
        int wanted = Math.max(16, 2 * line.count());
        IntPredicate free = channel -> !reserved.contains(channel)
                && !filled.get(channel)
                && !(hasRange
                        && emission.level[channel] > FAINT_WING * top
                        && emission.runs.stream().anyMatch(run -> run.contains(channel)))
                && emission.level[channel] >= -Math.max(5 * emission.noise, 0.05 * top)
                && !holdsOtherLine(channel);
        return IntStream.concat(
                        IntStream.iterate(line.first() - 1, channel -> channel >= 0, channel -> channel - 1)
                                .filter(free)
                                .limit(wanted),
                        IntStream.range(line.last() + 1, band.count())
                                .filter(free)
                                .limit(wanted))
                .sorted()
                .toArray();
    }

    boolean holdsOtherLine(int channel) {
        return others.stream()
                .anyMatch(other -> other.grow(1 + other.count() / 4).contains(channel));
    }

    /** Straight between two flanks and level beside one. */
    private Baseline fit(double top) {
        flanks = flanksOf(window, top);
        if (flanks.length < FEWEST_FLANK_CHANNELS || !emission.baseline.isKnown) {
            return new Baseline(emission.spectrum, flanks, -1);
        }
        boolean bothSides = flanks[1] < window.first() && flanks[flanks.length - 2] > window.last();
        return new Baseline(emission.spectrum, flanks, bothSides ? 1 : 0);
    }

    public Emission emission() {
        return emission;
    }
}
