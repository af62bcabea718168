package org.virial.fits.meaning;

import java.util.function.DoubleBinaryOperator;
import org.virial.fits.grid.InputMap;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

/** Errors as they are stored, and their conversion, which may depend on the value that they belong to. */
public record ErrorMap(InputMap stored, DoubleBinaryOperator conversion) {
    /** The errors of a part of their map, in its unit. */
    public Map2D beside(Map2D values) {
        PixelBox box = values.grid().box();
        double[] sizes = stored.average(box);
        return Map2D.generate(
                values.grid(),
                values.unit(),
                (x, y) -> conversion.applyAsDouble(sizes[box.index(x, y)], values.get(x, y)));
    }
}
