package org.virial.report.table;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Term;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.table.ColumnDefinition;

/**
 * A catalogue for a person to read.
 *
 *
 * @param ensemble whether the rows are distinct clouds, which can be summed
 * @param wording how a message names its remedies
 */
public record TextReport(Findings findings, boolean ensemble, Function<Message, String> wording) {
    /** With more clouds, the table is short and each kind of caveat is told once. */
    private static final int MOST_TOLD_SINGLY = 12;

    private static final int MOST_ROWS = 50;
    private static final int MOST_NAMES_LISTED = 20;

    public static void printSettings(Map<String, String> settings, PrintWriter out) {
        int width = settings.keySet().stream().mapToInt(String::length).max().orElse(0);
        settings.forEach((name, value) ->
                out.println(name + " ".repeat(width + 2 - name.length()) + AlignedTable.printable(value)));
        out.flush();
    }

    private Catalogue catalogue() {
        return findings.catalogue();
    }

    public void print(CatalogueTable table, PrintWriter out) {
        boolean singly = table.rows() <= MOST_TOLD_SINGLY;
        List<String> lines = new ArrayList<>();
        if (table.column("alpha_2d").values().stream().anyMatch(Objects::nonNull)) {
            out.println();
            printTable(table, singly, out);
        }
        if (singly) {
            catalogue().results().forEach(result -> lines.add("\n" + details(result)));
        } else {
            lines.addAll(caveatsByKind());
        }
        lines.addAll(notMeasured());
        if (!singly && ensemble && !catalogue().rows().isEmpty()) {
            lines.add("\n" + findings.tally());
        }
        if (ensemble && !findings.ensemble().isEmpty()) {
            lines.add("\n" + String.join("\n  ", findings.ensemble()));
        }
        lines.forEach(line -> out.println(AlignedTable.printable(line)));
    }

    /** Text and remedies as this report words them. */
    public String worded(Object... parts) {
        return wording.apply(Message.of(parts));
    }

    private static Object cell(ShownColumn column, int row) {
        return column.range(row)
                .<Object>map(range -> Numbers.rough(range.low()) + "-" + Numbers.rough(range.high()))
                .or(() -> column.value(row))
                .map(value -> value instanceof List<?> caveats ? caveats.size() : value)
                .orElse("-");
    }

    private void printTable(CatalogueTable table, boolean full, PrintWriter out) {
        TableColumn masses = table.column("mass_msun");
        List<Integer> all = IntStream.range(0, table.rows())
                .filter(row -> masses.number(row).isPresent())
                .boxed()
                .toList();
        List<Integer> shown = all.size() <= MOST_ROWS
                ? all
                : all.stream()
                        .sorted(Comparator.comparingDouble(
                                row -> -masses.number(row).orElseThrow()))
                        .limit(MOST_ROWS)
                        .toList();
        // A column that no cloud has a value for is left out.
        List<ShownColumn> columns =
                ShownColumn.of(
                                table,
                                full ? ColumnDefinition.Display.TERMINAL : ColumnDefinition.Display.SHORT_TERMINAL)
                        .stream()
                        .filter(column ->
                                shown.stream().anyMatch(row -> column.value(row).isPresent()))
                        .toList();
        List<String> headings = columns.stream().map(ShownColumn::heading).toList();
        AlignedTable aligned = new AlignedTable(headings.toArray(String[]::new));
        shown.forEach(row ->
                aligned.add(columns.stream().map(column -> cell(column, row)).toArray()));
        aligned.print(out);
        out.println("M in Msun, R in pc, speeds in km/s" + (full ? ", T and W in Msun km2/s2" : "")
                + ". 'true' is the 68% interval for the 3-D ratio."
                + (headings.contains("own") ? "\n'own' is alpha_2D from the cloud's own spectrum." : "")
                + (headings.contains("no beam") ? "\n'no beam' is alpha_2D corrected for the beam." : ""));
        if (!full) {
            out.println((shown.size() < all.size()
                            ? "These are the " + MOST_ROWS + " most massive of " + all.size() + ". "
                            : "")
                    + worded("The catalogue has every row and column", new Remedy("Report.write"), "."));
        }
    }

    /** What is to be said of a cloud beside its verdict and its caveats. */
    public List<String> remarks(VirialResult result) {
        List<String> lines = new ArrayList<>(
                List.of(findings.balanceOf(result).map(VirialBalance::toString).orElseGet(result::equilibrium)));
        result.ownMotion().ifPresent(own -> lines.add(own.toString()));
        boolean alone = catalogue().rows().size() == 1;
        if (alone) {
            lines.add(result.kinetic().toString());
            lines.add(result.bm92().toString());
        }
        findings.balanceOf(result)
                .map(VirialBalance::terms)
                .filter(terms -> terms.statedSurface() > 0)
                .ifPresent(terms -> lines.add(
                        "At the stated pressure T_0 = " + Numbers.brief(terms.surface()) + ", and 2(T - T_0) + W = "
                                + Numbers.brief(2 * (terms.kinetic() - terms.surface()) + terms.gravitational())
                                + " (equilibrium needs zero)."));
        result.term(Term.MASS_TO_FLUX)
                .ifPresent(ratio -> lines.add("The mass-to-flux ratio is " + Numbers.rough(ratio)
                        + " times the critical one, so the stated field " + (ratio > 1 ? "cannot" : "could")
                        + " hold the cloud up."));
        result.whyTermsAreEmpty().filter(why -> alone).ifPresent(lines::add);
        findings.errorsOf(result).ifPresent(errors -> lines.add(errors.terms()));
        if (alone && !findings.hasErrors()) {
            lines.add(worded(
                    "No errors were stated, so the interval holds only the method's own scatter. State those of the distance and the maps",
                    new Remedy("Study.Builder.errors"),
                    "."));
        }
        return lines;
    }

    private String details(VirialResult result) {
        return Stream.of(
                        Stream.of(result.boundary().name() + ": " + findings.trueRatioOf(result)),
                        remarks(result).stream(),
                        findings.caveatsOf(result).stream().map(Caveat::toString))
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n  "));
    }

    private List<String> caveatsByKind() {
        Map<Caveat.Kind, Set<String>> names = new EnumMap<>(Caveat.Kind.class);
        Map<Caveat.Kind, String> examples = new EnumMap<>(Caveat.Kind.class);
        catalogue()
                .results()
                .forEach(result -> findings.caveatsOf(result).forEach(caveat -> {
                    names.computeIfAbsent(caveat.kind(), kind -> new LinkedHashSet<>())
                            .add(result.boundary().name());
                    examples.putIfAbsent(
                            caveat.kind(), "For " + result.boundary().name() + ": " + caveat.message());
                }));
        List<String> lines = new ArrayList<>(names.isEmpty() ? List.of() : List.of(""));
        names.forEach((kind, clouds) -> lines.add(kind + " in " + listed(clouds) + "\n  " + examples.get(kind)));
        return lines;
    }

    /** Reasons that differ only in their numbers are one. */
    private List<String> notMeasured() {
        Function<Catalogue.Row, String> reason = row -> worded(row.reason().orElseThrow());
        return catalogue().rows().stream()
                .filter(row -> row.result().isEmpty())
                .collect(Collectors.groupingBy(
                        row -> reason.apply(row).replaceAll("[+-]?\\d[\\d.e+-]*", ""),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(rows -> "\n"
                        + (rows.size() == 1
                                ? rows.get(0).name() + ": not measured. "
                                : "Not measured, "
                                        + listed(rows.stream()
                                                .map(Catalogue.Row::name)
                                                .toList()) + "\n  For "
                                        + rows.get(0).name() + ": ")
                        + reason.apply(rows.get(0)))
                .toList();
    }

    private static String listed(Collection<String> names) {
        return names.size()
                + (names.size() == 1 ? " cloud: " : " clouds: ")
                + names.stream().limit(MOST_NAMES_LISTED).collect(Collectors.joining(", "))
                + (names.size() > MOST_NAMES_LISTED ? ", ..." : "");
    }
}
