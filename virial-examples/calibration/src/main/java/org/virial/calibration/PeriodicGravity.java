package org.virial.calibration;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The potential in a periodic cube of unit cells, from the seven-point Laplacian. The Hartley transform, which is real and its
 * own inverse, diagonalises that along each axis.
 */
final class PeriodicGravity implements UnaryOperator<double[]> {
    private final int side;
    private final double gravitationalConstant;
    private final double[] eigenvalues;

    PeriodicGravity(int side, double gravitationalConstant) {
        this.side = side;
        this.gravitationalConstant = gravitationalConstant;
        eigenvalues = IntStream.range(0, side)
                .mapToDouble(k -> 2 * Math.cos(2 * Math.PI * k / side) - 2)
                .toArray();
    }

    @Override
    public double[] apply(double[] density) {
        double[] field = density.clone();
        transform(field);
        double scale = 4 * Math.PI * gravitationalConstant / field.length;
        for (int row = 0; row < side * side; row++) {
            double across = eigenvalues[row % side] + eigenvalues[row / side];
            for (int x = 0; x < side; x++) {
                field[row * side + x] *= row + x == 0 ? 0 : scale / (across + eigenvalues[x]);
            }
        }
        transform(field);
        return field;
    }

    private void transform(double[] field) {
        for (int stride : new int[] {1, side, side * side}) {
            int between = stride == 1 ? side : 1;
            int apart = stride == side * side ? side : side * side;
            IntStream.range(0, side).parallel().forEach(plane -> {
                DoubleFFT_1D fft = new DoubleFFT_1D(side);
                double[][] lines = new double[side][side];
                for (int i = 0; i < side; i++) {
                    for (int line = 0; line < side; line++) {
                        lines[line][i] = field[plane * apart + line * between + i * stride];
                    }
                }
                Arrays.setAll(lines, line -> hartley(fft, lines[line]));
                for (int i = 0; i < side; i++) {
                    for (int line = 0; line < side; line++) {
                        field[plane * apart + line * between + i * stride] = lines[line][i];
                    }
                }
            });
        }
    }

    private double[] hartley(DoubleFFT_1D fft, double[] line) {
        fft.realForward(line);
        double[] result = new double[side];
        result[0] = line[0];
        result[side / 2] = line[1];
        for (int k = 1; k < side / 2; k++) {
            result[k] = line[2 * k] - line[2 * k + 1];
            result[side - k] = line[2 * k] + line[2 * k + 1];
        }
        return result;
    }
}
