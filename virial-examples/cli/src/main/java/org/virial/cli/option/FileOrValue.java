package org.virial.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** The argument of an option that takes a map's file, or one value for the whole field. */
public final class FileOrValue extends Argument {
    FileOrValue(String text) {
        super(text);
    }

    public Optional<Path> file() {
        return Quantity.isNumber(text()) ? Optional.empty() : Optional.of(Path.of(text()));
    }

    void use(Consumer<Path> asFile, Consumer<Quantity> asValue) {
        file().ifPresentOrElse(asFile, () -> asValue.accept(quantity()));
    }
}
