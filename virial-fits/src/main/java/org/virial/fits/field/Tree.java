package org.virial.fits.field;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.map.Beam;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Spectra;
import org.virial.numeric.Channels;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.support.Text;

/**
 * A dendrogram that has been drawn.
 *
 * @param levels in the map's unit, with every choice made
 * @param emptiness what to say if there is no structure
 */
public record Tree(Dendrogram levels, List<Structure> structures, Supplier<String> emptiness) {
    public static Tree of(Dendrogram given, Map2D map, Optional<Beam> beam, Optional<Map2D> errors) {
        Dendrogram levels =
                errors.map(sizes -> given.chosenFor(map, beam, sizes)).orElseGet(() -> given.chosenFor(map, beam));
        return new Tree(
                levels,
                levels.structures(map),
                () -> "the map peaks at "
                        + map.peak()
                                .map(peak -> Text.number(map.get(peak.x(), peak.y())))
                                .orElse("no value") + " " + map.unit() + ", and nothing");
    }

    public static Tree of(Dendrogram given, Spectra cube, Grid grid, Channels channels, Optional<Beam> beam) {
        Dendrogram levels = given.chosenFor(cube, grid, beam);
        return new Tree(
                levels, levels.structures(cube, grid, channels.first(), channels.last()), () -> "nothing in the cube");
    }

    /** The leaves, perhaps with the branches. */
    public List<Structure> clouds(boolean branches) {

        return structures.stream()
                .filter(structure -> branches || structure.isLeaf())
                .toList();
    }

    public Optional<Message> whyEmpty() {
        return structures.isEmpty()
                ? Optional.of(Message.of(
                        "The dendrogram is empty: " + emptiness.get() + " passes " + levels.description()
                                + ". Lower them",
                        Remedy.DENDROGRAM_LEVELS,
                        "."))
                : Optional.empty();
    }
}
