package org.virial.fits.image;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.FitsException;
import nom.tam.fits.Header;
import nom.tam.util.FitsOutputStream;
import org.virial.fits.Version;

/** What every FITS file that the library writes has in common. */
public final class Headers {
    /** What a string card holds, even if every character is a quote that must be doubled. */
    private static final int SHORT_STRING = 34;

    private static final int LONGEST_STRING = 68;
    private static final int COMMENTARY_WIDTH = 70;

    private Headers() {}

    /** FITS holds printable ASCII only. Other characters are kept as Java and Python escapes. */
    public static String ascii(String text) {
        return text.chars()
                .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : String.format(Locale.ROOT, "\\u%04x", c))
                .collect(Collectors.joining());
    }

    /** A card of any length; one that does not fit is cut, and stands whole in the history. */
    public static void addText(Header header, String key, String text) {
        String safe = ascii(text);
        if (safe.replace("'", "''").length() <= LONGEST_STRING) {
            header.addValue(key, safe, null);
        } else {
            header.addValue(key, safe.substring(0, SHORT_STRING), "cut; see HISTORY");
            addHistory(header, key + ": " + safe);
        }
    }

    public static void addSettings(Header header, Map<String, String> settings) {
        header.addValue("CREATOR", "Virial " + Version.number(), null);
        settings.forEach((name, value) -> addHistory(header, ascii(name + ": " + value)));
    }

    private static void addHistory(Header header, String text) {
        for (int start = 0; start < text.length(); start += COMMENTARY_WIDTH) {
            header.insertHistory(text.substring(start, Math.min(text.length(), start + COMMENTARY_WIDTH)));
        }
    }

    public static void write(Supplier<BasicHDU<?>> unit, OutputStream out) throws IOException {
        try (Fits fits = new Fits()) {
            fits.addHDU(unit.get());
            // The library puts the time here, and the same results should give the same bytes.
            fits.getHDU(0).getHeader().findCard("SIMPLE").setComment("conforms to the FITS standard");
            FitsOutputStream stream = new FitsOutputStream(out);
            fits.write(stream);
            stream.flush();
        } catch (FitsException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
