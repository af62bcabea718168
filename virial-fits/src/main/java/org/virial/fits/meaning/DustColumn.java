package org.virial.fits.meaning;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.fits.grid.InputMap;
import org.virial.fits.image.Plane;
import org.virial.map.Boundary;
import org.virial.map.PixelBox;
import org.virial.support.Text;
import org.virial.unit.Dust;
import org.virial.unit.Unit;

/**
 * A map of dust emission as the column.
 *
 * @param emission the stored values
 * @param unit theirs
 * @param factor on the column's grid, what 1 of them is in M☉ pc⁻² if the dust is thin
 * @param temperature blank where the dust takes the map's median
 *
 */
public record DustColumn(
        Plane emission, Unit unit, InputMap factor, InputMap temperature, Dust dust, String description) {

    /** A temperature that is off by 30% moves the column by about this fraction. */
    private static final double ERROR_OF_FILLED = 0.5;

    /** The column in M☉ pc⁻². */
    Plane mass() {
        return Plane.computed(
                emission.box(),
                box -> Arrays.stream(thin(box)).map(dust::withAbsorption).toArray());
    }

    private double[] thin(PixelBox box) {
        return weighed(new InputMap(emission, factor.registration(), value -> value))
                .average(box);
    }

    /** How many times faster a true column grows with the brightness than that of thin dust does. */
    double growth(double mass) {
        return mass > 0 ? Math.exp(dust.filled(mass)) : 1;
    }

    /** Another map in the emission's unit, as the mass of thin dust. */
    InputMap weighed(InputMap stored) {
        return stored.times(factor);
    }

    public List<Caveat> caveats(Boundary boundary) {
        return Stream.concat(checkTemperature(boundary).stream(), checkThinness(boundary).stream())
                .toList();
    }

    /** Where the dust is nearly as bright as a black body, its column may be several times the one that it was held at. */
    private Optional<Caveat> checkThinness(Boundary boundary) {
        double[] thin = thin(boundary.box());
        double[] sums = new double[2];
        boundary.forEach((x, y) -> {
            double own = thin[boundary.box().index(x, y)];
            sums[dust.filled(own) > Dust.MOST_FILLED ? 1 : 0] += own > 0 ? dust.withAbsorption(own) : 0;
        });
        return Optional.of(sums[1] / (sums[0] + sums[1]))
                .filter(share -> share > 0)
                .map(share -> new Caveat(
                                Caveat.Kind.OPTICALLY_THICK,
                                Text.percent(share)
                                        + " of the mass is in dust that is about as bright as a black body at its temperature, or brighter, so that its column is only a lower limit. Check the dust temperature, or use a longer wavelength.")
                        .orAlphaTimes(1 / (1 + (Caveat.UNKNOWN_FACTOR - 1) * share)));
    }

    private Optional<Caveat> checkTemperature(Boundary boundary) {
        double[] kelvin = temperature.average(boundary.box());
        int[] blank = {0};
        boundary.forEach((x, y) ->
                blank[0] += Double.isNaN(kelvin[boundary.box().index(x, y)]) ? 1 : 0);
        return blank[0] == 0
                ? Optional.empty()
                : Optional.of(new Caveat(
                                Caveat.Kind.UNCERTAIN_TEMPERATURE,
                                blank[0] + " of the cloud's " + boundary.pixels()
                                        + " pixels have no dust temperature, and take the median of its map. Fill that map, or give one value.")
                        .with(Caveat.Fact.COVERAGE, 1 - (double) blank[0] / boundary.pixels())
                        .withAlphaWithin(1 + ERROR_OF_FILLED * blank[0] / boundary.pixels()));
    }
}
