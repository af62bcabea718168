package org.virial.repair;

import java.util.ArrayList;
import java.util.List;
import org.virial.diagnostic.Caveat;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;

/** Turns the fill values of maps that were given as arrays into blanks, and keeps the account. */
public final class FillValueBlanking {
    private final List<Caveat> caveats = new ArrayList<>();
    private boolean footprint;

    public Map2D ofValues(MapKind which, Map2D map) {
        return blank(which, map, false);
    }

    public Map2D ofErrors(MapKind which, Map2D map) {
        return blank(which, map, true);
    }

    /** What was blanked so far. */
    public List<Caveat> caveats() {
        return caveats;
    }

    /** Whether the column's zeros are a footprint. They are blanked cloud by cloud. */
    public boolean hasFootprint() {
        return footprint;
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
