package org.virial.fits;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.virial.fits.image.TextDecoder;

/**
 * Reads the text that people write, in whatever encoding their editor chose.
 *
 * @deprecated This is a helper of the table and region readers, and has nothing to do with clouds. It keeps working.
 */
@Deprecated(since = "0.3.0")
public final class TextFile {

    private TextFile() {}

    /**
     * The text of a file of up to 16 MiB: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else Windows-1252.
     *
     * @param role what the file is for, such as "manifest", for messages
     * @param notes told if the encoding had to be assumed
     */
    public static String read(String role, Path file, Consumer<String> notes) {
        return TextDecoder.read(role, file, notes);
    }
}
