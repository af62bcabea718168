package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.diagnostic.Message;
import org.virial.fits.CloudList;
import org.virial.fits.TableColumn;
import org.virial.fits.field.Tree;
import org.virial.map.Boundary;

/**
 * The clouds of a study, once they are measured.
 *
 * @param description how they were chosen
 * @param files those that were read for it
 * @param listed the rows of those that come from a list
 * @param whyEmpty why a survey found none
 * @param carried the list's other columns
 */
public record Measured(
        Catalogue catalogue,
        String description,
        List<Path> files,
        List<String> notes,
        Optional<ContourProfile> profile,
        Map<Boundary, CloudList.Row> listed,
        Optional<Message> whyEmpty,
        List<TableColumn> carried) {
    public Measured(Catalogue catalogue, String description, List<Path> files, List<String> notes) {
        this(catalogue, description, files, notes, Optional.empty(), Map.of(), Optional.empty(), List.of());
    }

    /** These clouds as those of a dendrogram, which may have found none. */
    Measured of(Tree tree) {
        return new Measured(
                catalogue,
                description,
                files,
                Stream.concat(
                                notes.stream(),
                                tree.whyEmpty().stream().map(why -> why.naming(remedy -> Optional.empty())))
                        .toList(),
                profile,
                listed,
                tree.whyEmpty(),
                carried);
    }
}
