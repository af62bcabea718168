package org.virial.fits.image;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.zip.GZIPInputStream;
import nom.tam.fits.compression.algorithm.hcompress.HDecompress;
import nom.tam.fits.compression.algorithm.plio.PLIOCompress;
import nom.tam.fits.compression.algorithm.quant.RandomSequence;
import nom.tam.fits.compression.algorithm.rice.RiceCompressOption;
import nom.tam.fits.compression.algorithm.rice.RiceCompressor;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * Decodes one tile of a compressed image (FITS standard 4.0, §10).
 *
 * <p>nom-tam-fits does the entropy decoding. The rest is done here, because its image reader needs the whole image in
 * memory, loses ZBLANK, and returns zeros for astropy's lossless floats.
 */
final class TileCodec {
    /** Stands for exactly zero under SUBTRACTIVE_DITHER_2. */
    private static final long EXACT_ZERO = -2147483646;

    private final BinaryTable table;
    private final Scaling scaling;
    private final String algorithm;
    private final String dither;
    private final long ditherSeed;
    private final Map<String, Double> parameters = new HashMap<>();

    TileCodec(Cards cards, BinaryTable table, Scaling scaling) {
        this.table = table;
        this.scaling = scaling;
        algorithm = cards.word("ZCMPTYPE");
        dither = cards.word("ZQUANTIZ");
        ditherSeed = cards.whole("ZDITHER0").orElse(1);
        for (int i = 1; cards.text("ZNAME" + i).isPresent(); i++) {
            parameters.put(cards.word("ZNAME" + i), cards.positive("ZVAL" + i).orElse(0));
        }
        for (String key : List.of("ZSCALE", "ZZERO", "ZBLANK")) {
            cards.number(key).ifPresent(value -> parameters.put(key, value));
        }
        if (cards.text("ZMASKCMP").isPresent()) {
            throw new VirialException(
                    "It keeps its blanks in a compressed mask, which is not supported. Unpack it first.");
        }
    }

    double[] decode(int tile, int pixels, ByteSource.Reader reader) throws IOException {
        double[] values = new double[pixels];
        byte[] packed = table.array("COMPRESSED_DATA", tile, reader);
        try {
            if (packed.length == 0) {
                // A tile that could not be quantised is stored whole.
                byte[] gzipped = table.array("GZIP_COMPRESSED_DATA", tile, reader);
                byte[] whole =
                        gzipped.length > 0 ? gunzip(gzipped, pixels) : table.array("UNCOMPRESSED_DATA", tile, reader);
                decodeWhole(whole, values);
            } else if (scaling.bitpix() < 0 && parameter("ZSCALE", tile).isEmpty()) {
                decodeWhole(unpackBytes(packed, pixels), values);
            } else {
                restore(unpackIntegers(packed, pixels), tile, values);
            }
        } catch (IndexOutOfBoundsException
                | BufferUnderflowException
                | BufferOverflowException
                | IllegalArgumentException
                | NegativeArraySizeException e) {
            throw new IOException("tile " + (tile + 1) + " is damaged", e);
        }
        return values;
    }

    private void decodeWhole(byte[] stored, double[] values) throws IOException {
        if (stored.length != values.length * scaling.bytes()) {
            throw new IOException("a tile has the wrong length");
        }
        scaling.decode(ByteBuffer.wrap(stored), 0, new float[values.length], values, 0);
    }

    private OptionalDouble parameter(String name, int tile) {
        OptionalDouble own = table.number(name, tile);
        Double shared = parameters.get(name);
        return own.isPresent() || shared == null ? own : OptionalDouble.of(shared);
    }

    private byte[] unpackBytes(byte[] packed, int pixels) throws IOException {
        return switch (algorithm) {
            case "NOCOMPRESS" -> packed;
            case "GZIP_1" -> gunzip(packed, pixels);
            case "GZIP_2" -> unshuffle(gunzip(packed, pixels), pixels);
            default ->
                throw new IOException(
                        "the compression " + Text.quote(algorithm) + " is not supported for these pixels");
        };
    }

    private long[] unpackIntegers(byte[] packed, int pixels) throws IOException {
        long[] integers = new long[pixels];
        switch (algorithm) {
            case "RICE_1", "RICE_ONE" -> {
                int bytes = parameters.getOrDefault("BYTEPIX", 4.0).intValue();
                RiceCompressOption option = new RiceCompressOption()
                        .setBytePix(bytes)
                        .setBlockSize(parameters.getOrDefault("BLOCKSIZE", 32.0).intValue());
                IntBuffer decoded = IntBuffer.allocate(pixels);
                new RiceCompressor.IntRiceCompressor(option).decompress(ByteBuffer.wrap(packed), decoded);
                Arrays.setAll(
                        integers,
                        i -> bytes == 1 ? decoded.get(i) & 0xff : bytes == 2 ? (short) decoded.get(i) : decoded.get(i));
            }
            case "HCOMPRESS_1" ->
                new HDecompress()
                        .decompress(ByteBuffer.wrap(packed), parameters.getOrDefault("SMOOTH", 0.0) > 0, integers);
            case "PLIO_1" -> {
                new PixelList(integers).decode(ByteBuffer.wrap(packed));
                // PLIO holds no negative number, so CFITSIO stores unsigned values with their BZERO already added.
                if (scaling.bitpix() == 16 && scaling.zero() == 32768) {
                    Arrays.setAll(integers, i -> integers[i] - 32768);
                }
            }
            default -> {
                ByteBuffer stored = ByteBuffer.wrap(unpackBytes(packed, pixels));
                if (stored.capacity() % pixels != 0) {
                    throw new IOException("a tile has the wrong length");
                }
                Arrays.setAll(integers, i -> Scaling.integer(stored, i, stored.capacity() / pixels));
            }
        }
        return integers;
    }

    private void restore(long[] integers, int tile, double[] values) {
        double blank = parameter("ZBLANK", tile).orElse(Double.NaN);
        if (scaling.bitpix() > 0) {
            Arrays.setAll(values, i -> (double) integers[i] == blank ? Double.NaN : scaling.ofInteger(integers[i]));
            return;
        }
        double step = parameter("ZSCALE", tile).orElseThrow();
        double zero = parameter("ZZERO", tile).orElse(0);
        boolean dithered = dither.startsWith("SUBTRACTIVE");
        boolean keepsZeros = dither.equals("SUBTRACTIVE_DITHER_2");
        int seed = Math.floorMod(tile + ditherSeed - 1, RandomSequence.length());
        int next = (int) (random(seed) * 500);
        for (int i = 0; i < values.length; i++) {
            double value = ((double) integers[i] + (dithered ? 0.5 - random(next) : 0)) * step + zero;
            value = (double) integers[i] == blank ? Double.NaN : keepsZeros && integers[i] == EXACT_ZERO ? 0 : value;
            values[i] = scaling.ofFloat(scaling.bitpix() == -32 ? (float) value : value);
            if (++next == RandomSequence.length()) {
                seed = (seed + 1) % RandomSequence.length();
                next = (int) (random(seed) * 500);
            }
        }
    }

    /** CFITSIO keeps the standard's random numbers as floats. */
    private static double random(int index) {
        return (float) RandomSequence.get(index);
    }

    private static byte[] gunzip(byte[] packed, int pixels) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return in.readNBytes(Long.BYTES * pixels + 1);
        }
    }

    /** GZIP_2 stores every pixel's first byte, then every second byte, and so on. */
    private static byte[] unshuffle(byte[] shuffled, int pixels) {
        int size = shuffled.length / pixels;
        byte[] bytes = new byte[shuffled.length];
        for (int i = 0; i < size * pixels; i++) {
            bytes[i] = shuffled[i % size * pixels + i / size];
        }
        return bytes;
    }

    /** The library's own PLIO reader cuts values to 16 bits. */
    private static final class PixelList extends PLIOCompress {
        private final long[] integers;

        PixelList(long[] integers) {
            this.integers = integers;
        }

        void decode(ByteBuffer packed) {
            decompress(packed.asShortBuffer(), integers.length);
        }

        @Override
        protected int nextPixel() {
            throw new UnsupportedOperationException("Only compression reads pixels");
        }

        @Override
        protected void put(int index, int pixel) {
            integers[index] = pixel;
        }
    }
}
