package org.virial.unit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.ToDoubleFunction;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;

class UnitTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cm-2 | H2_COLUMN | 1
            CM^(-2) | H2_COLUMN | 1
            1 / cm2 | H2_COLUMN | 1
            /cm2 | H2_COLUMN | 1
            cm⁻² | H2_COLUMN | 1
            $\\mathrm{cm^{-2}}$ | H2_COLUMN | 1
            10**21 cm**-2 | H2_COLUMN | 1e21
            10^20 H2/cm^2 | H2_COLUMN | 1e20
            1.5E+20cm-2 | H2_COLUMN | 1.5e20
            2 x 10+20 cm-2 | H2_COLUMN | 2e20
            1.e20 cm-2 | H2_COLUMN | 1e20
            N(H2)/cm-2 | H2_COLUMN | 1
            H_2 molecules per cm^2 | H2_COLUMN | 1
            [cm-2] | H2_COLUMN | 1
            H/cm2 | H2_COLUMN | 0.5
            N_H cm-2 | H2_COLUMN | 0.5
            m-2 | H2_COLUMN | 1e-4
            g/cm^2 | SURFACE_DENSITY | 4788.4522
            kg m-2 | SURFACE_DENSITY | 478.84522
            solMass.pc-2 | SURFACE_DENSITY | 1
            M_sun/pc2 | SURFACE_DENSITY | 1
            Msun / (pc pc) | SURFACE_DENSITY | 1
            A_V | EXTINCTION | 1
            mag (Av) | EXTINCTION | 1
            K km/s | LINE_INTENSITY | 1
            K(Tmb).m s-1 | LINE_INTENSITY | 1e-3
            KM/S | SPEED | 1
            kms-1 | SPEED | 1
            cm / s | SPEED | 1e-5
            (km/s)^2 | SPEED_SQUARED | 1
            m2/s/s | SPEED_SQUARED | 1e-6
            Kelvin | TEMPERATURE | 1
            mK | TEMPERATURE | 1e-3
            g cm-3 | DENSITY | 1.4775620e22
            cm-3 | H2_DENSITY | 1
            kpc | LENGTH | 1000
            GHz | FREQUENCY | 1e9
            """)
    void readsSpellings(String text, Unit.Kind kind, double scale) {
        Unit unit = Unit.parse(text);
        assertThat(unit.kind()).isEqualTo(kind);
        assertThat(unit.toBase(1)).isCloseTo(scale, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "log10(cm-2), 22, 1e22",
        "log(N(H2)/cm-2), 21, 1e21",
        "dex(1/cm2), 20, 1e20",
        "LOG(10) H/cm2, 22, 5e21",
        "log(10**20 cm-2), 2, 1e22",
        "ln(K), 1, 2.718281828459045"
    })
    void readsLogarithms(String text, double stored, double value) {
        Unit unit = Unit.parse(text);
        assertThat(unit.toBase(stored)).isCloseTo(value, withinPercentage(1e-9));
        assertThat(unit.fromBase(value)).isCloseTo(stored, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Jy",
                "sr",
                "cm-2)",
                "(cm-2",
                "NH3/cm2",
                "H2 km/s",
                "cm^",
                "0 cm-2",
                "cm-2.5",
                "g",
                "1e999 K",
                "10 21 cm-2"
            })
    void refusesWhatIsNoUsableUnit(String text) {
        Models.assertRefused(() -> Unit.parse(text), "The unit");
    }

    @Provide
    Arbitrary<String> unitLikeText() {
        Arbitrary<String> tokens = Arbitraries.of(
                "cm", "km", "s", "K", "H2", "g", "log", "(", ")", "^", "**", "/", "-", "2", "99", "10", "e", ".", " ",
                "²");
        return Arbitraries.oneOf(
                tokens.list().ofMaxSize(12).map(list -> String.join("", list)),
                Arbitraries.strings().ofMaxLength(250));
    }

    @Property(seed = "1", tries = 3000)
    void anyTextGivesAUnitOrARefusal(@ForAll("unitLikeText") String text) {
        try {
            assertThat(Unit.parse(text).toBase(1)).isPositive();
        } catch (VirialException refusal) {
            assertThat(refusal.kind()).isEqualTo(VirialException.Kind.INVALID_REQUEST);
        }
    }

    @Test
    void unitsOfOneSizeAreEqual() {
        assertThat(Unit.parse("km s-1"))
                .isEqualTo(Unit.KM_PER_S)
                .hasSameHashCodeAs(Unit.KM_PER_S)
                .isNotEqualTo(Unit.parse("m/s"))
                .isNotEqualTo(Unit.KELVIN);
        assertThat(Unit.parse("log(km/s)")).isNotEqualTo(Unit.KM_PER_S);
        assertThat(Length.astronomicalUnits(206_264.806).inParsecs())
                .isCloseTo(Length.kiloparsecs(1e-3).inParsecs(), within(1e-8));
    }

    @Test
    void theGasTurnsTracersIntoMass() {
        Gas gas = Gas.withDefaults();
        ToDoubleFunction<Unit> mass =
                unit -> gas.withXco(2e20).converter(unit, Unit.MSUN_PER_PC2).applyAsDouble(1);
        assertThat(mass.applyAsDouble(Unit.H2_PER_CM2)).isCloseTo(2.24381708e-20, withinPercentage(1e-6));
        assertThat(mass.applyAsDouble(Unit.H_PER_CM2)).isCloseTo(1.12190854e-20, withinPercentage(1e-6));
        assertThat(mass.applyAsDouble(Unit.MAG_AV)).isCloseTo(9.4 * 2.24381708, withinPercentage(1e-6));
        assertThat(mass.applyAsDouble(Unit.parse("K km/s"))).isCloseTo(2 * 2.24381708, withinPercentage(1e-6));
        assertThat(gas.withMassPerH2(2)
                        .withH2PerMagnitude(1e21)
                        .converter(Unit.MAG_AV, Unit.MSUN_PER_PC2)
                        .applyAsDouble(1))
                .isCloseTo(22.4381708 / 1.4, withinPercentage(1e-6));
        assertThat(gas.converter(Unit.parse("cm-3"), Unit.MSUN_PER_PC3).applyAsDouble(1))
                .isCloseTo(2.24381708 * 3.08567758e-2, withinPercentage(1e-6));
        assertThat(Math.sqrt(gas.thermalVariance(10))).isCloseTo(0.186574, within(1e-6));
        assertThat(gas.withMassPerParticle(1.185).thermalVariance(5)).isCloseTo(0.186574 * 0.186574, within(1e-6));
        Models.assertRefused(
                () -> gas.converter(Unit.parse("K km/s"), Unit.MSUN_PER_PC2),
                Remedy.X_CO,
                Remedy.ALPHA_CO,
                Remedy.THIN_LTE);
        Models.assertRefused(() -> gas.converter(Unit.MAG_AV, Unit.KELVIN), "mag", "K");
    }

    @ParameterizedTest
    @CsvSource({
        "dyn/cm2,7.24297e15",
        "erg cm-3,7.24297e15",
        "Pa,7.24297e16",
        "N/m2,7.24297e16",
        "J/m3,7.24297e16",
        "G,1e6",
        "mG,1e3",
        "nT,10",
        "T,1e10"
    })
    void pressuresAndFieldsMayBeInCgsOrSiUnits(String text, double expected) {
        Unit unit = Unit.parse(text);
        Unit base = unit.kind() == Unit.Kind.PRESSURE ? Unit.K_PER_CM3 : Unit.MICROGAUSS;
        assertThat(Gas.withDefaults().converter(unit, base).applyAsDouble(1))
                .isCloseTo(expected, withinPercentage(1e-3));
    }
}
