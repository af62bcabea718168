package org.virial.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.decompose.AbelDecomposer;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.Bm92Comparator;
import org.virial.estimator.LineOfSightKinetic;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.Voxels;
import org.virial.repair.Surroundings;
import org.virial.segment.Structure;
import org.virial.support.Failures;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;

/**
 * Measures virial ratios by the method of Singh, Matzner and Jumper (2019): it cuts a cloud out of an observation,
 * separates it from its envelope, and sums its energies.
 *
 * <p>An analysis is immutable and safe across threads; reuse one for many clouds. The cost of a cloud depends on its
 * size alone. Results have the same bits on any number of threads. An interrupt ends a call with a
 * {@link CancellationException}.
 */
public final class VirialAnalysis {

    private final Decomposer decomposer;

    private final Estimators estimators;
    private final int threads;

    private VirialAnalysis(Decomposer decomposer, Estimators estimators, int threads) {
        this.decomposer = decomposer;
        this.estimators = estimators;
        this.threads = threads;
    }

    /** Starts from Abel's method, the physical G and all processors. */
    public static Builder builder() {
        return new Builder();
    }

    /** The same analysis with another decomposer. */
    public VirialAnalysis withDecomposer(Decomposer other) {
        return new VirialAnalysis(
                Require.given(other, "The decomposer is null. Give one, such as Decomposer.abel()."),
                estimators,
                threads);
    }

    /** The decomposer in use. */
    public Decomposer decomposer() {
        return decomposer;
    }

    /** The estimator of W_2D, with this analysis's G and threads. */
    public SheetGravity gravity() {
        return estimators.gravity();
    }

    /** The settings that decide a result, for the record of a run. */
    public String description() {
        return decomposer.description() + "; line data needed for "
                + Text.number(100 * estimators.kinetic().minimumCoverage()) + "% of the mass"
                + (estimators.isPhysical()
                        ? ""
                        : "; G = " + Text.exact(gravity().gravitationalConstant()));
    }

    /** The most threads that one call uses. */
    public int threads() {
        return threads;
    }

    /** The names of the terms that were added to this analysis. */
    public List<String> ownTerms() {
        return estimators.ownTerms().stream().map(TermEstimator::name).toList();
    }

    /**
     * Measures one cloud.
     *
     * @throws VirialException of the kind {@code UNMEASURABLE_CLOUD} if it has no mass, too little line data or too many blanks
     */
    public VirialResult analyze(Observation observation, Boundary boundary) {
        boundary.requireFrame(observation.frame());
        try {
            return Parallel.limitedTo(
                    threads, () -> new CloudMeasurement(decomposer, estimators, observation, boundary).result());
        } catch (VirialException refusal) {
            throw Failures.ofTheCloud(refusal);
        }
    }

    /** Σ_cl, Σ_env and Σ_bg around one cloud, exactly as {@link #analyze} finds them. Results do not keep these maps. */
    public Decomposition decompose(Observation observation, Boundary boundary) {
        return withLineOf(observation, boundary, Estimators::split);
    }

    /**
     * One cloud as this analysis separates it from its envelope, for an estimator that is used alone. Its columns are in M☉ pc⁻², converted
     * with the observation's own gas, so that {@code gravity().energy(cloud.column())} is the W of {@link #analyze}.
     */
    public MeasuredCloud separate(Observation observation, Boundary boundary) {
        return withLineOf(observation, boundary, Estimators::separate);
    }

    private <T> T withLineOf(Observation observation, Boundary boundary, BiFunction<Decomposer, CloudLine, T> step) {

        return Parallel.limitedTo(
                threads,
                () -> step.apply(
                        decomposer,
                        CloudLine.of(
                                Surroundings.cutOut(observation, boundary, decomposer.surroundings(boundary)),
                                boundary)));
    }

    /** Measures many clouds in parallel. One that cannot be measured keeps its row, with the reason. */
    public Catalogue analyzeAll(Observation observation, List<Boundary> boundaries) {
        return analyzeAll(observation, boundaries, () -> {});
    }

    /** The same, calling {@code progress} from any of its threads after each cloud. */
    public Catalogue analyzeAll(Observation observation, List<Boundary> boundaries, Runnable progress) {
        UnaryOperator<Boundary> sharing =
                sharing(observation, boundaries.stream().map(Boundary::voxels));
        return new Catalogue(Parallel.map(
                boundaries.size(), threads, i -> row(observation, sharing.apply(boundaries.get(i)), null, progress)));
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
        Function<Structure, Boundary> placed =
                place.andThen(sharing(observation, structures.stream().map(Structure::voxels)));
        return new Catalogue(
                Parallel.map(structures.size(), threads, i -> row(observation, structures.get(i), placed, progress)));
    }

    /** Tells a cloud of voxels of the others, whose mass a column map holds too. */
    private static UnaryOperator<Boundary> sharing(Observation observation, Stream<Optional<Voxels>> clouds) {
        List<Voxels> all =
                observation.hasColumnMap() ? clouds.flatMap(Optional::stream).toList() : List.of();
        return boundary -> boundary.voxels()
                .map(own -> boundary.withVoxels(own.among(all)))
                .orElse(boundary);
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
        return "VirialAnalysis\n  " + decomposer + "\n  " + gravity() + "\n  " + estimators.kinetic()
                + estimators.ownTerms().stream()
                        .map(term -> "\n  term " + term.name())
                        .collect(Collectors.joining());
    }

    /** The estimators and the settings of an analysis. */
    public static final class Builder {
        private Decomposer decomposer = AbelDecomposer.withDefaults();
        private LineOfSightKinetic kinetic = LineOfSightKinetic.withDefaults();
        private Optional<SheetGravity> gravity = Optional.empty();
        private Optional<Bm92Comparator> comparator = Optional.empty();
        private OptionalDouble gravitationalConstant = OptionalDouble.empty();
        private OptionalInt threads = OptionalInt.empty();
        private final List<TermEstimator> terms = new ArrayList<>();

        private Builder() {}

        /** How the cloud is separated from its envelope: a built-in method, or your own. */
        public Builder decomposer(Decomposer method) {
            decomposer = Require.given(method, "The decomposer is null. Give one, such as Decomposer.abel().");
            return this;
        }

        /** The estimator of W_2D. The tide and the magnetic term take its G. */
        public Builder gravity(SheetGravity estimator) {
            gravity = Optional.of(Require.given(
                    estimator, "The estimator of the gravity is null. Give one, such as SheetGravity.withDefaults()."));
            return this;
        }

        /** The estimator of T_2D, with its own minimum line coverage. */
        public Builder kinetic(LineOfSightKinetic estimator) {
            kinetic = Require.given(
                    estimator,
                    "The estimator of the kinetic energy is null. Give one, such as LineOfSightKinetic.withDefaults().");
            return this;
        }

        /** What gives the classical α_BM92. */
        public Builder comparator(Bm92Comparator estimator) {
            comparator = Optional.of(Require.given(
                    estimator, "The comparator is null. Give one, such as Bm92Comparator.withDefaults()."));
            return this;
        }

        /**
         * Adds a term of your own. Its value is in each result, as {@link VirialResult#term}, and is a column of every table.
         *
         * @param name that of the column: a letter, and then letters, digits or underscores
         * @param unit as tables are to give it, such as "Msun"; empty for a pure number
         * @param estimator must be safe across threads. If it throws a {@link VirialException}, or gives a value that is not finite, the
         *     term is empty for that cloud and the result says why
         */
        public Builder term(String name, String unit, ToDoubleFunction<MeasuredCloud> estimator) {
            if (!name.matches("[A-Za-z]\\w{0,59}") || !unit.matches("[ -~]{0,60}")) {
                throw new VirialException(
                        "A term is called " + Text.quote(name) + ", in the unit " + Text.quote(unit)
                                + ". Every format must hold both, so give a name of letters, digits and underscores, and a unit in ASCII.");
            }
            if (Term.BUILT_IN.contains(name.toLowerCase(Locale.ROOT))
                    || terms.stream().anyMatch(term -> term.name().equalsIgnoreCase(name))) {
                throw new VirialException(
                        "The analysis has a term called " + Text.quote(name) + " already. Give another name.");
            }
            terms.add(new TermEstimator(
                    name,
                    unit,
                    Require.given(estimator, "The term's estimator is null. Give a function of the cloud.")));
            return this;
        }

        /** The fraction of a cloud's mass that must have line data; 0.5 unless set. */
        public Builder minimumCoverage(double fraction) {
            kinetic = kinetic.withMinimumCoverage(fraction);
            return this;
        }

        /** G, for a simulation in code units. */
        public Builder gravitationalConstant(double value) {
            gravitationalConstant = OptionalDouble.of(value);
            return this;
        }

        /** The most threads that one call uses. */
        public Builder threads(int count) {
            threads = OptionalInt.of(count);
            return this;
        }

        /**
         * The analysis. An estimator that was not given takes the G of those that were.
         *
         * @throws VirialException if two of those, or one and {@link #gravitationalConstant}, have different values of G
         */
        public VirialAnalysis build() {
            double[] stated = Stream.of(
                            gravitationalConstant.stream(),
                            gravity.stream().mapToDouble(SheetGravity::gravitationalConstant),
                            comparator.stream().mapToDouble(Bm92Comparator::gravitationalConstant))
                    .flatMapToDouble(values -> values)
                    .distinct()
                    .toArray();
            if (stated.length > 1) {
                throw new VirialException("The estimators have different values of G: " + Text.exact(stated[0])
                        + " and " + Text.exact(stated[1]) + ". Give the gravity and the comparator the same one.");
            }
            double constant = stated.length == 0 ? Constants.GRAVITATIONAL_CONSTANT : stated[0];
            SheetGravity given =
                    gravity.orElseGet(() -> SheetGravity.withDefaults().withGravitationalConstant(constant));
            SheetGravity sheet = threads.isPresent() ? given.withThreads(threads.getAsInt()) : given;
            return new VirialAnalysis(
                    decomposer,
                    new Estimators(
                            sheet,
                            kinetic,
                            comparator.orElseGet(
                                    () -> Bm92Comparator.withDefaults().withGravitationalConstant(constant)),
                            BuiltInTerms.with(sheet),
                            List.copyOf(terms),
                            NonlocalDecomposer.withDefaults()),
                    threads.orElseGet(Parallel::availableThreads));
        }

        @Override
        public String toString() {
            return "VirialAnalysis builder with the method " + decomposer.name() + "; finish with build()";
        }
    }
}
