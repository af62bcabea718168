package org.virial.envelope;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.support.Stretches;
import org.virial.unit.Unit;

/**
 * A low-order polynomial through the far surroundings of a cloud.
 *
 * <p>Samples come in pairs on opposite sides of the cloud, so that its own envelope does not pass for a tilt. The fit
 * minimises absolute deviations, so that a bright neighbour has little pull.
 */
public final class Background {
    private static final int SAMPLES_ACROSS = 14;
    private static final int REWEIGHTINGS = 8;

    /** The samples lie beyond this fraction of the way from the cloud's centre to the edge of the data. */
    private static final double FAR = 0.6;

    /** A slope is fitted along an axis if the data reach this many times the cloud's extent on both sides. */
    private static final double LEAST_REACH = 1.5;

    /** Where blanks leave fewer samples than this, nearer ones are tried. */
    private static final int ENOUGH_SAMPLES = 48;

    private static final double SHRINK = 0.85;

    /** Below this, the samples lie on a line, or on a conic, and what the fit finds across it is rounding error. */
    private static final double LEAST_QUALITY = 1e-6;

    private final double centreX;
    private final double centreY;
    private double reachX = 1;
    private double reachY = 1;
    private final double[] coefficients = new double[6];

    /** Along which axes the slope is known, or was not asked for. */
    private boolean alongX = true;

    private boolean alongY = true;

    public Background(Cutout cutout, int order) {
        PixelBox own = cutout.boundary.box();
        centreX = own.x() + (own.width() - 1) / 2.0;
        centreY = own.y() + (own.height() - 1) / 2.0;
        if (order == 0) {
            return;
        }
        List<Sample> samples = bestSamples(cutout);
        if (!fit(samples, order == 2 && alongX && alongY ? 6 : 3)) {
            alongX = false;
            alongY = false;
        }
        coefficients[1] = alongX ? coefficients[1] : 0;
        coefficients[2] = alongY ? coefficients[2] : 0;
    }

    /** Those of the largest box about the cloud whose rim has enough data, or else of the one that has most. */
    private List<Sample> bestSamples(Cutout cutout) {
        PixelBox own = cutout.boundary.box();
        int margin = Math.min(own.x() - cutout.box.x(), cutout.box.endX() - own.endX());
        int rise = Math.min(own.y() - cutout.box.y(), cutout.box.endY() - own.endY());
        PixelBox best = own.grow(margin, rise);
        List<Sample> widest = samplesWithin(cutout, best);
        int most = widest.size();
        if (most >= ENOUGH_SAMPLES) {
            return widest;
        }
        while (most < ENOUGH_SAMPLES && (alongX || alongY)) {
            margin = (int) (SHRINK * margin);
            rise = (int) (SHRINK * rise);
            int count = samplesWithin(cutout, own.grow(margin, rise)).size();
            if (count > most) {
                most = count;
                best = own.grow(margin, rise);
            }
        }
        return samplesWithin(cutout, best);
    }

    /** A sentence on the slope that could not be fitted, or the empty string. */
    public String omission() {
        return alongX && alongY
                ? ""
                : " No tilt of the background could be removed" + (alongX ? " along y" : alongY ? " along x" : "")
                        + ", for lack of data on both sides.";
    }

    /** A value at a position that runs from −1 to 1 across the data. */
    private record Sample(double u, double v, double value) {}

    /** Makes a box about the cloud the one in use, and samples its rim along the axes that have room. */
    private List<Sample> samplesWithin(Cutout cutout, PixelBox centred) {
        reachX = centred.width() / 2.0;
        reachY = centred.height() / 2.0;
        alongX = centred.width() >= LEAST_REACH * cutout.boundary.box().width();
        alongY = centred.height() >= LEAST_REACH * cutout.boundary.box().height();
        List<Sample> samples = new ArrayList<>();
        for (int j = 0; j < SAMPLES_ACROSS / 2; j++) {
            for (int i = 0; i < SAMPLES_ACROSS; i++) {
                int x = centred.x() + mirroredStep(i, centred.width());
                int y = centred.y() + mirroredStep(j, centred.height());
                int oppositeX = centred.x() + centred.endX() - 1 - x;
                int oppositeY = centred.y() + centred.endY() - 1 - y;
                boolean far = (alongX && Math.abs(x - centreX) > FAR * reachX)
                        || (alongY && Math.abs(y - centreY) > FAR * reachY);
                if (far && isUsable(cutout, x, y) && isUsable(cutout, oppositeX, oppositeY)) {
                    samples.add(sample(cutout, x, y));
                    samples.add(sample(cutout, oppositeX, oppositeY));
                }
            }
        }
        return samples;
    }

    /** Evenly spaced positions that read the same from either end, so a flipped map gives the same fit. */
    private static int mirroredStep(int step, int length) {
        int mirror = SAMPLES_ACROSS - 1 - step;
        return step > mirror
                ? length - 1 - mirroredStep(mirror, length)
                : (int) ((step + 0.5) * length / SAMPLES_ACROSS);
    }

    private static boolean isUsable(Cutout cutout, int x, int y) {
        return !cutout.boundary.contains(x, y) && Double.isFinite(cutout.data.get(x, y));
    }

    private Sample sample(Cutout cutout, int x, int y) {
        return new Sample((x - centreX) / reachX, (y - centreY) / reachY, cutout.data.get(x, y));
    }

    /** Whether the samples were enough for a fit. */
    private boolean fit(List<Sample> samples, int terms) {
        int count = samples.size();
        if (count < 8 * terms) {
            return false;
        }
        Sample[] all = samples.toArray(new Sample[0]);
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(terms);
        DMatrixRMaj normal = new DMatrixRMaj(terms, terms);
        DMatrixRMaj target = new DMatrixRMaj(terms, 1);
        DMatrixRMaj solution = new DMatrixRMaj(terms, 1);
        double[] weights = new double[count];
        Arrays.fill(weights, 1);
        for (int round = 0; round <= REWEIGHTINGS; round++) {
            normal.zero();
            target.zero();
            sumPlane(all, weights, normal, target);
            for (int i = 0; i < count && terms > 3; i++) {
                addCurvature(all[i], weights[i], normal, target);
            }
            if (!solver.setA(normal) || !(solver.quality() > LEAST_QUALITY)) {
                return round > 0;
            }
            solver.solve(target, solution);
            System.arraycopy(solution.data, 0, coefficients, 0, terms);
            reweigh(all, weights);
        }
        return true;
    }

    private void reweigh(Sample[] samples, double[] weights) {
        double sum = 0;
        for (int i = 0; i < samples.length; i++) {
            Sample at = samples[i];
            weights[i] = Math.abs(at.value - coefficients[0] - variation(at.u, at.v));
            sum += weights[i];
        }
        double floor = 0.1 * sum / samples.length;
        for (int i = 0; i < weights.length; i++) {
            weights[i] = weights[i] > floor ? floor / weights[i] : 1;
        }
    }

    /** Sets the plane's part of the normal equations. Their solver reads only the upper triangle. */
    private static void sumPlane(Sample[] samples, double[] weights, DMatrixRMaj normal, DMatrixRMaj target) {
        double ones = 0;
        double u = 0;
        double v = 0;
        double uu = 0;
        double uv = 0;
        double vv = 0;
        double values = 0;
        double valuesU = 0;
        double valuesV = 0;
        for (int i = 0; i < samples.length; i++) {
            Sample at = samples[i];
            double weight = weights[i];
            ones += weight;
            u += weight * at.u;
            v += weight * at.v;
            uu += weight * at.u * at.u;
            uv += weight * at.u * at.v;
            vv += weight * at.v * at.v;
            values += weight * at.value;
            valuesU += weight * at.u * at.value;
            valuesV += weight * at.v * at.value;
        }
        normal.set(0, 0, ones);
        normal.set(0, 1, u);
        normal.set(0, 2, v);
        normal.set(1, 1, uu);
        normal.set(1, 2, uv);
        normal.set(2, 2, vv);
        target.set(0, values);
        target.set(1, valuesU);
        target.set(2, valuesV);
    }

    private static void addCurvature(Sample at, double weight, DMatrixRMaj normal, DMatrixRMaj target) {
        double[] powers = {1, at.u, at.v, at.u * at.u, at.u * at.v, at.v * at.v};
        for (int column = 3; column < powers.length; column++) {
            target.plus(column, weight * powers[column] * at.value);
            for (int row = 0; row <= column; row++) {
                normal.add(row, column, weight * powers[row] * powers[column]);
            }
        }
    }

    private double variation(double u, double v) {
        return u * (coefficients[1] + coefficients[3] * u + coefficients[4] * v)
                + v * (coefficients[2] + coefficients[5] * v);
    }

    /** The polynomial without its constant, which each decomposer anchors in its own way. */
    public double at(int x, int y) {
        return variation((x - centreX) / reachX, (y - centreY) / reachY);
    }

    /** A new array of the cut-out's column less {@link #at}. */
    public double[] removedFrom(Cutout cutout) {
        double[] values = cutout.data.toArray();
        double[] across = new double[cutout.box.width()];
        for (int x = 0; x < across.length; x++) {
            across[x] = (cutout.box.x() + x - centreX) / reachX;
        }
        Stretches.run(cutout.box.height(), across.length, (first, end) -> {
            for (int row = first; row < end; row++) {
                subtractFromRow(values, row * across.length, across, (cutout.box.y() + row - centreY) / reachY);
            }
        });
        return values;
    }

    private void subtractFromRow(double[] values, int start, double[] across, double v) {
        double curvature = coefficients[3];
        double slope = coefficients[1] + coefficients[4] * v;
        double level = variation(0, v);
        for (int x = 0, i = start; x < across.length; x++, i++) {
            // Zero times infinity is NaN, which is what a blank must be.
            values[i] = 0 * values[i] + (values[i] - (across[x] * (slope + curvature * across[x]) + level));
        }
    }

    /** Σ_bg. No column is negative, so where the plane dips below zero that part counts against the envelope. */
    public Map2D toMap(Grid grid, double constant) {
        return Map2D.generate(grid, Unit.MSUN_PER_PC2, (x, y) -> Math.max(0, constant + at(x, y)));
    }
}
