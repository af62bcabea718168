package org.virial.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.VirialException;
import org.virial.volume.Direction;
import org.virial.volume.Projection;
import org.virial.volume.VolumeCloud;

/**
 * The method's errors over many clouds and viewing angles, which the paper leaves to later work.
 *
 * @param angles each cloud's true Σ_cl from many directions
 * @param recoveries each cloud's Σ along the three axes, by each method
 * @param uncollapsed how many of the simulations did not collapse, and so gave no cloud
 */
public record LongCalibration(List<Angle> angles, List<Recovery> recoveries, int uncollapsed) {
    /** The lower ends of the bins of projected axis ratio. */
    public static final List<Double> AXIS_RATIO_BINS = List.of(1.0, 1.25, 1.5, 2.0, 3.0);

    private static final List<Double> STIRRINGS = List.of(1.0, 1.5, 2.0);
    private static final int DIRECTIONS = 32;
    private static final int OUTPUTS_PER_RUN = 3;
    private static final int FEWEST_PIXELS = 30;

    /**
     * One cloud from one direction.
     *
     * @param family the kind of cloud
     * @param axisRatio of the projected Σ_cl
     * @param alphaRatio α_2D / α_cl
     */
    public record Angle(Family family, double axisRatio, double alphaRatio) {}

    /**
     * One method on one view.
     *
     * @param family the kind of cloud
     * @param method the decomposer's name
     * @param truth the cloud's three-dimensional ratio
     * @param ideal the estimates from the true Σ_cl
     * @param recovered the method's estimates, unless it refused
     */
    public record Recovery(
            Family family, String method, double truth, VirialResult ideal, Optional<VirialResult> recovered) {}

    /**
     * Runs {@code seeds} collapses at each of three stirring strengths, takes three outputs of each, and draws as many
     * clouds of each other family on a grid half again as wide.
     */
    public static LongCalibration of(int cells, int seeds, long firstSeed, DoubleConsumer progress) {
        if (seeds < 1) {
            throw new VirialException("The number of seeds is " + seeds + ". Give 1 or more.");
        }
        List<Angle> angles = new ArrayList<>();
        List<Recovery> recoveries = new ArrayList<>();
        int runs = seeds * STIRRINGS.size();
        int uncollapsed = 0;
        for (int run = 0; run < runs; run++) {
            int done = run;
            Collapse collapse = new Collapse(cells, STIRRINGS.get(run % STIRRINGS.size()), firstSeed + run);
            List<Collapse.Snapshot> outputs = collapse.run(part -> progress.accept((done + 0.5 * part) / runs));
            uncollapsed += outputs.isEmpty() ? 1 : 0;
            Bench bench = new Bench(collapse.gravitationalConstant());
            SplittableRandom random = new SplittableRandom(collapse.seed());
            for (int i = 1; i <= OUTPUTS_PER_RUN; i++) {
                for (Family family : Family.values()) {
                    if (family != Family.COLLAPSE) {
                        measure(bench, family, family.draw(3 * cells / 2, random), angles, recoveries);
                    } else if (!outputs.isEmpty()) {
                        measure(
                                bench,
                                family,
                                outputs.get((outputs.size() - 1) * i / OUTPUTS_PER_RUN)
                                        .cloud(),
                                angles,
                                recoveries);
                    }
                }
                progress.accept((run + 0.5 + 0.5 * i / OUTPUTS_PER_RUN) / runs);
            }
        }
        return new LongCalibration(List.copyOf(angles), List.copyOf(recoveries), uncollapsed);
    }

    private static void measure(
            Bench bench, Family family, VolumeCloud cloud, List<Angle> angles, List<Recovery> recoveries) {
        double alpha = bench.truth(cloud).alpha();
        angles.addAll(Direction.isotropic(DIRECTIONS).parallelStream()
                .map(direction -> bench.ideal(Projection.of(cloud, direction)))
                .map(ideal -> new Angle(family, ideal.shape().axisRatio(), ideal.alpha2D() / alpha))
                .toList());
        // Along an axis the box is equally deep everywhere, and the boundary has no partly filled pixels.
        for (Direction axis : List.of(Direction.X, Direction.Y, Direction.Z)) {
            Projection view = Projection.of(cloud, axis);
            if (view.boundary().pixels() >= FEWEST_PIXELS) {
                VirialResult ideal = bench.ideal(view);
                Map<String, VirialResult> recovered = bench.recovered(view);
                for (Decomposer method : Decomposer.builtIn()) {
                    recoveries.add(new Recovery(
                            family, method.name(), alpha, ideal, Optional.ofNullable(recovered.get(method.name()))));
                }
            }
        }
    }

    /** The views whose projected axis ratio lies in one of {@link #AXIS_RATIO_BINS}. */
    public List<Angle> inBin(int bin) {
        double upper = bin + 1 < AXIS_RATIO_BINS.size() ? AXIS_RATIO_BINS.get(bin + 1) : Double.POSITIVE_INFINITY;
        return angles.stream()
                .filter(angle -> angle.axisRatio() >= AXIS_RATIO_BINS.get(bin) && angle.axisRatio() < upper)
                .toList();
    }

    /** The size of ln(α_2D / α_cl) that 68.27% of some views stay within. It includes any bias. */
    public static double scatter(List<Angle> views) {
        double[] sizes = views.stream()
                .mapToDouble(view -> Math.abs(Math.log(view.alphaRatio())))
                .sorted()
                .toArray();
        return sizes[(int) Math.round(0.6827 * (sizes.length - 1))];
    }
}
