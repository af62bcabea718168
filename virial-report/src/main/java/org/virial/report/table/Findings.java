package org.virial.report.table;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Term;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.Filament;
import org.virial.fits.CatalogueTable;
import org.virial.segment.Structure;
import org.virial.uncertainty.Uncertainty;

/** The results behind a table, each with its errors and all of its caveats. */
public final class Findings {
    private final CatalogueTable table;
    private final Catalogue catalogue;
    private final IdentityHashMap<VirialResult, Integer> rows = new IdentityHashMap<>();

    private Findings(CatalogueTable table) {
        this.table = table;
        catalogue = table.catalogue().orElse(new Catalogue(List.of()));
        IntStream.range(0, catalogue.rows().size())
                .forEach(row -> catalogue.rows().get(row).result().ifPresent(result -> rows.put(result, row)));
    }

    public static Findings of(CatalogueTable table) {
        return new Findings(table);
    }

    /** It is empty if the table holds only values. The methods below take its results. */
    public Catalogue catalogue() {
        return catalogue;
    }

    public boolean hasErrors() {
        return table.find("alpha_2d_low").isPresent();
    }

    private int rowOf(VirialResult result) {
        return Objects.requireNonNull(rows.get(result));
    }

    public Optional<Uncertainty> errorsOf(VirialResult result) {
        return table.errors(rowOf(result));
    }

    public TrueRatio trueRatioOf(VirialResult result) {
        return table.trueRatio(rowOf(result)).orElseThrow();
    }

    public Optional<VirialBalance> balanceOf(VirialResult result) {
        return table.balance(rowOf(result));
    }

    public List<Caveat> caveatsOf(VirialResult result) {
        return table.column("caveats").values().get(rowOf(result)) instanceof List<?> all
                ? all.stream().map(Caveat.class::cast).toList()
                : result.caveats();
    }

    /** How many clouds have each verdict, and what holds them. */
    public String tally() {
        List<Catalogue.Row> leaves = rowsOf(true);
        List<VirialResult> results = resultsOf(leaves);
        Map<VirialBalance.Confinement, Long> held = results.stream()
                .flatMap(result -> balanceOf(result).stream())
                .collect(Collectors.groupingBy(VirialBalance::confinement, Collectors.counting()));
        return "Measured " + results.size() + " of " + leaves.size()
                + (hasBranches()
                        ? (leaves.size() == 1 ? " leaf" : " leaves")
                        : leaves.size() == 1 ? " cloud" : " clouds")
                + ". Bound by their own gravity: " + count(results, TrueRatio.Verdict.BOUND)
                + ". Not bound by it: " + count(results, TrueRatio.Verdict.NOT_BOUND)
                + ". Cannot tell: " + count(results, TrueRatio.Verdict.CANNOT_TELL) + "."
                + (held.isEmpty()
                        ? ""
                        : " Held mostly by gravity: " + held.getOrDefault(VirialBalance.Confinement.GRAVITY, 0L)
                                + ". Held mostly by pressure: "
                                + held.getOrDefault(VirialBalance.Confinement.PRESSURE, 0L) + "."
                                + (held.containsKey(VirialBalance.Confinement.NOTHING)
                                        ? " Expanding, and held by neither: "
                                                + held.get(VirialBalance.Confinement.NOTHING) + "."
                                        : ""))
                + ofStars(results) + ofFilaments(" Filaments: ", results) + ofBranches();
    }

    /** A cloud that is not from a dendrogram counts as a leaf. */
    public static boolean isLeaf(Catalogue.Row row) {
        return row.structure().map(Structure::isLeaf).orElse(true);
    }

    public boolean hasBranches() {
        return !catalogue.rows().stream().allMatch(Findings::isLeaf);
    }

    private List<Catalogue.Row> rowsOf(boolean leaves) {
        return catalogue.rows().stream().filter(row -> isLeaf(row) == leaves).toList();
    }

    private static List<VirialResult> resultsOf(List<Catalogue.Row> some) {
        return some.stream().flatMap(row -> row.result().stream()).toList();
    }

    private long count(List<VirialResult> results, TrueRatio.Verdict verdict) {
        return results.stream()
                .filter(result -> trueRatioOf(result).verdict() == verdict)
                .count();
    }

    private String ofBranches() {
        List<VirialResult> results = resultsOf(rowsOf(false));
        return !hasBranches()
                ? ""
                : " The branches hold the same gas again, so they are counted apart: " + results.size() + " of "
                        + rowsOf(false).size() + " measured, " + count(results, TrueRatio.Verdict.BOUND) + " bound, "
                        + count(results, TrueRatio.Verdict.NOT_BOUND) + " not bound, "
                        + count(results, TrueRatio.Verdict.CANNOT_TELL) + " cannot tell."
                        + ofFilaments(" Filaments among them: ", results) + " "
                        + catalogue.rows().stream()
                                .filter(row -> row.result()
                                        .filter(result -> trueRatioOf(result).verdict() == TrueRatio.Verdict.BOUND)
                                        .isPresent())
                                .max(Comparator.comparingDouble(
                                        row -> row.result().orElseThrow().radius()))
                                .map(row -> "The largest bound structure is " + (isLeaf(row) ? "leaf " : "branch ")
                                        + row.name() + ", with "
                                        + Numbers.rough(
                                                row.result().orElseThrow().mass()) + " Msun and a radius of "
                                        + Numbers.rough(
                                                row.result().orElseThrow().radius()) + " pc.")
                                .orElse("No structure is known to be bound.");
    }

    private String ofStars(List<VirialResult> results) {
        Function<Boolean, String> counted = holdsStars -> {
            List<VirialResult> some = results.stream()
                    .filter(result -> (result.stars().count() > 0) == holdsStars)
                    .toList();
            return some.size() + (some.isEmpty() ? "" : ", of which bound: " + count(some, TrueRatio.Verdict.BOUND))
                    + ".";
        };
        return table.find(Term.STARS)
                .map(any -> " Starless: " + counted.apply(false) + " Protostellar: " + counted.apply(true))
                .orElse("");
    }

    private static String ofFilaments(String lead, List<VirialResult> results) {
        Map<Filament.Reading, Long> readings = results.stream()
                .flatMap(result -> result.filament().stream())
                .collect(Collectors.groupingBy(Filament::reading, TreeMap::new, Collectors.counting()));
        return readings.isEmpty()
                ? ""
                : readings.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey().words())
                        .collect(Collectors.joining(", ", lead, "."));
    }

    /**
     * The ensemble in words, a line at a time; empty for a single cloud.
     *
     * @param full whether to give each term of its errors
     */
    public List<String> ensemble(boolean full) {
        return catalogue.ensemble().filter(all -> catalogue.rows().size() > 1).stream()
                .flatMap(all -> {
                    Optional<Uncertainty> errors = table.errorsOf(all);
                    return Stream.of(
                            all.toString(),
                            leftOut(catalogue.results().size() - all.members().size()),
                            errors.map(stated -> full ? stated.toString() : stated.verdict())
                                    .orElse(all.trueRatio().toString()),
                            all.balance()
                                    .map(plain -> errors.map(stated -> stated.widen(plain))
                                            .orElse(plain))
                                    .map(balance -> balance
                                            + (balance.clouds() < all.members().size()
                                                    ? " That is for the "
                                                            + (balance.clouds() == 1
                                                                    ? "one cloud"
                                                                    : balance.clouds() + " clouds")
                                                            + " whose surface term is known."
                                                    : ""))
                                    .orElse(""));
                })
                .flatMap(String::lines)
                .map(String::strip)
                .toList();
    }

    /** The ensemble in one sentence; empty for a single cloud. */
    public String ensembleInBrief() {
        return catalogue
                .ensemble()
                .filter(all -> catalogue.rows().size() > 1)
                .map(all -> {
                    TrueRatio ratio =
                            table.errorsOf(all).map(Uncertainty::trueRatio).orElse(all.trueRatio());
                    return "Taken together, "
                            + (all.members().size() == catalogue.results().size()
                                    ? "they have"
                                    : all.members().size() == 1
                                            ? "the one that overlaps no other has"
                                            : "the " + all.members().size() + " that do not overlap have")
                            + " a measured ratio of " + Numbers.rough(all.alpha2D())
                            + " and a true ratio of " + Numbers.rough(ratio.low()) + " to "
                            + Numbers.rough(ratio.high()) + ": "
                            + ratio.verdict().words() + ".";
                })
                .orElse("");
    }

    private static String leftOut(int nested) {
        return nested == 0
                ? ""
                : (nested == 1 ? "One structure is" : nested + " structures are")
                        + " left out of the ensemble, so that no gas counts twice: " + (nested == 1 ? "it" : "each")
                        + " contains a smaller cloud, or is a small part of a larger one.";
    }
}
