package org.virial.fits.image;

import java.nio.ByteBuffer;
import java.util.OptionalLong;
import java.util.Set;
import org.virial.diagnostic.VirialException;

/** Turns stored numbers into physical values: BSCALE, BZERO and BLANK, for every BITPIX. */
record Scaling(int bitpix, double scale, double zero, OptionalLong blank) {
    static Scaling of(Cards cards, String bitpixKey) {
        int bitpix = (int) cards.required(bitpixKey, -64, 64);
        if (!Set.of(8, 16, 32, 64, -32, -64).contains(bitpix)) {
            throw new VirialException(
                    "Its " + bitpixKey + " is " + bitpix + ", which FITS does not allow. Write the file again.");
        }
        return new Scaling(
                bitpix,
                cards.number("BSCALE").orElse(1),
                cards.number("BZERO").orElse(0),
                bitpix > 0 ? cards.whole("BLANK") : OptionalLong.empty());
    }

    int bytes() {
        return Math.abs(bitpix) / 8;
    }

    static long integer(ByteBuffer stored, int index, int bytes) {
        return switch (bytes) {
            case 1 -> Byte.toUnsignedLong(stored.get(index));
            case 2 -> stored.getShort(2 * index);
            case 4 -> stored.getInt(4 * index);
            default -> stored.getLong(8 * index);
        };
    }

    double ofInteger(long stored) {
        if (blank.isPresent() && stored == blank.getAsLong()) {
            return Double.NaN;
        }
        // For unsigned 64-bit values the offset must be added before rounding to a double.
        return zero == 0x1p63 && scale == 1 && stored < 0
                ? (double) (stored - Long.MIN_VALUE)
                : zero + scale * (double) stored;
    }

    double ofFloat(double stored) {
        return Double.isFinite(stored) ? zero + scale * stored : Double.NaN;
    }

    /** Decodes as many values as {@code floats}, which is work space, has room for, from the stored one at {@code first} on. */
    void decode(ByteBuffer stored, int first, float[] floats, double[] target, int start) {
        int count = floats.length;
        if (bitpix == -32) {
            stored.asFloatBuffer().get(first, floats);
            double offset = zero;
            double factor = scale;
            for (int i = 0; i < count; i++) {
                // As ofFloat does, with no branch: zero times infinity is NaN.
                target[start + i] = 0.0 * floats[i] + (offset + factor * floats[i]);
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            target[start + i] = bitpix == -64
                    ? ofFloat(stored.getDouble(8 * (first + i)))
                    : ofInteger(integer(stored, first + i, bytes()));
        }
    }
}
