package org.virial.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.virial.cli.EmbeddedSurvey;
import org.virial.diagnostic.VirialException;
import org.virial.report.DelimitedTable;

/** Reads a CSV file with one field in each row, as a spreadsheet saves it. Its headings are the survey's options. */
final class Manifest {
    private static final String NAME = "--name";
    private static final String DISTANCE_IN_PC = "--distance-pc";
    private static final Set<String> IGNORED =
            Set.of("--note", "--notes", "--comment", "--comments", "--remark", "--remarks", "--description");
    private final Location file;
    private final DelimitedTable table;
    private final List<String> headings;

    private Manifest(Location file, DelimitedTable table) {
        this.file = file;
        this.table = table;
        headings = table.headings().stream().map(Manifest::option).toList();
        List<String> known = EmbeddedSurvey.options();
        for (int i = 0; i < headings.size(); i++) {
            String heading = headings.get(i);
            if (heading.equals("--") || IGNORED.contains(heading)) {
                continue;
            }
            if (!known.contains(heading) && !heading.equals(NAME) && !heading.equals(DISTANCE_IN_PC)) {
                throw refusal(
                        file,
                        "has the heading '" + table.headings().get(i)
                                + "', which is not an option of 'virial survey' that describes a field. Correct it, or call it 'notes'.");
            }
            if (headings.indexOf(heading) != i || (heading.equals(DISTANCE_IN_PC) && headings.contains("--distance"))) {
                throw refusal(file, "has the heading '" + table.headings().get(i) + "' twice. Keep one.");
            }
        }
    }

    static List<FieldJob> read(Location file, Configuration hadoop) {
        try (Scratch scratch = Scratch.create()) {
            return read(file, file.fetch(hadoop, scratch.folder()));
        } catch (IOException e) {
            throw refusal(file, "cannot be read: " + e.getMessage() + ". Check its address.");
        }
    }

    private static List<FieldJob> read(Location file, Path copy) {
        DelimitedTable table = DelimitedTable.read("manifest", copy, Manifest::isHeadings, System.err::println)
                .orElseThrow(
                        () -> refusal(
                                file,
                                "has no row of headings. Start it with: name,column,velocity,dispersion,temperature,tracer,distance,min_value,min_delta,min_pixels"));
        Manifest manifest = new Manifest(file, table);
        if (table.rows().isEmpty()) {
            throw refusal(file, "lists no field. Add a row under its headings.");
        }
        return table.rows().stream().map(manifest::job).toList();
    }

    /** A title may hold the word "column" too, but not beside the name of a second option. */
    private static boolean isHeadings(List<String> cells) {
        List<String> options = cells.stream().map(Manifest::option).toList();
        return (options.contains("--column") || options.contains("--cube"))
                && (cells.size() == 2
                        || options.stream()
                                        .filter(option -> option.equals(NAME)
                                                || EmbeddedSurvey.options().contains(option))
                                        .count()
                                > 1);
    }

    private static VirialException refusal(Location file, String problem) {
        return new VirialException("The manifest " + file + " " + problem);
    }

    private static String option(String heading) {
        return "--" + DelimitedTable.key(heading);
    }

    private FieldJob job(DelimitedTable.Row row) {
        String written = row.cell(headings.indexOf(NAME));
        String name = written.isEmpty() ? "row " + row.number() : written;
        Map<String, String> options = new LinkedHashMap<>();
        try {
            table.requireHeadings(row);
            for (int i = 0; i < headings.size(); i++) {
                String heading = headings.get(i);
                String cell = row.cell(i);
                if (cell.isEmpty() || heading.equals("--") || heading.equals(NAME) || IGNORED.contains(heading)) {
                    continue;
                }
                if (heading.equals(DISTANCE_IN_PC)) {
                    options.put("--distance", value(heading, cell) + "pc");
                } else {
                    options.put(heading, value(heading, cell));
                }
            }
            return new FieldJob(name, options, "");
        } catch (VirialException | IllegalArgumentException e) {
            return new FieldJob(name, Map.of(), "Row " + row.number() + " of " + file + ": " + e.getMessage());
        }
    }

    private String value(String option, String cell) {
        String number = option.equals("--velocity-range")
                ? cell
                : table.number(cell, option.substring(2), !EmbeddedSurvey.isPath(option, cell.replaceFirst(",", ".")));
        return EmbeddedSurvey.isPath(option, number) ? file.resolve(cell).text() : number;
    }
}
