package org.virial.fits.field;

import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.fits.grid.InputMap;
import org.virial.fits.image.Plane;
import org.virial.map.Boundary;
import org.virial.unit.Unit;

/**
 * A map of dust emission as the column.
 *
 * @param emission the stored values
 * @param unit theirs
 * @param factor on the column's grid, what 1 of them is in M☉ pc⁻²
 * @param temperature blank where the dust takes the map's median
 */
record DustColumn(Plane emission, Unit unit, InputMap factor, InputMap temperature, String description) {
    /** Another map in the emission's unit, as mass. */
    InputMap weighed(InputMap stored) {
        return stored.times(factor);
    }

    Optional<Caveat> caveat(Boundary boundary) {
        double[] kelvin = temperature.average(boundary.box());
        int[] blank = {0};
        boundary.forEach((x, y) ->
                blank[0] += Double.isNaN(kelvin[boundary.box().index(x, y)]) ? 1 : 0);
        return blank[0] == 0
                ? Optional.empty()
                : Optional.of(
                        new Caveat(
                                Caveat.Kind.TEMPERATURE_FILLED,
                                blank[0] + " of the cloud's " + boundary.pixels()
                                        + " pixels have no dust temperature, and take the median of its map. Fill that map, or give one value."));
    }
}
