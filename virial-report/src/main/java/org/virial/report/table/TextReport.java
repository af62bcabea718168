package org.virial.report.table;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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
 * A catalogue for a person to read, with all that is known of each cloud. {@link Summary} is its short form.
 *
 * @param ensemble whether the rows are distinct clouds, which can be summed
 * @param wording how a message names its remedies
 */
public record TextReport(Findings findings, boolean ensemble, Function<Message, String> wording) {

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
        if (!measuredRows(table).isEmpty()) {
            out.println();
            printTable(table, measuredRows(table), ColumnDefinition.Display.TERMINAL, out);
        }
        List<String> lines = new ArrayList<>();
        catalogue().results().forEach(result -> lines.add("\n" + details(result)));
        lines.addAll(notMeasured());
        if (ensemble && catalogue().rows().size() > 1) {
            lines.add("\n" + findings.tally());
        }
        if (ensemble && !findings.ensemble(true).isEmpty()) {
            lines.add("\n" + String.join("\n  ", findings.ensemble(true)));
        }
        lines.forEach(line -> out.println(AlignedTable.printable(line)));
    }

    static List<Integer> measuredRows(CatalogueTable table) {
        TableColumn masses = table.column("mass_msun");
        return IntStream.range(0, table.rows())
                .filter(row -> masses.number(row).isPresent())
                .boxed()
                .toList();
    }

    /** Text and remedies as this report words them. */
    public String worded(Object... parts) {
        return wording.apply(Message.of(parts));
    }

    private static Object cell(ShownColumn column, int row, boolean full) {
        return column.range(row)
                .<Object>map(range -> Numbers.rough(range.low()) + "-" + Numbers.rough(range.high()))
                .or(() -> column.value(row))
                .map(value -> value instanceof List<?> caveats
                        ? caveats.size()
                        : value instanceof Double number && !full ? Numbers.rough(number) : value)
                .orElse("-");
    }

    static void printTable(
            CatalogueTable table, List<Integer> rows, ColumnDefinition.Display display, PrintWriter out) {
        boolean full = display == ColumnDefinition.Display.TERMINAL;
        // A column that no cloud has a value for is left out.
        List<ShownColumn> columns = ShownColumn.of(table, display).stream()
                .filter(column ->
                        rows.stream().anyMatch(row -> column.value(row).isPresent()))
                .toList();
        AlignedTable aligned =
                new AlignedTable(columns.stream().map(ShownColumn::heading).toArray(String[]::new));
        rows.forEach(row -> aligned.add(
                columns.stream().map(column -> cell(column, row, full)).toArray()));
        aligned.print(out);
        Set<String> shown =
                columns.stream().map(column -> column.column().name()).collect(Collectors.toSet());
        out.println(
                full
                        ? "M is in Msun, R in pc, velocities in km/s, and T and W in Msun km2/s2."
                        : "M is in Msun, R in pc and sigma in km/s.");
        out.println("The true ratio is the 68% interval for alpha in three dimensions. A cloud is bound below 2.");
        if (shown.contains("alpha_2d_own")) {
            out.println("alpha_own is alpha_2D without the envelope's emission. It is usually closer to the truth.");
        }
        if (shown.contains("alpha_2d_beam_corrected")) {
            out.println("'no beam' is alpha_2D corrected for the beam.");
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
        lines.addAll(remarksOnOptions(result));
        result.whyTermsAreEmpty().ifPresent(lines::add);
        findings.errorsOf(result).ifPresent(errors -> lines.add(errors.terms()));
        if (alone && !findings.hasErrors()) {
            lines.add(worded(
                    "No errors were stated, so the interval holds only the method's own scatter. State the errors of the distance and the maps",
                    Remedy.ERRORS,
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

    List<String> notMeasured() {
        return notMeasured(whole -> whole);
    }

    /** Reasons that differ only in their numbers are one. */
    List<String> notMeasured(UnaryOperator<String> shown) {
        Function<Catalogue.Row, String> reason =
                row -> shown.apply(worded(row.reason().orElseThrow()));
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
                                        + Summary.listed(rows.stream()
                                                .map(Catalogue.Row::name)
                                                .toList()) + "\n  For "
                                        + rows.get(0).name() + ": ")
                        + reason.apply(rows.get(0)))
                .toList();
    }

    /** What its stars, its shape as a filament, a stated pressure and a stated magnetic field mean for a cloud. */
    List<String> remarksOnOptions(VirialResult result) {
        List<String> lines = new ArrayList<>(result.remarks());
        result.filament()
                .flatMap(filament -> findings.errorsOf(result).map(errors -> errors.lineMassRatio(filament)))
                .ifPresent(range -> lines.add("With the stated errors, the line mass is " + Numbers.rough(range.low())
                        + " to " + Numbers.rough(range.high()) + " times the virial one."));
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
        return lines;
    }
}
