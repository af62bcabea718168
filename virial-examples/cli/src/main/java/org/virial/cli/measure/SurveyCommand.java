package org.virial.cli.measure;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.virial.cli.option.Quantity;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.fits.Study;
import org.virial.segment.Dendrogram;
import org.virial.unit.Unit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Finds every clump of a map or a cube with a dendrogram, as astrodendro does, and measures each.")
public final class SurveyCommand extends MeasuringCommand {
    @Option(
            names = "--min-value",
            required = true,
            paramLabel = "LEVEL",
            description =
                    "Only pixels above this column count. A bare level is in its file's unit. With no --column, or with a level like 1.5K, the dendrogram is the cube's.")
    String minValue = "";

    @Option(
            names = "--min-delta",
            required = true,
            paramLabel = "LEVEL",
            description = "How far a leaf must rise above the level at which it merges.")
    String minDelta = "";

    @Option(names = "--min-pixels", paramLabel = "N", description = "The fewest pixels of a leaf, or voxels in a cube.")
    @Nullable
    Integer minPixels;

    @Option(names = "--min-beams", paramLabel = "N", description = "The same as a number of beam areas.")
    @Nullable
    Double minBeams;

    @Option(names = "--branches", description = "Measure the branches as well as the leaves.")
    boolean branches;

    @Override
    Study.Kind kind() {
        return Study.Kind.SURVEY;
    }

    @Override
    void chooseClouds(Study.Builder study, FitsField field) {
        if (branches) {
            study.leavesAndBranches(dendrogram(field));
        } else {
            study.leaves(dendrogram(field));
        }
    }

    private Dendrogram dendrogram(FitsField field) {
        if ((minPixels == null) == (minBeams == null)) {
            throw new VirialException("Give the smallest leaf as either --min-pixels or --min-beams.");
        }
        if (field.columnUnit().isLogarithmic()
                && !Quantity.parse("--min-delta", minDelta).isBare()) {
            throw new VirialException("The column is in " + field.columnUnit()
                    + ", so --min-delta is a difference of logarithms. Give it without a unit.");
        }
        Quantity level = Quantity.parse("--min-value", minValue);
        Unit unit = level.levelUnit(field);
        Dendrogram dendrogram = Dendrogram.above(level.in(unit, field.gas()), unit)
                .withMinDelta(Quantity.parse("--min-delta", minDelta).in(unit, field.gas()));
        return minBeams != null
                ? dendrogram.withMinBeams(minBeams, field.observation())
                : dendrogram.withMinPixels(Objects.requireNonNull(minPixels));
    }
}
