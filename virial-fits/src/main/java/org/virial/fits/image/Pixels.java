package org.virial.fits.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.virial.map.PixelBox;

/** A way of storing an image's pixels. */
interface Pixels {
    /** Fills {@code target}, from an index on, with the physical values of a box in one plane. Planes count over all further axes. */
    void read(ByteSource.Reader reader, long plane, PixelBox box, double[] target, int start) throws IOException;

    /** Pixels stored row after row. */
    static Pixels plain(long dataStart, int[] axes, Scaling scaling) {
        return (reader, plane, box, target, start) -> {
            // Reading through a short gap between rows is quicker than asking the system for each.
            long rowBytes = (long) axes[0] * scaling.bytes();
            long gap = rowBytes - (long) box.width() * scaling.bytes();
            int rows = gap > 4096 ? 1 : (int) Math.max(1, Math.min(box.height(), (1 << 16) / rowBytes));
            ByteBuffer band = ByteBuffer.wrap(reader.buffer((int) (rows * rowBytes - gap)));
            float[] floats = new float[box.width()];
            for (int y = box.y(); y < box.endY(); y += rows) {
                int count = Math.min(rows, box.endY() - y);
                reader.read(
                        dataStart + ((plane * axes[1] + y) * axes[0] + box.x()) * scaling.bytes(), band.array(), (int)
                                (count * rowBytes - gap));
                for (int row = 0; row < count; row++) {
                    scaling.decode(band, row * axes[0], floats, target, start + box.index(box.x(), y + row));
                }
            }
        };
    }
}
