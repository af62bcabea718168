package org.virial.map;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.virial.unit.Gas;

/**
 * What is known of an observation beside its maps. A crop or a changed map leaves it as it is.
 *
 * @param tracer null if the dispersion is already non-thermal
 * @param footprint whether the column's zeros are pixels that were not observed
 * @param usualTemperature NaN if there is none
 * @param single the maps that are one measurement for all pixels
 */
record ObservingSetup(
        Gas gas,
        @Nullable Tracer tracer,
        double channelWidth,
        @Nullable Beam beam,
        @Nullable Beam lineBeam,
        PixelBox frame,
        Object fieldKey,
        boolean hasColumnMap,
        boolean footprint,
        Set<MapKind> single,
        double usualTemperature,
        double shear,
        List<String> repairs,
        Optional<List<Star>> stars) {
    ObservingSetup partOf(Observation whole) {
        return new ObservingSetup(
                gas,
                tracer,
                channelWidth,
                beam,
                lineBeam,
                whole.frame(),
                whole.fieldKey(),
                hasColumnMap,
                false,
                single,
                usualTemperature,
                shear,
                repairs,
                whole.stars().or(() -> stars));
    }
}
