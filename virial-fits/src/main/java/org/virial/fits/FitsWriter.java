package org.virial.fits;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.field.FieldCube;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.Cards;
import org.virial.fits.sky.Wcs;
import org.virial.fits.write.Headers;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.support.Heap;
import org.virial.support.Require;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Turns maps and boundaries into FITS images with sky coordinates, for an {@link OutputFolder} to write. */
public final class FitsWriter {
    /** A mask of a larger map covers only the box around its clouds. */
    private static final long MOST_MASK_PIXELS = 1 << 23;

    private final SkyGrid sky;
    private final Optional<SkyBeam> beam;
    private final Map<String, String> settings;
    private final String object;
    private final Optional<FieldCube> cube;

    private FitsWriter(
            SkyGrid sky,
            Optional<SkyBeam> beam,
            Map<String, String> settings,
            String object,
            Optional<FieldCube> cube) {
        this.cube = cube;
        this.sky = sky;
        this.beam = beam;
        this.settings = settings;
        this.object = object;
    }

    /** For maps on a field's grid or cut out of it. Headers record how the field was read. */
    public static FitsWriter of(FitsField field) {
        return new FitsWriter(
                field.observation.sky(), field.observation.skyBeam(), field.settings(), "", field.observation.cube());
    }

    /** For maps of a model or a simulation, seen at a distance and centred on an ICRS position in degrees. */
    public static FitsWriter of(Grid grid, Length distance, double rightAscension, double declination) {
        PixelBox box = grid.box();
        Cards cards = new Cards(List.of(
                "CTYPE1  = 'RA---TAN'",
                "CTYPE2  = 'DEC--TAN'",
                "CRVAL1  = " + rightAscension,
                "CRVAL2  = " + declination,
                "CRPIX1  = " + (box.x() + (box.width() + 1) / 2.0),
                "CRPIX2  = " + (box.y() + (box.height() + 1) / 2.0),
                "CDELT1  = " + -Math.toDegrees(grid.pixelWidth().inParsecs() / distance.inParsecs()),
                "CDELT2  = " + Math.toDegrees(grid.pixelHeight().inParsecs() / distance.inParsecs())));
        return new FitsWriter(
                new SkyGrid(Wcs.of(cards, box).orElseThrow(), box, distance),
                Optional.empty(),
                Map.of(),
                "",
                Optional.empty());
    }

    /** Adds settings, which headers keep as HISTORY. */
    public FitsWriter withSettings(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(more);
        return new FitsWriter(sky, beam, all, object, cube);
    }

    /** Sets the DISTANCE card, for a cloud that has its own. */
    public FitsWriter withDistance(Length distance) {
        return new FitsWriter(sky.at(distance), beam, settings, object, cube);
    }

    /** Sets the OBJECT card. Characters beyond ASCII are written as escapes. */
    public FitsWriter withObject(String name) {
        return new FitsWriter(sky, beam, settings, name, cube);
    }

    /** A map as 64-bit floats, in the base unit of its kind, with NaN for blanks. */
    public OutputFolder.Content map(Map2D map) {
        PixelBox box = map.grid().box();
        if (!sky.box.contains(box)) {
            throw new VirialException("The map of " + box + " does not lie on the field's " + sky.box
                    + ". Write it with its own FitsWriter.");
        }
        return out -> Headers.write(
                () -> {
                    Map2D converted = map.to(map.unit().kind().base());
                    double[][] rows = new double[box.height()][box.width()];
                    for (int row = 0; row < rows.length; row++) {
                        converted.copyRow(box.y() + row, rows[row], 0);
                    }
                    BasicHDU<?> image = image(rows, sky.cardsFor(box));
                    image.getHeader().addValue("BUNIT", standardName(map.unit().kind()), null);
                    return image;
                },
                out);
    }

    private static String standardName(Unit.Kind kind) {
        return switch (kind) {
            case SURFACE_DENSITY -> "solMass pc-2";
            case DENSITY -> "solMass pc-3";
            case H2_COLUMN -> "cm-2";
            case H2_DENSITY -> "cm-3";
            default -> kind.base().toString();
        };
    }

    /**
     * A label map, which {@link Study.Builder#mask(FitsSource)} reads back. If the boundaries' names are distinct whole numbers, they are the
     * labels; otherwise the labels count from 1. Where boundaries overlap, the smaller lies on top. Sets of voxels in the field's cube give a cube of labels.
     */
    public OutputFolder.Content mask(List<Boundary> boundaries) {
        return mask(boundaries, MOST_MASK_PIXELS);
    }

    /** The mask of one cloud, over only the box around it. */
    public OutputFolder.Content maskAround(Boundary boundary) {
        return mask(List.of(boundary), 0);
    }

    private OutputFolder.Content mask(List<Boundary> boundaries, long mostPixels) {
        Require.positive("The number of boundaries", boundaries.size());
        boundaries.forEach(boundary -> boundary.requireFrame(sky.box));
        boolean numbered = boundaries.stream()
                        .map(Boundary::name)
                        .filter(name -> name.matches("[1-9]\\d{0,8}"))
                        .distinct()
                        .count()
                == boundaries.size();
        IntUnaryOperator labels =
                i -> numbered ? Integer.parseInt(boundaries.get(i).name()) : i + 1;
        List<Voxels> voxels = boundaries.stream()
                .flatMap(boundary -> boundary.voxels().stream())
                .toList();
        if (cube.isPresent() && voxels.size() == boundaries.size()) {
            return cubeOfLabels(cube.get(), voxels, labels, mostPixels);
        }
        PixelBox box = sky.box.pixels() <= mostPixels
                ? sky.box
                : boundaries.stream()
                        .map(Boundary::box)
                        .reduce(PixelBox::union)
                        .flatMap(all -> all.grow(1, 1).intersect(sky.box))
                        .orElseThrow();
        Heap.require(() -> "A label map of " + box, 4.0 * (double) box.pixels());
        return out -> Headers.write(
                () -> {
                    int[][] rows = new int[box.height()][box.width()];
                    largestFirst(boundaries, Boundary::pixels).forEach(i -> {
                        int label = labels.applyAsInt(i);
                        boundaries.get(i).forEach((x, y) -> rows[y - box.y()][x - box.x()] = label);
                    });
                    return image(rows, sky.cardsFor(box));
                },
                out);
    }

    private static <T> Stream<Integer> largestFirst(List<T> clouds, ToIntFunction<T> size) {
        int[] sizes = clouds.stream().mapToInt(size).toArray();
        return IntStream.range(0, sizes.length).boxed().sorted(Comparator.comparingInt(i -> -sizes[i]));
    }

    private OutputFolder.Content cubeOfLabels(
            FieldCube own, List<Voxels> clouds, IntUnaryOperator labels, long mostPixels) {
        SpectralAxis axis = own.file().axis;
        boolean whole = own.sky().box.pixels() * axis.channels() <= mostPixels;
        PixelBox box = whole
                ? own.sky().box
                : clouds.stream().map(Voxels::box).reduce(PixelBox::union).orElseThrow();
        Heap.require(() -> "A cube of labels of " + box, 4.0 * (double) box.pixels() * axis.channels());
        Map<String, Object> cards = new LinkedHashMap<>(own.sky().cardsFor(box));
        cards.putAll(axis.cards());
        if (cards.containsKey("CD1_1")) {
            cards.put("CD3_3", Objects.requireNonNull(cards.remove("CDELT3")));
        }
        return out -> Headers.write(
                () -> {
                    int[][][] planes = new int[axis.channels()][box.height()][box.width()];
                    largestFirst(clouds, Voxels::count).forEach(i -> {
                        int label = labels.applyAsInt(i);
                        clouds.get(i).forEach((x, y, channel) -> planes[channel][y - box.y()][x - box.x()] = label);
                    });
                    return image(planes, cards);
                },
                out);
    }

    /** An image with its coordinates and its beam. */
    static BasicHDU<?> placed(Object rows, Map<String, Object> coordinates, Optional<SkyBeam> beam) {
        BasicHDU<?> image = Fits.makeHDU(rows);
        Header header = image.getHeader();
        coordinates.forEach((key, value) -> {
            if (value instanceof Number number) {
                header.addValue(key, number, null);
            } else {
                header.addValue(key, value.toString(), null);
            }
        });
        beam.ifPresent(known -> {
            header.addValue("BMAJ", known.major().inDegrees(), "[deg]");
            header.addValue("BMIN", known.minor().inDegrees(), "[deg]");
            header.addValue("BPA", known.positionAngle(), "[deg]");
        });
        return image;
    }

    private BasicHDU<?> image(Object rows, Map<String, Object> coordinates) {
        BasicHDU<?> image = placed(rows, coordinates, beam);
        Header header = image.getHeader();
        header.addValue("DISTANCE", sky.distance.inParsecs(), "[pc]");
        if (!object.isEmpty()) {
            Headers.addText(header, "OBJECT", object);
        }
        Headers.addSettings(header, settings);
        return image;
    }

    @Override
    public String toString() {
        return "FitsWriter for " + sky;
    }
}
