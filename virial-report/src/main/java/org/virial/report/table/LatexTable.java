package org.virial.report.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.table.ColumnDefinition;
import org.virial.uncertainty.Interval;

/**
 * The main columns of a catalogue as tabular environments that need no package. The columns are divided among as many of them as a
 * journal's page needs, each of which starts with the names.
 */
public final class LatexTable {
    /** In points: 176 mm, which is a little less than a page of two columns. */
    private static final double PAGE_WIDTH = 500;
    /** In points, the width of a digit in small type and the space between two columns. */
    private static final double DIGIT = 4.4;

    private static final double GAP = 8;
    /** A longer text is broken into lines. */
    private static final int LONGEST_TEXT = 28;
    /** TeX cannot break a tabular between pages. */
    private static final int ROWS_ON_A_PAGE = 40;

    /** The energies start a part, and so do the ratios. */
    private static final Set<String> STARTS = Set.of("kinetic_msun_km2s2", "alpha_2d");

    private static final Pattern UNIT = Pattern.compile("(.*) (\\([^()]*\\))");

    private static final Pattern UNPRINTED = Pattern.compile("\\}_\\{-[\\d.]*|\\\\(mathrm|ifdefined.*?else|fi)");
    private static final Pattern SYMBOL = Pattern.compile("\\\\[A-Za-z]+");
    private static final Pattern MARKUP = Pattern.compile("[{}$^_\\\\,]");

    /** A column's two lines of heading, its cells, and the printed length of the longest. */
    private record Column(String symbol, String unit, List<String> cells, boolean isText, int length) {

        Column(String symbol, String unit, List<String> cells, boolean isText) {
            this(
                    symbol,
                    unit,
                    cells,
                    isText,
                    Stream.concat(Stream.of(symbol, unit), cells.stream())
                            .mapToInt(Column::lengthOf)
                            .max()
                            .orElse(0));
        }

        /** An estimate in digits, from the characters that are printed. Raised and lowered text is smaller, and errors stand above each other. */
        private static int lengthOf(String cell) {
            String printed = MARKUP.matcher(
                            SYMBOL.matcher(UNPRINTED.matcher(cell).replaceAll(""))
                                    .replaceAll("xx"))
                    .replaceAll("");
            return printed.length()
                    + (int) printed.chars()
                                    .filter(c -> Character.isUpperCase(c) || c == 'm' || c == 'w' || c == '-')
                                    .count()
                            / 2;
        }

        double width() {
            return GAP + DIGIT * (isText ? Math.min(LONGEST_TEXT, length) : length);
        }

        String cell(int row) {
            return isText && length > LONGEST_TEXT
                    ? "\\rightskip=0pt plus 1fil\\relax " + cells.get(row)
                    : cells.get(row);
        }

        String alignment() {
            return !isText ? "r" : length > LONGEST_TEXT ? "p{" + Math.round(DIGIT * LONGEST_TEXT) + "pt}" : "l";
        }
    }

    private final CatalogueTable table;

    /** What the numbers under "Notes" stand for. */
    private final List<String> notes = new ArrayList<>();

    private LatexTable(CatalogueTable table) {
        this.table = table;
    }

    public static String of(CatalogueTable table) {
        return new LatexTable(table).write();
    }

    private String write() {
        StringBuilder text = new StringBuilder("% Virial " + Version.number() + "\n");
        table.metadata()
                .forEach((name, value) -> text.append("% ")
                        .append((name + ": " + value).replaceAll("\\p{Cc}|\\R", " "))
                        .append('\n'));
        // Errors above and below the line need taller rows.
        text.append("{\\footnotesize\\renewcommand{\\arraystretch}{1.3}\\setlength{\\tabcolsep}{4pt}\n");
        for (List<Column> part : parts()) {
            for (int first = 0; first < Math.max(1, table.rows()); first += ROWS_ON_A_PAGE) {
                text.append(tabular(part, first, Math.min(table.rows(), first + ROWS_ON_A_PAGE)));
            }
        }
        return text.append(footer()).append("\\par}\n").toString();
    }

    /** A column that no cloud has a value for is left out. */
    private List<List<Column>> parts() {
        List<List<Column>> parts = new ArrayList<>(List.of(new ArrayList<>()));
        List<Column> names = new ArrayList<>();
        for (ShownColumn shown : ShownColumn.of(table, ColumnDefinition.Display.LATEX)) {
            Column column = columnOf(shown);
            String name = shown.column().name();
            if (name.equals("field") || name.equals("name")) {
                names.add(column);
            } else if (column.cells().stream().allMatch(cell -> cell.isEmpty() || cell.equals("--"))) {
                continue;
            }
            if (STARTS.contains(name)
                    || column.width()
                                    + parts.get(parts.size() - 1).stream()
                                            .mapToDouble(Column::width)
                                            .sum()
                            > PAGE_WIDTH) {
                parts.add(new ArrayList<>(names));
            }
            parts.get(parts.size() - 1).add(column);
        }
        return parts;
    }

    private Column columnOf(ShownColumn shown) {
        Matcher heading = UNIT.matcher(shown.heading());
        boolean hasUnit = heading.matches();
        return new Column(
                hasUnit ? heading.group(1) : shown.heading(),
                hasUnit ? heading.group(2) : "",
                IntStream.range(0, table.rows())
                        .mapToObj(row -> cell(shown, row))
                        .toList(),
                isText(shown));
    }

    private static String tabular(List<Column> columns, int firstRow, int endRow) {
        Function<Function<Column, String>, String> line =
                cell -> columns.stream().map(cell).collect(Collectors.joining(" & ", "", " \\\\\n"));
        return "\\noindent\\begin{tabular}{"
                + columns.stream().map(Column::alignment).collect(Collectors.joining()) + "}\n\\hline\\hline\n"
                + line.apply(Column::symbol) + line.apply(Column::unit) + "\\hline\n"
                + IntStream.range(firstRow, endRow)
                        .mapToObj(row -> line.apply(column -> column.cell(row)))
                        .collect(Collectors.joining())
                + "\\hline\n\\end{tabular}\\par\\medskip\n";
    }

    private static boolean isText(ShownColumn shown) {
        return shown.column().type() == TableColumn.Type.TEXT || shown.column().type() == TableColumn.Type.CAVEATS;
    }

    private Optional<Object> value(String name, int row) {
        return table.find(name).map(column -> column.values().get(row));
    }

    private String cell(ShownColumn shown, int row) {
        if (isText(shown)) {
            return shown.column().type() == TableColumn.Type.TEXT
                    ? LatexText.escape(shown.column().text(row))
                    : notesOf(row);
        }
        Optional<Interval> range = shown.range(row);
        if (range.isPresent()) {
            return "$" + LatexNumber.rounded(range.get().low(), 2) + "$--$"
                    + LatexNumber.rounded(range.get().high(), 2) + "$";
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
                        .map(caveat -> caveat.toString()
                                .split(":", 2)[0]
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
                                ? ", or $" + LatexNumber.rounded(rest, 3)
                                        + "$ without the cloud that holds most of the energy"
                                : "")
                        + ".\n"
                : "";
        String key = IntStream.range(0, notes.size())
                .mapToObj(i -> "(" + (i + 1) + ")~" + LatexText.escape(notes.get(i)))
                .collect(Collectors.joining("; "));
        return together.isEmpty() && key.isEmpty()
                ? ""
                : "\\noindent " + together + (key.isEmpty() ? "" : "Notes: " + key + ".\n");
    }

    private static String withErrors(double value, Optional<Object> low, Optional<Object> high) {
        return low.orElse(null) instanceof Double below && high.orElse(null) instanceof Double above
                ? LatexNumber.withErrors(value, below, above)
                : LatexNumber.rounded(value, 3);
    }
}
