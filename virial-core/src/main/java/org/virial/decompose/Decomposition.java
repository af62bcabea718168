package org.virial.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.envelope.Background;
import org.virial.envelope.Blanks;
import org.virial.envelope.Cutout;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.numeric.Order;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * A column split into cloud, envelope and background, all in M☉ pc⁻² on the column's grid. They add up to the column
 * wherever it is not blank. Σ_cl is zero outside the boundary and never negative.
 */
public final class Decomposition {
    /** A model that is fitted to noisy data may exceed them a little. */
    private static final double MOST_OF_COLUMN = 1.2;

    private final Map2D column;
    private final Boundary boundary;
    private final Map2D cloud;
    /** It spans all the surroundings, and few callers ask for it. */
    private final Supplier<Map2D> background;

    /** The background up to a constant, and also where it would be negative. */
    private final Map2D.PixelFunction tilt;

    private final List<Caveat> caveats;
    private final @Nullable AbelProfile profile;

    private Decomposition(
            Map2D column,
            Boundary boundary,
            Map2D cloud,
            Supplier<Map2D> background,
            Map2D.PixelFunction tilt,
            List<Caveat> caveats,
            @Nullable AbelProfile profile) {
        this.column = column;
        this.boundary = boundary;
        this.cloud = cloud;
        this.background = background;
        this.tilt = tilt;
        this.caveats = List.copyOf(caveats);
        this.profile = profile;
    }

    /**
     * A split with no background.
     *
     * @param column Σ, in M☉ pc⁻²
     * @param boundary the cloud's pixels
     * @param cloud Σ_cl in M☉ pc⁻², asked for inside the boundary only; a negative value becomes zero
     * @throws VirialException if Σ_cl holds clearly more mass than Σ
     */
    public static Decomposition of(Map2D column, Boundary boundary, Map2D.PixelFunction cloud) {
        Decomposition parts = unchecked(column, boundary, cloud);
        requireWithinColumn(boundary.valuesOf(parts.cloud), column, boundary);
        return parts;
    }

    /** For the built-in methods, whose excess can only come from bad pixels, which an analysis reports. */
    static Decomposition of(Cutout cutout, Map2D.PixelFunction cloud) {
        return unchecked(cutout.column, cutout.given, cloud).withCaveats(cutout.caveats);
    }

    private static Decomposition unchecked(Map2D column, Boundary boundary, Map2D.PixelFunction cloud) {
        if (!column.unit().equals(Unit.MSUN_PER_PC2)) {
            throw VirialException.of(
                    "The column is in " + column.unit() + ". Convert it to Msun/pc2", Remedy.CONVERT_COLUMN, ".");
        }
        Grid grid = column.grid();
        Map2D inside = Map2D.generate(
                column.crop(boundary.box()).grid(),
                Unit.MSUN_PER_PC2,
                (x, y) -> boundary.contains(x, y)
                        ? Math.max(0, Require.finite("The decomposer's cloud column", cloud.at(x, y)))
                        : 0);

        return new Decomposition(
                column,
                boundary,
                inside.extendTo(grid.box(), 0),
                () -> Map2D.constant(grid, Unit.MSUN_PER_PC2, 0),
                (x, y) -> 0,
                List.of(),
                null);
    }

    /** On a negative background a cloud holds more than its column, but not more than stands above the map's low level. */
    private static void requireWithinColumn(double[] cloud, Map2D column, Boundary boundary) {
        double claimed = Arrays.stream(cloud).sum();
        double there = Arrays.stream(boundary.valuesOf(column))
                .filter(value -> value > 0)
                .sum();
        if (claimed > MOST_OF_COLUMN * there) {
            double[] sorted = Arrays.stream(column.toArray())
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            double most = there - cloud.length * Math.min(0, sorted.length == 0 ? 0 : Order.quantile(sorted, 0.25));
            if (claimed > MOST_OF_COLUMN * most) {
                throw new VirialException(
                        "The decomposer's cloud holds " + Text.number(claimed / most)
                                + " times the mass of the column that it is part of. Return the cloud's share of the column, in Msun/pc2.");
            }
        }
    }

    /**
     * Runs any decomposer as an analysis does: on the column in M☉ pc⁻², with blanks inside the boundary interpolated.
     *
     * @throws VirialException if over 10% of the boundary is blank
     */
    public static Decomposition by(Decomposer decomposer, Map2D column, Boundary boundary) {
        List<Caveat> caveats = new ArrayList<>();
        Decomposition result = decomposer.decompose(Blanks.fill(column, boundary, caveats), boundary);
        if (!result.column.grid().equals(column.grid()) || !result.boundary.equals(boundary)) {
            throw new VirialException("The decomposer " + Text.quote(decomposer.name())
                    + " answered for another grid or boundary. Pass the ones it was given to Decomposition.of.");
        }
        return result.withCaveats(caveats);
    }

    /** The same cloud, with this part of the remainder counted as background. */
    public Decomposition withBackground(Map2D map) {
        Map2D own = map.crop(column.grid().box()).to(Unit.MSUN_PER_PC2);
        return withBackgroundFrom(() -> own, own::get);
    }

    /** The same with a fitted polynomial, anchored at a constant. */
    Decomposition withBackground(Background polynomial, double constant) {
        return withBackgroundFrom(() -> polynomial.toMap(column.grid(), constant), polynomial::at);
    }

    private Decomposition withBackgroundFrom(Supplier<Map2D> source, Map2D.PixelFunction slope) {
        return new Decomposition(column, boundary, cloud, source, slope, caveats, profile);
    }

    /** The same split, with more doubts. */
    public Decomposition withCaveats(List<Caveat> more) {
        if (more.isEmpty()) {
            return this;
        }
        List<Caveat> all = Stream.concat(caveats.stream(), more.stream()).toList();
        return new Decomposition(column, boundary, cloud, background, tilt, all, profile);
    }

    Decomposition withProfile(AbelProfile abelProfile) {
        return new Decomposition(column, boundary, cloud, background, tilt, caveats, abelProfile);
    }

    /** Σ, with blanks inside the boundary interpolated. */
    public Map2D column() {
        return column;
    }

    /** The cloud's pixels. */
    public Boundary boundary() {
        return boundary;
    }

    /** Σ_cl. */
    public Map2D cloud() {
        return cloud;
    }

    /** Σ_env: what is neither cloud nor background. */
    public Map2D envelope() {
        Map2D far = background();
        return Map2D.generate(
                column.grid(), Unit.MSUN_PER_PC2, (x, y) -> column.get(x, y) - cloud.get(x, y) - far.get(x, y));
    }

    /** Σ_bg. */
    public Map2D background() {
        return background.get();
    }

    /** Σ less the tilt of its background. A constant that is added to the column changes this map by that constant alone. */
    public Map2D withoutTilt() {
        return Map2D.generate(column.grid(), Unit.MSUN_PER_PC2, (x, y) -> column.get(x, y) - tilt.at(x, y));
    }

    /** Doubts about the split. */
    public List<Caveat> caveats() {
        return caveats;
    }

    /** The one-dimensional profiles, if Abel's method made this split. */
    public Optional<AbelProfile> abelProfile() {
        return Optional.ofNullable(profile);
    }

    @Override
    public String toString() {
        double area = column.grid().pixelArea();
        Function<Map2D, String> mass =
                map -> Text.number(area * Arrays.stream(boundary.valuesOf(map)).sum());
        return "Decomposition of " + Text.quote(boundary.name()) + " on " + column.grid()
                + "\n  inside the boundary: cloud " + mass.apply(cloud) + ", envelope " + mass.apply(envelope())
                + ", background " + mass.apply(background()) + " Msun";
    }
}
