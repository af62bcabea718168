package org.virial.fits.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    /** nom-tam-fits leaves a space after the keyword's eight columns. */
    private static final int COMMENTARY_START = 9;

    private Headers() {}

    /** FITS holds printable ASCII only. Other characters are kept as Java and Python escapes. */
    public static String ascii(String text) {
        // A backslash of the user's own must not pass for the start of an escape.
        return text.replaceAll("\\\\(?=u[0-9a-f]{4})", "\\\\" + "u005c")
                .chars()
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
        // A reader takes a card that is nearly full to go on in the next, so an empty one ends it.
        if ((text.length() - 1) % COMMENTARY_WIDTH >= COMMENTARY_WIDTH - 3) {
            header.insertHistory(" ");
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

    /** Undoes {@link #ascii}. */
    public static String unescaped(String text) {
        return Pattern.compile("\\\\u([0-9a-f]{4})")
                .matcher(text)
                .replaceAll(
                        found -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(found.group(1), 16))));
    }

    /** The settings that {@link #addSettings} has put into the cards of a file. */
    public static Map<String, String> settingsIn(List<String> cards) {
        List<StringBuilder> entries = new ArrayList<>();
        boolean full = false;
        for (String card :
                cards.stream().filter(line -> line.startsWith("HISTORY")).toList()) {
            String text = String.format(Locale.ROOT, "%-80s", card)
                    .substring(COMMENTARY_START, COMMENTARY_START + COMMENTARY_WIDTH);
            // Earlier releases wrote no empty card, so there the start of a setting must show the end of the one
            // before.
            if (!full
                    || text.matches(
                            "(alpha_tot\\w*|ensemble_\\w+|column|grid|velocity|dispersion|cube|temperature|beam|tracer|channel width|method|errors|boundary|notes): .*")) {
                entries.add(new StringBuilder());
            }
            if (!entries.isEmpty()) {
                entries.get(entries.size() - 1).append(text);
            }
            full = text.stripTrailing().length() >= COMMENTARY_WIDTH - 2;
        }
        Map<String, String> settings = new LinkedHashMap<>();
        entries.stream()
                .map(entry -> unescaped(entry.toString().strip()).split(": ", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> settings.put(parts[0], parts[1]));
        return settings;
    }
}
