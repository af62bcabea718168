package org.virial.fits.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.virial.map.PixelBox;

/** A way of storing an image's pixels. */
interface Pixels {
    /** Fills {@code target} with the physical values of a box in one plane. Planes count over all further axes. */
    void read(ByteSource.Reader reader, long plane, PixelBox box, double[] target) throws IOException;

    /** Pixels stored row after row. */
    static Pixels plain(long dataStart, int[] axes, Scaling scaling) {
        return (reader, plane, box, target) -> {
            // Whole rows lie side by side in the file.
            int rows = box.width() == axes[0] ? Math.max(1, Math.min(box.height(), (1 << 15) / box.width())) : 1;
            ByteBuffer band = ByteBuffer.allocate(rows * box.width() * scaling.bytes());
            for (int y = box.y(); y < box.endY(); y += rows) {
                int count = Math.min(rows, box.endY() - y) * box.width();
                reader.read(
                        dataStart + ((plane * axes[1] + y) * axes[0] + box.x()) * scaling.bytes(),
                        band.array(),
                        count * scaling.bytes());
                scaling.decode(band, count, target, box.index(box.x(), y));
            }
        };
    }
}
