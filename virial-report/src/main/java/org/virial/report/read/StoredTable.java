package org.virial.report.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.file.FileErrors;
import org.virial.fits.file.TextDecoder;
import org.virial.fits.write.Headers;
import org.virial.report.DelimitedTable;
import org.virial.report.read.CloudColumns.Role;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.Tables;
import uk.ac.starlink.util.Compression;
import uk.ac.starlink.votable.VOStarTable;

/**
 * A table in one of the {@link StoredFormat formats that programs store}, given as text.
 *
 * @param units each column's; empty where it has none
 */
public record StoredTable(DelimitedTable cells, List<String> units) {

    private static final int LARGEST = 64 << 20;
    private static final Pattern EQUINOX = Pattern.compile("EQUINOX = *+'?+[BJ]?+(\\d+\\.?\\d*(?:[ED][+-]?\\d+)?)");
    private static final Pattern LOGARITHM = Pattern.compile("(?:log|dex)\\((.+)\\)");
    private static final Pattern BRACKETS = Pattern.compile("\\[(.+)]");

    /** What a file says of all its columns. To the CDS, a unit in brackets is that of a logarithm. */
    private record Conventions(
            boolean otherEquinox, boolean bracketsMeanLogarithm, boolean readByteByByte, boolean hasOurEscapes) {}

    /** Empty if the file is in none of those formats. {@code notes} is told what was assumed or skipped. */
    public static Optional<StoredTable> read(String role, Path file, Consumer<String> notes) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try {
            byte[] bytes = unpacked(file, LARGEST);
            String head = headOf(bytes);
            StoredFormat format = StoredFormat.of(head).orElse(null);
            if (format == null) {
                return Optional.empty();
            }
            boolean otherEquinox = isOfAnotherEquinox(head);
            if (format.isText()) {
                bytes = TextDecoder.of(bytes)
                        .lines()
                        .collect(Collectors.joining("\n", "", "\n"))
                        .getBytes(StandardCharsets.UTF_8);
            } else if (format == StoredFormat.VOTABLE) {
                SelfContainedVoTable document = SelfContainedVoTable.of(bytes);
                bytes = document.xml().getBytes(StandardCharsets.UTF_8);
                otherEquinox |= document.otherEquinox();
                if (document.tables() > 1) {
                    notes.accept(file.getFileName() + " holds " + document.tables()
                            + " tables, and only the first was read. Save any other in a file of its own.");
                }
            }
            boolean fromCds = format == StoredFormat.VOTABLE || format == StoredFormat.MRT || head.contains("VizieR");
            try (StarTable table = format.table(bytes)) {
                return Optional.of(of(
                        table,
                        new Conventions(
                                otherEquinox,
                                fromCds,
                                format.isText(),
                                format == StoredFormat.FITS && head.contains("Virial")),
                        notes));
            }
        } catch (IOException | RuntimeException e) {
            throw FileErrors.unreadable(new VirialException(
                    "The " + role + " " + file + " cannot be read: " + e.getMessage() + ". Save it again, as a table.",
                    e));
        }
    }

    /** The start of a file, as far as it is plain ASCII. */
    static String headOf(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, 1 << 18), StandardCharsets.ISO_8859_1)
                .replaceAll("[^ -~\\n]", "")
                .strip();
    }

    static byte[] unpacked(Path file, int largest) throws IOException {
        try (InputStream unpacked =
                Compression.decompressStatic(new java.io.BufferedInputStream(Files.newInputStream(file)))) {
            byte[] bytes = unpacked.readNBytes(largest + 1);
            if (bytes.length > largest) {
                throw new IOException("it has over " + (largest >> 20) + " MiB");
            }
            return bytes;
        }
    }

    /** By a FITS header's cards, or by what astropy notes of a SkyCoord. */
    private static boolean isOfAnotherEquinox(String head) {
        String text = head.replaceAll("\\\\\\s*COMMENT ", "");
        return Pattern.compile("frame: fk4|RADE(C)?SYS ?= *'FK4").matcher(text).find()
                || EQUINOX.matcher(text)
                        .results()
                        .anyMatch(card -> Double.parseDouble(card.group(1).replace('D', 'E')) != 2000)
                || (text.contains("frame: fk5") && !text.contains("jd1: 2451545.0"));
    }

    private static StoredTable of(StarTable table, Conventions conventions, Consumer<String> notes) throws IOException {
        List<ColumnInfo> columns = List.of(Tables.getColumnInfos(table));
        List<String> names = columns.stream().map(ColumnInfo::getName).toList();
        List<Optional<String>> logarithms = columns.stream()
                .map(column -> unitOfLogarithm(column, conventions, notes))
                .toList();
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
                                        : textOf(cells[i], logarithms.get(i).isPresent(), conventions))
                                .toList()));
            }
        }
        return new StoredTable(
                new DelimitedTable(
                        columns.stream()
                                .map(column -> headingOf(column, conventions))
                                .toList(),
                        rows,
                        ','),
                IntStream.range(0, columns.size())
                        .mapToObj(i -> logarithms
                                .get(i)
                                .orElse(Objects.toString(columns.get(i).getUnitString(), "")))
                        .toList());
    }

    private static String textOf(Object cell, boolean logarithm, Conventions conventions) {
        if (logarithm && cell instanceof Number number) {
            return Double.toString(Math.pow(10, number.doubleValue()));
        }
        if (conventions.hasOurEscapes) {
            return Headers.unescaped(cell.toString()).strip();
        }
        return (conventions.readByteByByte
                        ? new String(cell.toString().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)
                        : cell.toString())
                .strip();
    }

    /** The unit of a size, a distance, a pressure or a field whose logarithm a column holds; empty for any other column. */
    private static Optional<String> unitOfLogarithm(
            ColumnInfo column, Conventions conventions, Consumer<String> notes) {
        String unit = Objects.toString(column.getUnitString(), "").strip();
        Matcher named = LOGARITHM.matcher(unit);
        Matcher brackets = BRACKETS.matcher(unit);
        if (!CloudColumns.heads(
                        column.getName(),
                        Role.DISTANCE,
                        Role.RADIUS,
                        Role.MAJOR,
                        Role.MINOR,
                        Role.DIAMETER,
                        Role.MAJOR_DIAMETER,
                        Role.MINOR_DIAMETER,
                        Role.PRESSURE,
                        Role.MAGNETIC_FIELD)
                || !(named.matches() || brackets.matches())) {
            return Optional.empty();
        }
        boolean logarithm = named.matches() || conventions.bracketsMeanLogarithm;
        notes.accept("The column " + column.getName() + " is in " + unit + ", and was read as "
                + (logarithm
                        ? "a logarithm to the base 10."
                        : "plain values. If they are logarithms, write its unit as log(" + brackets.group(1) + ")."));
        return logarithm ? Optional.of((named.matches() ? named : brackets).group(1)) : Optional.empty();
    }

    /** A position of another equinox must not pass for one of 2000. */
    private static String headingOf(ColumnInfo column, Conventions conventions) {
        String name = column.getName();
        String system = Objects.toString(column.getAuxDatumValue(VOStarTable.COOSYS_SYSTEM_INFO, String.class), "");
        String equinox = Objects.toString(column.getAuxDatumValue(VOStarTable.COOSYS_EQUINOX_INFO, String.class), "");
        String description = Objects.toString(column.getDescription(), "");
        boolean equatorial = CloudColumns.heads(name, Role.RA, Role.DEC) || SplitPositions.isPart(name);
        boolean statesItsOwn = !system.isEmpty() || (name + description).matches("(?is).*(2000|icrs).*");
        boolean other = SelfContainedVoTable.isOfAnotherEquinox(system, equinox)
                || (equatorial && !statesItsOwn && (conventions.otherEquinox || description.contains("1950")));
        return name + (other ? " (not J2000)" : "");
    }
}
