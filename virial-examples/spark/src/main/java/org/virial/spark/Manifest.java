package org.virial.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.virial.cli.EmbeddedSurvey;
import org.virial.diagnostic.VirialException;
import org.virial.fits.TextFile;

/** Reads a CSV file with one field in each row, as a spreadsheet saves it. Its headings are the survey's options. */
final class Manifest {
    private static final String NAME = "--name";
    private static final String DISTANCE_IN_PC = "--distance-pc";
    private static final Set<String> IGNORED =
            Set.of("--note", "--notes", "--comment", "--comments", "--remark", "--remarks", "--description");
    private static final Pattern NUMBER =
            Pattern.compile("([+-]?\\d+)([.,])(\\d+)((?:[eE][+-]?\\d+)?)(\\s*[a-zA-Z%\"'].*)?");

    private final Path file;
    private final char delimiter;
    private final List<String> headings;

    private Manifest(Path file, char delimiter, CSVRecord header) {
        this.file = file;
        this.delimiter = delimiter;
        headings = header.stream().map(Manifest::option).toList();
        List<String> known = EmbeddedSurvey.options();
        for (int i = 0; i < headings.size(); i++) {
            String heading = headings.get(i);
            if (heading.equals("--") || IGNORED.contains(heading)) {
                continue;
            }
            if (!known.contains(heading) && !heading.equals(NAME) && !heading.equals(DISTANCE_IN_PC)) {
                throw refusal(
                        file,
                        "has the heading '" + header.get(i)
                                + "', which is no option of 'virial survey'. Correct it, or call it 'notes'.");
            }
            if (headings.indexOf(heading) != i || (heading.equals(DISTANCE_IN_PC) && headings.contains("--distance"))) {
                throw refusal(file, "has the heading '" + header.get(i) + "' twice. Keep one.");
            }
        }
    }

    static List<FieldJob> read(Path file) {
        List<String> lines = TextFile.read("manifest", file, System.err::println)
                .replace("\ufeff", "")
                .lines()
                .toList();
        // A title or a "sep=" line may stand above the headings, which also show the delimiter.
        for (int first = 0; first < lines.size(); first++) {
            for (char delimiter : new char[] {',', ';', '\t', '|'}) {
                List<String> cells = Pattern.compile(Pattern.quote(String.valueOf(delimiter)))
                        .splitAsStream(lines.get(first))
                        .map(Manifest::option)
                        .toList();
                if ((cells.contains("--column") || cells.contains("--cube")) && cells.size() > 1) {
                    return read(file, delimiter, String.join("\n", lines.subList(first, lines.size())), first);
                }
            }
        }
        throw refusal(
                file,
                "has no row of headings. Start it with: name,column,velocity,dispersion,temperature,tracer,distance,min_value,min_delta,min_pixels");
    }

    private static List<FieldJob> read(Path file, char delimiter, String text, int linesAbove) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            List<CSVRecord> records = parser.getRecords();
            Manifest manifest = new Manifest(file, delimiter, records.get(0));
            List<FieldJob> jobs = records.stream()
                    .skip(1)
                    .filter(row -> !row.stream().allMatch(cell -> clean(cell).isEmpty())
                            && !row.stream().map(Manifest::option).toList().equals(manifest.headings))
                    .map(row -> manifest.job(row, linesAbove + row.getRecordNumber()))
                    .toList();
            if (jobs.isEmpty()) {
                throw refusal(file, "lists no field. Add a row under its headings.");
            }
            return jobs;
        } catch (IOException | UncheckedIOException e) {
            throw new VirialException(
                    "The manifest " + file + " is not valid CSV: " + e.getMessage() + ". Check its quotes.", e);
        }
    }

    private static VirialException refusal(Path file, String problem) {
        return new VirialException("The manifest " + file + " " + problem);
    }

    private static String clean(String cell) {
        return cell.replaceAll("\\h", " ").strip();
    }

    /** "Min value", "min_value" and "--min-value" are one heading. */
    private static String option(String heading) {
        return "--"
                + heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\d]+", " ")
                        .strip()
                        .replace(' ', '-');
    }

    private FieldJob job(CSVRecord row, long number) {
        int nameAt = headings.indexOf(NAME);
        String name =
                nameAt >= 0 && nameAt < row.size() && !clean(row.get(nameAt)).isEmpty()
                        ? clean(row.get(nameAt))
                        : "row " + number;
        Map<String, String> options = new LinkedHashMap<>();
        try {
            for (int i = 0; i < row.size(); i++) {
                String heading = i < headings.size() ? headings.get(i) : "--";
                String cell = clean(row.get(i));
                if (cell.isEmpty() || heading.equals(NAME) || IGNORED.contains(heading)) {
                    continue;
                }
                if (heading.equals("--")) {
                    throw new VirialException(
                            "'" + cell + "' stands under no heading. Quote any value that holds '" + delimiter + "'.");
                }
                if (heading.equals(DISTANCE_IN_PC)) {
                    options.put("--distance", value(heading, cell) + "pc");
                } else {
                    options.put(heading, value(heading, cell));
                }
            }
            return new FieldJob(name, options, "");
        } catch (VirialException | InvalidPathException e) {
            return new FieldJob(name, Map.of(), "Row " + number + " of " + file + ": " + e.getMessage());
        }
    }

    private String value(String option, String written) {
        boolean spacedThousands = written.matches("\\d{1,3}( \\d{3})+([.,]\\d+)? ?[a-z]*");
        String cell = spacedThousands ? written.replace(" ", "") : written;
        Matcher number = NUMBER.matcher(cell);
        boolean decimal = number.matches() && !option.equals("--velocity-range");
        String pointed = decimal ? cell.replaceFirst(",", ".") : cell;
        if (EmbeddedSurvey.isPath(option, pointed)) {
            return file.toAbsolutePath().resolveSibling(cell.replace('\\', '/')).toString();
        }
        if (!decimal) {
            return cell;
        }
        boolean grouped = number.group(3).length() == 3
                && number.group(4).isEmpty()
                && number.group(1).matches("[+-]?[1-9]\\d{0,2}");
        // Where semicolons part the cells, a point may group thousands as a comma does elsewhere.
        if (grouped && (number.group(2).equals(",") || delimiter == ';')) {
            throw new VirialException("'" + cell + "' under " + option.substring(2)
                    + " may be a decimal or a number of thousands. Write it with"
                    + " no separator, or with more or fewer than three decimals.");
        }
        return pointed.replaceFirst("^(\\d+)\\.0+$", "$1");
    }
}
