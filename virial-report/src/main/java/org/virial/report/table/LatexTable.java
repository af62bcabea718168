package org.virial.report.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.table.ColumnDefinition;
import org.virial.uncertainty.Interval;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.table.formats.LatexTableWriter;

/**
 * The main columns of a catalogue as a tabular environment that needs no package, laid out by STIL.
 *
 * <p>STIL escapes all markup and drops what is not ASCII. So the cells pass through it as numbered slots, which are filled afterwards.
 */
public final class LatexTable {
    private static final Pattern SLOT = Pattern.compile("@(\\d+)@");

    /** The Greek letters from α on, as far as they have a name in TeX. */
    private static final List<String> GREEK = List.of(
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma tau upsilon phi chi psi omega"
                    .split(" "));

    private final CatalogueTable table;
    private final List<String> slots = new ArrayList<>();

    /** What the letters under "Notes" stand for. */
    private final List<String> notes = new ArrayList<>();

    private LatexTable(CatalogueTable table) {
        this.table = table;
    }

    public static String of(CatalogueTable table) throws IOException {
        return new LatexTable(table).write();
    }

    private String write() throws IOException {
        List<ShownColumn> shown = ShownColumn.of(table, ColumnDefinition.Display.LATEX);
        // STIL sets a column of numbers to the right. It formats each cell through its column.
        RowListStarTable star = new RowListStarTable(shown.stream()
                .map(own ->
                        new ColumnInfo(
                                "@" + slot(own.heading()) + "@", isText(own) ? Object.class : Integer.class, null) {
                            @Override
                            public String formatValue(Object slot, int most) {
                                return "@" + slot + "@";
                            }
                        })
                .toArray(ColumnInfo[]::new));
        IntStream.range(0, table.rows())
                .forEach(row -> star.addRow(
                        shown.stream().map(own -> slot(cell(own, row))).toArray()));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new LatexTableWriter().writeStarTable(star, bytes);
        StringBuilder text = new StringBuilder("% Virial " + Version.number() + "\n");
        table.metadata()
                .forEach((name, value) -> text.append("% ")
                        .append((name + ": " + value).replaceAll("\\p{Cc}|\\R", " "))
                        .append('\n'));
        // Errors above and below the line need taller rows.
        text.append("{\\renewcommand{\\arraystretch}{1.3}\n");
        text.append(SLOT.matcher(bytes.toString(StandardCharsets.US_ASCII))
                .replaceAll(slot -> Matcher.quoteReplacement(slots.get(Integer.parseInt(slot.group(1))))));
        return text.append("}\n").append(footer()).toString();
    }

    private static boolean isText(ShownColumn shown) {
        return shown.column().type() == TableColumn.Type.TEXT || shown.column().type() == TableColumn.Type.CAVEATS;
    }

    private int slot(String markup) {
        slots.add(markup);
        return slots.size() - 1;
    }

    private Optional<Object> value(String name, int row) {
        return table.find(name).map(column -> column.values().get(row));
    }

    private String cell(ShownColumn shown, int row) {
        if (isText(shown)) {
            return shown.column().type() == TableColumn.Type.TEXT
                    ? escape(shown.column().text(row))
                    : notesOf(row);
        }
        Optional<Interval> range = shown.range(row);
        if (range.isPresent()) {
            return "$" + rounded(range.get().low(), 2) + "$--$"
                    + rounded(range.get().high(), 2) + "$";
        }
        String name = shown.column().name();
        return shown.value(row).orElse(null) instanceof Double number
                ? "$"
                        + (shown.decimals() > 0
                                ? String.format(Locale.ROOT, "%." + shown.decimals() + "f", number)
                                : withErrors(number, value(name + "_low", row), value(name + "_high", row)))
                        + "$"
                : shown.value(row).map(Object::toString).orElse("--");
    }

    private String notesOf(int row) {
        Stream<String> kinds = value("caveats", row).orElse(null) instanceof List<?> caveats
                ? caveats.stream()
                        .map(caveat -> (caveat instanceof Caveat typed
                                        ? typed.kind().name()
                                        : caveat.toString())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', ' '))
                : Stream.empty();
        return Stream.concat(value("reason", row).stream().map(reason -> "not measured"), kinds)
                .distinct()
                .map(note -> {
                    if (!notes.contains(note)) {
                        notes.add(note);
                    }
                    return notes.indexOf(note) + 1;
                })
                .sorted()
                .map(String::valueOf)
                .collect(Collectors.joining(","));
    }

    private String footer() {
        Function<String, Optional<Object>> ensemble =
                name -> Optional.ofNullable(table.ensemble().get(name));
        String together = ensemble.apply("alpha_tot").orElse(null) instanceof Double alpha && table.rows() > 1
                ? "Together, $\\alpha_\\mathrm{tot} = "
                        + withErrors(alpha, ensemble.apply("alpha_tot_low"), ensemble.apply("alpha_tot_high")) + "$"
                        + (ensemble.apply("alpha_tot_without_dominant").orElse(null) instanceof Double rest
                                ? ", or $" + rounded(rest) + "$ without the cloud that holds most of the energy"
                                : "")
                        + ".\n"
                : "";
        String key = IntStream.range(0, notes.size())
                .mapToObj(i -> "(" + (i + 1) + ")~" + escape(notes.get(i)))
                .collect(Collectors.joining("; "));
        return together.isEmpty() && key.isEmpty()
                ? ""
                : "\n" + together + (key.isEmpty() ? "" : "Notes: " + key + ".\n");
    }

    private static String withErrors(double value, Optional<Object> low, Optional<Object> high) {
        if (low.orElse(null) instanceof Double below && high.orElse(null) instanceof Double above) {
            return "{" + rounded(value) + "}^{+" + rounded(above - value, 2) + "}_{-" + rounded(value - below, 2) + "}";
        }
        return rounded(value);
    }

    private static String rounded(double value) {
        return rounded(value, 3);
    }

    private static String rounded(double value, int digits) {
        double size = Math.abs(value);
        if (size != 0 && (size < 1e-3 || size >= 1e5)) {
            return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value)
                    .replaceFirst("e\\+?(-?)0*(\\d+)", "\\\\times10^{$1$2}");
        }
        return size == 0
                ? "0"
                : new BigDecimal(String.format(Locale.ROOT, "%." + (digits - 1) + "e", value)).toPlainString();
    }

    /** The braces keep a leading bracket or star from being read as part of the line break before it. */
    static String escape(String text) {
        String escaped = text.codePoints()
                .mapToObj(LatexTable::escape)
                .collect(Collectors.joining())
                .replaceAll("([-!?'])(?=[-`'])", "$1{}");
        return escaped.matches("\\s*[\\[*].*") ? "{}" + escaped : escaped;
    }

    private static String escape(int c) {
        return switch (c) {
            case '&', '%', '$', '#', '_', '{', '}' -> "\\" + (char) c;
            case '\\' -> "\\textbackslash{}";
            case '~' -> "\\textasciitilde{}";
            case '^' -> "\\textasciicircum{}";
            case '"' -> "\\texttt{\\char34}";
            case '<', '>', '|' -> "$" + (char) c + "$";
            case '−' -> "$-$";
            case '′' -> "$'$";
            case '″' -> "$''$";
            case '☉', '⊙' -> "$\\odot$";
            default ->
                Character.isISOControl(c) || Character.isSpaceChar(c)
                        ? " "
                        : c < 0x250 ? Character.toString(c) : beyondLatin(c);
        };
    }

    private static String beyondLatin(int c) {
        int lower = Character.toLowerCase(c);
        if (lower >= 'α' && lower <= 'ω') {
            String name = GREEK.get(lower - 'α');
            int twin = "ΑΒΕΖΗΙΚΜΝΟΡΤΧ".indexOf(c);
            return twin >= 0
                    ? "ABEZHIKMNOPTX".substring(twin, twin + 1)
                    : "$\\" + (c == lower ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1)) + "$";
        }
        String plain = java.text.Normalizer.normalize(Character.toString(c), java.text.Normalizer.Form.NFKC)
                .replace('−', '-');
        return c >= '⁰' && c <= '₎' ? "$" + (c < '₀' ? "^" : "_") + "{" + plain + "}$" : plain;
    }
}
