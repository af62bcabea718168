package org.virial.uncertainty;

import java.util.function.Function;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.estimator.Energies;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.internal.Parallel;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;

/** Measures changed copies of one cloud's maps, with no limit on the line coverage and no checks. It is safe across threads. */
final class Remeasurement {
    private static final LineOfSightKinetic ANY_COVERAGE =
            LineOfSightKinetic.withDefaults().withMinimumCoverage(0);

    /** A copy's cloud, with its energies. */
    record Copy(MeasuredCloud cloud, Energies energies) {}

    private Remeasurement() {}

    /** For copies that each have a column of their own. */
    static Function<ObservedMaps, Copy> afresh(VirialAnalysis analysis, Boundary boundary) {
        return copy -> withColumnOf(analysis, copy, boundary).apply(copy);
    }

    /** The same for noisy copies of some maps. What the noise does not change is prepared once. */
    static Function<ObservedMaps, Copy> ofNoisyColumns(VirialAnalysis analysis, ObservedMaps maps, Boundary boundary) {
        Decomposer method = analysis.suitedTo(maps, boundary).decomposer();
        return afresh(
                analysis.withDecomposer(Parallel.limitedTo(
                        analysis.threads(), () -> method.forCopiesOf(maps.map(MapKind.COLUMN), boundary))),
                boundary);
    }

    /** For copies that share the column of some maps. The cloud is separated, and its gravity summed, only once. */
    static Function<ObservedMaps, Copy> withColumnOf(VirialAnalysis analysis, ObservedMaps maps, Boundary boundary) {
        Decomposition parts = analysis.decompose(maps, boundary);
        double gravitational = analysis.gravity().energy(parts.cloud().crop(boundary.box()));
        return copy -> {
            MeasuredCloud cloud = MeasuredCloud.of(parts, copy);
            return new Copy(cloud, new Energies(ANY_COVERAGE.energy(cloud), gravitational));
        };
    }
}
