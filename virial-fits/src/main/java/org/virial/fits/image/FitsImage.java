package org.virial.fits.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.file.FileErrors;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.support.Parallel;
import org.virial.support.Stretches;
import org.virial.support.Text;

/** One image of a FITS file, whose pixels are read when they are needed. */
public final class FitsImage {

    private static final int MOST_PIXELS_KEPT = 1 << 22;
    /** A packed map is worth more room, since each read unpacks it again. */
    private static final int MOST_PACKED_PIXELS_KEPT = 1 << 27;

    private static final int PIXELS_PER_BAND = 1 << 18;

    /** Receives the values of a cube one by one. */
    @FunctionalInterface
    public interface VoxelVisitor {
        void visit(int x, int y, int layer, double value);
    }

    @FunctionalInterface
    private interface Reading<T> {
        T from(ByteSource.Reader reader) throws IOException;
    }

    private final String label;
    private final Path path;
    private final Optional<ByteBuffer> bytes;
    private final ByteSource source;
    private final Hdu hdu;

    /** Whether its extension has no coordinates, so that those of the primary header were taken. */
    public final boolean hasCoordinatesOfPrimary;

    /** How a CAR projection was chosen to be read, as a user would write it; empty if it was not. */
    public final String carReading;

    private final int[] axes;
    private final Pixels pixels;

    /** The axes that serve as x and y, from 0. */
    private final int alongX;

    private final int alongY;

    /** The one plane that was chosen along the first further axis, from 0; −1 if none was. */
    private final int chosen;

    private FitsImage(String label, FitsSource given) throws IOException {
        this.label = label;
        bytes = given.bytes();
        Selection selection = Selection.of(given.path(), bytes.isPresent());
        String selector = selection.extension();
        path = selection.file();
        file().ifPresent(FileErrors::requireFile);
        source = new ByteSource(path, bytes);
        Hdu own = Hdu.find(source, unit -> unit.holdsImage() && (selector.isEmpty() || isNamed(unit, selector)))
                .orElseThrow(() -> selector.isEmpty()
                        ? NoImage.refusal("It holds no image, or is truncated before one. Give a FITS image.")
                        : new VirialException("It has no image in an extension " + Text.quote(selector)
                                + ". Give an EXTNAME, or a number from 0 for the primary. A plane of a cube is chosen as in [plane="
                                + selector + "]."));
        Optional<Hdu> completed = own.withCoordinatesOfPrimary(source);
        hdu = new Hdu(
                own.number(),
                selection.withChosenProjection(completed.orElse(own).cards()),
                own.dataStart(),
                own.dataBytes());
        carReading = selection.car().isEmpty() ? "" : "[car=" + selection.car() + "]";
        hasCoordinatesOfPrimary = completed.isPresent();
        String prefix = hdu.isTiled() ? "Z" : "";
        axes = new int[(int) cards().required(prefix + "NAXIS", 2, 9)];
        Arrays.setAll(axes, axis -> (int) hdu.cards().required(prefix + "NAXIS" + (axis + 1), 1, Hdu.LONGEST_AXIS));
        int[] sky = cards().skyAxes();
        alongX = sky[0] - 1;
        alongY = sky[1] - 1;
        Scaling scaling = Scaling.of(cards(), prefix + "BITPIX");
        pixels = hdu.isTiled()
                ? new TiledPixels(source, hdu, axes, scaling)
                : Pixels.plain(hdu.dataStart(), axes, scaling);
        if (!selection.plane().isEmpty() && longAxes().length > 1) {
            throw new VirialException(
                    "It has more than one axis beyond the sky, so a plane is not one map. Give a cube of three axes.");
        }
        chosen = selection.plane().isEmpty() ? -1 : selection.planeAmong(cards(), planes());
    }

    private int planes() {
        return Arrays.stream(longAxes()).map(axis -> axes[axis - 1]).findFirst().orElse(1);
    }

    /** The plane that was chosen, as a user would write it and with its name; empty if none was. */
    public String chosenPlane() {
        return chosen < 0
                ? ""
                : "[plane=" + (chosen + 1) + "]"
                        + (Selection.nameOf(cards(), chosen).isEmpty()
                                ? ""
                                : " (" + Selection.nameOf(cards(), chosen) + ")");
    }

    /** The FITS pixel, from 1, at which this image lies along an axis beyond the sky. */
    public int planeAlong(int axis) {
        return chosen >= 0 && axes[axis - 1] > 1 ? chosen + 1 : 1;
    }

    /** Whether the file's planes are different quantities, for all of which one BUNIT cannot hold. */
    public boolean holdsParameters() {
        return Arrays.stream(longAxes())
                        .anyMatch(axis -> cards().word("CTYPE" + axis).equals("FITPAR"))
                || (longAxes().length > 0 && cards().keys("PLANE\\d+").size() > 1);
    }

    /** How to choose one of the planes. */
    public String planeAdvice() {
        return Selection.list(cards(), planes()) + " Choose one as in " + path.getFileName() + "[plane=2]";
    }

    /**
     * Opens a file's first image, or what a suffix such as {@code [2]}, {@code [SCI]} or {@code [plane=4]} names.
     *
     * @param role what the file is for, such as "column map", for messages
     */
    public static FitsImage open(String role, FitsSource path) {
        String label = "The " + role + " " + path.path();
        return FileErrors.naming(label, () -> new FitsImage(label, path));
    }

    private static boolean isNamed(Hdu unit, String selector) {
        return selector.equals(Integer.toString(unit.number()))
                || selector.equalsIgnoreCase(unit.cards().word("EXTNAME"));
    }

    /** How messages name this file, with a capital. */
    public String label() {
        return label;
    }

    /** Its path, or else its name as a path. */
    public Path path() {
        return path;
    }

    /** Its path, unless it is in memory. */
    public Optional<Path> file() {
        return Optional.of(path).filter(any -> bytes.isEmpty());
    }

    /** Text that is equal for two images only if they are the same part of files with the same content, wherever those lie. */
    public String identity() {
        return FileErrors.naming(label, source::fingerprint) + "[" + extension() + "]" + chosenPlane() + carReading;
    }

    public int extension() {
        return hdu.number();
    }

    /** Whether another image is the same part of the same file. */
    public boolean isSameAs(FitsImage other) {
        return bytes.equals(other.bytes)
                && (bytes.isPresent() || FitsSource.of(path).equals(FitsSource.of(other.path)))
                && extension() == other.extension()
                && chosen == other.chosen;
    }

    public Cards cards() {
        return hdu.cards();
    }

    /** The length of each axis, in the header's order. */
    public int[] axes() {
        return axes.clone();
    }

    /** The pixels along the sky's two axes, wherever those stand in the file. */
    public PixelBox box() {
        return new PixelBox(0, 0, axes[alongX], axes[alongY]);
    }

    /** The numbers, from 1, of the axes beyond the sky that are longer than one pixel. */
    public int[] furtherAxes() {
        return chosen < 0 ? longAxes() : new int[0];
    }

    private int[] longAxes() {
        return IntStream.rangeClosed(1, axes.length)
                .filter(axis -> axis - 1 != alongX && axis - 1 != alongY && axes[axis - 1] > 1)
                .toArray();
    }

    /** Whether each read has to unpack the data again. */
    public boolean isPacked() {
        return source.gzipped || hdu.isTiled();
    }

    /** The value that BLANK names on floating-point data. The standard forbids that, but writers do it. */
    public OptionalDouble floatingBlank() {
        boolean floating = cards().number("ZBITPIX", "BITPIX").orElse(0) < 0;
        return floating && cards().word("BLANK").matches("[+-]?[\\d.].*")
                ? cards().number("BLANK")
                : OptionalDouble.empty();
    }

    /** Runs a step that interprets this file, and puts the file's name on any refusal. */
    public <T> T naming(Supplier<T> step) {
        return FileErrors.naming(label, step::get);
    }

    /** The image as a map, held in memory if it is small. Further axes must have length 1. */
    public Plane plane() {
        if (furtherAxes().length > 0) {
            throw FileErrors.named(
                    label,
                    VirialException.of(
                            label + " has "
                                    + Arrays.stream(axes)
                                            .mapToObj(Integer::toString)
                                            .collect(Collectors.joining(" x "))
                                    + " pixels, so it is not a map. " + planeAdvice(),
                            holdsParameters() ? "." : Message.of(", or give it as a spectral cube", Remedy.CUBE, ".")));
        }
        // Nine maps may be open at once.
        long room = Runtime.getRuntime().maxMemory() / 24 / Double.BYTES;
        Plane onDisk = new Plane() {
            @Override
            public PixelBox box() {
                return FitsImage.this.box();
            }

            @Override
            public double[] read(PixelBox part) {
                double[] values = Plane.newArray(part);
                if (alongX != 0 || alongY != 1) {
                    visit(part, 0, 0, 1, (x, y, layer, value) -> values[part.index(x, y)] = value);
                    return values;
                }
                Stretches.Work rows = (first, end) -> reading(reader -> {
                    PixelBox band = new PixelBox(part.x(), part.y() + first, part.width(), end - first);
                    pixels.read(reader, Math.max(0, chosen), band, values, first * part.width());
                    return values;
                });
                // A packed file is read quickest from start to end.
                if (isPacked()) {
                    rows.run(0, part.height());
                } else {
                    Stretches.run(part.height(), part.width(), rows);
                }
                return values;
            }

            @Override
            public Map2D.RowFunction rowsOf(PixelBox part) {
                return new BandedRows(part, isPacked() || alongX != 0 || alongY != 1, this::read);
            }

            @Override
            public long pixelsPerBand() {
                return isPacked() ? Math.min(room, MOST_PACKED_PIXELS_KEPT) : Plane.super.pixelsPerBand();
            }
        };

        boolean keep = box().pixels() <= Math.min(room, isPacked() ? MOST_PACKED_PIXELS_KEPT : MOST_PIXELS_KEPT);
        return keep ? Plane.of(box(), onDisk.read(box())) : onDisk;
    }

    /**
     * Streams a box of the sky through one open file, in the file's order. Other axes stay at their first pixel.
     *
     * @param layerAxis the number, from 1, of the axis along which the layers lie; 0 for none
     * @param end one past the last layer
     */
    public void visit(PixelBox box, int layerAxis, int first, int end, VoxelVisitor visitor) {
        // One more entry stands for a layer axis that the file does not have.
        int[] from = new int[axes.length + 1];
        int[] to = new int[from.length];
        Arrays.fill(to, 1);
        int layer = layerAxis == 0 ? axes.length : layerAxis - 1;
        from[alongX] = box.x();
        to[alongX] = box.endX();
        from[alongY] = box.y();
        to[alongY] = box.endY();
        from[layer] = first;
        to[layer] = end;
        for (int axis : chosen < 0 ? new int[0] : longAxes()) {
            from[axis - 1] = chosen;
            to[axis - 1] = chosen + 1;
        }
        int width = to[0] - from[0];
        int rows = Math.min(to[1] - from[1], Math.max(1, PIXELS_PER_BAND / width));
        double[] values = new double[rows * width];
        reading(reader -> {
            int[] at = from.clone();
            do {
                for (int row = from[1]; row < to[1]; row += rows) {
                    Parallel.checkInterrupt();
                    PixelBox band = new PixelBox(from[0], row, width, Math.min(rows, to[1] - row));
                    pixels.read(reader, planeNumber(at), band, values, 0);
                    visitBand(band, values, at, layer, visitor);
                }
            } while (nextPlane(at, from, to));
            return values;
        });
    }

    /** All layers along an axis that counts from 1, one row-major plane after another. */
    public double[] readLayers(int layerAxis) {
        PixelBox box = box();
        int plane = (int) box.pixels();
        int layers = axes[layerAxis - 1];
        double[] values = new double[plane * layers];
        if (!hasWholePlanes()) {
            visit(box, layerAxis, 0, layers, (x, y, layer, value) -> values[layer * plane + box.index(x, y)] = value);
            return values;
        }
        double[] one = new double[plane];
        readLayers(
                box,
                layerAxis,
                0,
                layers,
                layer -> one,
                layer -> System.arraycopy(one, 0, values, layer * plane, plane));
        return values;
    }

    /** Whether the file holds one row-major map of the sky after another, along a single further axis. */
    public boolean hasWholePlanes() {
        return alongX == 0 && alongY == 1 && longAxes().length <= 1;
    }

    /**
     * Reads a box of each of some layers into the start of that layer's array, unless that is empty, and then tells {@code done}. Layers may share an
     * array only if the image {@link #hasWholePlanes}.
     */
    public void readLayers(
            PixelBox box, int layerAxis, int first, int end, IntFunction<double[]> arrays, IntConsumer done) {
        if (!hasWholePlanes()) {
            visit(box, layerAxis, first, end, (x, y, layer, value) -> {
                if (arrays.apply(layer).length > 0) {
                    arrays.apply(layer)[box.index(x, y)] = value;
                }
            });
            IntStream.range(first, end).forEach(done);
            return;
        }
        reading(reader -> {
            for (int layer = first; layer < end; layer++) {
                Parallel.checkInterrupt();
                if (arrays.apply(layer).length > 0) {
                    pixels.read(reader, layer, box, arrays.apply(layer), 0);
                }
                done.accept(layer);
            }
            return box;
        });
    }

    private void visitBand(PixelBox band, double[] values, int[] at, int layer, VoxelVisitor visitor) {
        int i = 0;
        for (at[1] = band.y(); at[1] < band.endY(); at[1]++) {
            for (at[0] = band.x(); at[0] < band.endX(); at[0]++) {
                visitor.visit(at[alongX], at[alongY], at[layer], values[i++]);
            }
        }
    }

    private long planeNumber(int[] at) {
        long plane = 0;
        for (int axis = axes.length - 1; axis >= 2; axis--) {
            plane = plane * axes[axis] + at[axis];
        }
        return plane;
    }

    private boolean nextPlane(int[] at, int[] from, int[] to) {
        for (int axis = 2; axis < axes.length; axis++) {
            if (++at[axis] < to[axis]) {
                return true;
            }
            at[axis] = from[axis];
        }
        return false;
    }

    /** The median of a column in the file's table of beams for each plane, in degrees, if it has such a table. */
    public OptionalDouble medianOfBeamTable(String column) {
        return DoubleStream.of(Order.medianOfFinite(beamTable(column)))
                .filter(Double::isFinite)
                .findFirst();
    }

    /** The number of channels that the table of beams says that it has. */
    public OptionalInt beamTableChannels() {
        return FileErrors.naming(
                label,
                () -> Hdu.find(source, unit -> unit.cards().word("EXTNAME").equals("BEAMS")).stream()
                        .flatMapToDouble(beams -> beams.cards().positive("NCHAN").stream())
                        .mapToInt(count -> (int) count)
                        .findFirst());
    }

    /** That column in degrees; empty if there is no table. */
    public double[] beamTable(String column) {
        return FileErrors.naming(label, () -> {
            Hdu beams = Hdu.find(source, unit -> unit.cards().word("EXTNAME").equals("BEAMS"))
                    .orElse(null);
            if (beams == null) {
                return new double[0];
            }
            BinaryTable table = new BinaryTable(source, beams);
            double perDegree = table.unit(column).startsWith("DEG") || column.equals("BPA") ? 1 : 3600;
            return IntStream.range(0, table.rowCount())
                    .mapToDouble(row -> table.number(column, row).orElse(Double.NaN) / perDegree)
                    .toArray();
        });
    }

    private <T> T reading(Reading<T> step) {
        return FileErrors.naming(label, () -> {
            try (ByteSource.Reader reader = source.open()) {
                return step.from(reader);
            }
        });
    }
}
