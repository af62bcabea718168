package org.virial.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.virial.diagnostic.VirialException;
import org.virial.fits.TextFile;
import uk.ac.starlink.ecsv.EcsvTableBuilder;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableBuilder;
import uk.ac.starlink.table.Tables;
import uk.ac.starlink.util.ByteArrayDataSource;
import uk.ac.starlink.util.DataSource;
import uk.ac.starlink.util.FileDataSource;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableBuilder;

/**
 * A FITS, VOTable or ECSV table, read by STIL and given as text.
 *
 * @param units each column's; empty where it has none
 */
record StoredTable(TypedTable cells, List<String> units) {
    /** Empty if the file is in none of those formats. */
    static Optional<StoredTable> read(String role, Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try {
            DataSource source = new FileDataSource(file.toFile());
            String start = new String(source.getIntro(), StandardCharsets.ISO_8859_1)
                    .replaceAll("[^ -~]", "")
                    .strip();
            TableBuilder format = start.startsWith("SIMPLE  =")
                    ? new FitsTableBuilder()
                    : start.startsWith("<")
                            ? new VOTableBuilder()
                            : start.startsWith("# %ECSV") ? new EcsvTableBuilder() : null;
            if (format instanceof EcsvTableBuilder
                    && source.getCompression().toString().equals("none")) {
                // An editor may have changed its encoding or its line ends.
                String text = TextFile.read(role, file, note -> {}).lines().collect(Collectors.joining("\n", "", "\n"));
                source = new ByteArrayDataSource(file.toString(), text.getBytes(StandardCharsets.UTF_8));
            }
            if (format == null) {
                return Optional.empty();
            }
            try (StarTable table = format.makeStarTable(source, false, StoragePolicy.PREFER_MEMORY)) {
                // STIL reads ECSV byte by byte.
                return Optional.of(of(
                        table,
                        format instanceof EcsvTableBuilder
                                ? text -> new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)
                                : text -> text));
            }
        } catch (IOException | RuntimeException e) {
            throw new VirialException(
                    "The " + role + " " + file + " cannot be read: " + e.getMessage() + ". Save it again, as a table.",
                    e);
        }
    }

    private static StoredTable of(StarTable table, UnaryOperator<String> decoded) throws IOException {
        List<ColumnInfo> columns = List.of(Tables.getColumnInfos(table));
        List<TypedTable.Row> rows = new ArrayList<>();
        try (RowSequence sequence = table.getRowSequence()) {
            while (sequence.next()) {
                rows.add(new TypedTable.Row(
                        rows.size() + 1L,
                        Arrays.stream(sequence.getRow())
                                .map(cell -> Tables.isBlank(cell)
                                        ? ""
                                        : decoded.apply(cell.toString()).strip())
                                .toList()));
            }
        }
        return new StoredTable(
                new TypedTable(columns.stream().map(StoredTable::headingOf).toList(), rows, ','),
                columns.stream()
                        .map(column -> Objects.toString(column.getUnitString(), ""))
                        .toList());
    }

    /** A position of 1950 must not pass for one of 2000. */
    private static String headingOf(ColumnInfo column) {
        String system = column.getAuxDatumValue(VOStarTable.COOSYS_SYSTEM_INFO, String.class);
        return column.getName() + (system != null && system.contains("FK4") ? " B1950" : "");
    }
}
