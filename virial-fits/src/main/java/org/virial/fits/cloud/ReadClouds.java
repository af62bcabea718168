package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.fits.image.Origin;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.VelocityRange;

/**
 * The clouds that a file names.
 *
 * @param label how messages name the file
 * @param notes what was skipped or assumed
 * @param pieces gives the connected pieces of one of the clouds, or only that cloud if it is in one piece
 */
public record ReadClouds(
        String label, Origin file, List<Entry> entries, List<String> notes, Function<Entry, List<Entry>> pieces) {
    /** Clouds that were drawn on the field's own grid. */
    ReadClouds(String label, Origin file, List<Entry> entries, List<String> notes, Observation observation) {
        this(label, file, entries, notes, entry -> Pieces.of(entry, observation));
    }

    ReadClouds with(List<Entry> otherEntries, List<String> otherNotes) {
        return new ReadClouds(label, file, otherEntries, otherNotes, pieces);
    }

    /** A cloud with its pixels, or with the reason why it has none. */
    public record Entry(String name, Optional<Boundary> boundary, String problem) {
        static Entry of(Boundary boundary) {
            return new Entry(boundary.name(), Optional.of(boundary), "");
        }

        Entry within(Optional<VelocityRange> range) {
            return new Entry(
                    name,
                    boundary.map(pixels -> range.map(pixels::withVelocityRange).orElse(pixels)),
                    problem);
        }

        public Entry named(String other) {
            return new Entry(other, boundary.map(pixels -> pixels.named(other)), problem);
        }
    }

    /** Measures clouds, calling {@code progress} after each. One without pixels keeps its row, with the reason. */
    public static Catalogue analyze(
            List<Entry> entries, VirialAnalysis analysis, Observation observation, Runnable progress) {
        List<Boundary> usable =
                entries.stream().flatMap(entry -> entry.boundary().stream()).toList();
        Iterator<Catalogue.Row> measured =
                analysis.analyzeAll(observation, usable, progress).rows().iterator();
        List<Catalogue.Row> rows = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.boundary().isEmpty()) {
                progress.run();
            }
            rows.add(
                    entry.boundary().isPresent()
                            ? measured.next()
                            : Catalogue.Row.withoutPixels(entry.name(), entry.problem()));
        }
        return new Catalogue(rows);
    }

    /** The clouds of several files, named by them. Where a file holds more than one, their own names follow. */
    public static List<Entry> namedByFile(List<Path> files, List<List<Entry>> clouds) {
        List<String> stems = files.stream()
                .map(file ->
                        String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.[a-z0-9]+(\\.(gz|fz))?$", ""))
                .toList();
        List<String> inFolders = IntStream.range(0, files.size())
                .mapToObj(
                        i -> Objects.requireNonNull(files.get(i)
                                                .toAbsolutePath()
                                                .normalize()
                                                .getParent())
                                        .getFileName() + "/" + stems.get(i))
                .toList();
        List<Entry> all = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            String name = Collections.frequency(stems, stems.get(i)) == 1
                    ? stems.get(i)
                    : Collections.frequency(inFolders, inFolders.get(i)) == 1
                            ? inFolders.get(i)
                            : stems.get(i) + " (file " + (i + 1) + ")";
            for (Entry entry : clouds.get(i)) {
                all.add(entry.named(clouds.get(i).size() == 1 ? name : name + ":" + entry.name()));
            }
        }
        return all;
    }
}
