package org.virial.report.read;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.Angle;
import org.virial.fits.CloudList;
import org.virial.fits.TableColumn;
import org.virial.map.MapKind;
import org.virial.unit.Length;

/** Turns the rows of a table into clouds. */
public final class CloudRows {

    private final Path file;
    private final Table table;
    private final Roles roles;
    private final Optional<Length> fieldDistance;
    private final List<Role> position;
    private final List<Role> size;

    /** Whether the rows' one distance is that of an earlier run, which the field's replaces. */
    private final boolean isMoved;

    public CloudRows(Path file, Table table, Roles roles, Optional<Length> fieldDistance) {
        this.file = file;
        this.table = table;
        this.roles = roles;
        this.fieldDistance = fieldDistance;
        position = roles.position();
        size = roles.size();
        Stream.of(
                        Role.NAME,
                        Role.DISTANCE,
                        Role.V_MIN,
                        Role.V_MAX,
                        Role.VELOCITY_RANGE,
                        Role.PRESSURE,
                        Role.MAGNETIC_FIELD)
                .forEach(roles::of);
        if (size.size() > 1) {
            roles.of(Role.PA);
        }
        isMoved = roles.isOfResults
                && fieldDistance.isPresent()
                && roles.of(Role.DISTANCE)
                        .filter(holder -> holder.column().cells().stream()
                                        .filter(Objects::nonNull)
                                        .distinct()
                                        .count()
                                == 1)
                        .isPresent();
    }

    public CloudList list(List<String> notes) {
        if (table.rows() == 0) {
            throw new VirialException("It lists no cloud. Add a row under its headings.");
        }
        if (position.contains(Role.RA)
                && !roles.of(Role.RA)
                        .orElseThrow()
                        .frame()
                        .equals(roles.of(Role.DEC).orElseThrow().frame())
                && roles.of(Role.DEC).orElseThrow().frame().equinox() % 2000 != 0) {
            throw roles.refusal("Its right ascension and its declination are of different frames.", position);
        }
        List<CloudList.Row> rows = IntStream.range(0, table.rows())
                .mapToObj(row -> cloud(new RowReader(table, roles, row)))
                .toList();
        if (!isMoved
                && fieldDistance.isPresent()
                && rows.stream()
                        .flatMap(row -> row.distance().stream())
                        .anyMatch(own ->
                                Math.abs(own.inParsecs() / fieldDistance.get().inParsecs() - 1) > 0.01)) {
            notes.add("The column "
                    + roles.of(Role.DISTANCE).orElseThrow().column().name() + " of " + file.getFileName()
                    + " replaces the stated distance. To keep that, write [distance=none] after the file's name.");
        }
        if (roles.isOfResults) {
            notes.add(
                    file.getFileName()
                            + " is a catalogue of results, which holds no outlines. Each cloud is taken as the ellipse on the sky that has its centre, area, axis ratio and angle. To measure the same pixels again, give that run's mask.fits as the mask.");
        } else if (size.get(0).isFullWidth()) {
            notes.add(
                    "The sizes in " + file.getFileName()
                            + " are full widths, so each boundary's radius is half of one. The ellipse of a Gaussian's FWHM holds half of its flux.");
        }
        return new CloudList(
                rows,
                Optional.of(file),
                notes,
                roles.account(),
                roles.others().stream().map(this::carried).toList());
    }

    private TableColumn carried(Column column) {
        TableColumn numbers = column.with(IntStream.range(0, table.rows())
                        .<@Nullable Object>mapToObj(row -> column.cells().get(row) instanceof String text
                                        && table.typed().isPresent()
                                ? (text.matches("-+|\\.\\.\\.")
                                        ? null
                                        : text.replace('−', '-')
                                                .replace(
                                                        ',', table.typed().get().delimiter() == ';' ? '.' : ','))
                                : column.cells().get(row))
                        .toList())
                .toColumn();
        return numbers.type() == TableColumn.Type.TEXT ? column.toColumn() : numbers;
    }

    private CloudList.Row cloud(RowReader row) {
        try {
            table.typed().ifPresent(text -> text.requireHeadings(text.rows().get(row.row())));
            Optional<Length> own = row.has(Role.DISTANCE)
                    ? Optional.of(Length.parsecs(row.quantity(Role.DISTANCE).value()))
                    : Optional.empty();
            Map<MapKind, Double> properties = new EnumMap<>(MapKind.class);
            Map.of(Role.PRESSURE, MapKind.PRESSURE, Role.MAGNETIC_FIELD, MapKind.MAGNETIC_FIELD)
                    .forEach((role, kind) -> {
                        if (row.has(role)) {
                            properties.put(kind, row.quantity(role).value());
                        }
                    });
            return new CloudList.Row(
                    row.name(),
                    Optional.of(outline(row, own.or(() -> fieldDistance))),
                    own.filter(any -> !isMoved),
                    "",
                    row.velocityRange(),
                    properties);
        } catch (VirialException e) {
            return CloudList.Row.refused(
                    row.name(),
                    "Row " + table.numberOf(row.row()) + " of " + file.getFileName() + ": " + e.getMessage());
        }
    }

    private CloudList.Outline outline(RowReader row, Optional<Length> distance) {
        List<Role> axes = size.subList(Math.max(0, size.size() - 2), size.size());
        List<Role> used = size.size() == 2 || axes.stream().anyMatch(row::has) ? axes : size.subList(0, 1);
        RowReader.Quantity major = radius(row, used.get(0), distance);
        RowReader.Quantity minor = radius(row, used.get(used.size() - 1), distance);
        double angle = major.equals(minor) ? 0 : row.quantity(Role.PA).value() / 3600;
        double scale = roles.isOfResults && size.size() == 3
                ? radius(row, Role.RADIUS, distance).value() / Math.sqrt(major.value() * minor.value())
                : 1;
        boolean inPixels = major.dimension() == Dimension.PIXELS;
        if (major.dimension() != minor.dimension() || (inPixels && !position.contains(Role.X))) {
            throw new VirialException(
                    "a size in pixels needs a position in pixels, and both axes need the same kind of unit.");
        }
        return position.contains(Role.X)
                ? new CloudList.OnMap(
                        row.pixel(Role.X), row.pixel(Role.Y), major.value(), minor.value(), inPixels, angle)
                : new CloudList.Ellipse(
                        row.point(position),
                        Angle.arcseconds(scale * major.value()),
                        Angle.arcseconds(scale * minor.value()),
                        roles.of(Role.PA)
                                .filter(any -> !major.equals(minor))
                                .map(holder -> holder.eastOfNorth(angle))
                                .orElse(0.0));
    }

    /** In arcseconds or in pixels. */
    private static RowReader.Quantity radius(RowReader row, Role role, Optional<Length> distance) {
        RowReader.Quantity size = row.quantity(role);
        double half = size.value() / (role.isFullWidth() ? 2 : 1);
        if (size.dimension() != Dimension.LENGTH) {
            return new RowReader.Quantity(half, size.dimension());
        }
        Length far = distance.orElseThrow(() -> new VirialException("its " + role.key()
                + " is a length, and the row has no distance. Fill its cell, or give a distance for the whole field."));
        return new RowReader.Quantity(3600 * Math.toDegrees(Math.atan(half / far.inParsecs())), Dimension.ANGLE);
    }
}
