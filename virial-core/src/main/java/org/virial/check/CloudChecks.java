package org.virial.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.MeasuredCloud;
import org.virial.line.moments.CloudLine;

/** The checks that every cloud gets, whatever its other terms. */
public final class CloudChecks {
    private CloudChecks() {}

    /**
     * The doubts about a cloud's α_2D.
     *
     * @param isPhysical false if the values are in code units
     * @param alphaOf measures the cloud again by the same method, from a changed line or changed maps
     */
    public static List<Caveat> of(
            CloudLine line,
            MeasuredCloud cloud,
            Energies energies,
            boolean isPhysical,
            ToDoubleFunction<CloudLine> alphaOf) {
        List<Caveat> caveats = new ArrayList<>(BoundaryChecks.of(cloud));
        caveats.addAll(cloud.decomposition().caveats());
        caveats.addAll(energies.kinetic().caveats());
        caveats.addAll(TracerChecks.of(line, cloud, energies.kinetic()));
        TracerChecks.resolution(line, cloud, energies.kinetic()).ifPresent(caveats::add);
        caveats.addAll(cloud.maps().caveats());
        ValueChecks.thinness(line).ifPresent(caveats::add);
        caveats.addAll(isPhysical ? ValueChecks.of(cloud) : List.of());
        OutlierCheck.of(cloud, energies.alpha(), alphaOf).ifPresent(caveats::add);
        MethodChecks.secondComponent(
                        energies.alpha(),
                        line.withOtherComponents().stream().mapToDouble(alphaOf).toArray())
                .ifPresent(caveats::add);
        return caveats;
    }
}
