package org.virial.decompose;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.internal.ConjugateGradient;
import org.virial.internal.Convolution;
import org.virial.internal.KernelSpectrum;
import org.virial.internal.Neighbours;
import org.virial.internal.Order;
import org.virial.internal.Parallel;
import org.virial.internal.SpectrumCache;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.unit.Unit;

/**
 * Abel's envelope for a boundary of any shape. This is an extension of the paper's method.
 *
 * <p>It solves (−∇²)^½ Σ_env = 0 inside the boundary, with Σ_env = Σ outside. That is exact for spheres and filaments, is
 * linear, and takes no gradient of noisy data. A tilt is removed first. What lies past the data takes the median of
 * their border, and enclosed blanks outside the boundary are solved for along with the envelope.
 *
 * <p>It refuses pixels over 4 times as long as wide, and a boundary that runs along the edge of the data for over 10%
 * of its length. A solver that does not converge is an error too.
 */
public final class NonlocalDecomposer implements Decomposer {
    private static final double MOST_OBLONG = 4;
    private static final double MOST_UNSEEN = 0.1;
    private static final double REACH = 5;

    private final SpectrumCache cache = new SpectrumCache();

    private NonlocalDecomposer() {}

    /** The decomposer; it has no settings. It keeps a bounded cache of kernel spectra, so reuse it. */
    public static NonlocalDecomposer withDefaults() {
        return new NonlocalDecomposer();
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        Field field = new Field(column, boundary);
        Background background = new Background(field, 1);
        field.checkSurroundings(name(), background);
        requireSuitable(field);
        double[] values = background.subtractFrom(field);
        BitSet beyond = blanksPastTheData(field, values);
        double far = borderMedian(field, values, beyond);

        boolean[] unknown = field.inside.clone();
        double[] known = new double[values.length];
        PixelBox solved = boundary.box();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                known[i] = unknown[i] ? 0 : values[i] - far;
            } else if (!beyond.get(i)) {
                unknown[i] = true;
                solved = solved.union(new PixelBox(
                        field.box.x() + i % field.box.width(), field.box.y() + i / field.box.width(), 1, 1));
            }
        }
        Map2D envelope = solve(field, known, unknown, solved);
        return field.result(
                (x, y) -> Field.excess(values[field.box.index(x, y)], far + envelope.get(x, y)), background, far);
    }

    private static void requireSuitable(Field field) {
        double aspect = field.grid.pixelAspect();
        if (Math.max(aspect, 1 / aspect) > MOST_OBLONG) {
            throw new VirialException("The method nonlocal takes pixels up to " + Text.number(MOST_OBLONG)
                    + " times as long as wide, and the map has " + field.grid + ". Regrid it, or use the method abel.");
        }
        double unseen = Outline.of(field, field.values).unseenFraction();
        if (unseen > MOST_UNSEEN) {
            throw new VirialException(
                    "The boundary runs along the map's edge or along blanks for " + Text.percent(unseen)
                            + " of its length, and the method nonlocal needs the envelope all around. Use a larger map, or another method.");
        }
    }

    /** The blanks that connect to the cut-out's edge, and so count as lying past it. */
    private static BitSet blanksPastTheData(Field field, double[] values) {
        BitSet beyond = new BitSet();
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i]) && !beyond.get(i) && borders(field, i, neighbour -> false)) {
                beyond.or(
                        Neighbours.flood(i, field.box.width(), field.box.height(), next -> Double.isNaN(values[next])));
            }
        }
        return beyond;
    }

    private static boolean borders(Field field, int pixel, IntPredicate pastTheData) {
        for (int side = 0; side < 4; side++) {
            int neighbour = field.neighbour(pixel, side);
            if (neighbour < 0 || pastTheData.test(neighbour)) {
                return true;
            }
        }
        return false;
    }

    private static double borderMedian(Field field, double[] values, BitSet beyond) {
        double[] border = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]) && borders(field, i, beyond::get))
                .mapToDouble(i -> values[i])
                .sorted()
                .toArray();
        return Order.quantile(border, 0.5);
    }

    /** Makes each unknown pixel the weighted mean of all others. The iteration needs only the unknowns' box. */
    private Map2D solve(Field field, double[] known, boolean[] unknown, PixelBox solved) {
        HalfLaplacian operator = HalfLaplacian.of(field.grid.pixelAspect());
        double[] mask = new double[unknown.length];
        Arrays.setAll(mask, i -> unknown[i] ? 1 : 0);
        double[] free = field.crop(mask, solved);
        double[] rightSide = field.crop(weightedSums(operator, known, field.box), solved);
        Arrays.setAll(rightSide, i -> free[i] * rightSide[i]);
        double[] envelope = ConjugateGradient.solve(
                "The nonlocal envelope",
                vector -> {
                    double[] image = weightedSums(operator, vector, solved);
                    Arrays.setAll(image, i -> free[i] * (operator.total() * vector[i] - image[i]));
                    return image;
                },
                rightSide,
                200 + solved.width() + solved.height());
        return Map2D.of(field.grid.withBox(solved), Unit.MSUN_PER_PC2, envelope);
    }

    private double[] weightedSums(HalfLaplacian operator, double[] values, PixelBox box) {
        int threads = Parallel.availableThreads();
        KernelSpectrum.Padding padding = KernelSpectrum.Padding.of(box.width(), box.height(), 1);
        KernelSpectrum kernel = cache.get(
                padding,
                operator.aspect(),
                () -> new KernelSpectrum(padding, (x, y, z) -> operator.weight(x, y), threads));
        return Convolution.apply(kernel, values, box.width(), box.height(), 1, threads);
    }

    @Override
    public String name() {
        return "nonlocal";
    }

    @Override
    public PixelBox surroundings(Boundary boundary) {
        return Field.scaled(boundary, REACH);
    }

    @Override
    public String toString() {
        return "NonlocalDecomposer";
    }
}
