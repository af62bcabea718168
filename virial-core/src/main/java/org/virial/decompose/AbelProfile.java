package org.virial.decompose;

import java.util.Arrays;
import org.virial.envelope.abel.RingProfile;
import org.virial.numeric.Order;
import org.virial.support.Text;

/**
 * The equivalent sphere that Abel's method builds for a cloud. All arrays are copies, and share {@link #radius()}.
 * The background has been taken off the columns.
 */
public final class AbelProfile {
    private static final int ENVELOPE_NODES = 32;
    private static final int ANGLES = 96;
    /** For each node of the envelope, R′/R_c at each angle. */
    private static final double[][] REACHES = reaches();

    private final double[] radius;
    private final double[] column;

    /** The constant by which {@link #column} was raised, to keep its logarithm tame. */
    private final double lift;

    private final double edgeLevel;
    private final double cloudRadius;

    /** Σ_env at equal steps of √(1 − R²/R_c²), in which it is smooth up to the cloud's edge. */
    private final double[] envelope = new double[ENVELOPE_NODES + 1];

    AbelProfile(double[] radius, double[] column, double edgeLevel, double lift) {
        this.radius = radius;
        this.column = column;
        this.edgeLevel = edgeLevel;
        this.lift = lift;
        cloudRadius = radiusAt(radius, column, edgeLevel);
        int outside = 0;
        while (outside < radius.length && radius[outside] <= cloudRadius) {
            outside++;
        }
        for (int node = 0; node <= ENVELOPE_NODES; node++) {
            envelope[node] = projectEnvelope(REACHES[node], outside);
        }
    }

    private static double[][] reaches() {
        double[][] reaches = new double[ENVELOPE_NODES + 1][ANGLES];
        for (int angle = 0; angle < ANGLES; angle++) {
            double step = Math.tan(Math.PI / 2 * (angle + 0.5) / ANGLES) / ENVELOPE_NODES;
            for (int node = 0; node <= ENVELOPE_NODES; node++) {
                reaches[node][angle] = Math.sqrt(1 + node * step * node * step);
            }
        }
        return reaches;
    }

    /**
     * Inverting Σ, cutting ρ at R_c and projecting again amount to one mean of the profile outside the cloud: over θ from
     * 0 to π/2, of Σ at R′² = R_c² + (R_c² − R²) tan²θ. It takes no derivative.
     */
    private double projectEnvelope(double[] reaches, int outside) {
        double sum = 0;
        int angle = 0;
        double scale = cloudRadius;
        for (int outer = outside; outer < radius.length && angle < ANGLES; outer++) {
            double start = radius[outer - 1];
            double end = radius[outer];
            int first = angle;
            double past = 0;
            for (; angle < ANGLES && scale * reaches[angle] < end; angle++) {
                past += scale * reaches[angle] - start;
            }
            if (angle > first) {
                sum += (angle - first) * column[outer - 1] + (column[outer] - column[outer - 1]) * past / (end - start);
            }
        }
        return Math.min(edgeLevel, (sum + (ANGLES - angle) * column[column.length - 1]) / ANGLES);
    }

    private static double radiusAt(double[] radius, double[] column, double level) {
        int above = -1;
        int below = column.length;
        while (below - above > 1) {
            int middle = (above + below) >>> 1;
            if (column[middle] > level) {
                above = middle;
            } else {
                below = middle;
            }
        }
        if (above < 0 || below == column.length) {
            return radius[Math.max(above, 0)];
        }
        double part = (column[above] - level) / (column[above] - column[below]);
        double inner = radius[above] * radius[above];
        return Math.sqrt(inner + part * (radius[below] * radius[below] - inner));
    }

    /** A profile with a share of its outer part taken from rings, whose levels are lower by {@code shift}. */
    static AbelProfile blended(
            double[] radius,
            double[] column,
            double edgeLevel,
            double lift,
            RingProfile rings,
            double shift,
            double share) {
        double cloudRadius = radiusAt(radius, column, edgeLevel);
        int inner = 0;
        while (inner < column.length && column[inner] > edgeLevel) {
            inner++;
        }
        double[] radii = Arrays.copyOf(radius, inner + rings.distance.length);
        double[] columns = Arrays.copyOf(column, radii.length);
        for (int ring = 0; ring < rings.distance.length; ring++) {
            radii[inner + ring] = cloudRadius + rings.distance[ring];
            double sorted = ring == 0 ? edgeLevel : Order.interpolate(radius, column, radii[inner + ring]);
            columns[inner + ring] = Math.min(edgeLevel, sorted + share * (rings.level[ring] + shift - sorted));
        }
        return inner == 0
                ? new AbelProfile(radius, column, edgeLevel, lift)
                : new AbelProfile(radii, columns, edgeLevel, lift);
    }

    /** Σ_cl/Σ as a function of Σ/Σ_edge. */
    double cloudFraction(double contrast) {
        if (contrast <= 1) {
            return 0;
        }
        double level = contrast * edgeLevel;
        double relative = cloudRadius == 0 ? 0 : radiusAt(radius, column, level) / cloudRadius;
        double position = ENVELOPE_NODES * Math.sqrt(Math.max(0, 1 - relative * relative));
        int node = Math.min((int) position, ENVELOPE_NODES - 1);
        return 1 - (envelope[node] + (position - node) * (envelope[node + 1] - envelope[node])) / level;
    }

    /** The effective radius R in pc, rising from zero at the peak. */
    public double[] radius() {
        return radius.clone();
    }

    /** R_c in pc, where the profile falls to the mean level on the boundary. */
    public double cloudRadius() {
        return cloudRadius;
    }

    /** Σ(R) in M☉ pc⁻². */
    public double[] column() {
        return Arrays.stream(column).map(value -> value - lift).toArray();
    }

    /** Σ_cl(R) in M☉ pc⁻²; zero from R_c on. */
    public double[] cloudColumn() {
        return Arrays.stream(column)
                .map(value -> value * cloudFraction(value / edgeLevel))
                .toArray();
    }

    /** ρ(r) in M☉ pc⁻³, by the inverse Abel transform. It amplifies noise, and Σ_cl does not depend on it. */
    public double[] density() {
        double[] density = new double[radius.length];
        for (int i = 0; i < radius.length; i++) {
            double squared = radius[i] * radius[i];
            // With Σ linear in R² on each step, the transform's singular integral is elementary.
            for (int k = i; k + 1 < radius.length; k++) {
                double depths =
                        Math.sqrt(radius[k + 1] * radius[k + 1] - squared) + Math.sqrt(radius[k] * radius[k] - squared);
                density[i] += depths == 0 ? 0 : 2 / Math.PI * (column[k] - column[k + 1]) / depths;
            }
        }
        return density;
    }

    @Override
    public String toString() {
        return "AbelProfile: " + radius.length + " radii out to " + Text.number(radius[radius.length - 1])
                + " pc\n  cloud radius "
                + Text.number(cloudRadius) + " pc; column " + Text.number(column[0] - lift) + " at the peak and "
                + Text.number(edgeLevel - lift) + " Msun/pc2 at the edge";
    }
}
