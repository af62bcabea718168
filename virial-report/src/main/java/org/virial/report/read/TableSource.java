package org.virial.report.read;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.file.FileErrors;
import org.virial.fits.file.TextDecoder;
import org.virial.report.DelimitedTable;
import org.virial.support.Text;

/**
 * A table's file, and the roles that the user has given to its columns.
 *
 * @param stated for some roles, a heading with perhaps a colon and a unit
 */
public record TableSource(Path file, Map<Role, String> stated) {

    private static final int LARGEST = 64 << 20;
    private static final Pattern WITH_ROLES = Pattern.compile("(.+?)\\[([^\\[\\]/=]+=.*)]\\s*");

    /** The name may end in roles, as in {@code T.vot[radius=Reff:pc, ra=alpha]}. */
    public static TableSource of(Path name) {
        Matcher parts = WITH_ROLES.matcher(name.toString());
        if (Files.exists(name) || !parts.matches()) {
            return new TableSource(name, Map.of());
        }
        TableSource source = new TableSource(name.getFileSystem().getPath(parts.group(1)), Map.of());
        for (String entry : parts.group(2).split("[,;](?=[^,;=]+=)", -1)) {
            String[] sides = entry.split("=", 2);
            source = source.with(sides[0], sides[1]);
        }
        return source;
    }

    public TableSource with(String role, String heading) {
        String key = DelimitedTable.key(role);
        Role known = Stream.of(Role.values())
                .filter(each ->
                        key.equals(DelimitedTable.key(each.key())) || (key.length() > 1 && key.matches(each.headings)))
                .findFirst()
                .orElseThrow(() -> new VirialException(
                        Text.quote(role.strip()) + " is not a role of a table's column. Give one of "
                                + Stream.of(Role.values()).map(Role::key).collect(Collectors.joining(", ")) + "."));
        Map<Role, String> all = new EnumMap<>(Map.of(known, heading.strip()));
        stated.forEach(all::putIfAbsent);
        return new TableSource(file, all);
    }

    /** Reads the table, and then what {@code reader} makes of it. Any refusal names the file by its purpose, such as "table of clouds". */
    public <T> T read(String purpose, Consumer<String> notes, BiFunction<Table, Roles, T> reader) {
        return FileErrors.naming("The " + purpose + " " + file, () -> {
            Table table = StoredFormat.read(
                            StoredFormat.bytesOf(file, LARGEST), note -> notes.accept(file.getFileName() + " " + note))
                    .or(() -> DelimitedTable.read(purpose, file, this::isHeadings, notes)
                            .or(() -> DelimitedTable.read(purpose, file, cells -> cells.size() > 2, notes))
                            .map(Table::of)
                            .map(typed -> typed.describedBy(TextDecoder.read(purpose, file))))
                    .orElseThrow(() -> VirialException.of(
                            "It has no row of headings. Start it with name,ra,dec,radius_arcsec, or give it as regions",
                            Remedy.REGIONS,
                            "."))
                    .withJoinedPositions();
            return reader.apply(table, new Roles(file, table, stated));
        });
    }

    private boolean isHeadings(List<String> cells) {
        try {
            return new Roles(
                            file,
                            Table.of(new DelimitedTable(cells, List.of(), ',')).withJoinedPositions(),
                            stated)
                    .findPosition()
                    .isPresent();
        } catch (VirialException lacksAStatedColumn) {
            return false;
        }
    }
}
