package org.virial.fits.meaning;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.map.MapKind;
import org.virial.support.Plausible;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** The meaning of a column map, which may be mass, number, extinction, a line's intensity or dust emission. */
public final class ColumnMeaning extends Meaning {
    private static final Pattern OTHER_BAND = Pattern.compile(
            "(?i)E[ _]?\\(?[BJH] ?[-_] ?[VHK]s?\\)?(?![a-z])|(?<![a-z])(ebv|reddening|A[_(]?\\{?(Ks?|J)(?![a-z]))");
    private static final Pattern VISUAL = Pattern.compile("(?i)(?<![a-z])A[_(]?\\{?V(?![a-z])");

    private final String note;

    /** The note is what the account says of the values beside their unit. */
    public ColumnMeaning(Unit unit, Gas gas, double hertz, boolean stated, String note) {
        super(MapKind.COLUMN, unit, gas, hertz, stated);
        this.note = note;
    }

    /** @param abundance that of the tracer, if a map in cm⁻² counts a tracer's molecules */
    static ColumnMeaning of(StatedUnit header, OptionalDouble abundance, Gas gas) {
        Unit stored = header.unit(
                own -> own.kind().isColumn() || own.kind().isEmission() || own.kind() == Unit.Kind.INTEGRATED_FLUX,
                UnaryOperator.identity(),
                "cm-2, g/cm2, mag or, for dust emission, Jy/beam");
        requireIntensity(header.image());
        if (stored.kind() == Unit.Kind.EXTINCTION
                && !header.isStated()
                && gas.h2PerMagnitude() == Gas.withDefaults().h2PerMagnitude()) {
            requireVisualExtinction(header.image());
        }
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

    /** The planes Q, U and V of a polarised map hold no intensity. */
    private static void requireIntensity(FitsImage image) {
        Cards cards = image.cards();
        for (int axis = 1; axis <= image.axes().length; axis++) {
            if (cards.word("CTYPE" + axis).equals("STOKES")) {
                double code = cards.number("CRVAL" + axis).orElse(0)
                        + cards.number("CDELT" + axis).orElse(1)
                                * (image.planeAlong(axis)
                                        - cards.number("CRPIX" + axis).orElse(1));
                if (code == 2 || code == 3 || code == 4) {
                    throw new VirialException("It holds Stokes " + "QUV".charAt((int) code - 2)
                            + ", which is not an intensity. Give the map of Stokes I.");
                }
            }
        }
    }

    private static void requireVisualExtinction(FitsImage image) {
        Stream.concat(
                        Stream.of(Inputs.nameOf(image)),
                        image.cards().lines().stream()
                                .filter(line -> line.matches("(BUNIT|UNITS|BTYPE|EXTNAME|OBJECT|CONTENT) *=.*")))
                .filter(OTHER_BAND.asPredicate())
                .filter(VISUAL.asPredicate().negate())
                .findFirst()
                .ifPresent(line -> {
                    throw VirialException.of(
                            "Its unit is mag, which is read as A_V, and its name or header says "
                                    + Text.quote(line.strip().replaceAll(" +", " "))
                                    + ". State its conversion to A_V as its unit",
                            MapKind.COLUMN.unitRemedy(),
                            ", such as '3.1 mag' for E(B-V) or '8.9 mag' for A_K, or 'mag' if it is A_V.");
                });
    }

    @Override
    public String description() {
        return super.description() + note + explainColumn(unit, gas);
    }

    private static String explainColumn(Unit unit, Gas gas) {
        if (unit.kind() == Unit.Kind.LINE_INTENSITY && !unit.isLogarithmic()) {
            double mass = gas.converter(unit, Unit.MSUN_PER_PC2).applyAsDouble(1);
            return "; a value of 1 stands for "
                    + (unit.toBase(1) == 1 ? "" : Text.number(unit.toBase(1)) + " K km/s or ")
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
        return (unit.isLogarithmic()
                        ? "; the values are logarithms, so a value of 0 stands for "
                        : "; a value of 1 stands for ")
                + each + " H2 molecules per cm2, with " + Text.number(gas.massPerH2()) + " m_H for each";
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
                Remedy.ABUNDANCE,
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
