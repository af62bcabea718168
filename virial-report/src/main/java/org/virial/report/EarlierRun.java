package org.virial.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.Study;

/** The files of a run by a release that kept no list of them. */
final class EarlierRun {

    private static final Pattern OF_A_FIT = Pattern.compile(
            "fit\\.p(ng|df)|(second_)?(velocity|dispersion|temperature|intensity|optical_depth|excitation_temperature|depth_ratio)(_error)?\\.fits");

    private EarlierRun() {}

    /** The maps and figures of the folder's catalogue, whose rows name their own. */
    static List<String> reportIn(Path folder) {
        try {
            CatalogueTable table = TableFormat.read(folder.resolve("catalogue.ecsv"));
            Study.Kind kind = table.find("level").isPresent()
                    ? Study.Kind.PROFILE
                    : table.find("kind").isPresent() ? Study.Kind.SURVEY : Study.Kind.GIVEN;
            return Stream.of(Figure.Format.values())
                    .flatMap(figures -> Stream.concat(
                            ReportFiles.fixedNames(kind, figures).stream(),
                            IntStream.range(0, kind == Study.Kind.GIVEN ? table.rows() : 0)
                                    .boxed()
                                    .flatMap(row -> ReportFiles.namesOfCloud(
                                            table.column("name").text(row), row, table.rows(), figures))))
                    .distinct()
                    .filter(name -> isOurs(folder.resolve(name)))
                    .toList();
        } catch (VirialException noCatalogue) {
            return List.of();
        }
    }

    static List<String> fitIn(Path folder) {
        String[] names = folder.toFile()
                .list((parent, name) -> OF_A_FIT.matcher(name).matches() && isOurs(folder.resolve(name)));
        return names != null && isOurs(folder.resolve("chi2.fits")) ? List.of(names) : List.of();
    }

    /** A user may have put a file of their own under one of our names. */
    private static boolean isOurs(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return Pattern.compile(
                            "CREATOR = 'Virial|/Creator \\(Virial|\"generator\" content=\"Virial|tEXtSoftware\0Virial")
                    .matcher(new String(
                            in.readNBytes(file.toString().endsWith(".pdf") ? 1 << 26 : 2 * 2880),
                            StandardCharsets.ISO_8859_1))
                    .find();
        } catch (IOException gone) {
            return false;
        }
    }
}
