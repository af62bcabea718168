package org.virial.report.read;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.VirialException;
import org.virial.fits.SkyPoint;
import org.virial.fits.sky.Degrees;
import org.virial.fits.sky.Frame;
import org.virial.fits.sky.Vector;
import org.virial.map.VelocityRange;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** The values of one row, by their roles. A refusal names the cell. */
public record RowReader(Table table, Roles roles, int row) {

    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([^\\d\\s.,+-]\\S*)?");

    /** A minus sign parts the two ends only if it has a space on both sides, or on neither. */
    private static final Pattern RANGE = Pattern.compile(
            "[\\[(]?\\s*(?<from>[+-]?(?:\\d+\\.?\\d*?|\\.\\d+))(?:\\s*(?<own>k?m/s))?(?:\\s*(?:[,;:~–]|to|\\.\\.)\\s*|\\s+-\\s+|\\s+|-)"
                    + "(?<to>[+-]?(?:\\d+\\.?\\d*|\\.\\d+))\\s*[\\])]?\\s*(?<unit>(?:k?m/s)?)[\\])]?");

    private static final Pattern BLANK = Pattern.compile("(?i)|-+|[–—…]|\\.\\.\\.|nan|n/?a|none|null");

    /** A value in the usual unit of its dimension. */
    public record Quantity(double value, Dimension dimension) {}

    private String text(Role role) {
        return roles.of(role).map(holder -> holder.column().text(row).strip()).orElse("");
    }

    public boolean has(Role role) {
        return !BLANK.matcher(text(role)).matches();
    }

    public String name() {
        String name = roles.isOfResults ? WrittenTable.withoutApostrophe(text(Role.NAME)) : text(Role.NAME);
        return name.isEmpty() ? "row " + table.numberOf(row) : name;
    }

    private <T> T read(Role role, Function<Candidate, T> reader) {
        Candidate holder =
                roles.of(role).orElseThrow(() -> roles.refusal("the table has no " + role.key() + ".", List.of(role)));
        if (!has(role)) {
            throw new VirialException("it has no value under " + holder.column().name() + ". Fill that cell.");
        }
        try {
            return reader.apply(holder);
        } catch (VirialException e) {
            throw new VirialException(
                    Text.quote(text(role)) + " under " + holder.column().name() + " cannot be used. " + e.getMessage(),
                    e);
        }
    }

    private String plain(Role role, Candidate holder) {
        return table.typed()
                .map(typed -> typed.number(text(role), holder.column().name(), !role.isPosition() && role != Role.PA))
                .orElse(text(role));
    }

    public Quantity quantity(Role role) {
        return read(role, holder -> {
            Quantity quantity = holder.column().cells().get(row) instanceof Number number
                    ? convert(number.doubleValue(), holder.unit(), role, holder)
                    : parse(plain(role, holder), role, holder);
            if (role.isSize() || role == Role.DISTANCE) {
                Require.positive("It", quantity.value);
            }
            return quantity;
        });
    }

    private Quantity parse(String text, Role role, Candidate holder) {
        Matcher parts = QUANTITY.matcher(text);
        if (!parts.matches()) {
            throw new VirialException("It is not a number. Correct it.");
        }
        return convert(
                Double.parseDouble(parts.group(1)),
                Objects.requireNonNullElse(parts.group(2), holder.unit()),
                role,
                holder);
    }

    /** Only a size, a distance and a field have no usual unit. No cloud lies at a thousandth of a parsec, whatever the letter case. */
    private Quantity convert(double value, String written, Role role, Candidate holder) {
        boolean needsUnit = role.isSize() || role == Role.DISTANCE || role == Role.MAGNETIC_FIELD;
        String unit = written.isEmpty() && !needsUnit
                ? (role == Role.PA ? "deg" : role.dimensions.get(0).usual)
                : role == Role.DISTANCE ? written.replace("mpc", "Mpc") : written;
        return role.dimensions.stream()
                .flatMap(dimension ->
                        dimension.convert(value, unit).stream().mapToObj(usual -> new Quantity(usual, dimension)))
                .findFirst()
                .orElseThrow(() -> new VirialException(
                        (unit.isEmpty() ? "It has no unit" : Text.quote(unit) + " is no unit of " + role.key())
                                + ". State the column's after the file's name, as in "
                                + roles.form(Map.of(role, holder)) + "."));
    }

    /** The centre, from two roles that are angles. */
    public SkyPoint point(List<Role> position) {
        double longitude = coordinate(position.get(0), 360);
        double latitude = coordinate(position.get(1), 90);
        if (position.get(0) == Role.GLON) {
            return SkyPoint.galactic(longitude, latitude);
        }
        Frame frame = roles.of(Role.RA).orElseThrow().frame();
        // FK5 at J2000 lies within 0.1 arcsec of the ICRS.
        if (frame.equals(Frame.ICRS) || frame.equals(Frame.J2000)) {
            return SkyPoint.icrs(longitude, latitude);
        }
        Vector point = frame.convert(Vector.at(Math.toRadians(longitude), Math.toRadians(latitude)), Frame.ICRS);
        return SkyPoint.icrs((Math.toDegrees(point.longitude()) + 360) % 360, Math.toDegrees(point.latitude()));
    }

    private double coordinate(Role role, double most) {
        return read(role, holder -> {
            String text = plain(role, holder).replaceFirst("(?<=\\d),(?=\\d+\\D*$)", ".");
            double each = !Column.isNumber(text)
                    ? 1
                    : holder.unit().matches("(?i)h|hours?|hourangle")
                            ? 15
                            : Dimension.ANGLE.convert(1, holder.unit()).orElse(3600) / 3600;
            return Require.between(
                    "In degrees it",
                    each
                            * Degrees.coordinate(text, role == Role.RA)
                                    .orElseThrow(() -> new VirialException(
                                            "It is not a coordinate. Write it like 246.61 or 16:26:27.")),
                    -most,
                    most);
        });
    }

    /** A pixel's coordinate, counted from 0. astrodendro and photutils count so, and FITS counts from 1. */
    public double pixel(Role role) {
        return quantity(role).value - (roles.of(role).orElseThrow().key().matches("[xy]-?cen(troid)?") ? 0 : 1);
    }

    public Optional<VelocityRange> velocityRange() {
        if (has(Role.VELOCITY_RANGE)) {
            return Optional.of(read(Role.VELOCITY_RANGE, holder -> {
                Matcher ends = RANGE.matcher(text(Role.VELOCITY_RANGE).replace('−', '-'));
                if (!ends.matches()) {
                    throw new VirialException("It is not a velocity range. Write it like 3.5 to 6.");
                }
                return VelocityRange.between(
                        parse(
                                        ends.group("from")
                                                + Objects.requireNonNullElse(ends.group("own"), ends.group("unit")),
                                        Role.VELOCITY_RANGE,
                                        holder)
                                .value,
                        parse(ends.group("to") + ends.group("unit"), Role.VELOCITY_RANGE, holder).value,
                        Unit.KM_PER_S);
            }));
        }
        return has(Role.V_MIN) || has(Role.V_MAX)
                ? Optional.of(
                        VelocityRange.between(quantity(Role.V_MIN).value, quantity(Role.V_MAX).value, Unit.KM_PER_S))
                : Optional.empty();
    }
}
