package org.virial.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.CloudList;
import org.virial.fits.SkyPoint;
import org.virial.fits.sky.Degrees;
import org.virial.map.MapKind;
import org.virial.map.VelocityRange;
import org.virial.report.read.CloudColumns;
import org.virial.report.read.CloudColumns.Role;
import org.virial.report.read.SplitPositions;
import org.virial.report.read.StoredTable;
import org.virial.report.read.WrittenTable;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * Reads a table of clouds, each an ellipse on the sky, from CSV, ECSV, FITS, VOTable, IPAC or a journal's machine-readable table.
 *
 * <p>Its columns are {@code name}; {@code ra} and {@code dec} in the ICRS, or {@code glon} and {@code glat}; {@code radius_arcsec},
 * or the semi-axes {@code major_arcsec} and {@code minor_arcsec} with {@code pa_deg}; and perhaps {@code distance_pc}, {@code v_min_kms}, {@code v_max_kms}, {@code pressure_k_cm3} and {@code magnetic_field_ug}. A size may also be a length, or a full width such as
 * {@code fwhm_arcsec}. Headings
 * may be in any letter case and name other units, and positions may be sexagesimal.
 */
public final class CloudTable {
    private static final String ROLE = "table of clouds";
    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([^\\d\\s.,+-]\\S*)?");
    /** A minus sign parts the two ends only if it has a space on both sides, or on neither. */
    private static final Pattern RANGE = Pattern.compile(
            "[\\[(]?\\s*(?<from>[+-]?(?:\\d+\\.?\\d*?|\\.\\d+))(?:\\s*(?<own>k?m/s))?(?:\\s*(?:[,;:~–]|to|\\.\\.)\\s*|\\s+-\\s+|\\s+|-)"
                    + "(?<to>[+-]?(?:\\d+\\.?\\d*|\\.\\d+))\\s*[\\])]?\\s*(?<unit>(?:k?m/s)?)[\\])]?");

    private static final Pattern BLANK = Pattern.compile("(?i)|-+|[–—…]|\\.\\.\\.|nan|n/?a|none|null");

    private final Path file;
    private final DelimitedTable table;
    private final CloudColumns columns;

    private final Optional<Length> fieldDistance;

    private CloudTable(Path file, DelimitedTable table, List<String> units, Optional<Length> fieldDistance) {
        this.fieldDistance = fieldDistance;
        this.file = file;
        this.table = table;
        columns = new CloudColumns(table.headings(), units);
    }

    /**
     * The clouds of a file. A row that cannot be read keeps its place, with a reason that names the cell.
     *
     * @throws VirialException if the file is no table, or lacks the columns of a position and a size
     */
    public static CloudList read(Path file) {
        return read(file, Optional.empty());
    }

    /** The same, with the distance at which a size that is a length becomes an angle, in the rows that have no distance of their own. */
    public static CloudList read(Path file, Length distance) {
        return read(file, Optional.of(distance));
    }

    private static CloudList read(Path file, Optional<Length> distance) {
        List<String> notes = new ArrayList<>();
        CloudTable reader = StoredTable.read(ROLE, file, notes::add)
                .map(SplitPositions::joined)
                .map(stored -> new CloudTable(file, stored.cells(), stored.units(), distance))
                .or(() -> DelimitedTable.read(ROLE, file, cells -> new CloudColumns(cells).hasPosition(), notes::add)
                        .map(typed -> new CloudTable(file, typed, List.of(), distance)))
                .orElseThrow(() -> refusal(
                        file,
                        "has no row of headings with ra and dec of J2000, or glon and glat. Start it with name,ra,dec,radius_arcsec, or give it as regions",
                        Remedy.REGIONS,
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
        if (columns.givesDiameters()
                && !columns.has(Role.DIAMETER)
                && !(columns.has(Role.MAJOR_DIAMETER) && columns.has(Role.MINOR_DIAMETER))) {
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
        if (columns.givesDiameters()) {
            notes.add(
                    "The sizes in " + file.getFileName()
                            + " are full widths, so each boundary's radius is half of one. The ellipse of a Gaussian's FWHM holds half of its flux.");
        }
        if (columns.isOfResults()) {
            notes.add(
                    file.getFileName()
                            + " is a catalogue of results, which holds no outlines. Each cloud is taken as the ellipse that has its centre, area, axis ratio and angle. To measure the same pixels again, give that run's mask.fits as the mask.");
        } else if (!columns.unused().isEmpty()) {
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
        String written = columns.isOfResults()
                ? WrittenTable.withoutApostrophe(row.cell(columns.place(Role.NAME)))
                : row.cell(columns.place(Role.NAME));
        String name = written.isEmpty() ? "row " + row.number() : written;
        try {
            table.requireHeadings(row);
            Optional<Length> distance = isBlank(row, Role.DISTANCE)
                    ? Optional.empty()
                    : Optional.of(cell(
                            row,
                            Role.DISTANCE,
                            true,
                            text -> quantity(text, Role.DISTANCE, "distance_pc", CloudTable::length)));
            return new CloudList.Row(
                    name,
                    Optional.of(outline(row, distance.or(() -> fieldDistance))),
                    distance,
                    "",
                    velocityRange(row),
                    properties(row));
        } catch (VirialException e) {
            return CloudList.Row.refused(
                    name, "Row " + row.number() + " of " + file.getFileName() + ": " + e.getMessage());
        }
    }

    private static Length length(double value, String unit) {
        return Length.parsecs(Unit.parse(unit).convert(value, Unit.Kind.LENGTH.base()));
    }

    private Map<MapKind, Double> properties(DelimitedTable.Row row) {
        Map<MapKind, Double> own = new EnumMap<>(MapKind.class);
        if (!isBlank(row, Role.PRESSURE)) {
            own.put(
                    MapKind.PRESSURE,
                    cell(
                            row,
                            Role.PRESSURE,
                            true,
                            text -> quantity(
                                    withUnit(text, Role.PRESSURE, "K/cm3"),
                                    Role.PRESSURE,
                                    "pressure_k_cm3",
                                    (value, unit) -> Unit.parse(unit.replaceFirst("^k-?cm-?3$", "K/cm3"))
                                            .convert(value, Unit.K_PER_CM3))));
        }
        if (!isBlank(row, Role.MAGNETIC_FIELD)) {
            own.put(
                    MapKind.MAGNETIC_FIELD,
                    cell(
                            row,
                            Role.MAGNETIC_FIELD,
                            true,
                            text -> quantity(
                                    text,
                                    Role.MAGNETIC_FIELD,
                                    "magnetic_field_ug",
                                    (value, unit) -> Unit.parse(unit.replaceFirst("g$", "G"))
                                            .convert(value, Unit.MICROGAUSS))));
        }
        return own;
    }

    /** A cell with a usual unit added, if neither it nor its column has one. */
    private String withUnit(String text, Role role, String usual) {
        return text
                + (text.matches("[+-]?[\\d.]+([eE][+-]?\\d+)?")
                                && columns.unit(role).isEmpty()
                        ? usual
                        : "");
    }

    private Optional<VelocityRange> velocityRange(DelimitedTable.Row row) {
        if (!isBlank(row, Role.VELOCITY_RANGE)) {
            String written = row.cell(columns.place(Role.VELOCITY_RANGE));
            Matcher ends = RANGE.matcher(written.replace('−', '-'));
            if (!ends.matches()) {
                throw new VirialException(Text.quote(written) + " under " + columns.heading(Role.VELOCITY_RANGE)
                        + " is not a velocity range. Write it like 3.5 to 6.");
            }
            return Optional.of(VelocityRange.between(
                    speed(
                            ends.group("from") + Objects.requireNonNullElse(ends.group("own"), ends.group("unit")),
                            Role.VELOCITY_RANGE),
                    speed(ends.group("to") + ends.group("unit"), Role.VELOCITY_RANGE),
                    Unit.KM_PER_S));
        }
        if (isBlank(row, Role.LOWEST_VELOCITY) && isBlank(row, Role.HIGHEST_VELOCITY)) {
            return Optional.empty();
        }
        ToDoubleFunction<Role> end = role -> cell(row, role, true, text -> speed(text, role));
        return Optional.of(VelocityRange.between(
                end.applyAsDouble(Role.LOWEST_VELOCITY), end.applyAsDouble(Role.HIGHEST_VELOCITY), Unit.KM_PER_S));
    }

    /** As on the command line, a bare velocity is in km/s. */
    private double speed(String text, Role role) {
        return quantity(
                withUnit(text, role, "km/s"),
                role,
                "v_min_kms",
                (value, unit) -> Unit.parse(unit.replaceFirst("^(k?m)-?s(-?1)?$", "$1/s"))
                        .convert(value, Unit.KM_PER_S));
    }

    private CloudList.Ellipse outline(DelimitedTable.Row row, Optional<Length> distance) {
        boolean galactic = columns.isGalactic();
        double longitude = coordinate(row, galactic ? Role.GLON : Role.RA, 360);
        SkyPoint centre = new SkyPoint(longitude, coordinate(row, galactic ? Role.GLAT : Role.DEC, 90), galactic);
        Role round = columns.givesDiameters() ? Role.DIAMETER : Role.RADIUS;
        Role longer = columns.givesDiameters() ? Role.MAJOR_DIAMETER : Role.MAJOR;
        Role shorter = columns.givesDiameters() ? Role.MINOR_DIAMETER : Role.MINOR;
        if (columns.has(round) && isBlank(row, longer) && isBlank(row, shorter)) {
            return CloudList.Ellipse.circle(centre, radius(row, round, distance));
        }
        Angle major = radius(row, longer, distance);
        Angle minor = radius(row, shorter, distance);
        double angle = major.equals(minor)
                ? 0
                : cell(
                        row,
                        Role.PA,
                        false,
                        text -> quantity(
                                withUnit(text, Role.PA, "deg"),
                                Role.PA,
                                "pa_deg",
                                (value, unit) -> value * Angle.of(1, unit).inDegrees()));
        double scale = columns.isOfResults()
                ? radius(row, Role.RADIUS, distance).inDegrees() / Math.sqrt(major.inDegrees() * minor.inDegrees())
                : 1;
        return new CloudList.Ellipse(
                centre, new Angle(scale * major.inDegrees()), new Angle(scale * minor.inDegrees()), angle);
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
                    * Degrees.coordinate(text, role == Role.RA)
                            .orElseThrow(() ->
                                    new VirialException("It is not a coordinate. Write it like 246.61 or 16:26:27."));
            return Require.between("In degrees it", degrees, -most, most);
        });
    }

    private Angle radius(DelimitedTable.Row row, Role role, Optional<Length> distance) {
        String example = DelimitedTable.key(columns.heading(role)).replace('-', '_') + "_arcsec";
        return cell(
                row,
                role,
                true,
                text -> quantity(
                        text,
                        role,
                        example,
                        (value, unit) -> angleOf(
                                Require.positive("The size", value) / (role.isDiameter() ? 2 : 1), unit, distance)));
    }

    private static Angle angleOf(double size, String unit, Optional<Length> distance) {
        if (!unit.matches("(?i)k?pc|parsecs?|au|lyr?")) {
            return Angle.of(size, unit);
        }
        Length far = distance.orElseThrow(() -> new VirialException(
                "It is a length, and the row has no distance. Fill its cell, or give a distance for the whole field."));
        return Angle.of(Math.atan(length(size, unit).inParsecs() / far.inParsecs()), "rad");
    }

    private <T> T quantity(String text, Role role, String example, BiFunction<Double, String, T> reader) {
        Matcher quantity = QUANTITY.matcher(text);
        if (!quantity.matches()) {
            throw new VirialException("It is not a number. Correct it.");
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
