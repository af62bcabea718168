package org.virial.report.read;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.file.FileErrors;
import org.virial.fits.file.TextDecoder;
import org.virial.fits.sky.Frame;
import org.virial.fits.table.EnsembleValues;
import org.virial.fits.write.Headers;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.RowStore;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableBuilder;
import uk.ac.starlink.table.Tables;
import uk.ac.starlink.table.formats.ErrorMode;
import uk.ac.starlink.table.formats.IpacTableBuilder;
import uk.ac.starlink.table.formats.MrtTableBuilder;
import uk.ac.starlink.util.ByteArrayDataSource;
import uk.ac.starlink.util.Compression;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableBuilder;

/** The formats in which programs store tables. Each is known by how its file starts. */
public enum StoredFormat {
    FITS("SIMPLE  =.*"),
    VOTABLE("<.*"),
    ECSV("# %ECSV.*"),
    /** The machine-readable tables of journals. */
    MRT(".*Byte-by-byte Description of file.*"),
    /** Bars part the headings, and not the cells. */
    IPAC("(?:\\\\[^\\n]*+\\n| *+\\n)*+(?:\\|[^\\n]*+\\n){1,4}+ *+[^|\\s][^|\\n]*+(?:\\n.*)?");

    /** astropy heads the notes of a machine-readable table with a line that the standard lacks, even if there are none. */
    private static final Pattern EMPTY_NOTES = Pattern.compile("(?m)^Notes: *\\n(?:-{10,} *\\n)?");

    private final Pattern start;

    StoredFormat(String start) {
        this.start = Pattern.compile(start, Pattern.DOTALL);
    }

    /** A file's bytes, which may have been compressed. */
    public static byte[] bytesOf(Path file, int largest) throws IOException {
        FileErrors.requireFile(file);
        try (InputStream unpacked = Compression.decompressStatic(new BufferedInputStream(Files.newInputStream(file)))) {
            byte[] bytes = unpacked.readNBytes(largest + 1);
            if (bytes.length > largest) {
                throw new IOException("it has over " + (largest >> 20) + " MiB");
            }
            return bytes;
        }
    }

    /** The first table of a file; empty if it is in none of these formats. {@code notes} is told of any other tables. */
    public static Optional<Table> read(byte[] bytes, Consumer<String> notes) throws IOException {
        String head = new String(bytes, 0, Math.min(bytes.length, 1 << 18), StandardCharsets.ISO_8859_1)
                .replaceAll("[^ -~\\n]", "")
                .strip();
        StoredFormat format = Stream.of(values())
                .filter(each -> each.start.matcher(head).matches())
                .findFirst()
                .orElse(null);
        try {
            return format == null ? Optional.empty() : Optional.of(format.table(bytes, head.contains("VizieR"), notes));
        } catch (VirialException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private Table table(byte[] bytes, boolean fromVizier, Consumer<String> notes) throws IOException {
        return switch (this) {
            case ECSV -> Ecsv.read(TextDecoder.of(bytes));
            case FITS -> fits(bytes, fromVizier);
            case VOTABLE -> voTable(SelfContainedVoTable.of(bytes), notes);
            case MRT -> text(new MrtTableBuilder(ErrorMode.FAIL, false, false), bytes, true);
            case IPAC -> text(new IpacTableBuilder(), bytes, fromVizier);
        };
    }

    private static Table text(TableBuilder format, byte[] bytes, boolean fromCds) throws IOException {
        String lines = EMPTY_NOTES
                .matcher(TextDecoder.of(bytes).lines().collect(Collectors.joining("\n", "", "\n")))
                .replaceFirst("");
        // An IPAC table has the keywords of a FITS header.
        String frame = Frame.namedIn(lines.lines()
                .filter(line -> line.startsWith("\\"))
                .map(line -> line.substring(1).toUpperCase(Locale.ROOT).split("=", 2))
                .filter(sides -> sides.length == 2)
                .map(sides -> String.format(
                        Locale.ROOT,
                        "%-8s= '%s'",
                        sides[0].strip(),
                        sides[1].replaceAll("['\"]", "").strip()))
                .toList());
        // STIL takes each byte for a character.
        return new Table(
                columnsOf(
                        format.makeStarTable(
                                new ByteArrayDataSource("table", lines.getBytes(StandardCharsets.UTF_8)),
                                false,
                                StoragePolicy.PREFER_MEMORY),
                        text -> new String(text.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8).strip(),
                        frame,
                        fromCds),
                Map.of(),
                Optional.empty());
    }

    private static Table fits(byte[] bytes, boolean fromCds) throws IOException {
        // The first two headers have no data between them.
        List<String> cards = new ArrayList<>();
        for (int start = 0, ends = 0; ends < 2 && start + 80 <= bytes.length; start += 80) {
            cards.add(new String(bytes, start, 80, StandardCharsets.US_ASCII));
            ends += cards.get(cards.size() - 1).strip().equals("END") ? 1 : 0;
        }
        boolean isOurs = cards.stream().anyMatch(card -> card.startsWith("CREATOR = 'Virial"));
        List<Column> columns = columnsOf(
                streamed(new FitsTableBuilder(), bytes),
                text -> (isOurs ? Headers.unescaped(text) : text).stripTrailing(),
                Frame.namedIn(cards),
                fromCds);
        Map<String, String> metadata = new LinkedHashMap<>(isOurs ? Map.of("creator", "Virial") : Map.of());
        metadata.putAll(Headers.settingsIn(cards));
        return new Table(AstropyHeader.inComments(cards).describe(columns), metadata, Optional.empty());
    }

    private static Table voTable(SelfContainedVoTable document, Consumer<String> notes) throws IOException {
        if (document.tables() > 1) {
            notes.accept("holds " + document.tables()
                    + " tables, and only the first was read. Save any other in a file of its own.");
        }
        StarTable table = streamed(new VOTableBuilder(), document.xml().getBytes(StandardCharsets.UTF_8));
        Map<String, String> metadata = new LinkedHashMap<>();
        // A parameter's name has no spaces, so a setting's underscores are marked by its description.
        table.getParameters().forEach(parameter -> {
            String name = parameter.getInfo().getName();
            metadata.put(
                    Optional.ofNullable(parameter.getInfo().getDescription())
                            .filter(text -> text.replace(' ', '_').equals(name))
                            .orElse(EnsembleValues.isName(name) ? name : name.replace('_', ' ')),
                    Objects.toString(parameter.getValue(), ""));
        });
        return new Table(columnsOf(table, text -> text, document.frame(), true), metadata, Optional.empty());
    }

    /** Read in any other way, a FITS table makes STIL write to its log. */
    private static StarTable streamed(TableBuilder format, byte[] bytes) throws IOException {
        RowStore store = StoragePolicy.PREFER_MEMORY.makeRowStore();
        format.streamStarTable(new ByteArrayInputStream(bytes), store, null);
        return store.getStarTable();
    }

    /** @param fromCds whether a unit in brackets is that of a logarithm */
    private static List<Column> columnsOf(StarTable table, UnaryOperator<String> decoded, String frame, boolean fromCds)
            throws IOException {
        List<Object[]> rows = new ArrayList<>();
        try (table;
                RowSequence sequence = table.getRowSequence()) {
            while (sequence.next()) {
                rows.add(sequence.getRow().clone());
            }
        }
        return IntStream.range(0, table.getColumnCount())
                .mapToObj(i -> {
                    ColumnInfo info = table.getColumnInfo(i);
                    String system =
                            Objects.toString(info.getAuxDatumValue(VOStarTable.COOSYS_SYSTEM_INFO, String.class), "");
                    // VOUnits writes "km s-1" as "km.s**-1".
                    String unit = decoded.apply(Objects.toString(info.getUnitString(), ""))
                            .strip()
                            .replaceAll("(?<=[A-Za-z])\\*\\*(?=-?\\d)", "")
                            .replaceAll("(?<=\\w)\\.(?=[A-Za-z])", " ")
                            .replaceFirst("^-+$", "");
                    return new Column(
                            decoded.apply(info.getName()),
                            fromCds ? unit.replaceFirst("^\\[(.+)]$", "log($1)") : unit,
                            Objects.toString(info.getUCD(), ""),
                            Objects.toString(info.getDescription(), "").strip(),
                            system.isEmpty()
                                    ? frame
                                    : system + " "
                                            + Objects.toString(
                                                    info.getAuxDatumValue(
                                                            VOStarTable.COOSYS_EQUINOX_INFO, String.class),
                                                    ""),
                            rows.stream()
                                    .<@Nullable Object>map(
                                            row -> Tables.isBlank(row[i]) ? null : cellOf(row[i], decoded))
                                    .toList(),
                            true);
                })
                .toList();
    }

    private static Object cellOf(Object cell, UnaryOperator<String> decoded) {
        if (cell.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(cell))
                    .mapToObj(i -> String.valueOf(Array.get(cell, i)))
                    .collect(Collectors.joining(", ", "[", "]"));
        }
        // Widened in binary, 0.1f would gain digits.
        return cell instanceof Float
                ? Double.valueOf(cell.toString())
                : cell instanceof Number ? cell : decoded.apply(cell.toString());
    }
}
