package org.virial.fits;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.fits.cloud.EllipseReader;
import org.virial.fits.grid.SkyGrid;
import org.virial.map.Star;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * Young stars as a catalogue lists them. {@code CloudTable} in {@code virial-report} reads one from a file.
 *
 * @param onSky those that have a position on the sky
 * @param onMap those whose position is in the pixels of the column map
 * @param file where they were read from, if anywhere
 * @param notes how they were read
 */
public record StarList(List<OnSky> onSky, List<Star> onMap, Optional<Path> file, List<String> notes) {

    /** A star on the sky. Its mass is in M☉, and is empty if the star is only to be counted. */
    public record OnSky(SkyPoint position, OptionalDouble mass) {}

    /** Copies the lists. */
    public StarList {
        onSky = List.copyOf(onSky);
        onMap = List.copyOf(onMap);
        notes = List.copyOf(notes);
    }

    /** Stars that were not read from a file. */
    public static StarList of(List<OnSky> stars) {
        return new StarList(stars, List.of(), Optional.empty(), List.of());
    }

    /** This list with one mass in M☉ for each star that has none. */
    public StarList withMass(double mass) {
        Require.positive("A star's mass in Msun", mass);
        UnaryOperator<OptionalDouble> filled = own -> OptionalDouble.of(own.orElse(mass));
        return new StarList(
                onSky.stream()
                        .map(star -> new OnSky(star.position, filled.apply(star.mass)))
                        .toList(),
                onMap.stream()
                        .map(star -> new Star(star.x(), star.y(), filled.apply(star.mass())))
                        .toList(),
                file,
                Stream.concat(
                                notes.stream(),
                                Stream.of("a star with no mass of its own has " + Text.number(mass) + " Msun"))
                        .toList());
    }

    /** Those that lie on a map, in its pixels. */
    List<Star> on(SkyGrid sky) {
        return Stream.concat(
                        onMap.stream(),
                        onSky.stream()
                                .flatMap(star -> EllipseReader.placeOf(star.position, sky)
                                        .map(place -> new Star(place.x(), place.y(), star.mass))
                                        .stream()))
                .filter(star -> sky.box.contains((int) Math.floor(star.x() + 0.5), (int) Math.floor(star.y() + 0.5)))
                .toList();
    }

    /** For the account of a run. */
    String describe(List<Star> placed) {
        return Stream.concat(
                        Stream.of(file.map(path -> path.getFileName() + ": ").orElse("") + placed.size() + " of "
                                + (onSky.size() + onMap.size()) + " lie on the map, and "
                                + placed.stream()
                                        .filter(star -> star.mass().isPresent())
                                        .count() + " of those have a mass"),
                        notes.stream())
                .collect(Collectors.joining("; "));
    }

    @Override
    public String toString() {
        return "StarList: " + (onSky.size() + onMap.size()) + " stars"
                + file.map(path -> " from " + path).orElse("");
    }
}
