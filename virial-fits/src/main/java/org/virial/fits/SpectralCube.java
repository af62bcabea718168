package org.virial.fits;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.unit.Unit;

/**
 * A spectral cube, and how its moments are taken. By default each cloud's line is found in the mean of its spectra, a
 * baseline is removed, and nothing is cut by level. The axes may stand in any order. Frequency is read as radio velocity.
 */
public final class SpectralCube {
    final Path file;
    final OptionalDouble threshold;
    final double lowest;
    final double highest;
    final OptionalDouble restFrequency;
    final Optional<Unit> spectralUnit;

    private SpectralCube(
            Path file,
            OptionalDouble threshold,
            double lowest,
            double highest,
            OptionalDouble restFrequency,
            Optional<Unit> spectralUnit) {
        this.file = file;
        this.threshold = threshold;
        this.lowest = lowest;
        this.highest = highest;
        this.restFrequency = restFrequency;
        this.spectralUnit = spectralUnit;
    }

    /** A cube in which each cloud's line is looked for in all channels. */
    public static SpectralCube of(Path file) {
        return new SpectralCube(
                file,
                OptionalDouble.empty(),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                OptionalDouble.empty(),
                Optional.empty());
    }

    /** Takes the moments of all channels above a threshold in the cube's own unit, with no baseline removed. */
    public SpectralCube withThreshold(double value) {
        return new SpectralCube(
                file,
                OptionalDouble.of(Require.notNegative("The threshold", value)),
                lowest,
                highest,
                restFrequency,
                spectralUnit);
    }

    /** Takes all the emission between two velocities, given in either order, as the line, and none beyond. */
    public SpectralCube withVelocityRange(double from, double to, Unit unit) {
        double first = Require.finite("The velocity range's start", unit.convert(from, Unit.KM_PER_S));
        double second = Require.finite("The velocity range's end", unit.convert(to, Unit.KM_PER_S));
        return new SpectralCube(
                file, threshold, Math.min(first, second), Math.max(first, second), restFrequency, spectralUnit);
    }

    /** Sets the line's rest frequency, in place of the header's. A velocity axis is moved to it. */
    public SpectralCube withRestFrequency(double value, Unit unit) {
        double hertz = Require.positive("The rest frequency", unit.convert(value, Unit.Kind.FREQUENCY.base()));
        return new SpectralCube(file, threshold, lowest, highest, OptionalDouble.of(hertz), spectralUnit);
    }

    /** Sets the unit of the spectral axis, in place of the header's. */
    public SpectralCube withSpectralUnit(Unit unit) {
        return new SpectralCube(file, threshold, lowest, highest, restFrequency, Optional.of(unit));
    }

    @Override
    public String toString() {
        return "SpectralCube " + file
                + (threshold.isPresent()
                        ? ": threshold " + Text.number(threshold.getAsDouble())
                        : ": each cloud's line")
                + (Double.isFinite(lowest) ? ", " + Text.number(lowest) + " to " + Text.number(highest) + " km/s" : "");
    }
}
