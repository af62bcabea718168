package org.virial.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.virial.decompose.Decomposer;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.CloudProperties;
import org.virial.estimator.Energies;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.internal.Failures;
import org.virial.internal.Require;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.unit.Length;

/** The steps that measure one cloud: cut it out, separate it, estimate its terms, and check them. */
final class CloudMeasurement {
    private final VirialAnalysis analysis;
    private final Estimators estimators;
    private final Observation observation;
    private final Boundary boundary;
    private final Decomposer decomposer;
    private final boolean ownColumn;
    private final List<Caveat> caveats = new ArrayList<>();

    /** @param analysis one that is {@link VirialAnalysis#suitedTo suited to} the cloud */
    CloudMeasurement(VirialAnalysis analysis, Estimators estimators, Observation observation, Boundary boundary) {
        this.analysis = analysis;
        this.estimators = estimators;
        this.observation = observation;
        this.boundary = boundary;
        decomposer = analysis.decomposer();
        ownColumn = hasOwnColumn(observation, boundary);
    }

    static boolean hasOwnColumn(Observation observation, Boundary boundary) {
        return boundary.voxels().isPresent() && !observation.hasColumnMap();
    }

    VirialResult result() {
        ObservedMaps wide = cutOutForBothMethods();
        ObservedMaps cut = analysis.cutOut(wide, boundary);
        MeasuredCloud cloud = analysis.separate(cut, boundary);
        SheetGravity gravity = estimators.gravity();

        Energies energies = new Energies(estimators.kinetic().energy(cloud), gravity.energy(cloud.column()));
        Require.finite("The virial ratio", energies.alpha());
        OptionalDouble corrected = cut.beam()
                .map(beam -> gravity.beamCorrectedEnergy(cloud.column(), beam))
                .orElse(OptionalDouble.empty());
        CloudShape shape = CloudShape.of(cloud.column(), boundary);
        VirialResult.Gravity ofGravity = new VirialResult.Gravity(
                energies.gravitational(),
                corrected,
                estimators
                        .comparator()
                        .compare(energies.kinetic(), Length.parsecs(cloud.radius()), energies.gravitational()),
                MomentEstimate.of(cloud, energies.kinetic(), shape, gravity.gravitationalConstant()));
        CloudProperties properties = CloudProperties.of(cloud, gravity.gravitationalConstant());

        check(cloud, cut, energies, corrected);

        Optional<OwnMotion> own = Optional.of(cloud)
                .filter(any -> decomposer.removes() != Removal.NOTHING)
                .flatMap(separated -> ownSpectrum(cut, separated, caveats::add))
                .map(spectrum -> OwnMotion.of(spectrum, cut, energies));
        Reference reference = reference(cloud, energies, wide, own);
        List<Term> terms = terms(
                own.map(motion -> cloud.withOwnDispersion(motion.dispersion())).orElse(cloud), energies.alpha());
        caveats.addAll(CalibrationChecks.of(properties, energies.kinetic(), own, terms));
        return new VirialResult(
                boundary,
                new VirialResult.Method(decomposer.name(), decomposer.removes()),
                new VirialResult.Extent(cloud.radius(), shape, properties),
                energies.kinetic(),
                ofGravity,
                new VirialResult.Terms(terms, cut.has(MapKind.PRESSURE)),
                caveats,
                observation.fieldKey(),
                new ViewingConditions(
                        own,
                        cut.tracer().map(Tracer::kind).orElse(Tracer.Kind.UNKNOWN),
                        reference,
                        ownColumn,
                        !observation.hasColumnMap(),
                        Stream.of(cut.beam(), cut.lineBeam())
                                .flatMap(Optional::stream)
                                .mapToDouble(Beam::fwhm)
                                .max()
                                .orElse(0)));
    }

    /** The true ratio needs the cloud's surroundings even if the chosen method does not. They are read once for both. */
    private ObservedMaps cutOutForBothMethods() {
        PixelBox own = decomposer.surroundings(boundary);
        try {
            return VirialAnalysis.cutOut(
                    observation,
                    boundary,
                    ownColumn || Reference.isGivenBy(decomposer.removes())
                            ? own
                            : own.union(estimators.nonlocal().surroundings(boundary)));
        } catch (VirialException tooLarge) {
            Failures.ofTheCloud(tooLarge);
            return VirialAnalysis.cutOut(observation, boundary, own);
        }
    }

    private void check(MeasuredCloud cloud, ObservedMaps cut, Energies energies, OptionalDouble corrected) {
        caveats.addAll(BoundaryChecks.of(cloud));
        caveats.addAll(cloud.decomposition().caveats());
        caveats.addAll(energies.kinetic().caveats());
        caveats.addAll(cloud.maps().caveats());
        ValueChecks.thinness(cut, boundary).ifPresent(caveats::add);
        MethodChecks.envelopeOfOwnColumn(decomposer, ownColumn).ifPresent(caveats::add);
        caveats.addAll(estimators.isPhysical() ? ValueChecks.of(cloud) : List.of());
        new Outliers(cloud)
                .caveat(
                        energies.alpha(),
                        cleaned -> estimators
                                .anyEnergiesOf(analysis.separate(cleaned, boundary))
                                .alpha())
                .ifPresent(caveats::add);
        MethodChecks.beamCorrection(cut.beam(), corrected).ifPresent(caveats::add);
        cut.withAllComponents()
                .flatMap(all -> MethodChecks.secondComponent(
                        energies.alpha(),
                        estimators
                                .anyEnergiesOf(MeasuredCloud.of(cloud.decomposition(), all))
                                .alpha()))
                .ifPresent(caveats::add);
    }

    private Reference reference(MeasuredCloud cloud, Energies energies, ObservedMaps wide, Optional<OwnMotion> own) {
        if (ownColumn) {
            MeasuredCloud whole = decomposer.removes() == Removal.NOTHING
                    ? cloud
                    : analysis.withDecomposer(Decomposer.clip()).separate(wide, boundary);
            return Reference.asItIs(
                    decomposer.removes() == Removal.NOTHING ? energies : estimators.anyEnergiesOf(whole),
                    whole.decomposition(),
                    List.of());
        }
        if (Reference.isGivenBy(decomposer.removes())) {
            return Reference.withoutEnvelope(energies, cloud.decomposition(), own, List.of());
        }
        try {
            VirialAnalysis nonlocal = analysis.withDecomposer(estimators.nonlocal());
            MeasuredCloud alone = nonlocal.separate(wide, boundary);
            Energies ofAlone = estimators.anyEnergiesOf(alone);
            List<Caveat> doubts = new ArrayList<>(alone.decomposition().caveats());
            // The costs of caveats are factors on the chosen method's ratio.
            new Outliers(alone)
                    .caveat(
                            energies.alpha(),
                            cleaned -> energies.alpha()
                                    / ofAlone.alpha()
                                    * estimators
                                            .anyEnergiesOf(nonlocal.separate(cleaned, boundary))
                                            .alpha())
                    .ifPresent(doubts::add);
            return Reference.withoutEnvelope(
                    ofAlone,
                    alone.decomposition(),
                    decomposer.removes() != Removal.NOTHING || boundary.voxels().isPresent()
                            ? own
                            : ownSpectrum(wide, alone, doubts::add)
                                    .map(spectrum -> OwnMotion.of(spectrum, wide, ofAlone)),
                    doubts);
        } catch (VirialException refusal) {
            Failures.ofTheCloud(refusal);
            if (caveats.stream()
                    .noneMatch(caveat ->
                            caveat.kind() == Caveat.Kind.TOUCHES_MAP_EDGE || caveat.kind() == Caveat.Kind.NO_PEAK)) {
                caveats.add(CalibrationChecks.noEnvelope());
            }
            return Reference.asItIs(energies, cloud.decomposition(), List.of());
        }
    }

    /** Where the envelope's mass is removed and there is a cube, its emission is removed too. A threshold does not apply to that. */
    private Optional<OwnSpectrum> ownSpectrum(ObservedMaps cut, MeasuredCloud cloud, Consumer<Caveat> doubts) {
        double all =
                Arrays.stream(boundary.valuesOf(cloud.decomposition().column())).sum()
                        * cloud.column().grid().pixelArea();
        NonlocalDecomposer apertures = estimators.nonlocal();
        return observation
                .withoutThreshold()
                .map(whole -> whole.cutOut(boundary, boundary.box()))
                .orElse(cut)
                .ownSpectrum(
                        cloud.column(),
                        apertures.surroundings(boundary),
                        observed -> apertures.aperture(observed, boundary),
                        all > cloud.mass() ? cloud.mass() / all : 1,
                        doubts);
    }

    private List<Term> terms(MeasuredCloud cloud, double alpha) {
        Optional<String> whyNoEnvelope = ownColumn
                ? Optional.of(
                        "The column is that of the cloud's own voxels, and shows no gas around it. Give a column map, or state a pressure.")
                : Optional.of("The method " + decomposer.name()
                                + " does not measure the envelope. Use abel or nonlocal, or state a pressure.")
                        .filter(why -> !Reference.isGivenBy(decomposer.removes()));
        return Stream.concat(
                        estimators
                                .builtIn()
                                .of(cloud, whyNoEnvelope, surface -> {
                                    caveats.addAll(surface.caveats());
                                    if (decomposer.removes() == Removal.ABEL_ENVELOPE) {
                                        surface.apertureMass().stream()
                                                .boxed()
                                                .flatMap(other ->
                                                        MethodChecks.envelope(cloud.mass(), other, alpha).stream())
                                                .forEach(caveats::add);
                                    }
                                })
                                .stream(),
                        estimators.ownTerms().stream())
                .map(term -> term.measure(cloud))
                .toList();
    }
}
