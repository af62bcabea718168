package org.virial.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.Tracer;
import org.virial.volume.VolumeEnergies;

/**
 * One clump of a turbulent box, measured in one way from one side.
 *
 * @param output which of the box's outputs
 * @param clump its number in that output
 * @param truth its three-dimensional energies, in code units
 */
record ClumpView(
        TurbulentBox box,
        int output,
        int clump,
        int axis,
        Tracer tracer,
        Data data,
        VolumeEnergies truth,
        VirialResult result) {
    /** What the observer holds. */
    enum Data {
        /** A column map and moment maps, with a contour. */
        MAPS,
        /** A column map and a cube, with a contour. */
        CUBE,
        /** A column map and a cube, with a set of voxels. */
        VOXELS_AND_MAP,
        /** A cube alone, with a set of voxels. */
        VOXELS
    }

    double overTruth(double alpha) {
        return alpha / truth.alpha();
    }

    boolean isHeld() {
        return result.trueRatio().low() <= truth.alpha()
                && truth.alpha() <= result.trueRatio().high();
    }

    /** At 128³. */
    private static final int FEWEST_CELLS = 150;

    static final List<Tracer> TRACERS = List.of(Tracer.CO_13, Tracer.NH3);
    private static final List<VirialAnalysis> METHODS = Stream.concat(
                    Decomposer.builtIn().stream(), Stream.of(Decomposer.minimum()))
            .map(method ->
                    VirialAnalysis.builder().decomposer(method).threads(1).build())
            .toList();

    /** Every clump of one output along each axis, in every way. A view that no contour fits, or that is refused, is left out. */
    static List<ClumpView> of(TurbulentBox box, int output, GasState gas) {
        List<Clump> clumps = Clump.findAll(gas, box.gravitationalConstant(), FEWEST_CELLS * box.cells() / 128);
        List<ClumpView> views = new ArrayList<>();
        for (int i = 0; i < 3 * TRACERS.size() && !clumps.isEmpty(); i++) {
            int axis = i % 3;
            Tracer tracer = TRACERS.get(i / 3);
            Telescope telescope = new Telescope(gas, box.gravitationalConstant(), axis, tracer);
            views.addAll(IntStream.range(0, clumps.size())
                    .parallel()
                    .boxed()
                    .flatMap(number -> {
                        List<ClumpView> own = new ArrayList<>();
                        measure(
                                new Outlines(telescope, gas, clumps.get(number)),
                                (data, result) -> own.add(new ClumpView(
                                        box,
                                        output,
                                        number,
                                        axis,
                                        tracer,
                                        data,
                                        clumps.get(number).truth(),
                                        result)));
                        return own.stream();
                    })
                    .toList());
        }
        return views;
    }

    private static void measure(Outlines outlines, BiConsumer<Data, VirialResult> sink) {
        outlines.contour().ifPresent(contour -> {
            measure(METHODS, outlines.sky.maps(), contour).forEach(result -> sink.accept(Data.MAPS, result));
            measure(METHODS, outlines.sky.columnAndCube(), contour).forEach(result -> sink.accept(Data.CUBE, result));
        });
        outlines.voxels().ifPresent(voxels -> {
            measure(METHODS, outlines.sky.columnAndCube(), voxels)
                    .forEach(result -> sink.accept(Data.VOXELS_AND_MAP, result));
            measure(METHODS.subList(0, 1), outlines.sky.cubeAlone(), voxels)
                    .forEach(result -> sink.accept(Data.VOXELS, result));
        });
    }

    private static Stream<VirialResult> measure(
            List<VirialAnalysis> methods, Observation observation, Boundary boundary) {
        return methods.stream().flatMap(method -> method.analyzeAll(observation, List.of(boundary)).results().stream());
    }
}
