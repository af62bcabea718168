package org.virial.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.virial.decompose.AbelDecomposer;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.Bm92Comparator;
import org.virial.estimator.Bm92Comparison;
import org.virial.estimator.Energies;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.internal.Failures;
import org.virial.internal.Parallel;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.segment.Structure;
import org.virial.unit.Constants;
import org.virial.unit.Length;

/**
 * Measures virial ratios by the method of Singh, Matzner and Jumper (2019): it cuts a cloud out of an observation,
 * separates it from its envelope, and sums its energies.
 *
 * <p>An analysis is immutable and safe across threads; reuse one for many clouds. The cost of a cloud depends on its
 * size alone. Results have the same bits on any number of threads. An interrupt ends a call with a
 * {@link CancellationException}.
 */
public final class VirialAnalysis {
    private static final Decomposer USUAL = AbelDecomposer.withDefaults();

    /** {@link #USUAL} itself unless one was stated. */
    private final Decomposer decomposer;

    private final LineOfSightKinetic kinetic;
    private final SheetGravity gravity;
    private final Bm92Comparator comparator;
    private final int threads;
    private final NonlocalDecomposer apertures = NonlocalDecomposer.withDefaults();

    private VirialAnalysis(
            Decomposer decomposer,
            LineOfSightKinetic kinetic,
            SheetGravity gravity,
            Bm92Comparator comparator,
            int threads) {
        this.decomposer = decomposer;
        this.kinetic = kinetic;
        this.gravity = gravity;
        this.comparator = comparator;
        this.threads = threads;
    }

    /** Starts from Abel's method, the physical G and all processors. */
    public static Builder builder() {
        return new Builder();
    }

    /** The same analysis with another decomposer. */
    public VirialAnalysis withDecomposer(Decomposer other) {
        return new VirialAnalysis(other, kinetic, gravity, comparator, threads);
    }

    /** The decomposer in use, but see {@link #suitedTo}. */
    public Decomposer decomposer() {
        return decomposer;
    }

    /**
     * The analysis that a cloud gets: this one, unless no decomposer was stated and the cloud's column is that of its own
     * voxels. That has no envelope in it, so nothing is subtracted.
     */
    @SuppressWarnings("ReferenceEquality")
    public VirialAnalysis suitedTo(Observation observation, Boundary boundary) {
        return decomposer == USUAL && hasOwnColumn(observation, boundary) ? withDecomposer(Decomposer.clip()) : this;
    }

    private static boolean hasOwnColumn(Observation observation, Boundary boundary) {
        return boundary.voxels().isPresent() && !observation.hasColumnMap();
    }

    /** The estimator of W_2D, with this analysis's G and threads. */
    public SheetGravity gravity() {
        return gravity;
    }

    /** With another G, the values are in code units. */
    private boolean isPhysical() {
        return gravity.gravitationalConstant() == Constants.GRAVITATIONAL_CONSTANT;
    }

    /** The settings that decide a result, for the record of a run. */
    public String description() {
        return decomposer.description() + "; line data needed for " + Text.number(100 * kinetic.minimumCoverage())
                + "% of the mass" + (isPhysical() ? "" : "; G = " + Text.exact(gravity.gravitationalConstant()));
    }

    /** The most threads that one call uses. */
    public int threads() {
        return threads;
    }

    /**
     * Measures one cloud.
     *
     * @throws VirialException if it cannot be measured: no mass, too little line data, too many blanks
     */
    public VirialResult analyze(Observation observation, Boundary boundary) {
        boundary.requireFrame(observation.frame());
        try {
            return Parallel.limitedTo(
                    threads, () -> suitedTo(observation, boundary).measure(observation, boundary));
        } catch (VirialException refusal) {
            throw Failures.ofTheCloud(refusal);
        }
    }

    private VirialResult measure(Observation observation, Boundary boundary) {
        ObservedMaps cut = cutOut(observation, boundary);
        MeasuredCloud cloud = MeasuredCloud.of(split(cut, boundary), cut);
        boolean ownColumn = hasOwnColumn(observation, boundary);

        // The terms.
        Energies energies = energiesOf(cloud, kinetic);
        Require.finite("The virial ratio", energies.alpha());
        OptionalDouble corrected = cut.beam()
                .map(beam -> gravity.beamCorrectedEnergy(cloud.column(), beam))
                .orElse(OptionalDouble.empty());
        CloudShape shape = CloudShape.of(cloud.column(), boundary);
        Bm92Comparison bm92 = comparator.compare(
                energies.kinetic(), Length.parsecs(boundary.radius(cut.grid())), energies.gravitational());
        MomentEstimate moments = MomentEstimate.of(cloud, energies.kinetic(), shape, gravity.gravitationalConstant());

        // The checks.
        List<Caveat> caveats = new ArrayList<>(BoundaryChecks.of(cloud));
        caveats.addAll(cloud.decomposition().caveats());
        caveats.addAll(energies.kinetic().caveats());
        caveats.addAll(cloud.maps().caveats());
        ValueChecks.thinness(cut, boundary).ifPresent(caveats::add);
        MethodChecks.envelopeOfOwnColumn(decomposer, ownColumn).ifPresent(caveats::add);
        caveats.addAll(isPhysical() ? ValueChecks.of(cloud) : List.of());
        new Outliers(cloud)
                .caveat(
                        energies.alpha(),
                        cleaned -> remeasure(cleaned, boundary).alpha())
                .ifPresent(caveats::add);
        MethodChecks.beamCorrection(cut.beam(), corrected).ifPresent(caveats::add);

        double share = ViewingConditions.shareOf(cloud.decomposition());
        Optional<OwnMotion> own = ownSpectrum(observation, cut, boundary, share, caveats::add)
                .map(spectrum -> OwnMotion.of(spectrum, cut, energies));
        return new VirialResult(
                cloud,
                decomposer,
                energies.kinetic(),
                new VirialResult.Gravity(energies.gravitational(), corrected, bm92, moments),
                shape,
                caveats,
                observation.fieldKey(),
                new ViewingConditions(
                        own,
                        cut.tracer().map(Tracer::kind).orElse(Tracer.Kind.UNKNOWN),
                        share,
                        ViewingConditions.rimOf(cloud.decomposition()),
                        ownColumn,
                        !observation.hasColumnMap()));
    }

    private Energies energiesOf(MeasuredCloud cloud, LineOfSightKinetic motion) {
        return new Energies(
                motion.energy(cloud.column(), cloud.boundary(), cloud.maps()), gravity.energy(cloud.column()));
    }

    /** The energies of a changed copy of a cloud's maps, with no limit on the line coverage. */
    private Energies remeasure(ObservedMaps copy, Boundary boundary) {
        return energiesOf(MeasuredCloud.of(decompose(copy, boundary), copy), kinetic.withMinimumCoverage(0));
    }

    /** Where the envelope's mass is removed and there is a cube, its emission is removed too. A threshold does not apply to that. */
    private Optional<OwnSpectrum> ownSpectrum(
            Observation observation, ObservedMaps cut, Boundary boundary, double share, Consumer<Caveat> doubts) {
        if (decomposer.removes() == Removal.NOTHING) {
            return Optional.empty();
        }
        return observation
                .withoutThreshold()
                .map(whole -> whole.cutOut(boundary, boundary.box()))
                .orElse(cut)
                .ownSpectrum(
                        apertures.surroundings(boundary),
                        observed -> apertures.aperture(observed, boundary),
                        share,
                        doubts);
    }

    /**
     * T_2D, W_2D, M and the thermal part of T alone, in that order, for a changed copy of the {@link #cutOut} of a cloud that has been measured. It has
     * no limit on the line coverage, and looks for no caveat.
     *
     * @throws VirialException if the copy has no mass or no line data
     * @deprecated This was a step of the error budget. Use {@link #analyze}, or apply the estimators to a {@link MeasuredCloud}.
     */
    @Deprecated(since = "0.3.0")
    public double[] energies(ObservedMaps copy, Boundary boundary) {
        return energiesWithColumnOf(copy, boundary).apply(copy);
    }

    /**
     * What gives the {@link #energies} of noisy copies of these maps. It prepares once what the noise does not change: see
     * {@link Decomposer#forCopiesOf}.
     *
     * @throws VirialException if the cloud cannot be separated
     * @deprecated This was a step of the error budget. Use {@link #analyze}, or apply the estimators to a {@link MeasuredCloud}.
     */
    @Deprecated(since = "0.3.0")
    public Function<ObservedMaps, double[]> energiesOfCopies(ObservedMaps maps, Boundary boundary) {
        Map2D column = cutOut(maps, boundary).map(MapKind.COLUMN);
        VirialAnalysis prepared = withDecomposer(Parallel.limitedTo(
                threads, () -> suitedTo(maps, boundary).decomposer.forCopiesOf(column, boundary)));
        return copy -> prepared.energies(copy, boundary);
    }

    /**
     * What gives the {@link #energies} of copies that share the column of these maps, and differ in the line or the
     * temperature. The cloud is separated, and its gravity summed, only once.
     *
     * @throws VirialException if the cloud cannot be separated
     * @deprecated This was a step of the error budget. Use {@link #analyze}, or apply the estimators to a {@link MeasuredCloud}.
     */
    @Deprecated(since = "0.3.0")
    public Function<ObservedMaps, double[]> energiesWithColumnOf(ObservedMaps maps, Boundary boundary) {
        Map2D cloud = split(cutOut(maps, boundary), boundary).cloud().crop(boundary.box());
        double energy = gravity.energy(cloud);
        LineOfSightKinetic anyCoverage = kinetic.withMinimumCoverage(0);
        return copy -> {
            KineticEnergy motion = anyCoverage.energy(cloud, boundary, copy);
            return new double[] {motion.total(), energy, motion.mass(), motion.thermal()};
        };
    }

    private Decomposition split(ObservedMaps maps, Boundary boundary) {
        return Parallel.limitedTo(
                threads,
                () -> Decomposition.by(suitedTo(maps, boundary).decomposer, maps.map(MapKind.COLUMN), boundary));
    }

    /** Σ_cl, Σ_env and Σ_bg around one cloud, exactly as {@link #analyze} finds them. Results do not keep these maps. */
    public Decomposition decompose(Observation observation, Boundary boundary) {
        return split(cutOut(observation, boundary), boundary);
    }

    /** The maps that the decomposer sees of one cloud. */
    public ObservedMaps cutOut(Observation observation, Boundary boundary) {
        PixelBox whole = observation.grid().box();
        boundary.requireFrame(observation.frame());
        PixelBox window = suitedTo(observation, boundary)
                .decomposer
                .surroundings(boundary)
                .union(boundary.box().grow(1, 1));
        return Parallel.limitedTo(
                threads,
                () -> observation.cutOut(boundary, window.intersect(whole).orElse(window)));
    }

    /** Measures many clouds in parallel. One that cannot be measured keeps its row, with the reason. */
    public Catalogue analyzeAll(Observation observation, List<Boundary> boundaries) {
        return analyzeAll(observation, boundaries, () -> {});
    }

    /** The same, calling {@code progress} from any of its threads after each cloud. */
    public Catalogue analyzeAll(Observation observation, List<Boundary> boundaries, Runnable progress) {
        return new Catalogue(
                Parallel.map(boundaries.size(), threads, i -> row(observation, boundaries.get(i), null, progress)));
    }

    /** Measures structures of a dendrogram in parallel, as {@link #analyzeAll} does. Each row keeps its structure. */
    public Catalogue survey(Observation observation, List<Structure> structures) {
        return survey(observation, structures, () -> {});
    }

    /** The same, calling {@code progress} from any of its threads after each structure. */
    public Catalogue survey(Observation observation, List<Structure> structures, Runnable progress) {
        return survey(
                observation,
                structures,
                structure -> structure.voxels().map(observation::footprintOf).orElseGet(structure::boundary),
                progress);
    }

    /** The same for structures of another map. {@code place} gives each one's pixels in the observation, or refuses it. */
    public Catalogue survey(
            Observation observation,
            List<Structure> structures,
            Function<Structure, Boundary> place,
            Runnable progress) {
        return new Catalogue(
                Parallel.map(structures.size(), threads, i -> row(observation, structures.get(i), place, progress)));
    }

    private Catalogue.Row row(
            Observation observation, Structure structure, Function<Structure, Boundary> place, Runnable progress) {
        String name = Integer.toString(structure.id());
        Boundary boundary;
        try {
            boundary = place.apply(structure).named(name);
        } catch (VirialException offTheMap) {
            progress.run();
            return new Catalogue.Row(
                    name, null, structure, null, Failures.ofTheCloud(offTheMap).message());
        }
        return row(observation, boundary, structure, progress);
    }

    private Catalogue.Row row(
            Observation observation, Boundary boundary, @Nullable Structure structure, Runnable progress) {
        Catalogue.Row row;
        try {
            row = new Catalogue.Row(boundary.name(), boundary, structure, analyze(observation, boundary), null);
        } catch (VirialException e) {
            row = new Catalogue.Row(
                    boundary.name(),
                    boundary,
                    structure,
                    null,
                    Failures.ofTheCloud(e).message());
        }
        progress.run();
        return row;
    }

    @Override
    public String toString() {
        return "VirialAnalysis\n  " + decomposer + "\n  " + gravity + "\n  " + kinetic;
    }

    /** The settings of an analysis. */
    public static final class Builder {
        private Decomposer decomposer = USUAL;
        private LineOfSightKinetic kinetic = LineOfSightKinetic.withDefaults();
        private double gravitationalConstant = Constants.GRAVITATIONAL_CONSTANT;
        private int threads = Parallel.availableThreads();

        private Builder() {}

        /** How the cloud is separated from its envelope: a built-in method, or your own. */
        public Builder decomposer(Decomposer method) {
            decomposer = method;
            return this;
        }

        /** The fraction of a cloud's mass that must have line data; 0.5 unless set. */
        public Builder minimumCoverage(double fraction) {
            kinetic = kinetic.withMinimumCoverage(fraction);
            return this;
        }

        /** G, for a simulation in code units. */
        public Builder gravitationalConstant(double value) {
            gravitationalConstant = value;
            return this;
        }

        /** The most threads that one call uses. */
        public Builder threads(int count) {
            threads = count;
            return this;
        }

        /** The analysis. */
        public VirialAnalysis build() {
            return new VirialAnalysis(
                    decomposer,
                    kinetic,
                    SheetGravity.withDefaults()
                            .withGravitationalConstant(gravitationalConstant)
                            .withThreads(threads),
                    Bm92Comparator.withDefaults().withGravitationalConstant(gravitationalConstant),
                    threads);
        }

        @Override
        public String toString() {
            return "VirialAnalysis builder with the method " + decomposer.name() + "; finish with build()";
        }
    }
}
