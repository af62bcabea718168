package org.virial.cli.measure;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.cli.option.Quantity;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.fits.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Measures the clouds of a mask, a DS9 region file or a contour.")
public final class AnalyzeCommand extends MeasuringCommand {

    @Option(
            names = "--mask",
            paramLabel = "FITS",
            description = "A map or a cube of labels: each distinct value above zero is one cloud.")
    @Nullable
    Path mask;

    @Option(
            names = "--region",
            paramLabel = "REG",
            description = "A DS9 region file: each included shape is one cloud.")
    @Nullable
    Path region;

    @Option(
            names = "--contour",
            paramLabel = "LEVEL",
            description = "A contour of the column. A bare level is in its file's unit.")
    @Nullable
    String contour;

    @Option(
            names = "--at",
            paramLabel = "X,Y",
            description = "The FITS pixel that the contour surrounds (default: the peak).")
    @Nullable
    String at;

    @Override
    Study.Kind kind() {
        return Study.Kind.GIVEN;
    }

    @Override
    List<Path> inputs() {
        return Stream.of(mask, region).filter(Objects::nonNull).toList();
    }

    @Override
    void chooseClouds(Study.Builder study, FitsField field) {
        if (Stream.of(mask, region, contour).filter(Objects::nonNull).count() != 1 || (at != null && contour == null)) {
            throw new VirialException(
                    "Give exactly one boundary: --mask, --region, or --contour with an optional --at.");
        }
        Optional.ofNullable(mask).ifPresent(study::mask);
        Optional.ofNullable(region).ifPresent(study::regions);
        if (contour != null) {
            study.contour(Quantity.parse("--contour", contour).contour(field), Quantity.pixelOrPeak("--at", at, field));
        }
    }
}
