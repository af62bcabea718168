package org.virial.report.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.StarList;
import org.virial.map.Star;
import org.virial.support.Require;

/** Turns the rows of a table into stars. */
public final class StarRows {

    private StarRows() {}

    public static StarList of(Path file, Table table, Roles roles, List<String> notes) {
        List<Role> position = roles.position();
        roles.of(Role.MASS);
        List<StarList.OnSky> onSky = new ArrayList<>();
        List<Star> onMap = new ArrayList<>();
        for (RowReader row : IntStream.range(0, table.rows())
                .mapToObj(i -> new RowReader(table, roles, i))
                .filter(row -> position.stream().anyMatch(row::has))
                .toList()) {
            try {
                table.typed().ifPresent(text -> text.requireHeadings(text.rows().get(row.row())));
                OptionalDouble mass = row.has(Role.MASS)
                        ? OptionalDouble.of(Require.between(
                                "Its mass in Msun", row.quantity(Role.MASS).value(), 0, 1e4))
                        : OptionalDouble.empty();
                if (position.contains(Role.X)) {
                    onMap.add(new Star(row.pixel(Role.X), row.pixel(Role.Y), mass));
                } else {
                    onSky.add(new StarList.OnSky(row.point(position), mass));
                }
            } catch (VirialException e) {
                throw e.within("Row " + table.numberOf(row.row()) + ": ");
            }
        }
        int skipped = table.rows() - onSky.size() - onMap.size();
        return new StarList(
                onSky,
                onMap,
                Optional.of(file),
                Stream.of(
                                Stream.of("read as " + roles.account()),
                                Stream.of("rows with no position: " + skipped).filter(any -> skipped > 0),
                                notes.stream())
                        .flatMap(each -> each)
                        .toList());
    }
}
