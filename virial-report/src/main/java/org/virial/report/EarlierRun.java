package org.virial.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.virial.fits.Study;

/** The files that an earlier run left in a folder. Its catalogue is the record: the columns tell the command, and the rows the clouds. */
final class EarlierRun {

    private EarlierRun() {}

    /** The names of the maps and figures that the run behind the folder's catalogue wrote, and that are still its own. */
    static List<String> filesIn(Path folder) {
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
            // That release did not put its name into its figures.
            boolean unsigned = parser.getHeaderComment().contains("creator: Virial 0.1.");
            return namesOf(parser.getHeaderNames(), parser.getRecords()).stream()
                    .filter(name -> (unsigned && name.matches("(overview|alpha-mass|profile|.*figure)\\.png"))
                            || isOurs(folder.resolve(name)))
                    .toList();
        } catch (IOException | UncheckedIOException | IllegalArgumentException noRecord) {
            return List.of();
        }
    }

    private static List<String> namesOf(List<String> columns, List<CSVRecord> rows) {
        Study.Kind kind = columns.contains("level")
                ? Study.Kind.PROFILE
                : columns.contains("kind") ? Study.Kind.SURVEY : Study.Kind.GIVEN;
        // Each run replaces the tables themselves.
        return Stream.of(Figure.Format.values())
                .flatMap(figures -> Stream.concat(
                        ReportFiles.fixedNames(kind, figures).stream().filter(name -> !name.startsWith("catalogue")),
                        IntStream.range(0, kind == Study.Kind.GIVEN ? rows.size() : 0)
                                .filter(row -> rows.get(row).get("reason").isEmpty())
                                .boxed()
                                .flatMap(row -> ReportFiles.namesOfCloud(
                                        rows.get(row).get("name"), row, rows.size(), figures))))
                .distinct()
                .toList();
    }

    /** A user may have put a file of their own under one of our names. */
    private static boolean isOurs(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String ending = file.toString().replaceFirst("(?s).*\\.", "");
            return new String(in.readNBytes(ending.equals("pdf") ? 1 << 26 : 2 * 2880), StandardCharsets.ISO_8859_1)
                    .contains(
                            switch (ending) {
                                case "fits" -> "CREATOR = 'Virial";
                                case "pdf" -> "/Creator (Virial";
                                case "html" -> "\"generator\" content=\"Virial";
                                default -> "tEXtSoftware\0Virial";
                            });
        } catch (IOException gone) {
            return false;
        }
    }
}
