package org.virial.report.table;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.table.ColumnDefinition;

/** The answer for a person to read: each cloud's ratio, whether it is bound and what holds it, and each kind of caveat once. */
public record Summary(TextReport text) {
    private static final int WIDTH = 100;
    private static final int MOST_ROWS = 50;
    private static final int MOST_NAMES_LISTED = 12;

    public void print(CatalogueTable table, PrintWriter out) {
        Findings findings = text.findings();
        List<VirialResult> results = findings.catalogue().results();
        List<Integer> measured = TextReport.measuredRows(table);
        List<String> lines = new ArrayList<>();
        if (!measured.isEmpty()) {
            TextReport.printTable(table, mostMassive(table, measured), ColumnDefinition.Display.SHORT_TERMINAL, out);
        }
        if (measured.size() > MOST_ROWS) {
            lines.add(text.worded(
                    "These are the " + MOST_ROWS + " most massive of " + measured.size()
                            + " clouds. The catalogue has them all",
                    Remedy.WRITE_REPORT,
                    "."));
        }
        if (table.rows() == 1) {
            results.forEach(result -> {
                lines.add("\n" + findings.trueRatioOf(result));
                findings.balanceOf(result).ifPresent(balance -> lines.add(balance.toString()));
                lines.addAll(text.remarksOnOptions(result));
                findings.caveatsOf(result).forEach(caveat -> lines.add("\n" + caveat));
            });
        } else {
            withheld().ifPresent(lines::add);
            if (text.ensemble() && !results.isEmpty()) {
                lines.add("\n" + findings.tally());
            }
            if (text.ensemble() && !findings.ensemble(false).isEmpty()) {
                lines.add("\n" + String.join("\n", findings.ensemble(false)));
            }
            lines.addAll(caveatsByKind());
        }
        lines.addAll(results.isEmpty() ? text.notMeasured() : text.notMeasured(Summary::firstSentence));
        lines.stream()
                .map(AlignedTable::printable)
                .flatMap(String::lines)
                .map(Summary::wrapped)
                .forEach(out::println);
    }

    private static List<Integer> mostMassive(CatalogueTable table, List<Integer> rows) {
        TableColumn masses = table.column("mass_msun");
        return rows.size() <= MOST_ROWS
                ? rows
                : rows.stream()
                        .sorted(Comparator.comparingDouble(
                                row -> -masses.number(row).orElseThrow()))
                        .limit(MOST_ROWS)
                        .toList();
    }

    /** Without this, "cannot tell" beside an interval far from 2 would look like a mistake. */
    private Optional<String> withheld() {
        List<String> names = text.findings().catalogue().results().stream()
                .filter(result ->
                        !text.findings().trueRatioOf(result).withheldBy().isEmpty())
                .map(result -> result.boundary().name())
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "The verdict is 'cannot tell' because the input may be meaningless, and not because of the interval, for "
                                + listed(names) + ".");
    }

    /** One line for each kind of caveat. */
    private List<String> caveatsByKind() {
        Map<Caveat.Kind, Set<String>> names = new EnumMap<>(Caveat.Kind.class);
        text.findings()
                .catalogue()
                .results()
                .forEach(result -> text.findings()
                        .caveatsOf(result)
                        .forEach(caveat -> names.computeIfAbsent(caveat.kind(), kind -> new LinkedHashSet<>())
                                .add(result.boundary().name())));
        List<String> lines = new ArrayList<>();
        names.forEach((kind, clouds) ->
                lines.add((lines.isEmpty() ? "\nCaveats, which widen the intervals of these clouds:\n" : "")
                        + shortened(kind + " in " + listed(clouds))));
        return lines;
    }

    private static String shortened(String line) {
        return line.length() <= WIDTH
                ? line
                : line.substring(0, Math.max(WIDTH / 2, line.lastIndexOf(' ', WIDTH - 4))) + " ...";
    }

    private static String firstSentence(String reason) {
        return reason.split("(?<=\\.) (?=[A-Z])", 2)[0];
    }

    static String listed(Collection<String> names) {
        return names.size()
                + (names.size() == 1 ? " cloud: " : " clouds: ")
                + names.stream().limit(MOST_NAMES_LISTED).collect(Collectors.joining(", "))
                + (names.size() > MOST_NAMES_LISTED ? ", ..." : "");
    }

    /** Breaks a line between words, and indents what follows. */
    private static String wrapped(String line) {
        int end = line.lastIndexOf(' ', WIDTH);
        return line.length() <= WIDTH || end < WIDTH / 4
                ? line
                : line.substring(0, end) + System.lineSeparator() + wrapped("  " + line.substring(end + 1));
    }
}
