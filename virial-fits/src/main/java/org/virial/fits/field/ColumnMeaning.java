package org.virial.fits.field;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.virial.diagnostic.Message;
import org.virial.fits.image.Remedies;
import org.virial.internal.Plausible;
import org.virial.internal.Text;
import org.virial.map.MapKind;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** The meaning of a column map, which may be mass, number, extinction, a line's intensity or dust emission. */
final class ColumnMeaning extends Meaning {
    private final String note;

    /** @param note what the account says of the values beside their unit */
    ColumnMeaning(Unit unit, Gas gas, double hertz, boolean stated, String note) {
        super(MapKind.COLUMN, unit, gas, hertz, stated);
        this.note = note;
    }

    /** @param abundance that of the tracer, if a map in cm⁻² counts a tracer's molecules */
    static ColumnMeaning of(StatedUnit header, OptionalDouble abundance, Gas gas) {
        Unit stored = header.unit(
                own -> own.kind().isColumn() || own.kind().isEmission() || own.kind() == Unit.Kind.INTEGRATED_FLUX,
                UnaryOperator.identity(),
                "cm-2, g/cm2, mag or, for dust emission, Jy/beam");
        if (stored.kind() == Unit.Kind.INTEGRATED_FLUX) {
            double hertz = header.lineUnits().observedFrequency(header.image());
            return new ColumnMeaning(
                    header.lineUnits().asTemperature(stored, header.image(), true, hertz),
                    gas,
                    hertz,
                    header.isStated(),
                    "");
        }
        return stored.kind() == Unit.Kind.H2_COLUMN && abundance.isPresent()
                ? new ColumnMeaning(
                        stored.ofTracer(abundance.getAsDouble()),
                        gas,
                        Double.NaN,
                        header.isStated(),
                        ", as a tracer with an abundance of " + Text.exact(abundance.getAsDouble()))
                : new ColumnMeaning(stored, gas, Double.NaN, header.isStated(), "");
    }

    @Override
    public String description() {
        return super.description() + note + explainColumn(unit, gas);
    }

    private static String explainColumn(Unit unit, Gas gas) {
        if (unit.kind() == Unit.Kind.LINE_INTENSITY && !unit.isLogarithmic()) {
            double mass = gas.converter(unit, Unit.MSUN_PER_PC2).applyAsDouble(1);
            return ", where 1 is " + (unit.toBase(1) == 1 ? "" : Text.number(unit.toBase(1)) + " K km/s or ")
                    + Text.number(mass) + " Msun/pc2, by "
                    + gas.lineConversion().orElseThrow();
        }
        if (unit.kind() == Unit.Kind.SURFACE_DENSITY || unit.kind().isEmission()) {
            return unit.kind().isEmission() ? "" : ", as mass";
        }
        if (unit.equals(Unit.H2_PER_CM2)) {
            return ", as H2 molecules, with " + Text.number(gas.massPerH2()) + " m_H for each";
        }
        String each = Text.number(gas.converter(unit, Unit.H2_PER_CM2).applyAsDouble(unit.isLogarithmic() ? 0 : 1));
        return (unit.isLogarithmic() ? ", where 0 is " : ", where 1 is ") + each + " H2 molecules per cm2, with "
                + Text.number(gas.massPerH2()) + " m_H for each";
    }

    @Override
    DoubleUnaryOperator checkedConversion() {
        return gas.converter(unit, Unit.H2_PER_CM2);
    }

    @Override
    Optional<String> implausibility(MapSample sample, Length distance) {
        double median = sample.quantile(0.5);
        return Plausible.column(median, sample.quantile(1))
                .flatMap(doubt -> Plausible.column(median, sample.truePeak()));
    }

    @Override
    Message otherReading(MapSample sample) {
        if (unit.kind() != Unit.Kind.H2_COLUMN || sample.quantile(1) >= 1e19) {
            return Message.of();
        }
        return Message.of(
                unit.fromBase(sample.quantile(1)) < 30 && !unit.isLogarithmic()
                        ? "If it holds logarithms, its unit is log10(cm-2); a tracer's column also needs its abundance"
                        : "If it counts a tracer's molecules, give their abundance",
                Remedies.ABUNDANCE,
                ". ");
    }

    /** An error in flux or in molecules is converted as the map's own values are. */
    @Override
    double sizeOf(Unit difference) {
        return difference.isFlux() || (difference.kind() == Unit.Kind.H2_COLUMN && unit.kind() == difference.kind())
                ? conversion().applyAsDouble(difference.convert(1, unit))
                : super.sizeOf(difference);
    }
}
