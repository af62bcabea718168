package org.virial.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.OwnMotion;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;

/**
 * A catalogue for a person to read.
 *
 * @param pressure the external P/k, if it was given
 * @param ensemble whether the rows are distinct clouds, which can be summed
 * @param wording what becomes of a message that names a Java method
 */
record TextReport(Findings findings, OptionalDouble pressure, boolean ensemble, UnaryOperator<String> wording) {
    /** With more clouds, the table is short and each kind of caveat is told once. */
    private static final int MOST_TOLD_SINGLY = 12;

    private static final int MOST_ROWS = 50;
    private static final int MOST_NAMES_LISTED = 20;

    /** A column of the printed table. One that no cloud has a value for is left out. */
    private record Column(String heading, boolean inShortTable, Function<VirialResult, Optional<?>> value) {
        static Column of(String heading, boolean inShortTable, Function<VirialResult, Object> value) {
            return new Column(heading, inShortTable, value.andThen(Optional::of));
        }
    }

    static void printSettings(Map<String, String> settings, PrintWriter out) {
        int width = settings.keySet().stream().mapToInt(String::length).max().orElse(0);
        settings.forEach((name, value) ->
                out.println(name + " ".repeat(width + 2 - name.length()) + TextTable.printable(value)));
        out.flush();
    }

    private Catalogue catalogue() {
        return findings.catalogue();
    }

    void print(PrintWriter out) {
        boolean singly = catalogue().rows().size() <= MOST_TOLD_SINGLY;
        List<String> lines = new ArrayList<>();
        if (!catalogue().results().isEmpty()) {
            out.println();
            printTable(singly, out);
        }
        if (singly) {
            catalogue().results().forEach(result -> lines.add("\n" + details(result)));
        } else {
            lines.addAll(caveatsByKind());
        }
        lines.addAll(notMeasured());
        if (!singly && ensemble) {
            lines.add("\n" + findings.tally());
        }
        if (ensemble && !findings.ensemble().isEmpty()) {
            lines.add("\n" + String.join("\n  ", findings.ensemble()));
        }
        lines.forEach(line -> out.println(TextTable.printable(line)));
    }

    private List<Column> columns() {
        return List.of(
                Column.of("name", true, result -> result.boundary().name()),
                Column.of("pixels", true, result -> result.boundary().pixels()),
                Column.of("M", true, VirialResult::mass),
                Column.of("R", true, VirialResult::radius),
                Column.of("v_CM", false, result -> result.kinetic().velocity()),
                Column.of("sigma", true, result -> result.kinetic().dispersion()),
                Column.of("T", false, result -> result.kinetic().total()),
                Column.of("W", false, VirialResult::gravitationalEnergy),
                Column.of("alpha_2D", true, VirialResult::alpha2D),
                new Column(
                        "low",
                        true,
                        result -> findings.errorsOf(result)
                                .map(errors -> errors.stated().low())),
                new Column(
                        "high",
                        true,
                        result -> findings.errorsOf(result)
                                .map(errors -> errors.stated().high())),
                new Column(
                        "no beam",
                        false,
                        result -> result.beamCorrectedAlpha2D().stream().boxed().findFirst()),
                new Column("own", true, result -> result.ownMotion().map(OwnMotion::alpha)),
                Column.of("alpha_BM92", false, result -> result.bm92().alpha()),
                Column.of("a", false, result -> result.bm92().a()),
                Column.of("alpha_moment", true, result -> result.moments().alpha()),
                Column.of(
                        "true",
                        true,
                        result -> Numbers.rough(findings.trueRatioOf(result).low()) + "-"
                                + Numbers.rough(findings.trueRatioOf(result).high())),
                Column.of(
                        "verdict",
                        true,
                        result -> findings.trueRatioOf(result).verdict().words()),
                Column.of("caveats", true, result -> findings.caveatsOf(result).size()));
    }

    private void printTable(boolean full, PrintWriter out) {
        List<VirialResult> all = catalogue().results();
        List<VirialResult> shown = all.size() <= MOST_ROWS
                ? all
                : all.stream()
                        .sorted(Comparator.comparingDouble(VirialResult::mass).reversed())
                        .limit(MOST_ROWS)
                        .toList();
        List<Column> columns = columns().stream()
                .filter(column -> (full || column.inShortTable())
                        && shown.stream()
                                .anyMatch(result -> column.value().apply(result).isPresent()))
                .toList();
        List<String> headings = columns.stream().map(Column::heading).toList();
        TextTable table = new TextTable(headings.toArray(String[]::new));
        shown.forEach(result -> table.add(columns.stream()
                .map(column ->
                        column.value().apply(result).<Object>map(value -> value).orElse("-"))
                .toArray()));
        table.print(out);
        out.println("M in Msun, R in pc, speeds in km/s" + (full ? ", T and W in Msun km2/s2" : "")
                + ". 'true' is the 68% interval for the 3-D ratio."
                + (headings.contains("own") ? "\n'own' is alpha_2D from the cloud's own spectrum." : "")
                + (headings.contains("no beam") ? "\n'no beam' is alpha_2D corrected for the beam." : ""));
        if (!full) {
            out.println((shown.size() < all.size()
                            ? "These are the " + MOST_ROWS + " most massive of " + all.size() + ". "
                            : "")
                    + wording.apply("The catalogue has every row and column (Report.write)."));
        }
    }

    /** What is to be said of a cloud beside its verdict and its caveats. */
    List<String> remarks(VirialResult result) {
        List<String> lines = new ArrayList<>(List.of(result.equilibrium()));
        result.ownMotion().ifPresent(own -> lines.add(own.toString()));
        boolean alone = catalogue().rows().size() == 1;
        if (alone) {
            lines.add(result.kinetic().toString());
            lines.add(result.bm92().toString());
        }
        pressure.ifPresent(given -> lines.add(
                "At the stated pressure T_0 = " + Numbers.brief(result.surfaceTerm(given)) + ", and 2(T - T_0) + W = "
                        + Numbers.brief(2 * (result.kinetic().total() - result.surfaceTerm(given))
                                + result.gravitationalEnergy())
                        + " (equilibrium needs zero)."));
        findings.errorsOf(result).ifPresent(errors -> lines.add(errors.terms()));
        if (alone && findings.errors().isEmpty()) {
            lines.add(
                    wording.apply(
                            "No errors were stated, so the interval holds only the method's own scatter. State those of the distance and the maps (Study.Builder.errors)."));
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
        Function<Catalogue.Row, String> reason =
                row -> wording.apply(row.refusal().orElseThrow());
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
