package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.virial.map.Boundary;

/**
 * The clouds that a file names.
 *
 * @param label how messages name the file
 * @param notes what was skipped or assumed
 */
public record ReadClouds(String label, Path file, List<Entry> entries, List<String> notes) {
    /** A cloud with its pixels, or with the reason why it has none. */
    public record Entry(String name, Optional<Boundary> boundary, String problem) {
        static Entry of(Boundary boundary) {
            return new Entry(boundary.name(), Optional.of(boundary), "");
        }
    }
}
