package org.virial.decompose;

import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.envelope.Background;
import org.virial.envelope.BoundaryLevel;
import org.virial.envelope.Cutout;
import org.virial.envelope.abel.EffectiveRadius;
import org.virial.envelope.abel.RegionSlopes;
import org.virial.envelope.abel.RingProfile;
import org.virial.envelope.abel.ZeroLevel;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * Removes the envelope by Abel's transform (Singh, Matzner and Jumper 2019, §3.1, equations 9 to 11).
 *
 * <p>It subtracts a polynomial background, takes the region that slopes up toward the cloud, and sorts it into one
 * profile Σ(R). For the sphere with that profile it finds Σ_cl/Σ as a function of Σ/Σ_edge, and applies that to the map
 * with Σ_edge interpolated from the boundary. This is exact for an ellipsoid, given a map that reaches about four
 * boundary radii. Blanks outside the boundary are skipped, and those inside are interpolated.
 */
public final class AbelDecomposer implements Decomposer {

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
        return split(new Cutout(column, boundary, surroundings(boundary)));
    }

    @Override
    public Decomposer forCopiesOf(Map2D column, Boundary boundary) {
        return new PreparedDecomposer(this, this::split, column, boundary);
    }

    private Decomposition split(Cutout cutout) {
        // 1. Subtract a polynomial background.
        Background background = new Background(cutout, backgroundOrder);
        Optional<Caveat> surroundings = cutout.checkSurroundings(name(), background);
        double[] column = background.removedFrom(cutout);

        // 2. Measure Σ_edge on the boundary, and interpolate it inward.
        // 3. Take the region that slopes up toward the cloud, with its gradient. Neither step needs the other.
        BoundaryLevel rim = BoundaryLevel.of(cutout, column);
        Parallel.Both<Map2D, RegionSlopes> steps = Parallel.both(
                cutout.threads(), () -> cutout.geometry.edgeLevel(column), () -> new RegionSlopes(cutout, column, rim));
        Map2D edge = steps.first();
        RegionSlopes region = steps.second();
        ZeroLevel zero = ZeroLevel.of(region, rim, cutout.boundary.valuesOf(edge));
        if (zero.isFlat()) {
            return Decomposition.of(cutout, (x, y) -> 0)
                    .withBackground(background, zero.lowest())
                    .withCaveats(surroundings.stream().toList());
        }

        // 4. Sort the region by level, smooth |∇ ln Σ|, and integrate it for the effective radius.
        EffectiveRadius sorted = new EffectiveRadius(region, zero.offset(), smoothing, cutout.grid.pixelArea());

        // 5. Invert that profile, truncate it at Σ_edge and project it again. On a noisy map, rings give its outer
        // part.
        double edgeLevel = rim.meanLevel() + zero.offset();
        AbelProfile profile = region.smoothedShare() == 0
                ? new AbelProfile(sorted.radius, sorted.column, edgeLevel, zero.lift())
                : AbelProfile.blended(
                        sorted.radius,
                        sorted.column,
                        edgeLevel,
                        zero.lift(),
                        new RingProfile(cutout, column, rim.meanLevel()),
                        zero.offset(),
                        region.smoothedShare());

        // 6. Apply Σ_cl/Σ, as a function of Σ/Σ_edge, to each pixel.
        return Decomposition.of(cutout, (x, y) -> {
                    double level = column[cutout.box.index(x, y)] + zero.offset();
                    double contrast = level / (edge.get(x, y) + zero.offset());
                    return Math.min(level - zero.lift(), level * profile.cloudFraction(contrast));
                })
                .withBackground(background, zero.lowest())
                .withCaveats(surroundings.stream().toList())
                .withProfile(profile);
    }

    @Override
    public Removal removes() {
        return Removal.ABEL_ENVELOPE;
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
