package org.virial.fits;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.fits.cloud.CloudSet;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Tracer;
import org.virial.repair.Surroundings;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Writes FITS byte by byte, so that tests can say exactly what a header holds. */
final class RawFits {
    /** Pixels of 10 arcsec, with pixel (21, 16) at 70 +25. */
    static final String SKY =
            "CTYPE1='RA---TAN';CTYPE2='DEC--TAN';CRVAL1=70;CRVAL2=25;CRPIX1=21;CRPIX2=16;CDELT1=-0.002777777777778;CDELT2=0.002777777777778";

    static final int WIDTH = 41;
    static final int HEIGHT = 31;

    private RawFits() {}

    /** Cards written as "KEY=value;KEY=value". A later card replaces an earlier, and "KEY=" deletes it. */
    static List<String> lines(String cards) {
        Map<String, String> values = new LinkedHashMap<>();
        Pattern.compile(";")
                .splitAsStream(cards)
                .filter(card -> !card.isEmpty())
                .map(card -> card.split("=", 2))
                .forEach(card -> values.put(card[0], card[1]));
        values.values().removeIf(String::isEmpty);
        return values.entrySet().stream()
                .map(card -> String.format(
                        card.getKey().matches("HISTORY|COMMENT") ? "%-8s%-72s" : "%-8s= %-70s",
                        card.getKey(),
                        card.getValue()))
                .toList();
    }

    static byte[] header(String cards) {
        String text = String.join("", lines(cards)) + "END";
        return (text + " ".repeat(2879 - (text.length() - 1) % 2880)).getBytes(StandardCharsets.US_ASCII);
    }

    static byte[] unit(String first, int bitpix, int[] axes, String cards, double[] stored) {
        String sizes = IntStream.range(0, axes.length)
                .mapToObj(i -> ";NAXIS" + (i + 1) + "=" + axes[i])
                .collect(Collectors.joining());
        byte[] header = header(first + ";BITPIX=" + bitpix + ";NAXIS=" + axes.length + sizes + ";" + cards);
        ByteBuffer bytes = ByteBuffer.allocate(
                        header.length + (stored.length * Math.abs(bitpix) / 8 + 2879) / 2880 * 2880)
                .put(header);
        for (double value : stored) {
            switch (bitpix) {
                case 8 -> bytes.put((byte) (int) value);
                case 16 -> bytes.putShort((short) value);
                case 32 -> bytes.putInt((int) value);
                case 64 -> bytes.putLong((long) value);
                case -32 -> bytes.putFloat((float) value);
                default -> bytes.putDouble(value);
            }
        }
        return bytes.array();
    }

    static Path write(Path file, byte[]... parts) {
        try (OutputStream out = Files.newOutputStream(file)) {
            for (byte[] part : parts) {
                out.write(part);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file;
    }

    static Path image(Path file, String cards, double[] stored, int... axes) {
        return write(file, unit("SIMPLE=T", -64, axes, cards, stored));
    }

    static double[] values(int width, int height, Map2D.PixelFunction value) {
        return IntStream.range(0, width * height)
                .mapToDouble(i -> value.at(i % width, i / width))
                .toArray();
    }

    static Path map(Path file, String cards, Map2D.PixelFunction value) {
        return image(file, SKY + ";" + cards, values(WIDTH, HEIGHT, value), WIDTH, HEIGHT);
    }

    static double hill(int x, int y) {
        return 1e24 / (30 + (x - 20) * (x - 20) + (y - 15) * (y - 15));
    }

    /** A field whose maps are those of a quiet core; any of them can then be replaced. */
    static FitsField.Builder field(Path folder) {
        return columnOnly(folder)
                .velocity(map(folder.resolve("v.fits"), "BUNIT='km/s'", (x, y) -> 5 + 0.01 * x))
                .dispersion(map(folder.resolve("s.fits"), "BUNIT='km/s'", (x, y) -> 0.2), Tracer.NH3);
    }

    static FitsField.Builder columnOnly(Path folder) {
        return FitsField.builder()
                .columnDensity(map(folder.resolve("n.fits"), "BUNIT='cm-2'", RawFits::hill))
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(100));
    }

    /** The maps at the central 5 × 5 pixels. */
    static ObservedMaps centre(FitsField.Builder builder) {
        Observation observation = builder.read().observation();
        PixelBox box = new PixelBox(18, 13, 5, 5);
        Boundary square = Boundary.where(observation.grid(), box, (x, y) -> true);
        return CloudLine.of(Surroundings.cutOut(observation, square, box), square)
                .maps();
    }

    /** A cloud's row in the field's table. */
    static CatalogueTable rowOf(FitsField field, VirialResult result) {
        return CatalogueTable.of(field, new Catalogue(List.of(Catalogue.Row.of(result))));
    }

    static List<Boundary> boundaries(CloudSet clouds) {
        return clouds.entries().stream()
                .map(entry -> entry.boundary().orElseThrow())
                .toList();
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
