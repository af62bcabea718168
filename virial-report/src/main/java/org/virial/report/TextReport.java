package org.virial.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Ensemble;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.KineticEnergy;
import org.virial.map.Boundary;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Uncertainty;

/**
 * A catalogue for a person to read.
 *
 * @param pressure the external P/k, if it was given
 * @param ensemble whether the rows are distinct clouds, which can be summed
 * @param wording what becomes of a message that names a Java method
 */
record TextReport(
        Catalogue catalogue,
        Optional<CatalogueErrors> errors,
        OptionalDouble pressure,
        boolean ensemble,
        UnaryOperator<String> wording) {
    /** With more clouds, each kind of caveat is told once. */
    private static final int MOST_TOLD_SINGLY = 15;

    private static final int MOST_NAMES_LISTED = 20;

    static void printSettings(Map<String, String> settings, PrintWriter out) {
        int width = settings.keySet().stream().mapToInt(String::length).max().orElse(0);
        settings.forEach((name, value) ->
                out.println(name + " ".repeat(width + 2 - name.length()) + TextTable.printable(value)));
        out.flush();
    }

    void print(PrintWriter out) {
        out.println();
        table().print(out);
        out.println("M in Msun, R in pc, speeds in km/s, T and W in Msun km2/s2."
                + " 'true' is the 68% interval for the 3-D ratio."
                + (hasOwn() ? " 'own' is alpha_2D from the cloud's own spectrum." : "")
                + (hasBeam() ? " 'no beam' is alpha_2D corrected for the beam." : ""));
        if (catalogue.rows().size() <= MOST_TOLD_SINGLY) {
            catalogue.rows().forEach(row -> out.println("\n" + TextTable.printable(details(row))));
        } else {
            out.println();
            summary().forEach(line -> out.println(TextTable.printable(line)));
        }
        if (ensemble && catalogue.rows().size() > 1) {
            catalogue.ensemble().ifPresent(all -> printEnsemble(all, out));
        }
    }

    private boolean hasBeam() {
        return catalogue.results().stream()
                .anyMatch(result -> result.beamCorrectedAlpha2D().isPresent());
    }

    private boolean hasOwn() {
        return catalogue.results().stream()
                .anyMatch(result -> result.ownMotion().isPresent());
    }

    TrueRatio trueRatioOf(VirialResult result) {
        return errors.flatMap(all -> all.of(result)).map(Uncertainty::trueRatio).orElseGet(result::trueRatio);
    }

    private TextTable table() {
        boolean own = hasOwn();
        boolean beam = hasBeam();
        List<String> headings =
                new ArrayList<>(List.of("name", "pixels", "M", "R", "v_CM", "sigma", "T", "W", "alpha_2D"));
        headings.addAll(errors.isEmpty() ? List.of() : List.of("low", "high"));
        headings.addAll(beam ? List.of("no beam") : List.of());
        headings.addAll(own ? List.of("own") : List.of());
        headings.addAll(List.of("alpha_BM92", "a", "alpha_moment", "true", "verdict", "caveats"));
        TextTable table = new TextTable(headings.toArray(String[]::new));
        for (Catalogue.Row row : catalogue.rows()) {
            List<Object> cells = new ArrayList<>(
                    List.of(row.name(), row.boundary().map(Boundary::pixels).orElse(0)));
            row.result().ifPresentOrElse(result -> addCells(result, beam, own, cells), () -> cells.add("-"));
            table.add(cells.toArray());
        }
        return table;
    }

    private void addCells(VirialResult result, boolean beam, boolean own, List<Object> cells) {
        KineticEnergy kinetic = result.kinetic();
        cells.addAll(List.of(
                result.mass(),
                result.radius(),
                kinetic.velocity(),
                kinetic.dispersion(),
                kinetic.total(),
                result.gravitationalEnergy(),
                result.alpha2D()));
        Uncertainty error = errors.flatMap(all -> all.of(result)).orElse(null);
        if (errors.isPresent()) {
            cells.addAll(
                    error == null
                            ? List.of("-", "-")
                            : List.of(error.stated().low(), error.stated().high()));
        }
        if (beam) {
            cells.add(result.beamCorrectedAlpha2D().stream()
                    .mapToObj(Numbers::brief)
                    .findFirst()
                    .orElse("-"));
        }
        if (own) {
            cells.add(result.ownMotion()
                    .map(motion -> Numbers.brief(motion.alpha()))
                    .orElse("-"));
        }
        TrueRatio truth = trueRatioOf(result);
        cells.addAll(List.of(
                result.bm92().alpha(),
                result.bm92().a(),
                result.moments().alpha(),
                Numbers.rough(truth.low()) + "-" + Numbers.rough(truth.high()),
                truth.verdict().words(),
                caveatsOf(result).size()));
    }

    private List<Caveat> caveatsOf(VirialResult result) {
        return Stream.concat(result.caveats().stream(), errors.stream().flatMap(all -> all.caveats(result).stream()))
                .toList();
    }

    private String details(Catalogue.Row row) {
        VirialResult result = row.result().orElse(null);
        if (result == null) {
            return row.name() + ": not measured. " + wording.apply(row.refusal().orElseThrow());
        }
        Uncertainty error = errors.flatMap(all -> all.of(result)).orElse(null);
        List<String> lines = new ArrayList<>(List.of(row.name() + ": " + trueRatioOf(result), result.equilibrium()));
        result.ownMotion().ifPresent(own -> lines.add(own.toString()));
        if (catalogue.rows().size() == 1) {
            lines.add(result.kinetic().toString());
            lines.add(result.bm92().toString());
        }
        pressure.ifPresent(given -> lines.add(
                "At the stated pressure T_0 = " + Numbers.brief(result.surfaceTerm(given)) + ", and 2(T - T_0) + W = "
                        + Numbers.brief(2 * (result.kinetic().total() - result.surfaceTerm(given))
                                + result.gravitationalEnergy())
                        + " (equilibrium needs zero)."));
        if (error != null) {
            lines.add(error.terms());
            error.caveats().forEach(caveat -> lines.add(caveat.toString()));
        } else if (errors.isPresent()) {
            errors.get().caveats(result).forEach(caveat -> lines.add(caveat.toString()));
        } else if (catalogue.rows().size() == 1) {
            lines.add(
                    wording.apply(
                            "No errors were stated, so that interval holds only the method's own scatter. State those of the distance and the maps (Study.Builder.errors)."));
        }
        result.caveats().forEach(caveat -> lines.add(caveat.toString()));
        return String.join("\n  ", lines);
    }

    private List<String> summary() {
        Map<Caveat.Kind, List<VirialResult>> byKind = new EnumMap<>(Caveat.Kind.class);
        catalogue
                .results()
                .forEach(result -> caveatsOf(result)
                        .forEach(caveat -> byKind.computeIfAbsent(caveat.kind(), kind -> new ArrayList<>())
                                .add(result)));
        List<String> lines = new ArrayList<>();
        byKind.forEach((kind, results) -> lines.add(kind + " in " + results.size() + ": "
                + results.stream()
                        .limit(MOST_NAMES_LISTED)
                        .map(result -> result.boundary().name())
                        .collect(Collectors.joining(", "))
                + (results.size() > MOST_NAMES_LISTED ? ", ..." : "") + "\n  For "
                + results.get(0).boundary().name() + ": "
                + caveatsOf(results.get(0)).stream()
                        .filter(caveat -> caveat.kind() == kind)
                        .findFirst()
                        .orElseThrow()
                        .message()));
        catalogue.rows().stream().filter(row -> row.result().isEmpty()).forEach(row -> lines.add(details(row)));
        Function<TrueRatio.Verdict, Long> count = verdict -> catalogue.results().stream()
                .filter(result -> trueRatioOf(result).verdict() == verdict)
                .count();
        lines.add("\nMeasured " + catalogue.results().size() + " of "
                + catalogue.rows().size() + " clouds. Bound by their own gravity: "
                + count.apply(TrueRatio.Verdict.BOUND) + ". Not bound, though pressure may confine them: "
                + count.apply(TrueRatio.Verdict.NOT_BOUND)
                + ". Cannot tell: " + count.apply(TrueRatio.Verdict.CANNOT_TELL) + ".");
        return lines;
    }

    private void printEnsemble(Ensemble all, PrintWriter out) {
        int nested = catalogue.results().size() - all.members().size();
        out.println("\n" + TextTable.printable(all.toString())
                + (nested == 0 ? "" : "\n  This is leaving out " + nested + " that hold most of a smaller cloud."));
        out.println("  "
                + TextTable.printable(errors.flatMap(known -> known.of(all))
                        .map(Uncertainty::toString)
                        .orElseGet(all.trueRatio()::toString)));
    }
}
