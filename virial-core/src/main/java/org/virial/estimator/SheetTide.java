package org.virial.estimator;

import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.FittedPlane;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * The tidal term W_ext of the virial theorem, from the column around a cloud. It is positive where the surroundings pull the cloud apart.
 *
 * <p>W_ext,2D = (2/π) ∫ Σ_cl (x − x_cm)·g dA, where g is the sheet gravity of Σ − Σ_cl, less the plane through the border of the
 * cut-out. Averaged over viewing angles, it equals the three-dimensional term. From one view it shows when a neighbour matters, and
 * no more. Blanks count as lying on that plane. An instance is safe across threads.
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
        FittedPlane far = borderOf(column);
        Map2D others = Map2D.generate(column.grid(), Unit.MSUN_PER_PC2, (x, y) -> {
            double value = column.get(x, y) - far.at(x, y) - (own.grid().box().contains(x, y) ? own.get(x, y) : 0);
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

    /** The plane through the first and the last pixel that have data in each row and in each column. */
    static FittedPlane borderOf(Map2D column) {
        PixelBox box = column.grid().box();
        FittedPlane.Sums sums = new FittedPlane.Sums();
        for (int y = box.y(); y < box.endY(); y++) {
            addFirst(column, box.x(), y, 1, 0, sums);
            addFirst(column, box.endX() - 1, y, -1, 0, sums);
        }
        for (int x = box.x(); x < box.endX(); x++) {
            addFirst(column, x, box.y(), 0, 1, sums);
            addFirst(column, x, box.endY() - 1, 0, -1, sums);
        }
        return sums.fit();
    }

    private static void addFirst(Map2D column, int startX, int startY, int stepX, int stepY, FittedPlane.Sums sums) {
        for (int x = startX, y = startY; column.grid().box().contains(x, y); x += stepX, y += stepY) {
            if (Double.isFinite(column.get(x, y))) {
                sums.add(x, y, column.get(x, y), 1);
                return;
            }
        }
    }

    @Override
    public String toString() {
        return "SheetTide: G = " + Text.number(gravity.gravitationalConstant()) + " pc km2 s-2 Msun-1";
    }
}
