package org.virial.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CloudList;
import org.virial.fits.StarList;
import org.virial.report.read.CloudRows;
import org.virial.report.read.StarRows;
import org.virial.report.read.TableSource;
import org.virial.unit.Length;

/**
 * Reads a table of clouds, each an ellipse on the sky, from CSV, ECSV, FITS, VOTable, IPAC or a journal's machine-readable table. It is immutable.
 *
 * <p>A cloud needs a position and a size. Their columns are known by the table's UCDs, units and descriptions, or else by headings such as
 * {@code ra}, {@code dec} and {@code radius_arcsec}. Where that fails, say which is which:
 *
 * <pre>{@code
 * CloudTable.of(Path.of("T.vot")).with("radius", "Reff:pc").with("ra", "alpha").clouds(Length.parsecs(140));
 * }</pre>
 */
public final class CloudTable {

    private final TableSource source;

    private CloudTable(TableSource source) {
        this.source = source;
    }

    /** The table of a file, whose name may end in roles as on the command line: {@code T.vot[radius=Reff:pc, ra=alpha]}. Nothing is read yet. */
    public static CloudTable of(Path file) {
        return new CloudTable(TableSource.of(file));
    }

    /**
     * Gives a role, such as "radius", to a column.
     *
     * @param heading perhaps with a colon and a unit; or "none", to leave the role empty
     */
    public CloudTable with(String role, String heading) {
        return new CloudTable(source.with(role, heading));
    }

    /** The file, without any roles after its name. */
    public Path file() {
        return source.file();
    }

    /** The {@link #clouds()} of a file. */
    public static CloudList read(Path file) {
        return of(file).clouds();
    }

    /** The {@link #clouds(Length)} of a file. */
    public static CloudList read(Path file, Length distance) {
        return of(file).clouds(distance);
    }

    /**
     * The clouds. A row that cannot be read keeps its place, with a reason that names the cell.
     *
     * @throws VirialException if the file is no table, if it lacks a position or a size, or if two columns could have one role
     */
    public CloudList clouds() {
        return clouds(Optional.empty());
    }

    /** The same, with the distance of the rows that have none. It also replaces the one distance of a catalogue that Virial wrote. */
    public CloudList clouds(Length distance) {
        return clouds(Optional.of(distance));
    }

    /**
     * The rows as young stars, which need only a position. A column of masses is used if there is one.
     *
     * @throws VirialException if a cell cannot be read. A row with no position is skipped
     */
    public StarList stars() {
        List<String> notes = new ArrayList<>();
        return source.read(
                "table of stars", notes::add, (table, roles) -> StarRows.of(source.file(), table, roles, notes));
    }

    private CloudList clouds(Optional<Length> distance) {
        List<String> notes = new ArrayList<>();
        return source.read(
                "table of clouds",
                notes::add,
                (table, roles) -> new CloudRows(source.file(), table, roles, distance).list(notes));
    }

    @Override
    public String toString() {
        return "CloudTable of " + source.file();
    }
}
