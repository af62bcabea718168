package org.virial.estimator;

import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.FittedPlane;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * The tidal term W_ext of the virial theorem, from the column around a cloud. It is positive where the surroundings pull the cloud apart.
 *
 * <p>W_ext,2D = (2/π) ∫ Σ_cl (x − x_cm)·g dA, where g is the sheet gravity of Σ − Σ_cl, less the background's tilt and the median of the cut-out's border. Averaged over viewing angles, it equals the three-dimensional term. From one view it shows when a neighbour matters, and
 * no more. Blanks that data enclose are interpolated, and others count as lying at that level. An instance is safe across threads.
 */
public final class SheetTide {
    private static final double FEWEST_BLOCKS = 2500;

    private final SheetGravity gravity;

    private SheetTide(SheetGravity gravity) {
        this.gravity = gravity;
    }

    /** The physical G, and all processors. */
    public static SheetTide withDefaults() {
        return new SheetTide(SheetGravity.withDefaults());
    }

    /** Takes G and the threads from an estimator of the self-gravity. */
    public SheetTide withGravity(SheetGravity other) {
        return new SheetTide(other);
    }

    /** W_ext,2D in M☉ km² s⁻², from the gas in the cloud's cut-out. */
    public double energy(MeasuredCloud cloud) {
        Grid grid = cloud.decomposition().column().grid();
        Map2D own = cloud.column();
        SurroundingColumn around = cloud.surroundings();
        PixelBox box = around.box();
        double far = around.farLevel();
        double[] values = around.withoutGaps(grid.pixelAspect());
        // A large cloud is summed in square blocks of pixels, which are counted from the cut-out's corner.
        int side = (int) Math.max(1, Math.sqrt(cloud.boundary().pixels() / FEWEST_BLOCKS));
        PixelBox blocks = new PixelBox(0, 0, (box.width() - 1) / side + 1, (box.height() - 1) / side + 1);
        double[] others = new double[blocks.width() * blocks.height()];
        for (int y = 0, i = 0; y < box.height(); y++) {
            for (int x = 0, row = y / side * blocks.width(); x < box.width(); x++, i++) {
                others[row + x / side] += Double.isFinite(values[i]) ? values[i] - far : 0;
            }
        }
        cloud.boundary()
                .forEach((x, y) -> others[blocks.index((x - box.x()) / side, (y - box.y()) / side)] -=
                        Double.isFinite(values[box.index(x, y)]) ? own.get(x, y) : 0);
        PixelBox inner = own.grid().box();
        PixelBox near = PixelBox.spanning(
                        (inner.x() - box.x()) / side,
                        (inner.y() - box.y()) / side,
                        (inner.endX() - 1 - box.x()) / side,
                        (inner.endY() - 1 - box.y()) / side)
                .grow(1, 1)
                .intersect(blocks)
                .orElseThrow();
        // With the pixels' own size for the blocks', both the potential and its slope for each block are too large by
        // their side.
        double[] potential = gravity.signedPotential(Map2D.of(grid.withBox(blocks), Unit.MSUN_PER_PC2, others), near);
        FittedPlane centre = cloud.centre();
        double[] sum = {0};
        cloud.boundary().forEach((x, y) -> {
            int u = (x - box.x()) / side;
            int v = (y - box.y()) / side;
            sum[0] -= own.get(x, y)
                    * ((x - centre.x()) * Differences.slope(potential, near.index(u, v), 1, u - near.x(), near.width())
                            + (y - centre.y())
                                    * Differences.slope(
                                            potential, near.index(u, v), near.width(), v - near.y(), near.height()));
        });
        return 2 / Math.PI * grid.pixelArea() * sum[0] / (side * side);
    }

    @Override
    public String toString() {
        return "SheetTide: G = " + Text.number(gravity.gravitationalConstant()) + " pc km2 s-2 Msun-1";
    }
}
