package org.virial.map;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.unit.Gas;

/**
 * The maps of an observation and their 1σ errors, in the units in which they were given. Neither table is ever changed.
 *
 * @param errors each gives the errors of a part of its map
 */
record MapSet(Map<MapKind, Map2D> values, Map<MapKind, UnaryOperator<Map2D>> errors) {
    static MapSet empty() {
        return new MapSet(new EnumMap<>(MapKind.class), new EnumMap<>(MapKind.class));
    }

    boolean has(MapKind which) {
        return values.containsKey(which);
    }

    Map2D get(MapKind which) {
        Map2D map = values.get(which);
        if (map == null) {
            throw new VirialException(
                    "The observation has no " + which.label() + ", and there is no default. Give one.");
        }
        return map;
    }

    MapSet with(MapKind which, Map2D map) {
        Map<MapKind, Map2D> all = new EnumMap<>(values);
        all.put(which, map);
        return new MapSet(all, errors);
    }

    MapSet withError(MapKind which, Map2D map, Gas gas) {
        if (map.unit().isLogarithmic()) {
            throw new VirialException(
                    "The " + which.label() + " error is in " + map.unit() + ". Give it in a linear unit.");
        }
        check(which, " error map", map, gas);
        return withError(which, part -> map.crop(part.grid().box()));
    }

    MapSet withError(MapKind which, UnaryOperator<Map2D> beside) {
        Map<MapKind, UnaryOperator<Map2D>> all = new EnumMap<>(errors);
        all.put(which, beside);
        return new MapSet(values, all);
    }

    /** Refuses a set that lacks one of some maps. */
    void require(List<MapKind> needed) {
        needed.forEach(this::get);
    }

    MapSet crop(PixelBox box) {
        Map<MapKind, Map2D> all = new EnumMap<>(values);
        all.replaceAll((which, map) -> map.crop(box));
        return new MapSet(all, errors);
    }

    /** This set, once every map is known to lie on the column's grid and to have a unit of its kind. */
    MapSet checked(Gas gas) {
        values.forEach((which, map) -> check(which, " map", map, gas));

        return this;
    }

    private void check(MapKind which, String noun, Map2D map, Gas gas) {
        Grid grid = get(MapKind.COLUMN).grid();
        if (!map.grid().box().equals(grid.box())
                || Math.abs(map.grid().pixelArea() / grid.pixelArea() - 1) > 1e-6
                || Math.abs(map.grid().pixelAspect() / grid.pixelAspect() - 1) > 1e-6) {
            throw new VirialException("The grids differ: the " + which.label() + noun + " has " + map.grid()
                    + ", and the column map has " + grid + ". Put all maps on the column's grid.");
        }
        try {
            gas.converter(map.unit(), which.unit());
        } catch (VirialException e) {
            throw e.within("The " + which.label() + noun + " has the wrong unit. ");
        }
    }
}
