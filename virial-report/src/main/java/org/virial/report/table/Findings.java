package org.virial.report.table;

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
        Map<TrueRatio.Verdict, Long> verdicts = catalogue.results().stream()
                .collect(Collectors.groupingBy(result -> trueRatioOf(result).verdict(), Collectors.counting()));
        Map<VirialBalance.Confinement, Long> held = catalogue.results().stream()
                .flatMap(result -> balanceOf(result).stream())
                .collect(Collectors.groupingBy(VirialBalance::confinement, Collectors.counting()));
        return "Measured " + catalogue.results().size() + " of "
                + catalogue.rows().size() + (catalogue.rows().size() == 1 ? " cloud" : " clouds")
                + ". Bound by their own gravity: " + verdicts.getOrDefault(TrueRatio.Verdict.BOUND, 0L)
                + ". Not bound, though pressure may confine them: "
                + verdicts.getOrDefault(TrueRatio.Verdict.NOT_BOUND, 0L) + ". Cannot tell: "
                + verdicts.getOrDefault(TrueRatio.Verdict.CANNOT_TELL, 0L) + "."
                + (held.isEmpty()
                        ? ""
                        : " Held mostly by gravity: " + held.getOrDefault(VirialBalance.Confinement.GRAVITY, 0L)
                                + ". Held mostly by pressure: "
                                + held.getOrDefault(VirialBalance.Confinement.PRESSURE, 0L) + "."
                                + (held.containsKey(VirialBalance.Confinement.NOTHING)
                                        ? " Expanding, and held by neither: "
                                                + held.get(VirialBalance.Confinement.NOTHING) + "."
                                        : ""))
                + ofStars() + ofFilaments();
    }

    private String ofStars() {
        Function<Boolean, String> counted = holdsStars -> {
            List<VirialResult> some = catalogue.results().stream()
                    .filter(result -> (result.stars().count() > 0) == holdsStars)
                    .toList();
            return some.size()
                    + (some.isEmpty()
                            ? ""
                            : ", of which bound: "
                                    + some.stream()
                                            .filter(result ->
                                                    trueRatioOf(result).verdict() == TrueRatio.Verdict.BOUND)
                                            .count())
                    + ".";
        };
        return table.find(Term.STARS)
                .map(any -> " Starless: " + counted.apply(false) + " Protostellar: " + counted.apply(true))
                .orElse("");
    }

    private String ofFilaments() {
        Map<Filament.Reading, Long> readings = catalogue.results().stream()
                .flatMap(result -> result.filament().stream())
                .collect(Collectors.groupingBy(Filament::reading, TreeMap::new, Collectors.counting()));
        return readings.isEmpty()
                ? ""
                : readings.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey().words())
                        .collect(Collectors.joining(", ", " Filaments: ", "."));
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
                            errors.map(stated -> full
                                            ? stated.toString()
                                            : stated.verdict()
                                                    + stated.caveats().stream()
                                                            .map(caveat -> "\n" + caveat)
                                                            .collect(Collectors.joining()))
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
                    return "Taken together, they have a measured ratio of " + Numbers.rough(all.alpha2D())
                            + " and a true ratio of " + Numbers.rough(ratio.low()) + " to "
                            + Numbers.rough(ratio.high()) + ": "
                            + ratio.verdict().words() + ".";
                })
                .orElse("");
    }

    private static String leftOut(int nested) {
        return nested == 0
                ? ""
                : (nested == 1 ? "One cloud is" : nested + " clouds are")
                        + " left out of the ensemble, so that no gas counts twice: " + (nested == 1 ? "it" : "each")
                        + " contains a smaller cloud, or is a small part of a larger one.";
    }
}
