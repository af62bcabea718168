package org.virial.fits.field;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Plane;
import org.virial.internal.Order;
import org.virial.internal.Plausible;
import org.virial.internal.Text;
import org.virial.map.MapKind;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Refuses maps whose values cannot be what their unit says. */
final class Plausibility {
    private static final int SAMPLES = 10_000;

    private static final String ALLOW = " allow the values if they are right (FitsField.Builder.allowImplausible).";

    /** The finite values other than zero, which surveys use for failed fits, in the unit of the checks. */
    private final double[] sample;

    private final String label;
    private final MapKind which;
    private final Unit unit;

    private final Plane plane;
    private final DoubleUnaryOperator conversion;

    Plausibility(String label, MapKind which, Unit unit, Plane plane, DoubleUnaryOperator conversion) {
        this(label, which, unit, plane, plane.sample(), conversion);
    }

    /** The same from the plane's sample of rows, which is at hand. */
    Plausibility(
            String label, MapKind which, Unit unit, Plane plane, List<double[]> bands, DoubleUnaryOperator conversion) {
        this.label = label;
        this.which = which;
        this.unit = unit;
        this.plane = plane;
        this.conversion = conversion;
        sample = EvenSample.converted(plane, bands, SAMPLES, conversion);
    }

    /** Whether the values lie on both sides of zero. */
    boolean straddlesZero() {
        return sample.length == 0 || (quantile(0.01) < 0 && quantile(0.99) > 0);
    }

    /** A small cloud may lie between the sampled pixels. */
    private double truePeak() {
        double peak = quantile(1);
        for (double[] band : plane.bands()) {
            for (double stored : band) {
                double value = conversion.applyAsDouble(stored);
                peak = value > peak && stored != 0 && Double.isFinite(value) ? value : peak;
            }
        }
        return peak;
    }

    private double quantile(double fraction) {
        return Order.quantileOfUnsorted(sample, fraction);
    }

    void check(Length distance) {
        if (sample.length == 0) {
            return;
        }
        double median = quantile(0.5);
        Optional<String> problem = switch (which) {
            case COLUMN -> Plausible.column(median, quantile(1)).flatMap(doubt -> Plausible.column(median, truePeak()));
            case VELOCITY ->
                Plausible.velocity(median, quantile(0.75) - quantile(0.25), distance.inParsecs())
                        .or(this::tooSlow);
            case DISPERSION -> Plausible.dispersion(median);
            case TEMPERATURE -> Plausible.temperature(median);
        };
        if (problem.isPresent()) {
            throw new VirialException(label + " is implausible: read in " + unit + ", its values " + problem.get()
                    + ". Check that it is the right file. "
                    + (which == MapKind.COLUMN && unit.kind() == Unit.Kind.H2_COLUMN && quantile(1) < 1e19
                            ? (unit.fromBase(quantile(1)) < 30 && !unit.isLogarithmic()
                                            ? "If it holds logarithms, its unit is log10(cm-2); a tracer's column also needs its abundance"
                                            : "If it counts a tracer's molecules, give their abundance")
                                    + " (FitsField.Builder.abundance). "
                            : "")
                    + "State its true unit " + Meaning.unitMethod(which) + ", or"
                    + ALLOW);
        }
    }

    /** Velocities in km/s that are labelled m/s. */
    private Optional<String> tooSlow() {
        if (unit.toBase(1) >= 1) {
            return Optional.empty();
        }
        double spread = quantile(0.75) - quantile(0.25);
        double largest = Math.max(-quantile(0.01), quantile(0.99));
        return largest > 0.05 || spread == 0 || spread > 0.003
                ? Optional.empty()
                : Optional.of("stay within " + Text.number(largest) + " km/s of zero");
    }

    /** The same checks for a cube's moments, in km/s. A line is no narrower than its channels make it. */
    static void checkMoments(
            String label, double[] velocity, double[] dispersion, double channelWidth, Length distance) {
        Plausible.dispersion(Math.max(Order.medianOfFinite(dispersion), channelWidth / Math.sqrt(12)))
                .map(problem -> "dispersions " + problem)
                .or(() -> Plausible.velocity(Order.medianOfFinite(velocity), 0, distance.inParsecs())
                        .map(problem -> "centroids " + problem))
                .ifPresent(problem -> {
                    throw new VirialException(label + " is implausible: its " + problem
                            + ". State the true unit of its axis (SpectralCube.withSpectralUnit), or" + ALLOW);
                });
    }

    /** Both maps are in km/s, so only their values can show that they were given the wrong way round. */
    static void checkOrder(Plausibility velocity, Plausibility dispersion) {
        if (velocity.sample.length > 0
                && dispersion.sample.length > 0
                && velocity.quantile(0) > 0
                && velocity.quantile(0.99) > 1.5 * velocity.quantile(0.01)
                && velocity.quantile(0.5) < 1
                && dispersion.quantile(0.01) > 2 * velocity.quantile(0.99)) {
            throw new VirialException(velocity.label + " has a median of " + Text.number(velocity.quantile(0.5))
                    + " km/s and is never negative, and t"
                    + dispersion.label.substring(1) + " has a median of " + Text.number(dispersion.quantile(0.5))
                    + " km/s. They look swapped. Exchange them, or" + ALLOW);
        }
    }
}
