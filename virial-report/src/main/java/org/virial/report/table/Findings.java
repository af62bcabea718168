package org.virial.report.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Uncertainty;

/** A catalogue with its errors, if any were stated. */
public record Findings(Catalogue catalogue, Optional<CatalogueErrors> errors) {
    public Optional<Uncertainty> errorsOf(VirialResult result) {
        return errors.flatMap(all -> all.of(result));
    }

    public TrueRatio trueRatioOf(VirialResult result) {
        return errorsOf(result).map(Uncertainty::trueRatio).orElseGet(result::trueRatio);
    }

    public List<Caveat> caveatsOf(VirialResult result) {
        return Stream.concat(result.caveats().stream(), errors.stream().flatMap(all -> all.caveats(result).stream()))
                .toList();
    }

    /** How many clouds have each verdict. */
    public String tally() {
        Function<TrueRatio.Verdict, Long> count = verdict -> catalogue.results().stream()
                .filter(result -> trueRatioOf(result).verdict() == verdict)
                .count();
        return "Measured " + catalogue.results().size() + " of "
                + catalogue.rows().size() + (catalogue.rows().size() == 1 ? " cloud" : " clouds")
                + ". Bound by their own gravity: " + count.apply(TrueRatio.Verdict.BOUND)
                + ". Not bound, though pressure may confine them: "
                + count.apply(TrueRatio.Verdict.NOT_BOUND) + ". Cannot tell: "
                + count.apply(TrueRatio.Verdict.CANNOT_TELL) + ".";
    }

    /** The ensemble in words, a line at a time; empty for a single cloud. */
    public List<String> ensemble() {
        return catalogue.ensemble().filter(all -> catalogue.rows().size() > 1).stream()
                .flatMap(all -> {
                    int nested = catalogue.results().size() - all.members().size();
                    Optional<Uncertainty> together = errors.flatMap(known -> known.of(all));
                    String verdict = together.map(Uncertainty::toString)
                            .orElse(all.trueRatio().toString());
                    return Stream.of(
                            all.toString(),
                            nested == 0
                                    ? ""
                                    : nested == 1
                                            ? "One cloud is left out of the ensemble, because it contains a smaller one."
                                            : nested
                                                    + " clouds are left out of the ensemble, because each contains a smaller one.",
                            verdict);
                })
                .flatMap(String::lines)
                .map(String::strip)
                .toList();
    }
}
