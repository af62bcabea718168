package org.virial.fits.cube;

import java.util.Optional;
import java.util.OptionalDouble;
import org.virial.fits.image.Origin;
import org.virial.unit.Unit;

/**
 * How a cube is to be read.
 *
 * @param lowest the velocity range's lower end in km/s; infinite if there is none
 * @param restFrequency in Hz
 */
public record CubeRequest(
        Origin file,
        OptionalDouble threshold,
        double lowest,
        double highest,
        OptionalDouble restFrequency,
        Optional<Unit> spectralUnit,
        Optional<Unit> unit) {
    public static CubeRequest of(Origin file) {
        return new CubeRequest(
                file,
                OptionalDouble.empty(),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty());
    }

    public CubeRequest withThreshold(double value) {
        return new CubeRequest(file, OptionalDouble.of(value), lowest, highest, restFrequency, spectralUnit, unit);
    }

    public CubeRequest withRange(double from, double to) {
        return new CubeRequest(file, threshold, from, to, restFrequency, spectralUnit, unit);
    }

    public CubeRequest withRestFrequency(double hertz) {
        return new CubeRequest(file, threshold, lowest, highest, OptionalDouble.of(hertz), spectralUnit, unit);
    }

    public CubeRequest withSpectralUnit(Unit ofAxis) {
        return new CubeRequest(file, threshold, lowest, highest, restFrequency, Optional.of(ofAxis), unit);
    }

    public CubeRequest withUnit(Unit ofValues) {
        return new CubeRequest(file, threshold, lowest, highest, restFrequency, spectralUnit, Optional.of(ofValues));
    }
}
