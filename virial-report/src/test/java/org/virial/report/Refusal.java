package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;

/** Asserts what a program can rely on in a refusal: its kind, its remedies, and the input or value that it names. */
record Refusal(VirialException thrown) {
    static Refusal assertRefused(ThrowingCallable call) {
        return assertRefused(VirialException.Kind.INVALID_REQUEST, call);
    }

    static Refusal assertRefused(VirialException.Kind kind, ThrowingCallable call) {
        VirialException thrown = catchThrowableOfType(VirialException.class, call);
        assertThat(thrown).isNotNull();
        assertThat(thrown.kind()).as(thrown.getMessage()).isEqualTo(kind);
        return new Refusal(thrown);
    }

    Refusal offers(Remedy... remedies) {
        assertThat(thrown.message().remedies()).as(thrown.getMessage()).contains(remedies);
        return this;
    }

    Refusal names(String... inputs) {
        assertThat(thrown).hasMessageContainingAll(inputs);
        return this;
    }
}
