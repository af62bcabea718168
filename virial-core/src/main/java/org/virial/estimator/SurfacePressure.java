package org.virial.estimator;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.diagnostic.VirialException;
import org.virial.internal.FittedPlane;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;
import org.virial.unit.Constants;

/**
 * The surface term of the virial theorem, measured from the maps with no assumed depth. This is an extension of the paper's method.
 *
 * <p>Enlarging a cloud by a factor λ adds mass at the rate dM/d ln λ = 3 ρ_edge V. With the {@link NonlocalDecomposer#aperture
 * aperture} w, for which M = Σ w·Σ, that gives
 *
 * <pre>
 * f   = ρ_edge V / M = (2 + Σ w·(x·∇Σ) / Σ w·Σ) / 3
 * T_0 = f · (σ_rim² / σ_cl²) · T
 * </pre>
 *
 * Here x runs from the centre of mass, and σ_rim² is the plain mean of σ_th² + σ_NT² + (v − v_CM)² over the boundary's outermost
 * pixels. T is T_2D, with σ_own in place of σ_cl if the cloud has its own spectrum. A constant or a plane in the column cancels.
 * An instance keeps a bounded cache of kernel spectra, so reuse it. It is safe across threads.
 */
public final class SurfacePressure {
    /** The fraction of the rim's pixels that must have line data, or a stated pressure. */
    private static final double LEAST_OF_RIM = 0.5;

    private final NonlocalDecomposer apertures = NonlocalDecomposer.withDefaults();

    private SurfacePressure() {}

    /** The estimator; it has no settings. */
    public static SurfacePressure withDefaults() {
        return new SurfacePressure();
    }

    /**
     * The term of a cloud. If its observation has a {@link MapKind#PRESSURE pressure}, the mean of that along the rim is used,
     * and nothing is measured.
     *
     * @throws VirialException if the map does not surround the cloud, or the rim has too little line data
     */
    public SurfaceTerm estimate(MeasuredCloud cloud) {
        if (cloud.maps().has(MapKind.PRESSURE)) {
            double[] stated = cloud.measurements(MapKind.PRESSURE);
            return SurfaceTerm.stated(
                    meanOnRim(cloud.boundary(), i -> stated[i] >= 0 ? stated[i] : Double.NaN, "a stated pressure"),
                    cloud.volume());
        }
        PixelMotion motion = cloud.motion();
        PixelMotion.Widths widths = motion.widths();
        IntToDoubleFunction variance = i -> widths.thermal()[i] + Math.max(0, widths.excess()[i]) + motion.bulk(i);
        double rim = meanOnRim(cloud.boundary(), variance, "line data");
        double own = cloud.ownDispersion().stream()
                .map(dispersion -> dispersion * dispersion / motion.mean(variance))
                .findFirst()
                .orElse(1);
        double ratio = edgeDensityRatio(cloud);
        double energy = 1.5 * cloud.mass() * Math.max(0, ratio) * rim * own;
        return new SurfaceTerm(
                energy, energy / (1.5 * cloud.volume()) * Constants.PRESSURE_K_PER_CM3, OptionalDouble.of(ratio));
    }

    private static double meanOnRim(Boundary boundary, IntToDoubleFunction quantity, String data) {
        DoubleStream.Builder rim = DoubleStream.builder();
        int[] pixel = {0};
        boundary.forEach((x, y) -> {
            if (boundary.isOnRim(x, y)) {
                rim.add(quantity.applyAsDouble(pixel[0]));
            }
            pixel[0]++;
        });
        double[] values = rim.build().toArray();
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        if (known.length < LEAST_OF_RIM * values.length) {
            throw new VirialException("Only " + Text.percent((double) known.length / values.length)
                    + " of the boundary's rim has " + data + ", and half is needed. Draw a tighter boundary.");
        }
        return Arrays.stream(known).sum() / known.length;
    }

    /**
     * The density at the cloud's surface over its mean density. It is under 1 for a peak of the density. For a cloud with nothing
     * around it, it is near zero, and noise can make it negative.
     *
     * @throws VirialException if the map does not surround the cloud, or the cloud does not stand out from it
     */
    public double edgeDensityRatio(MeasuredCloud cloud) {
        Map2D column = cloud.decomposition().column();
        PixelBox box = column.grid().box();
        double[] values = column.toArray();
        double[] weights = apertures.aperture(column, cloud.boundary());
        FittedPlane centre = cloud.centre();
        double mass = 0;
        double growth = 0;
        for (int y = 0, i = 0; y < box.height(); y++) {
            for (int x = 0; x < box.width(); x++, i++) {
                if (weights[i] != 0) {
                    mass += weights[i] * values[i];
                    growth += weights[i]
                            * ((box.x() + x - centre.x()) * Differences.slope(values, i, 1, x, box.width())
                                    + (box.y() + y - centre.y())
                                            * Differences.slope(values, i, box.width(), y, box.height()));
                }
            }
        }
        if (!(mass > 0)) {
            throw new VirialException(
                    "The cloud does not stand out from the column around it. Draw the boundary around a peak.");
        }
        return (2 + growth / mass) / 3;
    }

    @Override
    public String toString() {
        return "SurfacePressure";
    }
}
