package org.virial.fits.file;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mozilla.universalchardet.ReaderFactory;
import org.virial.diagnostic.VirialException;

/** Reads the text that people write, in whatever encoding their editor chose. */
public final class TextDecoder {
    private static final int LARGEST = 16 << 20;

    private TextDecoder() {}

    /** The text of a file. Its role, such as "region file", stands in messages. */
    public static String read(String role, Path file) {
        return FileErrors.naming("The " + role + " " + file, () -> {
            FileErrors.requireFile(file);
            if (Files.size(file) > LARGEST) {
                throw new VirialException(
                        "It has " + Files.size(file) + " bytes, and the limit for text is 16 MiB. Check the path.");
            }
            // Ctrl-Z ends files from old Windows tools.
            return of(Files.readAllBytes(file)).replaceFirst("\u001a\\s*$", "");
        });
    }

    /** The text of bytes that have been read. */
    public static String of(byte[] bytes) throws IOException {
        try (Reader reader = ReaderFactory.createBufferedReader(bytes, StandardCharsets.UTF_8)) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        }
    }
}
