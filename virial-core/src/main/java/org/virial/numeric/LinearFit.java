package org.virial.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The sum of some functions of the channel that comes closest to a spectrum, by least squares. */
public final class LinearFit {
    private final List<IntToDoubleFunction> terms;
    private final double[] coefficients;

    /** The sum of the squared residuals; infinite if the functions are not independent. */
    public final double squares;

    /** @param channels those to fit, which must have values */
    public LinearFit(double[] spectrum, int[] channels, List<IntToDoubleFunction> terms) {
        this.terms = terms;
        DMatrixRMaj design = new DMatrixRMaj(channels.length, terms.size());
        Arrays.setAll(design.data, i -> terms.get(i % terms.size()).applyAsDouble(channels[i / terms.size()]));
        DMatrixRMaj values = new DMatrixRMaj(Arrays.stream(channels)
                .mapToDouble(channel -> spectrum[channel])
                .toArray());
        DMatrixRMaj solution = new DMatrixRMaj(terms.size(), 1);
        boolean isSolved = channels.length > terms.size()
                && CommonOps_DDRM.solve(
                        CommonOps_DDRM.multTransA(design, design, null),
                        CommonOps_DDRM.multTransA(design, values, null),
                        solution);
        coefficients = solution.data;
        CommonOps_DDRM.multAdd(-1, design, solution, values);
        double sum = CommonOps_DDRM.dot(values, values);
        squares = isSolved && Double.isFinite(sum) ? sum : Double.POSITIVE_INFINITY;
    }

    public double coefficient(int term) {
        return coefficients[term];
    }

    /** The sum of the terms from one on. */
    public double at(int channel, int firstTerm) {
        return IntStream.range(firstTerm, terms.size())
                .mapToDouble(term -> coefficients[term] * terms.get(term).applyAsDouble(channel))
                .sum();
    }

    /**
     * The few parameters whose misfit is least. Each moves by its step while that helps, and the steps are then halved.
     *
     * @param start near enough to lead there
     */
    public static double[] closest(double[] start, double[] steps, ToDoubleFunction<double[]> misfit) {
        double[] best = start;
        double least = misfit.applyAsDouble(best);
        for (double scale = 1, moves = 0; scale > 0.02 && moves < 60; moves++) {
            double[] from = best;
            for (int way = 0; way < 2 * start.length; way++) {
                double[] next = best.clone();
                next[way / 2] += (way % 2 * 2 - 1) * scale * steps[way / 2];
                double squares = misfit.applyAsDouble(next);
                best = squares < least ? next : best;
                least = Math.min(least, squares);
            }
            scale /= Arrays.equals(best, from) ? 2 : 1;
        }
        return best;
    }

    /** A straight line and a sinusoid, whose rate is in radians for each channel. In the limit of a slow one, that is a cubic. */
    public static List<IntToDoubleFunction> curve(double rate, Channels band) {
        IntToDoubleFunction place = channel -> channel / band.middle() - 1;
        return rate * band.count() < Math.PI / 2
                ? List.of(
                        channel -> 1,
                        place,
                        channel -> Math.pow(place.applyAsDouble(channel), 2),
                        channel -> Math.pow(place.applyAsDouble(channel), 3))
                : List.of(
                        channel -> 1, place, channel -> Math.cos(rate * channel), channel -> Math.sin(rate * channel));
    }
}
