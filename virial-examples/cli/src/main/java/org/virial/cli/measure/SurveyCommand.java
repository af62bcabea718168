package org.virial.cli.measure;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.cli.option.About;
import org.virial.cli.option.Argument;
import org.virial.cli.option.Quantity;
import org.virial.cli.option.Topic;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.fits.Study;
import org.virial.segment.Dendrogram;
import org.virial.unit.Unit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        header = {
            "Finds every clump of a map or a cube with a dendrogram, as astrodendro does, and measures each.",
            "For example:",
            "",
            "  virial survey --cube 13co.fits --x-co 8e20 --temperature 12K --tracer 13CO --distance 260pc --out results",
            ""
        },
        description = {})
public final class SurveyCommand extends MeasuringCommand {
    @About(value = Topic.CLOUDS, mends = Remedy.DENDROGRAM_LEVELS)
    @Option(
            names = "--min-value",
            paramLabel = "LEVEL",
            description =
                    "Only pixels above this count (default: 3 times the noise above the empty sky). A level without a unit is in its file's unit. With no --column, or with a level like 1.5K, the dendrogram is the cube's.")
    @Nullable
    Argument minValue;

    @About(value = Topic.CLOUDS, mends = Remedy.DENDROGRAM_LEVELS)
    @Option(
            names = "--min-delta",
            paramLabel = "LEVEL",
            description = "How far a leaf must rise above the level at which it merges (default: 3 times the noise).")
    @Nullable
    Argument minDelta;

    @About(value = Topic.CLOUDS, mends = Remedy.FIND_ON)
    @Option(
            names = "--find-on",
            paramLabel = "FITS",
            description =
                    "Draw the dendrogram on this map or cube, in its unit. The clouds' masses still come from the column map.")
    @Nullable
    Path findOn;

    @About(
            value = Topic.CLOUDS,
            mends = {Remedy.DENDROGRAM_LEVELS, Remedy.MIN_PIXELS})
    @Option(
            names = "--min-pixels",
            paramLabel = "N",
            description = "The fewest pixels of a leaf, or voxels in a cube (default: two beams).")
    @Nullable
    Integer minPixels;

    @About(Topic.CLOUDS)
    @Option(names = "--min-beams", paramLabel = "N", description = "The same as a number of beam areas.")
    @Nullable
    Double minBeams;

    @About(Topic.CLOUDS)
    @Option(names = "--branches", description = "Measure the branches as well as the leaves.")
    boolean branches;

    @Override
    Study.Kind kind() {
        return Study.Kind.SURVEY;
    }

    @Override
    void chooseClouds(Study.Builder study, FitsField field) {
        Optional.ofNullable(findOn).ifPresent(study::findOn);
        if (branches) {
            study.leavesAndBranches(dendrogram());
        } else {
            study.leaves(dendrogram());
        }
    }

    @Override
    List<Path> inputs() {
        return Stream.ofNullable(findOn).toList();
    }

    private Dendrogram dendrogram() {
        if (minPixels != null && minBeams != null) {
            throw new VirialException("Give the smallest leaf as either --min-pixels or --min-beams.");
        }
        Dendrogram dendrogram = Dendrogram.fromNoise();
        if (minValue != null) {
            Quantity level = minValue.quantity();
            dendrogram = dendrogram.withMinValue(level.value(), level.unitOr(Unit.OF_THE_MAP));
        }
        if (minDelta != null) {
            Quantity level = minDelta.quantity();
            dendrogram = dendrogram.withMinDelta(level.value(), level.unitOr(Unit.OF_THE_MAP));
        }
        return minBeams != null
                ? dendrogram.withMinBeams(minBeams)
                : minPixels != null ? dendrogram.withMinPixels(minPixels) : dendrogram;
    }
}
