package org.virial.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.unit.Gas;

/** Repairs the maps that were given as arrays, and keeps the account. */
public final class ArrayRepair {
    private final Gas gas;
    private final boolean ofOutliers;
    private final List<String> account = new ArrayList<>();
    private boolean footprint;

    /** @param ofOutliers false if only fill values are to become blanks */
    public ArrayRepair(Gas gas, boolean ofOutliers) {
        this.gas = gas;
        this.ofOutliers = ofOutliers;
    }

    /**
     * The maps with their repairs.
     *
     * @param beamOf gives the beam of a map, if it is known
     */
    public Map<MapKind, Map2D> ofValues(Map<MapKind, Map2D> given, Function<MapKind, Optional<Beam>> beamOf) {
        Map<MapKind, Map2D> maps = new EnumMap<>(given);
        maps.replaceAll((which, map) -> withoutFillValues(which, "", map));

        ToDoubleFunction<MapKind> median = which -> Optional.ofNullable(maps.get(which))
                .map(map -> medianAboveZero(map.to(which.unit())))
                .filter(Double::isFinite)
                .orElse(0.0);
        FailedFits.Yardstick yardstick = new FailedFits.Yardstick(
                median.applyAsDouble(MapKind.DISPERSION),
                Math.sqrt(gas.thermalVariance(median.applyAsDouble(MapKind.TEMPERATURE))));
        maps.replaceAll((which, map) -> withoutOutliers(which, map, beamOf.apply(which), yardstick));
        return maps;
    }

    public Map2D ofErrors(MapKind which, Map2D map) {
        return withoutFillValues(which, " error", map);
    }

    /** What was repaired so far, a sentence for each map and kind of fault. */
    public List<String> account() {
        return List.copyOf(account);
    }

    /** Whether the column's zeros are a footprint. They are blanked cloud by cloud. */
    public boolean hasFootprint() {
        return footprint;
    }

    /** NaN if the map has no such value. */
    public static double medianAboveZero(Map2D map) {
        return Order.medianOfFinite(
                Arrays.stream(map.toArray()).filter(value -> value > 0).toArray());
    }

    private Map2D withoutFillValues(MapKind which, String part, Map2D map) {
        PixelBox box = map.grid().box();
        FillValues fill = new FillValues(
                box.width(),
                box.height(),
                (first, rows) -> map.crop(new PixelBox(box.x(), box.y() + first, box.width(), rows))
                        .toArray(),
                which == MapKind.COLUMN,
                Double.NaN);
        footprint |= part.isEmpty() && fill.hasFootprint();
        if (!fill.describe().isEmpty()) {
            account.add("In the " + which.label() + part + " map, taken as blanks: " + fill.describe() + ".");
        }
        return fill.found() ? Map2D.generate(map.grid(), map.unit(), (x, y) -> fill.blank(map.get(x, y))) : map;
    }

    private Map2D withoutOutliers(MapKind which, Map2D map, Optional<Beam> beam, FailedFits.Yardstick yardstick) {
        Grid grid = map.grid();
        double pixels = beam.map(known ->
                        Math.min(known.major().inParsecs(), known.minor().inParsecs())
                                / Math.max(
                                        grid.pixelWidth().inParsecs(),
                                        grid.pixelHeight().inParsecs()))
                .orElse(0.0);
        double[] values = map.toArray();
        List<String> done = new MapRepair(which, gas.converter(map.unit(), which.unit()), pixels, yardstick, ofOutliers)
                .apply(values, grid.width());
        done.forEach(repair -> account.add("In the " + which.label() + " map: " + repair + "."));
        return done.isEmpty() ? map : Map2D.of(grid, map.unit(), values);
    }
}
