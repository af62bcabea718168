package org.virial.estimator;

import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.FittedPlane;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * The tidal term W_ext of the virial theorem, from the column around a cloud. It is positive where the surroundings pull the cloud apart.
 *
 * <p>W_ext,2D = (2/π) ∫ Σ_cl (x − x_cm)·g dA, where g is the sheet gravity of Σ − Σ_cl, less the background's tilt and the median of the cut-out's border. Averaged over viewing angles, it equals the three-dimensional term. From one view it shows when a neighbour matters, and
 * no more. Blanks count as lying at that level. An instance is safe across threads.
 */
public final class SheetTide {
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
        Map2D column = cloud.decomposition().column();
        Map2D own = cloud.column();
        SurroundingColumn around = cloud.surroundings();
        double far = around.farLevel();
        Map2D others = Map2D.generate(column.grid(), Unit.MSUN_PER_PC2, (x, y) -> {
            double value = around.values()[around.box().index(x, y)]
                    - far
                    - (own.grid().box().contains(x, y) ? own.get(x, y) : 0);
            return Double.isFinite(value) ? value : 0;
        });
        PixelBox near =
                own.grid().box().grow(1, 1).intersect(column.grid().box()).orElseThrow();
        double[] potential = gravity.signedPotential(others, near);
        FittedPlane centre = cloud.centre();
        double[] sum = {0};
        cloud.boundary()
                .forEach((x, y) -> sum[0] -= own.get(x, y)
                        * ((x - centre.x())
                                        * Differences.slope(potential, near.index(x, y), 1, x - near.x(), near.width())
                                + (y - centre.y())
                                        * Differences.slope(
                                                potential,
                                                near.index(x, y),
                                                near.width(),
                                                y - near.y(),
                                                near.height())));
        return 2 / Math.PI * column.grid().pixelArea() * sum[0];
    }

    @Override
    public String toString() {
        return "SheetTide: G = " + Text.number(gravity.gravitationalConstant()) + " pc km2 s-2 Msun-1";
    }
}
