package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.analysis.VirialAnalysis;
import org.virial.fits.CloudList;
import org.virial.fits.field.FitsObservation;
import org.virial.map.Boundary;

/**
 * Measures the clouds that files or a list name.
 *
 * @param stage announces a number of clouds, and returns what counts them
 */
public record ListedClouds(FitsObservation observation, VirialAnalysis analysis, IntFunction<Runnable> stage) {
    /** The clouds of some files, whose kinds are words such as "mask". */
    public Measured inFiles(List<CloudSet> sets, Collection<String> kinds) {
        List<Path> files = sets.stream().map(CloudSet::path).toList();
        List<CloudSet.Entry> entries = sets.size() == 1
                ? sets.get(0).entries()
                : CloudSet.namedByFile(
                        files, sets.stream().map(CloudSet::entries).toList());
        return new Measured(
                CloudSet.analyze(entries, analysis, observation, stage.apply(entries.size())),
                String.join(" and ", kinds) + " "
                        + files.stream()
                                .map(file -> String.valueOf(file.getFileName()))
                                .collect(Collectors.joining(", ")),
                sets.stream().filter(CloudSet::onDisk).map(CloudSet::path).toList(),
                sets.stream().flatMap(set -> set.notes().stream()).toList());
    }

    public Measured inList(CloudList list) {
        Map<Boundary, CloudList.Row> listed = new HashMap<>();
        List<CloudSet.Entry> entries = new ArrayList<>();
        for (CloudList.Row row : list.rows()) {
            CloudSet.Entry entry = row.outline()
                    .map(outline -> EllipseReader.place(row.name(), outline, observation.sky())
                            .within(row.velocityRange()
                                    .filter(range -> observation.cube().isPresent())))
                    .orElseGet(() -> CloudSet.Entry.refused(row.name(), row.problem()));
            // Clouds are told apart by their names and pixels, so two rows that share both must not differ in anything
            // else.
            boolean twin = entry.boundary()
                    .map(listed::get)
                    .filter(earlier -> !earlier.equals(row))
                    .isPresent();
            entries.add(twin ? entry.named(row.name() + " (row " + (entries.size() + 1) + ")") : entry);
            entries.get(entries.size() - 1).boundary().ifPresent(boundary -> listed.put(boundary, row));
        }
        long distances = entries.stream()
                .flatMap(entry -> entry.boundary().map(listed::get).flatMap(CloudList.Row::distance).stream())
                .count();
        return new Measured(
                CloudSet.analyze(entries, analysis, observation.withListed(listed), stage.apply(entries.size())),
                list.file()
                                .map(file -> "table " + file.getFileName() + " [" + list.roles() + "]")
                                .orElse("a list of ellipses")
                        + (distances == 0 ? "" : ", with a distance of their own for " + distances + " of its clouds"),
                list.file().stream().toList(),
                Stream.concat(list.notes().stream(), idleRanges(list).stream()).toList(),
                Optional.empty(),
                listed,
                Optional.empty(),
                list.carried());
    }

    private Optional<String> idleRanges(CloudList list) {
        return Optional.of("The clouds' velocity ranges have no effect, since the line was given as maps.")
                .filter(note -> observation.cube().isEmpty()
                        && list.rows().stream()
                                .anyMatch(row -> row.velocityRange().isPresent()));
    }
}
