package org.virial.fits.meaning;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.fits.grid.InputMap;
import org.virial.fits.image.Plane;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * A map of dust emission as the column.
 *
 * @param emission the stored values
 * @param unit theirs
 * @param factor on the column's grid, what 1 of them is in M☉ pc⁻²
 * @param temperature blank where the dust takes the map's median
 * @param opacity in cm² for each gram of gas
 */
public record DustColumn(
        Plane emission, Unit unit, InputMap factor, InputMap temperature, double opacity, String description) {

    /** One M☉ pc⁻² in g cm⁻². */
    private static final double GRAMS_PER_CM2 = 2.08836e-4;
    /** Where the thin formula gives this optical depth, the true depth is 19% higher. */
    private static final double MOST_DEPTH = 0.3;

    /** Another map in the emission's unit, as mass. */
    InputMap weighed(InputMap stored) {
        return stored.times(factor);
    }

    public List<Caveat> caveats(Boundary boundary) {
        return Stream.concat(checkTemperature(boundary).stream(), checkThinness(boundary).stream())
                .toList();
    }

    /** The thin formula gives τ = I/B, where the truth is −ln(1 − I/B). The brightest twentieth is left out, since it may hold a spike. */
    private Optional<Caveat> checkThinness(Boundary boundary) {
        PixelBox box = boundary.box();
        double[] stored = emission.read(box);
        double[] factors = factor.average(box);
        boolean[] inside = boundary.toMask(box);

        double[] depths = IntStream.range(0, stored.length)
                .filter(i -> inside[i])
                .mapToDouble(i -> opacity * GRAMS_PER_CM2 * stored[i] * factors[i])
                .filter(Double::isFinite)
                .toArray();
        double thin = depths.length == 0 ? 0 : Order.quantileOfUnsorted(depths, 0.95);
        return thin < MOST_DEPTH
                ? Optional.empty()
                : Optional.of(
                        new Caveat(
                                Caveat.Kind.DUST_NOT_THIN,
                                "The dust reaches " + Text.percent(thin)
                                        + " of the brightness of a black body at its temperature, so it is not optically thin and the mass is too low. Check the dust temperature, or use a longer wavelength."));
    }

    private Optional<Caveat> checkTemperature(Boundary boundary) {
        double[] kelvin = temperature.average(boundary.box());
        int[] blank = {0};
        boundary.forEach((x, y) ->
                blank[0] += Double.isNaN(kelvin[boundary.box().index(x, y)]) ? 1 : 0);
        return blank[0] == 0
                ? Optional.empty()
                : Optional.of(new Caveat(
                                Caveat.Kind.TEMPERATURE_FILLED,
                                blank[0] + " of the cloud's " + boundary.pixels()
                                        + " pixels have no dust temperature, and take the median of its map. Fill that map, or give one value.")
                        .with(Caveat.Fact.COVERAGE, 1 - (double) blank[0] / boundary.pixels()));
    }
}
