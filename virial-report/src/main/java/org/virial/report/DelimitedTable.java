package org.virial.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.virial.diagnostic.VirialException;
import org.virial.fits.file.TextDecoder;

/**
 * A table as people type it or a spreadsheet saves it: in any encoding, with commas, semicolons, tabs, bars or spaces between
 * its cells, and perhaps with a title above its headings. {@link CloudTable} reads text through it, and a program may read a list of its own
 * inputs in the same way.
 *
 * @param headings as they were written
 * @param rows those that hold anything, and do not repeat the headings
 * @param delimiter what separates the cells
 */
public record DelimitedTable(List<String> headings, List<Row> rows, char delimiter) {
    private static final Pattern NUMBER =
            Pattern.compile("([+-]?\\d+)([.,])(\\d+)((?:[eE][+-]?\\d+)?)(\\s*[a-zA-Zµμ%\"'°′″].*)?");

    /**
     * One row.
     *
     * @param number as a spreadsheet counts it, from 1
     * @param cells without the spaces around them
     */
    public record Row(long number, List<String> cells) {
        /** Copies the cells. */
        public Row {
            cells = List.copyOf(cells);
        }

        /** A cell, or the empty string if the row has none there. */
        public String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }
    }

    /** Copies the lists. */
    public DelimitedTable {
        headings = List.copyOf(headings);
        rows = List.copyOf(rows);
    }

    /**
     * Reads a file; empty if no line of it holds the headings.
     *
     * @param role what the file is for, such as "manifest", for messages
     * @param isHeadings whether a line's cells are the headings
     * @param notes told what was assumed or skipped
     */
    public static Optional<DelimitedTable> read(
            String role, Path file, Predicate<List<String>> isHeadings, Consumer<String> notes) {
        List<String> lines =
                TextDecoder.read(role, file).replace("\ufeff", "").lines().toList();
        for (int first = 0; first < lines.size(); first++) {
            for (char delimiter : new char[] {',', ';', '\t', '|', ' '}) {
                List<String> cells = Pattern.compile(Pattern.quote(String.valueOf(delimiter)))
                        .splitAsStream(lines.get(first))
                        .toList();
                boolean partedOtherwise = delimiter == ' ' && lines.get(first).matches(".*[,;\\t|].*");
                if (cells.size() > 1 && !partedOtherwise && isHeadings.test(cells)) {
                    return Optional.of(parse(
                            "The " + role + " " + file, lines.subList(first, lines.size()), delimiter, first, notes));
                }
            }
        }
        return Optional.empty();
    }

    private static DelimitedTable parse(
            String label, List<String> lines, char delimiter, int linesAbove, Consumer<String> notes) {
        // A comment may hold a stray quote, so it goes before the cells are parted.
        List<String> kept = new ArrayList<>(List.of(lines.get(0).replaceFirst("^\\h*#\\h*", "")));
        for (String line : lines.subList(1, lines.size())) {
            boolean comment = line.matches("\\h*#(?!\\d).*");
            if (comment) {
                notes.accept(label + ": skipped line " + (linesAbove + kept.size() + 1) + ", which starts with #.");
            }
            kept.add(comment ? "" : line);
        }
        String text = kept.stream()
                .map(line -> delimiter == ' ' ? line.replaceAll("\\h+", " ").strip() : line)
                .collect(Collectors.joining("\n"));
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(delimiter != ' ')
                .get();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            List<Row> all = parser.getRecords().stream()
                    .map(record -> rowOf(record, linesAbove))
                    .toList();
            List<String> keys =
                    all.get(0).cells().stream().map(DelimitedTable::key).toList();
            return new DelimitedTable(
                    all.get(0).cells(),
                    all.stream()
                            .skip(1)
                            .filter(row -> !row.cells().stream().allMatch(cell -> cell.matches("|:?[-=]+:?")))
                            .filter(row -> !row.cells().stream()
                                    .map(DelimitedTable::key)
                                    .toList()
                                    .equals(keys))
                            .toList(),
                    delimiter);
        } catch (IOException | UncheckedIOException e) {
            throw new VirialException(label + " is not valid CSV: " + e.getMessage() + ". Check its quotes.", e);
        }
    }

    private static Row rowOf(CSVRecord record, int linesAbove) {
        return new Row(
                linesAbove + record.getRecordNumber(),
                record.stream().map(cell -> cell.replaceAll("\\h", " ").strip()).toList());
    }

    /** A heading in small letters, with one hyphen between its words: "Min value" and "min_value" are both "min-value". */
    public static String key(String heading) {
        return Normalizer.normalize(heading, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d]+", " ")
                .strip()
                .replace(' ', '-');
    }

    /**
     * Refuses a row that has a cell under no heading, as an unquoted decimal comma leaves it.
     *
     * @throws VirialException if it has one
     */
    public void requireHeadings(Row row) {
        for (int i = 0; i < row.cells().size(); i++) {
            if (!row.cell(i).isEmpty()
                    && (i >= headings.size() || key(headings.get(i)).isEmpty())
                    && i > 0) {
                throw new VirialException("'" + row.cell(i) + "' stands under no heading. Quote any value that holds '"
                        + delimiter + "'.");
            }
        }
    }

    /**
     * A cell that may be a number, with a decimal point and no separator of thousands. Other text stays as it is.
     *
     * @param mayBeThousands whether a value of a thousand or more makes sense there
     * @throws VirialException if its separator can then be read in two ways
     */
    public String number(String written, String heading, boolean mayBeThousands) {
        String signed = written.replaceFirst("^[−–]", "-");
        String cell = mayBeThousands && signed.matches("\\d{1,3}( \\d{3})+([.,]\\d+)? ?[a-z]*")
                ? signed.replace(" ", "")
                : signed;
        Matcher number = NUMBER.matcher(cell);
        if (!number.matches()) {
            return cell;
        }
        boolean grouped = number.group(3).length() == 3
                && number.group(4).isEmpty()
                && number.group(1).matches("[+-]?[1-9]\\d{0,2}");
        // Where semicolons part the cells, a point may group thousands as a comma does elsewhere.
        if (mayBeThousands && grouped && (number.group(2).equals(",") || delimiter == ';')) {
            throw new VirialException(
                    "'" + cell + "' under " + heading
                            + " may be a decimal or a number of thousands. Write it with no separator, or with more or fewer than three decimals.");
        }
        return cell.replaceFirst(",", ".").replaceFirst("^(\\d+)\\.0+$", "$1");
    }
}
