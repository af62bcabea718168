package org.virial.decompose;

import java.util.Arrays;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Heap;
import org.virial.internal.Order;
import org.virial.internal.Parallel;
import org.virial.internal.SpectrumCache;
import org.virial.internal.Stretches;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Grid;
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
    static final double MOST_UNSEEN = 0.1;
    private static final double REACH = 5;
    private static final int PIXELS_FOR_TWO_THREADS = 50_000;

    private final SpectrumCache cache = new SpectrumCache();

    private NonlocalDecomposer() {}

    /** The decomposer; it has no settings. It keeps a bounded cache of kernel spectra, so reuse it. */
    public static NonlocalDecomposer withDefaults() {
        return new NonlocalDecomposer();
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        PixelBox box = column.grid().box();
        if (boundary.pixels() < PIXELS_FOR_TWO_THREADS
                || Parallel.availableThreads() == 1
                || !box.contains(boundary.box())
                || !Heap.isAmple((double) Field.BYTES_PER_PIXEL * (double) box.pixels())) {
            return split(new Field(column, boundary));
        }
        // Finding a large boundary's holes takes one thread. The other prepares for the usual cut-out, which has no
        // gaps.
        return split(Parallel.both(
                        true,
                        () -> new Field(column, boundary),
                        () -> HalfLaplacian.of(column.grid().pixelAspect()).prepare(box, boundary.box(), cache))
                .first());
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new PreparedDecomposer(this, this::split, column, boundary);
    }

    private Decomposition split(Field field) {
        Background background = new Background(field, 1);
        field.checkSurroundings(name(), background);
        requireSuitable(field);
        double[] values = background.subtractFrom(field);
        Footprint data = new Footprint(field.layout.blanks(field), field.box);
        double far = Order.quantile(
                Arrays.stream(data.border).mapToDouble(i -> values[i]).sorted().toArray(), 0.5);
        PixelBox solved = data.withGaps(field.given.box());
        Map2D own = Map2D.of(field.grid.withBox(solved), Unit.MSUN_PER_PC2, Field.crop(values, field.box, solved));
        Map2D envelope = solve(field, data, far, solved);
        return field.result((x, y) -> Field.excess(own.get(x, y), far + envelope.get(x, y)), background, far);
    }

    private static void requireSquareEnough(Grid grid) {
        if (Math.max(grid.pixelAspect(), 1 / grid.pixelAspect()) > MOST_OBLONG) {
            throw new VirialException("The method nonlocal takes pixels up to " + Text.number(MOST_OBLONG)
                    + " times as long as wide, and the map has " + grid + ". Regrid it, or use the method abel.");
        }
    }

    private static void requireSuitable(Field field) {
        requireSquareEnough(field.grid);
        double unseen = Outline.of(field, field.values).unseenFraction();
        if (unseen > MOST_UNSEEN) {
            throw new VirialException(
                    "The boundary runs along the map's edge or along blanks for " + Text.percent(unseen)
                            + " of its length, and the method nonlocal needs the envelope all around. Use a larger map, or another method.");
        }
    }

    /**
     * Makes each unknown pixel the weighted mean of all others, relative to the far level. The iteration needs only the unknowns'
     * box. It overwrites the field's values.
     */
    private Map2D solve(Field field, Footprint data, double far, PixelBox solved) {
        HalfLaplacian operator = HalfLaplacian.of(field.grid.pixelAspect());
        double[] free = new double[solved.width() * solved.height()];
        for (int y = solved.y(), i = 0; y < solved.endY(); y++) {
            for (int pixel = field.box.index(solved.x(), y), end = pixel + solved.width(); pixel < end; pixel++) {
                free[i++] = field.inside[pixel] || data.isGap(pixel) ? 1 : 0;
            }
        }
        double[] known = field.values;
        boolean[] inside = field.inside;
        Stretches.run(known.length, (start, end) -> {
            for (int i = start; i < end; i++) {
                known[i] = inside[i] || Double.isNaN(known[i]) ? 0 : known[i] - far;
            }
        });
        double[] rightSide = new WeightedSums(operator, field.box, solved, cache).apply(known);
        for (int i = 0; i < free.length; i++) {
            rightSide[i] *= free[i];
        }
        return Map2D.of(field.grid.withBox(solved), Unit.MSUN_PER_PC2, operator.solve(free, rightSide, solved, cache));
    }

    /**
     * The weights whose sum over any map is that of its cloud by this method: 1 inside the boundary and negative around it. They
     * sum to zero, and also cancel a tilt. One solve so serves every channel of a cube.
     *
     * @param observed over the cloud's {@link #surroundings}, any finite value where there are data, and a blank elsewhere
     * @return one weight for each pixel of that map, in row-major order; zero where it is blank
     * @throws VirialException if the data do not surround the boundary
     */
    public double[] aperture(Map2D observed, Boundary boundary) {
        requireSquareEnough(observed.grid());
        return new Aperture(observed, boundary, cache).weights();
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
