package org.virial.fits;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.map.MapKind;
import org.virial.map.VelocityRange;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/**
 * Clouds as a catalogue lists them. {@code CloudTable} in {@code virial-report} reads one from a file.
 *
 * @param rows the clouds, in order
 * @param file where they were read from, if anywhere
 * @param notes what was skipped or assumed while reading
 * @param roles which of the file's columns gave what, in words
 * @param carried its other columns, which a study's table takes over
 */
public record CloudList(
        List<Row> rows, Optional<Path> file, List<String> notes, String roles, List<TableColumn> carried) {

    /** Where a cloud lies, and how far it reaches. */
    public sealed interface Outline permits Ellipse, OnMap {}

    /**
     * An outline in the pixels of the column map, which count from 0.
     *
     * @param inPixels whether the semi-axes are in pixels, and not in arcseconds
     * @param angle that of the major axis in degrees, from the x axis towards the y axis
     */
    public record OnMap(double x, double y, double major, double minor, boolean inPixels, double angle)
            implements Outline {}

    /**
     * A cloud's outline on the sky.
     *
     * @param centre its middle
     * @param major its semi-axis along the position angle
     * @param minor its semi-axis across that
     * @param positionAngle in degrees, from the north of the centre's frame through east
     */
    public record Ellipse(SkyPoint centre, Angle major, Angle minor, double positionAngle) implements Outline {

        /** Refuses an angle that is not finite, and an outline of over 60°. */
        public Ellipse {
            Require.finite("The position angle", positionAngle);
            Require.between("A semi-axis in degrees", Math.max(major.inDegrees(), minor.inDegrees()), 0, 60);
        }

        /** A circle. */
        public static Ellipse circle(SkyPoint centre, Angle radius) {
            return new Ellipse(centre, radius, radius, 0);
        }
    }

    /**
     * One cloud.
     *
     * @param name as it is printed
     * @param outline empty if the row could not be read
     * @param distance its own, in place of the field's
     * @param problem why it has no outline
     * @param velocityRange where its line lies in a cube
     * @param properties its own values of {@link MapKind.Role#GAS_PROPERTY gas properties}, each in its {@link MapKind#unit()}
     */
    public record Row(
            String name,
            Optional<Outline> outline,
            Optional<Length> distance,
            String problem,
            Optional<VelocityRange> velocityRange,
            Map<MapKind, Double> properties) {
        /** Copies the properties, and refuses one that no gas can have. */
        public Row {
            properties = Map.copyOf(properties);
            properties.forEach((which, value) -> {
                if (which.role() != MapKind.Role.GAS_PROPERTY) {
                    throw new VirialException(
                            "The " + which.label() + " is not a property of the gas, so a row cannot give it.");
                }
                if (which.isPositive()
                        ? !(value > 0) || which.implausibility(value).isPresent()
                        : !(value >= 0 && Double.isFinite(value))) {
                    throw new VirialException("The " + which.label() + " " + Text.number(value) + " " + which.unit()
                            + " is implausible. Correct it, or its unit.");
                }
            });
        }

        /** A row with no velocity range, and no properties of its own. */
        public Row(String name, Optional<Outline> outline, Optional<Length> distance, String problem) {
            this(name, outline, distance, problem, Optional.empty(), Map.of());
        }

        /** A cloud at the field's distance. */
        public static Row of(String name, Outline outline) {
            return new Row(name, Optional.of(outline), Optional.empty(), "");
        }

        /** A row that cannot be measured, and keeps its place in the results with the reason. */
        public static Row refused(String name, String problem) {
            return new Row(name, Optional.empty(), Optional.empty(), problem);
        }

        /** This cloud at a distance of its own. */
        public Row at(Length own) {
            return new Row(name, outline, Optional.of(own), problem, velocityRange, properties);
        }

        /** This cloud with all of a cube's emission in a range as its line. */
        public Row within(VelocityRange range) {
            return new Row(name, outline, distance, problem, Optional.of(range), properties);
        }

        /** This cloud with a pressure, a magnetic field or a temperature of its own, in place of the field's. */
        public Row with(MapKind which, double value, Unit unit) {
            Map<MapKind, Double> all = new HashMap<>(properties);
            all.put(which, unit.convert(value, which.unit()));
            return new Row(name, outline, distance, problem, velocityRange, all);
        }
    }

    /** Copies the lists, and refuses one with no cloud. */
    public CloudList {
        Require.positive("The number of clouds", rows.size());
        rows = List.copyOf(rows);
        notes = List.copyOf(notes);
        carried = List.copyOf(carried);
    }

    /** Clouds that were not read from a file. */
    public static CloudList of(List<Row> rows) {
        return new CloudList(rows, Optional.empty(), List.of(), "", List.of());
    }

    /** The middle one of the rows' distances, if any has one. It can serve as the field's. */
    public Optional<Length> medianDistance() {
        List<Length> sorted = rows.stream()
                .flatMap(row -> row.distance().stream())
                .sorted(Comparator.comparingDouble(Length::inParsecs))
                .toList();
        return sorted.isEmpty() ? Optional.empty() : Optional.of(sorted.get(sorted.size() / 2));
    }

    /** This list for a field whose distance is only {@link #medianDistance()}: a row that has none is refused. */
    public CloudList withOwnDistancesOnly() {
        return new CloudList(
                rows.stream()
                        .map(
                                row -> row.distance().isPresent()
                                                || row.outline().isEmpty()
                                        ? row
                                        : Row.refused(
                                                row.name(),
                                                "The row has no distance, and there is no default. Fill its cell, or give a distance for the whole field."))
                        .toList(),
                file,
                Stream.concat(
                                notes.stream(),
                                Stream.of(
                                        "Each cloud is at its row's distance; the grid is described at their median."))
                        .toList(),
                roles,
                carried);
    }

    @Override
    public String toString() {
        return "CloudList: " + rows.size() + " clouds"
                + file.map(path -> " from " + path).orElse("")
                + notes.stream().map(note -> "\n  " + note).collect(Collectors.joining());
    }
}
