package org.virial.uncertainty;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Ensemble;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;

/** The errors of a catalogue's clouds and of their ensemble, from {@link ErrorBudget#estimateAll}. */
public final class CatalogueErrors {
    private final Catalogue catalogue;
    private final Map<VirialResult, ErrorBudget.Estimate> estimates;

    private final ErrorBudget budget;

    CatalogueErrors(ErrorBudget budget, Catalogue catalogue, Map<VirialResult, ErrorBudget.Estimate> estimates) {
        this.budget = budget;
        this.catalogue = catalogue;
        this.estimates = estimates;
    }

    /** The errors of a cloud, if it has any. */
    public Optional<Uncertainty> of(VirialResult cloud) {
        return Optional.ofNullable(estimates.get(cloud))
                .filter(estimate -> estimate.refusal() == null)
                .map(ErrorBudget.Estimate::errors);
    }

    /** What a cloud adds to the errors of an ensemble, for {@link Uncertainty#ofField}. It has that even if its errors are of no use for it alone. */
    public Optional<Uncertainty> asMember(VirialResult cloud) {
        return Optional.ofNullable(estimates.get(cloud)).map(ErrorBudget.Estimate::errors);
    }

    /** The doubts about a cloud's errors, or else a {@code NO_ERRORS} that says why it has none. */
    public List<Caveat> caveats(VirialResult cloud) {
        ErrorBudget.Estimate estimate = estimates.get(cloud);
        String refusal = estimate == null
                ? "No errors were estimated for this cloud. Estimate them with the others'."
                : estimate.refusal();
        return estimate != null && refusal == null
                ? estimate.errors().caveats()
                : List.of(new Caveat(Caveat.Kind.NO_ERRORS, String.valueOf(refusal)));
    }

    /** The errors of α_tot, unless no cloud was measured. A member without errors of its own adds what is known of it, and a caveat. */
    public Optional<Uncertainty> ensemble() {
        return catalogue.ensemble().flatMap(this::of);
    }

    /** The same for any ensemble of these clouds. Empty if it has a member that is not among them. */
    public Optional<Uncertainty> of(Ensemble ensemble) {
        return ensemble.members().stream().allMatch(estimates::containsKey)
                ? Optional.of(Uncertainty.ofField(ensemble.members().stream()
                        .map(member ->
                                Objects.requireNonNull(estimates.get(member)).errors())
                        .toList()))
                : Optional.empty();
    }

    /** The budget that gave these errors. */
    public ErrorBudget budget() {
        return budget;
    }

    @Override
    public String toString() {
        return "CatalogueErrors for "
                + catalogue.results().stream()
                        .filter(cloud -> of(cloud).isPresent())
                        .count() + " of " + catalogue.results().size() + " clouds"
                + ensemble().map(all -> "\n  together: " + all).orElse("");
    }
}
