package org.virial.unit;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.support.Require;

/** The unit of a map or a value: a kind of quantity, a scale, and perhaps a logarithm. */
public final class Unit {
    /** What a unit measures. Each kind has one base unit. */
    public enum Kind {
        /** Mass per area; the base is M☉ pc⁻². */
        SURFACE_DENSITY("Msun/pc2"),
        /** H₂ molecules per area, one for every two H nuclei; the base is cm⁻². */
        H2_COLUMN("H2/cm2"),
        /** Visual extinction; the base is the magnitude. */
        EXTINCTION("mag"),
        /** Integrated CO intensity; the base is K km/s. */
        LINE_INTENSITY("K km/s"),
        /** A velocity or a dispersion; the base is km/s. */
        SPEED("km/s"),
        /** A variance or a potential; the base is km² s⁻². */
        SPEED_SQUARED("km2/s2"),
        /** A temperature; the base is K. */
        TEMPERATURE("K"),
        /** Mass per volume; the base is M☉ pc⁻³. */
        DENSITY("Msun/pc3"),
        /** H₂ molecules per volume; the base is cm⁻³. */
        H2_DENSITY("H2/cm3"),
        /** A length; the base is pc. */
        LENGTH("pc"),
        /** A frequency; the base is Hz. */
        FREQUENCY("Hz"),
        /** Flux density in a beam; the base is Jy/beam. See {@link Unit#calibrated}. */
        FLUX_PER_BEAM("Jy/beam"),
        /** The same, integrated over a line; the base is Jy/beam km/s. */
        INTEGRATED_FLUX("Jy/beam km/s"),
        /** Surface brightness; the base is MJy/sr. */
        SURFACE_BRIGHTNESS("MJy/sr"),
        /** Flux density in a pixel; the base is Jy/pixel. */
        FLUX_PER_PIXEL("Jy/pixel"),
        /** A cross-section for each mass; the base is cm²/g. */
        OPACITY("cm2/g"),
        /** Whatever a map's values are in. See {@link Unit#OF_THE_MAP}. */
        UNSTATED("(the map's unit)"),
        /** A pressure over Boltzmann's constant; the base is K cm⁻³. */
        PRESSURE("K/cm3"),
        /** The strength of a magnetic field; the base is µG. */
        MAGNETIC_FIELD("uG");

        private final String symbol;

        Kind(String symbol) {
            this.symbol = symbol;
        }

        /** The base unit of this kind. */
        public Unit base() {
            return new Unit(this, 1, 0, symbol);
        }

        /** Whether a {@link Gas} can turn this kind into a surface density. */
        public boolean isColumn() {
            return this == SURFACE_DENSITY || this == H2_COLUMN || this == EXTINCTION || this == LINE_INTENSITY;
        }

        /** Whether {@link Dust} can turn this kind into a surface density. */
        public boolean isEmission() {
            return this == FLUX_PER_BEAM || this == SURFACE_BRIGHTNESS || this == FLUX_PER_PIXEL;
        }
    }

    /** M☉ pc⁻². */
    public static final Unit MSUN_PER_PC2 = Kind.SURFACE_DENSITY.base();

    /** H₂ molecules per cm². */
    public static final Unit H2_PER_CM2 = Kind.H2_COLUMN.base();

    /** H nuclei per cm². */
    public static final Unit H_PER_CM2 = new Unit(Kind.H2_COLUMN, 0.5, 0, "H/cm2");

    /** Magnitudes of visual extinction. */
    public static final Unit MAG_AV = Kind.EXTINCTION.base();

    /** km/s. */
    public static final Unit KM_PER_S = Kind.SPEED.base();

    /** km² s⁻². */
    public static final Unit KM2_PER_S2 = Kind.SPEED_SQUARED.base();

    /** K. */
    public static final Unit KELVIN = Kind.TEMPERATURE.base();

    /** K km/s. */
    public static final Unit K_KM_PER_S = Kind.LINE_INTENSITY.base();

    /** M☉ pc⁻³. */
    public static final Unit MSUN_PER_PC3 = Kind.DENSITY.base();

    /** µm. */
    public static final Unit MICROMETRE = new Unit(Kind.LENGTH, 1e-4 / Constants.PARSEC_CM, 0, "um");

    /** cm²/g. */
    public static final Unit CM2_PER_G = Kind.OPACITY.base();

    /** P/k in K cm⁻³. */
    public static final Unit K_PER_CM3 = Kind.PRESSURE.base();

    /** µG. */
    public static final Unit MICROGAUSS = Kind.MAGNETIC_FIELD.base();

    /** For a level: the unit of the map that it is drawn on, whichever that is. */
    public static final Unit OF_THE_MAP = Kind.UNSTATED.base();

    private final Kind kind;
    private final double scale;
    private final double logBase;
    private final String symbol;

    /** The unit of flux that this one of brightness was made from, or the tracer's column that this one of H₂ was. */
    private final @Nullable Unit flux;

    /** {@code logBase} is zero for a linear unit. */
    Unit(Kind kind, double scale, double logBase, String symbol) {
        this(kind, scale, logBase, symbol, null);
    }

    private Unit(Kind kind, double scale, double logBase, String symbol, @Nullable Unit flux) {
        this.flux = flux;
        this.kind = kind;
        this.scale = scale;
        this.logBase = logBase;
        this.symbol = symbol;
    }

    /**
     * Reads a unit as headers and people write it: {@code cm-2}, {@code 10**21 H/cm^2}, {@code log10(g cm-2)},
     * {@code KM/S}. A number per area with no species counts H₂ molecules.
     *
     * @throws VirialException if the text is no unit, or measures something that the library does not use
     */
    public static Unit parse(String text) {
        return UnitParser.parse(text);
    }

    /** The unit whose square a text such as {@code cm-4} or {@code Jy2 beam-2} is, as the unit of a variance is. Empty if there is none. */
    public static Optional<Unit> parseRoot(String text) {
        return UnitParser.rootOf(text);
    }

    /** Whether this is flux in a beam, with or without km/s. */
    public boolean isFlux() {
        return kind == Kind.FLUX_PER_BEAM || kind == Kind.INTEGRATED_FLUX;
    }

    /**
     * This unit of flux in a Gaussian beam as one of Rayleigh–Jeans temperature, or of its integral. Values keep their numbers.
     *
     * @param hertz the observed frequency
     * @param major the beam's FWHM along one axis, in seconds of arc
     * @param minor the same across it
     */
    public Unit calibrated(double hertz, double major, double minor) {
        if (!isFlux()) {
            throw new VirialException("The unit " + this + " is not a flux per beam. Give one like Jy/beam.");
        }
        double steradians = Math.PI
                / (4 * Math.log(2))
                * Math.toRadians(Require.positive("The beam's width", major) / 3600)
                * Math.toRadians(Require.positive("The beam's width", minor) / 3600);
        double wavelength = 1e5 * Constants.SPEED_OF_LIGHT / Require.positive("The frequency", hertz);
        double kelvinPerJansky = 1e-23 * wavelength * wavelength / (2 * Constants.BOLTZMANN_ERG * steradians);
        return new Unit(
                kind == Kind.FLUX_PER_BEAM ? Kind.TEMPERATURE : Kind.LINE_INTENSITY,
                scale * kelvinPerJansky,
                logBase,
                symbol,
                this);
    }

    /**
     * This unit of column as a count of a tracer's molecules. Values keep their numbers, and so do levels and errors in a unit
     * that names no species.
     *
     * @param abundance the tracer's number over that of H₂
     */
    public Unit ofTracer(double abundance) {
        if (kind != Kind.H2_COLUMN) {
            throw new VirialException("The unit " + this + " counts no molecules. Give one like cm-2.");
        }
        return new Unit(
                kind,
                scale / Require.between("The abundance against H2", abundance, 1e-15, 1e-2),
                logBase,
                symbol,
                this);
    }

    /** What this unit measures. */
    public Kind kind() {
        return kind;
    }

    /** Whether values are logarithms of the quantity. */
    public boolean isLogarithmic() {
        return logBase != 0;
    }

    /** A value in this unit, expressed in the base unit of its kind. */
    public double toBase(double value) {
        return scale * (isLogarithmic() ? Math.pow(logBase, value) : value);
    }

    /** A value in the base unit of this kind, expressed in this unit. */
    public double fromBase(double value) {
        return isLogarithmic() ? Math.log(value / scale) / Math.log(logBase) : value / scale;
    }

    /**
     * A value in this unit, expressed in another of the same kind. Between kinds, use {@link Gas#converter}.
     *
     * @throws VirialException if the kinds differ
     */
    public double convert(double value, Unit target) {
        if (kind == Kind.UNSTATED) {
            return value;
        }

        if (flux == null && target.flux != null && target.flux.kind == kind && !countsHydrogen()) {
            return convert(value, target.flux);
        }
        if (target.kind != kind) {
            throw new VirialException("A value in " + this + " cannot be expressed in " + target
                    + ". Give it in a unit like " + target + ".");
        }
        return equals(target) ? value : target.fromBase(toBase(value));
    }

    private boolean countsHydrogen() {
        return kind == Kind.H2_COLUMN && symbol.toLowerCase(Locale.ROOT).contains("h");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Unit unit && kind == unit.kind && scale == unit.scale && logBase == unit.logBase;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, scale, logBase);
    }

    @Override
    public String toString() {
        return symbol;
    }
}
