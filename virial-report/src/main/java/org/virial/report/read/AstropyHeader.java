package org.virial.report.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.AbstractConstruct;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** The YAML in which astropy describes a table: the head of an ECSV, or some comments of a FITS header. */
record AstropyHeader(Map<?, ?> yaml) {

    /** Builds plain maps, lists and text, whatever classes astropy's tags name. */
    private static final class Untagged extends SafeConstructor {
        Untagged(LoaderOptions options) {
            super(options);
            yamlConstructors.put(null, new AbstractConstruct() {
                @Override
                public Object construct(Node node) {
                    return node instanceof MappingNode map
                            ? constructMapping(map)
                            : node instanceof SequenceNode list
                                    ? constructSequence(list)
                                    : constructScalar((ScalarNode) node);
                }
            });
        }
    }

    static Object load(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        // astropy gives each repeated unit as an alias.
        options.setMaxAliasesForCollections(10_000);
        return new Yaml(new Untagged(options)).load(text);
    }

    static AstropyHeader of(String text) {
        return new AstropyHeader(mapOf(load(text)));
    }

    /** A long line ends in a backslash, and goes on in the next card. */
    static AstropyHeader inComments(List<String> cards) {
        return of(cards.stream()
                .filter(card -> card.startsWith("COMMENT "))
                .map(card -> card.substring(8).stripTrailing())
                .dropWhile(line -> !line.startsWith("--BEGIN-ASTROPY"))
                .skip(1)
                .takeWhile(line -> !line.startsWith("--END-ASTROPY"))
                .collect(Collectors.joining("\n"))
                .replace("\\\n", ""));
    }

    private static Map<?, ?> mapOf(@Nullable Object value) {
        return value instanceof Map<?, ?> map ? map : Map.of();
    }

    /** The table's own metadata, as far as each is one value. */
    Map<String, String> metadata() {
        Map<String, String> metadata = new LinkedHashMap<>();
        mapOf(yaml.get("meta")).forEach((name, value) -> {
            if (!(value instanceof Map || value instanceof List)) {
                metadata.put(String.valueOf(name), String.valueOf(value).replaceFirst("\n\\z", ""));
            }
        });
        return metadata;
    }

    /** A property of a column, such as its "unit", or the empty string. */
    String property(String column, String key) {
        Map<?, ?> own = (yaml.get("datatype") instanceof List<?> list ? list : List.of())
                .stream()
                        .map(AstropyHeader::mapOf)
                        .filter(entry -> column.equals(String.valueOf(entry.get("name"))))
                        .findFirst()
                        .orElse(Map.of());
        return Objects.toString(
                own.containsKey(key) ? own.get(key) : mapOf(own.get("meta")).get(key), "");
    }

    /** The columns with their descriptions, frames and masks. astropy spreads an object such as a SkyCoord over columns that are named "object.part". */
    List<Column> describe(List<Column> columns) {
        Map<?, ?> objects = mapOf(mapOf(yaml.get("meta")).get("__serialized_columns__"));
        Map<String, Column> masks = columns.stream()
                .filter(column -> column.name().endsWith(".mask"))
                .collect(Collectors.toMap(Column::name, column -> column, (first, second) -> first));
        return columns.stream()
                .filter(column -> !masks.containsKey(column.name()))
                .map(column -> {
                    int point = column.name().lastIndexOf('.');
                    Map<?, ?> object = mapOf(objects.get(column.name().substring(0, Math.max(0, point))));
                    String ucd = !object.containsKey("frame")
                            ? ""
                            : Map.of(
                                            "ra",
                                            "pos.eq.ra",
                                            "dec",
                                            "pos.eq.dec",
                                            "l",
                                            "pos.galactic.lon",
                                            "b",
                                            "pos.galactic.lat",
                                            "distance",
                                            "pos.distance")
                                    .getOrDefault(column.name().substring(point + 1), "");
                    Column mask = masks.get(column.name() + ".mask");
                    return new Column(
                            column.name(),
                            column.unit(),
                            column.ucd().isEmpty() ? ucd + property(column.name(), "ucd") : column.ucd(),
                            column.description().isEmpty()
                                    ? property(column.name(), "description")
                                    : column.description(),
                            object.containsKey("frame") ? frameOf(object) : column.frame(),
                            mask == null
                                    ? column.cells()
                                    : IntStream.range(0, column.cells().size())
                                            .<@Nullable Object>mapToObj(
                                                    row -> mask.text(row).equalsIgnoreCase("true")
                                                            ? null
                                                            : column.cells().get(row))
                                            .toList(),
                            true);
                })
                .toList();
    }

    /** An equinox is a Julian date in two parts. B1950 lies within an hour or two of J1950. */
    private static String frameOf(Map<?, ?> coordinate) {
        Map<?, ?> time = mapOf(coordinate.get("equinox"));
        return coordinate.get("frame")
                + (time.get("jd1") instanceof Number days && time.get("jd2") instanceof Number rest
                        ? String.format(
                                Locale.ROOT,
                                " %.3f",
                                2000 + (days.doubleValue() + rest.doubleValue() - 2_451_545) / 365.25)
                        : "");
    }
}
