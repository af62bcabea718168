package org.virial.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.check.BoundaryChecks;
import org.virial.check.CalibrationChecks;
import org.virial.check.CaveatCost;
import org.virial.check.CloudChecks;
import org.virial.check.Energies;
import org.virial.check.MethodChecks;
import org.virial.check.OutlierCheck;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.CloudProperties;
import org.virial.estimator.Filament;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.OwnMotion;
import org.virial.estimator.SheetGravity;
import org.virial.estimator.StellarGravity;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.repair.Surroundings;
import org.virial.support.Failures;
import org.virial.unit.Length;

/** Measures one cloud. Each step reads only what those before it gave. */
final class CloudMeasurement {
    private final Decomposer decomposer;
    private final Estimators estimators;
    private final Observation observation;
    private final Boundary boundary;

    /** What the terms found doubtful while they were estimated. */
    private final List<Caveat> ofTerms = new ArrayList<>();

    CloudMeasurement(Decomposer decomposer, Estimators estimators, Observation observation, Boundary boundary) {
        this.decomposer = decomposer;
        this.estimators = estimators;
        this.observation = observation;
        this.boundary = boundary;
    }

    VirialResult result() {
        ObservedMaps cut = Surroundings.cutOut(observation, boundary, surroundings());
        CloudLine line = CloudLine.of(cut, boundary);
        MeasuredCloud cloud = Estimators.separate(decomposer, line);

        Energies energies = estimators.energiesOf(cloud);
        VirialResult.Extent extent = extentOf(cloud);
        VirialResult.Gravity gravity = gravityOf(line, cloud, energies, extent.shape());
        BeamCorrection beam = gravity.beam().orElse(BeamCorrection.NONE);
        Optional<OwnMotion> own = decomposer.removes() == Removal.NOTHING
                ? Optional.empty()
                : estimators.ownMotion(line, cloud, energies, ofTerms::add);
        VirialResult.Terms terms = termsOf(
                line,
                energies,
                own.map(motion -> cloud.withOwnDispersion(motion.dispersion())).orElse(cloud));
        Optional<Reference> reference = referenceOf(line, cloud, energies, terms.stars(), beam, own);

        List<Caveat> caveats = CloudChecks.of(
                line, cloud, energies, estimators.isPhysical(), copy -> estimators.alphaOf(decomposer, copy));
        if (own.isPresent() && line.runsPastAnEnd()) {
            // The own spectrum has judged whether the cloud's line is cut, and not only its envelope's.
            caveats.removeIf(caveat -> caveat.kind() == Caveat.Kind.TRUNCATED_LINE);
        }
        BoundaryChecks.resolution(
                        cloud, gravity.beam().filter(BeamCorrection::isRough).map(BeamCorrection::factor))
                .ifPresent(caveats::add);
        caveats.addAll(ofTerms);
        CalibrationChecks.envelope(reference.isPresent(), caveats).ifPresent(caveats::add);
        caveats.addAll(CalibrationChecks.of(extent.rotationShare(), energies.kinetic(), own));

        return new VirialResult(
                boundary,
                new VirialResult.Method(decomposer.name(), decomposer.removes()),
                extent,
                energies.kinetic(),
                gravity,
                terms,
                CaveatCost.weighed(caveats, energies.kinetic(), own),
                observation.fieldKey(),
                viewOf(
                        line,
                        own,
                        reference.orElseGet(
                                () -> Reference.asItIs(energies, terms.stars(), beam, cloud.decomposition()))));
    }

    /** The true ratio needs the cloud's surroundings even if the chosen method does not. */
    private PixelBox surroundings() {
        PixelBox own = decomposer.surroundings(boundary);
        return Reference.isGivenBy(decomposer.removes())
                ? own
                : own.union(estimators.nonlocal().surroundings(boundary));
    }

    private VirialResult.Extent extentOf(MeasuredCloud cloud) {
        return new VirialResult.Extent(
                cloud.radius(),
                cloud.column().grid().pixelArea(),
                CloudShape.of(cloud.column(), cloud.boundary(), cloud.maps().shear()),
                CloudProperties.of(cloud, estimators.gravity().gravitationalConstant()));
    }

    private VirialResult.Gravity gravityOf(CloudLine line, MeasuredCloud cloud, Energies energies, CloudShape shape) {
        SheetGravity gravity = estimators.gravity();
        return new VirialResult.Gravity(
                energies.gravitational(),
                cloud.maps().beam().map(known -> BeamCorrection.of(gravity, cloud)),
                estimators
                        .comparator()
                        .compare(energies.kinetic(), Length.parsecs(cloud.radius()), energies.gravitational()),
                line.voxelEmission()
                        .map(voxels -> MomentEstimate.of(voxels, cloud, gravity.gravitationalConstant()))
                        .orElseGet(() ->
                                MomentEstimate.of(cloud, energies.kinetic(), shape, gravity.gravitationalConstant())));
    }

    private VirialResult.Terms termsOf(CloudLine line, Energies energies, MeasuredCloud cloud) {
        Optional<String> whyNoEnvelope = Optional.of("The method " + decomposer.name()
                        + " does not measure the envelope. Use abel or nonlocal, or state a pressure.")
                .filter(why -> !Reference.isGivenBy(decomposer.removes()));
        List<TermEstimator> builtIn = estimators.builtIn().of(cloud, whyNoEnvelope, surface -> {
            ofTerms.addAll(surface.caveats());
            if (decomposer.removes() == Removal.ABEL_ENVELOPE) {
                surface.apertureMass()
                        .ifPresent(other ->
                                MethodChecks.envelope(cloud.mass(), other).ifPresent(ofTerms::add));
            }
        });
        StellarGravity.Stars stars = starsOf(cloud);
        List<Filament> filament = new ArrayList<>();
        List<Term> all = Stream.of(
                        builtIn.stream(),
                        line.opticalDepth().stream().flatMap(BuiltInTerms::of),
                        estimators.builtIn().ofFilament(cloud, filament::add),
                        BuiltInTerms.of(stars, observation.stars(), energies),
                        estimators.ownTerms().stream())
                .flatMap(terms -> terms)
                .map(term -> term.measure(cloud))
                .toList();
        return new VirialResult.Terms(
                all,
                cloud.maps().has(MapKind.PRESSURE),
                stars,
                filament.stream().findFirst());
    }

    private StellarGravity.Stars starsOf(MeasuredCloud cloud) {
        return estimators.builtIn().stars().estimate(cloud);
    }

    /** Empty if the envelope had to be removed by the nonlocal method, and could not be. */
    private Optional<Reference> referenceOf(
            CloudLine line,
            MeasuredCloud cloud,
            Energies energies,
            StellarGravity.Stars stars,
            BeamCorrection beam,
            Optional<OwnMotion> own) {

        if (Reference.isGivenBy(decomposer.removes())) {
            return Optional.of(new Reference(energies, stars, beam, cloud.envelopeShare(), own, List.of()));
        }
        try {
            MeasuredCloud alone = Estimators.separate(estimators.nonlocal(), line);
            Energies ofAlone = estimators.anyEnergiesOf(alone);
            List<Caveat> doubts = new ArrayList<>(alone.decomposition().caveats());
            OutlierCheck.of(alone, ofAlone.alpha(), copy -> estimators.alphaOf(estimators.nonlocal(), copy))
                    .ifPresent(doubts::add);
            Optional<OwnMotion> motion = decomposer.removes() == Removal.NOTHING
                    ? estimators.ownMotion(line, alone, ofAlone, doubts::add)
                    : own;
            return Optional.of(new Reference(
                    ofAlone,
                    starsOf(alone),
                    BeamCorrection.of(estimators.gravity(), alone),
                    alone.envelopeShare(),
                    motion,
                    CaveatCost.weighed(doubts, ofAlone.kinetic(), motion).stream()
                            .filter(CaveatCost::matters)
                            .toList()));
        } catch (VirialException refusal) {
            Failures.ofTheCloud(refusal);
            return Optional.empty();
        }
    }

    private static ViewingConditions viewOf(CloudLine line, Optional<OwnMotion> own, Reference reference) {
        return new ViewingConditions(
                own, line.cut().tracer().map(Tracer::kind).orElse(Tracer.Kind.UNKNOWN),
                reference, line.hasOwnColumn());
    }
}
