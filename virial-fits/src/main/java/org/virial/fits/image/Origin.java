package org.virial.fits.image;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;

/** Where a FITS file's bytes are: at a path of any file system, or in memory under a name. The name may end in a {@link Selection}. */
public final class Origin {
    private final Path path;

    /** Nobody changes them. */
    final byte @Nullable [] bytes;

    private Origin(Path path, byte @Nullable [] bytes) {
        this.path = path;
        this.bytes = bytes;
    }

    public static Origin of(Path path) {
        return new Origin(Objects.requireNonNull(path, "file"), null);
    }

    /** Keeps the array. */
    public static Origin of(byte[] bytes, String name) {
        if (name.isBlank()) {
            throw new VirialException(
                    "The name of the FITS data is empty. Give one for messages and tables, such as NH2.fits.");
        }
        // A name is a user's text, and not every text is a path on every system.
        return new Origin(Path.of(name.replaceAll("[\\p{Cc}/\\\\]", "_")), bytes);
    }

    /** The same bytes under another name. */
    Origin named(Path other) {
        return new Origin(other, bytes);
    }

    /** The path, or else the name as a path. */
    public Path path() {
        return path;
    }

    /** The path, unless the bytes are in memory. */
    public Optional<Path> file() {
        return bytes == null ? Optional.of(path) : Optional.empty();
    }

    boolean exists() {
        return bytes == null && Files.exists(path);
    }

    /** Whether another origin is the same file, or equal bytes. */
    public boolean isSameAs(Origin other) {
        return Arrays.equals(bytes, other.bytes)
                && (bytes != null
                        || path.toAbsolutePath()
                                .normalize()
                                .equals(other.path.toAbsolutePath().normalize()));
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
