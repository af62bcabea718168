package org.virial.map;

import java.util.ArrayList;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.internal.FillValues;

/** Turns the fill values of maps that were given as arrays into blanks, and keeps the account. */
final class FillValueBlanking {
    final List<Caveat> caveats = new ArrayList<>();

    /** Whether the column's zeros are a footprint. They are blanked cloud by cloud. */
    boolean footprint;

    MapSet applyTo(MapSet given) {
        return given.changed((which, map) -> blank(which, map, false), (which, errors) -> blank(which, errors, true));
    }

    private Map2D blank(MapKind which, Map2D map, boolean errors) {
        PixelBox box = map.grid().box();
        FillValues fill = new FillValues(
                box.width(),
                box.height(),
                (first, rows) -> map.crop(new PixelBox(box.x(), box.y() + first, box.width(), rows))
                        .toArray(),
                which.role() == MapKind.Role.COLUMN,
                Double.NaN);
        footprint |= !errors && fill.hasFootprint();
        if (!fill.describe().isEmpty()) {
            caveats.add(new Caveat(
                    Caveat.Kind.FILL_VALUES,
                    "The " + which.label() + (errors ? " error" : "") + " map has " + fill.describe()
                            + ", taken as blanks. Write blanks as NaN."));
        }
        return fill.found() ? Map2D.generate(map.grid(), map.unit(), (x, y) -> fill.blank(map.get(x, y))) : map;
    }
}
