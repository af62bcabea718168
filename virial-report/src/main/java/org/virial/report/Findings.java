package org.virial.report;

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
record Findings(Catalogue catalogue, Optional<CatalogueErrors> errors) {
    Optional<Uncertainty> errorsOf(VirialResult result) {
        return errors.flatMap(all -> all.of(result));
    }

    TrueRatio trueRatioOf(VirialResult result) {
        return errorsOf(result).map(Uncertainty::trueRatio).orElseGet(result::trueRatio);
    }

    List<Caveat> caveatsOf(VirialResult result) {
        return Stream.concat(result.caveats().stream(), errors.stream().flatMap(all -> all.caveats(result).stream()))
                .toList();
    }

    Mark markOf(Catalogue.Row row) {
        return row.result()
                .map(result -> Mark.valueOf(trueRatioOf(result).verdict().name()))
                .orElse(Mark.NOT_MEASURED);
    }

    /** How many clouds have each verdict. */
    String tally() {
        Function<Mark, Long> count = mark ->
                catalogue.rows().stream().filter(row -> markOf(row) == mark).count();
        return "Measured " + catalogue.results().size() + " of "
                + catalogue.rows().size() + (catalogue.rows().size() == 1 ? " cloud" : " clouds")
                + ". Bound by their own gravity: " + count.apply(Mark.BOUND)
                + ". Not bound, though pressure may confine them: "
                + count.apply(Mark.NOT_BOUND) + ". Cannot tell: " + count.apply(Mark.CANNOT_TELL) + ".";
    }

    /** The ensemble in words, a line at a time; empty for a single cloud. */
    List<String> ensemble() {
        return catalogue.ensemble().filter(all -> catalogue.rows().size() > 1).stream()
                .flatMap(all -> {
                    int nested = catalogue.results().size() - all.members().size();
                    Optional<Uncertainty> together = errors.flatMap(known -> known.of(all));
                    String verdict = together.map(Uncertainty::toString)
                            .orElse(all.trueRatio().toString());
                    return Stream.of(
                            all.toString(),
                            nested == 0 ? "" : "This is leaving out " + nested + " that hold most of a smaller cloud.",
                            verdict);
                })
                .flatMap(String::lines)
                .map(String::strip)
                .toList();
    }
}
