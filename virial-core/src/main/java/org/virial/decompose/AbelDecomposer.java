package org.virial.decompose;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Parallel;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;

/**
 * Removes the envelope by Abel's transform (Singh, Matzner and Jumper 2019, §3.1, equations 9 to 11).
 *
 * <p>It subtracts a polynomial background, takes the region that slopes up toward the cloud, and sorts it into one
 * profile Σ(R). For the sphere with that profile it finds Σ_cl/Σ as a function of Σ/Σ_edge, and applies that to the map
 * with Σ_edge interpolated from the boundary. This is exact for an ellipsoid, given a map that reaches about four
 * boundary radii. Blanks outside the boundary are skipped, and those inside are interpolated.
 */
public final class AbelDecomposer implements Decomposer {
    /** The lowest pixel is raised to this fraction of the edge's height above it, so its logarithm stays tame. */
    private static final double LIFT = 0.25;

    private static final double MOST_ROUGHNESS = 1.5;

    /** On a smaller map, a second thread costs more to start than it saves. */
    private static final int PIXELS_FOR_TWO_THREADS = 100_000;

    private final int backgroundOrder;
    private final double smoothing;

    private AbelDecomposer(int backgroundOrder, double smoothing) {
        this.backgroundOrder = Require.count("The background's order", backgroundOrder, 0, 2);
        this.smoothing = Require.between("The smoothing width", smoothing, 0.001, 0.2);
    }

    /** A tilted plane for the background, and smoothing over 2% of the sorted list. */
    public static AbelDecomposer withDefaults() {
        return new AbelDecomposer(1, 0.02);
    }

    /** Sets the background's order: 0, 1 or 2. Order 2 also takes up part of the envelope. */
    public AbelDecomposer withBackgroundOrder(int order) {
        return new AbelDecomposer(order, smoothing);
    }

    /** Sets the Gaussian's σ for smoothing |∇ ln Σ|, as a fraction of the sorted list from 0.001 to 0.2. */
    public AbelDecomposer withSmoothing(double fraction) {
        return new AbelDecomposer(backgroundOrder, fraction);
    }

    @Override
    public Decomposition decompose(Map2D column, Boundary boundary) {
        return split(new Field(column, boundary));
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new PreparedDecomposer(this, this::split, column, boundary);
    }

    private Decomposition split(Field field) {
        Background background = new Background(field, backgroundOrder);
        field.checkSurroundings(name(), background);
        double[] values = background.subtractFrom(field);
        Outline outline = Outline.of(field, values);
        boolean large = values.length >= PIXELS_FOR_TWO_THREADS;
        Parallel.Both<Slopes, Map2D> found = slopesAndEdge(field, values, outline, large);
        Slopes slopes = found.first();
        Map2D edge = found.second();
        double[] levels = slopes.levels;

        double lowest = outline.meanLevel();
        double highest = lowest;
        double sum = 0;
        for (int i = 0, end = slopes.size; i < end; i++) {
            double level = levels[i];
            lowest = level < lowest ? level : lowest;
            highest = level > highest ? level : highest;
            sum += level;
        }
        Require.finite("The sum of the column around the cloud", sum);
        for (double level : field.boundary.valuesOf(edge)) {
            lowest = Math.min(lowest, level);
        }
        // A flat map, whose differences are rounding errors, holds no cloud.
        if (highest - lowest <= Field.ROUNDING * Math.abs(highest)) {
            return field.result((x, y) -> 0, background, lowest);
        }
        double lift = Math.max(LIFT * (outline.meanLevel() - lowest), 1e-3 * (highest - lowest));
        double shift = lift - lowest;
        for (int i = 0, end = slopes.size; i < end; i++) {
            levels[i] += shift;
        }
        double share = slopes.smoothedShare();
        Parallel.Both<EffectiveRadius, Optional<Rings>> views = Parallel.both(
                large && share > 0,
                () -> new EffectiveRadius(levels, slopes.steepness, slopes.size, smoothing, field.grid.pixelArea()),
                () -> share == 0 ? Optional.empty() : Optional.of(new Rings(field, values, outline.meanLevel())));
        EffectiveRadius sorted = views.first();
        double edgeLevel = outline.meanLevel() + shift;
        AbelProfile profile = views.second()
                .map(rings -> AbelProfile.blended(sorted.radius, sorted.column, edgeLevel, lift, rings, shift, share))
                .orElseGet(() -> new AbelProfile(sorted.radius, sorted.column, edgeLevel, lift));
        warnOfNoise(slopes.roughness, field.caveats);
        return field.result(
                        (x, y) -> {
                            double value = values[field.box.index(x, y)] + shift;
                            return Math.min(
                                    value - lift, value * profile.cloudFraction(value / (edge.get(x, y) + shift)));
                        },
                        background,
                        lowest)
                .withProfile(profile);
    }

    /** A thread that has the edge's level first goes on to the rings, which a noisy map will need. */
    private static Parallel.Both<Slopes, Map2D> slopesAndEdge(
            Field field, double[] values, Outline outline, boolean large) {
        AtomicBoolean sloped = new AtomicBoolean();
        return Parallel.both(
                large,
                () -> {
                    Slopes slopes = new Slopes(field, values, outline);
                    sloped.set(true);
                    return slopes;
                },
                () -> {
                    Map2D edge = field.layout.edgeLevel(field);
                    if (!sloped.get()) {
                        field.layout.rings(field);
                    }
                    return edge;
                });
    }

    private static void warnOfNoise(double roughness, List<Caveat> caveats) {
        if (roughness > MOST_ROUGHNESS) {
            caveats.add(new Caveat(
                    Caveat.Kind.NOISY_GRADIENT,
                    "Noise or fine structure makes the gradient around the cloud "
                            + Text.number(Math.rint(10 * roughness) / 10)
                            + " times its mean slope, which biases Abel's method. Compare with the method nonlocal,"
                            + " which takes no gradient."));
        }
    }

    @Override
    public String name() {
        return "abel";
    }

    @Override
    public String description() {
        return name() + (settings().equals(withDefaults().settings()) ? "" : " with a " + settings());
    }

    private String settings() {
        return "background of order " + backgroundOrder + ", smoothing " + Text.percent(smoothing);
    }

    @Override
    public String toString() {
        return "AbelDecomposer: " + settings();
    }
}
