package org.virial.report.table;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.table.OutputColumns;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DefaultValueInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableVersion;
import uk.ac.starlink.votable.VOTableWriter;

/** A catalogue as a VOTable, by STIL. The settings and the ensemble are its parameters. */
public final class VoTable {

    private VoTable() {}

    public static String of(CatalogueTable table) throws IOException {
        RowListStarTable star = new RowListStarTable(
                table.columns().stream().map(VoTable::describe).toArray(ColumnInfo[]::new));
        star.setName("clouds");
        for (int row = 0; row < table.rows(); row++) {
            int at = row;
            star.addRow(table.columns().stream()
                    .map(column -> column.type() == TableColumn.Type.CAVEATS
                            ? column.text(at)
                            : column.values().get(at))
                    .toArray());
        }
        Map<String, Object> parameters = new LinkedHashMap<>(Map.of("creator", "Virial " + Version.number()));
        parameters.putAll(table.settings());
        parameters.putAll(table.ensemble());
        parameters.forEach((name, value) -> star.setParameter(new DescribedValue(
                new DefaultValueInfo(
                        name.replace(' ', '_'),
                        value.getClass(),
                        name.contains("_") && table.settings().containsKey(name) ? name : null),
                value)));
        VOTableWriter writer = new VOTableWriter(DataFormat.TABLEDATA, true, VOTableVersion.V14);
        writer.setWriteDate(false);
        StringWriter text = new StringWriter();
        try (BufferedWriter out = new BufferedWriter(text)) {
            writer.writeInlineStarTable(star, out);
        }
        // STIL numbers its coordinate systems across all tables of a process, and the same catalogue must give the same
        // file.
        String xml = text.toString();
        int data = xml.indexOf("<DATA>");
        return xml.substring(0, data).replaceAll(" (ID|ref)=\"t\\d+-coosys-\\d+\"", " $1=\"icrs\"")
                + xml.substring(data);
    }

    private static ColumnInfo describe(TableColumn column) {
        Class<?> type = switch (column.type()) {
            case NUMBER -> Double.class;
            case COUNT -> Integer.class;
            case TEXT, CAVEATS -> String.class;
        };
        ColumnInfo info = new ColumnInfo(column.name(), type, null);
        if (type == String.class
                && IntStream.range(0, column.values().size())
                        .anyMatch(row -> column.text(row).chars().anyMatch(c -> c > '~'))) {
            info.setAuxDatum(new DescribedValue(VOStarTable.DATATYPE_INFO, "unicodeChar"));
        }
        if (!column.unit().isEmpty()) {
            // VOUnits writes "km s-1" as "km.s**-1".
            info.setUnitString(
                    column.unit().matches("([a-zA-Z]+(-?\\d)?( |$))+")
                            ? column.unit().replace(' ', '.').replaceAll("-?\\d", "**$0")
                            : column.unit());
        }
        OutputColumns.named(column.name()).ifPresent(definition -> {
            info.setUCD(definition.ucd());
            info.setDescription(definition.meaning());
            if (definition.ucd().startsWith("pos.eq.")) {
                info.setAuxDatum(new DescribedValue(VOStarTable.COOSYS_SYSTEM_INFO, "ICRS"));
            }
        });
        return info;
    }
}
