package org.virial.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.check.Energies;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SurfacePressure;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.repair.Surroundings;
import org.virial.support.Failures;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * Estimates the errors of a cloud's α_2D: noise, distance and calibration, projection, and the envelope.
 *
 * <p>For the noise, each map that has errors gets Gaussian noise, correlated on its beam's scale, and the cloud is measured
 * again inside the same boundary. A cube brings its own noise. Draws run on the analysis's threads, and a seed gives the same bits on any number.
 */
public final class ErrorBudget {
    /** With more failed draws, the upper percentile is not a number. */
    private static final double MOST_FAILED = 0.15;

    /** If noise adds a larger fraction to the mass, the copies scatter less the more noise they have. */
    private static final double MOST_GAIN = 0.25;

    /** The factor by which noise may move the median of the copies without a caveat. */
    private static final double MOST_BIAS = 1.25;

    private static final int MOST_PIXELS_FOR_ONE_THREAD = 10_000;

    private final double distanceError;
    private final double calibrationError;
    private final int draws;
    private final long seed;

    private ErrorBudget(double distanceError, double calibrationError, int draws, long seed) {
        this.distanceError = Require.between("The relative distance error", distanceError, 0, 0.9);
        this.calibrationError = Require.between("The relative calibration error", calibrationError, 0, 0.9);
        this.draws = Require.count("The number of draws", draws, 20, 1_000_000);
        this.seed = seed;
    }

    /** No distance or calibration error; 200 draws from seed 1. */
    public static ErrorBudget withDefaults() {
        return new ErrorBudget(0, 0, 200, 1);
    }

    /** Sets the 1σ error of the distance, as a fraction. */
    public ErrorBudget withDistanceError(double fraction) {
        return new ErrorBudget(fraction, calibrationError, draws, seed);
    }

    /** Sets the 1σ error of the column's scale, as a fraction. */
    public ErrorBudget withCalibrationError(double fraction) {
        return new ErrorBudget(distanceError, fraction, draws, seed);
    }

    /** Sets the number of noise draws, at least 20. */
    public ErrorBudget withDraws(int count) {
        return new ErrorBudget(distanceError, calibrationError, count, seed);
    }

    /** The number of noise draws for each cloud. */
    public int draws() {
        return draws;
    }

    /** Sets the seed. Each cloud derives its own from it, so its errors do not depend on which others are measured. */
    public ErrorBudget withSeed(long value) {
        return new ErrorBudget(distanceError, calibrationError, draws, value);
    }

    /**
     * The errors of one cloud.
     *
     * @throws VirialException if the cloud, or over 15% of its noisy copies, cannot be measured
     */
    public Uncertainty estimate(VirialAnalysis analysis, Observation observation, Boundary boundary) {
        Estimate estimate = attempt(analysis, observation, analysis.analyze(observation, boundary), count -> {});
        if (estimate.refusal() != null) {
            throw new VirialException(estimate.refusal());
        }
        return estimate.errors();
    }

    /** The errors of each measured cloud of one field, and of their ensemble. A cloud that has none keeps the reason. */
    public CatalogueErrors estimateAll(VirialAnalysis analysis, Observation observation, Catalogue catalogue) {
        return estimateAll(analysis, observation, catalogue, () -> {});
    }

    /** The same, calling {@code progress} after each cloud: from any thread, and one call at a time. */
    public CatalogueErrors estimateAll(
            VirialAnalysis analysis, Observation observation, Catalogue catalogue, Runnable progress) {
        return estimateAll(analysis, observation, catalogue, count -> {}, progress);
    }

    /**
     * The same, telling {@code progress} from any thread how many more draws are done. They add up to {@link #draws} for
     * each measured cloud: one that has no noise to draw counts them all at once.
     */
    public CatalogueErrors estimateAllByDraw(
            VirialAnalysis analysis, Observation observation, Catalogue catalogue, IntConsumer progress) {
        return estimateAll(analysis, observation, catalogue, progress, () -> {});
    }

    private CatalogueErrors estimateAll(
            VirialAnalysis analysis,
            Observation observation,
            Catalogue catalogue,
            IntConsumer drawn,
            Runnable afterCloud) {
        List<VirialResult> results = catalogue.results();
        long[] sizes = results.stream()
                .mapToLong(result -> result.boundary().box().pixels())
                .toArray();
        List<Integer> largestFirst = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingLong(i -> -sizes[i]))
                .toList();
        // With a cloud to each thread, none waits while another prepares. That needs many clouds, and small ones.
        long most = Math.min(MOST_PIXELS_FOR_ONE_THREAD, Arrays.stream(sizes).sum() / (2L * analysis.threads()));
        int threads = Arrays.stream(sizes).allMatch(size -> size <= most) ? analysis.threads() : 1;
        Estimate[] found = new Estimate[sizes.length];
        Parallel.run(found.length, threads, () -> task -> {
            int cloud = largestFirst.get(task);
            found[cloud] = attempt(analysis, observation, results.get(cloud), drawn);
            synchronized (found) {
                afterCloud.run();
            }
        });
        Map<VirialResult, Estimate> estimates = new LinkedHashMap<>();
        for (int i = 0; i < found.length; i++) {
            estimates.put(results.get(i), found[i]);
        }
        return new CatalogueErrors(this, catalogue, estimates);
    }

    /**
     * A cloud's errors as far as they could be found.
     *
     * @param refusal why they are of no use for the cloud alone; they still serve its ensemble
     */
    record Estimate(Uncertainty errors, @Nullable String refusal) {}

    private Estimate attempt(
            VirialAnalysis analysis, Observation observation, VirialResult result, IntConsumer progress) {
        Boundary boundary = result.boundary();

        return Parallel.limitedTo(
                analysis.threads(),
                () -> attempt(
                        analysis,
                        CloudLine.of(
                                Surroundings.cutOut(
                                        observation,
                                        boundary,
                                        analysis.decomposer().surroundings(boundary)),
                                boundary),
                        result,
                        progress));
    }

    private Estimate attempt(VirialAnalysis analysis, CloudLine line, VirialResult result, IntConsumer progress) {
        Boundary boundary = result.boundary();
        List<DrawnEnergies> drawn = List.of();
        List<Caveat> caveats = new ArrayList<>();
        String refusal = null;
        try {
            NoisyMaps noisy = new NoisyMaps(line);
            double[] columns = new double[draws];
            drawn = noisy.hasErrors() ? draw(analysis, line, noisy, result, progress, columns) : List.of();
            // Negative columns count as no mass, so noise that rules adds mass to every copy, and their scatter says
            // nothing.
            double gain =
                    noisy.keepsColumn() ? 0 : Arrays.stream(columns).average().orElseThrow() / summedColumn(line) - 1;
            if (gain > MOST_GAIN) {
                refusal = "Most of the cloud's pixels are not detected: their noise alone adds " + Text.percent(gain)
                        + " to its mass, so alpha has no useful interval. Check the errors' units.";
                caveats.add(new Caveat(Caveat.Kind.NO_ERRORS, refusal));
            }
            caveats.addAll(noisy.caveats);
            noiseBias(drawn, result.alpha2D()).ifPresent(caveats::add);
        } catch (VirialException noErrorMap) {
            refusal = Failures.ofTheCloud(noErrorMap).getMessage();
            caveats.add(new Caveat(Caveat.Kind.NO_ERRORS, "Its noise is not included. " + refusal));
        }
        if (drawn.isEmpty()) {
            progress.accept(draws);
        }
        long failed = drawn.stream().filter(draw -> !draw.isMeasured()).count();
        if (failed > 0) {
            String count = failed + " of " + draws + " noisy copies of the cloud could not be measured";
            refusal = failed > MOST_FAILED * draws
                    ? count + ", so it is not detected and alpha has no upper limit. Check the errors' units."
                    : refusal;
            caveats.add(new Caveat(
                    Caveat.Kind.DOUBTFUL_ERRORS, count + ". Those copies count as unbound. Check the errors' units."));
        }
        lostSurfaces(drawn).ifPresent(caveats::add);
        DrawnEnergies measured = DrawnEnergies.of(result);
        Uncertainty errors = new Uncertainty(
                measured,
                drawn.stream().map(draw -> draw.orSurfaceOf(measured)).toList(),
                new Uncertainty.Fractions(
                        distanceError,
                        calibrationError,
                        ProjectionScatter.at(result.shape().axisRatio())),
                measure(Remeasurement.afresh(Decomposer.clip(), analysis.gravity()), line, result, copy -> 0),
                measure(Remeasurement.afresh(Decomposer.edge(), analysis.gravity()), line, result, copy -> 0),
                new Uncertainty.Truth(
                        result.trueRatio()
                                .heeding(
                                        refusal == null
                                                ? caveats
                                                : List.of(new Caveat(Caveat.Kind.NO_ERRORS, refusal))),
                        result.ownMotion(),
                        Optional.of(boundary.name())),
                caveats);
        return new Estimate(errors, refusal);
    }

    /** The surface term of each copy, or NaN where it cannot be measured. */
    private static ToDoubleFunction<MeasuredCloud> surfaceOfCopies(
            Function<CloudLine, Remeasurement.Copy> method, CloudLine line, VirialResult result) {
        if (DrawnEnergies.of(result).surface() == 0) {
            return copy -> 0;
        }
        ToDoubleFunction<MeasuredCloud> drawn =
                SurfacePressure.withDefaults().forCopiesOf(method.apply(line).cloud());
        return copy -> {
            try {
                return drawn.applyAsDouble(copy);
            } catch (VirialException noPeak) {
                Failures.ofTheCloud(noPeak);
                return Double.NaN;
            }
        };
    }

    private static Optional<Caveat> lostSurfaces(List<DrawnEnergies> drawn) {
        long lost = drawn.stream().filter(DrawnEnergies::lacksSurface).count();
        return Optional.of(
                        new Caveat(
                                Caveat.Kind.DOUBTFUL_ERRORS,
                                "The surface pressure could not be measured in " + lost + " of " + drawn.size()
                                        + " noisy copies of the cloud. Those copies keep the cloud's own value, so the intervals of gravity over pressure and of the balance may be too narrow. Smoothing the maps would lower their noise."))
                .filter(any -> lost > 0.1 * drawn.size());
    }

    /** Noise that moves the ratio of the copies has moved that of the data in the same way. */
    private static Optional<Caveat> noiseBias(List<DrawnEnergies> drawn, double alpha) {
        return Optional.of(Order.medianOfFinite(
                                drawn.stream().mapToDouble(DrawnEnergies::alpha).toArray())
                        / alpha)
                .filter(factor -> Math.max(factor, 1 / factor) > MOST_BIAS)
                .map(factor -> new Caveat(
                                Caveat.Kind.DOUBTFUL_ERRORS,
                                "Adding the stated noise once more changes alpha_2D by a factor of "
                                        + Text.rough(factor)
                                        + ", so the noise in the data may have biased it as much. Smoothing the maps would lower their noise.")
                        .orAlphaTimes(1 / factor));
    }

    private static double summedColumn(CloudLine line) {
        return Arrays.stream(
                        line.boundary().valuesOf(line.column(line.boundary().box())))
                .filter(value -> value > 0)
                .sum();
    }

    /** @param columns is set to the sum of each copy's positive columns, unless they all share one */
    private List<DrawnEnergies> draw(
            VirialAnalysis analysis,
            CloudLine line,
            NoisyMaps noisy,
            VirialResult result,
            IntConsumer progress,
            double[] columns) {
        Boundary boundary = result.boundary();
        SplittableRandom shared = new SplittableRandom(seed);
        PixelBox box = boundary.box();
        long own = seed;
        for (int part : new int[] {box.x(), box.y(), box.width(), box.height(), boundary.pixels()}) {
            own = new SplittableRandom(own + part).nextLong();
        }
        long[] seeds = new SplittableRandom(own).longs(draws).toArray();
        // The error of a single value is the same for all clouds of a field, and independent of the other maps' errors.
        Map<MapKind, double[]> deviates = new EnumMap<>(MapKind.class);
        for (MapKind which : MapKind.values()) {
            deviates.put(
                    which,
                    DoubleStream.generate(shared::nextGaussian).limit(draws).toArray());
        }
        Function<CloudLine, Remeasurement.Copy> method = noisy.keepsColumn()
                ? Remeasurement.withColumnOf(analysis.decomposer(), analysis.gravity(), line)
                : Remeasurement.ofNoisyColumns(analysis.decomposer(), analysis.gravity(), line);
        ToDoubleFunction<MeasuredCloud> surface = surfaceOfCopies(method, line, result);
        return Parallel.map(draws, analysis.threads(), i -> {
            CloudLine copy =
                    noisy.draw(new SplittableRandom(seeds[i]), which -> Objects.requireNonNull(deviates.get(which))[i]);
            columns[i] = noisy.keepsColumn() ? 0 : summedColumn(copy);
            DrawnEnergies found = measure(method, copy, result, surface);
            progress.accept(1);
            return found;
        });
    }

    private static DrawnEnergies measure(
            Function<CloudLine, Remeasurement.Copy> method,
            CloudLine line,
            VirialResult result,
            ToDoubleFunction<MeasuredCloud> surface) {
        try {
            Remeasurement.Copy copy = method.apply(line);
            ObservedMaps maps = copy.cloud().maps();
            Energies energies = copy.energies();
            KineticEnergy motion = energies.kinetic();
            // The own line's width is not drawn again, since its noise is known.
            // A higher temperature adds thermal energy, but lowers the non-thermal part of the observed width.
            double tracerShare =
                    maps.tracer().map(tracer -> tracer.thermalVariance(1)).orElse(0.0)
                            / maps.gas().thermalVariance(1);
            double warmer =
                    (motion.thermal() / motion.mass() - result.kinetic().thermal() / result.mass()) * (1 - tracerShare);
            double own = result.ownMotion()
                    .map(alone -> motion.mass() * (1.5 * alone.dispersion() * alone.dispersion() + warmer))
                    .orElse(motion.total());
            return new DrawnEnergies(
                    motion.total(),
                    -energies.gravitational(),
                    own,
                    motion.mass(),
                    surface.applyAsDouble(
                            result.ownMotion().isPresent()
                                    ? copy.cloud().withOwnDispersion(Math.sqrt(own / (1.5 * motion.mass())))
                                    : copy.cloud()));
        } catch (VirialException noMass) {
            Failures.ofTheCloud(noMass);
            return DrawnEnergies.UNMEASURED;
        }
    }

    /** The settings, for the record of a run. */
    public String description() {
        return "distance " + Text.number(100 * distanceError) + "%, calibration " + Text.number(100 * calibrationError)
                + "%, " + draws + " draws from seed " + seed;
    }

    @Override
    public String toString() {
        return "ErrorBudget: " + description();
    }
}
