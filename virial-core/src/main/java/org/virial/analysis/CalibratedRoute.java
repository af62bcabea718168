package org.virial.analysis;

import java.util.List;
import java.util.Locale;

/** A way of measuring for which the true ratio was calibrated: whose motion the line shows, and what was taken off the column. */
record CalibratedRoute(Motion motion, Subtraction subtraction) {
    enum Motion {
        ALL_GAS("all gas"),
        DENSE_GAS("dense gas"),
        OWN_SPECTRUM("own spectrum"),
        VOXELS("voxels"),
        CUBE_OF_ALL_GAS("cube alone of all gas"),
        CUBE_OF_DENSE_GAS("cube alone of dense gas");

        private final String words;

        Motion(String words) {
            this.words = words;
        }
    }

    enum Subtraction {
        NOTHING,
        LEVEL,
        ABEL
    }

    /** The calibrations that apply to a cloud. A tracer of unknown kind has two. */
    static List<CalibratedRoute> of(VirialResult cloud) {
        ViewingConditions view = cloud.view;
        boolean cubeAlone = view.ownColumn() && view.share() > 0.95;
        Subtraction subtraction = cubeAlone
                ? Subtraction.NOTHING
                : switch (cloud.removal()) {
                    case NOTHING -> Subtraction.NOTHING;
                    case EDGE_LEVEL, LOWEST_LEVEL -> Subtraction.LEVEL;
                    case ABEL_ENVELOPE, NONLOCAL_ENVELOPE -> Subtraction.ABEL;
                    case UNSTATED -> view.share() > 0.999 ? Subtraction.NOTHING : Subtraction.ABEL;
                };
        Motion all = cubeAlone ? Motion.CUBE_OF_ALL_GAS : Motion.ALL_GAS;
        Motion dense = cubeAlone ? Motion.CUBE_OF_DENSE_GAS : Motion.DENSE_GAS;
        List<Motion> motions;
        // Voxels have set the envelope's motion aside already, and their own spectrum comes no closer to the truth.
        if (cloud.boundary().voxels().isPresent() && !cubeAlone) {
            motions = List.of(Motion.VOXELS);
        } else if (view.own().isPresent() && subtraction != Subtraction.NOTHING) {
            motions = List.of(Motion.OWN_SPECTRUM);
        } else {
            motions = switch (view.tracer()) {
                case ALL_GAS -> List.of(all);
                case DENSE_GAS -> List.of(dense);
                case UNKNOWN -> List.of(all, dense);
            };
        }
        return motions.stream()
                .map(motion -> new CalibratedRoute(motion, subtraction))
                .toList();
    }

    /** Whether the motion is that of the whole line of sight inside a boundary on the sky. */
    boolean isOfWholeLineOfSight() {
        return motion == Motion.ALL_GAS || motion == Motion.DENSE_GAS;
    }

    String name() {
        return motion.words + ", " + subtraction.name().toLowerCase(Locale.ROOT);
    }

    /** The observables of a cloud that this calibration's model takes. */
    TrueRatio.Basis basisOf(VirialResult cloud) {
        double alpha =
                motion == Motion.OWN_SPECTRUM ? cloud.ownMotion().orElseThrow().alpha() : cloud.alpha2D();
        double thermal = cloud.kinetic().thermal() / cloud.kinetic().total() * cloud.alpha2D() / alpha;
        return new TrueRatio.Basis(
                name(),
                alpha,
                subtraction == Subtraction.NOTHING ? cloud.view.rim() : 1 - cloud.view.share(),
                Math.max(0, 1 - thermal));
    }
}
