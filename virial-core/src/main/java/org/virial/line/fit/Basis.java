package org.virial.line.fit;

import java.util.ArrayList;
import java.util.List;
import org.virial.numeric.Sums;

/** Orthonormal shapes over a band, which can be taken out of a spectrum. */
final class Basis {

    final List<double[]> shapes = new ArrayList<>();

    /** Takes over an array, and adds what it has beside the shapes so far. */
    void add(double[] shape) {
        double before = dot(shape, shape);
        double left = dot(removeFrom(shape), shape);
        if (left > 1e-10 * before) {
            Sums.scale(shape, 1 / Math.sqrt(left));
            shapes.add(shape);
        }
    }

    /** Changes the array, and returns it. */
    double[] removeFrom(double[] values) {
        for (double[] shape : shapes) {
            double part = dot(values, shape);
            for (int i = 0; i < values.length; i++) {
                values[i] -= part * shape[i];
            }
        }
        return values;
    }

    static double dot(double[] first, double[] second) {
        return Sums.dot(first, 0, second, 0, first.length);
    }
}
