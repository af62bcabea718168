package org.virial.fits.image;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.virial.diagnostic.VirialException;

/** Reads the text that people write, in whatever encoding their editor chose. */
public final class TextDecoder {
    private static final int LARGEST = 16 << 20;

    private TextDecoder() {}

    public static String read(String role, Path file, Consumer<String> notes) {
        return FileErrors.naming("The " + role + " " + file, () -> {
            FileErrors.requireFile(file);
            if (Files.size(file) > LARGEST) {
                throw new VirialException(
                        "It has " + Files.size(file) + " bytes, and the limit for text is 16 MiB. Check the path.");
            }
            // Ctrl-Z ends files from old Windows tools.
            return decode(
                            Files.readAllBytes(file),
                            () -> notes.accept(
                                    "The " + role + " " + file
                                            + " is not Unicode, and was read as Windows-1252. If names look wrong, save it as UTF-8."))
                    .replaceFirst("^\ufeff+", "")
                    .replaceFirst("\u001a\\s*$", "");
        });
    }

    /** The same for bytes that have been read. */
    public static String of(byte[] bytes) {
        return decode(bytes, () -> {}).replaceFirst("^\ufeff+", "");
    }

    private static String decode(byte[] bytes, Runnable onAssumption) {
        if (bytes.length >= 4) {
            boolean little = bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe);
            if (bytes[0] == 0 && bytes[1] == 0) {
                return new String(bytes, Charset.forName("UTF-32BE"));
            }
            if (bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff)) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
            if (little) {
                return new String(
                        bytes,
                        bytes[2] == 0 && bytes[3] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE);
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            onAssumption.run();
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
