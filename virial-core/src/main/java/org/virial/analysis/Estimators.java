package org.virial.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.virial.check.Energies;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.Bm92Comparator;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.OwnMotion;
import org.virial.estimator.SheetGravity;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.support.Require;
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
        return new Energies(kinetic.withMinimumCoverage(0).energy(cloud), gravity.energy(cloud));
    }

    /** The cloud that a method separates from the envelope around a line. */
    static MeasuredCloud separate(Decomposer method, CloudLine line) {
        Decomposition parts = split(method, line);
        return MeasuredCloud.of(parts, line.weightedBy(parts.cloud()));
    }

    static Decomposition split(Decomposer method, CloudLine line) {
        return Decomposition.by(method, line.column(method.surroundings(line.boundary())), line.boundary());
    }

    /** The ratio of a changed copy of a cloud. */
    double alphaOf(Decomposer method, CloudLine copy) {
        return anyEnergiesOf(separate(method, copy)).alpha();
    }

    Energies energiesOf(MeasuredCloud cloud) {
        Energies energies = new Energies(kinetic.energy(cloud), gravity.energy(cloud));
        Require.finite("The virial ratio", energies.alpha());
        return energies;
    }

    /** The motion that is left when the envelope's emission is removed as its mass was. It needs a cube. */
    Optional<OwnMotion> ownMotion(CloudLine line, MeasuredCloud cloud, Energies energies, Consumer<Caveat> doubts) {
        Boundary boundary = cloud.boundary();
        double all =
                Arrays.stream(boundary.valuesOf(cloud.decomposition().column())).sum()
                        * cloud.column().grid().pixelArea();
        double ofAll = all > cloud.mass() ? cloud.mass() / all : 1;
        // The column's flat background counts only as far as the line has one too.
        return line.ownSpectrum(
                        cloud.column(),
                        nonlocal.surroundings(boundary),
                        observed -> nonlocal.aperture(observed, boundary),
                        ofBackground -> Math.max(ofAll, (1 - ofBackground) * (1 - cloud.envelopeShare())),
                        doubts)
                .map(spectrum -> OwnMotion.of(spectrum, cloud.maps(), energies.kinetic(), energies.gravitational()));
    }
}
