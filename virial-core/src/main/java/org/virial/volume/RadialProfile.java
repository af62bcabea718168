package org.virial.volume;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.virial.numeric.Order;

/** The integrals of a spherical density profile ρ(q), where the cloud ends at q = 1. */
final class RadialProfile {
    private static final int SHELLS = 20_000;
    private static final int COLUMN_NODES = 2000;
    private static final int SIGHT_STEPS = 128;

    final DoubleUnaryOperator density;

    /** The integral of 4πq²ρ over the cloud. */
    final double mass;

    /** |W| R / (G M²) of the cloud. */
    final double binding;

    RadialProfile(DoubleUnaryOperator density) {
        this.density = density;
        double enclosed = 0;
        double energy = 0;
        for (int i = 0; i < SHELLS; i++) {
            // Steps in the fourth root of q resolve a cusp.
            double u = (i + 0.5) / SHELLS;
            double q = u * u * u * u;
            double shell = 4 * Math.PI * q * q * density.applyAsDouble(q) * 4 * u * u * u / SHELLS;
            energy += (enclosed + shell / 2) * shell / q;
            enclosed += shell;
        }
        mass = enclosed;
        binding = energy / (mass * mass);
    }

    /** The isothermal sphere, cut at the dimensionless radius ξ. Runge-Kutta steps in ln ξ. */
    static RadialProfile bonnorEbert(double xi) {
        double first = Math.log(1e-4);
        double step = 1e-3;
        double[] psi = new double[20_000];
        psi[0] = 1e-8 / 6;
        double slope = 1e-8 / 3;
        for (int i = 1; i < psi.length; i++) {
            double t = first + (i - 1) * step;
            double p = psi[i - 1];
            double k1 = Math.exp(2 * t - p) - slope;
            double s2 = slope + step / 2 * k1;
            double k2 = Math.exp(2 * t + step - p - step / 2 * slope) - s2;
            double s3 = slope + step / 2 * k2;
            double k3 = Math.exp(2 * t + step - p - step / 2 * s2) - s3;
            double s4 = slope + step * k3;
            double k4 = Math.exp(2 * t + 2 * step - p - step * s3) - s4;
            psi[i] = p + step / 6 * (slope + 2 * s2 + 2 * s3 + s4);
            slope += step / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
        }
        return new RadialProfile(q -> {
            double position = Math.max(0, (Math.log(q * xi) - first) / step);
            int node = Math.min((int) position, psi.length - 2);
            return Math.exp(-psi[node] - (position - node) * (psi[node + 1] - psi[node]));
        });
    }

    /** The column through the profile out to {@code extent}, as a function of the projected radius. */
    DoubleUnaryOperator column(double extent) {
        double[] radii = new double[COLUMN_NODES];
        double[] columns = new double[COLUMN_NODES];
        // The nodes crowd toward the centre and the limb, where the column changes fastest.
        Arrays.setAll(radii, i -> extent * Math.pow(Math.sin(Math.PI / 2 * (i + 1) / COLUMN_NODES), 2));
        Arrays.setAll(columns, i -> i == COLUMN_NODES - 1 ? 0 : sightLine(radii[i], extent));
        return radius -> Order.interpolate(radii, columns, radius);
    }

    /** Simpson's rule in t, where the distance from the centre is radius × cosh t. */
    private double sightLine(double radius, double extent) {
        double step = Math.log((extent + Math.sqrt(extent * extent - radius * radius)) / radius) / SIGHT_STEPS;
        double growth = Math.exp(step);
        double exponential = 1;
        double sum = 0;
        for (int i = 0; i <= SIGHT_STEPS; i++, exponential *= growth) {
            double q = radius * (exponential + 1 / exponential) / 2;
            sum += (i == 0 || i == SIGHT_STEPS ? 1 : i % 2 == 1 ? 4 : 2) * q * density.applyAsDouble(q);
        }
        return 2 * sum * step / 3;
    }
}
