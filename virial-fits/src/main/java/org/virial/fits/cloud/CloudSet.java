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
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.FitsImage;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.VelocityRange;

/**
 * The clouds that a file names.
 *
 * @param label how messages name the file
 * @param path that of the file, or else the name of data in memory
 * @param notes what was skipped or assumed
 * @param pieces gives the connected pieces of one of the clouds, or only that cloud if it is in one piece
 */
public record CloudSet(
        String label,
        Path path,
        boolean onDisk,
        List<Entry> entries,
        List<String> notes,
        Function<Entry, List<Entry>> pieces) {
    /** The clouds of a mask. */
    CloudSet(FitsImage mask, List<Entry> entries, List<String> notes, Function<Entry, List<Entry>> pieces) {
        this(mask.label(), mask.path(), mask.file().isPresent(), entries, notes, pieces);
    }

    /** These clouds with each connected piece as a cloud of its own. */
    public CloudSet inPieces() {
        return new CloudSet(
                label,
                path,
                onDisk,
                entries.stream().map(pieces).flatMap(List::stream).toList(),
                notes,
                pieces);
    }

    /** A mask with one label may be meant as one cloud for each of its pieces, so its user is told of them. */
    public CloudSet withNoteOnPieces() {
        int count = entries.size() > 1 ? 1 : pieces.apply(entries.get(0)).size();
        String note = label + ": its one label has " + count
                + " separate pieces, which were measured together as one cloud. To measure them apart, use the setting separate-pieces.";
        return count == 1
                ? this
                : new CloudSet(
                        label,
                        path,
                        onDisk,
                        entries,
                        Stream.concat(notes.stream(), Stream.of(note)).toList(),
                        pieces);
    }

    /** The only cloud's pixels. */
    public Boundary only() {
        if (entries.size() > 1) {
            throw VirialException.of(
                    label + " holds " + entries.size() + " clouds, and one was asked for. Measure them all as a mask",
                    Remedy.MASK,
                    " or as regions",
                    Remedy.REGIONS,
                    ".");
        }
        Entry entry = entries.get(0);
        return entry.boundary().orElseThrow(() -> new VirialException(label + " cannot be used. " + entry.problem()));
    }

    /** A cloud with its pixels, or with the reason why it has none. */
    public record Entry(String name, Optional<Boundary> boundary, String problem) {
        static Entry of(Boundary boundary) {
            return new Entry(boundary.name(), Optional.of(boundary), "");
        }

        static Entry refused(String name, String problem) {
            return new Entry(name, Optional.empty(), problem);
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
