package org.virial.analysis;

import java.util.List;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.estimator.Bm92Comparator;
import org.virial.estimator.Energies;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.unit.Constants;

/** The estimators that an analysis is composed of, all with one G. They keep caches, and are safe across threads. */
record Estimators(
        SheetGravity gravity,
        LineOfSightKinetic kinetic,
        Bm92Comparator comparator,
        BuiltInTerms builtIn,
        List<TermEstimator> ownTerms,
        NonlocalDecomposer nonlocal) {
    /** With another G, the values are in code units. */
    boolean isPhysical() {
        return gravity.gravitationalConstant() == Constants.GRAVITATIONAL_CONSTANT;
    }

    /** The energies of a cloud with no limit on its line coverage. */
    Energies anyEnergiesOf(MeasuredCloud cloud) {
        return new Energies(kinetic.withMinimumCoverage(0).energy(cloud), gravity.energy(cloud.column()));
    }
}
