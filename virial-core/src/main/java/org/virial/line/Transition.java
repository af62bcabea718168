package org.virial.line;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.HyperfinePattern;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/**
 * A spectral line, with its hyperfine components.
 *
 * @param name as it is printed
 * @param hertz the rest frequency from which the components' offsets count
 * @param components their strengths are scaled to add up to 1
 */
public record Transition(String name, double hertz, List<Component> components) {
    /**
     * One hyperfine component.
     *
     * @param offset in km/s. Gas at the velocity v shows this component at v + offset
     * @param strength its share of the optical depth
     */
    public record Component(double offset, double strength) {
        /** Refuses an offset that is not finite, and a negative strength. */
        public Component {
            Require.finite("A hyperfine component's offset", offset);
            Require.notNegative("A hyperfine component's strength", strength);
        }
    }

    /** In km/s. A cube may be labelled for any hyperfine component, and by an older frequency. */
    private static final double TOLERANCE = 5;

    private static final List<Transition> KNOWN = List.copyOf(HyperfineTable.all());

    /** NH₃ (1,1). */
    public static final Transition NH3_1_1 = named("NH3 (1,1)");

    /** NH₃ (2,2). */
    public static final Transition NH3_2_2 = named("NH3 (2,2)");

    /** N₂H⁺ 1–0. */
    public static final Transition N2H_PLUS_1_0 = named("N2H+ 1-0");

    /** Refuses a line with no component. */
    public Transition {
        Require.positive("The rest frequency", hertz);
        double sum = Require.positive(
                "The sum of the hyperfine components' strengths",
                components.stream().mapToDouble(Component::strength).sum());
        components = Math.abs(sum - 1) < 1e-12
                ? List.copyOf(components)
                : components.stream()
                        .map(component -> new Component(component.offset(), component.strength() / sum))
                        .toList();
    }

    /** A transition of your own. */
    public static Transition of(String name, double frequency, Unit unit, List<Component> components) {
        return new Transition(name, unit.convert(frequency, Unit.Kind.FREQUENCY.base()), components);
    }

    /** A line with no hyperfine structure. It is fitted by a Gaussian, with no optical depth, so its frequency matters only to a FITS cube. */
    public static Transition gaussian(double frequency, Unit unit) {
        return of("a Gaussian", frequency, unit, List.of(new Component(0, 1)));
    }

    /** NH₃ (1,1) to (3,3), N₂H⁺, N₂D⁺ and DCN 1–0 to 3–2, DCO⁺ 1–0 and 2–1, HCN 1–0, and ortho- and para-NH₂D 1₁₁–1₀₁. */
    public static List<Transition> known() {
        return KNOWN;
    }

    /** The known transition of a name such as {@code N2H+ 3-2} or {@code NH3(1,1)}, in any letter case and with any punctuation. */
    public static Optional<Transition> find(String name) {
        return KNOWN.stream()
                .filter(known -> keyOf(known.name).equals(keyOf(name)))
                .findFirst();
    }

    /** The same, for a name that must be known. */
    public static Transition named(String name) {
        return find(name)
                .orElseThrow(
                        () -> new VirialException("The transition " + Text.quote(name) + " is not known. Give one of "
                                + KNOWN.stream().map(Transition::name).collect(Collectors.joining("; ")) + "."));
    }

    private static String keyOf(String name) {
        return Text.compatible(name)
                .toUpperCase(Locale.ROOT)
                .replaceAll("J ?=|PLUS|(?<=N2[HD]|DCO)P|(?<=^O)RTHO|(?<=^P)ARA|[^A-Z0-9]", "");
    }

    /** The known transition that has a hyperfine component at a rest frequency. */
    public static Optional<Transition> at(double frequency, Unit unit) {
        return KNOWN.stream().filter(known -> known.matches(frequency, unit)).findFirst();
    }

    /** Whether a rest frequency is that of this line or of one of its hyperfine components. */
    public boolean matches(double frequency, Unit unit) {
        double offset = Constants.SPEED_OF_LIGHT * (1 - unit.convert(frequency, Unit.Kind.FREQUENCY.base()) / hertz);
        return Math.abs(offset) < TOLERANCE
                || components.stream().anyMatch(component -> Math.abs(component.offset() - offset) < TOLERANCE);
    }

    /** Whether it has more than one component. */
    public boolean isHyperfine() {
        return components.size() > 1;
    }

    /**
     * The model spectrum (1 − exp(−τφ)) / (1 − exp(−0.3τ)), where φ is the sum of the components' Gaussians, each with its strength as its height.
     *
     * @param velocities the radio velocities of the channels in km/s
     * @param velocity that of the gas
     * @param dispersion σ in km/s
     * @param depth the total optical depth τ, which may be zero
     */
    public double[] profile(double[] velocities, double velocity, double dispersion, double depth) {
        Require.positive("The dispersion", dispersion);
        Require.notNegative("The optical depth", depth);
        HyperfinePattern pattern = pattern();
        return Arrays.stream(velocities)
                .map(at -> HyperfinePattern.brightness(pattern.profileAt(at, velocity, dispersion), depth))
                .toArray();
    }

    HyperfinePattern pattern() {
        return new HyperfinePattern(
                components.stream().mapToDouble(Component::offset).toArray(),
                components.stream().mapToDouble(Component::strength).toArray());
    }

    @Override
    public String toString() {
        return isHyperfine()
                ? name + ", with " + components.size() + " hyperfine components at " + Text.exact(hertz / 1e9) + " GHz"
                : name;
    }
}
