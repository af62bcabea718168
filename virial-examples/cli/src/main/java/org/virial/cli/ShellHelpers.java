package org.virial.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialAnalysis;
import org.virial.cli.model.DemoCloud;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.FitsField;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.fits.Study;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.report.Figure;
import org.virial.report.Report;
import org.virial.report.TableFormat;

/** What {@code virial shell} offers beside the library. The helpers never replace a file. */
public final class ShellHelpers {
    private ShellHelpers() {}

    /** The demonstration's field, in a temporary folder that goes when Java exits. */
    public static FitsField demoField() throws IOException {
        Path folder = Files.createTempDirectory("virial-demo");
        folder.toFile().deleteOnExit();
        FitsField field = DemoCloud.writeAndRead(OutputFolder.of(folder));
        try (Stream<Path> files = Files.list(folder)) {
            files.forEach(file -> file.toFile().deleteOnExit());
        }
        return field;
    }

    /** The true boundary of the demonstration's cloud. */
    public static Boundary demoBoundary() {
        return DemoCloud.MODEL.boundary(DemoCloud.GRID).named("model cloud");
    }

    /** Draws a map as a PNG. */
    public static Path plot(Map2D map, String file) {
        return write(file, Figure.of(map));
    }

    /** Draws a cloud's maps, slice and profile as a PNG. */
    public static Path plot(VirialAnalysis analysis, Observation observation, Boundary boundary, String file) {
        return write(file, Figure.of(analysis, observation, boundary));
    }

    /** Draws a profile against the contour level as a PNG. */
    public static Path plot(ContourProfile profile, String file) {
        return write(file, Figure.of(profile));
    }

    /** Draws a study as a PNG: its one cloud, its profile, or its clouds on the map beside their ratios. */
    public static Path plot(Study study, String file) {
        return write(file, Figure.of(study));
    }

    /** Draws α against mass as a PNG. */
    public static Path plot(Catalogue catalogue, String file) {
        return write(file, Figure.of(catalogue));
    }

    /** Saves a map of a field as FITS. */
    public static Path save(FitsField field, Map2D map, String file) {
        return write(file, FitsWriter.of(field).map(map));
    }

    /** Saves a catalogue in the format that the file's name ends in. */
    public static Path save(FitsField field, Catalogue catalogue, String file) {
        return write(file, TableFormat.of(Path.of(file)).file(CatalogueTable.of(field, catalogue)));
    }

    /** Saves a study's table in the format that the name ends in, or with no ending its whole report in that folder. */
    public static Path save(Study study, String name) {
        if (String.valueOf(Path.of(name).getFileName()).contains(".")) {
            return write(name, TableFormat.of(Path.of(name)).file(study.table()));
        }
        Report.of(study).write(Path.of(name)).notes().forEach(System.out::println);
        return Path.of(name).toAbsolutePath();
    }

    private static Path write(String file, Figure figure) {
        return write(file, file.toLowerCase(Locale.ROOT).endsWith(".pdf") ? figure.toPdf() : figure.toPng());
    }

    private static Path write(String file, OutputFolder.Content content) {
        Path path = Path.of(file).toAbsolutePath();
        if (Files.exists(path)) {
            throw new VirialException("The file " + path + " exists already. Give another name, or delete it.");
        }
        return OutputFolder.of(Objects.requireNonNull(path.getParent()))
                .write(String.valueOf(path.getFileName()), content);
    }
}
