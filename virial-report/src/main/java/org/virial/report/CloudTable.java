package org.virial.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.CloudList;
import org.virial.fits.SkyEllipse;
import org.virial.fits.SkyPoint;
import org.virial.fits.image.Remedies;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.report.read.CloudColumns;
import org.virial.report.read.CloudColumns.Role;
import org.virial.report.read.DelimitedTable;
import org.virial.report.read.SplitPositions;
import org.virial.report.read.StoredTable;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * Reads a table of clouds, each an ellipse on the sky, from CSV, ECSV, FITS, VOTable, IPAC or a journal's machine-readable table.
 *
 * <p>Its columns are {@code name}; {@code ra} and {@code dec} in the ICRS, or {@code glon} and {@code glat}; {@code radius_arcsec},
 * or the semi-axes {@code major_arcsec} and {@code minor_arcsec} with {@code pa_deg}; and perhaps {@code distance_pc}. Headings
 * may be in any letter case and name other units, and positions may be sexagesimal.
 */
public final class CloudTable {
    private static final String ROLE = "table of clouds";
    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([^\\d\\s.,+-]\\S*)?");
    private static final Pattern BLANK = Pattern.compile("(?i)|-+|[–—…]|\\.\\.\\.|nan|n/?a|none|null");

    private final Path file;
    private final DelimitedTable table;
    private final CloudColumns columns;

    private CloudTable(Path file, DelimitedTable table, List<String> units) {
        this.file = file;
        this.table = table;
        columns = new CloudColumns(table.headings());
        columns.state(units);
    }

    /**
     * The clouds of a file. A row that cannot be read keeps its place, with a reason that names the cell.
     *
     * @throws VirialException if the file is no table, or lacks the columns of a position and a size
     */
    public static CloudList read(Path file) {
        List<String> notes = new ArrayList<>();
        CloudTable reader = StoredTable.read(ROLE, file, notes::add)
                .map(SplitPositions::joined)
                .map(stored -> new CloudTable(file, stored.cells(), stored.units()))
                .or(() -> DelimitedTable.read(ROLE, file, cells -> new CloudColumns(cells).hasPosition(), notes::add)
                        .map(typed -> new CloudTable(file, typed, List.of())))
                .orElseThrow(() -> refusal(
                        file,
                        "has no row of headings with ra and dec of J2000, or glon and glat. Start it with name,ra,dec,radius_arcsec, or give it as regions",
                        Remedies.REGIONS,
                        "."));
        return new CloudList(reader.rows(notes), Optional.of(file), notes);
    }

    private static VirialException refusal(Path file, Object... problem) {
        return VirialException.of("The " + ROLE + " " + file + " ", Message.of(problem));
    }

    private List<CloudList.Row> rows(List<String> notes) {
        String found = " Its headings are " + String.join(", ", table.headings()) + ".";
        if (!columns.hasPosition()) {
            throw refusal(
                    file, "has no columns ra and dec of J2000, or glon and glat." + found + " Rename or add them.");
        }
        if (!columns.has(Role.RADIUS) && !(columns.has(Role.MAJOR) && columns.has(Role.MINOR))) {
            throw refusal(
                    file,
                    "has no size." + found
                            + " Add radius_arcsec, or the semi-axes major_arcsec and minor_arcsec with pa_deg.");
        }
        if (!columns.repeated.isEmpty()) {
            throw refusal(file, "gives one thing twice, as " + columns.repeated + ". Keep one.");
        }
        if (columns.splitsPositions() && !columns.isGalactic()) {
            throw refusal(
                    file, "spreads a coordinate over several columns. Join each in one, as 16:26:27.5 or in degrees.");
        }
        List<DelimitedTable.Row> rows = table.rows();
        if (!rows.isEmpty() && holdsUnits(rows.get(0))) {
            columns.state(rows.get(0).cells());
            rows = rows.subList(1, rows.size());
        }
        if (rows.isEmpty()) {
            throw refusal(file, "lists no cloud. Add a row under its headings.");
        }
        if (!columns.unused().isEmpty()) {
            notes.add("These columns of " + file.getFileName() + " are not used: " + String.join(", ", columns.unused())
                    + ".");
        }
        return rows.stream().map(this::cloud).toList();
    }

    private boolean holdsUnits(DelimitedTable.Row row) {
        List<String> cells = Stream.of(Role.values())
                .filter(role -> role != Role.NAME)
                .map(role -> row.cell(columns.place(role)))
                .toList();
        return cells.stream().noneMatch(cell -> cell.replace("2000", "").matches(".*\\d.*"))
                && cells.stream().anyMatch(cell -> cell.matches("(?i).*(deg|arc|pc|h.?m.?s|mm.ss|[°″′\"']).*"));
    }

    private CloudList.Row cloud(DelimitedTable.Row row) {
        String written = row.cell(columns.place(Role.NAME));
        String name = written.isEmpty() ? "row " + row.number() : written;
        try {
            table.requireHeadings(row);
            CloudList.Row cloud = CloudList.Row.of(name, outline(row));
            return isBlank(row, Role.DISTANCE)
                    ? cloud
                    : cloud.at(cell(
                            row,
                            Role.DISTANCE,
                            true,
                            text -> quantity(
                                    text,
                                    Role.DISTANCE,
                                    "distance_pc",
                                    (value, unit) ->
                                            Length.parsecs(Unit.parse(unit).convert(value, Unit.Kind.LENGTH.base())))));
        } catch (VirialException e) {
            return CloudList.Row.refused(
                    name, "Row " + row.number() + " of " + file.getFileName() + ": " + e.getMessage());
        }
    }

    private SkyEllipse outline(DelimitedTable.Row row) {
        boolean galactic = columns.isGalactic();
        double longitude = coordinate(row, galactic ? Role.GLON : Role.RA, 360);
        SkyPoint centre = new SkyPoint(longitude, coordinate(row, galactic ? Role.GLAT : Role.DEC, 90), galactic);
        if (columns.has(Role.RADIUS) && isBlank(row, Role.MAJOR) && isBlank(row, Role.MINOR)) {
            return SkyEllipse.circle(centre, size(row, Role.RADIUS));
        }
        Angle major = size(row, Role.MAJOR);
        Angle minor = size(row, Role.MINOR);
        double angle = major.equals(minor)
                ? 0
                : cell(
                        row,
                        Role.PA,
                        false,
                        text -> quantity(
                                text
                                        + (text.matches(".*[\\d.]")
                                                        && columns.unit(Role.PA).isEmpty()
                                                ? "deg"
                                                : ""),
                                Role.PA,
                                "pa_deg",
                                (value, unit) -> value * Angle.of(1, unit).inDegrees()));
        return new SkyEllipse(centre, major, minor, angle);
    }

    private double coordinate(DelimitedTable.Row row, Role role, double most) {
        return cell(row, role, false, written -> {
            String text = written.replaceFirst("(?<=\\d),(?=\\d+\\D*$)", ".");
            String unit = columns.unit(role);
            boolean inHours = unit.matches("h|hours?|hourangle");
            boolean decimal =
                    text.matches("[+-]?[\\d.]+([eE][+-]?\\d+)?") && text.indexOf('.') == text.lastIndexOf('.');
            double each = !decimal || unit.isEmpty() || unit.matches("[hd].*s")
                    ? 1
                    : inHours ? 15 : Angle.of(1, unit).inDegrees();
            double degrees = each
                    * SkyPoint.coordinate(text, role == Role.RA)
                            .orElseThrow(() ->
                                    new VirialException("It is no coordinate. Write it like 246.61 or 16:26:27."));
            return Require.between("In degrees it", degrees, -most, most);
        });
    }

    private Angle size(DelimitedTable.Row row, Role role) {
        return cell(
                row,
                role,
                true,
                text -> quantity(text, role, role.name().toLowerCase(Locale.ROOT) + "_arcsec", Angle::of));
    }

    private <T> T quantity(String text, Role role, String example, BiFunction<Double, String, T> reader) {
        Matcher quantity = QUANTITY.matcher(text);
        if (!quantity.matches()) {
            throw new VirialException("It is no number. Correct it.");
        }
        String unit = Objects.requireNonNullElse(quantity.group(2), columns.unit(role));
        if (unit.isEmpty()) {
            throw new VirialException("It has no unit. Call the column " + example + ", or add the unit to each cell.");
        }
        return reader.apply(Double.valueOf(quantity.group(1)), unit);
    }

    private boolean isBlank(DelimitedTable.Row row, Role role) {
        return BLANK.matcher(row.cell(columns.place(role))).matches();
    }

    /** Reads one cell, and names it in any refusal. */
    private <T> T cell(DelimitedTable.Row row, Role role, boolean mayBeThousands, Function<String, T> reader) {
        if (isBlank(row, role)) {
            throw new VirialException("it has no value under " + columns.heading(role) + ". Fill that cell.");
        }
        String written = row.cell(columns.place(role));
        String text = table.number(written, columns.heading(role), mayBeThousands);
        try {
            return reader.apply(text);
        } catch (VirialException e) {
            throw new VirialException(
                    Text.quote(written) + " under " + columns.heading(role) + " cannot be used. " + e.getMessage(), e);
        }
    }
}
