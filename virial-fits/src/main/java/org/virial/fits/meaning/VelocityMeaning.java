package org.virial.fits.meaning;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.virial.map.MapKind;
import org.virial.support.Plausible;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** The meaning of a map of the line's centre, which is a velocity or a frequency. */
final class VelocityMeaning extends Meaning {
    VelocityMeaning(Unit unit, Gas gas, double hertz, boolean stated) {
        super(MapKind.VELOCITY, unit, gas, hertz, stated);
    }

    static VelocityMeaning of(StatedUnit header, Gas gas) {
        Unit unit = header.unit(own -> own.kind() == Unit.Kind.SPEED || own.kind() == Unit.Kind.FREQUENCY);
        return new VelocityMeaning(unit, gas, header.restFrequencyFor(unit), header.isStated());
    }

    @Override
    public DoubleUnaryOperator conversion() {
        return unit.kind() == Unit.Kind.FREQUENCY
                ? stored -> stored > 0 ? Constants.SPEED_OF_LIGHT - sizeOf(unit) * stored : Double.NaN
                : super.conversion();
    }

    @Override
    Optional<String> implausibility(MapSample sample, Length distance) {
        return Plausible.velocity(
                        sample.quantile(0.5), sample.quantile(0.75) - sample.quantile(0.25), distance.inParsecs())
                .or(() -> tooSlow(sample));
    }

    /** Velocities in km/s that are labelled m/s. */
    private Optional<String> tooSlow(MapSample sample) {
        if (unit.toBase(1) >= 1) {
            return Optional.empty();
        }
        double spread = sample.quantile(0.75) - sample.quantile(0.25);
        double largest = Math.max(-sample.quantile(0.01), sample.quantile(0.99));
        return largest > 0.05 || spread == 0 || spread > 0.003
                ? Optional.empty()
                : Optional.of("stay within " + Text.number(largest) + " km/s of zero");
    }

    @Override
    boolean isImplausible(double value, Length distance) {
        return Plausible.velocity(value, 0, distance.inParsecs()).isPresent();
    }

    @Override
    String noteOnOneValue() {
        return ", so velocity differences across the cloud count only if the stated width includes them";
    }
}
