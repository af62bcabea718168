package org.virial.numeric.fft;

/** Real rows of equal length, read without copying the whole array. */
@FunctionalInterface
public interface Rows {
    void copy(int row, double[] target);

    static Rows of(double[] values, int width) {
        return (row, target) -> System.arraycopy(values, row * width, target, 0, width);
    }
}
