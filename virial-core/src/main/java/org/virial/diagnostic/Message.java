package org.virial.diagnostic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Text for a person, with the remedies that it names. Its plain form gives each remedy's Java method in brackets. */
public final class Message implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Each is a {@link String} or a {@link Remedy}. */
    private final Serializable[] parts;

    private Message(Serializable[] parts) {
        this.parts = parts;
    }

    /** Joins text, remedies and other messages. A remedy follows the words that describe it, with no space between. */
    public static Message of(Object... parts) {
        return new Message(Arrays.stream(parts)
                .flatMap(part -> part instanceof Message inner
                        ? Arrays.stream(inner.parts)
                        : Stream.of(part instanceof Remedy remedy ? remedy : String.valueOf(part)))
                .toArray(Serializable[]::new));
    }

    /** The remedies, in the order in which the text names them. */
    public List<Remedy> remedies() {
        return Arrays.stream(parts)
                .filter(Remedy.class::isInstance)
                .map(Remedy.class::cast)
                .toList();
    }

    /**
     * The text with other names for its remedies.
     *
     * @param names gives what stands in a remedy's brackets; where it gives nothing, the brackets are left out
     */
    public String naming(Function<Remedy, Optional<String>> names) {
        return Arrays.stream(parts)
                .map(part -> part instanceof Remedy remedy
                        ? names.apply(remedy).map(name -> " (" + name + ")").orElse("")
                        : part.toString())
                .collect(Collectors.joining());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Message that && toString().equals(that.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return naming(remedy -> Optional.of(remedy.method()));
    }
}
