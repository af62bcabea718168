package org.virial.cli.measure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.cli.option.About;
import org.virial.cli.option.Argument;
import org.virial.cli.option.Topic;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CloudList;
import org.virial.fits.FitsField;
import org.virial.fits.Study;
import org.virial.report.CloudTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        header = {
            "Measures the clouds of masks, region files, a table or a contour.",
            "For example:",
            "",
            "  virial analyze --column N.fits --velocity V.fits --dispersion S.fits --temperature 12K \\",
            "      --tracer NH3 --distance 140pc --contour 2e22 --out results",
            ""
        },
        description = {})
public final class AnalyzeCommand extends MeasuringCommand {
    @About(value = Topic.CLOUDS, mends = Remedy.MASK)
    @Option(
            names = "--mask",
            paramLabel = "FITS",
            arity = "1..*",
            description =
                    "A map or a cube of labels: each distinct value above zero is one cloud. With several files, clouds are named by them.")
    List<Path> masks = new ArrayList<>();

    @About(Topic.CLOUDS)
    @Option(
            names = "--separate-pieces",
            description = "Measure each connected piece of a mask's label as a cloud of its own.")
    boolean separatePieces;

    @About(value = Topic.CLOUDS, mends = Remedy.REGIONS)
    @Option(
            names = "--region",
            paramLabel = "REG",
            arity = "1..*",
            description = "DS9 or CASA region files: each included shape is one cloud.")
    List<Path> regions = new ArrayList<>();

    @About(value = Topic.CLOUDS, mends = Remedy.CLOUDS)
    @Option(
            names = "--clouds",
            paramLabel = "TABLE",
            description =
                    "A table (CSV, ECSV, FITS, VOTable, IPAC or MRT) with each cloud's position and size, such as ra, dec and radius_arcsec. To say which column is which, write 'T.vot[radius=Reff:pc, ra=alpha]'.")
    @Nullable
    Path table;

    private @Nullable CloudList listed;

    @About(Topic.CLOUDS)
    @Option(
            names = "--contour",
            paramLabel = "LEVEL",
            description = "A contour of the column. A level without a unit is in its file's unit.")
    @Nullable
    Argument contour;

    @About(Topic.CLOUDS)
    @Option(
            names = "--at",
            paramLabel = "X,Y",
            description =
                    "The FITS pixel or sky position that the contour surrounds, such as 144,133 or 16:26:27,-24:23:57 (default: the peak).")
    @Nullable
    Argument at;

    @Override
    Study.Kind kind() {
        return Study.Kind.GIVEN;
    }

    @Override
    List<Path> inputs() {
        return Stream.of(
                        masks.stream(),
                        regions.stream(),
                        Stream.ofNullable(table).map(name -> CloudTable.of(name).file()))
                .flatMap(paths -> paths)
                .toList();
    }

    @Override
    void prepare(FitsField.Builder files) {
        listed = Optional.ofNullable(table)
                .map(file ->
                        maps.distance().map(far -> CloudTable.read(file, far)).orElseGet(() -> CloudTable.read(file)))
                .orElse(null);
        if (listed != null && listed.medianDistance().isPresent()) {
            errors.requireRelativeDistanceError();
        }
        if (listed != null && maps.distance().isEmpty()) {
            listed.medianDistance().ifPresent(files::distance);
            listed = listed.withOwnDistancesOnly();
        }
    }

    @Override
    void chooseClouds(Study.Builder study, FitsField field) {
        long ways =
                Stream.of(table, contour).filter(Objects::nonNull).count() + Math.min(1, masks.size() + regions.size());
        if (ways != 1 || (at != null && contour == null)) {
            throw new VirialException(
                    "Give exactly one kind of boundary: files by --mask or --region, a table by --clouds, or --contour with an optional --at.");
        }
        if (separatePieces) {
            study.separatePieces();
        }
        masks.forEach(study::mask);
        regions.forEach(study::regions);
        Optional.ofNullable(listed).ifPresent(study::clouds);
        if (contour != null && at != null) {
            study.contour(contour.quantity().contour(), at.pixelOf(field));
        } else if (contour != null) {
            study.contour(contour.quantity().contour());
        }
    }
}
