package org.virial.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.check.CaveatCost;
import org.virial.decompose.Removal;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.Bm92Comparison;
import org.virial.estimator.CloudProperties;
import org.virial.estimator.Filament;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.OwnMotion;
import org.virial.estimator.StellarGravity;
import org.virial.map.Boundary;
import org.virial.support.Lazy;
import org.virial.support.Text;
import org.virial.unit.Constants;

/** The measurement of one cloud. Energies are in M☉ km² s⁻², and no value is NaN. */
public final class VirialResult {
    /** The α up to which T + W is not above zero, so that a cloud is bound by its own gravity. */
    public static final double CRITICAL_ALPHA = 2;

    /** JShell cuts the echo of a variable to this many characters. */
    private static final int ECHO_WIDTH = 80;

    private final Boundary boundary;
    private final Method method;
    private final Extent extent;
    private final KineticEnergy kinetic;
    private final Gravity gravity;
    private final Terms terms;
    private final List<Caveat> caveats;
    private final List<Caveat> slightDoubts;
    private final Object fieldKey;
    final ViewingConditions view;
    private final Lazy<Prediction> prediction = new Lazy<>(() -> Prediction.of(this));

    record Method(String name, Removal removal) {}

    record Extent(double radius, double pixelArea, CloudShape shape, CloudProperties properties) {
        /** A cloud with a larger axis ratio is a filament, or a disc whose rotation is seen in full. */
        private static final double ELONGATED = 1.7;

        /** The share of T in a velocity gradient that may be a rotation seen at a slant. One along an elongated cloud is not. */
        double rotationShare() {
            double across =
                    Math.sin(Math.toRadians(properties.gradientAngleDegrees() - shape.angleDegrees())) * shape.minor();
            double along =
                    Math.cos(Math.toRadians(properties.gradientAngleDegrees() - shape.angleDegrees())) * shape.major();
            return properties.orderedShare()
                    * (shape.axisRatio() < ELONGATED ? 1 : across * across / (across * across + along * along));
        }
    }

    /** @param beam empty if none is known */
    record Gravity(double energy, Optional<BeamCorrection> beam, Bm92Comparison bm92, MomentEstimate moments) {}

    /** @param statedPressure whether the surface term comes from one */
    record Terms(List<Term> all, boolean statedPressure, StellarGravity.Stars stars, Optional<Filament> filament) {
        /** Empty if there is no such term, or it could not be measured. */
        OptionalDouble valueOf(String name) {
            return all.stream()
                    .filter(term -> term.name().equals(name))
                    .flatMapToDouble(term -> term.value().stream())
                    .findFirst();
        }
    }

    VirialResult(
            Boundary boundary,
            Method method,
            Extent extent,
            KineticEnergy kinetic,
            Gravity gravity,
            Terms terms,
            List<Caveat> doubts,
            Object fieldKey,
            ViewingConditions view) {
        this.boundary = boundary;
        this.method = method;
        this.extent = extent;
        this.kinetic = kinetic;
        this.gravity = gravity;
        this.terms = terms;
        caveats = doubts.stream().filter(CaveatCost::matters).toList();
        slightDoubts =
                doubts.stream().filter(doubt -> !CaveatCost.matters(doubt)).toList();
        this.fieldKey = fieldKey;
        this.view = view;
    }

    /** The {@link org.virial.map.Observation#fieldKey() key} of the field in which the cloud was measured. */
    public Object fieldKey() {
        return fieldKey;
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
        return extent.radius();
    }

    /** The area in pc² of one pixel at the cloud. */
    public double pixelArea() {
        return extent.pixelArea();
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
        return TrueRatio.of(this, prediction.get());
    }

    /** W_2D without the beam, as the true ratio and the balance take it. Empty if no beam is known. */
    public OptionalDouble beamCorrectedGravitationalEnergy() {
        return gravity.beam().stream()
                .mapToDouble(beam -> beam.factor() * gravity.energy())
                .findFirst();
    }

    double beamFactor() {
        return gravity.beam().orElse(BeamCorrection.NONE).factor();
    }

    /** The chosen method's ratio over that with the envelope removed. */
    double overReference() {
        return alpha2D() / beamFactor() / view.reference().alpha();
    }

    /** α_2D with {@link #beamCorrectedGravitationalEnergy()}. */
    public OptionalDouble beamCorrectedAlpha2D() {
        return beamCorrectedGravitationalEnergy().stream()
                .map(energy -> -2 * kinetic.total() / energy)
                .findFirst();
    }

    /** The centre and the axes of Σ_cl. */
    public CloudShape shape() {
        return extent.shape();
    }

    /** The temperature, Mach number, density, free-fall time and velocity gradient. */
    public CloudProperties properties() {
        return extent.properties();
    }

    /** The other terms of the virial theorem, and then those that were added to the analysis. */
    public List<Term> terms() {
        return terms.all();
    }

    /**
     * The value of one of the {@link #terms()}. It is empty if the term could not be measured for this cloud.
     *
     * @throws VirialException if the analysis has no term of that name
     */
    public OptionalDouble term(String name) {
        if (!Term.BUILT_IN.contains(name)
                && terms().stream().noneMatch(term -> term.name().equals(name))) {
            throw new VirialException("The analysis has no term " + Text.quote(name) + ". Its terms are "
                    + terms().stream().map(Term::name).collect(Collectors.joining(", ")) + ".");
        }
        return terms.valueOf(name);
    }

    /** The stars inside the boundary. There are none unless the observation lists some. */
    public StellarGravity.Stars stars() {
        return terms.stars();
    }

    /** The cloud as a filament, if it is elongated and has a single spine. */
    public Optional<Filament> filament() {
        return terms.filament();
    }

    /** What its stars and its shape as a filament mean for this cloud, if it has either. */
    public List<String> remarks() {
        int count = stars().count();
        int unknown = count - stars().weighed();
        Optional<String> ofStars = terms.valueOf(Term.STARS).stream()
                .mapToObj(any -> count == 0
                        ? "It holds none of the listed stars."
                        : "It holds " + count + (count == 1 ? " star" : " stars")
                                + (unknown == count
                                        ? ", with no mass given, so the verdict is that of the gas alone."
                                        : (unknown > 0
                                                        ? ", of which " + (count - unknown) + " with a known mass,"
                                                        : ",")
                                                + (count - unknown > 1 ? " in all " : " of ")
                                                + Text.rough(stars().mass()) + " Msun"
                                                + ". With " + (count == 1 ? "it" : "them") + " alpha_2D is "
                                                + Text.rough(terms.valueOf(Term.ALPHA_WITH_STARS)
                                                        .orElseThrow())
                                                + ", and the true ratio and the balance include that gravity."
                                                + (stars().central() > stars().energy()
                                                        ? " A star far from the centre may lie in front of the cloud, so it does not lower the interval's upper end."
                                                        : "")))
                .findFirst();
        return Stream.concat(ofStars.stream(), filament().map(Filament::toString).stream())
                .toList();
    }

    /** Why terms are empty, if any are. */
    public Optional<String> whyTermsAreEmpty() {
        Map<String, String> byReason = terms().stream()
                .filter(term -> term.value().isEmpty())
                .collect(Collectors.groupingBy(
                        Term::whyEmpty, LinkedHashMap::new, Collectors.mapping(Term::name, Collectors.joining(", "))));
        return byReason.entrySet().stream()
                .map(reason -> "No value for " + reason.getValue() + ". " + reason.getKey())
                .reduce((first, second) -> first + " " + second);
    }

    /** What holds the cloud together, and whether it is in equilibrium. It needs the surface term: see {@link #whyTermsAreEmpty()}. */
    public Optional<VirialBalance> balance() {
        double motion = ownMotion()
                .map(own -> 1.5 * mass() * own.dispersion() * own.dispersion())
                .orElse(kinetic.total());
        return term(Term.SURFACE).stream()
                .mapToObj(surface -> VirialBalance.of(
                        this,
                        new VirialBalance.Terms(
                                motion,
                                gravity.energy() * beamFactor() + stars().energy(),
                                surface,
                                term(Term.TIDAL).orElse(0),
                                terms.statedPressure() ? surface : 0),
                        terms.statedPressure(),
                        prediction.get()))
                .findFirst();
    }

    /** What was interpolated or assumed for this cloud, and cannot move its α by 10%. These do not widen any interval. */
    public List<Caveat> slightDoubts() {
        return slightDoubts;
    }

    /** The doubts that can move this result by more than 10%. */
    public List<Caveat> caveats() {
        return caveats;
    }

    /** Whether a caveat of this kind applies. */
    public boolean has(Caveat.Kind kind) {
        return caveats.stream().anyMatch(caveat -> caveat.kind() == kind);
    }

    /**
     * The external P/k in K cm⁻³ at which 2(T − T_0) + W = 0. It is negative where α_2D is under 1: then no pressure
     * gives equilibrium, and only magnetic support can.
     */
    public double equilibriumPressure() {
        return (2 * kinetic.total() + gravity.energy()) / (3 * volume()) * Constants.PRESSURE_K_PER_CM3;
    }

    private double volume() {
        return 4 * Math.PI / 3 * Math.pow(radius(), 3);
    }

    /** The verdict of {@link #trueRatio()}, and what holds the cloud. Without a {@link #balance()}, it says what would. */
    public String reading() {
        return trueRatio() + " " + balance().map(VirialBalance::toString).orElseGet(this::equilibrium);
    }

    /** One sentence on what would hold the cloud in equilibrium, with α_2D taken at face value. */
    public String equilibrium() {
        return alpha2D() < 1
                ? "If alpha_2D is right, the cloud is below virial balance, and contracts unless magnetic fields hold it up."
                : "If alpha_2D is right, an outside pressure P/k of " + Text.number(equilibriumPressure())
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
                && extent.equals(that.extent)
                && terms.equals(that.terms)
                && view.equals(that.view)
                && caveats.equals(that.caveats);
    }

    @Override
    public int hashCode() {
        return Objects.hash(boundary.name(), boundary.box(), method(), gravitationalEnergy());
    }

    /** It leads with the answer and ends with the number of caveats, which are the two parts that JShell keeps of a long echo. */
    @Override
    public String toString() {
        Stream<String> lines = Stream.of(
                        Stream.of(
                                Text.quote(boundary.name()) + " (" + method() + "): alpha_2D = "
                                        + Text.number(alpha2D())
                                        + beamCorrectedAlpha2D().stream()
                                                .mapToObj(alpha -> " (" + Text.number(alpha) + " without the beam)")
                                                .findFirst()
                                                .orElse("")
                                        + ", " + trueRatio().verdict().words(),
                                "M = " + Text.number(mass()) + " Msun, R = " + Text.number(radius()) + " pc, sigma = "
                                        + Text.number(kinetic.dispersion()) + " km/s",
                                "T = " + Text.number(kinetic.total()) + ", W = " + Text.number(gravity.energy())
                                        + " Msun km2/s2; alpha_BM92 = " + Text.number(bm92().alpha()) + ", a = "
                                        + Text.number(bm92().a())),
                        ownMotion().stream().map(Object::toString),
                        Stream.of(
                                trueRatio().toString(),
                                balance().map(VirialBalance::toString).orElseGet(this::equilibrium)),
                        remarks().stream(),
                        terms().stream().filter(term -> !term.isBuiltIn()).map(Term::toString),
                        caveats.stream().map(Caveat::toString),
                        Stream.of("This result has "
                                + (caveats.isEmpty()
                                        ? "no caveat."
                                        : caveats.size() + (caveats.size() == 1 ? " caveat." : " caveats."))))
                .flatMap(part -> part);
        return Text.wrapped(lines.collect(Collectors.joining("\n  ")), ECHO_WIDTH);
    }
}
