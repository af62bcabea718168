package org.virial.fits;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.FitsException;
import nom.tam.fits.NullDataHDU;
import nom.tam.util.FitsOutputStream;
import org.virial.fits.image.FileErrors;
import org.virial.fits.image.Origin;
import org.virial.support.Text;

/**
 * FITS data that need not be a file on disk. It goes wherever a {@link Path} of a FITS file does, and is read in the same way, with
 * its sky coordinates and its beam. It holds a copy of the bytes, and is immutable.
 *
 * <p>The name stands in messages and tables. As a path's does, it may end in {@code [SCI]} or {@code [plane=4]} to choose a part.
 */
public final class FitsSource {
    final Origin origin;

    private FitsSource(Origin origin) {
        this.origin = origin;
    }

    /** A file of any file system, which is read when it is needed. */
    public static FitsSource of(Path file) {
        return new FitsSource(Origin.of(file));
    }

    /** The bytes of a whole FITS file, which may be gzipped. */
    public static FitsSource of(byte[] bytes, String name) {
        return new FitsSource(Origin.of(bytes.clone(), name));
    }

    /**
     * The same from a stream, which is read to its end now and is left open.
     *
     * @throws org.virial.diagnostic.VirialException if it cannot be read
     */
    public static FitsSource of(InputStream stream, String name) {
        return FileErrors.naming(
                "The stream " + Text.quote(name), () -> new FitsSource(Origin.of(stream.readAllBytes(), name)));
    }

    /**
     * An image that nom-tam-fits has open. Its header and data are copied now, so its file may then be closed.
     *
     * @throws org.virial.diagnostic.VirialException if its data cannot be read
     */
    public static FitsSource of(BasicHDU<?> hdu, String name) {
        return FileErrors.naming("The HDU " + Text.quote(name), () -> new FitsSource(Origin.of(bytesOf(hdu), name)));
    }

    private static byte[] bytesOf(BasicHDU<?> hdu) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (FitsOutputStream out = new FitsOutputStream(bytes)) {
            // Written first, an extension would be turned into a primary HDU, which would change the caller's header.
            if (hdu.getHeader().containsKey("XTENSION")) {
                new NullDataHDU().write(out);
            }
            hdu.write(out);
        } catch (FitsException e) {
            throw new IOException(e.getMessage(), e);
        }
        return bytes.toByteArray();
    }

    @Override
    public String toString() {
        return "FitsSource " + origin + (origin.file().isEmpty() ? ", in memory" : "");
    }
}
