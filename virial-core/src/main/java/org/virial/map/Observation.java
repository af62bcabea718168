package org.virial.map;

import java.util.Optional;

/**
 * The maps of a field, from which clouds are cut out. {@link #builder()} makes one from maps in memory; a file format
 * implements this interface to read only what a cloud needs. Implementations are immutable and safe across threads.
 */
public interface Observation {
    /** Starts an observation from maps in memory. */
    static ObservedMaps.Builder builder() {
        return new ObservedMaps.Builder();
    }

    /** The pixels of the column map, with their size at its centre. */
    Grid grid();

    /** The box of the whole map, on which boundaries are drawn. Only a cut-out's differs from its grid's. */
    default PixelBox frame() {
        return grid().box();
    }

    /**
     * A small key that is equal for observations of one field, such as a field and its cut-outs. Only clouds of one field
     * can overlap. By default each observation is a field of its own.
     */
    default Object fieldKey() {
        return getClass().getName() + "@" + System.identityHashCode(this);
    }

    /** Part of the column map, in the unit in which it was given, so that contour levels are exact. */
    Map2D column(PixelBox box);

    /** The whole column map, in the unit in which it was given. */
    default Map2D column() {
        return column(grid().box());
    }

    /** The column map's beam, if it is known. */
    Optional<Beam> beam();

    /**
     * The maps around one cloud, with the pixel size that holds there.
     *
     * @param boundary the cloud; only its box needs line data and temperatures
     * @param window a box within the grid that holds the boundary; all of it needs the column
     */
    ObservedMaps cutOut(Boundary boundary, PixelBox window);
}
