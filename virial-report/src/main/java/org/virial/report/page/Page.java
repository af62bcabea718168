package org.virial.report.page;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.reflect.MapObjectHandler;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.fits.CatalogueTable;
import org.virial.fits.OutputFolder;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.table.ColumnDefinition;
import org.virial.fits.table.OutputColumns;
import org.virial.report.draw.TreeLayout;
import org.virial.report.table.Findings;
import org.virial.report.table.Numbers;
import org.virial.report.table.ShownColumn;
import org.virial.report.table.TableFormats;
import org.virial.report.table.TextReport;

/**
 * One HTML file to look through a report. It fetches nothing, and its template escapes every value.
 *
 * @param field the name of the field, if it is known
 * @param command the line that made the report; empty for a program
 */
public record Page(CatalogueTable table, TextReport text, Optional<String> field, String command) {

    private static final Pattern COLUMN = Pattern.compile("\\b[a-z]+(_[a-z0-9]+)+\\b");

    /**
     * The page.
     *
     * @param map empty if there is none to show
     * @param pictures of each row; empty if there are none
     */
    public OutputFolder.Content toHtml(Optional<Map<String, Object>> map, List<Map<String, Object>> pictures) {
        Findings findings = text.findings();
        List<Catalogue.Row> rows = findings.catalogue().rows();
        List<ShownColumn> shown = filled(ColumnDefinition.Display.PAGE);
        List<ShownColumn> numbers = filled(ColumnDefinition.Display.PANEL).stream()
                .filter(column -> column.column().type() == TableColumn.Type.NUMBER
                        || column.column().type() == TableColumn.Type.COUNT)
                .toList();
        List<String> ensemble = text.ensemble() ? findings.ensemble(false) : List.of();
        Methods methods = Methods.of(
                findings, table, pictures.stream().anyMatch(cloud -> cloud.containsKey(PagePictures.FITTED)));
        Map<String, Object> page = new HashMap<>(Map.of(
                "version", Version.number(),
                "title", title(),
                "summary",
                        text.ensemble()
                                ? findings.tally()
                                : "One peak, measured inside "
                                        + findings.catalogue().results().size() + " of " + rows.size() + " contours.",
                "settings",
                        table.settings().entrySet().stream()
                                .map(setting -> pair(setting.getKey(), text.worded(setting.getValue())))
                                .toList(),
                "headings", shown.stream().map(Page::heading).toList(),
                "ensemble", ensemble,
                "hasEnsemble", !ensemble.isEmpty(),
                "command",
                        command.isEmpty()
                                ? "By a Java program, with Virial " + Version.number() + " and the settings above."
                                : command,
                "methods", methods.paragraph(),
                "references", methods.references()));
        map.ifPresent(found -> page.put("map", found));
        page.put(
                "meanings",
                Stream.concat(shown.stream(), numbers.stream())
                        .map(Page::heading)
                        .distinct()
                        .filter(heading -> !"".equals(heading.get("meaning")))
                        .toList());
        TreeLayout.of(findings).ifPresent(tree -> page.put("tree", drawn(tree)));
        page.put("together", text.ensemble() ? findings.ensembleInBrief() : "");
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
                                    "numbers",
                                    numbers.stream()
                                            .filter(column -> rows.get(row)
                                                            .result()
                                                            .isPresent()
                                                    && column.column().values().get(row) != null)
                                            .map(column ->
                                                    Map.of("heading", heading(column), "cell", cell(column, row)))
                                            .toList());
                            cloud.put("cells", cellsOf(shown, row, (String)
                                    Objects.requireNonNull(cloud.get("verdict"))));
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

    private static Map<String, Object> drawn(TreeLayout tree) {
        return Map.of(
                "size",
                tree.nodes().size() > 100 ? 5 : 9,
                "nodes",
                tree.nodes().stream()
                        .map(node -> Map.of(
                                "row",
                                node.row(),
                                "name",
                                node.name(),
                                "style",
                                node.mark().style(),
                                "place",
                                PagePictures.format("M%.1f %.1f", 900 * node.x(), 360 * (1 - node.y())),
                                "top",
                                PagePictures.format("%.1f", 360 * (1 - node.parentY())),
                                "end",
                                PagePictures.format("%.1f", 900 * node.parentX())))
                        .toList(),
                "ticks",
                tree.ticks().stream()
                        .map(tick -> pair(PagePictures.format("%.1f", 360 * (1 - tick.fraction())), tick.label()))
                        .toList());
    }

    /** In a row that was not measured, the reason takes the place of the first stretch of empty cells. Those stay, hidden, for the sorting. */
    private List<Map<String, Object>> cellsOf(List<ShownColumn> shown, int row, String reason) {
        boolean measured = text.findings().catalogue().rows().get(row).result().isPresent();
        IntPredicate isEmpty = i -> !measured
                && (shown.get(i).column().text(row).isEmpty()
                        || shown.get(i).column().name().equals("caveats"))
                && !shown.get(i).column().name().equals("parent_id");
        int first = IntStream.range(0, shown.size()).filter(isEmpty).findFirst().orElse(-1);
        long span = first < 0
                ? 0
                : IntStream.range(first, shown.size()).takeWhile(isEmpty).count();
        return IntStream.range(0, shown.size())
                .<Map<String, Object>>mapToObj(i -> i == first
                        ? Map.of("name", "", "text", reason, "span", span)
                        : i > first && i < first + span
                                ? Map.of("name", "", "text", "", "hidden", true)
                                : Map.copyOf(cell(shown.get(i), row)))
                .toList();
    }

    /** A text with the names of columns as words. */
    private static String inWords(String text) {
        return COLUMN.matcher(text)
                .replaceAll(name -> OutputColumns.named(name.group()).isEmpty()
                        ? name.group()
                        : "the "
                                + name.group()
                                        .replaceFirst("_(msun|k_cm3|pc|ug|kms).*", "")
                                        .replace('_', ' '));
    }

    private String title() {
        return field.or(() -> table.find("field")
                        .map(names -> IntStream.range(0, table.rows())
                                .mapToObj(names::text)
                                .distinct()
                                .collect(Collectors.joining(", "))))
                .orElse(table.rows() == 1 ? table.column("name").text(0) : table.rows() + " clouds");
    }

    /** A column that no cloud has a value for is left out. */
    private List<ShownColumn> filled(ColumnDefinition.Display display) {
        return ShownColumn.of(table, display).stream()
                .filter(shown -> shown.column().name().equals("verdict")
                        || shown.column().values().stream().anyMatch(Objects::nonNull))
                .toList();
    }

    /** A heading's text before its subscript, the subscript and the text after it, with its meaning. A user's own heading stays as it is. */
    private static Map<String, String> heading(ShownColumn shown) {

        Matcher parts = Pattern.compile("(.*)_(\\w+)(.*)").matcher(shown.heading());
        boolean split = OutputColumns.named(shown.column().name()).isPresent() && parts.matches();

        return Map.of(
                "before",
                split ? parts.group(1) : shown.heading(),
                "subscript",
                split ? parts.group(2) : "",
                "after",
                split ? parts.group(3) : "",
                "meaning",
                shown.meaning());
    }

    private Map<String, Object> cloud(Catalogue.Row row) {
        Findings findings = text.findings();
        return new HashMap<>(Map.of(
                "name",
                row.name(),
                "place",
                !findings.hasBranches()
                        ? ""
                        : (Findings.isLeaf(row) ? "a leaf" : "a branch")
                                + row.structure().stream()
                                        .flatMapToInt(own -> own.parentId().stream())
                                        .mapToObj(id -> " of branch " + id)
                                        .collect(Collectors.joining()),
                "verdict",
                row.result()
                        .map(result -> findings.trueRatioOf(result).toString())
                        .orElseGet(() ->
                                "Not measured. " + text.worded(row.reason().orElseThrow())),
                "lines",
                row.result().stream()
                        .flatMap(result -> text.remarks(result).stream())
                        .flatMap(String::lines)
                        .map(String::strip)
                        .map(Page::inWords)
                        .toList(),
                "caveats",
                row.result().stream()
                        .flatMap(result -> findings.caveatsOf(result).stream())
                        .map(caveat -> pair(caveat.kind().name(), inWords(text.worded(caveat.message()))))
                        .toList()));
    }

    /** The value to sort by, and the text. */
    private static Map<String, String> cell(ShownColumn shown, int row) {
        TableColumn column = shown.column();
        Object value = column.values().get(row);
        String exact = value instanceof List<?> caveats ? Integer.toString(caveats.size()) : column.text(row);
        return pair(
                exact,
                shown.range(row)
                        .map(range -> Numbers.typeset(range.low()) + "–" + Numbers.typeset(range.high()))
                        .orElseGet(() -> value instanceof Double number
                                ? (shown.decimals() > 0
                                        ? String.format(Locale.ROOT, "%." + shown.decimals() + "f", number)
                                        : Numbers.typeset(number))
                                : exact));
    }

    private static Map<String, String> pair(String name, String text) {
        return Map.of("name", name, "text", text);
    }
}
