package org.virial.report.page;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.reflect.MapObjectHandler;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virial.analysis.Catalogue;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.table.ColumnDefinition;
import org.virial.report.table.Findings;
import org.virial.report.table.Numbers;
import org.virial.report.table.ShownColumn;
import org.virial.report.table.TableFormats;
import org.virial.report.table.TextReport;

/**
 * One HTML file to look through a report. It fetches nothing, and its template escapes every value.
 *
 * @param command the line that made the report; empty for a program
 */
public record Page(CatalogueTable table, TextReport text, String command) {

    /**
     * The page.
     *
     * @param map empty if there is none to show
     * @param pictures of each row; empty if there are none
     */
    OutputFolder.Content toHtml(Optional<Map<String, Object>> map, List<Map<String, Object>> pictures) {
        Findings findings = text.findings();
        List<Catalogue.Row> rows = findings.catalogue().rows();
        List<ShownColumn> shown = ShownColumn.of(table, ColumnDefinition.Display.PAGE);
        List<String> ensemble = text.ensemble() ? findings.ensemble() : List.of();
        Methods methods = Methods.of(findings);
        Map<String, Object> page = new HashMap<>(Map.of(
                "version", Version.number(),
                "title", table.settings().getOrDefault("boundary", rows.size() + " clouds"),
                "summary",
                        text.ensemble()
                                ? findings.tally()
                                : "One peak, measured inside "
                                        + findings.catalogue().results().size() + " of " + rows.size() + " contours.",
                "settings",
                        table.settings().entrySet().stream()
                                .map(setting -> pair(setting.getKey(), text.worded(setting.getValue())))
                                .toList(),
                "headings", shown.stream().map(ShownColumn::heading).toList(),
                "ensemble", ensemble,
                "hasEnsemble", !ensemble.isEmpty(),
                "command",
                        command.isEmpty()
                                ? "By a Java program, with Virial " + Version.number() + " and the settings above."
                                : command,
                "methods", methods.paragraph(),
                "references", methods.references()));
        map.ifPresent(found -> page.put("map", found));
        page.put("whyNoMap", "This report has no map to show.");
        page.put(
                "first",
                IntStream.range(0, rows.size())
                        .filter(row -> rows.get(row).result().isPresent())
                        .findFirst()
                        .orElse(0));
        page.put(
                "clouds",
                IntStream.range(0, rows.size())
                        .mapToObj(row -> {
                            Map<String, Object> cloud = cloud(rows.get(row));
                            cloud.putAll(pictures.isEmpty() ? Map.of() : pictures.get(row));
                            cloud.put("row", row);
                            cloud.put(
                                    "cells",
                                    shown.stream()
                                            .map(column -> cell(column.column(), row))
                                            .toList());
                            return cloud;
                        })
                        .toList());
        return TableFormats.inUtf8(writer -> {
            DefaultMustacheFactory factory = new DefaultMustacheFactory();
            factory.setObjectHandler(new MapObjectHandler());
            try (Reader template = new InputStreamReader(
                    Objects.requireNonNull(Page.class.getResourceAsStream("page.html")), StandardCharsets.UTF_8)) {
                factory.compile(template, "page").execute(writer, page);
            }
        });
    }

    private Map<String, Object> cloud(Catalogue.Row row) {
        Findings findings = text.findings();
        return new HashMap<>(Map.of(
                "name", row.name(),
                "verdict",
                        row.result()
                                .map(result -> findings.trueRatioOf(result).toString())
                                .orElseGet(() -> "Not measured. "
                                        + text.worded(row.reason().orElseThrow())),
                "lines",
                        row.result().stream()
                                .flatMap(result -> text.remarks(result).stream())
                                .flatMap(String::lines)
                                .map(String::strip)
                                .toList(),
                "caveats",
                        row.result().stream()
                                .flatMap(result -> findings.caveatsOf(result).stream())
                                .map(caveat -> pair(caveat.kind().name(), text.worded(caveat.message())))
                                .toList()));
    }

    /** The value to sort by, and the text. */
    private static Map<String, String> cell(TableColumn column, int row) {
        Object value = column.values().get(row);
        String exact = value instanceof List<?> caveats ? Integer.toString(caveats.size()) : column.text(row);
        return pair(
                exact,
                value instanceof Double number
                        ? Numbers.rough(number)
                        : value == null && column.name().equals("verdict") ? "not measured" : exact);
    }

    private static Map<String, String> pair(String name, String text) {
        return Map.of("name", name, "text", text);
    }
}
