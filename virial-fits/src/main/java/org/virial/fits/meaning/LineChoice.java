package org.virial.fits.meaning;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.image.FitsImage;
import org.virial.line.LineFitter;
import org.virial.line.Transition;
import org.virial.map.Tracer;
import org.virial.map.VelocityRange;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/** Decides whether a cube's line is fitted, and as which transition. It refuses a cube that is not what it is given as. */
public final class LineChoice {
    private static final Unit HERTZ = Unit.Kind.FREQUENCY.base();

    /** Most of the Galaxy's gas. A range of twice the size would mistake one ammonia line for the other. */
    private static final VelocityRange NEARBY = new VelocityRange(-150, 150);

    private LineChoice() {}

    /** The request for a cube whose band holds a line of the tracer, though its header has another rest frequency or none. */
    public static SpectralCube byBand(FitsImage image, SpectralCube asked, Tracer tracer) {
        return asked.restFrequency().isPresent() || takesMoments(asked)
                ? asked
                : byBand(image, asked, statedIn(asked).map(List::of).orElseGet(() -> linesOf(tracer)), NEARBY);
    }

    /** The same for the first of some lines that the band holds at any velocity within a range. */
    public static SpectralCube byBand(
            FitsImage image, SpectralCube asked, List<Transition> lines, VelocityRange where) {
        OptionalDouble rest = SpectralAxis.restFrequencyOf(image.cards());
        Predicate<Transition> isLabelled = line -> rest.stream().anyMatch(hertz -> line.matches(hertz, HERTZ));
        // The tracer's commonest line comes first, so a band that holds it is not taken for one of its neighbour's.
        return lines.stream()
                .filter(isLabelled.or(line -> SpectralAxis.ofAnyLine(image, asked.spectralUnit())
                        .bandFor(line.hertz())
                        .filter(where::overlaps)
                        .isPresent()))
                .findFirst()
                .filter(isLabelled.negate())
                .map(line -> asked.withRestFrequency(line.hertz(), HERTZ))
                .orElse(asked);
    }

    private static boolean takesMoments(SpectralCube asked) {
        return asked.threshold().isPresent() || !asked.fitted().orElse(true);
    }

    private static Optional<Transition> statedIn(SpectralCube asked) {
        return asked.transition().or(() -> asked.cube22().map(any -> Transition.NH3_1_1));
    }

    /** Empty if moments are taken. {@code notes} is told of a setting that has no effect, and why a hyperfine line is not fitted. */
    public static Optional<LineFitter> of(SpectralCube asked, CubeFile cube, Tracer tracer, Consumer<String> notes) {

        boolean needsFit = asked.fitted().orElse(false) || asked.cube22().isPresent();
        if (takesMoments(asked)) {
            if (needsFit) {
                throw new VirialException(
                        (asked.cube22().isPresent() ? "NH3 (2,2) is used only by a fit" : "A fit was asked for")
                                + ", and so were moments" + (asked.threshold().isPresent() ? " above a threshold" : "")
                                + ". Leave out one of the two.");
            }
            noteIdleSettings(asked, notes);
            return Optional.empty();
        }
        OptionalDouble rest = cube.axis.restFrequency();
        Optional<Transition> line = cube.image
                .naming(() -> transitionOf(asked, rest, tracer))
                .or(() ->
                        Optional.of(Transition.gaussian(rest.orElse(1), HERTZ)).filter(any -> needsFit));
        if (line.isEmpty()) {
            noteIdleSettings(asked, notes);
            if (tracer.hyperfine()) {
                notes.accept("the line is not fitted, since "
                        + (rest.isEmpty()
                                ? "the cube has no rest frequency that would tell its transition"
                                : "no known transition lies at " + gigahertz(rest.getAsDouble())));
            }
        }
        return line.map(known -> LineFitter.of(known)
                        .withComponents(asked.components().orElse(2))
                        .withObservedOffset(Constants.SPEED_OF_LIGHT * (1 - overRest(cube, known))))
                .map(fitter -> asked.baselines() ? fitter.withBaselines() : fitter);
    }

    private static void noteIdleSettings(SpectralCube asked, Consumer<String> notes) {
        if (asked.components().isPresent() || asked.baselines()) {
            notes.accept("its components and baselines have no effect on moments");
        }
    }

    private static Optional<Transition> transitionOf(SpectralCube asked, OptionalDouble rest, Tracer tracer) {
        Optional<Transition> stated = statedIn(asked);
        Optional<Transition> found = rest.isPresent() ? Transition.at(rest.getAsDouble(), HERTZ) : Optional.empty();
        if (asked.cube22().isPresent()
                && !(isOf(Transition.NH3_1_1, tracer) && stated.equals(Optional.of(Transition.NH3_1_1)))) {
            throw VirialException.of(
                    "NH3 (2,2) is fitted only together with NH3 (1,1), and this cube is given as "
                            + asked.transition().map(Transition::name).orElse(tracer.name())
                            + ". Leave the second cube out",
                    Remedy.CUBE_22,
                    ".");
        }
        stated.ifPresent(line -> requireMatch(line, rest));
        List<Transition> ofTracer = linesOf(tracer);
        if (stated.isEmpty()) {
            found.filter(line -> !ofTracer.contains(line)).ifPresent(line -> {
                throw VirialException.of(
                        "Its rest frequency, " + gigahertz(rest.getAsDouble()) + ", is that of " + line.name()
                                + ", and the tracer is given as " + tracer.name()
                                + ". Correct the tracer, or the rest frequency",
                        Remedy.CUBE_REST_FREQUENCY,
                        ".");
            });
            if (rest.isEmpty() && asked.fitted().orElse(false) && tracer.hyperfine() && !ofTracer.isEmpty()) {
                throw VirialException.of(
                        "It has no rest frequency, so the transition to fit is not known. Name it with the tracer, as in '"
                                + ofTracer.get(0).name() + "', or state its frequency",
                        Remedy.CUBE_REST_FREQUENCY,
                        ".");
            }
        }
        return stated.or(() -> found.filter(ofTracer::contains));
    }

    private static List<Transition> linesOf(Tracer tracer) {
        return Transition.known().stream().filter(line -> isOf(line, tracer)).toList();
    }

    /** A tracer that is known only by its mass may be any molecule of that mass number. */
    private static boolean isOf(Transition line, Tracer tracer) {
        Tracer own = Tracer.parse(line.name().split(" ", 2)[0]);
        return tracer.kind() == Tracer.Kind.UNKNOWN
                ? Math.abs(own.mass() - tracer.mass()) < 0.5
                : own.name().equalsIgnoreCase(tracer.name());
    }

    private static void requireMatch(Transition line, OptionalDouble rest) {
        if (rest.isPresent() && !line.matches(rest.getAsDouble(), HERTZ)) {
            throw VirialException.of(
                    "It is given as " + line.name() + ", at " + gigahertz(line.hertz()) + ", but its rest frequency is "
                            + gigahertz(rest.getAsDouble())
                            + Transition.at(rest.getAsDouble(), HERTZ)
                                    .map(other -> ", which is that of " + other.name())
                                    .orElse("")
                            + ". Give the right cube, or correct the transition or the rest frequency",
                    Remedy.CUBE_REST_FREQUENCY,
                    ".");
        }
    }

    /** The rest frequency of a cube's axis over a transition's. With none, the axis is taken as the transition's. */
    public static double overRest(CubeFile cube, Transition line) {
        return cube.axis.restFrequency().orElse(line.hertz()) / line.hertz();
    }

    private static String gigahertz(double hertz) {
        return String.format(Locale.ROOT, "%.5f GHz", hertz / 1e9);
    }
}
