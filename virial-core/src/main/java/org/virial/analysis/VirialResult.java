package org.virial.analysis;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.Bm92Comparison;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.MeasuredCloud;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.unit.Constants;

/** The measurement of one cloud. Energies are in M☉ km² s⁻², and no value is NaN. */
public final class VirialResult {
    /** The α up to which T + W is not above zero, so that a cloud is bound by its own gravity. */
    public static final double CRITICAL_ALPHA = 2;

    private final Boundary boundary;
    private final Method method;
    private final double radius;
    private final KineticEnergy kinetic;
    private final Gravity gravity;
    private final CloudShape shape;
    private final List<Caveat> caveats;

    /** Which field the boundary was drawn on. */
    final Object fieldKey;

    final ViewingConditions view;

    record Method(String name, Removal removal) {}

    record Gravity(double energy, OptionalDouble beamCorrected, Bm92Comparison bm92, MomentEstimate moments) {}

    VirialResult(
            MeasuredCloud cloud,
            Decomposer decomposer,
            KineticEnergy kinetic,
            Gravity gravity,
            CloudShape shape,
            List<Caveat> caveats,
            Object fieldKey,
            ViewingConditions view) {
        boundary = cloud.boundary();
        method = new Method(decomposer.name(), decomposer.removes());
        radius = boundary.radius(cloud.column().grid());
        this.kinetic = kinetic;
        this.gravity = gravity;
        this.shape = shape;
        this.caveats = List.copyOf(caveats);
        this.fieldKey = fieldKey;
        this.view = view;
    }

    /** The cloud's pixels and name. */
    public Boundary boundary() {
        return boundary;
    }

    /** The decomposer's name. */
    public String method() {
        return method.name();
    }

    /** What the decomposer took off the column. */
    public Removal removal() {
        return method.removal();
    }

    /** M in M☉: the sum of Σ_cl. */
    public double mass() {
        return kinetic.mass();
    }

    /** R in pc, such that πR² is the boundary's area. */
    public double radius() {
        return radius;
    }

    /** T_2D with its parts, σ_cl, v_CM and the line coverage. */
    public KineticEnergy kinetic() {
        return kinetic;
    }

    /** W_2D, which is negative. */
    public double gravitationalEnergy() {
        return gravity.energy();
    }

    /** α_2D = 2 T_2D / |W_2D| (Singh, Matzner and Jumper 2019, equation 8). */
    public double alpha2D() {
        return -2 * kinetic.total() / gravity.energy();
    }

    /** Whether α_2D, taken at face value, is at most {@link #CRITICAL_ALPHA}. */
    public boolean isBound() {
        return alpha2D() <= CRITICAL_ALPHA;
    }

    /** The classical virial parameter and the structure factor a. */
    public Bm92Comparison bm92() {
        return gravity.bm92();
    }

    /** The customary estimate from the moments of the line and of the column. */
    public MomentEstimate moments() {
        return gravity.moments();
    }

    /** The motion from the cloud's own spectrum. It needs a cube, and a method that removes the envelope. */
    public Optional<OwnMotion> ownMotion() {
        return view.own();
    }

    /** The 68% interval for the three-dimensional ratio, and the verdict. An error budget widens it by the stated errors. */
    public TrueRatio trueRatio() {
        return TrueRatio.of(this);
    }

    /** W_2D extrapolated to no beam. Empty if no beam is known, or the cloud is too small; a caveat then says so. */
    public OptionalDouble beamCorrectedGravitationalEnergy() {
        return gravity.beamCorrected();
    }

    /** α_2D with {@link #beamCorrectedGravitationalEnergy()}. */
    public OptionalDouble beamCorrectedAlpha2D() {
        return gravity.beamCorrected().stream()
                .map(energy -> -2 * kinetic.total() / energy)
                .findFirst();
    }

    /** The centre and the axes of Σ_cl. */
    public CloudShape shape() {
        return shape;
    }

    /** Every doubt about this result. */
    public List<Caveat> caveats() {
        return caveats;
    }

    /** Whether a caveat of this kind applies. */
    public boolean has(Caveat.Kind kind) {
        return caveats.stream().anyMatch(caveat -> caveat.kind() == kind);
    }

    /** The surface term T_0 = 3PV/2 of the paper's equation 2, for P/k in K cm⁻³ and the sphere of radius R. */
    public double surfaceTerm(double pressureOverK) {
        return 1.5
                * Require.notNegative("The external pressure", pressureOverK)
                / Constants.PRESSURE_K_PER_CM3
                * volume();
    }

    /**
     * The external P/k in K cm⁻³ at which 2(T − T_0) + W = 0. It is negative where α_2D is under 1: then no pressure
     * gives equilibrium, and only magnetic support can.
     */
    public double equilibriumPressure() {
        return (2 * kinetic.total() + gravity.energy()) / (3 * volume()) * Constants.PRESSURE_K_PER_CM3;
    }

    private double volume() {
        return 4 * Math.PI / 3 * radius * radius * radius;
    }

    /** The verdict of {@link #trueRatio()}, and what would hold the cloud in equilibrium. */
    public String reading() {
        return trueRatio() + " " + equilibrium();
    }

    /** One sentence on what would hold the cloud in equilibrium, with α_2D taken at face value. */
    public String equilibrium() {
        return alpha2D() < 1
                ? "At alpha_2D it is below virial balance, and contracts unless magnetic fields hold it up."
                : "At alpha_2D, an outside pressure P/k of " + Text.number(equilibriumPressure())
                        + " K/cm3 would hold it in equilibrium.";
    }

    /** Whether another result has the same boundary, method and values, as one measured again has. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VirialResult that
                && boundary.equals(that.boundary)
                && method.equals(that.method)
                && kinetic.equals(that.kinetic)
                && gravity.equals(that.gravity)
                && shape.equals(that.shape)
                && view.equals(that.view)
                && caveats.equals(that.caveats);
    }

    @Override
    public int hashCode() {
        return Objects.hash(boundary.name(), boundary.box(), method(), gravitationalEnergy());
    }

    @Override
    public String toString() {
        return Text.quote(boundary.name()) + " (" + method() + "): alpha_2D = " + Text.number(alpha2D())
                + ", alpha_BM92 = "
                + Text.number(bm92().alpha()) + ", a = " + Text.number(bm92().a()) + "\n  M = " + Text.number(mass())
                + " Msun, R = " + Text.number(radius) + " pc, sigma = " + Text.number(kinetic.dispersion())
                + " km/s; T = "
                + Text.number(kinetic.total()) + ", W = " + Text.number(gravity.energy()) + " Msun km2/s2\n  "
                + ownMotion().map(own -> own + "\n  ").orElse("") + reading()
                + caveats.stream().map(caveat -> "\n  " + caveat).collect(Collectors.joining());
    }
}
