package org.virial.map;

import java.util.ArrayList;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.internal.FillValues;

/** Turns the fill values of maps that were given as arrays into blanks, and keeps the account. */
final class Blanking {
    final List<Caveat> caveats = new ArrayList<>();

    /** Whether the column's zeros are a footprint. They are blanked cloud by cloud. */
    boolean footprint;

    Map2D applyToErrors(MapKind which, Map2D errors) {
        boolean before = footprint;
        Map2D blanked = apply(which.label() + " error map", errors, which == MapKind.COLUMN);
        footprint = before;
        return blanked;
    }

    Map2D apply(String label, Map2D map, boolean column) {
        PixelBox box = map.grid().box();
        FillValues fill = new FillValues(
                box.width(),
                box.height(),
                (first, rows) -> map.crop(new PixelBox(box.x(), box.y() + first, box.width(), rows))
                        .toArray(),
                column,
                Double.NaN);
        footprint |= fill.hasFootprint();
        if (!fill.describe().isEmpty()) {
            caveats.add(new Caveat(
                    Caveat.Kind.FILL_VALUES,
                    "The " + label + " has " + fill.describe() + ", taken as blanks. Write blanks as NaN."));
        }
        return fill.found() ? Map2D.generate(map.grid(), map.unit(), (x, y) -> fill.blank(map.get(x, y))) : map;
    }
}
