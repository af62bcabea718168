package org.virial.report.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.write.Headers;

/** A catalogue for a program to read. Numbers keep every digit. */
public final class TableFormats {
    private static final Pattern FORMULA = Pattern.compile("[\\s]*[=+@-]|[\\t\\r]");

    /** The characters that a FITS card with a long name has for that name and its text. */
    private static final int ONE_CARD = 66;

    @FunctionalInterface
    public interface Writing {
        void to(Writer writer) throws IOException;
    }

    private TableFormats() {}

    public static OutputFolder.Content inUtf8(Writing writing) {
        return out -> {
            Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8);
            writing.to(writer);
            writer.flush();
        };
    }

    /** An array with one object for each cloud. */
    public static void json(CatalogueTable table, Writer writer) throws IOException {
        try (JsonGenerator json = JsonFactory.builder()
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build()
                .createGenerator(writer)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
            json.setPrettyPrinter(
                    new DefaultPrettyPrinter().withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE));
            TableColumn[] columns = table.columns().toArray(new TableColumn[0]);
            SerializedString[] names = new SerializedString[columns.length];
            Arrays.setAll(names, i -> new SerializedString(columns[i].name()));
            json.writeStartArray();
            for (int row = 0; row < table.rows(); row++) {
                json.writeStartObject();
                for (int i = 0; i < columns.length; i++) {
                    json.writeFieldName(names[i]);
                    writeValue(json, columns[i].values().get(row));
                }
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        writer.write('\n');
    }

    private static void writeValue(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof List<?> caveats) {
            json.writeStartArray();
            for (Object caveat : caveats) {
                json.writeString(String.valueOf(caveat));
            }
            json.writeEndArray();
        } else {
            json.writeObject(value);
        }
    }

    /** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
    public static void csv(CatalogueTable table, Writer writer) throws IOException {
        CSVPrinter printer = new CSVPrinter(
                writer, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
        printRows(table, printer, (column, row) -> {
            String text = column.text(row);
            return column.type() == TableColumn.Type.TEXT
                            && FORMULA.matcher(text).lookingAt()
                    ? "'" + text
                    : text;
        });
    }

    /** CSV has no header for the settings, so in a file they are a column. */
    public static OutputFolder.Content csvFile(CatalogueTable table) {
        String settings = table.metadata().entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .collect(Collectors.joining(" | "));
        // A column of the user's own must not give way to that of the settings.
        CatalogueTable kept = table.find("settings")
                .map(own -> table.withColumn(new TableColumn("own_settings", own.unit(), own.type(), own.values())))
                .orElse(table);
        return inUtf8(writer -> csv(
                kept.withColumn(new TableColumn(
                        "settings", "", TableColumn.Type.TEXT, Collections.nCopies(table.rows(), settings))),
                writer));
    }

    /** Astropy's enhanced CSV 1.0. Its header is YAML, of which JSON strings are a part. STIL's writer loses text beyond ASCII. */
    public static void ecsv(CatalogueTable table, Writer writer) throws IOException {
        writer.write("# %ECSV 1.0\n# ---\n# datatype:\n");
        for (TableColumn column : table.columns()) {
            String type = column.type() == TableColumn.Type.NUMBER
                    ? "float64"
                    : column.type() == TableColumn.Type.COUNT ? "int32" : "string";
            writer.write("# - {name: " + plainOrQuoted(column.name())
                    + (column.unit().isEmpty() ? "" : ", unit: " + plainOrQuoted(column.unit())) + ", datatype: " + type
                    + "}\n");
        }
        writer.write("# meta:\n#   creator: Virial " + Version.number() + "\n");
        Map<String, Object> metadata = new LinkedHashMap<>(table.settings());
        metadata.putAll(table.ensemble());
        List<String> history = new ArrayList<>();
        for (Map.Entry<String, Object> entry : metadata.entrySet()) {
            String text = entry.getValue().toString();
            // astropy cannot save a table as FITS if a long name and its text overflow one card. It skips text that
            // ends a line, so
            // that goes into the history too.
            boolean overflows =
                    entry.getKey().length() + text.replace("'", "''").length() > ONE_CARD
                            && !entry.getKey().matches("[\\w-]{1,8}");
            if (overflows) {
                history.add(quoted(Headers.ascii(entry.getKey() + ": " + text)));
            }
            // YAML 1.1 takes 1.0E7 for text, and wants a sign on the exponent.
            writer.write("#   " + plainOrQuoted(entry.getKey()) + ": "
                    + (entry.getValue() instanceof Number
                            ? text.replaceFirst("E(\\d)", "E+$1")
                            : quoted(overflows ? text + "\n" : text))
                    + "\n");
        }
        if (!history.isEmpty() && !metadata.containsKey("history")) {
            writer.write("#   history: " + history + "\n");
        }
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(' ')
                .setRecordSeparator('\n')
                .setQuoteMode(QuoteMode.NON_NUMERIC)
                .get();
        printRows(
                table,
                new CSVPrinter(writer, format),
                (column, row) -> column.values().get(row) instanceof Number number
                        ? number
                        // Astropy splits lines before it looks at quotes, and drops one that starts like a comment.
                        : column.text(row).replaceAll("\\R|[\\x1c-\\x1e]", " "));
    }

    private static String quoted(String text) {
        // YAML takes more characters for line breaks, or for unprintable, than JSON does.
        return '"'
                + Pattern.compile("[\\x7f-\\x9f\\u2028\\u2029\\ufffe\\uffff]")
                        .matcher(new String(JsonStringEncoder.getInstance().quoteAsString(text)))
                        .replaceAll(odd -> String.format(
                                Locale.ROOT, "\\\\u%04x", (int) odd.group().charAt(0)))
                + '"';
    }

    private static String plainOrQuoted(String text) {
        return text.matches("(?i)(?!(yes|no|on|off|true|false|null)$)[a-z]([\\w -]*\\w)?") ? text : quoted(text);
    }

    private static void printRows(
            CatalogueTable table, CSVPrinter printer, BiFunction<TableColumn, Integer, Object> cell)
            throws IOException {
        printer.printRecord(table.columns().stream().map(TableColumn::name).toList());
        for (int row = 0; row < table.rows(); row++) {
            for (TableColumn column : table.columns()) {
                printer.print(cell.apply(column, row));
            }
            printer.println();
        }
        printer.flush();
    }
}
