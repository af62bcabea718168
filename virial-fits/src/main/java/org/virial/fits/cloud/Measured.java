package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.map.Boundary;
import org.virial.unit.Length;

/**
 * The clouds of a study, once they are measured.
 *
 * @param description how they were chosen
 * @param files those that were read for it
 * @param distances those of the clouds that have their own, by the identity of their boundaries
 */
public record Measured(
        Catalogue catalogue,
        String description,
        List<Path> files,
        List<String> notes,
        Optional<ContourProfile> profile,
        Map<Boundary, Length> distances) {
    public Measured(Catalogue catalogue, String description, List<Path> files, List<String> notes) {
        this(catalogue, description, files, notes, Optional.empty(), Map.of());
    }
}
