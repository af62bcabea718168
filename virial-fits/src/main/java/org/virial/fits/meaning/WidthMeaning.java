package org.virial.fits.meaning;

import java.util.EnumSet;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.DispersionKind;
import org.virial.fits.image.FitsImage;
import org.virial.map.Beam;
import org.virial.map.MapKind;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** The meaning of a map of the line's width, which may be σ, a FWHM or a variance, in a unit of speed or of frequency. */
public final class WidthMeaning extends Meaning {
    private static final Pattern FWHM = Pattern.compile("(?i)fwhm|full[ _-]width");

    /** A FWHM that is said to be a beam's or a kernel's, or that has one value. The word "beam" elsewhere does not do. */
    private static final Pattern OF_THE_BEAM = Pattern.compile("(?i)"
            + "(beam|psf|kernel|seeing|angular|spatial)[\\W_]+((size|width|major|minor|axis|with|of|a)\\W+)*fwhm"
            + "|fwhm[\\W_]+(of\\W+(\\w+\\W+){0,2})?(beam|psf|kernel|seeing)"
            + "|fwhm\\w*\\W+(of\\W+)?[\\d.]++(?!\\W*(x\\W*)?(sig|sqrt))|fwhm\\W+(in\\W+)?(arcsec|arcmin|deg|pix)"
            + "|(\\d *[\"']|arcsec|arcmin|pixels?)[\\W_]+fwhm|^(BMAJ|BMIN|BEAM|PSF)\\w* *=.*");

    private static final Pattern SECOND_MOMENT = Pattern.compile(
            "(?i)mom(ent)?[ _.-]?2(?![\\d.]*\\d)|(second|2nd)[ _-](order )?moment|MOMORDER *= *2|weighted_dispersion");

    private static final Pattern DOPPLER_WIDTH = Pattern.compile("_(g|gt|gh)?dV\\.fits");

    private final DispersionKind kind;

    WidthMeaning(Unit unit, DispersionKind kind, Gas gas, double hertz, boolean stated) {
        super(MapKind.DISPERSION, unit, gas, hertz, stated);
        this.kind = kind;
    }

    static WidthMeaning of(StatedUnit header, @Nullable DispersionKind stated, Gas gas) {
        Unit unit = header.unit(
                own -> EnumSet.of(Unit.Kind.SPEED, Unit.Kind.SPEED_SQUARED, Unit.Kind.FREQUENCY)
                        .contains(own.kind()),
                WidthMeaning::withoutKind,
                Unit.KM_PER_S.toString());
        double hertz = header.restFrequencyFor(unit);
        return new WidthMeaning(
                unit,
                kindOf(header.image(), unit.kind() == Unit.Kind.SPEED_SQUARED, stated),
                gas,
                hertz,
                header.isStated());
    }

    static String withoutKind(String unit) {
        return unit.replaceAll("(?i)[,(\\[]* *(fwhm|(1[ -]?)?sigma) *[)\\]]*", " ");
    }

    private static Stream<String> nameAndHeader(FitsImage image) {
        // What the other planes hold says nothing of this one.
        return Stream.concat(
                Stream.of(Inputs.nameOf(image)),
                image.cards().lines().stream()
                        .filter(line -> image.chosenPlane().isEmpty() || !line.startsWith("PLANE")));
    }

    /** Whether a width map was made by taking moments, as far as its unit, name and header tell. */
    public boolean isSecondMoment(FitsImage image) {
        return isSquared() || nameAndHeader(image).anyMatch(SECOND_MOMENT.asPredicate());
    }

    private static DispersionKind kindOf(FitsImage image, boolean squared, @Nullable DispersionKind stated) {
        if (stated != null) {
            if (squared && (stated == DispersionKind.SIGMA || stated == DispersionKind.FWHM)) {
                throw VirialException.of(
                        "Its unit is that of a variance, and its kind was stated as "
                                + stated.name().toLowerCase(Locale.ROOT)
                                + ". Correct the kind",
                        Remedy.DISPERSION_KIND,
                        ", or the unit",
                        MapKind.DISPERSION.unitRemedy(),
                        ".");
            }
            return stated;
        }
        Stream.concat(image.cards().text("BUNIT", "UNITS").stream(), nameAndHeader(image))
                .filter(line ->
                        FWHM.matcher(OF_THE_BEAM.matcher(line).replaceAll("")).find())
                .findFirst()
                .ifPresent(line -> {
                    throw VirialException.of(
                            "Its name or header says " + Text.quote(line.strip().replaceAll(" +", " "))
                                    + ", so it may hold the FWHM and not sigma. State its kind as fwhm or as sigma",
                            Remedy.DISPERSION_KIND,
                            ".");
                });
        if (DOPPLER_WIDTH.matcher(Inputs.nameOf(image)).find()) {
            throw VirialException.of(
                    "Its name is that of a Doppler width from bettermoments, which is 1.414 times sigma. State its kind as sigma",
                    Remedy.DISPERSION_KIND,
                    ", and its unit",
                    MapKind.DISPERSION.unitRemedy(),
                    " with a factor, such as '0.7071 m/s'.");
        }
        return squared ? DispersionKind.VARIANCE : DispersionKind.SIGMA;
    }

    /** Whether stored values are squares of the dispersion. */
    private boolean isSquared() {
        return kind == DispersionKind.VARIANCE || unit.kind() == Unit.Kind.SPEED_SQUARED;
    }

    @Override
    public String description() {
        return super.description() + noteOnOneValue();
    }

    @Override
    String noteOnOneValue() {
        return ", as " + kind.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public DoubleUnaryOperator conversion() {
        // A variance that is labelled with a speed is in that speed's square.
        double scale = unit.kind() == Unit.Kind.FREQUENCY
                ? Math.pow(sizeOf(unit), isSquared() ? 2 : 1) / unit.toBase(1)
                : isSquared() && unit.kind() == Unit.Kind.SPEED ? unit.toBase(1) : 1;
        return stored -> {
            double value = scale * unit.toBase(stored);
            double sigma = isSquared() ? Math.sqrt(value) : value / widthPerSigma();
            return sigma > 0 || (sigma == 0 && kind == DispersionKind.NONTHERMAL) ? sigma : Double.NaN;
        };
    }

    private double widthPerSigma() {
        return kind == DispersionKind.FWHM ? Beam.FWHM_PER_SIGMA : 1;
    }

    /** A non-thermal width may be as small as it likes. */
    @Override
    boolean isImplausible(double value, Length distance) {
        return super.isImplausible(kind == DispersionKind.NONTHERMAL ? Math.max(1, value) : value, distance);
    }

    /** The errors' BUNIT may name another kind of width. */
    @Override
    Meaning forErrorsIn(String text) {
        return FWHM.matcher(text).find() ? new WidthMeaning(unit, DispersionKind.FWHM, gas, hertz, false) : this;
    }

    @Override
    DoubleBinaryOperator errorConversion(Unit errorUnit) {
        boolean ofSquare = errorUnit.kind() == Unit.Kind.SPEED_SQUARED;
        if (!errorUnit.isLogarithmic() && (ofSquare || (isSquared() && errorUnit.equals(unit)))) {
            double scale = ofSquare ? errorUnit.toBase(1) : Math.pow(sizeOf(errorUnit), 2);
            return (error, sigma) -> sigma == 0 ? Math.sqrt(scale * error) : scale * error / (2 * sigma);
        }
        DoubleBinaryOperator plain = super.errorConversion(errorUnit);
        double divisor = errorUnit.isLogarithmic() ? (isSquared() ? 2 : 1) : widthPerSigma();
        return (error, sigma) -> plain.applyAsDouble(error, sigma) / divisor;
    }
}
