package org.virial.fits.image;

import java.io.IOException;
import org.virial.diagnostic.VirialException;
import org.virial.map.PixelBox;
import org.virial.support.Heap;
import org.virial.support.Require;
import org.virial.support.Text;

/** The pixels of a tile-compressed image. Only the tiles that a box touches are decoded. */
final class TiledPixels implements Pixels {
    private final int[] axes;
    private final int[] tile;
    private final TileCodec codec;

    TiledPixels(ByteSource source, Hdu hdu, int[] axes, Scaling scaling) throws IOException {
        this.axes = axes;
        tile = new int[axes.length];
        double tiles = 1;
        double pixels = 1;
        for (int axis = 0; axis < axes.length; axis++) {
            long side = hdu.cards().whole("ZTILE" + (axis + 1)).orElse(axis == 0 ? axes[0] : 1);
            tile[axis] = (int) Math.max(1, Math.min(axes[axis], side));
            tiles *= across(axis);
            pixels *= tile[axis];
        }
        BinaryTable table = new BinaryTable(source, hdu);
        if (tiles != table.rowCount()) {
            throw new VirialException("Its header claims " + Text.number(tiles) + " tiles, and it holds "
                    + table.rowCount() + ", so it is damaged. Write it again.");
        }
        Require.between("The number of pixels in a tile", pixels, 1, 1 << 27);
        Heap.require(() -> "One of its tiles", 28 * pixels);
        codec = new TileCodec(hdu.cards(), table, scaling);
    }

    private int across(int axis) {
        return (axes[axis] + tile[axis] - 1) / tile[axis];
    }

    private int extent(int axis, int index) {
        return Math.min(tile[axis], axes[axis] - index * tile[axis]);
    }

    @Override
    public void read(ByteSource.Reader reader, long plane, PixelBox box, double[] target, int start)
            throws IOException {
        int layer = 0;
        int layers = 1;
        int planeInTile = 0;
        int planesInTile = 1;
        long rest = plane;
        for (int axis = 2; axis < axes.length; axis++) {
            int position = (int) (rest % axes[axis]);
            rest /= axes[axis];
            layer += layers * (position / tile[axis]);
            layers *= across(axis);
            planeInTile += planesInTile * (position % tile[axis]);
            planesInTile *= extent(axis, position / tile[axis]);
        }
        for (int row = box.y() / tile[1]; row * tile[1] < box.endY(); row++) {
            for (int column = box.x() / tile[0]; column * tile[0] < box.endX(); column++) {
                PixelBox own = new PixelBox(column * tile[0], row * tile[1], extent(0, column), extent(1, row));
                int area = own.width() * own.height();
                double[] values =
                        codec.decode((layer * across(1) + row) * across(0) + column, area * planesInTile, reader);
                PixelBox shared = own.intersect(box).orElseThrow();
                for (int y = shared.y(); y < shared.endY(); y++) {
                    System.arraycopy(
                            values,
                            planeInTile * area + own.index(shared.x(), y),
                            target,
                            start + box.index(shared.x(), y),
                            shared.width());
                }
            }
        }
    }
}
