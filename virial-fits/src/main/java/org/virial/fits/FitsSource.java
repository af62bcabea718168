package org.virial.fits;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Header;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.file.FileErrors;
import org.virial.support.Text;

/**
 * FITS data that need not be a file on disk. It goes wherever a {@link Path} of a FITS file does, and is read in the same way, with
 * its sky coordinates and its beam. It holds a copy of the bytes, and is immutable.
 *
 * <p>The name stands in messages and tables. As a path's does, it may end in {@code [SCI]} or {@code [plane=4]} to choose a part.
 */
public final class FitsSource {
    private final Path path;
    private final byte @Nullable [] bytes;

    private FitsSource(Path path, byte @Nullable [] bytes) {
        this.path = path;
        this.bytes = bytes;
    }

    /** Keeps the array. */
    private static FitsSource holding(byte[] bytes, String name) {
        if (name.isBlank()) {
            throw new VirialException(
                    "The name of the FITS data is empty. Give one for messages and tables, such as NH2.fits.");
        }
        // A name is a user's text, and not every text is a path on every system.
        return new FitsSource(Path.of(name.replaceAll("[\\p{Cc}/\\\\]", "_")), bytes);
    }

    /** A file of any file system, which is read when it is needed. */
    public static FitsSource of(Path file) {
        return new FitsSource(Objects.requireNonNull(file, "file"), null);
    }

    /** The bytes of a whole FITS file, which may be gzipped. */
    public static FitsSource of(byte[] bytes, String name) {
        return holding(bytes.clone(), name);
    }

    /**
     * A whole FITS file from a stream, which is read to its end now and is left open.
     *
     * @throws VirialException if it cannot be read
     */
    public static FitsSource of(InputStream stream, String name) {
        return FileErrors.naming("The stream " + Text.quote(name), () -> holding(stream.readAllBytes(), name));
    }

    /**
     * An image that nom-tam-fits has open. Its header and data are copied now and are not changed, so its file may then be closed or rewritten.
     *
     * @throws VirialException if its data cannot be read
     */
    public static FitsSource of(BasicHDU<?> hdu, String name) {
        return of(hdu, new Header(), name);
    }

    /**
     * An extension that takes its sky coordinates from the primary header of its file, such as {@code fits.getPrimaryHeader()}. An open HDU
     * does not know its file, so that header must be given with it.
     *
     * @throws VirialException if its data cannot be read
     */
    public static FitsSource of(BasicHDU<?> extension, Header primary, String name) {
        return FileErrors.naming("The HDU " + Text.quote(name), () -> holding(HduBytes.of(extension, primary), name));
    }

    /** The path, or else the name as a path. */
    public Path path() {
        return path;
    }

    /** A read-only view of the bytes, unless they are in a file. */
    public Optional<ByteBuffer> bytes() {
        return Optional.ofNullable(bytes).map(own -> ByteBuffer.wrap(own).asReadOnlyBuffer());
    }

    /** Two sources are equal if they name one file, or hold equal bytes under any names. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FitsSource that
                && Arrays.equals(bytes, that.bytes)
                && (bytes != null || absolutePath().equals(that.absolutePath()));
    }

    @Override
    public int hashCode() {
        return bytes == null ? absolutePath().hashCode() : bytes.length;
    }

    private Path absolutePath() {
        return path.toAbsolutePath().normalize();
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
