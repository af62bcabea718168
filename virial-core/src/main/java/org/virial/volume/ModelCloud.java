package org.virial.volume;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * An analytic cloud with known energy and column density, for testing a method.
 *
 * <p>The cloud is the part of a density profile inside a sphere, which can be stretched and turned into any ellipsoid.
 * Masses are in M☉ and count that part alone. The profile can go on outside it, as an envelope. Maps are centred on
 * their grid, look along z, and are averaged over each pixel. Energies use the physical G and are good to about 1e-7.
 */
public final class ModelCloud {
    /** The dimensionless radius beyond which an isothermal sphere is unstable. */
    private static final double CRITICAL_XI = 6.450751;

    private final String name;
    private final RadialProfile profile;
    private final double mass;
    private final Ellipsoid surface;
    private final double extent;

    private ModelCloud(String name, RadialProfile profile, double mass, Ellipsoid surface, double extent) {
        this.name = name;
        this.profile = profile;
        this.mass = Require.positive("The model's mass", mass);
        this.surface = surface;
        this.extent = Require.between("The envelope's extent", extent, 1, 100);
    }

    private static ModelCloud sphere(String name, RadialProfile profile, double mass, Length radius) {
        double r = radius.inParsecs();
        return new ModelCloud(name, profile, mass, new Ellipsoid(r, r, r), 1);
    }

    /** A uniform sphere. Stretch it for a spheroid. */
    public static ModelCloud uniform(double mass, Length radius) {
        return sphere("uniform", new RadialProfile(q -> 1), mass, radius);
    }

    /** ρ ∝ exp(−r²/2s²), where s is {@code width} times the radius. */
    public static ModelCloud gaussian(double mass, Length radius, double width) {
        Require.between("The Gaussian's relative width", width, 1e-3, 1e3);
        return sphere("Gaussian", new RadialProfile(q -> Math.exp(-q * q / (2 * width * width))), mass, radius);
    }

    /** ρ ∝ (1 + r²/a²)^(−5/2), where a is {@code core} times the radius. */
    public static ModelCloud plummer(double mass, Length radius, double core) {
        return coredPowerLaw("Plummer", mass, radius, 5, core);
    }

    /** ρ ∝ (a² + r²)^(−index/2), where a is {@code core} times the radius. With no core, the index is at most 2. */
    public static ModelCloud powerLaw(double mass, Length radius, double index, double core) {
        return coredPowerLaw("power law", mass, radius, index, core);
    }

    private static ModelCloud coredPowerLaw(String name, double mass, Length radius, double index, double core) {
        Require.notNegative("The relative core radius", core);
        Require.between("The density's index", index, 0, core == 0 ? 2 : 10);
        return sphere(name, new RadialProfile(q -> Math.pow(core * core + q * q, -index / 2)), mass, radius);
    }

    /** The isothermal sphere in equilibrium, cut at the dimensionless radius ξ, from 0.1 to 100. */
    public static ModelCloud bonnorEbert(double mass, Length radius, double xi) {
        return sphere(
                "Bonnor-Ebert",
                RadialProfile.bonnorEbert(Require.between("Bonnor-Ebert xi", xi, 0.1, 100)),
                mass,
                radius);
    }

    /** The Bonnor–Ebert sphere at the limit of stability, ξ = 6.451. */
    public static ModelCloud criticalBonnorEbert(double mass, Length radius) {
        return bonnorEbert(mass, radius, CRITICAL_XI);
    }

    /** Multiplies the cloud's own three axes, which lie along x, y and z until it is turned. The mass stays. */
    public ModelCloud stretched(double first, double second, double third) {
        DoubleStream.of(first, second, third).forEach(factor -> Require.between("A stretch", factor, 1e-3, 1e3));
        return new ModelCloud(name, profile, mass, surface.scaled(first, second, third), extent);
    }

    /** Turns the cloud about x, then y, then z, by angles in degrees. */
    public ModelCloud turned(double aboutX, double aboutY, double aboutZ) {
        Require.finite("The sum of the angles", aboutX + aboutY + aboutZ);
        return new ModelCloud(
                name, profile, mass, surface.turned(0, aboutX).turned(1, aboutY).turned(2, aboutZ), extent);
    }

    /** Continues the profile outside the cloud, to this many times its size (1 to 100). */
    public ModelCloud withEnvelope(double relativeExtent) {
        return new ModelCloud(name, profile, mass, surface, relativeExtent);
    }

    /** The cloud's mass in M☉, without the envelope. */
    public double mass() {
        return mass;
    }

    /** The cloud's true self-energy W_cl, in M☉ km² s⁻². */
    public double gravitationalEnergy() {
        return -Constants.GRAVITATIONAL_CONSTANT * mass * mass * profile.binding * surface.inverseRadius();
    }

    /** The exact W_2D of the cloud seen along z. For a sphere it equals {@link #gravitationalEnergy()}. */
    public double sheetEnergy() {
        return -Constants.GRAVITATIONAL_CONSTANT
                * mass
                * mass
                * profile.binding
                * surface.silhouette().inverseRadius();
    }

    /**
     * The isothermal sound speed in km/s that balances gravity at the surface of the equivalent sphere. It holds a
     * Bonnor–Ebert sphere in equilibrium throughout.
     */
    public double equilibriumSoundSpeed() {
        double step = 2e-3;
        double slope =
                Math.log(profile.density.applyAsDouble(Math.exp(-step)) / profile.density.applyAsDouble(Math.exp(step)))
                        / (2 * step);
        Require.positive("The fall of the density at the surface", slope);
        return Math.sqrt(Constants.GRAVITATIONAL_CONSTANT * mass / (Math.cbrt(surface.axisProduct()) * slope));
    }

    /** The density in M☉ pc⁻³ at a point given in pc from the centre, envelope included. */
    public double density(double x, double y, double z) {
        double q = surface.radius(x, y, z);
        return q > extent ? 0 : profile.density.applyAsDouble(q) * mass / (profile.mass * surface.axisProduct());
    }

    /** The density in M☉ pc⁻³ just inside the cloud's surface. */
    public double edgeDensity() {
        return profile.density.applyAsDouble(1) * mass / (profile.mass * surface.axisProduct());
    }

    /** Σ in M☉ pc⁻²: cloud and envelope. */
    public Map2D column(Grid grid) {
        return project(grid, extent);
    }

    /** The true Σ_cl in M☉ pc⁻². */
    public Map2D cloudColumn(Grid grid) {
        return project(grid, 1);
    }

    /** The pixels whose centres lie within the cloud's outline. */
    public Boundary boundary(Grid grid) {
        Ellipsoid.Silhouette outline = surface.silhouette();
        return Boundary.where(grid, (x, y) -> radiusAt(outline, grid, x, y) <= 1)
                .named(name);
    }

    private Map2D project(Grid grid, double limit) {
        Ellipsoid.Silhouette outline = surface.silhouette();
        DoubleUnaryOperator column = profile.column(limit);
        double scale = mass / (profile.mass * outline.axisProduct());
        double pixel =
                Math.max(grid.pixelWidth().inParsecs(), grid.pixelHeight().inParsecs())
                        / Math.sqrt(outline.squaredMinor());
        return Map2D.generate(grid, Unit.MSUN_PER_PC2, (x, y) -> {
            double q = radiusAt(outline, grid, x, y);
            if (q > limit + pixel) {
                return 0;
            }
            int samples = q < 2 * pixel ? 48 : q > limit - pixel ? 32 : q < 1 + pixel ? 6 : 2;
            double sum = 0;
            for (int j = 0; j < samples; j++) {
                for (int i = 0; i < samples; i++) {
                    sum += column.applyAsDouble(
                            radiusAt(outline, grid, x + gaussNode(i, samples), y + gaussNode(j, samples)));
                }
            }
            return scale * sum / (samples * samples);
        });
    }

    /** Gauss's two-point rule on each pair of samples, across a pixel from −0.5 to 0.5. */
    private static double gaussNode(int sample, int samples) {
        return ((sample | 1) + (sample % 2 == 0 ? -1 : 1) / Math.sqrt(3)) / samples - 0.5;
    }

    private static double radiusAt(Ellipsoid.Silhouette outline, Grid grid, double x, double y) {
        return outline.radius(
                (x - grid.box().x() - (grid.width() - 1) / 2.0)
                        * grid.pixelWidth().inParsecs(),
                (y - grid.box().y() - (grid.height() - 1) / 2.0)
                        * grid.pixelHeight().inParsecs());
    }

    @Override
    public String toString() {
        String axes = IntStream.range(0, 3)
                .mapToObj(k -> Text.number(Math.sqrt(surface.squaredAxis(k))))
                .collect(Collectors.joining(" x "));
        return "ModelCloud: " + name + ", " + Text.number(mass) + " Msun, semi-axes " + axes + " pc"
                + (extent > 1 ? ", envelope to " + Text.number(extent) + " times its size" : "") + "\n  W_cl = "
                + Text.number(gravitationalEnergy()) + " Msun km2/s2";
    }
}
