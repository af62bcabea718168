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
        Optional<Unit> unit,
        FitRequest fit) {
    public static CubeRequest of(Origin file) {
        return new CubeRequest(
                file,
                OptionalDouble.empty(),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty(),
                FitRequest.UNSTATED);
    }

    public CubeRequest withThreshold(double value) {
        return new CubeRequest(file, OptionalDouble.of(value), lowest, highest, restFrequency, spectralUnit, unit, fit);
    }

    public CubeRequest withRange(double from, double to) {
        return new CubeRequest(file, threshold, from, to, restFrequency, spectralUnit, unit, fit);
    }

    public CubeRequest withRestFrequency(double hertz) {
        return new CubeRequest(file, threshold, lowest, highest, OptionalDouble.of(hertz), spectralUnit, unit, fit);
    }

    public CubeRequest withSpectralUnit(Unit ofAxis) {
        return new CubeRequest(file, threshold, lowest, highest, restFrequency, Optional.of(ofAxis), unit, fit);
    }

    public CubeRequest withUnit(Unit ofValues) {
        return new CubeRequest(
                file, threshold, lowest, highest, restFrequency, spectralUnit, Optional.of(ofValues), fit);
    }

    public CubeRequest withFit(FitRequest changed) {
        return new CubeRequest(file, threshold, lowest, highest, restFrequency, spectralUnit, unit, changed);
    }

    /** The request for another cube that was saved in the same way. */
    public CubeRequest forCompanion(Origin other) {
        return new CubeRequest(
                other,
                OptionalDouble.empty(),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                OptionalDouble.empty(),
                spectralUnit,
                unit,
                FitRequest.UNSTATED);
    }
}
