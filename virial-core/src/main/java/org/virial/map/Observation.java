package org.virial.map;

import java.util.Optional;
import org.virial.diagnostic.VirialException;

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

    /** The line's centre in km/s, blank where there is no line data. A cube gives the moments of its strongest line, and is read for them. */
    default Map2D velocity() {
        return everywhere(MapKind.VELOCITY);
    }

    /** The line's σ in km/s, found in the same way. */
    default Map2D dispersion() {
        return everywhere(MapKind.DISPERSION);
    }

    /** The kinetic temperature in K, blank where there is none. */
    default Map2D temperature() {
        return everywhere(MapKind.TEMPERATURE);
    }

    private Map2D everywhere(MapKind which) {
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

    /** A cloud's mean spectrum with the channels that give its motion, if the line comes from a cube. */
    default Optional<CloudSpectrum> spectrum(Boundary boundary) {
        return cutOut(boundary, boundary.box()).spectrum(boundary);
    }

    /** If the line maps are a cube's moments above a threshold: the same field with all of that cube. */
    default Optional<Observation> withoutThreshold() {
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
