package org.virial.fits.cloud;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.field.FieldCube;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.field.Tree;
import org.virial.map.Boundary;
import org.virial.map.Pixel;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * Draws contours and dendrograms on a field, and measures what they hold.
 *
 * @param stage announces a number of clouds, and returns what counts them
 */
public record CloudSearch(FitsObservation observation, VirialAnalysis analysis, IntFunction<Runnable> stage) {
    public Measured given(List<Boundary> boundaries, String description) {
        return new Measured(
                analysis.analyzeAll(observation, boundaries, stage.apply(boundaries.size())),
                description,
                List.of(),
                List.of());
    }

    /** With no pixel, the contour surrounds the peak. */
    public Measured contour(Contour given, Optional<Pixel> at) {
        FitsObservation seen = observation.seenIn(given.unit());
        Contour contour = given.in(seen.shownUnit(), gas());
        Pixel around = at.orElseGet(() -> Contour.peakOf(seen));
        return given(
                List.of(contour.around(seen, around)),
                "contour " + Text.exact(contour.level()) + (observation.isDust() ? " " + seen.shownUnit() : "")
                        + place(around));
    }

    /** With no contours, the usual ten. */
    public Measured profile(Optional<Pixel> at, Optional<List<Contour>> contours) {
        FitsObservation seen = observation.seenIn(contours.stream()
                .flatMap(List::stream)
                .map(Contour::unit)
                .findFirst()
                .orElse(Unit.OF_THE_MAP));
        Pixel peak = at.orElseGet(() -> Contour.peakOf(seen));
        List<Double> levels = contours.map(given ->
                        given.stream().map(contour -> levelOf(contour, seen)).toList())
                .orElseGet(() -> ContourProfile.usualLevels(seen, peak));
        ContourProfile profile = ContourProfile.of(analysis, seen, peak, levels, stage.apply(levels.size()));
        return new Measured(
                profile.catalogue(),
                "contours in " + profile.unit() + place(peak),
                List.of(),
                List.of(),
                Optional.of(profile),
                Map.of(),
                Optional.empty(),
                List.of());
    }

    private double levelOf(Contour contour, FitsObservation seen) {
        requireOneKind(!observation.seenIn(contour.unit()).shownUnit().equals(seen.shownUnit()));
        return contour.in(seen.shownUnit(), gas()).level();
    }

    private static void requireOneKind(boolean mixed) {
        if (mixed) {
            throw new VirialException(
                    "One level is a column, and another is in the unit of the dust's emission. Give all of them in one way.");
        }
    }

    private Gas gas() {
        return observation.columnMeaning().gas();
    }

    private static String place(Pixel pixel) {
        return " at " + (pixel.x() + 1) + "," + (pixel.y() + 1);
    }

    public Measured survey(Dendrogram given, boolean branches, Optional<FitsSource> findOn) {
        String kinds = branches ? "leaves and branches" : "leaves";
        boolean onOwnFit = observation
                .cube()
                .filter(own -> own.fit().isPresent()
                        && findOn.filter(own.request().file()::equals).isPresent())
                .isPresent();
        if (findOn.isPresent() && !onOwnFit) {
            Finder finder = new Finder(findOn.get(), observation);
            Tree tree = finder.tree(given);
            List<Structure> clouds = tree.clouds(branches);
            return new Measured(
                            analysis.survey(
                                    observation.withCloudCheck(finder::cutOf),
                                    clouds,
                                    finder::place,
                                    stage.apply(clouds.size())),
                            kinds + " of the dendrogram of " + finder.description() + " with "
                                    + tree.levels().description(),
                            finder.file().stream().toList(),
                            List.copyOf(finder.notes))
                    .of(tree);
        }
        Optional<FieldCube> cube = onOwnFit ? observation.cube() : cubeFor(given.unit());
        Tree tree = cube.map(own -> own.tree(given, observation.lineBeam())).orElseGet(() -> treeOfColumn(given));
        List<Structure> clouds = tree.clouds(branches);
        return new Measured(
                        analysis.survey(
                                cube.flatMap(FieldCube::fit)
                                        .map(fit -> observation.withCloudCheck(fit::cutOf))
                                        .orElse(observation),
                                clouds,
                                structure -> cube.map(own -> own.place(structure, observation.grid()))
                                        .orElseGet(structure::boundary),
                                stage.apply(clouds.size())),
                        kinds + " of the " + (cube.isPresent() ? "cube's " : "") + "dendrogram"
                                + (cube.flatMap(FieldCube::deblended).isPresent()
                                        ? ", drawn on the fitted lines without their hyperfine structure,"
                                        : "")
                                + " with " + tree.levels().description(),
                        List.of(),
                        cube.stream()
                                .flatMap(own -> Stream.concat(
                                        own.file().faults().repairs().stream(), own.idleThreshold().stream()))
                                .toList())
                .of(tree);
    }

    /** The cube, if it is what levels in this unit are drawn in. */
    private Optional<FieldCube> cubeFor(Unit levels) {
        boolean bright = levels.kind() == Unit.Kind.TEMPERATURE
                || (levels.kind() == Unit.Kind.FLUX_PER_BEAM && !observation.isDust());
        if (bright && observation.cube().isEmpty()) {
            throw VirialException.of(
                    "The levels are in " + levels + ", and the field has no cube. Give them as columns, or give a cube",
                    Remedy.CUBE,
                    ", or the map that they are meant for",
                    Remedy.FIND_ON,
                    ".");
        }
        return observation
                .cube()
                .filter(cube -> bright || (levels.equals(Unit.OF_THE_MAP) && !observation.hasColumnMap()));
    }

    private Tree treeOfColumn(Dendrogram given) {
        FitsObservation seen = observation.seenIn(given.unit());
        requireOneKind(observation.isDust()
                && given.unit().kind().isColumn()
                && given.statedUnits().contains(Unit.OF_THE_MAP));
        return Tree.of(
                given.in(seen.shownUnit(), gas()),
                seen.column(),
                observation.beam(),
                given.takesLevelsFromNoise() ? seen.columnErrors() : Optional.empty());
    }
}
