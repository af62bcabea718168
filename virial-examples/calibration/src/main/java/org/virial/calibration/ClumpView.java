package org.virial.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Removal;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.volume.VolumeEnergies;

/**
 * One clump of a turbulent box, measured in one way from one side.
 *
 * @param output which of the box's outputs
 * @param clump its number in that output
 *
 * @param of the clump, which knows the truth
 */
record ClumpView(
        TurbulentBox box,
        int output,
        int clump,
        int axis,
        Tracer tracer,
        Data data,
        Condition condition,
        Clump of,
        VirialResult result) {
    /** What the observer holds. */
    enum Data {
        /** A column map and moment maps, with a contour. */
        MAPS,
        /** A column map and a cube, with a contour. */
        CUBE,
        /** A column map and a noisy cube, in which the cloud is found as voxels. */
        LEAF_AND_MAP,
        /** The same without the column map, so that the line gives the mass. */
        LEAF;

        String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** What stands between the clump and its maps. */
    enum Condition {
        NONE("", 0),
        /** A flat one, as high as the clump's peak. */
        BACKGROUND(" on a background", 0),
        TWO_BEAMS(" at 2 beams to the radius", 2),
        ONE_BEAM(" at 1.2 beams to the radius", 1.2),
        /** The cube is that of a line in LTE, and gives the mass too. */
        THIN_LINE(" of a thin line in LTE", 0.01),
        THICK_LINE(" at an optical depth of 1", 1),
        THICKER_LINE(" at an optical depth of 3", 3);

        final String words;

        /** The radius in beams, or the optical depth at the cloud's peak. */
        final double size;

        Condition(String words, double size) {
            this.words = words;
            this.size = size;
        }
    }

    VolumeEnergies truth() {
        return of.truth();
    }

    double overTruth(double alpha) {
        return alpha / truth().alpha();
    }

    /** Whether it is measured inside a contour by the default method, with no background and no beam. */
    boolean isUsual() {
        return condition == Condition.NONE
                && result.removal() == Removal.ABEL_ENVELOPE
                && result.boundary().voxels().isEmpty();
    }

    boolean isHeld() {
        return result.trueRatio().low() <= truth().alpha()
                && truth().alpha() <= result.trueRatio().high();
    }

    /** At 128³. */
    private static final int FEWEST_CELLS = 150;

    private static final double PEAK_OVER_NOISE = 20;

    static final List<Tracer> TRACERS = List.of(Tracer.CO_13, Tracer.parse("H13CO+"));
    /**
     * Every clump of one output along each axis. A view that no contour fits, or that is refused, is left out. One model serves all
     * methods, so only the maps are measured by each of them, and only they get a background too.
     *
     * @param everyWay false for the views that fit the model, which need only a contour and Abel's method, with no background and no beam
     */
    static List<ClumpView> of(TurbulentBox box, int output, GasState gas, boolean everyWay) {
        List<Clump> clumps = Clump.findAll(gas, box.gravitationalConstant(), FEWEST_CELLS * box.cells() / 128);
        VirialAnalysis abel = VirialAnalysis.builder().threads(1).build();
        List<VirialAnalysis> methods = everyWay
                ? Decomposer.builtIn().stream().map(abel::withDecomposer).toList()
                : List.of(abel);
        List<ClumpView> views = new ArrayList<>();
        for (int i = 0; i < 3 * TRACERS.size() && !clumps.isEmpty(); i++) {
            int axis = i % 3;
            Tracer tracer = TRACERS.get(i / 3);
            Telescope telescope = new Telescope(gas, box.gravitationalConstant(), axis, tracer);
            views.addAll(IntStream.range(0, clumps.size())
                    .parallel()
                    .boxed()
                    .flatMap(number ->
                            waysToSee(new Outlines(telescope, gas, clumps.get(number)), abel, methods, everyWay)
                                    .stream()
                                    .flatMap(way -> way
                                            .analysis()
                                            .analyzeAll(way.observation(), List.of(way.boundary()))
                                            .results()
                                            .stream()
                                            .map(result -> new ClumpView(
                                                    box,
                                                    output,
                                                    number,
                                                    axis,
                                                    tracer,
                                                    way.data(),
                                                    way.condition(),
                                                    clumps.get(number),
                                                    result))))
                    .toList());
        }
        return views;
    }

    private record Way(
            Data data, Condition condition, VirialAnalysis analysis, Observation observation, Boundary boundary) {}

    private static List<Way> waysToSee(
            Outlines outlines, VirialAnalysis abel, List<VirialAnalysis> methods, boolean everyWay) {
        List<Way> ways = new ArrayList<>();
        ObservedMaps maps = outlines.sky.maps(0);
        outlines.contour(maps.column()).ifPresent(contour -> {
            methods.forEach(method -> ways.add(new Way(Data.MAPS, Condition.NONE, method, maps, contour)));
            ways.add(new Way(Data.CUBE, Condition.NONE, abel, outlines.sky.columnAndCube(), contour));
            if (everyWay) {
                Map2D column = maps.column();
                double peak = Arrays.stream(contour.valuesOf(column)).max().orElseThrow();
                Map2D raised = Map2D.generate(column.grid(), column.unit(), (x, y) -> column.get(x, y) + peak);
                methods.forEach(method -> ways.add(
                        new Way(Data.MAPS, Condition.BACKGROUND, method, maps.with(MapKind.COLUMN, raised), contour)));
                ways.add(new Way(
                        Data.CUBE,
                        Condition.BACKGROUND,
                        abel,
                        outlines.sky.columnAndCube().with(MapKind.COLUMN, raised),
                        contour));
                Stream.of(Condition.THIN_LINE, Condition.THICK_LINE, Condition.THICKER_LINE)
                        .filter(any -> outlines.sky.showsAllGas())
                        .forEach(depth -> ways.add(
                                new Way(Data.CUBE, depth, abel, outlines.sky.inLte(depth.size, contour), contour)));
            }
        });
        for (Condition beam : everyWay ? List.of(Condition.TWO_BEAMS, Condition.ONE_BEAM) : List.<Condition>of()) {
            ObservedMaps smooth = outlines.sky.maps(outlines.radiusInPixels() / beam.size);
            outlines.contour(smooth.column())
                    .ifPresent(contour -> ways.add(new Way(Data.MAPS, beam, abel, smooth, contour)));
        }
        if (everyWay) {
            Telescope.Sky noisy = outlines.withNoise(PEAK_OVER_NOISE);
            outlines.voxels(noisy)
                    .ifPresent(voxels -> ways.add(
                            noisy.showsAllGas()
                                    ? new Way(
                                            Data.LEAF,
                                            Condition.NONE,
                                            abel,
                                            noisy.cubeAlone(Gas.withDefaults().withAlphaCo(1))
                                                    .build(),
                                            voxels)
                                    : new Way(Data.LEAF_AND_MAP, Condition.NONE, abel, noisy.columnAndCube(), voxels)));
        }
        return ways;
    }
}
