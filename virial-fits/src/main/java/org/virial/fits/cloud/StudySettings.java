package org.virial.fits.cloud;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.fits.field.FieldCube;
import org.virial.fits.field.FitsObservation;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.support.Text;
import org.virial.uncertainty.ErrorBudget;

/** The record of how a study's clouds were chosen and measured. */
public final class StudySettings {
    private StudySettings() {}

    /** The field's settings, followed by the study's own. */
    public static Map<String, String> of(
            Map<String, String> ofField,
            FitsObservation observation,
            VirialAnalysis analysis,
            Measured measured,
            Optional<ErrorBudget> budget,
            OptionalDouble pressure) {
        Map<String, String> all = new LinkedHashMap<>(ofField);

        all.put("method", analysis.description());
        budget.ifPresent(stated -> {
            all.put("errors", stated.description());
            whyNoCubeNoise(observation, measured.catalogue())
                    .ifPresent(reason -> all.put("cube's noise", "not among the errors, since " + reason));
        });
        pressure.ifPresent(given -> all.put("external pressure", "P/k = " + Text.exact(given) + " K/cm3"));
        all.put("boundary", measured.description());
        List<Boundary> clouds = measured.catalogue().rows().stream()
                .flatMap(row -> row.boundary().stream())
                .toList();
        observation
                .cube()
                .flatMap(FieldCube::fit)
                .filter(fit -> !clouds.isEmpty())
                .ifPresent(fit -> all.put("fits in the clouds", fit.onColumn().account(clouds)));
        slightDoubts(measured.catalogue()).ifPresent(text -> all.put("slight doubts", text));
        if (!measured.notes().isEmpty()) {
            all.put("notes", String.join(" ", measured.notes()));
        }
        return Collections.unmodifiableMap(all);
    }

    private static Optional<String> whyNoCubeNoise(FitsObservation observation, Catalogue catalogue) {
        boolean stated = MapKind.withRole(MapKind.Role.LINE).stream().anyMatch(observation.errors()::containsKey);
        boolean onTheSky = catalogue.results().stream()
                .anyMatch(result -> result.boundary().voxels().isEmpty());
        return observation
                .cube()
                .filter(cube ->
                        stated || (onTheSky && cube.request().threshold().isPresent()))
                .map(cube -> stated ? "the line's errors were stated" : "a threshold was given");
    }

    /** What was interpolated or assumed for single clouds, and is no caveat. */
    private static Optional<String> slightDoubts(Catalogue catalogue) {
        List<VirialResult> results = catalogue.results();
        Stream<String> each = results.size() == 1
                ? results.get(0).slightDoubts().stream().map(Caveat::message)
                : results.stream()
                        .flatMap(result ->
                                result.slightDoubts().stream().map(Caveat::kind).distinct())
                        .collect(Collectors.groupingBy(kind -> kind, TreeMap::new, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .map(kind -> kind.getKey() + " in " + kind.getValue()
                                + (kind.getValue() == 1 ? " cloud." : " clouds."));
        return each.reduce((first, second) -> first + " " + second)
                .map(text -> "None of these can move alpha by 10%. " + text);
    }
}
