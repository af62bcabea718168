package org.virial.repair;

import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;

/** Cuts a cloud's surroundings out of an observation. */
public final class Surroundings {
    private Surroundings() {}

    /** The maps over the box that is wanted, as far as the observation reaches, and with a footprint of zeros as blanks. */
    public static ObservedMaps cutOut(Observation observation, Boundary boundary, PixelBox wanted) {
        boundary.requireFrame(observation.frame());
        PixelBox whole = observation.grid().box();
        PixelBox window = window(boundary, wanted, whole);
        PixelBox read = observation.hasFootprintOfZeros()
                ? window.grow(1, 1).intersect(whole).orElseThrow()
                : window;
        ObservedMaps maps = observation.cutOut(boundary, read).partOf(observation);
        if (!maps.grid().box().contains(read)) {
            throw new VirialException("The observation was asked for the " + read + ", and its cutOut gave "
                    + maps.grid().box()
                    + ". Build the cut-out on grid().withBox(window), so that its pixels keep their coordinates.");
        }
        return observation.hasFootprintOfZeros()
                ? withoutFootprint(maps, boundary).crop(window)
                : maps;
    }

    /** The pixels of a map that are wanted around a cloud, or that border on it. */
    public static PixelBox window(Boundary boundary, PixelBox wanted, PixelBox map) {
        PixelBox all = wanted.union(boundary.box().grow(1, 1));
        return all.intersect(map).orElse(all);
    }

    private static ObservedMaps withoutFootprint(ObservedMaps maps, Boundary boundary) {
        Map2D column = maps.column();
        double[] values = column.toArray();
        Optional<Caveat> zerosKept = FillValues.blankFootprint(
                values, boundary.toMask(column.grid().box()), column.grid().width());
        return maps.with(MapKind.COLUMN, Map2D.of(column.grid(), column.unit(), values))
                .withCaveats(zerosKept.stream().toList());
    }
}
