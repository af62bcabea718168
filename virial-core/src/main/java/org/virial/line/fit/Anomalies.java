package org.virial.line.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Hyperfine strengths that differ from the table's, as one spectrum or several together show them. Groups are freed one at a time, for
 * as long as each is significant. The others then still tell the optical depth.
 *
 * @param groups how many were freed
 */
record Anomalies(HyperfinePattern pattern, int groups) {

    /** A group with this share of the strength is the one that the others are compared with. */
    private static final double MAIN = 0.4;

    /** A line that is not quite Gaussian feigns smaller changes. */
    private static final double SMALLEST = 0.03;

    /** As parts of a group's strength. */
    private static final double LOWEST = -0.95;

    private static final double HIGHEST = 10;

    private static final double STEP = 0.01;
    private static final int ROUNDS = 8;

    /** The best parameters of one pixel. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Fit(LeastSquares problem, double[] values) {}

    /**
     * Empty if the spectra show none.
     *
     * @param penalty what a group must gain in χ²/F
     * @param needed a gain that all of them must come near, for the search to go on
     */
    static Optional<Anomalies> of(List<Fit> fits, double penalty, double needed) {
        HyperfinePattern table = fits.get(0).problem.bands.get(0).band.pattern();
        int[] groups = table.groups();
        double[] shares = new double[1 + Arrays.stream(groups).max().orElseThrow()];
        IntStream.range(0, groups.length).forEach(i -> shares[groups[i]] += table.strengths()[i]);
        int[] candidates = IntStream.range(0, shares.length)
                .filter(group -> shares[group] < MAIN)
                .toArray();
        Function<double[], HyperfinePattern> patternOf = parts -> table.raisedBy(i -> parts[groups[i]]);
        double[] parts = new double[shares.length];
        List<Fit> current = fits;
        for (int round = 0; round < ROUNDS && candidates.length > 0; round++) {
            Equations equations = new Equations(parts.length);
            for (Fit fit : current) {
                equations.add(fit, parts, candidates, patternOf);
            }
            double[] before = parts;
            double[] next = equations.select(candidates, penalty);
            if (round == 0 && equations.gainOf(next) < needed / 2) {
                break;
            }
            parts = Arrays.stream(next)
                    .map(part -> Math.max(LOWEST, Math.min(HIGHEST, part)))
                    .toArray();
            if (IntStream.range(0, next.length).allMatch(group -> Math.abs(next[group] - before[group]) < STEP / 2)) {
                break;
            }
            HyperfinePattern pattern = patternOf.apply(parts);
            current = current.stream()
                    .map(fit -> {
                        LeastSquares problem = fit.problem.with(pattern);
                        return new Fit(problem, problem.minimise(fit.values).values());
                    })
                    .toList();
        }
        int freed = (int) Arrays.stream(parts).filter(part -> part != 0).count();
        return Optional.of(new Anomalies(patternOf.apply(parts), freed)).filter(any -> freed > 0);
    }

    /** The normal equations of the groups' changes from the table, once each pixel's own parameters have followed them. */
    private static final class Equations {
        private final DMatrixRMaj normal;
        private final double[] gradient;

        Equations(int groups) {
            // Where the data say little, a change is unlikely to exceed the strength itself.
            normal = CommonOps_DDRM.identity(groups);
            gradient = new double[groups];
        }

        void add(Fit fit, double[] parts, int[] candidates, Function<double[], HyperfinePattern> patternOf) {
            BandModel first = fit.problem.bands.get(0);
            first.evaluate(fit.values);
            double[] model = first.unpacked();
            Basis followed = first.reach();
            double[] left = first.data.residuals(model);
            double[][] slopes = new double[parts.length][];
            for (int group : candidates) {
                double[] raised = parts.clone();
                raised[group] += STEP;
                BandModel other = first.with(first.band.with(patternOf.apply(raised)));
                other.evaluate(fit.values);
                double[] slope = other.unpacked();
                Arrays.setAll(slope, i -> (slope[i] - model[i]) / STEP);
                slopes[group] = followed.removeFrom(slope);
            }
            for (int a : candidates) {
                gradient[a] += first.data.weight() * Basis.dot(slopes[a], left);
                for (int b : candidates) {
                    double product = first.data.weight() * Basis.dot(slopes[a], slopes[b]);
                    normal.add(a, b, product);
                    gradient[a] += product * parts[b];
                }
            }
        }

        double gainOf(double[] parts) {
            return Basis.dot(parts, gradient);
        }

        double[] select(int[] candidates, double penalty) {
            double[] best = new double[gradient.length];
            while (true) {
                double[] known = best;
                Optional<double[]> next = Arrays.stream(candidates)
                        .filter(group -> known[group] == 0)
                        .boxed()
                        .flatMap(group -> Stream.of(solve(IntStream.range(0, known.length)
                                        .filter(i -> i == group || known[i] != 0)
                                        .toArray()))
                                .filter(parts -> Math.abs(parts[group]) > SMALLEST))
                        .max(Comparator.comparingDouble(this::gainOf))
                        .filter(parts -> gainOf(parts) > gainOf(known) + penalty);
                if (next.isEmpty()) {
                    return best;
                }
                best = next.get();
            }
        }

        private double[] solve(int[] free) {
            DMatrixRMaj solution = new DMatrixRMaj(free.length, 1);
            CommonOps_DDRM.solve(
                    CommonOps_DDRM.extract(normal, free, free.length, free, free.length, null),
                    new DMatrixRMaj(Arrays.stream(free)
                            .mapToDouble(group -> gradient[group])
                            .toArray()),
                    solution);
            double[] parts = new double[gradient.length];
            IntStream.range(0, free.length).forEach(i -> parts[free[i]] = solution.get(i));
            return parts;
        }
    }
}
