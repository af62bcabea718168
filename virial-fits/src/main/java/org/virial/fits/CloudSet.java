package org.virial.fits;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cloud.Pieces;
import org.virial.fits.cloud.ReadClouds;
import org.virial.map.Boundary;
import org.virial.map.Observation;

/** The clouds that a mask or a region file names, some of which may have no pixel on the map. */
public final class CloudSet {

    final ReadClouds read;
    private final Observation observation;

    CloudSet(ReadClouds read, Observation observation) {
        this.read = read;
        this.observation = observation;
    }

    /**
     * Every cloud's pixels, in the order of the labels or of the shapes.
     *
     * @throws VirialException if one has no pixel on the map; {@link #analyze} gives such a cloud a row instead
     */
    public List<Boundary> boundaries() {
        return read.entries().stream()
                .map(entry -> entry.boundary()
                        .orElseThrow(() -> new VirialException(read.label() + " cannot be used. " + entry.problem())))
                .toList();
    }

    /**
     * The only cloud's pixels.
     *
     * @throws VirialException if there are several clouds
     */
    public Boundary only() {
        if (read.entries().size() > 1) {
            throw new VirialException(read.label() + " holds " + read.entries().size()
                    + " clouds, and one was asked for. Read them all with FitsField.mask or FitsField.regions.");
        }
        return boundaries().get(0);
    }

    /** These clouds with each connected piece as a cloud of its own. The pieces of the label 3 are called "3 piece 1", "3 piece 2" and so on. */
    public CloudSet inPieces() {
        return new CloudSet(Pieces.apart(read), observation);
    }

    /** The number of clouds. */
    public int size() {
        return read.entries().size();
    }

    /** The file that was read, or else the name of its {@link FitsSource} as a path. */
    public Path file() {
        return read.file().path();
    }

    /** What was skipped or assumed while reading. */
    public List<String> notes() {
        return List.copyOf(read.notes());
    }

    /** Measures every cloud, calling {@code progress} after each. One without pixels keeps its row, with the reason. */
    public Catalogue analyze(VirialAnalysis analysis, Runnable progress) {
        return ReadClouds.analyze(read.entries(), analysis, observation, progress);
    }

    @Override
    public String toString() {
        return "CloudSet: " + read.entries().size() + " clouds from " + read.file()
                + notes().stream().map(note -> "\n  " + note).collect(Collectors.joining());
    }
}
