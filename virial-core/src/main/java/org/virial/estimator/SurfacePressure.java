package org.virial.estimator;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.nonlocal.Aperture;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;
import org.virial.numeric.fft.SpectrumCache;
import org.virial.support.Text;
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
 * pixels. T is T_2D, with σ_own in place of σ_cl if the cloud has its own spectrum. A constant or a plane in the column cancels, and so does gas that lies on the border of the cut-out.
 * An instance keeps a bounded cache of kernel spectra, so reuse it. It is safe across threads.
 */
public final class SurfacePressure {
    /** The fraction of the rim's pixels that must have line data, or a stated pressure. */
    private static final double LEAST_OF_RIM = 0.5;

    /** A variance on the rim is outlying at this many times the median. */
    private static final double OUTLYING = 10;

    /** The term is doubtful if outliers or a neighbour change it by more than this factor. A smaller change of f than the second figure is within its noise. */
    private static final double MOST_CHANGE = 1.5;

    private static final double LEAST_DIFFERENCE = 0.1;

    /** A cloud with this share of envelope in its column should have gas at its surface. */
    private static final double MUCH_ENVELOPE = 0.25;

    /** Of the aperture's equations. It leaves the term good to a few thousandths of T. */
    private static final double TOLERANCE = 0.02;

    private final SpectrumCache cache = new SpectrumCache();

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
                    Arrays.stream(onRim(
                                    cloud.boundary(),
                                    i -> stated[i] >= 0 ? stated[i] : Double.NaN,
                                    "a stated pressure"))
                            .average()
                            .orElseThrow(),
                    cloud.volume());
        }
        double[] weights = apertureOf(cloud);
        ApertureSums sums = sumsOf(cloud, weights);
        return termOf(
                cloud,
                sums,
                Stream.of(
                                doubtAboutPeak(sums),
                                doubtAboutRim(cloud),
                                doubtAboutNeighbour(cloud, weights, sums),
                                doubtAboutZero(cloud, sums))
                        .flatMap(Optional::stream)
                        .limit(1)
                        .toList());
    }

    /** For noisy copies of one cloud: their T_0, through the aperture of the cloud itself and with no checks. */
    public ToDoubleFunction<MeasuredCloud> forCopiesOf(MeasuredCloud cloud) {
        double[] weights = apertureOf(cloud);
        ApertureSums unchanged = sumsOf(cloud, weights);
        Function<Map2D, ApertureSums> ofColumn =
                ApertureSums.ofCopies(unchanged, weights, cloud.decomposition().column(), cloud.centre());
        return copy -> {
            ApertureSums sums = copy.decomposition() == cloud.decomposition()
                    ? unchanged
                    : ofColumn.apply(copy.decomposition().column());
            return termOf(copy, sums, List.of()).energy();
        };
    }

    private double[] apertureOf(MeasuredCloud cloud) {
        return new Aperture(cloud.decomposition().column(), cloud.boundary(), cache).weights(TOLERANCE);
    }

    private static ApertureSums sumsOf(MeasuredCloud cloud, double[] weights) {
        return sumsOf(cloud, weights, cloud.surroundings().values());
    }

    private static ApertureSums sumsOf(MeasuredCloud cloud, double[] weights, double[] values) {
        return ApertureSums.of(weights, values, cloud.surroundings(), cloud.centre());
    }

    private static SurfaceTerm termOf(MeasuredCloud cloud, ApertureSums sums, List<Caveat> caveats) {
        IntToDoubleFunction variance = cloud.motion()::variance;
        double rim = Arrays.stream(onRim(cloud.boundary(), variance, "line data"))
                .average()
                .orElseThrow();
        double own = cloud.ownDispersion().stream()
                .map(dispersion -> dispersion * dispersion / cloud.motion().mean(variance))
                .findFirst()
                .orElse(1);
        double energy = 1.5 * cloud.mass() * Math.max(0, sums.edgeDensityRatio()) * rim * own;
        return new SurfaceTerm(
                energy,
                energy / (1.5 * cloud.volume()) * Constants.PRESSURE_K_PER_CM3,
                OptionalDouble.of(sums.edgeDensityRatio()),
                OptionalDouble.of(sums.mass() * cloud.column().grid().pixelArea()),
                caveats);
    }

    private static Optional<Caveat> doubtAboutPeak(ApertureSums sums) {
        return Optional.of(sums.edgeDensityRatio())
                .filter(ratio -> ratio > 1)
                .map(ratio -> new Caveat(
                                Caveat.Kind.DOUBTFUL_SURFACE,
                                "The density at the cloud's surface comes out " + Text.rough(ratio)
                                        + " times its mean density, so the cloud is not a density peak, and its surface term is doubtful. State a pressure if you know one.")
                        .with(Caveat.Fact.SURFACE_FACTOR, Caveat.UNKNOWN_FACTOR));
    }

    private static Optional<Caveat> doubtAboutZero(MeasuredCloud cloud, ApertureSums sums) {
        return sums.edgeDensityRatio() > 0 || cloud.envelopeShare() < MUCH_ENVELOPE
                ? Optional.empty()
                : Optional.of(new Caveat(
                                Caveat.Kind.DOUBTFUL_SURFACE,
                                "The density at the cloud's surface comes out as zero, although the cloud has an envelope. Other gas nearby may hide it. State a pressure if you know one.")
                        .with(Caveat.Fact.SURFACE_FACTOR, Caveat.UNKNOWN_FACTOR));
    }

    private static Optional<Caveat> doubtAboutRim(MeasuredCloud cloud) {
        double[] rim = onRim(cloud.boundary(), cloud.motion()::variance, "line data");
        double most = OUTLYING * Order.medianOfFinite(rim);
        double[] usual = Arrays.stream(rim).filter(variance -> variance <= most).toArray();
        double factor = Arrays.stream(rim).average().orElseThrow()
                / Arrays.stream(usual).average().orElseThrow();
        return Optional.of(new Caveat(
                                Caveat.Kind.DOUBTFUL_SURFACE,
                                "At " + (rim.length - usual.length) + " of the rim's " + rim.length
                                        + " pixels the velocity or the line width lies far from the others, which raises the surface pressure by a factor of "
                                        + Text.rough(factor)
                                        + ". Look at the line maps there, and blank any failed fit.")
                        .with(Caveat.Fact.SURFACE_FACTOR, factor))
                .filter(any -> factor > MOST_CHANGE);
    }

    /** The aperture takes the gas around a cloud to be as deep as it is far. A compact, bright neighbour is not. */
    private static Optional<Caveat> doubtAboutNeighbour(MeasuredCloud cloud, double[] weights, ApertureSums sums) {
        double[] values = cloud.surroundings().values();
        PixelBox box = cloud.surroundings().box();
        double[] peak = {Double.NEGATIVE_INFINITY};
        cloud.boundary().forEach((x, y) -> peak[0] = Math.max(peak[0], values[box.index(x, y)]));
        if (Arrays.stream(values).noneMatch(value -> value > peak[0])) {
            return Optional.empty();
        }
        ApertureSums shaved = sumsOf(
                cloud,
                weights,
                Arrays.stream(values).map(value -> Math.min(value, peak[0])).toArray());
        double ratio = sums.edgeDensityRatio();
        double without = shaved.mass() > 0 ? shaved.edgeDensityRatio() : ratio;
        return Optional.of(new Caveat(
                                Caveat.Kind.DOUBTFUL_SURFACE,
                                "A neighbour that is brighter than the cloud changes the density at its surface from "
                                        + Text.rough(without) + " to " + Text.rough(ratio)
                                        + " of its mean density. Mask the neighbour, or state a pressure.")
                        .with(
                                Caveat.Fact.SURFACE_FACTOR,
                                ratio > 0 && without > 0
                                        ? Math.max(ratio / without, without / ratio)
                                        : Caveat.UNKNOWN_FACTOR))
                .filter(any -> Math.abs(ratio - without) > LEAST_DIFFERENCE
                        && (without > MOST_CHANGE * ratio || ratio > MOST_CHANGE * without));
    }

    /** The known values along the outer rim. The edge of a hole is no part of the cloud's surface. */
    private static double[] onRim(Boundary boundary, IntToDoubleFunction quantity, String data) {
        PixelBox box = boundary.box();
        BitSet holes = Neighbours.enclosed(boundary.toMask(box), box.width());
        Boundary outline = holes.isEmpty() ? boundary : boundary.plus(box, (x, y) -> holes.get(box.index(x, y)));
        DoubleStream.Builder rim = DoubleStream.builder();
        int[] pixel = {0};
        boundary.forEach((x, y) -> {
            if (outline.isOnRim(x, y)) {
                rim.add(quantity.applyAsDouble(pixel[0]));
            }
            pixel[0]++;
        });
        double[] values = rim.build().toArray();
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        if (known.length < LEAST_OF_RIM * values.length) {
            throw new VirialException(
                    known.length == 0
                            ? "No pixel on the boundary's rim has " + data + "."
                            : "Only " + Text.percent((double) known.length / values.length)
                                    + " of the boundary's rim has " + data + ", and half is needed.");
        }
        return known;
    }

    /**
     * The density at the cloud's surface over its mean density. It is under 1 for a peak of the density. For a cloud with nothing around it, it is
     * near zero, and noise can make it negative.
     *
     * @throws VirialException if the map does not surround the cloud, or the cloud does not stand out from it
     */
    public double edgeDensityRatio(MeasuredCloud cloud) {
        return sumsOf(cloud, apertureOf(cloud)).edgeDensityRatio();
    }

    @Override
    public String toString() {
        return "SurfacePressure";
    }
}
