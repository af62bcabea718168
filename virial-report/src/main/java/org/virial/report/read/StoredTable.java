package org.virial.report.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.TextDecoder;
import uk.ac.starlink.ecsv.EcsvTableBuilder;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.RowStore;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableBuilder;
import uk.ac.starlink.table.Tables;
import uk.ac.starlink.util.FileDataSource;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableBuilder;

/**
 * A FITS, VOTable or ECSV table, read by STIL and given as text.
 *
 * @param units each column's; empty where it has none
 */
public record StoredTable(DelimitedTable cells, List<String> units) {
    private static final int LARGEST = 64 << 20;
    private static final Pattern META = Pattern.compile("(?m)^# meta:.*\\n(?:# [ -].*\\n)*+");

    /** Empty if the file is in none of those formats. */
    public static Optional<StoredTable> read(String role, Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try {
            byte[] bytes;
            try (InputStream unpacked = new FileDataSource(file.toFile()).getInputStream()) {
                bytes = unpacked.readNBytes(LARGEST + 1);
            }
            if (bytes.length > LARGEST) {
                throw new IOException("it has over 64 MiB");
            }
            String head = new String(bytes, 0, Math.min(bytes.length, 1 << 18), StandardCharsets.ISO_8859_1)
                    .replaceAll("[^ -~\\n]", "")
                    .strip();
            boolean ecsv = head.startsWith("# %ECSV");
            if (!ecsv && !head.startsWith("SIMPLE  =") && !head.startsWith("<")) {
                return Optional.empty();
            }
            if (ecsv) {
                // An editor may have changed its encoding. STIL fails on the tags that astropy writes into its "meta".
                String text = Files.size(file) == bytes.length
                        ? TextDecoder.read(role, file, note -> {})
                        : new String(bytes, StandardCharsets.UTF_8);
                bytes = META.matcher(text.lines().collect(Collectors.joining("\n", "", "\n")))
                        .replaceFirst("")
                        .getBytes(StandardCharsets.UTF_8);
            }
            TableBuilder format = ecsv
                    ? new EcsvTableBuilder()
                    : head.startsWith("<") ? new VOTableBuilder() : new FitsTableBuilder();
            // Read in any other way, a FITS table makes STIL write to its log.
            RowStore store = StoragePolicy.PREFER_MEMORY.makeRowStore();
            format.streamStarTable(new ByteArrayInputStream(bytes), store, null);
            try (StarTable table = store.getStarTable()) {
                // STIL reads ECSV byte by byte.
                return Optional.of(of(
                        table,
                        isOfAnotherEquinox(head),
                        text -> ecsv
                                ? new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)
                                : text));
            }
        } catch (IOException | RuntimeException e) {
            throw new VirialException(
                    "The " + role + " " + file + " cannot be read: " + e.getMessage() + ". Save it again, as a table.",
                    e);
        }
    }

    /** By a FITS header's cards, or by what astropy notes of a SkyCoord. */
    private static boolean isOfAnotherEquinox(String head) {
        String text = head.replaceAll("\\\\\\s*COMMENT ", "");
        return Pattern.compile("frame: fk4|RADE(C)?SYS ?= *'FK4|EQUINOX = *+'?+[BJ]?+(?!2000)\\d")
                        .matcher(text)
                        .find()
                || (text.contains("frame: fk5") && !text.contains("jd1: 2451545.0"));
    }

    private static StoredTable of(StarTable table, boolean otherEquinox, UnaryOperator<String> decoded)
            throws IOException {
        List<ColumnInfo> columns = List.of(Tables.getColumnInfos(table));
        List<String> names = columns.stream().map(ColumnInfo::getName).toList();
        List<DelimitedTable.Row> rows = new ArrayList<>();
        try (RowSequence sequence = table.getRowSequence()) {
            while (sequence.next()) {
                Object[] cells = sequence.getRow();
                // astropy may keep a column's mask in a column of its own.
                IntPredicate masked = i -> names.contains(names.get(i) + ".mask")
                        && Objects.equals(cells[names.indexOf(names.get(i) + ".mask")], true);
                rows.add(new DelimitedTable.Row(
                        rows.size() + 1L,
                        IntStream.range(0, cells.length)
                                .mapToObj(i -> Tables.isBlank(cells[i]) || masked.test(i)
                                        ? ""
                                        : decoded.apply(cells[i].toString()).strip())
                                .toList()));
            }
        }
        return new StoredTable(
                new DelimitedTable(
                        columns.stream()
                                .map(column -> headingOf(column, otherEquinox))
                                .toList(),
                        rows,
                        ','),
                columns.stream()
                        .map(column -> Objects.toString(column.getUnitString(), ""))
                        .toList());
    }

    /** A position of another equinox must not pass for one of 2000. */
    private static String headingOf(ColumnInfo column, boolean otherEquinox) {
        String system = String.valueOf(column.getAuxDatumValue(VOStarTable.COOSYS_SYSTEM_INFO, String.class));
        String equinox =
                Objects.toString(column.getAuxDatumValue(VOStarTable.COOSYS_EQUINOX_INFO, String.class), "2000");
        boolean other = system.contains("FK4")
                || (system.contains("FK5") && !equinox.contains("2000"))
                || (otherEquinox && DelimitedTable.key(column.getName()).matches("(.*-)?(ra|dec)(-.*)?"));
        return column.getName() + (other ? " (not J2000)" : "");
    }
}
