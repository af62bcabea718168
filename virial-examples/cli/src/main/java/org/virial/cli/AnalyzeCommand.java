package org.virial.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.cli.plot.CloudFigure;
import org.virial.cli.table.EarlierRun;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.SheetGravity;
import org.virial.fits.CloudSet;
import org.virial.fits.FitsField;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.segment.Contour;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Measures the clouds of a mask, a DS9 region file or a contour.")
final class AnalyzeCommand extends MeasuringCommand {

    @Option(
            names = "--mask",
            paramLabel = "FITS",
            description = "A label map: each distinct value above zero is one cloud.")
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
    void measure(FitsField field, VirialAnalysis analysis) {
        if (Stream.of(mask, region, contour).filter(Objects::nonNull).count() != 1 || (at != null && contour == null)) {
            throw new VirialException(
                    "Give exactly one boundary: --mask, --region, or --contour with an optional --at.");
        }
        List<Path> inputs = new ArrayList<>();
        Catalogue catalogue =
                contour != null ? measureContour(field, analysis, contour) : measureFile(field, analysis, inputs);
        List<String> names = new ArrayList<>(List.of("mask.fits"));
        for (int row = 0; row < catalogue.rows().size(); row++) {
            for (String file : EarlierRun.CLOUD_FILES) {
                names.add(prefix(catalogue, row) + file);
            }
        }
        Optional<OutputFolder> output = reserve(field, inputs, names);
        publish(field, analysis, catalogue, table -> table, output);
        output.ifPresent(opened -> writeMaps(opened, field, analysis, catalogue));
    }

    private Catalogue measureContour(FitsField field, VirialAnalysis analysis, String text) {
        Observation observation = field.observation();
        double level = level("--contour", text, field);
        Pixel seed = at == null ? Contour.peakOf(observation) : Quantity.pixel("--at", at);
        settings.put("boundary", "contour " + text + " at " + (seed.x() + 1) + "," + (seed.y() + 1));
        return analysis.analyzeAll(
                observation, List.of(Contour.at(level, field.columnUnit()).around(observation, seed)));
    }

    private Catalogue measureFile(FitsField field, VirialAnalysis analysis, List<Path> inputs) {
        CloudSet clouds = mask != null ? field.mask(mask) : field.regions(Objects.requireNonNull(region));
        clouds.notes().forEach(err()::println);
        inputs.add(clouds.file());
        settings.put(
                "boundary",
                (mask != null ? "mask " : "regions ") + clouds.file().getFileName());
        try (Progress progress = Progress.onTerminal("Clouds", clouds.size(), err())) {
            return clouds.analyze(analysis, progress::step);
        }
    }

    private static String prefix(Catalogue catalogue, int row) {
        return EarlierRun.prefix(
                catalogue.rows().get(row).name(), row, catalogue.rows().size());
    }

    private void writeMaps(OutputFolder output, FitsField field, VirialAnalysis analysis, Catalogue catalogue) {
        FitsWriter writer = FitsWriter.of(field).withSettings(settings);
        SheetGravity gravity = SheetGravity.withDefaults().withThreads(threads);
        if (catalogue.rows().size() > 1) {
            output.write(
                    "mask.fits",
                    writer.mask(catalogue.rows().stream()
                            .flatMap(row -> row.boundary().stream())
                            .toList()));
        }
        for (int row = 0; row < catalogue.rows().size(); row++) {
            VirialResult result = catalogue.rows().get(row).result().orElse(null);
            if (result != null) {
                String prefix = prefix(catalogue, row);
                FitsWriter named = writer.withObject(result.boundary().name());
                Decomposition parts = CloudFigure.inContext(analysis, field.observation(), result.boundary());
                output.write(prefix + "cloud.fits", named.map(parts.cloud()));
                output.write(prefix + "envelope.fits", named.map(parts.envelope()));
                output.write(prefix + "background.fits", named.map(parts.background()));
                output.write(prefix + "potential.fits", named.map(gravity.potential(parts.cloud())));
                output.write(prefix + "mask.fits", named.mask(List.of(result.boundary())));
                draw(output, prefix + "figure.png", () -> CloudFigure.of(parts, result));
            }
        }
        err().println("Wrote the catalogue, maps and figures to " + folder);
    }
}
