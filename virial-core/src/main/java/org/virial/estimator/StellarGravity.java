package org.virial.estimator;

import java.util.List;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Star;
import org.virial.numeric.FittedPlane;
import org.virial.support.Text;
import org.virial.unit.Constants;

/**
 * The gravitational term between a cloud and the stars inside its boundary.
 *
 * <p>A star of mass M adds W_* = (2/π) M ψ, where ψ is the sheet potential of Σ_cl at the star. That is exact for a star at the centre of
 * any sphere, and otherwise in the mean over viewing angles. The stars' pull on each other does not count. An instance is safe across threads.
 */
public final class StellarGravity {

    /** In pixels. Beyond this distance, a pixel pulls as a point does, to 0.1%. */
    private static final double NEAR = 7;

    /**
     * What a cloud has of a field's stars.
     *
     * @param count how many lie inside its boundary
     * @param weighed how many of those have a mass
     * @param mass in M☉
     * @param energy W_* in M☉ km² s⁻², which is negative or zero
     * @param central the part of that from stars within half a radius of the centre of mass. Any other may well lie in front of the cloud
     */
    public record Stars(int count, int weighed, double mass, double energy, double central) {}

    private final double gravitationalConstant;

    private StellarGravity(double gravitationalConstant) {
        this.gravitationalConstant = gravitationalConstant;
    }

    /** The physical G. */
    public static StellarGravity withDefaults() {
        return new StellarGravity(Constants.GRAVITATIONAL_CONSTANT);
    }

    /** Takes G from an estimator of the self-gravity. */
    public StellarGravity withGravity(SheetGravity other) {
        return new StellarGravity(other.gravitationalConstant());
    }

    /** For the stars of the cloud's observation. */
    public Stars estimate(MeasuredCloud cloud) {
        List<Star> inside = cloud.maps().stars().orElse(List.of()).stream()
                .filter(star -> star.isIn(cloud.boundary()))
                .toList();
        List<Star> weighed =
                inside.stream().filter(star -> star.mass().isPresent()).toList();
        Grid grid = cloud.column().grid();
        FittedPlane centre = weighed.isEmpty() ? null : cloud.centre();
        double mass = 0;
        double energy = 0;
        double central = 0;
        for (Star star : weighed) {
            double term = 2 / Math.PI * star.mass().orElseThrow() * potentialAt(star, cloud);
            mass += star.mass().orElseThrow();
            energy += term;
            central += centre != null
                            && Math.hypot(
                                            (star.x() - centre.x())
                                                    * grid.pixelWidth().inParsecs(),
                                            (star.y() - centre.y())
                                                    * grid.pixelHeight().inParsecs())
                                    <= cloud.radius() / 2
                    ? term
                    : 0;
        }
        return new Stars(inside.size(), weighed.size(), mass, energy, central);
    }

    private double potentialAt(Star star, MeasuredCloud cloud) {
        Map2D column = cloud.column();
        double width = column.grid().pixelWidth().inParsecs();
        double height = column.grid().pixelHeight().inParsecs();
        double near = NEAR * Math.max(width, height);
        double[] sum = {0};
        cloud.boundary().forEach((x, y) -> {
            double u = (x - star.x()) * width;
            double v = (y - star.y()) * height;
            double distance = Math.sqrt(u * u + v * v);
            sum[0] += column.get(x, y)
                    * (distance > near
                            ? width * height / distance
                            : corner(u + width / 2, v + height / 2)
                                    - corner(u - width / 2, v + height / 2)
                                    - corner(u + width / 2, v - height / 2)
                                    + corner(u - width / 2, v - height / 2));
        });
        return -gravitationalConstant * sum[0];
    }

    /** The integral of 1/r over the rectangle from the origin to a corner. */
    private static double corner(double u, double v) {
        double r = Math.hypot(u, v);
        return u == 0 || v == 0
                ? 0
                : u * Math.signum(v) * Math.log((Math.abs(v) + r) / Math.abs(u))
                        + v * Math.signum(u) * Math.log((Math.abs(u) + r) / Math.abs(v));
    }

    @Override
    public String toString() {
        return "StellarGravity: G = " + Text.number(gravitationalConstant) + " pc km2 s-2 Msun-1";
    }
}
