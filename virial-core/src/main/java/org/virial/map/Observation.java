package org.virial.map;

import java.util.List;
import java.util.Optional;
import org.virial.diagnostic.VirialException;

/**
 * The maps of a field, from which clouds are cut out. It holds data, and measures nothing. {@link #builder()} makes one from maps in memory; a file format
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

    /** The line's centre in km/s, blank where there is no line data. A cube in memory has no such map, since its line is found for one cloud at a time. */
    default Map2D velocity() {
        return measurements(MapKind.VELOCITY);
    }

    /** The line's σ in km/s, blank in the same pixels. */
    default Map2D dispersion() {
        return measurements(MapKind.DISPERSION);
    }

    /** The kinetic temperature in K, blank where there is none. */
    default Map2D temperature() {
        return measurements(MapKind.TEMPERATURE);
    }

    /** The whole of one map in its {@link MapKind#unit()}, blank wherever it holds no measurement. */
    default Map2D measurements(MapKind which) {
        return cutOut(Boundary.where(grid().withBox(frame()), grid().box(), (x, y) -> true), grid().box())
                .measurements(which);
    }

    /** Whether the column is a map of its own. If not, the line of a cube gives it. */
    default boolean hasColumnMap() {
        return true;
    }

    /**
     * The boundary of a cloud that was chosen in the cube, on the column's grid.
     *
     * @throws VirialException if it holds no pixel there
     */
    default Boundary footprintOf(Voxels voxels) {
        return voxels.footprint(grid().withBox(frame()));
    }

    /** Whether the column drops to zeros where it was not observed. A cut-out keeps them, and an analysis takes them as blanks. */
    default boolean hasFootprintOfZeros() {
        return false;
    }

    /** What was repaired in maps that were given as arrays, a sentence for each kind of fault. A FITS field has this among its settings. */
    default List<String> repairs() {
        return List.of();
    }

    /** The young stars of the whole field, if a list of them was given. */
    default Optional<List<Star>> stars() {
        return Optional.empty();
    }

    /** The column map's beam, if it is known. */
    Optional<Beam> beam();

    /**
     * The maps around one cloud, with the pixel size that holds there. Their grid is {@code grid().withBox(window)}, so that pixels keep
     * the coordinates of the whole map. An analysis marks them as {@link ObservedMaps#partOf part of} this observation.
     *
     * @param boundary the cloud; only its box needs line data and temperatures
     * @param window a box within the grid that holds the boundary; all of it needs the column
     */
    ObservedMaps cutOut(Boundary boundary, PixelBox window);
}
