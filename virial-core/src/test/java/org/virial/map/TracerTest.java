package org.virial.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;

class TracerTest {
    @ParameterizedTest
    @CsvSource({
        "H13CO+,30.006,false,DENSE_GAS",
        "hcn,27.011,true,DENSE_GAS",
        "CS,43.972,false,DENSE_GAS",
        "N2D+,30.020,true,DENSE_GAS",
        "C34S,45.968,false,DENSE_GAS",
        "o-NH2D,18.033,true,DENSE_GAS",
        "oNH2D,18.033,true,DENSE_GAS",
        "H213CO,31.014,false,DENSE_GAS",
        "HC3N,51.011,true,DENSE_GAS",
        "hcop,29.003,false,DENSE_GAS",
        "SiO,43.972,false,DENSE_GAS",
        "CH3OH,32.026,false,DENSE_GAS",
        "H¹³CO⁺,30.006,false,DENSE_GAS",
        "'NH3 (1,1)',17.027,true,DENSE_GAS",
        "13C18O,31.003,false,ALL_GAS",
        "C18O 2-1,29.999,false,ALL_GAS",
        "CI,12,false,ALL_GAS",
        "12C17O,28.999,true,ALL_GAS",
        "H12C14N,27.011,true,DENSE_GAS",
        "HI,1.008,false,ALL_GAS",
        "44u,44,false,UNKNOWN"
    })
    void aFormulaGivesTheMass(String text, double mass, boolean hyperfine, Tracer.Kind kind) {
        Tracer tracer = Tracer.parse(text);
        assertThat(tracer.mass()).isCloseTo(mass, within(0.001));
        assertThat(tracer.hyperfine()).isEqualTo(hyperfine);
        assertThat(tracer.kind()).isEqualTo(kind);
    }

    @ParameterizedTest
    @ValueSource(strings = {"C180", "CO13", "C13O", "CO21", "NH311", "ammonia", "", "+"})
    void aSlipIsNoMolecule(String text) {
        Models.assertRefused(() -> Tracer.parse(text), "tracer");
    }
}
