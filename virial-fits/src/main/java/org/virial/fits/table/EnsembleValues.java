package org.virial.fits.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Ensemble;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.uncertainty.Uncertainty;

/** What a table says of its clouds together, by name. */
public final class EnsembleValues {
    private EnsembleValues() {}

    /** Whether a name of a table's metadata is that of one of these values, and not of a setting. */
    public static boolean isName(String name) {
        return name.matches("(alpha_tot|ensemble_)\\w*");
    }

    /** Empty if no cloud was measured, or the rows are the contours of a profile. */
    public static Map<String, Object> of(List<CloudRow> rows) {
        IdentityHashMap<VirialResult, CloudRow> byResult = new IdentityHashMap<>();
        rows.forEach(row -> row.result().ifPresent(result -> byResult.put(result, row)));
        return new Catalogue(rows.stream().map(CloudRow::cloud).toList())
                .ensemble()
                .filter(all -> rows.stream().allMatch(row -> row.level().isEmpty()))
                .map(all -> valuesOf(
                        all,
                        errorsOf(all.members().stream()
                                .map(member -> Objects.requireNonNull(byResult.get(member)))
                                .toList())))
                .orElse(Map.of());
    }

    /** The clouds of one field share its distance and its calibration. */
    public static Optional<Uncertainty> errorsOf(List<CloudRow> members) {
        Map<Object, List<Uncertainty>> byField = new LinkedHashMap<>();
        for (CloudRow member : members) {
            if (member.errors().asMember().isEmpty()) {
                return Optional.empty();
            }
            byField.computeIfAbsent(member.cloud().result().orElseThrow().fieldKey(), key -> new ArrayList<>())
                    .add(member.errors().asMember().get());
        }
        List<Uncertainty> fields =
                byField.values().stream().map(Uncertainty::ofField).toList();
        return Optional.of(fields.size() == 1 ? fields.get(0) : Uncertainty.ofFields(fields));
    }

    private static Map<String, Object> valuesOf(Ensemble all, Optional<Uncertainty> errors) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("alpha_tot", all.alpha2D());
        values.put("ensemble_members", all.members().size());
        all.beamCorrectedAlpha2D().ifPresent(alpha -> values.put("alpha_tot_beam_corrected", alpha));
        all.ownAlpha().ifPresent(own -> values.put("alpha_tot_own", own));
        TrueRatio ratio = errors.map(Uncertainty::trueRatio).orElseGet(all::trueRatio);
        values.put("alpha_tot_true_low", ratio.low());
        values.put("alpha_tot_true_high", ratio.high());
        values.put("ensemble_verdict", ratio.verdict().words());
        ratio.note().ifPresent(note -> values.put("ensemble_verdict_note", note));
        all.dominantMember()
                .ifPresent(member -> values.put(
                        "alpha_tot_without_dominant", all.without(member).alpha2D()));
        all.balance()
                .map(plain -> errors.map(stated -> stated.widen(plain)).orElse(plain))
                .ifPresent(balance -> addBalance(values, balance));
        Stream.concat(all.caveats().stream(), errors.stream().flatMap(stated -> stated.caveats().stream()))
                .forEach(caveat -> values.merge(
                        "ensemble_caveats", caveat.toString(), (earlier, later) -> earlier + " | " + later));
        errors.ifPresent(stated -> OutputColumns.ERROR_TERMS.forEach(term -> term.interval()
                .apply(stated)
                .ifPresent(interval -> {
                    values.put("alpha_tot" + term.suffix() + "_low", interval.low());
                    values.put("alpha_tot" + term.suffix() + "_high", interval.high());
                })));
        values.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
        return Collections.unmodifiableMap(values);
    }

    private static void addBalance(Map<String, Object> values, VirialBalance balance) {
        BiConsumer<String, VirialBalance.Ratio> add = (name, ratio) -> {
            values.put(name, ratio.value());
            values.put(name + "_low", ratio.low());
            values.put(name + "_high", ratio.high());
        };
        add.accept("ensemble_gravity_over_pressure", balance.gravityOverPressure());
        add.accept("ensemble_virial_balance", balance.ratio());
        values.put("ensemble_confinement", balance.confinement().words());
        values.put("ensemble_equilibrium", balance.equilibrium().words());
        values.put("ensemble_balance_members", balance.clouds());
    }
}
