package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import nom.tam.fits.Fits;
import nom.tam.fits.HeaderCard;
import nom.tam.fits.ImageHDU;
import nom.tam.fits.compression.algorithm.quant.QuantizeOption;
import nom.tam.image.compression.hdu.CompressedImageHDU;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException.Kind;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.fits.write.Headers;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;

class ImageReadingTest {
    @TempDir
    Path folder;

    private static double[] read(Path file) {
        Plane plane = FitsImage.open("map", FitsSource.of(file)).plane();
        return plane.read(plane.box());
    }

    private Path file(byte[]... parts) {
        return RawFits.write(folder.resolve("a [b] $x.dat"), parts);
    }

    private static byte[] pair(String cards, double first, double second) {
        return RawFits.unit("SIMPLE=T", -64, new int[] {2, 1}, cards, new double[] {first, second});
    }

    @ParameterizedTest
    @CsvSource({
        "8, '', 200, 200",
        "8, BZERO=-128, 3, -125",
        "16, BZERO=32768, -32000, 768",
        "16, BSCALE=0.5D0;BZERO=1, -7, -2.5",
        "32, BZERO=2147483648, 5, 2147483653",
        "64, BSCALE=2, -5e15, -1e16",
        "64, BZERO=9223372036854775808, -9223372036854774784, 1024",
        "-32, BSCALE=2;BLANK=3, 3, 6",
        "-64, '', Infinity, NaN",
        "16, BLANK=-1;BSCALE=3, -1, NaN",
        "8, BLANK=255, 255, NaN"
    })
    void everyPixelTypeIsScaled(int bitpix, String cards, double stored, double value) {
        assertThat(read(file(RawFits.unit("SIMPLE=T", bitpix, new int[] {1, 1, 1, 1}, cards, new double[] {stored}))))
                .isEqualTo(new double[] {value});
    }

    @Test
    void anExtensionIsTheFirstImageOrTheOneNamed() {
        Path path = file(
                RawFits.header("SIMPLE=T;BITPIX=8;NAXIS=0"),
                RawFits.unit("XTENSION='BINTABLE'", 8, new int[] {4, 1}, "PCOUNT=0", new double[4]),
                RawFits.unit("XTENSION='IMAGE'", 16, new int[] {1, 1}, "EXTNAME='SCI'", new double[] {1}),
                RawFits.unit("XTENSION='IMAGE'", 16, new int[] {1, 1}, "EXTNAME='ERR'", new double[] {2}));
        assertThat(read(path)).containsExactly(1);
        assertThat(read(Path.of(path + "[err]"))).containsExactly(2);
        assertThat(read(Path.of(path + "[3]"))).containsExactly(2);
        assertRefused(() -> read(Path.of(path + "[1]"))).names("'1'");
    }

    @Test
    void gzipAndMissingPaddingChangeNothing() throws IOException {
        assertThat(read(file(RawFits.gzip(pair("", 1, 2))))).containsExactly(1, 2);
        assertThat(read(file(Arrays.copyOf(pair("", 1, 2), 2896)))).containsExactly(1, 2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLargeImageIsReadInParts(boolean packed) throws IOException {
        byte[] bytes = RawFits.unit(
                "SIMPLE=T", 8, new int[] {2100, 2100}, "", RawFits.values(2100, 2100, (x, y) -> (x + 3 * y) % 200));
        Path path = file(packed ? RawFits.gzip(bytes) : bytes);
        Plane plane = FitsImage.open("map", FitsSource.of(path)).plane();
        assertThat(plane.read(new PixelBox(2001, 2000, 2, 2))).containsExactly(1, 2, 4, 5);
        Files.setLastModifiedTime(path, FileTime.fromMillis(0));
        if (!packed) {
            assertRefused(Kind.UNREADABLE_FILE, () -> plane.read(new PixelBox(0, 0, 1, 1)));
        }
    }

    private Path compressed(Object pixels, String algorithm, String dither) throws IOException {
        CompressedImageHDU unit = CompressedImageHDU.fromImageHDU((ImageHDU) Fits.makeHDU(pixels), 8, 16)
                .setCompressAlgorithm(algorithm);
        if (!dither.isEmpty()) {
            unit.setQuantAlgorithm(dither)
                    .getCompressOption(QuantizeOption.class)
                    .setQlevel(64);
        }
        unit.compress();
        Path path = folder.resolve("tiles.fz");
        try (OutputStream out = Files.newOutputStream(path)) {
            Headers.write(() -> unit, out);
        }
        return path;
    }

    @ParameterizedTest
    @ValueSource(strings = {"RICE_1", "GZIP_1", "GZIP_2"})
    void compressedIntegersAreExact(String algorithm) throws IOException {
        short[][] rows = new short[24][20];
        double[] expected = RawFits.values(20, 24, (x, y) -> rows[y][x] = (short) (x * y % 37 - 9));
        Path file = compressed(rows, algorithm, "");
        assertThat(read(file)).isEqualTo(expected);
        try (Fits open = new Fits(file.toFile())) {
            Plane plane =
                    FitsImage.open("map", FitsSource.of(open.getHDU(1), "open")).plane();
            assertThat(plane.read(plane.box())).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GZIP_1, '', 0",
        "GZIP_2, '', 0",
        "RICE_1, SUBTRACTIVE_DITHER_1, 0.01",
        "GZIP_1, SUBTRACTIVE_DITHER_2, 0.01"
    })
    void compressedFloatsAreWithinTheirStep(String algorithm, String dither, double step) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        float[][] rows = new float[24][20];
        double[] expected = RawFits.values(20, 24, (x, y) -> rows[y][x] = (float) random.nextDouble());
        assertThat(read(compressed(rows, algorithm, dither))).containsExactly(expected, within(step));
    }

    private static boolean ran(String... command) throws InterruptedException {
        try {
            assertThat(new ProcessBuilder(command).inheritIO().start().waitFor())
                    .isZero();
            return true;
        } catch (IOException notInstalled) {
            return false;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "8, -r",
        "16, -r",
        "32, -r",
        "16, -g1",
        "32, -g2",
        "16, -h",
        "32, -h -s 2",
        "32, -p",
        "16, -d",
        "-32, -r",
        "-32, -q0 4",
        "-32, -qz 4",
        "-64, -r",
        "-64, -g2 -q 0",
        "-32, -h",
        "-32, -g1 -w",
        "-32, '-g1 -q 0 -t 17,9,2'"
    })
    void whatFpackWritesIsReadAsFunpackReadsIt(int bitpix, String options) throws InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        int[] axes = {120, 100, options.contains("-h") ? 1 : 3};
        double largest = bitpix == 8 ? 250 : bitpix == 16 ? 30_000 : 100_000;
        // The first row is constant, so it cannot be quantised. There are blanks and exact zeros.
        double[] stored = RawFits.values(
                120,
                100 * axes[2],
                (x, y) -> y == 0
                        ? 7
                        : x == y
                                ? 0
                                : x == 2 * y && !options.contains("-h")
                                        ? (bitpix < 0 ? Double.NaN : 3)
                                        : options.equals("-p") ? largest - y : largest * random.nextDouble());
        Path plain = RawFits.write(
                folder.resolve("a.fits"),
                RawFits.unit("SIMPLE=T", bitpix, axes, bitpix > 0 ? "BLANK=3;BZERO=5" : "", stored));
        assumeTrue(ran(("fpack " + options + " " + plain).split(" ", -1)), "Skipped: fpack is not installed.");
        assertThat(ran("funpack", "-O", folder.resolve("b.fits").toString(), plain + ".fz"))
                .isTrue();
        // A lossless file must give the original. (funpack itself garbles tiles that span planes.)
        List<double[]> planes = Stream.of("a.fits.fz", options.contains("-q 0") ? "a.fits" : "b.fits")
                .map(name -> {
                    DoubleStream.Builder all = DoubleStream.builder();
                    FitsImage image = FitsImage.open("cube", FitsSource.of(folder.resolve(name)));
                    image.visit(image.box(), 3, 0, axes[2], (x, y, layer, value) -> all.add(value));
                    return all.build().toArray();
                })
                .toList();
        assertThat(planes.get(0)).isEqualTo(planes.get(1));
    }

    /** Two planes of 2 × 1 pixels in one tile, stored as integers with a scale and a blank in the header. */
    private Path quantisedCube(String cards, int length) {
        byte[] header = RawFits.header(
                "XTENSION='BINTABLE';BITPIX=8;NAXIS=2;NAXIS1=16;NAXIS2=1;PCOUNT=16;TFIELDS=1;TTYPE1='COMPRESSED_DATA';TFORM1='1QB';"
                        + "ZIMAGE=T;ZCMPTYPE='NOCOMPRESS';ZBITPIX=-32;ZNAXIS=3;ZNAXIS1=2;ZNAXIS2=1;ZNAXIS3=2;ZTILE3=2;ZSCALE=0.5;ZZERO=10;ZBLANK=-9;"
                        + cards);
        return file(
                RawFits.header("SIMPLE=T;BITPIX=8;NAXIS=0"),
                header,
                ByteBuffer.allocate(32)
                        .putLong(length)
                        .putLong(0)
                        .putInt(1)
                        .putInt(2)
                        .putInt(-9)
                        .putInt(4)
                        .array());
    }

    private static double[] secondPlane(Path file) {
        double[] plane = new double[2];
        FitsImage.open("cube", FitsSource.of(file))
                .visit(new PixelBox(0, 0, 2, 1), 3, 1, 2, (x, y, layer, value) -> plane[x] = value);
        return plane;
    }

    @Test
    void aTileMaySpanPlanesAndHoldBlanks() {
        assertThat(secondPlane(quantisedCube("", 16))).isEqualTo(new double[] {Double.NaN, 12});
        assertRefused(Kind.UNREADABLE_FILE, () -> secondPlane(quantisedCube("", 99)));
        assertRefused(Kind.UNREADABLE_FILE, () -> secondPlane(quantisedCube("", 15)));
        assertRefused(
                Kind.UNREADABLE_FILE,
                () -> secondPlane(quantisedCube("ZCMPTYPE='RICE_1';ZNAME1='BYTEPIX';ZVAL1=4", 3)));
        assertRefused(Kind.UNREADABLE_FILE, () -> secondPlane(quantisedCube("ZCMPTYPE='BZIP2_1'", 16)))
                .names("BZIP2_1");
        assertRefused(() -> secondPlane(quantisedCube("ZNAXIS2=400000", 16))).names("400000");
        assertRefused(() -> secondPlane(quantisedCube("ZMASKCMP='RICE_1'", 16)));
        assertRefused(() -> read(quantisedCube("", 16))).offers(Remedy.CUBE);
    }

    @ParameterizedTest
    @CsvSource({
        "'', ''",
        "<!DOCTYPE html><html>, HTML",
        "version https://git-lfs, Git LFS",
        "BZh91, bzip2",
        "hello, ''",
        "SIMPLE  = T, ''"
    })
    void whatIsNoFitsIsNamed(String content, String named) {
        assertRefused(Kind.UNREADABLE_FILE, () -> read(file(content.getBytes(StandardCharsets.US_ASCII))))
                .names("a [b] $x.dat", named);
    }

    @ParameterizedTest
    @CsvSource({
        "NAXIS1=1000000;NAXIS2=1000000, 1000000 x 1000000, UNREADABLE_FILE",
        "NAXIS1=-4, NAXIS1 = -4, UNREADABLE_FILE",
        "BITPIX=24, 24, INVALID_REQUEST",
        "NAXIS2=, NAXIS2, UNREADABLE_FILE",
        "NAXIS=1, '', INVALID_REQUEST",
        "BSCALE='two', BSCALE, INVALID_REQUEST"
    })
    void aDamagedHeaderIsNamed(String cards, String named, Kind kind) {
        assertRefused(kind, () -> read(file(pair(cards, 1, 2)))).names("a [b] $x.dat", named);
    }

    @Test
    void truncatedAndMissingFilesAreNamed() throws IOException {
        assertRefused(Kind.UNREADABLE_FILE, () -> read(file(Arrays.copyOf(pair("", 1, 2), 2890))));
        byte[] packed = RawFits.gzip(pair("", 1, 2));
        assertRefused(Kind.UNREADABLE_FILE, () -> read(file(Arrays.copyOf(packed, packed.length - 9))));
        assertRefused(Kind.UNREADABLE_FILE, () -> read(folder.resolve("none.fits")))
                .names("none.fits");
        assertRefused(Kind.UNREADABLE_FILE, () -> read(folder));
    }

    @Test
    void cardsThatDisagreeAreRefused() {
        Cards cards = new Cards(List.of("CDELT1  = 1.0", "CDELT1  = 1", "BUNIT   = 'K'", "BUNIT   = 'km/s'"));
        assertThat(cards.number("CDELT1")).hasValue(1);
        assertRefused(() -> cards.text("BUNIT")).names("BUNIT", "km/s");
    }

    /** Plain cards take a shorter way than the library's parser. */
    @Property(seed = "1", tries = 3000)
    void aCardHasTheValueThatTheFitsLibraryReads(
            @ForAll @Chars({' ', '\'', '/', '1', '.', 'D', 'e', '-', 'T', '&'}) @StringLength(max = 7) String text,
            @ForAll boolean quoted) {
        String card = String.format("%-80s", "BUNIT   = " + (quoted ? "'" + text + "' / 'a'" : "  " + text));
        String expected;
        try {
            expected = Objects.requireNonNullElse(HeaderCard.create(card).getValue(), "")
                    .strip();
        } catch (RuntimeException unreadable) {
            assertRefused(() -> new Cards(List.of(card)).text("BUNIT")).names("BUNIT");
            return;
        }
        assertThat(new Cards(List.of(card)).text("BUNIT").orElse("")).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aLargeMapIsReadWholeOnAnyThreads(int threads) {
        double[] stored =
                RawFits.values(611, 433, (x, y) -> (x + 7 * y) % 1000 == 0 ? -999 : 1e21 + 1e17 * (x + 611 * y));
        FitsField field = RawFits.field(folder)
                .columnDensity(
                        RawFits.image(folder.resolve("large.fits"), RawFits.SKY + ";BUNIT='cm-2'", stored, 611, 433))
                .threads(threads)
                .read();
        assertThat(field.observation().column().toArray())
                .isEqualTo(Arrays.stream(stored)
                        .map(value -> value < 0 ? Double.NaN : value)
                        .toArray());
        assertThat(field.settings().get("column"))
                .contains(Arrays.stream(stored).filter(value -> value < 0).count() + " pixels of -999");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMapThatStaysOnDiskGivesItsRowsInOrder(boolean skyLast) {
        int side = 2050;
        double[] stored = new double[side * side];
        for (int i = 0; i < stored.length; i++) {
            stored[i] = i % 251;
        }
        String cards = skyLast ? "CTYPE1='VRAD';CTYPE2='RA---TAN';CTYPE3='DEC--TAN'" : "";
        int[] axes = skyLast ? new int[] {1, side, side} : new int[] {side, side};
        Plane plane = FitsImage.open("map", FitsSource.of(file(RawFits.unit("SIMPLE=T", 8, axes, cards, stored))))
                .plane();
        PixelBox part = new PixelBox(7, 900, 1000, 600);
        Map2D.RowFunction rows = plane.rowsOf(part);
        double[] row = new double[part.width()];
        for (int y = part.y(); y < part.endY(); y++) {
            rows.fill(y, row);
            assertThat(row[999]).isEqualTo((y * side + 1006) % 251);
        }
    }
}
