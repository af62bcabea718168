package org.virial.fits.cloud;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.file.FileErrors;
import org.virial.fits.file.TextDecoder;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.Cards;
import org.virial.fits.region.Canvas;
import org.virial.fits.region.CrtfParser;
import org.virial.fits.region.Region;
import org.virial.fits.region.RegionParser;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.PixelBox;

/** Turns a DS9 or CASA region file into clouds: one for each included shape or composite, less the excluded ones. */
public final class RegionReader {
    private RegionReader() {}

    public static CloudSet read(Path path, FitsObservation observation, Cards columnCards) {
        SkyGrid sky = observation.sky();
        Optional<SpectralAxis> axis = observation.cube().map(cube -> cube.file().axis);
        String label = "The region file " + path;
        List<String> notes = new ArrayList<>();
        String text = TextDecoder.read("region file", path);
        return FileErrors.naming(label, () -> {
            if (text.matches(
                    "(?is)SIMPLE  =.*|\\s*<.*|# %ECSV.*|[^\\n(]*\\b(ra|glon)\\b[^\\n]*\\b(dec|glat)\\b[^\\n]*\\n[^(\\[]*")) {
                throw VirialException.of(
                        "It is not a region file. Give it as a table of clouds",
                        Remedy.CLOUDS,
                        ", or as a mask",
                        Remedy.MASK,
                        ".");
            }
            boolean casa = CrtfParser.recognises(text);
            Canvas canvas = new Canvas(sky.wcs, columnCards, sky.box, casa);
            List<Region> regions = casa ? CrtfParser.parse(text) : RegionParser.parse(text);
            if (regions.stream()
                    .anyMatch(region -> region.hasArea() && !region.system().matches("image|physical"))) {
                sky.requireSky("A region on the sky");
            }
            Map<Region, Optional<Canvas.Footprint>> excluded = new LinkedHashMap<>();
            regions.stream()
                    .filter(region -> region.hasArea() && region.excluded())
                    .forEach(region -> excluded.put(region, canvas.place(region)));
            // CASA takes a shape away only from those before it.
            Function<Region, List<Canvas.Footprint>> holes = cloud -> excluded.entrySet().stream()
                    .filter(hole -> !casa || hole.getKey().line() > cloud.line())
                    .flatMap(hole -> hole.getValue().stream())
                    .toList();
            List<List<Region>> clouds = new ArrayList<>();
            int composite = 0;
            for (Region region : regions) {
                if (!region.hasArea()) {
                    notes.add("Skipped the " + region.shape() + " in line " + region.line() + " of " + path
                            + (region.shape().equals("annotation")
                                    ? ": 'ann' marks it as no region."
                                    : ": it has no area."));
                    continue;
                }
                if (canvas.place(region)
                        .filter(placed -> canvas.distorts(region, placed))
                        .isPresent()) {
                    notes.add(
                            "The " + region.shape() + " in line " + region.line() + " of " + path
                                    + " holds the pixels that DS9 shows. They are not square there, or not of the map's usual size, so on the sky it has another shape than it states.");
                }
                if (SpectralRange.isGiven(region) && (axis.isEmpty() || region.excluded())) {
                    notes.add("The spectral range of the " + region.shape() + " in line " + region.line()
                            + " is not used, since "
                            + (axis.isEmpty()
                                    ? "the line was given as maps."
                                    : "an excluded shape is cut out at all velocities."));
                }
                if (!region.excluded()) {
                    if (region.composite() == 0 || region.composite() != composite) {
                        clouds.add(new ArrayList<>());
                    }
                    clouds.get(clouds.size() - 1).add(region);
                    composite = region.composite();
                }
            }
            List<CloudSet.Entry> entries = IntStream.range(0, clouds.size())
                    .mapToObj(i -> withRange(
                            entry(
                                    i + 1,
                                    clouds.get(i),
                                    canvas,
                                    holes.apply(clouds.get(i).get(0)),
                                    sky.grid),
                            clouds.get(i).get(0),
                            axis))
                    .toList();
            if (entries.isEmpty()) {
                throw new VirialException(
                        "It holds no included shape with an area. Draw a circle, ellipse, box, polygon or annulus.");
            }
            return new CloudSet(label, path, true, entries, notes, List::of);
        });
    }

    private static CloudSet.Entry withRange(CloudSet.Entry entry, Region region, Optional<SpectralAxis> axis) {
        try {
            return entry.within(axis.flatMap(known -> SpectralRange.of(region, known)));
        } catch (VirialException e) {
            return CloudSet.Entry.refused(
                    entry.name(),
                    "The " + region.shape() + " in line " + region.line() + " cannot be used. " + e.getMessage());
        }
    }

    private static CloudSet.Entry entry(
            int number, List<Region> members, Canvas canvas, List<Canvas.Footprint> holes, Grid grid) {
        Region region = members.get(0);
        String kind = region.composite() == 0 ? region.shape() : "composite";
        String name = region.text().isEmpty() ? kind + " " + number : region.text();
        String subject = "The " + kind + " in line " + region.line();
        List<Canvas.Footprint> placed = members.stream()
                .flatMap(member -> canvas.place(member).stream())
                .toList();
        PixelBox search = placed.stream()
                .flatMap(footprint -> footprint.bounds().intersect(grid.box()).stream())
                .reduce(PixelBox::union)
                .orElse(null);
        if (search == null) {
            return CloudSet.Entry.refused(
                    name,
                    subject + " is off the map. Check its coordinates, which were read as " + region.system() + ".");
        }
        Boundary.PixelTest shape = (x, y) -> anyHolds(placed, x, y);
        List<Canvas.Footprint> near = holes.stream()
                .filter(hole -> hole.bounds().intersect(search).isPresent())
                .toList();
        Boundary.PixelTest kept = (x, y) -> shape.holds(x, y) && !anyHolds(near, x, y);
        if (holdsAny(search, kept)) {
            return CloudSet.Entry.of(Boundary.where(grid, search, kept).named(name));
        }
        return CloudSet.Entry.refused(
                name,
                subject + " holds no pixel centre"
                        + (holdsAny(search, shape)
                                ? " outside the excluded shapes. Shrink those."
                                : " of the map. Make it larger."));
    }

    static boolean holdsAny(PixelBox box, Boundary.PixelTest test) {
        return IntStream.range(box.y(), box.endY())
                .anyMatch(y -> IntStream.range(box.x(), box.endX()).anyMatch(x -> test.holds(x, y)));
    }

    private static boolean anyHolds(List<Canvas.Footprint> footprints, int x, int y) {
        return footprints.stream()
                .anyMatch(footprint ->
                        footprint.bounds().contains(x, y) && footprint.test().holds(x, y));
    }
}
