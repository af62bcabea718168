package org.virial.numeric.solve;

import java.util.function.UnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.numeric.Sums;
import org.virial.support.Parallel;
import org.virial.support.Stretches;
import org.virial.support.Text;

/**
 * Solves a symmetric positive-definite system that is known only by its product with a vector.
 *
 * @param work what an error calls it
 * @param tolerance the residual that is left, relative to the right side
 * @param mostSteps after which it is an error not to have got there
 */
public record ConjugateGradient(String work, double tolerance, int mostSteps) {
    /** {@code estimate} is a quick, approximate inverse of {@code product}, also symmetric and positive definite. */
    public double[] solve(UnaryOperator<double[]> product, UnaryOperator<double[]> estimate, double[] rightSide) {
        return iterate(product, estimate, rightSide, new double[rightSide.length], rightSide.clone());
    }

    /** The same from the multiple of a given shape that leaves the least residual. The tolerance is still relative to the right side. */
    public double[] solve(
            UnaryOperator<double[]> product, UnaryOperator<double[]> estimate, double[] rightSide, double[] shape) {
        double[] solution = new double[rightSide.length];
        double[] residual = rightSide.clone();
        double[] image = product.apply(shape);
        advance(dot(rightSide, image) / dot(image, image), shape, image, solution, residual);
        return iterate(product, estimate, rightSide, solution, residual);
    }

    private double[] iterate(
            UnaryOperator<double[]> product,
            UnaryOperator<double[]> estimate,
            double[] rightSide,
            double[] solution,
            double[] residual) {
        double[] direction = new double[rightSide.length];
        double start = dot(rightSide, rightSide);
        double squared = dot(residual, residual);
        double previous = Double.POSITIVE_INFINITY;
        for (int step = 0; !(squared <= tolerance * tolerance * start); step++) {
            if (step == mostSteps || !Double.isFinite(squared)) {
                throw new VirialException(work + " did not converge: the residual is "
                        + Text.number(Math.sqrt(squared / start)) + " after " + step
                        + " steps. Use another method, or a coarser map.");
            }
            Parallel.checkInterrupt();
            double[] guess = estimate.apply(residual);
            double along = dot(residual, guess);
            turn(direction, along / previous, guess);
            previous = along;
            double[] image = product.apply(direction);
            squared = advance(along / dot(direction, image), direction, image, solution, residual);
        }
        return solution;
    }

    private static void turn(double[] direction, double kept, double[] guess) {
        Stretches.run(direction.length, (start, end) -> {
            for (int i = start; i < end; i++) {
                direction[i] = guess[i] + kept * direction[i];
            }
        });
    }

    /** Returns the new residual's square. */
    private static double advance(
            double length, double[] direction, double[] image, double[] solution, double[] residual) {
        return Stretches.sum(solution.length, (start, end) -> {
            for (int i = start; i < end; i++) {
                solution[i] += length * direction[i];
                residual[i] -= length * image[i];
            }
            return Sums.dot(residual, start, residual, start, end - start);
        });
    }

    private static double dot(double[] a, double[] b) {
        return Stretches.sum(a.length, (start, end) -> Sums.dot(a, start, b, start, end - start));
    }
}
