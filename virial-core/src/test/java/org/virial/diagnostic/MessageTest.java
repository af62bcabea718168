package org.virial.diagnostic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class MessageTest {
    private static final Remedy DISTANCE = Remedy.DISTANCE;

    @Test
    void onlyARemedyIsRenamedAndAUsersTextStays() {
        VirialException refusal = VirialException.of("It has no distance. Give one", DISTANCE, ".")
                .within("'core (Gas.withXco)': ");
        assertThat(refusal.getMessage())
                .isEqualTo("'core (Gas.withXco)': It has no distance. Give one (FitsField.Builder.distance).");
        assertThat(refusal.message().remedies()).containsExactly(DISTANCE);
        assertThat(refusal.message().naming(remedy -> Optional.of("--distance")))
                .isEqualTo("'core (Gas.withXco)': It has no distance. Give one (--distance).");
        assertThat(refusal.message().naming(remedy -> Optional.empty()))
                .isEqualTo("'core (Gas.withXco)': It has no distance. Give one.");
    }

    @Test
    void aCaveatCarriesItsFactsAndEqualsOneWithoutThem() {
        Caveat plain = new Caveat(Caveat.Kind.UNRESOLVED, "Few.");
        Caveat counted = plain.with(Caveat.Fact.PIXELS, 9);
        assertThat(counted.fact(Caveat.Fact.PIXELS)).hasValue(9);
        assertThat(counted.fact(Caveat.Fact.COVERAGE)).isEmpty();
        assertThat(counted)
                .isEqualTo(plain)
                .hasSameHashCodeAs(plain)
                .isNotEqualTo(new Caveat(Caveat.Kind.HOLES, "Few."));
    }
}
