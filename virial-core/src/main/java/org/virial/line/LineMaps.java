package org.virial.line;

import java.util.List;
import java.util.stream.Stream;
import org.virial.line.fit.PixelFit;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.support.Heap;
import org.virial.support.Require;
import org.virial.unit.Unit;

/**
 * The fitted parameters of a whole cube. A map is blank where a pixel has no such value.
 *
 * <p>Where a pixel has two velocity components, the first is the one that continues its neighbours' first components, starting from the brightest line. So the first maps follow one cloud as far
 * as it reaches.
 */
public final class LineMaps {
    /** What is mapped. */
    public enum Parameter {
        /** The radio velocity of the gas in km/s. */
        VELOCITY,
        /** σ in km/s, in the rest frame of the gas. The channels' own width is taken out. */
        DISPERSION,
        /** The kinetic temperature in K. Where (2,2) is faint, it comes from the mean {@link #DEPTH_RATIO} of the pixels around. */
        TEMPERATURE,
        /** The integral of the line, in the cube's unit times km/s, or in K km/s if that unit is a temperature. */
        INTENSITY,
        /** That of all hyperfine components together. */
        OPTICAL_DEPTH,
        /** In K, where the optical depth is over three times its error. */
        EXCITATION_TEMPERATURE,
        /** The optical depth of NH₃ (2,2) over that of (1,1). */
        DEPTH_RATIO;

        /** The parameters that the fit of a cube has. */
        public static List<Parameter> of(Transition transition, boolean with22, boolean inKelvin) {
            return Stream.of(values())
                    .filter(parameter -> switch (parameter) {
                        case VELOCITY, DISPERSION, INTENSITY -> true;
                        case TEMPERATURE, DEPTH_RATIO -> with22;
                        case OPTICAL_DEPTH -> transition.isHyperfine();
                        case EXCITATION_TEMPERATURE -> transition.isHyperfine() && inKelvin;
                    })
                    .toList();
        }
    }

    private final Grid grid;
    private final boolean inKelvin;
    private final List<ComponentMaps> components;
    private final float[] chiSquared;
    private final float[] freedom;
    private final float[] noise;
    private final Census census;

    private LineMaps(Collector collected, Census census) {
        grid = collected.grid;
        inKelvin = collected.inKelvin;
        components = collected.components;
        chiSquared = collected.chiSquared;
        freedom = collected.freedom;
        noise = collected.noise;
        this.census = census;
    }

    /** The parameters that this fit has. */
    public List<Parameter> parameters() {
        return components.get(0).parameters();
    }

    /** The most velocity components that were fitted. */
    public int components() {
        return components.size();
    }

    /** One parameter of the first velocity component. */
    public Map2D map(Parameter which) {
        return map(which, 1);
    }

    /** One parameter of the first or the second velocity component. */
    public Map2D map(Parameter which, int component) {
        return mapOf(unitOf(which), componentAt(component).values(which));
    }

    /** Its 1σ errors. */
    public Map2D error(Parameter which, int component) {
        return mapOf(unitOf(which), componentAt(component).errors(which));
    }

    private ComponentMaps componentAt(int component) {
        return components.get(
                Require.count("The number of the velocity component", component, 1, components.size()) - 1);
    }

    private Unit unitOf(Parameter which) {
        return switch (which) {
            case VELOCITY, DISPERSION -> Unit.KM_PER_S;
            case TEMPERATURE, EXCITATION_TEMPERATURE -> Unit.KELVIN;
            case INTENSITY -> inKelvin ? Unit.K_KM_PER_S : Unit.OF_THE_MAP;
            case OPTICAL_DEPTH, DEPTH_RATIO -> Unit.OF_THE_MAP;
        };
    }

    private Map2D mapOf(Unit unit, float[] values) {
        return Map2D.generate(grid, unit, (x, y) -> values[grid.box().index(x, y)]);
    }

    /** χ² over all channels, with no allowance for correlated noise. */
    public Map2D chiSquared() {
        return mapOf(Unit.OF_THE_MAP, chiSquared);
    }

    /** χ² over the degrees of freedom. It is near 1 for a good fit. */
    public Map2D reducedChiSquared() {
        return Map2D.generate(
                grid,
                Unit.OF_THE_MAP,
                (x, y) ->
                        chiSquared[grid.box().index(x, y)] / freedom[grid.box().index(x, y)]);
    }

    /** The rms of one channel of the first cube, in K if its unit is a temperature. */
    public Map2D noise() {
        return mapOf(inKelvin ? Unit.KELVIN : Unit.OF_THE_MAP, noise);
    }

    /** The number of velocity components: zero where there is no line, and blank where there is no spectrum. */
    public Map2D count() {
        return Map2D.generate(
                grid,
                Unit.OF_THE_MAP,
                (x, y) -> Float.isNaN(noise[grid.box().index(x, y)])
                        ? Double.NaN
                        : (double) components.stream()
                                .filter(maps -> maps.has(grid.box().index(x, y)))
                                .count());
    }

    /** How many pixels' fits have ended in one way. */
    public int pixels(LineFit.Outcome outcome) {
        return census.count(PixelFit.Outcome.valueOf(outcome.name()));
    }

    /** How all the fits have ended, in words. */
    public String account() {
        return census.toString();
    }

    @Override
    public String toString() {
        return "LineMaps of " + census;
    }

    /** Gathers the fits. It keeps 32-bit values, so that the maps of a large cube fit in a small heap. */
    static final class Collector {
        private final Grid grid;
        private final boolean inKelvin;
        private final double brightness;
        private final double toRestFrame;
        private final List<ComponentMaps> components;
        private final float[] chiSquared;
        private final float[] freedom;
        private final float[] noise;

        Collector(Grid grid, LazilyFittedCube cube, boolean with22) {

            this.grid = grid;
            inKelvin = cube.unit().kind() == Unit.Kind.TEMPERATURE;
            brightness = inKelvin ? cube.unit().toBase(1) : 1;
            toRestFrame = cube.restFrameWidth(cube.channels() / 2.0);
            List<Parameter> parameters = Parameter.of(cube.lineFitter().transition(), with22, inKelvin);
            int pixels = Heap.length(
                    () -> "The fitted maps of " + grid.box(),
                    grid.box().pixels(),
                    Float.BYTES * (3 + 2 * cube.lineFitter().components() * parameters.size()));
            components = Stream.generate(() -> new ComponentMaps(parameters, grid.width(), pixels))
                    .limit(cube.lineFitter().components())
                    .toList();
            chiSquared = new float[pixels];
            freedom = new float[pixels];
            noise = new float[pixels];
        }

        void add(Pixel pixel, LineFit fit) {
            int index = grid.box().index(pixel.x(), pixel.y());

            chiSquared[index] = (float) fit.chiSquared().orElse(Double.NaN);
            freedom[index] = fit.degreesOfFreedom();
            noise[index] = (float) (brightness * fit.noise().orElse(Double.NaN));
            List<LineFit.Component> lines = fit.components();
            for (int i = 0; i < lines.size(); i++) {
                components.get(i).set(index, lines.get(i), brightness, toRestFrame);
            }
        }

        LineMaps finish(Census census) {
            if (components.size() > 1) {
                components.get(0).takeContinuousLines(components.get(1));
            }
            components.forEach(ComponentMaps::findTemperatures);
            return new LineMaps(this, census);
        }
    }
}
