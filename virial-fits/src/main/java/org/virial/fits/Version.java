package org.virial.fits;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Which release of the library this is. */
public final class Version {
    private static final String NUMBER = read();

    private Version() {}

    /** The version, such as {@code 0.3.0}. */
    public static String number() {
        return NUMBER;
    }

    private static String read() {
        try (InputStream in =
                Objects.requireNonNull(Version.class.getModule().getResourceAsStream("org/virial/fits/version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
