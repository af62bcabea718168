package org.virial.fits.table;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Ensemble;
import org.virial.analysis.TrueRatio;
import org.virial.diagnostic.Caveat;
import org.virial.uncertainty.Uncertainty;

/** What a table says of its clouds together, by name. */
public final class EnsembleValues {
    private final Supplier<Map<String, Object>> source;
    private @Nullable Map<String, Object> found;

    private EnsembleValues(Supplier<Map<String, Object>> source) {
        this.source = source;
    }

    /** They wait until they are asked for: comparing all clouds' pixels takes time, and JSON and CSV rows do not need it. */
    public static EnsembleValues of(Catalogue catalogue) {
        return new EnsembleValues(
                () -> catalogue.ensemble().map(EnsembleValues::valuesOf).orElse(Map.of()));
    }

    public static EnsembleValues none() {
        return new EnsembleValues(Map::of);
    }

    /** These values with the ensemble's errors. Without an ensemble there are still none. */
    public EnsembleValues withErrors(Uncertainty errors) {
        Map<String, Object> values = new LinkedHashMap<>(byName());
        if (values.isEmpty()) {
            return this;
        }
        for (OutputColumns.ErrorTerm term : OutputColumns.ERROR_TERMS) {
            term.interval().apply(errors).ifPresent(interval -> {
                values.put("alpha_tot" + term.suffix() + "_low", interval.low());
                values.put("alpha_tot" + term.suffix() + "_high", interval.high());
            });
        }
        addTrueRatio(values, errors.trueRatio());
        addCaveats(values, errors.caveats());
        values.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
        return new EnsembleValues(() -> values);
    }

    public synchronized Map<String, Object> byName() {
        if (found == null) {
            found = Collections.unmodifiableMap(source.get());
        }
        return found;
    }

    private static Map<String, Object> valuesOf(Ensemble all) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("alpha_tot", all.alpha2D());
        values.put("ensemble_members", all.members().size());
        all.ownAlpha().ifPresent(own -> values.put("alpha_tot_own", own));
        addTrueRatio(values, all.trueRatio());
        all.dominantMember()
                .ifPresent(member -> values.put(
                        "alpha_tot_without_dominant", all.without(member).alpha2D()));
        addCaveats(values, all.caveats());
        return values;
    }

    private static void addTrueRatio(Map<String, Object> values, TrueRatio ratio) {
        values.put("alpha_tot_true_low", ratio.low());
        values.put("alpha_tot_true_high", ratio.high());
        values.put("ensemble_verdict", ratio.verdict().words());
    }

    private static void addCaveats(Map<String, Object> values, List<Caveat> caveats) {
        caveats.forEach(caveat ->
                values.merge("ensemble_caveats", caveat.toString(), (earlier, later) -> earlier + " | " + later));
    }
}
