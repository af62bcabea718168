package org.virial.segment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.repair.CheckedSpectra;
import org.virial.repair.CubeFaults;
import org.virial.support.Heap;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * Finds the nested structures of a map or a cube (Rosolowsky et al. 2008), with the parameters and the results of astrodendro.
 *
 * <p>Structures are 4-connected, or 6-connected in a cube, and keep their holes. Blanks belong to none. Of pixels with equal values, the later one
 * in row-major order is taken first; astrodendro leaves that order open.
 */
public final class Dendrogram {

    /** What is chosen from the data: so many times the noise, for the value and the delta, and so many beams. */
    private static final double NOISES = 3;

    private static final double BEAMS = 2;
    private static final int FEWEST_PIXELS = 9;

    /** A line spans at least this many channels. */
    private static final int CHANNELS = 3;

    /** A level, which is NaN until it has been chosen from the data. A delta may wait for the minimum value to give it a unit. */
    private record Level(double value, Unit unit, boolean takesOtherUnit) {
        Level(double value, Unit unit) {
            this(value, unit, false);
        }

        static final Level OPEN = new Level(Double.NaN, Unit.OF_THE_MAP);

        boolean isOpen() {
            return Double.isNaN(value);
        }
    }

    /**
     * How the levels came about.
     *
     * @param local the noise that the chosen levels follow, if it is uneven
     * @param sky the level above which the minimum value follows it; NaN if that value was stated
     * @param deltaFollows whether the minimum delta does
     */
    private record Basis(String text, Optional<LocalNoise> local, double sky, boolean deltaFollows) {
        static final Basis STATED = new Basis("", Optional.empty(), Double.NaN, false);
    }

    private final Level minValue;
    private final Level minDelta;

    /** Negative until it has been chosen. */
    private final int minPixels;

    /** NaN unless the size was asked for in beams, and the beam is not yet known. */
    private final double minBeams;

    /** How the open choices were made; empty if there were none. */
    private final Basis basis;

    private Dendrogram(Level minValue, Level minDelta, int minPixels, double minBeams, Basis basis) {
        this.minValue = minValue;
        this.minDelta = minDelta;
        this.minPixels = minPixels;
        this.minBeams = minBeams;
        this.basis = basis;
    }

    /** A dendrogram of the pixels above a level, with no limit on a leaf's height or size. */
    public static Dendrogram above(double minValue, Unit unit) {
        return fromNoise().withMinValue(minValue, unit).withMinDelta(0).withMinPixels(0);
    }

    /**
     * A dendrogram that takes from the data whatever is not set: a minimum value of 3σ above the empty sky, a minimum delta of 3σ,
     * and a minimum size of two beams, or in a cube two beams by three channels. {@link #chosenFor} shows the choice.
     */
    public static Dendrogram fromNoise() {
        return new Dendrogram(Level.OPEN, Level.OPEN, -1, Double.NaN, Basis.STATED);
    }

    /** Sets the level above which pixels count. */
    public Dendrogram withMinValue(double value, Unit unit) {
        return new Dendrogram(
                new Level(Require.finite("The minimum value", value), unit),
                minDelta.takesOtherUnit() ? new Level(minDelta.value(), unit) : minDelta,
                minPixels,
                minBeams,
                new Basis(basis.text(), basis.local(), Double.NaN, basis.deltaFollows()));
    }

    /** Sets how far a leaf must rise above the level at which it merges, in the unit of the minimum value. If there is none yet, the first one set gives the unit. */
    public Dendrogram withMinDelta(double delta) {
        return withMinDelta(new Level(delta, minValue.unit(), minValue.isOpen()));
    }

    /** The same in a unit of its own. */
    public Dendrogram withMinDelta(double delta, Unit unit) {
        return withMinDelta(new Level(delta, unit));
    }

    private Dendrogram withMinDelta(Level delta) {
        Require.notNegative("The minimum delta", delta.value());
        return new Dendrogram(
                minValue, delta, minPixels, minBeams, new Basis(basis.text(), basis.local(), basis.sky(), false));
    }

    /** The unit of the minimum value, or of the delta if only that has one. */
    public Unit unit() {
        return minValue.unit().equals(Unit.OF_THE_MAP) ? minDelta.unit() : minValue.unit();
    }

    /** The units of the levels that were set. A delta of zero needs none. */
    public List<Unit> statedUnits() {
        return Stream.concat(
                        Stream.of(minValue).filter(level -> !level.isOpen()),
                        Stream.of(minDelta).filter(level -> level.value() > 0))
                .map(Level::unit)
                .toList();
    }

    /** Whether the smallest size is set in pixels, and so needs no beam. */
    public boolean hasMinPixels() {
        return minPixels >= 0;
    }

    /** Sets the fewest pixels of a leaf, or voxels in a cube. */
    public Dendrogram withMinPixels(int pixels) {
        return new Dendrogram(
                minValue,
                minDelta,
                Require.count("The minimum number of pixels", pixels, 0, Integer.MAX_VALUE),
                Double.NaN,
                basis);
    }

    /** The same as a number of beam areas of the map that it will be drawn on. */
    public Dendrogram withMinBeams(double beams) {
        return new Dendrogram(minValue, minDelta, -1, Require.positive("The minimum number of beams", beams), basis);
    }

    /** This dendrogram with its open choices made for a map, whose beam may be known. */
    public Dendrogram chosenFor(Map2D map, Optional<Beam> beam) {
        return chosen(
                map.unit(), pixelsOf(beam, map.grid()), 1, pixels -> NoiseLevels.of(map, pixels, Optional.empty()));
    }

    /** The same for a map whose 1σ errors are known, on its grid. The levels that are open then follow the error at each pixel. */
    public Dendrogram chosenFor(Map2D map, Optional<Beam> beam, Map2D errors) {
        if (!errors.grid().box().equals(map.grid().box())) {
            throw new VirialException(
                    "The grids differ: the errors have " + errors.grid().box() + ", and the map has "
                            + map.grid().box() + ". Put the errors on the map's grid.");
        }
        return chosen(
                map.unit(),
                pixelsOf(beam, map.grid()),
                1,
                pixels -> NoiseLevels.of(
                        map,
                        pixels,
                        Optional.of(errors)
                                .filter(given -> takesLevelsFromNoise())
                                .map(given -> given.to(map.unit()))));
    }

    /** Whether the minimum value or the minimum delta is left to be chosen from the noise. */
    public boolean takesLevelsFromNoise() {
        return minValue.isOpen() || minDelta.isOpen();
    }

    /** The same for a cube. */
    public Dendrogram chosenFor(Spectra cube, Grid grid, Optional<Beam> beam) {
        return chosen(cube.unit(), pixelsOf(beam, grid), CHANNELS, pixels -> NoiseLevels.of(cube, grid, pixels));
    }

    private static double pixelsOf(Optional<Beam> beam, Grid grid) {
        return beam.map(known -> known.area() / grid.pixelArea()).orElse(Double.NaN);
    }

    private Dendrogram chosen(Unit own, double beamPixels, int depth, DoubleFunction<NoiseLevels> measure) {
        if (minBeams > 0) {
            if (Double.isNaN(beamPixels)) {
                throw VirialException.of(
                        "A minimum size in beams needs the map's beam, which is not known. State the beam, or give the size in pixels",
                        Remedy.MIN_PIXELS,
                        ".");
            }
            return withMinPixels((int) Math.ceil(minBeams * beamPixels)).chosen(own, beamPixels, depth, measure);
        }
        if (!takesLevelsFromNoise() && minPixels >= 0) {
            return this;
        }
        NoiseLevels found = measure.apply(beamPixels);
        // Rounded as they are printed, so that the printed levels give the same clouds again.
        DoubleFunction<Level> level = value -> new Level(Double.parseDouble(Text.number(value)), own);
        List<String> reasons = new ArrayList<>();
        String noise = "3 times the noise of " + Text.number(found.noise());
        if (minValue.isOpen()) {
            reasons.add("the value as " + noise
                    + (found.background() == 0 ? "" : " above the median of " + Text.number(found.background())));
        }
        if (minDelta.isOpen()) {
            reasons.add("the delta as " + (minValue.isOpen() ? "3 times that noise" : noise));
        }
        if (minPixels < 0) {
            reasons.add("the smallest size as 2 "
                    + (beamPixels > 0 ? "beams" : "patches of correlated noise (no beam is known)") + ", and at least "
                    + FEWEST_PIXELS + " pixels" + (depth > 1 ? ", times " + depth + " channels" : ""));
        }
        if (!found.remark().isEmpty() && takesLevelsFromNoise()) {
            reasons.add(found.remark());
        }
        return new Dendrogram(
                minValue.isOpen() ? level.apply(found.background() + NOISES * found.noise()) : minValue,
                minDelta.isOpen() ? level.apply(NOISES * found.noise()) : minDelta,
                minPixels < 0
                        ? depth * Math.max(FEWEST_PIXELS, (int) Math.ceil(BEAMS * found.beamPixels()))
                        : minPixels,
                Double.NaN,
                new Basis(
                        " (chosen from the data: " + String.join("; ", reasons) + ")",
                        found.local().filter(local -> takesLevelsFromNoise()),
                        minValue.isOpen() ? found.background() : Double.NaN,
                        minDelta.isOpen()));
    }

    /** The same as {@link #withMinPixels}, in beam areas of an observation's column map. */
    public Dendrogram withMinBeams(double beams, Observation observation) {
        Beam beam = observation
                .beam()
                .orElseThrow(() -> VirialException.of(
                        "A minimum size in beams needs the column's beam, which is not known. State the beam, or give the size in pixels",
                        Remedy.MIN_PIXELS,
                        "."));
        return withMinPixels((int) Math.ceil(Require.positive("The minimum number of beams", beams)
                * beam.area()
                / observation.grid().pixelArea()));
    }

    /** The structures of a map, in the order of their ids. The list is empty if nothing qualifies. */
    public List<Structure> structures(Map2D map) {
        if (unit().kind() != map.unit().kind() && unit().kind().isColumn()) {
            throw new VirialException("The dendrogram is in " + unit() + " and the map in " + map.unit()
                    + ". Convert the levels with the dendrogram's in(unit, gas).");
        }
        Dendrogram levels = chosenFor(map, Optional.empty()).in(map.unit(), Gas.withDefaults());
        PixelBox box = map.grid().box();
        double[] row = new double[box.width()];
        double lowest = levels.lowestLevel();
        return levels.structures(map.grid(), 0, visitor -> {
            for (int y = 0; y < box.height(); y++) {
                map.copyRow(box.y() + y, row, 0);
                for (int x = 0; x < row.length; x++) {
                    if (row[x] > lowest) {
                        visitor.at(y * row.length + x, row[x]);
                    }
                }
            }
        });
    }

    /**
     * The structures of a cube on a grid, as sets of voxels. The cube's bad channels and spikes are repaired first. It is read
     * three times, a few rows at a time.
     *
     * @throws VirialException if the tree cannot fit in memory, with what it needs
     */
    public List<Structure> structures(Spectra cube, Grid grid) {
        return structures(cube, grid, 0, cube.channels() - 1);
    }

    /** The same for the channels from one to another, which count from 0. */
    public List<Structure> structures(Spectra cube, Grid grid, int firstChannel, int lastChannel) {
        Dendrogram levels = chosenFor(cube, grid, Optional.empty()).in(cube.unit(), Gas.withDefaults());
        PixelBox box = grid.box();
        int plane = (int) box.pixels();
        int width = box.width();
        int corner = box.y() * width + box.x();
        CubeFaults faults = CheckedSpectra.of(cube, box).faults();
        return levels.structures(
                grid,
                cube.channels(),
                visitor -> faults.forEachRepairedAbove(
                        levels.lowestLevel(),
                        firstChannel,
                        lastChannel,
                        (x, y, channel, value) -> visitor.at(channel * plane + y * width + x - corner, value)));
    }

    private List<Structure> structures(Grid grid, int channels, Consumer<Ranking.Visitor> scan) {
        Supplier<String> work =
                () -> "The dendrogram of " + grid.box() + (channels == 0 ? "" : " in " + channels + " channels");
        int cells = Heap.length(work, grid.box().pixels() * Math.max(1, channels), Ranking.BYTES_PER_CELL);
        double[] factors = basis.local().map(local -> factorsOn(grid, local)).orElse(new double[] {1});
        Consumer<Ranking.Visitor> aboveLocalLevel = visitor -> scan.accept((cell, value) -> {
            if (value > levelAt(factors[cell % factors.length])) {
                visitor.at(cell, value);
            }
        });
        return new MergeTree(
                        grid,
                        channels,
                        new Ranking(basis.local().isPresent() ? aboveLocalLevel : scan, lowestLevel(), cells, work),
                        peak -> minDelta.value() * (basis.deltaFollows() ? factors[peak % factors.length] : 1),
                        minPixels)
                .structures();
    }

    private static double[] factorsOn(Grid grid, LocalNoise local) {
        if (!local.factors().grid().box().equals(grid.box())) {
            throw new VirialException("The dendrogram's levels follow the noise of a map of "
                    + local.factors().grid().box() + ", and this one has " + grid.box()
                    + ". Choose them for this one.");
        }
        return local.factors().toArray();
    }

    /** The minimum value where the noise is some times the usual one. */
    private double levelAt(double factor) {
        return Double.isNaN(basis.sky()) ? minValue.value() : basis.sky() + factor * (minValue.value() - basis.sky());
    }

    private double lowestLevel() {
        return basis.local()
                .map(local ->
                        levelAt(Arrays.stream(local.factors().toArray()).min().orElseThrow()))
                .orElse(minValue.value());
    }

    /** The same dendrogram in another unit of column, with {@code gas} relating numbers, extinction and mass. */
    public Dendrogram in(Unit target, Gas gas) {
        Unit delta = minDelta.unit();
        if (minDelta.value() > 0
                && !delta.equals(Unit.OF_THE_MAP)
                && !delta.equals(target)
                && (delta.isLogarithmic() || target.isLogarithmic())) {
            throw new VirialException("A delta in " + delta + " has no equal in the map's " + target
                    + ", in which it is a difference of logarithms. Give it in the map's unit.");
        }
        UnaryOperator<Level> converted =
                level -> new Level(gas.converter(level.unit(), target).applyAsDouble(level.value()), target);
        return new Dendrogram(
                converted.apply(minValue),
                minDelta.value() == 0 ? new Level(0, target) : converted.apply(minDelta),
                minPixels,
                minBeams,
                new Basis(
                        basis.text(),
                        basis.local(),
                        converted.apply(new Level(basis.sky(), minValue.unit())).value(),
                        basis.deltaFollows()));
    }

    /** The settings, for the record of a run. */
    public String description() {
        Function<Level, String> written = level -> level.isOpen() ? "from the noise" : Text.exact(level.value());
        return "min value " + written.apply(minValue)
                + (minValue.unit().equals(minDelta.unit()) || minValue.unit().equals(Unit.OF_THE_MAP)
                        ? ""
                        : " " + minValue.unit())
                + ", min delta " + written.apply(minDelta) + " " + minDelta.unit()
                + (minBeams > 0
                        ? ", min beams " + Text.exact(minBeams)
                        : ", min pixels " + (minPixels < 0 ? "from the beam" : minPixels))
                + basis.text();
    }

    @Override
    public String toString() {
        return "Dendrogram: " + description();
    }
}
