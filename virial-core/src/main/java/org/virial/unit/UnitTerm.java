package org.virial.unit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A product of powers of base quantities, as the unit grammar builds it up.
 *
 * @param scale in pc, M☉, s and K
 * @param powers the exponent of each base quantity; none is zero
 */
record UnitTerm(double scale, Map<UnitTerm.Base, Integer> powers) {
    UnitTerm {
        powers = Map.copyOf(powers);
    }

    enum Base {
        LENGTH,
        MASS,
        TIME,
        TEMPERATURE,
        MAGNITUDE,
        FLUX,
        BEAM,
        PIXEL,
        ANGLE,
        MAGNETIC_FIELD,
        /** A named species. Keeping it as a dimension refuses texts such as "H2 km/s". */
        SPECIES
    }

    private static final double CM = 1 / Constants.PARSEC_CM;
    private static final double KM = 1e5 * CM;
    private static final UnitTerm SPEED =
            of(KM, Base.LENGTH).times(of(1, Base.TIME).power(-1));
    private static final Map<String, UnitTerm> SYMBOLS = symbols();

    static UnitTerm number(double value) {
        return new UnitTerm(value, Map.of());
    }

    private static UnitTerm of(double scale, Base base) {
        return new UnitTerm(scale, Map.of(base, 1));
    }

    /** The term that a lower-case symbol stands for. */
    static @Nullable UnitTerm symbol(String name) {
        return SYMBOLS.get(name);
    }

    private static Map<String, UnitTerm> symbols() {
        Map<String, UnitTerm> table = new HashMap<>();
        BiConsumer<String, UnitTerm> define =
                (names, term) -> Pattern.compile(" ").splitAsStream(names).forEach(name -> table.put(name, term));
        define.accept("cm centimeter centimetre", of(CM, Base.LENGTH));
        define.accept("m meter metre meters metres", of(100 * CM, Base.LENGTH));
        define.accept("km kilometer kilometre", of(KM, Base.LENGTH));
        define.accept("mm millimeter millimetre", of(0.1 * CM, Base.LENGTH));
        define.accept("um micron microns micrometer micrometre", of(1e-4 * CM, Base.LENGTH));
        define.accept("au", of(Math.PI / 648_000, Base.LENGTH));
        define.accept("pc parsec parsecs", of(1, Base.LENGTH));
        define.accept("ly lyr", of(0.30660139, Base.LENGTH));
        define.accept("kpc", of(1e3, Base.LENGTH));
        define.accept("mpc", of(1e6, Base.LENGTH));
        define.accept("g gram grams", of(1 / Constants.SOLAR_MASS_G, Base.MASS));
        define.accept("kg", of(1e3 / Constants.SOLAR_MASS_G, Base.MASS));
        define.accept("msun msol msolar solmass solarmass mo", of(1, Base.MASS));
        define.accept("s sec second", of(1, Base.TIME));
        define.accept("hz", of(1, Base.TIME).power(-1));
        define.accept("khz", of(1e-3, Base.TIME).power(-1));
        define.accept("mhz", of(1e-6, Base.TIME).power(-1));
        define.accept("ghz", of(1e-9, Base.TIME).power(-1));
        define.accept("thz", of(1e-12, Base.TIME).power(-1));
        define.accept("k kelvin kelvins", of(1, Base.TEMPERATURE));
        define.accept("mk", of(1e-3, Base.TEMPERATURE));
        define.accept("mag mags magnitude magnitudes", of(1, Base.MAGNITUDE));
        define.accept("jy jansky", of(1, Base.FLUX));
        define.accept("mjy", of(1e-3, Base.FLUX));
        define.accept("ujy", of(1e-6, Base.FLUX));
        // One Jy is 1e-23 erg for each second, hertz and cm².
        UnitTerm erg = of(1 / 1e-23, Base.FLUX).times(of(CM, Base.LENGTH).power(2));
        define.accept("erg", erg);
        define.accept("w", number(1e7).times(erg).times(of(1, Base.TIME).power(-1)));
        define.accept("kjy", of(1e3, Base.FLUX));
        define.accept("megajy", of(1e6, Base.FLUX));
        define.accept("beam bm b", of(1, Base.BEAM));
        define.accept("pixel pix px", of(1, Base.PIXEL));
        define.accept("sr ster sterad steradian", of(1, Base.ANGLE).power(2));
        define.accept("deg", of(Math.PI / 180, Base.ANGLE));
        define.accept("arcmin", of(Math.PI / 10_800, Base.ANGLE));
        define.accept("arcsec", of(Math.PI / 648_000, Base.ANGLE));
        define.accept("gauss", of(1, Base.MAGNETIC_FIELD));
        define.accept("milligauss mgauss", of(1e-3, Base.MAGNETIC_FIELD));
        define.accept("microgauss ugauss", of(1e-6, Base.MAGNETIC_FIELD));
        define.accept("nanogauss ngauss", of(1e-9, Base.MAGNETIC_FIELD));
        define.accept("tesla", of(1e4, Base.MAGNETIC_FIELD));
        define.accept("millitesla mt", of(10, Base.MAGNETIC_FIELD));
        define.accept("microtesla ut", of(1e-2, Base.MAGNETIC_FIELD));
        define.accept("nanotesla nt", of(1e-5, Base.MAGNETIC_FIELD));
        define.accept("j joule", number(1e7).times(erg));
        UnitTerm dyne = erg.times(of(CM, Base.LENGTH).power(-1));
        UnitTerm barye = dyne.times(of(CM, Base.LENGTH).power(-2));
        define.accept("dyn dyne dynes", dyne);
        define.accept("newton", number(1e5).times(dyne));
        define.accept("ba barye", barye);
        define.accept("pa pascal", number(10).times(barye));
        define.accept("h2", of(1, Base.SPECIES));
        define.accept("h hi", of(0.5, Base.SPECIES));
        define.accept("molecule molecules n", number(1));
        return Map.copyOf(table);
    }

    UnitTerm times(UnitTerm other) {
        Map<Base, Integer> product = new EnumMap<>(Base.class);
        product.putAll(powers);
        other.powers.forEach((base, power) -> product.merge(base, power, Integer::sum));
        product.values().removeIf(power -> power == 0);
        return new UnitTerm(scale * other.scale, product);
    }

    UnitTerm power(int exponent) {
        Map<Base, Integer> raised = new EnumMap<>(Base.class);
        powers.forEach((base, power) -> raised.put(base, power * exponent));
        return number(1).times(new UnitTerm(Math.pow(scale, exponent), raised));
    }

    /** The term whose square this is, if all of its powers are even. */
    Optional<UnitTerm> root() {
        Map<Base, Integer> halves = new EnumMap<>(Base.class);
        powers.forEach((base, power) -> halves.put(base, power / 2));
        return Optional.of(new UnitTerm(Math.sqrt(scale), halves))
                .filter(half -> half.power(2).powers.equals(powers));
    }

    /** This term as a unit, if it measures something that the library uses. */
    Optional<Unit> asUnit(double logBase, String text) {
        // A pressure, which is an energy for each volume, is kept as P/k.
        UnitTerm energy = of(1 / 1e-23, Base.FLUX).times(of(CM, Base.LENGTH).power(-1));
        if (powers.equals(energy.powers)) {
            return number(scale / energy.scale / Constants.BOLTZMANN_ERG)
                    .times(base(Unit.Kind.PRESSURE))
                    .asUnit(logBase, text);
        }
        for (Unit.Kind kind : Unit.Kind.values()) {
            UnitTerm ratio = times(base(kind).power(-1));
            boolean countsH2 = kind == Unit.Kind.H2_COLUMN || kind == Unit.Kind.H2_DENSITY;
            boolean matches = ratio.powers.isEmpty() || (countsH2 && ratio.powers.equals(Map.of(Base.SPECIES, 1)));
            if (kind != Unit.Kind.UNSTATED && matches && ratio.scale > 0 && Double.isFinite(ratio.scale)) {
                // Rounding undoes the detour through parsecs, so that "km/s" has a scale of exactly 1.
                double scale = new BigDecimal(ratio.scale, new MathContext(14)).doubleValue();
                return Optional.of(new Unit(kind, scale, logBase, text));
            }
        }
        return Optional.empty();
    }

    private static UnitTerm base(Unit.Kind kind) {
        return switch (kind) {
            case SURFACE_DENSITY -> of(1, Base.MASS).times(of(1, Base.LENGTH).power(-2));
            case H2_COLUMN -> of(CM, Base.LENGTH).power(-2);
            case EXTINCTION -> of(1, Base.MAGNITUDE);
            case LINE_INTENSITY -> of(1, Base.TEMPERATURE).times(SPEED);
            case SPEED -> SPEED;
            case SPEED_SQUARED -> SPEED.power(2);
            case TEMPERATURE -> of(1, Base.TEMPERATURE);
            case DENSITY -> of(1, Base.MASS).times(of(1, Base.LENGTH).power(-3));
            case H2_DENSITY -> of(CM, Base.LENGTH).power(-3);
            case LENGTH -> of(1, Base.LENGTH);
            case FREQUENCY -> of(1, Base.TIME).power(-1);
            case FLUX_PER_BEAM -> of(1, Base.FLUX).times(of(1, Base.BEAM).power(-1));
            case INTEGRATED_FLUX -> base(Unit.Kind.FLUX_PER_BEAM).times(SPEED);
            case SURFACE_BRIGHTNESS ->
                of(1e6, Base.FLUX).times(of(1, Base.ANGLE).power(-2));
            case FLUX_PER_PIXEL -> of(1, Base.FLUX).times(of(1, Base.PIXEL).power(-1));
            case OPACITY ->
                of(CM, Base.LENGTH)
                        .power(2)
                        .times(of(1 / Constants.SOLAR_MASS_G, Base.MASS).power(-1));
            case PRESSURE -> of(1, Base.TEMPERATURE).times(of(CM, Base.LENGTH).power(-3));
            case MAGNETIC_FIELD -> of(1e-6, Base.MAGNETIC_FIELD);
            case UNSTATED -> number(1);
        };
    }
}
