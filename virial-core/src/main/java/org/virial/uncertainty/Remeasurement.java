package org.virial.uncertainty;

import java.util.function.Function;
import org.virial.check.Energies;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.line.moments.CloudLine;
import org.virial.map.Map2D;

/** Measures changed copies of one cloud, with no limit on the line coverage and no checks. It is safe across threads. */
final class Remeasurement {
    private static final LineOfSightKinetic ANY_COVERAGE =
            LineOfSightKinetic.withDefaults().withMinimumCoverage(0);

    /** A copy's cloud, with its energies. */
    record Copy(MeasuredCloud cloud, Energies energies) {}

    private Remeasurement() {}

    /** For copies that each have a column of their own. */
    static Function<CloudLine, Copy> afresh(Decomposer method, SheetGravity gravity) {
        return copy -> withColumnOf(method, gravity, copy).apply(copy);
    }

    /** The same for noisy copies of one cloud. What the noise does not change is prepared once. */
    static Function<CloudLine, Copy> ofNoisyColumns(Decomposer method, SheetGravity gravity, CloudLine line) {
        return afresh(method.forCopiesOf(columnFor(method, line), line.boundary()), gravity);
    }

    /** For copies that share the column of one cloud. It is separated, and its gravity summed, only once. */
    static Function<CloudLine, Copy> withColumnOf(Decomposer method, SheetGravity gravity, CloudLine line) {
        Decomposition parts = Decomposition.by(method, columnFor(method, line), line.boundary());
        double gravitational = gravity.energy(MeasuredCloud.of(parts, line.cut()));
        return copy -> {
            MeasuredCloud cloud = MeasuredCloud.of(parts, copy.weightedBy(parts.cloud()));
            return new Copy(cloud, new Energies(ANY_COVERAGE.energy(cloud), gravitational));
        };
    }

    private static Map2D columnFor(Decomposer method, CloudLine line) {
        return line.column(method.surroundings(line.boundary()));
    }
}
