package org.virial.fits;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cloud.ReadClouds;
import org.virial.map.Boundary;
import org.virial.map.Observation;

/** The clouds that a mask or a region file names, some of which may have no pixel on the map. */
public final class CloudSet {

    private final String label;
    private final Path file;
    private final Observation observation;
    private final List<ReadClouds.Entry> entries;
    private final List<String> notes;

    CloudSet(ReadClouds read, Observation observation) {
        label = read.label();
        file = read.file();
        this.observation = observation;
        entries = List.copyOf(read.entries());
        notes = List.copyOf(read.notes());
    }

    /**
     * Every cloud's pixels, in the order of the labels or of the shapes.
     *
     * @throws VirialException if one has no pixel on the map; {@link #analyze} gives such a cloud a row instead
     */
    public List<Boundary> boundaries() {
        return entries.stream()
                .map(entry -> entry.boundary()
                        .orElseThrow(() -> new VirialException(label + " cannot be used. " + entry.problem())))
                .toList();
    }

    /**
     * The only cloud's pixels.
     *
     * @throws VirialException if there are several clouds
     */
    public Boundary only() {
        if (entries.size() > 1) {
            throw new VirialException(label + " holds " + entries.size()
                    + " clouds, and one was asked for. Read them all with FitsField.mask or FitsField.regions.");
        }
        return boundaries().get(0);
    }

    /** The number of clouds. */
    public int size() {
        return entries.size();
    }

    /** The file that was read. */
    public Path file() {
        return file;
    }

    /** What was skipped or assumed while reading. */
    public List<String> notes() {
        return notes;
    }

    List<ReadClouds.Entry> entries() {
        return entries;
    }

    /** Measures every cloud, calling {@code progress} after each. One without pixels keeps its row, with the reason. */
    public Catalogue analyze(VirialAnalysis analysis, Runnable progress) {
        return ReadClouds.analyze(entries, analysis, observation, progress);
    }

    @Override
    public String toString() {
        return "CloudSet: " + entries.size() + " clouds from " + file
                + notes.stream().map(note -> "\n  " + note).collect(Collectors.joining());
    }
}
