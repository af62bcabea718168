package org.virial.cli.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The files that an earlier run left in a folder. Its catalogue is the record: the columns tell the command, and the rows the clouds. */
public final class EarlierRun {
    /** What is written for each cloud of a mask, regions or a contour. */
    public static final List<String> CLOUD_FILES =
            List.of("cloud.fits", "envelope.fits", "background.fits", "potential.fits", "mask.fits", "figure.png");

    private EarlierRun() {}

    /** Among many clouds, files carry the row's number and what is safe of its name. */
    public static String prefix(String name, int row, int rows) {
        return rows == 1
                ? ""
                : String.format(Locale.ROOT, "%03d-%.40s.", row + 1, name.replaceAll("[^A-Za-z0-9]+", "_"));
    }

    /** The names of the maps and figures that the run behind the folder's catalogue wrote, and that are still its own. */
    public static List<String> filesIn(Path folder) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(' ')
                .setCommentMarker('#')
                .setHeader()
                .get();
        try (CSVParser parser = CSVParser.parse(folder.resolve("catalogue.ecsv"), StandardCharsets.UTF_8, format)) {
            if (!String.valueOf(parser.getHeaderComment()).contains("creator: Virial")) {
                return List.of();
            }
            return namesOf(parser.getHeaderNames(), parser.getRecords()).stream()
                    .filter(name -> isOurs(folder.resolve(name)))
                    .toList();
        } catch (IOException | UncheckedIOException | IllegalArgumentException noRecord) {
            return List.of();
        }
    }

    private static List<String> namesOf(List<String> columns, List<CSVRecord> rows) {
        if (columns.contains("level")) {
            return List.of("profile.png");
        }
        if (columns.contains("kind")) {
            return List.of("mask.fits", "overview.png", "alpha-mass.png");
        }
        Stream<String> own = IntStream.range(0, rows.size())
                .filter(row -> rows.get(row).get("reason").isEmpty())
                .mapToObj(row -> prefix(rows.get(row).get("name"), row, rows.size()))
                .flatMap(prefix -> CLOUD_FILES.stream().map(file -> prefix + file));
        return Stream.concat(Stream.of("mask.fits"), own).distinct().toList();
    }

    /** A user may have put a map of their own under one of our names. */
    private static boolean isOurs(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return !file.toString().endsWith(".fits")
                    || new String(in.readNBytes(2 * 2880), StandardCharsets.ISO_8859_1).contains("CREATOR = 'Virial");
        } catch (IOException gone) {
            return false;
        }
    }
}
