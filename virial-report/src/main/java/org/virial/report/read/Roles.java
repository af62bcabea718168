package org.virial.report.read;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.table.OutputColumns;
import org.virial.report.DelimitedTable;
import org.virial.support.Text;

/** Which columns of a table hold which roles: by the user's word, or else by the table's metadata, or else by its headings. */
public final class Roles {

    private static final List<List<Role>> POSITIONS =
            List.of(List.of(Role.RA, Role.DEC), List.of(Role.GLON, Role.GLAT), List.of(Role.X, Role.Y));
    private static final Set<Role> HALVES = EnumSet.of(Role.RADIUS, Role.MAJOR, Role.MINOR);

    /** The columns of our own catalogues that describe a cloud to be measured. */
    private static final Set<String> OF_RESULTS = Set.of(
            "name",
            "ra_deg",
            "dec_deg",
            "radius_pc",
            "major_pc",
            "minor_pc",
            "position_angle_deg",
            "distance_pc",
            "v_min_kms",
            "v_max_kms");

    private final Path file;
    private final Table table;
    private final Map<Role, Candidate> chosen = new EnumMap<>(Role.class);
    private final Map<Role, String> stated;
    private final List<Candidate> free;

    /** Whether this is one of our catalogues, or what is left of one. Its major and minor are then rms extents, and only its radius is a boundary's. */
    public final boolean isOfResults;

    /** @param stated for some roles, a heading with perhaps a colon and a unit, or "none" */
    public Roles(Path file, Table table, Map<Role, String> stated) {
        this.file = file;
        this.table = table;
        this.stated = stated;
        Predicate<String> has = name -> table.find(name).isPresent();
        isOfResults = has.test("alpha_2d")
                || table.metadata().getOrDefault("creator", "").startsWith("Virial")
                || (has.test("major_pc")
                        && (has.test("radius_pc")
                                || Stream.of("ra_deg", "position_angle_deg").allMatch(has)));
        stated.forEach((role, text) -> {
            if (!text.equalsIgnoreCase("none")) {
                chosen.put(role, statedColumn(role, text));
            }
        });
        free = table.columns().stream()
                .filter(column -> !holds(column) && !(isResult(column) && !OF_RESULTS.contains(column.name())))
                .map(column -> Candidate.of(column, ""))
                .toList();
    }

    private boolean holds(Column column) {
        return chosen.values().stream().anyMatch(holder -> holder.column().equals(column));
    }

    private boolean isResult(Column column) {
        return isOfResults
                && (OutputColumns.named(column.name()).isPresent()
                        || column.name().equals("settings"));
    }

    private Candidate statedColumn(Role role, String text) {
        String[] parts = table.find(text).isPresent() ? new String[] {text} : text.split(":", 2);
        String heading = parts[0].strip();
        Column column = table.find(heading)
                .or(() -> table.columns().stream()
                        .filter(each -> DelimitedTable.key(each.name()).equals(DelimitedTable.key(heading)))
                        .findFirst())
                .orElseThrow(() -> refusal("It has no column " + Text.quote(heading) + ".", List.of(role)));
        Candidate holder = Candidate.of(column, parts.length > 1 ? parts[1].strip() : "");
        if (!holder.fits(role)) {
            throw refusal(
                    "Its column " + heading + " is in " + Text.quote(holder.unit()) + ", which is no unit of "
                            + role.key() + ".",
                    List.of(role));
        }
        return holder;
    }

    /** The holder of a role, which is looked for when it is first asked for. So a doubt about a role that is not used refuses no table. */
    public Optional<Candidate> of(Role role) {
        if (!chosen.containsKey(role) && !stated.containsKey(role)) {
            List<Candidate> best = bestFor(role);
            if (best.size() > 1 && role != Role.NAME) {
                throw new VirialException(
                        "Both " + Text.quote(best.get(0).column().name()) + " and "
                                + Text.quote(best.get(1).column().name()) + " could be its " + role.key()
                                + ". Say which after the file's name, as in " + form(Map.of(role, best.get(0))) + ".");
            }
            best.stream().findFirst().ifPresent(holder -> chosen.put(role, holder));
        }
        return Optional.ofNullable(chosen.get(role));
    }

    /** A size that is given both as an angle and as a length needs no distance as an angle. */
    private List<Candidate> bestFor(Role role) {
        TreeMap<Integer, List<Candidate>> ranked = free.stream()
                .filter(each -> !holds(each.column()) && each.rankAs(role) < Candidate.NONE)
                .collect(Collectors.groupingBy(
                        each -> 2 * each.rankAs(role)
                                + ((role == Role.NAME
                                                ? each.key().equals("name")
                                                : !role.isSize() || each.dimension() == Dimension.ANGLE)
                                        ? 0
                                        : 1),
                        TreeMap::new,
                        Collectors.toList()));
        return ranked.isEmpty() ? List.of() : ranked.firstEntry().getValue();
    }

    private boolean shows(Role role) {
        return chosen.containsKey(role)
                || (!stated.containsKey(role) && !bestFor(role).isEmpty());
    }

    /** The two roles that give the position, if the table has them. */
    public Optional<List<Role>> findPosition() {
        boolean isStated = chosen.keySet().stream().anyMatch(role -> role.isPosition() && stated.containsKey(role));
        return POSITIONS.stream()
                .filter(pair -> pair.stream().allMatch(this::shows)
                        && (!isStated || pair.stream().anyMatch(stated::containsKey)))
                .findFirst();
    }

    public List<Role> position() {
        if (table.columns().stream()
                        .anyMatch(column -> DelimitedTable.key(column.name()).matches("(ra|dec?)-?(m|mm|min|arcmin)"))
                && !shows(Role.GLON)
                && !stated.containsKey(Role.RA)) {
            throw new VirialException(
                    "It spreads a coordinate over several columns. Join each in one, as 16:26:27.5 or in degrees.");
        }
        List<Role> pair = findPosition()
                .orElseThrow(() -> refusal(
                        "It has no position: ra and dec, glon and glat, or the pixels x and y.", POSITIONS.get(0)));
        pair.forEach(this::of);
        return pair;
    }

    /** The roles that give the size: a round one, two axes, or both. Full widths count only where there is no radius and no semi-axes. */
    public List<Role> size() {
        boolean isStated = chosen.keySet().stream().anyMatch(Role::isSize);
        for (List<Role> roles : List.of(
                List.of(Role.RADIUS, Role.MAJOR, Role.MINOR), List.of(Role.FWHM, Role.FWHM_MAJOR, Role.FWHM_MINOR))) {
            List<Role> found = Stream.of(roles.subList(0, 1), roles.subList(1, 3))
                    .filter(group -> group.stream().allMatch(this::shows)
                            && (!isStated || group.stream().anyMatch(chosen::containsKey)))
                    .flatMap(List::stream)
                    .toList();
            found.forEach(role -> of(role).filter(holder -> HALVES.contains(role)
                            && !stated.containsKey(role)
                            && (isOfResults ? !found.contains(Role.RADIUS) : holder.isVagueAxis()))
                    .ifPresent(holder -> {
                        throw new VirialException((isOfResults
                                        ? "It is one of Virial's catalogues, whose major_pc and minor_pc are rms extents, and it has lost its radius_pc."
                                        : "Its column " + holder.column().name()
                                                + " may hold a whole axis or half of one.")
                                + " Say which columns hold the semi-axes, as in " + form(pairOf(Role.MAJOR, Role.MINOR))
                                + ", or the full widths, as in " + form(pairOf(Role.FWHM_MAJOR, Role.FWHM_MINOR))
                                + ".");
                    }));
            if (!found.isEmpty()) {
                return found;
            }
        }
        throw refusal("It has no size: a radius, the semi-axes major and minor, or a fwhm.", List.of(Role.RADIUS));
    }

    private Map<Role, Candidate> pairOf(Role longer, Role shorter) {
        Map<Role, Candidate> pair = new EnumMap<>(Role.class);
        of(Role.MAJOR).ifPresent(holder -> pair.put(longer, holder));
        of(Role.MINOR).ifPresent(holder -> pair.put(shorter, holder));
        return pair;
    }

    /** A refusal that shows how to name the missing roles, with the likeliest of the table's own headings. */
    public VirialException refusal(String problem, List<Role> missing) {
        Map<Role, Candidate> example = new EnumMap<>(Role.class);
        for (Role role : missing) {
            table.columns().stream()
                    .filter(column -> !holds(column) && !column.name().isEmpty())
                    .map(column -> Candidate.of(column, ""))
                    .filter(each -> !example.containsValue(each))
                    .min(Comparator.comparing((Candidate each) -> !each.fits(role))
                            .thenComparing(each -> each.column().cells().isEmpty()
                                    || !each.column().text(0).matches("[+\\-−]?[\\d.].*")
                                    || each.key().matches(Role.NAME.headings))
                            .thenComparing(each -> Stream.of(Role.values())
                                    .anyMatch(other -> other != role
                                            && other != role.doubled()
                                            && each.rankAs(other) < Candidate.NONE))
                            .thenComparing(each -> role.isPosition()
                                    ? !each.unit().matches("(?i)|deg.*|[hd].*s")
                                    : each.dimension() == Dimension.NONE))
                    .ifPresent(likely -> example.put(likely.isFullWidth() ? role.doubled() : role, likely));
        }
        return new VirialException(problem + " Its headings are "
                + table.columns().stream().map(Column::name).collect(Collectors.joining(", ")) + "."
                + (example.isEmpty()
                        ? " Add the column."
                        : " Say which is which after the file's name, as in " + form(example) + "."));
    }

    /** The file's name with some roles, in the form that a user may give it. */
    String form(Map<Role, Candidate> roles) {
        Map<Role, String> all = new EnumMap<>(Role.class);
        all.putAll(stated);
        roles.forEach((role, holder) -> all.put(
                role,
                holder.column().name()
                        + (role.dimensions.contains(holder.dimension()) || role.isPosition() || role == Role.NAME
                                ? ""
                                : ":" + (role == Role.PA ? "deg" : role.dimensions.get(0).usual))));
        return all.entrySet().stream()
                .map(entry -> entry.getKey().key() + "=" + entry.getValue())
                .collect(Collectors.joining(", ", "'" + file + "[", "]'"));
    }

    /** The roles that were found, and their headings. */
    public String account() {
        return chosen.entrySet().stream()
                .map(entry ->
                        entry.getKey().key() + "=" + entry.getValue().column().name()
                                + (entry.getValue().unit().isEmpty()
                                        ? ""
                                        : ":" + entry.getValue().unit()))
                .collect(Collectors.joining(", "));
    }

    /** The columns that hold no role that was asked for, and no earlier result. */
    public List<Column> others() {
        return table.columns().stream()
                .filter(column -> !column.name().isEmpty() && !holds(column) && !isResult(column))
                .toList();
    }
}
